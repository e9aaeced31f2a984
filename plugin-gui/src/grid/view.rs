//! Scroll and zoom: which steps and rows are where on the screen.

use super::chords::strip;
use super::rows;
use crate::session::Session;
use crate::theme;
use crate::widgets::{scrollbar, take_bottom, take_left, take_right, take_top};
use alberti_model::{LaneKind, Pattern, Sound, Source, TICKS_PER_BEAT, Ticks, Value};
use egui::{Painter, Pos2, Rangef, Rect, Ui};
use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

const BAR: f32 = 9.0;
const NARROWEST_STEP: f32 = 3.0;
const WIDEST_STEP: f32 = 120.0;

#[derive(Default)]
pub struct View {
    first_step: f32,
    /// `None` fits the pattern, as far as steps stay wide enough to draw on.
    step_width: Option<f32>,
    /// The place among the rows that is in the middle; `None` until it has been put where the notes are.
    middle_row: Option<f32>,
    shown_width: f32,
    /// The playhead was in view on the last frame.
    follows: bool,
    /// A step to scroll into view.
    pub reveal: Option<usize>,
    /// A row to scroll into view.
    pub reveal_row: Option<i32>,
    /// The most rows that the notes spanned when the view was made or fitted.
    span: Option<f32>,
    /// The pattern of the last frame.
    seen: Option<Arc<Pattern>>,
    /// The rows that have held a note. Erasing the last must not fold one away under the pointer.
    used: BTreeSet<i32>,
    /// The rows of the last frame, from the lowest.
    pub rows: Vec<i32>,
}

/// The geometry of one frame.
pub struct Columns {
    pub ruler: Rect,
    /// The chord strip, which has no height unless this is a Chords track.
    pub strip: Rect,
    /// The row names, left of the cells.
    pub names: Rect,
    pub cells: Rect,
    pub step_width: f32,
    pub row_height: f32,
    first_step: f32,
    /// The place in `all_rows` at the top edge, counted so that place `p` spans `p` to `p + 1`.
    top_row: f32,
    /// The pattern's steps that are in view.
    pub steps: Range<usize>,
    /// The rows of the grid, from the lowest.
    pub all_rows: Vec<i32>,
    /// The places of those that are in view.
    places: Range<usize>,
    /// Where each of those steps starts, and where the last one ends.
    starts: Vec<Ticks>,
    bar_ticks: Ticks,
}

impl View {
    pub fn zoom(&mut self, factor: f32) {
        self.step_width = Some((self.shown_width * factor).clamp(NARROWEST_STEP, WIDEST_STEP));
    }

    pub fn fit(&mut self) {
        *self = Self::default();
    }

