//! The four outputs: filter, remap, and on to a wire.

use super::wire::{Starter, Wire};
use super::{Outlet, Outlets};
use crate::event::Event;
use alberti_model::{Channel, ChannelSet, Destination, Message, Output, OutputId, OutputSet, Value};
use arrayvec::ArrayVec;

/// An [`Output`] that is on, without the port's name.
#[derive(Clone, Copy, Debug)]
struct Route {
    id: OutputId,
    /// 0 is the host's; the others are the ports'.
    wire: usize,
    channels: ChannelSet,
    remap: Option<Channel>,
}

#[derive(Debug)]
pub(crate) struct Router {
    routes: ArrayVec<Route, { OutputId::COUNT }>,
    wires: [Wire; OutputId::COUNT + 1],
    pub(crate) pass_program: OutputSet,
    play_sequence: OutputSet,
    pub(crate) clock: OutputSet,
    /// The only output that is on, if that goes to the host with no filter or remap.
    pub(crate) direct: Option<OutputId>,
    /// Some wire is owed something.
    is_owed: bool,
    /// The low bits of the block's first sample.
    pub(crate) block_start: u32,
}

impl Router {
    pub(crate) fn new() -> Self {
        let outlet = |wire: usize| {
            wire.checked_sub(1).map_or(Outlet::Host, |port| Outlet::Port(OutputId::from_index(port)))
        };
        Self {
            routes: ArrayVec::new(),
            wires: std::array::from_fn(|wire| Wire::new(outlet(wire))),
            pass_program: OutputSet::NONE,
            play_sequence: OutputSet::NONE,
            clock: OutputSet::NONE,
            direct: None,
            is_owed: false,
            block_start: 0,
        }
    }

    pub(crate) fn configure(&mut self, outputs: &[Output; OutputId::COUNT], ports_open: bool) {
        let those =
            |test: fn(&Output) -> bool| OutputId::all().filter(|id| test(&outputs[id.index()])).collect();
        self.pass_program = those(|output| output.pass_program);
        self.play_sequence = those(|output| output.play_sequence);
        let clock_port =
            |id: OutputId| outputs[id.index()].destination.port().filter(|_| outputs[id.index()].clock);
        // A port that got the clock from two outputs would run at twice the tempo.
        let is_first_to = |id: OutputId, port| {
            !OutputId::all().take(id.index()).any(|other| clock_port(other) == Some(port))
        };
        self.clock =
            OutputId::all().filter(|&id| clock_port(id).is_some_and(|port| is_first_to(id, port))).collect();
        let route = |(id, output): (OutputId, &Output)| {
            let wire = match output.destination {
                Destination::Host => 0,
                Destination::Port(_) if ports_open => 1 + id.index(),
                _ => return None,
            };
            Some(Route { id, wire, channels: output.channels, remap: output.remap })
        };
        self.routes = OutputId::all().zip(outputs).filter_map(route).collect();
        self.direct = match self.routes[..] {
            [Route { id, wire: 0, channels, remap: None }] if channels == ChannelSet::ALL => Some(id),
            _ => None,
        };
    }

    pub(crate) fn refused(&self) -> u64 {
        self.wires.iter().map(|wire| wire.refused).sum()
    }

    /// Sends the note-offs that were refused in an earlier block.
    #[inline]
    pub(crate) fn retry_refused(&mut self, outlets: &mut impl Outlets) {
        if self.is_owed {
            self.wires.iter_mut().for_each(|wire| wire.retry_refused(0, outlets));
            self.is_owed = self.wires.iter().any(Wire::is_owed);
        }
    }

    /// The outputs that play a program whose Program Change came on `channel`.
    pub(crate) fn sequence_outputs(&self, channel: Option<Channel>) -> OutputSet {
        let lets_in = |route: &&Route| {
            channel.map_or(route.channels != ChannelSet::NONE, |c| route.channels.contains(c))
        };
        self.routes
            .iter()
            .filter(lets_in)
            .map(|route| route.id)
            .filter(|&id| self.play_sequence.contains(id))
            .collect()
    }

