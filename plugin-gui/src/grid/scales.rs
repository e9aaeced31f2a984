//! The grid's corner: folding the rows, and the preset's own scales.

use super::rows::can_fold;
use crate::session::Session;
use crate::theme::GAP;
use crate::widgets::{Button, Icon, Look, caption, panel_menu, param, text_box};
use alberti_model::{GlobalParam, Key, ParamId, Pitch, ScaleSet, UserScale, UserScaleId, Value};
use egui::Ui;

const KEY: f32 = 26.0;
const WIDTH: f32 = 12.0 * KEY + 22.0;

pub fn corner(ui: &mut Ui, session: &mut Session) {
    let setup = &session.shown().setup;
    if setup.is_drums() {
        return fold(
            ui,
            session,
            Button::new("Fold", "Shows only the rows in use, and the basic kit.").height(18.0),
        );
    }
    let button = Button::new("Scale options", "Fold the rows to the scale, or make a scale of your own.")
        .text("Scale");
    let button = button.marked(setup.fold && can_fold(setup.source)).colour(session.colour());
    panel_menu(&button.flat().width(44.0).height(18.0).show(ui), WIDTH, |ui| panel(ui, session));
}

fn fold(ui: &mut Ui, session: &mut Session, button: Button) {
    if button.on(session.shown().setup.fold).colour(session.colour()).clicked(ui) {
        session.edit_track("Fold", |track| track.setup.fold ^= true);
    }
}

fn panel(ui: &mut Ui, session: &mut Session) {
    ui.horizontal(|ui| {
        param(ui, session, ParamId::Global(GlobalParam::Key), Look::Menu(50.0));
        param(ui, session, ParamId::Global(GlobalParam::Scale), Look::Menu(170.0));
        if can_fold(session.shown().setup.source) {
            let help = "Shows only the rows of the scale, and those that hold notes.";
            fold(ui, session, Button::new("Fold to scale", help).width(ui.available_width()));
        }
    });
    let preset = session.preset();
    let own = preset.params.global.user_scale.filter(|id| id.index() < preset.document.info.scales.len());
    let (key, notes) = (preset.params.global.key, preset.scale());
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for above in 0..12 {
            let class = Key::clamped((key.raw() + above) % 12);
            let (label, text) = (format!("{class} in the scale"), class.to_string());
            let help = if above == 0 {
                "The root is in every scale."
            } else {
                "Click to add this note or take it out."
            };
            let button = Button::new(&label, help).text(&text).on(notes.contains(key, class.raw()));
            if button.dim(Pitch::clamped(class.raw()).is_black()).width(KEY).height(34.0).clicked(ui)
                && above > 0
            {
                set_notes(session, own, ScaleSet::from_bits(notes.bits() ^ 1 << above));
            }
        }
    });
    let Some(id) = own else {
        caption(ui, "Click a note to make a scale of your own from this one.");
        return;
    };
    ui.horizontal(|ui| {
        let name = &session.preset().document.info.scales[id.index()].name;
        let (response, typed) = text_box(ui, "Scale name", name, 224.0 - 3.5 * GAP);
        response.on_hover_text("Its name in the Scale menu. It is saved with the preset.");
        if let Some(name) = typed.filter(|name| !name.trim().is_empty()) {
            session.edit("Rename Scale", |preset| preset.document.info_mut().scales[id.index()].name = name);
        }
        if Button::new("Another scale", "Starts another scale from this one.")
            .text("New")
            .with_icon(Icon::Plus)
            .clicked(ui)
        {
            set_notes(session, None, notes);
        } else if Button::new("Delete scale", "Removes this scale from the preset.")
            .text("Delete")
            .clicked(ui)
        {
            session.edit("Delete Scale", |preset| {
                preset.document.info_mut().scales.remove(id.index());
                preset.params.global.user_scale = None;
            });
        }
    });
}

/// Changes one of the preset's own scales, or with `None` adds one and chooses it.
fn set_notes(session: &mut Session, own: Option<UserScaleId>, notes: ScaleSet) {
    let scales = &session.preset().document.info.scales;
    if own.is_none() && scales.is_full() {
        return session
            .complain(format!("A preset holds at most {} scales of its own.", UserScaleId::SPEC.max));
    }
    let mut names = (1..).map(|number| format!("My scale {number}"));
    let mut added = UserScale::default();
    added.name = names.find(|name| scales.iter().all(|scale| scale.name != *name)).unwrap_or_default();
    session.edit("Scale", |preset| {
        let scales = &mut preset.document.info_mut().scales;
        let id = own.unwrap_or(UserScaleId::from_index(scales.len()));
        if own.is_none() {
            scales.push(added);
        }
        scales[id.index()].notes = notes;
        preset.params.global.user_scale = Some(id);
    });
}