    /// Lays the grid out in `rect`, and takes the wheel and the scroll bars.
    pub fn place(&mut self, ui: &Ui, mut rect: Rect, session: &Session) -> Columns {
        let (pattern, setup) = (session.pattern(), &session.shown().setup);
        let has_rows = !matches!(setup.source, Source::Arp | Source::Chords);
        let mut side_bar = take_right(&mut rect, BAR, 0.0);
        let mut names = take_left(&mut rect, if setup.is_drums() { 108.0 } else { 50.0 }, 0.0);
        let (ruler, bottom_bar) = (take_top(&mut rect, 20.0, 0.0), take_bottom(&mut rect, BAR, 0.0));
        let strip =
            take_top(&mut rect, if setup.source == Source::Chords { strip::HEIGHT } else { 0.0 }, 0.0);
        (names.min.y, names.max.y, side_bar.min.y, side_bar.max.y) =
            (rect.top(), rect.bottom(), rect.top(), rect.bottom());

        let lanes = LaneKind::all().map(|kind| pattern.lane_len(kind));
        let total = lanes.fold(pattern.steps().len(), usize::max) as f32;
        let is_held = setup.source == Source::Chords && !setup.chord_rhythm;
        let fitted = (rect.width() / total).clamp(
            if is_held {
                NARROWEST_STEP
            } else if has_rows {
                10.0
            } else {
                7.0
            },
            WIDEST_STEP,
        );
        self.follow_notes(ui, session, rect.height());
        let row_height = self.row_height(session, rect.height());
        let visible_rows = rect.height() / row_height;
        let mut middle = self.middle_row.unwrap_or_else(|| home_row(session, &self.rows, visible_rows));

        if let Some(row) = self.reveal_row.take() {
            let (place, reach) =
                (rows::place(&self.rows, row) as f32 + 0.5, (visible_rows / 2.0 - 1.5).max(0.0));
            middle = middle.clamp(place - reach, place + reach);
        }
        self.shown_width = self.step_width.unwrap_or(fitted);
        if let Some(pointer) =
            ui.ctx().pointer_hover_pos().filter(|_| ui.rect_contains_pointer(rect.union(names).union(ruler)))
        {
            let (scroll, zoom) =
                ui.input_mut(|input| (std::mem::take(&mut input.smooth_scroll_delta), input.zoom_delta()));
            let (along, before) = (pointer.x - rect.left(), self.shown_width);
            if zoom != 1.0 {
                self.zoom(zoom);
                self.shown_width = self.step_width.unwrap_or(before);
            }
            self.first_step += along / before
                - (along + scroll.x + if has_rows { 0.0 } else { scroll.y }) / self.shown_width;
            middle += scroll.y / row_height;
        }
        let visible = rect.width() / self.shown_width;
        let in_view =
            |first: f32, step: usize| (first - 0.01..=first + visible - 0.99).contains(&(step as f32));
        if let Some(step) = self.reveal.take().filter(|&step| !in_view(self.first_step, step)) {
            self.first_step = step as f32 - 1.0;
        }
        // The view turns the page with the playhead, but never under the pointer.
        let playing = session.playhead_of(session.track).map(|playhead| playhead.step);
        let at_work = ui.rect_contains_pointer(ui.max_rect().with_min_y(ruler.top()))
            || ui.input(|input| input.pointer.any_down());
        if let Some(step) =
            playing.filter(|&step| self.follows && !at_work && !in_view(self.first_step, step))
        {
            self.first_step = step as f32;
        }
        self.first_step = self.first_step.clamp(0.0, (total - visible).max(0.0));
        scrollbar(ui, bottom_bar, "Scroll steps", &mut self.first_step, visible, total);
        self.follows = playing.is_none_or(|step| in_view(self.first_step, step));
        let count = self.rows.len() as f32;
        let mut from_top = (count - middle - visible_rows / 2.0).clamp(0.0, (count - visible_rows).max(0.0));
        if has_rows {
            scrollbar(ui, side_bar, "Scroll rows", &mut from_top, visible_rows, count);
        }
        let top_row = count - from_top;
        self.middle_row = Some(top_row - visible_rows / 2.0);

        let length = pattern.steps().len();
        let steps =
            (self.first_step as usize).min(length)..((self.first_step + visible).ceil() as usize).min(length);
        let ends = pattern.steps()[..steps.end].iter().scan(0, |tick, step| {
            *tick += step.ticks(session.step_rate());
            Some(*tick)
        });
        Columns {
            ruler,
            names,
            strip,
            cells: if has_rows {
                rect.with_max_y(rect.bottom().min(rect.top() + count * row_height))
            } else {
                rect
            },
            step_width: self.shown_width,
            row_height,
            first_step: self.first_step,
            top_row,
            all_rows: self.rows.clone(),
            places: (top_row - visible_rows) as usize..(top_row.ceil() as usize).min(self.rows.len()),
            starts: [0].into_iter().chain(ends).skip(steps.start).collect(),
            steps,
            bar_ticks: session.ticks_in_bar(),
        }
    }

    fn row_height(&mut self, session: &Session, height: f32) -> f32 {
        let setup = &session.shown().setup;
        let usual = if setup.is_drums() || setup.source == Source::Keys {
            (height / 16.0).clamp(14.0, 22.0)
        } else {
            (height / 26.0).clamp(12.0, 16.0)
        };
        // Rows shrink to show every note, as far as they can still be hit.
        let span = *self.span.get_or_insert_with(|| {
            match note_places(session.pattern(), setup.source, &self.rows)[..] {
                [low, .., high] if !setup.is_drums() => high - low + 2.0,
                _ => 0.0,
            }
        });
        let filling = (height / self.rows.len() as f32).min(34.0);
        usual.min(height / span).max(7.0).max(filling).floor()
    }

    /// Lists the rows. If another preset, an import or an undo has left no note in view, finds them.
    fn follow_notes(&mut self, ui: &Ui, session: &Session, height: f32) {
        let (pattern, source) = (session.pattern(), session.shown().setup.source);
        let seen = self.seen.replace(pattern.clone());
        let is_changed = seen.as_ref().is_none_or(|seen| !Arc::ptr_eq(seen, pattern));
        if is_changed {
            self.used.extend(pattern.notes().map(|(_, note)| note.tone.row(source)));
        }
        let listed = rows::listed(session, &self.used);
        // Rows that come or go below must not move those in view.
        if let Some(middle) = self.middle_row.as_mut().filter(|_| listed != self.rows) {
            let row = self.rows[(*middle as usize).min(self.rows.len() - 1)];
            *middle = rows::place(&listed, row) as f32 + middle.fract();
        }
        self.rows = listed;
        if seen.is_none() {
            self.reveal = pattern.notes().next().map(|(step, _)| step);
        }
        let is_drawing = ui.input(|input| input.pointer.any_down());
        if let Some(middle) = self.middle_row.filter(|_| is_changed && !is_drawing) {
            let (places, reach) =
                (note_places(pattern, source, &self.rows), height / self.row_height(session, height) / 2.0);
            if !places.is_empty() && places.iter().all(|place| (place + 0.5 - middle).abs() > reach) {
                (self.middle_row, self.span) = (None, None);
            }
        }
    }
}

