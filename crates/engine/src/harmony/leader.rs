//! The notes that a track has struck lately, as its followers hear them.

use crate::input::{CHORD_SPREAD_MS, Hand, Patience};
use crate::time::{NEVER, Sample, Tick, TrackTime};
use alberti_model::{Channel, Pitch, Velocity};

/// The most notes of a leader that count at once. Past that, the oldest go.
const CAPACITY: usize = 192;

/// One of a leader's notes, before any strum or echo. Its ticks are the leader's.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LeadNote {
    pub(crate) pitch: Pitch,
    pub(crate) velocity: Velocity,
    pub(crate) channel: Channel,
    pub(crate) onset: Sample,
    pub(crate) off: Tick,
    /// The line of its step, and the sample from which it was decided. A late key takes it back by these.
    pub(crate) line: Tick,
    pub(crate) since: Sample,
    /// The note of the leader's own chord that it ends with.
    pub(crate) owner: Option<Pitch>,
    /// It ends when the leader next strikes.
    pub(crate) slides: bool,
    /// The leader struck an odd number of steps before it.
    pub(crate) is_odd: bool,
}

#[derive(Debug)]
pub(crate) struct Lead {
    /// The oldest first.
    notes: Vec<LeadNote>,
    /// Those that sounded when it last struck: its chord, also between its notes.
    last_chord: Vec<LeadNote>,
    last_strike: Tick,
}

/// What a follower knows of a leader that is not a Chords track.
#[derive(Clone, Copy)]
pub(crate) struct Leader<'a> {
    pub(crate) lead: &'a Lead,
    pub(crate) time: &'a TrackTime,
    /// For so many of its ticks, its last chord outlasts its last strike.
    pub(crate) memory: Tick,
    /// Its notes come from somebody's hands, by way of any number of tracks.
    pub(crate) is_live: bool,
    /// Its notes are those very keys, passed on as they come and go.
    pub(crate) passes_hands: bool,
}

impl Default for Lead {
    fn default() -> Self {
        Self {
            notes: Vec::with_capacity(CAPACITY),
            last_chord: Vec::with_capacity(CAPACITY),
            last_strike: 0.0,
        }
    }
}

impl Lead {
    /// Like [`Self::end`], but they are no longer part of its last chord either.
    pub(crate) fn forget(&mut self, matches: impl Fn(&LeadNote) -> bool) {
        self.last_chord.retain(|note| !matches(note));
        self.end(matches);
    }

    /// Takes the `notes` that the leader strikes together at `tick`.
    pub(crate) fn strike(&mut self, time: &TrackTime, tick: Tick, notes: impl Iterator<Item = LeadNote>) {
        let mut notes = notes.peekable();
        if notes.peek().is_none() {
            return;
        }
        // Old notes that end just after this strike make way for it, as a hand's keys would.
        let spread = time.ticks(CHORD_SPREAD_MS);
        let (old, now) = (time.line.due(tick - spread), time.line.due(tick));
        self.notes.retain(|note| {
            let end = if note.onset < old { note.off - spread } else { note.off };
            !note.slides && time.line.due(end) > now
        });
        for note in notes {
            if let Some(at) = self.notes.iter().position(|old| old.pitch == note.pitch && old.off <= note.off)
            {
                self.notes.remove(at);
            } else if self.notes.len() == CAPACITY {
                self.notes.remove(0);
            }
            self.notes.push(note);
        }
        self.last_chord.clone_from(&self.notes);
        self.last_strike = tick;
    }

    /// Ends the notes that match.
    pub(crate) fn end(&mut self, matches: impl Fn(&LeadNote) -> bool) {
        self.notes.retain(|note| !matches(note));
    }

    /// Moves all its ticks, as the leader's clock has been set anew.
    pub(crate) fn shift(&mut self, by: Tick) {
        self.notes.iter_mut().for_each(|note| (note.off, note.line) = (note.off + by, note.line + by));
        self.last_strike += by;
    }
}

impl Leader<'_> {
    pub(super) fn sounding(&self, now: Sample) -> impl Iterator<Item = &LeadNote> + Clone {
        let now = self.time.line.first_tick_of(now + 1);
        self.lead.notes.iter().filter(move |note| note.off >= now)
    }

    fn forgets(&self) -> Sample {
        self.time.line.due(self.lead.last_strike + self.memory)
    }

    /// The notes that sounded when it last struck, unless that is too long ago.
    pub(super) fn last_chord(&self, now: Sample) -> Option<&[LeadNote]> {
        (now < self.forgets() && !self.lead.last_chord.is_empty()).then_some(&self.lead.last_chord)
    }

    /// When its chord next changes, if it strikes nothing more.
    pub(super) fn next_change(&self, now: Sample) -> Sample {
        let first_end = self.sounding(now).map(|note| note.off).fold(Tick::INFINITY, Tick::min);
        let forgets = self.last_chord(now).map_or(NEVER, |_| self.forgets());
        self.time.line.due(first_end).min(forgets).max(now + 1)
    }

    /// Presses and lifts the keys of `hand` as the leader's notes have come and gone.
    pub(super) fn play_into(&self, hand: &mut Hand, now: Sample, patience: Patience) {
        let before = hand.held.clone();
        let is_held = |note: &LeadNote| {
            before.get(note.pitch).is_some_and(|key| key.is_down() && key.struck >= note.onset)
        };
        for key in before.by_pitch().iter().filter(|key| key.is_down()) {
            if !self.sounding(now).any(|note| note.pitch == key.pitch && is_held(note)) {
                hand.release(now, None, Some(key.pitch), None);
            }
        }
        for note in self.sounding(now).filter(|note| !is_held(note)) {
            hand.press(now, patience, (note.channel, note.pitch), note.velocity);
        }
    }
}
