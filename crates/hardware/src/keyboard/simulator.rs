//! A model of the keyboard's side of the protocol, with its traps left in. It makes no sound.

use super::request::{
    CHUNK, CLEAR, COPY, GET_INFO, GET_NOTES, GET_PRESET, GET_STATE, IDENT, LOAD, PREFIX, SAVE, SET_NOTES,
    SET_PRESET, SET_STATE,
};
use super::{Error, Frame, Generation, KeyboardNote, Kind, Slot, Transport};
use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

// Commands that Alberti never sends.
const RESET_ALL: u8 = 0xC6;
const SET_NOTE: u8 = 0xCA;
const SET_MODE: u8 = 0xCC;
const UNANSWERED: u8 = 0xCD;

const POOL_SIZE: usize = 3897;
const MARKER: [u8; 2] = [0x9F, 0xA8];
/// Stands for the memory that a ninth note is read from.
const BEYOND_FRAME: u8 = 0xEE;

/// The firmware that a [`Simulator`] behaves like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Firmware {
    /// Rejects every preset command.
    December2025,
    /// Answers like 2026-03, but is too old to be written to.
    January2026,
    /// Takes notes but cannot return them.
    March2026,
    /// Takes and returns notes.
    Pooled,
}

impl Firmware {
    /// Every one, oldest first.
    pub const ALL: [Self; 4] = [Self::December2025, Self::January2026, Self::March2026, Self::Pooled];

    /// Its name, such as `2026-03`.
    pub fn name(self) -> &'static str {
        match self {
            Self::December2025 => "2025-12",
            Self::January2026 => "2026-01",
            Self::March2026 => "2026-03",
            Self::Pooled => "pooled",
        }
    }
}

/// A preset in the keyboard's memory, where nothing is sure to be valid.
#[derive(Clone, Debug)]
struct Stored {
    kind: u8,
    count: u8,
    length: u8,
    gate: u8,
    rate: [u8; 2],
    mode: u8,
    notes: [[u8; 3]; 255],
}

impl Stored {
    fn filled(byte: u8) -> Self {
        let notes = [[byte; 3]; 255];
        Self { kind: byte, count: byte, length: byte, gate: byte, rate: [byte; 2], mode: 0, notes }
    }

    fn empty(kind: Kind) -> Self {
        Self { kind: kind as u8, length: 16, gate: 80, ..Self::filled(0) }
    }

    fn kind(&self) -> Option<Kind> {
        Kind::ALL.get(usize::from(self.kind)).copied()
    }

    fn counted_notes(&self) -> &[[u8; 3]] {
        &self.notes[..self.count.into()]
    }
}

/// A simulated keyboard. As a [`Transport`] it answers at once.
#[derive(Clone, Debug)]
pub struct Simulator {
    firmware: Firmware,
    slots: BTreeMap<Slot, Stored>,
    /// The one edit buffer, and the slot that it was last opened for.
    buffer: Stored,
    open: Option<Slot>,
    /// Running, sync, latch, mode and selected id.
    state: [u8; 5],
    replies: VecDeque<Frame>,
}

impl Simulator {
    /// A keyboard just after power-on, whose user slots have never been written.
    pub fn new(firmware: Firmware) -> Self {
        Self {
            firmware,
            slots: BTreeMap::new(),
            buffer: Stored::filled(0),
            open: None,
            state: [0, 1, 0, 0, 0],
            replies: VecDeque::new(),
        }
    }

    /// The bytes stored for a user slot, laid out as on 2026-03.
    pub fn record(&self, slot: Slot) -> Vec<u8> {
        let capacity = self.generation().note_limit(slot.kind);
        let Some(stored) = self.slots.get(&slot) else { return vec![0xFF; 8 + 3 * capacity] };
        let header = [stored.kind, stored.count, stored.length, stored.gate];
        [&header, &stored.rate[..], stored.notes[..capacity].as_flattened(), &MARKER].concat()
    }

    /// Carries out one request. `None` if the keyboard would stay silent.
    pub fn answer(&mut self, request: &Frame) -> Option<Frame> {
        let mut reply = *request;
        match (self.firmware, request[3]) {
            _ if request[..3] != PREFIX => {}
            (Firmware::Pooled, IDENT) => reply[4..13].copy_from_slice(b"\x01MSW\x01\0\0\0\0"),
            (Firmware::December2025, _) => reply[5] = 1,
            (_, UNANSWERED) => return None,
            (_, GET_PRESET..=GET_NOTES) => reply[4] = self.carry_out(request, &mut reply).is_none().into(),
            _ => reply[5] = 1,
        }
        Some(reply)
    }

