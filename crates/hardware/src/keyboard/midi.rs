//! Frames over a pair of MIDI ports, from both ends.

use super::sysex::{self, Direction};
use super::{Error, Frame, Transport};
use crate::midi_system::{CLIENT, named_ports};
use crate::open_ports::{InputPort, OutputPort};
use midir::{MidiInput, MidiOutput};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::time::Duration;

/// The two ports of one device.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct PortPair {
    output: String,
    input: String,
}

impl PortPair {
    /// The devices whose output port has `part` in its name, in any letter case.
    pub fn matching(part: &str) -> Vec<Self> {
        let (Ok(output), Ok(input)) = (MidiOutput::new(CLIENT), MidiInput::new(CLIENT)) else {
            return Vec::new();
        };
        let inputs: Vec<_> = named_ports(&input).into_iter().map(|(name, _)| name).collect();
        let outputs = named_ports(&output).into_iter().map(|(name, _)| name);
        let wanted = outputs.filter(|name| name.to_lowercase().contains(&part.to_lowercase()));
        wanted.filter_map(|output| Some(Self { input: partner(&output, &inputs)?.clone(), output })).collect()
    }

    pub fn name(&self) -> &str {
        &self.output
    }

    pub fn open(&self) -> Result<Midi, Error> {
        let gone = || Error::Open(format!("the MIDI port {} is gone", self.output));
        let output = MidiOutput::new(CLIENT).map_err(open_error)?;
        let input = MidiInput::new(CLIENT).map_err(open_error)?;
        let (_, to) =
            named_ports(&output).into_iter().find(|(name, _)| *name == self.output).ok_or_else(gone)?;
        let (_, from) =
            named_ports(&input).into_iter().find(|(name, _)| *name == self.input).ok_or_else(gone)?;
        let (sender, replies) = sync_channel(BACKLOG);
        Ok(Midi {
            _input: InputPort::open(&self.input, &from, "sync in", collect(Direction::Reply, sender))
                .map_err(open_error)?,
            output: OutputPort::open(&self.output, &to, "sync out").map_err(open_error)?,
            replies,
            name: self.output.clone(),
        })
    }
}

fn is_gone(output: &str) -> bool {
    MidiOutput::new(CLIENT).is_ok_and(|client| named_ports(&client).iter().all(|(name, _)| name != output))
}

/// Systems name a device's two ports alike, but not always the same.
fn partner<'a>(output: &str, inputs: &'a [String]) -> Option<&'a String> {
    let shared = |input: &String| input.chars().zip(output.chars()).take_while(|(a, b)| a == b).count();
    // JACK makes a client's name unique with a suffix, and leaves the port's part alone.
    let port = |name: &'_ str| name.split_once(':').map(|(_, port)| port.to_owned());
    let same_port = |input: &str| port(input).is_some_and(|own| Some(own) == port(output));
    let close = inputs.iter().filter(|input| same_port(input) || shared(input) * 2 >= output.chars().count());
    close.max_by_key(|input| (*input == output, shared(input)))
}

/// Frames that may wait unread. Only one is ever expected.
const BACKLOG: usize = 64;

fn collect(direction: Direction, sender: SyncSender<Frame>) -> impl Fn(&[u8]) + Send {
    move |message| {
        if let Some(frame) = sysex::decode(direction, message) {
            // A frame that finds no room counts as lost, and the asking side tries again.
            let _ = sender.try_send(frame);
        }
    }
}

fn open_error(error: impl ToString) -> Error {
    Error::Open(error.to_string())
}

pub(super) struct Midi {
    _input: InputPort,
    output: OutputPort,
    replies: Receiver<Frame>,
    name: String,
}

impl Transport for Midi {
    fn send(&mut self, frame: &Frame) -> Result<(), Error> {
        let message = sysex::encode(Direction::Request, frame);
        self.output.send(&message).map_err(|error| Error::Disconnected(error.to_string()))
    }

    fn receive(&mut self, timeout: Duration) -> Result<Option<Frame>, Error> {
        let reply = self.replies.recv_timeout(timeout).ok();
        // ALSA takes messages for a port that has gone without complaint, so silence is the only sign.
        if reply.is_none() && !timeout.is_zero() && is_gone(&self.name) {
            return Err(Error::Disconnected("its MIDI port is gone".into()));
        }
        Ok(reply)
    }

    fn id(&self) -> String {
        self.name.clone()
    }

    fn silence_hint(&self) -> &'static str {
        "the keyboard's stock firmware ignores SysEx, so choose its USB HID connection"
    }
}

/// A [`Simulator`](super::Simulator) behind virtual MIDI ports, which Windows does not have.
#[cfg(unix)]
pub struct VirtualKeyboard {
    _input: midir::MidiInputConnection<()>,
    output: midir::MidiOutputConnection,
    requests: Receiver<Frame>,
    simulator: super::Simulator,
}

#[cfg(unix)]
impl VirtualKeyboard {
    /// The name of its ports.
    pub const NAME: &str = "Simulated MIDIswitch";

    /// Creates the ports.
    pub fn open(simulator: super::Simulator) -> Result<Self, String> {
        use midir::os::unix::{VirtualInput, VirtualOutput};
        let no_system = |_| "there is no MIDI system to create a port in".to_owned();
        let (sender, requests) = sync_channel(BACKLOG);
        // The input comes last, because it is what other programs look for.
        let output = MidiOutput::new(Self::NAME).map_err(no_system)?;
        let output = output.create_virtual(Self::NAME).map_err(|error| error.to_string())?;
        let input = MidiInput::new(Self::NAME).map_err(no_system)?;
        let receive = collect(Direction::Request, sender);
        let input = input.create_virtual(Self::NAME, move |_, message, ()| receive(message), ());
        Ok(Self { _input: input.map_err(|error| error.to_string())?, output, requests, simulator })
    }

    /// Waits for one request and answers it. Returns the request and the reply, if there is one.
    pub fn serve(&mut self) -> Result<(Frame, Option<Frame>), String> {
        let request = self.requests.recv().map_err(|_| "the MIDI port was closed")?;
        let reply = self.simulator.answer(&request);
        if let Some(reply) = &reply {
            self.output.send(&sysex::encode(Direction::Reply, reply)).map_err(|error| error.to_string())?;
        }
        Ok((request, reply))
    }
}
