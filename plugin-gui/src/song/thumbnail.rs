//! A pattern in miniature.

use crate::theme;
use crate::widgets::clipped_text;
use alberti_model::{Pattern, Source, Step, Trig};
use egui::{Align2, Color32, Painter, Rect};

/// About the most notes that are painted. Of a denser pattern, only some steps are.
const MOST_NOTES: usize = 256;

/// Paints its first `count` steps. Nothing is painted where the steps could not be told apart.
pub fn paint(
    painter: &Painter,
    rect: Rect,
    pattern: &Pattern,
    count: usize,
    source: Source,
    colour: Color32,
) {
    let (steps, width) = (&pattern.steps()[..count], rect.width() / count as f32);
    if width < 0.4 || rect.width() < 8.0 || rect.height() < 5.0 {
        return;
    }
    let step_at = |x: f32| (((x - rect.left()) / width) as usize).min(count);
    // A long note can reach into view from before it.
    let in_view =
        step_at(painter.clip_rect().left()).saturating_sub(16)..step_at(painter.clip_rect().right() + width);
    let mark = |step: usize, length: f32, height: f32| {
        let thickness = (rect.height() / 8.0).clamp(1.5, 3.0);
        let (left, top) = (
            rect.left() + step as f32 * width,
            rect.bottom() - thickness - height * (rect.height() - thickness),
        );
        let right = (left + (length * width - 0.5).max(1.0)).min(rect.right());
        painter.rect_filled(Rect::from_x_y_ranges(left..=right, top..=top + thickness), 0.0, colour);
    };
    match source {
        Source::Chords => {
            let starts = pattern.chords().take_while(|chord| chord.0 < count);
            let ends = starts.clone().skip(1).map(|chord| chord.0).chain([count]);
            for ((start, chord), end) in starts.zip(ends) {
                let (left, right) = (rect.left() + start as f32 * width, rect.left() + end as f32 * width);
                let name = chord.to_string();
                // Where the whole name has no room, its root may.
                let root = name.char_indices().find(|&(at, sign)| at > 0 && !"#bIViv".contains(sign));
                let fits = |name: &&str| right - left >= 7.0 * name.chars().count() as f32 + 1.0;
                let shown = [&name, &name[..root.map_or(name.len(), |end| end.0)]].into_iter().find(fits);
                if let Some(name) = shown.filter(|_| rect.height() >= 11.0) {
                    let cell = Rect::from_x_y_ranges(left..=right + 4.0, rect.y_range());
                    clipped_text(painter, cell, Align2::LEFT_CENTER, name, theme::small(), colour);
                } else {
                    [0.1, 0.5, 0.9].into_iter().for_each(|height| mark(start, (end - start) as f32, height));
                }
            }
        }
        Source::Arp => {
            let played = in_view.filter(|&index| steps[index].trig != Trig::Off);
            played.for_each(|index| mark(index, 0.8, (index % 4) as f32 / 3.0));
        }
        _ => {
            let stride = |steps: &[Step]| {
                let notes: usize = steps.iter().take(MOST_NOTES).map(|step| step.notes().len()).sum();
                (notes * steps.len().div_ceil(MOST_NOTES)).div_ceil(MOST_NOTES).max(1)
            };
            let sample = steps.iter().step_by(stride(steps)).flat_map(Step::notes);
            let rows = sample.map(|note| note.tone.row(source));
            let (low, high) = (rows.clone().min().unwrap_or(0), rows.max().unwrap_or(0));
            let stride = stride(steps.get(in_view.clone()).unwrap_or_default());
            for index in in_view.filter(|index| index % stride == 0) {
                for note in steps[index].notes() {
                    let above = (note.tone.row(source) - low) as f32;
                    let height = if high > low { above / (high - low) as f32 } else { 0.5 };
                    mark(index, note.length.steps() as f32, height.clamp(0.0, 1.0));
                }
            }
        }
    }
}
