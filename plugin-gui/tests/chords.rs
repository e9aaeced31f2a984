//! The chord strip, and tracks that follow it.

mod desk;

use alberti_model::{CountFrom, Message, OneFinger, Pitch, Source, TrackId, TrackSetup, Value};
use desk::Desk;
use egui::{Key, Modifiers, vec2};
use std::collections::BTreeSet;

fn chords_track(chart: &str) -> Desk {
    let mut desk = Desk::new();
    desk.choose("Source", "Chords");
    if !chart.is_empty() {
        desk.click("Chord chart").enter(chart);
    }
    desk
}

/// The chords of track 1 as `step:name`, counted from 0, and then the number of steps.
fn chart(desk: &Desk) -> String {
    let pattern = desk.preset().document.tracks[0].patterns[0].clone();
    let chords: String = pattern.chords().map(|(step, symbol)| format!("{step}:{symbol} ")).collect();
    format!("{chords}/{}", pattern.steps().len())
}

fn setup(desk: &Desk, track: usize) -> TrackSetup {
    desk.preset().document.tracks[track - 1].setup.clone()
}

fn strike(desk: &mut Desk, keys: &[u8]) {
    for status in [0x90, 0x80] {
        keys.iter().for_each(|&key| _ = desk.midi(&[status, key, 100]));
        desk.play(0.1);
    }
}

fn retype(desk: &mut Desk, label: &str, text: &str) {
    desk.click(label).ui.key_press_modifiers(Modifiers::COMMAND, Key::A);
    desk.settle().enter(text);
}

#[test]
fn six_clicks_and_one_line_make_a_loop_of_chords_bass_and_arpeggio() {
    let mut desk = Desk::new();
    desk.click("Source").click("Chords").click("Chord chart").enter("Am F C G");
    desk.click("Add bass").click("Add arpeggio").play(0.1);
    let sent = desk.click("Play").play(16.0);
    let notes = |channel: u8, bar: usize| {
        let in_bar = sent.iter().filter(move |(beat, _)| (beat / 4.0) as usize == bar);
        in_bar.filter_map(move |(_, message)| match message {
            Message::NoteOn(own, pitch, _) if own.get() == channel => Some(pitch.get()),
            _ => None,
        })
    };
    for (bar, tones) in [[9, 0, 4], [5, 9, 0], [0, 4, 7], [7, 11, 2]].into_iter().enumerate() {
        let classes = |channel| notes(channel, bar).map(|key| key % 12).collect::<BTreeSet<_>>();
        assert_eq!((classes(1), notes(1, bar).count()), (tones.into(), 3), "the chord of bar {bar}");
        assert_eq!((classes(3), notes(3, bar).count()), (tones.into(), 16), "the arpeggio of bar {bar}");
        let root = notes(2, bar).next().unwrap();
        assert!(root % 12 == tones[0] && (28..48).contains(&root), "the bass of bar {bar} is {root}");
    }
    assert!(desk.click("Track 2").has("Chord 4: G"));
    assert!(desk.click("Edit the chords").has("Add bass"));
}

#[test]
fn a_chart_takes_a_bar_a_chord_and_a_bad_symbol_is_named() {
    let mut desk = chords_track("Am | F Hm");
    assert!(desk.has("`Hm` is not a chord") && chart(&desk) == "/16");
    desk.ui.key_press(Key::Backspace);
    desk.ui.key_press(Key::Backspace);
    assert_eq!(chart(desk.settle().enter("G7")), "0:Am 8:F 16:G7 /24");
    assert!(!desk.has("is not a chord"));
    assert_eq!(chart(desk.choose("Chord spacing", "½ bar")), "0:Am 4:F 8:G7 /12");
    assert_eq!(chart(desk.click("Undo").click("Undo")), "/16");
}

#[test]
fn a_rate_that_does_not_fill_a_bar_gives_the_chords_their_own() {
    let mut desk = chords_track("");
    desk.choose("Choose Rate", "1/8D").click("Chord chart").enter("C G");
    assert_eq!(chart(&desk), "0:C 16:G /32");
    assert_eq!(desk.preset().document.tracks[0].patterns[0].rate, "1/16".parse().ok());
}

