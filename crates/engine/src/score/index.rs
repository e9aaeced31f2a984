//! What is worked out about a track ahead of playing it.

use super::pass::{Pass, Span, Window};
use alberti_model::{CurveShape, LaneKind, Pattern, PatternId, Rate, Source, Ticks, Track, Trig, Value};
use std::sync::Arc;

/// One entry of a chain.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ChainPart {
    pub(crate) pattern: PatternId,
    repeats: i64,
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
    chain: Span,
    /// For each step of each pattern of a Chords track, the last step up to it that has a chord.
    chord_steps: Vec<Vec<Option<u16>>>,
    /// Every step lasts one Rate.
    pub(crate) even: bool,
    /// The shortest and the longest of the steps that do not.
    pub(crate) values: Option<(Ticks, Ticks)>,
    pub(crate) has_ties: bool,
    pub(crate) has_orders: bool,
    pub(crate) has_slides: bool,
    /// It has lanes that send controllers, or steps with controls.
    pub(crate) has_controls: bool,
    /// It has rests, rules for single notes, drum rows that are set apart, or a Velocity lane.
    pub(crate) has_details: bool,
    /// In percent; never negative.
    pub(crate) latest_nudge: i64,
    /// The longest chord, in steps: a step arpeggio can start notes for that long.
    pub(crate) longest_chord: i64,
    /// No note lasts more steps than this, before its gate.
    pub(crate) longest_note: i64,
}

fn chord_steps(pattern: &Arc<Pattern>) -> Vec<Option<u16>> {
    let mut last = None;
    let each = pattern.steps().iter().zip(0..).map(|(step, index)| {
        last = step.chord.map(|_| index).or(last);
        last
    });
    if pattern.rest || pattern.chords().next().is_none() { Vec::new() } else { each.collect() }
}

impl TrackIndex {
    pub(super) fn new(track: &Track) -> Self {
        let passes: [Pass; 16] = std::array::from_fn(|index| Pass::new(&track.patterns[index]));
        let (mut chain, mut played, mut parts) = (Span::default(), [0; 16], Vec::new());
        for entry in track.chain.iter() {
            let (index, repeats) = (entry.pattern.index(), entry.repeats.raw().into());
            parts.push(ChainPart {
                pattern: entry.pattern,
                repeats,
                before: chain,
                passes_before: played[index],
                passes_in_chain: 0,
            });
            chain = chain.plus(passes[index].span(Window::default()), repeats);
            played[index] += repeats;
        }
        parts.iter_mut().for_each(|part| part.passes_in_chain = played[part.pattern.index()]);

        let patterns = || track.patterns.iter();
        let steps = || patterns().flat_map(|pattern| pattern.steps());
        let chord_notes = steps().filter(|step| step.notes().len() > 1).flat_map(|step| step.notes());
        let values = || {
            steps()
                .map(|step| step.value)
                .chain(patterns().map(|pattern| pattern.rate))
                .flatten()
                .map(Rate::ticks)
        };
        let lanes = |kind| patterns().flat_map(move |pattern| pattern.lane(kind).values());
        let uses = |kind| {
            lanes(kind).next().is_some()
                || patterns().any(|pattern| pattern.lane(kind).curve().shape != CurveShape::Steps)
        };
        let ties =
            |pattern: &Arc<Pattern>| pattern.steps().iter().filter(|step| step.trig == Trig::Tie).count();
        // Ties can run on over a pattern's end, into itself or the next.
        let tied = 1 + 2 * patterns().map(ties).max().unwrap_or(0);
        let drawn = steps().flat_map(|step| step.notes()).map(|note| note.length.whole_steps());
        let has_rows = patterns().any(|pattern| !pattern.row_lengths().is_empty());
        let longest_note = drawn.fold(tied, usize::max) as i64;
        Self {
            chord_steps: patterns()
                .filter(|_| track.setup.source == Source::Chords)
                .map(chord_steps)
                .collect(),
            even: passes.iter().all(Pass::is_even),
            values: values().min().zip(values().max()),
            has_ties: tied > 1,
            has_orders: uses(LaneKind::Order),
            has_slides: uses(LaneKind::Slide),
            has_controls: LaneKind::CONTROLS.into_iter().any(uses)
                || steps().any(|step| !step.controls().is_empty()),
            has_details: has_rows
                || uses(LaneKind::Velocity)
                || patterns().any(|pattern| pattern.rest)
                || steps().any(|step| step.has_extras())
                || track.setup.rows.iter().any(|row| row.mute),
            latest_nudge: lanes(LaneKind::Nudge).fold(0, |latest, &nudge| latest.max(nudge.into())),
            // Rows of their own length bring notes together that are on different steps.
            longest_chord: if has_rows {
                longest_note
            } else {
                chord_notes.map(|note| note.length.whole_steps() as i64).max().unwrap_or(0)
            },
            longest_note,
            passes,
            parts,
            chain,
        }
    }

    /// One round of the chain.
    #[inline]
    pub(crate) fn chain(&self, window: Window) -> Span {
        if window.is_whole() { self.chain } else { self.walk(window, i64::MAX).1 }
    }

    /// The entry of the chain that holds `slot` of one round, and what lies before that entry.
    #[inline]
    pub(crate) fn part_at(&self, slot: i64, window: Window) -> (usize, Span) {
        if !window.is_whole() {
            return self.walk(window, slot);
        }
        let entry = self.parts.partition_point(|part| part.before.slots <= slot) - 1;
        (entry, self.parts[entry].before)
    }

    /// Like [`Self::part_at`], without the table, which holds only for whole patterns.
    #[inline(never)]
    fn walk(&self, window: Window, slot: i64) -> (usize, Span) {
        let mut before = Span::default();
        for (entry, part) in self.parts.iter().enumerate() {
            let after = before.plus(self.passes[part.pattern.index()].span(window), part.repeats);
            if after.slots > slot {
                return (entry, before);
            }
            before = after;
        }
        (0, before)
    }

    /// For each step of a pattern, the last step up to it that has a chord. Empty if none has.
    pub(crate) fn chord_steps(&self, pattern: PatternId) -> &[Option<u16>] {
        self.chord_steps.get(pattern.index()).map_or(&[], Vec::as_slice)
    }
}
