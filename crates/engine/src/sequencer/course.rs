//! What chords and choices of pattern do to a track's progress.
//!
//! A track acts on a key at once. As the other keys of the chord come, it goes back to where it was
//! before the first, takes back what it has struck since, and plays that time again. So a spread
//! chord leaves it exactly where the same chord on one sample would.

use crate::feel::{Striking, Struck};
use crate::harmony::{ChordChange, Origin};
use crate::plan::{self, Context, Note, Part, Progress};
use crate::score::Path;
use crate::steps::{Phrase, StepView, Timing, TrackView};
use crate::time::{HAIR, NEVER, Sample, Tick, grid_from};
use alberti_model::{Follow, Latch, Pitch, Rate, Retrigger, Selection, Source};

/// The track as it was before the chord that is being gathered.
#[derive(Debug, Default)]
struct Checkpoint {
    chord: Option<ChordChange>,
    /// The sample that it is from. That is the chord's first, unless a stop or a jump came since.
    at: Sample,
    progress: Progress,
}

/// The last change of pattern.
#[derive(Clone, Copy, Debug)]
struct Choice {
    line: Tick,
    old: Selection,
    new: Selection,
}

/// What the clock and the parameters make of a track on one sample.
#[derive(Clone, Copy, Debug)]
pub(super) struct Conditions {
    pub(super) song_runs: bool,
    /// The song has started, looped or jumped on this sample.
    pub(super) has_jumped: bool,
    /// A key or a scene has just chosen its pattern, which may be the one that it had.
    pub(super) is_chosen: bool,
    /// Lock is on, and the song runs.
    pub(super) is_locked: bool,
    /// Nothing else keeps time, so its chord has started the clock.
    pub(super) starts_clock: bool,
}

impl Conditions {
    /// Whether a chord begins its phrase on its own sample, as there is no grid to wait for.
    fn begins_at_once(self, track: &TrackView) -> bool {
        self.starts_clock || !track.params.sync || track.follows(Follow::Independent) && !self.song_runs
    }
}

#[derive(Debug, Default)]
pub(super) struct Course {
    pub(super) progress: Progress,
    /// The sample from which the chord of the moment counts.
    pub(super) from: Sample,
    /// It stands still until its chord may sound.
    pub(super) is_waiting: bool,
    checkpoint: Checkpoint,
    /// Nothing is known of the time before this sample.
    joined: Sample,
    /// Where the song begins for it: at 0, or where a count-in began.
    song_start: Tick,
    choice: Option<Choice>,
    /// A jump has undone a choice of pattern, so choosing the same again counts.
    has_lost_choice: bool,
    /// When it last passed keys on, if that is what it does.
    passed: Option<Sample>,
    /// When its parts last noted their place.
    held: Option<Sample>,
}

impl Course {
    pub(super) fn is_stepping(&self) -> bool {
        !self.progress.parts.is_empty()
    }

    /// Forgets where it was, to join in afresh on the sample `joined`. The song is at `position`. A
    /// choice of pattern still holds there if the song `has_looped` back to some place after it, or has
    /// come back to its very line.
    pub(super) fn restart(&mut self, joined: Sample, position: Tick, has_looped: bool) {
        self.progress.copy(&Progress::default());
        // A position that the host has rounded can lie just ahead of the song.
        (self.joined, self.from, self.song_start) =
            (joined, joined, if position > -1.0 { 0.0 } else { position });
        let holds =
            |choice: &Choice| (choice.line - position).abs() < 1.0 || has_looped && choice.line < position;
        self.has_lost_choice |= self.choice.take_if(|choice| !holds(choice)).is_some();
        self.is_waiting = false;
        self.renew_checkpoint(joined);
    }

    /// Makes sure that no late key takes the track back past `now`.
    pub(super) fn renew_checkpoint(&mut self, now: Sample) {
        self.checkpoint.at = now;
        self.checkpoint.progress.copy(&self.progress);
    }

    /// Says that the keys which it has played from up to `now` were only taken to be down.
    pub(super) fn doubt_keys(&mut self, now: Sample) {
        self.joined = now;
        self.renew_checkpoint(now);
    }

    /// Whether its settings have changed on this sample.
    pub(super) fn is_edited(&self, now: Sample) -> bool {
        self.held == Some(now)
    }

