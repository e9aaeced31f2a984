//! Letting a track take up whatever has changed: its keys, its leader, its settings or the transport.
//! Each time, its caches are thrown away, so nothing here has to know what a change touches.

use super::ArpeggiatorCore;
use super::course::Conditions;
use super::player::Player;
use crate::harmony::{Chart, Hands, Leader, Listening, Origin};
use crate::input::Patience;
use crate::ledger::{Cause, zone_announcement};
use crate::plan::Context;
use crate::score::Controller;
use crate::settings::Settings;
use crate::steps::TrackView;
use crate::time::{Motion, NEVER, Sample, Tick, grid_from};
use crate::track_set::TrackSet;
use alberti_model::{Latch, OutputSet, Rate, Run, Source, TrackId, Value};

impl ArpeggiatorCore {
    /// Does what concerns several tracks, before any of them plays on this sample.
    #[cold]
    pub(super) fn prepare_changes(&mut self) {
        self.update_own_clock();
        if std::mem::take(&mut self.zone_is_due) {
            self.announce_zone();
        }
        let (order, settings) = (self.settings.score.order, &mut self.settings);
        let resized = settings.with_followers(std::mem::take(&mut self.resized));
        for id in order.into_iter().filter(|&id| resized.contains(id)) {
            settings.update_reach(id, &self.clock);
        }

        // A track that is off has nothing to take up, once it has ended its notes.
        let in_use =
            TrackSet::matching(|id| settings.params.track(id).on || self.players[id.index()].is_replaced);
        self.changed = settings.with_followers(self.changed | resized).among(in_use);
        self.in_use = order.into_iter().filter(|&id| in_use.contains(id)).collect();
        if self.motion >= Motion::Looped {
            self.jump();
        } else {
            self.changed.iter().for_each(|id| self.follow_hands(id));
        }
        self.has_jumped = (std::mem::take(&mut self.motion) >= Motion::Looped).then_some(self.now);
    }

    /// Closes the sample's input for a track, and takes up its player's keys if those count.
    pub(super) fn follow_hands(&mut self, id: TrackId) {
        let (now, may_wait) = (self.now, self.may_wait(id));
        let change = self.input.settle(id, now, may_wait);
        let may_change = self.may_change_chord(id, change);
        if std::mem::take(&mut self.players[id.index()].is_replaced) {
            self.replace(id);
        }
        let (held, player) = (self.input.held(id), &mut self.players[id.index()]);
        if self.settings.setup(id).source != Source::Chords
            && (self.settings.score.leader(id).is_none() || held.is_touched())
        {
            let track = TrackView::new(id, &self.settings, &player.time, &player.downbeats);
            let change = player.harmony.follow_hands(&track, Hands { held, change, may_change }, now);
            player.change = change.or(player.change);
        }
    }

    /// Whether Chord Wait applies to a chord that begins now. One from a clip is on a grid line.
    fn may_wait(&self, id: TrackId) -> bool {
        let (track, clock) = (self.players[id.index()].view(id, &self.settings), &self.clock);
        let is_on_grid = |rate: Rate| {
            let tolerance = clock.grid_tolerance(self.block_start);
            let line = grid_from(clock.line.first_tick_of(self.now - tolerance), rate.ticks());
            clock.line.due(line as f64) <= self.now + tolerance
        };
        track.global().chord_wait.get() > 0
            && track.setup().needs_keys()
            && !track.passes_keys()
            && !(self.song_runs() && (is_on_grid(track.params.rate) || is_on_grid(Rate::SIXTEENTH)))
    }