    fn generation(&self) -> Generation {
        if self.is_pooled() { Generation::Pooled } else { Generation::March2026 }
    }

    fn is_pooled(&self) -> bool {
        self.firmware == Firmware::Pooled
    }

    /// `None` refuses.
    fn carry_out(&mut self, request: &Frame, reply: &mut Frame) -> Option<()> {
        let [id, second, third] = [request[4], request[5], request[6]];
        match request[3] {
            GET_PRESET => self.get_preset(self.find(id, second)?, reply)?,
            SET_PRESET => self.set_preset(request)?,
            SAVE => {
                let slot = self.open_user_slot(id)?;
                require(self.buffer_is_valid() && self.buffer.kind() == Some(slot.kind))?;
                self.store(slot, self.buffer.clone())?;
            }
            LOAD => {
                let slot = self.find(id, third)?;
                require(self.read(slot).is_some() && (slot.kind == Kind::Arp || second < 8))?;
            }
            CLEAR => {
                let slot = self.find(id, second)?;
                self.store(slot, Stored::empty(slot.kind))?;
            }
            COPY => {
                let (from, to) = (self.find(id, third)?, self.find(second, third)?);
                require(from.kind == to.kind)?;
                self.store(to, self.read(from)?)?;
            }
            RESET_ALL => {
                let (generation, kinds) = (self.generation(), Kind::ALL.into_iter());
                let kinds = kinds.filter(|&kind| id == kind as u8 || id == 2);
                let slots = kinds.flat_map(|kind| generation.user_slots(kind));
                self.slots.extend(slots.map(|slot| (slot, Stored::empty(slot.kind))));
            }
            GET_STATE => reply[5..10].copy_from_slice(&self.state),
            SET_STATE => self.set_state(request),
            GET_INFO => self.get_info(reply),
            SET_NOTE => self.set_notes(id, second, 1, &request[6..])?,
            SET_NOTES => {
                require((1..=CHUNK + usize::from(!self.is_pooled())).contains(&third.into()))?;
                self.set_notes(id, second, third, &request[7..])?;
                reply[5] = third;
            }
            SET_MODE => self.state[3] = Some(id).filter(|&mode| mode < 5)?,
            GET_NOTES if self.is_pooled() => {
                let notes = self.buffer.counted_notes().get(id.into()..)?;
                let notes = &notes[..notes.len().min(second.into()).min(CHUNK)];
                reply[5] = notes.len() as u8;
                reply[6..][..3 * notes.len()].copy_from_slice(notes.as_flattened());
            }
            // On 2026-03 the value of the note read sets gaming mode, and looks like a read of nothing.
            _ => reply[5] = 0,
        }
        Some(())
    }

    fn find(&self, id: u8, selector: u8) -> Option<Slot> {
        let mut slots = Kind::ALL.into_iter().map(|kind| Slot { kind, id });
        slots.find(|&slot| {
            self.generation().has(slot) && (!self.is_pooled() || selector == slot.kind as u8 + 1)
        })
    }

    fn open_user_slot(&self, id: u8) -> Option<Slot> {
        self.open.filter(|&slot| slot.id == id && self.generation().is_user(slot))
    }

    fn read(&self, slot: Slot) -> Option<Stored> {
        let user = self.generation().is_user(slot);
        let stored = if user { self.slots.get(&slot)?.clone() } else { self.factory(slot) };
        (stored.count > 0 || !self.is_pooled()).then_some(stored)
    }

    /// Stand-ins that rise in thirds; the real factory presets' notes are not reproduced.
    fn factory(&self, slot: Slot) -> Stored {
        let (count, note_value, octave) = match (slot.kind, slot.id) {
            (Kind::Arp, 3) => (4, 1, 0),
            (Kind::Arp, ..8) => (4, 2, 0),
            (Kind::Seq, ..72) => (8, 0, 5),
            _ => return Stored::empty(slot.kind),
        };
        let mut stored = Stored { count, length: count, rate: [0, note_value], ..Stored::empty(slot.kind) };
        for (step, packed) in (0..count).zip(&mut stored.notes) {
            let semitone = [0, 4, 7, 11][usize::from(step % 4)];
            *packed = KeyboardNote { step, velocity: 100, semitone, octave, tie: false }.pack();
        }
        if matches!(slot.id, 3 | 71) {
            stored.gate = 75;
        }
        if self.firmware == Firmware::January2026 {
            stored.length *= 4;
        }
        stored
    }

