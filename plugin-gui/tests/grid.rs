//! Drawing, selecting and recording on the Grid and Song pages.

mod desk;

use alberti_model::{LaneKind, Message, Pattern, Pitch, Preset, Value};
use desk::{Desk, flows};
use egui::{PointerButton, pos2, vec2};
use std::sync::Arc;

fn notes_track() -> Desk {
    let mut desk = Desk::new();
    desk.choose("Source", "Notes").choose("Choose Rate", "1/16");
    desk
}

fn pattern(desk: &Desk) -> Arc<Pattern> {
    desk.preset().document.tracks[0].patterns[0].clone()
}

/// The notes as `step:tone`, counted from 0, with `*length` unless that is one step.
fn drawn(desk: &Desk) -> String {
    let spell = |(step, note): (usize, &alberti_model::Note)| match note.length.steps() {
        1.0 => format!("{step}:{}", note.tone),
        steps => format!("{step}:{}*{steps}", note.tone),
    };
    pattern(desk).notes().map(spell).collect::<Vec<_>>().join(" ")
}

#[test]
fn drums_a_bass_that_follows_and_chords_with_an_override_play_as_drawn() {
    let mut desk = Desk::new();
    flows::draw_a_song(&mut desk);
    desk.play(1.0);
    let onset = |(beat, message)| match message {
        Message::NoteOn(channel, pitch, _) => Some((beat * 4.0, channel.get(), pitch.get())),
        _ => None,
    };
    let mut heard: Vec<(f64, u8, u8)> = desk.click("Play").play(8.0).into_iter().filter_map(onset).collect();
    heard.sort_by(|a, b| a.partial_cmp(b).unwrap());
    assert_eq!(heard, flows::the_song());
    assert!(desk.has("Reset step Order") && !desk.stroke("Step numbers", &[4]).has("Reset step Order"));
}

#[test]
fn a_stroke_paints_or_erases_and_is_one_undo_step() {
    let mut desk = notes_track();
    assert_eq!(drawn(desk.stroke("Row E4", &[1, 5])), "1:E4 2:E4 3:E4 4:E4 5:E4");
    assert_eq!(drawn(desk.stroke("Row E4", &[4, 2])), "1:E4 5:E4");
    assert_eq!(drawn(desk.click("Undo")), "1:E4 2:E4 3:E4 4:E4 5:E4");
    assert_eq!(drawn(desk.click("Undo")), "");
}

#[test]
fn a_click_auditions_and_a_notes_end_sets_its_length() {
    let mut desk = notes_track();
    assert_eq!(desk.stroke("Row D4", &[2]).hear(1.0), [(0.0, 62)]);
    let (row, y) = (desk.rect("Row D4"), desk.rect("Row D4").center().y);
    let x = |steps: f32| row.left() + row.width() * steps / 16.0;
    assert_eq!(drawn(desk.drag(&[pos2(x(3.0) - 3.0, y), pos2(x(4.0), y), pos2(x(6.1), y)])), "2:D4*4");
}

#[test]
fn notes_are_selected_moved_duplicated_copied_and_deleted() {
    let mut desk = notes_track();
    desk.stroke("Row C4", &[1]).stroke("Row E4", &[2]).stroke("Row C4", &[12]).click("Select");
    desk.drag(&[desk.cell("Row F4", 0, 16), desk.cell("Row C4", 3, 16)]);
    desk.drag(&[desk.cell("Row C4", 1, 16), desk.cell("Row D4", 2, 16)]);
    assert_eq!(drawn(&desk), "2:D4 3:F#4 12:C4");
    assert_eq!(drawn(desk.choose("Edit", "Duplicate")), "2:D4 3:F#4 4:D4 5:F#4 12:C4");
    desk.choose("Edit", "Cut").stroke("Step numbers", &[15]).choose("Edit", "Paste");
    assert_eq!((drawn(&desk), pattern(&desk).steps().len()), ("2:D4 3:F#4 12:C4 15:D4 16:F#4".into(), 17));
    assert_eq!(drawn(desk.choose("Edit", "Select all").choose("Edit", "Delete")), "");
}

#[test]
fn the_tools_rotate_reverse_double_and_fill() {
    let mut desk = notes_track();
    desk.stroke("Row C4", &[0]).stroke("Row D4", &[1]).set("Pattern length", "4").click("Tools");
    assert_eq!(drawn(desk.click("Rotate left")), "0:D4 3:C4");
    assert_eq!(drawn(desk.click("Reverse")), "0:C4 3:D4");
    assert_eq!(drawn(desk.click("Double")), "0:C4 3:D4 4:C4 7:D4");
    assert_eq!(drawn(desk.click("Clear steps").set("Hits", "3").click("Euclidean fill")), "0:C4 3:C4 6:C4");
}

#[test]
fn randomising_keeps_to_the_scale() {
    let mut desk = notes_track();
    desk.choose("Key", "D")
        .choose("Scale", "Major")
        .set("Pattern length", "256")
        .choose("Tools", "Randomise");
    let pattern = pattern(&desk);
    let degrees =
        pattern.notes().map(|(_, note)| (note.tone.row(alberti_model::Source::Notes) - 2).rem_euclid(12));
    let degrees: std::collections::BTreeSet<_> = degrees.collect();
    assert!(degrees.len() > 2 && degrees.is_subset(&[0, 2, 4, 5, 7, 9, 11].into()), "{degrees:?}");
}

