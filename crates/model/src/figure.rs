//! Further orders, and what else shapes an arpeggio.

use crate::Value;

choice! {
    /// An order beyond those of [`crate::Order`].
    FigureKind, default ByOrder {
        ByOrder = "By Order": "Order decides.",
        ThumbUp = "Thumb Up": "The lowest note before each of the others, upwards.",
        ThumbUpDown = "Thumb Up-Down": "The lowest note before each of the others, up and back.",
        PinkyUp = "Pinky Up": "The highest note after each of the others, upwards.",
        PinkyUpDown = "Pinky Up-Down": "The highest note after each of the others, up and back.",
        ConvergeDiverge = "Converge & Diverge": "Towards the middle and out again.",
        RandomOnce = "Random Once": "One shuffle, which then repeats. The Seed decides it.",
        Alberti = "Alberti Bass": "Lowest, highest, middle, highest.",
        Nearest = "Nearest Pitch": "The nearest note that this cycle has not played, also into a new chord.",
        Melodic = "Melodic Walk": "Mostly by step, now and then a leap, and back towards the middle.",
        Drawn = "Drawn": "The order that you draw.",
    }
}

list_with_spares! {
    /// The Figure parameter: a [`FigureKind`], or a place kept for a later one.
    Figure of FigureKind, 32
}

ranged! {
    /// How many of the lowest keys move up an octave.
    Inversion(u8): 0, 8, default 0,
}

ranged! {
    /// How many notes into its order an arpeggio starts.
    OrderOffset(u8): 0, 31, default 0,
}

ranged! {
    /// How many times an arpeggio plays each note.
    NoteRepeats(u8): 1, 8, default 1,
}
