//! The tables of one pattern. Most are *marks*: the indexes of some of its steps, in order, which
//! `marks.rs` searches along a path.

use super::controllers::{self, ControllerValues};
use super::pass::Pass;
use alberti_model::{
    Direction, LaneKind, Pattern, Ratchet, Source, Step, StepCount, TrackSetup, Trig, Value,
};

/// A note that lasts more steps than this is found by a table, and a shorter one by looking back.
pub(crate) const SHORT_STEPS: i64 = 4;
/// A note slides only to one that comes within so many steps.
pub(crate) const SLIDE_REACH: i64 = 16;
/// The most steps that a sliding note lasts, as it waits a little for a next note that does not come.
pub(crate) const SLIDE_STEPS: i64 = SLIDE_REACH + 3;
/// In a pattern that is played at random, so many ties in a row are followed.
pub(crate) const RANDOM_TIES: usize = 64;

/// How much a step gives the engine to do.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Load {
    /// The notes that it holds.
    pub(crate) notes: f64,
    /// The moments at which it strikes them, and the notes that those have in all.
    pub(crate) hits: f64,
    pub(crate) struck: f64,
    /// For how many steps it goes on if it is arpeggiated.
    pub(crate) arpeggio: f64,
}

#[derive(Debug)]
pub(crate) struct PatternIndex {
    pub(crate) pass: Pass,
    /// Any of its steps can come at any time.
    pub(super) is_random: bool,
    /// Marks the steps that strike something.
    pub(crate) struck: Vec<u16>,
    /// Marks each step once for each of its notes, on an Intervals track.
    pub(crate) notes: Vec<u16>,
    /// Marks the steps with a note of more than [`SHORT_STEPS`].
    pub(crate) long: Vec<u16>,
    /// Marks the steps that are not ties.
    pub(crate) untied: Vec<u16>,
    /// Marks the steps that have a chord.
    pub(crate) chords: Vec<u16>,
    /// Marks those and the first. The chord can change only on entering or leaving one of these.
    pub(crate) chord_edges: Vec<u16>,
    /// For each step, the last step up to it that has a chord. Empty if none has.
    pub(crate) chord_steps: Vec<Option<u16>>,
    /// Marks the places that have a value in each of [`LaneKind::CONTROLS`].
    lanes: [Vec<u16>; 4],
    pub(super) controllers: Vec<ControllerValues>,
    pub(super) longest_note: i64,
    pub(crate) average: Load,
    pub(crate) busiest: Load,
}

