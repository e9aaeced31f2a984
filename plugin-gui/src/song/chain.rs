//! Turning clips back into a chain, with rests in the gaps.

use super::clips::{Clips, free_slots, is_wanted, pass_ticks};
use super::form::bar_ticks;
use alberti_model::{
    ChainEntry, Pattern, PatternId, Preset, Rate, Repeats, Retrigger, Selection, StepCount, Ticks, TrackId,
    Value,
};
use std::sync::Arc;

/// Makes these clips a track's chain.
pub fn write(preset: &mut Preset, id: TrackId, clips: &Clips) -> Result<(), String> {
    if !preset.params.track(id).sync {
        return Err(format!("Track {id} does not follow the tempo. Turn its Sync on to arrange it in bars."));
    }
    // The clips hold their slots from here on, so that no rest is put into one of them.
    let old = std::mem::take(&mut preset.document.track_mut(id).chain);
    let used: Vec<_> = clips.sounding.iter().map(|clip| clip.slot).collect();
    for link in old.iter() {
        let pattern = preset.pattern(id, link.pattern);
        let is_plain_rest = pattern.rest && pattern.steps().iter().all(alberti_model::is_default);
        if is_plain_rest && !is_wanted(preset, id, link.pattern) {
            preset.document.track_mut(id).patterns[link.pattern.index()] = Arc::default();
        }
    }
    let mut runs: Vec<_> = clips.sounding.iter().map(|clip| (clip.start, clip.slot, clip.repeats)).collect();
    let (bar, bar_rest) = (bar_ticks(preset), Pattern::bar_of_rest(preset.document.info.metre));
    // The Loop parameter would cut a bar of rest short, but never a rest of one step.
    let is_cut = preset.params.track(id).loop_steps.of(bar_rest.length()) < bar_rest.steps().len();
    let bar_rest = short_rest(bar, Rate::all()).filter(|_| is_cut).unwrap_or((bar_rest, 1));
    for rest in clips.rests() {
        let (bars, spare) = ((rest.end - rest.start) / bar, (rest.end - rest.start) % bar);
        // Sixteenths come first, so that most gaps shorter than a bar share one slot.
        let spare = short_rest(spare, std::iter::once(Rate::SIXTEENTH).chain(Rate::all()));
        let pieces = [(bars > 0).then(|| (bar_rest.0.clone(), bars * bar_rest.1)), spare];
        for (pattern, repeats) in pieces.into_iter().flatten() {
            runs.push((rest.start, rest_slot(preset, id, pattern, &used)?, repeats));
        }
    }
    runs.sort_by_key(|run| run.0);
    let most = i64::from(Repeats::SPEC.max);
    let chain = &mut preset.document.track_mut(id).chain;
    for (_, pattern, mut left) in runs {
        while left > 0 {
            if !chain.push(ChainEntry { pattern, repeats: Repeats::clamped(left.min(most) as i32) }) {
                return Err(format!(
                    "Track {id} would need more than the 64 clips and rests that a chain holds."
                ));
            }
            left -= most;
        }
    }
    Ok(())
}

/// Has a track play its chain, always at the song's position: neither a new chord nor the switch
/// to the chain starts it from the top.
pub fn lock_to_song(preset: &mut Preset, id: TrackId) {
    let params = preset.params.track_mut(id);
    params.pattern = Selection::CHAIN;
    if preset.document.track(id).setup.needs_keys() {
        params.retrigger = Retrigger::Off;
    }
    preset.document.track_mut(id).setup.join_in_place = true;
}

/// A rest of one step at the first of `rates` that divides `ticks`, and how often it plays.
fn short_rest(ticks: Ticks, mut rates: impl Iterator<Item = Rate>) -> Option<(Pattern, i64)> {
    let rate = rates.find(|rate| ticks > 0 && ticks % rate.ticks() == 0)?;
    let mut pattern = Pattern::new(StepCount::of(1));
    (pattern.rate, pattern.rest) = (Some(rate), true);
    Some((pattern, ticks / rate.ticks()))
}

/// The slot that holds a rest of this length already, or else the highest free one.
fn rest_slot(
    preset: &mut Preset,
    id: TrackId,
    rest: Pattern,
    used: &[PatternId],
) -> Result<PatternId, String> {
    let ticks = rest.ticks(Rate::default());
    let is_same = |&slot: &PatternId| preset.pattern(id, slot).rest && pass_ticks(preset, id, slot) == ticks;
    if let Some(slot) = PatternId::all().rfind(is_same) {
        return Ok(slot);
    }
    let slot = free_slots(preset, id).rfind(|slot| !used.contains(slot)).ok_or_else(|| {
        format!("A rest takes up a pattern slot, and track {id} has none free. Clear one of its patterns.")
    })?;
    preset.document.track_mut(id).patterns[slot.index()] = Arc::new(rest);
    Ok(slot)
}
