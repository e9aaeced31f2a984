//! The rows themselves. Only those in view are drawn.

use super::cells::{self, Cell};
use super::{Page, Place, is_rhythm, voices};
use crate::grid::row_name;
use crate::session::Session;
use crate::shortcuts::Edit;
use crate::theme::{self, GAP, tint};
use crate::widgets::{
    clipped_text, context_menu, describe, scrollbar, take_bottom, take_left, take_right, take_top,
};
use alberti_model::{Source, TICKS_PER_BEAT, Trig, Value, is_default};
use egui::{
    Align2, Color32, EventFilter, Painter, Popup, Pos2, Rect, Response, Role, Sense, StrokeKind, Ui, Vec2,
    pos2, vec2,
};
use std::ops::Range;

const LINE: f32 = 18.0;
const CELL: f32 = 33.0;
/// A cell of a drum track, which holds the name of a row.
const DRUM_CELL: f32 = 62.0;
const DURATION: f32 = 42.0;
const GUTTER: f32 = 52.0;
const HEADER: f32 = 26.0;
const BAR: f32 = 10.0;
const NARROWEST: f32 = 140.0;

/// Which part of the sheet is on the screen.
pub(super) struct View {
    /// In points from the first line and track.
    scroll: Vec2,
    /// Whether to bring the cursor into view.
    pub reveal: bool,
    /// Whether to scroll with the playhead.
    pub follows: bool,
}

impl Default for View {
    fn default() -> Self {
        Self { scroll: Vec2::ZERO, reveal: false, follows: true }
    }
}

/// The sheet as a widget. It has the keyboard whenever nothing else does and nothing covers it.
pub(super) fn interact(ui: &Ui, rect: Rect) -> Response {
    let id = ui.scope_id().with("sheet");
    let response = describe(ui.interact(rect, id, Sense::click_and_drag()), Role::Grid, "Tracker rows", "");
    let is_clear = ui
        .ctx()
        .layer_id_at(rect.center())
        .is_none_or(|layer| layer == ui.layer_id() || layer.order == egui::Order::Tooltip);
    if !is_clear || Popup::is_any_open(ui.ctx()) {
        response.surrender_focus();
    } else if ui.memory(|memory| memory.focused().is_none()) || response.is_pointer_button_down_on() {
        response.request_focus();
    }
    let every_key = EventFilter { tab: true, horizontal_arrows: true, vertical_arrows: true, escape: true };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(id, every_key));
    response
}

/// Where things are in this frame.
struct Geometry {
    cells: Rect,
    /// The top left corner of the first track's first line, which may be far off the screen.
    origin: Pos2,
    /// The left edge of each track from the origin, and then the width of all.
    edges: Vec<f32>,
    /// The width of each track's cells.
    cell_widths: Vec<f32>,
}

impl Geometry {
    fn y(&self, line: usize) -> f32 {
        self.origin.y + line as f32 * LINE
    }

    fn x(&self, column: usize) -> f32 {
        self.origin.x + self.edges[column]
    }

    fn line_at(&self, y: f32) -> usize {
        ((y - self.origin.y) / LINE) as usize
    }

    fn area(&self, column: usize, lines: Range<usize>, voices: Range<usize>) -> Rect {
        let x = |voice: usize| self.x(column) + DURATION + voice as f32 * self.cell_widths[column];
        Rect::from_x_y_ranges(x(voices.start)..=x(voices.end), self.y(lines.start)..=self.y(lines.end))
    }
}