#[test]
fn an_arps_steps_rest_and_tie() {
    let mut desk = Desk::new();
    desk.stroke("Steps", &[1, 2]).stroke("Ties", &[4]);
    assert_eq!(
        desk.midi(&[0x90, 60, 100]).midi(&[0x90, 64, 100]).hear(3.0),
        [(0.0, 60), (1.5, 64), (2.5, 60)]
    );
}

#[test]
fn a_lane_is_drawn_reset_and_given_its_own_length() {
    let mut desk = Desk::new();
    let lane = desk.click("Transpose lane").rect("Lane");
    let top = |step: f32| pos2(lane.left() + lane.width() * (step + 0.5) / 16.0, lane.top() + 2.0);
    desk.drag(&[top(0.0), top(1.0)]).drag_with(PointerButton::Secondary, &[top(0.0)]);
    desk.drag(&[desk.rect("Lane end").center(), top(8.0), pos2(top(2.5).x + 4.0, lane.center().y)]);
    assert_eq!(pattern(&desk).lane_len(LaneKind::Transpose), 3);
    let heard: Vec<_> = desk.midi(&[0x90, 48, 100]).hear(3.0).into_iter().map(|note| note.1).collect();
    assert_eq!(heard, [48, 72, 48, 48, 72, 48]);
}

#[test]
fn shortening_a_pattern_and_lengthening_it_in_one_drag_loses_nothing() {
    let mut desk = notes_track();
    let field = desk.stroke("Row C4", &[15]).rect("Pattern length").center();
    desk.drag(&[field, field + vec2(0.0, 10.0), field + vec2(0.0, 60.0), field - vec2(0.0, 20.0)]);
    assert!(pattern(&desk).steps().len() > 16 && drawn(&desk) == "15:C4");
}

#[test]
fn step_recording_takes_chords_and_rests_from_midi_and_the_piano() {
    let mut desk = notes_track();
    desk.click("Step record").play(0.1);
    desk.midi(&[0x90, 60, 100]).midi(&[0x90, 64, 100]).midi(&[0x80, 60, 0]).midi(&[0x80, 64, 0]).play(0.1);
    let lowest_key = desk.rect("Piano").left_bottom() + vec2(3.0, -3.0);
    desk.click("Rest").drag(&[lowest_key]).play(0.1);
    assert_eq!(drawn(&desk), "0:C4 0:E4 2:C2");
}

#[test]
fn live_recording_overdubs_and_keeps_the_timing_unless_it_quantises() {
    for (quantise, beat) in [(false, 1.1875), (true, 1.25)] {
        let mut desk = notes_track();
        desk.stroke("Row C4", &[0]).click("Live record");
        if quantise {
            desk.click("Quantise");
        }
        desk.play(1.1875);
        desk.midi(&[0x90, 67, 77]).play(0.5);
        desk.midi(&[0x80, 67, 0]).play(4.0 - 1.6875);
        assert_eq!(desk.hear(4.0), [(0.0, 60), (beat, 67)]);
        let last = *pattern(&desk).notes().last().unwrap().1;
        assert_eq!((last.velocity.get(), last.length.whole_steps()), (77, 2));
        desk.midi(&[0x90, 69, 77]).midi(&[0x80, 69, 0]).play(0.5);
        assert_eq!(drawn(desk.click("Live record").click("Undo")), "0:C4", "a take is one undo step");
    }
}

#[test]
fn a_chain_is_built_on_the_song_page() {
    let mut desk = notes_track();
    desk.stroke("Row C4", &[0]).click("Pattern 2").stroke("Row D4", &[0]).click("Pattern 1").click("Song");
    desk.click("Add link to track 1")
        .click("Add link to track 1")
        .set("T1 link 1 repeats", "2")
        .click("T1 Chain");
    desk.play(1.0);
    assert_eq!(desk.click("Play").hear(16.0), [(0.0, 60), (4.0, 60), (8.0, 62), (12.0, 60)]);
}

#[test]
fn the_set_up_panel_sets_channel_range_and_pattern_keys() {
    let mut desk = Desk::new();
    desk.click("Set-up").choose("Output channel", "5").set("Lowest key", "C3").click("Pattern keys");
    let sent = desk.midi(&[0x90, 26, 100]).midi(&[0x90, 40, 100]).midi(&[0x90, 60, 100]).play(0.1);
    let mut sent: Vec<_> = sent.iter().map(|(_, message)| message.bytes().to_vec()).collect();
    sent.sort();
    assert_eq!(sent, [[0x90, 40, 100], [0x94, Pitch::MIDDLE_C.get(), 100]]);
    assert_eq!(desk.preset().params.tracks[0].pattern.raw(), 3);
    assert_ne!(desk.preset().document, Preset::default().document);
}

#[test]
fn a_long_pattern_scrolls_with_the_playhead() {
    let mut desk = notes_track();
    desk.set("Pattern length", "256").click("Play").play(1.0);
    desk.play(31.0);
    desk.stroke("Row C4", &[0]);
    assert!((128..134).contains(&pattern(&desk).notes().next().unwrap().0), "{}", drawn(&desk));
}
