//! What is worked out about a track ahead of playing it.

use super::controllers::{Controller, MOST_CONTROLLERS};
use super::pattern::PatternIndex;
use alberti_model::{CurveShape, LaneKind, PatternId, Rate, Source, Ticks, Track, Trig, Value};

/// One entry of a chain.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ChainPart {
    pub(crate) pattern: PatternId,
    pub(super) repeats: i64,
    /// How often the chain has played this pattern before, and how often it does in all.
    pub(super) passes_before: i64,
    pub(super) passes_in_chain: i64,
}

#[derive(Debug)]
pub(crate) struct TrackIndex {
    patterns: [PatternIndex; 16],
    pub(super) parts: Vec<ChainPart>,
    /// The patterns in the chain. Bit 0 is pattern 1.
    pub(super) chained: u16,
    /// Every step lasts one Rate.
    pub(crate) even: bool,
    /// The longest of the steps that do not.
    longest_value: Ticks,
    pub(crate) has_ties: bool,
    pub(crate) has_orders: bool,
    pub(crate) has_slides: bool,
    /// A Gate lane makes some note last into the next step.
    pub(crate) has_long_gates: bool,
    /// Chance, a condition or a random direction decides whether some step plays.
    pub(crate) has_doubts: bool,
    /// The lanes that send a controller.
    pub(crate) control_lanes: Vec<LaneKind>,
    /// The controllers that its steps hold, as they came from a MIDI file.
    pub(crate) controllers: Vec<Controller>,
    /// In percent; never negative.
    pub(crate) latest_nudge: i64,
    /// No note lasts more steps than this, before its gate.
    pub(crate) longest_note: i64,
    /// The most notes in a step.
    pub(crate) voices: usize,
}

impl TrackIndex {
    pub(super) fn new(track: &Track) -> Self {
        let indexes: [_; 16] =
            std::array::from_fn(|index| PatternIndex::new(&track.patterns[index], &track.setup));
        let (mut played, mut parts) = ([0; 16], Vec::new());
        for entry in track.chain.iter() {
            let (index, repeats) = (entry.pattern.index(), entry.repeats.raw().into());
            parts.push(ChainPart {
                pattern: entry.pattern,
                repeats,
                passes_before: played[index],
                passes_in_chain: 0,
            });
            played[index] += repeats;
        }
        parts.iter_mut().for_each(|part| part.passes_in_chain = played[part.pattern.index()]);

        let patterns = || track.patterns.iter();
        let steps = || patterns().flat_map(|pattern| pattern.steps());

        let lanes = |kind| patterns().flat_map(move |pattern| pattern.lane(kind).values());
        let uses = |kind: &LaneKind| {
            lanes(*kind).next().is_some()
                || patterns().any(|pattern| pattern.lane(*kind).curve().shape != CurveShape::Steps)
        };
        let mut controllers: Vec<_> =
            indexes.iter().flat_map(|index| &index.controllers).map(|values| values.controller).collect();
        controllers.sort_unstable();
        controllers.dedup();
        controllers.truncate(MOST_CONTROLLERS);
        let has_trigs = matches!(track.setup.source, Source::Arp | Source::Chords);
        Self {
            even: indexes.iter().all(|index| index.pass.is_even()),
            longest_value: indexes.iter().map(|index| index.pass.longest_value).max().unwrap_or(0),
            has_ties: has_trigs && steps().any(|step| step.trig == Trig::Tie),
            has_orders: uses(&LaneKind::Order),
            has_slides: uses(&LaneKind::Slide),
            has_long_gates: lanes(LaneKind::Gate).any(|&gate| gate > 100),
            has_doubts: [LaneKind::Chance, LaneKind::Condition].iter().any(uses)
                || indexes.iter().any(|index| index.is_random),
            control_lanes: LaneKind::CONTROLS.into_iter().filter(uses).collect(),
            controllers,
            latest_nudge: lanes(LaneKind::Nudge).fold(0, |latest, &nudge| latest.max(nudge.into())),
            longest_note: indexes.iter().map(|index| index.longest_note).max().unwrap_or(1),
            voices: indexes.iter().map(|index| index.busiest.notes as usize).max().unwrap_or(0),
            chained: parts.iter().fold(0, |bits, part| bits | 1 << part.pattern.index()),
            patterns: indexes,
            parts,
        }
    }

    #[inline]
    pub(crate) fn pattern(&self, id: PatternId) -> &PatternIndex {
        &self.patterns[id.index()]
    }

    /// The longest step of any pattern, on a track with `rate`.
    pub(crate) fn longest_step(&self, rate: Rate) -> Ticks {
        self.longest_value.max(rate.ticks())
    }

    pub(crate) fn has_controls(&self) -> bool {
        !(self.control_lanes.is_empty() && self.controllers.is_empty())
    }
}
