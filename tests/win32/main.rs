//! The editor in real windows on Windows. These tests move the mouse and write to the user's data
//! folder, so only `cargo xtask wine` runs them, in an installation of its own.
#![cfg(windows)]

#[path = "../daw/mod.rs"]
mod daw;
#[path = "../../plugin-gui/tests/desk/mod.rs"]
mod desk;

mod embedded;
mod screen;
mod standalone;
