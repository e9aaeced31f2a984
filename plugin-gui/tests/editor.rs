//! The frame around the pages: controls, piano, tracks, undo and layout.

mod desk;

use alberti_formats::factory;
use alberti_model::{Preset, Source, TrackParams};
use desk::{Desk, Place};
use egui::{Event, Key, Modifiers, MouseWheelUnit, PointerButton, Rect, Role, TouchPhase, vec2};
use egui_kittest::kittest::NodeT;

const PAGES: [&str; 6] = ["Grid", "Tracker", "Song", "Programs", "Outputs", "Keyboard"];

fn first(desk: &Desk) -> TrackParams {
    desk.preset().params.tracks[0]
}

#[test]
fn a_still_editor_asks_for_no_repaint_on_any_page() {
    let mut desk = Desk::new();
    desk.play(0.5);
    for page in PAGES {
        desk.click(page).ui.event(Event::PointerGone);
        // Far longer than any tooltip or message lasts.
        desk.ui.run_steps(200);
        desk.until(|desk| {
            desk.ui
                .output()
                .viewport_output
                .values()
                .all(|output| output.repaint_delay == std::time::Duration::MAX)
        });
    }
}

#[test]
fn a_knob_is_dragged_wheeled_typed_and_reset_and_each_is_one_undo_step() {
    let mut desk = Desk::new();
    let gate = |desk: &Desk| first(desk).gate.get();
    let knob = desk.rect("Gate").center();
    let dragged = gate(desk.drag(&[knob, knob + vec2(0.0, 10.0), knob + vec2(0.0, 40.0)]));
    assert!((50..70).contains(&dragged), "{dragged}");
    desk.ui.hover_at(knob);
    for _ in 0..3 {
        let (unit, phase, modifiers) = (MouseWheelUnit::Line, TouchPhase::Move, Modifiers::NONE);
        desk.ui.event(Event::MouseWheel {
            unit,
            delta: vec2(0.0, 1.0),
            phase,
            modifiers,
            source: egui::MouseWheelSource::Wheel,
        });
        desk.ui.step();
    }
    desk.ui.run_steps(10);
    assert_eq!(gate(&desk), dragged + 3);
    assert_eq!(gate(desk.set("Gate", "150 %")), 150);
    assert_eq!(gate(desk.double_click("Gate")), 80);
    assert_eq!([(); 4].map(|()| gate(desk.click("Undo"))), [150, dragged + 3, dragged, 80]);
    assert_eq!(gate(desk.click("Redo")), dragged);
    assert!(desk.set("Gate", "loud").has("Expected") && gate(&desk) == dragged);
}

#[test]
fn menus_change_what_plays() {
    let mut desk = Desk::new();
    desk.choose("Order", "Down")
        .choose("Choose Rate", "1/4")
        .choose("Choose Octaves", "+1")
        .choose("Latch", "Hold");
    let heard = desk
        .midi(&[0x90, 60, 100])
        .midi(&[0x90, 64, 100])
        .midi(&[0x80, 60, 0])
        .midi(&[0x80, 64, 0])
        .hear(4.0);
    assert_eq!(heard, [(0.0, 76), (1.0, 72), (2.0, 64), (3.0, 60)]);
    assert_eq!(desk.click("Panic").hear(4.0), []);
}

#[test]
fn keys_kept_down_on_the_piano_stay_down_when_the_window_closes() {
    let mut desk = Desk::new();
    let piano = desk.rect("Piano");
    for white_key in [14.5, 16.5] {
        desk.drag_with(
            PointerButton::Secondary,
            &[piano.left_bottom() + vec2(piano.width() * white_key / 36.0, -5.0)],
        );
    }
    assert_eq!(desk.hear(1.0), [(0.0, 60), (0.5, 64)]);
    // After a panic the same key goes down again, as it is no longer kept.
    desk.click("Panic").drag_with(
        PointerButton::Secondary,
        &[piano.left_bottom() + vec2(piano.width() * 14.5 / 36.0, -5.0)],
    );
    assert!(desk.hear(1.0).iter().map(|note| note.1).eq([60, 60]));
    desk.ui.state_mut().closed();
    assert_eq!(desk.hear(1.0).len(), 2);
    // A new editor knows the key too, and a click lets go of it.
    *desk.ui.state_mut() = alberti_gui::Editor::new(desk.host.clone());
    desk.settle().drag(&[piano.left_bottom() + vec2(piano.width() * 14.5 / 36.0, -5.0)]);
    assert_eq!(desk.hear(1.0), []);
}

