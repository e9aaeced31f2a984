//! The ways in which a pattern and a keyboard preset can differ.

use super::preset::counted;
use alberti_model::{Follow, FreeRate, LaneKind, Rate, Scale, Swing};
use std::fmt;

/// Something that does not survive a conversion. Its text says what happens instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Loss {
    /// More notes than a slot holds, each tie counting as one: how many there are, and the limit.
    TooManyNotes(usize, usize),
    /// More steps than the keyboard's 127: how many there are.
    TooLong(usize),
    /// So many notes of a sequence are above pitch 95.
    TooHigh(usize),
    /// So many intervals are beyond what the keyboard can store.
    TooWide(usize),
    /// So many notes are left out of steps that hold more than the second number.
    CrowdedSteps(usize, usize),
    /// So many notes start between the keyboard's steps.
    OffGrid(usize),
    /// So many notes land on another of their pitch.
    Merged(usize),
    /// So many notes change their length.
    Lengths(usize),
    /// The loop is not a whole number of the keyboard's steps.
    LoopLength,
    /// A lane that the keyboard has nothing for.
    Lane(LaneKind),
    /// The keyboard has no swing.
    Swing(Swing),
    /// A rate that the keyboard lacks, and the one that is sent.
    Rate(Rate, Rate),
    /// A rate in hertz, and the note value that is sent.
    FreeRate(FreeRate, Rate),
    /// Step arpeggios are too fast for the keyboard.
    StepArpeggio,
    /// The passes differ, and do not all fit.
    Varies,
    /// A scale cannot apply to intervals.
    Scale(Scale),
    /// The transpose sequence is left out.
    ChordFollow,
    /// Held keys do not transpose a sequence.
    KeyTranspose,
    /// Random intervals cannot be stored.
    RandomIntervals,
    /// The keyboard has no such mode.
    Follow(Follow),
    /// The keyboard's Repeat mode mishandles chords and rests.
    RepeatMode,
    /// Alberti has no gate of 0.
    ZeroGate,
    /// Alberti cannot tie the end of a pattern to its start.
    TieAcrossLoop,
    /// The keyboard has nothing like this feature.
    Feature(&'static str),
}

impl fmt::Display for Loss {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let notes = |count| counted(count, "note");
        match *self {
            Self::TooManyNotes(count, limit) => write!(
                f,
                "Too many notes: {count}, counting each tie, where a slot holds {limit}. The last {} are left out.",
                count - limit
            ),
            Self::Feature(name) => write!(f, "{name}: left out, as the keyboard has nothing like it."),
            Self::TooLong(steps) => write!(f, "Too long: {steps} steps, of which the first 127 are kept."),
            Self::TooHigh(count) => write!(f, "Pitch above 95 (B6): {} moved down by octaves.", notes(count)),
            Self::TooWide(count) => {
                write!(f, "Interval outside -107 to +95: {} moved by octaves.", notes(count))
            }
            Self::CrowdedSteps(count, limit) => {
                write!(f, "More than {limit} notes on a step: {} left out.", notes(count))
            }
            Self::OffGrid(count) => {
                write!(f, "Between the keyboard's steps: {} moved to the nearest.", notes(count))
            }
            Self::Merged(count) => write!(f, "Same pitch on the same step: {} left out.", notes(count)),
            Self::Lengths(count) => write!(
                f,
                "The keyboard has one gate for all notes, and ties only within a sequence: the length of {} changes.",
                notes(count)
            ),
            Self::LoopLength => f.write_str("The loop is rounded to a whole number of the keyboard's steps."),
            Self::Lane(LaneKind::Chance) => {
                f.write_str("Chance lane: decided once, by the Seed, and then fixed.")
            }
            Self::Lane(LaneKind::Condition) => f.write_str("Condition lane: fixed as it plays without Fill."),
            Self::Lane(lane) => write!(f, "{lane} lane: left out."),
            Self::Swing(swing) => write!(f, "Swing of {swing}: the keyboard plays straight."),
            Self::Rate(wanted, sent) => write!(
                f,
                "Rate {wanted}: the keyboard lacks it and plays {sent}, so it needs {} times the tempo.",
                sent.ticks() / wanted.ticks()
            ),
            Self::FreeRate(free, sent) => {
                write!(f, "Free rate of {free}: the keyboard plays {sent} at its tempo.")
            }
            Self::StepArpeggio => {
                f.write_str("Step arpeggios are too fast for the keyboard: they play as chords.")
            }
            Self::Varies => {
                f.write_str("The passes differ and do not all fit: the keyboard repeats the first.")
            }
            Self::Scale(scale) => write!(f, "Scale {scale}: the keyboard plays the intervals without it."),
            Self::ChordFollow => f.write_str("Chord follow: the transpose sequence is left out."),
            Self::KeyTranspose => f.write_str("Held keys do not transpose the keyboard's sequence."),
            Self::RandomIntervals => f.write_str("Random intervals: the keyboard plays the drawn ones."),
            Self::Follow(follow) => write!(f, "Follow {follow}: the keyboard follows the newest key."),
            Self::RepeatMode => f.write_str(
                "Follow Repeat: the keyboard plays only a step's first note, and rests upset its timing.",
            ),
            Self::ZeroGate => f.write_str("Gate 0 % becomes 1 %."),
            Self::TieAcrossLoop => f.write_str("A tie from the last step to the first becomes a new note."),
        }
    }
}
