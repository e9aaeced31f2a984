//! What goes into a block and what comes out of it.

use alberti_model::{Channel, Message, OutputSet, Pitch, ProgramId, Tone, TrackId, Velocity};

/// What the host says about the song at the first sample of a block. Anything may be missing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Transport {
    /// Whether the song is playing.
    pub playing: bool,
    /// The position in quarter notes. Without it the song runs on from where it was.
    pub beat: Option<f64>,
    /// Quarter notes a minute. Without a usable one the last holds; the first is 120.
    pub tempo: Option<f64>,
    /// The length of a bar in quarter notes. Without a usable one the last holds; the first is 4.
    pub bar_beats: Option<f64>,
    /// Where the current bar began, in quarter notes.
    pub bar_start: Option<f64>,
    /// The start and end of the loop in quarter notes, while it is on.
    pub looping: Option<(f64, f64)>,
}

/// A stretch of samples to play.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Block {
    /// How many samples.
    pub frames: u32,
    /// Samples a second.
    pub sample_rate: f64,
    /// The song at its first sample.
    pub transport: Transport,
}

/// Something that the player or the host does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    /// A MIDI message arrives.
    Midi(Message),
    /// Releases every key that matches; `None` matches all.
    Release(Option<Channel>, Option<Pitch>),
    /// Clears keys, latches and notes. Patterns keep running.
    Panic,
    /// Sounds a tone for a moment as a track would, over a C major chord.
    Audition(TrackId, Tone, Velocity),
    /// Sounds a note for this many samples, past every track.
    Sound(Channel, Pitch, Velocity, u32),
    /// Fires a program. Only [`crate::Engine`] acts on it.
    Fire(ProgramId),
    /// Drops every key that matches, even a latched one, and ends its notes at once.
    Choke(Option<Channel>, Option<Pitch>),
    /// Taps a key for one track alone, if that track's Latch is on.
    Latch(TrackId, Channel, Pitch, Velocity),
}

/// An [`Action`] at a sample of the block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Input {
    /// Samples from the start of the block. One that is out of order or past the end counts as
    /// the nearest that is not.
    pub offset: u32,
    /// What happens.
    pub action: Action,
}

impl Input {
    /// A MIDI message at a sample.
    pub fn midi(offset: u32, message: Message) -> Self {
        Self { offset, action: Action::Midi(message) }
    }
}

/// A message to send at a sample of the block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Event {
    /// Samples from the start of the block.
    pub offset: u32,
    /// What to send.
    pub message: Message,
    /// The track that plays it; `None` if it passes through.
    pub track: Option<TrackId>,
    /// The outputs that it is for.
    pub outputs: OutputSet,
}

/// Takes events, in time order.
pub trait Sink {
    /// Takes the next event.
    fn push(&mut self, event: Event);

    /// Takes the next several.
    #[inline]
    fn push_all(&mut self, events: impl Iterator<Item = Event>) {
        events.for_each(|event| self.push(event));
    }
}

/// On an audio thread, reserve room first: a full `Vec` allocates.
impl Sink for Vec<Event> {
    #[inline]
    fn push(&mut self, event: Event) {
        Vec::push(self, event);
    }
}

impl<F: FnMut(Event)> Sink for F {
    #[inline]
    fn push(&mut self, event: Event) {
        self(event);
    }
}
