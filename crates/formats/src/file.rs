//! Reading and writing whole files.

use crate::Error;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

/// The most bytes in any file that Alberti reads.
pub const SIZE_LIMIT: usize = 64 << 20;

pub(crate) fn check_size(bytes: u64) -> Result<(), Error> {
    if bytes > SIZE_LIMIT as u64 { Err(Error::new("too large: the limit is 64 MiB")) } else { Ok(()) }
}

/// The platform's usual folder for what Alberti keeps for this user. It may not exist yet.
pub fn data_folder() -> Result<PathBuf, Error> {
    let folders = directories::ProjectDirs::from("", "", "Alberti");
    Ok(folders
        .ok_or_else(|| Error::new("there is no home folder to keep Alberti's files in"))?
        .data_dir()
        .into())
}

/// The bytes of a file of at most [`SIZE_LIMIT`].
pub fn read(path: &Path) -> Result<Vec<u8>, Error> {
    let failed = |error| Error::io("read it", path, &error);
    let metadata = fs::metadata(path).map_err(failed)?;
    if metadata.is_dir() {
        return Err(Error::new("this is a folder, not a file").in_file(path));
    }
    check_size(metadata.len()).map_err(|error| error.in_file(path))?;
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    // A pipe or device has no length to check beforehand.
    File::open(path).map_err(failed)?.take(SIZE_LIMIT as u64 + 1).read_to_end(&mut bytes).map_err(failed)?;
    check_size(bytes.len() as u64).map_err(|error| error.in_file(path))?;
    Ok(bytes)
}

/// The text of a file, in whichever encoding it was saved.
pub fn read_text(path: &Path) -> Result<String, Error> {
    Ok(crate::text::decode(&read(path)?, &mut Vec::new()).map_err(|error| error.in_file(path))?.into())
}

/// Writes a file so that, whatever happens meanwhile, `path` holds either all of its old bytes or
/// all of the new. A link is followed, and an old file's permissions are kept.
pub fn save_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    replace(path, |file| file.write_all(bytes)).map_err(|error| Error::io("save it", path, &error))
}

fn replace(path: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let old = fs::metadata(&target).ok();
    match &old {
        Some(old) if old.is_dir() => return Err(io::Error::other("this is a folder")),
        // Renaming over a pipe or device would destroy it.
        Some(old) if !old.is_file() => return write(&mut File::options().write(true).open(&target)?),
        Some(old) if old.permissions().readonly() => return Err(io::Error::other("it is read-only")),
        _ => {}
    }
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    if !folder.is_dir() {
        return Err(io::Error::other(format!("there is no folder {}", folder.display())));
    }
    // Opened by us, because `tempfile` would make it private to this user.
    let create = |path: &Path| File::create_new(path);
    let mut draft = tempfile::Builder::new().prefix(".alberti-").suffix(".tmp").make_in(folder, create)?;
    if let Some(old) = old {
        // Some file systems have no permissions to set.
        let _ = draft.as_file().set_permissions(old.permissions());
    }
    write(draft.as_file_mut())?;
    draft.as_file().sync_all()?;
    draft.persist(&target)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_save_that_fails_half_way_leaves_the_old_file_and_no_litter() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("song.json");
        save_atomically(&path, b"old").unwrap();
        let failed = replace(&path, |file| {
            file.write_all(b"half of the n")?;
            assert_eq!(fs::read(&path)?, b"old", "a crash here must find the old file");
            Err(io::ErrorKind::StorageFull.into())
        });
        assert!(failed.is_err());
        assert_eq!(read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
