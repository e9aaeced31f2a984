//! Telling a port that connects in mid-song where the song is.

use alberti_model::{Message, Value, Wide};

/// Clock pulses in a sixteenth, which is what a song position counts.
const PULSES: usize = 6;

/// Counts the clock on its way to one port, whether or not that is there to hear it.
#[derive(Default)]
pub(super) struct SongPosition {
    /// Pulses since the song's start.
    pulses: usize,
    running: bool,
    /// The port missed the start, and has yet to be told.
    is_lost: bool,
}

impl SongPosition {
    pub fn connected(&mut self) {
        self.is_lost = self.running;
    }

    /// What to send in place of `message`. A port that is lost gets no pulses until the last of a
    /// sixteenth, and for that one a position and Continue, so that it is ready for the next.
    pub fn pass(&mut self, message: Message) -> impl Iterator<Item = Message> + use<> {
        let mut sent = [Some(message), None];
        match message {
            Message::Start => (self.pulses, self.running, self.is_lost) = (0, true, false),
            Message::SongPosition(position) => {
                (self.pulses, self.is_lost) = (position.index() * PULSES, false)
            }
            Message::Continue => self.running = true,
            Message::Stop => (self.running, self.is_lost) = (false, false),
            Message::Clock if self.running => {
                self.pulses += 1;
                if self.is_lost {
                    self.is_lost = !self.pulses.is_multiple_of(PULSES);
                    let position = Message::SongPosition(Wide::from_index(self.pulses / PULSES % (1 << 14)));
                    sent = if self.is_lost { [None; 2] } else { [Some(position), Some(Message::Continue)] };
                }
            }
            _ => {}
        }
        sent.into_iter().flatten()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_port_that_connects_in_mid_song_joins_at_the_next_sixteenth() {
        let mut song = SongPosition::default();
        let unheard = [Message::SongPosition(Wide::clamped(16)), Message::Continue]
            .into_iter()
            .chain([Message::Clock; 8]);
        assert_eq!(unheard.flat_map(|message| song.pass(message)).count(), 10);
        song.connected();
        let heard: Vec<_> = [Message::Clock; 6].into_iter().flat_map(|message| song.pass(message)).collect();
        assert_eq!(
            heard,
            [Message::SongPosition(Wide::clamped(18)), Message::Continue, Message::Clock, Message::Clock]
        );
    }
}
