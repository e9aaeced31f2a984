//! A step as rows of hits. A *hit* is one strike; a ratchet or a step arpeggio makes a row of them.
//! Rows hold only what the score and the parameters say. Pitches are chosen as each hit sounds.

use super::selector::{Chord, NoteSelector, Pick};
use crate::steps::{Leg, StepView, Timing, TrackView};
use crate::time::{HAIR, Tick, floor};
use alberti_model::{
    Accent, Gate, LaneKind, Note, Order, Ramp, Ratchet, Rate, STEP_UNITS, Source, Speed, Step, Ticks, Tone,
    Transpose, Value, Velocity,
};
use arrayvec::ArrayVec;

/// If no note comes to end a slide, it ends so many steps after one should have.
const SLIDE_SLACK: f64 = 2.5;

#[derive(Clone, Copy, Debug)]
pub(super) struct Drawn {
    pub(super) tone: Tone,
    pub(super) velocity: Velocity,
    /// Tells apart the random choices of a step's notes.
    pub(super) voice: u8,
    /// Its place among the notes of its step.
    pub(super) rank: u8,
}

/// Some of a step's notes.
#[derive(Clone, Debug, Default)]
pub(super) struct DrawnChord(pub(super) ArrayVec<Drawn, { Step::VOICES }>);

impl Chord for DrawnChord {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn pitch(&self, index: usize) -> i32 {
        self.0.get(index).map_or(0, |note| note.tone.semitones())
    }

    fn played(&self, nth: usize) -> usize {
        self.0.iter().position(|note| usize::from(note.rank) == nth).unwrap_or(0)
    }
}

/// What a row plays.
#[derive(Clone, Debug)]
pub(super) enum Sound {
    /// The next of the held keys, once that has been picked.
    Arp(Option<Pick>),
    /// The chord of the moment on a Chords track.
    Chord,
    /// Its notes, together.
    Notes,
    /// Its notes one after another. The selector stands before that hit.
    StepArp(NoteSelector, u32),
}

/// A row of evenly spaced hits.
#[derive(Clone, Debug)]
pub(super) struct Row {
    pub(super) sound: Sound,
    pub(super) notes: DrawnChord,
    /// The copy of the pattern that it is from.
    pub(super) copy: u8,
    pub(super) leg: Leg,
    pub(super) slot: i64,
    /// The start of its slot on the path, which its random choices follow from.
    pub(super) position: Ticks,
    /// Which key it is for, under Follow Repeat.
    pub(super) repeat: u8,
    /// The step's own order.
    pub(super) order: Option<Order>,
    pub(super) transpose: Transpose,
    /// The velocity that the Velocity lane sets.
    pub(super) velocity: Option<Velocity>,
    pub(super) accent: Accent,
    /// The rate of its pattern, by which Density counts.
    pub(super) rate: Rate,
    ramp: Ramp,
    gate: Gate,
    /// If its last note slides: the steps to the next note.
    slide: Option<u8>,
    nudge: Tick,
    /// These three are in steps.
    offset: f64,
    pub(super) length: f64,
    spacing: f64,
    hits: u32,
    pub(super) hit: u32,
    /// Where the next hit is written, and when it is heard.
    pub(super) written: Tick,
    pub(super) heard: Tick,
}

impl Row {
    /// One hit at the start of a slot, which lasts a step.
    #[inline(always)]
    fn single(step: &StepView, nudge: Tick, copy: u8, sound: Sound) -> Self {
        let track = step.track;
        Self {
            sound,
            notes: DrawnChord::default(),
            copy,
            leg: *step.leg,
            slot: step.place.slot,
            position: step.place.start,
            repeat: step.place.repeat,
            order: step.lane(LaneKind::Order),
            transpose: step.lane(LaneKind::Transpose),
            velocity: step.lane(LaneKind::Velocity),
            accent: step.lane(LaneKind::Accent),
            rate: step.pattern.rate.unwrap_or(track.rate()),
            ramp: Ramp::Flat,
            gate: step.lane::<Option<Gate>>(LaneKind::Gate).unwrap_or(track.params.gate),
            slide: step
                .lane::<bool>(LaneKind::Slide)
                .then(|| step.steps_to_next_note())
                .flatten()
                .map(|steps| steps as u8),
            nudge,
            offset: 0.0,
            length: 1.0,
            spacing: 1.0,
            hits: 1,
            hit: 0,
            written: 0.0,
            heard: 0.0,
        }
    }

