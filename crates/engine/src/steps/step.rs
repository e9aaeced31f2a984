//! What one slot holds, and whether it plays.

use super::dice::Purpose;
use super::phrase::Leg;
use super::track::TrackView;
use crate::score::{Place, RANDOM_TIES, SLIDE_REACH};
use crate::time::Tick;
use alberti_model::{
    Chance, Condition, Direction, LaneKind, Note, NoteRules, Pattern, Source, Step, StepCount, Test, Tone,
    Trig, Value,
};

/// How many slots back the Previous condition looks for a step that was in doubt.
const PREVIOUS_REACH: i64 = 128;

#[derive(Clone, Copy)]
pub(crate) struct StepView<'a> {
    pub(crate) track: &'a TrackView<'a>,
    pub(crate) leg: &'a Leg,
    pub(crate) place: Place,
    pub(crate) pattern: &'a Pattern,
    /// The index of the step in its pattern.
    pub(crate) index: usize,
}

impl<'a> StepView<'a> {
    #[inline]
    pub(crate) fn new(track: &'a TrackView<'a>, leg: &'a Leg, slot: i64) -> Self {
        Self::at(track, leg, leg.path.place(track.index, slot))
    }

    #[inline]
    pub(crate) fn at(track: &'a TrackView<'a>, leg: &'a Leg, place: Place) -> Self {
        let (pattern, window) = (track.track.pattern(place.pattern), track.index.window);
        let index = match pattern.direction {
            Direction::Random => {
                track.dice(place.start).roll(Purpose::Step, window.steps(pattern.steps().len()))
            }
            _ => track.index.pattern(place.pattern).pass.step_at(place.in_pass, window),
        };
        Self { track, leg, place, pattern, index }
    }

    /// The same for another slot of its path.
    pub(crate) fn of_slot(&self, slot: i64) -> Self {
        Self::new(self.track, self.leg, slot)
    }

    pub(crate) fn neighbour(&self, distance: i64) -> Self {
        self.of_slot(self.place.slot + distance)
    }

