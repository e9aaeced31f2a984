//! A near variation of a pattern.

use crate::{
    Key, LaneKind, Note, NoteLength, Pattern, ScaleSet, Source, Tone, TrackSetup, Trig, Value, Velocity,
    next_chords,
};
use std::hash::{DefaultHasher, Hash, Hasher};

/// About one note in this many changes.
const RARITY: usize = 6;
/// How often a change is tried for, as some draws find nothing to change.
const TRIES: usize = 32;

/// Numbers that follow from a seed.
struct Dice(DefaultHasher);

impl Dice {
    fn below(&mut self, count: usize) -> usize {
        count.hash(&mut self.0);
        (self.0.finish() % count.max(1) as u64) as usize
    }

    fn up_or_down(&mut self) -> i32 {
        [-1, 1][self.below(2)]
    }

    fn among<T>(&mut self, items: impl Iterator<Item = T>) -> Option<T> {
        let mut items: Vec<_> = items.collect();
        (!items.is_empty()).then(|| items.swap_remove(self.below(items.len())))
    }
}

impl Pattern {
    /// Changes a few notes, steps or chords, as `seed` decides. The first step stays as it is, and
    /// new notes keep to the scale. `false` if there is nothing to vary.
    pub fn mutate(&mut self, setup: &TrackSetup, key: Key, scale: ScaleSet, seed: u64) -> bool {
        let (before, mut dice) = (self.clone(), Dice(DefaultHasher::new()));
        seed.hash(&mut dice.0);
        let is_held = setup.source == Source::Chords && !setup.chord_rhythm;
        let has_trigs = matches!(setup.source, Source::Arp | Source::Chords);
        let material = match (is_held, has_trigs) {
            (true, _) => self.chords().count(),
            (_, true) => self.steps.len(),
            _ => self.notes().count(),
        };
        let wanted = material.div_ceil(RARITY);
        // One change may take another back, so it goes on until something differs.
        for tried in 0..wanted + TRIES {
            if tried >= wanted && *self != before {
                break;
            }
            match (is_held, has_trigs) {
                (true, _) => self.vary_chord(key, scale, &mut dice),
                (_, true) => self.vary_rhythm(setup.source, &mut dice),
                _ => self.vary_note(setup, key, scale, &mut dice),
            };
        }
        *self != before
    }

    /// Puts in the place of one chord another that could follow those before it.
    fn vary_chord(&mut self, key: Key, scale: ScaleSet, dice: &mut Dice) -> Option<()> {
        let (step, _) = dice.among(self.chords().skip(1))?;
        let (earlier, later): (Vec<_>, Vec<_>) = self.chords().partition(|chord| chord.0 < step);
        let so_far: Vec<_> = earlier.iter().map(|chord| chord.1).collect();
        let guessed = crate::guess_key(&self.chords().map(|chord| chord.1).collect::<Vec<_>>());
        let guessed =
            guessed.filter(|_| scale == crate::Scale::Chromatic).map(|(key, scale)| (key, scale.set()));
        let (key, scale) = guessed.unwrap_or((key, scale));
        let is_new = |symbol: &_| later.iter().take(2).all(|chord| chord.1 != *symbol);
        self.steps[step].chord =
            Some(dice.among(next_chords(&so_far, key, scale).into_iter().filter(is_new).take(3))?);
        Some(())
    }

    fn vary_rhythm(&mut self, source: Source, dice: &mut Dice) -> Option<()> {
        let index = dice.among(1..self.steps.len())?;
        let mut toggle = |kind: LaneKind, raw: i32| {
            let is_plain = self.lane_value(kind, index) == kind.spec().default;
            self.set_lane_value(kind, index, if is_plain { raw } else { kind.spec().default });
        };
        match dice.below(5) {
            0 => toggle(LaneKind::Accent, 125),
            1 if source == Source::Arp => toggle(LaneKind::Transpose, 12),
            _ if self.steps[index].trig != Trig::On => self.steps[index].trig = Trig::On,
            2 if self.steps[index - 1].trig != Trig::Off => self.steps[index].trig = Trig::Tie,
            _ => self.steps[index].trig = Trig::Off,
        }
        Some(())
    }