    /// Forgets any choice of pattern, as the song has stopped.
    pub(super) fn forget_choice(&mut self) {
        self.has_lost_choice |= self.choice.take().is_some();
    }

    /// The chord that is still being gathered at `now`.
    pub(super) fn open_chord(&self, now: Sample) -> Option<ChordChange> {
        self.checkpoint.chord.filter(|chord| now <= chord.open_until || self.is_waiting)
    }

    fn amends(&self, change: &ChordChange, now: Sample) -> bool {
        self.open_chord(now).is_some_and(|chord| chord.from == change.from || self.is_waiting)
    }

    /// The sample from which it will act on `change`.
    pub(super) fn acts_from(&self, change: Option<ChordChange>, carries_on: bool, now: Sample) -> Sample {
        match change {
            Some(change) if self.amends(&change, now) => self.checkpoint.at,
            // Without a checkpoint, an order that carries on cannot go back.
            Some(change) if change.is_new || !carries_on => change.from.max(self.joined),
            _ => now,
        }
    }

    /// Whether it is stepping, and will go on doing so in its own time after `change`.
    pub(super) fn steps_on(&self, change: Option<ChordChange>, latch: Latch, now: Sample) -> bool {
        let Some(change) = change.filter(|change| !change.waits) else { return self.is_stepping() };
        let progress = if self.amends(&change, now) { &self.checkpoint.progress } else { &self.progress };
        !progress.parts.is_empty() && (!change.is_new || latch == Latch::Hold)
    }

    /// Goes back to the sample `from`, which is where `change` counts from.
    pub(super) fn go_back(&mut self, change: ChordChange, from: Sample, struck: &mut Struck, now: Sample) {
        if self.amends(&change, now) {
            self.progress.copy(&self.checkpoint.progress);
            self.checkpoint.chord = Some(change);
        } else if change.open_until > now {
            self.renew_checkpoint(from);
            self.checkpoint.chord = Some(change);
        }
        (self.from, self.is_waiting) = (from, change.waits);
        if from < now {
            struck.take_back(from, Tick::INFINITY);
        }
    }

    /// Ends its steps and their notes, or the keys that it passes on. Echoes go on.
    pub(super) fn stop(&mut self, track: &TrackView, struck: &mut Struck, from: Sample) {
        if self.is_stepping() || self.passed.take().is_some() {
            self.end_parts(track, from);
            struck.end(track.time, from, |_| true);
        }
    }

    fn end_parts(&mut self, track: &TrackView, from: Sample) {
        if let Some(Part { phrase, done, .. }) = self.progress.parts.first() {
            let next = Timing::new(track, phrase).before(from).max(done + 2.0 * HAIR);
            let slot = phrase.slot_from(track, next);
            self.progress.resume = slot.number.div_euclid(slot.leg.path.times.into());
        }
        self.progress.parts.clear();
    }

    /// Sounds the keys as they are.
    pub(super) fn pass_keys(
        &mut self,
        cx: &Context,
        change: Option<ChordChange>,
        struck: &mut Struck,
        now: Sample,
    ) {
        if self.is_stepping() {
            self.stop(cx.track, struck, now);
        }
        (self.is_waiting, self.checkpoint.chord) = (false, None);
        let last = match (self.passed.replace(now), change) {
            (Some(_), None) if self.joined < now => return,
            (last, _) => last.unwrap_or(now),
        };
        let is_new = change.is_some_and(|change| change.is_new) && cx.chord.origin == Origin::Chart;
        // A late key can change where the clock began, and so how its chord is transposed.
        let is_wrong = |note: &Note| {
            let key = note.owner.and_then(|owner| cx.chord.keys.get(owner));
            key.is_none_or(|key| {
                is_new
                    || key.struck > last
                    || key.struck >= cx.from && plan::passed_pitch(cx, key) != Some(note.pitch)
            })
        };
        let wrong = owners(struck, is_wrong);
        struck.end(cx.track.time, now, |owner| owner.is_none_or(|owner| wrong >> owner.get() & 1 == 1));
        // The notes of a strum that have yet to start are put in order again with the new ones.
        struck.cancel_strum(cx.track.time, now);
        let sounding = owners(struck, |_| true);
        plan::pass_keys(cx, |key| sounding >> key.pitch.get() & 1 == 1, &mut Striking::new(cx, struck));
    }

