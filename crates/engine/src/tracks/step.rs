//! What one slot holds, and whether it plays.

use super::Context;
use super::dice::Purpose;
use super::path::{Path, Place};
use alberti_model::{
    Chance, Condition, Direction, LaneKind, Note, NoteRules, Pattern, Source, Step, StepCount, Test, Tone,
    Trig, Value,
};
use arrayvec::ArrayVec;

/// How many slots back the Previous condition looks for a step that was in doubt.
const MEMORY: i64 = 128;
/// A note slides only to one that comes within so many steps.
pub(super) const SLIDE_REACH: i64 = 16;

pub(super) struct StepView<'a> {
    pub(super) cx: &'a Context<'a>,
    pub(super) path: Path,
    pub(super) place: Place,
    pub(super) pattern: &'a Pattern,
    /// The index of the step in its pattern.
    pub(super) index: usize,
}

impl<'a> StepView<'a> {
    #[inline(always)]
    pub(super) fn new(cx: &'a Context<'a>, path: Path, place: Place) -> Self {
        let pattern = cx.track.pattern(place.pattern);
        let index = match pattern.direction {
            Direction::Random => {
                cx.dice(place.start).roll(Purpose::Step, path.window.steps(pattern.steps().len()))
            }
            _ => cx.index.passes[place.pattern.index()].step_at(place.in_pass, path.window),
        };
        Self { cx, path, place, pattern, index }
    }

    pub(super) fn neighbour(&self, distance: i64) -> Self {
        Self::new(self.cx, self.path, self.path.place(self.cx.index, self.place.slot + distance))
    }

    #[inline]
    pub(super) fn step(&self) -> &'a Step {
        &self.pattern.steps()[self.index]
    }

    /// The value of a lane here. `T` is the type of that lane's values.
    #[inline(always)]
    pub(super) fn lane<T: Value>(&self, kind: LaneKind) -> T {
        let lane = self.pattern.lane(kind);
        if lane.values().is_empty() {
            return T::clamped(T::SPEC.default);
        }
        let index = lane.length().map_or(self.index, |length| self.own_index(length));
        T::clamped(self.pattern.lane_value(kind, index))
    }

    fn own_index(&self, length: StepCount) -> usize {
        self.lane_count().rem_euclid(length.raw().into()) as usize
    }

    /// The slots that lanes of their own length have counted.
    pub(super) fn lane_count(&self) -> i64 {
        let Some(bars) = self.cx.track.setup.realign else { return self.place.count };
        let line = self.cx.bars().line_before(self.place.start as f64, bars.get());
        self.place.count.min(self.place.slot - self.path.slot_from(self.cx.index, line))
    }

    /// The steps that an Arp note starting here lasts, with the ties that follow it.
    #[inline]
    pub(super) fn tied_steps(&self) -> f64 {
        let reach = if self.cx.index.has_ties { StepCount::LIMIT as i64 } else { 1 };
        1.0 + (1..reach).take_while(|&ahead| self.neighbour(ahead).step().trig == Trig::Tie).count() as f64
    }

    /// The notes that sound here, each with its rules: the step's own, and those of the drum rows that
    /// run on by themselves. Muted rows are left out, and so are notes whose rules say no.
    pub(super) fn ruled_notes(&self) -> ArrayVec<(Note, NoteRules), { 2 * Step::VOICES }> {
        let (setup, pattern) = (&self.cx.track.setup, self.pattern);
        let row = |note: &Note| match note.tone.for_source(setup.source) {
            Tone::Fixed(pitch) => Some(pitch),
            _ => None,
        };
        let own_rows =
            pattern.row_lengths().iter().filter_map(|&(pitch, _)| Some((pitch, pattern.row_length(pitch)?)));
        let own_steps = own_rows.map(|(pitch, length)| {
            (Some(pitch), &pattern.steps()[self.path.window.rotated(self.own_index(length), length.steps())])
        });
        let mut notes = ArrayVec::new();
        for (own_row, step) in [(None, self.step())].into_iter().chain(own_steps) {
            for note in step
                .notes()
                .iter()
                .filter(|note| row(note).filter(|&pitch| pattern.row_length(pitch).is_some()) == own_row)
            {
                let rules = step.rules(note.voice);
                let dice = self.cx.dice(self.place.start).and(note.tone.semitones().into());
                let plays = !row(note).and_then(|pitch| setup.row(pitch)).is_some_and(|row| row.mute)
                    && dice.roll(Purpose::NoteChance, 100) < rules.chance.index()
                    && rules.condition.rule().is_none_or(|(test, wanted)| self.holds(test) == wanted);
                if plays {
                    let _ = notes.try_push((*note, rules));
                }
            }
        }
        notes
    }

    /// How many steps on the next note comes, if that is near enough to slide to.
    pub(super) fn steps_to_next_note(&self) -> Option<i64> {
        let has_note = |view: &Self| {
            view.plays()
                && (matches!(self.cx.track.setup.source, Source::Arp | Source::Chords)
                    || !view.ruled_notes().is_empty())
        };
        (1..=SLIDE_REACH).find(|&ahead| has_note(&self.neighbour(ahead)))
    }

    #[inline(always)]
    fn has_notes(&self) -> bool {
        match self.cx.track.setup.source {
            _ if self.pattern.rest => false,
            Source::Arp => self.step().trig == Trig::On,
            Source::Chords => self.strikes_chord(),
            _ => !self.step().notes().is_empty() || !self.pattern.row_lengths().is_empty(),
        }
    }

    #[inline]
    fn rule(&self) -> Option<(Test, bool)> {
        self.lane::<Condition>(LaneKind::Condition).rule()
    }

    #[inline]
    fn chance(&self) -> usize {
        self.lane::<Chance>(LaneKind::Chance).get().into()
    }

    #[inline(always)]
    pub(super) fn plays(&self) -> bool {
        let chance = self.chance();
        self.has_notes()
            && (chance == 100 || self.cx.dice(self.place.start).roll(Purpose::Chance, 100) < chance)
            && self.rule().is_none_or(|(test, wanted)| self.holds(test) == wanted)
    }

    pub(super) fn holds(&self, test: Test) -> bool {
        match test {
            Test::First => self.place.pass == 0,
            Test::Fill => self.cx.global.fill,
            Test::Pass(pass, every) => self.place.pass.rem_euclid(every.into()) + 1 == pass.into(),
            Test::Previous => {
                let reach = if self.place.slot < 0 { MEMORY } else { MEMORY.min(self.place.slot) };
                let mut earlier = (1..=reach).map(|back| self.neighbour(-back));
                earlier.find(Self::is_in_doubt).is_none_or(|step| step.plays())
            }
        }
    }

    /// Steps that themselves ask about the previous one do not count, so that several can answer
    /// the same roll.
    fn is_in_doubt(&self) -> bool {
        self.has_notes() && self.rule().map_or(self.chance() < 100, |(test, _)| test != Test::Previous)
    }
}
