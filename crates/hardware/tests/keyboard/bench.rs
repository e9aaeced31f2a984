//! A simulated keyboard at the end of a wire that can be watched and made to fail.

use alberti_hardware::keyboard::sysex::{self, Direction};
use alberti_hardware::keyboard::*;
use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

/// What happens to one request and its reply.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    LoseRequest,
    LoseReply,
    /// The reply comes only after so many more requests.
    Delay(usize),
    Refuse,
    /// A byte and the bits to flip in it.
    GarbleRequest(usize, u8),
    GarbleReply(usize, u8),
    /// The same, in the request's SysEx message.
    GarbleSysEx(usize, u8),
    UnplugBefore,
    UnplugAfter,
    Cancel,
}

pub struct Wire {
    pub simulator: Simulator,
    pub sent: Vec<Frame>,
    /// Faults, with the places in `sent` that they strike.
    pub faults: Vec<(std::ops::Range<usize>, Fault)>,
    pub progress: Arc<Progress>,
    replies: VecDeque<Frame>,
    stalled_for: usize,
    unplugged: bool,
}

#[derive(Clone)]
pub struct Bench(Arc<Mutex<Wire>>);

impl Bench {
    pub fn new(firmware: Firmware) -> Self {
        Self::around(Simulator::new(firmware))
    }

    pub fn around(simulator: Simulator) -> Self {
        Self(Arc::new(Mutex::new(Wire {
            simulator,
            sent: Vec::new(),
            faults: Vec::new(),
            progress: Arc::default(),
            replies: VecDeque::new(),
            stalled_for: 0,
            unplugged: false,
        })))
    }

    pub fn wire(&self) -> MutexGuard<'_, Wire> {
        self.0.lock().unwrap()
    }

    pub fn try_connect(&self, records: Records) -> Result<Keyboard, Error> {
        Keyboard::connect(Box::new(self.clone()), records)
    }

    /// Connects, and forgets the frames that this took.
    pub fn connect(&self, records: Records) -> Keyboard {
        let keyboard = self.try_connect(records).unwrap();
        self.wire().sent.clear();
        keyboard
    }

    pub fn commands(&self) -> Vec<u8> {
        self.wire().sent.iter().map(|frame| frame[3]).collect()
    }

    /// The header and counted notes of a slot's record.
    pub fn contents(&self, slot: Slot) -> Vec<u8> {
        let mut record = self.wire().simulator.record(slot);
        record.truncate(6 + 3 * usize::from(record[1]));
        record
    }
}

fn flipped<T: AsMut<[u8]>>(mut bytes: T, at: usize, bits: u8) -> T {
    bytes.as_mut()[at] ^= bits;
    bytes
}

impl Transport for Bench {
    fn send(&mut self, frame: &Frame) -> Result<(), Error> {
        let wire = &mut *self.wire();
        let fault = wire.faults.iter().find(|(at, _)| at.contains(&wire.sent.len())).map(|&(_, fault)| fault);
        wire.sent.push(*frame);
        wire.stalled_for = wire.stalled_for.saturating_sub(1);
        wire.unplugged |= fault == Some(Fault::UnplugBefore);
        if wire.unplugged {
            return Err(Error::Disconnected("unplugged".into()));
        }
        let request = match fault {
            Some(Fault::LoseRequest | Fault::Refuse) => None,
            Some(Fault::GarbleRequest(at, bits)) => Some(flipped(*frame, at, bits)),
            Some(Fault::GarbleSysEx(at, bits)) => sysex::decode(
                Direction::Request,
                &flipped(sysex::encode(Direction::Request, frame), at, bits),
            ),
            _ => Some(*frame),
        };
        let mut reply = request.and_then(|request| wire.simulator.answer(&request));
        match fault {
            Some(Fault::LoseReply) => reply = None,
            Some(Fault::Refuse) => reply = Some(flipped(*frame, 4, frame[4] ^ 1)),
            Some(Fault::GarbleReply(at, bits)) => reply = reply.map(|reply| flipped(reply, at, bits)),
            Some(Fault::Delay(requests)) => wire.stalled_for = requests,
            Some(Fault::UnplugAfter) => wire.unplugged = true,
            Some(Fault::Cancel) => wire.progress.cancel(),
            _ => {}
        }
        wire.replies.extend(reply);
        Ok(())
    }

    fn receive(&mut self, _: Duration) -> Result<Option<Frame>, Error> {
        let mut wire = self.wire();
        if wire.unplugged {
            return Err(Error::Disconnected("unplugged".into()));
        }
        Ok(if wire.stalled_for > 0 { None } else { wire.replies.pop_front() })
    }

    fn id(&self) -> String {
        "../bench".into()
    }
}

/// A run of `count` sixteenths that differs in every note from one with another `velocity`.
pub fn run(kind: Kind, count: u8, velocity: u8) -> NamedPreset {
    let note =
        |n: u8| KeyboardNote { step: n % 32, velocity, semitone: (n % 12) as i8, octave: 4, tie: false };
    let rate = KeyboardRate::new(0, 2).unwrap();
    let preset =
        KeyboardPreset::new(kind, 32, 80, rate, Mode::Newest, (0..count).map(note).collect()).unwrap();
    NamedPreset { name: format!("Run {velocity}"), preset }
}

pub fn arp(id: u8) -> Slot {
    Slot { kind: Kind::Arp, id }
}

pub fn seq(id: u8) -> Slot {
    Slot { kind: Kind::Seq, id }
}

/// One of the firmware's recordings.
pub fn recording(name: &str) -> serde_json::Value {
    let path = format!("{}/../../../shared/keyboard/{name}", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

pub fn recorded_preset(json: &serde_json::Value) -> NamedPreset {
    NamedPreset::from_json(json.to_string().as_bytes()).unwrap()
}