impl Page {
    pub(super) fn sheet(&mut self, ui: &mut Ui, rect: Rect, response: &Response, session: &mut Session) {
        let mut cells = rect.shrink(GAP / 2.0);
        let (side, bottom) = (take_right(&mut cells, BAR, 0.0), take_bottom(&mut cells, BAR, 0.0));
        let header = take_top(&mut cells, HEADER, 2.0);
        let gutter = take_left(&mut cells, GUTTER, 0.0);
        let (mut edges, mut cell_widths) = (vec![0.0], Vec::new());
        for shown in &self.timeline.tracks {
            let setup = &session.preset().document.track(shown.track).setup;
            let cell = if setup.is_drums() { DRUM_CELL } else { CELL };
            let width = (DURATION + cell * voices(setup.source) as f32 + GAP).max(NARROWEST);
            edges.push(edges[edges.len() - 1] + width);
            cell_widths.push(cell);
        }
        let size = vec2(edges[edges.len() - 1], self.timeline.line_count() as f32 * LINE);
        let mut geometry = Geometry { cells, origin: cells.min - self.view.scroll, edges, cell_widths };
        self.point(ui, response, &geometry, session);
        self.scroll(ui, response, &geometry, session);

        ui.painter().rect(rect, theme::RADIUS + 2.0, theme::GROUND, theme::hairline(), StrokeKind::Inside);
        let scroll = &mut self.view.scroll;
        *scroll = scroll.min(size - cells.size()).max(Vec2::ZERO);
        let before = *scroll;
        scrollbar(
            ui,
            side.with_min_y(cells.top()).with_max_y(cells.bottom()),
            "Scroll rows",
            &mut scroll.y,
            cells.height(),
            size.y,
        );
        scrollbar(ui, bottom.with_min_x(cells.left()), "Scroll tracks", &mut scroll.x, cells.width(), size.x);
        self.view.follows &= scroll.y == before.y;
        geometry.origin = (cells.min - *scroll).round();

        let lines = geometry.line_at(cells.top())
            ..(geometry.line_at(cells.bottom()) + 1).min(self.timeline.line_count());
        self.paint_time(&ui.painter_at(cells.union(gutter)), &geometry, lines.clone(), session);
        for column in (0..self.timeline.tracks.len())
            .filter(|&c| geometry.x(c) < cells.right() && geometry.x(c + 1) > cells.left())
        {
            self.paint_header(
                &ui.painter_at(header.with_min_x(cells.left())),
                &geometry,
                column,
                header,
                session,
            );
            self.paint_track(&ui.painter_at(cells), &geometry, column, lines.clone(), session);
        }
        if let Some(command) = context_menu(response, Edit::MENU_WIDTH, |ui| self.block_menu(ui)).flatten() {
            self.perform(command, session);
        }
    }

    /// A press moves the cursor, and a drag selects.
    fn point(&mut self, ui: &Ui, response: &Response, geometry: &Geometry, session: &mut Session) {
        let Some(pointer) = response.interact_pointer_pos() else { return };
        let (pressed, secondary, shift) = ui.input(|input| {
            (input.pointer.any_pressed(), input.pointer.secondary_pressed(), input.modifiers.shift)
        });
        let under = geometry.edges.partition_point(|&edge| geometry.origin.x + edge <= pointer.x);
        let column = match pressed && pointer.x >= geometry.cells.left() {
            true => under.clamp(1, self.timeline.tracks.len()) - 1,
            false => self.column(),
        };
        let track = self.timeline.tracks[column].track;
        let last_voice = voices(session.preset().document.track(track).setup.source) - 1;
        let y = if pressed { pointer.y.max(geometry.cells.top()) } else { pointer.y };
        let voice = (((pointer.x - geometry.x(column) - DURATION) / geometry.cell_widths[column]) as usize)
            .min(last_voice);
        let place = Place { row: self.timeline.row(column, geometry.line_at(y)), voice };
        let is_here = track == self.track;
        if pressed
            && secondary
            && is_here
            && self.block().rows.contains(&place.row)
            && self.block().voices.contains(&voice)
        {
            return;
        } else if pressed && !(shift && is_here) {
            self.anchor = None;
        } else if (pressed || response.dragged_by(egui::PointerButton::Primary)) && place != self.cursor {
            self.anchor.get_or_insert(self.cursor);
            self.view.reveal = true;
        } else {
            return;
        }
        (session.track, self.track, self.cursor) = (track, track, place);
        (self.view.follows, self.chord_voice) = (false, None);
    }

