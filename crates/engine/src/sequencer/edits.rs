//! Changes of parameters and score, and what each means for the notes under way.

use super::ArpeggiatorCore;
use crate::ledger::Cause;
use crate::plan::Turn;
use crate::score::Score;
use crate::steps::{Timing, TrackView};
use crate::track_set::TrackSet;
use alberti_model::{
    Document, GlobalParams, ParamId, Params, Source, Tone, TrackId, TrackParams, TrackSetup, Value, Velocity,
};
use std::sync::Arc;

/// How long a note sounds when it is clicked in the editor.
const AUDITION_MS: u8 = 200;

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
                let mut global = self.settings.params.global;
                global.set(param, raw);
                self.set_global_params(global);
            }
            ParamId::Track(track, param) => {
                let mut params = *self.settings.params.track(track);
                params.set(param, raw);
                self.set_track_params(track, params);
            }
        }
    }

    /// Sets the parameters that belong to no track, from the next sample on.
    fn set_global_params(&mut self, new: GlobalParams) {
        if self.settings.params.global == new {
            return;
        }
        self.hold_places(TrackSet::ALL);
        let old = std::mem::replace(&mut self.settings.params.global, new);
        if old.bypass != new.bypass {
            self.ledger.end_notes(self.now, false);
            self.zone_is_due = true;
            TrackId::all().for_each(|id| self.listen_again(id));
            self.players.iter_mut().for_each(|player| player.is_replaced = true);
        }
        if self.settings.update_scale() || old.key != new.key {
            TrackId::all().for_each(|id| self.reshape(id));
        }
        if old.run != new.run {
            self.forget_stop();
        }
    }

    /// Sets one track's parameters, from the next sample on.
    fn set_track_params(&mut self, id: TrackId, new: TrackParams) {
        let old = *self.settings.params.track(id);
        if old == new {
            return;
        }
        self.hold_places(TrackSet::only(id));
        let player = &mut self.players[id.index()];
        if old.retrigger != new.retrigger {
            player
                .course
                .keep_bar(&TrackView::new(id, &self.settings, &player.time, &player.downbeats), self.now);
        }
        *self.settings.params.track_mut(id) = new;
        self.settings.update_layout(id);
        player.is_replaced |= (old.on, old.sync) != (new.on, new.sync);
        player.mute_line.take_if(|_| old.mute != new.mute);
        if (old.order, old.figure) != (new.order, new.figure) {
            (player.course.progress.turn, player.course.progress.resume) = (Turn::default(), 0);
        }
        self.input.set_latch(id, new.latch);
        if old.free_rate != new.free_rate {
            self.retime(TrackSet::only(id));
        }
        if old.inversion != new.inversion {
            self.reshape(id);
        }
        if old.on != new.on {
            self.zone_is_due |= self.settings.setup(id).mpe;
            self.listen_again(id);
            self.update_roles();
        }
        self.resized.set(id, true);
    }

    /// Plays `score` from the next sample on, and leaves the old one in its place for the caller
    /// to drop away from the audio thread.
    pub fn swap_score(&mut self, score: &mut Arc<Score>) {
        self.hold_places(TrackSet::ALL);
        std::mem::swap(&mut self.settings.score, score);
        TrackId::all().for_each(|id| self.settings.update_layout(id));
        let new_preset = score.edition != self.settings.score.edition;
        if new_preset {
            self.forget_stop();
        }
        let (old, new) = (score.document(), self.settings.score.document());
        let zone = |document: &Document, id| {
            let setup = &document.track(id).setup;
            (setup.mpe.then_some((setup.bend_range, setup.outputs)), setup.channel)
        };
        let has_new_outputs = old.outputs != new.outputs;
        self.zone_is_due |=
            new_preset || has_new_outputs || TrackId::all().any(|id| zone(old, id) != zone(new, id));
        let has_new_scale = self.settings.update_scale();
        for id in TrackId::all() {
            let (old, new) =
                (&score.document().track(id).setup, &self.settings.score.document().track(id).setup);
            let player = &mut self.players[id.index()];
            player.is_replaced |= new_preset
                || (old.source, old.follow, old.chord_rhythm) != (new.source, new.follow, new.chord_rhythm);
            if (old.channel, old.outputs, old.mpe) != (new.channel, new.outputs, new.mpe) {
                // Its notes name their channel, so held ones must be struck again.
                player.is_replaced |= player.struck.notes().iter().any(|note| note.off.is_infinite());
                player.struck.clear(true);
                player.report(Cause::Reroute);
            } else if has_new_outputs {
                player.controllers.forget_values();
            }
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
            let shaping =
                |setup: &TrackSetup| (setup.one_finger, setup.count_from, setup.written_over, setup.source);
            let listens_anew = listening(old) != listening(new);
            if has_new_scale || shaping(old) != shaping(new) || old.memory != new.memory {
                self.reshape(id);
            }
            if listens_anew {
                self.listen_again(id);
            }
        }
        self.resized = TrackSet::ALL;
        self.update_roles();
    }

    /// Throws away all that has been worked out ahead, and works it out again on the next sample.
    /// That changes nothing that is played, which is what the tests use it to show.
    #[doc(hidden)]
    pub fn forget_caches(&mut self) {
        self.resized = TrackSet::ALL;
        self.mark_changed(TrackSet::ALL);
    }

    /// Says that a key or a scene has chosen the track's pattern, which may be the one that it had.
    pub(crate) fn choose_pattern(&mut self, id: TrackId) {
        self.players[id.index()].is_chosen = true;
        self.mark_changed(TrackSet::only(id));
    }

    /// Has a change of Mute that was just made wait for the line on which a pattern would take over.
    pub(crate) fn put_off_mute(&mut self, id: TrackId) {
        let player = &self.players[id.index()];
        let track = &player.view(id, &self.settings);
        let line = player.course.progress.parts.first().map(|part| {
            let timing = Timing::new(track, &part.phrase);
            timing.swung(
                part.phrase.switch_line(track, timing.straight(track.time.line.first_tick_of(self.now))),
            )
        });
        self.players[id.index()].mute_line = line;
    }

    /// Sounds a tone for a moment as a track would, over a C major chord.
    pub(super) fn audition(&mut self, id: TrackId, tone: Tone, velocity: Velocity) {
        let player = &self.players[id.index()];
        let (track, setup) = (player.view(id, &self.settings), self.settings.setup(id));
        let number = track.transposed(tone.row(Source::Notes), track.params.transpose.raw());
        let is_audible = !track.params.mute && self.settings.soloed.contains(id);
        if let Some(pitch) = player.harmony.chord.exact.fit(&track, number).filter(|_| is_audible) {
            let note = (setup.channel.unwrap_or_default(), pitch, velocity);
            self.ledger.sound(self.now, self.clock.samples(AUDITION_MS), note, (Some(id), setup.outputs));
        }
    }

    /// While a track is being recorded, keys sound on its channel and no track takes them.
    pub(crate) fn set_monitor(&mut self, track: Option<TrackId>) {
        self.settings.monitor = track;
    }

    /// Stops the followers, and if `wanted`, starts them again where the song is.
    pub(crate) fn restart_midi_clock(&mut self, wanted: bool) {
        self.midi_clock.restart(wanted, !self.score().document().info.clock_stops);
        self.mark_changed(TrackSet::NONE);
    }

    /// Ends every note on the next sample, and forgets the keys that were down.
    pub(crate) fn reset(&mut self) {
        let (input, mut scope) = self.input_scope();
        input.reset(&mut scope);
        self.ledger.end_notes(self.now, true);
        for player in self.players.iter_mut() {
            player.struck.clear(true);
            player.report(Cause::Reroute);
        }
        self.zone_is_due = true;
        self.mark_changed(TrackSet::ALL);
    }

    pub(crate) fn keep_twin_notes(&mut self) {
        self.ledger.keeps_twins = true;
    }

    /// Has these tracks note where they are, as their settings are about to change.
    fn hold_places(&mut self, tracks: TrackSet) {
        for id in tracks.iter() {
            let player = &mut self.players[id.index()];
            player
                .course
                .hold_place(&TrackView::new(id, &self.settings, &player.time, &player.downbeats), self.now);
        }
        self.mark_changed(tracks);
    }

    /// Has a track work out again what its keys stand for.
    fn reshape(&mut self, id: TrackId) {
        self.players[id.index()].reshapes = true;
        self.input.refresh(id);
        self.mark_changed(TrackSet::only(id));
    }

    fn listen_again(&mut self, id: TrackId) {
        let (input, mut scope) = self.input_scope();
        input.listen_again(id, &mut scope);
        self.mark_changed(TrackSet::only(id));
    }

    fn update_roles(&mut self) {
        let led = |core: &Self| TrackSet::matching(|id| !core.settings.followers[id.index()].is_empty());
        let before = led(self);
        self.settings.update_roles();
        for id in led(self).differences(before).among(led(self)).iter() {
            let player = &mut self.players[id.index()];
            player.struck.begin_to_lead(&player.time, self.now);
        }
        self.mark_changed(TrackSet::ALL);
    }
}
