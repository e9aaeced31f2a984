//! The sequencer: it follows the clock, and runs the stages on each sample where something happens.

mod catch_up;
mod chord_change;
mod edits;
mod following;

use crate::harmony::Harmony;
use crate::input::{InputStage, Scope};
use crate::ledger::{Ledger, Revision, Sounding, Until};
use crate::outputs::MidiClock;
use crate::settings::Settings;
use crate::time::{BEAT, Clock, Motion, NEVER, Sample, Timeline};
use crate::track_set::TrackSet;
use crate::tracks::{self, Context, TrackPlayer};
use crate::{Action, Block, HeldNoteBuffer, Input, Playhead, Score, Sink};
use alberti_model::{Params, Preset, Selection, Ticks, TrackId, Value};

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
    input: InputStage,
    shared: Shared,
    tracks: [TrackPlayer; TrackId::COUNT],
    ledger: Ledger,
    revision: Revision,
    midi_clock: MidiClock,
    /// The tracks that must catch up with a change before they play on.
    changed: TrackSet,
    /// The tracks that step through a pattern.
    stepping: TrackSet,
    /// Those, and the tracks with notes that wait.
    active: TrackSet,
    /// The MPE zone has yet to be announced.
    zone_is_due: bool,
    /// When each track must catch up because a chord has waited long enough.
    alarms: [Sample; TrackId::COUNT],
    /// The first of those, or the end of the loop if that is sooner.
    alarm: Sample,
    own_transport: OwnTransport,
    /// Where our own Play starts.
    own_start: Ticks,
}

/// Alberti's own play button.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum OwnTransport {
    /// The song runs if Run is Always.
    Untouched,
    Playing,
    /// The song does not run, even if Run is Always, until the next preset or change of Run.
    Stopped,
}

/// What the tracks read and do not change.
#[derive(Debug)]
struct Shared {
    settings: Settings,
    clock: Clock,
    /// The time of each track while its Sync is off.
    free: [Timeline; TrackId::COUNT],
    harmony: [Harmony; TrackId::COUNT],
    /// The song runs on our own clock.
    own_clock: bool,
}

