//! Keeping what has just been played.

use super::take::{self, Span};
use super::{Files, Outcome, Scope, outgoing};
use crate::Host;
use crate::session::Session;
use crate::theme::GAP;
use crate::widgets::{Button, caption, item};
use alberti_engine::link::JournalEntry;
use alberti_formats::midi;
use alberti_model::{BeatUnit, Beats, Message, Metre, Performance, Tempo, TrackId, Value};
use egui::Ui;
use std::sync::Arc;

/// Where a take comes from.
pub(super) struct Source {
    host: Arc<dyn Host>,
    span: Span,
    tempo: Tempo,
    metre: Metre,
}

impl Source {
    pub fn of(session: &Session, span: Span) -> Self {
        Self { host: session.host.clone(), span, tempo: session.tempo(), metre: heard_metre(session) }
    }

    /// What was just played. If `track` has played, only its notes, and then it is returned too.
    pub fn take(&self, track: Option<TrackId>) -> Result<(Performance, Option<TrackId>), String> {
        let (mut journal, _) = self.host.remote().journal(0);
        let is_own_note = |entry: &JournalEntry| {
            entry.played.track == track && matches!(entry.played.message, Message::NoteOn(..))
        };
        let alone = track.filter(|_| journal.iter().any(is_own_note));
        journal.retain(|entry| alone.is_none() || entry.played.track == alone);
        let take = take::cut(&journal, self.span, self.tempo, self.metre);
        Ok((take.ok_or("There is nothing to capture: no note has been played yet.")?, alone))
    }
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
    let (source, track, document) =
        (Source::of(session, *span), session.track, session.preset().document.clone());
    files.run(move || {
        // A copy of every track would only double the backing.
        let (take, alone) = source.take(to_pattern.then_some(track))?;
        if to_file {
            let stem = outgoing::stem(&document, Scope::Capture);
            let path = outgoing::save(&take, &document, Scope::Capture, &stem)?;
            return Ok(Outcome::Exported(path, Vec::new()));
        }
        let loaded = midi::import_performance(&take, &document, midi::Import::default());
        loaded.map(|loaded| Outcome::Captured(Box::new(loaded), alone)).map_err(|error| error.to_string())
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
