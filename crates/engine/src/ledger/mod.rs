//! The ledger, the sixth stage: the notes that do sound, and their pending note-offs. It is told what
//! should sound, gives that its samples, and sends the difference.
//!
//! Every note goes through here, which is why none can hang: a note-on is only ever sent for an entry,
//! and an entry that sounds only leaves as a note-off, or by handing its pitch to another.

mod compare;
mod controllers;
mod entry;
mod expression;
mod through;

pub(crate) use compare::{Cause, News};
pub(crate) use controllers::SentControllers;
pub(crate) use expression::zone_announcement;

use crate::event::{Event, Sink};
use crate::plan::{Length, Note};
use crate::time::{NEVER, Sample, Tick, Timeline};
use alberti_model::{Channel, ChannelSet, Message, OutputSet, Pitch, TrackId, Value, Velocity};
use compare::Played;
use entry::{Entry, NoteOff, SLOTS, Voice};
use expression::Expressions;

/// The most notes at once. Echoes take no more than half.
const CAPACITY: usize = 4096;
/// The most other messages on one sample.
const CONTROL_CAPACITY: usize = 4096;

/// Gathers one sample's messages, and sends them as note-offs, then controllers, then note-ons, then
/// expressions.
#[derive(Debug)]
pub(crate) struct Ledger {
    /// The oldest first.
    entries: Vec<Entry>,
    /// The entries from here on are new on this sample.
    flushed: usize,
    /// The newest entry on each channel and pitch, counted from 1. From there, `earlier` leads to the rest.
    newest: Box<[u16; SLOTS]>,
    /// Some slot may have more than one entry.
    shares_pitches: bool,
    /// The notes that must end because their pitch is struck again.
    cut: Vec<NoteOff>,
    controls: Vec<Event>,
    /// What follows this sample's note-ons.
    afterwards: Vec<Event>,
    pub(crate) expressions: Expressions,
    played: Box<[Played; TrackId::COUNT]>,
    /// No note-off is due before this.
    pub(crate) due: Sample,
    /// Two tracks that start the same note on one sample each get their own.
    pub(crate) keeps_twins: bool,
    /// How many notes and messages have found no room.
    pub(crate) dropped: u64,
}

impl Default for Ledger {
    fn default() -> Self {
        Self {
            entries: Vec::with_capacity(CAPACITY),
            flushed: 0,
            newest: Box::new([0; SLOTS]),
            shares_pitches: false,
            cut: Vec::with_capacity(CAPACITY),
            controls: Vec::with_capacity(CONTROL_CAPACITY),
            afterwards: Vec::with_capacity(CONTROL_CAPACITY / 4),
            expressions: Expressions::default(),
            played: Box::default(),
            due: NEVER,
            keeps_twins: false,
            dropped: 0,
        }
    }
}

impl Ledger {
    /// Sounds a note for so many samples. It is `track`'s, though that has not planned it.
    pub(crate) fn sound(
        &mut self,
        now: Sample,
        samples: Sample,
        note: (Channel, Pitch, Velocity),
        from: (Option<TrackId>, OutputSet),
    ) {
        let mut entry = Entry::new(now, note.0, note.1, note.2, from.1);
        (entry.due, entry.note.length, entry.sent.track) = (now + samples.max(1), Length::Short, from.0);
        self.add(&entry, &entry.note);
    }

    /// Adds an entry like `model`, for `note`. Under MPE it has the zone's manager channel until it
    /// gets a member.
    #[inline(always)]
    fn add(&mut self, model: &Entry, note: &Note) {
        let count = self.entries.len();
        if count >= self.entries.capacity() || note.is_echo && count >= CAPACITY / 2 {
            return self.dropped += 1;
        }
        let channel = if model.is_mpe { Channel::default() } else { note.channel };
        let earlier = std::mem::replace(&mut self.newest[entry::slot(channel, note.pitch)], count as u16 + 1);
        let entry = self.entries.push_mut(*model);
        entry.note = *note;
        (entry.note.channel, entry.sent.channel, entry.earlier) = (channel, channel, earlier);
        self.due = self.due.min(model.due);
        if earlier != 0 {
            self.share_pitch();
        }
    }

