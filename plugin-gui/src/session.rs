//! The preset being edited, and the one way to change it.

use crate::browser::Request;
use crate::frame::Page;
use crate::playback::Cue;
use crate::{Commit, Host};
use alberti_engine::link::{Command, Report, Status};
use alberti_engine::{Action, Playhead};
use alberti_model::{
    Binding, Document, GlobalParam, History, LaneKind, Message, ParamId, Pattern, PatternId, Preset, Tempo,
    Tone, Track, TrackId, TrackParams, Value, Velocity,
};
use egui::{Color32, Rect};
use std::sync::Arc;

/// The name of the undo step that replaces the preset.
const LOAD: &str = "Load Preset";

/// A line for the user.
pub struct Remark {
    pub text: String,
    /// An error stays until it is dismissed; anything else fades.
    pub is_error: bool,
    /// When it was first shown.
    pub since: Option<f64>,
}

pub struct Session {
    pub host: Arc<dyn Host>,
    /// What the engine is doing, as of this frame.
    pub status: Status,
    /// The MIDI traffic since the last frame.
    pub reports: Vec<Report>,
    /// The track that the pages show.
    pub track: TrackId,
    /// The parameter that the next controller to move will be tied to.
    pub learning: Option<ParamId>,
    pub remark: Option<Remark>,
    pub page: Page,
    /// What the transport is to do once this frame's edits are with the engine.
    pub cue: Option<Cue>,
    /// What the browser has yet to do.
    pub requests: Vec<Request>,
    /// Where the tracks were drawn in this frame, for a file to be dropped on.
    pub track_areas: Vec<(TrackId, Rect)>,
    /// The presets that were loaded over, and that have yet to be looked at for unsaved work.
    pub replaced: Vec<Preset>,
    /// How many times the host has been handed an edit.
    pub commits: u64,
    preset: Preset,
    /// What the host has.
    committed: Preset,
    new_preset: bool,
    history: History,
    loads: u64,
    /// The pattern shown for each track while it plays its chain.
    chain_views: [PatternId; TrackId::COUNT],
}

impl Session {
    pub fn new(host: Arc<dyn Host>) -> Self {
        // Read first: if a load comes in between, the next frame starts again.
        let loads = host.loads();
        let preset = Preset { params: host.params(), document: host.remote().document() };
        Self {
            status: Status::default(),
            reports: Vec::new(),
            track: preset.first_active_track(),
            learning: None,
            remark: None,
            page: Page::Grid,
            cue: None,
            requests: Vec::new(),
            track_areas: Vec::new(),
            replaced: Vec::new(),
            commits: 0,
            chain_views: std::array::from_fn(|index| first_heard(&preset, TrackId::from_index(index))),
            committed: preset.clone(),
            preset,
            new_preset: false,
            history: History::default(),
            loads,
            host,
        }
    }

    pub fn begin_frame(&mut self) {
        if self.host.loads() != self.loads {
            // The undo steps describe a document that is gone.
            *self = Self { page: self.page, ..Self::new(self.host.clone()) };
        }
        self.track_areas.clear();
        self.preset.params = self.host.params();
        self.committed.params = self.preset.params;
        self.status = self.host.remote().status();
        self.reports = self.host.remote().reports();
        self.learn();
    }

    /// Hands this frame's edits to the host. While `in_gesture` or `in_take`, later edits join the
    /// same undo step.
    pub fn end_frame(&mut self, in_gesture: bool, in_take: bool) {
        let moved = ParamId::all().filter(|&id| self.preset.params.get(id) != self.committed.params.get(id));
        let params: Vec<_> = moved.map(|id| (id, self.preset.params.get(id))).collect();
        let new_preset = std::mem::take(&mut self.new_preset);
        let edited = new_preset || !shares_everything(&self.preset.document, &self.committed.document);
        if edited || !params.is_empty() {
            self.host.commit(Commit {
                params,
                document: edited.then(|| self.preset.document.clone()),
                new_preset,
                loads: self.loads,
            });
            self.committed = self.preset.clone();
            self.commits += 1;
        }
        if new_preset && self.status.start_beat != 0.0 {
            self.send(Command::Locate(0));
        }
        if !in_gesture {
            if !in_take {
                self.history.end_gesture(&self.preset);
            }
            self.host.end_gesture();
        }
    }

    pub fn preset(&self) -> &Preset {
        &self.preset
    }

    /// See [`Host::loads`].
    pub fn loads(&self) -> u64 {
        self.loads
    }

    /// Changes the preset. `label` names the undo step, as in "Undo Draw".
    pub fn edit(&mut self, label: &'static str, edit: impl FnOnce(&mut Preset)) {
        if let Err(error) = self.history.edit(&mut self.preset, label, edit) {
            self.complain(format!("That would make {error}."));
        }
    }

