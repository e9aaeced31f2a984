//! The chord strip: a Chords track's own chords, or those of the track that this one follows.

use super::hear;
use super::spans::{Span, Spans};
use crate::grid::actions;
use crate::grid::pointer::press;
use crate::grid::selection::Selection;
use crate::grid::view::Columns;
use crate::session::Session;
use crate::shortcuts::Edit;
use crate::theme::{self, GAP};
use crate::widgets::{
    Button, clipped_text, context_menu, describe, item, row, take_left, take_right, text_width,
};
use alberti_model::{ChordSymbol, Source, TICKS_PER_BEAT, TrackId, Value};
use egui::{Align2, CursorIcon, Painter, Rect, Response, Role, Sense, StrokeKind, Ui, vec2};

/// The height of a Chords track's own strip.
pub const HEIGHT: f32 = 32.0;
const HANDLE: f32 = 9.0;

#[derive(Default)]
pub struct Strip {
    drag: Option<Drag>,
}

struct Drag {
    /// The chords as they were when it began.
    base: Spans,
    index: usize,
    grip: Grip,
}

enum Grip {
    Body,
    /// The grid may zoom to fit as the last chord grows, so the scale is that of the start.
    End {
        from_x: f32,
        step_width: f32,
    },
}

/// What can be done to one chord.
#[derive(Clone, Copy)]
pub enum ChordEdit {
    Duplicate,
    Split,
    Delete,
}

impl ChordEdit {
    pub const ALL: [(Self, &str, &str); 3] = [
        (Self::Duplicate, "Repeat", "Plays the chord again after itself."),
        (Self::Split, "Split", "Cuts the chord in two, so that the second half can be another."),
        (Self::Delete, "Delete", "Takes the chord out, and closes the gap."),
    ];

    pub fn run(self, session: &mut Session, index: usize) {
        let mut spans = Spans::of(session);
        let Some(&span) = spans.list.get(index) else { return };
        let label = match self {
            Self::Duplicate => {
                spans.list.insert(index, span);
                "Repeat Chord"
            }
            Self::Split if span.steps == 1 => return session.say("A chord of one step cannot be split."),
            Self::Split => {
                spans.list[index].steps = span.steps / 2;
                spans.list.insert(index, Span { steps: span.steps.div_ceil(2), ..span });
                "Split Chord"
            }
            Self::Delete => {
                spans.list.remove(index);
                "Delete Chord"
            }
        };
        spans.write(session, label);
    }
}

impl Strip {
    pub fn show(&mut self, ui: &Ui, columns: &Columns, session: &mut Session, selection: &mut Selection) {
        self.follow_drag(ui, columns, session, selection);
        for typed in actions::typed(ui).unwrap_or_default() {
            match (typed, Spans::of(session).at(selection.step)) {
                (Edit::Delete, Some(index)) => ChordEdit::Delete.run(session, index),
                (Edit::Duplicate, Some(index)) => ChordEdit::Duplicate.run(session, index),
                _ => {}
            }
        }
        let (spans, area) = (Spans::of(session), columns.strip);
        let painter = ui.painter_at(area);
        if spans.list.is_empty() {
            painter.rect_stroke(area.shrink(1.0), theme::RADIUS, theme::hairline(), StrokeKind::Inside);
            let hint = "Type chords above, click them below, or choose a progression.";
            return clipped_text(&painter, area, Align2::CENTER_CENTER, hint, theme::body(), theme::DIM);
        }
        let playing = session.playhead_of(session.track).and_then(|playhead| spans.at(playhead.step));
        let chosen = spans.at(selection.step);
        for (index, (start, span)) in spans.placed().enumerate() {
            let across = columns.x(start as f32)..=columns.x((start + span.steps) as f32);
            let whole = Rect::from_x_y_ranges(across, area.y_range());
            let mut body = whole.intersect(area);
            if body.width() <= 0.0 {
                continue;
            }
            paint_block(&painter, body, session, session.track, span.symbol, playing == Some(index));
            if chosen == Some(index) {
                painter.rect_stroke(body.shrink(1.0), theme::RADIUS, (1.5, theme::TEXT), StrokeKind::Inside);
            }
            let mut grip = None;
            if whole.right() <= area.right() + 1.0 {
                let width = HANDLE.min(body.width() / 3.0);
                grip = handle(ui, take_right(&mut body, width, 0.0), index, columns);
            }
            let help = "Click to hear it, drag to move it, right-click for more.";
            let response = block(ui, body, index, span.symbol, help, Sense::click_and_drag());
            if press(ui, &response).is_some() {
                grip = Some(Grip::Body);
                hear(session, session.track, &[span.symbol]);
            }
            if grip.is_some() || response.secondary_clicked() {
                selection.step = start;
            }
            self.drag = grip.map(|grip| Drag { base: spans.clone(), index, grip }).or(self.drag.take());
            context_menu(&response, 150.0, |ui| {
                for (edit, label, _) in ChordEdit::ALL {
                    if item(ui, label, "", true) {
                        edit.run(session, index);
                    }
                }
            });
        }
    }

