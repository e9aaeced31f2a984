//! The editor, used by mouse as a musician would, with the real engine behind it.

mod desk;

use desk::Desk;

#[test]
fn a_still_editor_asks_for_no_repaint() {
    let mut desk = Desk::new();
    desk.play(0.5);
    assert_eq!(desk.ui.run(), 1);
}