    /// Has it step through its pattern with the chord of the moment, which counts from `cx.from`.
    pub(super) fn step(
        &mut self,
        cx: &Context,
        conditions: Conditions,
        change: Option<ChordChange>,
        struck: &mut Struck,
        now: Sample,
    ) {
        let (track, chord, from) = (cx.track, cx.chord, cx.from);
        let (setup, retrigger, is_new) =
            (track.setup(), track.params.retrigger, change.is_some_and(|change| change.is_new));
        let is_independent = track.follows(Follow::Independent);
        if self.passed.is_some() {
            self.stop(track, struck, from);
        }

        // Under Latch Hold the chord has never gone, so its notes ring on.
        let is_held =
            track.params.latch == Latch::Hold && chord.origin != Origin::Chart && !conditions.is_locked;
        let retriggers = !is_independent && matches!(retrigger, Retrigger::Chord | Retrigger::Note);
        if is_new && (setup.source == Source::Chords || setup.needs_keys() && !is_held) {
            struck.end(track.time, from, |_| true);
        }
        if is_new && setup.needs_keys() && (!is_held || !cx.carries_on || retriggers) {
            self.end_parts(track, from);
        }
        if is_new && retriggers
            || !self.is_stepping()
                && (conditions.starts_clock || !track.params.sync)
                && retrigger != Retrigger::Off
        {
            self.progress.turn.restart_for_chord();
        }
        if change.is_some() {
            self.progress.turn.note_key_change(is_new);
        }

        self.follow_keys(cx, conditions, is_new, struck);
        let (oldest, newest) = chord.onsets().unwrap_or((Sample::MIN, Sample::MIN));
        let takes_its_step = is_new
            && (oldest >= from || cx.carries_on)
            && (setup.needs_keys() || chord.origin != Origin::Chart);
        for index in 0..self.progress.parts.len() {
            let part = &mut self.progress.parts[index];
            let position = Timing::new(track, &part.phrase).before(from);
            if from < now && !cx.carries_on {
                part.done = part.done.min(position);
            }
            if takes_its_step {
                let earliest = self.earliest_step(cx, conditions, index);
                let start = self.progress.parts[index].phrase.slot_from(track, earliest).start(track);
                self.play_again(track, index, start, struck);
            } else if cx.carries_on
                && change.is_some()
                && newest >= from
                && retrigger == Retrigger::Note
                && !is_independent
            {
                let next = position.max(part.done + 2.0 * HAIR);
                part.phrase.retrigger(track, next);
                part.phrase.repeat_steps(track, next, repeats(cx));
            }
        }
    }

    /// Gives the track the parts that its keys call for.
    fn follow_keys(&mut self, cx: &Context, conditions: Conditions, is_new: bool, struck: &mut Struck) {
        let (track, keys, was_idle) = (cx.track, cx.chord.keys.by_pitch(), !self.is_stepping());
        let is_independent = track.follows(Follow::Independent);
        let is_gone = |key: Option<Pitch>| key.is_some_and(|key| cx.chord.keys.get(key).is_none());
        if self.progress.parts.iter().any(|part| is_gone(part.key)) {
            struck.end(track.time, cx.from, is_gone);
            self.progress.parts.retain(|part| !is_gone(part.key));
        }
        let is_in_song = !track.setup().needs_keys() || conditions.is_locked;
        let (oldest, newest) = cx.chord.onsets().unwrap_or_default();
        let times = repeats(cx);
        for place in 0..if is_independent { keys.len() } else { 1 } {
            let key = keys.get(place).filter(|_| is_independent);
            let anchor = match key {
                _ if is_in_song => NEVER,
                _ if cx.carries_on => cx.from,
                Some(key) => key.joined,
                None if track.params.retrigger == Retrigger::Note => newest,
                None => oldest,
            };
            let old = self.progress.parts.get_mut(place).filter(|part| part.key == key.map(|key| key.pitch));
            let done = match old {
                Some(part) if cx.carries_on => {
                    let position =
                        Timing::new(track, &part.phrase).before(cx.from).max(part.done + 2.0 * HAIR);
                    part.phrase.repeat_steps(track, position, times);
                    continue;
                }
                // A counted order must be just where its keys and the parameters put it.
                Some(part)
                    if !track.setup().needs_keys()
                        || part.anchor == anchor && part.phrase.has_pace(track, times) =>
                {
                    continue;
                }
                Some(_) => self.progress.parts.pop_at(place).map(|part| part.done),
                None => None,
            };
            let is_struck = if cx.carries_on {
                is_new || key.is_some_and(|key| key.joined >= cx.from)
            } else {
                !is_in_song
            };
            let phrase = self.new_phrase(cx, conditions, is_struck.then_some(anchor), times);
            let timing = Timing::new(track, &phrase);
            let mut part = Part {
                done: timing.before(cx.from),
                joins: None,
                key: key.map(|key| key.pitch),
                anchor,
                phrase,
            };
            if is_in_song && let Some(done) = done {
                part.done = part.done.max(done);
            } else if !is_in_song && anchor >= cx.from && (is_struck || conditions.begins_at_once(track)) {
                part.done = part.done.min(part.phrase.first - 2.0 * HAIR);
            } else if was_idle || conditions.is_locked {
                part.joins = Some(part.done);
            }
            let _ = self.progress.parts.try_insert(place, part);
        }
    }

