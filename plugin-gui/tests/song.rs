//! The Song page: the arrangement and the launcher.

mod desk;

use alberti_engine::render_held;
use alberti_formats::preset_json;
use alberti_gui::{Host, MIN_SIZE};
use alberti_model::{Pattern, Preset, Selection, StepCount, TrackId, Value};
use desk::{Desk, flows};
use egui::{Event, Key, Modifiers};

/// Four tracks on channels 1 to 4, whose patterns 1 and 2 are a bar long, with C4 and D4 on the first step.
fn band() -> Preset {
    let track = |number| {
        format!(
            r#""{number}": {{"setup": {{"source": "Notes", "channel": {number}}},
            "params": {{"on": true, "order": "Off", "rate": "1/16"}},
            "patterns": {{"1": {{"steps": {{"1": ["C4"]}}}}, "2": {{"steps": {{"1": ["D4"]}}}}}}}}"#
        )
    };
    preset_json::from_str(&format!(
        r#"{{"version": 2, "tracks": {{{}}}}}"#,
        [1, 2, 3, 4].map(track).join(",")
    ))
    .unwrap()
}

fn on_song_page(preset: &Preset) -> Desk {
    let mut desk = Desk::with(preset, MIN_SIZE);
    desk.click("Song");
    desk
}

/// An intro and a verse, of four bars each.
fn two_sections(preset: &Preset) -> Desk {
    let mut desk = on_song_page(preset);
    desk.choose("Add section", "4 bars long").click("Intro").choose("Add section", "Verse");
    desk
}

/// What a track plays on the first beat of each bar: C, D, or a dot for nothing.
fn bars(desk: &Desk, track: u8, count: u32) -> String {
    let notes = render_held(&desk.preset(), &[], count).notes();
    let first =
        |bar| notes.iter().find(|note| note.channel.get() == track && note.beat == f64::from(4 * bar));
    (0..count)
        .map(|bar| first(bar).map_or('.', |note| if note.pitch.get() == 60 { 'C' } else { 'D' }))
        .collect()
}

fn sections(desk: &Desk) -> String {
    let info = desk.preset().document.info;
    info.sections
        .iter()
        .map(|section| format!("{} {}", section.bar, section.name))
        .collect::<Vec<_>>()
        .join(", ")
}

#[test]
fn a_song_of_32_bars_is_arranged_and_started_at_bar_9() {
    let mut desk = on_song_page(&band());
    flows::arrange_a_song(&mut desk);
    desk.click_bar(1, 28.0).click("Clip plays pattern 2");
    assert_eq!(sections(&desk), "1 Intro, 9 Verse, 25 Chorus");
    assert_eq!(bars(&desk, 1, 33), "C".repeat(24) + "DDDDDDDDC");
    assert_eq!(bars(&desk, 2, 33), ".".repeat(8) + &"C".repeat(24) + ".");
    assert_eq!(bars(&desk, 4, 33), ".".repeat(24) + "CCCCCCCC.");
    let rests: Vec<_> =
        (0..16).filter(|&slot| desk.preset().document.tracks[3].patterns[slot].rest).collect();
    assert!(rests == [15] && desk.click("Track 4").has("Rest in slot 16") && !desk.has("Pattern 16"));

    desk.drag(&[desk.bar("Ruler", 9.0)]).play(0.1);
    assert_eq!(desk.host.remote().status().start_beat, 32.0);
    assert_eq!(desk.click("Play").hear(1.0), [(0.0, 60); 3]);
    (0..8).for_each(|_| _ = desk.click("Undo"));
    assert_eq!(desk.preset(), band());
}

