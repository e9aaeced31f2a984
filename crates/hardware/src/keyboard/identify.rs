//! Telling the firmware generations apart, with requests that change nothing stored.

use super::dialogue::{Dialogue, retry};
use super::protocol::Protocol;
use super::request::Request;
use super::{Error, Generation, Header, Kind, LiveState, Mode, Slot};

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

impl LiveState {
    pub(super) fn read(dialogue: &mut Dialogue, protocol: Protocol) -> Result<Self, Error> {
        let reply = retry(|| dialogue.demand(&Request::state(protocol)))?;
        Ok(Self {
            running: reply[5] != 0,
            sync: reply[6] != 0,
            latch: reply[7] != 0,
            mode: Mode::from_number(reply[8]).unwrap_or_default(),
            selected: reply[9],
        })
    }
}

pub(super) fn identify(dialogue: &mut Dialogue) -> Result<(Protocol, Identity), Error> {
    let version = match dialogue.exchange(&Request::ident()) {
        Ok(reply) => (reply[4..8] == *b"\x01MSW").then(|| [reply[10], reply[11], reply[12]]),
        // Only the next answer decides.
        Err(error) if error.is_transient() => None,
        Err(error) => return Err(error),
    };
    let info = retry(|| dialogue.exchange(&Request::info())).map_err(|error| match error {
        Error::NoReply(_) => Error::Silent(dialogue.transport().silence_hint()),
        Error::Garbled(_) => Error::Unknown("its answers make no sense".into()),
        other => other,
    })?;
    let protocol = Protocol::of(&info)?;
    let state = LiveState::read(dialogue, protocol)?;
    if protocol.generation() == Generation::March2026 {
        // Early builds give the same answers so far. The first factory preset tells them apart.
        let first = retry(|| dialogue.demand(&Request::header(protocol, Slot::first_factory(Kind::Arp))))?;
        match Header::unpack(&first[6..]).length {
            4 => {}
            16 => return Err(Error::TooOld),
            length => return Err(Error::Unknown(format!("its first factory preset has {length} steps"))),
        }
    }
    Ok((protocol, Identity { generation: protocol.generation(), version, state }))
}
