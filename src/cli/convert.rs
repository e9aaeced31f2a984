//! `alberti convert`.

use alberti_engine::{Render, render};
use alberti_formats::{Format, file, midi};
use alberti_model::{Performance, Pitch, Preset, Rate};
use anyhow::{Result, bail};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub(super) struct Args {
    /// A preset's name, or a preset (.json), MIDI, tracker (.txt) or hub (.bin) file
    #[arg(value_name = "IN", value_hint = clap::ValueHint::FilePath)]
    input: String,
    /// The file to write; its extension chooses the format: .json, .mid, .txt or .bin
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Moves a MIDI file's notes to this grid, such as 1/16 [default: keep the played timing]
    #[arg(long, value_name = "RATE", alias = "quantize")]
    quantise: Option<Rate>,
}

pub(super) fn run(args: Args) -> Result<()> {
    // An RMID file is a wrapper that Alberti reads but does not write.
    let is_wrapper = args.output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rmi"));
    let Some(format) = Format::of(&args.output).filter(|_| !is_wrapper) else {
        bail!("{}: the name must end in .json, .mid, .txt or .bin", args.output.display());
    };
    let preset = match args.quantise {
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
    let loaded = alberti_formats::open_file(path, midi::Import { quantise: Some(rate) })?;
    loaded.remarks.iter().for_each(|remark| eprintln!("{remark}"));
    Ok(loaded.preset)
}

fn play(preset: &Preset) -> Performance {
    let mut settings = Render::default();
    if preset.active_tracks().any(|track| preset.document.track(track).setup.needs_keys()) {
        eprintln!(
            "This preset plays from keys, so C4, E4 and G4 were held. `alberti render --hold` takes others."
        );
        settings.hold = Pitch::C_MAJOR.into();
    }
    render(preset, &settings)
}
