//! The orders of the Figure parameter.

use super::selector::{NoteSelector, Style, shuffled};
use crate::steps::{Dice, Purpose};
use alberti_model::{FigureKind, KeyIndex, Pitch, Value};

/// The steps of going up `count` notes and back, each end once.
fn there_and_back(count: usize) -> usize {
    (2 * count).saturating_sub(2).max(1)
}

/// The note at `place` on such a way.
fn bounce(place: usize, count: usize) -> usize {
    if place < count { place } else { there_and_back(count) - place }
}

pub(super) fn cycle_length(figure: FigureKind, count: usize, drawn: &[KeyIndex]) -> usize {
    match figure {
        FigureKind::Drawn if !drawn.is_empty() => drawn.len(),
        _ if count <= 1 => 1,
        FigureKind::ThumbUp | FigureKind::PinkyUp => 2 * (count - 1),
        FigureKind::ThumbUpDown | FigureKind::PinkyUpDown => 2 * there_and_back(count - 1),
        FigureKind::ConvergeDiverge => there_and_back(count),
        FigureKind::Alberti => (4 * (count - 2)).max(2),
        _ => count,
    }
}

impl NoteSelector {
    /// The note at `place` in one cycle of a figure over `count` notes, and the octaves that it adds.
    /// Without `dice`, a figure that wanders stays put.
    #[inline(never)]
    pub(super) fn figure_index(
        &mut self,
        style: &Style,
        place: usize,
        count: usize,
        pitch: &dyn Fn(usize) -> i32,
        dice: Option<Dice>,
    ) -> (usize, i32) {
        let (top, half, odd) = (count - 1, place / 2, place % 2 == 1);
        let index = match style.figure {
            FigureKind::Drawn if !style.drawn.is_empty() => {
                // As on a Keys track, a key past the highest is a lower one an octave up.
                let key = style.drawn[place % style.drawn.len()].index();
                return (key % count, (key / count) as i32);
            }
            _ if count == 1 => 0,
            FigureKind::ThumbUp | FigureKind::ThumbUpDown if odd => 1 + bounce(half, top),
            FigureKind::ThumbUp | FigureKind::ThumbUpDown => 0,
            FigureKind::PinkyUp | FigureKind::PinkyUpDown | FigureKind::Alberti if odd => top,
            FigureKind::PinkyUp | FigureKind::PinkyUpDown => bounce(half, top),
            FigureKind::Alberti => (half % 2) * (1 + half / 2),
            FigureKind::ConvergeDiverge => {
                let inward = bounce(place, count);
                if inward % 2 == 1 { top - inward / 2 } else { inward / 2 }
            }
            FigureKind::RandomOnce => shuffled(place, count, style.once),
            FigureKind::Nearest | FigureKind::Melodic => {
                let last = self.drawn.map(|index| usize::from(index).min(top));
                let index = match (dice, last) {
                    (Some(_), _) if style.figure == FigureKind::Nearest => {
                        self.nearest(place, count, pitch, last)
                    }
                    (Some(dice), Some(last)) => wander(last, top, dice),
                    _ => last.unwrap_or(0),
                };
                (self.drawn, self.last_pitch) = (Some(index as u8), Some(pitch(index) as i16));
                index
            }
            _ => place,
        };
        (index.min(top), 0)
    }

    /// The note nearest the last that this cycle has not played. The first of all is nearest middle C.
    fn nearest(
        &mut self,
        place: usize,
        count: usize,
        pitch: &dyn Fn(usize) -> i32,
        last: Option<usize>,
    ) -> usize {
        if place == 0 {
            self.visited = 0;
        }
        let from = self.last_pitch.map_or(Pitch::MIDDLE_C.raw(), i32::from);
        let rank = |&index: &usize| {
            (Some(index) == last, self.visited >> (index % 64) & 1, (pitch(index) - from).abs())
        };
        let index = (0..count).min_by_key(rank).unwrap_or(0);
        self.visited |= 1 << (index % 64);
        index
    }
}

/// The next note of a melodic walk. Near notes are likelier, and so are those towards the middle.
fn wander(last: usize, top: usize, dice: Dice) -> usize {
    let weight = |index: usize| {
        let inward = (2 * index).abs_diff(top) <= (2 * last).abs_diff(top);
        [0, 12, 4, 2, 1]
            .get(index.abs_diff(last))
            .map_or(0, |&weight| if inward { 3 * weight } else { 2 * weight })
    };
    let mut left = dice.roll(Purpose::Order, (0..=top).map(weight).sum());
    let chosen = (0..=top).find(|&index| {
        let is_it = left < weight(index);
        left = left.saturating_sub(weight(index));
        is_it
    });
    chosen.unwrap_or(last)
}
