//! `alberti [PRESET]`: the plugin in a window of its own.

use super::ending::Ending;
use super::memory::{Computer, Memory};
use crate::audio::{self, Route};
use crate::plugin::{Alberti, STANDALONE_START, Start};
use alberti_model::{Preset, Tempo};
use anyhow::{Result, ensure};
use std::io::Write;

#[derive(clap::Args)]
pub(super) struct Args {
    /// A preset's name, or a preset, MIDI, tracker or hub file [default: where you left off]
    preset: Option<String>,
    /// The tempo [default: the preset's]
    #[arg(long, value_name = "N")]
    bpm: Option<Tempo>,
    /// Starts with Play pressed
    #[arg(long)]
    play: bool,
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
    /// A MIDI input to listen to in place of all keyboards, unless the backend is JACK; an empty name lists them
    #[arg(long, value_name = "NAME")]
    midi_input: Option<String>,
    /// The MIDI output that stands in for the host, unless the backend is JACK
    #[arg(long, value_name = "NAME")]
    midi_output: Option<String>,
}

pub(super) fn run(args: Args) -> Result<()> {
    if args.output_device.as_deref() == Some("") {
        let names = audio::device_names();
        ensure!(!names.is_empty(), "no audio output was found");
        return Ok(writeln!(std::io::stdout(), "{}", names.join("\n"))?);
    }
    let named = args.preset.as_deref().map(super::open).transpose()?;
    // The framework would play on unseen, with no way to stop it but a signal.
    let headless = cfg!(all(unix, not(target_os = "macos")))
        && std::env::var_os("DISPLAY").is_none_or(|name| name.is_empty());
    ensure!(
        !headless,
        "there is no display to open a window on (DISPLAY is not set); `alberti render` needs none"
    );
    let memory = Memory::open()?;
    let (last, Computer { setup, ignored_inputs, audio_device }) = (memory.preset(), memory.computer());
    let mut preset = Preset::default();
    if let Some(other) = named.as_ref().or(last.as_ref()) {
        preset.load(other);
    }
    preset.params.global.preview = last.as_ref().is_none_or(|last| last.params.global.preview);
    if let Some(last) = last.filter(|last| named.is_some() && *last != preset) {
        memory.set_aside(&last)?;
    }
    if let Some(tempo) = args.bpm {
        preset.document.info_mut().tempo = tempo;
    }
    #[cfg(target_os = "macos")]
    alberti_hardware::ports::make_first_client();
    let Args { backend, output_device: device, sample_rate, period_size, .. } = args;
    let route = audio::settle(Route { backend, device, sample_rate, period_size }, audio_device);
    STANDALONE_START.get_or_init(|| Start {
        preset,
        setup,
        // The framework opens these two itself. We would hear the one twice, and might loop through the other.
        hears_new_inputs: args.midi_input.is_none() && args.midi_output.is_none(),
        ignored_inputs,
        playing: args.play,
        may_use_jack: route.backend == "jack",
    });

    let options = [
        ("backend", Some(route.backend)),
        ("sample-rate", Some(route.sample_rate.to_string())),
        ("period-size", Some(route.period_size.to_string())),
        ("output-device", route.device),
        ("midi-input", args.midi_input),
        ("midi-output", args.midi_output),
    ];
    let options = options.into_iter().filter_map(|(name, value)| Some(format!("--{name}={}", value?)));
    let ending = Ending::prepare(memory);
    let ran = nice_plug::prelude::nice_export_standalone_with_args::<Alberti, _>(
        ["alberti".into()].into_iter().chain(options),
    );
    let saved = ending.finish();
    ensure!(ran, "the standalone could not start; in a terminal, the line above says why");
    saved
}
