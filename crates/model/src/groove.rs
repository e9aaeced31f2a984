//! Groove templates: how early or late, and how loud, each sixteenth is played.

use crate::{Accent, Bounded, Nudge, Performance, Rate, Value};
use serde::{Deserialize, Serialize};

/// The help line of each groove is followed by its sixteenths, as timing and velocity in percent.
macro_rules! grooves {
    ($($variant:ident = $name:literal: $help:literal, $steps:expr,)+) => {
        choice! {
            /// A groove template.
            GrooveKind, default Off {
                Off = "Off": "Straight.",
                Own = "From File": "The groove that this track has taken from a MIDI file.",
                $($variant = $name: $help,)+
            }
        }

        impl GrooveKind {
            fn steps(self) -> &'static [(i8, u8)] {
                match self {
                    Self::Off | Self::Own => &[],
                    $(Self::$variant => &$steps,)+
                }
            }
        }
    };
}

grooves! {
    Light = "Light Shuffle": "Every second sixteenth a little late and soft.", [(0, 100), (12, 85)],
    Deep = "Deep Shuffle": "Sixteenths in a triplet feel.", [(0, 105), (33, 78), (0, 96), (33, 82)],
    Jazz = "Jazz Eighths": "Long and short eighths, with the weight on the short one.", [(0, 88), (25, 80), (50, 106), (25, 80)],
    House = "House Pump": "Soft on the beat and strong between, with a slight skip.", [(0, 72), (14, 84), (0, 112), (14, 92)],
    Garage = "Garage Skip": "A hard skip that leans into the next beat.", [(0, 108), (38, 70), (4, 92), (42, 98)],
    BoomBap = "Boom Bap": "A heavy downbeat, and a backbeat that hangs back.",
        [(0, 112), (20, 68), (2, 90), (22, 74), (7, 108), (24, 66), (4, 88), (20, 80)],
    Drunk = "Off the Grid": "Uneven, as though played in without quantising.",
        [(0, 108), (26, 72), (12, 90), (34, 66), (-9, 110), (18, 76), (15, 84), (29, 72),
         (5, 102), (31, 64), (8, 94), (22, 80), (-12, 112), (24, 70), (18, 86), (37, 76)],
    LaidBack = "Laid Back": "All but the downbeat drags.",
        [(0, 104), (10, 84), (12, 92), (12, 84), (16, 102), (12, 82), (12, 92), (8, 86)],
    Pushed = "Pushed": "Everything leans ahead of the beat.", [(0, 108), (-8, 88), (-10, 100), (-13, 94)],
    Samba = "Samba": "The middle of each beat is squeezed, and its last sixteenth early.", [(0, 108), (6, 70), (-10, 78), (-18, 104)],
    Funk = "Funk Ghosts": "Sharp accents among very soft notes.",
        [(0, 118), (8, 52), (0, 74), (10, 104), (2, 116), (8, 50), (0, 70), (10, 96),
         (0, 66), (8, 100), (0, 108), (10, 54), (2, 116), (8, 52), (0, 76), (10, 90)],
    Tresillo = "Three Three Two": "Straight, with accents in groups of three, three and two.",
        [(0, 118), (0, 70), (0, 76), (0, 112), (0, 70), (0, 76), (0, 112), (0, 78)],
}

list_with_spares! {
    /// The Groove parameter: a [`GrooveKind`], or a place kept for a later one.
    Groove of GrooveKind, 32
}

/// One sixteenth of a groove. It is written as `[timing, velocity]`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "(Nudge, Accent)", into = "(Nudge, Accent)")]
#[non_exhaustive]
pub struct GrooveStep {
    /// How late, as a share of a sixteenth.
    pub timing: Nudge,
    /// The scale on velocity.
    pub velocity: Accent,
}

impl From<(Nudge, Accent)> for GrooveStep {
    fn from((timing, velocity): (Nudge, Accent)) -> Self {
        Self { timing, velocity }
    }
}

impl From<GrooveStep> for (Nudge, Accent) {
    fn from(step: GrooveStep) -> Self {
        (step.timing, step.velocity)
    }
}

record! {
    /// A groove that was taken from a MIDI file.
    #[non_exhaustive]
    GrooveTemplate {
        /// Where it came from.
        name: String,
        /// Its sixteenths, from a bar line on.
        steps: Bounded<GrooveStep, 64>,
    }
}

impl GrooveKind {
    /// After how many sixteenths it repeats; 0 if it does nothing. `own` is the track's template.
    pub fn sixteenths(self, own: &GrooveTemplate) -> usize {
        if self == Self::Own { own.steps.len() } else { self.steps().len() }
    }

    /// What it does to a sixteenth, counted from 0. `own` is the track's template.
    pub fn at(self, own: &GrooveTemplate, sixteenth: i64) -> GrooveStep {
        let place = |count: usize| sixteenth.checked_rem_euclid(count as i64).map(|place| place as usize);
        if self == Self::Own {
            return place(own.steps.len()).map(|place| own.steps[place]).unwrap_or_default();
        }
        let step = place(self.steps().len()).map(|place| self.steps()[place]);
        step.map(|(timing, velocity)| {
            (Nudge::clamped(timing.into()), Accent::clamped(velocity.into())).into()
        })
        .unwrap_or_default()
    }
}

impl GrooveTemplate {
    /// The mean timing and velocity of each sixteenth of a performance's bars, or of its pairs of
    /// bars if it has several. `None` if it has no notes.
    pub fn from_performance(name: &str, performance: &Performance) -> Option<Self> {
        let (notes, sixteenth) = (performance.notes(), Rate::SIXTEENTH.beats());
        let in_bar = ((performance.metre.bar_beats() / sixteenth).round() as usize).clamp(1, 64);
        let last = ((notes.last()?.beat - performance.start) / sixteenth).round() as usize;
        let count = if last >= in_bar && 2 * in_bar <= 64 { 2 * in_bar } else { in_bar };
        let mut sums = vec![(0.0, 0.0, 0.0); count];
        for note in &notes {
            let place = (note.beat - performance.start) / sixteenth;
            // A note exactly between two sixteenths is the late one of a shuffle.
            let nearest = (place - 0.5).ceil().max(0.0);
            let sum = &mut sums[nearest as usize % count];
            *sum = (sum.0 + place - nearest, sum.1 + f64::from(note.velocity.get()), sum.2 + 1.0);
        }
        let loudness =
            notes.iter().map(|note| f64::from(note.velocity.get())).sum::<f64>() / notes.len() as f64;
        let step = |&(late, velocity, notes): &(f64, f64, f64)| match notes > 0.0 {
            true => GrooveStep {
                timing: Nudge::clamped((100.0 * late / notes).round() as i32),
                velocity: Accent::clamped((100.0 * velocity / notes / loudness).round() as i32),
            },
            false => GrooveStep::default(),
        };
        Some(Self { name: name.into(), steps: sums.iter().map(step).collect() })
    }
}
