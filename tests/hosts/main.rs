//! The built CLAP and VST3, in test hosts.
#![cfg(any(target_os = "linux", windows))]

#[path = "../daw/mod.rs"]
mod daw;

mod any_start;
mod chord_changes;
mod contracts;
mod exact_time;
mod feel;
mod formats;
mod hands;
mod harmony;
mod instances;
mod lost_notes;
mod mpe;
mod rig;
mod scenarios;
mod song;
mod state;
mod steps;
mod transport;