    fn follow_drag(&mut self, ui: &Ui, columns: &Columns, session: &mut Session, selection: &mut Selection) {
        let (pointer, down, fine) = ui
            .input(|input| (input.pointer.latest_pos(), input.pointer.primary_down(), input.modifiers.shift));
        self.drag.take_if(|_| !down);
        let (Some(Drag { base, index, grip }), Some(point)) = (&self.drag, pointer) else { return };
        let (mut spans, mut place) = (base.clone(), *index);
        let label = match *grip {
            Grip::Body => {
                let last = base.start(usize::MAX) - 1;
                place = base.at(columns.step_at(point.x).clamp(base.lead_in, last)).unwrap_or(place);
                let span = spans.list.remove(*index);
                spans.list.insert(place, span);
                "Move Chord"
            }
            Grip::End { from_x, step_width } if (point.x - from_x).abs() > 2.0 => {
                let grain = if fine { 1 } else { session.steps_in(TICKS_PER_BEAT) } as f32;
                let end = base.start(index + 1) as f32 + (point.x - from_x) / step_width;
                let steps = ((end / grain).round() * grain - base.start(*index) as f32).max(grain) as usize;
                // The next chord gives way, so that the others stay on their bars.
                let shared = base.list.get(index + 1).map(|next| next.steps + base.list[*index].steps);
                spans.list[*index].steps = shared.map_or(steps, |shared| steps.min(shared - 1));
                if let Some(shared) = shared {
                    spans.list[index + 1].steps = shared - spans.list[*index].steps;
                }
                "Chord Length"
            }
            Grip::End { .. } => "Chord Length",
        };
        if spans != Spans::of(session) && spans.write(session, label) {
            selection.step = spans.start(place);
        }
    }
}

fn block(ui: &Ui, rect: Rect, index: usize, symbol: ChordSymbol, help: &str, sense: Sense) -> Response {
    let response = ui.interact(rect, ui.scope_id().with(("chord", index)), sense);
    describe(response, Role::ListItem, &format!("Chord {}: {symbol}", index + 1), help)
}

fn handle(ui: &Ui, rect: Rect, index: usize, columns: &Columns) -> Option<Grip> {
    let response = ui.interact(rect, ui.scope_id().with(("chord end", index)), Sense::drag());
    let (label, help) =
        (format!("End of chord {}", index + 1), "Drag to stretch the chord by beats; with Shift, by steps.");
    let response = describe(
        response.on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal),
        Role::Splitter,
        &label,
        help,
    );
    let ink = if response.hovered() || response.dragged() { theme::TEXT } else { theme::FAINT };
    ui.painter().vline(rect.center().x - 1.5, rect.y_range().shrink(9.0), (1.5, ink));
    press(ui, &response).map(|point| Grip::End { from_x: point.x, step_width: columns.step_width })
}

