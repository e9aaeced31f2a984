//! One running track: when it starts and stops, and what it has lined up.

mod context;
mod player;
mod step;
mod trigger;
mod voice;

pub(crate) use context::{Context, FREE_STEP};

use crate::HeldNoteBuffer;
use crate::clock::{HOST_ROUNDING, Motion};
use crate::ledger::{Ledger, Until};
use crate::timeline::{NEVER, Sample, grid_before};
use alberti_model::{Follow, Order, PatternId, Pitch, Retrigger, Source, Tone, TrackParams, Velocity};
use player::{Cue, Player};
use step::StepView;
use trigger::Trigger;
use voice::Voice;

/// The most triggers waiting on one track: every voice of a step for each held key.
const PENDING_CAPACITY: usize = HeldNoteBuffer::CAPACITY * alberti_model::Step::VOICES;

/// Where a track is in its pattern.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Playhead {
    /// The pattern that is playing.
    pub pattern: PatternId,
    /// The index of the chain's entry, if the chain is playing.
    pub link: Option<usize>,
    /// The index of the step.
    pub step: usize,
    /// How far through the step, from 0 to 1.
    pub fraction: f64,
    /// The steps that lanes of their own length have counted.
    pub lane_count: i64,
}

/// What has happened to a track since it last caught up.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct News {
    pub(crate) motion: Motion,
    /// Its notes must end, as after a mute or a change of channel.
    pub(crate) silence: bool,
    /// It has become another instrument, and starts afresh.
    pub(crate) renew: bool,
    /// Its rate or its patterns changed.
    pub(crate) edit: bool,
    pub(crate) selection: bool,
    pub(crate) order: bool,
}

/// What the clock allows on this sample.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conditions {
    /// The track is on and not bypassed.
    pub(crate) enabled: bool,
    /// The song runs, by the host's transport or by our own.
    pub(crate) song_runs: bool,
    /// Keys may start a clock while the song does not run.
    pub(crate) keys_run: bool,
}

#[derive(Debug)]
pub(crate) struct Track {
    pub(crate) news: News,
    /// Nothing happens before this.
    pub(crate) due: Sample,
    voice: Voice,
    players: Vec<Player>,
    pending: Vec<Trigger>,
    /// It is passing keys through.
    passing: bool,
    new_chord: bool,
    /// The slot that it had reached when it last stopped, for Retrigger Off.
    resume: i64,
    last_step: Sample,
}

impl Default for Track {
    fn default() -> Self {
        Self {
            news: News::default(),
            due: NEVER,
            voice: Voice::default(),
            players: Vec::with_capacity(HeldNoteBuffer::CAPACITY),
            pending: Vec::with_capacity(PENDING_CAPACITY),
            passing: false,
            new_chord: false,
            resume: 0,
            last_step: Sample::MIN,
        }
    }
}

fn follows(cx: &Context, follow: Follow) -> bool {
    cx.track.setup.source == Source::Intervals && cx.track.setup.follow == follow
}

fn passes_keys(cx: &Context) -> bool {
    cx.track.setup.source == Source::Arp && cx.params.order == Order::Off
}

/// How many slots back a step can lie and still have notes to start: its offset, nudge and
/// ratchet, or its arpeggio. A nudge can span many slots where their lengths differ.
fn reach(cx: &Context) -> i64 {
    let index = cx.index;
    let arpeggio =
        if cx.params.order == Order::Off && !index.has_orders { 1 } else { index.longest_chord.max(1) };
    let rate = cx.rate().ticks();
    let (shortest, longest) =
        index.values.map_or((rate, rate), |(low, high)| (low.min(rate), high.max(rate)));
    let in_shortest = |percent: i64| percent * longest / (100 * shortest) + 1;
    match cx.params.retrigger {
        // Short slots can follow a long one that a bar line cut off while its notes go on.
        Retrigger::Bar => in_shortest(100 * (arpeggio + 1) + index.latest_nudge).min(arpeggio + 1024),
        _ => arpeggio + 1 + in_shortest(index.latest_nudge),
    }
}

impl Track {
    /// The samples in a tick of a track whose Sync is off.
    pub(crate) fn free_speed(params: &TrackParams, sample_rate: f64) -> f64 {
        sample_rate / (params.free_rate.hertz() * FREE_STEP.ticks() as f64)
    }

    pub(crate) fn keys(&self) -> &HeldNoteBuffer {
        &self.voice.keys
    }

    pub(crate) fn keys_mut(&mut self) -> &mut HeldNoteBuffer {
        &mut self.voice.keys
    }

    pub(crate) fn is_running(&self) -> bool {
        !self.players.is_empty()
    }

    pub(crate) fn audition(cx: &Context, tone: Tone, velocity: Velocity, ledger: &mut Ledger) {
        Voice::audition(cx, tone, velocity, ledger);
    }

    fn should_run(&self, cx: &Context, allowed: Conditions) -> bool {
        let by_keys = !self.keys().by_pitch().is_empty() && (allowed.song_runs || allowed.keys_run);
        allowed.enabled
            && !passes_keys(cx)
            && if cx.track.setup.needs_keys() { by_keys } else { allowed.song_runs }
    }

