//! What happens to the notes that are struck together: slides, the strum, and their echoes.

use super::{CAPACITY, Struck};
use crate::harmony::LeadNote;
use crate::plan::{Context, Length, Listener, Note, Status, Strike};
use crate::time::{Sample, Tick};
use alberti_model::Value;

/// How long a sliding note overlaps the next.
const SLIDE_MS: u8 = 10;
/// A note that a strum delays ends with its chord, but lasts this long if it was meant to.
const SHORTEST_STRUMMED_MS: u8 = 60;

/// Takes what a track plays into its [`Struck`].
pub(crate) struct Striking<'a> {
    cx: &'a Context<'a>,
    struck: &'a mut Struck,
    /// The notes from here on are of the strike under way.
    first: usize,
}

impl Listener for Striking<'_> {
    #[inline(always)]
    fn add(&mut self, note: &Note) -> Option<&mut Note> {
        let Struck { notes, dropped, .. } = self.struck;
        if notes.len() == notes.capacity() {
            *dropped += 1;
            return None;
        }
        Some(notes.push_mut(*note))
    }

    #[inline]
    fn strike(&mut self, strike: Strike) {
        let (track, params) = (self.cx.track, self.cx.track.params);
        if track.leads() {
            self.give_keys(strike);
        }
        if self.first < self.struck.notes.len() {
            if track.index.has_slides {
                self.end_slides(strike.tick);
            }
            if params.strum.get() != 0 || track.passes_keys() {
                self.strum(strike);
            }
            if params.echoes.get() > 0 {
                self.struck.dropped += self.struck.echoes.add(self.cx, &self.struck.notes[self.first..]);
            }
            if track.holds_chords() {
                // The next chord ends it, wherever an edit may put that.
                self.struck.notes[self.first..].iter_mut().for_each(|note| note.off = Tick::INFINITY);
            }
            self.struck.next_waiting = self.struck.next_waiting.min(strike.tick);
            if self.struck.notes.len() > CAPACITY / 2 {
                self.make_room(strike.tick);
            }
        }
        self.first = self.struck.notes.len();
    }
}

impl<'a> Striking<'a> {
    #[inline]
    pub(crate) fn new(cx: &'a Context<'a>, struck: &'a mut Struck) -> Self {
        Self { cx, first: struck.notes.len(), struck }
    }

    /// Forgets what has ended by `tick`. A track that joins in can strike much in one go.
    #[cold]
    fn make_room(&mut self, tick: Tick) {
        let struck = &mut *self.struck;
        struck.begin_notes(self.cx.track.time, tick);
        let last_notes = &struck.last_notes;
        struck.notes.retain(|note| note.off >= tick && !last_notes.has_ended(note));
    }

    #[inline(never)]
    fn give_keys(&mut self, strike: Strike) {
        let (time, Struck { notes, lead, .. }) = (self.cx.track.time, &mut *self.struck);
        let onset = |note: &Note| if note.is_missed { time.line.due(note.on) } else { note.since };
        let key = |note: &Note| key_of(note, onset(note), strike.follows_odd);
        lead.strike(
            time,
            strike.tick,
            notes[self.first..].iter().filter(|note| note.status != Status::Placeholder).map(key),
        );
        self.struck.has_new_lead = true;
    }

    /// Has the sliding notes give way to the new ones, by ending a little after those start. A note that
    /// slides to its own pitch goes on as that note, which is then not struck.
    #[inline(never)]
    fn end_slides(&mut self, tick: Tick) {
        let (overlap, notes) = (self.cx.track.time.ticks(SLIDE_MS), &mut self.struck.notes);
        for index in 0..self.first {
            let note = notes[index];
            if !note.slides || note.off < tick {
                continue;
            }
            let tied = notes[self.first..]
                .iter()
                .position(|next| (next.pitch, next.channel) == (note.pitch, note.channel));
            notes[index] = match tied.map(|at| notes.remove(self.first + at)) {
                Some(next) => Note { off: next.off, slides: next.slides, ..note },
                None => Note { off: tick.max(note.on) + overlap, slides: false, ..note },
            };
            self.struck.is_revised = true;
        }
    }

    #[inline(never)]
    fn strum(&mut self, strike: Strike) {
        let (track, params, chord) =
            (self.cx.track, self.cx.track.params, &mut self.struck.notes[self.first..]);
        if params.strum.get() != 0 {
            let direction =
                if (params.strum.get() > 0) != (params.strum_alternate && strike.is_odd) { 1 } else { -1 };
            chord.sort_unstable_by_key(|note| (direction * note.pitch.raw(), note.channel));
        }
        let (gap, longest) =
            (track.time.ticks(params.strum.get().abs()), track.longest_strum(self.cx.chord_size()));
        let shortest = track.time.ticks(SHORTEST_STRUMMED_MS);
        for (rank, note) in chord.iter_mut().enumerate().skip(1) {
            let length = note.off - note.on;
            note.on += (gap * rank as f64).min(longest);
            note.off = note.off.max(note.on + length.min(shortest));
        }
        if chord.iter().any(|note| note.length == Length::Held) {
            self.struck.notes.retain(|note| note.status != Status::Placeholder);
        }
    }
}

/// A note as the track's followers hear it.
pub(super) fn key_of(note: &Note, onset: Sample, is_odd: bool) -> LeadNote {
    let Note { pitch, velocity, off, line, since, owner, slides, .. } = *note;
    let channel = note.key.map_or(note.channel, |key| key.0);
    LeadNote { pitch, velocity, channel, onset, off, line, since, owner, slides, is_odd }
}
