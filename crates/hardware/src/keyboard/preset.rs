//! A preset as the keyboard holds it, and the three bytes of each of its notes.

use alberti_model::{Follow, Rate, TICKS_PER_BEAT};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::ops::RangeInclusive;

/// The two kinds of preset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// Intervals from a held key.
    Arp,
    /// Fixed notes, with ties.
    Seq,
}

impl Kind {
    /// Both kinds, in the order of their numbers on the wire.
    pub const ALL: [Self; 2] = [Self::Arp, Self::Seq];

    /// The intervals or pitches that semitones of 0-11 can spell.
    pub(super) fn range(self) -> RangeInclusive<i32> {
        match self {
            Self::Arp => -107..=95,
            Self::Seq => 0..=95,
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(if *self == Self::Arp { "arp" } else { "seq" })
    }
}

/// How an arp treats several held keys.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// Follows the newest key.
    #[default]
    Newest,
    /// The same, without waiting for a running sequence.
    NewestUnsynced,
    /// Plays on all keys at once.
    Chord,
    /// Each key runs its own copy.
    Independent,
    /// Plays each step once for each key.
    Repeat,
}

impl Mode {
    /// The mode with the keyboard's number 0-4.
    pub(super) fn from_number(number: u8) -> Option<Self> {
        let all = [Self::Newest, Self::NewestUnsynced, Self::Chord, Self::Independent, Self::Repeat];
        all.get(usize::from(number)).copied()
    }

    /// What Alberti calls the same behaviour.
    pub fn follow(self) -> Follow {
        match self {
            Self::Newest | Self::NewestUnsynced => Follow::Newest,
            Self::Chord => Follow::All,
            Self::Independent => Follow::Independent,
            Self::Repeat => Follow::Repeat,
        }
    }
}

/// One of the keyboard's nine step lengths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeyboardRate {
    pub(super) timing_mode: u8,
    pub(super) note_value: u8,
}

impl KeyboardRate {
    /// From `timing_mode` (straight, triplet, dotted) and `note_value` (1/4, 1/8, 1/16), each 0-2.
    pub fn new(timing_mode: u8, note_value: u8) -> Result<Self, String> {
        within("timing_mode", timing_mode.into(), 0..=2)?;
        within("note_value", note_value.into(), 0..=2)?;
        Ok(Self { timing_mode, note_value })
    }

    /// All nine, slowest first.
    pub(super) fn all() -> [Self; 9] {
        let mut all = std::array::from_fn(|n| Self { timing_mode: n as u8 % 3, note_value: n as u8 / 3 });
        all.sort_by_key(|rate| rate.rate());
        all
    }

    /// The same length as one of Alberti's rates.
    pub fn rate(self) -> Rate {
        let sixths = [6, 4, 9][usize::from(self.timing_mode)];
        Rate::from_ticks((TICKS_PER_BEAT >> self.note_value) * sixths / 6).unwrap_or_default()
    }
}

/// One note of a [`KeyboardPreset`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct KeyboardNote {
    /// Its step, from 0.
    pub step: u8,
    /// 0-127, before the keyboard's velocity curve.
    pub velocity: u8,
    /// Semitones; negative only in an arp.
    pub semitone: i8,
    /// Octaves, -8 to 7.
    pub octave: i8,
    /// In a sequence, prolongs the same pitch from the step before.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub tie: bool,
}

impl KeyboardNote {
    /// An arp's interval or a sequence's pitch, before the keyboard clamps it to MIDI's range.
    pub fn semitones(self) -> i32 {
        i32::from(self.semitone) + 12 * i32::from(self.octave)
    }

    pub(super) fn pack(self) -> [u8; 3] {
        let flag = self.tie || self.semitone < 0;
        let word = u16::from(self.step) | u16::from(self.velocity) << 7 | u16::from(flag) << 14;
        let [low, high] = word.to_le_bytes();
        [low, high, (self.octave << 4) as u8 | self.semitone.unsigned_abs()]
    }

    pub(super) fn unpack(kind: Kind, [low, high, pitch]: [u8; 3]) -> Self {
        let (flag, size) = (high & 0x40 != 0, (pitch & 15) as i8);
        Self {
            step: low & 127 | high & 128,
            velocity: (u16::from_le_bytes([low, high]) >> 7 & 127) as u8,
            semitone: if flag && kind == Kind::Arp { -size } else { size },
            octave: pitch as i8 >> 4,
            tie: flag && kind == Kind::Seq,
        }
    }

    fn check(self, kind: Kind, length: u8) -> Result<(), String> {
        within("step", self.step.into(), 0..=i64::from(length) - 1)?;
        within("velocity", self.velocity.into(), 0..=127)?;
        // The keyboard plays 12-15 too, and what is read from it must be able to go back.
        within("semitone", self.semitone.into(), if kind == Kind::Arp { -15..=15 } else { 0..=15 })?;
        within("octave", self.octave.into(), -8..=7)?;
        if self.tie && kind == Kind::Arp { Err("an arp cannot have a tie".into()) } else { Ok(()) }
    }
}

