//! How long the steps and bars of the pattern that is shown are.

use crate::session::Session;
use alberti_model::{LaneKind, Pattern, Rate, StepCount, TICKS_PER_BEAT, Ticks, Value};

/// Whether anything lies past the end of a pattern or of its lanes.
pub fn keeps_anything(pattern: &Pattern) -> bool {
    !pattern.kept().is_empty() || LaneKind::all().any(|kind| !pattern.lane(kind).kept().is_empty())
}

impl Session {
    /// The length of a step: the pattern's own rate, or else the track's.
    pub fn step_rate(&self) -> Rate {
        self.pattern().rate.unwrap_or(self.params().rate)
    }

    /// The length of a bar, in ticks.
    pub fn ticks_in_bar(&self) -> Ticks {
        ((self.bar_beats() * TICKS_PER_BEAT as f64).round() as Ticks).max(1)
    }

    /// The nearest number of steps to a length, and at least one.
    pub fn steps_in(&self, ticks: Ticks) -> usize {
        ((ticks as f64 / self.step_rate().ticks() as f64).round() as usize).max(1)
    }

    /// Changes the length of the pattern, and says so if notes now lie past its end.
    pub fn set_pattern_length(&mut self, length: StepCount) {
        let kept = self.pattern().kept().len();
        self.resize_pattern("Pattern Length", |pattern| pattern.resize(length));
        if self.pattern().kept().len() > kept {
            self.say("What lies past the end is kept, and comes back if the pattern grows again.");
        }
    }
}
