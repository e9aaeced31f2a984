//! The core: a clock, sixteen tracks and the ledger of their notes.

mod input;
mod pulse;
mod settings;

use crate::clock::{Clock, Motion};
use crate::ledger::Ledger;
use crate::timeline::{NEVER, Sample, Timeline};
use crate::track::{Conditions, Context, Track};
use crate::{Block, HeldNoteBuffer, Input, Playhead, Score, Sink};
use alberti_model::{Params, Preset, Run, TICKS_PER_BEAT, TrackId, Value};
use input::Keyboard;
use pulse::Pulse;
use std::sync::Arc;

/// Turns timed keys and a transport into timed notes.
///
/// A new one arpeggiates on track 1; a [`Preset`] sets up to sixteen tracks of patterns. Each
/// track holds a [`HeldNoteBuffer`] and a [`crate::NoteSelector`], and all share one list of
/// pending note-offs. Every event is on the sample nearest its musical time, whatever the block
/// size. Only making one allocates.
///
/// ```
/// use alberti_engine::{ArpeggiatorCore, Block, Input, Transport};
/// use alberti_model::Message;
///
/// let mut core = ArpeggiatorCore::default();
/// let keys = [60, 64, 67].map(|key| Input::midi(0, Message::from_bytes(&[0x90, key, 100]).unwrap()));
/// let block = Block { frames: 30_000, sample_rate: 48_000.0, transport: Transport::default() };
/// let mut events = Vec::with_capacity(256);
/// core.process(&block, &keys, &mut events);
///
/// let onsets = events.iter().filter_map(|event| match event.message {
///     Message::NoteOn(_, pitch, _) => Some((event.offset, pitch.get())),
///     _ => None,
/// });
/// assert!(onsets.eq([(0, 60), (12_000, 64), (24_000, 67)]));
/// ```
#[derive(Debug)]
pub struct ArpeggiatorCore {
    /// The next sample to play.
    now: Sample,
    block_start: Sample,
    /// Nothing happens before this unless there is input.
    due: Sample,
    stage: Stage,
    tracks: [Track; TrackId::COUNT],
    ledger: Ledger,
    keyboard: Keyboard,
    /// The tracks that have news or new keys, as bits.
    stirred: u16,
    /// The tracks that have something scheduled, as bits.
    busy: u16,
    /// Our own play button is down.
    playing: bool,
    /// Our own stop button holds Run Always back, until the next preset or change of Run.
    halted: bool,
    pulse: Pulse,
}

/// What the tracks read and do not change.
#[derive(Debug)]
struct Stage {
    params: Params,
    score: Arc<Score>,
    clock: Clock,
    /// The time of each track while its Sync is off.
    free: [Timeline; TrackId::COUNT],
    /// The tracks that are neither muted nor silenced by a solo, as bits.
    audible: u16,
    /// The song runs on our own clock.
    own_clock: bool,
}

impl Stage {
    #[inline]
    fn context(&self, id: TrackId, now: Sample) -> Context<'_> {
        let (params, document) = (self.params.track(id), self.score.document());
        Context {
            id,
            now,
            global: &self.params.global,
            params,
            track: document.track(id),
            index: self.score.index(id),
            sequence: &document.transpose,
            song: &self.clock.line,
            song_bars: &self.clock.bars,
            line: if params.sync { &self.clock.line } else { &self.free[id.index()] },
            sample_rate: self.clock.sample_rate,
            audible: self.audible & bit(id) != 0,
        }
    }

    fn song_runs(&self) -> bool {
        self.clock.host_playing || self.own_clock
    }

    fn conditions(&self, id: TrackId) -> Conditions {
        Conditions {
            enabled: self.params.track(id).on && !self.params.global.bypass,
            song_runs: self.song_runs(),
            keys_run: self.params.global.run != Run::Transport,
        }
    }
}

#[inline]
fn bit(id: TrackId) -> u16 {
    1 << id.index()
}

#[inline]
fn tracks_in(mut bits: u16) -> impl Iterator<Item = TrackId> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| TrackId::from_index(bits.trailing_zeros() as usize));
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

impl Default for ArpeggiatorCore {
    fn default() -> Self {
        Self::new(&Preset::default())
    }
}