/// A numeral is shown with the chord that it is in the key.
fn paint_block(
    painter: &Painter,
    rect: Rect,
    session: &Session,
    track: TrackId,
    symbol: ChordSymbol,
    plays: bool,
) {
    let (colour, rect) = (theme::track_colour(track), rect.shrink(1.0));
    let (fill, ink) = match (plays, symbol == ChordSymbol::NO_CHORD) {
        (true, _) => (colour, theme::GROUND),
        (_, true) => (theme::RAISED, theme::DIM),
        _ => (theme::tint(theme::PANEL, colour, 0.24), theme::TEXT),
    };
    painter.rect_filled(rect, theme::RADIUS, fill);
    let name = symbol.named_in(session.preset().params.global.key, session.preset().scale()).to_string();
    let text = if symbol.is_numeral() { format!("{name}  {symbol}") } else { name };
    let is_roomy =
        rect.height() > 26.0 && text_width(painter, &text, theme::title()) < rect.width() - 2.5 * GAP;
    let inner = rect.shrink2(vec2(if rect.width() > 56.0 { GAP } else { 2.0 }, 0.0));
    clipped_text(
        painter,
        inner,
        Align2::LEFT_CENTER,
        &text,
        if is_roomy { theme::title() } else { theme::strong() },
        ink,
    );
}

/// The Chords track from which the keys of the track that is shown come, by way of any others.
pub fn chord_leader(session: &Session) -> Option<TrackId> {
    let setup = |id| &session.preset().document.track(id).setup;
    let leaders = std::iter::successors(setup(session.track).leader(), |&id| setup(id).leader());
    leaders.take(TrackId::COUNT).find(|&id| setup(id).source == Source::Chords)
}

/// One pass of the leader's chords. It may be far longer than this pattern, so it keeps a scale of
/// its own, and stops short of the grid's width so as not to seem aligned with the steps.
pub fn show_leader(ui: &mut Ui, mut rect: Rect, session: &mut Session, leader: TrackId) {
    let playhead = session.status.tracks[leader.index()].playhead;
    let slot = playhead.map_or(session.pattern_id_of(leader), |playhead| playhead.pattern);
    let spans = Spans::in_pattern(session.preset().pattern(leader, slot));
    let goes = row(ui, take_left(&mut rect, 44.0, 6.0), "leader", |ui| {
        let (text, help) =
            (format!("T{leader}"), format!("These chords come from track {leader}. Click to edit them."));
        Button::new("Edit the chords", &help).text(&text).width(44.0).height(rect.height() - 2.0).clicked(ui)
    });
    let (painter, length) = (ui.painter_at(rect), spans.start(usize::MAX) as f32);
    if spans.list.is_empty() {
        let hint = format!("Track {leader} has no chords yet.");
        clipped_text(&painter, rect, Align2::LEFT_CENTER, &hint, theme::body(), theme::DIM);
    } else {
        let preset = session.preset();
        let bars = preset.pattern(leader, slot).ticks(preset.params.track(leader).rate) as f64
            / session.ticks_in_bar() as f64;
        let title = preset.document.track(leader).title();
        let text = format!("{}-bar loop from {title}", (bars * 100.0).round() / 100.0);
        let width = (spans.list.len() as f32 * 68.0).min(rect.width() - 140.0);
        let blocks = take_left(&mut rect, width, GAP);
        clipped_text(&painter, rect, Align2::LEFT_CENTER, &text, theme::small(), theme::DIM);
        rect = blocks;
    }
    let playing = playhead.and_then(|playhead| spans.at(playhead.step));
    // Of a long chart, as many as can be read, turning the page as it plays.
    let page = ((rect.width() / 44.0) as usize).max(1);
    let first = playing.unwrap_or(0) / page * page;
    let (from, to) = (spans.start(first) as f32, (spans.start(first + page) as f32).min(length));
    let x = |step: usize| egui::remap(step as f32, from..=to, rect.left()..=rect.right());
    for (index, (start, span)) in spans.placed().enumerate().skip(first).take(page) {
        let body = Rect::from_x_y_ranges(x(start)..=x(start + span.steps), rect.y_range());
        paint_block(&painter, body, session, leader, span.symbol, playing == Some(index));
        if block(ui, body, index, span.symbol, "Click to hear it.", Sense::click()).clicked() {
            hear(session, leader, &[span.symbol]);
        }
    }
    if goes {
        session.track = leader;
    }
}