impl PatternIndex {
    pub(super) fn new(pattern: &Pattern, setup: &TrackSetup) -> Self {
        let (steps, is_random) = (pattern.steps(), pattern.direction == Direction::Random);
        let has_trigs = matches!(setup.source, Source::Arp | Source::Chords);
        // Drum rows of their own length bring their notes to any step.
        let is_mixed = is_random || !has_trigs && !pattern.row_lengths().is_empty();
        let every_step = || (0..steps.len() as u16).collect::<Vec<_>>();
        let those = |test: &dyn Fn(&Step) -> bool| -> Vec<u16> {
            steps.iter().zip(0..).filter(|(step, _)| test(step)).map(|(_, index)| index).collect()
        };
        let anywhere = |marks: Vec<u16>, can_move: bool| {
            if can_move && !marks.is_empty() { every_step() } else { marks }
        };
        let sounding =
            |test: &dyn Fn(&Step) -> bool| anywhere(those(&|step| !pattern.rest && test(step)), is_mixed);

        let chords = those(&|step| setup.source == Source::Chords && !pattern.rest && step.chord.is_some());
        let last_chord =
            |step: u16| chords.partition_point(|&own| own <= step).checked_sub(1).map(|at| chords[at]);
        let edges = std::iter::once(0).chain(chords.iter().copied().filter(|&step| step > 0));
        let lane = |kind: LaneKind| {
            let (lane, none) = (pattern.lane(kind), kind.spec().default);
            let places =
                lane.values().iter().zip(0..).filter(|(raw, _)| !pattern.rest && i32::from(**raw) != none);
            anywhere(places.map(|(_, place)| place).collect(), is_random && lane.length().is_none())
        };
        let each_note =
            steps.iter().zip(0..).flat_map(|(step, index)| step.notes().iter().map(move |_| index));
        let ties = steps.iter().filter(|step| step.trig == Trig::Tie).count();
        let loads: Vec<_> = steps.iter().map(load_of(pattern, setup.source)).collect();
        let over_steps = |sum_up: &dyn Fn(fn(&Load) -> f64) -> f64| Load {
            notes: sum_up(|load| load.notes),
            hits: sum_up(|load| load.hits),
            struck: sum_up(|load| load.struck),
            arpeggio: sum_up(|load| load.arpeggio),
        };
        Self {
            pass: Pass::new(pattern),
            is_random,
            struck: sounding(&|step| strikes(step, setup.source)),
            notes: if setup.source == Source::Intervals && !pattern.rest {
                each_note.collect()
            } else {
                Vec::new()
            },
            long: sounding(&|step| !has_trigs && longest(step) > SHORT_STEPS),
            untied: anywhere(those(&|step| has_trigs && step.trig != Trig::Tie), is_random),
            chord_edges: anywhere(edges.collect(), is_random && !chords.is_empty()),
            chord_steps: if chords.is_empty() {
                Vec::new()
            } else {
                (0..steps.len() as u16).map(last_chord).collect()
            },
            chords,
            lanes: LaneKind::CONTROLS.map(lane),
            controllers: controllers::of(pattern),
            longest_note: match (has_trigs, ties) {
                (true, 0) => 1,
                (true, _) if ties == steps.len() => StepCount::LIMIT as i64,
                (true, _) if is_random => 1 + RANDOM_TIES as i64,
                // Ties can run on over the pattern's end, into itself or the next.
                (true, _) => (1 + 2 * ties).min(StepCount::LIMIT) as i64,
                (false, _) => steps.iter().map(longest).fold(1, i64::max),
            },
            average: over_steps(&|field| loads.iter().map(field).sum::<f64>() / steps.len() as f64),
            busiest: over_steps(&|field| loads.iter().map(field).fold(0.0, f64::max)),
        }
    }

    /// The places that have a value in one of [`LaneKind::CONTROLS`].
    pub(crate) fn lane(&self, kind: LaneKind) -> &[u16] {
        LaneKind::CONTROLS.iter().position(|&own| own == kind).map_or(&[], |at| &self.lanes[at])
    }
}

fn longest(step: &Step) -> i64 {
    step.notes().iter().map(|note| note.length.whole_steps() as i64).max().unwrap_or(0)
}

fn strikes(step: &Step, source: Source) -> bool {
    match source {
        Source::Arp => step.trig == Trig::On,
        // A tie strikes if the chord changes on it.
        Source::Chords => step.trig != Trig::Off,
        _ => !step.notes().is_empty(),
    }
}

fn load_of(pattern: &Pattern, source: Source) -> impl Fn(&Step) -> Load {
    let extra_hits =
        pattern.lane(LaneKind::Ratchet).values().iter().map(|&raw| Ratchet::clamped(raw.into()).hits() - 1);
    let ratchet = 1.0 + f64::from(extra_hits.sum::<u32>()) / pattern.lane_len(LaneKind::Ratchet) as f64;
    let rows = pattern.row_lengths().len() as f64;
    move |step| match source {
        _ if pattern.rest => Load::default(),
        Source::Arp | Source::Chords if !strikes(step, source) => Load::default(),
        Source::Arp | Source::Chords => Load { notes: 1.0, hits: ratchet, struck: ratchet, arpeggio: 0.0 },
        _ => {
            let (mut load, mut timing) =
                (Load { notes: rows, hits: rows, struck: rows, arpeggio: 0.0 }, None);
            for note in step.notes() {
                let own = step.rules(note.voice).ratchet;
                let hits = own.map_or(ratchet, |own| own.hits().into());
                (load.notes, load.struck) = (load.notes + 1.0, load.struck + hits);
                if timing.replace((note.offset, own)) != Some((note.offset, own)) {
                    load.hits += hits;
                }
            }
            Load { arpeggio: if load.notes > 1.0 { longest(step).max(1) as f64 } else { 0.0 }, ..load }
        }
    }
}