#[test]
fn a_clip_is_drawn_moved_copied_and_stretched_while_the_others_stay() {
    let mut desk = on_song_page(&band());
    assert_eq!(bars(desk.drag_bars(1, &[3.0, 4.0, 5.0]), 1, 8), "..CCC..C");
    assert_eq!(bars(desk.click("Pattern 2").drag_bars(1, &[9.0, 10.0]), 1, 10), "..CCC...DD");
    assert_eq!(bars(desk.drag_bars(1, &[4.0, 3.0, 2.0]), 1, 10), "CCC.....DD");
    assert_eq!(bars(desk.drag_bars(1, &[3.45, 5.0, 6.45]), 1, 10), "CCCCCC..DD");
    assert_eq!(bars(desk.drag_bars(1, &[0.55, 1.0, 1.55]), 1, 10), ".CCCCC..DD");
    desk.ui.event(Event::ModifiersChanged(Modifiers::COMMAND));
    let path = [9.2, 6.0, 3.2].map(|bar| desk.bar("Clips of track 1", bar));
    desk.ui.hover_at(path[0]);
    desk.button(path[0], egui::PointerButton::Primary, true);
    path.into_iter().for_each(|pos| (desk.ui.hover_at(pos), desk.ui.step()).1);
    desk.ui.event(Event::PointerButton {
        pos: path[2],
        button: egui::PointerButton::Primary,
        pressed: false,
        modifiers: Modifiers::COMMAND,
    });
    desk.settle().ui.event(Event::ModifiersChanged(Modifiers::NONE));
    assert_eq!(bars(desk.settle(), 1, 10), ".CDDCC..DD");
    assert_eq!(bars(desk.click("Undo"), 1, 10), ".CCCCC..DD");
}

#[test]
fn tracks_that_end_with_the_song_rest_when_it_grows() {
    let mut desk = on_song_page(&band());
    desk.drag_bars(1, &[1.0, 2.0]).drag_bars(2, &[3.0, 4.0]);
    assert_eq!([1, 2].map(|track| bars(&desk, track, 8)), ["CC..CC..", "..CC..CC"]);
}

#[test]
fn clips_take_the_usual_shortcuts() {
    let mut desk = two_sections(&band());
    desk.click_bar(1, 2.0)
        .click("Clip plays pattern 2")
        .set("Clip repeats", "1")
        .key(Modifiers::COMMAND, Key::D);
    assert_eq!(bars(&desk, 1, 8), "DD..CCCC");
    desk.key(Modifiers::COMMAND, Key::X).click_bar(1, 6.0).key(Modifiers::COMMAND, Key::V);
    assert_eq!(bars(&desk, 1, 8), "D...DCCC");
    assert_eq!(bars(desk.click_bar(1, 7.0).key(Modifiers::NONE, Key::Delete), 1, 8), "D...D...");
}

#[test]
fn dragging_repeats_too_far_and_back_loses_nothing() {
    let mut desk = two_sections(&band());
    let from = desk.click_bar(1, 2.0).click("Clip plays pattern 2").rect("Clip repeats").center();
    desk.drag(&[0.0, 8.0, 40.0, 8.0, 0.0].map(|up| from - egui::vec2(0.0, up)));
    assert_eq!(bars(&desk, 1, 8), "DDDDCCCC");
}

#[test]
fn sections_are_renamed_resized_moved_duplicated_and_deleted_on_every_track() {
    let mut desk = two_sections(&band());
    desk.click_bar(1, 6.0).click("Clip plays pattern 2").click_bar(2, 2.0).click("Rest");
    let song = |desk: &Desk, count| (sections(desk), bars(desk, 1, count), bars(desk, 2, count));
    desk.click("Section Intro, bars 1–4").set("Section bars", "2").click("Section name").enter("duction");
    assert_eq!(song(&desk, 6), ("1 Introduction, 3 Verse".into(), "CCDDDD".into(), "..CCCC".into()));
    desk.click("Duplicate section").click("Move section later");
    assert_eq!(
        song(&desk, 8),
        ("1 Introduction, 3 Verse, 7 Introduction".into(), "CCDDDDCC".into(), "..CCCC..".into())
    );
    desk.click("Section Introduction, bars 1–2").click("Delete section").choose("Add section", "Verse");
    assert_eq!(
        song(&desk, 10),
        ("1 Verse, 5 Introduction, 7 Verse".into(), "DDDDCCDDDD".into(), "CCCC..CCCC".into())
    );
    desk.drag(&[5.5, 3.0, 1.0].map(|bar| desk.bar("Ruler", bar) + egui::vec2(0.0, 22.0)));
    assert_eq!(sections(&desk), "1 Introduction, 3 Verse, 7 Verse");
}