    /// The phrase for keys that were `struck` on some sample, or else the song's.
    fn new_phrase(&self, cx: &Context, conditions: Conditions, struck: Option<Sample>, times: u8) -> Phrase {
        let (track, path, retrigger) =
            (cx.track, Path { times, ..Path::new(cx.track.params) }, cx.track.params.retrigger);
        let is_independent = track.follows(Follow::Independent);
        if !track.setup().needs_keys() || conditions.is_locked {
            return self.song_phrase(track, path, conditions.is_locked);
        }
        if conditions.begins_at_once(track) {
            let resumes = retrigger == Retrigger::Off && cx.carries_on && !is_independent;
            let slot = if resumes { self.progress.resume * i64::from(times) } else { 0 };
            return Phrase::at_once(track, path, slot, track.time.line.tick_at(struck.unwrap_or(cx.from)));
        }
        let mut phrase = self.song_phrase(track, Path { times: 1, ..path }, false);
        let earliest = struck.map(|sample| Timing::new(track, &phrase).earliest_for_chord(sample));
        if let Some(earliest) = earliest {
            if is_independent || matches!(retrigger, Retrigger::Chord | Retrigger::Note) {
                return Phrase::on_grid(track, path, earliest);
            }
            phrase.first = phrase.first.min(earliest);
            phrase.first = phrase.slot_from(track, earliest).start(track);
        }
        let position = earliest.unwrap_or_else(|| Timing::new(track, &phrase).before(cx.from));
        phrase.repeat_steps(track, position, times);
        phrase
    }

    /// The phrase that the song's position gives, with the last choice of pattern.
    pub(super) fn song_phrase(&self, track: &TrackView, path: Path, is_locked: bool) -> Phrase {
        let Some(choice) = self.choice.filter(|choice| choice.new == path.selection) else {
            return Phrase::in_song(path, self.song_start);
        };
        let mut phrase = Phrase::in_song(Path { selection: choice.old, ..path }, self.song_start);
        phrase.switch(track, choice.new, choice.line, is_locked || track.setup().join_in_place);
        phrase
    }

    /// The written start of the earliest step of a part that the new chord is in time for. Under Lock,
    /// a chord from a clip is never late, as a playback that began with it could not know that.
    fn earliest_step(&self, cx: &Context, conditions: Conditions, part: usize) -> Tick {
        let (timing, song) = (Timing::new(cx.track, &self.progress.parts[part].phrase), &cx.track.time.song);
        let line = song.due(grid_from(song.first_tick_of(cx.from), Rate::SIXTEENTH.ticks()) as f64);
        match conditions.is_locked && (line == cx.from || cx.from == self.joined) {
            true => timing.straight(cx.track.time.line.first_tick_of(cx.from)),
            false => timing.earliest_for_chord(cx.from),
        }
    }

