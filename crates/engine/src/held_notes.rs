//! The keys that a track is playing from.

use crate::selector::Chord;
use alberti_model::{Channel, ChannelSet, Latch, Pitch, Value, Velocity};
use arrayvec::ArrayVec;

/// A key that is down, latched or sustained.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HeldKey {
    /// Which key.
    pub pitch: Pitch,
    /// How hard it was last struck.
    pub velocity: Velocity,
    /// The channel that it was last struck on.
    pub channel: Channel,
    /// The channels on which a finger still holds it.
    down: ChannelSet,
    /// It was released under the pedal, which is still down.
    sustained: bool,
    /// It joined on this sample.
    pub(crate) arrived: bool,
    /// It was pressed on this sample, perhaps while already held.
    pub(crate) struck: bool,
}

impl HeldKey {
    fn is_down(&self) -> bool {
        self.down != ChannelSet::NONE
    }
}

/// Up to 32 keys, by pitch and by press order, with the latch and the sustain pedal.
#[derive(Clone, Debug)]
pub struct HeldNoteBuffer {
    by_pitch: ArrayVec<HeldKey, { Self::CAPACITY }>,
    by_press: ArrayVec<Pitch, { Self::CAPACITY }>,
    latch: Latch,
    pedals: ChannelSet,
}

impl Default for HeldNoteBuffer {
    fn default() -> Self {
        Self {
            by_pitch: ArrayVec::new(),
            by_press: ArrayVec::new(),
            latch: Latch::Off,
            pedals: ChannelSet::NONE,
        }
    }
}

impl HeldNoteBuffer {
    /// The most keys held. One more is ignored.
    pub const CAPACITY: usize = 32;

    /// The keys, lowest first.
    #[inline]
    pub fn by_pitch(&self) -> &[HeldKey] {
        &self.by_pitch
    }

    /// The keys, the first pressed first.
    pub fn by_press(&self) -> impl DoubleEndedIterator<Item = &HeldKey> {
        self.by_press.iter().filter_map(|&pitch| self.get(pitch))
    }

    /// The held key with this pitch.
    pub fn get(&self, pitch: Pitch) -> Option<&HeldKey> {
        self.by_pitch.get(self.find(pitch).ok()?)
    }

    fn find(&self, pitch: Pitch) -> Result<usize, usize> {
        self.by_pitch.binary_search_by_key(&pitch, |key| key.pitch)
    }

    /// A key goes down. If it is held already, it only takes the new velocity.
    pub fn press(&mut self, channel: Channel, pitch: Pitch, velocity: Velocity) {
        if self.latch == Latch::Hold && !self.by_pitch.iter().any(HeldKey::is_down) {
            self.retain(|key| key.sustained);
        }
        let down = ChannelSet::NONE.with(channel, true);
        let new = HeldKey { pitch, velocity, channel, down, sustained: false, arrived: true, struck: true };
        match self.find(pitch) {
            Ok(at) => {
                let old = self.by_pitch[at];
                self.by_pitch[at] =
                    HeldKey { down: old.down.with(channel, true), arrived: old.arrived, ..new };
            }
            Err(at) if !self.by_pitch.is_full() => {
                self.by_pitch.insert(at, new);
                self.by_press.push(pitch);
            }
            Err(_) => {}
        }
    }

    /// Keys come up; `None` matches every channel or pitch.
    pub fn release(&mut self, channel: Option<Channel>, pitch: Option<Pitch>) {
        for key in &mut self.by_pitch {
            if key.is_down() && pitch.is_none_or(|pitch| pitch == key.pitch) {
                key.down = channel.map_or(ChannelSet::NONE, |channel| key.down.with(channel, false));
                key.sustained = !key.is_down() && self.pedals != ChannelSet::NONE;
            }
        }
        self.drop_loose_keys();
    }

    /// The sustain pedal on a channel goes down or up.
    pub fn pedal(&mut self, channel: Channel, down: bool) {
        self.pedals = self.pedals.with(channel, down);
        if self.pedals == ChannelSet::NONE {
            self.by_pitch.iter_mut().for_each(|key| key.sustained = false);
            self.drop_loose_keys();
        }
    }

    /// Changes the latch. Switching it off keeps only the keys that a finger or the pedal holds.
    pub fn set_latch(&mut self, latch: Latch) {
        self.latch = latch;
        self.drop_loose_keys();
    }

    /// Forgets every key and the pedal.
    pub fn clear(&mut self) {
        *self = Self { latch: self.latch, ..Self::default() };
    }

    fn drop_loose_keys(&mut self) {
        if self.latch == Latch::Off {
            self.retain(|key| key.is_down() || key.sustained);
        }
    }

    pub(crate) fn retain(&mut self, keep: impl Fn(&HeldKey) -> bool) {
        self.by_pitch.retain(|key| keep(key));
        let kept = &self.by_pitch;
        self.by_press.retain(|pitch| kept.iter().any(|key| key.pitch == *pitch));
    }

    /// Closes one sample's input, and says whether it brought a new chord. That must not depend on
    /// whether the host sent the new note-ons before or after the old note-offs.
    pub(crate) fn settle(&mut self) -> bool {
        if !self.by_pitch.iter().any(|key| key.arrived) {
            return false;
        }
        if self.latch == Latch::Hold && self.by_pitch.iter().all(|key| key.arrived || !key.is_down()) {
            self.retain(|key| key.arrived || key.sustained);
        }
        self.by_pitch.iter().all(|key| key.arrived)
    }

    pub(crate) fn end_sample(&mut self) {
        self.by_pitch.iter_mut().for_each(|key| (key.arrived, key.struck) = (false, false));
    }
}

impl Chord for HeldNoteBuffer {
    #[inline]
    fn len(&self) -> usize {
        self.by_pitch.len()
    }

    #[inline]
    fn pitch(&self, index: usize) -> i32 {
        self.by_pitch.get(index).map_or(0, |key| key.pitch.raw())
    }

    fn played(&self, nth: usize) -> usize {
        self.by_press.get(nth).and_then(|&pitch| self.find(pitch).ok()).unwrap_or(0)
    }
}
