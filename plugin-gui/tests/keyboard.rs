//! The Keyboard page, used by mouse against the simulated keyboards.

mod desk;

use alberti_model::{Note, Order, Pattern, PatternId, Preset, Source, StepCount, TrackId, Value};
use desk::Desk;

const TRACK: TrackId = TrackId::FIRST;

/// A Notes track with these patterns. `.` rests, `,` joins a chord and `:` gives a length.
fn song(patterns: &[&str]) -> Preset {
    let mut preset = Preset::default();
    preset.document.track_mut(TRACK).setup.source = Source::Notes;
    preset.params.track_mut(TRACK).order = Order::Off;
    for (id, steps) in PatternId::all().zip(patterns) {
        let mut pattern = Pattern::new(StepCount::of(steps.split(' ').count()));
        for (step, text) in pattern.steps_mut().iter_mut().zip(steps.split(' ')) {
            for note in text.split(',').filter(|&note| note != ".") {
                let (tone, length) = note.split_once(':').unwrap_or((note, "1"));
                step.add(Note { length: length.parse().unwrap(), ..Note::new(tone.parse().unwrap()) });
            }
        }
        *preset.pattern_mut(TRACK, id) = pattern;
    }
    preset
}

fn connected(preset: &Preset, simulator: &str) -> Desk {
    let mut desk = Desk::with(preset, alberti_gui::MIN_SIZE);
    desk.click("Keyboard").click(simulator);
    desk.see("Simulated keyboard");
    desk
}

#[test]
fn a_pattern_comes_back_equal_from_a_pooled_keyboard_and_can_be_undone() {
    let preset = song(&["G4,C4:3 . . . D#3 D#3 . B6"]);
    let mut desk = connected(&preset, "Simulate pooled");
    desk.see("Everything fits.");
    desk.press("Send");
    desk.see("Sent to seq slot 116.");
    desk.click("Pattern 2").click("Receive").click("Replace");
    desk.see("Received into pattern 2.");
    let second = PatternId::from_index(1);
    assert_eq!(desk.preset().pattern(TRACK, second), preset.pattern(TRACK, PatternId::default()));
    desk.click("Undo");
    assert!(desk.preset().pattern(TRACK, second).is_blank());
}

#[test]
fn nothing_is_lost_or_overwritten_without_a_yes() {
    let mut desk = connected(&song(&["C4 C7", "D4 E4 F4"]), "Simulate 2026-03");
    desk.see("Pitch above 95 (B6): 1 note moved");
    desk.press("Send");
    desk.click("Keep as it is");
    desk.see("Slot 116: empty");
    desk.click("Send").click("Send anyway");
    desk.see("Slot 116: Notes 1 (2 notes");

    desk.click("Pattern 2");
    desk.press("Send");
    desk.see("Slot 116 holds Notes 1");
    desk.click("Keep as it is").click("Clear slot").click("Keep as it is");
    desk.see("Slot 116: Notes 1");
    desk.click("Send").click("Overwrite");
    desk.see("Slot 116: Notes 2 (3 notes");
}

#[test]
fn a_bank_fills_slots_in_a_row_which_can_be_copied_played_and_cleared() {
    let mut desk = connected(&song(&["C4", "D4 E4", "F4 G4 A4"]), "Simulate 2026-03");
    desk.click("Slot 134").click("Send bank");
    desk.see("3 patterns do not fit in the last 2");
    desk.click("Dismiss").click("Slot 117").click("Send bank");
    desk.see("Sent 3 patterns.");
    desk.click("Slot 119").click("Copy slot").click("Slot 116");
    desk.see("Slot 116: Notes 3 (3 notes");
    desk.click("Play on the keyboard");
    desk.see("Loaded seq slot 116");
    desk.click("Clear slot").click("Clear");
    desk.see("Slot 116: empty");
}

#[test]
fn an_arp_is_heard_over_the_chosen_chord_with_no_keyboard_connected() {
    let mut desk = Desk::new();
    desk.click("Keyboard");
    desk.see("Fixed over C4 E4 G4");
    desk.choose("Chord shape", "Minor 7");
    desk.see("Fixed over C4 D#4 G4 A#4");
    desk.click("Hear it");
    assert_eq!(desk.hear(2.2), [(0.0, 60), (0.5, 63), (1.0, 67), (1.5, 70), (2.0, 60)]);
    desk.click("Hear it");
    assert_eq!(desk.hear(2.0), []);
    assert_eq!(desk.preset(), Preset::default());
}

#[test]
fn a_drawn_pattern_is_sent_and_pulled_back_equal() {
    let mut desk = Desk::new();
    desk::flows::send_and_pull_back(&mut desk);
    let track = desk.preset().document.tracks[0].clone();
    assert!(track.patterns[0].notes().count() == 4 && track.patterns[0] == track.patterns[1]);
}