    /// Has a part play the step at `start` afresh, in place of what it has struck from there on.
    fn play_again(&mut self, track: &TrackView, part: usize, start: Tick, struck: &mut Struck) {
        let part = &mut self.progress.parts[part];
        let (slot, timing) = (part.phrase.slot_from(track, start), Timing::new(track, &part.phrase));
        let earliest =
            slot.start(track) + timing.nudge(&StepView::new(track, &slot.leg, slot.number)).min(0.0);
        part.done = part.done.min(earliest - 2.0 * HAIR);
        part.joins = part.joins.map(|_| part.done);
        struck.take_back(NEVER, timing.swung(start));
        self.progress.turn.undo_step(start);
    }

    /// Takes up the parameters that shape the way through the patterns.
    pub(super) fn follow_params(
        &mut self,
        track: &TrackView,
        conditions: Conditions,
        struck: &mut Struck,
        now: Sample,
    ) {
        let (wanted, is_chosen) = (track.params.pattern, conditions.is_chosen);
        let has_lost_choice = is_chosen && std::mem::take(&mut self.has_lost_choice);
        for index in 0..self.progress.parts.len() {
            let Part { phrase, done, .. } = &mut self.progress.parts[index];
            let position = Timing::new(track, phrase).straight(track.time.line.first_tick_of(now));
            phrase.follow_params(track, position.max(*done + 2.0 * HAIR));
            if phrase.last_selection() == wanted && !is_chosen {
                continue;
            }
            phrase.cancel_switch(position);
            let (old, line) = (phrase.selection_at(position), phrase.switch_line(track, position));
            let is_here = track.time.line.due(Timing::new(track, phrase).swung(line)) <= now;
            let begins_again = is_chosen
                && phrase.is_in_song
                && if conditions.has_jumped { is_here } else { has_lost_choice };
            if old == wanted && !begins_again {
                self.choice.take_if(|choice| choice.new != wanted);
                continue;
            }
            let phrase = &mut self.progress.parts[index].phrase;
            phrase.switch(track, wanted, line, conditions.is_locked || track.setup().join_in_place);
            self.choice = conditions.song_runs.then_some(Choice { line, old, new: wanted });
            if line >= position {
                // The old pattern may have played that step early.
                self.play_again(track, index, line, struck);
            }
        }
    }

    /// Has it look for the notes that are under way at `now`.
    pub(super) fn join_again(&mut self, track: &TrackView, now: Sample) {
        for part in &mut self.progress.parts {
            part.done = part.done.max(Timing::new(track, &part.phrase).before(now));
            part.joins = Some(part.done);
        }
    }

    /// Notes where each part has got to by `now`. Call it before anything moves the hits, or adds some.
    pub(super) fn hold_place(&mut self, track: &TrackView, now: Sample) {
        if self.held.replace(now) == Some(now) || self.is_waiting {
            return;
        }
        for part in &mut self.progress.parts {
            part.done = part.done.max(Timing::new(track, &part.phrase).before(now));
        }
    }

    /// Lets the bar that is under way run on as it began. Call it before the bar lines move.
    pub(super) fn keep_bar(&mut self, track: &TrackView, now: Sample) {
        for Part { phrase, .. } in self.progress.parts.iter_mut().chain(&mut self.checkpoint.progress.parts) {
            phrase.keep_bar(track, Timing::new(track, phrase).straight(track.time.line.first_tick_of(now)));
        }
    }

    /// Moves all its times, as the track's clock has been set anew.
    pub(super) fn shift(&mut self, by: Tick) {
        self.progress.shift(by);
        self.checkpoint.progress.shift(by);
    }
}

/// How many times each step plays: once, or once for each key under Follow Repeat.
fn repeats(cx: &Context) -> u8 {
    if cx.track.follows(Follow::Repeat) { cx.chord.keys.by_pitch().len() as u8 } else { 1 }
}

/// The keys that pass through and whose notes match, as bits.
fn owners(struck: &Struck, matches: impl Fn(&Note) -> bool) -> u128 {
    let notes =
        struck.notes().iter().filter(|note| note.is_key() && note.off == Tick::INFINITY && matches(note));
    notes.filter_map(|note| note.owner).fold(0, |bits, pitch| bits | 1 << pitch.get())
}
