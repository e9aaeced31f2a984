//! Patterns.

use crate::{ChordSymbol, Curve, Lane, LaneKind, Metre, Note, Pitch, Rate, Step, Ticks, Value, is_default};

ranged! {
    /// One of a track's patterns.
    PatternId(u8): 1, 16, default 1,
}

ranged! {
    /// The length of a pattern or a lane.
    StepCount(u16): 1, 4096, default 16,
}

impl StepCount {
    /// The most steps in a pattern.
    pub const LIMIT: usize = Self::SPEC.max as usize;

    /// The number of steps.
    #[inline]
    pub fn steps(self) -> usize {
        self.0.into()
    }

    /// The nearest count to `steps`.
    pub fn of(steps: usize) -> Self {
        Self::clamped(steps.min(Self::LIMIT) as i32)
    }
}

choice! {
    /// The way through a pattern.
    Direction, default Forward {
        Forward = "Forward": "First step to last.",
        Backward = "Backward": "Last step to first.",
        PingPong = "Ping-Pong": "There and back, each end once.",
        Random = "Random": "Any step each time, in the rhythm of the forward pattern.",
    }
}

/// One to 4,096 steps, and their lanes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    /// The way through it.
    pub direction: Direction,
    /// The length of its steps, in place of the track's Rate.
    pub rate: Option<Rate>,
    /// It is a rest: whatever the track's source, nothing plays.
    pub rest: bool,
    pub(crate) steps: Vec<Step>,
    /// The steps past its end that hold anything, by their places. They come back if it grows again.
    pub(crate) kept: Vec<(usize, Step)>,
    /// The drum rows that repeat after fewer steps than the pattern, lowest first.
    pub(crate) row_lengths: Vec<(Pitch, StepCount)>,
    pub(crate) lanes: [Lane; LaneKind::COUNT],
}

impl Default for Pattern {
    fn default() -> Self {
        Self::new(StepCount::default())
    }
}

impl Pattern {
    /// A pattern with no notes, on which an Arp track plays every step.
    pub fn new(length: StepCount) -> Self {
        Self {
            direction: Direction::default(),
            rate: None,
            rest: false,
            kept: Vec::new(),
            row_lengths: Vec::new(),
            steps: vec![Step::default(); length.steps()],
            lanes: Default::default(),
        }
    }

    /// A rest of one bar, for a chain.
    pub fn bar_of_rest(metre: Metre) -> Self {
        let bar = (metre.bar_beats() * crate::TICKS_PER_BEAT as f64) as Ticks;
        let fits = |rate: &Rate| *rate >= Rate::SIXTEENTH && bar % rate.ticks() == 0;
        let rate = Rate::all().find(fits).unwrap_or_default();
        Self { rate: Some(rate), rest: true, ..Self::new(StepCount::of((bar / rate.ticks()) as usize)) }
    }

    /// Its steps; never none.
    #[inline]
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// Its steps, to change.
    pub fn steps_mut(&mut self) -> &mut [Step] {
        &mut self.steps
    }

    /// The number of steps.
    pub fn length(&self) -> StepCount {
        StepCount::of(self.steps.len())
    }

    /// Changes its length. What lies past the new end is kept, and comes back if it grows again.
    pub fn resize(&mut self, length: StepCount) {
        let length = length.steps();
        let cut = (length..).zip(self.steps.drain(length.min(self.steps.len())..));
        self.kept.splice(..0, cut.filter(|(_, step)| !is_default(step)));
        self.steps.resize(length, Step::default());
        for (place, step) in self.kept.extract_if(.., |kept| kept.0 < length) {
            self.steps[place] = step;
        }
        self.trim_lanes();
    }

    /// The steps past its end that hold anything, with their places.
    pub fn kept(&self) -> &[(usize, Step)] {
        &self.kept
    }

    /// Forgets what lies past its end, and past the ends of its lanes.
    pub fn crop(&mut self) {
        self.kept.clear();
        self.lanes.iter_mut().for_each(|lane| lane.kept.clear());
    }

    /// Its chords, each with the index of the step on which it begins.
    pub fn chords(&self) -> impl DoubleEndedIterator<Item = (usize, ChordSymbol)> + Clone {
        self.steps.iter().enumerate().filter_map(|(index, step)| Some((index, step.chord?)))
    }

