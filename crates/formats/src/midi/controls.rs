//! The controllers, pedals, bends and pressure that go with imported notes.

use super::fit::Part;
use alberti_model::{Message, TimedMessage};

/// Whether a step can hold it. Bank Select means nothing without its Program Change, and the
/// controllers from 120 up would end notes.
fn is_kept(message: Message) -> bool {
    match message {
        Message::Control(_, number, _) => !number.is_bank_select() && number.get() < 120,
        other => matches!(other, Message::Bend(..) | Message::Pressure(..)),
    }
}

/// Gives each control to the part that has its channel, if possible one from its `own` track.
/// Returns the messages besides notes that no part takes.
pub(super) fn attach(
    parts: &mut [Part],
    own: std::ops::Range<usize>,
    messages: &[TimedMessage],
) -> Vec<Message> {
    let mut left = Vec::new();
    for timed in
        messages.iter().filter(|timed| !matches!(timed.message, Message::NoteOn(..) | Message::NoteOff(..)))
    {
        let has_channel = |index: &usize| Some(parts[*index].channel) == timed.message.channel();
        match own.clone().chain(0..parts.len()).find(has_channel).filter(|_| is_kept(timed.message)) {
            Some(index) => parts[index].controls.push(*timed),
            None => left.push(timed.message),
        }
    }
    left
}
