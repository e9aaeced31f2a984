//! The keyboard client against the simulated keyboard, and both against the firmware's recordings.

mod bench;
mod exchanges;
mod faults;
mod files;
mod fitting;
#[cfg(target_os = "linux")]
mod hidraw;
mod playback;
mod slots;
