//! What carries frames to a keyboard and back.

use super::Error;
use std::time::Duration;

/// One request or reply.
pub type Frame = [u8; 32];

/// An open connection to one device.
pub trait Transport: Send {
    /// Sends one frame.
    fn send(&mut self, frame: &Frame) -> Result<(), Error>;

    /// The next frame from the device, or `None` if none came within `timeout`.
    fn receive(&mut self, timeout: Duration) -> Result<Option<Frame>, Error>;

    /// Tells this device from others, so that each has its own records.
    fn id(&self) -> String;

    /// What to tell the user if the device never answers.
    fn silence_hint(&self) -> &'static str {
        "close any other program that uses the keyboard, and plug it in again"
    }
}
