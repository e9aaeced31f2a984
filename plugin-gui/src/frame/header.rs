//! The top bar: preset, undo, transport, scale and the switches that concern everything.

use crate::browser::Browser;
use crate::session::Session;
use crate::theme::{self, GAP};
use crate::widgets::{
    Button, Field, Icon, Look, caption, describe, menu, panel_menu, param, row, row_from_right, take_left,
};
use crate::{Host, HostKind, zoom};
use alberti_engine::Action;
use alberti_engine::link::Command;
use alberti_model::{GlobalParam, ParamId, Tempo, Value};
use egui::{Align2, Key, Modifiers, Rect, Role, Sense, Ui, pos2, vec2};

#[derive(Default)]
pub struct Header {
    help_open: bool,
}

fn global(ui: &mut Ui, session: &mut Session, which: GlobalParam, look: Look) {
    param(ui, session, ParamId::Global(which), look);
}

impl Header {
    pub fn show(&mut self, ui: &mut Ui, mut rect: Rect, session: &mut Session, browser: &mut Browser) {
        let roomy = rect.width() > 1000.0;
        logo(ui, take_left(&mut rect, 82.0, GAP), &*session.host);
        let used = row_from_right(ui, rect, "switches", |ui| {
            self.help_open |= Button::new("Help", "How to play, and how to route Alberti in your DAW.")
                .text("?")
                .width(26.0)
                .clicked(ui);
            let settings =
                Button::icon(Icon::Sliders, "Settings", "Run mode, chord wait, seed, bypass and zoom.")
                    .show(ui);
            panel_menu(&settings, 224.0, |ui| settings_menu(ui, session));
            if Button::new("Panic", "Ends every note and clears held and latched keys.").clicked(ui) {
                session.send(Command::Do(Action::Panic));
            }
            global(ui, session, GlobalParam::Preview, Look::Switch(None));
            global(ui, session, GlobalParam::Fill, Look::Switch(None));
            ui.add_space(GAP);
            super::scale_menu::show(ui, session, if roomy { 134.0 } else { 92.0 });
            global(ui, session, GlobalParam::Key, Look::Menu(44.0));
            ui.add_space(GAP);
            transport(ui, session);
            ui.add_space(GAP);
            undo_buttons(ui, session);
            ui.min_rect().width()
        });
        rect.max.x = (rect.right() - used - GAP).min(rect.left() + 420.0);
        row(ui, rect, "preset", |ui| browser.strip(ui, session));
        if self.help_open {
            self.help_open = super::help::show(ui, session.host.kind());
        }
    }
}

/// The name, after the four notes of an Alberti bass: low, high, middle, high.
fn logo(ui: &Ui, rect: Rect, host: &dyn Host) {
    // This corner stays on the screen however large the window has grown.
    let button = describe(
        ui.interact(rect, ui.scope_id().with("logo"), Sense::click()),
        Role::Button,
        "Zoom",
        "Click to zoom the window.",
    );
    menu(&button, 224.0, |ui| zoom::buttons(ui, host));
    for (step, height) in [5.0, -5.0, 0.0, -5.0].into_iter().enumerate() {
        let centre = pos2(rect.left() + 2.0 + 5.0 * step as f32, rect.center().y + height);
        ui.painter().rect_filled(Rect::from_center_size(centre, vec2(4.0, 6.0)), 1.5, theme::ACCENT);
    }
    ui.painter().text(
        rect.left_center() + vec2(25.0, 0.0),
        Align2::LEFT_CENTER,
        "Alberti",
        theme::title(),
        theme::TEXT,
    );
}

fn undo_buttons(ui: &mut Ui, session: &mut Session) {
    let help = |verb: &str, label: Option<&str>, keys: &str| {
        format!("{verb} {} ({keys})", label.unwrap_or_default())
    };
    let (undo, redo) = (session.history().undo_label(), session.history().redo_label());
    if Button::icon(Icon::Redo, "Redo", &help("Redo", redo, "Ctrl+Shift+Z or Ctrl+Y"))
        .flat()
        .enabled(redo.is_some())
        .clicked(ui)
    {
        session.redo();
    }
    if Button::icon(Icon::Undo, "Undo", &help("Undo", undo, "Ctrl+Z"))
        .flat()
        .enabled(undo.is_some())
        .clicked(ui)
    {
        session.undo();
    }
}