    fn vary_note(&mut self, setup: &TrackSetup, key: Key, scale: ScaleSet, dice: &mut Dice) -> Option<()> {
        let (index, &note) = dice.among(self.notes())?;
        let (source, rules) = (setup.source, self.steps[index].rules(note.voice));
        let beside = index.checked_add_signed(dice.up_or_down() as isize).filter(|&beside| {
            let is_in_the_way = |other: &Note| !setup.is_drums() || other.tone == note.tone;
            beside > 0 && self.steps.get(beside).is_some_and(|step| !step.notes().iter().any(is_in_the_way))
        });
        match dice.below(6) {
            0 => {
                let velocity = Velocity::clamped(note.velocity.raw() * 2 / 3);
                self.add_note(
                    beside?,
                    Note { velocity, length: note.length.min(NoteLength::default()), ..note },
                )?;
            }
            _ if index == 0 => return None,
            1 => {
                let voice = self.add_note(beside?, note)?;
                self.steps[beside?].set_rules(voice, rules);
                self.steps[index].remove(note.voice);
            }
            2 if self.notes().count() > RARITY / 2 => _ = self.steps[index].remove(note.voice),
            _ if setup.is_drums() => {
                let velocity = Velocity::clamped(note.velocity.raw() + 24 * dice.up_or_down());
                self.steps[index].put(Note { velocity, ..note });
            }
            _ => {
                let tone =
                    Tone::from_row(source, self.neighbour(source, note.tone.row(source), key, scale, dice)?);
                let is_free =
                    self.steps[index].notes().iter().all(|other| other.tone.for_source(source) != tone);
                is_free.then(|| self.steps[index].put(Note { tone, ..note }))?;
            }
        }
        Some(())
    }

    /// A row near `row`: the next of the scale, or with no scale one of a pitch that the pattern uses.
    fn neighbour(&self, source: Source, row: i32, key: Key, scale: ScaleSet, dice: &mut Dice) -> Option<i32> {
        let octave = Tone::octave_rows(source);
        let used: Vec<_> = self.notes().map(|(_, note)| note.tone.row(source).rem_euclid(octave)).collect();
        let fits = |row: &i32| match source {
            Source::Keys => row.rem_euclid(octave) < 3 || used.contains(&row.rem_euclid(octave)),
            _ if scale == crate::Scale::Chromatic => used.contains(&row.rem_euclid(octave)),
            Source::Intervals => scale.contains(Key::default(), *row),
            _ => scale.contains(key, *row),
        };
        let way = dice.up_or_down();
        (1..=octave)
            .map(|distance| row + way * distance)
            .filter(|row| Tone::rows(source).contains(row))
            .find(fits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Scale;

    #[test]
    fn a_mutation_differs_a_little_and_keeps_the_first_step_and_the_scale() {
        let mut line = Pattern::default();
        for (step, name) in ["A2", "C3", "E3", "A3", "G3", "E3", "D3", "C3"].into_iter().enumerate() {
            line.add_note(2 * step, Note::new(name.parse().unwrap()));
        }
        let (key, scale) = (Key::clamped(9), Scale::MinorPentatonic.set());
        for source in [Source::Notes, Source::Arp] {
            for seed in 0..200 {
                let mut varied = line.clone();
                assert!(varied.mutate(&TrackSetup { source, ..TrackSetup::default() }, key, scale, seed));
                let changed = varied.steps.iter().zip(&line.steps).filter(|(a, b)| a != b).count();
                assert!(changed <= 4 && varied.steps[0] == line.steps[0], "seed {seed}");
                assert!(varied.notes().all(|(_, note)| scale.contains(key, note.tone.row(source))));
            }
        }
    }

    #[test]
    fn held_chords_get_one_other_chord_and_an_empty_pattern_stays_empty() {
        let (mut pattern, scale) = (Pattern::default(), Scale::Chromatic.set());
        let setup = |source| TrackSetup { source, ..TrackSetup::default() };
        assert!(!pattern.mutate(&setup(Source::Notes), Key::default(), scale, 1));
        for (step, name) in ["Am", "F", "C", "G"].into_iter().enumerate() {
            pattern.steps[4 * step].chord = name.parse().ok();
        }
        let before = pattern.clone();
        assert!(pattern.mutate(&setup(Source::Chords), Key::default(), scale, 1));
        assert_eq!(pattern.chords().zip(before.chords()).filter(|(a, b)| a != b).count(), 1);
    }
}
