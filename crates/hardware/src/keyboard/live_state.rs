//! The state of the keyboard's own arpeggiator.

use super::Mode;

/// What the keyboard's arpeggiator is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LiveState {
    /// Whether it is on.
    pub running: bool,
    /// Whether it follows the tempo.
    pub sync: bool,
    /// Whether released keys keep playing.
    pub latch: bool,
    /// How it treats several keys.
    pub mode: Mode,
    /// The id of the chosen arp.
    pub selected: u8,
}
