//! What can be done to a selection, whether by button, menu or shortcut.

use super::clips::{Clip, Clips, Stretch, free_slots};
use super::form::{self, Content, Plan, Unarranged};
use crate::session::Session;
use crate::shortcuts::Edit;
use alberti_model::{Bar, BarRange, PatternId, Preset, Ticks, TrackId, Value};

/// What the bar under the arrangement is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Selected {
    /// A clip or a rest.
    Stretch(TrackId, Stretch),
    /// The section that begins here.
    Section(Ticks),
}

/// What Copy took.
#[derive(Clone, Debug)]
pub enum Copied {
    Clip(TrackId, Clip),
    Section(Ticks),
}

/// The clip that fills exactly this stretch.
pub fn clip_at(preset: &Preset, track: TrackId, stretch: &Stretch) -> Option<Clip> {
    let clips = Clips::of(preset, track).looped_to(stretch.end);
    clips.sounding.into_iter().filter_map(|clip| clip.within(stretch)).find(|clip| clip.stretch() == *stretch)
}

/// A clip of odd length stops short of its last bar line. What is silent up to there is its room too.
fn with_spare_end(preset: &Preset, track: TrackId, stretch: &Stretch) -> Stretch {
    let line = form::whole_bars(preset, stretch.end);
    let clips = Clips::of(preset, track).looped_to(line);
    let is_free = clips.sounding.iter().all(|clip| clip.end() <= stretch.end || clip.start >= line);
    stretch.start..if is_free { line } else { stretch.end }
}

/// Has a track play a pattern, or rest, for a stretch. Yields what is then selected.
pub fn fill(session: &mut Session, track: TrackId, stretch: &Stretch, slot: Option<PatternId>) -> Selected {
    let room = with_spare_end(session.preset(), track, stretch);
    let clip = slot.map(|slot| Clip::filling(session.preset(), track, slot, &room));
    put(session, if clip.is_some() { "Clip" } else { "Rest" }, track, stretch, clip)
}

/// Silences a stretch, then puts a clip anywhere on the same track.
pub fn put(
    session: &mut Session,
    label: &'static str,
    track: TrackId,
    cleared: &Stretch,
    clip: Option<Clip>,
) -> Selected {
    let reach = clip.map_or(0, Clip::end).max(cleared.end);
    let done = session.try_edit(label, |preset| {
        form::edit_clips(preset, track, Unarranged::Looping, reach, |clips| {
            if !cleared.is_empty() {
                clips.clear(cleared);
            }
            clip.into_iter().for_each(|clip| clips.place(clip));
        })
    });
    let clip = clip.filter(|_| done);
    clip.into_iter().for_each(|clip| session.view_pattern(track, clip.slot));
    Selected::Stretch(track, clip.map_or(cleared.clone(), Clip::stretch))
}

/// Gives a stretch a copy of a pattern, which can then change without the other clips changing.
pub fn make_unique(
    session: &mut Session,
    track: TrackId,
    stretch: &Stretch,
    slot: PatternId,
) -> Option<Selected> {
    let Some(free) = free_slots(session.preset(), track).next() else {
        session.complain(format!("Track {track} has no free pattern slot. Clear one of its patterns."));
        return None;
    };
    session.edit("New Pattern", |preset| {
        let patterns = &mut preset.document.track_mut(track).patterns;
        patterns[free.index()] = patterns[slot.index()].clone();
    });
    Some(fill(session, track, stretch, Some(free)))
}

/// Adds a section at the end. One whose name the song has already repeats that one.
pub fn add_section(session: &mut Session, name: &str, bars: Ticks) -> Selected {
    let preset = session.preset();
    let namesake = form::parts(preset).into_iter().rfind(|part| part.name.as_deref() == Some(name));
    let shown = || preset.active_tracks().map(|id| (id, session.pattern_id_of(id))).collect();
    let content = namesake.map_or_else(|| Content::Patterns(shown()), |part| Content::Copied(part.stretch));
    append(session, Plan { name: Some(name.into()), length: bars * form::bar_ticks(preset), content })
}

/// Adds a part at the end of the song.
pub fn append(session: &mut Session, plan: Plan) -> Selected {
    let start = form::length(session.preset());
    // A track that turns to its chain goes on showing the pattern that it played.
    TrackId::all().for_each(|id| session.view_pattern(id, session.pattern_id_of(id)));
    session.try_edit("Add Section", |preset| form::edit_parts(preset, |plans| plans.push(plan)));
    Selected::Section(start)
}

