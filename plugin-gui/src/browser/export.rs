//! Writing a pattern, a track or the whole preset to a file.

use super::parts::choose;
use super::picker::{Folder, Picker, kind_name};
use super::{Files, Outcome};
use crate::session::Session;
use crate::theme::{self, CONTROL, GAP};
use crate::widgets::{Button, Field, caption, row, row_from_right, take_bottom, take_top};
use alberti_engine::{Render, render};
use alberti_formats::{Format, file, file_stem};
use alberti_model::{BarCount, Pitch, Preset, TrackId, Value};
use egui::{Label, Rect, RichText, Ui};
use std::path::PathBuf;

#[derive(Clone, Copy, PartialEq)]
enum Scope {
    Preset,
    Track,
    Pattern,
}

pub(super) struct Export {
    scope: Scope,
    format: Format,
    bars: Option<BarCount>,
    /// A file that exists, and that the user has yet to agree to replace.
    pub taken: Option<PathBuf>,
}

impl Default for Export {
    fn default() -> Self {
        Self { scope: Scope::Preset, format: Format::Midi, bars: None, taken: None }
    }
}

impl Export {
    pub fn open(&mut self, picker: &mut Picker, session: &Session) {
        self.taken = None;
        picker.name =
            format!("{}.{}", file_stem(&session.preset().document.info.name), self.format.extensions()[0]);
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        mut rect: Rect,
        session: &Session,
        picker: &mut Picker,
        files: &mut Files,
    ) {
        let before = self.format;
        row(ui, take_top(&mut rect, CONTROL, GAP), "export options", |ui| self.options(ui, session));
        if let Some(stem) = picker.name.strip_suffix(before.extensions()[0]).filter(|_| self.format != before)
        {
            picker.name = format!("{stem}{}", self.format.extensions()[0]);
        }
        row(ui, take_top(&mut rect, CONTROL, GAP), "export note", |ui| self.details(ui, session));
        if let Some(path) = self.taken.clone() {
            row_from_right(ui, take_bottom(&mut rect, CONTROL, GAP), "replace", |ui| {
                let replace = Button::new("Replace", "Overwrites the file.")
                    .on(true)
                    .colour(theme::DANGER)
                    .width(96.0)
                    .clicked(ui);
                if replace {
                    self.start(session, files, path.clone(), true);
                }
                if Button::new("Keep it", "Leaves the file as it is.").clicked(ui) || replace {
                    self.taken = None;
                }
                ui.add(
                    Label::new(RichText::new(format!("{} exists.", path.display())).color(theme::DANGER))
                        .truncate(),
                );
            });
        }
        if let Some(path) = picker.show(ui, rect, files, Some(self.format), "Export") {
            self.start(session, files, path, false);
        }
    }

    fn options(&mut self, ui: &mut Ui, session: &Session) {
        let help = |format| match format {
            Format::Midi => "The notes as they play, for any DAW.",
            Format::Preset => "Alberti's own file, which holds everything.",
            Format::Tracker => "Rows of text for the seqt tracker.",
            Format::Hub => "The programs and outputs, as a MIDI hub's memory.",
        };
        let formats = [Format::Midi, Format::Preset, Format::Tracker, Format::Hub];
        choose(
            ui,
            "Export as",
            &mut self.format,
            &formats.map(|format| (format, kind_name(format), help(format))),
        );
        if self.format != Format::Hub {
            let (track, pattern) =
                (format!("Only track {}", session.track), format!("Only pattern {}", session.pattern_id()));
            let scopes = [
                (Scope::Preset, "Whole preset", "Every track that is on."),
                (Scope::Track, &track, "The track that is shown, with its chain if it plays one."),
                (Scope::Pattern, &pattern, "The pattern that is shown."),
            ];
            choose(ui, "From", &mut self.scope, &scopes);
        }
    }