    fn scroll(&mut self, ui: &Ui, response: &Response, geometry: &Geometry, session: &Session) {
        let (column, room) = (self.column(), geometry.cells);
        if response.contains_pointer() {
            let wheel = ui.input(|input| input.smooth_scroll_delta);
            self.view.scroll -= wheel;
            self.view.follows &= wheel.y == 0.0;
        }
        if std::mem::take(&mut self.view.reveal) {
            let line = self.timeline.line(column, self.cursor.row);
            let across = geometry.x(column)..=geometry.x(column + 1);
            let wanted = Rect::from_x_y_ranges(across, geometry.y(line) - LINE..=geometry.y(line + 2));
            self.view.scroll +=
                (wanted.max - room.max).max(Vec2::ZERO) + (wanted.min - room.min).min(Vec2::ZERO);
        }
        if let Some(playhead) = session.playhead_of(self.track).filter(|_| self.view.follows) {
            let y = self.timeline.line(column, playhead.step) as f32 * LINE;
            // A page at a time: rows that move are hard to read.
            if !(0.0..room.height() - 2.0 * LINE).contains(&(y - self.view.scroll.y)) {
                self.view.scroll.y = y;
            }
        }
    }

    /// Shades and numbers the bars and beats.
    fn paint_time(&self, painter: &Painter, geometry: &Geometry, lines: Range<usize>, session: &Session) {
        let bar = ((session.bar_beats() * TICKS_PER_BEAT as f64).round() as i64).max(1);
        let cursor = self.timeline.line(self.column(), self.cursor.row);
        for line in lines {
            let tick = self.timeline.tick(line);
            let strip = Rect::from_x_y_ranges(
                geometry.cells.left() - GUTTER..=geometry.cells.right(),
                geometry.y(line)..=geometry.y(line + 1),
            );
            let (is_bar, is_beat) = (tick % bar == 0, tick % bar % TICKS_PER_BEAT == 0);
            if is_beat {
                painter.rect_filled(
                    strip,
                    0.0,
                    if is_bar { tint(theme::PANEL, theme::RAISED, 0.6) } else { theme::PANEL },
                );
                let text = format!("{}.{}", tick / bar + 1, tick % bar / TICKS_PER_BEAT + 1);
                let at = pos2(geometry.cells.left() - GAP, strip.center().y);
                painter.text(
                    at,
                    Align2::RIGHT_CENTER,
                    text,
                    theme::mono(),
                    if is_bar { theme::TEXT } else { theme::DIM },
                );
            }
            if line == cursor {
                painter.rect_filled(strip, 0.0, Color32::from_white_alpha(9));
            }
        }
    }

    fn paint_header(
        &self,
        painter: &Painter,
        geometry: &Geometry,
        column: usize,
        header: Rect,
        session: &Session,
    ) {
        let id = self.timeline.tracks[column].track;
        let (colour, is_current) = (theme::track_colour(id), id == self.track);
        let rect =
            Rect::from_x_y_ranges(geometry.x(column)..=geometry.x(column + 1) - GAP / 2.0, header.y_range());
        painter.rect_filled(
            rect,
            theme::RADIUS,
            if is_current { tint(theme::RAISED, colour, 0.14) } else { theme::PANEL },
        );
        // The name stays in view while part of the track is.
        let mut inner = rect.intersect(painter.clip_rect()).shrink2(vec2(GAP, 0.0));
        if inner.width() > 160.0 {
            let kind = if self.timeline.tracks[column].pattern.rest { "Rest" } else { "Pattern" };
            let pattern = format!("{kind} {}", session.pattern_id_of(id));
            clipped_text(
                painter,
                take_right(&mut inner, 60.0, GAP),
                Align2::RIGHT_CENTER,
                &pattern,
                theme::small(),
                theme::DIM,
            );
        }
        let title = format!("{id}  {}", session.preset().document.track(id).title());
        clipped_text(
            painter,
            inner,
            Align2::LEFT_CENTER,
            &title,
            if is_current { theme::strong() } else { theme::body() },
            colour,
        );
    }

