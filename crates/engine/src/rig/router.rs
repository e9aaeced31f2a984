//! The four outputs: filter, remap, and on to a wire.

use super::wire::{Source, Wire};
use super::{Outlet, Outlets};
use crate::Event;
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
pub(super) struct Router {
    routes: ArrayVec<Route, { OutputId::COUNT }>,
    wires: [Wire; OutputId::COUNT + 1],
    pub(super) pass_program: OutputSet,
    play_sequence: OutputSet,
    pub(super) clock: OutputSet,
    /// Some wire is owed something.
    in_debt: bool,
}

impl Router {
    pub(super) fn new() -> Self {
        let outlet = |wire: usize| {
            wire.checked_sub(1).map_or(Outlet::Host, |port| Outlet::Port(OutputId::from_index(port)))
        };
        Self {
            routes: ArrayVec::new(),
            wires: std::array::from_fn(|wire| Wire::new(outlet(wire))),
            pass_program: OutputSet::NONE,
            play_sequence: OutputSet::NONE,
            clock: OutputSet::NONE,
            in_debt: false,
        }
    }

    pub(super) fn configure(&mut self, outputs: &[Output; OutputId::COUNT], ports_open: bool) {
        let those =
            |test: fn(&Output) -> bool| OutputId::all().filter(|id| test(&outputs[id.index()])).collect();
        self.pass_program = those(|output| output.pass_program);
        self.play_sequence = those(|output| output.play_sequence);
        self.clock = those(|output| output.clock && output.destination.port().is_some());
        let route = |(id, output): (OutputId, &Output)| {
            let wire = match output.destination {
                Destination::Host => 0,
                Destination::Port(_) if ports_open => 1 + id.index(),
                _ => return None,
            };
            Some(Route { id, wire, channels: output.channels, remap: output.remap })
        };
        self.routes = OutputId::all().zip(outputs).filter_map(route).collect();
    }

    pub(super) fn refused(&self) -> u64 {
        self.wires.iter().map(|wire| wire.refused).sum()
    }

    /// Sends the note-offs that were refused in an earlier block.
    #[inline]
    pub(super) fn pay(&mut self, outlets: &mut impl Outlets) {
        if self.in_debt {
            self.wires.iter_mut().for_each(|wire| wire.pay(0, outlets));
            self.in_debt = self.wires.iter().any(Wire::is_owed);
        }
    }

    /// The outputs that play a program whose Program Change came on `channel`.
    pub(super) fn sequence_outputs(&self, channel: Option<Channel>) -> OutputSet {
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
    pub(super) fn send(&mut self, event: &Event, from_program: bool, outlets: &mut impl Outlets) {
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
            if route.wire != 0 && matches!(message, Message::Foreign(_)) {
                continue;
            }
            let wire = &mut self.wires[route.wire];
            if wire.send(event.offset, message, Source { output: route.id, origin }, outlets) {
                outlets.sent(route.id, message);
                if route.wire == 0 {
                    let _ = sent_to_host.try_push(message);
                }
            }
            self.in_debt |= wire.is_owed();
        }
    }

    /// Sends an event to the host as it is, for bypass. That counts as the first output.
    #[cold]
    pub(super) fn send_around(&mut self, event: &Event, outlets: &mut impl Outlets) {
        let (output, origin) =
            (OutputId::default(), Some((event.message.channel().unwrap_or_default(), event.outputs)));
        if self.wires[0].send(event.offset, event.message, Source { output, origin }, outlets) {
            outlets.sent(output, event.message);
        }
        self.in_debt |= self.wires[0].is_owed();
    }

    /// The outputs whose note-offs would take another way than their note-ons if bypass changed.
    pub(super) fn rerouted_by_bypass(&self) -> OutputSet {
        let is_plain = |route: &Route| {
            (route.id.index(), route.wire, route.channels, route.remap) == (0, 0, ChannelSet::ALL, None)
        };
        OutputSet::ALL.with(OutputId::default(), !self.routes.iter().any(is_plain))
    }

    /// Ends what programs left sounding, if `programs`, and all that went out through `outputs`.
    pub(super) fn release(
        &mut self,
        offset: u32,
        programs: bool,
        outputs: OutputSet,
        outlets: &mut impl Outlets,
    ) {
        for wire in &mut self.wires {
            wire.release(
                offset,
                |source| programs && source.origin.is_none() || outputs.contains(source.output),
                outlets,
            );
            self.in_debt |= wire.is_owed();
        }
    }
}
