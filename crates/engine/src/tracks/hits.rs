//! The notes of a step that are still to start: ratchets, step arpeggios and fine offsets.

use super::Context;
use super::cursor::Slot;
use super::curve::Sweep;
use super::selector::Chord;
use super::step::StepView;
use crate::NoteSelector;
use crate::feel::{Entry, timing};
use crate::ledger::Lift;
use crate::time::{BEAT, Sample};
use alberti_model::{
    Accent, Gate, LaneKind, Message, Note, Order, Ramp, Ratchet, Source, Speed, Step, Ticks, Tone, Transpose,
    Value, Velocity, is_default,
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
    Control(Message),
    Sweep(Sweep),
    /// The next of the held keys, in the step's own order if it has one.
    Arp(Option<Order>),
    Note(Tone, Velocity),
    StepArp(Option<Order>, DrawnChord, NoteSelector),
    /// The chord of the moment on a Chords track.
    Chord,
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
    /// The velocity that the Velocity lane sets.
    pub(super) velocity: Option<Velocity>,
    /// In percent. At 0 its notes are chosen, so that the order moves on, but do not sound.
    pub(super) accent: u16,
    ramp: Ramp,
    gate: Gate,
    /// If its last note slides: the steps to the next note.
    slide: Option<u8>,
    /// These three are in steps.
    offset: f64,
    length: f64,
    spacing: f64,
    hits: u32,
    pub(super) hit: u32,
    /// When the next hit is heard.
    pub(super) tick: f64,
    pub(super) due: Sample,
    pub(super) entry: Entry,
}

impl Hits {
    /// One hit at the start of a slot, which lasts a step.
    #[inline(always)]
    fn single(cx: &Context, view: &StepView, slot: Slot, sound: Sound) -> Self {
        let tick = slot.tick(cx, 0.0);
        Self {
            sound,
            slot,
            start: view.place.start,
            voice: 0,
            repeat: 0,
            transpose: view.lane(LaneKind::Transpose),
            velocity: None,
            accent: view.lane::<Accent>(LaneKind::Accent).get().into(),
            ramp: Ramp::Flat,
            gate: view.lane::<Option<Gate>>(LaneKind::Gate).unwrap_or(cx.params.gate),
            slide: None,
            offset: 0.0,
            length: 1.0,
            spacing: 1.0,
            hits: 1,
            hit: 0,
            tick,
            due: cx.line.due(tick),
            entry: Entry::Struck,
        }
    }

    /// The same, from `offset` for `length` steps, with the hits of a ratchet in the first.
    #[inline(always)]
    fn shaped(mut self, cx: &Context, offset: f64, length: f64, ratchet: Ratchet) -> Self {
        (self.length, self.spacing) = (length, length.min(1.0));
        if ratchet != Ratchet::default() {
            (self.hits, self.ramp) = (ratchet.hits(), ratchet.ramp());
            self.spacing /= f64::from(self.hits);
        }
        if offset != 0.0 {
            self.offset = offset;
            self.retime(cx);
        }
        self
    }

    /// The one hit of a step whose notes are all written as they sound, and start and end together.
    /// Its notes then need no row each, which is much quicker.
    #[inline]
    pub(super) fn for_block(cx: &Context, view: &StepView, slot: Slot) -> Option<Self> {
        let [first, _, ..] = view.step().notes() else { return None };
        let is_like_first = |note: &Note| {
            matches!(note.tone, Tone::Fixed(_)) && is_default(&note.offset) && note.length == first.length
        };
        let is_block = cx.track.setup.source == Source::Notes
            && !(cx.extras.detailed || cx.index.has_controls || cx.index.has_orders)
            && (cx.is_unordered() && cx.keys.by_pitch().is_empty() && cx.harmony.chord().is_none())
            && view.step().notes().iter().all(is_like_first)
            && view.lane::<Ratchet>(LaneKind::Ratchet) == Ratchet::default()
            && view.plays();
        let hit = is_block.then(|| Self::single(cx, view, slot, Sound::Note(first.tone, first.velocity)))?;
        (hit.due <= cx.now).then(|| hit.shaped(cx, 0.0, first.length.steps(), Ratchet::default()))
    }

    /// The one hit of an Arp step that plays now, with no ratchet and no details. It needs no row.
    #[inline(always)]
    pub(super) fn for_plain_arp(cx: &Context, view: &StepView, slot: Slot) -> Option<Self> {
        let is_plain = cx.track.setup.source == Source::Arp
            && !(cx.extras.detailed || cx.index.has_controls || cx.index.has_orders || cx.index.has_ties)
            && view.lane::<Ratchet>(LaneKind::Ratchet) == Ratchet::default()
            && view.plays();
        is_plain.then(|| Self::single(cx, view, slot, Sound::Arp(None))).filter(|hit| hit.due <= cx.now)
    }

