//! The last stop before a destination. Remaps can fold two notes into one, and a destination can
//! refuse a message, so each keeps its own account of what is sounding.

use super::{Outlet, Outlets};
use alberti_model::{Channel, Data, Message, OutputId, OutputSet, Pitch, Value, Wide};

const KEYS: usize = 16 * 128;
/// The slots after the keys stand for each channel's sustain pedal, its sostenuto pedal, and its bend.
const SLOTS: usize = KEYS + 48;
/// The most notes that share the note-on of another.
const SHARERS: usize = 512;

/// Who started a note: only their note-off ends it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Starter {
    pub(super) output: OutputId,
    /// Its channel before any remap, and the outputs it was for. `None` if a program sent it.
    pub(super) origin: Option<(Channel, OutputSet)>,
}

#[derive(Debug)]
pub(super) struct Wire {
    outlet: Outlet,
    sounding: Box<[Option<Starter>; SLOTS]>,
    /// The low bits of the sample on which each began.
    began: Box<[u32; SLOTS]>,
    /// Those who started a note on the same sample as its starter. It sounds until all have ended it.
    sharers: Vec<(usize, Starter)>,
    /// Note-offs, pedal-ups and centred bends that were refused.
    owed: Vec<Message>,
    /// How many messages were refused in all.
    pub(super) refused: u64,
}

#[inline]
fn key_slot(channel: Channel, pitch: Pitch) -> usize {
    (channel.index() << 7 | pitch.index()) % KEYS
}

impl Wire {
    pub(super) fn new(outlet: Outlet) -> Self {
        Self {
            outlet,
            sounding: Box::new([None; SLOTS]),
            began: Box::new([0; SLOTS]),
            sharers: Vec::with_capacity(SHARERS),
            owed: Vec::with_capacity(SLOTS),
            refused: 0,
        }
    }

    #[inline]
    pub(super) fn is_owed(&self) -> bool {
        !self.owed.is_empty()
    }

    /// Tries again to send what was refused.
    #[cold]
    pub(super) fn retry_refused(&mut self, offset: u32, outlets: &mut impl Outlets) {
        let paid =
            self.owed.iter().take_while(|&&message| outlets.send(self.outlet, offset, message)).count();
        self.owed.drain(..paid);
    }

    /// Sends a message at an offset of the block that begins at `block_start`; `false` if it did not go.
    #[inline(always)]
    pub(super) fn send(
        &mut self,
        (block_start, offset): (u32, u32),
        message: Message,
        starter: Starter,
        outlets: &mut impl Outlets,
    ) -> bool {
        if self.is_owed() {
            self.retry_refused(offset, outlets);
        }
        match message {
            Message::NoteOn(channel, pitch, _) => {
                let (slot, now) = (key_slot(channel, pitch), block_start.wrapping_add(offset));
                if self.sounding[slot].is_some() {
                    if self.began[slot] == now && self.share(slot, starter) {
                        return false;
                    }
                    self.cut(slot, offset, Message::off(channel, pitch), outlets);
                }
                self.began[slot] = now;
                self.begin(slot, offset, message, starter, outlets)
            }
            Message::NoteOff(channel, pitch, _) => {
                let slot = key_slot(channel, pitch);
                if !self.sharers.is_empty() && self.leave_to_sharer(slot, starter) {
                    return false;
                }
                let own = self.sounding[slot] == Some(starter) || starter.origin.is_none();
                own && self.end(slot, offset, message, outlets)
            }
            Message::Control(channel, pedal @ (Data::SUSTAIN | Data::SOSTENUTO), value) => {
                let slot = KEYS + channel.index() + if pedal == Data::SUSTAIN { 0 } else { 16 };
                match value.is_down() {
                    true => self.begin(slot, offset, message, starter, outlets),
                    false => self.end(slot, offset, message, outlets),
                }
            }
            Message::Bend(channel, value) if value == Wide::default() => {
                self.end(KEYS + 32 + channel.index(), offset, message, outlets)
            }
            Message::Bend(channel, _) => {
                self.begin(KEYS + 32 + channel.index(), offset, message, starter, outlets)
            }
            _ => self.try_send(offset, message, outlets),
        }
    }

