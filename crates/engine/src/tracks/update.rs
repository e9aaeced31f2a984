//! Acting on [`Changes`]: stopping, starting, and fitting what is lined up to what has changed.

use super::controls::Controls;
use super::cursor::{self, Cursor, Slot};
use super::progress::{Progress, State};
use super::step::StepView;
use super::{Changes, Conditions, Context, strike};
use crate::ledger::{Ledger, Lift, Role, Sounding, Until};
use crate::time::Motion;
use alberti_model::{Follow, Latch, Pitch, Retrigger, Source};

impl Progress {
    /// Whether it is stepping, and will go on doing so in its own time after `changes`.
    pub(super) fn steps_on(&self, cx: &Context, changes: &Changes, allowed: Conditions) -> bool {
        let chord_left = changes.new_chord && (cx.params.latch != Latch::Hold || cx.harmony.is_charted());
        self.state == State::Stepping
            && allowed.allow_steps(cx)
            && !(changes.replaced || chord_left || changes.motion >= Motion::Looped)
    }

    pub(super) fn update(
        &mut self,
        cx: &Context,
        changes: &Changes,
        allowed: Conditions,
        controls: &mut Controls,
        ledger: &mut Ledger,
    ) {
        let played_ahead = allowed.allow_steps(cx) && self.has_played_ahead(cx, changes);
        if played_ahead {
            ledger.detach(|note| note.track == Some(cx.id) && note.start >= self.last_step.due);
        }
        self.end_notes(cx, changes, allowed, controls, ledger);
        if changes.order_chosen || changes.replaced || changes.motion >= Motion::Looped && !played_ahead {
            self.picker.restart_order();
            if let State::Idle { resume } = &mut self.state {
                *resume = 0;
            }
        }
        if changes.keys_since.is_some() {
            self.picker.note_key_change(changes.new_chord);
        }
        if allowed.enabled && cx.passes_keys() {
            let was_passing = std::mem::replace(&mut self.state, State::Passing) == State::Passing;
            if changes.keys_since.is_some() || !was_passing {
                let since = changes.keys_since.unwrap_or(cx.now);
                self.passed_odd ^= changes.new_chord && since == cx.now;
                // The notes of a strum that have yet to start are put in order again with the new ones.
                self.feel.cancel_strum(|_| true);
                strike::pass_keys(cx, since, self.passed_odd, ledger);
                self.feel.play(cx, ledger);
            }
        } else if allowed.allow_steps(cx) {
            self.refit(cx, changes, ledger);
            match cx.follows(Follow::Independent) {
                true => self.start_each_key(cx, changes, allowed, played_ahead),
                false => self.start(cx, changes, allowed, played_ahead, ledger),
            }
            self.state = State::Stepping;
            if cx.track.setup.source == Source::Chords {
                self.find_chord(cx, changes, ledger);
            }
        }
    }

    /// Enters the chord of the step that is under way, on a Chords track that has started or changed.
    fn find_chord(&mut self, cx: &Context, changes: &Changes, ledger: &mut Ledger) {
        let Some(&Cursor { at, next, last, .. }) = self.cursors.first() else { return };
        let slot = Slot { number: at.number - 1, nudge: 0.0, ..at };
        let view = StepView::new(cx, slot.path, slot.path.place(cx.index, slot.number));
        let is_moved = |end: f64| end != slot.tick(cx, view.steps_to_next_chord() as f64);
        if changes.silenced || changes.edited && self.chord_end.is_some_and(is_moved) {
            self.chord_end = None;
        }
        if next.due > cx.now && last.is_some() {
            self.enter_chord(cx, &view, slot, false, ledger);
        }
    }

    /// Ends whatever must end, and leaves the track idle if it stops.
    fn end_notes(
        &mut self,
        cx: &Context,
        changes: &Changes,
        allowed: Conditions,
        controls: &mut Controls,
        ledger: &mut Ledger,
    ) {
        let is_own = |note: &Sounding| note.track == Some(cx.id);
        let is_timed = |note: &Sounding| is_own(note) && matches!(note.until, Until::Tick(_));
        let stops = self.state == State::Stepping && !self.steps_on(cx, changes, allowed);
        let stops_passing = self.state == State::Passing && !(allowed.enabled && cx.passes_keys());
        if changes.silenced || changes.replaced || stops_passing {
            // A track that is only muted goes on giving keys to others.
            let keeps_keys = !changes.replaced && !stops_passing;
            ledger.end(cx.now, |note| is_own(note) && !(keeps_keys && note.role == Role::Key));
            if self.state == State::Passing {
                self.state = State::Idle { resume: 0 };
            }
        }
        if changes.is_final() || !allowed.enabled {
            self.feel.clear();
            ledger.end(cx.now, |note| is_own(note) && note.role == Role::Echo);
            if changes.motion >= Motion::Stopped {
                self.passed_odd = true;
            }
        }
        let lift = Lift::gentle(cx.clock);
        if changes.motion >= Motion::Stopped || stops && (changes.keys_since.is_none() || !allowed.enabled) {
            ledger.end(cx.now, is_timed);
        } else if stops {
            ledger.lift(cx.now, lift, is_timed);
        }
        if stops || changes.is_final() {
            controls.release(cx, ledger);
        }
        if stops {
            self.state = State::Idle { resume: self.cursors.first().map_or(0, |cursor| cursor.at.number) };
            self.cursors.clear();
            self.pending.clear();
            self.feel.cancel_strum(|_| true);
            (self.picker.voiced, self.chord_end) = Default::default();
        }

        let is_gone = |key: Option<Pitch>| key.is_some_and(|key| cx.keys.get(key).is_none());
        let lost_its_key = |note: &Sounding| {
            is_own(note) && is_gone(note.key.map(|_| note.chord_note)) && note.role != Role::Echo
        };
        if cx.track.setup.needs_keys() {
            self.feel.cancel_strum(lost_its_key);
        }
        if self.state == State::Passing {
            ledger.let_go(cx.now, lift, lost_its_key);
        } else if cx.follows(Follow::Independent) {
            ledger.lift(cx.now, lift, lost_its_key);
            self.cursors.retain(|cursor| !is_gone(cursor.at.key));
            self.pending.retain(|hits| !is_gone(hits.slot.key));
        }
    }

