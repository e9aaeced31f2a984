//! How far into the past a track's notes can reach.
//!
//! After a jump, a track plays the time just before again, unheard. That must fit into one block, so
//! the busier a track is, the less it can remember. Playing on keeps to the same limits, which is
//! why the two agree.

use super::{Settings, is_loose};
use crate::score::{Path, PatternIndex, SHORT_STEPS, SLIDE_STEPS};
use crate::time::{Clock, Tick};
use alberti_model::{FigureKind, Follow, OctaveMode, Order, Retrigger, Source, StepCount, TrackId, Value};

/// Roughly what things cost, in instructions, and what one stretch of memory may cost in all.
const STEP_COST: f64 = 200.0;
const HIT_COST: f64 = 2000.0;
const LOOSE_HIT_COST: f64 = 4500.0;
/// Where steps have lengths of their own, their times take so many times longer to find.
const UNEVEN: f64 = 3.0;
const NOTE_COST: f64 = 250.0;
const CHORD_COST: f64 = 5000.0;
const BUDGET: f64 = 550_000.0;
/// What the step arpeggios that are under way at once may cost for each tick.
const ARPEGGIOS_COST: f64 = 20_000.0;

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
    /// By so many ticks the gate can make a note outlast its steps.
    pub(crate) overhang: Tick,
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

    fn hit_cost(&self, id: TrackId) -> f64 {
        let cost = if is_loose(self.params.track(id)) { LOOSE_HIT_COST } else { HIT_COST };
        cost * if self.layout(id).even { 1.0 } else { UNEVEN }
    }

    /// The most hits in a step of an arpeggiated chord; 0 if the track has none.
    fn arpeggio_speed(&self, id: TrackId) -> f64 {
        match self.arpeggiates(id) {
            true if self.layout(id).has_orders => 8.0,
            true => self.params.track(id).speed.notes().into(),
            false => 0.0,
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
        let (hit_cost, arpeggio_speed) = (self.hit_cost(id), self.arpeggio_speed(id));

        // Each is that of the busiest pattern, and but for the last is counted for one tick.
        let (mut hits, mut chords, mut cost, mut open_steps) = (0.0_f64, 0.0_f64, 0.0_f64, 0.0_f64);
        let (mut quickest, has_long_gates) =
            (Tick::INFINITY, params.gate.get() > 100 || index.has_long_gates);
        for id in path.patterns(index) {
            let (pattern, span) = (index.pattern(id), index.pass(id));
            // Short steps can come in a run, so a few long ones must not hide them.
            let step = (span.ticks(path.rate) as f64 / span.slots as f64)
                .min(4.0 * pattern.pass.shortest_step(path.rate) as f64);
            quickest = quickest.min(step);
            let load = if index.window.is_whole() { pattern.average } else { pattern.busiest };
            let arpeggios = load.arpeggio.min(longest_steps as f64) * arpeggio_speed;
            let own = STEP_COST
                + (load.hits + arpeggios) * hit_cost * copies
                + load.struck * width.max(1.0) * NOTE_COST;
            let changes = index.marked_in_pass(id, &pattern.chord_edges) as f64 / span.slots as f64;
            hits = hits.max((load.hits + arpeggios.min(arpeggio_speed)) / step);
            chords = chords.max(
                if setup.source == Source::Chords { changes } else { 2.0 * (load.hits + arpeggios) } / step,
            );
            cost = cost.max(own / step);
            // The steps that it looks back over to join in, as it does for each new chord.
            let near = if index.has_slides { SLIDE_STEPS } else { longest_steps.min(SHORT_STEPS) } as f64;
            let long =
                index.marked_in_pass(id, &pattern.long) as f64 / span.slots as f64 * longest_steps as f64;
            let overhang =
                if has_long_gates { pattern.pass.longest_step(path.rate) as f64 / step } else { 0.0 };
            let looks = 1.0 + near + long + overhang;
            open_steps = open_steps.max(looks * load.hits.max(0.25));
        }
        let leader = self.score.leader(id).map(|leader| self.reach[leader.index()]).unwrap_or_default();
        let own_chords = if setup.source == Source::Chords { chords / speed } else { leader.chords };
        let least_cost = leader.cost + cost / speed + own_chords * CHORD_COST;
        let cost = least_cost + own_chords * open_steps * copies * hit_cost;
        let chords = chords / speed + leader.chords;
        let step =
            path.patterns(index).map(|id| index.pattern(id).pass.longest_step(path.rate)).max().unwrap_or(0)
                as f64;
        // Two steps are the least that is of any use, so for those it hopes that joining in is cheap.
        let memory = (BUDGET / cost).max((BUDGET / least_cost).min(2.0 * quickest * speed)) / speed;
        self.reach[id.index()] = Reach {
            longest_steps,
            step,
            overhang: if has_long_gates { step } else { 0.0 },
            memory,
            hits,
            chords,
            cost,
        };
    }

    /// Cuts the longest notes short where too many of them would be under way at once.
    fn longest_steps(&self, id: TrackId, path: &Path, clock: &Clock, is_for_each_key: bool) -> i64 {
        fn long(pattern: &PatternIndex) -> &[u16] {
            &pattern.long
        }
        let index = self.layout(id);
        let shortest = path.patterns(index).map(|id| index.pattern(id).pass.shortest_step(path.rate)).min();
        let room = match self.arpeggio_speed(id) {
            _ if is_for_each_key => LONG_STEPS_OF_A_KEY,
            speed if speed > 0.0 && index.voices > 1 => {
                let arpeggios = ARPEGGIOS_COST * shortest.unwrap_or(1) as f64 / speed / self.hit_cost(id);
                (arpeggios as i64).clamp(LONG_STEPS_OF_A_KEY, LONG_STEPS)
            }
            _ => LONG_STEPS,
        };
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