impl ArpeggiatorCore {
    /// A core that plays `preset`.
    pub fn new(preset: &Preset) -> Self {
        let clock = Clock::default();
        let stage = Stage {
            params: preset.params,
            score: Arc::new(Score::new(preset.document.clone())),
            free: [clock.line; TrackId::COUNT],
            clock,
            audible: 0,
            own_clock: false,
        };
        let mut core = Self {
            now: 0,
            block_start: 0,
            due: 0,
            stage,
            tracks: Default::default(),
            ledger: Ledger::default(),
            keyboard: Keyboard::default(),
            stirred: u16::MAX,
            busy: 0,
            playing: false,
            halted: false,
            pulse: Pulse::default(),
        };
        for (track, params) in core.tracks.iter_mut().zip(&preset.params.tracks) {
            track.keys_mut().set_latch(params.latch);
        }
        core.update_audible();
        core
    }

    /// Plays one block. `inputs` are in time order, and so are the events given to `sink`.
    #[inline]
    pub fn process(&mut self, block: &Block, inputs: &[Input], sink: &mut impl Sink) {
        self.begin(block);
        self.run(block.frames, inputs, sink);
    }

    #[inline]
    pub(crate) fn begin(&mut self, block: &Block) {
        self.block_start = self.now;
        if !self.stage.clock.coasts(self.now, block) {
            self.follow_host(block);
        }
    }

    #[inline(never)]
    fn follow_host(&mut self, block: &Block) {
        let motion = self.stage.clock.begin(self.now, block);
        if motion != Motion::Steady {
            self.announce(motion);
        }
        self.due = self.due.min(self.stage.clock.wrap_due);
    }

    /// Plays on up to sample `until` of the block, taking all of `inputs`.
    #[inline]
    pub(crate) fn run(&mut self, until: u32, inputs: &[Input], sink: &mut impl Sink) {
        let end = self.block_start + Sample::from(until);
        if self.due < end || !inputs.is_empty() {
            self.run_events(end, inputs, sink);
        }
        self.now = end;
    }

    /// Kept apart, so that a block with nothing in it does not pay for its registers.
    #[inline(never)]
    fn run_events(&mut self, end: Sample, mut inputs: &[Input], sink: &mut impl Sink) {
        let start = self.block_start;
        let time = |input: &Input| (start + Sample::from(input.offset)).min(end - 1);
        if self.now >= end {
            // An empty block has no sample to play on, but its keys still count.
            return inputs.iter().for_each(|input| self.take(input.action));
        }
        loop {
            let now = inputs.first().map_or(NEVER, time).min(self.due).max(self.now);
            if now >= end {
                return;
            }
            self.now = now;
            if self.stage.clock.wrap_due <= now {
                self.stage.clock.wrap(now);
                self.announce(Motion::Looped);
            }
            while let Some((input, rest)) = inputs.split_first().filter(|(input, _)| time(input) <= now) {
                self.take(input.action);
                inputs = rest;
            }
            if self.stirred != 0 {
                self.catch_up();
            }
            let mut due = self.play_tracks();
            if self.pulse.is_needed() {
                due = due.min(self.pulse.play(
                    now,
                    &self.stage.clock.line,
                    self.stage.song_runs(),
                    &mut self.ledger,
                ));
            }
            self.ledger.flush(now, (now - start) as u32, sink);
            self.due = due.min(self.ledger.due).min(self.stage.clock.wrap_due);
            self.now = now + 1;
        }
    }

    #[inline]
    fn play_tracks(&mut self) -> Sample {
        let mut due = NEVER;
        for id in tracks_in(self.busy) {
            let track = &mut self.tracks[id.index()];
            if track.due <= self.now {
                track.play(&self.stage.context(id, self.now), &mut self.ledger);
            }
            due = due.min(track.due);
        }
        due
    }

    fn stir(&mut self, tracks: u16) {
        self.stirred |= tracks;
        self.due = self.due.min(self.now);
    }

    #[cold]
    fn announce(&mut self, motion: Motion) {
        self.pulse.motion = self.pulse.motion.max(motion);
        let concerned = if motion == Motion::Retimed { self.busy } else { u16::MAX };
        for id in tracks_in(concerned) {
            let news = &mut self.tracks[id.index()].news;
            news.motion = news.motion.max(motion);
        }
        self.stir(concerned);
    }

