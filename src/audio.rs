//! Where the standalone's sound goes.
//!
//! Left to itself, the framework falls back on silence without saying so, and panics if a device
//! that it has picked will not open. So each way is tried here first, and it is told which to take.

use alberti_gui::AudioOutput;
use anyhow::{Context, Result, ensure};
use cpal::traits::{DeviceTrait, HostTrait};
use cpal::{BufferSize, Device, SampleFormat, StreamConfig, SupportedBufferSize};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// What the framework calls the system's own audio.
const SYSTEM: &str = if cfg!(windows) {
    "wasapi"
} else if cfg!(target_os = "macos") {
    "core-audio"
} else {
    "alsa"
};

/// The framework's audio options.
#[derive(Clone)]
pub(crate) struct Route {
    pub(crate) backend: String,
    pub(crate) device: Option<String>,
    pub(crate) sample_rate: u32,
    pub(crate) period_size: u32,
}

/// What the window shows of the audio. Only the standalone fills it in.
pub(crate) struct Report {
    pub(crate) output: AudioOutput,
    /// Why the sound does not go where the user expects, until they have read it.
    pub(crate) trouble: Option<String>,
}

pub(crate) fn report() -> MutexGuard<'static, Report> {
    static REPORT: Mutex<Report> = Mutex::new(Report { output: AudioOutput::new(), trouble: None });
    REPORT.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Finds a route that works, and reports on it. `chosen` is the device picked in the window.
///
/// With the backend `auto` the order is that device, JACK, the system's own device, and silence.
/// A device named on the command line comes after JACK.
pub(crate) fn settle(asked: Route, chosen: Option<String>) -> Route {
    let (is_auto, is_system) = (asked.backend == "auto", asked.backend == SYSTEM);
    let mut failed = None;
    let mut try_device = |name: Option<&str>| {
        let opened = open_device(name, &asked);
        let what = name.map_or("The system's audio device".into(), |name| format!("\"{name}\""));
        opened.map_err(|error| failed.get_or_insert(format!("{what} did not open: {error:#}"))).ok()
    };
    let plain = |backend: &str| Route { backend: backend.into(), device: None, ..asked.clone() };
    let found = if is_auto || is_system && asked.device.is_none() {
        (chosen.as_deref().filter(|_| asked.device.is_none()).and_then(|name| try_device(Some(name))))
            .or_else(|| (is_auto && jack_answers()).then(|| (plain("jack"), "JACK".into())))
            .or_else(|| try_device(Some(asked.device.as_deref()?)))
            .or_else(|| try_device(None))
    } else if is_system {
        try_device(asked.device.as_deref())
    } else {
        (asked.backend == "jack").then(|| (plain("jack"), "JACK".into()))
    };
    let (route, playing) = found.unzip();
    let failed = failed.map(|cause| cause.trim_end_matches('.').to_owned());
    let mut report = report();
    report.trouble = failed.as_ref().map(|cause| match &playing {
        Some(other) => format!("{cause}. The sound goes to {other}."),
        None => {
            "There is no sound: no audio device could be opened. Choose one under Audio, on the Outputs page."
                .into()
        }
    });
    if let Some(cause) = &failed {
        eprintln!("{cause}.");
    }
    (report.output.playing, report.output.chosen, report.output.failure) = (playing, chosen, failed);
    // A backend that was asked for by name is left to the framework, which fails if it must.
    route.unwrap_or_else(|| if is_auto { plain("dummy") } else { asked.clone() })
}

/// The names of the system's outputs. This can take long.
pub(crate) fn device_names() -> Vec<String> {
    let mut names = Vec::new();
    let devices = cpal::default_host().output_devices().into_iter().flatten();
    // ALSA lists a device that throws the sound away, and others several times over.
    for about in devices.filter_map(|device| device.description().ok()) {
        if about.driver() != Some("null") && !names.iter().any(|name| name == about.name()) {
            names.push(about.name().to_owned());
        }
    }
    names
}

/// The framework gives up on JACK if its name is taken, as it is by another Alberti.
fn jack_answers() -> bool {
    jack::Client::new("alberti", jack::ClientOptions::NO_START_SERVER)
        .is_ok_and(|(_, status)| status.is_empty())
}

fn name_of(device: &Device) -> Option<String> {
    Some(device.description().ok()?.name().into())
}

/// Opens a device as the framework will, and closes it again. Returns the route and its name.
fn open_device(name: Option<&str>, asked: &Route) -> Result<(Route, String)> {
    let host = cpal::default_host();
    let device = match name {
        Some(name) => host.output_devices()?.find(|device| name_of(device).as_deref() == Some(name)),
        None => host.default_output_device(),
    };
    let device = device.context("it is not there")?;
    let mut formats: Vec<_> = device.supported_output_configs()?.collect();
    let sample_rate = if formats.iter().any(|format| format.contains_rate(asked.sample_rate)) {
        asked.sample_rate
    } else {
        device.default_output_config()?.sample_rate()
    };
    formats.retain(|format| format.contains_rate(sample_rate));
    formats.sort_by_key(|format| {
        (format.sample_format() != SampleFormat::F32, format.channels() < 2, format.channels().abs_diff(2))
    });
    let sized = formats.iter().find_map(|format| match *format.buffer_size() {
        SupportedBufferSize::Range { min, max } => Some((format, asked.period_size.max(min).min(max))),
        SupportedBufferSize::Unknown => None,
    });
    let (format, period_size) = sized.context("it names no block size")?;
    ensure!(period_size > 0, "a block needs at least one sample");
    let config = StreamConfig {
        channels: format.channels(),
        sample_rate,
        buffer_size: BufferSize::Fixed(period_size),
    };
    let silence = |data: &mut cpal::Data, _: &_| data.bytes_mut().fill(0);
    drop(device.build_output_stream_raw(config, format.sample_format(), silence, |_| {}, None)?);
    let route = Route { backend: SYSTEM.into(), device: name.map(String::from), sample_rate, period_size };
    Ok((route, name_of(&device).unwrap_or_else(|| "the system's device".into())))
}
