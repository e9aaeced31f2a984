//! A drawing of the chosen order, as the engine itself plays it.

use crate::session::Session;
use crate::theme;
use crate::widgets::{clipped_text, describe};
use alberti_model::{FigureKind, Order, Pitch, Preset, Rate, Source, TrackParam as T, TrackParams, Value};
use egui::{Align2, Rect, Response, Role, Sense, Stroke, Ui, lerp, pos2};
use std::sync::Arc;

/// The note numbers of each step of one cycle of an arpeggio.
pub type Cycle = Arc<[Vec<i32>]>;

/// An order that wanders is followed for this many bars of sixteenths.
const BARS: u32 = 16;

/// Whether a chord's notes play one after another.
pub fn has_order(params: &TrackParams) -> bool {
    params.order != Order::Off || params.figure.kind() != FigureKind::ByOrder
}

/// The name of the order in force.
pub fn order_name(params: &TrackParams) -> &'static str {
    Some(params.figure.kind())
        .filter(|&figure| figure != FigureKind::ByOrder)
        .map_or(params.order.name(), FigureKind::name)
}

/// The arpeggio of the track that is shown over `keys`. It is remembered under `name`, and worked
/// out again only when something that shapes it has changed.
pub fn arpeggio(ui: &Ui, name: &str, session: &Session, keys: &[Pitch]) -> Cycle {
    const SHAPING: [T; 7] =
        [T::Order, T::Figure, T::Octaves, T::OctaveMode, T::Inversion, T::Offset, T::Repeats];
    let (track, seed, drawn) =
        (session.track, session.preset().params.global.seed, &session.shown().setup.drawn_order);
    let values = SHAPING.map(|which| session.params().get(which));
    let (slot, inputs) = (ui.scope_id().with(name), egui::Id::unique((track, seed, &**drawn, values, keys)));
    if let Some((_, cycle)) =
        ui.data(|data| data.get_temp::<(egui::Id, Cycle)>(slot)).filter(|known| known.0 == inputs)
    {
        return cycle;
    }
    let mut preset = Preset::default();
    preset.params.tracks.iter_mut().for_each(|params| params.on = false);
    preset.params.global.seed = seed;
    preset.document.track_mut(track).setup.drawn_order = drawn.clone();
    let params = preset.params.track_mut(track);
    (params.on, params.rate) = (true, Rate::SIXTEENTH);
    SHAPING.into_iter().zip(values).for_each(|(which, raw)| params.set(which, raw));
    let mut steps = vec![Vec::new(); if has_order(params) { 16 * BARS as usize } else { 1 }];
    for note in alberti_engine::render_held(&preset, keys, BARS).notes() {
        let step = steps.get_mut((note.beat / Rate::SIXTEENTH.beats()).round() as usize);
        step.into_iter().for_each(|step| step.push(note.pitch.raw()));
    }
    let length = (1..=steps.len() / 2).find(|&length| steps[length..] == steps[..steps.len() - length]);
    let cycle = Cycle::from(&steps[..length.unwrap_or(steps.len())]);
    ui.data_mut(|data| data.insert_temp(slot, (inputs, cycle.clone())));
    cycle
}

pub fn show(ui: &Ui, rect: Rect, session: &Session) -> Response {
    let response = ui.interact(rect, ui.scope_id().with("shape"), Sense::click());
    ui.painter().rect_filled(rect, theme::RADIUS, theme::GROUND);
    if has_order(session.params()) {
        paint(ui, rect, session);
    } else {
        let text = if session.shown().setup.source == Source::Arp {
            "Keys pass through"
        } else {
            "Chords play whole"
        };
        clipped_text(ui.painter(), rect, Align2::CENTER_CENTER, text, theme::small(), theme::DIM);
    }
    describe(
        response,
        Role::Image,
        "Shape of the order",
        "The order over four keys. Click to shape it, or to draw your own.",
    )
}

fn paint(ui: &Ui, rect: Rect, session: &Session) {
    // Pressed out of order, so that As Played looks like what it is.
    let cycle = arpeggio(ui, "drawing", session, &[63, 60, 69, 66].map(Pitch::clamped));
    let count = (cycle.len() * 8_usize.div_ceil(cycle.len())).min(32);
    let (painter, steps): (_, Vec<_>) = (ui.painter(), cycle.iter().cycle().take(count).cloned().collect());
    let (low, high) =
        steps.iter().flatten().fold((i32::MAX, i32::MIN), |(low, high), &n| (low.min(n), high.max(n)));
    let inner = rect.shrink2(egui::vec2(9.0, 7.0));
    let point = |step: usize, number: i32| {
        let (along, up) =
            (step as f32 / (steps.len() - 1) as f32, (number - low) as f32 / (high - low).max(1) as f32);
        pos2(lerp(inner.x_range(), along), lerp(inner.bottom()..=inner.top(), up))
    };
    let (colour, thread) =
        (session.colour(), Stroke::new(1.5, theme::tint(theme::GROUND, session.colour(), 0.45)));
    for (index, pair) in steps.windows(2).enumerate() {
        if let ([from], [to]) = (&pair[0][..], &pair[1][..]) {
            painter.line_segment([point(index, *from), point(index + 1, *to)], thread);
        }
    }
    for (index, notes) in steps.iter().enumerate() {
        notes.iter().for_each(|&number| {
            _ = painter.circle_filled(point(index, number), if steps.len() > 16 { 1.7 } else { 2.4 }, colour)
        });
    }
}
