//! The types of chord.

use super::pitch_set::PitchSet;
use arrayvec::ArrayVec;

/// The tones of a chord by their role, in semitones above the root.
///
/// [`Self::all`] lists the types that have a name of their own. Any other combination that can be
/// written is a type too, and is shown as the nearest of those with its changes in brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ChordType {
    /// The third (2 to 5), the fifth (6 to 8) and the seventh or sixth (9 to 11). 0 stands for none.
    core: [u8; 3],
    /// Never holds the root or a tone of `core`, so that equal chords compare equal.
    extensions: PitchSet,
}

/// A line of [`TYPES`].
pub(super) struct Row {
    pub suffix: &'static str,
    pub kind: ChordType,
    /// How unlikely it is that keys with these tones mean this type, from 0.
    pub rarity: u8,
}

const fn row(suffix: &'static str, core: [u8; 3], extensions: &[u8], rarity: u8) -> Row {
    Row { suffix, kind: ChordType { core, extensions: PitchSet::of(extensions) }, rarity }
}

/// Suffix, [third, fifth, seventh], extensions and rarity. The commonest come first.
pub(super) const TYPES: &[Row] = &[
    row("", [4, 7, 0], &[], 0),
    row("m", [3, 7, 0], &[], 0),
    row("5", [0, 7, 0], &[], 1),
    row("dim", [3, 6, 0], &[], 1),
    row("aug", [4, 8, 0], &[], 1),
    row("sus4", [5, 7, 0], &[], 1),
    row("sus2", [2, 7, 0], &[], 1),
    row("7", [4, 7, 10], &[], 1),
    row("maj7", [4, 7, 11], &[], 1),
    row("m7", [3, 7, 10], &[], 1),
    row("m7b5", [3, 6, 10], &[], 2),
    row("dim7", [3, 6, 9], &[], 2),
    row("6", [4, 7, 9], &[], 2),
    row("m6", [3, 7, 9], &[], 2),
    row("mMaj7", [3, 7, 11], &[], 3),
    row("7sus4", [5, 7, 10], &[], 3),
    row("add9", [4, 7, 0], &[2], 3),
    row("madd9", [3, 7, 0], &[2], 3),
    row("9", [4, 7, 10], &[2], 3),
    row("maj9", [4, 7, 11], &[2], 3),
    row("m9", [3, 7, 10], &[2], 3),
    row("6/9", [4, 7, 9], &[2], 4),
    row("m6/9", [3, 7, 9], &[2], 4),
    row("7#5", [4, 8, 10], &[], 4),
    row("7b5", [4, 6, 10], &[], 4),
    row("maj7#5", [4, 8, 11], &[], 4),
    row("7b9", [4, 7, 10], &[1], 4),
    row("7#9", [4, 7, 10], &[3], 4),
    row("9sus4", [5, 7, 10], &[2], 4),
    row("11", [4, 7, 10], &[2, 5], 4),
    row("m11", [3, 7, 10], &[2, 5], 4),
    row("13", [4, 7, 10], &[2, 9], 4),
    row("maj13", [4, 7, 11], &[2, 9], 4),
    row("m13", [3, 7, 10], &[2, 5, 9], 4),
    row("maj11", [4, 7, 11], &[2, 5], 5),
    row("7sus2", [2, 7, 10], &[], 5),
    row("maj7sus2", [2, 7, 11], &[], 5),
    row("maj7sus4", [5, 7, 11], &[], 5),
    row("add11", [4, 7, 0], &[5], 5),
    row("madd11", [3, 7, 0], &[5], 5),
    row("m7add11", [3, 7, 10], &[5], 5),
    row("mMaj9", [3, 7, 11], &[2], 5),
    row("7#11", [4, 7, 10], &[6], 5),
    row("9#11", [4, 7, 10], &[2, 6], 5),
    row("maj7#11", [4, 7, 11], &[6], 5),
    row("maj9#11", [4, 7, 11], &[2, 6], 5),
    row("7b13", [4, 7, 10], &[8], 5),
    row("13b9", [4, 7, 10], &[1, 9], 5),
    row("13#11", [4, 7, 10], &[2, 6, 9], 5),
    row("13sus4", [5, 7, 10], &[2, 9], 5),
    row("9#5", [4, 8, 10], &[2], 5),
    row("9b5", [4, 6, 10], &[2], 6),
    row("m9b5", [3, 6, 10], &[2], 6),
    row("maj7b5", [4, 6, 11], &[], 6),
    row("dimMaj7", [3, 6, 11], &[], 6),
    row("7#5b9", [4, 8, 10], &[1], 6),
    row("7#5#9", [4, 8, 10], &[3], 6),
    row("7b5b9", [4, 6, 10], &[1], 6),
    row("7b5#9", [4, 6, 10], &[3], 6),
    row("7alt", [4, 8, 10], &[1, 3], 6),
    row("7b9#11", [4, 7, 10], &[1, 6], 6),
    row("7#9#11", [4, 7, 10], &[3, 6], 6),
    row("7b9b13", [4, 7, 10], &[1, 8], 6),
    row("7#9b13", [4, 7, 10], &[3, 8], 6),
    row("9b13", [4, 7, 10], &[2, 8], 6),
    row("13#9", [4, 7, 10], &[3, 9], 6),
    row("maj13#11", [4, 7, 11], &[2, 6, 9], 6),
    row("7sus4b9", [5, 7, 10], &[1], 6),
    row("7(no3)", [0, 7, 10], &[], 6),
    row("maj7(no3)", [0, 7, 11], &[], 6),
    row("sus4add9", [5, 7, 0], &[2], 6),
    row("(b5)", [4, 6, 0], &[], 7),
    row("add#11", [4, 7, 0], &[6], 7),
    row("6sus4", [5, 7, 9], &[], 7),
    row("7add11", [4, 7, 10], &[5], 7),
    row("7add13", [4, 7, 10], &[9], 7),
    row("maj7add13", [4, 7, 11], &[9], 7),
    row("m7add13", [3, 7, 10], &[9], 7),
    row("maj9#5", [4, 8, 11], &[2], 7),
    row("m11b5", [3, 6, 10], &[2, 5], 7),
    row("mMaj11", [3, 7, 11], &[2, 5], 7),
    row("6/9#11", [4, 7, 9], &[2, 6], 7),
    row("13b9#11", [4, 7, 10], &[1, 6, 9], 7),
    row("m7b9", [3, 7, 10], &[1], 8),
    row("6sus2", [2, 7, 9], &[], 8),
    row("dim9", [3, 6, 9], &[2], 8),
    row("m(b6)", [3, 7, 0], &[8], 8),
    row("addb9", [4, 7, 0], &[1], 8),
    row("m#5", [3, 8, 0], &[], 9),
    row("m7#5", [3, 8, 10], &[], 9),
];