    #[inline]
    pub(crate) fn step(&self) -> &'a Step {
        &self.pattern.steps()[self.index]
    }

    /// Where it is written.
    #[inline]
    pub(crate) fn start(&self) -> Tick {
        self.place.start as f64 + self.leg.shift
    }

    pub(crate) fn length(&self) -> Tick {
        (self.leg.path.start(self.track.index, self.place.slot + 1) - self.place.start) as f64
    }

    /// The value of a lane here. `T` is the type of that lane's values.
    #[inline(always)]
    pub(crate) fn lane<T: Value>(&self, kind: LaneKind) -> T {
        let lane = self.pattern.lane(kind);
        if lane.values().is_empty() {
            return T::clamped(T::SPEC.default);
        }
        let index = lane.length().map_or(self.index, |length| self.own_index(length));
        T::clamped(self.pattern.lane_value(kind, index))
    }

    /// Its place in a lane or a drum row that has a `length` of its own.
    #[inline(never)]
    pub(crate) fn own_index(&self, length: StepCount) -> usize {
        self.lane_count().rem_euclid(length.raw().into()) as usize
    }

    /// The steps that lanes of their own length have counted.
    pub(crate) fn lane_count(&self) -> i64 {
        let Some(bars) = self.track.setup().realign else { return self.place.count };
        let line = self.track.time.bars.line_before(self.start(), bars.get());
        self.place
            .count
            .min((self.place.slot - self.leg.slot_from(self.track, line)) / i64::from(self.leg.path.times))
    }

    /// The steps that an Arp note starting here lasts, with the ties that follow it.
    #[inline]
    pub(crate) fn tied_steps(&self) -> i64 {
        if self.track.index.has_ties { self.steps_to_untied() } else { 1 }
    }

    fn steps_to_untied(&self) -> i64 {
        let (track, here) = (self.track, self.place.slot);
        let (mut slot, last) = (here + 1, here + track.reach().longest_steps);
        for _ in 0..RANDOM_TIES {
            if slot >= last || self.of_slot(slot).step().trig != Trig::Tie {
                break;
            }
            slot = self
                .leg
                .path
                .next_marked(track.index, slot + 1..=last, |pattern| &pattern.untied)
                .unwrap_or(last);
        }
        slot - here
    }

    /// The last slot up to this one that is not a tie, if its note could last until here.
    pub(crate) fn tied_from(&self, earliest: i64) -> Option<i64> {
        let mut slot = self.place.slot;
        for _ in 0..=RANDOM_TIES {
            slot = self.leg.path.last_marked(self.track.index, earliest..=slot, |pattern| &pattern.untied)?;
            if self.of_slot(slot).step().trig != Trig::Tie {
                return Some(slot);
            }
            slot -= 1;
        }
        None
    }

    /// Hands `take` the notes that sound here, each with its rules: the step's own, and those of the drum
    /// rows that run on by themselves. Muted rows are left out, and so are notes whose rules say no.
    #[inline]
    pub(crate) fn each_note(&self, mut take: impl FnMut(&'a Note, NoteRules)) {
        let (setup, pattern) = (self.track.setup(), self.pattern);
        let has_rows = !(pattern.row_lengths().is_empty() && setup.rows.is_empty());
        let row = |note: &Note| match note.tone.for_source(setup.source) {
            Tone::Fixed(pitch) => Some(pitch),
            _ => None,
        };
        let (mut step, mut own_row, mut pass) = (self.step(), None, self.place.pass);
        let mut rows =
            pattern.row_lengths().iter().filter_map(|row| Some((row.0, pattern.row_length(row.0)?)));
        loop {
            for note in step.notes() {
                let is_left_out = has_rows
                    && (row(note).filter(|&pitch| pattern.row_length(pitch).is_some()) != own_row
                        || row(note).and_then(|pitch| setup.row(pitch)).is_some_and(|row| row.mute));
                let rules = step.rules(note.voice);
                if !is_left_out && (!step.has_extras() || self.allows(note, rules, pass)) {
                    take(note, rules);
                }
            }
            let Some((pitch, length)) = rows.next() else { return };
            step = &pattern.steps()[self.track.index.window.rotated(self.own_index(length), length.steps())];
            (own_row, pass) = (Some(pitch), self.lane_count().div_euclid(length.raw().into()));
        }
    }

    /// Whether a note's own chance and condition let it play, in that `pass` of its row.
    #[inline(never)]
    fn allows(&self, note: &Note, rules: NoteRules, pass: i64) -> bool {
        let dice = self.track.dice(self.place.start).and(note.tone.semitones().into());
        dice.roll(Purpose::NoteChance, 100) < rules.chance.index()
            && rules.condition.rule().is_none_or(|(test, wanted)| self.holds(test, pass) == wanted)
    }

    /// How many steps on the next note comes, if that is near enough to slide to.
    #[inline(never)]
    pub(crate) fn steps_to_next_note(&self) -> Option<i64> {
        (1..=SLIDE_REACH).find(|&ahead| self.neighbour(ahead).sounds())
    }

    /// Whether it plays, and then has a note to play.
    pub(crate) fn sounds(&self) -> bool {
        let has_note = || {
            let mut any = matches!(self.track.setup().source, Source::Arp | Source::Chords);
            self.each_note(|_, _| any = true);
            any
        };
        self.plays() && has_note()
    }

    #[inline(always)]
    pub(crate) fn has_notes(&self) -> bool {
        match self.track.setup().source {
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

    #[inline]
    pub(crate) fn plays(&self) -> bool {
        self.has_notes() && (!self.track.index.has_doubts || self.is_allowed())
    }

    #[inline(never)]
    fn is_allowed(&self) -> bool {
        let chance = self.chance();
        (chance == 100 || self.track.dice(self.place.start).roll(Purpose::Chance, 100) < chance)
            && self.rule().is_none_or(|(test, wanted)| self.holds(test, self.place.pass) == wanted)
    }

    fn holds(&self, test: Test, pass: i64) -> bool {
        match test {
            Test::First => pass == 0,
            Test::Fill => self.track.global().fill,
            Test::Pass(wanted, every) => pass.rem_euclid(every.into()) + 1 == wanted.into(),
            Test::Previous if !self.track.index.has_doubts => true,
            Test::Previous => {
                let reach =
                    if self.place.slot < 0 { PREVIOUS_REACH } else { PREVIOUS_REACH.min(self.place.slot) };
                let mut earlier = (1..=reach).map(|back| self.neighbour(-back));
                earlier.find(Self::is_in_doubt).is_none_or(|step| step.plays())
            }
        }
    }

    /// Steps that themselves ask about the previous one do not count, so that several can answer
    /// the same roll.
    fn is_in_doubt(&self) -> bool {
        self.rule().map_or(self.chance() < 100, |(test, _)| test != Test::Previous) && self.has_notes()
    }
}