    /// Hands `take` each row of hits of one slot.
    #[inline]
    pub(super) fn for_step(
        cx: &Context,
        view: &StepView,
        slot: Slot,
        repeat: usize,
        mut take: impl FnMut(Self),
    ) {
        if cx.index.has_controls {
            Self::for_controls(cx, view, slot, &mut take);
        }
        if !view.plays() {
            return;
        }
        let (ratchet, order) = (view.lane(LaneKind::Ratchet), view.lane::<Option<Order>>(LaneKind::Order));
        let first = Self { repeat: repeat as u8, ..Self::single(cx, view, slot, Sound::Arp(order)) };
        if cx.extras.detailed {
            first.for_details(cx, view, ratchet, order, &mut take);
        } else if cx.track.setup.source == Source::Arp {
            take(first.shaped(cx, 0.0, view.tied_steps(), ratchet));
        } else {
            first.for_notes(cx, view, view.step().notes().iter().map(|note| (note, ratchet)), order, take);
        }
    }

    #[inline]
    fn for_notes<'n>(
        self,
        cx: &Context,
        view: &StepView,
        notes: impl ExactSizeIterator<Item = (&'n Note, Ratchet)> + Clone,
        order: Option<Order>,
        mut take: impl FnMut(Self),
    ) {
        let source = cx.track.setup.source;
        if order.map_or(cx.is_unordered(), |order| order == Order::Off) || notes.len() < 2 {
            for (note, ratchet) in notes {
                let (sound, voice) =
                    (Sound::Note(note.tone.for_source(source), note.velocity), note.voice.get());
                take(Self { sound, voice, ..self }.shaped(
                    cx,
                    note.offset.steps(),
                    note.length.steps(),
                    ratchet,
                ));
            }
            return;
        }
        let notes = notes.map(|(note, _)| note);
        let speed = view.lane::<Option<Speed>>(LaneKind::Speed).unwrap_or(cx.params.speed).notes();
        let offset = notes.clone().map(|note| note.offset).min().unwrap_or_default();
        let length = notes.clone().map(|note| note.length).max().unwrap_or_default();
        let hits = (length.get() as u32 * speed).div_ceil(alberti_model::STEP_UNITS as u32);
        let sound = Sound::StepArp(order, chord_of(notes, source), NoteSelector::default());
        let row = Self { sound, ..self }.shaped(cx, offset.steps(), length.steps(), Ratchet::default());
        take(Self { hits, spacing: 1.0 / f64::from(speed), ..row });
    }

    /// The rows of a step on a track that uses more than notes and the lanes of every step.
    #[inline(never)]
    fn for_details(
        mut self,
        cx: &Context,
        view: &StepView,
        ratchet: Ratchet,
        order: Option<Order>,
        take: &mut dyn FnMut(Self),
    ) {
        self.velocity = view.lane(LaneKind::Velocity);
        if view.lane(LaneKind::Slide) {
            self.slide = view.steps_to_next_note().map(|steps| steps as u8);
        }
        let mut take = |hits: Self| take(hits.felt(cx, view));
        match cx.track.setup.source {
            Source::Arp => take(self.shaped(cx, 0.0, view.tied_steps(), ratchet)),
            Source::Chords => {
                take(Self { sound: Sound::Chord, ..self }.shaped(cx, 0.0, view.tied_steps(), ratchet))
            }
            _ => {
                let notes = view.ruled_notes();
                self.for_notes(
                    cx,
                    view,
                    notes.iter().map(|(note, rules)| (note, rules.ratchet.unwrap_or(ratchet))),
                    order,
                    take,
                );
            }
        }
    }

    /// The same, as loud as Humanise, the groove and Density leave it.
    fn felt(mut self, cx: &Context, view: &StepView) -> Self {
        if cx.extras.loose {
            self.accent =
                ((f64::from(self.accent) * timing::loudness(cx, self.start, self.voice) + 0.5) as u16).max(1);
        }
        // Each drum thins out by itself, but a chord stays whole.
        let row = if let (Sound::Note(tone, _), true) = (&self.sound, cx.track.setup.is_drums()) {
            tone.semitones() as u8
        } else {
            0
        };
        if !timing::is_dense_enough(cx, view.pattern.rate.unwrap_or(cx.rate()), self.start, row) {
            self.accent = 0;
        }
        self
    }