    /// Settles which note is heard, now that the newest has come on the pitch of others.
    #[inline(never)]
    fn share_pitch(&mut self) {
        self.shares_pitches = true;
        let Some((new, others)) = self.entries.split_last_mut() else { return };
        let (now, mut link) = (new.start, new.earlier);
        while let Some(old) = others.get_mut(usize::from(link).wrapping_sub(1)) {
            let (place, is_gone) =
                (std::mem::replace(&mut link, old.earlier), old.due <= now && old.voice == Voice::Covered);
            // A jump can bring hundreds of notes of one pitch, which must not each look at all the rest.
            if is_gone && new.earlier == place {
                new.earlier = link;
            }
            let is_new_too = usize::from(place) > self.flushed;
            let is_twin = is_new_too && old.late == new.late;
            if !old.collides_with(new)
                || old.due <= now && old.voice != Voice::Sounding
                || is_twin && self.keeps_twins && old.track != new.track
            {
                continue;
            }
            // Of two that start together the longer is heard, and otherwise the later.
            let rank = |entry: &Entry| (!entry.note.is_echo, entry.due);
            let old_wins = match is_twin {
                true => old.voice != Voice::Covered && rank(old) >= rank(new),
                false => {
                    is_new_too && old.late < new.late
                        || new.voice == Voice::Unheard && old.voice == Voice::Sounding && old.due > now
                }
            };
            let (winner, loser) = if old_wins { (&mut *old, &mut *new) } else { (&mut *new, &mut *old) };
            let stays =
                loser.outlasts(winner) || is_twin && !loser.note.is_echo && loser.track != winner.track;
            if is_twin {
                winner.sent.outputs =
                    OutputSet::from_bits(winner.sent.outputs.bits() | loser.sent.outputs.bits());
            }
            if loser.voice == Voice::Starting && winner.voice == Voice::Unheard && (stays || is_twin) {
                winner.voice = Voice::Starting;
            }
            if loser.voice == Voice::Sounding {
                self.cut.push(loser.note_off());
            }
            loser.voice = Voice::Covered;
            if !stays {
                (loser.due, loser.is_settled, self.due) = (now, true, now);
            }
            if old_wins && !stays {
                return;
            }
        }
    }

    /// Ends the notes that match. One that has only just started gets a sample.
    fn end_where(&mut self, now: Sample, mut matches: impl FnMut(&mut Entry) -> bool) {
        for entry in &mut self.entries {
            if matches(entry) {
                entry.end_by(now, now);
                self.due = self.due.min(entry.due);
            }
        }
    }

    /// Ends the notes of all tracks, and with `all` those that pass through as well.
    pub(crate) fn end_notes(&mut self, now: Sample, all: bool) {
        self.end_where(now, |entry| all || entry.sent.track.is_some());
    }

    /// Gives a track's note-offs the samples that a changed timeline has for them.
    pub(crate) fn retime(&mut self, now: Sample, lines: impl Fn(TrackId) -> Timeline) {
        for entry in self.entries.iter_mut().filter(|entry| !entry.is_settled) {
            if let Some(track) = entry.track {
                entry.due =
                    lines(track).due(entry.note.off).max(now + Sample::from(entry.voice == Voice::Starting));
                self.due = self.due.min(entry.due);
            }
        }
    }

    /// Moves a track's ticks, as its clock has been set anew.
    pub(crate) fn shift(&mut self, track: TrackId, by: Tick) {
        for entry in self.entries.iter_mut().filter(|entry| entry.track == Some(track)) {
            (entry.note.on, entry.note.off) = (entry.note.on + by, entry.note.off + by);
        }
        self.played[track.index()].shift(by);
    }

    /// Queues a message that is not a note.
    pub(crate) fn control(&mut self, message: Message, track: Option<TrackId>, outputs: OutputSet) {
        let room = self.controls.len() < self.controls.capacity();
        if room {
            self.controls.push(Event { offset: 0, message, track, outputs })
        } else {
            self.dropped += 1
        }
    }

    /// Queues a message about a sounding note, to follow this sample's note-ons.
    fn express(&mut self, message: Message, track: Option<TrackId>, outputs: OutputSet) {
        let room = self.afterwards.len() < self.afterwards.capacity();
        if room {
            self.afterwards.push(Event { offset: 0, message, track, outputs })
        } else {
            self.dropped += 1
        }
    }

    /// Sends everything that belongs to this sample.
    #[inline]
    pub(crate) fn flush(&mut self, now: Sample, offset: u32, sink: &mut impl Sink) {
        if self.due <= now || !self.cut.is_empty() {
            self.send_note_offs(now, offset, sink);
        }
        if !self.controls.is_empty() {
            self.controls.drain(..).for_each(|event| sink.push(Event { offset, ..event }));
        }
        if self.flushed < self.entries.len() {
            self.send_note_ons(offset, sink);
        }
        if !self.afterwards.is_empty() {
            self.afterwards.drain(..).for_each(|event| sink.push(Event { offset, ..event }));
        }
    }

