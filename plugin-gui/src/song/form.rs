//! The song as a whole: its length, its sections, and the edits that keep every track in step.

use super::chain;
use super::clips::{Clip, Clips, Stretch, plays_chain};
use alberti_model::{Bar, PatternId, Preset, Section, TICKS_PER_BEAT, Ticks, TrackId, Value};

/// The length of a bar.
pub fn bar_ticks(preset: &Preset) -> Ticks {
    (preset.document.info.metre.bar_beats() * TICKS_PER_BEAT as f64).round() as Ticks
}

/// The first bar line at or after `ticks`.
pub fn whole_bars(preset: &Preset, ticks: Ticks) -> Ticks {
    (ticks + bar_ticks(preset) - 1) / bar_ticks(preset) * bar_ticks(preset)
}

fn tracks_with_chains(preset: &Preset) -> Vec<TrackId> {
    TrackId::all().filter(|&id| !preset.document.track(id).chain.is_empty()).collect()
}

/// The song's length in whole bars: the longest chain that plays, or if none does, that there is.
/// It is 0 until something has been arranged.
pub fn length(preset: &Preset) -> Ticks {
    let end = |id| Clips::of(preset, id).end;
    let playing = preset.active_tracks().filter(|&id| plays_chain(preset, id)).map(end).max();
    let longest = playing.or_else(|| TrackId::all().map(end).max()).unwrap_or(0);
    let last_section = preset.document.info.sections.iter().map(|section| section.bar.raw()).max();
    whole_bars(preset, longest).max(Ticks::from(last_section.unwrap_or(0)) * bar_ticks(preset))
}

/// The bars that an export covers, if some track plays its chain.
pub fn bars_to_export(preset: &Preset) -> Option<u32> {
    let is_arranged = preset.active_tracks().any(|id| plays_chain(preset, id));
    is_arranged.then(|| (length(preset) / bar_ticks(preset)) as u32)
}

/// A section and where it lies. What comes before the first section is a part with no name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    pub name: Option<String>,
    pub stretch: Stretch,
}

/// The song from start to end.
pub fn parts(preset: &Preset) -> Vec<Part> {
    let sections = preset.document.info.sections.iter();
    let named =
        sections.map(|section| (section.bar.index() as Ticks * bar_ticks(preset), Some(&section.name)));
    let mut starts: Vec<_> = std::iter::once((0, None)).chain(named).collect();
    starts.sort_by_key(|start| start.0);
    let ends = starts.iter().skip(1).map(|start| start.0).chain([length(preset)]);
    let part = |(&(start, name), end): (&(Ticks, Option<&String>), _)| Part {
        name: name.cloned(),
        stretch: start..end,
    };
    starts.iter().zip(ends).map(part).filter(|part| !part.stretch.is_empty()).collect()
}

/// What a track plays from the song's start to `end`: its chain as often as that comes round, or
/// else its one pattern through every section.
fn written_out(preset: &Preset, id: TrackId, end: Ticks) -> Clips {
    if !preset.document.track(id).chain.is_empty() {
        return Clips::of(preset, id).looped_to(end);
    }
    let slot = preset.current_pattern(id);
    let fill = |part: &Part| Clip::filling(preset, id, slot, &part.stretch).within(&part.stretch);
    let sounding = parts(preset).iter().filter_map(fill).filter(|_| !preset.pattern(id, slot).rest).collect();
    Clips { sounding, end }
}

/// What a track that has no chain holds before its first edit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unarranged {
    Silent,
    Looping,
}

/// Changes one track's clips, no further than `reach`. Where that moves the song's end, the chains
/// that ended with the song still do.
pub fn edit_clips(
    preset: &mut Preset,
    id: TrackId,
    unarranged: Unarranged,
    reach: Ticks,
    change: impl FnOnce(&mut Clips),
) -> Result<(), String> {
    let (old_end, own) = (length(preset), Clips::of(preset, id));
    // A short chain that loops under the song stays a loop.
    let stays_short = own.end < old_end && reach <= own.end;
    let mut clips = match own.end {
        _ if stays_short => own,
        0 if unarranged == Unarranged::Silent => Clips { end: old_end, ..own },
        _ => written_out(preset, id, old_end),
    };
    let others = tracks_with_chains(preset).into_iter().filter(|&other| other != id);
    let others: Vec<_> = others.map(|other| (other, Clips::of(preset, other))).collect();
    let others_sound = others.iter().map(|(_, clips)| clips.last_sound()).max().unwrap_or(0);
    let follows_sound = preset.document.info.sections.is_empty()
        && whole_bars(preset, others_sound.max(clips.last_sound())) == old_end;
    change(&mut clips);
    if !stays_short {
        let sound = whole_bars(preset, others_sound.max(clips.last_sound()));
        let end = if follows_sound && sound > 0 { sound } else { sound.max(old_end) };
        clips.end = end.max(bar_ticks(preset));
        for (other, theirs) in others {
            if theirs.end == old_end && end != old_end && preset.params.track(other).sync {
                chain::write(preset, other, &Clips { end, ..theirs })?;
            }
        }
    }
    chain::write(preset, id, &clips)?;
    chain::lock_to_song(preset, id);
    Ok(())
}

