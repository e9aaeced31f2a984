//! Changes of parameters and score, and what each means for the notes under way.

use super::{ArpeggiatorCore, OwnTransport};
use crate::Score;
use crate::score::Window;
use crate::time::Motion;
use crate::track_set::TrackSet;
use alberti_model::{
    Document, GlobalParams, OneFinger, ParamId, Params, Source, Ticks, TrackId, TrackParams, TrackSetup,
    Value,
};
use std::sync::Arc;

impl ArpeggiatorCore {
    /// Sets every parameter, from the next sample on.
    pub fn set_params(&mut self, params: &Params) {
        self.set_global_params(params.global);
        TrackId::all().for_each(|id| self.set_track_params(id, *params.track(id)));
    }

    /// Sets one parameter to a raw value, from the next sample on.
    pub fn set_param(&mut self, id: ParamId, raw: i32) {
        match id {
            ParamId::Global(param) => {
                let mut global = self.shared.settings.params.global;
                global.set(param, raw);
                self.set_global_params(global);
            }
            ParamId::Track(track, param) => {
                let mut params = *self.shared.settings.params.track(track);
                params.set(param, raw);
                self.set_track_params(track, params);
            }
        }
    }

    /// Sets the parameters that belong to no track, from the next sample on.
    fn set_global_params(&mut self, new: GlobalParams) {
        let old = std::mem::replace(&mut self.shared.settings.params.global, new);
        if old.bypass != new.bypass {
            self.ledger.end(self.now, |note| note.track.is_some());
            TrackId::all().for_each(|id| self.listen_again(id));
        }
        self.zone_is_due |= old.bypass != new.bypass;
        if self.shared.settings.update_scale() || old.key != new.key {
            self.refresh_chords();
        }
        if old.run != new.run {
            self.forget_stop();
            self.mark_changed(TrackSet::ALL);
        }
    }

    /// Sets one track's parameters, from the next sample on.
    fn set_track_params(&mut self, id: TrackId, new: TrackParams) {
        let old = std::mem::replace(self.shared.settings.params.track_mut(id), new);
        if old == new {
            return;
        }
        self.input.set_latch(id, new.latch);
        let changes = &mut self.tracks[id.index()].changes;
        changes.replaced |= old.sync != new.sync;
        changes.edited |= new.sync && old.rate != new.rate || Window::of(&old) != Window::of(&new);
        changes.pattern_chosen |= old.pattern != new.pattern;
        changes.order_chosen |= (old.order, old.figure) != (new.order, new.figure);
        let timing =
            |own: &TrackParams| (own.swing, own.retrigger, own.humanise, own.groove, own.groove_amount);
        if timing(&old) != timing(&new) {
            changes.motion = changes.motion.max(Motion::Retimed);
        }
        self.shared.settings.update_extras(id);
        if old.inversion != new.inversion {
            self.input.refresh(id);
        }
        if old.on != new.on {
            self.zone_is_due |= self.shared.settings.setup(id).mpe;
            self.listen_again(id);
        }
        if (old.on, old.mute) != (new.on, new.mute) {
            self.update_audible();
        }
        self.mark_changed(TrackSet::only(id));
    }

