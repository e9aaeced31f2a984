//! The keys that a track is playing from.

use crate::time::{NEVER, Sample};
use alberti_model::{Channel, ChannelSet, Latch, Pitch, Velocity};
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
    /// It was down when the sostenuto pedal went down, and that is still down.
    caught: bool,
    /// A new chord has taken its place in the latch, so it goes when the pedal lifts.
    replaced: bool,
    /// The key that was pressed for it. That is another if it is part of a one-finger chord, or inverted.
    pub(crate) pressed: Pitch,
    /// When it became one of the held keys.
    pub(crate) joined: Sample,
    /// When it was last pressed, perhaps while already held.
    pub(crate) struck: Sample,
}

impl HeldKey {
    pub(crate) fn is_down(&self) -> bool {
        self.down != ChannelSet::NONE
    }

    pub(super) fn is_under_pedal(&self) -> bool {
        self.sustained || self.caught
    }
}

/// Up to 32 keys, by pitch and by press order, with the latch and the pedals.
#[derive(Clone, Debug)]
pub struct HeldNoteBuffer {
    by_pitch: ArrayVec<HeldKey, { Self::CAPACITY }>,
    by_press: ArrayVec<Pitch, { Self::CAPACITY }>,
    pub(crate) latch: Latch,
    pedals: ChannelSet,
    sostenuto: ChannelSet,
    /// Keys struck from this sample on stay when they lift, as their chord has yet to sound.
    pub(super) kept_from: Sample,
}

