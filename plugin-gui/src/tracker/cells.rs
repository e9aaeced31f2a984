//! A pattern as rows and voice columns, and the edits that a tracker makes to it.

use alberti_model::{Note, NoteLength, Pattern, STEP_UNITS, Source, Step, Tone, Value, Voice};
use std::ops::RangeInclusive;

/// What one voice does in one row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Cell {
    Silence,
    /// The note from an earlier row goes on.
    Sustain,
    Start(Note),
}

/// Some rows and voices of one pattern.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Block {
    pub rows: RangeInclusive<usize>,
    pub voices: RangeInclusive<usize>,
}

impl Block {
    pub fn places(&self) -> impl Iterator<Item = (usize, Voice)> {
        self.rows
            .clone()
            .flat_map(|row| self.voices.clone().map(move |voice| (row, Voice::from_index(voice))))
    }
}

/// The cells of the rows from `first` on. Only the first needs a search back through the pattern.
pub(super) fn rows(pattern: &Pattern, first: usize) -> impl Iterator<Item = [Cell; Step::VOICES]> {
    let mut ends: [usize; Step::VOICES] = std::array::from_fn(|voice| {
        pattern
            .sustained(first, Voice::from_index(voice))
            .map_or(0, |(start, note)| start + note.length.whole_steps())
    });
    pattern.steps().iter().enumerate().skip(first).map(move |(row, step)| {
        std::array::from_fn(|voice| match step.note(Voice::from_index(voice)) {
            Some(&note) => {
                ends[voice] = row + note.length.whole_steps();
                Cell::Start(note)
            }
            None if row < ends[voice] => Cell::Sustain,
            None => Cell::Silence,
        })
    })
}

fn lasting(note: Note, rows: usize) -> Note {
    Note { length: NoteLength::clamped(rows as i32 * STEP_UNITS), ..note }
}

/// Ends whatever sounds in `voice` just before `row`.
fn cut(pattern: &mut Pattern, row: usize, voice: Voice) {
    if let Some((start, note)) = pattern.sustained(row, voice) {
        pattern.steps_mut()[start].put(lasting(note, row - start));
    }
}

/// Starts a note. One that takes another's place keeps its length and timing.
pub(super) fn enter(pattern: &mut Pattern, row: usize, note: Note) {
    cut(pattern, row, note.voice);
    if let Some(step) = pattern.steps_mut().get_mut(row) {
        let old = step.note(note.voice).copied().unwrap_or(note);
        step.put(Note { length: old.length, offset: old.offset, ..note });
    }
}

/// Makes a block silent. A note that ran into it ends there.
pub(super) fn silence(pattern: &mut Pattern, block: &Block) {
    for voice in block.voices.clone().map(Voice::from_index) {
        cut(pattern, *block.rows.start(), voice);
    }
    for (row, voice) in block.places() {
        pattern.steps_mut().get_mut(row).and_then(|step| step.remove(voice));
    }
}

/// Holds the last note above through `row`; `false` if the voice has none.
pub(super) fn sustain(pattern: &mut Pattern, row: usize, voice: Voice) -> bool {
    let steps = pattern.steps_mut();
    let above =
        steps.iter().enumerate().take(row).rev().find_map(|(start, step)| Some((start, *step.note(voice)?)));
    let (Some((start, note)), Some(step)) = (above, steps.get_mut(row)) else { return false };
    let end = row + step.remove(voice).map_or(1, |replaced| replaced.length.whole_steps());
    if start + note.length.whole_steps() < end {
        steps[start].put(lasting(note, end - start));
    }
    true
}

/// Changes every note that starts in a block.
pub(super) fn change(pattern: &mut Pattern, block: &Block, change: impl Fn(Note) -> Note) {
    for (row, voice) in block.places() {
        if let Some(step) = pattern.steps_mut().get_mut(row)
            && let Some(&note) = step.note(voice)
        {
            step.put(change(note));
        }
    }
}

/// Moves a block's notes by rows of the grid; `false`, and nothing moves, if one would leave the range.
pub(super) fn transpose(pattern: &mut Pattern, block: &Block, source: Source, by: i32) -> bool {
    let mut notes = block.places().filter_map(|(row, voice)| pattern.steps().get(row)?.note(voice));
    let fits = notes.all(|note| Tone::rows(source).contains(&(note.tone.row(source) + by)));
    if fits {
        change(pattern, block, |note| Note {
            tone: Tone::from_row(source, note.tone.row(source) + by),
            ..note
        });
    }
    fits
}

