//! Which note of a chord comes next.

use super::dice::{Dice, Purpose};
use crate::HeldNoteBuffer;
use alberti_model::{OctaveMode, Octaves, Order, TrackParams};
use arrayvec::ArrayVec;
use std::ops::{Range, RangeInclusive};

/// Every key in every octave.
pub(super) const MOST_NOTES: usize = 5 * HeldNoteBuffer::CAPACITY;

/// Notes to choose from, indexed from the lowest.
pub(crate) trait Chord {
    fn len(&self) -> usize;
    fn pitch(&self, index: usize) -> i32;
    /// The index of the note that was played `nth`.
    fn played(&self, nth: usize) -> usize;
}

impl Chord for HeldNoteBuffer {
    #[inline]
    fn len(&self) -> usize {
        self.by_pitch().len()
    }

    #[inline]
    fn pitch(&self, index: usize) -> i32 {
        self.by_pitch().get(index).map_or(0, |key| key.pitch.get().into())
    }

    fn played(&self, nth: usize) -> usize {
        HeldNoteBuffer::played(self, nth)
    }
}

/// The settings that decide an arpeggio's notes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Shape {
    /// The order.
    pub order: Order,
    /// The octaves covered.
    pub octaves: Octaves,
    /// How the two combine.
    pub octave_mode: OctaveMode,
}

impl From<&TrackParams> for Shape {
    #[inline]
    fn from(params: &TrackParams) -> Self {
        Self { order: params.order, octaves: params.octaves, octave_mode: params.octave_mode }
    }
}

/// What one step plays: these notes of the chord in each of these octaves.
#[derive(Clone, Debug)]
pub(crate) struct Pick {
    pub(crate) notes: Range<usize>,
    pub(crate) octaves: RangeInclusive<i32>,
}

/// Steps through the notes of a chord in an [`Order`].
#[derive(Clone, Copy, Debug, Default)]
pub struct NoteSelector {
    /// The place in the whole cycle, octaves included.
    pub(super) position: u16,
    /// The note that Dice or Walk is on.
    pub(super) drawn: Option<u8>,
    /// What this cycle of Random is shuffled by.
    shuffle: Dice,
}

impl NoteSelector {
    /// Goes back to the first note.
    pub fn restart(&mut self) {
        *self = Self::default();
    }

    /// Calls `play` with the note number, or numbers, of the next step. They may lie outside
    /// MIDI's range. The random orders follow from `seed`, which should differ from step to step.
    pub fn step(&mut self, keys: &HeldNoteBuffer, shape: Shape, seed: i64, mut play: impl FnMut(i32)) {
        let Some(pick) = self.next(keys, shape, Dice::default().and(seed)) else { return };
        for octave in pick.octaves {
            pick.notes.clone().for_each(|index| play(keys.pitch(index) + 12 * octave));
        }
    }

    /// How many steps pass before the arpeggio of `keys` repeats, at most.
    pub fn cycle(keys: usize, shape: Shape) -> usize {
        let octaves = shape.octaves.range().count();
        match shape.octave_mode {
            OctaveMode::Spread => cycle_length(shape.order, keys * octaves),
            _ => cycle_length(shape.order, keys) * octaves,
        }
    }

    #[inline]
    pub(crate) fn next(&mut self, chord: &impl Chord, shape: Shape, dice: Dice) -> Option<Pick> {
        let (count, range) = (chord.len(), shape.octaves.range());
        if count == 0 {
            return None;
        }
        let octaves = (range.end() - range.start() + 1) as usize;
        match (shape.order, shape.octave_mode) {
            (Order::Off, _) => return Some(Pick { notes: 0..count, octaves: 0..=0 }),
            (Order::Chord, OctaveMode::Spread) => return Some(Pick { notes: 0..count, octaves: range }),
            (_, OctaveMode::Spread) if octaves > 1 => return self.next_spread(chord, shape, dice),
            _ => {}
        }
        let cycle = cycle_length(shape.order, count);
        let position = self.advance(cycle * octaves);
        let interleaved = shape.octave_mode == OctaveMode::Interleaved;
        let (place, layer) = match interleaved {
            true => (position / octaves, position % octaves),
            false => (position % cycle, position / cycle),
        };
        let octave = if shape.order == Order::Down {
            range.end() - layer as i32
        } else {
            range.start() + layer as i32
        };
        if shape.order == Order::Chord {
            return Some(Pick { notes: 0..count, octaves: octave..=octave });
        }
        let same_note = interleaved && layer > 0;
        let index = match shape.order {
            Order::AsPlayed => chord.played(place),
            order => self.index(order, place, count, (!same_note).then_some(dice)),
        };
        Some(Pick { notes: index..index + 1, octaves: octave..=octave })
    }

