//! Steps, the second stage: which step of its patterns a track is on at any moment, what that step
//! holds, and when it is heard. All of it follows from a [`Phrase`] by arithmetic.
//!
//! Time is *written* until [`Timing`] has swung, grooved and humanised it, and *heard* from then on.

mod chords;
mod dice;
mod dynamics;
mod phrase;
mod step;
mod swing;
mod switch;
mod timing;
mod track;

pub(crate) use dice::{Dice, Purpose};
pub(crate) use phrase::{Leg, Phrase, Slot};
pub(crate) use step::StepView;
pub(crate) use timing::Timing;
pub(crate) use track::{Downbeats, TrackView};
