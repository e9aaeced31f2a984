//! How far a track has got, and playing on from there.

use super::controls::Controls;
use super::cursor::{Cursor, Next};
use super::hits::{Hits, Sound};
use super::pitches::PitchPicker;
use super::step::StepView;
use super::{Context, Playhead};
use crate::HeldNoteBuffer;
use crate::ledger::Ledger;
use crate::time::{NEVER, Sample};
use alberti_model::{Follow, PatternId, Source};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    /// Silent. Under Retrigger Off, the next chord goes on from slot `resume`.
    Idle { resume: i64 },
    /// Keys sound as they are.
    Passing,
    /// Its cursors step through the pattern.
    Stepping,
}

/// The step that played last.
#[derive(Clone, Copy, Debug)]
pub(super) struct LastStep {
    pub(super) due: Sample,
    /// If it was nudged early: the sample of its line, and which step it is.
    pub(super) early: Option<(Sample, (PatternId, usize))>,
}

#[derive(Debug)]
pub(super) struct Progress {
    pub(super) state: State,
    /// One, or under Follow Independent one for each key.
    pub(super) cursors: Vec<Cursor>,
    /// The rows of hits that have begun or are lined up.
    pub(super) pending: Vec<Hits>,
    pub(super) picker: PitchPicker,
    pub(super) last_step: LastStep,
}

#[inline]
pub(super) fn keep(pending: &mut Vec<Hits>, hits: Hits) {
    if !hits.is_done() && pending.len() < pending.capacity() {
        pending.push(hits);
    }
}

impl Next {
    pub(super) fn step(&self) -> (PatternId, usize) {
        (self.place.pattern, self.place.in_pass)
    }
}

impl Progress {
    /// With room for so many rows of hits.
    pub(super) fn new(rows: usize) -> Self {
        Self {
            state: State::Idle { resume: 0 },
            cursors: Vec::with_capacity(HeldNoteBuffer::CAPACITY),
            pending: Vec::with_capacity(rows),
            picker: PitchPicker::default(),
            last_step: LastStep { due: Sample::MIN, early: None },
        }
    }

    /// Becomes like `other`, as far as there is room.
    pub(super) fn copy(&mut self, other: &Self) {
        (self.state, self.last_step) = (other.state, other.last_step);
        self.picker.clone_from(&other.picker);
        self.cursors.clone_from(&other.cursors);
        self.pending.clear();
        self.pending.extend(other.pending.iter().take(self.pending.capacity()).cloned());
    }

    /// Plays everything that is due.
    #[inline]
    pub(super) fn play(&mut self, cx: &Context, controls: &mut Controls, ledger: &mut Ledger) {
        let Self { picker, pending, .. } = self;
        let mut fire = |picker: &mut PitchPicker, hits: &mut Hits| {
            while !hits.is_done() && hits.due <= cx.now {
                match hits.sound {
                    Sound::Control(number, value) => controls.send(cx, number, value, ledger),
                    _ => picker.hit(cx, hits, ledger),
                }
                hits.next_hit(cx);
            }
        };
        pending.retain_mut(|hits| {
            fire(picker, hits);
            !hits.is_done()
        });
        let times = if cx.follows(Follow::Repeat) { cx.keys.by_pitch().len() } else { 1 };
        for cursor in &mut self.cursors {
            while cursor.next.due <= cx.now {
                self.last_step = LastStep { due: cursor.next.due, early: None };
                if cursor.next.slot.nudge >= 0.0 || plays_early(cx, cursor, &mut self.last_step) {
                    let next = &cursor.next;
                    if next.retriggers {
                        picker.restart_order();
                        cursor.repeats = 0;
                    }
                    picker.begin_step();
                    let view = StepView::new(cx, next.slot.path, next.place);
                    Hits::for_step(cx, &view, next.slot, cursor.repeats, |mut hits| {
                        fire(picker, &mut hits);
                        keep(pending, hits);
                    });
                }
                cursor.advance(cx, times);
            }
        }
    }

    #[inline]
    pub(super) fn next_due(&self) -> Sample {
        let steps = self.cursors.iter().map(|cursor| cursor.next.due);
        steps.chain(self.pending.iter().map(|hits| hits.due)).fold(NEVER, Sample::min)
    }

    /// The step that begins a cycle of the arpeggio or the pattern, if that is the last one played
    /// and no earlier than `from`. Otherwise the next step, and whether it begins one.
    pub(super) fn cycle_start(&self, cx: &Context, from: Sample) -> Option<(Sample, bool)> {
        let Cursor { at, next, .. } = self.cursors.first()?;
        let (last_began, next_begins) = match cx.track.setup.source {
            // Steps with orders of their own leave the arpeggio no cycle but the pattern's.
            Source::Arp if !cx.index.has_orders => self.picker.cycle_starts(cx),
            _ => (at.path.place(cx.index, at.number - 1).in_pass == 0, next.place.in_pass == 0),
        };
        Some(match last_began && self.last_step.due >= from {
            true => (self.last_step.due, true),
            false => (next.due, next_begins || next.retriggers),
        })
    }

    /// Where the track is, or where it would be in the running song if it had keys.
    pub(super) fn playhead(&self, cx: &Context, song_runs: bool) -> Option<Playhead> {
        let now = cx.line.tick_at(cx.now);
        let at = match self.cursors.first() {
            Some(cursor) => cursor.at,
            None if song_runs && cx.params.sync => Cursor::in_song(cx, None, now, 1).at,
            None => return None,
        };
        let tick = at.written(cx, now);
        let slot = at.path.slot_at(cx.index, tick);
        if self.cursors.first().and_then(|cursor| cursor.first).is_some_and(|first| slot < first) {
            return None;
        }
        let view = StepView::new(cx, at.path, at.path.place(cx.index, slot));
        let (start, end) = (view.place.start as f64, at.path.start(cx.index, slot + 1) as f64);
        let fraction = ((tick - start) / (end - start)).clamp(0.0, 1.0);
        Some(Playhead {
            pattern: view.place.pattern,
            link: view.place.chain_entry.map(usize::from),
            step: view.index,
            fraction,
            lane_count: view.lane_count(),
        })
    }
}

/// Whether a step that is nudged early plays. One whose line lies past the end of the host's loop
/// does only if it is the step that the loop starts with.
#[inline(never)]
fn plays_early(cx: &Context, cursor: &mut Cursor, last_step: &mut LastStep) -> bool {
    let line = cx.line.due(cursor.next.line(cx));
    if cx.params.sync && line >= cx.clock.wrap_due {
        if Cursor::in_song(cx, cursor.at.key, cx.clock.loop_start, 0).next.step() != cursor.next.step() {
            return false;
        }
        cursor.next.retriggers = true;
    }
    last_step.early = Some((line, cursor.next.step()));
    true
}
