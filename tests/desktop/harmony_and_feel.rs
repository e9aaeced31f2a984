//! Chords, slides and drum rows, made by a real mouse in the standalone.

use crate::listener::Listener;
use crate::machine::{Machine, WINDOW};
use alberti_model::Preset;
use std::collections::BTreeSet;

/// Samples in a sixteenth.
const STEP: u64 = 6000;

#[test]
fn six_clicks_and_one_line_play_chords_a_bass_and_an_arpeggio() {
    let machine = Machine::studio(WINDOW, 1);
    let _alberti = machine.shell.standalone(&[]);
    let listener = Listener::on_alberti(&machine.shell);
    let mut desk = machine.shell.desk(&Preset::default(), WINDOW);
    desk.click("Source").click("Chords").click("Chord chart").enter("Am F C G");
    desk.click("Add bass").click("Add arpeggio").click("Play");

    let mut onsets = listener.onsets().peekable();
    let start = onsets.peek().unwrap().0;
    let notes: Vec<_> = onsets
        .map(|note| ((note.0 - start) as u64 / (16 * STEP), note.1, note.2 % 12))
        .take_while(|note| note.0 < 4)
        .collect();
    for (bar, tones) in (0..).zip([[9, 0, 4], [5, 9, 0], [0, 4, 7], [7, 11, 2]]) {
        let played =
            |channel| notes.iter().filter(move |note| (note.0, note.1) == (bar, channel)).map(|note| note.2);
        assert_eq!(
            [1, 3].map(|channel| played(channel).collect::<BTreeSet<_>>()),
            [tones.into(), tones.into()]
        );
        assert_eq!(played(2).next(), Some(tones[0]), "the bass of bar {bar}");
    }
}

#[test]
fn slides_a_short_drum_row_and_a_ratcheted_note_are_set_by_mouse() {
    let machine = Machine::studio(WINDOW, 1);
    let _alberti = machine.shell.standalone(&[]);
    let mut desk = machine.shell.desk(&Preset::default(), WINDOW);
    desk.choose("Source", "Notes").stroke("Row C4", &[0]).stroke("Row G4", &[1]);
    desk.click("Slide lane").stroke("Lane", &[0]).choose("Sound", "Acid sound").click("Grid");
    desk.choose("Add track", "Drums").stroke("Row Snare", &[4]).choose("Note ratchet", "3");
    desk.click("Edit row Closed Hat").set("Row length", "5").set("Row hits", "2").click("Grid");
    let made = desk.preset().document;
    assert_eq!(made.tracks[1].patterns[0].notes().count(), 3);
    machine.shell.wait_for_state(|saved| saved.document == made);
}
