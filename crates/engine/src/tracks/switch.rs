//! Where a newly chosen pattern takes over.

use super::Context;
use super::cursor::{Cursor, nearest_tick};
use crate::time::HAIR;
use alberti_model::{Retrigger, Switch, Ticks, Value};

/// A pattern chosen this long after its line counts as on time.
const LATE_PATTERN_MS: u8 = 40;

impl Cursor {
    /// Lines up the pattern that the parameter asks for. If it was `just_chosen`, a line that has
    /// only just passed will do.
    pub(super) fn queue_switch(&mut self, cx: &Context, just_chosen: bool) {
        self.switch = None;
        self.plan(cx);
        if cx.params.pattern == self.next.slot.path.selection {
            return;
        }
        let coming = self.coming_line(cx);
        let now = cx.line.first_tick_of(cx.now);
        let distance = |line: Ticks| self.at.heard(cx, line as f64) - now;
        let is_near = |line: &Ticks| -distance(*line) <= cx.ticks(LATE_PATTERN_MS).min(distance(coming));
        match self.passed_line(cx).filter(|_| just_chosen).filter(is_near) {
            // The old pattern has played the step on that line, so the new one joins with its next.
            Some(line) if self.last >= Some(line) => {
                let horizon = self.horizon(cx);
                self.at = self.at.switched(cx, cx.params.pattern, line);
                self.at.number = self.at.path.slot_from(cx.index, horizon);
                (self.repeats, self.first) = (0, self.first.map(|_| 0));
            }
            line => self.switch = Some((line.unwrap_or(coming), cx.params.pattern)),
        }
        self.plan(cx);
    }

    fn coming_line(&self, cx: &Context) -> Ticks {
        let (path, place) = (self.next.slot.path, self.next.place);
        match cx.track.setup.switch {
            _ if self.last.is_none() => place.start,
            Switch::End if place.in_pass != 0 => {
                let left =
                    cx.index.passes[place.pattern.index()].span(path.window).slots - place.in_pass as i64;
                path.start(cx.index, place.slot + left)
            }
            Switch::Bar => {
                self.line_of_bar(cx, cx.bars().line_after(self.horizon(cx) + self.at.shift - 2.0 * HAIR))
            }
            _ => place.start,
        }
    }

    fn passed_line(&self, cx: &Context) -> Option<Ticks> {
        let (path, last) = (self.at.path, self.last?);
        Some(match cx.track.setup.switch {
            Switch::End => {
                let place = path.place(cx.index, self.at.number - 1);
                path.start(cx.index, place.slot - place.in_pass as i64)
            }
            Switch::Bar => {
                self.line_of_bar(cx, cx.bars().line_before(self.horizon(cx) + self.at.shift - 2.0 * HAIR, 1))
            }
            _ => last,
        })
    }

    /// The track's first grid line in the bar that begins at `bar`.
    fn line_of_bar(&self, cx: &Context, bar: f64) -> Ticks {
        match cx.params.retrigger {
            Retrigger::Bar => nearest_tick(bar),
            _ => self.at.line_from(cx, bar - self.at.shift),
        }
    }
}