    /// Sends an event to its outputs. A program's has been through the filter already.
    #[inline]
    pub(crate) fn send(&mut self, event: &Event, from_program: bool, outlets: &mut impl Outlets) {
        let channel = event.message.channel();
        let origin = (!from_program).then_some((channel.unwrap_or_default(), event.outputs));
        let mut sent_to_host = ArrayVec::<Message, { OutputId::COUNT }>::new();
        for route in &self.routes {
            if !event.outputs.contains(route.id)
                || !from_program && channel.is_some_and(|c| !route.channels.contains(c))
            {
                continue;
            }
            let message = route.remap.map_or(event.message, |channel| event.message.on_channel(channel));
            // Two outputs that agree must not make the host hear everything twice.
            if route.wire == 0 && sent_to_host.contains(&message) {
                continue;
            }
            if route.wire != 0 && matches!(message, Message::Foreign(_) | Message::Expression(..)) {
                continue;
            }
            let wire = &mut self.wires[route.wire];
            if wire.send(
                (self.block_start, event.offset),
                message,
                Starter { output: route.id, origin },
                outlets,
            ) {
                outlets.sent(route.id, message);
                if route.wire == 0 {
                    let _ = sent_to_host.try_push(message);
                }
            }
            self.is_owed |= wire.is_owed();
        }
    }

    /// Sends an event to the host as it is, for bypass. That counts as the first output.
    #[cold]
    pub(crate) fn send_around(&mut self, event: &Event, outlets: &mut impl Outlets) {
        self.send_to_host(event, OutputId::default(), event.message.channel().unwrap_or_default(), outlets);
    }

    /// Sends an event on `channel` to the host as it is, as from `output`.
    #[inline(always)]
    pub(crate) fn send_to_host(
        &mut self,
        event: &Event,
        output: OutputId,
        channel: Channel,
        outlets: &mut impl Outlets,
    ) {
        let origin = Some((channel, event.outputs));
        if self.wires[0].send(
            (self.block_start, event.offset),
            event.message,
            Starter { output, origin },
            outlets,
        ) {
            outlets.sent(output, event.message);
        }
        self.is_owed |= self.wires[0].is_owed();
    }

    /// The outputs whose note-offs would take another way than their note-ons if bypass changed.
    pub(crate) fn rerouted_by_bypass(&self) -> OutputSet {
        let is_plain = |route: &Route| {
            (route.id.index(), route.wire, route.channels, route.remap) == (0, 0, ChannelSet::ALL, None)
        };
        OutputSet::ALL.with(OutputId::default(), !self.routes.iter().any(is_plain))
    }

    /// Ends all that went out through `outputs`.
    pub(crate) fn release_outputs(&mut self, offset: u32, outputs: OutputSet, outlets: &mut impl Outlets) {
        self.release(offset, |starter, _| outputs.contains(starter.output), outlets);
    }

    /// Ends what programs left sounding, on one channel or on all.
    pub(crate) fn release_programs(
        &mut self,
        offset: u32,
        channel: Option<Channel>,
        outlets: &mut impl Outlets,
    ) {
        let remaps: ArrayVec<_, { OutputId::COUNT }> =
            self.routes.iter().filter_map(|route| route.remap.map(|_| route.id)).collect();
        // After a remap, the channel that a note came from is no longer known.
        let matches = |starter: Starter, own| {
            starter.origin.is_none()
                && (channel.is_none_or(|channel| channel == own) || remaps.contains(&starter.output))
        };
        self.release(offset, matches, outlets);
    }

    fn release(
        &mut self,
        offset: u32,
        matches: impl Fn(Starter, Channel) -> bool,
        outlets: &mut impl Outlets,
    ) {
        for wire in &mut self.wires {
            wire.release(offset, &matches, outlets);
            self.is_owed |= wire.is_owed();
        }
    }
}
