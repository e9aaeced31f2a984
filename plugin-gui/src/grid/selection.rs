//! The chosen step and notes, and what can be done to them.

use super::rows;
use crate::session::Session;
use alberti_model::{Note, NoteRules, Pattern, Source, StepCount, Tone, Voice};
use std::collections::BTreeSet;

/// A note's step and voice.
pub type NoteKey = (usize, Voice);

/// A note away from its step, with the rules that travel with it.
type Lifted = (usize, Note, NoteRules);

#[derive(Default)]
pub struct Selection {
    /// The step that the inspector shows, where pasting and step recording begin.
    pub step: usize,
    pub notes: BTreeSet<NoteKey>,
    /// The row that was last touched. On a drum track the lane edits its velocities.
    pub row: Option<i32>,
    /// Notes with their distance from the first.
    copied: Vec<Lifted>,
}

/// Adds notes, in place of any on the same step and row. `None` if one has no room.
fn place(pattern: &mut Pattern, source: Source, notes: &[Lifted]) -> Option<BTreeSet<NoteKey>> {
    for (step, note, _) in notes {
        pattern.steps_mut().get_mut(*step)?.remove_row(source, note.tone.row(source));
    }
    let add = |&(index, note, rules): &Lifted| {
        let step = &mut pattern.steps_mut()[index];
        let voice = step.add(note)?;
        step.set_rules(voice, rules);
        Some((index, voice))
    };
    notes.iter().map(add).collect()
}

fn lift(pattern: &Pattern, keys: &BTreeSet<NoteKey>) -> Vec<Lifted> {
    let lifted = |&(index, voice): &NoteKey| {
        let step = pattern.steps().get(index)?;
        Some((index, *step.note(voice)?, step.rules(voice)))
    };
    keys.iter().filter_map(lifted).collect()
}

/// `pattern` with some notes moved by steps and by places among `rows`, and where they now are. They stop at the edges. `None` if a
/// step would overflow.
pub fn moved(
    pattern: &Pattern,
    source: Source,
    keys: &BTreeSet<NoteKey>,
    (steps, by): (i32, i32),
    rows: &[i32],
) -> Option<(Pattern, BTreeSet<NoteKey>)> {
    let mut pattern = pattern.clone();
    let lifted = lift(&pattern, keys);
    lifted.iter().for_each(|(step, note, _)| _ = pattern.steps_mut()[*step].remove(note.voice));
    let steps =
        steps.clamp(-(lifted.first()?.0 as i32), (pattern.steps().len() - 1 - lifted.last()?.0) as i32);
    let place_of = |item: &Lifted| rows::place(rows, item.1.tone.row(source)).min(rows.len() - 1) as i32;
    let by = by.clamp(
        -lifted.iter().map(place_of).min()?,
        rows.len() as i32 - 1 - lifted.iter().map(place_of).max()?,
    );
    let shift = |item: &Lifted| {
        let tone =
            if by == 0 { item.1.tone } else { Tone::from_row(source, rows[(place_of(item) + by) as usize]) };
        ((item.0 as i32 + steps) as usize, Note { tone, ..item.1 }, item.2)
    };
    let keys = place(&mut pattern, source, &lifted.iter().map(shift).collect::<Vec<_>>())?;
    Some((pattern, keys))
}

impl Selection {
    /// Forgets what is chosen, but not what was copied.
    pub fn reset(&mut self) {
        (self.step, self.row) = (0, None);
        self.notes.clear();
    }

    /// Drops what an undo or another page has taken away.
    pub fn keep_valid(&mut self, pattern: &Pattern) {
        self.step = self.step.min(pattern.steps().len() - 1);
        self.notes.retain(|&(step, voice)| {
            pattern.steps().get(step).is_some_and(|step| step.note(voice).is_some())
        });
    }

    /// Chooses a step and the notes on it.
    pub fn choose_step(&mut self, pattern: &Pattern, step: usize) {
        self.step = step.min(pattern.steps().len() - 1);
        self.notes = pattern.steps()[self.step].notes().iter().map(|note| (self.step, note.voice)).collect();
    }

    pub fn choose_all(&mut self, pattern: &Pattern) {
        self.notes = pattern.notes().map(|(step, note)| (step, note.voice)).collect();
    }

    pub fn chosen<'a>(&'a self, pattern: &'a Pattern) -> impl Iterator<Item = (usize, Note)> + 'a {
        self.notes.iter().filter_map(|&(step, voice)| Some((step, *pattern.steps().get(step)?.note(voice)?)))
    }

    /// Changes every chosen note.
    pub fn change(&self, session: &mut Session, label: &'static str, change: impl Fn(Note) -> Note) {
        let notes: Vec<_> = self.chosen(session.pattern()).collect();
        session.edit_pattern(label, |pattern| {
            notes.iter().for_each(|&(step, note)| pattern.steps_mut()[step].put(change(note)))
        });
    }

    /// Changes the rules of every chosen note.
    pub fn change_rules(&self, session: &mut Session, change: impl Fn(&mut NoteRules)) {
        session.edit_pattern("Note Rule", |pattern| {
            for (step, note, mut rules) in lift(pattern, &self.notes) {
                change(&mut rules);
                pattern.steps_mut()[step].set_rules(note.voice, rules);
            }
        });
    }

    pub fn delete(&mut self, session: &mut Session) {
        let notes = std::mem::take(&mut self.notes);
        session.edit_pattern("Delete Notes", |pattern| {
            notes.iter().for_each(|&(step, voice)| _ = pattern.steps_mut()[step].remove(voice))
        });
    }

    pub fn shift(&mut self, session: &mut Session, steps: i32, by: i32, rows: &[i32]) {
        if let Some((pattern, notes)) =
            moved(session.pattern(), session.shown().setup.source, &self.notes, (steps, by), rows)
        {
            session.edit_pattern("Move Notes", |shown| *shown = pattern);
            self.notes = notes;
        }
    }

    fn relative(&self, pattern: &Pattern) -> Vec<Lifted> {
        let first = self.notes.first().map_or(0, |key| key.0);
        lift(pattern, &self.notes)
            .into_iter()
            .map(|(step, note, rules)| (step - first, note, rules))
            .collect()
    }

    pub fn copy(&mut self, pattern: &Pattern) {
        self.copied = self.relative(pattern);
    }

    pub fn can_paste(&self) -> bool {
        !self.copied.is_empty()
    }

    pub fn paste(&mut self, session: &mut Session) {
        self.insert(session, "Paste Notes", self.step, &self.copied.clone());
    }

    /// Repeats the chosen notes straight after themselves.
    pub fn duplicate(&mut self, session: &mut Session) {
        let end = self.chosen(session.pattern()).map(|(step, note)| step + note.length.whole_steps()).max();
        self.insert(session, "Duplicate Notes", end.unwrap_or(0), &self.relative(session.pattern()));
    }

    /// The pattern grows to make room.
    fn insert(&mut self, session: &mut Session, label: &'static str, at: usize, notes: &[Lifted]) {
        let notes: Vec<_> = notes.iter().map(|&(step, note, rules)| (at + step, note, rules)).collect();
        let Some(&(last, ..)) = notes.last() else { return };
        let mut pattern = Pattern::clone(session.pattern());
        pattern.resize(pattern.length().max(StepCount::of(last + 1)));
        match place(&mut pattern, session.shown().setup.source, &notes) {
            Some(placed) => {
                session.edit_pattern(label, |shown| *shown = pattern);
                (self.step, self.notes) = (at, placed);
            }
            None => session
                .complain("There is no room for those notes: a step holds 8, and a pattern 4,096 steps."),
        }
    }
}
