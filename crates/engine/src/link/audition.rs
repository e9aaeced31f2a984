//! Plays a short performance for the editor, without touching the preset.

use crate::{Action, Block, Input};
use alberti_model::{Performance, PlayedNote};

/// A note whose beat and length are in seconds.
pub(super) type Note = PlayedNote;

pub(super) fn notes(performance: &Performance) -> Vec<Note> {
    let seconds = 60.0 / performance.tempo.bpm();
    let timed = |note: PlayedNote| Note {
        beat: (note.beat - performance.start) * seconds,
        length: note.length * seconds,
        ..note
    };
    performance.notes().into_iter().map(timed).collect()
}

#[derive(Debug)]
pub(super) struct Audition {
    notes: triple_buffer::Output<Vec<Note>>,
    played: usize,
    seconds: f64,
}

impl Audition {
    pub(super) fn new(notes: triple_buffer::Output<Vec<Note>>) -> Self {
        Self { notes, played: 0, seconds: 0.0 }
    }

    #[inline]
    pub(super) fn play(&mut self, block: &Block, mut take: impl FnMut(Input)) {
        if self.notes.update() {
            (self.played, self.seconds) = (0, 0.0);
        }
        let Some(notes @ [_, ..]) = self.notes.output_buffer().get(self.played..) else { return };
        let end = self.seconds + f64::from(block.frames) / block.sample_rate;
        for note in notes.iter().take_while(|note| note.beat < end) {
            let action = Action::Sound(
                note.channel,
                note.pitch,
                note.velocity,
                (note.length * block.sample_rate) as u32,
            );
            take(Input { offset: ((note.beat - self.seconds) * block.sample_rate) as u32, action });
            self.played += 1;
        }
        self.seconds = end;
    }
}
