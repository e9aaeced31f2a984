//! The host's transport, and musical time against samples.

mod clock;
mod timeline;
mod track_time;

pub(crate) use clock::{BEAT, Clock, HOST_ROUNDING, Motion};
pub(crate) use timeline::{
    Bars, HAIR, NEVER, Sample, Tick, Timeline, floor, grid_before, grid_from, nearest_tick,
};
pub(crate) use track_time::TrackTime;
