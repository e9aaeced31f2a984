//! Finding and counting marked steps along a [`Path`], in any direction, loop, rotation or chain.
//! The work grows with the chain's length and the logarithm of a pattern's, never with the distance.

use super::layout::Layout;
use super::path::{Path, Place};
use super::pattern::PatternIndex;
use alberti_model::{PatternId, Value};
use std::ops::RangeInclusive;

impl Path {
    /// The last of the `slots` whose step is among the `marks` of its pattern.
    pub(crate) fn last_marked(
        &self,
        index: &Layout,
        slots: RangeInclusive<i64>,
        marks: impl Fn(&PatternIndex) -> &[u16],
    ) -> Option<i64> {
        let times = i64::from(self.times);
        let mut step = slots.end().div_euclid(times);
        for _ in 0..index.parts.len() + 2 {
            if (step + 1) * times <= *slots.start() {
                break;
            }
            let place = self.place_of_step(index, step);
            let pattern = index.pattern(place.pattern);
            let (pass, marks, here) = (&pattern.pass, marks(pattern), place.in_pass);
            let count = pass.marked_before(marks, here + 1, index.window);
            if count > 0 {
                let is_here = pass.marked_before(marks, here, index.window) < count;
                let found =
                    if is_here { here } else { pass.place_of_mark(marks, count, 0..here, index.window) };
                let slot = (step - (here - found) as i64 + 1) * times - 1;
                return Some(slot.min(*slots.end())).filter(|slot| slots.contains(slot));
            }
            step -= 1 + match index.marked_in_pass(place.pattern, marks) {
                0 => place.chain_entry.map(|_| place.count)?,
                _ => here as i64,
            };
        }
        None
    }

    /// The first of the `slots` whose step is among the `marks` of its pattern.
    pub(crate) fn next_marked(
        &self,
        index: &Layout,
        slots: RangeInclusive<i64>,
        marks: impl Fn(&PatternIndex) -> &[u16],
    ) -> Option<i64> {
        let times = i64::from(self.times);
        let mut step = slots.start().div_euclid(times);
        for _ in 0..index.parts.len() + 2 {
            if step * times > *slots.end() {
                break;
            }
            let place = self.place_of_step(index, step);
            let pattern = index.pattern(place.pattern);
            let (pass, marks, here) = (&pattern.pass, marks(pattern), place.in_pass);
            let (length, all) = (index.pass(place.pattern).slots, index.marked_in_pass(place.pattern, marks));
            let count = pass.marked_before(marks, here, index.window);
            if count < all {
                let found = pass.place_of_mark(marks, count + 1, here..length as usize, index.window);
                let slot = (step + (found - here) as i64) * times;
                return Some(slot.max(*slots.start())).filter(|slot| slots.contains(slot));
            }
            step += match all {
                0 => index.parts[usize::from(place.chain_entry?)].repeats * length - place.count,
                _ => length - here as i64,
            };
        }
        None
    }

    /// How many `marks` the steps from slot 0 up to, but not including, `slot` have.
    pub(crate) fn count_marked(
        &self,
        index: &Layout,
        slot: i64,
        marks: impl Fn(&PatternIndex) -> &[u16],
    ) -> i64 {
        let step = slot.div_euclid(self.times.into());
        let Place { pattern, chain_entry, in_pass, count, .. } = self.place_of_step(index, step);
        let mut in_each = [0; 16];
        for id in self.patterns(index) {
            in_each[id.index()] = index.marked_in_pass(id, marks(index.pattern(id)));
        }
        let in_pass_of = |id: PatternId| in_each[id.index()];
        let in_entries = |entries: usize| -> i64 {
            index.parts[..entries].iter().map(|part| part.repeats * in_pass_of(part.pattern)).sum()
        };
        let in_chain = chain_entry.map_or(0, |entry| {
            step.div_euclid(self.round(index).slots) * in_entries(index.parts.len())
                + in_entries(entry.into())
        });
        let own = index.pattern(pattern);
        let passes = count.div_euclid(index.pass(pattern).slots);
        in_chain + passes * in_pass_of(pattern) + own.pass.marked_before(marks(own), in_pass, index.window)
    }
}

impl Layout {
    /// How many of a pattern's `marks` one pass through it meets.
    pub(crate) fn marked_in_pass(&self, id: PatternId, marks: &[u16]) -> i64 {
        if marks.is_empty() {
            return 0;
        }
        self.pattern(id).pass.marked_before(marks, self.pass(id).slots as usize, self.window)
    }
}
