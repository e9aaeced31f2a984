//! Joining the song in the middle, as though it had played up to here.

use super::cursor::{Cursor, Slot};
use super::hits::Hits;
use super::pitches::PitchPicker;
use super::progress::{Progress, keep};
use super::step::StepView;
use super::{Changes, Context};
use crate::feel::Entry;
use crate::time::{HOST_ROUNDING, Motion, Sample, grid_before};
use alberti_model::{Follow, Pitch, Retrigger, TICKS_PER_BEAT, Ticks};

/// What becomes of a note that should have started before playback did.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Missed {
    Skip,
    /// If it is long, the rest of it sounds.
    Chase,
    /// It was nudged ahead of a line that is still to come, so it plays at once.
    Play,
}

/// The shortest and the longest step of the track.
fn step_lengths(cx: &Context) -> (Ticks, Ticks) {
    let rate = cx.rate().ticks();
    cx.index.values.map_or((rate, rate), |(low, high)| (low.min(rate), high.max(rate)))
}

/// How many slots back a step can lie and still matter, if its notes go on for `steps`. A nudge can
/// span many slots where their lengths differ.
fn reach(cx: &Context, steps: i64) -> i64 {
    let (shortest, longest) = step_lengths(cx);
    let in_shortest = |percent: i64| percent * longest / (100 * shortest) + 1;
    // Humanise and a groove can each add up to half a step.
    let latest = cx.index.latest_nudge + if cx.extras.loose { 100 } else { 0 };
    match cx.params.retrigger {
        // Short slots can follow a long one that a bar line cut off while its notes go on.
        Retrigger::Bar => in_shortest(100 * (steps + 1) + latest).min(steps + 1024),
        _ => steps + 1 + in_shortest(latest),
    }
}

/// For how many steps one step can go on starting notes: by offset and ratchet, or as an arpeggio.
fn busy_steps(cx: &Context) -> i64 {
    if cx.is_unordered() && !cx.index.has_orders { 1 } else { cx.index.longest_chord.max(1) }
}

/// Whether any note can be long enough to chase. At most a step lasts twice its length.
fn has_long_notes(cx: &Context) -> bool {
    let samples = |ticks: Ticks, line: &crate::time::Timeline| ticks as f64 * line.samples_per_tick;
    cx.index.longest_note > 1
        || samples(2 * step_lengths(cx).1, cx.line) > samples(TICKS_PER_BEAT, &cx.clock.line)
}

impl Progress {
    /// Whether the song has gone back to a step that was nudged early and has just played as such.
    pub(super) fn has_played_ahead(&self, cx: &Context, changes: &Changes) -> bool {
        let Some((line, step)) = self.last_step.early else { return false };
        changes.motion >= Motion::Looped && !changes.new_chord && line + 1 >= cx.now && {
            let next = Cursor::in_song(cx, None, cx.line.first_tick_of(cx.now) - HOST_ROUNDING, 0)
                .after_loop(cx)
                .next;
            next.step() == step && next.due < cx.now
        }
    }

    pub(super) fn join_song(&mut self, cx: &Context, key: Option<Pitch>, motion: Motion, played_ahead: bool) {
        // A rounded position may lie just past the step that the host means to start on. But if we
        // played a step a moment ago, that was it: the host looped without telling us.
        let song = &cx.clock.line;
        let rounding = (HOST_ROUNDING * song.samples_per_tick) as Sample;
        let meant = song.due(grid_before(song.tick_at(cx.now), 1) as f64).min(cx.now);
        let forgives = motion == Motion::Jumped
            && meant >= cx.now - rounding - 1
            && self.last_step.due < cx.now - 2 * rounding;
        let from = if forgives { meant } else { cx.now };

        let moved = motion >= Motion::Looped;
        let chases = moved && (cx.extras.leads || cx.track.setup.chases() && has_long_notes(cx));
        let steps = if chases { cx.index.longest_note + 1 } else { busy_steps(cx) };
        let rewind = if cx.follows(Follow::Repeat) { 0 } else { reach(cx, steps) };
        let mut cursor = Cursor::in_song(cx, key, cx.line.first_tick_of(from), rewind);
        if played_ahead {
            cursor = cursor.after_loop(cx);
        }
        while cursor.next.due < from {
            let next = cursor.next;
            let is_ahead = next.slot.nudge < 0.0 && cx.line.due(next.line(cx)) >= from;
            let missed = match is_ahead {
                true if moved && !played_ahead => Missed::Play,
                false if chases => Missed::Chase,
                _ => Missed::Skip,
            };
            self.line_up(cx, &StepView::new(cx, next.slot.path, next.place), next.slot, from, missed);
            cursor.advance(cx, 1);
        }
        self.add(cursor);
    }

    /// Lines up again what the slots behind `cursor` have yet to play.
    pub(super) fn recall(&mut self, cx: &Context, cursor: Cursor) {
        let Slot { path, number: end, .. } = cursor.at;
        let first = cursor.first.unwrap_or(if end >= 0 { 0 } else { i64::MIN });
        for number in first.max(end - reach(cx, busy_steps(cx)))..end {
            let place = path.place(cx.index, number);
            let mut slot = Slot { number, ..cursor.at };
            slot.nudge = slot.nudge_at(cx, place, (number > first).then(|| path.start(cx.index, number - 1)));
            self.line_up(cx, &StepView::new(cx, path, place), slot, cx.now, Missed::Skip);
        }
    }

    /// Lines up the hits of a past slot that come at or after `from`.
    fn line_up(&mut self, cx: &Context, view: &StepView, slot: Slot, from: Sample, missed: Missed) {
        let chases = missed == Missed::Chase;
        Hits::for_step(cx, view, slot, 0, |mut hits| {
            if chases && hits.due <= from {
                self.pending.retain(|earlier| !(earlier.entry != Entry::Struck && hits.replaces(earlier)));
            }
            while !hits.is_done() && hits.due < from {
                if let Some(entry) = chases.then(|| hits.entry_at(cx, from)).flatten() {
                    hits.entry = entry;
                    break;
                }
                if missed == Missed::Play && hits.is_only_one_before(cx, from) {
                    break;
                }
                PitchPicker::skip(cx, &mut hits);
                hits.next_hit(cx);
            }
            keep(&mut self.pending, hits);
        });
    }
}
