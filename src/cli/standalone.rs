//! `alberti [PRESET]`: the plugin in a window of its own.

use crate::plugin::{Alberti, STANDALONE_START, STANDALONE_STORE};
use crate::store::Store;
use alberti_formats::{file, preset_json};
use alberti_model::{Preset, Tempo};
use anyhow::{Context, Result, ensure};
use std::path::PathBuf;

#[derive(clap::Args)]
pub(super) struct Args {
    /// A preset's name, or a preset, MIDI, tracker or hub file [default: where you left off]
    preset: Option<String>,
    /// The tempo [default: the preset's]
    #[arg(long, value_name = "N")]
    bpm: Option<Tempo>,
    /// The audio system: auto, jack, alsa, core-audio, wasapi, or dummy for none
    #[arg(short, long, value_name = "NAME", default_value = "auto")]
    backend: String,
    /// The audio output, unless the backend is JACK; an empty name lists them
    #[arg(long, value_name = "NAME")]
    output_device: Option<String>,
    /// Samples a second, unless the backend is JACK
    #[arg(short = 'r', long, value_name = "HZ", default_value_t = 48_000)]
    sample_rate: u32,
    /// Samples in a block, unless the backend is JACK
    #[arg(short, long, value_name = "N", default_value_t = 512)]
    period_size: u32,
    /// A MIDI input to listen to, unless the backend is JACK; an empty name lists them
    #[arg(long, value_name = "NAME")]
    midi_input: Option<String>,
    /// The MIDI output that stands in for the host, unless the backend is JACK
    #[arg(long, value_name = "NAME")]
    midi_output: Option<String>,
}

/// The file beside the state that holds the window's size and the MIDI inputs.
const SETUP: &str = "standalone-setup.json";

/// Where the standalone keeps its state between runs.
fn state_path() -> Option<PathBuf> {
    Some(directories::ProjectDirs::from("", "", "Alberti")?.data_dir().join("standalone.json"))
}

/// A state that cannot be read is set aside, so that saving the next one does not destroy it.
fn last_state() -> Option<Preset> {
    let path = state_path().filter(|path| path.exists())?;
    let restored = super::open(&path.to_string_lossy());
    if let Err(error) = &restored {
        let aside =
            (1..).map(|n| path.with_extension(format!("unread-{n}.json"))).find(|aside| !aside.exists())?;
        let kept = if std::fs::rename(&path, &aside).is_ok() { &aside } else { &path };
        eprintln!(
            "Starting afresh, as the last state could not be read: {error:#}\nIt is kept in {}",
            kept.display()
        );
    }
    restored.ok()
}

fn save_state(store: &Store) -> Result<()> {
    let path = state_path().context("there is no home folder to keep the state in")?;
    if let Some(folder) = path.parent() {
        std::fs::create_dir_all(folder).with_context(|| folder.display().to_string())?;
    }
    file::save_atomically(&path, preset_json::to_string(&store.preset()).as_bytes())?;
    Ok(file::save_atomically(&path.with_file_name(SETUP), &serde_json::to_vec_pretty(&store.setup())?)?)
}

pub(super) fn run(args: Args) -> Result<()> {
    let mut preset = Preset::default();
    preset.params.global.preview = true;
    if let Some(name) = &args.preset {
        preset.load(&super::open(name)?);
    } else if let Some(last) = last_state() {
        preset.load(&last);
        preset.params.global.preview = last.params.global.preview;
    }
    if let Some(tempo) = args.bpm {
        preset.document.info_mut().tempo = tempo;
    }
    // The framework would play on unseen, with no way to stop it but a signal.
    let headless = cfg!(all(unix, not(target_os = "macos")))
        && std::env::var_os("DISPLAY").is_none_or(|name| name.is_empty());
    ensure!(
        !headless,
        "there is no display to open a window on (DISPLAY is not set); `alberti render` needs none"
    );
    let setup = state_path()
        .and_then(|path| serde_json::from_slice(&file::read(&path.with_file_name(SETUP)).ok()?).ok());
    STANDALONE_START.get_or_init(|| (preset, setup.unwrap_or_default()));

    let options = [
        ("backend", Some(args.backend)),
        ("sample-rate", Some(args.sample_rate.to_string())),
        ("period-size", Some(args.period_size.to_string())),
        ("output-device", args.output_device),
        ("midi-input", args.midi_input),
        ("midi-output", args.midi_output),
    ];
    let options = options.into_iter().filter_map(|(name, value)| Some(format!("--{name}={}", value?)));
    let ran = nice_plug::prelude::nice_export_standalone_with_args::<Alberti, _>(
        ["alberti".into()].into_iter().chain(options),
    );
    ensure!(ran, "the standalone could not start; the line above says why");
    STANDALONE_STORE.get().map_or(Ok(()), |store| save_state(store))
}