    fn refit(&mut self, cx: &Context, changes: &Changes, ledger: &mut Ledger) {
        if matches!(changes.motion, Motion::Retimed | Motion::Stopped) {
            ledger.retime(cx.now, cx.id, cx.line);
            self.cursors.iter_mut().for_each(|cursor| cursor.retime(cx));
            self.pending.iter_mut().for_each(|hits| hits.retime(cx));
        }
        // Repeats move the path, so what they have lined up cannot be worked out again.
        let recalls = changes.edited && !cx.follows(Follow::Repeat);
        if recalls {
            self.pending.clear();
        }
        for index in 0..self.cursors.len() {
            if changes.edited {
                self.cursors[index].adapt(cx);
            }
            if recalls {
                self.recall(cx, self.cursors[index]);
            }
            if changes.edited || changes.pattern_chosen {
                self.cursors[index].queue_switch(cx, changes.pattern_chosen);
            }
        }
    }

    /// Gives each key that has none its own copy of the pattern.
    fn start_each_key(&mut self, cx: &Context, changes: &Changes, allowed: Conditions, played_ahead: bool) {
        for key in cx.keys.by_pitch() {
            let is_new = changes.keys_since.is_some_and(|since| key.joined >= since);
            match self.cursors.iter().any(|cursor| cursor.at.key == Some(key.pitch)) {
                true => {}
                false if !is_new && !allowed.fresh_clock => {
                    self.join_song(cx, Some(key.pitch), changes.motion, played_ahead)
                }
                false if allowed.song_runs && cx.params.sync => {
                    self.add(Cursor::on_grid(cx, Some(key.pitch)))
                }
                false => self.add(Cursor::at_once(cx, Some(key.pitch), 0)),
            }
        }
    }

    fn start(
        &mut self,
        cx: &Context,
        changes: &Changes,
        allowed: Conditions,
        played_ahead: bool,
        ledger: &mut Ledger,
    ) {
        let retrigger = if cx.track.setup.needs_keys() { cx.params.retrigger } else { Retrigger::Off };
        let restarts = changes.new_chord && matches!(retrigger, Retrigger::Chord | Retrigger::Note);
        if restarts {
            self.cursors.clear();
            self.pending.clear();
            self.restart_order_for_chord(cx);
        }
        let was_struck =
            changes.keys_since.is_some_and(|since| cx.keys.by_pitch().iter().any(|key| key.struck >= since));
        match self.cursors.first_mut() {
            Some(cursor) if changes.new_keys => {
                if cursor.go_back_for_late_chord(cx) {
                    self.pending.retain(|hits| hits.start != cursor.next.place.start);
                }
            }
            Some(cursor) if was_struck && retrigger == Retrigger::Note => cursor.retrigger(cx),
            Some(_) => {}
            None if allowed.fresh_clock => {
                let resume = match self.state {
                    State::Idle { resume } if retrigger == Retrigger::Off => resume,
                    _ => 0,
                };
                if retrigger != Retrigger::Off {
                    self.restart_order_for_chord(cx);
                }
                return self.add(Cursor::at_once(cx, None, resume));
            }
            None if restarts => self.add(Cursor::on_grid(cx, None)),
            None if changes.new_chord && (changes.motion < Motion::Looped || cx.harmony.is_charted()) => {
                let cursor = Cursor::in_song(cx, None, cursor::earliest_for_new_chord(cx), 0);
                if cx.harmony.is_charted() {
                    // The order follows from the position, so that it is the same after a seek.
                    self.picker.resume_order(cx, cursor.next.slot.number);
                }
                self.add(cursor)
            }
            None => return self.join_song(cx, None, changes.motion, played_ahead),
        }
        // A late chord plays a step that the old chord has played already, in its place.
        let replayed = self.cursors.first().map(|cursor| cursor.next.due).filter(|&due| due < cx.now);
        if let Some(due) = replayed.filter(|&due| changes.new_keys && due <= self.last_step.due) {
            self.picker.undo_step();
            ledger.lift(cx.now, Lift::gentle(cx.clock), |note| {
                note.track == Some(cx.id) && note.start >= due && note.role != Role::Echo
            });
        }
    }

    /// A track that follows a Chords track carries nothing over, as it could not after a seek.
    fn restart_order_for_chord(&mut self, cx: &Context) {
        if cx.harmony.is_charted() { self.picker.restart_order() } else { self.picker.restart_for_chord() }
    }

    pub(super) fn add(&mut self, cursor: Cursor) {
        if self.cursors.len() < self.cursors.capacity() {
            self.cursors.push(cursor);
        }
    }
}