    /// Plays `score` from the next sample on, and leaves the old one in its place for the caller
    /// to drop away from the audio thread.
    pub fn swap_score(&mut self, score: &mut Arc<Score>) {
        std::mem::swap(&mut self.shared.settings.score, score);
        let new_preset = score.edition != self.shared.settings.score.edition;
        if new_preset {
            self.forget_stop();
        }
        let (old, new) = (score.document(), self.shared.settings.score.document());
        let zone = |document: &Document, id| {
            let setup = &document.track(id).setup;
            (setup.mpe.then_some((setup.bend_range, setup.outputs)), setup.channel)
        };
        self.zone_is_due |= new_preset
            || old.outputs != new.outputs
            || TrackId::all().any(|id| zone(old, id) != zone(new, id));
        if self.shared.settings.update_scale() {
            self.refresh_chords();
        }
        for id in TrackId::all() {
            let before = self.shared.settings.extras[id.index()];
            self.shared.settings.update_extras(id);
            // Notes that sound already are no keys yet, so a track that begins to lead joins again.
            self.tracks[id.index()].changes.replaced |=
                before.leads != self.shared.settings.extras[id.index()].leads;
            let (old, new) = (score.document().track(id), self.shared.settings.score.document().track(id));
            if std::ptr::eq(old, new) && !new_preset {
                continue;
            }
            let (old, new, changes) = (&old.setup, &new.setup, &mut self.tracks[id.index()].changes);
            changes.edited = true;
            changes.replaced |= new_preset
                || (old.source, old.follow, old.chord_rhythm) != (new.source, new.follow, new.chord_rhythm);
            changes.silenced |= (old.channel, old.outputs, old.mpe) != (new.channel, new.outputs, new.mpe);
            let listening = |setup: &TrackSetup| {
                (
                    setup.source,
                    setup.uses_keys(),
                    setup.input,
                    setup.keys,
                    setup.keys_from,
                    setup.ignore_hands,
                )
            };
            let shaping = |setup: &TrackSetup| (setup.one_finger, setup.count_from, setup.written_over);
            if shaping(old) != shaping(new) || old.memory != new.memory {
                self.input.refresh(id);
            }
            if listening(old) != listening(new) {
                self.listen_again(id);
            }
        }
        self.mark_changed(TrackSet::ALL);
        self.update_audible();
    }

    /// Presses or releases our own play button, which runs the song while the host is stopped.
    /// Releasing it also stops a song that runs because Run is Always.
    pub fn set_playing(&mut self, playing: bool) {
        self.own_transport = if playing { OwnTransport::Playing } else { OwnTransport::Stopped };
        self.mark_changed(TrackSet::ALL);
    }

    /// Makes our own Play start from a song position, and goes there if our own clock runs the song.
    pub fn locate(&mut self, tick: Ticks) {
        self.own_start = tick.clamp(0, i32::MAX.into());
        if self.shared.own_clock && !self.shared.clock.host_playing {
            self.shared.clock.locate(self.now, self.own_start as f64);
            self.announce(Motion::Jumped);
        }
    }

    /// Whether our own play button is down.
    pub(crate) fn is_playing(&self) -> bool {
        self.own_transport == OwnTransport::Playing
    }

    /// While a track is being recorded, keys sound on its channel and no track takes them.
    pub(crate) fn set_monitor(&mut self, track: Option<TrackId>) {
        self.shared.settings.monitor = track;
    }

    /// Stops the followers, and if `wanted`, starts them again where the song is.
    pub(crate) fn restart_midi_clock(&mut self, wanted: bool) {
        self.midi_clock.restart(wanted, !self.score().document().info.clock_stops);
        self.mark_changed(TrackSet::NONE);
    }

    /// Ends every note on the next sample, and forgets the keys that were down.
    pub(crate) fn reset(&mut self) {
        self.input.reset(&mut self.shared.scope(self.now, &mut self.ledger));
        self.ledger.end(self.now, |_| true);
        self.zone_is_due = true;
        self.silence(TrackSet::ALL);
    }

    pub(crate) fn keep_twin_notes(&mut self) {
        self.ledger.keeps_twins = true;
    }

    /// Works out again the chords that depend on Key and Scale.
    fn refresh_chords(&mut self) {
        let settings = &self.shared.settings;
        let depends = |id: &TrackId| {
            settings.setup(*id).one_finger != OneFinger::Off
                || self.shared.harmony[id.index()].chord().is_some()
        };
        TrackId::all().filter(depends).for_each(|id| self.input.refresh(id));
        self.mark_changed(TrackSet::matching(|id| settings.setup(id).source == Source::Chords));
    }

    fn forget_stop(&mut self) {
        if self.own_transport == OwnTransport::Stopped {
            self.own_transport = OwnTransport::Untouched;
        }
    }

    fn listen_again(&mut self, id: TrackId) {
        self.input.listen_again(id, &mut self.shared.scope(self.now, &mut self.ledger));
        self.mark_changed(TrackSet::only(id));
    }

    fn update_audible(&mut self) {
        let changed = self.shared.settings.update_audible();
        self.silence(changed);
    }
}
