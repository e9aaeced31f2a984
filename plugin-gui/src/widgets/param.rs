//! A [`Field`] that is tied to a host parameter, with MIDI learn in its right-click menu.

use super::{Field, item};
use crate::session::Session;
use crate::theme;
use alberti_model::{
    GlobalParam, Latch, OctaveMode, Order, ParamId, Rate, Retrigger, Run, Scale, TrackParam, Value,
};
use egui::Ui;

/// How a parameter is shown, and how wide.
#[derive(Clone, Copy)]
pub enum Look {
    Knob(f32),
    Menu(f32),
    Number(f32),
    Switch(Option<f32>),
    /// A switch that says On or Off, beside a caption.
    OnOff(f32),
    /// A small switch with this letter on it.
    Letter(&'static str),
}

pub fn param(ui: &mut Ui, session: &mut Session, id: ParamId, look: Look) {
    use {GlobalParam as G, ParamId::Global, ParamId::Track, TrackParam as T};
    let raw = session.preset().params.get(id);
    let binding = session.preset().document.bindings.iter().find(|binding| binding.param == id).copied();
    let (mut learn, mut forget) = (false, false);
    let mut extra = |ui: &mut Ui| {
        learn = item(ui, "MIDI learn", "", true);
        forget = binding.is_some_and(|binding| {
            item(ui, "Forget controller", &format!("CC {}", binding.controller), true)
        });
    };
    let (label, colour) = match (id, look) {
        (Track(track, _), Look::Letter(_)) => (id.name(), theme::track_colour(track)),
        (Track(track, param), _) => (param.name().into(), theme::track_colour(track)),
        (Global(_), _) => (id.name(), theme::ACCENT),
    };
    let help = match id {
        Track(_, T::Swing) => {
            format!("{} On a drum machine this is {} %.", id.help(), 50.0 + raw as f32 / 2.0)
        }
        _ => id.help().into(),
    };
    // Its menu has no caption, and "Off" alone would not say what is off.
    let order = format!("Order: {}", Order::clamped(raw));
    let field = Field::new(&label, &help, id.spec(), raw).colour(colour).extra(&mut extra);
    let field = match id {
        Track(_, T::Rate) => field.table(Rate::table().into_iter().map(Rate::raw).collect(), 3),
        Track(_, T::FreeRate) => field.notch(10),
        Track(_, T::Order) => {
            field.table(orders_in_pairs(), 2).text(&order).choice_help(|raw| Order::clamped(raw).help())
        }
        Track(_, T::OctaveMode) => field.choice_help(|raw| OctaveMode::clamped(raw).help()),
        Track(_, T::Latch) => field.choice_help(|raw| Latch::clamped(raw).help()),
        Track(_, T::Retrigger) => field.choice_help(|raw| Retrigger::clamped(raw).help()),
        Global(G::Run) => field.choice_help(|raw| Run::clamped(raw).help()),
        Global(G::Scale) => field.choice_help(|raw| Scale::clamped(raw).help()),
        _ => field,
    };
    let field = field.height(ui.spacing().interact_size.y);
    let changed = match look {
        Look::Knob(width) => field.knob(ui, width),
        Look::Menu(width) => field.menu(ui, width),
        Look::Number(width) => field.number(ui, width),
        Look::Switch(width) => field.switch(ui, width),
        Look::OnOff(width) => field.text(if raw == 0 { "Off" } else { "On" }).switch(ui, Some(width)),
        Look::Letter(letter) => field.text(letter).height(18.0).switch(ui, Some(18.0)),
    };
    if let Some(raw) = changed {
        session.set_param(id, raw);
    }
    if learn {
        session.learning = Some(id);
    }
    if forget {
        session.edit("Forget Controller", |preset| {
            preset.document.bindings.retain(|binding| binding.param != id)
        });
    }
}

/// With Chord beside Off, each order stands next to its mirror image.
fn orders_in_pairs() -> Vec<i32> {
    let mut orders: Vec<_> = Order::all().collect();
    orders.sort_by_key(|order| !matches!(order, Order::Off | Order::Chord));
    orders.into_iter().map(Order::raw).collect()
}
