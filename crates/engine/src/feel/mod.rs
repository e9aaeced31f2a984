//! Feel: what moves a note in time once a track has chosen it.

mod swing;

pub(crate) use swing::SwingGrid;
