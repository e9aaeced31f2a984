//! The host's transport, and musical time against samples.

mod clock;
mod timeline;

pub(crate) use clock::{BEAT, Clock, HOST_ROUNDING, Motion};
pub(crate) use timeline::{Bars, HAIR, NEVER, Sample, Timeline, floor, grid_before, grid_from};
