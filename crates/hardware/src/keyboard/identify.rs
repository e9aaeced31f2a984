//! Telling the firmware generations apart, with requests that change nothing stored.

use super::link::{Link, retry};
use super::request::Request;
use super::{Error, Frame, Generation, Header, Kind, Mode, Slot};

/// Proof that a keyboard has answered as a generation that takes presets.
#[derive(Clone, Copy, Debug)]
pub(super) struct Protocol(Generation);

/// Proof that a keyboard has answered as pooled firmware.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pooled(());

impl Protocol {
    /// For frames that are printed and never sent.
    pub const DRY_RUN: Self = Self(Generation::March2026);

    pub fn generation(self) -> Generation {
        self.0
    }

    pub fn pooled(self) -> Option<Pooled> {
        (self.0 == Generation::Pooled).then_some(Pooled(()))
    }
}

/// What a keyboard said of itself on connecting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Identity {
    /// Its generation.
    pub generation: Generation,
    /// Its firmware version, which only newer pooled builds give.
    pub version: Option<[u8; 3]>,
    /// What its arpeggiator was doing.
    pub state: LiveState,
}

/// The note memory that the slots of pooled firmware share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pool {
    /// Notes that are not in use.
    pub free: u16,
    /// Notes in all.
    pub size: u16,
}

impl Pool {
    pub(super) fn unpack(reply: &Frame) -> Self {
        let word = |at: usize| u16::from_le_bytes([reply[at], reply[at + 1]]);
        Self { free: word(11), size: word(13) }
    }
}

/// What the keyboard's arpeggiator is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LiveState {
    /// Whether it is on.
    pub running: bool,
    /// Whether it follows the tempo.
    pub sync: bool,
    /// Whether released keys keep playing.
    pub latch: bool,
    /// How it treats several keys.
    pub mode: Mode,
    /// The id of the chosen arp.
    pub selected: u8,
}

impl LiveState {
    pub(super) fn read(link: &mut Link, protocol: Protocol) -> Result<Self, Error> {
        let reply = retry(|| link.demand(&Request::state(protocol)))?;
        Ok(Self {
            running: reply[5] != 0,
            sync: reply[6] != 0,
            latch: reply[7] != 0,
            mode: Mode::from_number(reply[8]).unwrap_or_default(),
            selected: reply[9],
        })
    }
}

pub(super) fn identify(link: &mut Link) -> Result<(Protocol, Identity), Error> {
    let version = match link.exchange(&Request::ident()) {
        Ok(reply) => (reply[4..8] == *b"\x01MSW").then(|| [reply[10], reply[11], reply[12]]),
        // Only the next answer decides.
        Err(error) if error.is_transient() => None,
        Err(error) => return Err(error),
    };
    let info = retry(|| link.exchange(&Request::info())).map_err(|error| match error {
        Error::NoReply(_) => Error::Silent(link.transport().silence_hint()),
        Error::Garbled(_) => Error::Unknown("its answers make no sense".into()),
        other => other,
    })?;
    let protocol = Protocol(classify(&info)?);
    let state = LiveState::read(link, protocol)?;
    if protocol.0 == Generation::March2026 {
        // Early builds give the same answers so far. The first factory preset tells them apart.
        let first = retry(|| link.demand(&Request::header(protocol, Slot::first_factory(Kind::Arp))))?;
        match Header::unpack(&first[6..]).length {
            4 => {}
            16 => return Err(Error::TooOld),
            length => return Err(Error::Unknown(format!("its first factory preset has {length} steps"))),
        }
    }
    Ok((protocol, Identity { generation: protocol.0, version, state }))
}

fn classify(info: &Frame) -> Result<Generation, Error> {
    match info[4..11] {
        // Status 0, but this is the December router's way of rejecting a command.
        [0, 1, 0, 0, 0, 0, 0] => Err(Error::NoPresetSync),
        [0, 48, 20, 48, 20, 64, 128] if info[11..].iter().all(|&byte| byte == 0) => Ok(Generation::March2026),
        [0, 119, 40, 48, 40, 255, 255] if Pool::unpack(info).size != 0 => Ok(Generation::Pooled),
        _ => Err(Error::Unknown(format!("it describes its slots as {:02x?}", &info[4..17]))),
    }
}