/// Changes the list of parts; `change` is given the place of the one that begins at `start`.
pub fn edit_section(
    session: &mut Session,
    label: &'static str,
    start: Ticks,
    change: impl FnOnce(&mut Vec<Plan>, usize),
) {
    if let Some(index) = form::parts(session.preset()).iter().position(|part| part.stretch.start == start) {
        session.try_edit(label, |preset| form::edit_parts(preset, |plans| change(plans, index)));
    }
}

/// Moves a section to another place in the list of parts.
pub fn move_section(session: &mut Session, mut start: Ticks, to: usize) -> Selected {
    edit_section(session, "Move Section", start, |plans, index| {
        let plan = plans.remove(index);
        start = plans.iter().take(to).map(|plan| plan.length).sum();
        plans.insert(to.min(plans.len()), plan);
    });
    Selected::Section(start)
}

/// Loops the bars that a stretch touches, or nothing.
pub fn set_loop(session: &mut Session, stretch: Option<Stretch>) {
    let bar = form::bar_ticks(session.preset());
    let at = |tick: Ticks| Bar::clamped((tick / bar + 1).min(Bar::SPEC.max.into()) as i32);
    let range =
        stretch.map(|stretch| BarRange::between(at(stretch.start), at((stretch.end - 1).max(stretch.start))));
    session.edit("Loop", |preset| preset.document.info_mut().loop_bars = range);
}

/// The loop range, if there is one.
pub fn looped(preset: &Preset) -> Option<Stretch> {
    let (range, bar) = (preset.document.info.loop_bars?, form::bar_ticks(preset));
    Some(range.first().index() as Ticks * bar..Ticks::from(range.last().raw()) * bar)
}

impl Selected {
    /// Where it lies, if it is still there.
    pub fn stretch(&self, preset: &Preset) -> Option<Stretch> {
        match self {
            Self::Stretch(track, stretch) => preset.is_used(*track).then(|| stretch.clone()),
            Self::Section(start) => {
                form::parts(preset).into_iter().map(|part| part.stretch).find(|part| part.start == *start)
            }
        }
    }

    /// Cuts, copies, pastes, duplicates or deletes. Yields what is then selected.
    pub fn apply(self, edit: Edit, session: &mut Session, copied: &mut Option<Copied>) -> Option<Self> {
        let stretch = self.stretch(session.preset())?;
        let own = match self {
            Self::Stretch(track, _) => {
                clip_at(session.preset(), track, &stretch).map(|clip| Copied::Clip(track, clip))
            }
            Self::Section(start) => Some(Copied::Section(start)),
        };
        if matches!(edit, Edit::Cut | Edit::Copy) && own.is_some() {
            copied.clone_from(&own);
        }
        let source = if edit == Edit::Paste { copied.clone() } else { own };
        match (edit, &self, source) {
            (Edit::Cut | Edit::Delete, &Self::Stretch(track, _), _) => {
                Some(fill(session, track, &stretch, None))
            }
            (Edit::Delete, Self::Section(_), _) => {
                edit_section(session, "Delete Section", stretch.start, |plans, index| {
                    _ = plans.remove(index)
                });
                None
            }
            (Edit::Paste | Edit::Duplicate, &Self::Stretch(track, _), Some(Copied::Clip(from, clip))) => {
                if from != track {
                    session.say(
                        "A clip plays its own track's pattern. Drag patterns between tracks in the Launcher.",
                    );
                    return Some(self);
                }
                let start = if edit == Edit::Paste { stretch.start } else { stretch.end };
                let pass = super::clips::pass_ticks(session.preset(), track, clip.slot);
                Some(put(session, "Copy Clip", track, &(0..0), Some(Clip { start, pass, ..clip })))
            }
            (Edit::Paste | Edit::Duplicate, Self::Section(_), Some(Copied::Section(from))) => {
                let from =
                    form::parts(session.preset()).iter().position(|part| part.stretch.start == from)?;
                edit_section(session, "Duplicate Section", stretch.start, |plans, index| {
                    plans.insert(index + 1, plans[from].clone())
                });
                Some(Self::Section(stretch.end))
            }
            _ => Some(self),
        }
    }
}