    fn paint_track(
        &self,
        painter: &Painter,
        geometry: &Geometry,
        column: usize,
        lines: Range<usize>,
        session: &Session,
    ) {
        let shown = &self.timeline.tracks[column];
        let setup = &session.preset().document.track(shown.track).setup;
        let (colour, source) = (theme::track_colour(shown.track), setup.source);
        let span =
            |rows: Range<usize>| self.timeline.line(column, rows.start)..self.timeline.line(column, rows.end);
        let across = geometry.x(column)..=geometry.x(column + 1) - GAP / 2.0;
        painter.vline(geometry.x(column + 1) - GAP / 4.0, geometry.cells.y_range(), theme::hairline());
        painter.hline(
            across.clone(),
            geometry.y(self.timeline.line(column, usize::MAX)),
            (1.0, tint(theme::GROUND, colour, 0.5)),
        );
        if let Some(playhead) = session.playhead_of(shown.track) {
            let rows = geometry.area(column, span(playhead.step..playhead.step + 1), 0..0);
            let strip = Rect::from_x_y_ranges(across, rows.y_range());
            painter.rect_filled(strip, 2.0, colour.gamma_multiply(0.14));
            painter.rect_filled(strip.with_max_x(strip.left() + 2.5), 1.0, colour);
        }
        if shown.track == self.track {
            let block = self.block();
            let area = geometry.area(
                column,
                span(*block.rows.start()..block.rows.end() + 1),
                *block.voices.start()..block.voices.end() + 1,
            );
            painter.rect_filled(area, 3.0, colour.gamma_multiply(0.18));
            let Place { row, voice } = self.cursor;
            painter.rect_stroke(
                geometry.area(column, span(row..row + 1), voice..voice + 1),
                3.0,
                (1.5, theme::TEXT),
                StrokeKind::Inside,
            );
        }

        let (first, last) = (self.timeline.row(column, lines.start), self.timeline.row(column, lines.end));
        for (row, cells) in (first..=last).zip(cells::rows(&shown.pattern, first)) {
            let (step, lines) = (&shown.pattern.steps()[row], span(row..row + 1));
            let middle = geometry.y(lines.start) + LINE / 2.0;
            let (value, ink) = step.value.map_or((shown.rate, theme::DIM), |own| (own, theme::TEXT));
            painter.text(
                pos2(geometry.x(column) + DURATION - 5.0, middle),
                Align2::RIGHT_CENTER,
                value,
                theme::small(),
                ink,
            );
            for (voice, cell) in cells.into_iter().enumerate().take(voices(source)) {
                let area = geometry.area(column, lines.clone(), voice..voice + 1);
                let centre = pos2(area.center().x, middle);
                let line = Rect::from_center_size(centre, vec2(area.width() - 4.0, LINE));
                if let Some(chord) = step.chord.filter(|_| source == Source::Chords) {
                    let name =
                        Rect::from_x_y_ranges(area.right()..=geometry.x(column + 1) - GAP, line.y_range());
                    clipped_text(
                        painter,
                        name,
                        Align2::LEFT_CENTER,
                        &chord.to_string(),
                        theme::strong(),
                        colour,
                    );
                }
                let is_held = source == Source::Chords && !setup.chord_rhythm;
                let text = match (is_rhythm(source), step.trig, cell) {
                    _ if is_held && step.chord.is_some() => "on".into(),
                    _ if is_held => "==".into(),
                    (true, Trig::On, _) => "on".into(),
                    (true, Trig::Tie, _) => "==".into(),
                    (true, Trig::Off, _) | (_, _, Cell::Silence) => {
                        for x in [-3.0, 3.0] {
                            painter.circle_filled(centre + vec2(x, 2.0), 0.9, theme::FAINT);
                        }
                        continue;
                    }
                    (_, _, Cell::Sustain) => "==".into(),
                    (_, _, Cell::Start(note)) => {
                        let width = (area.width() - 8.0) * note.velocity.raw() as f32 / 127.0;
                        painter.hline(
                            area.left() + 4.0..=area.left() + 4.0 + width,
                            middle + 7.0,
                            (1.0, colour.gamma_multiply(0.55)),
                        );
                        if !is_default(&step.rules(note.voice)) {
                            painter.circle_filled(line.right_top() + vec2(0.0, 3.0), 1.8, theme::TEXT);
                        }
                        row_name(setup, note.tone.row(source))
                    }
                };
                let ink = if text == "==" { tint(theme::DIM, colour, 0.35) } else { colour };
                let font = if setup.is_drums() { theme::small() } else { theme::mono() };
                clipped_text(painter, line.expand2(vec2(2.0, 0.0)), Align2::CENTER_CENTER, &text, font, ink);
            }
        }
    }
}