    #[inline]
    fn send_note_offs(&mut self, now: Sample, offset: u32, sink: &mut impl Sink) {
        if self.shares_pitches {
            self.hand_over_all(now);
        }
        let (zone, newest) = (&mut self.expressions.zone, &mut self.newest);
        if !self.cut.is_empty() {
            self.cut.drain(..).for_each(|off| sink.push(off.event(offset, |channel| zone.release(channel))));
        }

        // Those that stay move up, and are linked afresh.
        let (entries, mut kept, mut due) = (&mut self.entries[..], 0, NEVER);
        let (flushed, mut new) = (self.flushed, 0);
        sink.push_all((0..entries.len()).filter_map(|index| {
            let entry = &entries[index];
            let newest = &mut newest[entry.slot()];
            if entry.earlier == 0 {
                *newest = 0;
            }
            if entry.due <= now {
                return (entry.voice == Voice::Sounding)
                    .then(|| entry.note_off().event(offset, |channel| zone.release(channel)));
            }
            (due, new) = (due.min(entry.due), new + usize::from(index >= flushed));
            entries[kept] = *entry;
            entries[kept].earlier = std::mem::replace(newest, kept as u16 + 1);
            kept += 1;
            None
        }));
        self.entries.truncate(kept);
        (self.due, self.flushed) = (due, kept - new);
    }

    #[inline(never)]
    fn hand_over_all(&mut self, now: Sample) {
        self.shares_pitches = false;
        for index in (0..self.entries.len()).rev() {
            let entry = &self.entries[index];
            self.shares_pitches |= entry.earlier != 0;
            if entry.earlier != 0 && usize::from(self.newest[entry.slot()]) == index + 1 {
                hand_over(&mut self.entries, index, now);
            }
        }
    }

    #[inline]
    fn send_note_ons(&mut self, offset: u32, sink: &mut impl Sink) {
        let first = std::mem::replace(&mut self.flushed, self.entries.len());
        let new = &mut self.entries[first..];
        if !self.expressions.is_empty() || new.iter().any(|entry| entry.is_mpe) {
            return self.send_note_ons_with_expression(first, offset, sink);
        }
        sink.push_all(new.iter_mut().filter(|entry| entry.voice == Voice::Starting).map(|entry| {
            entry.voice = Voice::Sounding;
            entry.event(offset, Message::NoteOn(entry.sent.channel, entry.note.pitch, entry.note.velocity))
        }));
    }

    #[inline(never)]
    fn send_note_ons_with_expression(&mut self, first: usize, offset: u32, sink: &mut impl Sink) {
        for index in first..self.entries.len() {
            let (pitch, voice, is_mpe) =
                (self.entries[index].note.pitch, self.entries[index].voice, self.entries[index].is_mpe);
            if voice == Voice::Starting && is_mpe {
                let channel = self.expressions.zone.take(self.channels_with(pitch));
                self.entries[index].sent.channel = channel;
            }
            if voice == Voice::Starting {
                let entry = &mut self.entries[index];
                entry.voice = Voice::Sounding;
                self.expressions.start(entry, |message| sink.push(entry.event(offset, message)));
            }
        }
    }

    /// The indexes of the entries on a channel and pitch, the newest first.
    fn on_slot(&self, channel: Channel, pitch: Pitch) -> impl Iterator<Item = usize> {
        let index = |link: u16| usize::from(link).checked_sub(1);
        std::iter::successors(index(self.newest[entry::slot(channel, pitch)]), move |&at| {
            index(self.entries[at].earlier)
        })
    }

    /// The channels on which a pitch goes out.
    fn channels_with(&self, pitch: Pitch) -> ChannelSet {
        let entries = Channel::all().flat_map(|channel| self.on_slot(channel, pitch));
        entries
            .map(|index| &self.entries[index])
            .filter(|entry| entry.is_heard())
            .map(|entry| entry.sent.channel)
            .collect()
    }
}

/// Has each note that ends, among `newest` and the earlier entries of its slot, leave its pitch
/// sounding for one that it covered.
#[cold]
fn hand_over(entries: &mut [Entry], newest: usize, now: Sample) {
    let next = |entries: &[Entry], index: usize| usize::from(entries[index].earlier).checked_sub(1);
    let mut ending = Some(newest);
    while let Some(index) = ending {
        let entry = entries[index];
        let mut chain = std::iter::successors(Some(newest), |&at| next(entries, at));
        let is_heir = |&at: &usize| {
            entries[at].voice == Voice::Covered && entries[at].due > now && entries[at].collides_with(&entry)
        };
        if let Some(heir) =
            (entry.due <= now && entry.voice == Voice::Sounding).then(|| chain.find(is_heir)).flatten()
        {
            (entries[heir].voice, entries[heir].sent, entries[index].voice) =
                (Voice::Sounding, entry.sent, Voice::Covered);
        }
        ending = next(entries, index);
    }
}