/// The middle that shows the pattern's notes, or those of the track's others, or else where one
/// would start drawing.
fn home_row(session: &Session, rows: &[i32], visible_rows: f32) -> f32 {
    let setup = &session.shown().setup;
    let usual_lowest = match setup.source {
        _ if setup.is_drums() => 36,
        Source::Keys => 0,
        Source::Intervals => -1,
        _ if matches!(setup.sound, Sound::Bass | Sound::Acid) => 33,
        _ => 59,
    };
    let patterns = std::iter::once(session.pattern()).chain(&session.shown().patterns);
    let places =
        patterns.map(|pattern| note_places(pattern, setup.source, rows)).find(|places| !places.is_empty());
    let Some(places) = places else { return rows::place(rows, usual_lowest) as f32 + visible_rows / 2.0 };
    let (low, high) = (places[0], places[places.len() - 1]);
    if setup.is_drums() {
        low + visible_rows / 2.0
    } else if high - low < visible_rows {
        (low + high + 1.0) / 2.0
    } else {
        places[places.len() / 2]
    }
}

/// The place among `rows` of each note, from the lowest.
fn note_places(pattern: &Pattern, source: Source, rows: &[i32]) -> Vec<f32> {
    let mut places: Vec<_> =
        pattern.notes().map(|(_, note)| rows::place(rows, note.tone.row(source)) as f32).collect();
    places.sort_unstable_by(f32::total_cmp);
    places
}

impl Columns {
    pub fn x(&self, step: f32) -> f32 {
        self.cells.left() + (step - self.first_step) * self.step_width
    }

    pub fn span(&self, step: usize) -> Rangef {
        Rangef::new(self.x(step as f32), self.x(step as f32 + 1.0))
    }

    /// The rows that are in view, from the lowest.
    pub fn rows(&self) -> &[i32] {
        &self.all_rows[self.places.clone()]
    }

    pub fn row_span(&self, row: i32) -> Rangef {
        let top = self.cells.top()
            + (self.top_row - rows::place(&self.all_rows, row) as f32 - 1.0) * self.row_height;
        Rangef::new(top, top + self.row_height)
    }

    /// The position in steps, with its fraction.
    pub fn position(&self, x: f32) -> f32 {
        self.first_step + (x - self.cells.left()) / self.step_width
    }

    /// The step at `x`, or the nearest in view.
    pub fn step_at(&self, x: f32) -> usize {
        self.position(x.clamp(self.cells.left(), self.cells.right() - 0.5)) as usize
    }

    /// The step and row under a point, or the nearest in view.
    pub fn cell_at(&self, point: Pos2) -> (usize, i32) {
        let place = (self.top_row - (point.y - self.cells.top()) / self.row_height) as usize;
        (self.step_at(point.x), self.all_rows[place.clamp(self.places.start, self.places.end - 1)])
    }

    fn start(&self, step: usize) -> Option<Ticks> {
        self.starts.get(step.checked_sub(self.steps.start)?).copied()
    }

    pub fn starts_beat(&self, step: usize) -> bool {
        self.start(step).is_some_and(|tick| tick % TICKS_PER_BEAT == 0)
    }

    pub fn starts_bar(&self, step: usize) -> bool {
        self.start(step).is_some_and(|tick| tick % self.bar_ticks == 0)
    }

    /// The number of the bar that a step begins, from 1.
    pub fn bar_begun(&self, step: usize) -> Option<Ticks> {
        self.start(step).filter(|_| self.starts_bar(step)).map(|tick| tick / self.bar_ticks + 1)
    }

    /// Shades every other bar, and rules the steps.
    pub fn paint_lines(&self, painter: &Painter, height: Rangef) {
        for step in self.steps.clone() {
            if self.start(step).is_some_and(|tick| tick / self.bar_ticks % 2 == 1) {
                painter.rect_filled(
                    Rect::from_x_y_ranges(self.span(step), height),
                    0.0,
                    egui::Color32::from_white_alpha(5),
                );
            }
            let colour = match (self.starts_bar(step), self.starts_beat(step)) {
                (true, _) => theme::FAINT,
                (_, true) => theme::HOVER,
                _ if self.step_width < 9.0 => continue,
                _ => theme::tint(theme::GROUND, theme::LINE, 0.6),
            };
            painter.vline(self.span(step).min, height, (1.0, colour));
        }
    }

    /// The part of `rect` that the pattern's steps cover.
    pub fn within_pattern(&self, rect: Rect) -> Rect {
        rect.with_max_x(self.x(self.steps.end as f32).clamp(rect.left(), rect.right()))
    }

    pub fn paint_playhead(&self, painter: &Painter, height: Rangef, session: &Session) {
        if let Some(playhead) = session.playhead_of(session.track) {
            painter.rect_filled(
                Rect::from_x_y_ranges(self.span(playhead.step), height),
                0.0,
                egui::Color32::from_white_alpha(12),
            );
            painter.vline(
                self.x(playhead.step as f32 + playhead.fraction as f32),
                height,
                (1.5, theme::TEXT),
            );
        }
    }
}
