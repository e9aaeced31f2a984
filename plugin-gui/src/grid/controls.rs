//! The track's controls, above its pattern. Only those that apply to its source are shown.

use super::groove_file::GrooveFile;
use super::shape::has_order;
use super::{arpeggio, feel, lane, setup, shape, sound};
use crate::frame::choose_source;
use crate::session::Session;
use crate::theme::{self, GAP};
use crate::widgets::{
    Button, Field, Icon, Look, clipped_text, column, panel, panel_menu, param, row, take_left, take_right,
    take_top,
};
use alberti_model::{LaneKind, ParamId, Retrigger, Sound, Source, TrackParam as T, Value, Voicing};
use egui::{Align2, Rect, Ui};

const LINE: f32 = 20.0;
const LINE_GAP: f32 = 3.0;

/// A control for one parameter of the track that is shown.
pub fn control(ui: &mut Ui, session: &mut Session, which: T, look: Look) {
    param(ui, session, ParamId::Track(session.track, which), look);
}

fn stack(ui: &mut Ui, rect: Rect, id: &str, add: impl FnOnce(&mut Ui)) {
    column(ui, rect, id, |ui| {
        (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (LINE_GAP, LINE);
        add(ui);
    });
}

#[derive(Default)]
pub struct Controls {
    pub learner: setup::memory::Learner,
    groove_file: GrooveFile,
}

impl Controls {
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, session: &mut Session) {
        let mut rest = panel(ui, rect);
        let spare = rest.width() - 720.0;
        let left = take_left(&mut rest, 88.0, GAP);
        stack(ui, left, "source", |ui| self.source(ui, left.width(), session));

        let setup = &session.shown().setup;
        // An order that is in force on drums must stay within reach.
        if !setup.is_drums() || has_order(session.params()) {
            let order = take_left(&mut rest, (132.0 + spare * 0.3).min(260.0).round(), GAP);
            if setup.source == Source::Chords {
                stack(ui, order, "voicing", |ui| voicing(ui, order.width(), session));
            } else {
                order_and_shape(ui, order, session);
            }
        }
        let right = take_right(&mut rest, 142.0, GAP / 2.0);
        stack(ui, right, "keys", |ui| self.keys_and_feel(ui, right, session));

        let knobs = knobs(session);
        row(ui, rest, "knobs", |ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            let width = (rest.width() / knobs.len() as f32).floor();
            knobs.into_iter().for_each(|which| control(ui, session, which, Look::Knob(width)));
        });
    }

    fn source(&mut self, ui: &mut Ui, width: f32, session: &mut Session) {
        let field = Field::of("Source", "Where the track's pitches come from.", session.shown().setup.source)
            .choice_help(|raw| Source::clamped(raw).help());
        if let Some(source) = field.colour(session.colour()).height(LINE).menu(ui, width).map(Source::clamped)
        {
            setup::change_track(session, "Source", |preset, track| {
                // Held chords need a sound that lasts. One that was chosen stays.
                let usual = |source| if source == Source::Chords { Sound::Pad } else { Sound::Auto };
                let setup = &mut preset.document.track_mut(track).setup;
                if setup.sound == usual(setup.source) {
                    setup.sound = usual(source);
                }
                choose_source(preset, track, source);
            });
        }
        let button = Button::new(
            "Set-up",
            "Name, channels, whose chords it follows, one-finger chords, MPE and more.",
        );
        let button = button.marked(setup::has_anything_on(&session.shown().setup)).colour(session.colour());
        let button = button.opens_menu().width(width).height(LINE).show(ui);
        panel_menu(&button, setup::WIDTH, |ui| setup::show(ui, session, &mut self.learner));
        ui.horizontal(|ui| {
            control(ui, session, T::On, Look::Switch(Some(36.0)));
            control(ui, session, T::Sync, Look::Switch(Some(48.0)));
        });
    }

    fn keys_and_feel(&mut self, ui: &mut Ui, rect: Rect, session: &mut Session) {
        const MENU: f32 = 84.0;
        let (has_keys, is_chords) =
            (session.shown().setup.uses_keys(), session.shown().setup.source == Source::Chords);
        // Without keys only the bar line can retrigger, which would cut a progression short.
        let retriggers = !is_chords || session.params().retrigger == Retrigger::Bar;
        for (which, applies) in [(T::Latch, has_keys), (T::Retrigger, retriggers)] {
            if !applies {
                ui.add_space(LINE + LINE_GAP);
                continue;
            }
            ui.horizontal(|ui| {
                let (name, _) = ui.allocate_exact_size(
                    egui::vec2(rect.width() - MENU - GAP / 2.0, LINE),
                    egui::Sense::hover(),
                );
                clipped_text(
                    ui.painter(),
                    name,
                    Align2::RIGHT_CENTER,
                    which.name(),
                    theme::small(),
                    theme::DIM,
                );
                control(ui, session, which, Look::Menu(MENU));
            });
        }
        ui.horizontal(|ui| {
            let button = |label, help, width, marked| {
                Button::new(label, help)
                    .marked(marked)
                    .colour(session.colour())
                    .opens_menu()
                    .width(width)
                    .height(LINE)
            };
            let setup = &session.shown().setup;
            let help = "Groove, humanise, density, strum and echoes.";
            let feel =
                button("Feel", help, rect.width() - MENU - GAP / 2.0, feel::is_on(session.params())).show(ui);
            let name = if setup.sound == Sound::Auto { "Sound" } else { setup.sound.name() };
            let help = "The track's sound, level and pan on the built-in synth.";
            let sound = button("Sound", help, MENU, sound::is_mixed(setup)).text(name).show(ui);
            if feel.clicked() {
                self.groove_file.close();
            }
            panel_menu(&feel, feel::WIDTH, |ui| feel::show(ui, session, &mut self.groove_file));
            panel_menu(&sound, sound::WIDTH, |ui| sound::show(ui, session));
        });
        self.groove_file.poll(ui, session);
    }
}

