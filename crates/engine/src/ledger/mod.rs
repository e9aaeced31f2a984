//! The sounding notes and their pending note-offs. Every note goes through here, which is why none
//! can hang: a note-on is only ever sent for an entry, and an entry only leaves as a note-off.

mod expression;
mod holds;
mod revision;
mod sounding;

pub(crate) use expression::Expressions;
pub(crate) use holds::Lift;
pub(crate) use revision::{Revision, Sent};
pub(crate) use sounding::{Member, Role, Sounding, Until};

use crate::feel::Staged;
use crate::time::{NEVER, Sample, Timeline};
use crate::{Event, Sink};

use alberti_model::{Channel, Message, OutputSet, Pitch, TrackId, Velocity};

/// The most notes that sound at once: every pitch on every channel.
const CAPACITY: usize = 2048;
/// The most other messages on one sample.
const CONTROL_CAPACITY: usize = 4096;
/// The most notes that one track starts on one sample, if they pass through the feel stage.
const STAGED_CAPACITY: usize = 256;

/// Gathers one sample's messages, and sends them as note-offs, then controllers, then note-ons, then
/// expressions.
#[derive(Debug)]
pub(crate) struct Ledger {
    notes: Vec<Sounding>,
    /// The notes from here on start on this sample.
    started: usize,
    /// A channel and pitch can only be sounding if its stamp is this round's. That spares most searches.
    stamps: Box<[u16; CAPACITY]>,
    /// Moves on whenever notes leave.
    round: u16,
    /// A note for each key that sounds for as long as it is held. Several may share one pitch.
    holds: Vec<Sounding>,
    controls: Vec<Event>,
    /// What follows this sample's note-ons.
    afterwards: Vec<Event>,
    pub(crate) expressions: Expressions,
    /// Some note is not sent as it stands, or has expressions to send with it.
    is_detailed: bool,
    /// The notes that a track has just chosen, on their way through the feel stage.
    pub(crate) staged: Vec<Staged>,
    /// No note-off is due before this.
    pub(crate) due: Sample,
    /// Two tracks that start the same note on one sample each get their own.
    pub(crate) keeps_twins: bool,
}

impl Default for Ledger {
    fn default() -> Self {
        Self::with_room(CAPACITY, CAPACITY / 2, CONTROL_CAPACITY)
    }
}

impl Ledger {
    fn with_room(notes: usize, holds: usize, controls: usize) -> Self {
        Self {
            notes: Vec::with_capacity(notes),
            started: 0,
            stamps: Box::new([0; CAPACITY]),
            round: 1,
            holds: Vec::with_capacity(holds),
            controls: Vec::with_capacity(controls),
            afterwards: Vec::with_capacity(controls / 4),
            expressions: Expressions::default(),
            is_detailed: false,
            staged: Vec::with_capacity(STAGED_CAPACITY),
            due: NEVER,
            keeps_twins: false,
        }
    }

    /// Like [`Self::start`], for a note of any role or channel. An echo leaves room for played notes.
    pub(crate) fn start_any(&mut self, now: Sample, note: Sounding) {
        self.is_detailed |= note.role == Role::Key || note.member != Member::No;
        if note.role != Role::Echo || self.notes.len() < self.notes.capacity() / 2 {
            self.start(now, note);
        }
    }

    /// Starts a note that is due after `now`, if there is room to remember it.
    #[inline]
    pub(crate) fn start(&mut self, now: Sample, note: Sounding) {
        if std::mem::replace(&mut self.stamps[note.slot()], self.round) == self.round {
            self.start_over_another(now, note);
        } else if self.notes.len() < self.notes.capacity() {
            self.notes.push(note);
            self.due = self.due.min(note.due);
        }
    }