#[test]
fn lengths_honour_a_patterns_own_rate_the_loop_parameter_and_odd_lengths() {
    let mut preset = band();
    let (first, slot) = (TrackId::from_index, Default::default());
    preset.pattern_mut(first(0), slot).rate = "1/8".parse().ok();
    preset.params.track_mut(first(1)).loop_steps = Value::clamped(8);
    preset.pattern_mut(first(2), slot).resize(StepCount::of(7));
    let mut desk = two_sections(&preset);
    let repeats = |track: usize| desk.preset().document.tracks[track].chain[0].repeats.get();
    assert_eq!([0, 1, 2].map(repeats), [2, 8, 9]);
    desk.click_bar(2, 2.0).click("Rest");
    for track in [1, 2, 3] {
        desk.click_bar(track, 6.0).click("Clip plays pattern 2");
        assert!(bars(&desk, track, 8).ends_with("DDDD"), "track {track}: {}", bars(&desk, track, 8));
    }
}

#[test]
fn a_track_with_no_free_slot_is_told_that_a_rest_needs_one() {
    let mut preset = band();
    preset.document.track_mut(TrackId::FIRST).patterns[2..].fill(Pattern::new(StepCount::of(4)).into());
    let mut desk = two_sections(&preset);
    let before = desk.preset();
    assert!(desk.click_bar(1, 2.0).click("Rest").has("has none free") && desk.preset() == before);
}

#[test]
fn make_unique_gives_one_clip_a_pattern_of_its_own() {
    let mut desk = two_sections(&band());
    desk.click_bar(1, 6.0)
        .click("Make unique")
        .click("Edit notes")
        .stroke("Row C4", &[0])
        .stroke("Row D4", &[0]);
    assert_eq!(bars(&desk, 1, 8), "CCCCDDDD");
}

#[test]
fn a_range_dragged_on_the_ruler_loops() {
    let mut desk = two_sections(&band());
    desk.click_bar(1, 6.0).click("Clip plays pattern 2").click("T1 Solo");
    desk.drag(&[4.0, 4.5, 5.0].map(|bar| desk.bar("Ruler", bar))).set("Start bar", "4").play(0.1);
    desk.click("Play");
    let heard: Vec<_> = (0..16).flat_map(|_| desk.hear(1.0)).map(|note| note.1).collect();
    assert_eq!(heard, [60, 62, 60, 62]);
    assert_eq!(desk.click("Loop range").preset().document.info.loop_bars, None);
}

#[test]
fn a_chain_entry_shows_any_number_of_repeats_in_full() {
    let mut desk = on_song_page(&band());
    desk.click("Add link to track 1").set("T1 link 1 repeats", "48");
    let texts = desk.ui.output().shapes.iter().filter_map(|shape| match &shape.shape {
        egui::Shape::Text(text) if text.galley.text().contains("×48") => Some(text.galley.elided),
        _ => None,
    });
    assert_eq!(texts.collect::<Vec<_>>(), [false; 2]);
}

#[test]
fn the_launcher_shows_what_plays_and_waits_and_returns_to_the_songs_position() {
    let mut desk = two_sections(&band());
    desk.click_bar(1, 6.0).click("Rest").click("Launcher").click("Track 1 pattern 2");
    assert_eq!(desk.hear(1.0).iter().filter(|note| note.1 == 62).count(), 1);
    assert!(desk.has("Track 1 pattern 2, playing") && desk.has("Track 2 arrangement, playing"));
    desk.click("Launch row 2").play(1.0);
    assert!(desk.has("Track 3 pattern 2, queued"));
    assert_eq!(desk.hear(4.0), [(2.0, 62); 4]);
    desk.click("Back to arrangement").play(9.0);
    assert_eq!(desk.hear(2.0), [(1.0, 60); 3], "track 1 rests from bar 5");
    assert!(desk.preset().params.tracks[..4].iter().all(|track| track.pattern == Selection::CHAIN));
}

#[test]
fn a_pattern_is_copied_by_dragging_and_a_row_becomes_a_section() {
    let mut desk = on_song_page(&band());
    let path = ["Track 1 pattern 2", "Track 2 pattern 2", "Track 3 pattern 4"];
    desk.click("Launcher");
    desk.drag(&path.map(|label| desk.rect(label).center()));
    let mut copied = band();
    copied.document.track_mut(TrackId::from_index(2)).patterns[3] =
        copied.document.tracks[0].patterns[1].clone();
    assert_eq!(desk.preset(), copied);
    desk.right_click("Launch row 4").click("Add to the song as a section");
    assert_eq!(
        (sections(&desk), bars(&desk, 3, 2), bars(&desk, 1, 2)),
        ("1 Row 4".into(), "DD".into(), "CC".into())
    );
}