    /// Like [`Self::edit`], for a change that may be refused: then its reason is shown and nothing
    /// changes. Says whether it was made.
    pub fn try_edit(
        &mut self,
        label: &'static str,
        edit: impl FnOnce(&mut Preset) -> Result<(), String>,
    ) -> bool {
        let mut edited = self.preset.clone();
        let fits = |preset: &Preset| {
            preset.document.check_size().map_err(|error| format!("That would make {error}."))
        };
        match edit(&mut edited).and_then(|()| fits(&edited)) {
            Ok(()) => self.edit(label, |preset| *preset = edited),
            Err(reason) => {
                self.complain(reason);
                return false;
            }
        }
        true
    }

    /// Puts the document back to where the gesture under way began, so that a drag which goes too
    /// far and returns loses nothing. Says whether there is such a gesture.
    pub fn restart_gesture(&mut self) -> bool {
        let before = self.history.before_gesture().cloned();
        before.map(|document| self.preset.document = document).is_some()
    }

    /// Changes the track that is shown.
    pub fn edit_track(&mut self, label: &'static str, edit: impl FnOnce(&mut Track)) {
        let track = self.track;
        self.edit(label, |preset| edit(preset.document.track_mut(track)));
    }

    /// Changes the pattern that is shown.
    pub fn edit_pattern(&mut self, label: &'static str, edit: impl FnOnce(&mut Pattern)) {
        let slot = self.pattern_id();
        self.edit_track(label, |track| edit(track.pattern_mut(slot)));
    }

    /// Changes the length of the pattern that is shown, or of a lane. What grows back gets what it
    /// held when the drag began, so that going short and back again loses nothing.
    pub fn resize_pattern(&mut self, label: &'static str, resize: impl FnOnce(&mut Pattern)) {
        let before = self.history.before_gesture().unwrap_or(&self.preset.document).track(self.track);
        let (before, short) = (before.patterns[self.pattern_id().index()].clone(), self.pattern().clone());
        self.edit_pattern(label, |pattern| {
            resize(pattern);
            let regrown = pattern.steps_mut().iter_mut().zip(before.steps()).skip(short.steps().len());
            regrown.for_each(|(step, old)| step.clone_from(old));
            for kind in LaneKind::all() {
                for index in
                    short.lane_len(kind)..pattern.lane_len(kind).min(before.lane(kind).values().len())
                {
                    pattern.set_lane_value(kind, index, before.lane_value(kind, index));
                }
            }
        });
    }

    pub fn set_param(&mut self, id: ParamId, raw: i32) {
        let label = match id {
            ParamId::Global(param) => param.name(),
            ParamId::Track(_, param) => param.name(),
        };
        self.edit(label, |preset| {
            preset.params.set(id, raw);
            // The preset's own scale would go on overriding the one that was chosen.
            if id == ParamId::Global(GlobalParam::Scale) {
                preset.params.global.user_scale = None;
            }
        });
    }

    /// Replaces the preset, undoably. The old one's notes end.
    pub fn load(&mut self, other: &Preset) {
        self.replaced.push(self.preset.clone());
        self.edit(LOAD, |preset| preset.load(other));
        self.chain_views = std::array::from_fn(|index| first_heard(other, TrackId::from_index(index)));
        self.new_preset = true;
        self.track = other.first_active_track();
    }

