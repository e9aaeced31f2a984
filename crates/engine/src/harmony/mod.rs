//! Harmony, the third stage: from the keys that a track holds, or gets from another track, to the
//! chord that it plays from.

mod chart;
mod chord;
mod early;
mod leader;

pub(crate) use chart::Chart;
pub(crate) use chord::{ChordSpan, ExactNotes, Origin};
pub(crate) use leader::{Lead, LeadNote, Leader};

use crate::input::{Hand, HeldNoteBuffer, KeyChange, KeyChangeKind, Patience};
use crate::steps::{Downbeats, TrackView};
use crate::time::{NEVER, Sample};
use alberti_model::{Channel, Latch, Pitch, Source};
use early::Delay;

/// For a chord that was not heard from a leader's notes.
const NOT_HEARD: Option<std::iter::Empty<Pitch>> = None;

/// A track's chord has changed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ChordChange {
    /// The sample from which it counts. For a chord's late key, that is the sample of its first.
    pub(crate) from: Sample,
    /// Up to this sample, more keys can amend it.
    pub(crate) open_until: Sample,
    /// No key of the last chord remains.
    pub(crate) is_new: bool,
    /// It must not sound yet.
    pub(crate) waits: bool,
}

/// What the player's hands are doing on one track.
#[derive(Clone, Copy)]
pub(crate) struct Hands<'a> {
    pub(crate) held: &'a HeldNoteBuffer,
    pub(crate) change: Option<KeyChange>,
    /// A change of chord need not be put off until a later line.
    pub(crate) may_change: bool,
}

/// How a follower takes a leader's notes.
#[derive(Clone, Copy)]
pub(crate) struct Listening {
    pub(crate) patience: Patience,
    pub(crate) latches: bool,
    /// Chord Wait applies to a chord that begins now.
    pub(crate) may_wait: bool,
}

/// The chord of one track.
#[derive(Debug, Default)]
pub(crate) struct Harmony {
    pub(crate) chord: ChordSpan,
    delay: Delay,
    /// The keys that a leader passes on from somebody's hands. They are gathered as those would be.
    passed: Option<Hand>,
    /// The notes of any other leader, as they were last heard.
    heard: HeldNoteBuffer,
}

impl ChordChange {
    pub(crate) fn at(now: Sample, is_new: bool) -> Self {
        Self { from: now, open_until: now, is_new, waits: false }
    }
}

impl From<KeyChange> for ChordChange {
    fn from(change: KeyChange) -> Self {
        let open_until = match change.kind {
            KeyChangeKind::Gathering(until) | KeyChangeKind::Waiting(until) => until,
            _ => change.since,
        };
        let waits = matches!(change.kind, KeyChangeKind::Waiting(_));
        Self { from: change.since, open_until, is_new: change.new_chord, waits }
    }
}

impl Harmony {
    /// When the change that has yet to take effect was played.
    pub(crate) fn pending_since(&self) -> Option<Sample> {
        self.delay.pending_since()
    }

    /// Whether its keys are those of somebody's hands, as they come and go.
    pub(crate) fn has_hands(&self) -> bool {
        self.chord.origin == Origin::Hands || self.passed.is_some()
    }

    /// Drops the keys that a latch holds of a leader's.
    pub(crate) fn forget_latched(&mut self) {
        if let Some(hand) = &mut self.passed {
            hand.change(KeyChangeKind::Forced, |keys| keys.retain(|key| key.is_down()));
        }
    }

    /// The steps that must wait for their chord.
    pub(crate) fn downbeats(&self, track: &TrackView) -> Downbeats {
        match &self.chord.chart {
            Some(chart) => Downbeats::At([chart.since, chart.until]),
            None if track.setup().uses_keys() => Downbeats::Beats,
            None => Downbeats::NONE,
        }
    }

    /// Says where the chord comes from; `true` if that is new.
    fn take_from(&mut self, origin: Origin) -> bool {
        let is_new = std::mem::replace(&mut self.chord.origin, origin) != origin;
        if is_new {
            (self.delay, self.passed, self.chord.chart) = (Delay::default(), None, None);
            self.heard.clear();
        }
        is_new
    }

    /// Takes up the player's own keys.
    pub(crate) fn follow_hands(
        &mut self,
        track: &TrackView,
        hands: Hands,
        now: Sample,
    ) -> Option<ChordChange> {
        let switched = self.take_from(Origin::Hands);
        let taken_over = KeyChange { since: now, new_chord: true, kind: KeyChangeKind::Single };
        let played = hands.change.or(switched.then_some(taken_over));
        let played = played.map(|played| KeyChange { new_chord: played.new_chord || switched, ..played });
        let (change, played_from) = self.delay.pass(played, now, hands.may_change)?;
        self.chord.shape(track, hands.held, NOT_HEARD);
        self.chord.keys.postpone(played_from, change.since);
        self.chord.is_live = track.setup().needs_keys() || !self.chord.is_empty();
        Some(self.gathered(change, now))
    }