#[test]
fn the_keys_chords_are_heard_added_and_dropped_on_others() {
    let mut desk = chords_track("");
    assert_eq!(desk.right_click("Add chord F").hear(2.0), [(0.0, 60), (0.0, 65), (0.0, 69)]);
    desk.click("Add chord Am").click("Add chord F").click("Suggested chord G");
    assert_eq!(chart(desk.click("Seventh chords").click("Add chord Cmaj7")), "0:Am 8:F 16:G 24:Cmaj7 /32");
    desk.drag(&["Add chord Dm7", "Chord 1: Am", "Chord 2: F"].map(|label| desk.rect(label).center()));
    assert_eq!(chart(&desk), "0:Am 8:Dm7 16:G 24:Cmaj7 /32");
    assert!(desk.choose("Key", "D").choose("Scale", "Minor").has("Add chord Bbmaj7"));
}

#[test]
fn a_chord_is_heard_moved_stretched_split_and_deleted() {
    let mut desk = chords_track("Am F C G");
    assert_eq!(desk.click("Chord 4: G").hear(2.0), [(0.0, 59), (0.0, 62), (0.0, 67)]);
    desk.drag(&["Chord 1: Am", "Chord 2: F", "Chord 3: C"].map(|label| desk.rect(label).center()));
    assert_eq!(chart(&desk), "0:F 8:C 16:Am 24:G /32");
    let bar = desk.rect("Chord 2: C").left() - desk.rect("Chord 1: F").left();
    let mut stretch = |label, bars: f32| {
        let end = desk.rect(label).center();
        chart(desk.drag(&[end, end + vec2(bars * bar / 2.0, 0.0), end + vec2(bars * bar, 0.0)]))
    };
    assert_eq!(stretch("End of chord 1", 0.5), "0:F 12:C 16:Am 24:G /32");
    assert_eq!(stretch("End of chord 4", 1.0), "0:F 12:C 16:Am 24:G /40");
    retype(&mut desk, "Chord chart", "F Em Am G");
    assert_eq!(chart(&desk), "0:F 12:Em 16:Am 24:G /40", "a correction keeps the timing");
    assert_eq!(chart(desk.click("Chord 4: G").click("Split chord")), "0:F 12:Em 16:Am 24:G 32:G /40");
    retype(&mut desk, "Chord name", "Gsus4");
    assert_eq!(chart(desk.right_click("Chord 2: Em").click("Delete")), "0:F 12:Am 20:Gsus4 28:G /36");
    assert_eq!(chart(desk.click("Undo")), "0:F 12:Em 16:Am 24:Gsus4 32:G /40");
}

#[test]
fn a_progression_is_found_by_mood_and_genre_and_put_in_any_key() {
    let mut desk = chords_track("");
    desk.click("Progressions").choose("Mood", "Sad").choose("Genre", "Pop");
    assert!(!desk.has("Open Road"));
    assert_eq!(chart(desk.click("Rain on Glass")), "0:Cm 8:Ab 16:Eb 24:Bb /32");
    assert_eq!(chart(desk.choose("Progression key", "A")), "0:Am 8:F 16:C 24:G /32");
}

#[test]
fn chords_are_played_in_one_after_another_or_on_the_beat() {
    let mut desk = chords_track("");
    desk.click("Play chords in");
    strike(&mut desk, &[57, 60, 64, 67]);
    strike(&mut desk, &[64, 67, 72]);
    assert_eq!(chart(&desk), "0:Am7 8:C/E /16");
    desk.click("Live record").play(1.9);
    strike(&mut desk, &[62, 65, 69]);
    assert_eq!(chart(&desk), "0:Am7 4:Dm 8:C/E /16");
}

