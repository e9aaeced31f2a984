//! Letting the tracks act on all that has changed, once a sample's input is in.

use super::{ArpeggiatorCore, OwnTransport, Shared};
use crate::time::{Motion, NEVER, Sample, Timeline, grid_from};
use crate::track_set::TrackSet;
use crate::tracks::{Conditions, free_speed};
use alberti_model::{Rate, Run, TrackId, Value};

impl Shared {
    fn conditions(&self, id: TrackId) -> Conditions {
        let params = &self.settings.params;
        Conditions {
            enabled: params.track(id).on && !params.global.bypass,
            song_runs: self.song_runs(),
            keys_run: params.global.run != Run::Transport,
            fresh_clock: false,
        }
    }
}

impl ArpeggiatorCore {
    #[cold]
    pub(super) fn catch_up(&mut self, changed: TrackSet) {
        let now = self.now;
        changed.iter().for_each(|id| self.pass_keys_on(id));

        // While nothing keeps the song's time, the next track to start begins it.
        let keeps_time = |id: TrackId| self.shared.settings.params.track(id).sync && self.steps_on(id);
        let is_idle = !self.shared.song_runs() && !self.stepping.iter().any(keeps_time);
        let acts_from = |id: TrackId| self.tracks[id.index()].acts_from(now);
        let starts = |id: &TrackId| self.shared.conditions(*id).allow_steps(&self.shared.context(*id, now));
        let song_starts =
            is_idle.then(|| changed.iter().filter(starts).map(acts_from).fold(now, Sample::min));
        if let Some(start) = song_starts {
            self.shared.clock.locate(start, 0.0);
            self.shared.clock.bars.phase = 0.0;
        }

        for id in changed.iter() {
            let from = self.tracks[id.index()].acts_from(now);
            let fresh_clock = match self.shared.settings.params.track(id).sync {
                true => song_starts == Some(from),
                false => self.update_free_clock(id, from),
            };
            let allowed = Conditions { fresh_clock, ..self.shared.conditions(id) };
            let track = &mut self.tracks[id.index()];
            track.update(&self.shared.context(id, now), allowed, &mut self.ledger, &mut self.revision);
            self.stepping.set(id, track.is_stepping());
            self.active.set(id, track.is_stepping() || track.due != NEVER);
            self.alarms[id.index()] = self.input.alarm(id).min(self.chord_change_alarm(id));
        }
        self.set_alarm();
    }

    /// Takes a track's keys from the input stage, through the harmony stage, to the track.
    fn pass_keys_on(&mut self, id: TrackId) {
        let now = self.now;
        let change = self.input.settle(id, now, self.may_wait(id));
        let may_change = self.may_change_chord(id, change);
        let change = self.shared.harmony[id.index()].follow(
            (id, &self.shared.settings),
            self.input.held(id),
            change,
            now,
            may_change,
        );
        self.tracks[id.index()].prepare(&self.shared.context(id, now), change, self.shared.conditions(id));
    }

    /// Whether Chord Wait applies to a chord that begins now. One from a clip is on a grid line.
    fn may_wait(&self, id: TrackId) -> bool {
        let (cx, clock) = (self.shared.context(id, self.now), &self.shared.clock);
        let is_on_grid = |rate: Rate| {
            let tolerance = clock.grid_tolerance(self.block_start);
            let line = grid_from(clock.line.first_tick_of(self.now - tolerance), rate.ticks());
            clock.line.due(line as f64) <= self.now + tolerance
        };
        cx.global.chord_wait.get() > 0
            && cx.track.setup.needs_keys()
            && !cx.passes_keys()
            && !(self.shared.song_runs() && (is_on_grid(cx.params.rate) || is_on_grid(Rate::SIXTEENTH)))
    }

    fn steps_on(&self, id: TrackId) -> bool {
        self.tracks[id.index()].steps_on(&self.shared.context(id, self.now), self.shared.conditions(id))
    }

    /// Has our own clock repeat the preset's loop range, if it runs the song.
    pub(super) fn update_own_loop(&mut self) {
        let Shared { settings, clock, own_clock, .. } = &mut self.shared;
        let bars = settings.score.document().info.loop_bars.filter(|_| *own_clock);
        clock.loop_own_bars(self.now, bars.map(|bars| bars.first().index()..bars.last().index() + 1));
    }

    pub(super) fn update_own_clock(&mut self) {
        let wanted = match self.own_transport {
            OwnTransport::Untouched => self.shared.settings.params.global.run == Run::Always,
            other => other == OwnTransport::Playing,
        };
        let changed = std::mem::replace(&mut self.shared.own_clock, wanted) != wanted;
        if changed && !self.shared.clock.host_playing {
            if wanted {
                self.shared.clock.locate(self.now, self.own_start as f64);
                self.shared.clock.bars.phase = 0.0;
            }
            self.announce(if wanted { Motion::Jumped } else { Motion::Stopped });
        }
        self.update_own_loop();
    }

    /// Sets the pace of a track whose Sync is off; `true` if its clock starts at `from`.
    fn update_free_clock(&mut self, id: TrackId, from: Sample) -> bool {
        let steps_on = self.steps_on(id);
        let Shared { settings, clock, free, .. } = &mut self.shared;
        let (speed, line) = (free_speed(settings.params.track(id), clock.sample_rate), &mut free[id.index()]);
        if steps_on {
            if line.set_speed(self.now, speed) {
                self.tracks[id.index()].retime();
            }
            return false;
        }
        let by_keys = settings.setup(id).needs_keys();
        let tick = if by_keys { 0.0 } else { clock.line.tick_at(from) * clock.line.samples_per_tick / speed };
        *line = Timeline::new(from, tick, speed);
        by_keys
    }
}
