//! Bringing a file in.

use super::parts::choose;
use super::picker::{Folder, Picker};
use super::{Files, Outcome};
use crate::session::Session;
use crate::theme::{CONTROL, GAP};
use crate::widgets::{Field, caption, row, take_top};
use alberti_formats::{Format, Loaded, midi};
use alberti_model::{Output, Preset, Rate, TrackId, Value};
use egui::{Rect, Ui};

/// Where a file's contents go.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Target {
    #[default]
    Preset,
    Tracks,
    Programs,
}

#[derive(Default)]
pub(super) struct Import {
    target: Target,
    quantise: Option<Rate>,
}

impl Import {
    pub fn show(&mut self, ui: &mut Ui, mut rect: Rect, picker: &mut Picker, files: &mut Files) {
        row(ui, take_top(&mut rect, CONTROL, 1.5 * GAP), "import options", |ui| {
            let targets = [
                (Target::Preset, "A new preset", "Replaces everything. Undo brings it back."),
                (Target::Tracks, "More tracks", "Adds the file's tracks beside those that are here."),
                (
                    Target::Programs,
                    "Programs only",
                    "Takes only programs and outputs, as a hub image always does.",
                ),
            ];
            choose(ui, "Import as", &mut self.target, &targets);
            caption(ui, "MIDI timing");
            let field = Field::of("Quantise", "Moves a MIDI file's notes to a grid.", self.quantise)
                .none_is("As played");
            let grids =
                ["1/4", "1/8", "1/8T", "1/16", "1/16T", "1/32"].map(|name| name.parse::<Rate>().ok().raw());
            let choices = std::iter::once(None::<Rate>.raw()).chain(grids).collect();
            if let Some(raw) = field.table(choices, 1).menu(ui, 96.0) {
                self.quantise = Value::clamped(raw);
            }
        });
        if let Some(path) = picker.show(ui, rect, files, None, "Import") {
            let target = if Format::of(&path) == Some(Format::Hub) { Target::Programs } else { self.target };
            let options = midi::Import { quantise: self.quantise };
            files.run(move || {
                if path.is_dir() {
                    return Folder::read(&path).map(Outcome::Folder);
                }
                let loaded = alberti_formats::open_file(&path, options).map_err(|error| error.to_string())?;
                Ok(Outcome::Imported(path, target, Box::new(loaded)))
            });
        }
    }
}

/// Puts what was read into the preset, as one undo step. Returns what did not carry over.
pub(super) fn apply(session: &mut Session, target: Target, loaded: Loaded) -> Result<Vec<String>, String> {
    let Loaded { preset: source, mut remarks } = loaded;
    match target {
        Target::Preset => session.load(&source),
        Target::Tracks => remarks.extend(add_tracks(session, "Import Tracks", &source)?),
        Target::Programs => session.edit("Import Programs", |preset| {
            preset.document.programs = source.document.programs.clone();
            for (own, theirs) in preset.document.outputs.iter_mut().zip(source.document.outputs) {
                // Which port an output goes to belongs to this machine.
                *own = Output { destination: own.destination.clone(), clock: own.clock, ..theirs };
            }
        }),
    }
    Ok(remarks)
}

/// Copies the tracks of `source` that are on into unused ones, and shows the first. Returns a
/// remark if some found no room.
pub(super) fn add_tracks(
    session: &mut Session,
    label: &'static str,
    source: &Preset,
) -> Result<Option<String>, String> {
    let free = TrackId::all().filter(|&id| !session.preset().is_used(id));
    let pairs: Vec<_> = free.zip(source.active_tracks()).collect();
    let left = source.active_tracks().count() - pairs.len();
    let &(first, _) = pairs.first().ok_or(match left {
        0 => "There are no tracks in it to add.",
        _ => "All 16 tracks are in use. Remove one to make room.",
    })?;
    let mut grown = session.preset().clone();
    pairs.iter().for_each(|&(to, from)| grown.copy_track(to, source, from));
    grown.document.check_size().map_err(|error| format!("That would make {error}."))?;
    session.edit(label, |preset| *preset = grown);
    session.track = first;
    Ok((left > 0).then(|| format!("Left out, as all 16 tracks are in use: the last {left} of its tracks.")))
}