impl Shared {
    #[inline]
    fn context(&self, id: TrackId, now: Sample) -> Context<'_> {
        let Settings { params: all, score, audible, scale, extras, .. } = &self.settings;
        let (params, document) = (all.track(id), score.document());
        Context {
            id,
            now,
            global: &all.global,
            params,
            track: document.track(id),
            index: score.index(id),
            sequence: &document.transpose,
            keys: self.harmony[id.index()].keys(),
            harmony: &self.harmony[id.index()],
            scale: *scale,
            extras: extras[id.index()],
            clock: &self.clock,
            line: if params.sync { &self.clock.line } else { &self.free[id.index()] },
            audible: audible.contains(id),
        }
    }

    fn scope<'a>(&'a self, now: Sample, ledger: &'a mut Ledger) -> Scope<'a> {
        Scope { now, settings: &self.settings, clock: &self.clock, ledger }
    }

    fn song_runs(&self) -> bool {
        self.clock.host_playing || self.own_clock
    }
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
        let shared = Shared {
            settings: Settings::new(preset),
            free: [clock.line; TrackId::COUNT],
            clock,
            harmony: Default::default(),
            own_clock: false,
        };
        let mut input = InputStage::default();
        TrackId::all().for_each(|id| input.set_latch(id, preset.params.track(id).latch));
        Self {
            now: 0,
            block_start: 0,
            due: 0,
            input,
            shared,
            tracks: Default::default(),
            ledger: Ledger::default(),
            revision: Revision::default(),
            midi_clock: MidiClock::default(),
            changed: TrackSet::ALL,
            stepping: TrackSet::NONE,
            active: TrackSet::NONE,
            zone_is_due: true,
            alarms: [NEVER; TrackId::COUNT],
            alarm: NEVER,
            own_transport: OwnTransport::Untouched,
            own_start: 0,
        }
    }

    /// Plays one block. `inputs` are in time order, and so are the events given to `sink`.
    #[inline]
    pub fn process(&mut self, block: &Block, inputs: &[Input], sink: &mut impl Sink) {
        // Every call is the last thing that is done, so that a quiet block saves no registers.
        self.block_start = self.now;
        match self.shared.clock.is_on_course(self.now, block) {
            true => self.run(block.frames, inputs, sink),
            false => self.process_off_course(block, inputs, sink),
        }
    }

    #[inline(never)]
    fn process_off_course(&mut self, block: &Block, inputs: &[Input], sink: &mut impl Sink) {
        self.follow_host(block);
        self.run(block.frames, inputs, sink);
    }

    #[inline]
    pub(crate) fn begin(&mut self, block: &Block) {
        self.block_start = self.now;
        if !self.shared.clock.is_on_course(self.now, block) {
            self.follow_host(block);
        }
    }

    /// Like [`Self::begin`], for a further part of a block, about which the host says nothing new.
    pub(crate) fn begin_part(&mut self, frames: u32) {
        self.block_start = self.now;
        self.shared.clock.extend(frames);
    }

    #[inline(never)]
    fn follow_host(&mut self, block: &Block) {
        // A recording of this playback must hold the announcement.
        self.zone_is_due |= block.transport.playing && !self.shared.clock.host_playing;
        let motion = self.shared.clock.begin(self.now, block);
        if motion != Motion::Steady {
            self.announce(motion);
        }
        self.update_own_loop();
        self.alarm = self.alarm.min(self.shared.clock.wrap_due);
        self.due = self.due.min(self.alarm);
    }

    /// Plays on up to sample `until` of the block, taking all of `inputs`.
    #[inline]
    pub(crate) fn run(&mut self, until: u32, inputs: &[Input], sink: &mut impl Sink) {
        let end = self.block_start + Sample::from(until);
        if self.due < end || !inputs.is_empty() {
            return self.run_events(end, inputs, sink);
        }
        self.now = end;
    }

    /// Never inlined, as that would slow down the many blocks in which nothing happens.
    #[inline(never)]
    fn run_events(&mut self, end: Sample, mut inputs: &[Input], sink: &mut impl Sink) {
        let start = self.block_start;
        let time = |input: &Input| (start + Sample::from(input.offset)).min(end - 1);
        if self.now >= end {
            // An empty block has no sample to play on, but its keys still count.
            self.take(inputs);
            InputStage::send_expressions(inputs, &mut self.shared.scope(self.now, &mut self.ledger));
            return self.now = end;
        }
        loop {
            let next_input = inputs.first().map_or(NEVER, time);
            let now = next_input.min(self.due).max(self.now);
            if now >= end {
                return self.now = end;
            }
            self.now = now;
            if self.alarm <= now {
                self.ring_alarms();
            }
            let mut due =
                if next_input <= now || !self.changed.is_empty() || self.shared.settings.has_followers {
                    let count = inputs.iter().take_while(|input| time(input) <= now).count();
                    self.play_with_input(inputs.split_off(..count).unwrap_or_default())
                } else {
                    self.play_tracks(self.active)
                };
            if self.midi_clock.is_needed() {
                let (clock, song_runs) = (&self.shared.clock, self.shared.song_runs());
                due = due.min(self.midi_clock.play(now, clock, song_runs, &mut self.ledger));
            }
            self.ledger.flush(now, (now - start) as u32, sink);
            self.due = due.min(self.ledger.due).min(self.alarm);
            self.now = now + 1;
        }
    }

    #[inline(never)]
    fn play_with_input(&mut self, inputs: &[Input]) -> Sample {
        self.take(inputs);
        let due = self.play_level_by_level();
        InputStage::send_expressions(inputs, &mut self.shared.scope(self.now, &mut self.ledger));
        due
    }

    /// Takes the input of one sample.
    fn take(&mut self, inputs: &[Input]) {
        let (now, bypass) = (self.now, self.shared.settings.params.global.bypass);
        for (index, input) in inputs.iter().enumerate() {
            match input.action {
                Action::Audition(id, tone, velocity) if !bypass => {
                    tracks::audition(&self.shared.context(id, now), tone, velocity, &mut self.ledger);
                }
                Action::Sound(channel, pitch, velocity, samples) if !bypass => {
                    let time = (now, now + i64::from(samples.max(1)));
                    self.ledger.start(now, Sounding::new(time, Until::Due, channel, pitch, velocity));
                }
                action => {
                    if matches!(action, Action::Panic | Action::Choke(None, None)) {
                        self.silence(TrackSet::ALL);
                        self.shared.harmony.iter_mut().for_each(Harmony::forget_latched);
                    }
                    self.input.take(
                        action,
                        &inputs[index + 1..],
                        &mut self.shared.scope(now, &mut self.ledger),
                    );
                }
            }
        }
        self.mark_changed(TrackSet::NONE);
    }

    /// Plays the tracks that are due, and says when the next one is.
    #[inline]
    fn play_tracks(&mut self, tracks: TrackSet) -> Sample {
        let mut due = NEVER;
        for id in tracks.iter() {
            let track = &mut self.tracks[id.index()];
            if track.due <= self.now {
                track.play(&self.shared.context(id, self.now), &mut self.ledger);
            }
            due = due.min(track.due);
        }
        due
    }

    /// Has these tracks, and any whose keys changed, catch up on the next sample.
    fn mark_changed(&mut self, tracks: TrackSet) {
        self.changed |= tracks | std::mem::take(&mut self.input.changed);
        self.due = self.due.min(self.now);
    }

    fn silence(&mut self, tracks: TrackSet) {
        tracks.iter().for_each(|id| self.tracks[id.index()].changes.silenced = true);
        self.mark_changed(tracks);
    }

    /// Tells the tracks what the transport did.
    #[cold]
    fn announce(&mut self, motion: Motion) {
        if motion >= Motion::Looped {
            self.ledger.expressions.zone.start_afresh();
        }
        self.midi_clock.motion = self.midi_clock.motion.max(motion);
        let concerned = match motion {
            Motion::Retimed => self.stepping | TrackSet::matching(|id| self.alarms[id.index()] != NEVER),
            _ => TrackSet::ALL,
        };
        for id in concerned.iter() {
            let changes = &mut self.tracks[id.index()].changes;
            changes.motion = changes.motion.max(motion);
        }
        self.mark_changed(concerned);
    }

    #[cold]
    fn ring_alarms(&mut self) {
        if self.shared.clock.wrap_due <= self.now {
            self.shared.clock.wrap(self.now);
            self.announce(Motion::Looped);
        }
        self.changed |= TrackSet::matching(|id| self.alarms[id.index()] <= self.now);
        self.set_alarm();
    }

    fn set_alarm(&mut self) {
        self.alarm = self.alarms.into_iter().fold(self.shared.clock.wrap_due, Sample::min);
    }

    /// The parameters in force.
    pub fn params(&self) -> &Params {
        &self.shared.settings.params
    }

    /// The score in force.
    pub fn score(&self) -> &Score {
        &self.shared.settings.score
    }

    /// The keys that a track holds.
    pub fn held(&self, track: TrackId) -> &HeldNoteBuffer {
        self.input.held(track)
    }

    /// The keys that a track plays from: those that it holds, the chord that they stand for, or
    /// another track's.
    pub fn chord(&self, track: TrackId) -> &HeldNoteBuffer {
        self.shared.harmony[track.index()].keys()
    }

    /// The pattern that a track has been told to play, while that waits for its line.
    pub fn queued(&self, track: TrackId) -> Option<Selection> {
        self.tracks[track.index()].queued()
    }

    pub(crate) fn start_beat(&self) -> f64 {
        self.own_start as f64 / BEAT
    }

    /// Whether the song is running, by the host's transport or by our own clock.
    pub(crate) fn song_runs(&self) -> bool {
        self.shared.song_runs()
    }

    /// Whether a track is stepping through its pattern.
    pub(crate) fn is_running(&self, track: TrackId) -> bool {
        self.stepping.contains(track)
    }

    /// Where a track is at the next sample, or would be if it had keys.
    pub fn playhead(&self, track: TrackId) -> Option<Playhead> {
        self.playhead_at(track, self.now)
    }

    pub(crate) fn playhead_at(&self, track: TrackId, sample: Sample) -> Option<Playhead> {
        self.tracks[track.index()].playhead(&self.shared.context(track, sample), self.song_runs())
    }

    /// The song position of the next sample, in quarter notes.
    pub fn beat(&self) -> f64 {
        self.shared.clock.line.tick_at(self.now) / BEAT
    }

    /// The tempo in force, in quarter notes a minute.
    pub fn tempo(&self) -> f64 {
        self.shared.clock.tempo
    }

    pub(crate) fn clock(&self) -> &Clock {
        &self.shared.clock
    }

    /// Samples played so far.
    pub fn now(&self) -> i64 {
        self.now
    }
}
