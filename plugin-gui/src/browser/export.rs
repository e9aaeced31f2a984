//! Writing a pattern, a track or the whole preset to a file.

use super::excerpt::{Excerpt, Scope};
use super::parts::choose;
use super::picker::{Folder, Picker, kind_name};
use super::{Files, Outcome};
use crate::session::Session;
use crate::theme::{self, CONTROL, GAP};
use crate::widgets::{Button, Field, caption, row, row_from_right, take_bottom, take_top};
use alberti_formats::{Format, file, file_stem};
use alberti_model::{Bar, OutputId, Pitch, Preset, Value};
use egui::{Label, Rect, RichText, Ui};
use std::path::PathBuf;

#[derive(Clone, Copy, PartialEq)]
enum Extent {
    Preset,
    Track,
    Pattern,
}

pub(super) struct Export {
    extent: Extent,
    format: Format,
    bars: Option<Bar>,
    /// The output whose filter and programs apply.
    output: Option<OutputId>,
    /// A file that exists, and that the user has yet to agree to replace.
    pub taken: Option<PathBuf>,
}

impl Default for Export {
    fn default() -> Self {
        Self { extent: Extent::Preset, format: Format::Midi, bars: None, output: None, taken: None }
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
                (Extent::Preset, "Whole preset", "Every track that is on."),
                (Extent::Track, &track, "The track that is shown, with its chain if it plays one."),
                (Extent::Pattern, &pattern, "The pattern that is shown."),
            ];
            choose(ui, "From", &mut self.extent, &scopes);
        }
    }

    fn details(&mut self, ui: &mut Ui, session: &Session) {
        let note = match self.format {
            Format::Midi => {
                caption(ui, "Bars");
                let help = "How much to write. Auto is the song, or the longest pattern of notes or chords, or four bars.";
                if let Some(raw) = Field::of("Bars", help, self.bars).none_is("Auto").number(ui, 56.0) {
                    self.bars = Value::clamped(raw);
                }
                caption(ui, "Through");
                let help = "Writes what leaves through an output: filtered, remapped, and with its programs.";
                let text = self.output.map_or("No filter".into(), |output| format!("Output {output}"));
                let field = Field::of("Through output", help, self.output).none_is("No filter").text(&text);
                self.output = field.menu(ui, 84.0).map_or(self.output, Value::clamped);
                let names: Vec<_> =
                    self.excerpt(session).settings.hold.iter().map(Pitch::to_string).collect();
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

    fn excerpt(&self, session: &Session) -> Excerpt {
        let scope = match self.extent {
            Extent::Track if self.format != Format::Hub => Scope::Track(session.track),
            Extent::Pattern if self.format != Format::Hub => {
                Scope::Pattern(session.track, session.pattern_id())
            }
            _ => Scope::Song,
        };
        let mut excerpt = Excerpt::of(session, scope);
        excerpt.settings.bars = self.bars.map(|bars| bars.get().into()).or(excerpt.settings.bars);
        if self.format == Format::Midi {
            return excerpt.like_playback(session);
        }
        if scope != Scope::Song {
            let (own, blank) = (&mut excerpt.preset.document, Preset::default().document);
            (own.programs, own.outputs, own.bindings) = (blank.programs, blank.outputs, blank.bindings);
        }
        excerpt
    }

    fn start(&self, session: &Session, files: &mut Files, mut path: PathBuf, replace: bool) {
        let (format, output, excerpt) = (self.format, self.output, self.excerpt(session));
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
                .write(&excerpt.preset, || excerpt.perform(output))
                .map_err(|error| error.in_file(&path).to_string())?;
            file::save_atomically(&path, &exported.bytes).map_err(|error| error.to_string())?;
            Ok(Outcome::Exported(path, exported.remarks))
        });
    }
}
