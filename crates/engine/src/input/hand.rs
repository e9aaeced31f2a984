//! The keys of one track, gathered into chords.
//!
//! People spread a chord over some tens of milliseconds, and press the next before they have let go
//! of the last. All of that counts as having happened with the chord's first key.

use super::{CHORD_SPREAD_MS, HeldNoteBuffer};
use crate::settings::Settings;
use crate::time::{Clock, NEVER, Sample};
use alberti_model::{Channel, Data, Latch, Pitch, TrackId, Velocity};

/// How long things may take on one track, in samples.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Patience {
    /// Keys this long after the first are of its chord.
    pub(crate) gather: Sample,
    /// Under Latch Hold, the old chord may stay down this long after the new one's first key.
    pub(crate) overlap: Sample,
    /// A new chord waits this long before it sounds.
    pub(crate) wait: Sample,
}

/// What has happened to a track's keys.
#[derive(Clone, Copy, Debug)]
pub(crate) struct KeyChange {
    /// The sample on which it counts as having happened.
    pub(crate) since: Sample,
    /// No key of the last chord remains.
    pub(crate) new_chord: bool,
    pub(crate) kind: KeyChangeKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum KeyChangeKind {
    /// It stands alone, as when a key or a pedal lifts in mid-arpeggio.
    Single,
    /// Keys were taken away by a panic or an edit, which nothing may put off.
    Forced,
    /// It is part of a chord, to which keys can be added until this sample.
    Gathering(Sample),
    /// The same, and the chord must not sound yet.
    Waiting(Sample),
}

/// The chord being played.
#[derive(Clone, Copy, Debug)]
struct Gathering {
    /// When its first key came, even if that lay outside the track's range.
    first: Sample,
    /// When the first key that the track took came.
    own_first: Sample,
    closes: Sample,
    /// When it may sound, if it is new.
    sounds: Sample,
    /// How many of its keys the track has taken.
    keys: u32,
    /// Keys of the chord before were lifted meanwhile.
    lifted: bool,
    /// It began as the song jumped, and some of its keys have lifted at once.
    has_tails: bool,
    is_waiting: bool,
}

#[derive(Debug)]
pub(crate) struct Hand {
    pub(crate) held: HeldNoteBuffer,
    chord: Gathering,
    /// The first and last sample in which the keys of a latched chord can be swapped for new ones.
    handover: (Sample, Sample),
    /// What this sample's input amounts to so far.
    change: Option<KeyChangeKind>,
    alarm: Sample,
}

impl Patience {
    pub(crate) fn of(id: TrackId, settings: &Settings, clock: &Clock) -> Self {
        let half_step = settings.step_length(id, clock) / 2;
        let wait = clock.samples(settings.params.global.chord_wait.get()).min(half_step);
        let overlap = clock.samples(CHORD_SPREAD_MS).max(wait);
        Self { gather: overlap.min(half_step), overlap, wait }
    }
}

impl Default for Hand {
    fn default() -> Self {
        let past = Sample::MIN;
        Self {
            held: HeldNoteBuffer::default(),
            chord: Gathering {
                first: past,
                own_first: past,
                closes: past,
                sounds: past,
                keys: 0,
                lifted: false,
                has_tails: false,
                is_waiting: false,
            },
            handover: (past, past),
            change: None,
            alarm: NEVER,
        }
    }
}

impl Hand {
    /// When [`Self::settle`] must be called again, even if nothing is played.
    pub(crate) fn alarm(&self) -> Sample {
        self.alarm
    }

    /// A key that the track does not take goes down on its channel. It can begin a chord all the same.
    pub(super) fn press_nearby(&mut self, now: Sample, patience: Patience) {
        if now > self.chord.closes {
            self.begin_chord(now, patience);
        }
        self.reconsider(now);
    }

