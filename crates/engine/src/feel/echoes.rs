//! Echoes. Each comes its Echo Time after the note as that was struck.

use super::last_notes::LastNotes;
use crate::harmony::ExactNotes;
use crate::plan::{Context, Length, Note, Status};
use crate::steps::TrackView;
use crate::time::{BEAT, HAIR, Tick};
use alberti_model::{OutOfRange, Pitch, Value, Velocity};
use std::collections::VecDeque;

/// A track has room for the echoes of about so many notes. If it strikes more, only some get echoes.
const ROOM: f64 = 256.0;
/// Whatever happens, a note loses its echoes once so many more have been struck.
const CAPACITY: usize = 384;

/// A note whose echoes are not over.
#[derive(Clone, Copy, Debug)]
struct Source {
    note: Note,
    /// Those of the chord that it was struck over.
    exact: ExactNotes,
    /// When its next echo comes, and which that is.
    next: Tick,
    nth: u8,
    /// Counts the notes that got echoes.
    serial: u32,
}

#[derive(Debug)]
pub(super) struct Echoes {
    /// The oldest first.
    sources: VecDeque<Source>,
    serial: u32,
    /// No echo comes before this.
    pub(super) next: Tick,
}

impl Default for Echoes {
    fn default() -> Self {
        Self { sources: VecDeque::with_capacity(CAPACITY), serial: 0, next: Tick::INFINITY }
    }
}

/// The time between echoes, and how many of them the track can remember. Those of keys that somebody
/// plays are never found again after a jump, so it need not remember those.
pub(crate) fn echo_timing(track: &TrackView, is_live: bool) -> (Tick, u8) {
    let wanted = track.params.echoes.get();
    let period = track.time.own_length(track.params.echo_time.ticks() as f64);
    (period, if is_live { wanted } else { wanted.min((track.reach().memory / period) as u8) })
}

impl Echoes {
    /// Lines up the echoes of `notes` that are struck together. Returns how many notes lose any.
    #[inline(never)]
    pub(super) fn add(&mut self, cx: &Context, notes: &[Note]) -> u64 {
        let (track, (period, count), Some(first)) =
            (cx.track, echo_timing(cx.track, cx.chord.is_live), notes.first())
        else {
            return 0;
        };
        let expected = notes.len() as f64 * track.reach().hits * period * f64::from(count);
        if count == 0
            || expected > ROOM
                && !track.passes_keys()
                && !track.holds_chords()
                && track.share(first.line) * expected >= ROOM
        {
            return notes.len() as u64;
        }
        let mut dropped = if count < track.params.echoes.get() { notes.len() as u64 } else { 0 };
        for note in notes.iter().filter(|note| !note.is_missed) {
            self.serial = self.serial.wrapping_add(1);
            while self
                .sources
                .pop_front_if(|old| self.serial.wrapping_sub(old.serial) as usize >= CAPACITY)
                .is_some()
            {
                dropped += 1;
            }
            // The end of a held or sliding note is not known, so its echoes last as a step of theirs would.
            let is_open = note.slides || note.off == Tick::INFINITY;
            let off = if is_open {
                note.on + period * f64::from(track.params.gate.get()) / 100.0
            } else {
                note.off.min(note.on + track.longest_note())
            };
            let is_long = if is_open {
                off - note.on > track.time.own_length(BEAT) + HAIR
            } else {
                note.length != Length::Short
            };
            let length = if is_long { Length::Long } else { Length::Short };
            let note = Note { off, length, slides: false, ..*note };
            self.sources.push_back(Source {
                note,
                exact: cx.chord.exact,
                next: note.on + period,
                nth: 1,
                serial: self.serial,
            });
            self.next = self.next.min(note.on + period);
        }
        dropped
    }

    /// Adds to `notes` the echoes that come before `until` and do not end before `from`. They leave
    /// a quarter of its room for played notes. Returns how many found none.
    #[inline(never)]
    pub(super) fn play(
        &mut self,
        cx: &Context,
        (from, until): (Tick, Tick),
        notes: &mut Vec<Note>,
        last: &mut LastNotes,
    ) -> u64 {
        let ((period, count), mut dropped) = (echo_timing(cx.track, cx.chord.is_live), 0);
        // Of the echoes that were missed, only a long one is worth hearing. The others matter only in
        // that they may have ended it.
        let has_long =
            self.next < from && self.sources.iter().any(|source| source.note.length == Length::Long);
        self.next = Tick::INFINITY;
        self.sources.retain_mut(|source| {
            while source.next < until && source.nth <= count {
                let is_heard =
                    source.next >= from || source.note.off + (source.next - source.note.on) >= until;
                if let Some(echo) = (is_heard || has_long).then(|| source.echo(cx)).flatten() {
                    last.begin(&echo);
                    if is_heard && notes.len() == notes.capacity() * 3 / 4 {
                        notes.retain(|note| note.status == Status::Waiting || !last.has_ended(note));
                    }
                    match notes.len() < notes.capacity() * 3 / 4 {
                        _ if !is_heard => {}
                        true => notes.push(echo),
                        false => dropped += 1,
                    }
                }
                (source.next, source.nth) = (source.next + period, source.nth + 1);
            }
            if source.nth <= count && source.next < self.next {
                self.next = source.next;
            }
            source.nth <= count
        });
        dropped
    }

    pub(super) fn forget(&mut self, matches: impl Fn(&Note) -> bool) {
        self.sources.retain(|source| !matches(&source.note));
    }

    pub(super) fn shift(&mut self, by: Tick) {
        for source in &mut self.sources {
            source.note.shift(by);
            source.next += by;
        }
        self.next += by;
    }
}

impl Source {
    /// Its next echo, unless the pitch of that has left MIDI's range.
    fn echo(&self, cx: &Context) -> Option<Note> {
        let (note, params) = (&self.note, cx.track.params);
        let fade = |level, _| level * f64::from(params.echo_level.get()) / 100.0;
        let velocity =
            Velocity::clamped(((0..self.nth).fold(f64::from(note.velocity.get()), fade) + 0.5) as i32);
        let shift = i32::from(self.nth) * params.echo_shift.raw();
        let pitch = match (Pitch::new(note.pitch.raw() + shift), cx.track.setup().out_of_range) {
            (Some(pitch), _) if shift % 12 == 0 => pitch,
            // Clamped, the echoes would pile up on the highest or lowest note.
            (None, OutOfRange::Clamp) => return None,
            _ => self.exact.fit(cx.track, note.pitch.raw() + shift)?,
        };
        let (on, off) = (self.next, self.next + (note.off - note.on));
        Some(Note { on, off, pitch, velocity, status: Status::Due, is_echo: true, ..*note })
    }
}
