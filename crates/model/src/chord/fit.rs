//! Moving a line from the chord it was written over to another.

use super::{Chord, ChordType};
use crate::{Key, ScaleSet, Value};

impl Chord {
    /// Moves a note that was written over another chord to this one: root to root, third to third,
    /// fifth to fifth and seventh to seventh, or to the nearest chord tone where this chord has none.
    ///
    /// Other notes keep their degree above the root and go to the scale, or to the chord's usual
    /// scale if that is Chromatic. The root moves by at most a tritone, and no two notes swap order.
    pub fn fit(self, written_over: Self, number: i32, key: Key, scale: impl Into<ScaleSet>) -> i32 {
        let scale = scale.into();
        if (self.root, self.kind) == (written_over.root, written_over.kind) {
            return number;
        }
        let above = (number % 12 - written_over.root.raw()).rem_euclid(12);
        // A passing note stays between the chord tones that it was written between.
        let (mut low, mut high) = (0, 12);
        for (written, own) in core(written_over.kind).into_iter().zip(core(self.kind)) {
            let Some(written) = written else { continue };
            let moved = own.unwrap_or_else(|| nearest_core_tone(self.kind, written));
            if written <= above {
                low = moved;
            }
            if written >= above {
                high = high.min(moved);
            }
        }
        let is_sharp_ninth = above == 3 && written_over.kind.extensions().has(3);
        let moved = self.passing_note(if is_sharp_ninth { 2 } else { above }, key, scale).max(low).min(high);
        let root_move = (self.root.raw() - written_over.root.raw() + 6).rem_euclid(12) - 6;
        number.saturating_add(root_move + moved - above)
    }

    /// This chord's version of the degree that lies so many semitones above a root.
    fn passing_note(self, above: i32, key: Key, scale: ScaleSet) -> i32 {
        let kind = self.kind;
        let [_, third, fifth, seventh] = core(kind);
        let is_natural_minor = kind.is_minor() && seventh.is_none();
        let is_plain_major = third == Some(4) && seventh != Some(10);
        // The two forms of each degree, with that of the chord's usual scale first.
        let forms = match above {
            0 => return 0,
            1 | 2 if kind.is_diminished() => [1, 2],
            1 | 2 => [2, 1],
            3 | 4 => third.map_or([4, 3], |third| [third; 2]),
            5 | 6 if fifth == Some(8) => [6, 5],
            5 | 6 => [5, 6],
            7 => [fifth.unwrap_or(7); 2],
            8 | 9 if is_natural_minor || kind.is_diminished() => [8, 9],
            8 | 9 => [9, 8],
            _ if is_plain_major => [11, 10],
            _ => [10, 11],
        };
        let root = self.root.raw();
        let in_chord = forms.into_iter().find(|&form| kind.set().has(form));
        let in_scale = || forms.into_iter().find(|form| scale.contains(key, root + form));
        in_chord.or_else(in_scale).unwrap_or_else(|| {
            // A scale with gaps may have its nearest note beyond a chord tone, which is then nearer.
            let tones = || kind.set().iter().chain([12]);
            let low = tones().take_while(|&tone| tone < forms[0]).last().unwrap_or(0);
            let high = tones().find(|&tone| tone > forms[0]).unwrap_or(12);
            (scale.snap(key, root + forms[0]) - root).max(low).min(high)
        })
    }
}

/// Root, third, fifth and seventh.
fn core(kind: ChordType) -> [Option<i32>; 4] {
    [Some(0), kind.third(), kind.fifth(), kind.seventh()].map(|tone| tone.map(i32::from))
}

fn nearest_core_tone(kind: ChordType, above: i32) -> i32 {
    core(kind).into_iter().flatten().chain([12]).min_by_key(|tone| (tone - above).abs()).unwrap_or(0)
}