    /// Has it run from `offset` for `length` steps, with the hits of a ratchet in the first.
    #[inline(always)]
    fn shape(&mut self, track: &TrackView, offset: f64, length: f64, ratchet: Ratchet) {
        let length = length.min(track.reach().longest_steps as f64);
        (self.offset, self.length, self.spacing, self.hits, self.ramp) =
            (offset, length, length.min(1.0), 1, Ramp::Flat);
        if ratchet != Ratchet::default() {
            (self.hits, self.ramp) = (ratchet.hits(), ratchet.ramp());
            self.spacing /= f64::from(self.hits);
        }
    }

    /// Adds the rows of a step that plays, as far as `rows` has room; `false` if it has too little.
    /// Their times are yet to be set, by [`Self::go_to`].
    #[inline]
    pub(super) fn add_step(step: &StepView, nudge: Tick, copy: u8, rows: &mut Vec<Self>) -> bool {
        let (track, source, first) = (step.track, step.track.setup().source, rows.len());
        if rows.capacity() - first < 2 * Step::VOICES {
            return false;
        }
        let ratchet = step.lane(LaneKind::Ratchet);
        if matches!(source, Source::Arp | Source::Chords) {
            let sound = if source == Source::Arp { Sound::Arp(None) } else { Sound::Chord };
            rows.push_mut(Self::single(step, nudge, copy, sound)).shape(
                track,
                0.0,
                step.tied_steps() as f64,
                ratchet,
            );
            return true;
        }
        // Notes that start and end together share a row.
        let mut drawn = ArrayVec::<_, { 2 * Step::VOICES }>::new();
        step.each_note(|note, rules| _ = drawn.try_push((note, rules.ratchet.unwrap_or(ratchet))));
        let (timing, mut rank) =
            (|(note, ratchet): &(&Note, Ratchet)| (note.offset, note.length, *ratchet), 0);
        for notes in
            drawn.chunk_by(|a, b| timing(a) == timing(b)).flat_map(|notes| notes.chunks(Step::VOICES))
        {
            let (row, (offset, length, ratchet)) =
                (rows.push_mut(Self::single(step, nudge, copy, Sound::Notes)), timing(&notes[0]));
            row.shape(track, offset.steps(), length.steps(), ratchet);
            for (note, _) in notes {
                let (tone, velocity) = (note.tone.for_source(source), note.velocity);
                let _ = row.notes.0.try_push(Drawn { tone, velocity, voice: note.voice.get(), rank });
                rank += 1;
            }
        }
        if rank > 1 && rows[first].order.map_or(!track.is_unordered(), |order| order != Order::Off) {
            Self::arpeggiate(step, rows, first);
        }
        true
    }

    /// Makes one step arpeggio of the rows from `first` on.
    #[inline(never)]
    fn arpeggiate(step: &StepView, rows: &mut Vec<Self>, first: usize) {
        let all = rows[first..].iter();
        let mut notes: ArrayVec<_, _> =
            all.clone().flat_map(|row| row.notes.0.iter().copied()).take(Step::VOICES).collect();
        notes.sort_unstable_by_key(|note: &Drawn| (note.tone.semitones(), note.rank));
        let (offset, length) =
            all.fold((1.0, 0.0), |(offset, length), row| (row.offset.min(offset), row.length.max(length)));
        let speed = step.lane::<Option<Speed>>(LaneKind::Speed).unwrap_or(step.track.params.speed).notes();
        rows.truncate(first + 1);
        let row = &mut rows[first];
        row.shape(step.track, offset, length, Ratchet::default());
        let units = (length * f64::from(STEP_UNITS) + 0.5) as u32;
        (row.sound, row.notes) = (Sound::StepArp(NoteSelector::default(), 0), DrawnChord(notes));
        (row.hits, row.spacing) = ((units * speed).div_ceil(STEP_UNITS as u32), 1.0 / f64::from(speed));
    }

