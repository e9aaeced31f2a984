//! A keyboard preset drawn as a small piano roll.

use crate::theme;
use alberti_hardware::keyboard::{KeyboardNote, KeyboardPreset};
use egui::{Color32, Painter, Rect, pos2, vec2};

/// Shades the beats behind a [`paint`] of the same rectangle.
pub fn paint_beats(painter: &Painter, rect: Rect, preset: &KeyboardPreset) {
    let header = preset.header();
    let beats = f32::from(header.length) * header.rate().map_or(1.0, |rate| rate.rate().beats() as f32);
    let x = |beat: f32| rect.left() + rect.width() * (beat / beats).min(1.0);
    for beat in (1..beats.ceil() as usize).step_by(2).map(|beat| beat as f32) {
        let band = Rect::from_x_y_ranges(x(beat)..=x(beat + 1.0), rect.y_range());
        painter.rect_filled(band, 0.0, theme::tint(theme::GROUND, theme::PANEL, 0.6));
    }
}

pub fn paint(painter: &Painter, rect: Rect, preset: &KeyboardPreset, colour: Color32) {
    let (notes, header) = (preset.notes(), preset.header());
    let pitches = || notes.iter().map(|note| note.semitones());
    let (Some(low), Some(high)) = (pitches().min(), pitches().max()) else { return };
    let rows = (high - low + 3).max(8) as f32;
    let (step, row) = (rect.width() / f32::from(header.length), rect.height() / rows);
    let middle = (high + low) as f32 / 2.0;
    for note in notes {
        let prolongs = |next: &KeyboardNote| {
            next.tie && next.step == note.step + 1 && next.semitones() == note.semitones()
        };
        let tied = notes.iter().any(prolongs);
        let width = if tied { step + 1.0 } else { (step * f32::from(header.gate) / 100.0 - 1.0).max(1.0) };
        let height = row.clamp(1.5, 8.0);
        let y = rect.center().y - (note.semitones() as f32 - middle) * row - height / 2.0;
        let bar =
            Rect::from_min_size(pos2(rect.left() + step * f32::from(note.step), y), vec2(width, height));
        let ink = theme::tint(theme::GROUND, colour, 0.5 + f32::from(note.velocity) / 254.0);
        painter.rect_filled(bar, if tied || note.tie { 0.0 } else { 1.5 }, ink);
    }
}
