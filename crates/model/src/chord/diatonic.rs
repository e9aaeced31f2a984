//! The chords that belong to a scale.

use super::numeral::Numeral;
use super::pitch_set::{PitchSet, key_of};
use super::{Chord, ChordSymbol, ChordType};
use crate::{Key, Pitch, Scale, ScaleSet, Value};
use arrayvec::ArrayVec;

/// One of a key's chords, written both ways.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ScaleChord {
    /// Its lead-sheet name, such as `Dm`.
    pub name: ChordSymbol,
    /// Its numeral, such as `ii`.
    pub numeral: ChordSymbol,
}

impl ScaleSet {
    /// The triad (3 notes) or seventh chord (4) on a pitch, upward from it, without the notes that
    /// would pass MIDI's highest. Real-time safe.
    ///
    /// Scales count as they do for numerals, except that the symmetric ones stack their own notes.
    /// A pitch outside the scale takes a diminished chord if it is a raised degree, and else a major one.
    pub fn stack(self, key: Key, pitch: Pitch, notes: usize) -> ArrayVec<Pitch, 4> {
        let root = pitch.raw();
        let is_symmetric = [Scale::WholeTone, Scale::WholeHalf, Scale::HalfWhole, Scale::Augmented]
            .iter()
            .any(|scale| self == *scale);
        let numbers = if is_symmetric && self.contains(key, root) {
            [0, 2, 4, 6].map(|degrees| self.step(key, root, degrees))
        } else {
            let [third, fifth, seventh] = self.tones_on(key, root).map(i32::from);
            [root, root + third, root + fifth, root + seventh]
        };
        numbers.into_iter().take(notes).filter_map(Pitch::new).collect()
    }

    /// The triads or seventh chords on the seven degrees that numerals count.
    pub fn chords(self, key: Key, sevenths: bool) -> Vec<ScaleChord> {
        let written = |(index, above): (u8, i32)| {
            let chord = self.chord_on(key, key_of(key.raw() + above), sevenths);
            let numeral = ChordSymbol::of_numeral(Numeral::on(index, chord.kind));
            ScaleChord { name: ChordSymbol::spelt_in(chord, key, self.for_chords()), numeral }
        };
        (0..).zip(self.seven_degrees()).map(written).collect()
    }

    pub(super) fn chord_on(self, key: Key, root: Key, with_seventh: bool) -> Chord {
        let [third, fifth, seventh] = self.tones_on(key, root.raw());
        let kind = ChordType::new([third, fifth, if with_seventh { seventh } else { 0 }], PitchSet::EMPTY);
        Chord::new(root, kind.unwrap_or(ChordType::MAJOR))
    }

    /// The semitones from a note up to its third, fifth and seventh.
    fn tones_on(self, key: Key, root: i32) -> [u8; 3] {
        let scale = self.for_chords();
        if scale.contains(key, root) {
            return [2, 4, 6].map(|degrees| (scale.step(key, root, degrees) - root) as u8);
        }
        match (root - key.raw()).rem_euclid(12) {
            4 | 6 | 9 | 11 => [3, 6, 9],
            _ if scale.contains(key, root + 11) => [4, 7, 11],
            _ => [4, 7, 10],
        }
    }

    /// The scale of seven notes that chords are built on: this one, or else major or minor,
    /// whichever has more notes in common with it.
    pub(super) fn for_chords(self) -> Self {
        let own = self.bits();
        let shared = |other: Self| (own & other.bits()).count_ones();
        let has_only_minor_third = own >> 3 & 3 == 1;
        match own.count_ones() {
            7 => self,
            _ if has_only_minor_third || shared(Scale::Minor.set()) > shared(Scale::Major.set()) => {
                Scale::Minor.set()
            }
            _ => Scale::Major.set(),
        }
    }

    /// The semitones above the key of the degrees I to VII.
    pub(super) fn seven_degrees(self) -> [i32; 7] {
        let mut degrees = self.for_chords().degrees();
        [(); 7].map(|()| degrees.next().unwrap_or(0))
    }
}