    /// The chord of a Chords track, held for so many steps whatever the gate.
    pub(super) fn held_chord(step: &StepView, nudge: Tick, steps: i64) -> Self {
        let (gate, transpose, length) = (Gate::clamped(100), Transpose::default(), steps as f64);
        Self { gate, transpose, length, slide: None, ..Self::single(step, nudge, 0, Sound::Chord) }
    }

    /// Where something so many steps into the row is written.
    #[inline]
    fn tick(&self, track: &TrackView, steps: f64) -> Tick {
        self.leg.path.tick(track.index, self.slot, self.offset + steps) + self.leg.shift + self.nudge
    }

    /// Where its step is written.
    #[inline]
    pub(super) fn start(&self) -> Tick {
        self.position as f64 + self.leg.shift
    }

    #[inline]
    pub(super) fn is_done(&self) -> bool {
        self.hit >= self.hits
    }

    /// Makes `hit` the next.
    #[inline]
    pub(super) fn go_to(&mut self, track: &TrackView, timing: &Timing, hit: u32) {
        self.hit = hit;
        if self.is_done() {
            self.heard = Tick::INFINITY;
        } else {
            self.written = self.tick(track, f64::from(hit) * self.spacing);
            self.heard = timing.heard(self.written);
        }
    }

    /// How many of its hits are written by `tick`.
    pub(super) fn hits_by(&self, track: &TrackView, tick: Tick) -> u32 {
        let (mut low, mut high) = (0, self.hits);
        while low < high {
            let middle = low + (high - low) / 2;
            if self.tick(track, f64::from(middle) * self.spacing) <= tick + HAIR {
                low = middle + 1
            } else {
                high = middle
            }
        }
        low
    }

    #[inline]
    pub(super) fn is_last_hit(&self) -> bool {
        self.hit + 1 == self.hits
    }

    #[inline]
    pub(super) fn slides(&self) -> bool {
        self.slide.is_some() && self.is_last_hit()
    }

    /// When the note of this hit ends. The gate applies to its last step. A note that is `late` by so
    /// many ticks keeps its length, as far as its step allows.
    #[inline]
    pub(super) fn end(&self, track: &TrackView, timing: &Timing, late: Tick) -> Tick {
        if let Some(steps) = self.slide.filter(|_| self.slides()) {
            return timing.heard(self.tick(track, f64::from(steps) + SLIDE_SLACK - self.offset));
        }
        let from = f64::from(self.hit) * self.spacing;
        let to = if self.is_last_hit() { self.length } else { from + self.spacing };
        let gated_from = match to > 1.0 {
            true => timing.heard(self.tick(track, from.max(floor(to - HAIR) as f64))),
            false => self.heard,
        };
        let full = timing.heard(self.tick(track, to));
        let end = gated_from + (full - gated_from) * f64::from(self.gate.get()) / 100.0;
        if late > 0.0 { end.max(full.min(end + late)) } else { end }
    }

    /// The factor on this hit's velocities, in 1/256, for an `accent` in percent.
    #[inline]
    pub(super) fn loudness(&self, accent: u32) -> u32 {
        match self.ramp {
            Ramp::Rising => (accent << 8) * (self.hit + 1) / (100 * self.hits),
            Ramp::Falling => (accent << 8) * (self.hits - self.hit) / (100 * self.hits),
            _ => (accent << 8) / 100,
        }
    }
}
