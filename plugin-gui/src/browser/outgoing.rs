//! The MIDI files that are dragged out of the window, or saved by one click.

use super::excerpt::{Excerpt, Scope};
use super::take::Span;
use super::{Files, Outcome, capture};
use crate::session::Session;
use alberti_formats::{file, file_stem, midi};
use alberti_model::{Document, Performance};
use std::path::{Path, PathBuf};

/// What a page asks to be done with some notes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request {
    /// Hand them to the mouse button that is down.
    Drag(Scope),
    /// Save them and show the file in its folder.
    Reveal(Scope),
}

/// Where such files go. They stay there, as some DAWs go on reading the file that was dropped.
/// Reads the disk.
pub(super) fn folder() -> Option<PathBuf> {
    let user = directories::UserDirs::new()?;
    Some(user.audio_dir().unwrap_or(user.home_dir()).join("Alberti Captures"))
}

pub(super) fn start(request: Request, session: &Session, span: Span, files: &mut Files) {
    let (Request::Drag(scope) | Request::Reveal(scope)) = request;
    let (excerpt, host) = (Excerpt::of(session, scope).like_playback(session), session.host.clone());
    let (source, stem) = (capture::Source::of(session, span), stem(&session.preset().document, scope));
    files.run(move || {
        let played = match scope {
            Scope::Capture => source.take(None)?.0,
            _ => excerpt.perform(None),
        };
        if played.notes().is_empty() {
            return Err("There are no notes in it yet, so no MIDI file was made.".into());
        }
        let path = save(&played, &excerpt.preset.document, scope, &stem)?;
        if request == Request::Drag(scope) {
            return Ok(Outcome::ReadyToDrag(path));
        }
        host.show_in_folder(&path);
        Ok(Outcome::Exported(path, Vec::new()))
    });
}

/// Starts the drag, or where that cannot be done, shows the file.
pub(super) fn drag(path: PathBuf, session: &mut Session, files: &mut Files) {
    if !session.host.drag_file(&path) {
        session.say(format!("Files cannot be dragged from this window. It is saved as {}", path.display()));
        let host = session.host.clone();
        files.run(move || {
            host.show_in_folder(&path);
            Ok(Outcome::Nothing)
        });
    }
}

/// The start of a file's name.
pub(super) fn stem(document: &Document, scope: Scope) -> String {
    let name = document.info.name.as_str();
    let part = match scope {
        Scope::Track(id) => document.track(id).title().into(),
        Scope::Pattern(id, slot) => format!("{} {slot}", document.track(id).title()),
        Scope::Song if name.is_empty() => "song".into(),
        Scope::Capture if name.is_empty() => "capture".into(),
        Scope::Song | Scope::Capture => String::new(),
    };
    file_stem(format!("{name} {part}").trim())
}

/// Writes a file under the first number that is free, or that holds just these notes already.
pub(super) fn save(
    played: &Performance,
    document: &Document,
    scope: Scope,
    stem: &str,
) -> Result<PathBuf, String> {
    let folder = folder().ok_or("There is no home folder to keep MIDI files in.")?;
    std::fs::create_dir_all(&folder)
        .map_err(|error| format!("Cannot make the folder {}: {}.", folder.display(), error.kind()))?;
    let mut document = document.clone();
    if scope == Scope::Capture {
        // A take does not begin where the song does.
        document.info_mut().sections = Default::default();
    }
    let bytes = midi::write(played, &document);
    let is_same = |path: &Path| {
        path.metadata().is_ok_and(|old| old.len() == bytes.len() as u64)
            && file::read(path).is_ok_and(|old| old == bytes)
    };
    let mut paths = (1..100_000).map(|number| folder.join(format!("{stem}-{number:03}.mid")));
    let path = paths
        .find(|path| !path.exists() || is_same(path))
        .ok_or_else(|| format!("{} is full.", folder.display()))?;
    if !path.exists() {
        file::save_atomically(&path, &bytes).map_err(|error| error.to_string())?;
    }
    Ok(path)
}