    fn next_spread(&mut self, chord: &impl Chord, shape: Shape, dice: Dice) -> Option<Pick> {
        let notes = spread(chord, shape);
        let place = self.advance(cycle_length(shape.order, notes.len()));
        let &(_, index, octave) = notes.get(self.index(shape.order, place, notes.len(), Some(dice)))?;
        let (index, octave) = (usize::from(index), i32::from(octave));
        Some(Pick { notes: index..index + 1, octaves: octave..=octave })
    }

    #[inline]
    fn advance(&mut self, length: usize) -> usize {
        let position = if usize::from(self.position) < length { self.position.into() } else { 0 };
        self.position = if position + 1 < length { position as u16 + 1 } else { 0 };
        position
    }

    /// The note at `place` in one cycle over `count` notes. Without `dice`, a random order stays put.
    pub(super) fn index(&mut self, order: Order, place: usize, count: usize, dice: Option<Dice>) -> usize {
        let top = count - 1;
        let (half, odd) = (place / 2, place % 2 == 1);
        let bounce = |repeat: usize| if place <= top { place } else { 2 * top + repeat - place };
        let from_below = |place: usize| if place % 2 == 1 { top - place / 2 } else { place / 2 };
        match order {
            Order::Down => top - place,
            Order::UpDown => bounce(0),
            Order::DownUp => top - bounce(0),
            Order::UpAndDown => bounce(1),
            Order::DownAndUp => top - bounce(1),
            Order::Converge => from_below(place),
            Order::OutsideIn => top - from_below(place),
            Order::InsideOut if odd => top / 2 + half + 1,
            Order::InsideOut => top / 2 - half,
            Order::Diverge => top - from_below(top - place),
            Order::Thumb => {
                if odd {
                    0
                } else {
                    half
                }
            }
            Order::Pinky => {
                if odd {
                    top
                } else {
                    top - half
                }
            }
            Order::Random => {
                if let Some(dice) = dice.filter(|_| place == 0) {
                    self.shuffle = dice;
                }
                shuffled(place, count, self.shuffle)
            }
            Order::Dice | Order::Walk => {
                let last = self.drawn.map(|index| usize::from(index).min(top));
                let index = match (dice, last) {
                    (Some(dice), _) if order == Order::Dice => dice.roll(Purpose::Order, count),
                    (Some(_), Some(0)) => top.min(1),
                    (Some(dice), Some(last)) if last < top => last - 1 + 2 * dice.roll(Purpose::Order, 2),
                    (Some(_), Some(last)) => last - 1,
                    _ => last.unwrap_or(0),
                };
                self.drawn = Some(index as u8);
                index
            }
            _ => place,
        }
    }
}

/// The chord in all its octaves, as note number, index in the chord and octave. It is in the order
/// pressed for As Played, and otherwise lowest first.
pub(super) fn spread(chord: &impl Chord, shape: Shape) -> ArrayVec<(i16, u8, i8), MOST_NOTES> {
    let played = shape.order == Order::AsPlayed;
    let mut notes = ArrayVec::<(i16, u8, i8), MOST_NOTES>::new();
    for octave in shape.octaves.range() {
        for index in (0..chord.len()).map(|nth| if played { chord.played(nth) } else { nth }) {
            let pitch = (chord.pitch(index) + 12 * octave) as i16;
            if notes.iter().all(|note| note.0 != pitch) {
                let _ = notes.try_push((pitch, index as u8, octave as i8));
            }
        }
    }
    if !played {
        notes.sort_unstable();
    }
    notes
}

#[inline]
pub(super) fn cycle_length(order: Order, count: usize) -> usize {
    match order {
        _ if count <= 1 => 1,
        Order::Off | Order::Chord => 1,
        Order::UpDown | Order::DownUp => 2 * count - 2,
        Order::UpAndDown | Order::DownAndUp => 2 * count,
        Order::Thumb | Order::Pinky => 2 * count - 1,
        _ => count,
    }
}

/// The item at `place` once `count` items are shuffled. Tracing the one place back through the
/// swaps of a Fisher-Yates shuffle needs no storage.
fn shuffled(place: usize, count: usize, dice: Dice) -> usize {
    (0..=place).rev().fold(place, |at, swap| {
        let other = swap + dice.and(swap as i64).roll(Purpose::Order, count - swap);
        if at == swap {
            other
        } else if at == other {
            swap
        } else {
            at
        }
    })
}
