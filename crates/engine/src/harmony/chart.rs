//! The chord of the moment on a Chords track. It follows from the song's position.

use crate::steps::{Phrase, StepView, Timing, TrackView};
use crate::time::{HAIR, Sample, Tick};
use alberti_model::{Chord, Pitch, Velocity};
use arrayvec::ArrayVec;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Chart {
    pub(super) name: Option<Chord>,
    /// Voiced and transposed, lowest first; none if there is no chord.
    pub(crate) notes: ArrayVec<Pitch, 9>,
    pub(super) velocity: Velocity,
    /// Where it and the next are written.
    pub(crate) start: Tick,
    pub(crate) end: Tick,
    /// When they begin, or would have if the song had played up to here.
    pub(super) since: Sample,
    pub(crate) until: Sample,
    /// An odd number of chords came before it.
    pub(super) is_odd: bool,
}

impl Chart {
    /// The chord on the sample `now`.
    pub(crate) fn at(track: &TrackView, phrase: &Phrase, now: Sample) -> Self {
        let position = Timing::new(track, phrase).straight(track.time.line.first_tick_of(now + 1));
        let chart = Self::written_at(track, phrase, position - 2.0 * HAIR);
        if chart.until <= now { Self::written_at(track, phrase, chart.end) } else { chart }
    }

    fn written_at(track: &TrackView, phrase: &Phrase, position: Tick) -> Self {
        let (slot, setup, timing) =
            (phrase.slot_at(track, position), track.setup(), Timing::new(track, phrase));
        let (leg, here) = (&slot.leg, StepView::new(track, &slot.leg, slot.number));
        let first =
            here.chord_start(if leg.from.is_finite() { leg.slot_at(track, leg.from) } else { i64::MIN });
        let (start, end) = (first.start().max(leg.from), here.next_chord().start().min(leg.until));
        // What began ahead of a count-in is the end of the song, which nobody wants to hear there.
        let symbol = here.symbol().filter(|_| start >= phrase.first.min(0.0) - HAIR);
        let written = symbol.and_then(|symbol| symbol.resolve(track.global().key, track.settings.scale));
        let by = track.transposition(here.start());
        let voiced = written.map(|chord| chord.voiced(setup.voicing, setup.register, setup.add_bass));
        let moved = |note: Pitch| setup.out_of_range.fit(track.transposed(note.get().into(), by));
        Self {
            // Moved by degrees it becomes another kind of chord, which is then named from its notes.
            name: written.filter(|_| by == 0 || !setup.in_degrees).map(|chord| chord.transposed(by)),
            notes: voiced.into_iter().flatten().filter_map(moved).collect(),
            velocity: setup.velocity.unwrap_or_default(),
            start,
            end,
            since: track.time.line.due(timing.swung(start)),
            until: track.time.line.due(timing.swung(end)),
            is_odd: leg.path.count_marked(track.index, first.place.slot, |pattern| &pattern.chords) & 1 == 1,
        }
    }

    /// Whether it follows `old` on the sample `now`, and is not just that with other times.
    pub(super) fn replaces(&self, old: &Self, now: Sample) -> bool {
        (self.name, &self.notes) != (old.name, &old.notes)
            || self.start != old.start && (self.since >= now || self.start >= old.end - HAIR)
    }
}
