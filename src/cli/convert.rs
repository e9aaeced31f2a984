//! `alberti convert`.

use alberti_engine::{Render, render_tracks};
use alberti_formats::{Format, file, midi};
use alberti_model::{Performance, Pitch, Preset, Rate};
use anyhow::{Result, bail};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub(super) struct Args {
    /// A preset's name, or a preset (.json), MIDI, tracker (.txt), hub (.bin) or chord set (.rpc, .progression) file
    #[arg(value_name = "IN", value_hint = clap::ValueHint::FilePath)]
    input: String,
    /// The file to write; its extension chooses the format: .json, .mid, .txt or .bin
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Moves a MIDI file's notes to this grid, such as 1/16 [default: keep the played timing]
    #[arg(long, value_name = "RATE", alias = "quantize")]
    quantise: Option<Rate>,
    /// Hears a MIDI file's chords, and makes a Chords track of them
    #[arg(long, conflicts_with = "quantise")]
    chords: bool,
}

pub(super) fn run(args: Args) -> Result<()> {
    // An RMID file is a wrapper that Alberti reads but does not write.
    let is_wrapper = args.output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rmi"));
    let Some(format) = Format::of(&args.output).filter(|_| !is_wrapper) else {
        bail!("{}: the name must end in .json, .mid, .txt or .bin", args.output.display());
    };
    let preset = match args.quantise {
        None if args.chords => super::with_remarks(alberti_formats::open_chords(Path::new(&args.input))?),
        None => super::open(&args.input)?,
        Some(rate) => open_quantised(Path::new(&args.input), rate)?,
    };
    let exported = format.write(&preset, || play(&preset)).map_err(|error| error.in_file(&args.output))?;
    file::save_atomically(&args.output, &exported.bytes)?;
    exported.remarks.iter().for_each(|remark| eprintln!("{remark}"));
    eprintln!("Wrote {}", args.output.display());
    Ok(())
}

fn open_quantised(path: &Path, rate: Rate) -> Result<Preset> {
    if Format::of(path) != Some(Format::Midi) {
        bail!("{}: --quantise is for MIDI files; convert this to .mid first", path.display());
    }
    Ok(super::with_remarks(alberti_formats::open_file(path, midi::Import { quantise: Some(rate) })?))
}

fn play(preset: &Preset) -> Performance {
    let mut settings = Render::default();
    if preset.active_tracks().any(|track| preset.document.track(track).setup.needs_hands()) {
        eprintln!(
            "This preset plays from keys, so C4, E4 and G4 were held. `alberti render --hold` takes others."
        );
        settings.hold = Pitch::C_MAJOR.into();
    }
    render_tracks(preset, &settings).in_whole_bars()
}
