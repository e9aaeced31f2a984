//! The panel of ready-made progressions.

use crate::theme::{self, GAP};
use crate::widgets::{
    Button, Field, caption, clipped_text, describe, panel_menu, range, take_left, take_right,
};
use alberti_model::{ChordSymbol, Key, Progression, Value};
use egui::{Align2, Role, ScrollArea, Sense, Ui, vec2};

pub const BUTTON_WIDTH: f32 = 104.0;
const ROW: f32 = 22.0;

#[derive(Default)]
pub struct Library {
    mood: Option<&'static str>,
    genre: Option<&'static str>,
    /// `None` is the key of the chords that are there.
    key: Option<Key>,
    chosen: Option<&'static Progression>,
}

/// A menu of the words that progressions are filed under.
fn filter(
    ui: &mut Ui,
    label: &str,
    chosen: &mut Option<&'static str>,
    word: fn(&Progression) -> &'static str,
) {
    let mut words: Vec<_> = Progression::all().iter().map(word).collect();
    words.sort_unstable();
    words.dedup();
    let (any, help) =
        (format!("Any {}", label.to_lowercase()), format!("Lists only one {}.", label.to_lowercase()));
    let place = words.iter().position(|&word| Some(word) == *chosen).map_or(0, |place| place as i32 + 1);
    let field =
        Field::new(label, &help, range(0, 0, 0), place).names([&*any].into_iter().chain(words.clone()));
    if let Some(raw) = field.menu(ui, 104.0) {
        *chosen = (raw as usize).checked_sub(1).map(|place| words[place]);
    }
}

impl Library {
    /// Yields the chords of a progression when one is chosen, or its key is changed.
    pub fn show(&mut self, ui: &mut Ui, usual_key: Key) -> Option<Vec<ChordSymbol>> {
        let button = Button::new("Progressions", "Ready-made chords by mood and genre, in any key.");
        let (button, mut changed) = (button.opens_menu().width(BUTTON_WIDTH).show(ui), false);
        if button.clicked() {
            (self.key, self.chosen) = (Some(usual_key), None);
        }
        panel_menu(&button, 500.0, |ui| {
            ui.horizontal(|ui| {
                filter(ui, "Mood", &mut self.mood, |progression| progression.mood);
                filter(ui, "Genre", &mut self.genre, |progression| progression.genre);
                ui.add_space(GAP);
                caption(ui, "Key");
                let field =
                    Field::of("Progression key", "The key to write it in.", self.key.unwrap_or(usual_key));
                if let Some(raw) = field.menu(ui, 50.0) {
                    (self.key, changed) = (Some(Key::clamped(raw)), true);
                }
            });
            changed |= self.list(ui, self.key.unwrap_or(usual_key));
        });
        self.chosen.filter(|_| changed).map(|chosen| chosen.in_key(self.key.unwrap_or(usual_key)))
    }

    fn list(&mut self, ui: &mut Ui, key: Key) -> bool {
        let (mood, genre, mut clicked) = (self.mood, self.genre, false);
        let fits = |one: &&Progression| {
            mood.is_none_or(|mood| mood == one.mood) && genre.is_none_or(|genre| genre == one.genre)
        };
        let listed: Vec<_> = Progression::all().iter().filter(fits).collect();
        if listed.is_empty() {
            caption(ui, "No progression has both that mood and that genre.");
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        let area =
            ScrollArea::vertical().max_height(11.5 * ROW).min_scrolled_height(11.5 * ROW).auto_shrink(false);
        area.show_rows(ui, ROW, listed.len(), |ui, visible| {
            for &progression in &listed[visible] {
                if entry(ui, progression, key, self.chosen == Some(progression)) {
                    (self.chosen, clicked) = (Some(progression), true);
                }
            }
        });
        clicked
    }
}

fn entry(ui: &mut Ui, progression: &Progression, key: Key, chosen: bool) -> bool {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::click());
    let spelt =
        |symbols: &[ChordSymbol]| symbols.iter().map(ToString::to_string).collect::<Vec<_>>().join("  ");
    let help = format!("{} in {key} {}. Click to use it.", spelt(&progression.numerals), progression.scale);
    let response = describe(response, Role::ListItem, progression.name, &help);
    if chosen || response.hovered() {
        ui.painter().rect_filled(rect, theme::RADIUS, theme::HOVER);
    }
    let mut rest = rect.shrink2(vec2(GAP, 0.0));
    let (name, filed) = (take_left(&mut rest, 118.0, GAP), take_right(&mut rest, 112.0, GAP));
    let text = |rect, align, text: &str, font, ink| clipped_text(ui.painter(), rect, align, text, font, ink);
    text(
        name,
        Align2::LEFT_CENTER,
        progression.name,
        if chosen { theme::strong() } else { theme::body() },
        theme::TEXT,
    );
    text(rest, Align2::LEFT_CENTER, &spelt(&progression.in_key(key)), theme::body(), theme::ACCENT);
    text(
        filed,
        Align2::RIGHT_CENTER,
        &format!("{} · {}", progression.mood, progression.genre),
        theme::small(),
        theme::DIM,
    );
    response.clicked()
}