    /// Starts several notes that are otherwise like `like`. It is quicker if none of them sounds yet.
    #[inline]
    pub(crate) fn start_chord(
        &mut self,
        now: Sample,
        like: &Sounding,
        notes: impl ExactSizeIterator<Item = (Channel, Pitch, Velocity, (Channel, Pitch))> + Clone,
    ) {
        let (first, round, stamps) = (self.notes.len(), self.round, &mut *self.stamps);
        if notes.len() <= self.notes.capacity() - first {
            // Copied whole and then amended, which takes fewer instructions than field by field.
            self.notes.extend((0..notes.len()).map(|_| *like));
            let all_new = self.notes[first..].iter_mut().zip(notes.clone()).all(|(note, own)| {
                (note.channel, note.pitch, note.velocity, note.key) = (own.0, own.1, own.2, Some(own.3));
                std::mem::replace(&mut stamps[note.slot()], round) != round
            });
            if all_new {
                self.due = self.due.min(like.due);
                return;
            }
            self.notes.truncate(first);
        }
        notes.for_each(|(channel, pitch, velocity, key)| {
            self.start(now, Sounding { channel, pitch, velocity, key: Some(key), ..*like })
        });
    }

    /// Ends the same pitch if it is sounding. If it too starts on this sample, the longer of the two
    /// stands for both. An echo never makes a played note shorter or softer.
    #[inline(never)]
    fn start_over_another(&mut self, now: Sample, mut note: Sounding) {
        let (mut merged, has_room) = (false, self.notes.len() < self.notes.capacity());
        for (index, other) in self.notes.iter_mut().enumerate() {
            if !other.collides_with(&note) || !has_room {
                continue;
            }
            if index < self.started {
                if note.role == Role::Echo && other.role != Role::Echo && other.due > note.due {
                    note = Sounding { start: note.start, velocity: note.velocity, ..*other };
                    note.member = if other.member == Member::No { Member::No } else { Member::Wanted };
                }
                (other.due, other.until, self.due) = (now, Until::Due, now);
            } else if (!self.keeps_twins || other.track == note.track)
                && !std::mem::replace(&mut merged, true)
            {
                let outputs = OutputSet::from_bits(other.outputs.bits() | note.outputs.bits());
                let rank = |note: &Sounding| (note.role != Role::Echo, note.due);
                *other = Sounding { outputs, ..if rank(&note) > rank(other) { note } else { *other } };
                self.due = self.due.min(other.due);
            }
        }
        if has_room && !merged {
            self.notes.push(note);
            self.due = self.due.min(note.due);
        }
    }

    /// Has the track's sliding notes give way to the `next`, by ending a little after those start. A
    /// note that slides to its own pitch goes on as that note, which is then taken off the list.
    pub(crate) fn end_slides(
        &mut self,
        now: Sample,
        track: TrackId,
        overlap: Sample,
        next: &mut Vec<Staged>,
    ) {
        for index in 0..self.started {
            let note = &mut self.notes[index];
            if note.role != Role::Sliding || note.track != Some(track) || note.until == Until::Due {
                continue;
            }
            if let Some(at) = next.iter().position(|next| next.note.collides_with(note)) {
                let tied = next.remove(at).note;
                (note.due, note.until, note.role) = (tied.due, tied.until, tied.role);
            } else {
                (note.due, note.until, note.role) = (now + overlap, Until::Due, Role::Played);
            }
            self.due = self.due.min(note.due);
        }
    }

    /// The notes of a track that are keys for others.
    pub(crate) fn keys_of(&self, now: Sample, track: TrackId) -> impl Iterator<Item = &Sounding> + Clone {
        self.notes
            .iter()
            .filter(move |note| note.role == Role::Key && note.track == Some(track) && note.due > now)
    }

    /// Ends the notes that match. One that has only just started gets a sample.
    pub(crate) fn end(&mut self, now: Sample, matches: impl Fn(&Sounding) -> bool) {
        for index in 0..self.notes.len() {
            if matches(&self.notes[index]) {
                self.cut(index, now, now);
            }
        }
        self.let_go(now, Lift::AT_ONCE, matches);
    }

    /// Ends a note by `due`, but not on the sample that it starts on.
    fn cut(&mut self, index: usize, now: Sample, due: Sample) {
        let note = &mut self.notes[index];
        note.due = note.due.min(due).max(now + Sample::from(index >= self.started));
        note.until = Until::Due;
        self.due = self.due.min(note.due);
    }

    /// Lets the notes that match end on the sample planned for them, whatever the song does.
    pub(crate) fn detach(&mut self, matches: impl Fn(&Sounding) -> bool) {
        let timed = self.notes.iter_mut().filter(|note| matches!(note.until, Until::Tick(_)));
        timed.filter(|note| matches(note)).for_each(|note| note.until = Until::Due);
    }

