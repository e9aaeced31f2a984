//! Putting played notes on the keyboard's steps.

use super::{KeyboardNote, KeyboardPreset, KeyboardRate, Kind, Loss, Mode};
use std::collections::BTreeMap;

/// Times closer than this, in quarter notes, are the same. The engine rounds to samples.
pub(super) const TOLERANCE: f64 = 2e-4;
/// The keyboard plays no more on one step.
const NOTES_IN_A_STEP: usize = 16;

/// A played note. Times are in quarter notes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sounded {
    pub start: f64,
    pub length: f64,
    /// The pitch for a sequence, the interval for an arp.
    pub semitones: i32,
    pub velocity: u8,
}

/// One time round.
pub(super) struct Loop {
    pub kind: Kind,
    pub beats: f64,
    /// In order of their start.
    pub notes: Vec<Sounded>,
}

fn is_on_step(beats: f64, rate: KeyboardRate) -> bool {
    let step = rate.rate().beats();
    ((beats / step).round() * step - beats).abs() < TOLERANCE
}

impl Loop {
    pub fn steps(&self, rate: KeyboardRate) -> usize {
        ((self.beats / rate.rate().beats()).round() as usize).max(1)
    }

    /// A rate that has a step for every note: `usual` if it will do, else the slowest that is short enough.
    pub fn exact_rate(&self, usual: KeyboardRate) -> Option<KeyboardRate> {
        let rates = [usual].into_iter().chain(KeyboardRate::all());
        let times = || self.notes.iter().map(|note| note.start).chain([self.beats]);
        let exact = rates.filter(|&rate| times().all(|time| is_on_step(time, rate)));
        exact.min_by_key(|&rate| self.steps(rate) > KeyboardPreset::STEP_LIMIT)
    }

    /// The nearest preset, and how it differs. `gate` is used if there are no notes to decide it.
    pub fn quantise(&self, rate: KeyboardRate, gate: u8, note_limit: usize) -> (KeyboardPreset, Vec<Loss>) {
        let (kind, step_beats, steps) = (self.kind, rate.rate().beats(), self.steps(rate));
        let length = steps.min(KeyboardPreset::STEP_LIMIT);
        let [mut off_grid, mut folded, mut merged, mut crowded, mut resized] = [0; 5];

        let mut placed: Vec<(usize, Sounded)> = Vec::new();
        for note in &self.notes {
            let step = ((note.start / step_beats).round() as usize).min(steps - 1);
            if step >= length {
                break;
            }
            let semitones = fold(kind, note.semitones);
            let mut neighbours = placed.iter().rev().take_while(|(other, _)| *other == step);
            if neighbours.clone().any(|(_, other)| other.semitones == semitones) {
                merged += 1;
            } else if neighbours.nth(NOTES_IN_A_STEP - 1).is_some() {
                crowded += 1;
            } else {
                off_grid += usize::from(!is_on_step(note.start, rate));
                placed.push((step, Sounded { semitones, ..*note }));
            }
            folded += usize::from(semitones != note.semitones);
        }

        let gate =
            commonest_gate(kind, placed.iter().map(|(_, note)| note.length / step_beats)).unwrap_or(gate);
        let last_part = f64::from(gate) / 100.0;
        let mut notes = Vec::new();
        for (index, &(step, note)) in placed.iter().enumerate() {
            let again = placed[index + 1..].iter().find(|(_, later)| later.semitones == note.semitones);
            let room = if kind == Kind::Arp { 1 } else { again.map_or(length, |(next, _)| *next) - step };
            let wanted = note.length / step_beats;
            let ties = ((wanted - last_part).round().max(0.0) as usize).min(room - 1);
            resized += usize::from((ties as f64 + last_part - wanted).abs() > 0.01);
            notes.extend((0..=ties).map(|held| KeyboardNote {
                step: (step + held) as u8,
                velocity: note.velocity,
                semitone: (note.semitones % 12) as i8,
                octave: (note.semitones / 12) as i8,
                tie: held > 0,
            }));
        }
        notes.sort_by_key(|note| note.step);

        let losses = [
            (steps > length, Loss::TooLong(steps)),
            (notes.len() > note_limit, Loss::TooManyNotes(notes.len(), note_limit)),
            (folded > 0, if kind == Kind::Seq { Loss::TooHigh(folded) } else { Loss::TooWide(folded) }),
            (off_grid > 0, Loss::OffGrid(off_grid)),
            (merged > 0, Loss::Merged(merged)),
            (crowded > 0, Loss::CrowdedSteps(crowded, NOTES_IN_A_STEP)),
            (resized > 0, Loss::Lengths(resized)),
            (!is_on_step(self.beats, rate), Loss::LoopLength),
        ];
        notes.truncate(note_limit);
        let preset = KeyboardPreset { kind, length: length as u8, gate, rate, mode: Mode::default(), notes };
        (preset, losses.into_iter().filter_map(|(happens, loss)| happens.then_some(loss)).collect())
    }
}

fn fold(kind: Kind, semitones: i32) -> i32 {
    let (low, high) = kind.range().into_inner();
    match semitones {
        _ if semitones > high => high - (high - semitones).rem_euclid(12),
        _ if semitones < low => low + (semitones - low).rem_euclid(12),
        _ => semitones,
    }
}

/// The gate that gives the most notes their own length, from those lengths in steps.
fn commonest_gate(kind: Kind, lengths: impl Iterator<Item = f64>) -> Option<u8> {
    let mut votes = BTreeMap::<u8, usize>::new();
    for length in lengths {
        let percent = ((length * 100.0).round() as u64).max(1);
        let gate = if kind == Kind::Arp { percent.min(100) } else { (percent - 1) % 100 + 1 };
        *votes.entry(gate as u8).or_default() += 1;
    }
    votes.into_iter().max_by_key(|&(_, count)| count).map(|(gate, _)| gate)
}
