//! Harmony, the second stage: from the keys that a track holds, or gets from another track, to the
//! chord that it plays from.

mod early;
mod leader;

pub(crate) use leader::Voiced;

use crate::HeldNoteBuffer;
use crate::input::{KeyChange, KeyChangeKind, Patience};
use crate::ledger::Sounding;
use crate::settings::Settings;
use crate::time::{NEVER, Sample};
use alberti_model::{Chord, CountFrom, Latch, OneFinger, Pitch, Source, TrackId, Value, Velocity};
use early::Delay;
use leader::Leader;

/// The chord of one track.
#[derive(Debug, Default)]
pub(crate) struct Harmony {
    keys: HeldNoteBuffer,
    /// What they are called, if the track needs to know.
    chord: Option<Chord>,
    /// The pitch classes that Scale must leave alone, as bits.
    exact: u16,
    /// The keys are another track's.
    is_led: bool,
    leader: Leader,
    delay: Delay,
}

impl Harmony {
    #[inline]
    pub(crate) fn keys(&self) -> &HeldNoteBuffer {
        &self.keys
    }

    /// The chord of the moment, for a track that counts from its root or is fitted to it.
    #[inline]
    pub(crate) fn chord(&self) -> Option<Chord> {
        self.chord
    }

    /// Whether a note belongs to a chord that was meant as it is, whatever the scale.
    #[inline]
    pub(crate) fn is_exact(&self, number: i32) -> bool {
        self.exact >> number.rem_euclid(12) & 1 == 1
    }

    /// When the keys began, if they are another track's.
    pub(crate) fn led_since(&self) -> Option<Sample> {
        self.leader.since().filter(|_| self.is_led)
    }

    /// Whether the keys are those of a Chords track.
    pub(crate) fn is_charted(&self) -> bool {
        self.is_led && self.leader.voiced.is_some()
    }

    /// When the keys are known to change next.
    pub(crate) fn until(&self) -> Sample {
        if self.is_led { self.leader.until } else { NEVER }
    }

    /// When the change that has yet to take effect was played.
    pub(crate) fn pending_since(&self) -> Option<Sample> {
        self.delay.pending_since()
    }

    /// Offers the chord of the Chords track that leads this one; `true` if that is news.
    pub(crate) fn offer_chord(&mut self, voiced: &Voiced, until: Sample, velocity: Velocity) -> bool {
        self.leader.take_chord(voiced, until, velocity)
    }

    /// Offers the sounding notes of the track that leads this one; `true` if they are news.
    pub(crate) fn offer_notes<'a>(
        &mut self,
        notes: impl Iterator<Item = &'a Sounding> + Clone,
        now: Sample,
        patience: Patience,
        latch: Latch,
    ) -> bool {
        self.leader.take_notes(notes, now, patience, latch)
    }

    pub(crate) fn forget_latched(&mut self) {
        self.leader.forget_latched();
    }

    /// Takes up what has changed: the player's keys while they are down, and otherwise the leader's.
    /// The player's are kept for a later call unless `may_change`.
    pub(crate) fn follow(
        &mut self,
        (id, settings): (TrackId, &Settings),
        held: &HeldNoteBuffer,
        played: Option<KeyChange>,
        now: Sample,
        may_change: bool,
    ) -> Option<KeyChange> {
        let has_leader = settings.score.leader(id).is_some();
        if !has_leader && self.is_led {
            self.leader = Leader::default();
        }
        let (is_led, led) =
            (has_leader && !held.is_touched(), has_leader.then(|| self.leader.settle(now)).flatten());
        let switched = std::mem::replace(&mut self.is_led, is_led) != is_led;
        let refreshed =
            KeyChange { since: now, new_chord: switched, kind: KeyChangeKind::Single, lifted: false };
        let (change, played_from) = if is_led {
            self.delay = Delay::default();
            let refresh =
                played.filter(|played| matches!(played.kind, KeyChangeKind::Single | KeyChangeKind::Forced));
            let change = if switched { self.leader.as_new(now) } else { led.or(refresh.map(|_| refreshed))? };
            (change, change.since)
        } else {
            let played = played.or(switched.then_some(refreshed));
            self.delay.pass(
                played.map(|played| KeyChange { new_chord: played.new_chord || switched, ..played }),
                now,
                may_change,
            )?
        };
        self.shape(id, settings, held);
        self.keys.postpone(played_from, change.since);
        Some(KeyChange { new_chord: change.new_chord && !self.keys.by_pitch().is_empty(), ..change })
    }

    /// Works out the chord that the keys stand for.
    fn shape(&mut self, id: TrackId, settings: &Settings, held: &HeldNoteBuffer) {
        let (setup, key, scale) = (settings.setup(id), settings.params.global.key, settings.scale);
        let (pressed, charted) = (if self.is_led { self.leader.keys() } else { held }, self.is_charted());
        let one_finger = if charted { OneFinger::Off } else { setup.one_finger };
        let mut keys = HeldNoteBuffer::default();
        for own in pressed.by_press() {
            let mut add = |notes: &[Pitch]| notes.iter().for_each(|&pitch| keys.add(pitch, own));
            match one_finger {
                OneFinger::Triads => add(&scale.stack(key, own.pitch, 3)),
                OneFinger::Sevenths => add(&scale.stack(key, own.pitch, 4)),
                OneFinger::Memory => add(setup.memory.get(own.pitch).unwrap_or(&[own.pitch])),
                _ => add(&[own.pitch]),
            }
        }
        let pitches = || keys.by_pitch().iter().map(|key| key.pitch);
        let is_exact = self.is_led || one_finger != OneFinger::Off;
        self.exact = pitches().filter(|_| is_exact).fold(0, |bits, pitch| bits | 1 << (pitch.get() % 12));

        let needs_name = match setup.source {
            Source::Keys => setup.count_from == CountFrom::Root,
            source => source == Source::Notes && setup.written_over.is_some(),
        };
        let named = self.leader.voiced.as_ref().filter(|_| charted).and_then(|voiced| voiced.chord);
        self.chord = match needs_name {
            // Between the notes of a leader, its last chord holds.
            true if self.is_led && !charted && keys.by_pitch().is_empty() => self.chord,
            true => named.or_else(|| Chord::nearest_in(pitches(), key, scale)),
            false => None,
        };
        self.keys = inverted(keys, settings.params.track(id).inversion.index());
    }
}

/// Moves the lowest keys up an octave, or further where that note is taken. Past the number of keys,
/// it goes round again.
fn inverted(mut keys: HeldNoteBuffer, count: usize) -> HeldNoteBuffer {
    let mut left = count;
    while left > 0 && !keys.by_pitch().is_empty() {
        let moved = &keys.by_pitch()[..left.min(keys.by_pitch().len())];
        let (staying, mut result) = (&keys.by_pitch()[moved.len()..], HeldNoteBuffer::default());
        for key in keys.by_press() {
            let is_free = |pitch: &Pitch| {
                result.get(*pitch).is_none() && staying.iter().all(|other| other.pitch != *pitch)
            };
            let above = (1..10).map_while(|octaves| Pitch::new(key.pitch.raw() + 12 * octaves)).find(is_free);
            result.add(above.filter(|_| moved.contains(key)).unwrap_or(key.pitch), key);
        }
        left -= moved.len();
        keys = result;
    }
    keys
}
