//! Tracks, the third stage: each turns its chord and its patterns into notes.
//!
//! A [`TrackPlayer`] acts on a key at once. As the other keys of the chord come, it goes back to a
//! checkpoint that it made before the first, plays the time since again with all of them, and has
//! the ledger put its notes right. So a spread chord leaves it exactly where the same chord on one
//! sample would.

mod changes;
mod chart;
mod context;
mod continuity;
mod controls;
mod cursor;
mod curve;
mod dice;
mod figures;
mod hits;
mod joining;
mod path;
mod pitches;
mod progress;
mod selector;
mod step;
mod strike;
mod switch;
mod update;

pub(crate) use changes::{Changes, Conditions};
pub(crate) use context::{Context, free_speed};
pub(crate) use dice::Purpose;
pub(crate) use path::Path;
pub use selector::{NoteSelector, Shape};
pub(crate) use strike::audition;

use crate::harmony::Voiced;
use crate::input::{CHORD_SPREAD_MS, KeyChange, KeyChangeKind};
use crate::ledger::{Ledger, Lift, Revision, Role, Sent};
use crate::time::{BEAT, Motion, NEVER, Sample};
use alberti_model::{PatternId, Selection};
use context::FREE_STEP;
use controls::Controls;
use progress::{Progress, State};

/// The most rows of hits waiting on one track: every voice of a step for each of 24 keys.
const PENDING_ROWS: usize = 192;
/// The most of them that outlast a change of chord.
const SAVED_ROWS: usize = 48;
/// After a jump a track plays through at most so many steps, unheard, to find its place.
const REJOIN_STEPS: f64 = 2048.0;
/// Whatever is put right about a chord is over this long after its first key.
const SETTLED_MS: u8 = CHORD_SPREAD_MS + 5;

/// Where a track is in its pattern.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Playhead {
    /// The pattern that is playing.
    pub pattern: PatternId,
    /// The index of the chain's entry, if the chain is playing.
    pub link: Option<usize>,
    /// The index of the step.
    pub step: usize,
    /// How far through the step, from 0 to 1.
    pub fraction: f64,
    /// The steps that lanes of their own length have counted.
    pub lane_count: i64,
}

/// The track as it was before the chord that is being gathered.
#[derive(Debug)]
struct Checkpoint {
    progress: Progress,
    /// What it had to act on, and all that has happened since.
    changes: Changes,
    /// The sample that it is from. That is the chord's first, unless a stop or a jump came since.
    at: Sample,
    /// The sample of the chord's first key.
    chord: Sample,
    /// The last sample on which the chord can gain keys.
    open_until: Sample,
    /// `progress` has taken the chord as a new one already.
    has_chord: bool,
    sent: Sent,
}

/// How the track acts on what has changed on this sample.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Response {
    Direct,
    /// It plays again from its checkpoint. Wrong notes end gently if keys were `lifted`, and no
    /// note is left out if it has `waited`.
    Replay {
        lifted: bool,
        waited: bool,
    },
    /// It starts afresh as though it had played since this sample, which lies before a jump.
    Rejoin(Sample),
    /// It stands still until its chord may sound.
    Wait,
}

/// Plays one track.
#[derive(Debug)]
pub(crate) struct TrackPlayer {
    pub(crate) changes: Changes,
    /// Nothing happens before this.
    pub(crate) due: Sample,
    progress: Progress,
    controls: Controls,
    checkpoint: Checkpoint,
    response: Response,
}

impl Default for TrackPlayer {
    fn default() -> Self {
        let checkpoint = Checkpoint {
            progress: Progress::new(SAVED_ROWS),
            changes: Changes::default(),
            at: Sample::MIN,
            chord: Sample::MIN,
            open_until: Sample::MIN,
            has_chord: false,
            sent: Sent::default(),
        };
        Self {
            changes: Changes::default(),
            due: NEVER,
            progress: Progress::new(PENDING_ROWS),
            controls: Controls::default(),
            checkpoint,
            response: Response::Direct,
        }
    }
}

impl TrackPlayer {
    pub(crate) fn is_stepping(&self) -> bool {
        self.progress.state == State::Stepping
    }

