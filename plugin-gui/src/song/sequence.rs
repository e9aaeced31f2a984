//! The transpose sequence, as a row of cards.

use crate::session::Session;
use crate::theme::{self, GAP};
use crate::widgets::{Button, Field, Icon, caption, clipped_text, column, row, take_left, take_top};
use alberti_model::{Key, TICKS_PER_BEAT, TransposeEntry, TransposeSequence, Value};
use egui::{Align2, Rect, ScrollArea, Sense, StrokeKind, Ui, vec2};

const CARD: egui::Vec2 = vec2(80.0, 116.0);

pub fn show(ui: &mut Ui, mut rect: Rect, session: &mut Session) {
    cards(ui, take_top(&mut rect, CARD.y + GAP, GAP), session);
    column(ui, rect, "followers", |ui| {
        caption(ui, "Tracks that follow it");
        ui.horizontal_wrapped(|ui| {
            for id in super::listed_tracks(session) {
                let track = session.preset().document.track(id);
                let (label, text) = (format!("T{id} Follow"), format!("{id}  {:.20}", track.title()));
                let follows = track.setup.chord_follow;
                let help = "Adds the transpose sequence to this track. Drums never follow.";
                let button = Button::new(&label, help).text(&text).colour(theme::track_colour(id));
                if button.on(follows).enabled(!track.setup.is_drums()).clicked(ui) {
                    session.edit("Follow Transpose", |preset| {
                        preset.document.track_mut(id).setup.chord_follow = !follows
                    });
                }
            }
        });
    });
}

fn cards(ui: &mut Ui, rect: Rect, session: &mut Session) {
    let mut sequence = session.preset().document.transpose.clone();
    let playing =
        session.status.beat.and_then(|beat| sequence.index_at((beat * TICKS_PER_BEAT as f64) as i64));
    column(ui, rect, "sequence", |ui| {
        ScrollArea::horizontal().auto_shrink(false).show(ui, |ui| {
            ui.horizontal_top(|ui| {
                for index in 0..sequence.len() {
                    let (rect, _) = ui.allocate_exact_size(CARD, Sense::hover());
                    if index < sequence.len() {
                        card(ui, rect, session, &mut sequence, index, playing == Some(index));
                    }
                }
                let add = Button::new("Add chord", "Adds an entry; there can be 16.")
                    .with_icon(Icon::Plus)
                    .enabled(!sequence.is_full());
                if add.height(CARD.y).width(96.0).clicked(ui) {
                    sequence.push(sequence.last().copied().unwrap_or_default());
                }
            });
        });
    });
    if sequence != session.preset().document.transpose {
        session.edit("Transpose Sequence", |preset| preset.document.transpose = sequence);
    }
}

fn length_text(entry: TransposeEntry, bar_beats: f64) -> String {
    let bars = f64::from(entry.sixteenths.get()) / 4.0 / bar_beats;
    match bars {
        1.0 => "1 bar".into(),
        _ if bars.fract() == 0.0 => format!("{bars} bars"),
        _ => format!("{}/16", entry.sixteenths),
    }
}

fn card(
    ui: &mut Ui,
    rect: Rect,
    session: &Session,
    sequence: &mut TransposeSequence,
    index: usize,
    playing: bool,
) {
    let (entry, number) = (sequence[index], index + 1);
    ui.painter().rect_filled(rect, theme::RADIUS + 2.0, theme::GROUND);
    if playing {
        ui.painter().rect_stroke(rect, theme::RADIUS + 2.0, (1.5, theme::ACCENT), StrokeKind::Inside);
    }
    let mut rest = rect.shrink(GAP * 0.75);
    let root =
        Key::clamped((session.preset().params.global.key.raw() + entry.semitones.raw()).rem_euclid(12));
    clipped_text(
        ui.painter(),
        take_top(&mut rest, 24.0, 4.0),
        Align2::CENTER_CENTER,
        &root.to_string(),
        theme::title(),
        theme::ACCENT,
    );
    column(ui, take_top(&mut rest, 52.0, 4.0), ("entry", index), |ui| {
        let (width, label) = (ui.available_width(), format!("Chord {number} semitones"));
        if let Some(raw) =
            Field::of(&label, "The semitones that this entry adds.", entry.semitones).number(ui, width)
        {
            sequence[index].semitones = Value::clamped(raw);
        }
        let (label, text) = (format!("Chord {number} length"), length_text(entry, session.bar_beats()));
        if let Some(raw) = Field::of(&label, "How long it lasts, in sixteenths.", entry.sixteenths)
            .text(&text)
            .notch(4)
            .number(ui, width)
        {
            sequence[index].sixteenths = Value::clamped(raw);
        }
    });
    let (width, last) = (rest.width() / 3.0, sequence.len() - 1);
    for (icon, verb, enabled) in [
        (Icon::Left, "Move earlier", index > 0),
        (Icon::Close, "Remove", true),
        (Icon::Right, "Move later", index < last),
    ] {
        let label = format!("{verb} chord {number}");
        let button = Button::icon(icon, &label, verb).flat().enabled(enabled).width(width).height(20.0);
        match row(ui, take_left(&mut rest, width, 0.0), (verb, index), |ui| {
            button.clicked(ui).then_some(icon)
        }) {
            Some(Icon::Left) => sequence.reorder(index, index - 1),
            Some(Icon::Right) => sequence.reorder(index, index + 1),
            Some(_) => sequence.remove(index),
            None => {}
        }
    }
}
