//! What the editor needs from whatever it runs in.

use alberti_engine::link::Remote;
use alberti_hardware::ports::Ports;
use alberti_model::{Document, ParamId, Params};
use std::path::{Path, PathBuf};

/// What Alberti is running as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HostKind {
    /// A CLAP plugin.
    Clap,
    /// A VST3 plugin.
    Vst3,
    /// Its own program.
    Standalone,
}

/// What one frame changed. It must reach the audio thread all at once.
#[derive(Debug)]
#[non_exhaustive]
pub struct Commit {
    /// The parameters that moved, with their raw values.
    pub params: Vec<(ParamId, i32)>,
    /// The document, if it changed.
    pub document: Option<Document>,
    /// Whether this is another preset rather than an edit.
    pub new_preset: bool,
    /// The [`Host::loads`] that it builds on. If that has moved since, the commit is void.
    pub loads: u64,
}

/// Where the standalone's sound goes.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct AudioOutput {
    /// The device in use. Without one there is no sound.
    pub playing: Option<String>,
    /// Why a device that was tried at the start did not open.
    pub failure: Option<String>,
    /// The device for the next start, if the user has picked one.
    pub chosen: Option<String>,
    /// The devices there are, once they have been looked for.
    pub devices: Option<Vec<String>>,
}

impl AudioOutput {
    /// No sound, and nothing known of any device.
    pub const fn new() -> Self {
        Self { playing: None, failure: None, chosen: None, devices: None }
    }
}

/// The plugin around the editor.
pub trait Host: Send + Sync {
    /// What Alberti is running as.
    fn kind(&self) -> HostKind;

    /// The engine, and the document that it plays.
    fn remote(&self) -> &Remote;

    /// The MIDI ports.
    fn ports(&self) -> &Ports;

    /// The parameters as they are now.
    fn params(&self) -> Params;

    /// Makes a change, as part of the gesture under way.
    fn commit(&self, commit: Commit);

    /// The gesture that the last commits belong to is over.
    fn end_gesture(&self) {}

    /// A count that moves whenever the DAW replaces the whole state.
    fn loads(&self) -> u64 {
        0
    }

    /// What was wrong with the state that the DAW loaded, until it is dismissed or edited over.
    fn notice(&self) -> Option<String> {
        None
    }

    /// The user has read the notice.
    fn dismiss_notice(&self) {}

    /// The names of the MIDI inputs that the user has chosen for the standalone.
    fn midi_inputs(&self) -> Vec<String> {
        Vec::new()
    }

    /// Chooses the MIDI inputs of the standalone.
    fn set_midi_inputs(&self, _names: Vec<String>) {}

    /// Where the standalone's sound goes.
    fn audio_output(&self) -> AudioOutput {
        AudioOutput::new()
    }

    /// Brings [`AudioOutput::devices`] up to date, without waiting for it.
    fn look_for_audio_devices(&self) {}

    /// Picks the standalone's audio device for its next start. `None` leaves the choice to it.
    fn choose_audio_device(&self, _name: Option<String>) {}

    /// The folder that keeps work which was never saved. Without one, none is kept.
    fn unsaved_folder(&self) -> Option<PathBuf> {
        None
    }

    /// The room for a window on the screen, in points at 100 % zoom, if that is known.
    fn screen_size(&self) -> Option<[f32; 2]> {
        None
    }

    /// Hands a file to the mouse button that is down, to be dropped into another program. `false`
    /// if that cannot be done here.
    fn drag_file(&self, _file: &Path) -> bool {
        false
    }

    /// Shows a file in the system's file manager. It is called away from the editor's thread.
    fn show_in_folder(&self, _file: &Path) {}
}
