//! Which note of a chord comes next.

use super::figures;
use crate::input::HeldNoteBuffer;
use crate::steps::{Dice, Purpose, TrackView};
use alberti_model::{FigureKind, KeyIndex, OctaveMode, Octaves, Order, TrackParams};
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

/// Everything that decides an arpeggio's notes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Style<'a> {
    pub(crate) shape: Shape,
    /// It stands in for the shape's order, unless it leaves the choice to that.
    pub(crate) figure: FigureKind,
    /// The notes into the order at which it starts.
    pub(crate) offset: u8,
    /// How many more times than once each note plays.
    pub(crate) repeats: u8,
    pub(crate) drawn: &'a [KeyIndex],
    /// What Random Once is shuffled by.
    pub(crate) once: Dice,
}

impl<'a> Style<'a> {
    /// The track's, or with a step's `own` order.
    #[inline]
    pub(super) fn of(track: &TrackView<'a>, own: Option<Order>) -> Self {
        let params = track.params;
        let mut style = Self {
            shape: params.into(),
            offset: params.offset.get(),
            repeats: params.repeats.get() - 1,
            ..Self::default()
        };
        match (own, params.figure.kind()) {
            (Some(order), _) => style.shape.order = order,
            (None, FigureKind::ByOrder) => {}
            (None, figure) => {
                (style.shape.order, style.figure) = (Order::Up, figure);
                (style.drawn, style.once) = (&track.setup().drawn_order, track.dice(-1));
            }
        }
        style
    }

    /// Whether a note depends on those before it, and not only on how many there were.
    pub(super) fn wanders(&self) -> bool {
        matches!(self.shape.order, Order::Random | Order::Dice | Order::Walk)
            || matches!(self.figure, FigureKind::Nearest | FigureKind::Melodic)
    }

    /// The steps in one cycle over so many notes.
    #[inline]
    pub(super) fn cycle_over(&self, count: usize) -> usize {
        match self.figure {
            FigureKind::ByOrder => cycle_length(self.shape.order, count),
            figure => figures::cycle_length(figure, count, self.drawn),
        }
    }

    /// How many notes pass before the arpeggio of `keys` repeats, at most.
    pub(super) fn cycle(&self, keys: usize) -> usize {
        let octaves = self.shape.octaves.range().count();
        match self.shape.octave_mode {
            OctaveMode::Spread => self.cycle_over(keys * octaves),
            _ => self.cycle_over(keys) * octaves,
        }
    }
}

/// Steps through the notes of a chord in an [`Order`].
#[derive(Clone, Copy, Debug, Default)]
pub struct NoteSelector {
    /// The place in the whole cycle, octaves included, before the offset.
    pub(super) position: u16,
    /// How many times the note there has played.
    pub(super) repeated: u8,
    /// The note that an order which wanders is on.
    pub(super) drawn: Option<u8>,
    /// The pitch that Nearest Pitch played last.
    pub(super) last_pitch: Option<i16>,
    /// What this cycle of Random is shuffled by.
    shuffle: Dice,
    /// The notes that this cycle of Nearest Pitch has played, as bits.
    pub(super) visited: u64,
}

impl NoteSelector {
    /// Goes back to the first note.
    pub fn restart(&mut self) {
        *self = Self::default();
    }

    /// A selector that has played so many notes of `chord`. An order that wanders starts afresh there.
    pub(super) fn after_notes(notes: i64, chord: &impl Chord, style: &Style) -> Self {
        let times = i64::from(style.repeats) + 1;
        let is_spread = style.shape.octave_mode == OctaveMode::Spread && style.shape.octaves != Octaves::Zero;
        let cycle = match notes {
            0 => 1,
            _ if is_spread => style.cycle_over(spread(chord, style.shape).len()),
            _ => style.cycle(chord.len()),
        };
        let position = notes.div_euclid(times).rem_euclid(cycle as i64) as u16;
        Self { position, repeated: notes.rem_euclid(times) as u8, ..Self::default() }
    }

