//! Steps and patterns.

use crate::{Lane, LaneKind, Note, Rate, Ticks, Value, Voice};
use arrayvec::ArrayVec;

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

choice! {
    /// What a step does on an Arp track.
    Trig, default On {
        On = "On": "Play the next note.",
        Off = "Off": "Rest.",
        Tie = "Tie": "Hold the note before.",
    }
}

/// One step. It has both what an Arp track reads and what the other sources read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Step {
    /// What an Arp track does here.
    pub trig: Trig,
    /// Its own note value, in place of the track's rate.
    pub value: Option<Rate>,
    /// Sorted by voice, one in each at most.
    notes: ArrayVec<Note, { Step::VOICES }>,
}

impl Step {
    /// The most notes in a step.
    pub const VOICES: usize = Voice::SPEC.max as usize;

    /// Its notes, by voice.
    #[inline]
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The note in one voice.
    pub fn note(&self, voice: Voice) -> Option<&Note> {
        self.notes.iter().find(|note| note.voice == voice)
    }

    /// Puts a note in its voice, in place of any that was there.
    pub fn put(&mut self, note: Note) {
        self.remove(note.voice);
        let at = self.notes.partition_point(|other| other.voice < note.voice);
        self.notes.insert(at, note);
    }

    /// Adds a note in its own voice if that is free, else in the first that is. `None` if full.
    pub fn add(&mut self, note: Note) -> Option<Voice> {
        let voice = std::iter::once(note.voice).chain(Voice::all()).find(|&v| self.note(v).is_none())?;
        self.put(Note { voice, ..note });
        Some(voice)
    }

    /// Takes the note out of one voice.
    pub fn remove(&mut self, voice: Voice) -> Option<Note> {
        let at = self.notes.iter().position(|note| note.voice == voice)?;
        Some(self.notes.remove(at))
    }

    /// Removes every note.
    pub fn clear(&mut self) {
        self.notes.clear();
    }

    /// How long it lasts on a track with `rate`.
    #[inline]
    pub fn ticks(&self, rate: Rate) -> Ticks {
        self.value.unwrap_or(rate).ticks()
    }
}

/// One to 4,096 steps, and their lanes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    /// The way through it.
    pub direction: Direction,
    pub(crate) steps: Vec<Step>,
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
            steps: vec![Step::default(); length.steps()],
            lanes: Default::default(),
        }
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

    /// Cuts steps off the end, or adds empty ones.
    pub fn resize(&mut self, length: StepCount) {
        self.steps.resize(length.steps(), Step::default());
        self.trim_lanes();
    }

    /// Whether nothing has been drawn or set.
    pub fn is_blank(&self) -> bool {
        self.length() == StepCount::default()
            && self.direction == Direction::default()
            && self.steps.iter().all(crate::is_default)
            && self.lanes.iter().all(crate::is_default)
    }

    /// Every note, with the index of its step.
    pub fn notes(&self) -> impl Iterator<Item = (usize, &Note)> {
        let steps = self.steps.iter().enumerate();
        steps.flat_map(|(index, step)| step.notes().iter().map(move |note| (index, note)))
    }

    /// How long one forward pass lasts on a track with `rate`.
    pub fn ticks(&self, rate: Rate) -> Ticks {
        self.steps.iter().map(|step| step.ticks(rate)).sum()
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

    /// Puts a lane back to its defaults.
    pub fn clear_lane(&mut self, kind: LaneKind) {
        self.lanes[kind.index()] = Lane::default();
    }

    /// What it counts for against [`crate::Document::STEP_LIMIT`].
    pub(crate) fn weight(&self) -> usize {
        let longest_lane = LaneKind::all().map(|kind| self.lane_len(kind)).max().unwrap_or(0);
        if self.is_blank() { 0 } else { longest_lane.max(self.steps.len()) }
    }

    pub(crate) fn trim_lanes(&mut self) {
        for (kind, lane) in LaneKind::all().zip(&mut self.lanes) {
            lane.trim(kind, self.steps.len());
        }
    }
}