    /// Moves a track's note-offs to where a changed timeline puts them.
    pub(crate) fn retime(&mut self, now: Sample, track: TrackId, line: &Timeline) {
        for note in self.notes.iter_mut().filter(|note| note.track == Some(track)) {
            if let Until::Tick(tick) = note.until {
                note.due = line.due(tick).max(now);
                self.due = self.due.min(note.due);
            }
        }
    }

    /// Queues a message that is not a note.
    pub(crate) fn control(&mut self, message: Message, track: Option<TrackId>, outputs: OutputSet) {
        if self.controls.len() < self.controls.capacity() {
            self.controls.push(Event { offset: 0, message, track, outputs });
        }
    }

    /// Queues a message about a sounding note, to follow this sample's note-ons.
    pub(crate) fn express(&mut self, message: Message, track: Option<TrackId>, outputs: OutputSet) {
        if self.afterwards.len() < self.afterwards.capacity() {
            self.afterwards.push(Event { offset: 0, message, track, outputs });
        }
    }

    /// Sends everything that belongs to this sample.
    #[inline]
    pub(crate) fn flush(&mut self, now: Sample, offset: u32, sink: &mut impl Sink) {
        if self.is_detailed {
            return self.flush_in_detail(now, offset, sink);
        }
        if self.due <= now {
            self.send_note_offs(now, offset, sink);
        }
        if !self.controls.is_empty() {
            self.controls.drain(..).for_each(|event| sink.push(Event { offset, ..event }));
        }
        if let Some(new @ [_, ..]) = self.notes.get(self.started..) {
            sink.push_all(
                new.iter()
                    .map(|note| note.event(offset, Message::NoteOn(note.channel, note.pitch, note.velocity))),
            );
            self.started = self.notes.len();
        }
        if !self.afterwards.is_empty() {
            self.afterwards.drain(..).for_each(|event| sink.push(Event { offset, ..event }));
        }
    }

    /// Like [`Self::flush`], with member channels, expressions, and notes that are only keys.
    #[inline(never)]
    fn flush_in_detail(&mut self, now: Sample, offset: u32, sink: &mut impl Sink) {
        if self.due <= now {
            (self.round, self.due) = (self.round.wrapping_add(1), NEVER);
            let before = self.notes.len();
            self.notes.retain(|note| {
                if note.due > now {
                    (self.stamps[note.slot()], self.due) = (self.round, self.due.min(note.due));
                } else if note.role != Role::Key {
                    self.expressions.zone.release(note);
                    sink.push(
                        note.event(offset, Message::NoteOff(note.sent_channel(), note.pitch, note.release)),
                    );
                }
                note.due > now
            });
            self.started -= before - self.notes.len();
        }
        self.controls.drain(..).for_each(|event| sink.push(Event { offset, ..event }));
        for index in std::mem::replace(&mut self.started, self.notes.len())..self.notes.len() {
            if self.notes[index].member == Member::Wanted {
                self.notes[index].member =
                    Member::On(self.expressions.zone.take(&self.notes[index], &self.notes[..index]));
            }
            let note = &self.notes[index];
            if note.role != Role::Key {
                self.expressions.start(note, |message| sink.push(note.event(offset, message)));
            }
        }
        self.afterwards.drain(..).for_each(|event| sink.push(Event { offset, ..event }));
        self.is_detailed = !self.notes.is_empty() || !self.expressions.is_empty();
    }

    #[inline]
    fn send_note_offs(&mut self, now: Sample, offset: u32, sink: &mut impl Sink) {
        let off =
            |note: &Sounding| note.event(offset, Message::NoteOff(note.channel, note.pitch, note.release));
        // The oldest notes mostly end first, and often they are all that there is.
        let oldest = self.notes.iter().position(|note| note.due > now).unwrap_or(self.notes.len());
        sink.push_all(self.notes[..oldest].iter().map(off));
        (self.round, self.due) = (self.round.wrapping_add(1), NEVER);
        let mut kept = 0;
        for index in oldest..self.notes.len() {
            let note = self.notes[index];
            if note.due > now {
                (self.stamps[note.slot()], self.due) = (self.round, self.due.min(note.due));
                self.notes[kept] = note;
                kept += 1;
            } else {
                sink.push(off(&note));
            }
        }
        self.started -= self.notes.len() - kept;
        self.notes.truncate(kept);
    }
}