impl Default for HeldNoteBuffer {
    fn default() -> Self {
        Self {
            by_pitch: ArrayVec::new(),
            by_press: ArrayVec::new(),
            latch: Latch::Off,
            pedals: ChannelSet::NONE,
            sostenuto: ChannelSet::NONE,
            kept_from: NEVER,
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

    /// The place by pitch of the key that was pressed `nth`.
    pub(crate) fn played(&self, nth: usize) -> usize {
        self.by_press.get(nth).and_then(|&pitch| self.find(pitch).ok()).unwrap_or(0)
    }

    /// A key goes down. If it is held already, it only takes the new velocity.
    pub fn press(&mut self, channel: Channel, pitch: Pitch, velocity: Velocity) {
        self.press_in_chord(channel, pitch, velocity, 0, NEVER);
    }

    /// Like [`Self::press`], at `now`, for a key of the chord whose first key came at `first`.
    pub(crate) fn press_in_chord(
        &mut self,
        channel: Channel,
        pitch: Pitch,
        velocity: Velocity,
        now: Sample,
        first: Sample,
    ) {
        if self.latch == Latch::Hold {
            let hands_were_off = !self.by_pitch.iter().any(HeldKey::is_down);
            // A latched key that is pressed again joins the new chord, in its new place.
            let is_old =
                |key: &HeldKey| key.pitch == pitch && !key.is_down() || hands_were_off && key.struck < first;
            self.unlatch(is_old);
        }
        let down = ChannelSet::NONE.with(channel, true);
        let new = HeldKey {
            pitch,
            velocity,
            channel,
            down,
            sustained: false,
            caught: false,
            replaced: false,
            pressed: pitch,
            joined: now,
            struck: now,
        };
        match self.find(pitch) {
            Ok(at) => {
                let HeldKey { down, caught, joined, .. } = self.by_pitch[at];
                self.by_pitch[at] = HeldKey { down: down.with(channel, true), caught, joined, ..new };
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

    /// The sostenuto pedal on a channel goes down or up. It holds only the keys that are down as it
    /// goes down.
    pub fn sostenuto(&mut self, channel: Channel, down: bool) {
        let was_down = self.sostenuto != ChannelSet::NONE;
        self.sostenuto = self.sostenuto.with(channel, down);
        if was_down != (self.sostenuto != ChannelSet::NONE) {
            self.by_pitch.iter_mut().for_each(|key| key.caught = !was_down && key.is_down());
            self.drop_loose_keys();
        }
    }

    /// Changes the latch. Switching it off keeps only the keys that a finger or the pedal holds.
    pub fn set_latch(&mut self, latch: Latch) {
        self.latch = latch;
        self.drop_loose_keys();
    }

    /// Forgets every key and the pedals.
    pub fn clear(&mut self) {
        *self = Self { latch: self.latch, ..Self::default() };
    }

    /// Takes keys out of the latch. Those that a finger or a pedal holds go when that lifts.
    pub(super) fn unlatch(&mut self, matches: impl Fn(&HeldKey) -> bool) {
        self.by_pitch.iter_mut().filter(|key| matches(key)).for_each(|key| key.replaced = true);
        self.drop_loose_keys();
    }

    pub(super) fn drop_loose_keys(&mut self) {
        let (latches, kept_from) = (self.latch != Latch::Off, self.kept_from);
        self.retain(|key| {
            key.is_down() || key.is_under_pedal() || !key.replaced && (latches || key.struck >= kept_from)
        });
    }

    /// Has the keys that were struck again from `first` on count as new ones; `true` if there are any.
    pub(super) fn rejoin(&mut self, first: Sample) -> bool {
        let again = self.by_pitch.iter_mut().filter(|key| key.struck >= first && key.joined < first);
        again.map(|key| key.joined = key.struck).count() > 0
    }

    /// Whether any key matches; `None` matches every channel or pitch.
    pub(super) fn has_any(&self, channel: Option<Channel>, pitch: Option<Pitch>) -> bool {
        let is_on = |key: &HeldKey| channel.is_none_or(|own| own == key.channel || key.down.contains(own));
        self.by_pitch.iter().any(|key| is_on(key) && pitch.is_none_or(|own| own == key.pitch))
    }

    pub(crate) fn retain(&mut self, keep: impl Fn(&HeldKey) -> bool) {
        self.by_pitch.retain(|key| keep(key));
        let kept = &self.by_pitch;
        if kept.len() < self.by_press.len() {
            self.by_press.retain(|pitch| kept.iter().any(|key| key.pitch == *pitch));
        }
    }

    /// Drops the keys that match, whatever holds them. A finger on another channel keeps its key.
    pub(super) fn forget(&mut self, channel: Option<Channel>, pitch: Option<Pitch>) {
        self.release(channel, pitch);
        self.retain(|key| {
            key.is_down()
                || channel.is_some_and(|own| own != key.channel)
                || pitch.is_some_and(|own| own != key.pitch)
        });
    }

    /// Whether a finger or a pedal holds any key.
    pub(crate) fn is_touched(&self) -> bool {
        self.by_pitch.iter().any(|key| key.is_down() || key.is_under_pedal())
    }

    /// Adds a note that `key` stands for. If two keys stand for the same, the later has it.
    pub(crate) fn add(&mut self, pitch: Pitch, key: &HeldKey) {
        let note = HeldKey { pitch, ..*key };
        match self.find(pitch) {
            Ok(at) => self.by_pitch[at] = note,
            Err(at) if !self.by_pitch.is_full() => {
                self.by_pitch.insert(at, note);
                self.by_press.push(pitch);
            }
            Err(_) => {}
        }
    }

    /// Adds a note of another track as a key that was struck at `since`, in place of any of its pitch.
    pub(crate) fn add_note(&mut self, channel: Channel, pitch: Pitch, velocity: Velocity, since: Sample) {
        if self.find(pitch).is_ok() {
            self.retain(|key| key.pitch != pitch);
        }
        self.press_in_chord(channel, pitch, velocity, since, NEVER);
    }

    /// Counts whatever was played from `from` on as played at `at`.
    pub(crate) fn postpone(&mut self, from: Sample, at: Sample) {
        for time in self.by_pitch.iter_mut().flat_map(|key| [&mut key.joined, &mut key.struck]) {
            if *time >= from {
                *time = at.max(*time);
            }
        }
    }
}
