//! The differences between two presets, in a form that can be played both ways.

use crate::{
    Binding, Bounded, ChainEntry, Curve, Direction, Document, Info, LaneKind, Output, OutputId, ParamId,
    Pattern, PatternId, Pitch, Preset, Program, ProgramId, Rate, Step, StepCount, TrackId, TrackSetup,
    TransposeSequence, Value,
};
use std::mem::swap;
use std::sync::Arc;

/// One part of a preset as it is on the other side of an edit.
#[derive(Debug)]
pub(crate) enum Change {
    Param(ParamId, i32),
    Info(Arc<Info>),
    Setup(TrackId, Box<TrackSetup>),
    Chain(TrackId, Bounded<ChainEntry, 64>),
    Pattern(TrackId, PatternId, PatternChange),
    Transpose(TransposeSequence),
    Program(ProgramId, Box<Program>),
    Output(OutputId, Output),
    Bindings(Bounded<Binding, 256>),
}

#[derive(Debug)]
pub(crate) enum PatternChange {
    Settings(Direction, Option<Rate>, bool),
    Kept(Splice<(usize, Step)>),
    RowLengths(Vec<(Pitch, StepCount)>),
    LaneExtras(LaneKind, Curve, Vec<(usize, i16)>),
    Steps(Splice<Step>),
    Lane(LaneKind, Option<StepCount>, Splice<i16>),
}

/// `items` stand in place of the `replaces` items from `at` on.
#[derive(Debug)]
pub(crate) struct Splice<T> {
    at: usize,
    replaces: usize,
    items: Vec<T>,
}

impl<T: Clone + PartialEq> Splice<T> {
    /// The one splice that turns `now` into `other`.
    fn between(now: &[T], other: &[T]) -> Self {
        let at = now.iter().zip(other).take_while(|(a, b)| a == b).count();
        let ends = now[at..].iter().rev().zip(other[at..].iter().rev());
        let tail = ends.take_while(|(a, b)| a == b).count();
        Self { at, replaces: now.len() - at - tail, items: other[at..other.len() - tail].to_vec() }
    }

    fn flip(&mut self, list: &mut Vec<T>) {
        let added = self.items.len();
        let items = std::mem::take(&mut self.items);
        self.items = list.splice(self.at..self.at + self.replaces, items).collect();
        self.replaces = added;
    }
}

impl Change {
    /// The changes that turn `now` into `other`.
    pub(crate) fn between(now: &Document, other: &Document) -> Vec<Self> {
        let mut changes = Vec::new();
        if now.info != other.info {
            changes.push(Self::Info(other.info.clone()));
        }
        for id in TrackId::all() {
            let (ours, theirs) = (now.track(id), other.track(id));
            if ours.setup != theirs.setup {
                changes.push(Self::Setup(id, Box::new(theirs.setup.clone())));
            }
            if ours.chain != theirs.chain {
                changes.push(Self::Chain(id, theirs.chain.clone()));
            }
            for (slot, (a, b)) in PatternId::all().zip(ours.patterns.iter().zip(&theirs.patterns)) {
                if !Arc::ptr_eq(a, b) {
                    changes
                        .extend(PatternChange::between(a, b).map(|change| Self::Pattern(id, slot, change)));
                }
            }
        }
        if now.transpose != other.transpose {
            changes.push(Self::Transpose(other.transpose.clone()));
        }
        for id in ProgramId::all().filter(|&id| now.program(id) != other.program(id)) {
            changes.push(Self::Program(id, Box::new(other.program(id).clone())));
        }
        for id in OutputId::all().filter(|id| now.outputs[id.index()] != other.outputs[id.index()]) {
            changes.push(Self::Output(id, other.outputs[id.index()].clone()));
        }
        if now.bindings != other.bindings {
            changes.push(Self::Bindings(other.bindings.clone()));
        }
        changes
    }