    /// The drum rows that have a length of their own.
    #[inline]
    pub fn row_lengths(&self) -> &[(Pitch, StepCount)] {
        &self.row_lengths
    }

    /// After how many steps a drum row repeats, if that is fewer than the pattern has.
    #[inline]
    pub fn row_length(&self, pitch: Pitch) -> Option<StepCount> {
        self.row_lengths.iter().find(|row| row.0 == pitch).map(|row| row.1).filter(|&own| own < self.length())
    }

    /// Gives a drum row its own length, or lets it follow the pattern's again.
    pub fn set_row_length(&mut self, pitch: Pitch, length: Option<StepCount>) {
        self.row_lengths.retain(|row| row.0 != pitch);
        self.row_lengths.extend(length.map(|length| (pitch, length)));
        self.row_lengths.sort_unstable();
    }

    /// Whether nothing has been drawn or set.
    pub fn is_blank(&self) -> bool {
        self.length() == StepCount::default()
            && (self.direction, self.rate, self.rest) == Default::default()
            && self.kept.is_empty()
            && self.row_lengths.is_empty()
            && self.steps.iter().all(is_default)
            && self.lanes.iter().all(is_default)
    }

    /// Every note, with the index of its step.
    pub fn notes(&self) -> impl Iterator<Item = (usize, &Note)> {
        let steps = self.steps.iter().enumerate();
        steps.flat_map(|(index, step)| step.notes().iter().map(move |note| (index, note)))
    }

    /// How long one forward pass lasts on a track with `rate`.
    pub fn ticks(&self, rate: Rate) -> Ticks {
        self.steps.iter().map(|step| step.ticks(self.rate.unwrap_or(rate))).sum()
    }

    /// One of its lanes.
    #[inline]
    pub fn lane(&self, kind: LaneKind) -> &Lane {
        &self.lanes[kind.index()]
    }

    /// How many values a lane cycles through.
    pub fn lane_len(&self, kind: LaneKind) -> usize {
        self.lane(kind).length.map_or(self.steps.len(), StepCount::steps)
    }

    /// The raw value at one place in a lane.
    #[inline]
    pub fn lane_value(&self, kind: LaneKind, index: usize) -> i32 {
        self.lane(kind).values.get(index).map_or(kind.spec().default, |&raw| raw.into())
    }

    /// Sets one place in a lane to the nearest valid value. Places past its end are ignored.
    pub fn set_lane_value(&mut self, kind: LaneKind, index: usize, raw: i32) {
        if index >= self.lane_len(kind) || self.lane_value(kind, index) == raw {
            return;
        }
        let lane = &mut self.lanes[kind.index()];
        if lane.values.len() <= index {
            lane.values.resize(index + 1, kind.spec().default as i16);
        }
        lane.values[index] = kind.spec().clamp(raw) as i16;
        lane.trim(kind, self.steps.len());
    }

    /// Gives a lane its own length, or lets it follow the pattern's again.
    pub fn set_lane_length(&mut self, kind: LaneKind, length: Option<StepCount>) {
        self.lanes[kind.index()].length = length;
        self.trim_lanes();
    }

    /// Sets how a lane moves between its steps. Only the [`LaneKind::CONTROLS`] can.
    pub fn set_curve(&mut self, kind: LaneKind, curve: Curve) {
        if LaneKind::CONTROLS.contains(&kind) {
            self.lanes[kind.index()].curve = curve;
        }
    }

    /// Puts a lane back to its defaults.
    pub fn clear_lane(&mut self, kind: LaneKind) {
        self.lanes[kind.index()] = Lane::default();
    }

    /// What it counts for against [`crate::Document::STEP_LIMIT`].
    pub(crate) fn weight(&self) -> usize {
        let longest_lane = LaneKind::all().map(|kind| self.lane_len(kind)).max().unwrap_or(0);
        if self.is_blank() { 0 } else { longest_lane.max(self.steps.len() + self.kept.len()) }
    }

    pub(crate) fn trim_lanes(&mut self) {
        for (kind, lane) in LaneKind::all().zip(&mut self.lanes) {
            lane.trim(kind, self.steps.len());
        }
    }
}
