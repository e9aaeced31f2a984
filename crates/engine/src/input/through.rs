//! What the input stage does with all that no track takes.

use crate::time::Sample;
use alberti_model::{Channel, Data, Message, OutputSet, Pitch, Value, Velocity};

/// The controller that MPE uses for timbre.
pub(crate) const TIMBRE: i32 = 74;

/// A key that a player has pressed.
pub(crate) type Key = (Channel, Pitch);

/// Takes what passes through, and what keys do to the notes that came from them.
pub(crate) trait Through {
    /// Starts a key's note on `channel`. It sounds until [`Self::let_go`].
    fn hold(&mut self, now: Sample, key: Key, channel: Channel, velocity: Velocity, outputs: OutputSet);

    /// Ends those notes, for the keys that match.
    fn let_go(&mut self, now: Sample, velocity: Data, matches: &dyn Fn(Key) -> bool);

    /// Ends every note whose key matches, also those of tracks.
    fn end(&mut self, now: Sample, matches: &dyn Fn(Option<Key>) -> bool);

    /// Ends every note that goes out on a channel.
    fn end_channel(&mut self, now: Sample, channel: Channel);

    /// Sends a message ahead of this sample's note-ons.
    fn send(&mut self, message: Message, outputs: OutputSet);

    /// Sends a message after them.
    fn send_after_notes(&mut self, message: Message, outputs: OutputSet);

    /// A key is struck, and so begins with no expression.
    fn forget_touch(&mut self, key: Key);

    /// Takes a message about one key. Notes that came from the key get it now, and later ones as they
    /// start. `false` if it has no note.
    fn touch_key(&mut self, now: Sample, key: Key, message: Message) -> bool;

    /// The same, for a message that [is about the key](is_about_a_key) on its channel.
    fn touch_channel(&mut self, now: Sample, channel: Channel, message: Message);

    fn is_sounding(&self, now: Sample, channel: Channel, pitch: Pitch) -> bool;
}

/// Whether, from an MPE controller, a message is about the one key on its channel.
pub(crate) fn is_about_a_key(message: Message) -> bool {
    match message {
        Message::Bend(channel, _) | Message::Pressure(channel, _) => channel.index() > 0,
        Message::Control(channel, number, _) => channel.index() > 0 && number.raw() == TIMBRE,
        _ => false,
    }
}
