//! What a musician does from a new instance. Each runs here and in a real window.

use super::Desk;

/// Draws drums, a bass line that follows the transpose sequence, and two chords, the second of
/// which is arpeggiated.
pub fn draw_a_song(desk: &mut Desk) {
    desk.choose("Add track", "Drums");
    [0, 8].into_iter().for_each(|step| _ = desk.stroke("Row Kick", &[step]));
    desk.stroke("Row Closed Hat", &[12, 13, 15]).stroke("Row Closed Hat", &[14]);

    desk.choose("Add track", "Notes").set("Transpose", "-24").stroke("Row C4", &[0]).stroke("Row G4", &[6]);
    desk.click("Song")
        .click("Transpose sequence")
        .click("Add chord")
        .click("Add chord")
        .set("Chord 2 semitones", "5");
    desk.click("T3 Follow").click("Grid");

    desk.choose("Add track", "Notes");
    for row in ["Row C4", "Row E4", "Row G4"] {
        desk.stroke(row, &[4]).stroke(row, &[10]);
    }
    desk.stroke("Step numbers", &[10]).choose("Step Order", "Down");
}

/// The first two bars of that song: sixteenths from its start, channel, and pitch.
pub fn the_song() -> Vec<(f64, u8, u8)> {
    let bar = |start: f64, up: u8| {
        let drums = [(0.0, 36), (8.0, 36), (12.0, 42), (13.0, 42), (15.0, 42)].map(|(at, key)| (at, 10, key));
        let bass = [(0.0, 2, 36 + up), (6.0, 2, 43 + up)];
        let chords = [(4.0, 60), (4.0, 64), (4.0, 67), (10.0, 67), (10.25, 64), (10.5, 60), (10.75, 67)];
        let notes = drums.into_iter().chain(bass).chain(chords.map(|(at, key)| (at, 3, key)));
        notes.map(move |(at, channel, key)| (start + at, channel, key))
    };
    let mut notes: Vec<_> = bar(0.0, 0).chain(bar(16.0, 5)).collect();
    notes.sort_by(|a, b| a.partial_cmp(b).unwrap());
    notes
}

/// Draws pattern 1, sends it to a simulated pooled keyboard, and receives it into pattern 2.
pub fn send_and_pull_back(desk: &mut Desk) {
    desk.choose("Source", "Notes").stroke("Row C4", &[0, 1]).stroke("Row G4", &[0]).stroke("Row D#4", &[9]);
    desk.click("Keyboard").click("Simulate pooled").see("Simulated keyboard").see("Everything fits.");
    desk.press("Send").see("Sent to seq slot 116.");
    desk.click("Pattern 2").press("Receive").click("Replace").see("Received into pattern 2.");
}

/// Builds program 3 from a controller, a bend and a Program Change, drags the last to the top, and
/// fires it.
pub fn build_a_program(desk: &mut Desk) {
    desk.click("Programs").click("Program 3");
    desk.choose("Add message", "CC").set("Message 1 number", "74").set("Message 1 channel", "2");
    desk.choose("Add message", "Bend").set("Message 2 value", "8193").set("Message 2 wait", "20");
    desk.choose("Add message", "Program").set("Message 3 number", "128");
    desk.click("Program name").enter("Opener");
    let path = [3, 2, 1].map(|row| desk.rect(&format!("Move Message {row}")).center());
    desk.drag(&path).click("Send now");
}

/// Arranges four tracks as an intro of 8 bars, a verse of 16 and a chorus of 8. The drums and track
/// 3 rest in the intro, and track 4 until the chorus.
pub fn arrange_a_song(desk: &mut Desk) {
    desk.click("Song").choose("Add section", "Intro");
    desk.choose("Add section", "16 bars long").click("Verse");
    desk.choose("Add section", "8 bars long").click("Chorus");
    for (track, bar) in [(2, 4.0), (3, 4.0), (4, 4.0), (4, 16.0)] {
        desk.click_bar(track, bar).click("Rest");
    }
}