#[test]
fn chords_are_voiced_and_struck_in_a_rhythm() {
    let mut desk = chords_track("F");
    assert!(!desk.has("Ties") && !desk.has("Octaves") && !desk.has("Latch"));
    desk.choose("Voicing", "Close").set("Register", "C3").click("Bass note").click("Rhythm");
    desk.drag(&[1, 6].map(|step| desk.cell("Steps", step, 8))).play(0.1);
    let chord = |beat| [29, 53, 57, 60].map(|key| (beat, key));
    assert_eq!(desk.click("Play").hear(4.0), [chord(0.0), chord(3.5)].concat());
}

#[test]
fn one_click_makes_every_track_but_the_drums_follow() {
    let mut desk = chords_track("Fm");
    desk.choose("Add track", "Keys").choose("Add track", "Drums").choose("Add track", "Notes");
    desk.stroke("Row D4", &[0]).stroke("Row F4", &[1]).stroke("Row A4", &[2]);
    desk.click("Track 1").click("Others follow");
    assert_eq!(
        [2, 3, 4].map(|track| setup(&desk, track).keys_from),
        [TrackId::new(1), None, TrackId::new(1)]
    );
    assert_eq!(
        (setup(&desk, 2).count_from, setup(&desk, 4).written_over),
        (CountFrom::Root, "Dm".parse().ok())
    );
    assert!(!desk.has("Others follow") && desk.click("Undo").has("Others follow"));
}

#[test]
fn a_circle_of_tracks_is_refused_with_a_message() {
    let mut desk = Desk::new();
    desk.choose("Add track", "Keys").click("Set-up").choose("Keys from", "1 Arp").click("Hands take over");
    assert!(setup(&desk, 2).ignore_hands);
    desk.click("Set-up").click("Track 1").click("Set-up").choose("Keys from", "2 Keys");
    assert!(desk.has("would take its keys from itself") && setup(&desk, 1).keys_from.is_none());
}

#[test]
fn a_notes_track_says_what_it_was_written_over_and_transposes_in_degrees() {
    let mut desk = Desk::new();
    desk.choose("Source", "Notes")
        .click("Set-up")
        .click("Fit to chords")
        .choose("Transpose in", "Scale degrees");
    assert_eq!(setup(&desk, 1).written_over, "C".parse().ok());
    let notes = setup(desk.click("Written over").enter("m7"), 1);
    assert_eq!(
        (notes.source, notes.written_over, notes.in_degrees),
        (Source::Notes, "Cm7".parse().ok(), true)
    );
}

#[test]
fn held_keys_are_named() {
    let mut desk = Desk::new();
    [57, 60, 64, 67].into_iter().for_each(|key| _ = desk.midi(&[0x90, key, 100]));
    desk.play(0.2);
    assert!(desk.has("Held chord: Am7"));
}

#[test]
fn a_chord_is_learnt_for_a_key_renamed_and_cleared() {
    let mut desk = Desk::new();
    desk.click("Set-up").choose("One finger", "Memory").click("Learn chords");
    strike(&mut desk, &[62, 65, 69]);
    assert!(desk.has("Now play the one key for Dm"));
    strike(&mut desk, &[48]);
    let (learnt, key) = (setup(desk.click("Done"), 1), Pitch::clamped(48));
    assert_eq!(
        (learnt.one_finger, learnt.memory.get(key)),
        (OneFinger::Memory, Some(&[62, 65, 69].map(Pitch::clamped)[..]))
    );
    desk.click("Set-up").click("Chord on C3").enter(" sad");
    assert_eq!(setup(&desk, 1).memory.name(key), Some("Dm sad"));
    assert!(setup(desk.click("Clear chord on C3"), 1).memory.is_empty());
}

#[test]
fn a_chords_length_is_typed_in_the_beats_that_it_is_shown_in() {
    let mut desk = Desk::new();
    desk.choose("Source", "Chords").click("Chord chart").enter("Am F").set("Chord length", "6");
    let notes = alberti_engine::render_held(&desk.preset(), &[], 2).notes();
    assert_eq!((notes[0].length, notes[3].beat), (6.0, 6.0));
}