    /// Lets a second track's note be the one that has just begun. A program's notes are sent as written.
    #[cold]
    fn share(&mut self, slot: usize, starter: Starter) -> bool {
        let is_unison = starter.origin.is_some()
            && self.sounding[slot].is_some_and(|first| first.origin.is_some() && first != starter);
        let has_room = self.sharers.len() < self.sharers.capacity();
        if is_unison && has_room {
            self.sharers.push((slot, starter));
        }
        is_unison && has_room
    }

    /// Takes `starter` off a note that it shares; `true` if that leaves the note to somebody else.
    #[cold]
    fn leave_to_sharer(&mut self, slot: usize, starter: Starter) -> bool {
        let is_first = self.sounding[slot] == Some(starter);
        if starter.origin.is_none() {
            self.sharers.retain(|sharer| sharer.0 != slot);
        }
        let Some(at) =
            self.sharers.iter().position(|&(own, sharer)| own == slot && (is_first || sharer == starter))
        else {
            return false;
        };
        let (_, sharer) = self.sharers.swap_remove(at);
        if is_first {
            self.sounding[slot] = Some(sharer);
        }
        true
    }

    /// Nothing may overtake what is owed, or a late note-off would cut a new note.
    #[inline(always)]
    fn try_send(&mut self, offset: u32, message: Message, outlets: &mut impl Outlets) -> bool {
        let sent = !self.is_owed() && outlets.send(self.outlet, offset, message);
        self.refused += u64::from(!sent);
        sent
    }

    #[inline(always)]
    fn begin(
        &mut self,
        slot: usize,
        offset: u32,
        message: Message,
        starter: Starter,
        outlets: &mut impl Outlets,
    ) -> bool {
        let sent = self.try_send(offset, message, outlets);
        if sent {
            self.sounding[slot] = Some(starter);
        }
        sent
    }

    #[inline(always)]
    fn end(&mut self, slot: usize, offset: u32, message: Message, outlets: &mut impl Outlets) -> bool {
        let was_sounding = self.sounding[slot].take().is_some();
        let sent = self.try_send(offset, message, outlets);
        // Nothing begins while anything is owed, so each slot is owed once at most and there is room.
        if was_sounding && !sent {
            self.owed.push(message);
        }
        sent
    }

    /// Like [`Self::end`], for the rare note that ends before its own note-off.
    #[cold]
    fn cut(&mut self, slot: usize, offset: u32, message: Message, outlets: &mut impl Outlets) {
        self.sharers.retain(|sharer| sharer.0 != slot);
        self.end(slot, offset, message, outlets);
    }

    /// Ends the notes, pedals and bends whose starter and channel match.
    pub(super) fn release(
        &mut self,
        offset: u32,
        matches: impl Fn(Starter, Channel) -> bool,
        outlets: &mut impl Outlets,
    ) {
        self.sharers.retain(|&(slot, sharer)| !matches(sharer, Channel::from_index(slot >> 7)));
        for slot in 0..SLOTS {
            let Some(starter) = self.sounding[slot] else { continue };
            let message = match slot.checked_sub(KEYS) {
                None => Message::off(Channel::from_index(slot >> 7), Pitch::from_index(slot & 127)),
                Some(pedal @ ..16) => Message::pedal_up(Channel::from_index(pedal)),
                Some(pedal @ ..32) => {
                    Message::Control(Channel::from_index(pedal - 16), Data::SOSTENUTO, Data::default())
                }
                // A bend that a program has set is meant to stay.
                Some(_) if starter.origin.is_none() => continue,
                Some(bend) => Message::Bend(Channel::from_index(bend - 32), Wide::default()),
            };
            if matches(starter, message.channel().unwrap_or_default()) {
                self.cut(slot, offset, message, outlets);
            }
        }
    }
}
