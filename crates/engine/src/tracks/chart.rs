//! The chords of a Chords track: which one is in force, and from when to when.

use super::Context;
use super::cursor::Slot;
use super::step::StepView;
use crate::harmony::Voiced;
use alberti_model::{ChordSymbol, Direction, StepCount, Trig};

/// Every pass through a pattern with chords begins one, so none lasts longer than two passes.
const LONGEST: i64 = 4 * StepCount::LIMIT as i64;

impl StepView<'_> {
    /// The chord in force. Before a pattern's first, that is the last of the pass before.
    fn symbol(&self) -> Option<ChordSymbol> {
        let symbol = |view: &Self, step: Option<u16>| view.pattern.steps()[usize::from(step?)].chord;
        let own = *self.cx.index.chord_steps(self.place.pattern).get(self.index)?;
        let pass_start = self.place.slot - self.place.in_pass as i64;
        if own.is_some() || pass_start == 0 && self.path.window.rotation.get() == 0 {
            return symbol(self, own);
        }
        let before = self.neighbour(-(self.place.in_pass as i64) - 1);
        let steps = self.cx.index.chord_steps(before.place.pattern);
        symbol(&before, *steps.get(self.path.window.steps(steps.len().max(1)) - 1)?)
    }

    fn transposition(&self) -> i32 {
        self.cx.transposition(self.place.start as f64)
    }

    pub(super) fn begins_chord(&self) -> bool {
        let (before, is_forward) = (self.neighbour(-1), self.pattern.direction == Direction::Forward);
        let is_marked = if is_forward { self.step().chord.is_some() } else { self.place.in_pass == 0 };
        is_marked
            || self.place.slot == 0
            || self.place.in_pass == 0 && self.symbol().is_none()
            || (self.symbol(), self.transposition()) != (before.symbol(), before.transposition())
    }

    /// Whether a track that plays its chords in a rhythm strikes one here.
    pub(super) fn strikes_chord(&self) -> bool {
        self.cx.track.setup.chord_rhythm
            && (self.step().trig == Trig::On || self.step().trig == Trig::Tie && self.begins_chord())
    }

    /// The steps from this one's start to the next chord.
    pub(super) fn steps_to_next_chord(&self) -> i64 {
        (1..LONGEST).find(|&ahead| self.neighbour(ahead).begins_chord()).unwrap_or(LONGEST)
    }

    /// The chord in force, voiced and transposed. It is dated at this slot.
    pub(super) fn voiced(&self, slot: &Slot) -> Voiced {
        let (cx, setup, by) = (self.cx, &self.cx.track.setup, self.transposition());
        let written = self.symbol().and_then(|symbol| symbol.resolve(cx.global.key, cx.scale));
        let notes = written
            .map(|chord| chord.voiced(setup.voicing, setup.register, setup.add_bass))
            .unwrap_or_default();
        let notes = notes
            .into_iter()
            .filter_map(|note| setup.out_of_range.fit(cx.transposed(note.get().into(), by)))
            .collect();
        // Moved by degrees it becomes another kind of chord, which is then named from its notes.
        let chord = written.filter(|_| by == 0 || !setup.in_degrees).map(|chord| chord.transposed(by));
        Voiced { chord, notes, since: sample_of(cx, slot, self) }
    }

    /// The slot on which the chord in force began.
    pub(super) fn chord_start(&self) -> Self {
        (0..LONGEST).map(|back| self.neighbour(-back)).find(Self::begins_chord).unwrap_or(self.neighbour(0))
    }
}

pub(super) fn sample_of(cx: &Context, slot: &Slot, view: &StepView) -> crate::time::Sample {
    cx.line.due(slot.heard(cx, view.place.start as f64))
}