    /// Lets the tracks act on all that has changed, now that this sample's input is in.
    #[cold]
    fn catch_up(&mut self) {
        let now = self.now;
        self.update_own_clock();
        let stirred = std::mem::take(&mut self.stirred);
        for id in tracks_in(stirred) {
            let (cx, allowed) = (self.stage.context(id, now), self.stage.conditions(id));
            self.tracks[id.index()].wind_down(&cx, allowed, &mut self.ledger);
        }
        let keeps_time =
            |id: TrackId| self.stage.params.track(id).sync && self.tracks[id.index()].is_running();
        let song_is_idle = !self.stage.song_runs() && !tracks_in(self.busy).any(keeps_time);
        if song_is_idle {
            self.stage.clock.locate(now, 0.0);
            self.stage.clock.bars.phase = 0.0;
        }
        for id in tracks_in(stirred) {
            let fresh_clock =
                if self.stage.params.track(id).sync { song_is_idle } else { self.update_free_clock(id) };
            let (cx, allowed) = (self.stage.context(id, now), self.stage.conditions(id));
            let track = &mut self.tracks[id.index()];
            track.wind_up(&cx, allowed, fresh_clock, &mut self.ledger);
            self.busy = if track.is_running() { self.busy | bit(id) } else { self.busy & !bit(id) };
        }
    }

    fn update_own_clock(&mut self) {
        let wanted = self.playing || self.stage.params.global.run == Run::Always && !self.halted;
        let changed = std::mem::replace(&mut self.stage.own_clock, wanted) != wanted;
        if changed && !self.stage.clock.host_playing {
            if wanted {
                self.stage.clock.locate(self.now, 0.0);
            }
            self.announce(if wanted { Motion::Jumped } else { Motion::Stopped });
        }
    }

    /// Sets the pace of a track whose Sync is off; `true` if its clock starts on this sample.
    fn update_free_clock(&mut self, id: TrackId) -> bool {
        let (stage, track) = (&mut self.stage, &mut self.tracks[id.index()]);
        let speed = Track::free_speed(stage.params.track(id), stage.clock.sample_rate);
        let line = &mut stage.free[id.index()];
        if track.is_running() {
            if line.set_speed(self.now, speed) {
                track.news.motion = track.news.motion.max(Motion::Retimed);
            }
            return false;
        }
        let by_keys = stage.score.document().track(id).setup.needs_keys();
        let song = &stage.clock.line;
        let tick = if by_keys { 0.0 } else { song.tick_at(self.now) * song.samples_per_tick / speed };
        *line = Timeline::new(self.now, tick, speed);
        by_keys
    }

    /// The parameters in force.
    pub fn params(&self) -> &Params {
        &self.stage.params
    }

    /// The score in force.
    pub fn score(&self) -> &Score {
        &self.stage.score
    }

    /// The keys that a track holds.
    pub fn held(&self, track: TrackId) -> &HeldNoteBuffer {
        self.tracks[track.index()].keys()
    }

    /// Whether the song is running, by the host's transport or by our own clock.
    pub(crate) fn song_runs(&self) -> bool {
        self.stage.song_runs()
    }

    /// Whether a track is stepping through its pattern.
    pub(crate) fn is_running(&self, track: TrackId) -> bool {
        self.busy & bit(track) != 0
    }

    /// Where a track is at the next sample, or would be if it had keys.
    pub fn playhead(&self, track: TrackId) -> Option<Playhead> {
        self.playhead_at(track, self.now)
    }

    pub(crate) fn playhead_at(&self, track: TrackId, sample: Sample) -> Option<Playhead> {
        self.tracks[track.index()].playhead(&self.stage.context(track, sample), self.song_runs())
    }

    /// The song position of the next sample, in quarter notes.
    pub fn beat(&self) -> f64 {
        self.stage.clock.line.tick_at(self.now) / TICKS_PER_BEAT as f64
    }

    /// The tempo in force, in quarter notes a minute.
    pub fn tempo(&self) -> f64 {
        self.stage.clock.tempo
    }

    pub(crate) fn clock(&self) -> &Clock {
        &self.stage.clock
    }

    /// Samples played so far.
    pub fn now(&self) -> i64 {
        self.now
    }
}
