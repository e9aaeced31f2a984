//! What an instance saves, and the one way to change it.
//!
//! # Threads
//!
//! The host loads state on a thread of its own, perhaps during `process`, and the editor edits on
//! another. Both go through [`Store::change`], and the audio thread picks the result up whole with
//! [`Store::take_changes`], without waiting.

mod held;
mod saved;

use crate::params::HostParam;
use crate::wrapper::HostCall;
use alberti_engine::link::Remote;
use alberti_gui::Commit;
use alberti_hardware::ports::Ports;
use alberti_model::{Document, ParamId, Params, Preset, TrackId, Value};
use held::SavedChord;
use nice_plug::prelude::BoolParam;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Which parts have changed: a bit for each track, and these two.
#[derive(Clone, Copy)]
pub(crate) struct Changes(u32);

impl Changes {
    const GLOBAL: u32 = 1 << TrackId::COUNT;
    const SCORE: u32 = Self::GLOBAL << 1;

    fn bit(id: ParamId) -> u32 {
        match id {
            ParamId::Global(_) => Self::GLOBAL,
            ParamId::Track(track, _) => 1 << track.index(),
        }
    }

    pub(crate) fn has_score(self) -> bool {
        self.0 & Self::SCORE != 0
    }

    pub(crate) fn includes(self, id: ParamId) -> bool {
        self.0 & Self::bit(id) != 0
    }
}

/// The editor's window, in points before zoom.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct WindowState {
    pub(crate) size: [f32; 2],
    pub(crate) zoom: f32,
}

impl Default for WindowState {
    fn default() -> Self {
        Self { size: [1120.0, 700.0], zoom: 1.0 }
    }
}

impl WindowState {
    fn is_sane(&self) -> bool {
        self.size.iter().all(|side| (200.0..=8000.0).contains(side)) && (1.0..=2.0).contains(&self.zoom)
    }
}

/// What the standalone remembers of this computer, beside its preset.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Setup {
    window: WindowState,
    midi_inputs: Vec<String>,
    #[serde(skip_serializing_if = "SavedChord::is_empty")]
    held: SavedChord,
}

#[derive(Default)]
pub(crate) struct Extras {
    pub(crate) midi_inputs: Vec<String>,
    pub(crate) window: WindowState,
    /// What went wrong with the last load, for the editor to show.
    pub(crate) notice: Option<String>,
    /// Fields that could not be read, to be saved back as they came until the user edits.
    unread: BTreeMap<String, String>,
}

pub(crate) struct Store {
    pub(crate) remote: Remote,
    pub(crate) ports: Ports,
    pub(crate) touched: BoolParam,
    pub(crate) call: HostCall,
    params: Box<[HostParam]>,
    /// Set where the engine moved a parameter and the host has yet to be told.
    unreported: Box<[AtomicBool]>,
    any_unreported: AtomicBool,
    had_editor: AtomicBool,
    changes: Arc<AtomicU32>,
    /// Held for the whole of a change, which also keeps a save from seeing half of one.
    extras: Mutex<Extras>,
    changing: AtomicBool,
    loads: AtomicU64,
}

impl Store {
    pub(crate) fn new(remote: Remote, ports: Ports, initial: &Preset) -> Self {
        ports.set_outputs(&initial.document.outputs);
        let changes = Arc::new(AtomicU32::new(0));
        let param = |id| {
            let changes = changes.clone();
            let param = HostParam::new(id, move || _ = changes.fetch_or(Changes::bit(id), Release));
            param.set(initial.params.get(id));
            param
        };
        Self {
            remote,
            ports,
            touched: BoolParam::new("Edited", false).hide(),
            params: ParamId::all().map(param).collect(),
            unreported: ParamId::all().map(|_| AtomicBool::new(false)).collect(),
            any_unreported: AtomicBool::new(false),
            had_editor: AtomicBool::new(false),
            call: HostCall::default(),
            changes,
            extras: Mutex::default(),
            changing: AtomicBool::new(false),
            loads: AtomicU64::new(0),
        }
    }