/// A copied block.
#[derive(Clone, Debug)]
pub(super) struct Clip {
    steps: Vec<Step>,
    voices: RangeInclusive<usize>,
}

impl Clip {
    pub fn copy(pattern: &Pattern, block: &Block) -> Self {
        let steps = pattern.steps().iter().take(block.rows.end() + 1).skip(*block.rows.start());
        Self { steps: steps.cloned().collect(), voices: block.voices.clone() }
    }

    /// Whole rows carry their durations and chords, and always land on whole rows.
    fn is_whole_rows(&self) -> bool {
        self.voices == (0..=Step::VOICES - 1)
    }

    /// Puts the clip's top left corner at a cell, making the pattern longer if need be. Returns how
    /// many notes found no room.
    pub fn paste(&self, pattern: &mut Pattern, row: usize, voice: usize) -> usize {
        let first = if self.is_whole_rows() { 0 } else { voice };
        let end = row + self.steps.len();
        if end > pattern.steps().len() {
            pattern.resize(alberti_model::StepCount::of(end));
        }
        let last = (first + self.voices.end() - self.voices.start()).min(Step::VOICES - 1);
        silence(pattern, &Block { rows: row..=end.saturating_sub(1), voices: first..=last });
        let mut lost = 0;
        for (copied, row) in self.steps.iter().zip(row..) {
            let mut step = pattern.steps_mut().get_mut(row);
            if let Some(step) = step.as_mut().filter(|_| self.is_whole_rows()) {
                (step.trig, step.value, step.chord) = (copied.trig, copied.value, copied.chord);
            }
            for note in copied.notes().iter().filter(|note| self.voices.contains(&note.voice.index())) {
                let column = first + note.voice.index() - self.voices.start();
                match step.as_mut().filter(|_| column < Step::VOICES) {
                    Some(step) => {
                        let voice = Voice::from_index(column);
                        step.put(Note { voice, ..*note });
                        step.set_rules(voice, copied.rules(note.voice));
                    }
                    None => lost += 1,
                }
            }
        }
        lost
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alberti_formats::tracker;

    fn pattern(rows: &str) -> Pattern {
        let text: String = rows.split(',').map(|row| format!("4 {row}\n")).collect();
        Pattern::clone(&tracker::read(&format!("A\n{text}")).unwrap().preset.document.tracks[0].patterns[0])
    }

    #[test]
    fn a_note_ends_the_one_that_was_sustained_in_its_column() {
        let mut edited = pattern("48,==,==,==");
        enter(&mut edited, 2, Note::new("D4".parse().unwrap()));
        assert_eq!(edited, pattern("48,==,50,.."));
    }

    #[test]
    fn sustain_fills_a_gap_and_takes_over_the_rest_of_a_note() {
        let mut edited = pattern("48,..,50,==,..");
        assert!(sustain(&mut edited, 2, Voice::default()));
        assert_eq!(edited, pattern("48,==,==,==,.."));
        assert!(!sustain(&mut edited, 0, Voice::default()));
    }

    #[test]
    fn rows_far_down_still_show_a_note_from_above() {
        let cells: Vec<_> = rows(&pattern("48,==,==,.."), 2).map(|row| row[0]).collect();
        assert_eq!(cells, [Cell::Sustain, Cell::Silence]);
    }

    #[test]
    fn a_paste_grows_the_pattern_and_counts_what_falls_off_the_side() {
        let mut edited = pattern("48 52,== 53");
        let clip = Clip::copy(&edited, &Block { rows: 0..=1, voices: 0..=1 });
        assert_eq!(clip.paste(&mut edited, 1, 1), 0);
        assert_eq!(edited, pattern("48 52,== 48 52,.. == 53"));
        assert_eq!(clip.paste(&mut edited, 0, 7), 2);
    }

    #[test]
    fn a_block_moves_whole_or_not_at_all() {
        let (mut edited, block) = (pattern("48 99,50"), Block { rows: 0..=0, voices: 0..=1 });
        assert!(!transpose(&mut edited, &block, Source::Notes, 24));
        assert!(transpose(&mut edited, &block, Source::Notes, -12));
        assert_eq!(edited, pattern("36 87,50"));
    }
}