    /// Has the track play its chord again, if that is still being gathered. What another track's keys
    /// do can decide whether the clock starts afresh for it.
    pub(super) fn reconsider(&mut self, now: Sample) -> bool {
        let is_open = now <= self.chord.closes;
        if is_open {
            self.note(KeyChangeKind::Gathering(self.chord.closes));
        }
        is_open
    }

    pub(super) fn is_making_way(&self) -> bool {
        self.chord.lifted && matches!(self.change, Some(KeyChangeKind::Gathering(_)))
    }

    pub(crate) fn press(
        &mut self,
        now: Sample,
        patience: Patience,
        key: (Channel, Pitch),
        velocity: Velocity,
    ) {
        let is_over = self.chord.keys > 0 && self.held.by_pitch().is_empty();
        if now > self.chord.closes || is_over {
            self.begin_chord(now, patience);
        }
        if self.chord.keys == 0 {
            (self.chord.own_first, self.chord.closes) = (now, now + patience.gather);
            if now > self.handover.1 || !self.held.by_pitch().iter().any(|key| key.is_down()) {
                self.handover = (now, now + patience.overlap);
            }
        }
        self.chord.keys += 1;
        self.held.press_in_chord(key.0, key.1, velocity, now, self.chord.first);
        self.note(KeyChangeKind::Gathering(self.chord.closes));
    }

    fn begin_chord(&mut self, now: Sample, patience: Patience) {
        let (closes, sounds) = (now + patience.gather, now + patience.wait);
        self.chord = Gathering {
            first: now,
            own_first: now,
            closes,
            sounds,
            keys: 0,
            lifted: false,
            has_tails: false,
            is_waiting: false,
        };
        self.note(KeyChangeKind::Gathering(closes));
    }

    /// Keys come up; `false` if the track held none of them. The song last `jumped` on that sample.
    pub(crate) fn release(
        &mut self,
        now: Sample,
        channel: Option<Channel>,
        pitch: Option<Pitch>,
        jumped: Option<Sample>,
    ) -> bool {
        let lifted = || {
            self.held
                .by_pitch()
                .iter()
                .filter(|key| key.is_down() && pitch.is_none_or(|pitch| pitch == key.pitch))
        };
        if lifted().next().is_none() {
            return false;
        }
        let chord = &mut self.chord;
        let makes_way = now <= chord.closes && lifted().any(|key| key.struck < chord.first);
        chord.lifted |= makes_way;
        chord.has_tails |= now <= chord.closes
            && jumped == Some(chord.first)
            && lifted().any(|key| key.struck == chord.first);
        let kind = if makes_way { KeyChangeKind::Gathering(chord.closes) } else { KeyChangeKind::Single };
        self.held.release(channel, pitch);
        self.note(kind);
        true
    }

    /// A pedal goes down or up; `false` if the keys stay as they are. Those that it lets go of while
    /// a chord is being gathered count as lifted with that chord's first key.
    pub(super) fn pedal(&mut self, now: Sample, channel: Channel, number: Data, down: bool) -> bool {
        let (before, was_touched) = (self.held.by_pitch().len(), self.held.is_touched());
        match number {
            Data::SOSTENUTO => self.held.sostenuto(channel, down),
            _ => self.held.pedal(channel, down),
        }
        let dropped = self.held.by_pitch().len() < before;
        let makes_way = !down && now <= self.chord.closes && self.held.rejoin(self.chord.first) | dropped;
        self.chord.lifted |= makes_way;
        let changed = makes_way || dropped || was_touched != self.held.is_touched();
        if changed {
            self.note(if makes_way {
                KeyChangeKind::Gathering(self.chord.closes)
            } else {
                KeyChangeKind::Single
            });
        }
        changed
    }

    /// Changes the keys in some other way.
    pub(crate) fn change(&mut self, kind: KeyChangeKind, change: impl FnOnce(&mut HeldNoteBuffer)) {
        change(&mut self.held);
        if kind == KeyChangeKind::Forced {
            self.chord.closes = Sample::MIN;
        }
        self.note(kind);
    }

