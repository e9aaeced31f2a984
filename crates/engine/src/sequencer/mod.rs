//! The sequencer: it follows the clock, and runs the stages on each sample where something happens.

mod chord_change;
mod clocks;
mod course;
mod edits;
mod jump;
mod player;
mod status;
mod update;

pub use status::Playhead;

use crate::event::{Action, Block, Input, Sink};
use crate::input::{InputStage, Scope};
use crate::ledger::Ledger;
use crate::outputs::MidiClock;
use crate::plan::Ending;
use crate::settings::Settings;
use crate::time::{Clock, Motion, NEVER, Sample, Tick};
use crate::track_set::TrackSet;
use alberti_model::{Message, Preset, Ticks, TrackId, Value};
use arrayvec::ArrayVec;
use clocks::OwnTransport;
use player::Player;

/// Turns timed keys and a transport into timed notes.
///
/// A new one arpeggiates on track 1; a [`Preset`] sets up to sixteen tracks of patterns. Each
/// track holds a [`crate::HeldNoteBuffer`] and a [`crate::NoteSelector`], and all share one list of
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
    settings: Settings,
    clock: Clock,
    input: InputStage,
    players: Box<[Player; TrackId::COUNT]>,
    ledger: Ledger,
    midi_clock: MidiClock,
    /// The tracks that are on or have only just gone off, each after its leader.
    in_use: ArrayVec<TrackId, { TrackId::COUNT }>,
    /// The tracks that must take up a change before they play on.
    changed: TrackSet,
    /// Those whose reach must be worked out afresh.
    resized: TrackSet,
    /// What the transport has done since the last sample that was played.
    motion: Motion,
    /// When the song last started, looped or jumped.
    has_jumped: Option<Sample>,
    /// The MPE zone has yet to be announced.
    zone_is_due: bool,
    own_transport: OwnTransport,
    /// The song runs on our own clock.
    own_clock: bool,
    /// Where our own Play starts.
    own_start: Ticks,
    /// When a chord last started the clock, as nothing else was keeping time.
    clock_started: Option<Sample>,
    /// Where an export ends.
    end: Option<Tick>,
}

impl Default for ArpeggiatorCore {
    fn default() -> Self {
        Self::new(&Preset::default())
    }
}

impl ArpeggiatorCore {
    /// A core that plays `preset`.
    pub fn new(preset: &Preset) -> Self {
        let (clock, mut input) = (Clock::default(), InputStage::default());
        TrackId::all().for_each(|id| input.set_latch(id, preset.params.track(id).latch));
        let players: Box<[_]> = TrackId::all().map(|_| Player::new(&clock)).collect();
        Self {
            now: 0,
            block_start: 0,
            due: 0,
            settings: Settings::new(preset),
            clock,
            input,
            players: players.try_into().expect("there is one for each track"),
            ledger: Ledger::default(),
            midi_clock: MidiClock::default(),
            in_use: ArrayVec::new(),
            changed: TrackSet::ALL,
            resized: TrackSet::ALL,
            motion: Motion::Steady,
            has_jumped: None,
            zone_is_due: true,
            own_transport: OwnTransport::Untouched,
            own_clock: false,
            own_start: 0,
            clock_started: None,
            end: None,
        }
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
        if !self.clock.is_on_course(self.now, block) {
            self.follow_host(block);
        }
    }

