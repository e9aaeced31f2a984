//! The lanes that send controllers: in steps, as smooth lines, or as waves.

use crate::steps::{Purpose, StepView, TrackView};
use alberti_model::{Bend, Channel, Curve, CurveShape, Data, LaneKind, Message, Value};

/// How many steps a line or a held value reaches over places that have none.
pub(super) const REACH: i64 = 64;

/// What one lane does in one step.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sweep {
    kind: LaneKind,
    curve: Curve,
    /// The drawn value at the step's start and at its end.
    from: f64,
    to: f64,
    /// The steps that the lane has counted.
    count: i64,
}

impl Sweep {
    /// `None` if the lane sends nothing in this step.
    pub(super) fn of(view: &StepView, kind: LaneKind) -> Option<Self> {
        let curve = view.pattern.lane(kind).curve();
        if view.pattern.rest {
            return None;
        }
        let drawn = |view: &StepView| match kind {
            LaneKind::Bend => view.lane::<Option<Bend>>(kind).map(Value::raw),
            _ => view.lane::<Option<Data>>(kind).map(Value::raw),
        };
        let reach = if view.pattern.lane(kind).values().is_empty() { 0 } else { REACH };
        let at = |distance: i64| Some((distance as f64, f64::from(drawn(&view.neighbour(distance))?)));
        let behind = || {
            (0..reach)
                .take_while(|back| view.place.slot < 0 || *back <= view.place.slot)
                .find_map(|back| at(-back))
        };
        let (from, to) = match curve.shape {
            CurveShape::Steps => drawn(view).map(|value| (value.into(), value.into()))?,
            CurveShape::Smooth => {
                let (start, low) = behind()?;
                let (end, high) = (1..=reach).find_map(at).unwrap_or((1.0, low));
                let line = |steps: f64| low + (high - low) * (steps - start) / (end - start);
                (line(0.0), line(1.0))
            }
            _ => {
                let (low, high) = range(kind);
                let centre = behind().map_or((low + high) / 2.0, |(_, value)| value);
                (centre, centre)
            }
        };
        Some(Self { kind, curve, from, to, count: view.lane_count() })
    }

    /// How many values it sends in a step of so many ticks: about 32 to a beat.
    pub(super) fn hits(&self, ticks: i64) -> u32 {
        if self.curve.shape == CurveShape::Steps { 1 } else { (ticks / 3).clamp(2, 128) as u32 }
    }

    pub(super) fn is_stepped(&self) -> bool {
        self.curve.shape == CurveShape::Steps
    }

    /// What it sends this far into its step, on channel 1.
    pub(super) fn message(&self, track: &TrackView, fraction: f64) -> Message {
        let (period, (low, high)) = (i64::from(self.curve.period.raw()), range(self.kind));
        let height = match self.curve.shape {
            CurveShape::Random => {
                let dice = track.dice(self.count.div_euclid(period)).and(self.kind.raw().into());
                dice.roll(Purpose::Wave, 2001) as f64 / 1000.0 - 1.0
            }
            shape => shape.height((self.count.rem_euclid(period) as f64 + fraction) / period as f64),
        };
        let swing = height * (high - low) / 2.0 * f64::from(self.curve.depth.get()) / 100.0;
        let value = (self.from + (self.to - self.from) * fraction + swing).clamp(low, high);
        let (channel, data, setup) = (Channel::default(), Data::clamped((value + 0.5) as i32), track.setup());
        match self.kind {
            LaneKind::Bend => Message::Bend(channel, Bend::wide(value)),
            LaneKind::Pressure => Message::Pressure(channel, data),
            LaneKind::CcA => Message::Control(channel, Data::clamped(setup.cc_a.raw()), data),
            _ => Message::Control(channel, Data::clamped(setup.cc_b.raw()), data),
        }
    }
}

fn range(kind: LaneKind) -> (f64, f64) {
    let spec = if kind == LaneKind::Bend { Bend::SPEC } else { Data::SPEC };
    (spec.min.into(), spec.max.into())
}
