//! How far a track has got, and playing on from there.

use super::chart::sample_of;
use super::controls::Controls;
use super::cursor::Slot;
use super::cursor::{Cursor, Next};
use super::hits::{Hits, Sound};
use super::pitches::PitchPicker;
use super::step::StepView;
use super::{Context, Playhead};
use crate::HeldNoteBuffer;
use crate::feel::{Entry, Feel};
use crate::ledger::{Ledger, Role};
use crate::time::Sample;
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
    pub(super) feel: Feel,
    pub(super) last_step: LastStep,
    /// On a Chords track: the tick at which the chord of the moment ends, once it has been entered.
    pub(super) chord_end: Option<f64>,
    /// The chord that passed through last was one of those that Strum Alternate turns round.
    pub(super) passed_odd: bool,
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
            feel: Feel::default(),
            chord_end: None,
            passed_odd: true,
            last_step: LastStep { due: Sample::MIN, early: None },
        }
    }

    /// Becomes like `other`, as far as there is room.
    pub(super) fn copy(&mut self, other: &Self) {
        (self.state, self.last_step, self.chord_end) = (other.state, other.last_step, other.chord_end);
        self.passed_odd = other.passed_odd;
        self.feel.copy(&other.feel);
        self.picker.clone_from(&other.picker);
        self.cursors.clone_from(&other.cursors);
        self.pending.clear();
        self.pending.extend(other.pending.iter().take(self.pending.capacity()).cloned());
    }

    /// Plays everything that is due.
    #[inline]
    pub(super) fn play(&mut self, cx: &Context, controls: &mut Controls, ledger: &mut Ledger) {
        if cx.track.setup.source == Source::Chords {
            self.enter_next_chord(cx, ledger);
        }
        let Self { picker, pending, .. } = self;
        if !pending.is_empty() {
            pending.retain_mut(|hits| {
                fire(cx, hits, picker, controls, ledger);
                !hits.is_done()
            });
        }
        let times = if cx.follows(Follow::Repeat) { cx.keys.by_pitch().len() } else { 1 };
        for cursor in &mut self.cursors {
            while cursor.next.due <= cx.now {
                let mut step = LastStep { due: cursor.next.due, early: None };
                match if cursor.next.slot.nudge < 0.0 {
                    early_step(cx, cursor, &mut step)
                } else {
                    Early::Plays
                } {
                    Early::Waits => continue,
                    Early::Skipped => {}
                    Early::Plays => {
                        let next = &cursor.next;
                        if next.retriggers {
                            picker.restart_order();
                            cursor.repeats = 0;
                        }
                        picker.begin_step();
                        let view = StepView::new(cx, next.slot.path, next.place);
                        if let Some(hit) = Hits::for_plain_arp(cx, &view, next.slot) {
                            picker.plain_arp(cx, &hit, ledger);
                        } else if let Some(hit) = Hits::for_block(cx, &view, next.slot) {
                            hit.play_block(cx, view.step().notes(), ledger);
                        } else {
                            Hits::for_step(cx, &view, next.slot, cursor.repeats, |mut hits| {
                                fire(cx, &mut hits, picker, controls, ledger);
                                keep(pending, hits);
                            });
                        }
                    }
                }
                self.last_step = step;
                cursor.advance(cx, times);
            }
        }
        if cx.extras.staged || self.feel.due() <= cx.now {
            self.feel.play(cx, ledger);
        }
    }

    #[inline(never)]
    fn enter_next_chord(&mut self, cx: &Context, ledger: &mut Ledger) {
        if let Some(next) = self.cursors.first().map(|cursor| cursor.next).filter(|next| next.due <= cx.now) {
            let view = StepView::new(cx, next.slot.path, next.place);
            self.enter_chord(cx, &view, next.slot, view.begins_chord(), ledger);
        }
    }

    /// On a Chords track, makes the chord of this slot the one of the moment, if it `begins` there or
    /// is not that already.
    pub(super) fn enter_chord(
        &mut self,
        cx: &Context,
        view: &StepView,
        slot: Slot,
        begins: bool,
        ledger: &mut Ledger,
    ) {
        let (mut voiced, old) = (view.voiced(&slot), &self.picker.voiced);
        let is_same = !begins && (voiced.chord, &voiced.notes) == (old.chord, &old.notes);
        if is_same && self.chord_end.is_some_and(|end| end > slot.tick(cx, 0.5)) {
            return;
        }
        if !begins {
            voiced.since = if is_same { old.since } else { sample_of(cx, &slot, &view.chord_start()) };
        }
        let steps = view.steps_to_next_chord();
        (self.picker.voiced, self.chord_end) =
            (voiced, Some(Slot { nudge: 0.0, ..slot }.tick(cx, steps as f64)));
        if is_same && cx.track.setup.chord_rhythm {
            return;
        }
        ledger
            .end(cx.now, |note| note.track == Some(cx.id) && note.role != Role::Echo && note.start < cx.now);
        self.feel.cancel_strum(|_| true);
        if !cx.track.setup.chord_rhythm {
            self.pending.retain(|hits| !matches!(hits.sound, Sound::Chord));
            if begins || cx.track.setup.chases() {
                keep(
                    &mut self.pending,
                    Hits::held_chord(
                        cx,
                        view,
                        slot,
                        steps,
                        if begins { Entry::Struck } else { Entry::Chased },
                    ),
                );
            }
        }
    }

    #[inline]
    pub(super) fn next_due(&self) -> Sample {
        let steps = self.cursors.iter().map(|cursor| cursor.next.due);
        steps.chain(self.pending.iter().map(|hits| hits.due)).fold(self.feel.due(), Sample::min)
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

/// Plays the hits of a row that are due. It is never inlined, so that there is one copy of all it does.
#[inline(never)]
fn fire(
    cx: &Context,
    hits: &mut Hits,
    picker: &mut PitchPicker,
    controls: &mut Controls,
    ledger: &mut Ledger,
) {
    while !hits.is_done() && hits.due <= cx.now {
        match &hits.sound {
            Sound::Control(message) => controls.send(cx, *message, ledger),
            Sound::Sweep(sweep) => controls.sweep(cx, sweep, hits.fraction(), ledger),
            _ => picker.hit(cx, hits, ledger),
        }
        hits.next_hit(cx);
    }
}

/// What becomes of a step that is nudged early.
enum Early {
    Plays,
    /// Its line lies past the end of the host's loop, and it is not the step that the loop starts with.
    Skipped,
    /// Its chord comes only on its line, so it has been put off until then.
    Waits,
}

#[inline(never)]
fn early_step(cx: &Context, cursor: &mut Cursor, step: &mut LastStep) -> Early {
    let line = cx.line.due(cursor.next.line(cx));
    if line >= cx.harmony.until() && line > cx.now {
        (cursor.next.due, cursor.next.slot.nudge) = (line, 0.0);
        return Early::Waits;
    }
    if cx.params.sync && line >= cx.clock.wrap_due {
        if Cursor::in_song(cx, cursor.at.key, cx.clock.loop_start, 0).next.step() != cursor.next.step() {
            return Early::Skipped;
        }
        cursor.next.retriggers = true;
    }
    step.early = Some((line, cursor.next.step()));
    Early::Plays
}
