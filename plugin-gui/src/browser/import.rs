//! Bringing a file in.

use super::parts::choose;
use super::picker::{Folder, Picker};
use super::{Files, Outcome};
use crate::session::Session;
use crate::theme::{CONTROL, GAP};
use crate::widgets::{Field, caption, row, take_top};
use alberti_formats::chord_set::ChordSetFormat;
use alberti_formats::{Format, Loaded, midi};
use alberti_model::{Channel, Output, ParamId, Preset, Rate, Source, TrackId, Value};
use egui::{Rect, Ui};
use std::path::PathBuf;

/// Where a file's contents go.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Target {
    #[default]
    Preset,
    Tracks,
    Track(TrackId),
    /// A MIDI file's chords go to a new track.
    Chords,
    /// A MIDI file's chords go into this track.
    ChordsOf(TrackId),
    /// A chord set goes under this track's keys.
    Memory(TrackId),
    Programs,
    /// Beside what is there, unless there is nothing yet.
    Window,
}

#[derive(Default)]
pub(super) struct Import {
    target: Target,
    quantise: Option<Rate>,
}

impl Import {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        mut rect: Rect,
        track: TrackId,
        picker: &mut Picker,
        files: &mut Files,
    ) {
        if let Target::Track(old) = &mut self.target {
            *old = track;
        }
        row(ui, take_top(&mut rect, CONTROL, 1.5 * GAP), "import options", |ui| {
            let into = format!("Into track {track}");
            let targets = [
                (Target::Preset, "A new preset", "Replaces everything. Undo brings it back."),
                (Target::Tracks, "More tracks", "Adds the file's tracks beside those that are here."),
                (Target::Track(track), &into, "Replaces the track that is shown, which keeps its channel."),
                (
                    Target::Chords,
                    "As chords",
                    "Hears the chords of a MIDI file, and adds them as a Chords track.",
                ),
                (
                    Target::Programs,
                    "Programs only",
                    "Takes only programs and outputs, as a hub image always does.",
                ),
            ];
            choose(ui, "Import", &mut self.target, &targets);
            caption(ui, "Quantise");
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
            start(files, path, self.target, midi::Import { quantise: self.quantise }, true);
        }
    }
}

/// Reads a file. What kind it is can change where it goes. A folder that `is_picked` opens.
pub(super) fn start(
    files: &mut Files,
    path: PathBuf,
    target: Target,
    options: midi::Import,
    is_picked: bool,
) {
    let (format, is_chord_set) = (Format::of(&path), ChordSetFormat::of(&path).is_some());
    let target = match (target, format) {
        (_, Some(Format::Hub)) => Target::Programs,
        (Target::Window, Some(Format::Preset)) => Target::Preset,
        (Target::Track(id), _) if is_chord_set => Target::Memory(id),
        (Target::ChordsOf(_), _) if is_chord_set => Target::Tracks,
        (Target::ChordsOf(id), format) if format != Some(Format::Midi) => Target::Track(id),
        _ => target,
    };
    files.run(move || {
        if is_picked && path.is_dir() {
            return Folder::read(&path).map(Outcome::Folder);
        }
        let loaded = match target {
            Target::Chords | Target::ChordsOf(_) => alberti_formats::open_chords(&path),
            _ => alberti_formats::open_file(&path, options),
        };
        Ok(Outcome::Imported(path, target, Box::new(loaded.map_err(|error| error.to_string())?)))
    });
}

impl Target {
    /// What dropping on the window comes to.
    pub fn settled(self, preset: &Preset) -> Self {
        let blank = Preset::default();
        let is_new = preset.document == blank.document
            && ParamId::all()
                .all(|id| id.is_performance_switch() || preset.params.get(id) == blank.params.get(id));
        match self {
            Self::Window if is_new => Self::Preset,
            Self::Window => Self::Tracks,
            other => other,
        }
    }
}

/// Puts what was read into the preset, as one undo step. Returns what did not carry over.
pub(super) fn apply(session: &mut Session, target: Target, loaded: Loaded) -> Result<Vec<String>, String> {
    let Loaded { preset: mut source, mut remarks } = loaded;
    let first = source.first_active_track();
    match target {
        Target::Preset => session.load(&source),
        Target::Tracks | Target::Window => remarks.extend(add_tracks(session, "Import Tracks", &source)?),
        Target::Chords => {
            TrackId::all().filter(|&id| id != first).for_each(|id| source.remove_track(id));
            source.document.track_mut(first).setup.channel = free_channel(session.preset());
            remarks.extend(add_tracks(session, "Import Chords", &source)?);
        }
        Target::Track(id) | Target::ChordsOf(id) => {
            remarks.extend(into_track(session, id, &source, first));
            let others = source.active_tracks().count().saturating_sub(1);
            if others > 0 && target == Target::Track(id) {
                remarks.push(format!(
                    "Only its first track was taken. Import it as more tracks to get the other {others}."
                ));
            }
        }
        Target::Memory(id) => {
            let theirs = &source.document.track(first).setup;
            if !session.preset().document.track(id).setup.uses_keys() {
                return Err(format!("Track {id} does not play from keys, so it has no use for a chord set."));
            }
            session.edit("Import Chord Set", |preset| {
                let setup = &mut preset.document.track_mut(id).setup;
                (setup.one_finger, setup.memory) = (theirs.one_finger, theirs.memory.clone());
            });
            session.track = id;
        }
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

/// The lowest channel, but for the drums', that no track plays on.
pub fn free_channel(preset: &Preset) -> Option<Channel> {
    let plays_on = |id, channel| preset.document.track(id).setup.channel.unwrap_or_default() == channel;
    Channel::all()
        .find(|&channel| channel != Channel::DRUMS && !preset.active_tracks().any(|id| plays_on(id, channel)))
}

/// Replaces a track's music. It keeps its channel, its outputs and the track that it follows.
/// Returns a remark if that will surprise.
pub(super) fn into_track(
    session: &mut Session,
    to: TrackId,
    source: &Preset,
    from: TrackId,
) -> Option<String> {
    let old = session.preset().document.track(to).setup.clone();
    session.edit("Load Track", |preset| {
        preset.copy_track(to, source, from);
        let setup = &mut preset.document.track_mut(to).setup;
        (setup.channel, setup.outputs, setup.keys_from) = (old.channel, old.outputs, old.keys_from);
        if preset.document.depth(to).is_err() {
            preset.document.track_mut(to).setup.keys_from = None;
        }
    });
    session.track = to;
    let theirs = &source.document.track(from).setup;
    let is_mismatched =
        theirs.source == Source::Notes && theirs.is_drums() != (old.channel == Some(Channel::DRUMS));
    is_mismatched
        .then(|| format!("Track {to} has kept its channel. Only channel 10 plays drums; Set-up changes it."))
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
        _ => "All 16 tracks are in use. Delete one to make room.",
    })?;
    let mut grown = session.preset().clone();
    pairs.iter().for_each(|&(to, from)| grown.copy_track(to, source, from));
    for &(to, from) in &pairs {
        let leader = source.document.track(from).setup.keys_from;
        grown.document.track_mut(to).setup.keys_from =
            pairs.iter().find(|pair| Some(pair.1) == leader).map(|pair| pair.0);
    }
    grown.document.check_size().map_err(|error| format!("That would make {error}."))?;
    session.edit(label, |preset| *preset = grown);
    session.track = first;
    Ok((left > 0).then(|| format!("Left out, as all 16 tracks are in use: the last {left} of its tracks.")))
}
