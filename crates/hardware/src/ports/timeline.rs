//! From audio time to the wall clock.
//!
//! Blocks arrive unevenly, and some hosts compute several at once. Messages keep their spacing only
//! if all are delayed alike, by as much as blocks usually arrive late. That lag is the median of the
//! worst lags of the last few windows, so that one stall does not move it.

/// All times here are in seconds.
const WINDOW: f64 = 0.25;
const WINDOWS: usize = 5;
/// For the block to be computed and its messages fetched.
const MARGIN: f64 = 0.002;
/// The lag follows small changes, such as two clocks drifting, by at most this much in a window.
const SLEW: f64 = 0.0005;
/// It follows a larger change in one move.
const JUMP: f64 = 0.008;
/// A block this much later than usual means that audio was paused.
const PAUSE: f64 = 0.25;

#[derive(Default)]
pub(super) struct Timeline {
    /// Wall time minus audio time.
    lag: f64,
    /// The worst lag of each window, the current one last.
    worst: Vec<f64>,
    window_end: f64,
}

impl Timeline {
    /// Notes that the block that starts at `audio_time` was first seen at `now`.
    pub fn observe(&mut self, audio_time: f64, now: f64) {
        let lag = now - audio_time;
        if self.worst.is_empty() || lag > self.lag + PAUSE {
            *self = Self { lag, worst: vec![lag], window_end: now + WINDOW };
        }
        if now >= self.window_end {
            self.follow();
            self.worst.push(lag);
            self.window_end = now + WINDOW;
        }
        if let Some(worst) = self.worst.last_mut() {
            *worst = worst.max(lag);
        }
    }

    fn follow(&mut self) {
        let mut sorted = self.worst.clone();
        sorted.sort_by(f64::total_cmp);
        let change = sorted[(sorted.len() - 1) / 2] - self.lag;
        self.lag += if change.abs() > JUMP { change } else { change.clamp(-SLEW, SLEW) };
        if self.worst.len() == WINDOWS {
            self.worst.remove(0);
        }
    }

    /// When to send what belongs at `audio_time`.
    pub fn due(&self, audio_time: f64) -> f64 {
        audio_time + self.lag + MARGIN
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How long after its arrival each 10 ms block's first sample is due, given when it arrives.
    fn waits(blocks: u32, arrival: impl Fn(u32) -> f64) -> Vec<f64> {
        let mut timeline = Timeline::default();
        let wait = |block| {
            let audio_time = f64::from(block) * 0.01;
            timeline.observe(audio_time, arrival(block));
            timeline.due(audio_time) - arrival(block)
        };
        (0..blocks).map(wait).collect()
    }

    fn all_within(waits: &[f64], low: f64, high: f64) -> bool {
        waits.iter().all(|wait| (low..high).contains(wait))
    }

    #[test]
    fn blocks_computed_four_at_once_are_spread_out_again() {
        let waits = waits(400, |block| 7.0 + f64::from(block / 4) * 0.04);
        assert!((0..400).all(|block| (waits[block] - MARGIN - (block % 4) as f64 * 0.01).abs() < 1e-9));
    }

    #[test]
    fn one_stall_leaves_no_delay_behind() {
        let waits =
            waits(400, |block| f64::from(if (200..205).contains(&block) { 205 } else { block }) * 0.01);
        assert!(all_within(&waits[205..], 0.0019, 0.0021));
    }

    #[test]
    fn a_pause_is_followed_at_once() {
        let waits = waits(400, |block| f64::from(block) * 0.01 + if block < 200 { 0.0 } else { 5.0 });
        assert!(all_within(&waits, 0.0019, 0.0021));
    }

    #[test]
    fn an_hour_of_drift_either_way_makes_nothing_late() {
        for speed in [0.9998, 1.0002] {
            assert!(all_within(&waits(360_000, |block| f64::from(block) * 0.01 * speed), 0.001, 0.003));
        }
    }

    #[test]
    fn after_a_rush_ahead_the_delay_returns_to_normal() {
        let waits = waits(1400, |block| f64::from(block.saturating_sub(1000)) * 0.01);
        assert!(all_within(&waits[1200..], 0.0019, 0.0021));
    }
}
