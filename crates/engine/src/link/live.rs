//! The audio thread's side of the link.

use super::audition::Audition;
use super::keeper::Keeper;
use super::{Command, Report, Shared, Status, TrackStatus};
use crate::time::Clock;
use crate::{Action, Block, Engine, Event, HeldNoteBuffer, Input, Outlet, Outlets, Score};
use alberti_model::{Message, OutputId, ParamId, Preset, TICKS_PER_BEAT, TimedMessage, TrackId, Value};
use std::sync::Arc;
use std::sync::atomic::Ordering;

/// No screen shows more than this many statuses a second.
const STATUS_RATE: f64 = 120.0;

/// An [`Engine`] that a [`super::Remote`] controls.
#[derive(Debug)]
pub struct Live {
    engine: Engine,
    shared: Arc<Shared>,
    scores: triple_buffer::Output<Arc<Score>>,
    commands: rtrb::Consumer<Command>,
    reports: rtrb::Producer<Report>,
    status: triple_buffer::Input<Status>,
    audition: Audition,
    last_status: Status,
    next_status: i64,
    armed: Option<TrackId>,
    /// Quarter notes since the engine was made.
    elapsed: f64,
    traffic: bool,
    keeper: Keeper,
}

/// Notes down what passes on its way to the real outlets.
struct Tap<'a, O> {
    outlets: &'a mut O,
    shared: &'a Shared,
    reports: Option<&'a mut rtrb::Producer<Report>>,
    /// The time of the block's first sample.
    first_beat: f64,
    beats_per_sample: f64,
    traffic: bool,
}

impl<O: Outlets> Outlets for Tap<'_, O> {
    #[inline(always)]
    fn send(&mut self, outlet: Outlet, offset: u32, message: Message) -> bool {
        self.outlets.send(outlet, offset, message)
    }

    #[inline(always)]
    fn played(&mut self, event: &Event) {
        let beat = self.first_beat + f64::from(event.offset) * self.beats_per_sample;
        self.shared.journal.write(TimedMessage { beat, track: event.track, message: event.message });
        self.traffic = true;
        self.outlets.played(event);
    }

    #[inline(always)]
    fn sent(&mut self, output: OutputId, message: Message) {
        if let Some(reports) = self.reports.as_mut().filter(|_| message != Message::Clock) {
            // Half the queue is kept for input, which a recording must not lose.
            if reports.slots() > super::REPORT_CAPACITY / 2 {
                let _ = reports.push(Report::Sent(output, message));
            }
            self.traffic = true;
        }
    }

    fn param_changed(&mut self, id: ParamId, raw: i32) {
        self.traffic = true;
        self.outlets.param_changed(id, raw);
    }
}

/// Adds an input in time order, if that needs no allocation.
fn insert(inputs: &mut Vec<Input>, input: Input) {
    if inputs.len() < inputs.capacity() {
        inputs.insert(inputs.partition_point(|other| other.offset <= input.offset), input);
    }
}

impl Live {
    pub(super) fn new(
        preset: &Preset,
        shared: Arc<Shared>,
        scores: triple_buffer::Output<Arc<Score>>,
        commands: rtrb::Consumer<Command>,
        reports: rtrb::Producer<Report>,
        status: triple_buffer::Input<Status>,
        (audition, keeper): (Audition, Keeper),
    ) -> Self {
        Self {
            engine: Engine::new(preset),
            shared,
            scores,
            commands,
            reports,
            status,
            audition,
            last_status: Status::default(),
            next_status: 0,
            armed: None,
            elapsed: 0.0,
            traffic: false,
            keeper,
        }
    }

    /// Like [`Engine::reset`], but keys that the remote holds stay down.
    pub fn reset(&mut self) {
        self.engine.reset();
        (self.keeper.was_reset, self.keeper.is_stale) = (true, true);
    }

    /// The engine.
    pub fn engine(&mut self) -> &mut Engine {
        &mut self.engine
    }

    /// Takes the newest published document, if there is one, and any chord that was restored.
    #[inline]
    pub fn take_score(&mut self) {
        if self.scores.update() {
            // The old score stays in the buffer, where the next publisher frees it.
            self.engine.swap_score(self.scores.output_buffer_mut());
        }
        // The parameters may be about to change too, and with them what is latched.
        self.keeper.is_stale = true;
    }