    /// Like [`Self::begin`], for a further part of a block, about which the host says nothing new.
    pub(crate) fn begin_part(&mut self, frames: u32) {
        self.block_start = self.now;
        self.clock.extend(frames);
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
            self.send_expressions(inputs);
            return self.now = end;
        }
        loop {
            let next_input = inputs.first().map_or(NEVER, time);
            let now = next_input.min(self.due).max(self.now);
            if now >= end {
                return self.now = end;
            }
            self.now = now;
            if self.clock.wrap_due <= now {
                self.clock.wrap(now);
                self.announce(Motion::Looped);
            }
            let count = if next_input <= now {
                inputs.iter().take_while(|input| time(input) <= now).count()
            } else {
                0
            };
            let mut due = self.play_sample(inputs.split_off(..count).unwrap_or_default());
            if self.midi_clock.is_needed() {
                due = due.min(self.midi_clock.play(now, &self.clock, self.song_runs(), &mut self.ledger));
            }
            self.ledger.flush(now, (now - start) as u32, sink);
            self.due = due.min(self.ledger.due).min(self.clock.wrap_due);
            self.now = now + 1;
        }
    }

    /// Plays the sample `self.now` into the ledger, and says when a track is next due.
    #[inline(never)]
    fn play_sample(&mut self, inputs: &[Input]) -> Sample {
        if !inputs.is_empty() {
            self.take(inputs);
        }
        let now = self.now;
        for id in self.in_use.iter().filter(|id| self.players[id.index()].alarm <= now) {
            self.changed.set(*id, true);
        }
        let has_changes = !self.changed.is_empty();
        if has_changes {
            self.prepare_changes();
        }
        let mut due = NEVER;
        for place in 0..self.in_use.len() {
            let id = self.in_use[place];
            if self.changed.contains(id) || self.players[id.index()].due <= now {
                self.play_track(id, now);
            }
            due = due.min(self.players[id.index()].due);
        }
        if has_changes {
            // One track's chord can start the clock, and so wake those before it.
            due = self.in_use.iter().map(|id| self.players[id.index()].due).fold(due, Sample::min);
            self.in_use.retain(|id| self.settings.params.track(*id).on);
        }
        if !inputs.is_empty() {
            self.send_expressions(inputs);
        }
        due
    }

    /// Plays one track on the sample `now`. One that lies before `self.now` is not heard.
    fn play_track(&mut self, id: TrackId, now: Sample) {
        if self.changed.contains(id) {
            self.update_track(id, now);
            self.changed.set(id, false);
        }
        let ending = match (self.clock.coming_loop(), self.end) {
            (Some((start, at)), _) => Some(Ending { at, loop_start: Some(start) }),
            (None, end) => end.map(|at| Ending { at, loop_start: None }),
        };
        let (player, ledger) = (&mut self.players[id.index()], (now == self.now).then_some(&mut self.ledger));
        if player.play(id, &self.settings, now, ending, ledger) {
            self.changed |= self.settings.followers[id.index()];
        }
    }

    /// Takes the input of one sample.
    #[inline(never)]
    fn take(&mut self, inputs: &[Input]) {
        let (now, bypass) = (self.now, self.settings.params.global.bypass);
        if self.motion >= Motion::Looped {
            self.input.note_jump(now);
        }
        for (index, input) in inputs.iter().enumerate() {
            match input.action {
                Action::Audition(id, tone, velocity) if !bypass => self.audition(id, tone, velocity),
                Action::Sound(channel, pitch, velocity, samples) if !bypass => {
                    self.ledger.sound(now, samples.into(), (channel, pitch, velocity), Default::default());
                }
                Action::Panic | Action::Choke(None, None) => {
                    self.players.iter_mut().for_each(Player::silence);
                    self.changed = TrackSet::ALL;
                }
                Action::Midi(Message::Control(channel, number, _)) if number.ends_notes() => {
                    self.players
                        .iter_mut()
                        .for_each(|player| player.struck.end_echoes(|echo| echo.channel == channel));
                }
                _ => {}
            }
            let (input_stage, mut scope) = self.input_scope();
            input_stage.take(input.action, &inputs[index + 1..], &mut scope);
        }
        self.mark_changed(TrackSet::NONE);
    }

    fn send_expressions(&mut self, inputs: &[Input]) {
        InputStage::send_expressions(inputs, &mut self.input_scope().1);
    }

    fn input_scope(&mut self) -> (&mut InputStage, Scope<'_>) {
        let scope =
            Scope { now: self.now, settings: &self.settings, clock: &self.clock, through: &mut self.ledger };
        (&mut self.input, scope)
    }

    /// Has these tracks, and any whose keys changed, take that up on the next sample.
    fn mark_changed(&mut self, tracks: TrackSet) {
        self.changed |= tracks | std::mem::take(&mut self.input.changed);
        self.due = self.due.min(self.now);
    }
}
