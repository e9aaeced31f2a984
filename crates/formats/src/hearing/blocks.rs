//! Parts that play plain block chords, which need no guessing.

use super::roll::{Grid, Keys, Roll, SLOTS};
use alberti_model::{Channel, Chord, PlayedNote, Value};
use std::ops::Range;

/// A strummed chord may be spread over this many slots.
const STRUM_SLOTS: usize = 3;

/// Notes that sound together after a strike.
struct Block {
    slots: Range<usize>,
    /// The slot by which all of its notes have started.
    complete: usize,
    keys: Keys,
    is_struck_together: bool,
}

impl Block {
    fn is_chord(&self) -> bool {
        let is_full = |chord: Chord| self.keys.class_count() >= 3 || chord.kind().third().is_none();
        Chord::of_keys(self.keys.pitches()).is_some_and(is_full)
    }
}

/// Where a channel plays block chords, puts those in place of the guessed `chords`.
pub(super) fn overrule(chords: &mut [Option<Chord>], notes: &[PlayedNote], all: &Roll, grid: Grid) {
    let used = Channel::all().filter(|&channel| notes.iter().any(|note| note.channel == channel));
    let channels =
        used.map(|channel| blocks(&Roll::of(notes.iter().filter(|note| note.channel == channel), grid)));
    // A chord may also be spread over several channels, with a voice on each.
    let parts = channels.chain(std::iter::once_with(|| blocks(all))).filter(|blocks| is_chord_part(blocks));
    let fullness = |blocks: &[Block]| -> usize {
        blocks.iter().map(|block| block.slots.len() * block.keys.class_count() as usize).sum()
    };
    // Of equally full parts the first is taken, so a walking bass does not rename a pad's chords.
    let Some(part) = parts.min_by_key(|blocks| std::cmp::Reverse(fullness(blocks))) else { return };

    let mut best_cover = vec![0; chords.len()];
    let chord_blocks: Vec<_> = part.into_iter().filter(Block::is_chord).collect();
    let is_repeat =
        |a: &Block, b: &Block| a.keys == b.keys && !b.slots.start.is_multiple_of(grid.bar * SLOTS);
    for repeats in chord_blocks.chunk_by(is_repeat) {
        let first = &repeats[0];
        let bass = all.sounding[first.complete].lowest();
        let chord =
            Chord::of_keys(first.keys.pitches().chain(bass)).or_else(|| Chord::of_keys(first.keys.pitches()));
        for Block { slots, .. } in repeats {
            for beat in slots.start / SLOTS..slots.end.div_ceil(SLOTS) {
                let cover = slots.end.min((beat + 1) * SLOTS) - slots.start.max(beat * SLOTS);
                if cover > best_cover[beat] {
                    (best_cover[beat], chords[beat]) = (cover, chord);
                }
            }
        }
    }
    // Between two stabs the first still holds, whatever the other parts do.
    let mut last_covered = None;
    for (beat, &cover) in best_cover.iter().enumerate() {
        match last_covered {
            _ if cover > 0 => last_covered = Some(beat),
            Some(last) if last / grid.bar == beat / grid.bar => chords[beat] = chords[last],
            _ => {}
        }
    }
}

fn blocks(roll: &Roll) -> Vec<Block> {
    let at = |slots: &[Keys], slot: usize| slots.get(slot).copied().unwrap_or_default();
    let is_strike = |slot: usize| !at(&roll.struck, slot).is_empty();
    let mut blocks = Vec::new();
    let mut slot = 0;
    while let Some(start) = (slot..roll.struck.len()).find(|&slot| is_strike(slot)) {
        // A note that follows the end of another is not part of a strum.
        let joins = |&slot: &usize| is_strike(slot) && roll.struck[start].0 & !roll.sounding[slot].0 == 0;
        let complete = (start + 1..start + STRUM_SLOTS).take_while(joins).last().unwrap_or(start);
        let struck = Keys::union(&roll.struck[start..=complete]);
        // Notes that are held over count, unless they only overlap by a little.
        let held = at(&roll.sounding, start + STRUM_SLOTS).0 & !at(&roll.struck, start + STRUM_SLOTS).0;
        let keys = Keys(roll.sounding[complete].0 & (struck.0 | held));
        slot = complete + 1;
        while !is_strike(slot) && at(&roll.sounding, slot).0 & struck.0 != 0 {
            slot += 1;
        }
        blocks.push(Block {
            slots: start..slot,
            complete,
            keys,
            is_struck_together: struck.class_count() > 1,
        });
    }
    blocks
}

/// Nearly every strike must give a chord, and they must not be the notes of an arpeggio piling up.
fn is_chord_part(blocks: &[Block]) -> bool {
    let chords = blocks.iter().filter(|block| block.is_chord()).count();
    let together = blocks.iter().filter(|block| block.is_struck_together).count();
    chords > 0 && chords * 100 >= blocks.len() * 85 && together * 2 >= blocks.len()
}