pub(super) fn within(field: &str, value: i64, range: RangeInclusive<i64>) -> Result<i64, String> {
    if range.contains(&value) {
        Ok(value)
    } else {
        Err(format!("`{field}` is {value}: expected {} to {}", range.start(), range.end()))
    }
}

/// A preset that the keyboard's own checks accept. How many notes fit depends on the generation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct KeyboardPreset {
    pub(super) kind: Kind,
    pub(super) length: u8,
    pub(super) gate: u8,
    pub(super) rate: KeyboardRate,
    pub(super) mode: Mode,
    pub(super) notes: Vec<KeyboardNote>,
}

impl KeyboardPreset {
    /// The most steps in a preset.
    pub(super) const STEP_LIMIT: usize = 127;

    /// Checks every value; the error names the one that is wrong. A sequence has no mode.
    pub fn new(
        kind: Kind,
        length: u8,
        gate: u8,
        rate: KeyboardRate,
        mode: Mode,
        notes: Vec<KeyboardNote>,
    ) -> Result<Self, String> {
        within("length", length.into(), 1..=Self::STEP_LIMIT as i64)?;
        within("gate", gate.into(), 0..=100)?;
        if notes.len() > u8::MAX.into() {
            return Err(format!("there are {} notes, and no keyboard takes more than 255", notes.len()));
        }
        for (index, note) in notes.iter().enumerate() {
            note.check(kind, length).map_err(|cause| format!("notes[{index}]: {cause}"))?;
        }
        let mode = if kind == Kind::Arp { mode } else { Mode::default() };
        Ok(Self { kind, length, gate, rate, mode, notes })
    }

    /// Arp or sequence.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// How an arp treats several keys. Only pooled firmware stores it.
    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// Its notes, in the order in which they are sent.
    pub fn notes(&self) -> &[KeyboardNote] {
        &self.notes
    }

    /// What the keyboard reports of it.
    pub fn header(&self) -> Header {
        Header {
            count: self.notes.len() as u8,
            length: self.length,
            gate: self.gate,
            timing_mode: self.rate.timing_mode,
            note_value: self.rate.note_value,
        }
    }
}

/// All that every generation reports of a slot. It comes from the device, so it may be invalid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    /// How many notes there are.
    pub count: u8,
    /// How many steps there are.
    pub length: u8,
    /// The gate in percent.
    pub gate: u8,
    timing_mode: u8,
    note_value: u8,
}

impl Header {
    /// Reads bytes 6 to 11 of a frame.
    pub(super) fn unpack(bytes: &[u8]) -> Self {
        Self {
            count: bytes[0],
            length: bytes[2],
            gate: bytes[3],
            timing_mode: bytes[4],
            note_value: bytes[5],
        }
    }

    pub(super) fn pack(self) -> [u8; 6] {
        [self.count, 0, self.length, self.gate, self.timing_mode, self.note_value]
    }

    /// The length of a step, or what is wrong with it.
    pub fn rate(self) -> Result<KeyboardRate, String> {
        KeyboardRate::new(self.timing_mode, self.note_value)
    }
}

impl fmt::Display for Header {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let rate = self.rate().map_or("an unknown rate".into(), |rate| rate.rate().to_string());
        let (notes, steps) = (counted(self.count.into(), "note"), counted(self.length.into(), "step"));
        write!(f, "{notes}, {steps} of {rate}, gate {} %", self.gate)
    }
}

/// `1 note`, `2 notes`.
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_note_packs_as_in_the_documented_example() {
        let note = KeyboardNote { step: 2, velocity: 64, semitone: 7, octave: -1, tie: false };
        assert_eq!(note.pack(), [0x02, 0x20, 0xF7]);
    }

    #[test]
    fn every_pitch_and_flag_survives_packing() {
        for (semitone, octave) in (-15..=15).flat_map(|s| (-8..=7).map(move |o| (s, o))) {
            let arp = KeyboardNote { step: 126, velocity: 85, semitone, octave, tie: false };
            assert_eq!(KeyboardNote::unpack(Kind::Arp, arp.pack()), arp);
            let seq = KeyboardNote { semitone: semitone.abs(), tie: semitone < 0, ..arp };
            assert_eq!(KeyboardNote::unpack(Kind::Seq, seq.pack()), seq);
        }
    }

    #[test]
    fn the_nine_rates_are_quarters_to_sixteenths_in_three_feels() {
        let names = KeyboardRate::all().map(|rate| rate.rate().to_string());
        assert_eq!(names, ["1/4D", "1/4", "1/8D", "1/4T", "1/8", "1/16D", "1/8T", "1/16", "1/16T"]);
    }
}