    fn details(&mut self, ui: &mut Ui, session: &Session) {
        let note = match self.format {
            Format::Midi => {
                caption(ui, "Bars");
                let help = "How much to write. Auto is one pass of the longest Notes track, or four bars.";
                if let Some(raw) = Field::of("Bars", help, self.bars).none_is("Auto").number(ui, 56.0) {
                    self.bars = Value::clamped(raw);
                }
                let names: Vec<_> = keys(session, &self.part(session)).iter().map(Pitch::to_string).collect();
                match names.join(" ") {
                    names if names.is_empty() => "Played from bar 1, exactly as it sounds.".into(),
                    names => format!("Played over {names}. Hold or latch other keys to use those."),
                }
            }
            Format::Preset => {
                "A file to share or keep anywhere. Save puts a preset in your library instead.".into()
            }
            Format::Tracker => {
                "Holds pitches and lengths only. You will be told what did not carry over.".into()
            }
            Format::Hub => "A file only: the hub has no firmware or transfer protocol yet.".into(),
        };
        ui.add(Label::new(RichText::new(note).color(theme::DIM)).truncate());
    }

    /// The preset with only what is to be written. A track keeps its number, which its random
    /// choices depend on, and the tracks that give it its keys stay, muted.
    fn part(&self, session: &Session) -> Preset {
        let mut part = Preset::default();
        part.load(session.preset());
        if self.scope == Scope::Preset || self.format == Format::Hub {
            return part;
        }
        let (id, blank) = (session.track, Preset::default().document);
        let leader = |&track: &TrackId| session.preset().document.track(track).setup.leader();
        let leaders: Vec<_> = std::iter::successors(leader(&id), leader).take(TrackId::COUNT).collect();
        for other in TrackId::all().filter(|&other| other != id) {
            if leaders.contains(&other) {
                part.params.track_mut(other).mute = true;
                part.document.track_mut(other).setup.solo = false;
            } else {
                part.remove_track(other);
            }
        }
        (part.document.programs, part.document.outputs, part.document.bindings) =
            (blank.programs, blank.outputs, blank.bindings);
        let params = part.params.track_mut(id);
        (params.on, params.mute) = (true, false);
        if self.scope == Scope::Pattern {
            let slot = session.pattern_id();
            params.pattern = slot.into();
            let track = part.document.track_mut(id);
            (track.chain, track.patterns) = (Default::default(), Default::default());
            track.patterns[slot.index()] = session.pattern().clone();
        }
        part
    }

    fn start(&self, session: &Session, files: &mut Files, mut path: PathBuf, replace: bool) {
        let (format, mut part) = (self.format, self.part(session));
        part.params.global.fill = format == Format::Midi && session.preset().params.global.fill;
        let bars = self.bars.map(|bars| bars.get().into());
        let settings =
            Render { hold: keys(session, &part), bars, tempo: Some(session.tempo()), ..Render::default() };
        files.run(move || {
            if path.is_dir() {
                return Folder::read(&path).map(Outcome::Folder);
            }
            if Format::of(&path) != Some(format) {
                path.add_extension(format.extensions()[0]);
            }
            if path.exists() && !replace {
                return Ok(Outcome::FileTaken(path));
            }
            let exported = format
                .write(&part, || render(&part, &settings))
                .map_err(|error| error.in_file(&path).to_string())?;
            file::save_atomically(&path, &exported.bytes).map_err(|error| error.to_string())?;
            Ok(Outcome::Exported(path, exported.remarks))
        });
    }
}

/// The keys to hold: those that are held now, or C major if there are none and a track needs some.
fn keys(session: &Session, part: &Preset) -> Vec<Pitch> {
    let held = part.active_tracks().fold(0, |held, id| held | session.status.tracks[id.index()].held);
    if held == 0 && part.active_tracks().any(|id| part.document.track(id).setup.needs_hands()) {
        return Pitch::C_MAJOR.into();
    }
    Pitch::all().filter(|pitch| held >> pitch.get() & 1 == 1).collect()
}
