//! Edits to a whole pattern. Lanes that follow the pattern move with its steps.

use crate::{
    LaneKind, Note, NoteLength, Pattern, STEP_UNITS, Source, Step, StepCount, Tone, Trig, Value, Voice,
};

impl Pattern {
    /// Rebuilds the pattern from the old steps that `origins` names; `None` is an empty step.
    fn rearrange(&mut self, origins: &[Option<usize>]) {
        // What is kept past the end stays as far past it.
        let (old, new) = (self.steps.len(), origins.len());
        let moved = |place: &mut usize| {
            *place = *place + new - old;
            *place < StepCount::LIMIT
        };
        self.kept.retain_mut(|kept| moved(&mut kept.0));
        for lane in self.lanes.iter_mut().filter(|lane| lane.length.is_none()) {
            lane.kept.retain_mut(|kept| moved(&mut kept.0));
        }
        for kind in LaneKind::all() {
            if self.lane(kind).length().is_none() && !self.lane(kind).values().is_empty() {
                let value = |from: &Option<usize>| {
                    from.map_or(kind.spec().default, |from| self.lane_value(kind, from)) as i16
                };
                self.lanes[kind.index()].values = origins.iter().map(value).collect();
            }
        }
        let step = |from: &Option<usize>| from.map(|from| self.steps[from].clone()).unwrap_or_default();
        self.steps = origins.iter().map(step).collect();
        self.trim_lanes();
    }

    /// Moves every step later by `steps`, or earlier if negative, wrapping round.
    pub fn rotate(&mut self, steps: i32) {
        let len = self.steps.len() as i32;
        let origins: Vec<_> = (0..len).map(|to| Some((to - steps).rem_euclid(len) as usize)).collect();
        self.rearrange(&origins);
    }

    /// Mirrors the pattern in time: each note starts where its mirror image does.
    pub fn reverse(&mut self) {
        let len = self.steps.len();
        self.rearrange(&(0..len).rev().map(Some).collect::<Vec<_>>());
        // A long note now hangs off the step on which it should end.
        for index in 0..len {
            for note in self.steps[index].notes().to_vec() {
                let start = index.saturating_sub(note.length.whole_steps() - 1);
                if let Some(voice) = (start != index).then(|| self.steps[start].add(note)).flatten() {
                    let rules = self.steps[index].rules(note.voice);
                    self.steps[start].set_rules(voice, rules);
                    self.steps[index].remove(note.voice);
                }
            }
        }
        // Likewise ties now come before the step that they hold.
        for index in (1..len).rev() {
            if (self.steps[index - 1].trig, self.steps[index].trig) == (Trig::Tie, Trig::On) {
                (self.steps[index - 1].trig, self.steps[index].trig) = (Trig::On, Trig::Tie);
            }
        }
    }

    /// Repeats the pattern after itself; `false` if that would pass the limit.
    pub fn double(&mut self) -> bool {
        let len = self.steps.len();
        let fits = 2 * len <= StepCount::LIMIT;
        if fits {
            self.rearrange(&(0..len).chain(0..len).map(Some).collect::<Vec<_>>());
        }
        fits
    }

    /// Inserts an empty step before `at`; notes that cross it grow. `false` at the limit.
    pub fn insert_step(&mut self, at: usize) -> bool {
        let (len, at) = (self.steps.len(), at.min(self.steps.len()));
        if len == StepCount::LIMIT {
            return false;
        }
        self.stretch_notes_over(at, 1);
        let value = self.steps[at.min(len - 1)].value;
        self.rearrange(&(0..at).map(Some).chain([None]).chain((at..len).map(Some)).collect::<Vec<_>>());
        self.steps[at].value = value;
        true
    }

    /// Deletes a step; notes that cross it shrink. `false` if it is the only one.
    pub fn delete_step(&mut self, at: usize) -> bool {
        let len = self.steps.len();
        if len == 1 || at >= len {
            return false;
        }
        self.stretch_notes_over(at, -1);
        self.rearrange(&(0..len).filter(|&index| index != at).map(Some).collect::<Vec<_>>());
        true
    }

    fn stretch_notes_over(&mut self, at: usize, by: i32) {
        for (index, step) in self.steps[..at].iter_mut().enumerate() {
            for note in step.notes().to_vec() {
                if index + note.length.whole_steps() > at {
                    let to_the_cut = (at - index) as i32 * STEP_UNITS;
                    let length = (note.length.raw() + by * STEP_UNITS).max(to_the_cut);
                    step.put(Note { length: NoteLength::clamped(length), ..note });
                }
            }
        }
    }

    /// Spreads `hits` as evenly as can be over the steps, the first on step `shift`. On an Arp or
    /// Chords track they are its active steps; on the others they replace the notes on `tone`'s row,
    /// as far as that goes.
    pub fn euclid(&mut self, source: Source, tone: Tone, hits: usize, shift: usize) {
        let own_length = if let Tone::Fixed(pitch) = tone { self.row_length(pitch) } else { None };
        let len = own_length.filter(|_| source == Source::Notes).unwrap_or(self.length()).steps();
        for index in 0..len {
            let hit = ((index + len - shift % len) % len * hits) % len < hits;
            if matches!(source, Source::Arp | Source::Chords) {
                self.steps[index].trig = if hit { Trig::On } else { Trig::Off };
                continue;
            }
            self.steps[index].remove_row(source, tone.row(source));
            if hit {
                self.add_note(index, Note::new(tone));
            }
        }
    }

    /// Adds a note to a step, in a voice where no longer note is still sounding if there is one,
    /// so that the tracker shows both whole. `None` if the step is full or does not exist.
    pub fn add_note(&mut self, index: usize, note: Note) -> Option<Voice> {
        let here = self.steps.get(index)?;
        let free = |&voice: &Voice| here.note(voice).is_none() && self.sustained(index, voice).is_none();
        let voice = std::iter::once(note.voice).chain(Voice::all()).find(free).unwrap_or(note.voice);
        self.steps[index].add(Note { voice, ..note })
    }

    /// The step and note that, begun earlier in `voice`, still sounds at step `index`.
    pub fn sustained(&self, index: usize, voice: Voice) -> Option<(usize, Note)> {
        let mut earlier = self.steps.get(..index)?.iter().enumerate().rev();
        let (start, note) = earlier.find_map(|(start, step)| Some((start, *step.note(voice)?)))?;
        (start + note.length.whole_steps() > index).then_some((start, note))
    }
}

impl Step {
    /// Removes the notes that a track with `source` shows on `row`.
    pub fn remove_row(&mut self, source: Source, row: i32) {
        for note in self.notes().to_vec() {
            if note.tone.row(source) == row {
                self.remove(note.voice);
            }
        }
    }
}