    fn store(&mut self, slot: Slot, mut stored: Stored) -> Option<()> {
        require(self.generation().is_user(slot))?;
        let own = self.slots.get(&slot).map_or(0, |old| usize::from(old.count));
        require(!self.is_pooled() || usize::from(stored.count) <= self.free_notes() + own)?;
        stored.notes[self.generation().note_limit(slot.kind)..].fill([0; 3]);
        self.slots.insert(slot, stored);
        Some(())
    }

    fn free_notes(&self) -> usize {
        POOL_SIZE.saturating_sub(self.slots.values().map(|stored| usize::from(stored.count)).sum())
    }

    fn get_preset(&mut self, slot: Slot, reply: &mut Frame) -> Option<()> {
        let Some(stored) = self.read(slot) else {
            // The failed read has already overwritten the buffer.
            self.buffer = Stored::filled(0xFF);
            return None;
        };
        let Stored { kind, count, length, gate, rate, mode, .. } = stored;
        reply[5..12].copy_from_slice(&[kind, count, 0, length, gate, rate[0], rate[1]]);
        if self.is_pooled() {
            reply[12] = mode;
        }
        (self.buffer, self.open) = (stored, Some(slot));
        Some(())
    }

    fn set_preset(&mut self, request: &Frame) -> Option<()> {
        let slot = self.find(request[4], request[5].wrapping_add(1))?;
        require(self.generation().is_user(slot))?;
        if self.open != Some(slot) {
            (self.buffer, self.open) = (self.read(slot).unwrap_or(Stored::filled(0)), Some(slot));
        }
        self.buffer = Stored {
            kind: request[5],
            count: request[6],
            length: request[8],
            gate: request[9],
            rate: [request[10], request[11]],
            mode: request[12],
            notes: self.buffer.notes,
        };
        require(if self.is_pooled() { self.header_is_valid() } else { self.buffer_is_valid() })
    }

    fn header_is_valid(&self) -> bool {
        let Stored { count, length, gate, .. } = self.buffer;
        let fits = |kind| usize::from(count) <= self.generation().note_limit(kind);
        self.buffer.kind().is_some_and(fits) && (1..=127).contains(&length) && gate <= 100
    }

    fn buffer_is_valid(&self) -> bool {
        let inside = |&note: &[u8; 3]| KeyboardNote::unpack(Kind::Arp, note).step < self.buffer.length;
        self.header_is_valid() && self.buffer.counted_notes().iter().all(inside)
    }

    fn set_notes(&mut self, id: u8, first: u8, count: u8, bytes: &[u8]) -> Option<()> {
        let slot = self.open_user_slot(id)?;
        let capacity = self.generation().note_limit(self.buffer.kind().unwrap_or(slot.kind));
        let notes =
            self.buffer.notes[..capacity].get_mut(first.into()..usize::from(first) + usize::from(count))?;
        for (at, byte) in notes.as_flattened_mut().iter_mut().enumerate() {
            *byte = bytes.get(at).copied().unwrap_or(BEYOND_FRAME);
        }
        Some(())
    }

    fn set_state(&mut self, request: &Frame) {
        let slot = Slot { kind: Kind::Arp, id: request[8] };
        let starts = request[4] != 0 && self.generation().has(slot) && self.read(slot).is_some();
        let selected = if starts { slot.id } else { self.state[4] };
        let mode = if request[7] < 5 { request[7] } else { self.state[3] };
        self.state = [starts.into(), request[5].min(1), request[6].min(1), mode, selected];
    }

    fn get_info(&self, reply: &mut Frame) {
        if !self.is_pooled() {
            return reply[5..11].copy_from_slice(&[48, 20, 48, 20, 64, 128]);
        }
        reply[5..11].copy_from_slice(&[119, 40, 48, 40, 255, 255]);
        reply[11..13].copy_from_slice(&(self.free_notes() as u16).to_le_bytes());
        reply[13..15].copy_from_slice(&(POOL_SIZE as u16).to_le_bytes());
        for (kind, byte) in Kind::ALL.into_iter().zip(&mut reply[15..]) {
            *byte = self.slots.iter().filter(|(slot, stored)| slot.kind == kind && stored.count > 0).count()
                as u8;
        }
    }
}

fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

impl Transport for Simulator {
    fn send(&mut self, frame: &Frame) -> Result<(), Error> {
        let reply = self.answer(frame);
        self.replies.extend(reply);
        Ok(())
    }

    fn receive(&mut self, _: Duration) -> Result<Option<Frame>, Error> {
        Ok(self.replies.pop_front())
    }

    fn id(&self) -> String {
        "simulated".into()
    }
}