    /// The first half of catching up: ends whatever must end. Between the halves the caller
    /// restarts any clock that nothing is using.
    pub(crate) fn wind_down(&mut self, cx: &Context, allowed: Conditions, ledger: &mut Ledger) {
        let (news, own) = (self.news, Some(cx.id));
        self.new_chord = self.voice.keys.settle() && cx.track.setup.needs_keys();
        let chord_left = self.new_chord && cx.params.latch != alberti_model::Latch::Hold;
        let stops = self.is_running()
            && (news.renew || chord_left || news.motion >= Motion::Looped || !self.should_run(cx, allowed));
        let passing = allowed.enabled && passes_keys(cx);
        if news.silence || news.renew || self.passing && !passing {
            ledger.end(cx.now, |note| note.track == own);
            self.passing = false;
        }
        if stops || news.motion >= Motion::Stopped {
            ledger.end(cx.now, |note| note.track == own && matches!(note.until, Until::Tick(_)));
        }
        if stops || news.silence || news.motion >= Motion::Stopped {
            self.voice.lift_pedal(cx, ledger);
        }
        if stops {
            self.resume = self.players.first().map_or(0, |player| player.at.slot);
            self.players.clear();
            self.pending.clear();
        }
        let keys = &self.voice.keys;
        let gone = |key: Option<Pitch>| key.is_some_and(|key| keys.get(key).is_none());
        ledger.end(cx.now, |note| note.track == own && gone(note.key.map(|key| key.1)));
        self.players.retain(|player| !gone(player.at.key));
        self.pending.retain(|trigger| !gone(trigger.cue.key));
    }

    /// The second half: starts what should run and fits what does to the news. `fresh_clock` says
    /// that the track's clock starts on this sample.
    pub(crate) fn wind_up(
        &mut self,
        cx: &Context,
        allowed: Conditions,
        fresh_clock: bool,
        ledger: &mut Ledger,
    ) {
        let news = std::mem::take(&mut self.news);
        if news.order || news.renew || news.motion >= Motion::Looped {
            self.voice.restart_order();
            self.resume = 0;
        }
        if allowed.enabled && passes_keys(cx) {
            self.voice.pass_keys(cx, !std::mem::replace(&mut self.passing, true), ledger);
        } else if self.should_run(cx, allowed) {
            self.refit(cx, news, ledger);
            self.start_players(cx, allowed, fresh_clock, news.motion);
        }
        self.voice.keys.end_sample();
        self.due = self.next_due();
    }

    fn refit(&mut self, cx: &Context, news: News, ledger: &mut Ledger) {
        if news.motion == Motion::Retimed || news.motion == Motion::Stopped {
            ledger.retime(cx.now, cx.id, cx.line);
            self.players.iter_mut().for_each(|player| player.plan(cx));
            self.pending.iter_mut().for_each(|trigger| trigger.retime(cx));
        }
        if news.edit {
            // Repeats move the path, so what they have lined up cannot be worked out again.
            if !follows(cx, Follow::Repeat) {
                self.pending.clear();
            }
            for index in 0..self.players.len() {
                self.players[index].adapt(cx);
                self.recall(cx, self.players[index]);
            }
        } else if news.selection {
            self.players.iter_mut().for_each(|player| player.queue_switch(cx));
        }
    }

    /// Lines up again what the slots behind `player` have yet to play.
    fn recall(&mut self, cx: &Context, player: Player) {
        if follows(cx, Follow::Repeat) {
            return;
        }
        let Cue { path, slot: end, .. } = player.at;
        let first = player.first.unwrap_or(if end >= 0 { 0 } else { i64::MIN });
        for slot in first.max(end - reach(cx))..end {
            let place = path.place(cx.index, slot);
            let mut cue = Cue { slot, ..player.at };
            cue.nudge =
                player::nudge(cx, &cue, place, (slot > first).then(|| path.start(cx.index, slot - 1)));
            self.line_up_from(cx, &StepView::new(cx, path, place), cue, cx.now);
        }
    }

    fn line_up_from(&mut self, cx: &Context, view: &StepView, cue: Cue, from: Sample) {
        Trigger::for_step(cx, view, cue, 0, |mut trigger| {
            while !trigger.is_done() && trigger.due < from {
                Voice::skip(cx, &mut trigger);
                trigger.next_hit(cx);
            }
            keep(&mut self.pending, trigger);
        });
    }