impl ChordType {
    /// The most tones in a chord, not counting a bass from outside it.
    pub const MAX_TONES: usize = 8;
    /// The major triad.
    pub const MAJOR: Self = TYPES[0].kind;
    /// The minor triad.
    pub const MINOR: Self = TYPES[1].kind;

    /// `None` if that makes too many tones.
    pub(super) fn new(mut core: [u8; 3], extensions: PitchSet) -> Option<Self> {
        // A thirteenth with no seventh below it is a sixth.
        if core[2] == 0 && extensions.has(9) {
            core[2] = 9;
        }
        let kind = Self { core, extensions: extensions.minus(PitchSet::of(&core).with(0)) };
        (kind.set().len() <= Self::MAX_TONES).then_some(kind)
    }

    /// The types that have a name of their own, commonest first.
    pub fn all() -> impl ExactSizeIterator<Item = Self> + Clone {
        TYPES.iter().map(|row| row.kind)
    }

    /// The third, or the second or fourth that a sus chord has in its place.
    pub fn third(self) -> Option<u8> {
        self.core_tone(0)
    }

    /// The fifth, which may be flat or sharp.
    pub fn fifth(self) -> Option<u8> {
        self.core_tone(1)
    }

    /// The seventh, or the sixth of a chord that has no seventh.
    pub fn seventh(self) -> Option<u8> {
        self.core_tone(2)
    }

    /// Every tone: root (0), third, fifth, seventh, and then the extensions an octave up, so that
    /// a ninth is 14. They ascend.
    pub fn intervals(self) -> ArrayVec<u8, { Self::MAX_TONES }> {
        let core = self.core.into_iter().filter(|&tone| tone != 0);
        let extensions = self.extensions.iter().map(|tone| tone as u8 + 12);
        [0].into_iter().chain(core).chain(extensions).take(Self::MAX_TONES).collect()
    }

    fn core_tone(self, role: usize) -> Option<u8> {
        Some(self.core[role]).filter(|&tone| tone != 0)
    }

    pub(super) const fn extensions(self) -> PitchSet {
        self.extensions
    }

    pub(super) const fn set(self) -> PitchSet {
        PitchSet::of(&self.core).with(0).plus(self.extensions)
    }

    /// Its tones without the fifth, if that is a perfect one. Players often leave it out.
    pub(super) const fn set_without_fifth(self) -> Option<PitchSet> {
        // A power chord or a plain sus chord is not itself without its fifth.
        let can_spare = matches!(self.core, [3 | 4, 7, _] | [5, 7, 10]);
        if can_spare { Some(self.set().without(7)) } else { None }
    }

    pub(super) fn is_minor(self) -> bool {
        self.third() == Some(3)
    }

    pub(super) fn is_diminished(self) -> bool {
        matches!(self.core, [3, 6, _])
    }

    pub(super) fn is_dominant(self) -> bool {
        matches!(self.core, [4 | 5, _, 10])
    }
}
