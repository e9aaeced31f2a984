//! The notes of a step that are still to start: ratchets, step arpeggios and fine offsets.

use super::Context;
use super::player::Cue;
use super::step::StepView;
use crate::NoteSelector;
use crate::selector::Chord;
use crate::timeline::Sample;
use alberti_model::{
    Accent, Data, Gate, LaneKind, Note, Order, Ramp, Ratchet, Source, Speed, Step, Ticks, Tone, Transpose,
    Value, Velocity,
};
use arrayvec::ArrayVec;

/// A step's notes from the lowest, each with its voice's rank.
#[derive(Clone, Debug)]
pub(super) struct DrawnChord(pub(super) ArrayVec<(Tone, Velocity, u8), { Step::VOICES }>);

impl Chord for DrawnChord {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn pitch(&self, index: usize) -> i32 {
        self.0.get(index).map_or(0, |note| note.0.semitones())
    }

    fn played(&self, nth: usize) -> usize {
        self.0.iter().position(|note| usize::from(note.2) == nth).unwrap_or(0)
    }
}

/// What a trigger plays. Pitches are worked out only as they sound, from the keys held then.
#[derive(Clone, Debug)]
pub(super) enum Sound {
    Control(Data, Data),
    /// The next of the held keys.
    Arp(Order),
    Note(Tone, Velocity),
    StepArp(Order, DrawnChord, NoteSelector),
}

/// A row of evenly spaced hits.
#[derive(Clone, Debug)]
pub(super) struct Trigger {
    pub(super) sound: Sound,
    pub(super) cue: Cue,
    /// The start of its slot, before swing and nudge.
    pub(super) start: Ticks,
    /// Tells apart the random choices of a step's notes.
    pub(super) voice: u8,
    /// Which key it is for, under Follow Repeat.
    pub(super) repeat: u8,
    pub(super) transpose: Transpose,
    accent: Accent,
    ramp: Ramp,
    gate: Gate,
    /// These three are in steps.
    offset: f64,
    length: f64,
    spacing: f64,
    hits: u32,
    pub(super) hit: u32,
    /// When the next hit is heard.
    pub(super) tick: f64,
    pub(super) due: Sample,
}

impl Trigger {
    /// Hands `take` the triggers of one slot.
    #[inline]
    pub(super) fn for_step(
        cx: &Context,
        view: &StepView,
        cue: Cue,
        repeat: usize,
        mut take: impl FnMut(Self),
    ) {
        let setup = &cx.track.setup;
        let ratchet: Ratchet = view.lane(LaneKind::Ratchet);
        let (transpose, accent) = (view.lane(LaneKind::Transpose), view.lane(LaneKind::Accent));
        let gate = view.lane::<Option<Gate>>(LaneKind::Gate).unwrap_or(cx.params.gate);
        let row = |sound, offset: f64, length: f64, hits: u32| {
            let tick = cue.tick(cx, offset);
            Self {
                sound,
                cue,
                start: view.place.start,
                voice: 0,
                repeat: repeat as u8,
                transpose,
                accent,
                ramp: ratchet.ramp(),
                gate,
                offset,
                length,
                spacing: length.min(1.0) / f64::from(hits),
                hits,
                hit: 0,
                tick,
                due: cx.line.due(tick),
            }
        };
        for (kind, controller) in [(LaneKind::CcA, setup.cc_a.raw()), (LaneKind::CcB, setup.cc_b.raw())] {
            if let Some(value) = view.lane::<Option<Data>>(kind) {
                take(row(Sound::Control(Data::clamped(controller), value), 0.0, 1.0, 1));
            }
        }
        if !view.plays() {
            return;
        }
        let order = view.lane::<Option<Order>>(LaneKind::Order).unwrap_or(cx.params.order);
        let notes = view.step().notes();
        if setup.source == Source::Arp {
            take(row(Sound::Arp(order), 0.0, view.tied_steps(), ratchet.hits()));
        } else if order == Order::Off || notes.len() < 2 {
            for note in notes {
                let sound = Sound::Note(note.tone.for_source(setup.source), note.velocity);
                let trigger = row(sound, note.offset.steps(), note.length.steps(), ratchet.hits());
                take(Self { voice: note.voice.get(), ..trigger });
            }
        } else {
            let speed = view.lane::<Option<Speed>>(LaneKind::Speed).unwrap_or(cx.params.speed).notes();
            let offset = notes.iter().map(|note| note.offset).min().unwrap_or_default();
            let length = notes.iter().map(|note| note.length).max().unwrap_or_default();
            let hits = (length.get() as u32 * speed).div_ceil(alberti_model::STEP_UNITS as u32);
            let sound = Sound::StepArp(order, chord_of(notes, setup.source), NoteSelector::default());
            let trigger = row(sound, offset.steps(), length.steps(), hits);
            take(Self { spacing: 1.0 / f64::from(speed), ramp: Ramp::Flat, ..trigger });
        }
    }

    #[inline]
    pub(super) fn is_done(&self) -> bool {
        self.hit >= self.hits
    }

    #[inline]
    pub(super) fn next_hit(&mut self, cx: &Context) {
        self.hit += 1;
        if !self.is_done() {
            self.retime(cx);
        }
    }

    pub(super) fn retime(&mut self, cx: &Context) {
        self.tick = self.cue.tick(cx, self.offset + f64::from(self.hit) * self.spacing);
        self.due = cx.line.due(self.tick);
    }

    /// When the note of this hit ends. The gate applies to its last step.
    #[inline]
    pub(super) fn end(&self, cx: &Context) -> f64 {
        let from = f64::from(self.hit) * self.spacing;
        let to = if self.hit + 1 == self.hits { self.length } else { from + self.spacing };
        let gated_from = match to > 1.0 {
            true => self.cue.tick(cx, self.offset + from.max((to - crate::timeline::HAIR).floor())),
            false => self.tick,
        };
        let full = self.cue.tick(cx, self.offset + to);
        let end = gated_from + (full - gated_from) * f64::from(self.gate.get()) / 100.0;
        if self.due >= cx.now {
            return end;
        }
        // A late chord's first note keeps its length, as far as its step allows.
        end.max(full.min(end + cx.line.tick_at(cx.now) - self.tick))
    }

    /// The factor on this hit's velocities, in 1/256.
    #[inline]
    pub(super) fn loudness(&self) -> u32 {
        let accent = u32::from(self.accent.get()) << 8;
        match self.ramp {
            Ramp::Rising => accent * (self.hit + 1) / (100 * self.hits),
            Ramp::Falling => accent * (self.hits - self.hit) / (100 * self.hits),
            _ => accent / 100,
        }
    }
}

fn chord_of(notes: &[Note], source: Source) -> DrawnChord {
    let ranked =
        notes.iter().zip(0..).map(|(note, rank)| (note.tone.for_source(source), note.velocity, rank));
    let mut chord: ArrayVec<_, { Step::VOICES }> = ranked.take(Step::VOICES).collect();
    chord.sort_unstable_by_key(|&(tone, _, rank)| (tone.semitones(), rank));
    DrawnChord(chord)
}
