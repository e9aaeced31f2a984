//! Takes the core's events to the router, with the messages of programs slotted in between.

use super::Outlets;
use super::router::Router;
use crate::event::{Event, Sink};
use crate::time::Sample;
use alberti_model::{Channel, Message, OutputSet, Program, ProgramId, Value};
use std::collections::VecDeque;
use std::sync::Arc;

/// The most program messages that wait at once: 100 full programs a second at the longest delays
/// need 3,500.
pub(crate) const WAITING_LIMIT: usize = 8192;

/// A program's message that is not yet due. There is room for many, so it is packed.
#[derive(Clone, Copy, Debug)]
#[repr(Rust, packed)]
struct Waiting {
    due: Sample,
    message: Message,
    outputs: OutputSet,
}

#[derive(Debug)]
pub(crate) struct Dispatch {
    pub(crate) router: Router,
    /// Shared with the core's score, which outlives it, so letting go of it frees nothing.
    pub(crate) programs: Arc<[Program; 128]>,
    /// In time order.
    waiting: VecDeque<Waiting>,
    /// Programs that found no room.
    pub(crate) dropped: u64,
    block_start: Sample,
    pub(crate) sample_rate: f64,
    pub(crate) bypass: bool,
    /// A program has fired since the last release.
    fired: bool,
    /// The outputs that were told to start, whether or not they still ask for clock.
    following: OutputSet,
}

/// The sink that the core plays into.
pub(crate) struct Sender<'a, O>(pub(crate) &'a mut Dispatch, pub(crate) &'a mut O);

impl<O: Outlets> Sink for Sender<'_, O> {
    #[inline]
    fn push(&mut self, event: Event) {
        self.0.event(event, self.1);
    }

    /// Most notes come this way, and mostly there is nothing to route. All that they then pass through
    /// is inlined, so that the compiler knows them for notes and leaves out every other case.
    #[inline]
    fn push_all(&mut self, events: impl Iterator<Item = Event>) {
        let Self(dispatch, outlets) = self;
        let direct = dispatch.router.direct.filter(|_| !dispatch.bypass && dispatch.waiting.is_empty());
        for event in events {
            match (direct, event.message) {
                (Some(output), Message::NoteOn(channel, ..) | Message::NoteOff(channel, ..))
                    if event.outputs.contains(output) =>
                {
                    outlets.played(&event);
                    dispatch.router.send_to_host(&event, output, channel, *outlets);
                }
                _ => dispatch.event(event, *outlets),
            }
        }
    }
}

impl Dispatch {
    pub(crate) fn new(programs: Arc<[Program; 128]>) -> Self {
        Self {
            router: Router::new(),
            programs,
            waiting: VecDeque::with_capacity(WAITING_LIMIT),
            dropped: 0,
            block_start: 0,
            sample_rate: 0.0,
            bypass: false,
            fired: false,
            following: OutputSet::NONE,
        }
    }

    #[inline]
    pub(crate) fn begin_block(&mut self, start: Sample) {
        (self.block_start, self.router.block_start) = (start, start as u32);
    }

    #[inline(never)]
    fn event(&mut self, mut event: Event, outlets: &mut impl Outlets) {
        self.send_waiting(event.offset + 1, outlets);
        match event.message {
            Message::Program(channel, number) if !self.bypass => {
                self.router.send(&Event { outputs: self.router.pass_program, ..event }, false, outlets);
                return self.fire(
                    ProgramId::from_index(number.index()),
                    Some(channel),
                    event.offset,
                    outlets,
                );
            }
            Message::Control(_, number, _)
                if number.is_bank_select() && event.track.is_none() && !self.bypass =>
            {
                event.outputs = self.router.pass_program
            }
            Message::Clock | Message::SongPosition(_) => event.outputs = self.router.clock,
            Message::Start | Message::Continue => {
                (event.outputs, self.following) = (self.router.clock, self.router.clock)
            }
            Message::Stop => event.outputs = std::mem::replace(&mut self.following, OutputSet::NONE),
            _ => {
                outlets.played(&event);
                if self.bypass {
                    return self.router.send_around(&event, outlets);
                }
            }
        }
        self.router.send(&event, false, outlets);
    }

    /// Starts a program's messages. One that does not fit whole is not started at all.
    pub(crate) fn fire(
        &mut self,
        id: ProgramId,
        channel: Option<Channel>,
        offset: u32,
        outlets: &mut impl Outlets,
    ) {
        let (entries, outputs) = (&self.programs[id.index()].messages, self.router.sequence_outputs(channel));
        if self.waiting.len() + entries.len() > WAITING_LIMIT {
            self.dropped += 1;
            return;
        }
        let mut millis = 0.0;
        for entry in entries.iter() {
            millis += f64::from(entry.delay.get());
            let due = self.block_start
                + Sample::from(offset)
                + (millis * self.sample_rate / 1000.0 + 0.5) as Sample;
            if let Some(message) = entry.message() {
                let place = self.waiting.partition_point(|other| other.due <= due);
                self.waiting.insert(place, Waiting { due, message, outputs });
                self.fired = true;
            }
        }
        self.send_waiting(offset + 1, outlets);
    }

    /// Sends the program messages that are due before sample `until` of the block.
    #[inline(always)]
    pub(crate) fn send_waiting(&mut self, until: u32, outlets: &mut impl Outlets) {
        if !self.waiting.is_empty() {
            self.send_those_due(until, outlets);
        }
    }

    #[inline(never)]
    fn send_those_due(&mut self, until: u32, outlets: &mut impl Outlets) {
        let end = self.block_start + Sample::from(until);
        while let Some(Waiting { due, message, outputs }) = self.waiting.pop_front_if(|next| next.due < end) {
            let offset = (due - self.block_start).max(0) as u32;
            self.router.send(&Event { offset, message, track: None, outputs }, true, outlets);
        }
    }

    /// Drops what programs have yet to send, and ends the notes that they left on: on one channel,
    /// or on all.
    pub(crate) fn stop_programs(
        &mut self,
        offset: u32,
        channel: Option<Channel>,
        outlets: &mut impl Outlets,
    ) {
        self.waiting.retain(|waiting| channel.is_some() && waiting.message.channel() != channel);
        if self.fired {
            self.router.release_programs(offset, channel, outlets);
            self.fired = channel.is_some();
        }
    }
}
