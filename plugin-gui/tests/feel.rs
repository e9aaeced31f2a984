//! Slides, drum rows, lanes, figures and feel, set by mouse.

mod desk;

use alberti_formats::{factory, midi, preset_json};
use alberti_model::{
    CurveShape, FigureKind, GrooveKind, LaneKind, Message, Pattern, Preset, Sound, Source, TrackParams,
    TrackSetup, Value,
};
use desk::Desk;
use egui::{Key, Modifiers, Pos2, Role, pos2};
use egui_kittest::kittest::NodeT;
use std::sync::Arc;

/// A desk whose track 1 is as this JSON says.
fn with_track(json: &str) -> Desk {
    let preset = preset_json::from_str(&format!(r#"{{"version": 2, "tracks": {{"1": {json}}}}}"#)).unwrap();
    Desk::with(&preset, [1120.0, 700.0])
}

fn notes_track() -> Desk {
    with_track(r#"{"setup": {"source": "Notes"}, "params": {"order": "Off", "rate": "1/16"}}"#)
}

fn drum_track() -> Desk {
    with_track(r#"{"setup": {"source": "Notes", "channel": 10}, "params": {"order": "Off", "rate": "1/16"}}"#)
}

fn pattern(desk: &Desk) -> Arc<Pattern> {
    desk.preset().document.tracks[0].patterns[0].clone()
}

fn setup(desk: &Desk) -> TrackSetup {
    desk.preset().document.tracks[0].setup.clone()
}

fn params(desk: &Desk) -> TrackParams {
    desk.preset().params.tracks[0]
}

/// Plays from the top, after whatever an edit has sounded.
fn song(desk: &mut Desk, beats: f64) -> Vec<(f64, Message)> {
    desk.play(2.0);
    desk.click("Play").play(beats)
}

/// The sixteenths on which a key is struck.
fn struck(sent: &[(f64, Message)], key: u8) -> Vec<f64> {
    let is_key = |message: &Message| matches!(message, Message::NoteOn(_, pitch, _) if pitch.get() == key);
    sent.iter().filter(|sent| is_key(&sent.1)).map(|sent| (sent.0 * 400.0).round() / 100.0).collect()
}

fn arpeggio(desk: &mut Desk, keys: &[u8], beats: f64) -> Vec<u8> {
    keys.iter().for_each(|&key| _ = desk.midi(&[0x90, key, 100]));
    let heard = desk.hear(beats).into_iter().map(|note| note.1).collect();
    keys.iter().for_each(|&key| _ = desk.midi(&[0x80, key, 0]));
    desk.play(1.0);
    heard
}

/// Drags through these of the lane's 16 steps, at a height from 0 to 1.
fn draw<'a>(desk: &'a mut Desk, steps: &[usize], height: f32) -> &'a mut Desk {
    let lane = desk.rect("Lane").shrink(2.0);
    let point = |&step: &usize| pos2(desk.cell("Lane", step, 16).x, lane.bottom() - height * lane.height());
    desk.drag(&steps.iter().map(point).collect::<Vec<_>>())
}

fn press(desk: &mut Desk, modifiers: Modifiers, key: Key) {
    desk.ui.key_press_modifiers(modifiers, key);
    desk.settle();
}

#[test]
fn a_slide_is_one_click_and_overlaps_the_next_note() {
    let mut desk = notes_track();
    desk.stroke("Row C4", &[0]).stroke("Row G4", &[1]).click("Slide lane").stroke("Lane", &[0, 3]);
    assert_eq!(pattern(desk.stroke("Lane", &[3, 1])).lane(LaneKind::Slide).values(), [1]);
    let order: Vec<_> = song(&mut desk, 1.0).iter().map(|sent| sent.1.bytes()[..2].to_vec()).collect();
    assert_eq!(order, [[0x90, 60], [0x90, 67], [0x80, 60], [0x80, 67]]);
}

#[test]
fn a_hat_of_five_steps_runs_against_the_kick_and_one_note_ratchets() {
    let mut desk = drum_track();
    desk.stroke("Row Kick", &[0]).stroke("Row Snare", &[0]).choose("Note ratchet", "2");
    desk.click("Edit row Closed Hat").set("Row length", "5").set("Row hits", "1").click("Grid");
    // A click on a repeat draws in the row's own steps.
    desk.stroke("Row Closed Hat", &[12]);
    let sent = song(&mut desk, 3.0);
    assert_eq!(struck(&sent, 42), [0.0, 2.0, 5.0, 7.0, 10.0]);
    assert_eq!((struck(&sent, 36), struck(&sent, 38)), (vec![0.0], vec![0.0, 0.5]));
}

#[test]
fn drum_rows_are_renamed_muted_and_folded_and_show_only_what_applies() {
    let mut desk = drum_track();
    assert!(["Order", "Transpose", "Octaves", "Latch", "Slide"].iter().all(|label| !desk.has(label)));
    desk.stroke("Row Clap", &[0])
        .stroke("Row Kick", &[0])
        .click("Edit row Clap")
        .click("Row name")
        .enter("s");
    desk.click("Grid").click("Mute Claps").click("Fold");
    assert!(desk.has("Row Claps") && desk.has("Row Open Hat") && !desk.has("Row Side Stick"));
    let sent = song(&mut desk, 1.0);
    assert_eq!((struck(&sent, 36), struck(&sent, 39)), (vec![0.0], vec![]));
    let shapes = &desk.click("Tracker").ui.output().shapes;
    assert!(
        shapes.iter().any(
            |clipped| matches!(&clipped.shape, egui::Shape::Text(text) if text.galley.text() == "Claps")
        )
    );
}

#[test]
fn a_notes_rules_travel_with_it_in_the_grid_and_the_tracker() {
    let ruled = |desk: &Desk| {
        let pattern = pattern(desk);
        let has_rules = |(step, note): &(usize, &alberti_model::Note)| {
            let rules = pattern.steps()[*step].rules(note.voice);
            (rules.chance.get(), rules.condition.to_string().as_str()) == (50, "2:2")
        };
        pattern
            .notes()
            .filter(has_rules)
            .map(|(step, note)| format!("{step}:{}", note.tone))
            .collect::<Vec<_>>()
            .join(" ")
    };
    let mut desk = notes_track();
    desk.stroke("Row C4", &[0]).set("Note chance", "50").choose("Note condition", "2:2").click("Select");
    desk.drag(&[desk.cell("Row C4", 0, 16), desk.cell("Row D4", 2, 16)]).choose("Edit", "Duplicate");
    assert_eq!(
        ruled(desk.choose("Edit", "Copy").stroke("Step numbers", &[5]).choose("Edit", "Paste")),
        "2:D4 3:D4 5:D4"
    );
    assert_eq!(ruled(desk.click("Reset note Chance")), "2:D4 3:D4");
    desk.click("Tracker");
    press(&mut desk, Modifiers::COMMAND, Key::A);
    press(&mut desk, Modifiers::COMMAND, Key::D);
    assert_eq!(ruled(&desk), "2:D4 3:D4 18:D4 19:D4");
}

#[test]
fn the_grid_and_the_tracker_share_their_shortcuts() {
    for page in ["Grid", "Tracker"] {
        let mut desk = notes_track();
        desk.stroke("Row C4", &[0]).click(page);
        press(&mut desk, Modifiers::COMMAND, Key::ArrowUp);
        press(&mut desk, Modifiers::COMMAND | Modifiers::SHIFT, Key::ArrowDown);
        press(&mut desk, Modifiers::COMMAND, Key::D);
        press(&mut desk, Modifiers::COMMAND, Key::D);
        press(&mut desk, Modifiers::NONE, Key::Delete);
        let notes: Vec<_> =
            pattern(&desk).notes().map(|(step, note)| format!("{step}:{}", note.tone)).collect();
        assert_eq!(notes, ["0:C#3", "1:C#3"], "{page}");
    }
}

#[test]
fn velocities_are_drawn_on_notes_on_one_drum_row_and_on_an_arps_steps() {
    let velocities =
        |desk: &Desk| pattern(desk).notes().map(|(_, note)| note.velocity.get()).collect::<Vec<_>>();
    let mut desk = notes_track();
    draw(desk.stroke("Row C4", &[0, 2]), &[0, 1], 1.0);
    assert_eq!(velocities(&desk), [127, 127, 100]);
    assert_eq!(velocities(desk.click("Undo")), [100; 3]);

    let mut desk = drum_track();
    draw(desk.stroke("Row Kick", &[0]).stroke("Row Snare", &[0]), &[0], 1.0);
    assert_eq!(velocities(&desk), [100, 127]);

    let mut desk = Desk::new();
    let sent = draw(&mut desk, &[0], 1.0).midi(&[0x90, 60, 40]).play(0.6);
    assert_eq!((sent[0].1.bytes()[2], sent[2].1.bytes()[2]), (127, 40));
}

#[test]
fn a_bend_is_drawn_and_a_controller_gets_a_wave() {
    let mut desk = notes_track();
    draw(draw(desk.choose("More lanes", "Bend lane"), &[0], 1.0), &[1], 0.5);
    assert_eq!(pattern(&desk).lane(LaneKind::Bend).values(), [100, 0]);
    desk.choose("More lanes", "Pressure lane")
        .choose("Curve", "Square")
        .set("Period", "4")
        .set("Depth", "50");
    assert_eq!(pattern(desk.click("Grid")).lane(LaneKind::Pressure).curve().shape, CurveShape::Square);
    let sent = song(&mut desk, 0.9);
    let pressures: Vec<_> = sent
        .iter()
        .filter(|sent| sent.1.bytes()[0] == 0xD0)
        .map(|sent| (sent.0, sent.1.bytes()[1]))
        .collect();
    assert!(matches!(pressures[..], [(0.0, 95 | 96), (0.5, 31 | 32)]), "{pressures:?}");
}

#[test]
fn recorded_controls_are_counted_and_cleared() {
    let mut preset = notes_track().preset();
    let pedal =
        alberti_model::Control::new(Default::default(), Message::from_bytes(&[0xB0, 64, 127]).unwrap())
            .unwrap();
    preset.pattern_mut(Default::default(), Default::default()).steps_mut()[..3]
        .iter_mut()
        .for_each(|step| _ = step.add_control(pedal));
    let mut desk = Desk::with(&preset, [1120.0, 700.0]);
    let count = |desk: &Desk| pattern(desk).steps().iter().map(|step| step.controls().len()).sum::<usize>();
    assert_eq!(count(desk.click("Reset step Controls")), 2);
    assert_eq!(count(desk.choose("Tools", "Clear controls")), 0);
}

#[test]
fn lock_to_song_makes_a_late_chord_join_the_order_where_the_song_is() {
    let late_chord = |desk: &mut Desk| -> Vec<u8> {
        // Until a key has been played, Play holds a chord of its own.
        desk.midi(&[0x90, 48, 100]).midi(&[0x80, 48, 0]);
        song(desk, 0.4);
        desk.midi(&[0x90, 60, 100]).midi(&[0x90, 64, 100]).midi(&[0x90, 67, 100]);
        desk.hear(1.5).into_iter().map(|(_, pitch)| pitch).collect()
    };
    assert_eq!(late_chord(&mut Desk::new()), [60, 64, 67]);
    let mut desk = Desk::new();
    assert!(params(desk.choose("Playback", "Lock to song").click("Grid")).lock);
    assert_eq!(late_chord(&mut desk), [64, 67, 60]);
    assert!(!params(desk.key(Modifiers::COMMAND, Key::Z)).lock);
}

#[test]
fn lock_to_song_is_offered_only_on_tracks_that_keys_play() {
    for source in Source::all() {
        let mut desk = with_track(&format!(r#"{{"setup": {{"source": "{source}"}}}}"#));
        assert_eq!(desk.click("Playback").has("Lock to song"), setup(&desk).needs_keys(), "{source}");
    }
}

#[test]
fn echoes_that_find_no_room_are_left_out_and_the_editor_says_so() {
    for (echoes, is_too_dense) in [(0, false), (8, true)] {
        let mut desk = with_track(&format!(
            r#"{{"params": {{"order": "Chord", "rate": "1/64", "echoes": {echoes}, "echo_time": "1/4"}}}}"#
        ));
        (60..68).for_each(|pitch| _ = desk.midi(&[0x90, pitch, 100]));
        desk.play(1.0);
        assert_eq!(desk.has("notes or echoes were left out"), is_too_dense);
        desk.ui.run_steps(200);
        desk.play(1.0);
        assert!(!desk.has("left out"), "the remark goes by itself, and does not come straight back");
        desk.ui.run_steps(420);
        assert!(!desk.has("left out"));
        desk.play(1.0);
        assert_eq!(desk.has("left out"), is_too_dense);
    }
}

#[test]
fn loop_and_rotate_are_shown_and_leave_the_pattern_alone() {
    let mut desk = notes_track();
    let before = pattern(desk.stroke("Row C4", &[0]));
    desk.click("Playback").set("Loop", "4").set("Rotate", "1").click("Grid");
    assert!(desk.has("Loop of 4 steps") && desk.has("Starts on step 4") && pattern(&desk) == before);
    assert_eq!(struck(&song(&mut desk, 2.0), 60), [1.0, 5.0]);
}

#[test]
fn a_pattern_has_its_own_rate_can_rest_and_keeps_what_is_cut_until_it_is_cropped() {
    let mut desk = notes_track();
    desk.stroke("Row C4", &[1]).stroke("Row C4", &[12]).set("Pattern length", "4");
    assert!(desk.has("is kept") && pattern(desk.set("Pattern length", "16")).notes().count() == 2);
    desk.set("Pattern length", "4")
        .choose("Playback", "Crop")
        .choose("Pattern rate", "1/4")
        .click("Rest")
        .click("Grid");
    assert!(desk.has("This pattern is a rest"));
    desk.click("Make it play").set("Pattern length", "16");
    assert_eq!(struck(&song(&mut desk, 16.0), 60), [4.0]);
    desk.click("Tracker");
    press(&mut desk, Modifiers::NONE, Key::OpenBracket);
    assert_eq!(pattern(&desk).steps()[0].value, "1/8".parse().ok());
}

#[test]
fn rows_fold_to_a_scale_of_ones_own_and_notes_move_along_it() {
    let mut desk = notes_track();
    desk.choose("Scale", "Major")
        .choose("Scale options", "Fold to scale")
        .click("D in the scale")
        .click("C# in the scale");
    desk.click("Scale name").enter("b").click("Grid");
    assert!(desk.has("Row C#4") && !desk.has("Row D4") && !desk.has("Row D#4"));
    desk.stroke("Row C#4", &[0]).choose("Edit", "Transpose up");
    assert_eq!(pattern(&desk).notes().next().unwrap().1.tone.to_string(), "E4");
    assert!(desk.choose("Scale", "Minor").has("Row D4") && desk.preset().params.global.user_scale.is_none());
    assert!(!desk.choose("Scale", "My scale 1b").has("Row D4"));
    assert!(desk.choose("Scale options", "Delete scale").preset().document.info.scales.is_empty());
}

#[test]
fn orders_and_figures_are_one_menu() {
    let mut desk = Desk::new();
    assert!(!desk.choose("Order", "Off").click("Order").has("Spare") && !desk.has("By Order"));
    assert_eq!(arpeggio(desk.click("Alberti Bass"), &[60, 64, 67], 2.0), [60, 67, 64, 67]);
    assert_eq!(params(desk.choose("Order", "Up")).figure.kind(), FigureKind::ByOrder);
    desk.click("Arpeggio options").set("Inversion", "1").set("Offset", "1").set("Repeats", "2");
    assert_eq!(arpeggio(&mut desk, &[60, 64, 67], 3.0), [67, 67, 72, 72, 64, 64]);
}

#[test]
fn an_order_is_drawn() {
    let mut desk = Desk::new();
    let area = desk.click("Shape of the order").set("Order length", "3").rect("Drawn order");
    desk.drag(&[area.lerp_inside([0.1, 1.0 - 2.5 / 8.0])]).drag(&[area.lerp_inside([0.9, 0.95])]);
    assert_eq!(arpeggio(&mut desk, &[60, 64, 67], 2.0), [67, 64, 60, 67]);
}

#[test]
fn chords_are_strummed_and_echoed_and_the_button_shows_it() {
    let is_marked = |desk: &Desk| {
        let mut nodes = desk.ui.root().children_recursive().map(|node| node.accesskit_node());
        nodes.any(|node| node.label().as_deref() == Some("Feel") && node.toggled().is_some())
    };
    let mut desk = notes_track();
    assert!(!is_marked(desk.stroke("Row C4", &[0]).stroke("Row G4", &[0])));
    desk.set("Strum", "-25")
        .click("Feel")
        .set("Echoes", "1")
        .choose("Choose Echo Time", "1/4")
        .set("Echo Shift", "12");
    let sent = song(desk.click("Grid"), 2.0);
    assert_eq!([67, 60, 79, 72].map(|key| struck(&sent, key)[0]), [0.0, 0.2, 4.0, 4.2]);
    assert!(is_marked(&desk));
}

#[test]
fn a_groove_is_chosen_or_taken_from_a_file() {
    let (folder, mut desk) = (tempfile::tempdir().unwrap(), notes_track());
    desk.stroke("Row C4", &[0, 1]).click("Feel").choose("Groove", "Deep Shuffle");
    let shuffled = desk.preset();
    let played = alberti_engine::render_held(&shuffled, &[], 1);
    std::fs::write(folder.path().join("skip.mid"), midi::write(&played, &shuffled.document)).unwrap();
    std::fs::write(folder.path().join("bad.mid"), "no music").unwrap();

    desk.choose("Groove", "Off").click("Take groove from a file").play(0.1);
    desk.until(|desk| {
        desk.ui.output().viewport_output.values().all(|output| output.repaint_delay.as_millis() > 100)
    });
    desk.click("Groove path");
    press(&mut desk, Modifiers::COMMAND, Key::A);
    desk.enter(folder.path().to_str().unwrap())
        .press("bad.mid")
        .see("Cannot take a groove from")
        .click("skip.mid");
    desk.until(|desk| params(desk).groove.kind() == GrooveKind::Own);
    assert_eq!(setup(&desk).groove.name, "skip");
    assert_eq!(struck(&song(desk.click("Grid"), 1.0), 60), [0.0, 1.33]);
}

#[test]
fn the_sound_level_pan_and_mpe_are_set() {
    let mut desk = Desk::new();
    desk.choose("Sound", "Acid sound").set("Level", "-6").set("Pan", "40").click("Grid");
    let set = setup(desk.click("Set-up").click("MPE").set("Bend range", "24"));
    assert_eq!(
        (set.sound, set.level.get(), set.pan.get(), set.mpe, set.bend_range.get()),
        (Sound::Acid, -6, 40, true, 24)
    );
}

#[test]
fn a_mutation_is_one_undo_step() {
    let mut desk = notes_track();
    let before = pattern(desk.stroke("Row C4", &[0, 7]));
    assert_ne!(pattern(desk.choose("Tools", "Mutate")), before);
    assert_eq!(pattern(desk.click("Grid").click("Undo")), before);
}

#[test]
fn a_frozen_track_plays_what_it_played_and_one_undo_thaws_it() {
    let mut desk = Desk::new();
    desk.choose("Source", "Chords")
        .click("Chord chart")
        .enter("Am F C G")
        .click("Add arpeggio")
        .click("Track 2");
    desk.set("Swing", "30")
        .set("Transpose", "12")
        .click("Feel")
        .set("Echoes", "1")
        .set("Echo Shift", "5")
        .click("Grid");
    assert!(desk.choose("Tools", "Freeze").has("nothing to freeze"));
    let before = desk.preset();
    // It is frozen in the middle of the second pass of the chords.
    song(&mut desk, 25.0);
    assert_eq!(desk.choose("Tools", "Freeze").preset().document.tracks[1].setup.source, Source::Notes);
    let last_four_bars = |preset: &Preset| {
        let notes = alberti_engine::render_held(preset, &[], 9).notes().into_iter();
        let notes = notes.filter(|note| note.channel.get() == 2 && (8.0..24.0).contains(&note.beat));
        let fine = |beats: f64| (beats * 200.0).round() as i64;
        notes
            .map(|note| (fine(note.beat), note.pitch, note.velocity, fine(note.length)))
            .collect::<std::collections::BTreeSet<_>>()
    };
    assert_eq!(last_four_bars(&desk.preset()), last_four_bars(&before));
    assert!(last_four_bars(&before).len() > 100 && desk.click("Undo").preset() == before);
}

#[test]
fn an_arpeggio_that_was_played_by_hand_is_frozen_after_the_keys_are_up() {
    let mut desk = Desk::new();
    desk.play(0.7);
    let played = arpeggio(&mut desk, &[57, 60, 64], 7.9);
    desk.choose("Tools", "Freeze").play(1.0);
    assert_eq!(desk.click("Play").hear(7.9).into_iter().map(|note| note.1).collect::<Vec<_>>(), played);
}

#[test]
fn the_click_or_drag_that_dismisses_a_menu_does_nothing_else() {
    let mut desk = notes_track();
    let before = desk.preset();
    for opener in ["Source", "Edit", "Tools", "Playback", "Pattern length", "Add track", "Feel"] {
        for steps in [&[15][..], &[15, 14]] {
            let path: Vec<_> = steps.iter().map(|&step| desk.cell("Row C4", step, 16)).collect();
            assert!(desk.click(opener).drag(&path).preset() == before, "{opener}");
        }
    }
    desk.click("Playback").click("Direction").click("Sync");
    assert!(desk.has("Pattern rate") && !desk.click("Sync").has("Pattern rate") && desk.preset() == before);
    assert_eq!(pattern(desk.stroke("Row C4", &[15])).notes().count(), 1);
}

#[test]
fn a_track_opens_on_its_notes_also_when_they_come_by_undo() {
    let bass = r#"{"setup": {"source": "Notes"}, "patterns": {"1": {"steps": {"1": ["E1"], "3": ["G1"]}}}}"#;
    let mut desk = with_track(bass);
    assert!(desk.has("Row E1") && desk.click("Pattern 2").click("Pattern 1").has("Row G1"));
    desk.choose("Edit", "Select all");
    (0..4).for_each(|_| _ = desk.choose("Edit", "Octave up"));
    assert!(desk.has("Row E5"));
    (0..4).for_each(|_| _ = desk.click("Undo"));
    assert!(desk.has("Row E1"));
}

#[test]
fn every_panel_fits_the_smallest_window_and_asks_for_no_frames() {
    let mut desk = Desk::with(factory::find("Two Octaves Up").unwrap(), alberti_gui::MIN_SIZE);
    desk.choose("Source", "Intervals")
        .choose("Add track", "Drums")
        .choose("Add track", "Notes")
        .choose("Source", "Chords");
    desk.click("Others follow").click("Track 1").click("Set-up").choose("One finger", "Memory").click("Grid");
    let panels = [
        (
            "Track 1",
            &["Set-up", "Feel", "Sound", "Arpeggio options", "Playback", "Tools", "Scale options", "Order"][..],
        ),
        ("Track 2", &["Edit row Kick", "More lanes"]),
        ("Track 3", &["Progressions"]),
    ];
    let controls = |desk: &Desk| -> Vec<_> {
        let nodes = desk.ui.root().children_recursive();
        let nodes = nodes.filter(|node| {
            matches!(node.accesskit_node().role(), Role::Button | Role::Slider | Role::TextInput)
        });
        nodes.map(|node| (node.accesskit_node().label().unwrap_or_default(), node.rect())).collect()
    };
    let window = egui::Rect::from_min_size(Pos2::ZERO, alberti_gui::MIN_SIZE.into());
    for (track, openers) in panels {
        let closed = controls(desk.click(track));
        for opener in openers {
            for (label, rect) in
                controls(desk.click(opener)).into_iter().filter(|control| !closed.contains(control))
            {
                assert!(!label.is_empty() && window.contains_rect(rect), "{opener}: {label} {rect}");
            }
            desk.ui.event(egui::Event::PointerGone);
            desk.ui.run_steps(20);
            let mut outputs = desk.ui.output().viewport_output.values();
            assert!(outputs.all(|output| output.repaint_delay == std::time::Duration::MAX), "{opener}");
            desk.click("Help");
        }
    }
}

#[test]
fn no_number_is_cut_short_in_the_smallest_window() {
    let json = r#"{"version": 2, "tracks": {"1": {"setup": {"source": "Notes"}, "params": {"sync": false, "free_rate": 49.99},
        "patterns": {"1": {"length": 4096, "steps": {"1": ["C4"]}}}}}}"#;
    let mut desk = Desk::with(&preset_json::from_str(json).unwrap(), alberti_gui::MIN_SIZE);
    for page in ["Step record", "Tracker"] {
        let texts = desk.click(page).ui.output().shapes.iter().filter_map(|clipped| match &clipped.shape {
            egui::Shape::Text(text) => Some(&text.galley),
            _ => None,
        });
        let numbers: Vec<_> = texts.filter(|galley| galley.text().contains(char::is_numeric)).collect();
        assert!(numbers.iter().any(|galley| galley.text().starts_with("4096")));
        assert_eq!(numbers.iter().find(|galley| galley.elided).map(|galley| galley.text()), None);
    }
}

#[test]
fn a_hit_that_is_recorded_on_a_short_row_plays_where_it_was_played() {
    let mut desk = drum_track();
    desk.click("Edit row Closed Hat")
        .set("Row length", "5")
        .click("Grid")
        .click("Live record")
        .click("Quantise")
        .play(1.75);
    desk.midi(&[0x99, 42, 100]).midi(&[0x89, 42, 0]).play(0.25);
    assert_eq!(struck(&desk.play(2.0), 42), [4.0]);
}
