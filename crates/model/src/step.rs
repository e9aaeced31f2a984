//! One step of a pattern.

use crate::{
    Chance, ChordSymbol, Condition, Message, Note, Offset, Ratchet, Rate, Ticks, Value, Voice, is_default,
};
use arrayvec::ArrayVec;

/// What one note does apart from the others of its step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct NoteRules {
    /// Its own ratchet, in place of the step's.
    pub ratchet: Option<Ratchet>,
    /// When it plays, if its step does.
    pub condition: Condition,
    /// How likely it is to play, if its step does.
    pub chance: Chance,
}

/// A controller, bend or pressure at an exact place in a step, as it came from a MIDI file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Control {
    offset: Offset,
    message: Message,
}

impl Control {
    /// `None` for any other kind of message. Its channel does not matter: it goes out on the track's.
    pub fn new(offset: Offset, message: Message) -> Option<Self> {
        let is_control = matches!(message, Message::Control(..) | Message::Bend(..) | Message::Pressure(..));
        is_control.then(|| Self { offset, message: message.on_channel(Default::default()) })
    }

    /// How far into the step it is sent.
    pub fn offset(self) -> Offset {
        self.offset
    }

    /// What is sent, on channel 1.
    pub fn message(self) -> Message {
        self.message
    }
}

/// What few steps have.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Extras {
    rules: [NoteRules; Step::VOICES],
    /// In time order.
    controls: Vec<Control>,
}

choice! {
    /// What a step does on an Arp track.
    Trig, default On {
        On = "On": "Play the next note.",
        Off = "Off": "Rest.",
        Tie = "Tie": "Hold the note before.",
    }
}

/// One step. It has both what an Arp track reads and what the other sources read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Step {
    /// What an Arp track does here.
    pub trig: Trig,
    /// Its own note value, in place of the track's rate.
    pub value: Option<Rate>,
    /// The chord that begins here on a Chords track.
    pub chord: Option<ChordSymbol>,
    /// `None` while it would hold only defaults, so that equal steps compare equal.
    extras: Option<Box<Extras>>,
    /// Sorted by voice, one in each at most.
    notes: ArrayVec<Note, { Step::VOICES }>,
}

impl Step {
    /// The most notes in a step.
    pub const VOICES: usize = Voice::SPEC.max as usize;

    /// Its notes, by voice.
    #[inline]
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The note in one voice.
    pub fn note(&self, voice: Voice) -> Option<&Note> {
        self.notes.iter().find(|note| note.voice == voice)
    }

    /// Puts a note in its voice, in place of any that was there, whose rules it takes over.
    pub fn put(&mut self, note: Note) {
        self.notes.retain(|other| other.voice != note.voice);
        let at = self.notes.partition_point(|other| other.voice < note.voice);
        self.notes.insert(at, note);
    }

    /// Adds a note in its own voice if that is free, else in the first that is. `None` if full.
    pub fn add(&mut self, note: Note) -> Option<Voice> {
        let voice = std::iter::once(note.voice).chain(Voice::all()).find(|&v| self.note(v).is_none())?;
        self.put(Note { voice, ..note });
        Some(voice)
    }

    /// Takes the note out of one voice.
    pub fn remove(&mut self, voice: Voice) -> Option<Note> {
        let at = self.notes.iter().position(|note| note.voice == voice)?;
        self.set_rules(voice, NoteRules::default());
        Some(self.notes.remove(at))
    }

    /// Removes every note.
    pub fn clear(&mut self) {
        self.notes.clear();
        self.change_extras(|extras| extras.rules = Default::default());
    }

    /// The rules of the note in one voice.
    #[inline]
    pub fn rules(&self, voice: Voice) -> NoteRules {
        self.extras.as_ref().map_or_else(NoteRules::default, |extras| extras.rules[voice.index()])
    }

    /// Whether any of its notes has rules, or it has controls.
    #[inline]
    pub fn has_extras(&self) -> bool {
        self.extras.is_some()
    }

    /// Sets the rules of the note in one voice, if there is one.
    pub fn set_rules(&mut self, voice: Voice, rules: NoteRules) {
        if self.note(voice).is_some() && self.rules(voice) != rules {
            self.change_extras(|extras| extras.rules[voice.index()] = rules);
        }
    }

    /// The most controls in a step.
    pub const CONTROLS: usize = 64;

    /// Its controls, in time order.
    #[inline]
    pub fn controls(&self) -> &[Control] {
        self.extras.as_ref().map_or(&[], |extras| &extras.controls)
    }

    /// Adds a control after those that are no later; `false` if there is no room.
    pub fn add_control(&mut self, control: Control) -> bool {
        let (room, at) = (
            self.controls().len() < Self::CONTROLS,
            self.controls().partition_point(|other| other.offset <= control.offset),
        );
        if room {
            self.change_extras(|extras| extras.controls.insert(at, control));
        }
        room
    }

    /// Removes every control.
    pub fn clear_controls(&mut self) {
        self.change_extras(|extras| extras.controls.clear());
    }

    fn change_extras(&mut self, change: impl FnOnce(&mut Extras)) {
        change(self.extras.get_or_insert_default());
        self.extras.take_if(|extras| is_default(&**extras));
    }

    /// How long it lasts on a track with `rate`.
    #[inline]
    pub fn ticks(&self, rate: Rate) -> Ticks {
        self.value.unwrap_or(rate).ticks()
    }
}
