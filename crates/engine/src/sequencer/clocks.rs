//! Keeping each track's time in step with the host's transport, our own, or the keys'.

use super::ArpeggiatorCore;
use crate::event::Block;
use crate::ledger::Cause;
use crate::settings::free_speed;
use crate::steps::TrackView;
use crate::time::{Motion, Sample, Tick, TrackTime};
use crate::track_set::TrackSet;
use alberti_model::{Run, Ticks, TrackId, Value};

/// Alberti's own play button.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum OwnTransport {
    /// The song runs if Run is Always.
    Untouched,
    Playing,
    /// The song does not run, even if Run is Always, until the next preset or change of Run.
    Stopped,
}

impl ArpeggiatorCore {
    /// Presses or releases our own play button, which runs the song while the host is stopped.
    /// Releasing it also stops a song that runs because Run is Always.
    pub fn set_playing(&mut self, playing: bool) {
        self.own_transport = if playing { OwnTransport::Playing } else { OwnTransport::Stopped };
        self.mark_changed(TrackSet::ALL);
    }

    /// Makes our own Play start from a song position, and goes there if our own clock runs the song.
    pub fn locate(&mut self, tick: Ticks) {
        self.own_start = tick.clamp(0, i32::MAX.into());
        if self.own_clock && !self.clock.host_playing {
            self.clock.locate(self.now, self.own_start as f64);
            self.announce(Motion::Jumped);
        }
    }

    /// Leaves out the steps from this song position on, also where they are nudged ahead of it.
    pub(crate) fn end_at(&mut self, tick: Tick) {
        self.end = Some(tick);
    }

    pub(super) fn forget_stop(&mut self) {
        if self.own_transport == OwnTransport::Stopped {
            self.own_transport = OwnTransport::Untouched;
        }
    }

    #[inline(never)]
    pub(super) fn follow_host(&mut self, block: &Block) {
        // A recording of this playback must hold the announcement.
        self.zone_is_due |= block.transport.playing && !self.clock.host_playing;
        let motion = self.clock.begin(self.now, block);
        if motion != Motion::Steady {
            self.announce(motion);
        }
        self.update_own_loop();
        self.due = self.due.min(self.clock.wrap_due);
    }

    /// Tells the tracks what the transport did. They act on a jump once the sample's input is in.
    #[cold]
    pub(super) fn announce(&mut self, motion: Motion) {
        (self.motion, self.midi_clock.motion) = (self.motion.max(motion), self.midi_clock.motion.max(motion));
        self.resized = TrackSet::ALL;
        self.mark_changed(TrackSet::ALL);
        if self.motion >= Motion::Looped {
            return self.ledger.expressions.zone.start_afresh();
        }
        self.retime(TrackSet::ALL);
        for player in self.players.iter_mut().filter(|_| motion == Motion::Stopped) {
            player.struck.clear(true);
            player.harmony.restart_alternation();
            player.course.forget_choice();
            player.course.renew_checkpoint(self.now);
            player.mute_line = None;
            player.report(Cause::Stop);
        }
    }

    /// Has these tracks go on from where they are, at the clock's speed or their own.
    pub(super) fn retime(&mut self, tracks: TrackSet) {
        for id in self.in_use.clone().into_iter().filter(|&id| tracks.contains(id)) {
            self.set_time(id, false);
        }
        self.ledger.retime(self.now, |id| self.players[id.index()].time.line);
    }

    /// Gives a track the clock's time. If that `is_relocated`, the track's own music goes on as it was.
    fn set_time(&mut self, id: TrackId, is_relocated: bool) {
        let (now, params, player) = (self.now, self.settings.params.track(id), &mut self.players[id.index()]);
        if player.is_replaced || self.motion >= Motion::Looped {
            return;
        }
        let mut free = player.time.line;
        free.set_speed(now, free_speed(params, self.clock.sample_rate));
        let time = TrackTime::new(&self.clock, (!params.sync).then_some(free));
        let track = TrackView::new(id, &self.settings, &player.time, &player.downbeats);
        if !is_relocated {
            player.course.hold_place(&track, now);
        }
        if time.bars != player.time.bars {
            player.course.keep_bar(&track, now);
        }
        if is_relocated && params.sync {
            let by = time.line.tick_at(now) - player.time.line.tick_at(now);
            player.course.shift(by);
            player.struck.shift(by);
            player.mute_line = None;
            self.ledger.shift(id, by);
        }
        player.time = time;
        player.agenda.clear();
        player.stretch = None;
        // Its hits can have moved with the beats, and it may have played this sample already.
        (player.due, player.controllers_due) = (player.due.min(now + 1), player.controllers_due.min(now + 1));
    }

    /// While the song is stopped and no track keeps time, has the clock begin on the sample `from`.
    /// `true` if it begins there.
    pub(super) fn start_clock_if_idle(&mut self, from: Sample) -> bool {
        let keeps_time = |&id: &TrackId| {
            let (player, params) = (&self.players[id.index()], self.params().track(id));
            params.sync
                && !player.harmony.chord.is_empty()
                && player.course.steps_on(player.change, params.latch, self.now)
        };
        if self.clock_started != Some(from) && !self.in_use.iter().any(keeps_time) {
            self.clock.locate(from, 0.0);
            (self.clock.bars.phase, self.clock_started) = (0.0, Some(from));
            self.in_use.clone().into_iter().for_each(|id| self.set_time(id, true));
        }
        self.clock_started == Some(from)
    }

    /// Has our own clock repeat the preset's loop range, if it runs the song.
    fn update_own_loop(&mut self) {
        let bars = self.settings.score.document().info.loop_bars.filter(|_| self.own_clock);
        self.clock.loop_own_bars(self.now, bars.map(|bars| bars.first().index()..bars.last().index() + 1));
    }

    pub(super) fn update_own_clock(&mut self) {
        let wanted = match self.own_transport {
            OwnTransport::Untouched => self.params().global.run == Run::Always,
            other => other == OwnTransport::Playing,
        };
        if std::mem::replace(&mut self.own_clock, wanted) != wanted && !self.clock.host_playing {
            if wanted {
                self.clock.locate(self.now, self.own_start as f64);
                self.clock.bars.phase = 0.0;
            }
            self.announce(if wanted { Motion::Jumped } else { Motion::Stopped });
        }
        self.update_own_loop();
    }
}