    fn start_players(&mut self, cx: &Context, allowed: Conditions, fresh_clock: bool, motion: Motion) {
        let retrigger = if cx.track.setup.needs_keys() { cx.params.retrigger } else { Retrigger::Off };
        let on_chord = matches!(retrigger, Retrigger::Chord | Retrigger::Note);
        if follows(cx, Follow::Independent) {
            for index in 0..self.keys().by_pitch().len() {
                let key = self.keys().by_pitch()[index];
                match self.players.iter().any(|player| player.at.key == Some(key.pitch)) {
                    true => {}
                    false if !key.arrived && !fresh_clock => self.join_song(cx, Some(key.pitch), motion),
                    false if allowed.song_runs && cx.params.sync => {
                        self.add(Player::on_grid(cx, Some(key.pitch)))
                    }
                    false => self.add(Player::at_once(cx, Some(key.pitch), 0)),
                }
            }
            return;
        }
        if self.new_chord && on_chord {
            self.players.clear();
            self.pending.clear();
            self.voice.restart_order();
        }
        if self.is_running() {
            if retrigger == Retrigger::Note && self.keys().by_pitch().iter().any(|key| key.struck) {
                self.players.iter_mut().for_each(|player| player.retrigger(cx));
            }
        } else if fresh_clock {
            if retrigger != Retrigger::Off {
                self.voice.restart_order();
            }
            self.add(Player::at_once(cx, None, if retrigger == Retrigger::Off { self.resume } else { 0 }));
        } else if self.new_chord && on_chord {
            self.add(Player::on_grid(cx, None));
        } else if self.new_chord {
            self.add(Player::in_song(cx, None, player::earliest_for_new_chord(cx), 0));
        } else {
            self.join_song(cx, None, motion);
        }
    }

    /// Starts as though the song had played up to here.
    fn join_song(&mut self, cx: &Context, key: Option<Pitch>, motion: Motion) {
        // A rounded position may lie just past the step that the host means to start on. But if we
        // played a step a moment ago, that was it: the host looped without telling us.
        let rounding = (HOST_ROUNDING * cx.song.samples_per_tick) as Sample;
        let meant = cx.song.due(grid_before(cx.song.tick_at(cx.now), 1) as f64).min(cx.now);
        let forgives = motion == Motion::Jumped
            && meant >= cx.now - rounding - 1
            && self.last_step < cx.now - 2 * rounding;
        let from = if forgives { meant } else { cx.now };
        let rewind = if follows(cx, Follow::Repeat) { 0 } else { reach(cx) };
        let mut player = Player::in_song(cx, key, cx.line.first_tick_of(from), rewind);
        if motion == Motion::Looped {
            player = player.after_loop(cx);
        }
        while player.next.due < from {
            let next = player.next;
            self.line_up_from(cx, &StepView::new(cx, next.cue.path, next.place), next.cue, from);
            player.advance(cx, 1);
        }
        self.add(player);
    }

    fn add(&mut self, player: Player) {
        if self.players.len() < self.players.capacity() {
            self.players.push(player);
        }
    }

    /// Plays everything that is due.
    pub(crate) fn play(&mut self, cx: &Context, ledger: &mut Ledger) {
        let Self { voice, pending, .. } = self;
        let mut fire = |voice: &mut Voice, trigger: &mut Trigger| {
            while !trigger.is_done() && trigger.due <= cx.now {
                voice.hit(cx, trigger, ledger);
                trigger.next_hit(cx);
            }
        };
        pending.retain_mut(|trigger| {
            fire(voice, trigger);
            !trigger.is_done()
        });
        let times = if follows(cx, Follow::Repeat) { voice.keys.by_pitch().len() } else { 1 };
        for player in &mut self.players {
            while player.next.due <= cx.now {
                let next = &player.next;
                if next.retriggers {
                    voice.restart_order();
                    player.repeats = 0;
                }
                let view = StepView::new(cx, next.cue.path, next.place);
                Trigger::for_step(cx, &view, next.cue, player.repeats, |mut trigger| {
                    fire(voice, &mut trigger);
                    keep(pending, trigger);
                });
                player.advance(cx, times);
                self.last_step = cx.now;
            }
        }
        self.due = self.next_due();
    }

    #[inline]
    fn next_due(&self) -> Sample {
        let steps = self.players.iter().map(|player| player.next.due);
        steps.chain(self.pending.iter().map(|trigger| trigger.due)).fold(NEVER, Sample::min)
    }

    /// Where the track is, or where it would be in the running song if it had keys.
    pub(crate) fn playhead(&self, cx: &Context, song_runs: bool) -> Option<Playhead> {
        let now = cx.line.tick_at(cx.now);
        let at = match self.players.first() {
            Some(player) => player.at,
            None if song_runs && cx.params.sync => Player::in_song(cx, None, now, 1).at,
            None => return None,
        };
        let tick = cx.groove().straight(now - at.shift);
        let slot = at.path.slot_at(cx.index, tick);
        if self.players.first().and_then(|player| player.first).is_some_and(|first| slot < first) {
            return None;
        }
        let view = StepView::new(cx, at.path, at.path.place(cx.index, slot));
        let (start, end) = (view.place.start as f64, at.path.start(cx.index, slot + 1) as f64);
        let fraction = ((tick - start) / (end - start)).clamp(0.0, 1.0);
        Some(Playhead {
            pattern: view.place.pattern,
            link: view.place.link.map(usize::from),
            step: view.index,
            fraction,
            lane_count: view.lane_count(),
        })
    }
}

#[inline]
fn keep(pending: &mut Vec<Trigger>, trigger: Trigger) {
    if !trigger.is_done() && pending.len() < pending.capacity() {
        pending.push(trigger);
    }
}
