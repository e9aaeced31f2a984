//! The built CLAP and VST3, in test hosts.
#![cfg(target_os = "linux")]

#[path = "../daw/mod.rs"]
mod daw;

mod contracts;
mod formats;
mod hands;
mod instances;
mod rig;
mod scenarios;
mod state;
mod transport;