fn order_and_shape(ui: &mut Ui, mut rect: Rect, session: &mut Session) {
    let line = take_top(&mut rect, LINE, LINE_GAP);
    let drawing = shape::show(ui, rect, session);
    stack(ui, line, "order", |ui| {
        ui.horizontal(|ui| {
            control(ui, session, T::Order, Look::Menu(line.width() - LINE - 2.0 - GAP / 2.0));
            let help = "Inversion, offset, repeats, octave mode, and an order that you draw.";
            let button = Button::icon(Icon::Sliders, "Arpeggio options", help).height(LINE);
            let button = button.marked(arpeggio::is_on(session.params())).colour(session.colour()).show(ui);
            panel_menu(&button.union(drawing), arpeggio::WIDTH, |ui| arpeggio::show(ui, session));
        });
    });
}

fn knobs(session: &Session) -> Vec<T> {
    let setup = &session.shown().setup;
    let rate = if session.params().sync { T::Rate } else { T::FreeRate };
    let arpeggiates = has_order(session.params()) || lane::is_used(session, LaneKind::Order);
    match setup.source {
        _ if setup.is_drums() => vec![rate, T::Gate, T::Swing, T::Humanise, T::Density],
        Source::Chords if setup.chord_rhythm => vec![rate, T::Gate, T::Swing, T::Transpose, T::Strum],
        Source::Chords => vec![rate, T::Transpose, T::Strum],
        Source::Arp => vec![rate, T::Gate, T::Swing, T::Octaves, T::Transpose],
        _ if arpeggiates => vec![rate, T::Gate, T::Swing, T::Octaves, T::Transpose, T::Speed],
        _ => vec![rate, T::Gate, T::Swing, T::Transpose, T::Strum],
    }
}

fn voicing(ui: &mut Ui, width: f32, session: &mut Session) {
    let (mut setup, colour, half) =
        (session.shown().setup.clone(), session.colour(), width / 2.0 - GAP / 4.0);
    let text = format!("Voicing: {}", setup.voicing);
    let field = Field::of("Voicing", "How the notes of each chord are laid out.", setup.voicing).text(&text);
    let field = field.choice_help(|raw| Voicing::clamped(raw).help()).colour(colour).height(LINE);
    setup.voicing = field.menu(ui, width).map_or(setup.voicing, Value::clamped);
    ui.horizontal(|ui| {
        let text = format!("Near {}", setup.register);
        let field = Field::of("Register", "The note that the chords stay near.", setup.register).text(&text);
        setup.register = field.height(LINE).number(ui, half).map_or(setup.register, Value::clamped);
        let button = Button::new("Bass note", "Adds each chord's bass note below it.").text("+ Bass");
        setup.add_bass ^= button.on(setup.add_bass).colour(colour).width(half).height(LINE).clicked(ui);
    });
    ui.horizontal(|ui| {
        let ways = [
            ("Held", "Each chord sounds until the next.", false),
            ("Rhythm", "The steps strike the chord.", true),
        ];
        for (label, help, rhythm) in ways {
            if Button::new(label, help)
                .on(setup.chord_rhythm == rhythm)
                .colour(colour)
                .width(half)
                .height(LINE)
                .clicked(ui)
            {
                setup.chord_rhythm = rhythm;
            }
        }
    });
    if setup != session.shown().setup {
        session.edit_track("Voicing", |track| track.setup = setup);
    }
}
