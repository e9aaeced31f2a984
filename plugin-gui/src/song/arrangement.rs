//! The timeline: a ruler, the sections, and a row of clips for each track.

use super::actions::{self, Copied, Selected};
use super::axis::Axis;
use super::clips::Stretch;
use super::track_clips::TrackClips;
use super::{form, inspector, ruler, sections};
use crate::session::Session;
use crate::shortcuts::{self, Edit};
use crate::theme::{self, GAP};
use crate::widgets::{
    Button, Field, Icon, caption, clipped_text, column, row, row_from_right, scrollbar, take_bottom,
    take_left, take_right, take_top,
};
use alberti_model::{Bar, ParamId, Selection, TICKS_PER_BEAT, Ticks, TrackId, TrackParam, Value};
use egui::{Align2, Key, Rect, ScrollArea, Sense, Ui, vec2};

/// The width of the tracks' names.
const HEAD: f32 = 112.0;
const SCROLL_BAR: f32 = 8.0;
/// The empty bars that are shown after the song, to draw into.
const SPARE_BARS: Ticks = 4;
const FEWEST_BARS: Ticks = 16;

pub struct Arrangement {
    selected: Option<Selected>,
    copied: Option<Copied>,
    /// The bars across the view; `None` fits the song.
    zoom: Option<f32>,
    first_bar: f32,
    /// The length of the next section that is added.
    section_bars: Ticks,
    /// The loop range before it was switched off.
    last_loop: Option<Stretch>,
    /// The playhead was in view in the last frame, and so the view follows it.
    follows: bool,
}

impl Default for Arrangement {
    fn default() -> Self {
        Self {
            selected: None,
            copied: None,
            zoom: None,
            first_bar: 0.0,
            section_bars: 8,
            last_loop: None,
            follows: false,
        }
    }
}

/// The bars that there are to show.
fn extent(session: &Session) -> f32 {
    let preset = session.preset();
    (form::length(preset) / form::bar_ticks(preset) + SPARE_BARS).max(FEWEST_BARS) as f32
}

