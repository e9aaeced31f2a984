//! Alberti among real programs: Ardour, JACK, an X server and a mouse.
#![cfg(target_os = "linux")]

#[path = "../daw/mod.rs"]
mod daw;
#[path = "../../plugin-gui/tests/desk/mod.rs"]
mod desk;
#[path = "../../crates/hardware/tests/ports/jack.rs"]
mod jack;

mod ardour;
mod audio;
mod dragging;
mod embedded;
mod harmony_and_feel;
mod listener;
mod machine;
#[cfg(feature = "jack-midi")]
mod ports;
mod screenshots;
mod standalone;
mod timebase;
