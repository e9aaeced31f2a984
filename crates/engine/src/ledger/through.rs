//! The notes and messages that no track takes, and what keys do to the notes that came from them.

use super::Ledger;
use super::entry::{Entry, Voice};
use crate::input::{Key, Through};
use crate::time::Sample;
use alberti_model::{Channel, Data, Message, OutputSet, Pitch, Velocity};

impl Through for Ledger {
    fn hold(&mut self, now: Sample, key: Key, channel: Channel, velocity: Velocity, outputs: OutputSet) {
        self.let_go(now, Data::default(), &|other| other == key);
        self.add(Entry { key: Some(key), ..Entry::new(now, channel, key.1, velocity, outputs) });
    }

    fn let_go(&mut self, now: Sample, velocity: Data, matches: &dyn Fn(Key) -> bool) {
        self.end_where(now, |entry| {
            let lifts = entry.track.is_none() && entry.key.is_some_and(matches);
            if lifts {
                entry.release = velocity;
            }
            lifts
        });
    }

    fn end(&mut self, now: Sample, matches: &dyn Fn(Option<Key>) -> bool) {
        self.end_where(now, |entry| matches(entry.key));
    }

    fn end_channel(&mut self, now: Sample, channel: Channel) {
        self.end_where(now, |entry| entry.sent.channel == channel);
    }

    fn send(&mut self, message: Message, outputs: OutputSet) {
        self.control(message, None, outputs);
    }

    fn send_after_notes(&mut self, message: Message, outputs: OutputSet) {
        self.express(message, None, outputs);
    }

    fn forget_touch(&mut self, key: Key) {
        self.expressions.forget(key);
    }

    fn touch_key(&mut self, now: Sample, key: Key, message: Message) -> bool {
        self.expressions.touch_key(key, message);
        let for_note = |note: &Entry| match message {
            Message::KeyPressure(_, _, value) if note.is_mpe => Message::Pressure(note.sent.channel, value),
            Message::KeyPressure(_, _, value) => Message::KeyPressure(note.sent.channel, note.pitch, value),
            Message::Expression(_, _, kind, amount) => {
                Message::Expression(note.sent.channel, note.pitch, kind, amount)
            }
            other => other,
        };
        self.send_to_notes(now, |note| note.key == Some(key), for_note)
    }

    fn touch_channel(&mut self, now: Sample, channel: Channel, message: Message) {
        self.expressions.touch_channel(channel, message);
        let is_its_note = |note: &Entry| note.is_mpe && note.key.is_some_and(|key| key.0 == channel);
        self.send_to_notes(now, is_its_note, |note| message.on_channel(note.sent.channel));
    }

    fn is_sounding(&self, now: Sample, channel: Channel, pitch: Pitch) -> bool {
        self.entries.iter().any(|note| {
            note.due > now && note.is_heard() && (note.sent.channel, note.pitch) == (channel, pitch)
        })
    }
}

impl Ledger {
    /// Sends a message to each sounding note that matches; `false` if none does, or is about to.
    fn send_to_notes(
        &mut self,
        now: Sample,
        matches: impl Fn(&Entry) -> bool,
        message: impl Fn(&Entry) -> Message,
    ) -> bool {
        let mut any = false;
        for index in 0..self.entries.len() {
            let note = self.entries[index];
            if note.is_heard() && note.due > now && matches(&note) {
                any = true;
                if note.voice == Voice::Sounding {
                    self.express(message(&note), note.sent.track, note.sent.outputs);
                }
            }
        }
        any
    }
}
