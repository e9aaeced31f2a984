//! Laying a chord out on the keyboard.

use super::{Chord, ChordType};
use crate::{Key, Pitch, Value};
use arrayvec::ArrayVec;

choice! {
    /// How the notes of a chord are laid out.
    Voicing, default Smooth {
        Smooth = "Smooth": "The inversion nearest the register, so that voices move little.",
        Close = "Close": "Root position, with the root near the register.",
        Open = "Open": "Root and fifth low, and the other notes an octave above them.",
        Drop2 = "Drop 2": "Smooth, with the second note from the top an octave lower.",
    }
}

/// Room for every tone of a chord and a bass.
const VOICES: usize = ChordType::MAX_TONES + 1;

type Numbers = ArrayVec<i32, VOICES>;

impl Chord {
    /// Its notes around `register`, lowest first. A slash bass is always the lowest, and
    /// `add_bass` puts the bass of any chord an octave or two below the register.
    ///
    /// The result does not depend on the chord before, so it never drifts and is the same after a seek.
    pub fn voiced(self, voicing: Voicing, register: Pitch, add_bass: bool) -> ArrayVec<Pitch, VOICES> {
        let register = register.raw();
        let mut numbers = match voicing {
            Voicing::Smooth | Voicing::Drop2 => self.nearest_inversion(register),
            Voicing::Close | Voicing::Open => self.root_position(register),
        };
        match (voicing, numbers.as_mut_slice()) {
            (Voicing::Drop2, [_, .., second, _]) => *second -= 12,
            (Voicing::Open, [root, rest @ ..]) => {
                let fifth = self.kind.fifth().map(|fifth| *root + i32::from(fifth));
                // A power chord has nothing to leave above, so its fifth stays up.
                let has_more = rest.len() > 1;
                rest.iter_mut().filter(|number| has_more && Some(**number) == fifth).for_each(|n| *n -= 12);
                *root -= 12;
            }
            _ => {}
        }
        numbers.sort_unstable();

        let lowest = numbers.first().copied().unwrap_or(register);
        if add_bass {
            numbers.insert(0, at_or_below(self.bass, (register - 12).min(lowest - 1)));
        } else if self.bass != self.root && at_or_below(self.bass, lowest) != lowest {
            numbers.insert(0, at_or_below(self.bass, lowest));
        }
        moved_into_range(&numbers)
    }

    fn root_position(self, register: i32) -> Numbers {
        let root = at_or_below(self.root, register + 5);
        self.kind.intervals().into_iter().map(|above| root + i32::from(above)).collect()
    }

    /// The inversion whose middle is nearest that of a major triad on `register`.
    fn nearest_inversion(self, register: i32) -> Numbers {
        let tones = self.pitch_classes();
        let below = |top: i32| tones.iter().map(move |&tone| at_or_below(tone, top));
        // Both averages are multiplied by both note counts, so that they stay whole numbers.
        let reference = (3 * register + 4 + 7) * tones.len() as i32;
        let top =
            (register..register + 18).min_by_key(|&top| (3 * below(top).sum::<i32>() - reference).abs());
        let mut numbers: Numbers = below(top.unwrap_or(register)).collect();
        numbers.sort_unstable();
        numbers
    }
}

/// The highest note of a pitch class that is not above `top`.
fn at_or_below(class: Key, top: i32) -> i32 {
    top - (top - class.raw()).rem_euclid(12)
}

/// Moves ascending notes together, by as few octaves as bring them all into MIDI's range.
fn moved_into_range(numbers: &[i32]) -> ArrayVec<Pitch, VOICES> {
    let octaves_to_cover = |excess: i32| (excess.max(0) + 11) / 12;
    let up = numbers.first().map_or(0, |lowest| octaves_to_cover(-lowest));
    let down = numbers.last().map_or(0, |highest| octaves_to_cover(highest - Pitch::SPEC.max));
    numbers.iter().map(|number| Pitch::clamped(number + 12 * (up - down))).collect()
}
