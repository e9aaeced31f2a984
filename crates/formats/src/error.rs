//! What went wrong, and where.

use std::fmt;
use std::path::{Path, PathBuf};

/// Why a file could not be read or written. Shown as `file: place: cause`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    file: Option<PathBuf>,
    place: Option<String>,
    cause: String,
}

impl Error {
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self { file: None, place: None, cause: printable(&cause.to_string(), 900) }
    }

    pub(crate) fn at(place: impl fmt::Display, cause: impl fmt::Display) -> Self {
        Self { place: Some(printable(&place.to_string(), 160)), ..Self::new(cause) }
    }

    pub(crate) fn io(action: &str, path: &Path, error: &std::io::Error) -> Self {
        let text = error.to_string();
        let reason = text.split(" (os error").next().unwrap_or_default();
        Self::new(format!("cannot {action}: {reason}")).in_file(path)
    }

    /// The same error, naming the file that it is about.
    #[must_use]
    pub fn in_file(self, path: &Path) -> Self {
        Self { file: Some(path.into()), ..self }
    }
}

/// Messages quote files, which may hold terminal escapes or a line of megabytes.
pub(crate) fn printable(text: &str, limit: usize) -> String {
    let mut characters = text.chars().map(|c| if c.is_control() { '\u{FFFD}' } else { c });
    let mut shown: String = characters.by_ref().take(limit).collect();
    shown.extend(characters.next().map(|_| '…'));
    shown
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(f, "{}: ", file.display())?;
        }
        if let Some(place) = &self.place {
            write!(f, "{place}: ")?;
        }
        f.write_str(&self.cause)
    }
}

impl std::error::Error for Error {}