    /// Brings a track up to date on the sample `now`. Its leader has played that already.
    #[inline(never)]
    pub(super) fn update_track(&mut self, id: TrackId, now: Sample) {
        let (is_enabled, song_runs) = (self.settings.is_enabled(id), self.song_runs());
        let mut conditions = Conditions {
            song_runs,
            has_jumped: self.has_jumped == Some(now),
            is_locked: song_runs && self.params().track(id).lock && self.settings.setup(id).needs_keys(),
            is_chosen: now == self.now && std::mem::take(&mut self.players[id.index()].is_chosen),
            starts_clock: false,
        };
        if self.settings.setup(id).source == Source::Chords {
            self.follow_own_chart(id, conditions, now);
            conditions.is_chosen = false;
        }
        let (alarm, leader_carries_on) = self.follow_leader(id, now);

        let player = &mut self.players[id.index()];
        let (track, chord) = (player.view(id, &self.settings), &player.harmony.chord);
        let (needs_keys, passes) = (track.setup().needs_keys(), is_enabled && track.passes_keys());
        let keys_run = !chord.is_empty() && (song_runs || track.global().run != Run::Transport);
        let steps = is_enabled && !passes && if needs_keys { keys_run } else { song_runs };
        let carries_on = needs_keys
            && (passes || !conditions.is_locked)
            && (chord.origin == Origin::Hands || leader_carries_on);
        let from = player.course.acts_from(player.change, carries_on && !passes, now);
        (player.downbeats, player.carries_on) = (player.harmony.downbeats(&track), carries_on);
        let waits_on = player.course.is_waiting && player.change.is_none();
        let begins = steps
            && !waits_on
            && !player.course.steps_on(player.change, self.settings.params.track(id).latch, now);
        if !song_runs && (begins || passes && player.change.is_some()) {
            conditions.starts_clock = self.start_clock_if_idle(from);
        }

        let hands_alarm =
            if now == self.now { self.input.alarm(id).min(self.chord_change_alarm(id)) } else { NEVER };
        let player = &mut self.players[id.index()];
        player.take_up(id, &self.settings, (passes, steps), conditions, (from, now));
        player.alarm = alarm.min(hands_alarm);
        self.update_audible(id, now);
    }

    /// Works out the chord of a Chords track. That needs its phrase, and so comes first.
    fn follow_own_chart(&mut self, id: TrackId, conditions: Conditions, now: Sample) {
        let runs = self.settings.is_enabled(id) && conditions.song_runs;
        let player = &mut self.players[id.index()];
        if runs {
            player.take_up(id, &self.settings, (false, true), conditions, (now, now));
        }
        let (track, part) = (player.view(id, &self.settings), player.course.progress.parts.first());
        let chart = part.filter(|_| runs).map(|part| Chart::at(&track, &part.phrase, now));
        if chart != player.chart {
            player.chart = chart;
            self.changed |= self.settings.followers[id.index()];
        }
    }

    /// Takes up the chord that a track gets from another, or from its own steps. Returns when that may
    /// next change, and whether the leader's order carries on.
    fn follow_leader(&mut self, id: TrackId, now: Sample) -> (Sample, bool) {
        let settings = &self.settings;
        let has_hands = self.input.held(id).is_touched();
        let leader = settings.score.leader(id).filter(|_| !has_hands);
        let Some(leader) = leader.or((settings.setup(id).source == Source::Chords).then_some(id)) else {
            return (NEVER, false);
        };
        let may_wait = now == self.now && self.may_wait(id);
        let chart = (settings.setup(leader).source == Source::Chords)
            .then(|| self.players[leader.index()].chart.clone());
        let reshapes = std::mem::take(&mut self.players[id.index()].reshapes);
        if let Some(chart) = chart {
            let player = &mut self.players[id.index()];
            let track = TrackView::new(id, settings, &player.time, &player.downbeats);
            player.change = player.harmony.follow_chart(&track, chart.as_ref(), reshapes, now);
            return (chart.map_or(NEVER, |chart| chart.until), false);
        }
        let song_runs = self.song_runs();
        let Ok([player, leading]) = self.players.get_disjoint_mut([id.index(), leader.index()]) else {
            return (NEVER, false);
        };
        let is_live = leading.harmony.chord.is_live;
        let passes_hands =
            is_live && leading.harmony.has_hands() && leading.view(leader, settings).passes_keys();
        let notes = Leader {
            lead: &leading.struck.lead,
            time: &leading.time,
            memory: if leading.carries_on { Tick::INFINITY } else { settings.reach[leader.index()].memory },
            is_live,
            passes_hands,
        };
        // A latch must not keep a leader's notes once that has stopped. Add would gather every note of
        // the song, so it holds one chord too.
        let latches =
            (song_runs || leading.course.is_stepping()) && settings.params.track(id).latch != Latch::Off;
        let listening = Listening { patience: Patience::of(id, settings, &self.clock), latches, may_wait };
        let track = TrackView::new(id, settings, &player.time, &player.downbeats);
        player.change = player.harmony.follow_notes(&track, (&notes, listening), reshapes, now);
        (player.harmony.next_change(&notes, now), leading.carries_on)
    }