    /// Takes in what became of the keys on this sample, and decides how to act on it.
    pub(crate) fn prepare(&mut self, cx: &Context, keys: Option<KeyChange>, allowed: Conditions) {
        let (point, was_waiting) = (&mut self.checkpoint, self.response == Response::Wait);
        let can_replay = allowed.enabled && !cx.passes_keys() && self.progress.state != State::Passing;
        let is_open = cx.now <= point.open_until || was_waiting;
        let gathered = keys.and_then(|keys| match keys.kind {
            KeyChangeKind::Gathering(until) | KeyChangeKind::Waiting(until) if can_replay => {
                Some((keys, until))
            }
            _ => None,
        });
        if was_waiting {
            // It has acted on nothing since its checkpoint.
            let unheeded = point.changes;
            self.changes.add(unheeded);
            (self.changes.keys_since, self.changes.new_keys) = (unheeded.keys_since, unheeded.new_keys);
            self.changes.new_chord = unheeded.new_chord;
        }
        let begins = gathered.is_some_and(|(keys, _)| keys.since != point.chord);
        let is_cut = is_open && self.changes.is_final() && !(was_waiting && point.changes.is_final());
        if begins || is_cut {
            point.has_chord = !begins && !was_waiting && (point.has_chord || point.changes.new_keys);
            point.progress.copy(&self.progress);
            (point.at, point.changes, point.sent) = (cx.now, self.changes, Sent::default());
        } else if is_open {
            point.changes.add(self.changes);
        }

        self.response = match gathered {
            Some((keys, until)) => {
                (point.chord, point.open_until) = (keys.since, until);
                point.changes.keys_since = Some(keys.since);
                point.changes.new_keys = keys.new_chord && !point.has_chord;
                point.changes.new_chord = point.changes.new_keys && cx.track.setup.needs_keys();
                match keys.kind {
                    KeyChangeKind::Waiting(_) => Response::Wait,
                    _ => Response::Replay { lifted: keys.lifted, waited: was_waiting },
                }
            }
            None if was_waiting && can_replay && keys.is_none() => Response::Wait,
            None => Response::Direct,
        };
        match (self.response, keys) {
            (Response::Replay { .. }, _) => {
                self.progress.copy(&point.progress);
                self.changes = point.changes;
            }
            (Response::Direct, Some(keys)) => {
                self.changes.keys_since = Some(keys.since);
                self.changes.new_keys |= keys.new_chord && keys.kind != KeyChangeKind::Inherited;
                self.changes.new_chord |= keys.new_chord && cx.track.setup.needs_keys();
            }
            _ => {}
        }
        if self.response == Response::Direct
            && (!can_replay || keys.is_some_and(|keys| keys.kind == KeyChangeKind::Forced))
        {
            (point.chord, point.open_until) = (Sample::MIN, Sample::MIN);
        }
        if let Some(from) = self.rejoins_from(cx, allowed).filter(|&from| from < cx.now) {
            self.response = Response::Rejoin(from);
            (self.checkpoint.chord, self.checkpoint.open_until) = (Sample::MIN, Sample::MIN);
        }
    }

    /// From when the track must play, unheard, to be where it would had the song played up to here:
    /// from the start of a chord that another track gives it, or far enough back to bring in echoes.
    fn rejoins_from(&self, cx: &Context, allowed: Conditions) -> Option<Sample> {
        let (changes, moved) = (&self.changes, self.changes.motion >= Motion::Looped);
        if !allowed.allow_steps(cx) || self.progress.has_played_ahead(cx, changes) {
            return None;
        }
        let step = cx.rate().ticks() as f64 * cx.line.samples_per_tick;
        let furthest = cx.now - (REJOIN_STEPS * step) as Sample;
        if cx.track.setup.needs_keys() {
            let is_gathering = self.response != Response::Direct && !moved;
            let restarts = moved || changes.replaced || changes.new_chord || !self.is_stepping();
            return cx.harmony.led_since().filter(|&since| restarts && !is_gathering && since > furthest);
        }
        let echoes = f64::from(cx.params.echoes.get())
            * cx.params.echo_time.ticks() as f64
            * cx.clock.line.samples_per_tick;
        let strum = f64::from(cx.params.strum.get().abs()) * 16.0 * cx.clock.sample_rate / 1000.0;
        let slide = if cx.index.has_slides { 18.0 * step } else { 0.0 };
        let song_start = cx.clock.line.due(0.0).min(cx.now);
        moved.then(|| (cx.now - (echoes + strum + slide) as Sample).max(furthest).max(song_start))
    }

    /// Adds to its changes that its own time now runs at another speed.
    pub(crate) fn retime(&mut self) {
        let retimed = Changes { motion: Motion::Retimed, ..Changes::default() };
        self.changes.add(retimed);
        self.checkpoint.changes.add(retimed);
    }

    /// The sample from which it will act on its changes: `now`, or earlier if it plays again.
    pub(crate) fn acts_from(&self, now: Sample) -> Sample {
        match self.response {
            Response::Replay { .. } => self.checkpoint.at,
            Response::Rejoin(from) => from,
            _ => now,
        }
    }

    /// Whether it is stepping, and will go on doing so in its own time after its changes.
    pub(crate) fn steps_on(&self, cx: &Context, allowed: Conditions) -> bool {
        match self.response {
            Response::Wait => self.is_stepping(),
            Response::Rejoin(_) => false,
            _ => self.progress.steps_on(cx, &self.changes, allowed),
        }
    }

