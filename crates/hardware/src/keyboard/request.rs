//! Every frame that Alberti can send.
//!
//! A [`Request`] comes only from the constructors here, and a dialogue sends nothing else. Each one
//! demands the proof that its command is safe: a [`Protocol`], which only identification hands out;
//! a [`UserSlot`] to write; a [`Pooled`] to read notes, as that command turns off a stored setting on
//! 2026-03. The command that erases all slots, and the neighbouring values, have no constructor.

use super::generation::UserSlot;
use super::protocol::{Pooled, Protocol};
use super::{Frame, Generation, Header, KeyboardPreset, Kind, LiveState, Slot};
use std::ops::Range;

/// How every frame begins.
pub(super) const PREFIX: [u8; 3] = [0x7D, 0x00, 0x4D];
/// The firmware accepts nine, but reads the ninth from beyond the frame.
pub(super) const CHUNK: usize = 8;

pub(super) const IDENT: u8 = 0x00;
pub(super) const GET_PRESET: u8 = 0xC0;
pub(super) const SET_PRESET: u8 = 0xC1;
pub(super) const SAVE: u8 = 0xC2;
pub(super) const LOAD: u8 = 0xC3;
pub(super) const CLEAR: u8 = 0xC4;
pub(super) const COPY: u8 = 0xC5;
pub(super) const GET_STATE: u8 = 0xC7;
pub(super) const SET_STATE: u8 = 0xC8;
pub(super) const GET_INFO: u8 = 0xC9;
pub(super) const SET_NOTES: u8 = 0xCB;
pub(super) const GET_NOTES: u8 = 0xCE;

#[derive(Clone, Debug)]
pub(super) struct Request {
    frame: Frame,
    /// Completes "the keyboard refused to ...".
    purpose: &'static str,
    /// The bytes that the reply overwrites. All others must come back unchanged.
    answer: Range<usize>,
    /// What byte 5 of an accepting reply must be.
    count: Option<u8>,
}

impl Request {
    fn new(command: u8, arguments: &[u8], answer_len: usize, purpose: &'static str) -> Self {
        let mut frame = Frame::default();
        frame[..3].copy_from_slice(&PREFIX);
        frame[3] = command;
        frame[4..][..arguments.len()].copy_from_slice(arguments);
        Self { frame, purpose, answer: 4..5 + answer_len, count: None }
    }

    pub fn frame(&self) -> &Frame {
        &self.frame
    }

    pub fn purpose(&self) -> &'static str {
        self.purpose
    }

    /// Whether `reply` is a well-formed answer to this very request.
    pub fn is_answered_by(&self, reply: &Frame) -> bool {
        let echoed = (0..reply.len()).all(|at| self.answer.contains(&at) || reply[at] == self.frame[at]);
        echoed && (reply[4] == 1 || reply[4] == 0 && self.count.is_none_or(|count| reply[5] == count))
    }

    pub fn ident() -> Self {
        Self::new(IDENT, &[], 27, "name itself")
    }

    pub fn info() -> Self {
        Self::new(GET_INFO, &[], 27, "describe its slots")
    }

    pub fn state(_: Protocol) -> Self {
        Self::new(GET_STATE, &[], 5, "report what it plays")
    }

    pub fn header(protocol: Protocol, slot: Slot) -> Self {
        let answer_len = if protocol.pooled().is_some() { 8 } else { 7 };
        Self::new(GET_PRESET, &[slot.id, selector(protocol, slot)], answer_len, "read a slot")
    }

    pub fn notes(_: Pooled, first: u8, count: u8) -> Self {
        Self { count: Some(count), ..Self::new(GET_NOTES, &[first, count], 27, "return notes") }
    }

    /// Everything that goes before [`Self::save`].
    pub fn staging(protocol: Protocol, slot: UserSlot, preset: &KeyboardPreset) -> Vec<Self> {
        let id = slot.slot().id;
        let header = |header: Header, mode: u8| {
            let arguments = [&[id, preset.kind as u8], &header.pack()[..], &[mode]].concat();
            Self::new(SET_PRESET, &arguments, 0, "take the preset's header")
        };
        let chunks = preset.notes.chunks(CHUNK).enumerate().map(|(index, notes)| {
            let count = notes.len() as u8;
            let mut arguments = vec![id, (index * CHUNK) as u8, count];
            arguments.extend(notes.iter().flat_map(|note| note.pack()));
            Self { count: Some(count), ..Self::new(SET_NOTES, &arguments, 1, "take the preset's notes") }
        });
        match protocol.generation() {
            Generation::Pooled => {
                [header(preset.header(), preset.mode as u8)].into_iter().chain(chunks).collect()
            }
            Generation::March2026 => {
                // A header is checked against the notes already in the buffer, so announce none at first.
                let mut opening = preset.header();
                opening.count = 0;
                [header(opening, 0)].into_iter().chain(chunks).chain([header(preset.header(), 0)]).collect()
            }
        }
    }

    pub fn save(_: Protocol, slot: UserSlot) -> Self {
        Self::new(SAVE, &[slot.slot().id], 0, "save the preset")
    }

    pub fn clear(protocol: Protocol, slot: UserSlot) -> Self {
        Self::new(CLEAR, &[slot.slot().id, selector(protocol, slot.slot())], 0, "clear the slot")
    }

    pub fn copy(protocol: Protocol, from: Slot, to: UserSlot) -> Self {
        Self::new(COPY, &[from.id, to.slot().id, selector(protocol, from)], 0, "copy the slot")
    }

    pub fn load(protocol: Protocol, slot: Slot, player: u8) -> Self {
        Self::new(LOAD, &[slot.id, player, selector(protocol, slot)], 0, "load the preset")
    }

    pub fn set_state(_: Protocol, state: LiveState) -> Self {
        let LiveState { running, sync, latch, mode, selected } = state;
        let arguments = [running.into(), sync.into(), latch.into(), mode as u8, selected];
        Self::new(SET_STATE, &arguments, 0, "start or stop the arp")
    }
}

/// Pooled firmware numbers arps and sequences apart, and must be told which is meant.
fn selector(protocol: Protocol, slot: Slot) -> u8 {
    match (protocol.generation(), slot.kind) {
        (Generation::March2026, _) => 0,
        (Generation::Pooled, Kind::Arp) => 1,
        (Generation::Pooled, Kind::Seq) => 2,
    }
}