    /// Takes up Mute and Solo, and has the ledger and the controllers looked at.
    fn update_audible(&mut self, id: TrackId, now: Sample) {
        let player = &mut self.players[id.index()];
        match player.mute_line.map(|line| player.time.line.due(line)).filter(|&line| line > now) {
            Some(line) => player.alarm = player.alarm.min(line),
            None => (player.is_muted, player.mute_line) = (self.settings.params.track(id).mute, None),
        }
        let is_audible = !player.is_muted && self.settings.soloed.contains(id);
        let has_changed = std::mem::replace(&mut player.is_audible, is_audible) != is_audible;
        let first = player.time.line.first_tick_of(now);
        if now == self.now {
            let news = player.report(if has_changed { Cause::Reroute } else { Cause::Playing });

            news.late_from = news.late_from.min(first);
            let has_news = news.cause > Cause::Playing;
            match news.cause {
                // A pedal that stayed down would hold the notes that end.
                Cause::Jump => player.controllers.rest(&mut self.ledger, |own| own != Controller::Bend),
                Cause::Stop | Cause::Reroute => player.controllers.release(&mut self.ledger),
                _ => {}
            }
            player.looks_up |= has_news || player.course.is_edited(now);
            (player.stretch, player.controllers_due) = (None, now);
        }
    }

    /// Announces the MPE zone on the outputs of each track that uses it.
    fn announce_zone(&mut self) {
        let (settings, mut told) = (&self.settings, 0);
        let on = TrackSet::matching(|id| settings.is_enabled(id));
        let others = on.iter().map(|id| settings.setup(id)).filter(|setup| !setup.mpe);
        self.ledger.expressions.zone.reserved = others.filter_map(|setup| setup.channel).collect();
        for (id, setup) in on.iter().map(|id| (id, settings.setup(id))).filter(|(_, setup)| setup.mpe) {
            let outputs = OutputSet::from_bits(setup.outputs.bits() & !told);
            if outputs != OutputSet::NONE {
                zone_announcement(setup.bend_range)
                    .for_each(|message| self.ledger.control(message, Some(id), outputs));
                told |= setup.outputs.bits();
            }
        }
    }
}

impl Player {
    /// Acts on its chord and its parameters. It `passes` keys, or `steps`, or does neither.
    fn take_up(
        &mut self,
        id: TrackId,
        settings: &Settings,
        (passes, steps): (bool, bool),
        conditions: Conditions,
        (from, now): (Sample, Sample),
    ) {
        let Self { time, downbeats, harmony, course, struck, .. } = self;
        let (track, change) = (&TrackView::new(id, settings, time, downbeats), self.change.take());
        let cx = &Context { track, chord: &harmony.chord, from, carries_on: self.carries_on, ending: None };
        let has_waited = course.is_waiting;
        self.agenda.clear();
        self.looks_up |= change.is_some() || conditions.is_chosen;
        if passes {
            return course.pass_keys(cx, change, struck, now);
        }
        change.into_iter().for_each(|change| course.go_back(change, from, struck, now));
        course.is_waiting &= settings.is_enabled(id);
        if course.is_waiting {
            return;
        }
        if steps {
            course.step(cx, conditions, change, struck, now);
            course.follow_params(track, conditions, struck, now);
            // A Chords track whose chord has been edited sounds the new one at once.
            if change.is_some_and(|change| change.is_new) && track.setup().source == Source::Chords {
                course.join_again(track, now);
            }
        } else {
            course.stop(track, struck, from);
        }
        let is_led = change.is_some() && self.harmony.chord.origin == Origin::Leader && !self.carries_on;
        self.report(if has_waited {
            Cause::Waited
        } else if is_led {
            Cause::Leader
        } else {
            Cause::Playing
        });
    }
}
