//! The `alberti` command, as a user runs it.
#![cfg(any(target_os = "linux", windows))]

#[cfg(feature = "jack-midi")]
#[path = "../../crates/hardware/tests/ports/jack.rs"]
mod jack;

mod chords;
mod files;
mod hard_cases;
mod home;
mod keyboard;
mod midi;

use std::path::Path;
use std::process::Command;

const ALBERTI: &str = env!("CARGO_BIN_EXE_alberti");

struct Outcome {
    ok: bool,
    out: String,
    err: String,
}

impl Outcome {
    /// Runs a command with `folder` as its home and working folder.
    fn of(command: &mut Command, folder: &Path) -> Self {
        let command = command.current_dir(folder).env("HOME", folder).env_remove("XDG_DATA_HOME");
        let output = command.env_remove("DISPLAY").output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { ok: output.status.success(), out: text(output.stdout), err: text(output.stderr) }
    }

    #[track_caller]
    fn succeeds(self) -> Self {
        assert!(self.ok, "{}", self.err);
        self
    }

    #[track_caller]
    fn fails_with(self, cause: &str) {
        assert!(!self.ok && self.out.is_empty() && self.err.contains(cause), "{}{}", self.out, self.err);
    }
}
