//! Runs `tests/juce` on the VST3 bundle, in pedalboard: a JUCE host that Python drives.

use crate::bundle::Bundle;
use crate::packages::{self, Need};
use crate::shell::run;
use anyhow::{Context, Result};
use std::process::Command;

/// Gets pedalboard, into a Python environment of its own, and runs the checks.
pub(crate) fn test() -> Result<()> {
    packages::ensure(&[Need::Build, Need::Own("python3-venv libatomic1")])?;
    // A debug build aborts if the host makes it allocate in its process call.
    let bundle = Bundle::build(true)?;
    let environment = bundle.target().join("juce");
    let (system, own) = if cfg!(windows) { ("python", "Scripts/python") } else { ("python3", "bin/python") };
    let python = || Command::new(environment.join(own));
    eprintln!("Installing pedalboard with pip, into {}", environment.display());
    run(Command::new(system).args(["-m", "venv"]).arg(&environment))?;
    run(python().args(["-m", "pip", "install", "--quiet", "--requirement", "tests/juce/requirements.txt"]))
        .context("cannot install pedalboard")?;
    let plugin = bundle.program().with_file_name("Alberti.vst3");
    run(python().args(["tests/juce/checks.py", "--verbose"]).env("ALBERTI_VST3", plugin))
}