    fn gathered(&mut self, change: KeyChange, now: Sample) -> ChordChange {
        let is_new = change.new_chord && !self.chord.is_empty();
        self.chord.is_odd ^= is_new && change.since == now;
        ChordChange { is_new, ..change.into() }
    }

    /// Has Strum Alternate begin again with the next chord that hands play.
    pub(crate) fn restart_alternation(&mut self) {
        self.chord.is_odd |= self.has_hands();
    }

    /// Takes up the chord of a Chords track, if that is running. `reshapes` if the track's own
    /// settings have changed.
    pub(crate) fn follow_chart(
        &mut self,
        track: &TrackView,
        chart: Option<&Chart>,
        reshapes: bool,
        now: Sample,
    ) -> Option<ChordChange> {
        let switched = self.take_from(Origin::Chart);
        let is_new = match (chart, &self.chord.chart) {
            (Some(new), Some(old)) => new.replaces(old, now),
            (new, old) => switched || new.is_some() != old.is_some(),
        };
        (self.chord.chart, self.chord.is_live) = (chart.cloned(), false);
        if is_new {
            self.heard.clear();
            for (chart, &pitch) in
                chart.iter().flat_map(|chart| chart.notes.iter().map(move |pitch| (chart, pitch)))
            {
                if track.setup().source != Source::Chords {
                    self.heard.add_note(Channel::default(), pitch, chart.velocity, chart.since);
                }
            }
            self.chord.is_odd = chart.is_some_and(|chart| chart.is_odd);
        }
        (is_new || reshapes).then(|| {
            self.chord.shape(track, &self.heard, NOT_HEARD);
            ChordChange::at(now, is_new)
        })
    }

    /// Takes up the notes of any other kind of leader.
    pub(crate) fn follow_notes(
        &mut self,
        track: &TrackView,
        (leader, listening): (&Leader, Listening),
        reshapes: bool,
        now: Sample,
    ) -> Option<ChordChange> {
        let switched = self.take_from(Origin::Leader) || self.passed.is_some() != leader.passes_hands;
        let last_chord = leader.last_chord(now);
        let last_pitches = last_chord.map(|notes| notes.iter().map(|note| note.pitch));
        self.chord.is_live = leader.is_live;
        if leader.passes_hands {
            let (hand, latch) = (
                self.passed.get_or_insert_default(),
                if listening.latches { Latch::Hold } else { Latch::Off },
            );
            if hand.held.latch != latch || reshapes || switched {
                hand.change(KeyChangeKind::Single, |keys| keys.set_latch(latch));
            }
            leader.play_into(hand, now, listening.patience);
            let change = hand.settle(now, listening.may_wait)?;
            self.chord.shape(track, &hand.held, last_pitches);
            return Some(self.gathered(change, now));
        }

        self.passed = None;
        let (mut keys, mut is_odd) = (HeldNoteBuffer::default(), None);
        let mut add = |note: &LeadNote| {
            keys.add_note(note.channel, note.pitch, note.velocity, note.onset);
            is_odd = Some(note.is_odd);
        };
        match last_chord.filter(|_| listening.latches) {
            Some(notes) => notes.iter().for_each(&mut add),
            None => leader.sounding(now).for_each(&mut add),
        }
        let is_fitted = track.setup().written_over.is_some() && track.setup().source == Source::Notes;
        let (is_same, name) =
            (keys.by_pitch() == self.heard.by_pitch() && !(switched || reshapes), self.chord.name);
        if is_same && !is_fitted {
            return None;
        }
        self.chord.shape(track, &keys, last_pitches);
        if is_same && name == self.chord.name {
            return None;
        }
        // Notes that follow each other closely are one chord, which counts from the first of them.
        let onsets = || keys.by_pitch().iter().map(|key| key.joined);
        let from = onsets().filter(|&onset| onset >= now - listening.patience.gather).fold(now, Sample::min);
        let last_onset = self.heard.by_pitch().iter().map(|key| key.joined).max();
        let is_new =
            onsets().min().is_some_and(|oldest| switched || oldest >= from || Some(oldest) > last_onset);
        (self.heard, self.chord.is_odd) = (keys, is_odd.unwrap_or_default());
        Some(ChordChange { from, open_until: from + listening.patience.gather, is_new, waits: false })
    }

    /// When [`Self::follow_notes`] must be called again, even if the leader strikes nothing.
    pub(crate) fn next_change(&self, leader: &Leader, now: Sample) -> Sample {
        self.passed.as_ref().map_or(NEVER, Hand::alarm).min(leader.next_change(now))
    }
}
