//! The choices that shape an arpeggio.

use std::ops::RangeInclusive;

choice! {
    /// The order in which the notes of a chord are played.
    Order, default Up {
        Off = "Off": "No arpeggio: keys pass through, and a step plays as a chord.",
        Up = "Up": "Lowest to highest.",
        Down = "Down": "Highest to lowest.",
        UpDown = "Up-Down": "Up and back, each end once.",
        DownUp = "Down-Up": "Down and back, each end once.",
        UpAndDown = "Up & Down": "Up and back, each end twice.",
        DownAndUp = "Down & Up": "Down and back, each end twice.",
        OutsideIn = "Outside-In": "Highest, lowest, and on towards the middle.",
        InsideOut = "Inside-Out": "From the middle outwards, upper side first.",
        Converge = "Converge": "Lowest, highest, and on towards the middle.",
        Diverge = "Diverge": "From the middle outwards, ending on the highest.",
        Thumb = "Thumb": "The lowest note between each of the others.",
        Pinky = "Pinky": "The highest note between each of the others.",
        Chord = "Chord": "All notes on every step.",
        Random = "Random": "Every note once, in a new shuffle each cycle.",
        Dice = "Dice": "Any note on each step.",
        Walk = "Walk": "One note up or down, at random.",
        AsPlayed = "As Played": "In the order the keys went down.",
    }
}

choice! {
    /// The octaves that an arpeggio covers.
    Octaves, default Zero {
        Zero = "0": "Only the notes as played.",
        Up1 = "+1": "Add the octave above.",
        Up2 = "+2": "Add two octaves above.",
        Up3 = "+3": "Add three octaves above.",
        Down1 = "-1": "Add the octave below.",
        Down2 = "-2": "Add two octaves below.",
        Both1 = "±1": "Add an octave above and below.",
        Both2 = "±2": "Add two octaves above and below.",
    }
}

impl Octaves {
    /// The octave shifts, lowest first.
    #[inline]
    pub fn range(self) -> RangeInclusive<i32> {
        match self {
            Self::Zero => 0..=0,
            Self::Up1 => 0..=1,
            Self::Up2 => 0..=2,
            Self::Up3 => 0..=3,
            Self::Down1 => -1..=0,
            Self::Down2 => -2..=0,
            Self::Both1 => -1..=1,
            Self::Both2 => -2..=2,
        }
    }
}

choice! {
    /// How the order and the octaves combine.
    OctaveMode, default Sequential {
        Sequential = "Sequential": "The whole cycle in each octave.",
        Interleaved = "Interleaved": "Every octave of each note before the next note.",
        Spread = "Spread": "Add the octaves to the chord, then order it.",
    }
}

choice! {
    /// How many notes of a step arpeggio fit in one step.
    Speed, default Four {
        One = "1": "One note a step.",
        Two = "2": "Two notes a step.",
        Three = "3": "Three notes a step.",
        Four = "4": "Four notes a step.",
        Six = "6": "Six notes a step.",
        Eight = "8": "Eight notes a step.",
    }
}

impl Speed {
    /// Notes a step.
    pub fn notes(self) -> u32 {
        u32::from(self.name().as_bytes()[0] - b'0')
    }
}
