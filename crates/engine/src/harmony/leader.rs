//! The keys that one track gets from another.

use crate::HeldNoteBuffer;
use crate::input::{Hand, KeyChange, KeyChangeKind, Patience};
use crate::ledger::Sounding;
use crate::time::{NEVER, Sample};
use alberti_model::{Channel, Chord, Latch, Pitch, Value, Velocity};
use arrayvec::ArrayVec;

/// The chord of the moment on a Chords track.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Voiced {
    pub(crate) chord: Option<Chord>,
    /// Lowest first; none if there is no chord.
    pub(crate) notes: ArrayVec<Pitch, 9>,
    /// When it began, or would have if the song had played up to here.
    pub(crate) since: Sample,
}

/// Any set of pitches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Pitches(u128);

impl Pitches {
    pub(super) fn iter(self) -> impl Iterator<Item = Pitch> + Clone {
        Pitch::all().filter(move |pitch| self.0 >> pitch.get() & 1 == 1)
    }
}

impl FromIterator<Pitch> for Pitches {
    fn from_iter<I: IntoIterator<Item = Pitch>>(pitches: I) -> Self {
        Self(pitches.into_iter().fold(0, |bits, pitch| bits | 1 << pitch.get()))
    }
}

#[derive(Debug)]
pub(super) struct Leader {
    hand: Hand,
    /// What was last taken, if it is a Chords track.
    pub(super) voiced: Option<Voiced>,
    /// When that track next changes its chord.
    pub(super) until: Sample,
    /// Otherwise the notes that were last taken: each pitch, and when it started.
    notes: ArrayVec<(Pitch, Sample), { HeldNoteBuffer::CAPACITY }>,
    /// Those that sounded when the last of them started: its chord, also between its notes.
    pub(super) last_struck: Pitches,
    has_new_chord: bool,
}

impl Default for Leader {
    fn default() -> Self {
        Self {
            hand: Hand::default(),
            voiced: None,
            until: NEVER,
            notes: ArrayVec::new(),
            last_struck: Pitches::default(),
            has_new_chord: false,
        }
    }
}

impl Leader {
    pub(super) fn keys(&self) -> &HeldNoteBuffer {
        &self.hand.held
    }

    /// When the keys that it gives now began, if it gives any.
    pub(super) fn since(&self) -> Option<Sample> {
        let chord = self.voiced.as_ref().filter(|voiced| !voiced.notes.is_empty());
        chord.map(|voiced| voiced.since).or(self.notes.iter().map(|note| note.1).min())
    }

    /// Takes the chord of a Chords track; `true` if that is news.
    pub(super) fn take_chord(&mut self, voiced: &Voiced, until: Sample, velocity: Velocity) -> bool {
        self.until = until;
        let is_news = self.voiced.as_ref() != Some(voiced);
        if is_news {
            *self = Self { voiced: Some(voiced.clone()), until, has_new_chord: true, ..Self::default() };
            for &pitch in &voiced.notes {
                self.hand.held.press_in_chord(Channel::default(), pitch, velocity, voiced.since, NEVER);
            }
        }
        is_news
    }

    /// Takes the notes of another kind of track as though they were played by hand; `true` if they
    /// have changed.
    pub(super) fn take_notes<'a>(
        &mut self,
        notes: impl Iterator<Item = &'a Sounding> + Clone,
        now: Sample,
        patience: Patience,
        latch: Latch,
    ) -> bool {
        let mut is_news = self.voiced.is_some();
        if is_news {
            *self = Self { has_new_chord: true, ..Self::default() };
        }
        let hand = &mut self.hand;
        if hand.held.latch != latch {
            hand.change(KeyChangeKind::Single, |keys| keys.set_latch(latch));
            is_news = true;
        }
        self.notes.retain(|&mut (pitch, start)| {
            let stays = notes.clone().any(|note| (note.pitch, note.start) == (pitch, start));
            is_news |= !stays && hand.release(now, None, Some(pitch));
            stays
        });
        let kept = self.notes.len();
        for note in notes {
            if !self.notes.iter().any(|old| old.0 == note.pitch)
                && self.notes.try_push((note.pitch, note.start)).is_ok()
            {
                hand.press(
                    now,
                    patience,
                    (note.key.map_or(note.channel, |key| key.0), note.pitch),
                    note.velocity,
                );
                is_news = true;
            }
        }
        // After a jump, notes that ring on from the chord struck last are not a chord of their own.
        let has_jumped = self.has_new_chord && self.last_struck != Pitches::default();
        if self.notes.len() > kept && !has_jumped {
            self.last_struck = self.notes.iter().map(|note| note.0).collect();
        }
        is_news
    }

    /// Takes the chord that it struck last before the place that the song has jumped to. A latch
    /// holds it.
    pub(super) fn take_last_struck(&mut self, pitches: Pitches, now: Sample, latch: Latch) {
        *self = Self { last_struck: pitches, has_new_chord: true, ..Self::default() };
        let keys = &mut self.hand.held;
        keys.set_latch(latch);
        for pitch in pitches.iter() {
            keys.press_in_chord(Channel::default(), pitch, Velocity::default(), now, NEVER);
        }
        pitches.iter().for_each(|pitch| _ = self.hand.release(now, None, Some(pitch)));
    }

    /// Drops what a latch holds of the leader's earlier notes.
    pub(super) fn forget_latched(&mut self) {
        self.hand.change(KeyChangeKind::Forced, |keys| keys.retain(|key| key.is_down()));
    }

    /// What has become of its keys since the last call.
    pub(super) fn settle(&mut self, now: Sample) -> Option<KeyChange> {
        let change = self.hand.settle(now, false);
        if std::mem::take(&mut self.has_new_chord) { Some(self.as_new(now)) } else { change }
    }

    pub(super) fn as_new(&self, now: Sample) -> KeyChange {
        KeyChange {
            since: self.since().unwrap_or(now),
            new_chord: true,
            kind: KeyChangeKind::Inherited,
            lifted: true,
        }
    }
}
