//! Keeping what has just been played.

use super::take::{self, Span};
use super::{Files, Outcome};
use crate::session::Session;
use crate::theme::GAP;
use crate::widgets::{Button, caption, item};
use alberti_formats::{file, file_stem, midi};
use alberti_model::{BeatUnit, Beats, Message, Metre, Performance, Value};
use egui::Ui;
use std::path::PathBuf;

/// Where captured MIDI files go. Reads the disk.
pub(super) fn folder() -> Option<PathBuf> {
    let user = directories::UserDirs::new()?;
    Some(user.audio_dir().unwrap_or(user.home_dir()).join("Alberti Captures"))
}

/// The lines of the File menu that capture.
pub(super) fn menu(ui: &mut Ui, span: &mut Span, session: &Session, files: &mut Files) {
    ui.horizontal(|ui| {
        ui.add_space(GAP);
        caption(ui, "Capture what was just played");
    });
    ui.horizontal(|ui| {
        ui.add_space(GAP);
        for (choice, label, help) in [
            (
                Span::Phrase,
                "Phrase",
                "Everything since the song started, or since the last silence of two bars.",
            ),
            (Span::Bars(4), "4 bars", "The last four bars."),
            (Span::Bars(8), "8 bars", "The last eight bars."),
            (Span::Everything, "All", "All that Alberti remembers: the last several minutes."),
        ] {
            if Button::new(label, help).on(*span == choice).height(20.0).clicked(ui) {
                *span = choice;
            }
        }
    });
    let (to_pattern, to_file) =
        (item(ui, "Capture to a pattern", "", true), item(ui, "Capture to a MIDI file", "", true));
    if !to_pattern && !to_file {
        return;
    }
    let (host, span, track) = (session.host.clone(), *span, session.track);
    let (tempo, metre, document) = (session.tempo(), heard_metre(session), session.preset().document.clone());
    files.run(move || {
        let (mut journal, _) = host.remote().journal(0);
        let is_shown_note = |entry: &alberti_engine::link::JournalEntry| {
            entry.played.track == Some(track) && matches!(entry.played.message, Message::NoteOn(..))
        };
        // A copy of every track would only double the backing.
        let alone = to_pattern && journal.iter().any(is_shown_note);
        if alone {
            journal.retain(|entry| entry.played.track == Some(track));
        }
        let take = take::cut(&journal, span, tempo, metre)
            .ok_or("There is nothing to capture: no note has been played yet.")?;
        if to_file {
            return save(&take, &document).map(|path| Outcome::Exported(path, Vec::new()));
        }
        let loaded = midi::import_performance(&take, &document, midi::Import::default());
        loaded
            .map(|loaded| Outcome::Captured(Box::new(loaded), alone.then_some(track)))
            .map_err(|error| error.to_string())
    });
}

/// The preset's time signature, unless the host's bars have another length.
fn heard_metre(session: &Session) -> Metre {
    let with_unit = |power: i32| Metre {
        beats: Beats::clamped((session.bar_beats() * f64::from(1 << power) / 4.0).round() as i32),
        unit: BeatUnit::clamped(power),
    };
    let own = session.preset().document.info.metre;
    let mut candidates = std::iter::once(own).chain((2..=6).map(with_unit));
    candidates.find(|metre| (metre.bar_beats() - session.bar_beats()).abs() < 1e-6).unwrap_or(own)
}

fn save(take: &Performance, document: &alberti_model::Document) -> Result<PathBuf, String> {
    let folder = folder().ok_or("There is no home folder to keep captures in.")?;
    std::fs::create_dir_all(&folder)
        .map_err(|error| format!("Cannot make the folder {}: {}.", folder.display(), error.kind()))?;
    let stem = if document.info.name.is_empty() { "capture".into() } else { file_stem(&document.info.name) };
    let mut paths = (1..100_000).map(|number| folder.join(format!("{stem}-{number:03}.mid")));
    let path = paths.find(|path| !path.exists()).ok_or_else(|| format!("{} is full.", folder.display()))?;
    file::save_atomically(&path, &midi::write(take, document)).map_err(|error| error.to_string())?;
    Ok(path)
}