    /// Acts on its changes, as [`Self::prepare`] decided.
    pub(crate) fn update(
        &mut self,
        cx: &Context,
        allowed: Conditions,
        ledger: &mut Ledger,
        revision: &mut Revision,
    ) {
        let changes = std::mem::take(&mut self.changes);
        match self.response {
            Response::Direct => self.progress.update(cx, &changes, allowed, &mut self.controls, ledger),
            Response::Replay { lifted, waited } => {
                revision.begin(ledger, cx.id, self.checkpoint.at, cx.now);
                self.rehearse(cx, self.checkpoint.at, &changes, allowed, revision);
                let (point, gentle) = (&mut self.checkpoint, Lift::gentle(cx.clock));
                let settled = if waited { NEVER } else { point.chord + cx.clock.samples(SETTLED_MS) - 1 };
                let least = (cx.now + gentle.shortest).min(settled);
                revision.end_wrong_notes(ledger, cx.id, cx.now, if lifted { gentle } else { Lift::AT_ONCE });
                revision.start_missing_notes(ledger, &point.sent, cx.now, least, waited);
                point.sent.record(ledger, cx.id);
                self.response = Response::Direct;
            }
            Response::Rejoin(from) => self.rejoin(cx, from, &changes, allowed, ledger, revision),
            Response::Wait => {
                if changes.is_final() {
                    ledger.end(cx.now, |note| note.track == Some(cx.id));
                }
                return self.due = NEVER;
            }
        }
        self.due = self.progress.next_due();
    }

    fn rejoin(
        &mut self,
        cx: &Context,
        from: Sample,
        changes: &Changes,
        allowed: Conditions,
        ledger: &mut Ledger,
        revision: &mut Revision,
    ) {
        let stopped = Conditions { song_runs: false, keys_run: false, ..allowed };
        self.progress.update(cx, changes, stopped, &mut self.controls, ledger);
        self.progress.last_step.due = Sample::MIN;
        let start = match cx.track.setup.needs_keys() {
            true => Changes { keys_since: Some(from), new_chord: true, ..Changes::default() },
            false => Changes { motion: Motion::Jumped, ..Changes::default() },
        };
        revision.begin(ledger, cx.id, Sample::MIN, cx.now);
        self.rehearse(cx, from, &start, allowed, revision);
        // What is under way joins in as it would without a rehearsal: long notes, and early ones.
        let step = cx.rate().ticks() as f64 * cx.line.samples_per_tick;
        let long = step.min(BEAT * cx.clock.line.samples_per_tick) as Sample + 1;
        let early = self
            .progress
            .last_step
            .early
            .filter(|early| early.0 >= cx.now)
            .map_or(NEVER, |_| self.progress.last_step.due);
        let least = cx.now + Lift::gentle(cx.clock).shortest;
        revision.start_notes_under_way(ledger, cx.now, |note| match note.role {
            Role::Key => true,
            Role::Echo => false,
            _ => {
                note.start >= early
                    || cx.track.setup.chases() && note.due - note.start > long && note.due > least
            }
        });
        self.response = Response::Direct;
    }

    /// Plays from `from` up to and including this sample, unheard.
    fn rehearse(
        &mut self,
        cx: &Context,
        from: Sample,
        changes: &Changes,
        allowed: Conditions,
        revision: &mut Revision,
    ) {
        let mut then = Context { now: from, ..*cx };
        self.progress.update(&then, changes, allowed, &mut self.controls, &mut revision.rehearsal);
        loop {
            self.play_progress(&then, &mut revision.rehearsal);
            revision.advance(then.now);
            if then.now >= cx.now {
                return;
            }
            then.now = self.progress.next_due().clamp(then.now + 1, cx.now);
        }
    }

    #[inline(never)]
    fn play_progress(&mut self, cx: &Context, ledger: &mut Ledger) {
        self.progress.play(cx, &mut self.controls, ledger);
        self.due = self.progress.next_due();
    }

    /// Plays everything that is due.
    #[inline]
    pub(crate) fn play(&mut self, cx: &Context, ledger: &mut Ledger) {
        self.play_progress(cx, ledger);
        if cx.now <= self.checkpoint.open_until {
            self.checkpoint.sent.record(ledger, cx.id);
        }
    }

    /// On a Chords track: the chord of the moment, and the sample on which it ends.
    pub(crate) fn voiced(&self, cx: &Context) -> (&Voiced, Sample) {
        (&self.progress.picker.voiced, self.progress.chord_end.map_or(NEVER, |end| cx.line.due(end)))
    }

    pub(crate) fn queued(&self) -> Option<Selection> {
        self.progress.cursors.first()?.switch.map(|(_, selection)| selection)
    }

    /// When to look for the start of a cycle no earlier than `from`, and whether one starts there.
    pub(crate) fn cycle_start(&self, cx: &Context, from: Sample) -> Option<(Sample, bool)> {
        self.progress.cycle_start(cx, from).filter(|_| self.response != Response::Wait)
    }

    /// Where the track is, or where it would be in the running song if it had keys.
    pub(crate) fn playhead(&self, cx: &Context, song_runs: bool) -> Option<Playhead> {
        self.progress.playhead(cx, song_runs)
    }
}
