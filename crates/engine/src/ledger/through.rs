//! The notes and messages that no track takes, and what keys do to the notes that came from them.

use super::Ledger;
use super::entry::{Entry, Voice};
use crate::input::{Key, Through};
use crate::plan::Note;
use crate::time::Sample;
use alberti_model::{Channel, Data, Message, OutputSet, Pitch, Velocity};

impl Through for Ledger {
    fn hold(&mut self, now: Sample, key: Key, channel: Channel, velocity: Velocity, outputs: OutputSet) {
        self.let_go(now, Data::default(), &|other| other == key);
        let entry = Entry::new(now, channel, key.1, velocity, outputs);
        self.add(&entry, &Note { key: Some(key), ..entry.note });
    }

    fn let_go(&mut self, now: Sample, velocity: Data, matches: &dyn Fn(Key) -> bool) {
        self.end_where(now, |entry| {
            let lifts = entry.track.is_none() && entry.note.key.is_some_and(matches);
            if lifts {
                entry.release = velocity;
            }
            lifts
        });
    }

    fn end(&mut self, now: Sample, matches: &dyn Fn(Option<Key>) -> bool) {
        self.end_where(now, |entry| matches(entry.note.key));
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
        let for_note = |entry: &Entry| match message {
            Message::KeyPressure(_, _, value) if entry.is_mpe => Message::Pressure(entry.sent.channel, value),
            Message::KeyPressure(_, _, value) => {
                Message::KeyPressure(entry.sent.channel, entry.note.pitch, value)
            }
            Message::Expression(_, _, kind, amount) => {
                Message::Expression(entry.sent.channel, entry.note.pitch, kind, amount)
            }
            other => other,
        };
        self.send_to_notes(now, |entry| entry.note.key == Some(key), for_note)
    }

    fn touch_channel(&mut self, now: Sample, channel: Channel, message: Message) {
        self.expressions.touch_channel(channel, message);
        let is_its_note = |entry: &Entry| entry.is_mpe && entry.note.key.is_some_and(|key| key.0 == channel);
        self.send_to_notes(now, is_its_note, |entry| message.on_channel(entry.sent.channel));
    }

    fn is_sounding(&self, now: Sample, channel: Channel, pitch: Pitch) -> bool {
        self.entries.iter().any(|entry| {
            entry.due > now && entry.is_heard() && (entry.sent.channel, entry.note.pitch) == (channel, pitch)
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
            let entry = self.entries[index];
            if entry.is_heard() && entry.due > now && matches(&entry) {
                any = true;
                if entry.voice == Voice::Sounding {
                    self.express(message(&entry), entry.sent.track, entry.sent.outputs);
                }
            }
        }
        any
    }
}
