//! The notes of a step that are still to start: ratchets, step arpeggios and fine offsets.

use super::Context;
use super::cursor::Slot;
use super::selector::Chord;
use super::step::StepView;
use crate::NoteSelector;
use crate::ledger::Lift;
use crate::time::{BEAT, Sample};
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

/// What a row of hits plays. Pitches are worked out only as they sound, from the keys held then.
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
pub(super) struct Hits {
    pub(super) sound: Sound,
    pub(super) slot: Slot,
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
    /// Playback started inside the note of this hit, of which the rest is to sound.
    pub(super) chased: bool,
}

impl Hits {
    /// Hands `take` each row of hits of one slot.
    #[inline]
    pub(super) fn for_step(
        cx: &Context,
        view: &StepView,
        slot: Slot,
        repeat: usize,
        mut take: impl FnMut(Self),
    ) {
        let setup = &cx.track.setup;
        let ratchet: Ratchet = view.lane(LaneKind::Ratchet);
        let (transpose, accent) = (view.lane(LaneKind::Transpose), view.lane(LaneKind::Accent));
        let gate = view.lane::<Option<Gate>>(LaneKind::Gate).unwrap_or(cx.params.gate);
        let row = |sound, offset: f64, length: f64, hits: u32| {
            let tick = slot.tick(cx, offset);
            Self {
                sound,
                slot,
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
                chased: false,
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
                let hits = row(sound, note.offset.steps(), note.length.steps(), ratchet.hits());
                take(Self { voice: note.voice.get(), ..hits });
            }
        } else {
            let speed = view.lane::<Option<Speed>>(LaneKind::Speed).unwrap_or(cx.params.speed).notes();
            let offset = notes.iter().map(|note| note.offset).min().unwrap_or_default();
            let length = notes.iter().map(|note| note.length).max().unwrap_or_default();
            let hits = (length.get() as u32 * speed).div_ceil(alberti_model::STEP_UNITS as u32);
            let sound = Sound::StepArp(order, chord_of(notes, setup.source), NoteSelector::default());
            let hits = row(sound, offset.steps(), length.steps(), hits);
            take(Self { spacing: 1.0 / f64::from(speed), ramp: Ramp::Flat, ..hits });
        }
    }

    #[inline]
    pub(super) fn is_done(&self) -> bool {
        self.hit >= self.hits
    }

    /// Whether this is the last hit, and its note is long and still sounds well after `from`. A
    /// note is long if it lasts more than a step or more than a beat.
    pub(super) fn outlasts(&self, cx: &Context, from: Sample) -> bool {
        if self.hit + 1 != self.hits || !matches!(self.sound, Sound::Arp(_) | Sound::Note(..)) {
            return false;
        }
        let end = cx.line.due(Self { chased: true, ..self.clone() }.end(cx));
        let beat = (BEAT * cx.clock.line.samples_per_tick) as Sample;
        (self.length > 1.0 || end - self.due > beat + 1) && end > from + Lift::gentle(cx.clock).shortest
    }

    /// Whether this is the first hit, and the next does not come before `from`.
    pub(super) fn is_only_one_before(&self, cx: &Context, from: Sample) -> bool {
        let mut next = self.clone();
        next.next_hit(cx);
        self.hit == 0 && (next.is_done() || next.due >= from)
    }

    /// Whether a note of this row would end a note of `other`, by starting on its pitch.
    pub(super) fn replaces(&self, other: &Self) -> bool {
        self.slot.key == other.slot.key
            && match (&self.sound, &other.sound) {
                (Sound::Arp(_), Sound::Arp(_)) => true,
                (Sound::Note(a, _), Sound::Note(b, _)) => a == b && self.transpose == other.transpose,
                _ => false,
            }
    }

    #[inline]
    pub(super) fn next_hit(&mut self, cx: &Context) {
        self.hit += 1;
        if !self.is_done() {
            self.retime(cx);
        }
    }

    pub(super) fn retime(&mut self, cx: &Context) {
        self.tick = self.slot.tick(cx, self.offset + f64::from(self.hit) * self.spacing);
        self.due = cx.line.due(self.tick);
    }

    /// When the note of this hit ends. The gate applies to its last step.
    #[inline]
    pub(super) fn end(&self, cx: &Context) -> f64 {
        let from = f64::from(self.hit) * self.spacing;
        let to = if self.hit + 1 == self.hits { self.length } else { from + self.spacing };
        let gated_from = match to > 1.0 {
            true => self.slot.tick(cx, self.offset + from.max((to - crate::time::HAIR).floor())),
            false => self.tick,
        };
        let full = self.slot.tick(cx, self.offset + to);
        let end = gated_from + (full - gated_from) * f64::from(self.gate.get()) / 100.0;
        if self.due >= cx.now || self.chased {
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