impl Arrangement {
    /// Its controls in the page's toolbar, from the left and from the right.
    pub fn toolbar(&mut self, ui: &mut Ui, rect: Rect, session: &mut Session) {
        row(ui, rect, "arrange", |ui| {
            self.selected =
                sections::add_button(ui, session, &mut self.section_bars).or(self.selected.take());
            ui.add_space(GAP);
            self.transport(ui, session);
        });
        row_from_right(ui, rect, "view", |ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            let (all, shown) = (extent(session), self.zoom.unwrap_or(extent(session)));
            if Button::icon(Icon::Plus, "Show fewer bars", "Zooms in.").enabled(shown > 4.0).clicked(ui) {
                self.zoom = Some((shown / 2.0).max(4.0));
                let focus = self.selected.as_ref().and_then(|own| own.stretch(session.preset()));
                self.first_bar = focus
                    .map_or(self.first_bar, |focus| (focus.start / form::bar_ticks(session.preset())) as f32);
            }
            if Button::icon(Icon::Minus, "Show more bars", "Zooms out, as far as the whole song.")
                .enabled(self.zoom.is_some())
                .clicked(ui)
            {
                self.zoom = Some(shown * 2.0).filter(|&bars| bars < all);
            }
        });
    }

    fn transport(&mut self, ui: &mut Ui, session: &mut Session) {
        let (bar, length) = (form::bar_ticks(session.preset()), form::length(session.preset()));
        caption(ui, "Start");
        let start = Bar::clamped((ruler::start_tick(session) / bar + 1) as i32);
        let help = "The bar that Alberti's own Play starts from. A click on the ruler sets it too.";
        if let Some(raw) = Field::of("Start bar", help, start).number(ui, 40.0) {
            ruler::locate(session, Ticks::from(raw - 1) * bar);
        }
        let looped = actions::looped(session.preset());
        let help = "Repeats the selection, or the range dragged on the ruler, while Alberti's own Play runs.";
        if Button::new("Loop range", help).text("Loop").on(looped.is_some()).clicked(ui) {
            let selection = self.selected.as_ref().and_then(|own| own.stretch(session.preset()));
            let range = selection.or(self.last_loop.clone()).unwrap_or(0..length.max(4 * bar));
            actions::set_loop(session, looped.is_none().then_some(range));
            self.last_loop = looped;
        }
        ui.add_space(GAP);
        let metre = session.preset().document.info.metre;
        let seconds = (length as f64 / TICKS_PER_BEAT as f64 * 60.0 / session.tempo().bpm()).round() as i64;
        if session.status.host_playing && (session.bar_beats() - metre.bar_beats()).abs() > 1e-6 {
            ui.colored_label(theme::DANGER, "Other bars than the host's").on_hover_text(
                "Set the time signature in the settings at the top right to that of the host.",
            );
        } else if length > 0 {
            caption(ui, &format!("{} bars, {}:{:02}", length / bar, seconds / 60, seconds % 60));
        }
    }

    pub fn show(&mut self, ui: &mut Ui, mut rect: Rect, session: &mut Session) {
        let bottom = take_bottom(&mut rect, inspector::HEIGHT, 0.0);
        let scroll = take_bottom(&mut rect, SCROLL_BAR, 0.0);
        let mut timeline = rect.with_min_x(rect.left() + HEAD).with_max_x(rect.right() - SCROLL_BAR);
        let axis = self.axis(ui, timeline, scroll, session);
        let playhead = timeline.y_range();
        ruler::show(ui, take_top(&mut timeline, 20.0, 2.0), &axis, session);
        let mut edit =
            sections::show(ui, take_top(&mut timeline, 22.0, 3.0), &axis, session, &mut self.selected);

        let (tracks, parts) = (super::listed_tracks(session), form::parts(session.preset()));
        let height = (timeline.height() / tracks.len() as f32).clamp(30.0, 72.0).floor();
        column(ui, rect.with_min_y(timeline.top()), "arrangement", |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                for &id in &tracks {
                    let (mut line, _) =
                        ui.allocate_exact_size(vec2(rect.width() - SCROLL_BAR, height), Sense::hover());
                    if ui.is_rect_visible(line) {
                        session.track_areas.push((id, line.intersect(ui.clip_rect())));
                        head(ui, take_left(&mut line, HEAD - GAP, GAP), session, id);
                        let clips = TrackClips { id, rect: line, axis: &axis, parts: &parts };
                        edit = edit.or(clips.show(ui, session, &mut self.selected));
                    }
                }
            });
        });
        let end = (timeline.top() + height * tracks.len() as f32).min(playhead.max);
        let painter = ui.painter_at(Rect::from_x_y_ranges(axis.x, playhead));
        if let Some(beat) = session.status.beat {
            painter.vline(
                axis.x_of((beat * TICKS_PER_BEAT as f64) as Ticks),
                playhead.min..=end,
                (1.5, theme::TEXT),
            );
        }

        self.selected.take_if(|own| matches!(own, Selected::Stretch(track, _) if *track != session.track));
        edit = edit.or(inspector::show(ui, bottom, &axis, session, &mut self.selected));
        if let Some(edit) = edit.or_else(|| Edit::pressed(ui)) {
            self.selected = self.selected.take().and_then(|own| own.apply(edit, session, &mut self.copied));
        }
        self.selected.take_if(|_| shortcuts::pressed(ui, Key::Escape));
    }

    /// Scrolls the view by wheel, scroll bar and playhead.
    fn axis(&mut self, ui: &Ui, timeline: Rect, scroll: Rect, session: &Session) -> Axis {
        let all = extent(session);
        let shown = self.zoom.unwrap_or(all).min(all);
        let (bar_width, bar) = (timeline.width() / shown, form::bar_ticks(session.preset()));
        if ui.rect_contains_pointer(timeline) {
            self.first_bar -= ui.input(|input| input.smooth_scroll_delta.x) / bar_width;
        }
        let playing = session.status.beat.map(|beat| (beat * TICKS_PER_BEAT as f64 / bar as f64) as f32);
        let in_view = |first: f32| playing.is_some_and(|at| (first..first + shown).contains(&at));
        let is_scrolled = ui.input(|input| input.pointer.any_down() || input.smooth_scroll_delta.x != 0.0);
        if let Some(at) = playing.filter(|_| self.follows && !in_view(self.first_bar) && !is_scrolled) {
            self.first_bar = at.floor();
        }
        scrollbar(
            ui,
            Rect::from_x_y_ranges(timeline.x_range(), scroll.y_range()),
            "Song position",
            &mut self.first_bar,
            shown,
            all,
        );
        self.first_bar = self.first_bar.clamp(0.0, all - shown);
        self.follows = in_view(self.first_bar);
        Axis { x: timeline.x_range(), first_bar: self.first_bar, bar_width, bar }
    }
}

/// A track's name, and the switch between its chain and one pattern.
fn head(ui: &mut Ui, mut rect: Rect, session: &mut Session, id: TrackId) {
    let (track, colour) = (session.preset().document.track(id), theme::track_colour(id));
    let switch = take_right(&mut rect, 42.0, 2.0);
    clipped_text(ui.painter(), rect, Align2::LEFT_CENTER, track.title(), theme::strong(), colour);
    let (chained, label) =
        (session.preset().params.track(id).pattern == Selection::CHAIN, format!("T{id} Chain"));
    let button =
        Button::new(&label, "On, the track plays these clips. Off, it loops one pattern.").text("Chain");
    if row(ui, switch, ("chain", id), |ui| {
        button.on(chained).colour(colour).width(42.0).height(20.0).clicked(ui)
    }) {
        let slot = session.pattern_id_of(id);
        session.view_pattern(id, slot);
        let selection = if chained { slot.into() } else { Selection::CHAIN };
        session.set_param(ParamId::Track(id, TrackParam::Pattern), selection.raw());
    }
}
