//! Bytes that mean nothing to Alberti: reserved ones, gaps, and what follows a name. Another
//! writer may fill them otherwise, so they travel in the preset's metadata and the image comes
//! back byte for byte.

use std::fmt::Write;

/// The metadata key under which an imported image's unused bytes are kept.
pub const PADDING_KEY: &str = "hub padding";

/// How `original` differs from `ours`, as runs of `address:byte*count` in hexadecimal.
pub(super) fn describe(original: &[u8], ours: &[u8]) -> String {
    let (mut text, mut at) = (String::new(), 0);
    for run in original.chunk_by(|a, b| a == b) {
        if *run != ours[at..at + run.len()] {
            let _ = write!(text, "{at:X}:{:X}*{:X} ", run[0], run.len());
        }
        at += run.len();
    }
    text.trim_end().into()
}

/// `ours` with the runs put back; `None` if they are not as [`describe`] writes them.
pub(super) fn restore(runs: &str, ours: &[u8]) -> Option<Vec<u8>> {
    let (mut image, mut done) = (ours.to_vec(), 0);
    for run in runs.split_whitespace() {
        let (at, rest) = run.split_once(':')?;
        let (byte, count) = rest.split_once('*')?;
        let at = usize::from_str_radix(at, 16).ok().filter(|&at| at >= done)?;
        done = at.checked_add(usize::from_str_radix(count, 16).ok()?)?;
        image.get_mut(at..done)?.fill(u8::from_str_radix(byte, 16).ok()?);
    }
    Some(image)
}
