//! The chords on the steps of a Chords track: which one is in force, and from when to when.

use super::step::StepView;
use crate::time::{HAIR, Tick, floor};
use alberti_model::{ChordSymbol, Direction, Rate, Ticks, Trig, Value};

impl StepView<'_> {
    /// The chord in force. Before a pattern's first, that is the last of the pass before.
    pub(crate) fn symbol(&self) -> Option<ChordSymbol> {
        let symbol = |view: &Self, step: Option<u16>| view.pattern.steps()[usize::from(step?)].chord;
        let (index, window) = (self.track.index, self.track.index.window);
        let own = *index.pattern(self.place.pattern).chord_steps.get(self.index)?;
        if own.is_some() || self.pass_start() == 0 && window.rotation.get() == 0 {
            return symbol(self, own);
        }
        let before = self.of_slot(self.pass_start() - 1);
        let steps = &index.pattern(before.place.pattern).chord_steps;
        symbol(&before, *steps.get(window.steps(steps.len().max(1)) - 1)?)
    }

    fn pass_start(&self) -> i64 {
        self.place.slot - self.place.in_pass as i64
    }

    pub(crate) fn begins_chord(&self) -> bool {
        let is_forward = self.pattern.direction == Direction::Forward;
        let is_marked = if is_forward { self.step().chord.is_some() } else { self.place.in_pass == 0 };
        let chord = |step: &Self| (step.symbol(), step.track.transposition(step.start()));
        is_marked
            || self.place.slot == 0
            || self.place.in_pass == 0 && self.symbol().is_none()
            || chord(self) != chord(&self.neighbour(-1))
    }

    /// Whether a track that plays its chords in a rhythm strikes one here.
    pub(super) fn strikes_chord(&self) -> bool {
        self.track.setup().chord_rhythm
            && (self.step().trig == Trig::On || self.step().trig == Trig::Tie && self.begins_chord())
    }

    /// The slot on which the chord in force began, or `earliest`. Every pass with chords begins one,
    /// so that lies at most two passes back.
    pub(crate) fn chord_start(&self, earliest: i64) -> Self {
        let mut step = *self;
        while step.place.slot > earliest && !step.begins_chord() {
            let before = step.neighbour(-1);
            let slots = before.pass_start()..=before.place.slot;
            let edge = self.leg.path.last_marked(self.track.index, slots, |pattern| &pattern.chord_edges);
            let moved = before.sequence_entry().map(|(start, _)| self.leg.slot_from(self.track, start));
            let candidates = edge.map(|edge| edge + 1).into_iter().chain(moved);
            step = self
                .of_slot(candidates.fold(before.pass_start().max(earliest), i64::max).min(before.place.slot));
        }
        step
    }

    /// The next slot on which a chord begins.
    pub(crate) fn next_chord(&self) -> Self {
        let mut step = *self;
        loop {
            let (index, here) = (self.track.index, step.place.slot);
            let next_pass = step.pass_start() + index.pass(step.place.pattern).slots;
            let edge = self.leg.path.next_marked(index, here..=next_pass, |pattern| &pattern.chord_edges);
            let moved = step.sequence_entry().map(|(_, end)| self.leg.slot_from(self.track, end));
            step = self.of_slot(edge.into_iter().chain(moved).fold(next_pass, i64::min).max(here + 1));
            if step.begins_chord() || step.start() >= self.leg.until {
                return step;
            }
        }
    }

    /// The start and the end of the entry of the transpose sequence that this step starts in, if the
    /// sequence can change the track's chord.
    fn sequence_entry(&self) -> Option<(Tick, Tick)> {
        let (sequence, time) = (&self.track.settings.score.document().transpose, self.track.time);
        if !self.track.follows_sequence()
            || sequence.iter().all(|entry| entry.semitones == sequence[0].semitones)
        {
            return None;
        }
        let lengths =
            || sequence.iter().map(|entry| Ticks::from(entry.sixteenths.raw()) * Rate::SIXTEENTH.ticks());
        let position = floor(time.song_tick(self.start()) + HAIR);
        let mut end = position - position.rem_euclid(lengths().sum());
        let length = lengths().find(|length| {
            end += length;
            end > position
        })?;
        Some((time.own_tick((end - length) as f64), time.own_tick(end as f64)))
    }
}
