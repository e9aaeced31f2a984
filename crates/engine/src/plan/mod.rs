//! The plan, the fourth stage: what a track plays. [`plan`] says it, for playing on, for a seek, a
//! loop, an edit, a late key and an export alike. [`controllers`] does the same for what is not a note.

mod agenda;
mod continuity;
pub(crate) mod controllers;
mod curve;
mod figures;
mod note;
mod order;
mod passing;
mod pitches;
mod progress;
mod row;
mod selector;
mod values;

pub(crate) use agenda::Agenda;
pub(crate) use note::{Length, Listener, Note, Status, Strike};
pub(crate) use order::Turn;
pub(crate) use passing::{pass_keys, passed_pitch};
pub(crate) use progress::{Part, Progress};
pub use selector::{NoteSelector, Shape};
pub(crate) use values::values_before;

use crate::harmony::{ChordSpan, Origin};
use crate::steps::{StepView, Timing, TrackView};
use crate::time::{HAIR, Sample, Tick};
use alberti_model::{Source, Value};
use pitches::Hit;
use row::Row;

/// All that a track plays from, but for its [`Progress`].
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) track: &'a TrackView<'a>,
    pub(crate) chord: &'a ChordSpan,
    /// The sample from which the chord counts.
    pub(crate) from: Sample,
    /// The order goes on from note to note. Otherwise it is counted from the steps.
    pub(crate) carries_on: bool,
    /// Where the music is known to stop or to come round, in the song's ticks.
    pub(crate) ending: Option<Ending>,
}

/// A place past which the song does not play on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ending {
    pub(crate) at: Tick,
    /// Where it goes on instead, if it loops.
    pub(crate) loop_start: Option<Tick>,
}

/// Plays the hits from where `progress` stands up to, but not including, the heard tick `until`.
/// Returns when to ask again.
#[inline]
pub(crate) fn plan(
    cx: &Context,
    progress: &mut Progress,
    agenda: &mut Agenda,
    until: Tick,
    out: &mut impl Listener,
) -> Tick {
    if !agenda.is_filled {
        agenda.fill(cx, &progress.parts);
    }
    loop {
        let (next, line) = (agenda.next(), &cx.track.time.line);
        if next >= until {
            progress.parts.iter_mut().for_each(|part| part.joins = None);
            return next;
        }
        // The hits that share a sample are struck together.
        let is_last_sample = (until - next) * line.samples_per_tick < 0.999;
        let end = if is_last_sample {
            until
        } else {
            line.first_tick_of(line.due(next) + 1).min(until).max(next.next_up())
        };
        agenda.open_steps(cx.track, &mut progress.parts, end);
        strike(cx, progress, agenda, end, out);
    }
}

/// Plays the hits that are lined up before `end`.
#[inline]
fn strike(cx: &Context, progress: &mut Progress, agenda: &mut Agenda, end: Tick, out: &mut impl Listener) {
    let (Progress { parts, turn, .. }, Agenda { rows, counted, .. }) = (progress, agenda);
    let mut strike = None;
    for row in rows {
        while row.heard < end {
            let part = &mut parts[usize::from(row.copy)];
            if cx.ending.is_none_or(|ending| !ending.cuts_off(cx, part, row)) {
                // A step that was nudged ahead of the place where its part joins still belongs to it.
                let is_missed =
                    part.joins.is_some_and(|at| row.written <= at + HAIR && row.start() <= at + HAIR);
                strike.get_or_insert_with(|| cx.strike_of(row));
                Hit::new(cx, part, row, is_missed, out).play(row, turn, counted);
            }
            part.done = part.done.max(row.written);
            row.go_to(cx.track, &Timing::new(cx.track, &part.phrase), row.hit + 1);
        }
    }
    if let Some(strike) = strike {
        out.strike(strike);
    }
}

impl Context<'_> {
    /// How many notes the chord has.
    pub(crate) fn chord_size(&self) -> usize {
        match &self.chord.chart {
            Some(chart) if self.track.setup().source == Source::Chords => chart.notes.len(),
            _ => self.chord.keys.by_pitch().len().max(1),
        }
    }

    /// Whether its chords come from another track, and must be found again after a jump.
    #[inline]
    fn follows_the_song(&self) -> bool {
        self.chord.origin != Origin::Hands && !self.carries_on && self.track.setup().source != Source::Chords
    }

    #[inline]
    fn strike_of(&self, row: &Row) -> Strike {
        let (track, settings) = (self.track, self.track.settings);
        let is_asked = || {
            settings.followers[track.id.index()].iter().any(|id| settings.params.track(id).strum_alternate)
        };
        let struck = || row.leg.path.count_marked(track.index, row.slot, |pattern| &pattern.struck);
        let is_odd = (row.slot + i64::from(row.hit)) & 1 == 1;
        Strike { tick: row.heard, is_odd, follows_odd: is_asked() && struck() & 1 == 1 }
    }
}

impl Ending {
    /// Whether `row` is nudged ahead of a line that playback will not reach. It plays all the same if
    /// it is just what the loop begins with.
    #[inline(never)]
    fn cuts_off(self, cx: &Context, part: &Part, row: &Row) -> bool {
        let (track, line) = (cx.track, Timing::new(cx.track, &part.phrase).swung(row.start()));
        let begins_loop = |start: Tick| {
            let slot = part.phrase.slot_from(track, start);
            let (first, own) =
                (StepView::new(track, &slot.leg, slot.number), StepView::new(track, &row.leg, row.slot));
            let what = |step: &StepView| (step.place.pattern, step.index, track.transposition(step.start()));
            what(&first) == what(&own) && (first.start() - start - (own.start() - self.at)).abs() < HAIR
        };
        let is_fixed =
            track.params.sync && track.setup().source == Source::Notes && !track.setup().uses_keys();
        // On a track that keys play, a nudge that was drawn still applies at the end of an export.
        let is_drawn = self.loop_start.is_none() && track.setup().needs_keys() && row.written < row.start();
        track.time.song_tick(line) >= self.at - HAIR
            && !is_drawn
            && !(is_fixed && self.loop_start.is_some_and(begins_loop))
    }
}