#[test]
fn a_controller_is_learned_from_a_knobs_menu() {
    let mut desk = Desk::new();
    desk.right_click("Swing").click("MIDI learn").midi(&[0xB3, 21, 0]).play(0.1);
    assert_eq!(desk.midi(&[0xB3, 21, 127]).play(0.1), []);
    assert_eq!(first(&desk).swing.get(), 75);
}

#[test]
fn tracks_and_patterns_are_duplicated_moved_pasted_and_removed() {
    let mut desk = Desk::new();
    desk.choose("Source", "Notes").stroke("Row C4", &[3]).right_click("Pattern 1").click("Duplicate pattern");
    let drawn = desk.preset().document.tracks[0].patterns[0].clone();
    desk.right_click("Pattern 2").click("Copy pattern").right_click("Track 1").click("Duplicate track");
    desk.right_click("Pattern 9").click("Paste pattern").right_click("Pattern 1").click("Clear pattern");
    desk.right_click("Track 2").click("Move up").right_click("Track 2").click("Delete track");
    let preset = desk.preset();
    let same: Vec<_> = (0..16).filter(|&slot| preset.document.tracks[0].patterns[slot] == drawn).collect();
    assert_eq!((same, preset.active_tracks().count()), (vec![1, 8], 1));
    assert_eq!(preset.document.tracks[0].setup.source, Source::Notes);
    (0..8).for_each(|_| _ = desk.click("Undo"));
    assert_eq!(desk.preset(), Preset::default());
}

#[test]
fn what_was_wrong_with_the_state_is_shown_until_it_is_dismissed() {
    let mut desk = Desk::new();
    *desk.host.notice.lock().unwrap() = Some("It is from a newer Alberti.".into());
    assert!(desk.settle().has("from a newer Alberti"));
    assert!(!desk.click("Dismiss").has("from a newer Alberti"));
}

/// The places of the controls that can be clicked.
fn controls(desk: &Desk) -> Vec<(String, Rect)> {
    let nodes = desk.ui.root().children_recursive();
    let nodes = nodes.filter(|node| {
        matches!(node.accesskit_node().role(), Role::Button | Role::Slider | Role::Tab | Role::TextInput)
    });
    nodes.map(|node| (node.accesskit_node().label().unwrap_or_default(), node.rect())).collect()
}

#[test]
fn on_every_page_each_control_has_a_label_and_room_of_its_own() {
    for size in [alberti_gui::MIN_SIZE, [1400.0, 900.0]] {
        for name in ["Night Drive", "Two Octaves Up", "Synth Recall"] {
            let mut desk = Desk::with(factory::find(name).unwrap(), size);
            for page in PAGES.into_iter().chain(["Song", "Launcher", "Transpose sequence"]) {
                let footer = desk.rect("Piano").top();
                let mut controls = controls(desk.click(page));
                // Lists scroll, and a knob's value is a button inside the knob.
                controls.retain(|(label, rect)| rect.bottom() < footer && !label.starts_with("Choose "));
                for (index, (label, rect)) in controls.iter().enumerate() {
                    assert!(
                        !label.is_empty() && rect.left() >= 0.0 && rect.right() <= size[0],
                        "{page}: {label} {rect}"
                    );
                    let other = controls[..index].iter().find(|other| other.1.shrink(0.5).intersects(*rect));
                    assert!(other.is_none(), "{name}, {page}, {size:?}: {label} {rect} and {other:?}");
                }
            }
        }
    }
}

#[test]
fn stopping_a_song_that_always_runs_is_no_edit() {
    let song = factory::find("Night Drive").unwrap();
    let mut desk = Desk::with(song, alberti_gui::MIN_SIZE);
    assert!(!desk.hear(1.0).is_empty() && desk.click("Play").hear(4.0).is_empty() && desk.preset() == *song);
    desk.ui.key_press(Key::Space);
    assert!(!desk.settle().hear(1.0).is_empty());
}

