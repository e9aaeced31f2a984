//! Naming the chord that some keys make.
//!
//! The same keys often have several names. Each name has a cost, which grows as its type gets
//! rarer, as tones are missing and as its root leaves the bass. The cheapest wins.

use super::kind::TYPES;
use super::pitch_set::{PitchSet, key_of};
use super::{Chord, ChordType};
use crate::{Key, Pitch, Scale, ScaleSet, Value};

const NO_FIFTH_COST: u8 = 3;
/// A triad over a bass from outside it, as in F/G.
const FOREIGN_BASS_COST: u8 = 6;

#[derive(Clone, Copy)]
struct Reading {
    /// A place in [`TYPES`].
    row: u8,
    cost: u8,
}

/// The type for each set of tones above a root, worked out by the compiler so that naming a chord
/// takes one look-up for each key.
static READINGS: [Option<Reading>; PitchSet::COUNT] = {
    let mut readings = [None; PitchSet::COUNT];
    let mut index = 0;
    while index < TYPES.len() {
        let (row, kind, cost) = (index as u8, TYPES[index].kind, TYPES[index].rarity);
        if let Some(tones) = kind.set_without_fifth() {
            offer(&mut readings[tones.index()], Reading { row, cost: cost + NO_FIFTH_COST });
            // A thirteenth is often played without its ninth as well.
            if kind.extensions().has(2) && kind.extensions().has(9) {
                offer(
                    &mut readings[tones.without(2).index()],
                    Reading { row, cost: cost + NO_FIFTH_COST + 1 },
                );
            }
        }
        offer(&mut readings[kind.set().index()], Reading { row, cost });
        index += 1;
    }
    readings
};

const fn offer(best: &mut Option<Reading>, reading: Reading) {
    if !matches!(best, Some(best) if best.cost <= reading.cost) {
        *best = Some(reading);
    }
}

/// All that matters about some keys: their pitch classes, and that of the lowest.
#[derive(Clone, Copy)]
struct Held {
    tones: PitchSet,
    bass: Key,
}

impl Held {
    fn of(keys: impl IntoIterator<Item = Pitch>) -> Option<Self> {
        let mut tones = PitchSet::EMPTY;
        let lowest = keys.into_iter().inspect(|key| tones = tones.with(key.raw())).min()?;
        Some(Self { tones, bass: key_of(lowest.raw()) })
    }

    /// The roots to try. The bass comes first, so that it wins a tie.
    fn roots(self) -> impl Iterator<Item = i32> {
        self.tones.transposed(-self.bass.raw()).iter().map(move |above| self.bass.raw() + above)
    }

    fn inversion_cost(self, root: i32, kind: ChordType) -> u8 {
        match (self.bass.raw() - root).rem_euclid(12) {
            0 => 0,
            above if kind.extensions().has(above) => 5,
            9.. => 4,
            _ => 3,
        }
    }

    fn chord(self, root: i32, kind: ChordType) -> Chord {
        Chord::new(key_of(root), kind).over(self.bass)
    }

    fn named(self) -> Option<Chord> {
        let whole = self.roots().filter_map(|root| {
            let reading = READINGS[self.tones.transposed(-root).index()]?;
            let kind = TYPES[usize::from(reading.row)].kind;
            Some((reading.cost + self.inversion_cost(root, kind), root, kind))
        });
        let upper = self.tones.without(self.bass.raw());
        let over_foreign_bass = upper.iter().filter_map(|root| {
            let triads = [ChordType::MAJOR, ChordType::MINOR];
            let kind = triads.into_iter().find(|kind| kind.set().transposed(root) == upper)?;
            Some((FOREIGN_BASS_COST, root, kind))
        });
        let (_, root, kind) = whole.chain(over_foreign_bass).min_by_key(|&(cost, ..)| cost)?;
        Some(self.chord(root, kind))
    }

    /// The everyday chord that leaves out the fewest of the keys and adds the fewest of its own.
    fn approximated(self) -> Option<Chord> {
        let everyday =
            TYPES.iter().take_while(|row| row.rarity <= 3).filter(|row| row.kind.third().is_some());
        let candidates = self.roots().flat_map(|root| everyday.clone().map(move |row| (root, row)));
        let (root, row) = candidates.min_by_key(|&(root, row)| {
            let tones = row.kind.set().transposed(root);
            let misfit = 8 * self.tones.minus(tones).len() + 2 * tones.minus(self.tones).len();
            misfit + usize::from(row.rarity + self.inversion_cost(root, row.kind))
        })?;
        Some(self.chord(root, row.kind))
    }
}

impl Chord {
    /// The chord that these keys make, in any inversion and with or without its fifth. The lowest
    /// key is its bass and settles a tie. `None` for one note, or keys that make no known chord.
    pub fn of_keys(keys: impl IntoIterator<Item = Pitch>) -> Option<Self> {
        Held::of(keys)?.named()
    }

    /// [`Self::of_keys`], or else the chord that is most like the keys; for one key, the major
    /// chord on it. `None` only if there are no keys.
    pub fn nearest(keys: impl IntoIterator<Item = Pitch>) -> Option<Self> {
        Self::nearest_in(keys, Key::default(), Scale::Chromatic)
    }

    /// Like [`Self::nearest`], but one key stands for the scale's own triad on it, unless the
    /// scale is Chromatic.
    pub fn nearest_in(
        keys: impl IntoIterator<Item = Pitch>,
        key: Key,
        scale: impl Into<ScaleSet>,
    ) -> Option<Self> {
        let scale = scale.into();
        let held = Held::of(keys)?;
        match (held.tones.len(), scale) {
            (1, _) if scale == Scale::Chromatic => Some(Self::new(held.bass, ChordType::MAJOR)),
            (1, _) => Some(scale.chord_on(key, held.bass, false)),
            _ => held.named().or_else(|| held.approximated()),
        }
    }
}
