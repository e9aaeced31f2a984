//! A pattern's chords as a list in which each has a length, which is how they are edited.

use crate::session::Session;
use alberti_model::{ChordSymbol, LaneKind, Pattern, StepCount, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub symbol: ChordSymbol,
    pub steps: usize,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Spans {
    /// The steps before the first chord.
    pub lead_in: usize,
    pub list: Vec<Span>,
}

impl Spans {
    /// Those of the pattern that is shown.
    pub fn of(session: &Session) -> Self {
        Self::in_pattern(session.pattern())
    }

    pub fn in_pattern(pattern: &Pattern) -> Self {
        let ends = pattern.chords().skip(1).map(|(start, _)| start).chain([pattern.steps().len()]);
        let list =
            pattern.chords().zip(ends).map(|((start, symbol), end)| Span { symbol, steps: end - start });
        Self { lead_in: pattern.chords().next().map_or(0, |(start, _)| start), list: list.collect() }
    }

    /// Each chord with the step on which it begins.
    pub fn placed(&self) -> impl Iterator<Item = (usize, Span)> + '_ {
        self.list
            .iter()
            .scan(self.lead_in, |next, &span| Some((std::mem::replace(next, *next + span.steps), span)))
    }

    /// The step on which a chord begins; past the last, the end of the pattern.
    pub fn start(&self, index: usize) -> usize {
        self.lead_in + self.list.iter().take(index).map(|span| span.steps).sum::<usize>()
    }

    /// The index of the chord that covers a step.
    pub fn at(&self, step: usize) -> Option<usize> {
        self.placed().position(|(start, span)| (start..start + span.steps).contains(&step))
    }

    /// Makes these the chords of the pattern that is shown, which takes their length. `false`, with
    /// a message, if they are too long.
    pub fn write(&self, session: &mut Session, label: &'static str) -> bool {
        let (length, bar) = (self.start(usize::MAX), session.steps_in(session.ticks_in_bar()));
        if length > StepCount::LIMIT {
            session.complain(
                "Those chords are too long: a pattern holds 4,096 steps. A slower Rate needs fewer.",
            );
            return false;
        }
        let clear = |pattern: &mut Pattern| pattern.steps_mut().iter_mut().for_each(|step| step.chord = None);
        session.edit_pattern(label, |pattern| {
            clear(pattern);
            if !self.list.is_empty() {
                resize_in_rhythm(pattern, length, bar);
                // Steps that were kept past the old end come back with their chords.
                clear(pattern);
            }
            self.placed().for_each(|(start, span)| pattern.steps_mut()[start].chord = Some(span.symbol));
        });
        true
    }
}

/// New steps go on in the rhythm of the bar before them, unless the pattern has kept its own.
fn resize_in_rhythm(pattern: &mut Pattern, length: usize, bar: usize) {
    let (old, has_own) = (pattern.steps().len(), !pattern.kept().is_empty());
    pattern.resize(StepCount::of(length));
    for step in (old.max(bar)..length).filter(|_| !has_own) {
        pattern.steps_mut()[step].trig = pattern.steps()[step - bar].trig;
        for kind in LaneKind::all() {
            if pattern.lane(kind).length().is_none() && pattern.lane_value(kind, step) == kind.spec().default
            {
                pattern.set_lane_value(kind, step, pattern.lane_value(kind, step - bar));
            }
        }
    }
}
