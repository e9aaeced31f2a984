//! One request in flight at a time, and no reply taken on trust.

use super::request::Request;
use super::{Error, Frame, Transport};
use std::time::{Duration, Instant};

/// As long as the maker's own editor waits; a save stalls the keyboard for some tens of milliseconds.
pub(super) const TIMEOUT: Duration = Duration::from_millis(500);
const ATTEMPTS: usize = 3;
/// A device that never stops talking must not hold us for ever.
const MOST_STALE_FRAMES: usize = 256;

pub(super) struct Dialogue(Box<dyn Transport>);

impl Dialogue {
    pub fn new(transport: Box<dyn Transport>) -> Self {
        Self(transport)
    }

    pub fn transport(&self) -> &dyn Transport {
        &*self.0
    }

    /// The reply to `request`, whether it accepts or refuses.
    pub fn exchange(&mut self, request: &Request) -> Result<Frame, Error> {
        for _ in 0..MOST_STALE_FRAMES {
            if self.0.receive(Duration::ZERO)?.is_none() {
                break;
            }
        }
        self.0.send(request.frame())?;
        let deadline = Instant::now() + TIMEOUT;
        let mut failure = Error::NoReply(request.purpose());
        while let Some(left) = deadline.checked_duration_since(Instant::now()) {
            match self.0.receive(left)? {
                Some(reply) if request.is_answered_by(&reply) => return Ok(reply),
                // It may be the late answer to an earlier request, with ours still to come.
                Some(_) => failure = Error::Garbled(request.purpose()),
                None => break,
            }
        }
        Err(failure)
    }

    /// The reply to `request`, if it accepts.
    pub fn demand(&mut self, request: &Request) -> Result<Frame, Error> {
        let reply = self.exchange(request)?;
        if reply[4] == 0 { Ok(reply) } else { Err(Error::Refused(request.purpose())) }
    }
}

/// Runs `attempt` again, a bounded number of times, while it fails in a way that might pass.
pub(super) fn retry<T>(mut attempt: impl FnMut() -> Result<T, Error>) -> Result<T, Error> {
    for _ in 1..ATTEMPTS {
        match attempt() {
            Err(error) if error.is_transient() => {}
            result => return result,
        }
    }
    attempt()
}
