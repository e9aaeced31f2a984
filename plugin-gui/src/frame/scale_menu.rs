//! The header's choice of scale: the listed ones, and the preset's own.

use crate::session::Session;
use crate::theme::GAP;
use crate::widgets::{Button, Look, caption, context_menu, item, menu, param};
use alberti_model::{GlobalParam, ParamId, Scale, UserScale, UserScaleId, Value};
use egui::Ui;

const SCALE: ParamId = ParamId::Global(GlobalParam::Scale);
const COLUMNS: usize = 4;
const CELL: f32 = 140.0;

pub fn show(ui: &mut Ui, session: &mut Session, width: f32) {
    let info = session.preset().document.info.clone();
    if info.scales.is_empty() {
        return param(ui, session, SCALE, Look::Menu(width));
    }
    let global = session.preset().params.global;
    let own = global.user_scale.map(Value::index).filter(|&index| index < info.scales.len());
    let shown = own.map_or_else(|| global.scale.to_string(), |index| title(&info.scales[index], index));
    let button = Button::new("Scale", SCALE.help()).text(&shown).opens_menu().width(width).show(ui);
    menu(&button, COLUMNS as f32 * (CELL + GAP / 2.0) - GAP / 2.0, |ui| {
        caption(ui, "This preset's scales");
        ui.horizontal_wrapped(|ui| {
            for (index, scale) in info.scales.iter().enumerate() {
                let name = title(scale, index);
                let choice = Button::new(&name, "A scale that is saved with this preset.");
                if choice.on(own == Some(index)).width(CELL).clicked(ui) {
                    let chosen = Some(UserScaleId::from_index(index));
                    session.set_param(ParamId::Global(GlobalParam::UserScale), chosen.raw());
                    ui.close();
                }
            }
        });
        caption(ui, "Scales");
        ui.horizontal_wrapped(|ui| {
            for scale in Scale::all() {
                let choice = Button::new(scale.name(), scale.help());
                if choice.on(own.is_none() && global.scale == scale).width(CELL).clicked(ui) {
                    session.set_param(SCALE, scale.raw());
                    ui.close();
                }
            }
        });
    });
    context_menu(&button, 190.0, |ui| {
        if item(ui, "MIDI learn", "", true) {
            session.learning = Some(SCALE);
        }
    });
}

fn title(scale: &UserScale, index: usize) -> String {
    if scale.name.is_empty() { format!("User scale {}", index + 1) } else { scale.name.clone() }
}
