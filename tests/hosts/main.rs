//! The built CLAP and VST3, in test hosts.
#![cfg(any(target_os = "linux", windows))]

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