/// What a part of the song is to hold.
#[derive(Clone, Debug)]
pub enum Content {
    /// What this stretch holds now.
    Copied(Stretch),
    /// These patterns, over and over. The other tracks rest.
    Patterns(Vec<(TrackId, PatternId)>),
}

/// A part of the song as it is to be.
#[derive(Clone, Debug)]
pub struct Plan {
    pub name: Option<String>,
    pub length: Ticks,
    pub content: Content,
}

/// Adds, removes, moves or resizes sections, with what every track plays in them.
pub fn edit_parts(preset: &mut Preset, change: impl FnOnce(&mut Vec<Plan>)) -> Result<(), String> {
    let plan = |Part { name, stretch }| Plan {
        name,
        length: stretch.end - stretch.start,
        content: Content::Copied(stretch),
    };
    let mut plans: Vec<_> = parts(preset).into_iter().map(plan).collect();
    change(&mut plans);

    let before = preset.clone();
    let joins = |id: TrackId| {
        let lists = |plan: &Plan| matches!(&plan.content, Content::Patterns(slots) if slots.iter().any(|slot| slot.0 == id));
        plans.iter().any(lists)
    };
    // A track that keeps its own time has no bars to be moved in.
    for id in TrackId::all().filter(|&id| before.params.track(id).sync) {
        if joins(id) || !before.document.track(id).chain.is_empty() {
            chain::write(preset, id, &rearranged(&before, id, &plans))?;
            if preset.document.track(id).chain.is_empty() {
                let first = Clips::of(&before, id).sounding.first().map(|clip| clip.slot);
                preset.params.track_mut(id).pattern = first.unwrap_or_default().into();
            } else if joins(id) {
                chain::lock_to_song(preset, id);
            }
        }
    }
    preset.document.info_mut().sections = Default::default();
    let mut start = 0;
    for (index, plan) in plans.into_iter().enumerate() {
        if let Some(name) = plan.name.or_else(|| (index > 0).then(String::new)) {
            mark_section(preset, start, name)?;
        }
        start += plan.length;
    }
    Ok(())
}

fn rearranged(preset: &Preset, id: TrackId, plans: &[Plan]) -> Clips {
    let (old, mut new) = (written_out(preset, id, length(preset)), Clips::default());
    // Parts that stay together are copied as one, which keeps a pass that lies across their border.
    let stay_together = |a: &Plan, b: &Plan| match (&a.content, &b.content) {
        (Content::Copied(first), Content::Copied(second)) => {
            first.start + a.length == second.start && first.end == second.start
        }
        _ => false,
    };
    for group in plans.chunk_by(stay_together) {
        let room = new.end..new.end + group.iter().map(|plan| plan.length).sum::<Ticks>();
        let clips = match (&group[0].content, &group[group.len() - 1].content) {
            (Content::Copied(first), Content::Copied(last)) => {
                let mut clips = old.slice(&(first.start..last.end), room.start);
                let old_end = room.start + last.end - first.start;
                // A clip that played to the end of a section does so however long that grows.
                if let Some(clip) = clips.last_mut().filter(|clip| clip.end() + clip.pass > old_end) {
                    clip.repeats = (room.end - clip.start) / clip.pass;
                }
                clips
            }
            (Content::Patterns(slots), _) => {
                let own =
                    slots.iter().filter(|&&(track, slot)| track == id && !preset.pattern(id, slot).rest);
                own.map(|&(_, slot)| Clip::filling(preset, id, slot, &room)).collect()
            }
            _ => Vec::new(),
        };
        new.sounding.extend(clips.into_iter().filter_map(|clip| clip.within(&room)));
        new.end = room.end;
    }
    new
}

/// Names the song from a bar line on. No clip moves.
pub fn mark_section(preset: &mut Preset, start: Ticks, name: String) -> Result<(), String> {
    let mut section = Section::default();
    section.bar = Bar::new((start / bar_ticks(preset) + 1).min(i32::MAX.into()) as i32)
        .ok_or("A section cannot begin after bar 9999.")?;
    section.name = name;
    unmark_section(preset, start);
    let sections = &mut preset.document.info_mut().sections;
    if !sections.push(section) {
        return Err("A song holds 128 sections.".into());
    }
    sections.sort_by_key(|section| section.bar);
    Ok(())
}

/// Joins the section that begins here to the one before.
pub fn unmark_section(preset: &mut Preset, start: Ticks) {
    let index = (start / bar_ticks(preset)) as usize;
    preset.document.info_mut().sections.retain(|section| section.bar.index() != index);
}