    fn note(&mut self, kind: KeyChangeKind) {
        self.change = Some(match (self.change, kind) {
            (Some(earlier), KeyChangeKind::Single) => earlier,
            _ => kind,
        });
    }

    /// Closes one sample's input, and says what it amounts to. `may_wait` is false for a chord that
    /// begins on a grid line, and for a track that has no use for waiting.
    pub(crate) fn settle(&mut self, now: Sample, may_wait: bool) -> Option<KeyChange> {
        if self.alarm <= now {
            self.alarm = NEVER;
            if self.chord.is_waiting {
                self.note(KeyChangeKind::Gathering(self.chord.closes));
            } else {
                self.held.kept_from = NEVER;
                self.change(KeyChangeKind::Single, HeldNoteBuffer::drop_loose_keys);
            }
        }
        self.drop_tails();
        let mut kind = self.change.take()?;
        let replaced = self.replace_latched_chord(now);
        let (chord, keys) = (&mut self.chord, self.held.by_pitch());
        let is_swapped = !keys.is_empty() && keys.iter().all(|key| key.joined == now);
        if is_swapped && chord.own_first < now && kind == KeyChangeKind::Gathering(chord.closes) {
            // The chord has given way to another before it was complete.
            (chord.closes, chord.sounds) =
                (now + chord.closes - chord.own_first, now + chord.sounds - chord.first);
            (chord.first, chord.own_first, chord.lifted) = (now, now, true);
            kind = KeyChangeKind::Gathering(chord.closes);
        }
        if kind == KeyChangeKind::Forced || !may_wait && chord.first == now {
            chord.sounds = now;
        }
        if chord.is_waiting && kind == KeyChangeKind::Single {
            kind = KeyChangeKind::Gathering(chord.closes);
        }
        let gathers = matches!(kind, KeyChangeKind::Gathering(_));
        let since = if gathers { chord.first } else { now };
        let (keys, joined_from) =
            (self.held.by_pitch(), if replaced { since.min(self.handover.0) } else { since });
        let new_chord = !keys.is_empty() && keys.iter().all(|key| key.joined >= joined_from);

        // One key added to a held chord must not hold up its arpeggio. Several may be the next chord.
        let looks_new = new_chord || chord.keys > u32::from(!chord.lifted);
        let waits = gathers && now < chord.sounds && (chord.is_waiting || looks_new);
        if waits {
            (kind, self.alarm, self.held.kept_from) =
                (KeyChangeKind::Waiting(chord.closes), chord.sounds, chord.first);
        } else if self.held.kept_from != NEVER {
            // Keys that lifted during the wait go once the chord has sounded.
            self.alarm = now + 1;
        }
        chord.is_waiting = waits;
        Some(KeyChange { since, new_chord, kind })
    }

    /// A host that starts inside a clip also sends the notes that are about to end. If other keys stay
    /// down, those were never part of the chord.
    fn drop_tails(&mut self) {
        if std::mem::take(&mut self.chord.has_tails) && self.held.by_pitch().iter().any(|key| key.is_down()) {
            let first = self.chord.first;
            self.held.retain(|key| key.is_down() || key.struck != first);
            self.note(KeyChangeKind::Gathering(self.chord.closes));
        }
    }

    /// Under Latch Hold, drops the old chord once only new keys are down; `true` if there was one.
    fn replace_latched_chord(&mut self, now: Sample) -> bool {
        let (from, until) = self.handover;
        let old = || self.held.by_pitch().iter().filter(|key| key.struck < from);
        let replaces = self.held.latch == Latch::Hold
            && now <= until
            && old().next().is_some()
            && old().count() < self.held.by_pitch().len()
            && !old().any(|key| key.is_down());
        if replaces {
            self.held.unlatch(|key| key.struck < from);
        }
        replaces
    }
}
