//! `cargo xtask`: each task gets the system packages that it needs, and then does its job.

mod bundle;
mod juce;
mod macos;
mod mingw;
mod notices;
mod packages;
mod shell;
mod vm;
mod windows;
mod wine;

use anyhow::Result;
use bundle::Bundle;
use clap::Parser;
use packages::Need;
use shell::{cargo, run};
use std::path::Path;
use std::process::{Command, ExitCode};

/// The preset that `start` plays.
const DEMO: &str = "City Lights";

/// Sets up, builds, tests, installs and packs Alberti.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Builds and installs Alberti, and opens the standalone playing a demo
    Start,
    /// Runs the tests
    Test {
        /// Passed to the test programs: a name to filter by, or --ignored
        #[arg(allow_hyphen_values = true, trailing_var_arg = true)]
        arguments: Vec<String>,
    },
    /// Builds Alberti and installs both plugins and the program for this user
    Install(Formats),
    /// Removes what `install` put in place, and keeps your presets
    Uninstall,
    /// Builds both plugins and the program into target/bundled
    Bundle {
        /// Builds quickly, with the checks that abort on an allocation in the audio thread
        #[arg(long)]
        debug: bool,
        /// The default; accepted because other plugins' bundlers want it
        #[arg(long, conflicts_with = "debug")]
        release: bool,
        /// Can only be `alberti`; accepted for the same reason
        #[arg(value_parser = ["alberti"], hide = true)]
        package: Option<String>,
        #[command(flatten)]
        formats: Formats,
    },
    /// Packs a release archive into target/dist
    Dist(Formats),
    /// Counts instructions with callgrind, and measures time and memory
    Bench {
        /// Runs only the measurements whose name holds this
        filter: Option<String>,
    },
    /// Takes the manual's screenshots afresh, into docs/images
    Screenshots,
    /// Builds for Windows, on Debian, and packs a release archive into target/dist
    Windows,
    /// Runs the Windows build's tests under Wine, and tries its archive there
    Wine {
        /// Runs only the tests whose name holds this; `archive` tries only the archive
        filter: Option<String>,
    },
    /// Tries MIDI ports, the keyboard's HID and Qtractor in a virtual machine
    Vm {
        /// Runs only the checks whose name holds this
        filter: Option<String>,
    },
    /// Plays the VST3 in a JUCE host
    Juce,
}

#[derive(clap::Args)]
struct Formats {
    /// On macOS, adds an Audio Unit for Logic
    #[arg(long)]
    au: bool,
}

fn main() -> ExitCode {
    perform(Task::parse()).map_or_else(
        |error| {
            eprintln!("cargo xtask: {error:#}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn perform(task: Task) -> Result<()> {
    std::env::set_current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(".."))?;
    match task {
        Task::Start => start(),
        Task::Test { arguments } => {
            packages::ensure(&[Need::Build, Need::Window, Need::Test])?;
            run(cargo(["test", "--workspace", "--features", "jack-midi", "--no-fail-fast", "--"])
                .args(arguments))
        }
        Task::Install(formats) => {
            packages::ensure(&[Need::Build, Need::Window])?;
            Bundle::build_with(false, formats.au)?.install()
        }
        Task::Uninstall => bundle::uninstall(),
        Task::Bundle { debug, formats, .. } => {
            packages::ensure(&[Need::Build])?;
            Bundle::build_with(debug, formats.au).map(drop)
        }
        Task::Dist(formats) => {
            packages::ensure(&[Need::Build])?;
            println!("{}", Bundle::build_with(false, formats.au)?.pack()?.display());
            Ok(())
        }
        Task::Bench { filter } => {
            packages::ensure(&[Need::Build, Need::Bench])?;
            run(cargo(["bench", "--bench", "cost", "--"]).args(filter))
        }
        Task::Windows => windows::pack(),
        Task::Wine { filter } => wine::test(filter.as_deref()),
        Task::Vm { filter } => vm::test(filter.as_deref()),
        Task::Juce => juce::test(),
        Task::Screenshots => {
            packages::ensure(&[Need::Build, Need::Window, Need::Test])?;
            let test = ["test", "--workspace", "--features", "jack-midi", "--test", "desktop", "screenshots"];
            run(cargo(test).env("ALBERTI_SCREENSHOTS", std::path::absolute("docs/images")?))
        }
    }
}

fn start() -> Result<()> {
    packages::ensure(&[Need::Build, Need::Window])?;
    let bundle = Bundle::build(false)?;
    bundle.install()?;
    let x11 = cfg!(all(unix, not(target_os = "macos")));
    if !x11 || std::env::var_os("DISPLAY").is_some_and(|name| !name.is_empty()) {
        eprintln!("Opening Alberti with \"{DEMO}\".");
        return run(Command::new(bundle.program()).args([DEMO, "--play"]));
    }
    eprintln!("There is no display, so \"{DEMO}\" is rendered to files.");
    ["demo.mid", "demo.wav"].into_iter().try_for_each(|name| {
        run(Command::new(bundle.program()).args(["render", DEMO, "-o"]).arg(bundle.target().join(name)))
    })
}