fn transport(ui: &mut Ui, session: &mut Session) {
    let status = session.status;
    if session.host.kind() == HostKind::Standalone {
        let tempo = session.preset().document.info.tempo;
        let text = format!("{:.1}", if status.host_playing { status.tempo } else { tempo.bpm() });
        if let Some(raw) =
            Field::of("Tempo", "Quarter notes a minute.", tempo).text(&text).notch(1000).number(ui, 48.0)
        {
            session.edit("Tempo", |preset| preset.document.info_mut().tempo = Tempo::clamped(raw));
        }
    } else {
        let text = if status.tempo > 0.0 { format!("{:.1}", status.tempo) } else { "-".into() };
        Button::new("Tempo", "The host sets the tempo.").text(&text).flat().width(48.0).show(ui);
    }
    let runs = status.beat.is_some();
    let bar = (status.start_beat / session.bar_beats()).floor() + 1.0;
    let from_bar = format!("Plays from bar {bar}. The Song page's ruler sets that.");
    let help = match (status.host_playing, runs) {
        (true, _) => "The host is playing, and Alberti follows it.",
        (false, true) => "Stops Alberti's own clock.",
        (false, false) if status.start_beat > 0.0 => &from_bar,
        (false, false) => "Plays the patterns on Alberti's own clock while the host is stopped.",
    };
    let icon = if runs && !status.host_playing { Icon::Stop } else { Icon::Play };
    // A host has the space bar for its own transport.
    let has_space = session.host.kind() == HostKind::Standalone && !ui.ctx().text_edit_focused();
    let spaced = has_space && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Space));
    if (Button::icon(icon, "Play", help).on(runs).width(32.0).clicked(ui) || spaced) && !status.host_playing {
        session.play(!runs);
    }
}

fn settings_menu(ui: &mut Ui, session: &mut Session) {
    const WIDTH: f32 = 140.0;
    let mut line = |name: &str, add: &mut dyn FnMut(&mut Ui)| {
        ui.horizontal(|ui| {
            caption(ui, name);
            ui.add_space(ui.available_width() - WIDTH);
            add(ui);
        });
    };
    line("Run", &mut |ui| global(ui, session, GlobalParam::Run, Look::Menu(WIDTH)));
    line("Seed", &mut |ui| global(ui, session, GlobalParam::Seed, Look::Number(WIDTH)));
    line("Chord wait", &mut |ui| global(ui, session, GlobalParam::ChordWait, Look::Number(WIDTH)));
    line("Program", &mut |ui| global(ui, session, GlobalParam::Program, Look::Number(WIDTH)));
    line("Bypass", &mut |ui| global(ui, session, GlobalParam::Bypass, Look::OnOff(WIDTH)));
    if session.preset().document.outputs.iter().any(|output| output.clock) {
        line("MIDI clock", &mut |ui| {
            let stops = session.preset().document.info.clock_stops;
            let help =
                "Whether MIDI clock runs on while the song is stopped, so that hardware keeps the tempo.";
            let field = Field::of("Clock while stopped", help, !stops).text(if stops {
                "While playing"
            } else {
                "Always"
            });
            if let Some(raw) = field.switch(ui, Some(WIDTH)) {
                session.edit("MIDI Clock", |preset| preset.document.info_mut().clock_stops = raw == 0);
            }
        });
    }
    line("Time signature", &mut |ui| {
        let metre = session.preset().document.info.metre;
        if let Some(raw) = Field::of("Beats", "Beats in a bar.", metre.beats).number(ui, WIDTH / 2.0 - 2.0) {
            session.edit("Time Signature", |preset| {
                preset.document.info_mut().metre.beats = Value::clamped(raw)
            });
        }
        if let Some(raw) =
            Field::of("Beat unit", "The note value of a beat.", metre.unit).menu(ui, WIDTH / 2.0 - 2.0)
        {
            session
                .edit("Time Signature", |preset| preset.document.info_mut().metre.unit = Value::clamped(raw));
        }
    });
    zoom::buttons(ui, &*session.host);
}
