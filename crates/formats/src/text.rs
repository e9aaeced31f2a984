//! Text as editors really save it. Every text format is decoded here.

use crate::Error;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark. Anything else is taken for
/// Windows-1252, which is a guess, so a remark says so.
pub(crate) fn decode<'a>(bytes: &'a [u8], remarks: &mut Vec<String>) -> Result<Cow<'a, str>, Error> {
    if bytes.starts_with(&[0xFF, 0xFE, 0, 0]) || bytes.starts_with(&[0, 0, 0xFE, 0xFF]) {
        return Err(Error::new("this is UTF-32 text: save it as UTF-8"));
    }
    let marked = Encoding::for_bom(bytes).or_else(|| Some((unmarked_utf16(bytes)?, 0)));
    let (encoding, mark) = marked.unwrap_or((UTF_8, 0));
    let body = &bytes[mark..];
    match encoding.decode_without_bom_handling_and_without_replacement(body) {
        Some(text) => Ok(text),
        // One stray byte must not turn every accent of a UTF-8 file into two wrong letters.
        None if marked.is_some() || body.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) => {
            let (damaged, _) = encoding.decode_without_bom_handling(body);
            let line = damaged.chars().take_while(|&c| c != '\u{FFFD}').filter(|&c| c == '\n').count() + 1;
            Err(Error::at(
                format!("line {line}"),
                format!(
                    "this is not valid {} text: it may be in another encoding, so save it as UTF-8",
                    encoding.name()
                ),
            ))
        }
        None => {
            remarks.push(
                "The text is not UTF-8, so it was read as Windows-1252. If names look wrong, save it as UTF-8."
                    .into(),
            );
            Ok(WINDOWS_1252.decode_without_bom_handling(body).0)
        }
    }
}

/// Decodes text and has `parse` read it. If that fails on text whose encoding was a guess, the error
/// says so: in Shift JIS, for one, half of a letter can look like a backslash.
pub(crate) fn read<T>(
    bytes: &[u8],
    remarks: &mut Vec<String>,
    parse: impl FnOnce(&str) -> Result<T, Error>,
) -> Result<T, Error> {
    let before = remarks.len();
    parse(&decode(bytes, remarks)?).map_err(|error| match remarks.len() > before {
        true => Error::new(format!(
            "{error}. The likely cause is its encoding, which is not UTF-8: save it as UTF-8"
        )),
        false => error,
    })
}

/// Our formats are mostly ASCII, so in UTF-16 most of every other byte is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(1024)];
    let zeros = |first: usize| sample.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let mostly = |first: usize| zeros(first) * 4 > sample.len() && zeros(1 - first) * 16 <= sample.len();
    mostly(1).then_some(UTF_16LE).or(mostly(0).then_some(UTF_16BE))
}

/// A name from a binary file, which declares no encoding; and whether that had to be guessed.
pub(crate) fn decode_name(bytes: &[u8]) -> (String, bool) {
    match std::str::from_utf8(bytes) {
        Ok(name) => (name.into(), false),
        Err(_) => (WINDOWS_1252.decode_without_bom_handling(bytes).0.into(), true),
    }
}
