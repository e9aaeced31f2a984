//! `alberti keyboard push`.

use super::connection::{self, Consent, Which};
use alberti_engine::render_held;
use alberti_hardware::keyboard::{
    Frame, Generation, Imported, NamedPreset, Progress, Slot, Target, fit, upload_frames,
};
use alberti_model::{PatternId, Pitch, Preset, Tempo, TrackId};
use anyhow::{Result, anyhow, ensure};
use std::io::Write;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[group(id = "push")]
pub struct Args {
    /// A preset's name, a file that `convert` reads, or a keyboard preset.
    file: String,
    /// The slot's id. On 2026-03 firmware, arps go in 48-67 and sequences in 116-135.
    #[arg(long, value_name = "N")]
    slot: u8,
    /// The track to send [default: the first that is on]
    #[arg(long, value_name = "1-16")]
    track: Option<TrackId>,
    /// The pattern to send [default: the one that the track plays]
    #[arg(long, value_name = "1-16")]
    pattern: Option<PatternId>,
    /// The keys that an Arp or Keys track is fixed over.
    #[arg(long, value_name = "KEYS", value_delimiter = ',', default_value = "C4,E4,G4")]
    chord: Vec<Pitch>,
    /// The name to keep in the local record of the slot.
    #[arg(long, value_name = "TEXT")]
    name: Option<String>,
    /// Writes the keyboard's version to a file, to listen to.
    #[arg(long, value_name = "OUT.mid or OUT.wav")]
    hear: Option<PathBuf>,
    /// Needs no device: prints each frame for 2026-03 firmware.
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    which: Which,
    #[command(flatten)]
    consent: Consent,
}

enum Material {
    Exact(NamedPreset),
    Song(Box<Preset>),
}

pub fn run(args: &Args) -> Result<()> {
    let source = read(args)?;
    let keyboard = if args.dry_run { None } else { Some(args.which.connect()?) };
    let generation = keyboard.as_ref().map_or(Generation::March2026, |keyboard| keyboard.generation());
    let (mut named, tempo, lossy) = match &source {
        Material::Exact(named) => (named.clone(), Tempo::default(), false),
        Material::Song(preset) => {
            let (named, lossy) = convert(args, preset, generation);
            (named, preset.document.info.tempo, lossy)
        }
    };
    named.name = args.name.clone().unwrap_or(named.name);
    let slot = Slot { kind: named.preset.kind(), id: args.slot };
    generation.check(slot, &named.preset)?;
    if let Some(path) = &args.hear {
        let (imported, key) =
            (Imported::new(&named.preset), args.chord.iter().min().copied().unwrap_or_default());
        let (played, preset) = (imported.perform(key, tempo, &render_held), imported.to_preset(&named.name));
        crate::cli::render::save(&played, &preset.document, path)?;
    }
    let Some(mut keyboard) = keyboard else {
        let frames = upload_frames(slot, &named.preset)?;
        return Ok(frames.iter().try_for_each(|frame| writeln!(std::io::stdout(), "{}", hex(frame)))?);
    };
    args.consent.to_overwrite(&mut keyboard, slot, lossy)?;
    let backup = keyboard.send(slot, &named, &Progress::default())?;
    connection::report(&format!("Sent to {slot}: {}.", named.preset.header()), backup);
    eprintln!("If the keyboard already had this slot loaded, `alberti keyboard play` reloads it.");
    Ok(())
}

fn read(args: &Args) -> Result<Material> {
    let path = Path::new(&args.file);
    // What is not text is no keyboard preset, and the other readers will say what is wrong with it.
    let text = if path.is_file() {
        alberti_formats::file::read_text(path).unwrap_or_default()
    } else {
        String::new()
    };
    if !NamedPreset::is_meant(&text) {
        return Ok(Material::Song(Box::new(crate::cli::open(&args.file)?)));
    }
    let file = &args.file;
    ensure!(
        args.track.is_none() && args.pattern.is_none(),
        "{file} is a keyboard preset, which has no tracks or patterns to choose from"
    );
    let mut named = NamedPreset::from_json(text.as_bytes()).map_err(|cause| anyhow!("{file}: {cause}"))?;
    if named.name.is_empty() {
        named.name = path.file_stem().unwrap_or_default().to_string_lossy().into();
    }
    Ok(Material::Exact(named))
}

/// Tells what does not fit, and returns whether there is any.
fn convert(args: &Args, preset: &Preset, generation: Generation) -> (NamedPreset, bool) {
    let track = args.track.or(preset.active_tracks().next()).unwrap_or_default();
    let pattern = args.pattern.unwrap_or(preset.current_pattern(track));
    let target = Target { track, pattern, chord: args.chord.clone(), generation };
    let fitted = fit(preset, &target, &render_held);
    fitted.remarks.iter().for_each(|remark| eprintln!("{remark}"));
    fitted.losses.iter().for_each(|loss| eprintln!("Does not fit: {loss}"));
    (fitted.named(), !fitted.losses.is_empty())
}

pub fn hex(frame: &Frame) -> String {
    frame.iter().map(|byte| format!("{byte:02x}")).collect()
}
