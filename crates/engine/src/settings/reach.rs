//! How far into the past a track's notes can reach.
//!
//! After a jump, a track plays the time just before again, unheard. That must fit into one block, so
//! the busier a track is, the less it can remember. Playing on keeps to the same limits, which is
//! why the two agree.

use super::Settings;
use crate::score::{Path, PatternIndex};
use crate::time::{Clock, Tick};
use alberti_model::{
    FigureKind, Follow, GrooveKind, OctaveMode, Order, Retrigger, Source, StepCount, TrackId, Value,
};

/// Roughly what things cost, in instructions, and what one stretch of memory may cost in all.
const STEP_COST: f64 = 100.0;
const HIT_COST: f64 = 1200.0;
const LOOSE_HIT_COST: f64 = 3000.0;
const NOTE_COST: f64 = 150.0;
const CHORD_COST: f64 = 5000.0;
const BUDGET: f64 = 700_000.0;

/// About so many long steps can be under way at once, and so many in each key's own copy of a pattern.
const LONG_STEPS: i64 = 128;
const LONG_STEPS_OF_A_KEY: i64 = 12;
/// Under Retrigger Bar, no note lasts more bars than this.
const LONGEST_BARS: f64 = 64.0;
/// The keys in a chord, as far as cost goes.
const USUAL_KEYS: f64 = 6.0;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Reach {
    /// No note or step arpeggio lasts more steps than this.
    pub(crate) longest_steps: i64,
    /// The ticks of the longest step in the patterns that it is set to play.
    pub(crate) step: Tick,
    /// No echo or strummed note comes later after its hit, and no slide or follower's note lasts
    /// longer, than so many of the track's ticks.
    pub(crate) memory: Tick,
    /// How often the track strikes in one of its ticks, on average.
    pub(crate) hits: f64,
    /// How often it gives its followers a new chord in a sample, on average.
    chords: f64,
    /// What a sample of it and of its leaders costs.
    cost: f64,
}

impl Settings {
    /// Whether a step of several notes may play them one after another.
    pub(crate) fn arpeggiates(&self, id: TrackId) -> bool {
        let params = self.params.track(id);
        let is_ordered = params.order != Order::Off || params.figure.kind() != FigureKind::ByOrder;
        is_ordered || self.layout(id).has_orders
    }

    /// The most notes that a track strikes at once with so many keys.
    pub(crate) fn widest_chord(&self, id: TrackId, keys: usize) -> usize {
        let (params, setup, index) = (self.params.track(id), self.setup(id), self.layout(id));
        let may_be = |order| params.order == order || index.has_orders;
        let is_spread = may_be(Order::Chord) && params.octave_mode == OctaveMode::Spread;
        let octaves = if is_spread { params.octaves.range().count() } else { 1 };
        match (setup.source, setup.follow) {
            (Source::Arp, _) if may_be(Order::Chord) || may_be(Order::Off) => keys * octaves,
            (Source::Arp, _) => 1,
            (Source::Chords, _) => keys,
            (Source::Intervals, Follow::All | Follow::Independent) => index.voices * keys * octaves,
            _ => index.voices * octaves,
        }
    }

    /// Works out a track's reach afresh. Its leader's must be up to date.
    pub(crate) fn update_reach(&mut self, id: TrackId, clock: &Clock) {
        let (params, setup, index) = (self.params.track(id), self.setup(id), self.layout(id));
        if !params.on {
            return self.reach[id.index()] = Reach::default();
        }
        let (path, speed) = (Path::new(params), self.samples_per_tick(id, clock));
        let copies = if setup.follow == Follow::Independent && setup.source == Source::Intervals {
            USUAL_KEYS
        } else {
            1.0
        };
        let longest_steps = self.longest_steps(id, &path, clock, copies > 1.0);
        let width = self.widest_chord(id, USUAL_KEYS as usize) as f64 / index.voices.max(1) as f64;
        let is_loose = params.humanise.get() > 0 || params.groove.kind() != GrooveKind::Off;
        let hit_cost = if is_loose { LOOSE_HIT_COST } else { HIT_COST };
        let arpeggio_speed = match self.arpeggiates(id) {
            true if index.has_orders => 8.0,
            true => params.speed.notes().into(),
            false => 0.0,
        };

        // Each is that of the busiest pattern, and but for the last is counted for one tick.
        let (mut hits, mut chords, mut cost, mut open_steps) = (0.0_f64, 0.0_f64, 0.0_f64, 0.0_f64);
        for id in path.patterns(index) {
            let (pattern, span) = (index.pattern(id), index.pass(id));
            let step = span.ticks(path.rate) as f64 / span.slots as f64;
            let load = if index.window.is_whole() { pattern.average } else { pattern.busiest };
            let arpeggios = load.arpeggio.min(LONG_STEPS as f64) * arpeggio_speed;
            let own = STEP_COST
                + (load.hits + arpeggios) * hit_cost * copies
                + load.struck * width.max(1.0) * NOTE_COST;
            let changes = index.marked_in_pass(id, &pattern.chord_edges) as f64 / span.slots as f64;
            hits = hits.max((load.hits + arpeggios.min(arpeggio_speed)) / step);
            chords = chords.max(
                if setup.source == Source::Chords { changes } else { 2.0 * (load.hits + arpeggios) } / step,
            );
            cost = cost.max(own / step);
            open_steps = open_steps.max(2.0 + load.arpeggio.min(LONG_STEPS as f64) * arpeggio_speed.min(1.0));
        }
        let leader = self.score.leader(id).map(|leader| self.reach[leader.index()]).unwrap_or_default();
        let own_chords = if setup.source == Source::Chords { chords / speed } else { leader.chords };
        let cost = leader.cost + cost / speed + own_chords * (CHORD_COST + open_steps * copies * hit_cost);
        let chords = chords / speed + leader.chords;
        let step =
            path.patterns(index).map(|id| index.pattern(id).pass.longest_step(path.rate)).max().unwrap_or(0)
                as f64;
        self.reach[id.index()] =
            Reach { longest_steps, step, memory: BUDGET / cost / speed, hits, chords, cost };
    }

    /// Cuts the longest notes short where too many of them would be under way at once.
    fn longest_steps(&self, id: TrackId, path: &Path, clock: &Clock, is_for_each_key: bool) -> i64 {
        fn long(pattern: &PatternIndex) -> &[u16] {
            &pattern.long
        }
        let index = self.layout(id);
        let room = if is_for_each_key { LONG_STEPS_OF_A_KEY } else { LONG_STEPS };
        let within =
            |slots: i64, marked: i64| (room * slots).checked_div(marked).unwrap_or(StepCount::LIMIT as i64);
        let mut longest = index.longest_note;
        if longest <= room {
            return longest;
        }
        for id in path.patterns(index) {
            longest =
                longest.min(within(index.pass(id).slots, index.marked_in_pass(id, long(index.pattern(id)))));
        }
        if self.params.track(id).retrigger == Retrigger::Bar {
            let bar = clock.bars.length * clock.line.samples_per_tick / self.samples_per_tick(id, clock);
            let slots = path.slot_from(index, bar).max(1);
            longest = longest.min(within(slots, path.count_marked(index, slots, long)));
            longest = longest.min((LONGEST_BARS * bar / index.longest_step(path.rate) as f64) as i64);
        }
        longest.max(room)
    }
}