    pub(crate) fn param(&self, id: ParamId) -> &HostParam {
        &self.params[id.index()]
    }

    /// The parameter at this place among [`ParamId::all`].
    pub(crate) fn param_at(&self, index: usize) -> &HostParam {
        &self.params[index]
    }

    pub(crate) fn note_editor(&self) {
        self.had_editor.store(true, Release);
    }

    #[inline]
    pub(crate) fn has_had_editor(&self) -> bool {
        self.had_editor.load(Acquire)
    }

    pub(crate) fn params(&self) -> Params {
        let mut params = Params::default();
        ParamId::all().for_each(|id| params.set(id, self.param(id).get()));
        params
    }

    pub(crate) fn preset(&self) -> Preset {
        Preset { params: self.params(), document: self.remote.document() }
    }

    pub(crate) fn extras(&self) -> MutexGuard<'_, Extras> {
        self.extras.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn set_midi_inputs(&self, names: Vec<String>) {
        self.ports.set_inputs(&names);
        self.extras().midi_inputs = names;
    }

    pub(crate) fn setup(&self) -> Setup {
        let extras = self.extras();
        Setup {
            window: extras.window,
            midi_inputs: extras.midi_inputs.clone(),
            held: SavedChord::of(&self.remote.held_chord()),
        }
    }

    pub(crate) fn restore(&self, setup: Setup) {
        self.extras().window = Some(setup.window).filter(WindowState::is_sane).unwrap_or_default();
        self.set_midi_inputs(setup.midi_inputs);
        self.remote.restore_chord(setup.held.chord());
        self.changes.fetch_or(Changes::SCORE, Release);
    }

    /// Moves on when the host begins to load a state, and again when all of it is in place.
    pub(crate) fn loads(&self) -> u64 {
        self.loads.load(Acquire)
    }

    /// For the audio thread: what has changed since the last call, unless a change is under way.
    #[inline]
    pub(crate) fn take_changes(&self) -> Option<Changes> {
        (self.changes.load(Relaxed) != 0 && !self.changing.load(Acquire))
            .then(|| Changes(self.changes.swap(0, AcqRel)))
    }

    /// For the audio thread: a scene or a learned controller has moved a parameter.
    pub(crate) fn set_from_engine(&self, id: ParamId, raw: i32) {
        self.param(id).set(raw);
        self.unreported[id.index()].store(true, Release);
        self.any_unreported.store(true, Release);
    }

    #[inline]
    pub(crate) fn has_unreported(&self) -> bool {
        self.any_unreported.load(Acquire)
    }

    /// Has `tell` tell the host of each parameter that [`Self::set_from_engine`] has moved. One that
    /// the host does not take is offered again.
    pub(crate) fn report(&self, mut tell: impl FnMut(ParamId) -> bool) {
        let mut refused = false;
        for (id, unreported) in ParamId::all().zip(&self.unreported).filter(|(_, flag)| flag.load(Acquire)) {
            let told = tell(id);
            unreported.store(!told, Release);
            refused |= !told;
        }
        self.any_unreported.store(refused, Release);
    }

    /// Makes an edit, unless the host has loaded another state since the editor last looked. One to
    /// the document gives up whatever could not be read.
    pub(crate) fn edit(&self, commit: &Commit) {
        let mut extras = self.extras();
        if commit.loads == self.loads() {
            if commit.document.is_some() {
                (extras.unread, extras.notice) = Default::default();
            }
            self.change(&extras, &commit.params, commit.document.clone(), commit.new_preset);
        }
    }

    fn change(
        &self,
        _turn: &MutexGuard<Extras>,
        params: &[(ParamId, i32)],
        document: Option<Document>,
        new_preset: bool,
    ) {
        self.changing.swap(true, AcqRel);
        if let Some(document) = document {
            self.ports.set_outputs(&document.outputs);
            self.remote.publish(document, new_preset);
            self.changes.fetch_or(Changes::SCORE, Release);
        }
        params.iter().for_each(|&(id, raw)| self.param(id).set(id.spec().clamp(raw)));
        self.changing.store(false, Release);
    }
}
