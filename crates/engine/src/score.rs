//! A document made ready for the audio thread, with the tables that make seeking cheap.

use alberti_model::{
    Direction, Document, LaneKind, Pattern, PatternId, Rate, Ticks, Track, TrackId, Trig, Value,
};
use std::sync::Arc;

/// An unchanging snapshot of a [`Document`]. Make it and drop it away from the audio thread.
#[derive(Debug)]
pub struct Score {
    document: Document,
    tracks: [Arc<TrackIndex>; TrackId::COUNT],
    /// Counts the presets loaded, to tell a new one from an edit.
    pub(crate) edition: u64,
}

impl Default for Score {
    fn default() -> Self {
        Self::new(Document::default())
    }
}

impl Score {
    /// Prepares a document.
    pub fn new(document: Document) -> Self {
        let tracks = std::array::from_fn(|index| Arc::new(TrackIndex::new(&document.tracks[index])));
        Self { document, tracks, edition: 0 }
    }

    /// The score after an edit. It shares whatever the edit did not touch, and playing goes on.
    pub fn edited(&self, document: Document) -> Self {
        let tracks = std::array::from_fn(|index| {
            match Arc::ptr_eq(&document.tracks[index], &self.document.tracks[index]) {
                true => self.tracks[index].clone(),
                false => Arc::new(TrackIndex::new(&document.tracks[index])),
            }
        });
        Self { document, tracks, edition: self.edition }
    }

    /// The score of another preset. Swapping it in ends the notes of this one.
    pub fn replaced(&self, document: Document) -> Self {
        Self { edition: self.edition + 1, ..self.edited(document) }
    }

    /// What it was made from.
    #[inline]
    pub fn document(&self) -> &Document {
        &self.document
    }

    #[inline]
    pub(crate) fn index(&self, track: TrackId) -> &TrackIndex {
        &self.tracks[track.index()]
    }
}

/// A run of steps, measured so that its length follows for any rate.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Span {
    pub(crate) slots: i64,
    /// How many of them last one Rate.
    at_rate: i64,
    /// The length of the others.
    fixed: Ticks,
}

impl Span {
    const fn plain(slots: i64) -> Self {
        Self { slots, at_rate: slots, fixed: 0 }
    }

    #[inline]
    pub(crate) fn ticks(self, rate: Rate) -> Ticks {
        self.at_rate * rate.ticks() + self.fixed
    }

    #[inline]
    fn plus(self, other: Self, times: i64) -> Self {
        Self {
            slots: self.slots + other.slots * times,
            at_rate: self.at_rate + other.at_rate * times,
            fixed: self.fixed + other.fixed * times,
        }
    }
}

/// One pass through a pattern.
#[derive(Debug)]
pub(crate) struct Pass {
    pub(crate) span: Span,
    /// What lies before each slot; empty if no step has a note value of its own.
    before: Vec<Span>,
}

/// The step that slot `place` of a pass takes its length from.
#[inline]
pub(crate) fn step_at(pattern: &Pattern, place: usize) -> usize {
    let last = pattern.steps().len() - 1;
    match pattern.direction {
        Direction::Backward => last.saturating_sub(place),
        Direction::PingPong if place > last => (2 * last).saturating_sub(place),
        _ => place.min(last),
    }
}

impl Pass {
    fn new(pattern: &Pattern) -> Self {
        let steps = pattern.steps();
        let slots =
            if pattern.direction == Direction::PingPong { (2 * steps.len() - 2).max(1) } else { steps.len() };
        if steps.iter().all(|step| step.value.is_none()) {
            return Self { span: Span::plain(slots as i64), before: Vec::new() };
        }
        let (mut span, mut before) = (Span::default(), Vec::with_capacity(slots));
        for place in 0..slots {
            before.push(span);
            let own = |value: Rate| Span { slots: 1, at_rate: 0, fixed: value.ticks() };
            span = span.plus(steps[step_at(pattern, place)].value.map_or(Span::plain(1), own), 1);
        }
        Self { span, before }
    }

    #[inline]
    pub(crate) fn before(&self, place: usize) -> Span {
        self.before.get(place).copied().unwrap_or(Span::plain(place as i64))
    }
}

/// One entry of a chain.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ChainPart {
    pub(crate) pattern: PatternId,
    /// What the chain plays before it.
    pub(crate) before: Span,
    /// How often the chain has played this pattern before, and how often it does in all.
    pub(crate) passes_before: i64,
    pub(crate) passes_in_chain: i64,
}

#[derive(Debug)]
pub(crate) struct TrackIndex {
    pub(crate) passes: [Pass; 16],
    pub(crate) parts: Vec<ChainPart>,
    pub(crate) chain: Span,
    /// Every step lasts one Rate.
    pub(crate) even: bool,
    /// The shortest and the longest of the steps that do not.
    pub(crate) values: Option<(Ticks, Ticks)>,
    pub(crate) has_ties: bool,
    pub(crate) has_orders: bool,
    /// In percent; never negative.
    pub(crate) latest_nudge: i64,
    /// The longest chord, in steps: a step arpeggio can start notes for that long.
    pub(crate) longest_chord: i64,
    /// No note lasts more steps than this, before its gate.
    pub(crate) longest_note: i64,
}

impl TrackIndex {
    fn new(track: &Track) -> Self {
        let passes: [Pass; 16] = std::array::from_fn(|index| Pass::new(&track.patterns[index]));
        let (mut chain, mut played, mut parts) = (Span::default(), [0; 16], Vec::new());
        for entry in track.chain.iter() {
            let (index, repeats) = (entry.pattern.index(), entry.repeats.raw().into());
            parts.push(ChainPart {
                pattern: entry.pattern,
                before: chain,
                passes_before: played[index],
                passes_in_chain: 0,
            });
            chain = chain.plus(passes[index].span, repeats);
            played[index] += repeats;
        }
        parts.iter_mut().for_each(|part| part.passes_in_chain = played[part.pattern.index()]);
        let steps = || track.patterns.iter().flat_map(|pattern| pattern.steps());
        let chord_notes = steps().filter(|step| step.notes().len() > 1).flat_map(|step| step.notes());
        let values = || steps().filter_map(|step| step.value).map(Rate::ticks);
        let lanes = |kind| track.patterns.iter().flat_map(move |pattern| pattern.lane(kind).values());
        let ties =
            |pattern: &Arc<Pattern>| pattern.steps().iter().filter(|step| step.trig == Trig::Tie).count();
        // Ties can run on over a pattern's end, into itself or the next.
        let tied = 1 + 2 * track.patterns.iter().map(ties).max().unwrap_or(0);
        let drawn = steps().flat_map(|step| step.notes()).map(|note| note.length.whole_steps());
        Self {
            longest_note: drawn.fold(tied, usize::max) as i64,
            values: values().min().zip(values().max()),
            has_orders: lanes(LaneKind::Order).next().is_some(),
            latest_nudge: lanes(LaneKind::Nudge).fold(0, |latest, &nudge| latest.max(nudge.into())),
            even: passes.iter().all(|pass| pass.before.is_empty()),
            has_ties: steps().any(|step| step.trig == Trig::Tie),
            longest_chord: chord_notes.map(|note| note.length.whole_steps() as i64).max().unwrap_or(0),
            passes,
            parts,
            chain,
        }
    }
}
