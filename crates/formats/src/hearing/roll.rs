//! The notes of a piece on a grid of eight slots a beat, like a piano roll.

use alberti_model::{Channel, Performance, Pitch, PlayedNote, Value};
use std::ops::Range;

/// Nine hours at 120 BPM. A tiny file can hold one note that lasts for years.
pub(super) const BEAT_LIMIT: usize = 1 << 16;
pub(super) const SLOTS: usize = 8;

/// A set of MIDI notes, one bit each.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Keys(pub u128);

impl Keys {
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn lowest(self) -> Option<Pitch> {
        Pitch::new(self.0.trailing_zeros() as i32)
    }

    pub fn highest(self) -> Option<Pitch> {
        Pitch::new(127 - self.0.leading_zeros() as i32)
    }

    pub fn without(self, pitch: Option<Pitch>) -> Self {
        pitch.map_or(self, |pitch| Self(self.0 & !(1 << pitch.get())))
    }

    /// Lowest first.
    pub fn pitches(mut self) -> impl Iterator<Item = Pitch> {
        std::iter::from_fn(move || self.lowest().inspect(|&lowest| self = self.without(Some(lowest))))
    }

    /// One bit for each pitch class, from C.
    pub fn classes(self) -> u16 {
        self.pitches().fold(0, |classes, pitch| classes | 1 << (pitch.get() % 12))
    }

    pub fn class_count(self) -> u32 {
        self.classes().count_ones()
    }

    pub fn union(all: &[Self]) -> Self {
        Self(all.iter().fold(0, |union, keys| union | keys.0))
    }
}

pub(super) fn pitched_notes(performance: &Performance) -> Vec<PlayedNote> {
    let mut notes = performance.notes();
    notes.retain(|note| note.channel != Channel::DRUMS);
    notes
}

/// Where the beats of a piece fall.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    /// The first beat, in quarter notes from the start of the song.
    pub start: f64,
    /// Quarter notes in a beat.
    pub beat: f64,
    /// Beats in a bar.
    pub bar: usize,
    /// Beats up to the end of the last note.
    pub count: usize,
}

impl Grid {
    pub fn of(performance: &Performance, notes: &[PlayedNote]) -> Self {
        let bar = performance.metre.bar_beats();
        let is_in_eighths = bar < f64::from(performance.metre.beats.get());
        let beat = if is_in_eighths && bar % 1.5 == 0.0 {
            1.5
        } else if bar.fract() != 0.0 {
            0.5
        } else {
            1.0
        };
        let start = (performance.start / beat).floor() * beat;
        let mut grid = Self { start, beat, bar: (bar / beat).ceil() as usize, count: BEAT_LIMIT };
        // A last note that rings just over the line does not add a beat.
        let beats = |slots: Range<usize>| (slots.start + 1).max(slots.end - 1).div_ceil(SLOTS);
        let heard = notes.iter().map(|note| grid.slots(note)).filter(|slots| !slots.is_empty());
        grid.count = heard.map(beats).max().unwrap_or(0);
        grid
    }

    /// A note that comes a little early counts from the slot that it was meant for.
    fn slots(self, note: &PlayedNote) -> Range<usize> {
        let limit = self.count * SLOTS;
        let slot = |beat: f64, lead: f64| {
            (((beat - self.start) / self.beat * SLOTS as f64 + lead) as usize).min(limit)
        };
        let first = slot(note.beat, 0.8);
        first..slot(note.beat + note.length, 0.3).max(first + 1).min(limit)
    }
}

/// What sounds and what is struck in each slot.
pub(super) struct Roll {
    pub sounding: Vec<Keys>,
    pub struck: Vec<Keys>,
}

impl Roll {
    /// `notes` are in order of their start.
    pub fn of<'a>(notes: impl IntoIterator<Item = &'a PlayedNote>, grid: Grid) -> Self {
        let empty = vec![Keys::default(); grid.count * SLOTS];
        let mut roll = Self { sounding: empty.clone(), struck: empty };
        // No slot is marked twice for a pitch, or many long notes would take quadratic time.
        let mut marked_until = [0; 128];
        for note in notes {
            let (slots, bit) = (grid.slots(note), 1 << note.pitch.get());
            let Some(struck) = roll.struck.get_mut(slots.start) else { continue };
            struck.0 |= bit;
            let until = &mut marked_until[note.pitch.index()];
            (slots.start.max(*until)..slots.end).for_each(|slot| roll.sounding[slot].0 |= bit);
            *until = slots.end.max(*until);
        }
        roll
    }

    /// The notes of some beats, less those that only ring over into the first slot.
    pub fn during(&self, beats: Range<usize>) -> Keys {
        let first = beats.start * SLOTS;
        Keys(self.struck[first].0 | Keys::union(&self.sounding[first + 1..beats.end * SLOTS]).0)
    }

    /// Whether notes mostly come one at a time and seldom by step: an arpeggio rather than a tune.
    pub fn moves_by_single_leaps(&self) -> bool {
        let strikes: Vec<_> = self.struck.iter().filter(|keys| !keys.is_empty()).collect();
        let together = strikes.iter().filter(|keys| keys.class_count() > 1).count();
        let neighbours = |keys: u128| keys << 1 | keys << 2 | keys >> 1 | keys >> 2;
        let steps = strikes.windows(2).filter(|pair| neighbours(pair[0].0) & pair[1].0 != 0).count();
        together.max(steps) * 4 <= strikes.len()
    }
}
