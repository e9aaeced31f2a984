//! Dragging a file out on macOS, which the `drag` crate does.

use raw_window_handle::HasWindowHandle;
use std::path::PathBuf;

/// Returns at once, and says whether the drag has begun.
pub(super) fn start(window: &impl HasWindowHandle, file: PathBuf) -> bool {
    let (item, image) = (drag::DragItem::Files(vec![file]), drag::Image::Raw(picture()));
    drag::start_drag(window, item, image, |_, _| {}, drag::Options::default()).is_ok()
}

/// The logo's four notes as a BMP file, since macOS starts no drag without a picture.
fn picture() -> Vec<u8> {
    const SIDE: u32 = 32;
    const HEADERS: u32 = 54;
    let mut bytes = b"BM".to_vec();
    let one_plane_of_24_bits = 24 << 16 | 1;
    let header =
        [HEADERS + 3 * SIDE * SIDE, 0, HEADERS, 40, SIDE, SIDE, one_plane_of_24_bits, 0, 0, 0, 0, 0, 0];
    bytes.extend(header.into_iter().flat_map(u32::to_le_bytes));
    for (y, x) in (0..SIDE).flat_map(|y| (0..SIDE).map(move |x| (y, x))) {
        let notes = [(4, 6), (10, 20), (16, 13), (22, 20)];
        let is_note =
            notes.iter().any(|&(left, low)| (left..left + 5).contains(&x) && (low..low + 6).contains(&y));
        bytes.extend(if is_note { [0x54, 0xB4, 0xFF] } else { [0x22, 0x1A, 0x17] });
    }
    bytes
}
