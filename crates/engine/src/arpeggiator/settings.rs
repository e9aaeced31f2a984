//! Changes of parameters and score, and what each means for the notes under way.

use super::{ArpeggiatorCore, bit, tracks_in};
use crate::Score;
use crate::clock::Motion;
use alberti_model::{GlobalParams, ParamId, Params, TrackId, TrackParams, TrackSetup, Value};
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
                let mut global = self.stage.params.global;
                global.set(param, raw);
                self.set_global_params(global);
            }
            ParamId::Track(track, param) => {
                let mut params = *self.stage.params.track(track);
                params.set(param, raw);
                self.set_track_params(track, params);
            }
        }
    }

    /// Sets the parameters that belong to no track, from the next sample on.
    fn set_global_params(&mut self, new: GlobalParams) {
        let old = std::mem::replace(&mut self.stage.params.global, new);
        if old.bypass != new.bypass {
            self.ledger.end(self.now, |note| note.track.is_some());
            TrackId::all().for_each(|id| self.listen_again(id));
        }
        if old.run != new.run {
            self.halted = false;
            self.stir(u16::MAX);
        }
    }

    /// Sets one track's parameters, from the next sample on.
    fn set_track_params(&mut self, id: TrackId, new: TrackParams) {
        let old = std::mem::replace(self.stage.params.track_mut(id), new);
        if old == new {
            return;
        }
        let track = &mut self.tracks[id.index()];
        track.keys_mut().set_latch(new.latch);
        let news = &mut track.news;
        news.renew |= old.sync != new.sync;
        news.edit |= new.sync && old.rate != new.rate;
        news.selection |= old.pattern != new.pattern;
        news.order |= old.order != new.order;
        if (old.swing, old.retrigger) != (new.swing, new.retrigger) {
            news.motion = news.motion.max(Motion::Retimed);
        }
        if old.on != new.on {
            self.listen_again(id);
        }
        if (old.on, old.mute) != (new.on, new.mute) {
            self.update_audible();
        }
        self.stir(bit(id));
    }

    /// Plays `score` from the next sample on, and leaves the old one in its place for the caller
    /// to drop away from the audio thread.
    pub fn swap_score(&mut self, score: &mut Arc<Score>) {
        std::mem::swap(&mut self.stage.score, score);
        let new_preset = score.edition != self.stage.score.edition;
        self.halted &= !new_preset;
        for id in TrackId::all() {
            let (old, new) = (score.document().track(id), self.stage.score.document().track(id));
            if std::ptr::eq(old, new) && !new_preset {
                continue;
            }
            let (old, new, news) = (&old.setup, &new.setup, &mut self.tracks[id.index()].news);
            news.edit = true;
            news.renew |= new_preset || (old.source, old.follow) != (new.source, new.follow);
            news.silence |= (old.channel, old.outputs) != (new.channel, new.outputs);
            let ears = |setup: &TrackSetup| (setup.source, setup.key_transpose, setup.input, setup.keys);
            if ears(old) != ears(new) {
                self.listen_again(id);
            }
            self.stir(bit(id));
        }
        self.update_audible();
    }

    /// Presses or releases our own play button, which runs the song while the host is stopped.
    /// Releasing it also stops a song that runs because Run is Always.
    pub fn set_playing(&mut self, playing: bool) {
        (self.playing, self.halted) = (playing, !playing);
        self.stir(u16::MAX);
    }

    /// Whether our own play button is down.
    pub(crate) fn is_playing(&self) -> bool {
        self.playing
    }

    /// While a track is being recorded, keys sound on its channel and no track takes them.
    pub(crate) fn set_monitor(&mut self, track: Option<TrackId>) {
        self.keyboard.monitor = track;
    }

    /// Stops the followers, and if `wanted`, starts them again where the song is.
    pub(crate) fn restart_midi_clock(&mut self, wanted: bool) {
        (self.pulse.wanted, self.pulse.motion) = (wanted, Motion::Jumped);
        self.stir(0);
    }

    pub(super) fn update_audible(&mut self) {
        let Self { stage, .. } = self;
        let those =
            |test: &dyn Fn(TrackId) -> bool| TrackId::all().filter(|&id| test(id)).map(bit).sum::<u16>();
        let soloed = those(&|id| stage.params.track(id).on && stage.score.document().track(id).setup.solo);
        let audible = those(&|id| !stage.params.track(id).mute) & if soloed == 0 { u16::MAX } else { soloed };
        let changed = std::mem::replace(&mut stage.audible, audible) ^ audible;
        tracks_in(changed).for_each(|id| self.tracks[id.index()].news.silence = true);
        self.stir(changed);
    }
}
