//! The track's controls, above its pattern.

use super::{setup, shape};
use crate::frame::choose_source;
use crate::session::Session;
use crate::theme::{self, GAP};
use crate::widgets::{
    Button, Field, Look, clipped_text, column, panel, panel_menu, param, row, take_left, take_right, take_top,
};
use alberti_model::{ParamId, Source, TrackParam as T, Value};
use egui::{Align2, Rect, Ui};

const LINE: f32 = 20.0;
const LINE_GAP: f32 = 3.0;

fn control(ui: &mut Ui, session: &mut Session, which: T, look: Look) {
    param(ui, session, ParamId::Track(session.track, which), look);
}

fn stack(ui: &mut Ui, rect: Rect, id: &str, add: impl FnOnce(&mut Ui)) {
    column(ui, rect, id, |ui| {
        (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (LINE_GAP, LINE);
        add(ui);
    });
}

pub fn show(ui: &mut Ui, rect: Rect, session: &mut Session) {
    let mut rest = panel(ui, rect);
    let spare = rest.width() - 720.0;
    let (source, track) = (session.shown().setup.source, session.track);

    let left = take_left(&mut rest, 88.0, GAP);
    stack(ui, left, "source", |ui| {
        let field = Field::of("Source", "Where the track's pitches come from.", source)
            .choice_help(|raw| Source::clamped(raw).help());
        if let Some(raw) = field.colour(session.colour()).height(LINE).menu(ui, left.width()) {
            session.edit("Source", |preset| choose_source(preset, track, Source::clamped(raw)));
        }
        let help = "Name, channels, key range, chord follow and more.";
        let button = Button::new("Set-up", help).opens_menu().width(left.width()).height(LINE).show(ui);
        panel_menu(&button, setup::WIDTH, |ui| setup::show(ui, session));
        ui.horizontal(|ui| {
            control(ui, session, T::On, Look::Switch(Some(36.0)));
            control(ui, session, T::Sync, Look::Switch(Some(48.0)));
        });
    });

    let mut order = take_left(&mut rest, (108.0 + spare * 0.3).min(260.0).round(), GAP);
    let menu = take_top(&mut order, LINE, LINE_GAP);
    stack(ui, menu, "order", |ui| control(ui, session, T::Order, Look::Menu(menu.width())));
    shape::show(ui, order, session);

    let mut names = take_right(&mut rest, 150.0, GAP / 2.0);
    let menus = take_right(&mut names, 90.0, GAP * 0.75);
    stack(ui, menus, "keys", |ui| {
        for (which, name) in [(T::Latch, "Latch"), (T::Retrigger, "Retrigger"), (T::OctaveMode, "Oct. mode")]
        {
            clipped_text(
                ui.painter(),
                take_top(&mut names, LINE, LINE_GAP),
                Align2::RIGHT_CENTER,
                name,
                theme::small(),
                theme::DIM,
            );
            control(ui, session, which, Look::Menu(menus.width()));
        }
    });

    let rate = if session.params().sync { T::Rate } else { T::FreeRate };
    let knobs = [rate, T::Gate, T::Swing, T::Octaves, T::Transpose, T::Speed];
    let knobs = &knobs[..knobs.len() - usize::from(source == Source::Arp)];
    row(ui, rest, "knobs", |ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        knobs.iter().for_each(|&which| {
            control(ui, session, which, Look::Knob((rest.width() / knobs.len() as f32).floor()))
        });
    });
}
