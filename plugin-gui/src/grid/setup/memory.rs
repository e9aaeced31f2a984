//! The chords that are stored for single keys, and learning one by playing it.

use crate::grid::chords::name_of;
use crate::grid::chords::played::Gatherer;
use crate::session::Session;
use crate::theme::{self, CONTROL, GAP};
use crate::widgets::{Button, Icon, caption, form, text_box};
use alberti_model::{ChordMemory, Pitch};
use egui::{RichText, ScrollArea, Ui};

#[derive(Default)]
enum Stage {
    #[default]
    Idle,
    AwaitsChord,
    AwaitsKey(Vec<Pitch>),
}

/// Takes a chord and then its key, again and again until it is stopped.
#[derive(Default)]
pub struct Learner {
    stage: Stage,
    keys: Gatherer,
}

impl Learner {
    pub fn is_on(&self) -> bool {
        !matches!(self.stage, Stage::Idle)
    }

    pub fn stop(&mut self) {
        *self = Self::default();
    }

    /// Takes in the keys played since the last frame.
    pub fn listen(&mut self, session: &mut Session) {
        if !self.is_on() {
            return;
        }
        let played: Vec<_> = session.received().filter_map(|(message, _)| self.keys.take(message)).collect();
        for keys in played {
            self.stage = match (std::mem::take(&mut self.stage), &keys[..]) {
                (Stage::AwaitsKey(chord), &[key]) => {
                    store(session, key, chord);
                    Stage::AwaitsChord
                }
                _ => Stage::AwaitsKey(keys),
            };
        }
    }

    /// Says what to play next.
    pub fn prompt(&mut self, ui: &mut Ui, session: &Session) {
        let text = match &self.stage {
            Stage::AwaitsKey(chord) => {
                let name = name_of(session, chord.iter().copied()).unwrap_or("that chord".into());
                format!("Now play the one key for {name}.")
            }
            _ => "Play a chord and let go. Right-click holds a key of the piano below.".into(),
        };
        if Button::new("Done", "Stops learning chords.").on(true).colour(session.colour()).clicked(ui) {
            self.stop();
        }
        ui.label(RichText::new(text).font(theme::strong()));
    }
}

fn store(session: &mut Session, key: Pitch, chord: Vec<Pitch>) {
    let (name, mut left_out) = (name_of(session, chord.iter().copied()).unwrap_or_default(), 0);
    session.edit_track("Learn Chord", |track| left_out = track.setup.memory.set(key, &name, chord));
    session.say(match (left_out, name.as_str()) {
        (0, "") => format!("{key} now plays that chord."),
        (0, _) => format!("{key} now plays {name}."),
        _ => format!("{key} now plays the lowest {} notes of that chord.", ChordMemory::NOTE_LIMIT),
    });
}

pub fn show(ui: &mut Ui, memory: &mut ChordMemory, learner: &mut Learner) {
    form::line(ui, &format!("{} stored", memory.len()), |ui| {
        let learn = Button::new("Learn chords", "Play a chord, and then the key that is to play it.");
        if learn.text("Learn").width(form::HALF).clicked(ui) {
            learner.stage = Stage::AwaitsChord;
            ui.close();
        }
        let clear = Button::new("Clear all chords", "Forgets every stored chord.").text("Clear");
        if clear.enabled(!memory.is_empty()).width(form::HALF).clicked(ui) {
            *memory = ChordMemory::default();
        }
    });
    let stored: Vec<_> =
        memory.iter().map(|(key, name, notes)| (key, name.to_owned(), notes.to_vec())).collect();
    let height = (stored.len() as f32).min(4.5) * (CONTROL + ui.spacing().item_spacing.y);
    ScrollArea::vertical().max_height(height).min_scrolled_height(height).show_rows(
        ui,
        CONTROL,
        stored.len(),
        |ui, visible| {
            for (key, name, notes) in &stored[visible] {
                ui.horizontal(|ui| {
                    let left = ui.cursor().left();
                    caption(ui, &key.to_string());
                    ui.add_space(left + 4.5 * GAP - ui.cursor().left());
                    let width = ui.available_width() - CONTROL - GAP;
                    let (response, typed) = text_box(ui, &format!("Chord on {key}"), name, width);
                    response.on_hover_text(notes.iter().map(Pitch::to_string).collect::<Vec<_>>().join(" "));
                    if let Some(name) = typed {
                        memory.set(*key, &name, notes.iter().copied());
                    }
                    if Button::icon(Icon::Close, &format!("Clear chord on {key}"), "Forgets this chord.")
                        .flat()
                        .clicked(ui)
                    {
                        memory.remove(*key);
                    }
                });
            }
        },
    );
}