    /// Applies the change and becomes its opposite.
    pub(crate) fn flip(&mut self, preset: &mut Preset) {
        let document = &mut preset.document;
        match self {
            Self::Param(id, raw) => {
                let was = preset.params.get(*id);
                preset.params.set(*id, std::mem::replace(raw, was));
            }
            Self::Info(info) => swap(info, &mut document.info),
            Self::Setup(id, setup) => swap(&mut **setup, &mut document.track_mut(*id).setup),
            Self::Chain(id, chain) => swap(chain, &mut document.track_mut(*id).chain),
            Self::Pattern(track, slot, change) => change.flip(preset.pattern_mut(*track, *slot)),
            Self::Transpose(sequence) => swap(sequence, &mut document.transpose),
            Self::Program(id, program) => swap(&mut **program, document.program_mut(*id)),
            Self::Output(id, output) => swap(output, &mut document.outputs[id.index()]),
            Self::Bindings(bindings) => swap(bindings, &mut document.bindings),
        }
    }
}

impl PatternChange {
    fn between<'a>(now: &'a Pattern, other: &'a Pattern) -> impl Iterator<Item = Self> + 'a {
        let settings = ((now.direction, now.rate, now.rest) != (other.direction, other.rate, other.rest))
            .then_some(Self::Settings(other.direction, other.rate, other.rest));
        let kept = (now.kept != other.kept).then(|| Self::Kept(Splice::between(&now.kept, &other.kept)));
        let rows =
            (now.row_lengths != other.row_lengths).then(|| Self::RowLengths(other.row_lengths.clone()));
        let extras = LaneKind::all()
            .zip(now.lanes.iter().zip(&other.lanes))
            .filter(|(_, (a, b))| (a.curve, &a.kept) != (b.curve, &b.kept));
        let extras = extras.map(|(kind, (_, lane))| Self::LaneExtras(kind, lane.curve, lane.kept.clone()));
        let steps =
            (now.steps != other.steps).then(|| Self::Steps(Splice::between(&now.steps, &other.steps)));
        let lanes = LaneKind::all().filter(|&kind| now.lane(kind) != other.lane(kind)).map(|kind| {
            let lane = other.lane(kind);
            Self::Lane(kind, lane.length, Splice::between(&now.lane(kind).values, &lane.values))
        });
        [settings, steps, kept, rows].into_iter().flatten().chain(lanes).chain(extras)
    }

    fn flip(&mut self, pattern: &mut Pattern) {
        match self {
            Self::Settings(direction, rate, rest) => {
                swap(direction, &mut pattern.direction);
                swap(rate, &mut pattern.rate);
                swap(rest, &mut pattern.rest);
            }
            Self::Kept(splice) => splice.flip(&mut pattern.kept),
            Self::RowLengths(lengths) => swap(lengths, &mut pattern.row_lengths),
            Self::LaneExtras(kind, curve, kept) => {
                swap(curve, &mut pattern.lanes[kind.index()].curve);
                swap(kept, &mut pattern.lanes[kind.index()].kept);
            }
            Self::Steps(splice) => splice.flip(&mut pattern.steps),
            Self::Lane(kind, length, splice) => {
                let lane = &mut pattern.lanes[kind.index()];
                swap(length, &mut lane.length);
                splice.flip(&mut lane.values);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Trig;

    #[test]
    fn one_changed_step_in_a_long_pattern_is_stored_alone() {
        let mut before = Preset::default();
        let place = (TrackId::default(), PatternId::default());
        before.pattern_mut(place.0, place.1).resize(StepCount::of(4096));
        let mut after = before.clone();
        after.pattern_mut(place.0, place.1).steps_mut()[2000].trig = Trig::Off;

        let changes = Change::between(&after.document, &before.document);
        let [Change::Pattern(_, _, PatternChange::Steps(splice))] = &changes[..] else {
            panic!("expected one splice, got {changes:?}");
        };
        assert_eq!((splice.at, splice.replaces, splice.items.len()), (2000, 1, 1));
    }
}
