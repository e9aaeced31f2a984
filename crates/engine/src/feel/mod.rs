//! Feel, the fifth stage: what happens to a note once a track has struck it. It can slide into the
//! next, wait for its turn in a strum, be echoed, and be a key for the track's followers.
//!
//! [`Struck`] holds the notes that should sound. It knows nothing of what has been sent, so any of
//! them can be taken back.

mod echoes;
mod last_notes;
mod strike;

pub(crate) use echoes::echo_timing;
pub(crate) use strike::Striking;

use crate::harmony::Lead;
use crate::plan::{Context, Length, Note, Status};
use crate::time::{HAIR, Sample, Tick, TrackTime};
use alberti_model::Pitch;
use echoes::Echoes;
use last_notes::LastNotes;

/// The most notes of one track that sound, or wait in a strum.
const CAPACITY: usize = 1280;

/// The notes that one track has struck lately.
#[derive(Debug)]
pub(crate) struct Struck {
    /// In the order struck. Each stays until it has ended.
    notes: Vec<Note>,
    echoes: Echoes,
    pub(crate) lead: Lead,
    last_notes: LastNotes,
    /// When the first of the notes that wait is due.
    next_waiting: Tick,
    /// Some note that had begun has got another end, or has been taken back.
    pub(crate) is_revised: bool,
    /// [`Self::lead`] has changed.
    pub(crate) has_new_lead: bool,
    /// How many notes and echoes have found no room.
    pub(crate) dropped: u64,
}

impl Default for Struck {
    fn default() -> Self {
        Self {
            notes: Vec::with_capacity(CAPACITY),
            echoes: Echoes::default(),
            lead: Lead::default(),
            last_notes: LastNotes::default(),
            next_waiting: Tick::INFINITY,
            is_revised: false,
            has_new_lead: false,
            dropped: 0,
        }
    }
}

impl Struck {
    #[inline]
    pub(crate) fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// When the next strummed note or echo is due.
    #[inline]
    pub(crate) fn next(&self) -> Tick {
        if self.echoes.next < self.next_waiting { self.echoes.next } else { self.next_waiting }
    }

    /// The same, without the echoes.
    pub(crate) fn next_strummed(&self) -> Tick {
        self.next_waiting
    }

    /// Forgets the notes that end before `tick`, or that a later one of their pitch has ended.
    #[inline]
    pub(crate) fn forget_ended(&mut self, tick: Tick) {
        let last_notes = &self.last_notes;
        self.notes.retain_mut(|note| {
            if note.status == Status::Waiting {
                return true;
            }
            note.status = Status::Begun;
            note.off >= tick && !last_notes.has_ended(note)
        });
    }

    /// Makes the notes that start before `until` [`Status::Due`].
    #[inline]
    pub(crate) fn begin_notes(&mut self, time: &TrackTime, until: Tick) {
        self.last_notes.sample = 1.0 / time.line.samples_per_tick;
        if self.next_waiting >= until {
            return;
        }
        self.next_waiting = Tick::INFINITY;
        for note in self.notes.iter_mut().filter(|note| note.status == Status::Waiting) {
            if note.on >= until {
                self.next_waiting = self.next_waiting.min(note.on);
                continue;
            }
            note.status = Status::Due;
            self.last_notes.begin(note);
        }
    }

    /// Adds the echoes that start before `until`. Of those that were due before `from`, it adds the
    /// ones that still sound.
    #[inline]
    pub(crate) fn begin_echoes(&mut self, cx: &Context, from: Tick, until: Tick) {
        if self.echoes.next < until {
            self.dropped += self.echoes.play(cx, (from, until), &mut self.notes, &mut self.last_notes);
        }
    }

    /// Whether a later note of its pitch has ended `note`.
    pub(crate) fn is_replaced(&self, note: &Note) -> bool {
        self.last_notes.has_ended(note)
    }

    /// Ends the notes whose owner matches on the sample `now`. Those that have yet to start never
    /// do. Echoes of the others go on.
    pub(crate) fn end(&mut self, time: &TrackTime, now: Sample, matches: impl Fn(Option<Pitch>) -> bool) {
        let (first, tick) = (time.line.first_tick_of(now), time.line.tick_at(now));
        self.forget(|note| note.on >= first && matches(note.owner));
        for note in self.notes.iter_mut().filter(|note| !note.is_echo && matches(note.owner)) {
            (note.off, note.slides) = (note.off.min(tick), false);
        }
        self.lead.end(|note| matches(note.owner));
        // A track that joins in after this may strike notes from before those that it has just ended.
        self.forget_ended(Tick::NEG_INFINITY);
        self.last_notes.forget(|_, _| true);
    }

    /// Forgets the notes that were decided from the sample `since` on, or whose step lies at or after
    /// `line`, as though they had never been struck.
    pub(crate) fn take_back(&mut self, since: Sample, line: Tick) {
        let is_wrong = |own_since: Sample, own_line: Tick| own_since >= since || own_line >= line - HAIR;
        self.last_notes.forget(is_wrong);
        self.notes.retain(|note| !is_wrong(note.since, note.line));
        self.forget(|note| is_wrong(note.since, note.line));
        self.lead.forget(|note| is_wrong(note.since, note.line));
    }

    /// Forgets the notes of a strum that have yet to start.
    pub(crate) fn cancel_strum(&mut self, time: &TrackTime, now: Sample) {
        let first = time.line.first_tick_of(now);
        self.forget(|note| note.on >= first);
    }

    /// Forgets the played notes that match, with their echoes.
    fn forget(&mut self, matches: impl Fn(&Note) -> bool) {
        self.notes.retain(|note| note.is_echo || !matches(note));
        self.echoes.forget(matches);
        (self.is_revised, self.has_new_lead) = (true, true);
    }

    /// Forgets the echoes that match, whether they sound or are still to come.
    pub(crate) fn end_echoes(&mut self, matches: impl Fn(&Note) -> bool) {
        self.notes.retain(|note| !(note.is_echo && matches(note)));
        self.echoes.forget(matches);
        self.is_revised = true;
    }

    /// Forgets everything, or with `keeps_held` all but the notes that last as long as their key or chord.
    pub(crate) fn clear(&mut self, keeps_held: bool) {
        self.end_echoes(|_| true);
        self.forget(|note| !(keeps_held && note.length == Length::Held));
        self.last_notes.forget(|_, _| true);
        self.lead.forget(|note| !(keeps_held && note.off == Tick::INFINITY));
    }

    /// Makes keys of the notes that sound, for a track that has just got its first follower.
    pub(crate) fn begin_to_lead(&mut self, time: &TrackTime, now: Sample) {
        let keys = self
            .notes
            .iter()
            .filter(|note| !note.is_echo)
            .map(|note| strike::key_of(note, note.since, false));
        self.lead.forget(|_| true);
        self.lead.strike(time, time.line.tick_at(now), keys);
    }

    /// Moves all its times, as the track's clock has been set anew.
    pub(crate) fn shift(&mut self, by: Tick) {
        self.notes.iter_mut().for_each(|note| note.shift(by));
        self.last_notes.shift(by);
        self.next_waiting += by;
        self.echoes.shift(by);
        self.lead.shift(by);
    }
}