    /// Like [`Self::load`], but if the last undo step was a load too, the two become one.
    pub fn load_instead(&mut self, other: &Preset) {
        let replaced = self.preset.clone();
        if self.history.undo_label() == Some(LOAD) {
            self.history.undo(&mut self.preset);
        }
        self.load(other);
        self.replaced.pop();
        self.replaced.push(replaced);
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    pub fn undo(&mut self) {
        self.new_preset |= self.history.undo(&mut self.preset) == Some(LOAD);
    }

    pub fn redo(&mut self) {
        self.new_preset |= self.history.redo(&mut self.preset) == Some(LOAD);
    }

    /// The track that is shown.
    pub fn shown(&self) -> &Track {
        self.preset.document.track(self.track)
    }

    /// The parameters of the track that is shown.
    pub fn params(&self) -> &TrackParams {
        self.preset.params.track(self.track)
    }

    pub fn colour(&self) -> Color32 {
        crate::theme::track_colour(self.track)
    }

    /// The pattern that is shown for a track: the one it plays, or any while it plays its chain.
    pub fn pattern_id_of(&self, track: TrackId) -> PatternId {
        self.preset.params.track(track).pattern.pattern().unwrap_or(self.chain_views[track.index()])
    }

    pub fn pattern_id(&self) -> PatternId {
        self.pattern_id_of(self.track)
    }

    /// The pattern that is shown.
    pub fn pattern(&self) -> &Arc<Pattern> {
        &self.shown().patterns[self.pattern_id().index()]
    }

    /// Shows a pattern for as long as the track plays its chain.
    pub fn view_pattern(&mut self, track: TrackId, slot: PatternId) {
        self.chain_views[track.index()] = slot;
    }

    /// Presses or releases Alberti's own play button.
    pub fn play(&mut self, playing: bool) {
        self.cue = Some(if playing { Cue::Play } else { Cue::Stop });
    }

    /// Shows a pattern, and plays it unless the track plays its chain.
    pub fn choose_pattern(&mut self, slot: PatternId) {
        self.chain_views[self.track.index()] = slot;
        if self.params().pattern.pattern().is_some() {
            let track = self.track;
            self.edit("Pattern", |preset| preset.params.track_mut(track).pattern = slot.into());
        }
    }

    /// Where a track is, if it is playing the pattern that is shown for it.
    pub fn playhead_of(&self, track: TrackId) -> Option<Playhead> {
        self.status.tracks[track.index()]
            .playhead
            .filter(|playhead| playhead.pattern == self.pattern_id_of(track))
    }

    /// The keys that are down or latched, on the piano or elsewhere; bit 60 is middle C.
    pub fn held_keys(&self) -> u128 {
        let held = self.status.tracks.iter().fold(0, |held, track| held | track.held);
        self.host.remote().keys_down().iter().fold(held, |held, key| held | 1 << key.get())
    }

    /// The tempo that is heard, or the preset's before anything has played.
    pub fn tempo(&self) -> Tempo {
        if self.status.tempo > 0.0 {
            Tempo::from_bpm(self.status.tempo)
        } else {
            self.preset.document.info.tempo
        }
    }

    /// The length of a bar in quarter notes.
    pub fn bar_beats(&self) -> f64 {
        if self.status.bar_beats > 0.0 {
            self.status.bar_beats
        } else {
            self.preset.document.info.metre.bar_beats()
        }
    }

    pub fn send(&mut self, command: Command) {
        if !self.host.remote().send(command) {
            self.complain("The host is not running Alberti's audio, so nothing can be played.");
        }
    }

    /// Sounds a tone on the track that is shown, unless that would clash with its playing.
    pub fn audition(&mut self, tone: Tone, velocity: Velocity) {
        if self.status.tracks[self.track.index()].playhead.is_none() {
            self.send(Command::Do(Action::Audition(self.track, tone, velocity)));
        }
    }

    /// The messages that came in since the last frame.
    pub fn received(&self) -> impl Iterator<Item = (Message, Option<Playhead>)> + '_ {
        self.reports.iter().filter_map(|report| match *report {
            Report::Received(message, playhead) => Some((message, playhead)),
            Report::Sent(..) => None,
        })
    }

    /// Shows a line for a few seconds.
    pub fn say(&mut self, text: impl Into<String>) {
        self.remark = Some(Remark { text: text.into(), is_error: false, since: None });
    }

    /// Shows an error until it is dismissed.
    pub fn complain(&mut self, text: impl Into<String>) {
        self.remark = Some(Remark { text: text.into(), is_error: true, since: None });
    }

    fn learn(&mut self) {
        let Some(param) = self.learning else { return };
        let Some(binding) = self.received().find_map(|(message, _)| match message {
            Message::Control(channel, controller, _) => Some(Binding { channel, controller, param }),
            _ => None,
        }) else {
            return;
        };
        self.learning = None;
        self.edit("MIDI Learn", |preset| {
            preset.document.bindings.retain(|other| other.param != param);
            preset.document.bindings.push(binding);
        });
        self.say(format!(
            "CC {} on channel {} now moves {}.",
            binding.controller,
            binding.channel,
            param.name()
        ));
    }
}

/// The first pattern of a track's chain that is no rest.
fn first_heard(preset: &Preset, id: TrackId) -> PatternId {
    let mut slots = preset.document.track(id).chain.iter().map(|link| link.pattern);
    slots.find(|&slot| !preset.pattern(id, slot).rest).unwrap_or_default()
}

/// Whether no edit lies between two documents. Comparing contents would read every step each frame.
fn shares_everything(a: &Document, b: &Document) -> bool {
    let Document { info, tracks, transpose, programs, outputs, bindings } = a;
    Arc::ptr_eq(info, &b.info)
        && Arc::ptr_eq(programs, &b.programs)
        && tracks.iter().zip(&b.tracks).all(|(a, b)| Arc::ptr_eq(a, b))
        && (transpose, outputs, bindings) == (&b.transpose, &b.outputs, &b.bindings)
}
