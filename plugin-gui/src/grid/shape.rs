//! A drawing of the chosen order, made by the engine's own selector.

use crate::session::Session;
use crate::theme;
use crate::widgets::{clipped_text, describe};
use alberti_engine::{HeldNoteBuffer, NoteSelector, Shape};
use alberti_model::{Channel, Order, Pitch, Source, Value, Velocity};
use egui::{Align2, Rect, Role, Sense, Stroke, Ui, lerp, pos2};

/// The note numbers of each of the first `steps` steps of an arpeggio over `keys`.
pub fn arpeggio(keys: impl IntoIterator<Item = i32>, shape: Shape, steps: usize) -> Vec<Vec<i32>> {
    let (mut held, mut selector) = (HeldNoteBuffer::default(), NoteSelector::default());
    keys.into_iter().for_each(|key| held.press(Channel::default(), Pitch::clamped(key), Velocity::default()));
    let step = |step| {
        let mut notes = Vec::new();
        selector.step(&held, shape, step as i64, |number| notes.push(number));
        notes
    };
    (0..steps).map(step).collect()
}

pub fn show(ui: &Ui, rect: Rect, session: &Session) {
    // Pressed out of order, so that As Played looks like what it is.
    const KEYS: [i32; 4] = [63, 60, 69, 66];
    let shape = Shape::from(session.params());
    describe(
        ui.interact(rect, ui.scope_id().with("shape"), Sense::hover()),
        Role::Image,
        "Shape of the order",
        shape.order.help(),
    );
    let painter = ui.painter();
    painter.rect_filled(rect, theme::RADIUS, theme::GROUND);
    if shape.order == Order::Off {
        let text = if session.shown().setup.source == Source::Arp {
            "Keys pass through"
        } else {
            "Chords play whole"
        };
        return clipped_text(painter, rect, Align2::CENTER_CENTER, text, theme::small(), theme::DIM);
    }
    let cycle = NoteSelector::cycle(KEYS.len(), shape);
    let steps = arpeggio(KEYS, shape, (cycle * 8_usize.div_ceil(cycle)).min(32));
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
