//! The folder of unsaved work. Everything here touches the disk.
//!
//! A draft is a preset file. An empty file beside it marks it as one to offer back. The editor that
//! made the mark keeps it locked, so a mark that can be locked is from an editor that is gone.

use super::baseline::Baseline;
use crate::HostKind;
use alberti_formats::{file, preset_json};
use alberti_model::Preset;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::{Duration, SystemTime};

/// How many drafts are kept. The oldest goes first.
const MOST: usize = 50;
const MARKS: [&str; 2] = ["replaced", "open"];

/// The standalone offers work that was loaded over. A plugin's is in its project, unless the DAW
/// crashed, so it offers only what was still open.
pub(super) fn mark_of(draft: &Path, kind: HostKind) -> PathBuf {
    draft.with_extension(MARKS[usize::from(kind != HostKind::Standalone)])
}

pub(super) struct Draft {
    pub path: PathBuf,
    pub preset: Preset,
    pub age: Duration,
}

impl Draft {
    pub fn name(&self) -> &str {
        Some(self.preset.document.info.name.as_str()).filter(|name| !name.is_empty()).unwrap_or("Untitled")
    }

    fn read(path: PathBuf) -> Option<Self> {
        let age = path.metadata().and_then(|file| file.modified()).ok()?.elapsed().unwrap_or_default();
        Some(Self { preset: preset_json::from_str(&file::read_text(&path).ok()?).ok()?, path, age })
    }
}

/// A name that no other draft has. This one does not touch the disk.
pub(super) fn new_path(folder: &Path) -> PathBuf {
    static COUNT: AtomicU32 = AtomicU32::new(0);
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_millis();
    folder.join(format!("{now}-{}-{}.json", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed)))
}

/// The drafts' files, newest first.
fn paths(folder: &Path) -> Vec<PathBuf> {
    let files = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let mut paths: Vec<_> = files.filter(|path| path.extension().is_some_and(|end| end == "json")).collect();
    paths.sort_by_cached_key(|path| (path.metadata().and_then(|file| file.modified()).ok(), path.clone()));
    paths.reverse();
    paths
}

pub(super) fn list(folder: &Path) -> Vec<Draft> {
    paths(folder).into_iter().filter_map(Draft::read).collect()
}

/// Writes a draft, unless the library holds just this preset. Says whether it did.
pub(super) fn write(path: &Path, preset: &Preset) -> Result<bool, String> {
    if !Baseline::look_up(preset.document.info.name.clone()).differs(preset) {
        remove(path);
        return Ok(false);
    }
    let folder = path.parent().unwrap_or(Path::new("."));
    let failed = |cause: String| format!("Your unsaved work could not be kept: {cause}");
    fs::create_dir_all(folder).map_err(|error| failed(format!("{}: {}.", folder.display(), error.kind())))?;
    file::save_atomically(path, preset_json::to_string(preset).as_bytes())
        .map_err(|error| failed(error.to_string()))?;
    paths(folder).iter().skip(MOST).for_each(|old| remove(old));
    Ok(true)
}

/// What cannot be removed only takes up room.
pub(super) fn remove(draft: &Path) {
    MARKS.iter().for_each(|mark| _ = fs::remove_file(draft.with_extension(mark)));
    let _ = fs::remove_file(draft);
}

/// Marks a draft. It is offered to no one for as long as the returned file is open.
pub(super) fn mark(draft: &Path, kind: HostKind) -> Option<File> {
    let mark = File::create(mark_of(draft, kind)).ok()?;
    let _ = mark.try_lock();
    Some(mark)
}

/// The drafts that editors which are gone have marked, newest first.
pub(super) fn on_offer(folder: &Path, kind: HostKind) -> Vec<Draft> {
    let is_free = |path: &PathBuf| {
        File::open(mark_of(path, kind))
            .is_ok_and(|mark| !matches!(mark.try_lock(), Err(fs::TryLockError::WouldBlock)))
    };
    paths(folder).into_iter().filter(is_free).filter_map(Draft::read).collect()
}

/// Keeps a preset that is about to be replaced in the [folder of unsaved
/// work](crate::Host::unsaved_folder), for the standalone to offer back. One that the library
/// holds is left out.
pub fn keep_unsaved(folder: &Path, preset: &Preset) -> Result<(), String> {
    let path = new_path(folder);
    if write(&path, preset)? {
        mark(&path, HostKind::Standalone);
    }
    Ok(())
}