#[test]
fn a_click_on_a_number_types_it() {
    assert_eq!(first(Desk::new().click("Transpose").enter("-5")).transpose.get(), -5);
}

#[test]
fn a_chords_track_is_added_on_a_channel_of_its_own_and_shown() {
    let mut desk = Desk::new();
    let setup = desk.choose("Add track", "Chords").preset().document.tracks[1].setup.clone();
    assert_eq!(
        (setup.source, setup.channel.map(|channel| channel.get()), setup.sound),
        (Source::Chords, Some(2), alberti_model::Sound::Pad)
    );
    assert_eq!(desk.click("Pattern 3").preset().params.tracks[1].pattern.to_string(), "3");
}

#[test]
fn the_scale_menu_lists_the_presets_own_scales_and_a_listed_one_replaces_them() {
    let (mut preset, mut own) = (Preset::default(), alberti_model::UserScale::default());
    (own.name, own.notes) = ("Fifths".into(), alberti_model::ScaleSet::from_bits(1 << 7));
    preset.document.info_mut().scales.push(own.clone());
    let mut desk = Desk::with(&preset, alberti_gui::MIN_SIZE);
    assert_eq!(desk.choose("Scale", "Fifths").preset().scale(), own.notes);
    assert_eq!(desk.choose("Scale", "Dorian").preset().scale(), alberti_model::Scale::Dorian);
    assert_eq!(desk.click("Undo").preset().scale(), own.notes);
}

#[test]
fn a_track_is_renamed_in_the_list_as_one_undo_step() {
    let mut desk = Desk::new();
    let name = |desk: &Desk| desk.preset().document.tracks[0].setup.name.clone();
    assert_eq!(name(desk.double_click("Track 1").enter("Sparkle")), "Sparkle");
    assert_eq!(name(desk.right_click("Track 1").click("Rename track").enter("Glass")), "Glass");
    assert!(!desk.has("New track name"));
    assert_eq!(name(desk.click("Undo")), "Sparkle");
}

#[test]
fn undo_and_both_ways_to_redo_work_on_every_page() {
    let mut desk = Desk::new();
    desk.set("Gate", "50");
    for page in PAGES {
        desk.click(page);
        for (modifiers, key) in
            [(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z), (Modifiers::COMMAND, Key::Y)]
        {
            assert_eq!(first(desk.key(Modifiers::COMMAND, Key::Z)).gate.get(), 80, "{page}");
            assert_eq!(first(desk.key(modifiers, key)).gate.get(), 50, "{page}");
        }
    }
}

#[test]
fn zoom_shrinks_the_window_to_the_screen_and_offers_no_step_that_cannot_fit() {
    let place = Place { screen: Some([1440.0, 900.0]), ..Place::default() };
    let mut desk = Desk::in_place(&Preset::default(), [1120.0, 700.0], place);
    assert_eq!(desk.choose("Zoom", "Zoom 175 %").ui.ctx.zoom_factor(), 1.0);
    desk.click("Zoom 150 %");
    let pixels = desk.ui.ctx.content_rect().size() * desk.ui.ctx.zoom_factor();
    assert!(desk.ui.ctx.zoom_factor() == 1.5 && pixels.x <= 1440.0 && pixels.y <= 900.0, "{pixels}");
}

#[test]
fn the_first_play_of_a_new_preset_sounds_until_stop_or_the_players_own_keys() {
    let mut desk = Desk::new();
    assert!(desk.click("Play").has("plays from your keys"));
    assert_eq!(desk.hear(1.5), [(0.0, 60), (0.5, 64), (1.0, 67)]);
    assert_eq!(desk.click("Play").hear(2.0), []);
    desk.click("Play").play(0.9);
    desk.midi(&[0x90, 50, 100]).play(0.1);
    assert!(desk.hear(2.0).iter().map(|note| note.1).eq([50; 4]));
}

#[test]
fn a_play_that_can_make_no_sound_says_why() {
    assert!(Desk::new().choose("Source", "Notes").click("Play").has("draw some notes"));
    assert!(Desk::new().click("T1 Mute").click("Play").has("every track is muted"));
    assert!(Desk::new().choose("Settings", "Bypass").click("Settings").click("Play").has("bypassed"));
    assert!(Desk::new().click("Play").has("Turn on Preview"));
}
