//! Music as it was played: messages in time, with no patterns behind them.

use crate::{Channel, Message, Metre, Pitch, Tempo, TrackId, Velocity};
use std::collections::{BTreeMap, VecDeque};

/// A message and when it was sent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TimedMessage {
    /// Quarter notes from the start of the song.
    pub beat: f64,
    /// The track that played it; `None` if it passed through.
    pub track: Option<TrackId>,
    /// What was sent.
    pub message: Message,
}

/// A note-on together with its note-off.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlayedNote {
    /// Quarter notes from the start of the song.
    pub beat: f64,
    /// How many quarter notes it lasts.
    pub length: f64,
    /// Its pitch.
    pub pitch: Pitch,
    /// Its velocity.
    pub velocity: Velocity,
    /// Its channel.
    pub channel: Channel,
    /// The track that played it; `None` if it passed through.
    pub track: Option<TrackId>,
}

/// A stretch of played music.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Performance {
    /// The messages, in time order.
    pub messages: Vec<TimedMessage>,
    /// Where it begins, in quarter notes from the start of the song.
    pub start: f64,
    /// Where it ends.
    pub end: f64,
    /// Its tempo.
    pub tempo: Tempo,
    /// Its time signature.
    pub metre: Metre,
}

impl Performance {
    /// The same, lengthened with silence to a whole number of bars.
    #[must_use]
    pub fn in_whole_bars(self) -> Self {
        let bar = self.metre.bar_beats();
        Self { end: self.start + ((self.end - self.start) / bar - 1e-9).ceil().max(1.0) * bar, ..self }
    }

    /// Its notes in order of their start. A note-off ends the oldest open note of its track,
    /// channel and pitch, and a note that nothing ends lasts to the end.
    pub fn notes(&self) -> Vec<PlayedNote> {
        let mut notes: Vec<PlayedNote> = Vec::new();
        let mut open: BTreeMap<_, VecDeque<usize>> = BTreeMap::new();
        for &TimedMessage { beat, track, message } in &self.messages {
            match message {
                Message::NoteOn(channel, pitch, velocity) => {
                    open.entry((track, channel, pitch)).or_default().push_back(notes.len());
                    let length = (self.end - beat).max(0.0);
                    notes.push(PlayedNote { beat, length, pitch, velocity, channel, track });
                }
                Message::NoteOff(channel, pitch, _) => {
                    if let Some(index) = open.get_mut(&(track, channel, pitch)).and_then(VecDeque::pop_front)
                    {
                        notes[index].length = beat - notes[index].beat;
                    }
                }
                _ => {}
            }
        }
        notes
    }
}
