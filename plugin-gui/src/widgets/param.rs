//! A [`Field`] that is tied to a host parameter, with MIDI learn in its right-click menu.

use super::{Field, item};
use crate::session::Session;
use crate::theme;
use alberti_model::{
    FigureKind, GlobalParam, GrooveKind, Latch, OctaveMode, Order, ParamId, Preset, Rate, Retrigger, Run,
    Scale, TrackId, TrackParam, Value,
};
use egui::Ui;

/// What the editor calls the parameter that hosts list as Lock.
pub const LOCK_LABEL: &str = "Lock to song";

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
    let joined = Joined::of(session.preset(), id);
    let raw = joined.as_ref().map_or(session.preset().params.get(id), |joined| joined.chosen);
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
        (Track(track, T::Lock), _) => (LOCK_LABEL.into(), theme::track_colour(track)),
        (Track(track, param), _) => (param.name().into(), theme::track_colour(track)),
        (Global(_), _) => (id.name(), theme::ACCENT),
    };
    let is_overruled = id == Track(session.track, T::Rate) && session.pattern().rate.is_some();
    let help = match id {
        Track(_, T::Swing) => {
            format!("{} On a drum machine this is {} %.", id.help(), 50.0 + raw as f32 / 2.0)
        }
        Track(track, T::Retrigger) if is_retrigger_overruled(session.preset(), track) => {
            format!("{} While the song runs, {LOCK_LABEL} in Playback keeps keys from doing so.", id.help())
        }
        _ if is_overruled => {
            format!("{} This pattern has a rate of its own, which counts instead.", id.help())
        }
        _ => id.help().into(),
    };
    // Its menu has no caption, and "Off" alone would not say what is off.
    let order = joined.as_ref().map(|joined| format!("Order: {}", joined.names[raw as usize]));
    let field = Field::new(&label, &help, id.spec(), raw).colour(colour).dim(is_overruled).extra(&mut extra);
    let field = joined.iter().fold(field, |field, joined| field.names(&joined.names));
    let field = match id {
        Track(_, T::Rate | T::EchoTime) => field.table(Rate::table().into_iter().map(Rate::raw).collect(), 3),
        Track(_, T::FreeRate) => field.notch(10),
        Track(_, T::Order) => field
            .table(orders_in_pairs(), 4)
            .text(order.as_deref().unwrap_or_default())
            .choice_help(order_help),
        Track(_, T::Groove) => {
            field.names(GrooveKind::all()).choice_help(|raw| GrooveKind::clamped(raw).help())
        }
        Track(_, T::OctaveMode) => field.choice_help(|raw| OctaveMode::clamped(raw).help()),
        Track(_, T::Latch) => field.choice_help(|raw| Latch::clamped(raw).help()),
        Track(_, T::Retrigger) => field.choice_help(|raw| Retrigger::clamped(raw).help()),
        Global(G::Run) => field.choice_help(|raw| Run::clamped(raw).help()),
        Global(G::Scale) => {
            field.choice_help(|raw| Scale::new(raw).map_or("One of this preset's own scales.", Scale::help))
        }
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
    match (changed, joined) {
        (Some(raw), Some(joined)) => joined.choose(session, raw),
        (Some(raw), None) => session.set_param(id, raw),
        (None, _) => {}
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

fn is_retrigger_overruled(preset: &Preset, track: TrackId) -> bool {
    let params = preset.params.track(track);
    params.lock
        && preset.document.track(track).setup.needs_keys()
        && matches!(params.retrigger, Retrigger::Chord | Retrigger::Note)
}

/// With Chord beside Off, each order stands next to its mirror image.
fn orders_in_pairs() -> Vec<i32> {
    let mut orders: Vec<_> = Order::all().collect();
    orders.sort_by_key(|order| !matches!(order, Order::Off | Order::Chord));
    let figures = (1..=FigureKind::SPEC.max).map(|figure| Order::SPEC.max + figure);
    orders.into_iter().map(Order::raw).chain(figures).collect()
}

fn order_help(raw: i32) -> &'static str {
    Order::new(raw).map_or(FigureKind::clamped(raw - Order::SPEC.max).help(), Order::help)
}

/// Two parameters in one menu. A host's list cannot grow, so further choices are in a second
/// parameter, which wins unless it is at its lowest value.
struct Joined {
    first: ParamId,
    second: ParamId,
    names: Vec<String>,
    chosen: i32,
}

impl Joined {
    fn of(preset: &Preset, first: ParamId) -> Option<Self> {
        let (second, further): (_, Vec<_>) = match first {
            ParamId::Track(track, TrackParam::Order) => (
                ParamId::Track(track, TrackParam::Figure),
                FigureKind::all().skip(1).map(|figure| figure.to_string()).collect(),
            ),
            ParamId::Global(GlobalParam::Scale) => (
                ParamId::Global(GlobalParam::UserScale),
                preset.document.info.scales.iter().map(|scale| scale.name.clone()).collect(),
            ),
            _ => return None,
        };
        let (spec, beyond) = (first.spec(), preset.params.get(second));
        let is_beyond = (1..=further.len() as i32).contains(&beyond);
        let chosen = if is_beyond { spec.max + beyond } else { preset.params.get(first) };
        let names = (0..=spec.max).map(|raw| spec.text(raw)).chain(further).collect();
        Some(Self { first, second, names, chosen })
    }

    fn choose(&self, session: &mut Session, raw: i32) {
        let beyond = (raw - self.first.spec().max).max(0);
        if beyond == 0 {
            session.set_param(self.first, raw);
        }
        session.set_param(self.second, beyond);
    }
}
