//! What has been started on a port and must be ended.

use alberti_model::{Channel, Data, Message, Pitch};
use std::collections::BTreeMap;
use std::time::{Duration, Instant};

/// A vanished port is noticed late, so what was ended this shortly before may never have arrived.
const DOUBT: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Started {
    Note(Channel, Pitch),
    /// Sustain or sostenuto, by its controller number.
    Pedal(Channel, Data),
    Song,
}

impl Started {
    fn ending(self) -> Message {
        match self {
            Self::Note(channel, pitch) => Message::off(channel, pitch),
            Self::Pedal(channel, number) => Message::Control(channel, number, Data::default()),
            Self::Song => Message::Stop,
        }
    }
}

/// Each thing that was started, and when it was ended, if it has been.
#[derive(Default)]
pub(super) struct Ledger(BTreeMap<Started, Option<Instant>>);

impl Ledger {
    pub fn record(&mut self, message: Message, now: Instant) {
        let (what, starts) = match message {
            Message::NoteOn(channel, pitch, _) => (Started::Note(channel, pitch), true),
            Message::NoteOff(channel, pitch, _) => (Started::Note(channel, pitch), false),
            Message::Control(channel, number @ (Data::SUSTAIN | Data::SOSTENUTO), value) => {
                (Started::Pedal(channel, number), value.is_down())
            }
            Message::Start | Message::Continue => (Started::Song, true),
            Message::Stop => (Started::Song, false),
            _ => return,
        };
        self.0.insert(what, (!starts).then_some(now));
    }

    /// Takes what was ended just before the port was found gone as not ended. A song that still
    /// plays is not stopped: the device is told its position when it returns.
    pub fn doubt(&mut self, now: Instant) {
        self.0.retain(|&what, ended| match ended.take() {
            Some(at) => now.duration_since(at) < DOUBT,
            None => what != Started::Song,
        });
    }

    /// The messages that end everything.
    pub fn settle(&mut self) -> impl Iterator<Item = Message> + use<> {
        std::mem::take(&mut self.0)
            .into_iter()
            .filter(|(_, ended)| ended.is_none())
            .map(|(what, _)| what.ending())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ledger(start: Instant, seconds_and_bytes: &[(u64, &[u8])]) -> Ledger {
        let mut ledger = Ledger::default();
        for &(seconds, bytes) in seconds_and_bytes {
            ledger.record(Message::from_bytes(bytes).unwrap(), start + Duration::from_secs(seconds));
        }
        ledger
    }

    fn endings(mut ledger: Ledger) -> Vec<Vec<u8>> {
        ledger.settle().map(|message| message.bytes().to_vec()).collect()
    }

    #[test]
    fn open_notes_the_pedal_and_the_song_are_ended() {
        let played: [(_, &[u8]); 5] = [
            (0, &[0xFA]),
            (0, &[0x90, 60, 9]),
            (0, &[0x91, 62, 9]),
            (0, &[0xB1, 64, 127]),
            (0, &[0x80, 60, 0]),
        ];
        assert_eq!(endings(ledger(Instant::now(), &played)), [&[0x81, 62, 0][..], &[0xB1, 64, 0], &[0xFC]]);
    }

    #[test]
    fn a_note_off_sent_just_before_the_port_was_missed_is_sent_again() {
        let start = Instant::now();
        let played: [(_, &[u8]); 4] =
            [(0, &[0xFA]), (1, &[0x80, 60, 0]), (9, &[0x80, 62, 0]), (9, &[0x90, 64, 9])];
        let mut ledger = ledger(start, &played);
        ledger.doubt(start + Duration::from_secs(10));
        assert_eq!(endings(ledger), [[0x80, 62, 0], [0x80, 64, 0]]);
    }
}