    #[inline(never)]
    fn take_commands(&mut self, inputs: &mut Vec<Input>) {
        while inputs.len() < inputs.capacity() {
            match self.commands.pop() {
                Ok(Command::Do(action)) => {
                    self.keeper.piano.follow(action);
                    insert(inputs, Input { offset: 0, action });
                }
                Ok(Command::Play(playing)) => self.engine.core_mut().set_playing(playing),
                Ok(Command::Locate(tick)) => self.engine.core_mut().locate(tick),
                Ok(Command::Arm(track)) => {
                    self.armed = track;
                    self.engine.core_mut().set_monitor(track);
                }
                Err(_) => return,
            }
        }
    }

    /// Plays one block; `true` if a watcher has something new to draw. What the remote asks for is
    /// added to `inputs` as far as that has spare capacity.
    #[inline]
    pub fn process(&mut self, block: &Block, inputs: &mut Vec<Input>, outlets: &mut impl Outlets) -> bool {
        self.process_part(block, true, inputs, outlets)
    }

    /// Like [`Self::process`], for a caller that splits the host's blocks. The transport is followed
    /// only if it `is_news`: otherwise the song runs on from the part before.
    #[inline]
    pub fn process_part(
        &mut self,
        block: &Block,
        is_news: bool,
        inputs: &mut Vec<Input>,
        outlets: &mut impl Outlets,
    ) -> bool {
        if self.keeper.is_stale {
            self.keeper
                .take_restored(self.engine.core(), |action| insert(inputs, Input { offset: 0, action }));
        }
        if !self.commands.is_empty() {
            self.take_commands(inputs);
        }
        if self.keeper.has_work() {
            self.keeper.press(block.transport.playing || self.engine.core().is_playing(), inputs);
        }
        self.audition.play(block, |input| insert(inputs, input));
        let watched = self.shared.watched.load(Ordering::Relaxed);
        let start = self.engine.core().now();
        if is_news {
            self.engine.begin(block);
        } else {
            self.engine.begin_part(block.frames);
        }
        let (clock, beat) = (self.engine.core().clock(), TICKS_PER_BEAT as f64);
        let mut tap = Tap {
            outlets,
            shared: &self.shared,
            reports: watched.then_some(&mut self.reports),
            first_beat: self.elapsed,
            beats_per_sample: 1.0 / (clock.line.samples_per_tick * beat),
            traffic: false,
        };
        let first_entry = self.shared.journal.written();
        self.engine.play(block.frames, inputs, &mut tap);
        if tap.traffic {
            let (core, first_beat) = (self.engine.core(), self.elapsed);
            let Clock { line, bars, .. } = core.clock();
            let in_bar = |at: f64| {
                let tick = line.tick_at(start) + (at - first_beat) * beat;
                (tick - bars.line_before(tick, 1)) / beat
            };
            self.shared.journal.place(first_entry, core.song_runs(), in_bar);
        }
        self.elapsed += f64::from(block.frames) * tap.beats_per_sample;
        self.traffic |= tap.traffic;
        if self.keeper.is_stale || !inputs.is_empty() {
            self.keeper.publish(self.engine.core());
        }
        watched && self.report(start, inputs)
    }

    fn report(&mut self, start: i64, inputs: &[Input]) -> bool {
        let core = self.engine.core();
        for input in inputs {
            if let Action::Midi(message) = input.action {
                let playhead =
                    self.armed.and_then(|track| core.playhead_at(track, start + i64::from(input.offset)));
                let _ = self.reports.push(Report::Received(message, playhead));
                self.traffic = true;
            }
        }
        if core.now() < self.next_status {
            return false;
        }
        let clock = core.clock();
        self.next_status = core.now() + (clock.sample_rate / STATUS_RATE) as i64;
        let track = |index| {
            let id = TrackId::from_index(index);
            let bits = |keys: &HeldNoteBuffer| {
                keys.by_pitch().iter().fold(0, |bits, key| bits | 1 << key.pitch.get())
            };
            let (held, chord, queued) =
                (bits(core.held(id)) | self.keeper.parked_keys(id), bits(core.chord(id)), core.queued(id));
            let shown = core.is_running(id) || self.armed == Some(id);
            TrackStatus { playhead: shown.then(|| core.playhead(id)).flatten(), held, chord, queued }
        };
        let status = Status {
            host_playing: clock.host_playing,
            own_playing: core.is_playing(),
            beat: core.song_runs().then(|| core.beat()),
            start_beat: core.start_beat(),
            tempo: clock.tempo,
            bar_beats: clock.bars.length / TICKS_PER_BEAT as f64,
            elapsed: self.last_status.elapsed,
            overflows: self.engine.overflows(),
            dropped_notes: core.dropped_notes(),
            tracks: std::array::from_fn(track),
        };
        let changed = status != self.last_status;
        self.last_status = Status { elapsed: self.elapsed, ..status };
        self.status.write(self.last_status);
        std::mem::take(&mut self.traffic) || changed
    }
}