    #[inline(never)]
    fn for_controls(cx: &Context, view: &StepView, slot: Slot, take: &mut dyn FnMut(Self)) {
        if view.pattern.rest {
            return;
        }
        let ticks = slot.path.start(cx.index, slot.number + 1) - view.place.start;
        for sweep in LaneKind::CONTROLS.into_iter().filter_map(|kind| Sweep::of(view, kind)) {
            let hits = sweep.hits(ticks);
            take(Self {
                hits,
                spacing: 1.0 / f64::from(hits),
                ..Self::single(cx, view, slot, Sound::Sweep(sweep))
            });
        }
        for control in view.step().controls() {
            take(Self::single(cx, view, slot, Sound::Control(control.message())).shaped(
                cx,
                control.offset().steps(),
                1.0,
                Ratchet::default(),
            ));
        }
    }

    /// The chord of a Chords track, held for so many steps whatever the gate.
    pub(super) fn held_chord(cx: &Context, view: &StepView, slot: Slot, steps: i64, entry: Entry) -> Self {
        let row = Self::single(cx, view, slot, Sound::Chord);
        let (gate, velocity) = (Gate::clamped(100), view.lane(LaneKind::Velocity));
        Self { gate, velocity, length: steps as f64, entry, transpose: Transpose::default(), ..row }
            .felt(cx, view)
    }

    /// How far into its step the current hit is.
    pub(super) fn fraction(&self) -> f64 {
        f64::from(self.hit) * self.spacing
    }

    /// If the current hit slides: the latest tick by which the next note has come.
    #[inline(always)]
    pub(super) fn slide_end(&self, cx: &Context) -> Option<f64> {
        self.slide
            .filter(|_| self.hit + 1 == self.hits)
            .map(|steps| self.slot.tick(cx, f64::from(steps) + 2.5))
    }

    #[inline]
    pub(super) fn is_done(&self) -> bool {
        self.hit >= self.hits
    }

    /// How this hit joins playback that starts at `from`, if it is the last and its note still sounds
    /// then. A note is chased if it lasts more than a step or more than a beat.
    pub(super) fn entry_at(&self, cx: &Context, from: Sample) -> Option<Entry> {
        if self.hit + 1 != self.hits || !matches!(self.sound, Sound::Arp(_) | Sound::Note(..) | Sound::Chord)
        {
            return None;
        }
        let end = cx.line.due(Self { entry: Entry::Chased, ..self.clone() }.end(cx));
        let beat = (BEAT * cx.clock.line.samples_per_tick) as Sample;
        let is_long =
            (self.length > 1.0 || end - self.due > beat + 1) && end > from + Lift::gentle(cx.clock).shortest;
        match is_long && cx.track.setup.chases() {
            true => Some(Entry::Chased),
            false => (cx.extras.leads && end > from).then_some(Entry::Unheard),
        }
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
                (Sound::Arp(_), Sound::Arp(_)) | (Sound::Chord, Sound::Chord) => true,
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
    #[inline(always)]
    pub(super) fn end(&self, cx: &Context) -> f64 {
        let from = f64::from(self.hit) * self.spacing;
        let to = if self.hit + 1 == self.hits { self.length } else { from + self.spacing };
        let gated_from = match to > 1.0 {
            true => self.slot.tick(cx, self.offset + from.max((to - crate::time::HAIR).floor())),
            false => self.tick,
        };
        let full = self.slot.tick(cx, self.offset + to);
        let end = gated_from + (full - gated_from) * f64::from(self.gate.get()) / 100.0;
        if self.due >= cx.now || self.entry != Entry::Struck {
            return end;
        }
        // A late chord's first note keeps its length, as far as its step allows.
        end.max(full.min(end + cx.line.tick_at(cx.now) - self.tick))
    }

    /// The factor on this hit's velocities, in 1/256.
    #[inline]
    pub(super) fn loudness(&self) -> u32 {
        let accent = u32::from(self.accent) << 8;
        match self.ramp {
            Ramp::Rising => accent * (self.hit + 1) / (100 * self.hits),
            Ramp::Falling => accent * (self.hits - self.hit) / (100 * self.hits),
            _ => accent / 100,
        }
    }
}

fn chord_of<'n>(notes: impl Iterator<Item = &'n Note>, source: Source) -> DrawnChord {
    let ranked = notes.zip(0..).map(|(note, rank)| (note.tone.for_source(source), note.velocity, rank));
    let mut chord: ArrayVec<_, { Step::VOICES }> = ranked.take(Step::VOICES).collect();
    chord.sort_unstable_by_key(|&(tone, _, rank)| (tone.semitones(), rank));
    DrawnChord(chord)
}