    /// Calls `play` with the note number, or numbers, of the next step. They may lie outside
    /// MIDI's range. The random orders follow from `seed`, which should differ from step to step.
    pub fn step(&mut self, keys: &HeldNoteBuffer, shape: Shape, seed: i64, mut play: impl FnMut(i32)) {
        let Some(pick) = self.next(keys, &Style { shape, ..Style::default() }, Dice::default().and(seed))
        else {
            return;
        };
        for octave in pick.octaves {
            pick.notes.clone().for_each(|index| play(keys.pitch(index) + 12 * octave));
        }
    }

    /// How many steps pass before the arpeggio of `keys` repeats, at most.
    pub fn cycle(keys: usize, shape: Shape) -> usize {
        Style { shape, ..Style::default() }.cycle(keys)
    }

    #[inline(always)]
    pub(crate) fn next(&mut self, chord: &impl Chord, style: &Style, dice: Dice) -> Option<Pick> {
        let (shape, count, range) = (style.shape, chord.len(), style.shape.octaves.range());
        if count == 0 {
            return None;
        }
        let octaves = (range.end() - range.start() + 1) as usize;
        match (shape.order, shape.octave_mode) {
            (Order::Off, _) => return Some(Pick { notes: 0..count, octaves: 0..=0 }),
            (Order::Chord, OctaveMode::Spread) => return Some(Pick { notes: 0..count, octaves: range }),
            (_, OctaveMode::Spread) if octaves > 1 => return self.next_spread(chord, style, dice),
            _ => {}
        }
        let (cycle, is_repeat) = (style.cycle_over(count), self.repeated > 0);
        let position = self.advance(cycle * octaves, style);
        let interleaved = shape.octave_mode == OctaveMode::Interleaved;
        let (place, layer) = match interleaved {
            _ if octaves == 1 => (position, 0),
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
        let dice = (!(is_repeat || interleaved && layer > 0)).then_some(dice);
        let (index, above) = match (style.figure, shape.order) {
            (FigureKind::ByOrder, Order::AsPlayed) => (chord.played(place), 0),
            (FigureKind::ByOrder, order) => (self.index(order, place, count, dice), 0),
            _ => self.figure_index(style, place, count, &|index| chord.pitch(index), dice),
        };
        Some(Pick { notes: index..index + 1, octaves: octave + above..=octave + above })
    }

    #[inline(never)]
    fn next_spread(&mut self, chord: &impl Chord, style: &Style, dice: Dice) -> Option<Pick> {
        let (notes, dice) = (spread(chord, style.shape), (self.repeated == 0).then_some(dice));
        let place = self.advance(style.cycle_over(notes.len()), style);
        let (index, above) = match style.figure {
            FigureKind::ByOrder => (self.index(style.shape.order, place, notes.len(), dice), 0),
            _ => self.figure_index(style, place, notes.len(), &|index| notes[index].0.into(), dice),
        };
        let &(_, index, octave) = notes.get(index)?;
        let (index, octave) = (usize::from(index), i32::from(octave) + above);
        Some(Pick { notes: index..index + 1, octaves: octave..=octave })
    }

    /// The place in a cycle of this `length` that plays now.
    #[inline]
    fn advance(&mut self, length: usize, style: &Style) -> usize {
        let position = if usize::from(self.position) < length { self.position.into() } else { 0 };
        (self.position, self.repeated) = match self.repeated < style.repeats {
            true => (position as u16, self.repeated + 1),
            false => (if position + 1 < length { position as u16 + 1 } else { 0 }, 0),
        };
        if style.offset == 0 { position } else { (position + usize::from(style.offset)) % length }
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
    // A bit for each note number that it has so far. They can lie outside MIDI's range.
    let mut taken = [0_u128; 4];
    for octave in shape.octaves.range() {
        for index in (0..chord.len()).map(|nth| if played { chord.played(nth) } else { nth }) {
            let pitch = (chord.pitch(index) + 12 * octave) as i16;
            let (word, bit) = (&mut taken[(pitch >> 7 & 3) as usize], 1 << (pitch & 127));
            if *word & bit == 0 {
                *word |= bit;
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
pub(super) fn shuffled(place: usize, count: usize, dice: Dice) -> usize {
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
