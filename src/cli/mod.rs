//! The command line. Results go to standard output and messages to standard error.

mod chords;
#[cfg(windows)]
mod console;
mod convert;
pub(crate) mod ending;
mod keyboard;
mod memory;
mod presets;
mod render;
mod standalone;
mod wav;

use alberti_model::Preset;
use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};
use std::process::ExitCode;

/// An arpeggiator and step sequencer. With no command, opens the standalone.
#[derive(Parser)]
#[command(name = "alberti", version, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(flatten)]
    standalone: standalone::Args,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Plays a preset offline, to a table, JSON, a MIDI file or a WAV file
    Render(render::Args),
    /// Converts between preset, MIDI, tracker text and hub image files
    Convert(convert::Args),
    /// Spells out the chords of a chart, of a MIDI file, or of some notes
    Chords(chords::Args),
    /// Lists the factory presets and your own
    Presets(presets::Args),
    /// Talks to a MIDIswitch keyboard
    Keyboard(keyboard::Args),
    /// Prints a script that teaches a shell these commands
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Runs the `alberti` executable.
pub fn main() -> ExitCode {
    #[cfg(windows)]
    console::join();
    let cli = Cli::parse();
    let result = match cli.command {
        None => standalone::run(cli.standalone),
        Some(Command::Render(args)) => render::run(args),
        Some(Command::Convert(args)) => convert::run(args),
        Some(Command::Chords(args)) => chords::run(args),
        Some(Command::Presets(args)) => presets::run(args),
        Some(Command::Keyboard(args)) => keyboard::run(args),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "alberti", &mut script);
            std::io::Write::write_all(&mut std::io::stdout(), &script).map_err(Into::into)
        }
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        // The reader of our output, such as `head`, has seen enough.
        Err(error)
            if error
                .downcast_ref::<std::io::Error>()
                .is_some_and(|io| io.kind() == std::io::ErrorKind::BrokenPipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("alberti: {error:#}");
            #[cfg(windows)]
            console::show_if_unseen(&format!("{error:#}"));
            ExitCode::FAILURE
        }
    }
}

/// Opens a preset by name or path, and reports whatever did not carry over.
fn open(name_or_path: &str) -> Result<Preset> {
    Ok(with_remarks(alberti_formats::open(name_or_path)?))
}

fn with_remarks(loaded: alberti_formats::Loaded) -> Preset {
    loaded.remarks.iter().for_each(|remark| eprintln!("{remark}"));
    loaded.preset
}
