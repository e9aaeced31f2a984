//! Files as a `text/uri-list`.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode, percent_encode};
use std::ffi::OsString;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_');

pub(super) fn list_of(file: &Path) -> Vec<u8> {
    format!("file://{}\r\n", percent_encode(file.as_os_str().as_bytes(), ESCAPED)).into_bytes()
}

/// The files in a list. Comments and other kinds of address are left out.
pub(super) fn files_in(list: &[u8]) -> Vec<PathBuf> {
    let file = |line: &[u8]| {
        let rest = line.strip_prefix(b"file:")?;
        // Some programs name the machine, some leave it empty, and some leave out its slashes too.
        let path = match rest.strip_prefix(b"//") {
            Some(rest) => &rest[rest.iter().position(|&byte| byte == b'/')?..],
            None => rest,
        };
        Some(PathBuf::from(OsString::from_vec(percent_decode(path).collect())))
            .filter(|path| path.is_absolute())
    };
    list.split(|byte| b"\r\n\0".contains(byte)).filter_map(file).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_comes_back_and_only_files_are_taken() {
        let odd = PathBuf::from(OsString::from_vec(b"/a b/100%\n#\xFF \xC3\xA9.mid".to_vec()));
        assert_eq!(files_in(&list_of(&odd)), [odd]);
        let list =
            b"# note\r\nhttps://example.org/a.mid\r\nfile://here/b.mid\nfile:/c.mid\r\nfile:d\r\nfile://\0";
        assert_eq!(files_in(list), [Path::new("/b.mid"), Path::new("/c.mid")]);
    }
}
