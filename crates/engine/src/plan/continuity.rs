//! Going on from the pitch last played when keys are added or lifted, so that an arpeggio neither
//! repeats nor skips a note.

use super::selector::{Chord, MOST_NOTES, NoteSelector, Shape, Style, cycle_length, spread};
use crate::input::HeldNoteBuffer;
use alberti_model::{FigureKind, OctaveMode, Octaves, Order};
use arrayvec::ArrayVec;

/// The keys as they were when a step last played.
#[derive(Clone, Debug, Default)]
pub(super) struct PastChord {
    /// From the lowest: each pitch, and the index of the key that was pressed in that place.
    keys: ArrayVec<(u8, u8), { HeldNoteBuffer::CAPACITY }>,
}

impl PastChord {
    pub(super) fn of(chord: &HeldNoteBuffer) -> Self {
        Self {
            keys: (0..chord.len())
                .map(|index| (chord.pitch(index) as u8, chord.played(index) as u8))
                .collect(),
        }
    }
}

impl Chord for PastChord {
    fn len(&self) -> usize {
        self.keys.len()
    }

    fn pitch(&self, index: usize) -> i32 {
        self.keys.get(index).map_or(0, |key| key.0.into())
    }

    fn played(&self, nth: usize) -> usize {
        self.keys.get(nth).map_or(0, |key| key.1.into())
    }
}

type Ladder = ArrayVec<i16, MOST_NOTES>;

/// The pitches that one cycle of the order picks from. An order that starts at the top gets them
/// upside down, so that it can be treated like its twin that starts at the bottom.
fn ladder(chord: &impl Chord, shape: Shape) -> Ladder {
    let octaves = if shape.octave_mode == OctaveMode::Spread { shape.octaves } else { Octaves::Zero };
    let notes = spread(chord, Shape { octaves, ..shape });
    match shape.order {
        Order::Down | Order::DownUp | Order::DownAndUp | Order::Pinky => {
            notes.iter().rev().map(|note| -note.0).collect()
        }
        _ => notes.iter().map(|note| note.0).collect(),
    }
}

impl NoteSelector {
    /// Finds the place among the `new` keys that follows the note last played from the `old`.
    pub(super) fn go_on(&mut self, old: &impl Chord, new: &impl Chord, style: &Style) {
        let shape = style.shape;
        let (old, new) = (ladder(old, shape), ladder(new, shape));
        if old.is_empty()
            || new.is_empty()
            || old == new
            || style.figure != FigureKind::ByOrder
            || matches!(shape.order, Order::Off | Order::Chord)
        {
            return;
        }
        let layers = if shape.octave_mode == OctaveMode::Spread { 1 } else { shape.octaves.range().count() };
        let (old_cycle, cycle) = (cycle_length(shape.order, old.len()), cycle_length(shape.order, new.len()));
        // A note that is still being repeated counts as the last one played.
        let (offset, under_way) =
            (usize::from(style.offset), usize::from(std::mem::take(&mut self.repeated) > 0));
        let last =
            (usize::from(self.position) + offset + under_way + old_cycle * layers - 1) % (old_cycle * layers);
        let interleaved = shape.octave_mode == OctaveMode::Interleaved;
        let (place, layer) =
            if interleaved { (last / layers, last % layers) } else { (last % old_cycle, last / old_cycle) };

        if let Some(drawn) = self.drawn.as_mut().filter(|_| matches!(shape.order, Order::Dice | Order::Walk))
        {
            let pitch = old[usize::from(*drawn).min(old.len() - 1)];
            *drawn = new.partition_point(|&other| other < pitch).min(new.len() - 1) as u8;
        }
        let (pitch, next) = self.after(shape.order, &old, place, &new, layers == 1 || interleaved);
        let position = match interleaved {
            // The key's other octaves come first.
            true if layer + 1 < layers && new.contains(&pitch) => {
                (next + cycle - 1) % cycle * layers + layer + 1
            }
            true => next * layers,
            false => layer * cycle + next,
        };
        self.position = (position as i64 - offset as i64).rem_euclid((cycle * layers) as i64) as u16;
    }

    /// The pitch at `place` of the old cycle, and the place in the new one that follows it. That
    /// may lie in the next cycle, which is in the `same_octave` or not.
    fn after(
        mut self,
        order: Order,
        old: &[i16],
        place: usize,
        new: &[i16],
        same_octave: bool,
    ) -> (i16, usize) {
        let (top, cycle) = (new.len() - 1, cycle_length(order, new.len()));
        let up_to = |pitch: i16| new.partition_point(|&other| other <= pitch);
        let below = |pitch: i16| new.partition_point(|&other| other < pitch);
        match order {
            Order::Up | Order::Down => (old[place], up_to(old[place])),
            Order::UpDown | Order::DownUp | Order::UpAndDown | Order::DownAndUp => {
                let twice = usize::from(matches!(order, Order::UpAndDown | Order::DownAndUp));
                let rising = place < old.len();
                let pitch = old[if rising { place } else { 2 * (old.len() - 1) + twice - place }];
                let next = match below(pitch) {
                    _ if top == 0 => cycle,
                    _ if rising && up_to(pitch) <= top => up_to(pitch),
                    _ if rising && twice == 1 => top + 1,
                    0 if twice == 0 && same_octave => cycle + up_to(pitch),
                    0 => cycle,
                    lower => 2 * top + twice - (lower - 1),
                };
                (pitch, next)
            }
            Order::Thumb | Order::Pinky => {
                // Even places hold the melody, and odd ones the key that comes between its notes.
                let (melody, on_melody) = (old[place / 2], place.is_multiple_of(2));
                let next = (2 * up_to(melody)).saturating_sub(on_melody.into());
                (if on_melody { melody } else { old[0] }, next.min(cycle))
            }
            Order::Dice | Order::Walk => {
                let drawn = self.drawn.map_or(0, usize::from).min(top);
                (new[drawn], (place + 1).min(cycle))
            }
            // The others play each key once in a cycle.
            _ => {
                let mut at = |keys: &[i16], place| keys[self.index(order, place, keys.len(), None)];
                let pitch = at(old, place);
                let sequence: Ladder = (0..cycle).map(|place| at(new, place)).collect();
                let find = |pitch| sequence.iter().position(|&other| other == pitch);
                let next = find(pitch)
                    .map(|place| place + 1)
                    .or_else(|| (place + 1..old.len()).find_map(|later| find(at(old, later))))
                    .or_else(|| sequence.iter().position(|pitch| !old.contains(pitch)));
                (pitch, next.unwrap_or(cycle))
            }
        }
    }
}
