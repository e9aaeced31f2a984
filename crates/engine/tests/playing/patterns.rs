//! Drawn patterns: sources, lanes, step arpeggios, chains and transposition.

use crate::studio::*;
use alberti_engine::Outlet;
use alberti_model::*;

fn notes(steps: &str, settings: &str) -> Preset {
    drawn(Source::Notes, steps, settings)
}

fn play(preset: Preset, steps: i64) -> Studio {
    let mut studio = Studio::playing(preset);
    studio.steps(steps);
    studio
}

fn with_lane(mut preset: Preset, kind: LaneKind, values: &str) -> Preset {
    lane(&mut preset, kind, values);
    preset
}

#[test]
fn a_notes_track_needs_the_transport_and_no_key_and_gates_its_last_step() {
    assert_eq!(play(notes("C4*2.5 . . E4", ""), 4).notes(), [(0, 60, 13_500), (18_000, 64, 3000)]);
    assert!(Studio::stopped(notes("C4", "")).steps(4).notes().is_empty());
    assert_eq!(Studio::stopped(notes("C4", "Run=Always")).steps(2).times(), [0, 6000]);
}

#[test]
fn a_keys_track_wraps_an_octave_up_past_the_top_key() {
    let mut studio = Studio::playing(drawn(Source::Keys, "K1 K2 K3 K4 K2-1", ""));
    assert_eq!(studio.press(&[65, 62]).steps(5).pitches(), [62, 65, 74, 77, 53]);
}

#[test]
fn each_follow_mode_picks_its_keys() {
    let follow = |follow, steps| {
        let mut preset = drawn(Source::Intervals, "+0 +1", "");
        preset.document.track_mut(T1).setup.follow = follow;
        Studio::playing(preset).press(&[70, 50, 60]).steps(steps).pitches()
    };
    assert_eq!(follow(Follow::Lowest, 2), [50, 51]);
    assert_eq!(follow(Follow::Newest, 2), [60, 61]);
    assert_eq!(follow(Follow::All, 2), [70, 50, 60, 71, 51, 61]);
    assert_eq!(follow(Follow::Rotate, 4), [50, 61, 70, 51]);
    assert_eq!(follow(Follow::Repeat, 7), [70, 50, 60, 71, 51, 61, 70]);
}

#[test]
fn independent_keys_each_run_their_own_copy() {
    let mut preset = drawn(Source::Intervals, "+0 +1 +2", "");
    preset.document.track_mut(T1).setup.follow = Follow::Independent;
    let mut studio = Studio::stopped(preset);
    studio.press(&[50]).wait(2000).press(&[70]).wait(6500).release(&[50]).wait(6000);
    assert_eq!(
        studio.notes(),
        [(0, 50, 3000), (2000, 70, 3000), (6000, 51, 2500), (8000, 71, 3000), (14_000, 72, -1)]
    );
}

#[test]
fn random_intervals_cover_one_octave() {
    let mut preset = drawn(Source::Intervals, "+30", "");
    preset.document.track_mut(T1).setup.random_intervals = true;
    let heard: std::collections::BTreeSet<_> =
        Studio::playing(preset).press(&[60]).steps(200).pitches().into_iter().collect();
    assert!(heard.into_iter().eq(60..72));
}

#[test]
fn arp_steps_rest_and_tie_without_using_up_a_note() {
    let mut preset = arp("");
    first(&mut preset).steps_mut()[1].trig = Trig::Tie;
    first(&mut preset).steps_mut()[2].trig = Trig::Off;
    assert_eq!(
        Studio::playing(preset).press(&[60, 64]).steps(4).notes(),
        [(0, 60, 9000), (18_000, 64, 3000)]
    );
}

#[test]
fn directions_and_note_values_set_the_way_through() {
    let way = |direction| {
        let mut preset = notes("C4 D4 E4", "");
        first(&mut preset).direction = direction;
        first(&mut preset).steps_mut()[1].value = Some(Rate::EIGHTH);
        play(preset, 7).onsets().iter().map(|&(time, pitch)| (time / STEP, pitch)).collect::<Vec<_>>()
    };
    assert_eq!(way(Direction::Forward), [(0, 60), (1, 62), (3, 64), (4, 60), (5, 62)]);
    assert_eq!(way(Direction::Backward), [(0, 64), (1, 62), (3, 60), (4, 64), (5, 62)]);
    assert_eq!(way(Direction::PingPong), [(0, 60), (1, 62), (3, 64), (4, 62), (6, 60)]);
}

#[test]
fn a_lane_of_its_own_length_drifts_until_it_is_realigned() {
    let mut preset = notes("C4 C4", "Rate=1/4");
    first(&mut preset).set_lane_length(LaneKind::Transpose, Some(StepCount::of(3)));
    lane(&mut preset, LaneKind::Transpose, "0,1,2");
    assert_eq!(play(preset.clone(), 24).pitches(), [60, 61, 62, 60, 61, 62]);
    preset.document.track_mut(T1).setup.realign = BarCount::new(1);
    assert_eq!(play(preset, 24).pitches(), [60, 61, 62, 60, 60, 61]);
}

#[test]
fn accent_gate_and_ratchet_shape_the_step() {
    let preset =
        with_lane(with_lane(notes("C4 D4", ""), LaneKind::Ratchet, ".,4 rising"), LaneKind::Gate, "10,.");
    let studio = play(with_lane(preset, LaneKind::Accent, "50,."), 2);
    assert_eq!(
        studio.notes(),
        [(0, 60, 600), (6000, 62, 750), (7500, 62, 750), (9000, 62, 750), (10_500, 62, 750)]
    );
    assert_eq!(studio.velocities(), [50, 25, 50, 75, 100]);
}

#[test]
fn an_early_nudge_is_early_but_the_first_step_is_not_lost() {
    assert_eq!(play(with_lane(notes("C4 D4", ""), LaneKind::Nudge, "-25,+50"), 2).times(), [0, 9000, 10_500]);
}

#[test]
fn conditions_count_passes_and_follow_fill_and_each_other() {
    let preset =
        with_lane(notes("C4 D4 E4 F4 G4", ""), LaneKind::Condition, "First,2:3,Previous,Not Previous,Fill");
    let mut studio = play(preset, 10);
    assert_eq!(studio.set("Fill=On").steps(5).pitches(), [60, 65, 62, 64, 65, 67]);
}

#[test]
fn chance_plays_about_that_share_of_steps() {
    let count = play(with_lane(notes("C4", ""), LaneKind::Chance, "25"), 4000).notes().len();
    assert!((900..1100).contains(&count), "{count}");
}

#[test]
fn a_cc_lane_goes_ahead_of_the_notes() {
    let studio = play(with_lane(notes("C4", ""), LaneKind::CcA, "9"), 1);
    assert_eq!(studio.bytes(Outlet::Host)[..2], [(0, vec![0xB0, 74, 9]), (0, vec![0x90, 60, 100])]);
}

#[test]
fn a_two_step_chord_at_speed_4_plays_8_notes_whatever_its_ratchet() {
    for ratchet in ["1", "3", "8 falling"] {
        let studio = play(with_lane(notes("C4,E4,G4*2 . . .", "Order=Up"), LaneKind::Ratchet, ratchet), 4);
        assert_eq!(studio.pitches(), [60, 64, 67, 60, 64, 67, 60, 64]);
        assert!(studio.times().into_iter().eq((0..8).map(|hit| hit * 1500)));
    }
}

#[test]
fn a_step_overrides_order_and_speed_and_its_arpeggio_swings() {
    let preset = with_lane(notes("C4,E4 C4,E4", "Swing=50"), LaneKind::Order, ".,Down");
    let studio = play(with_lane(preset, LaneKind::Speed, ".,2"), 2);
    assert_eq!(studio.onsets(), [(0, 60), (0, 64), (9000, 64), (10_500, 60)]);
}

#[test]
fn chord_follow_adds_the_sequence_and_the_scale_comes_after() {
    let mut preset = notes("C4,E4", "");
    preset.document.track_mut(T1).setup.chord_follow = true;
    preset.document.transpose = [5, 1]
        .map(|by| TransposeEntry { semitones: Value::clamped(by), sixteenths: Value::clamped(1) })
        .into_iter()
        .collect();
    assert_eq!(play(preset, 2).set("Scale=Major").steps(2).pitches(), [65, 69, 61, 65, 65, 69, 60, 65]);
}

#[test]
fn a_held_key_transposes_a_notes_track_but_nothing_moves_drums() {
    let mut preset = notes("C#2", "");
    preset.document.track_mut(T1).setup.key_transpose = true;
    assert_eq!(play(preset.clone(), 1).press(&[62]).steps(1).release(&[62]).steps(1).pitches(), [37, 39, 37]);
    preset.document.track_mut(T1).setup.channel = Some(Channel::DRUMS);
    assert_eq!(play(preset, 0).set("Scale=Major").press(&[62]).steps(1).pitches(), [37]);
}

#[test]
fn a_new_pattern_waits_for_the_step_the_bar_or_the_end_and_plays_its_first_step() {
    for (switch, step) in [(Switch::Step, 2), (Switch::End, 3), (Switch::Bar, 16)] {
        let mut preset = notes(". . .", "");
        *preset.pattern_mut(T1, PatternId::clamped(2)) = pattern("C5 D5 E5 F5 G5");
        preset.document.track_mut(T1).setup.switch = switch;
        assert_eq!(
            Studio::playing(preset).wait(8000).set("Pattern=2").steps(20).onsets()[0],
            (step * STEP, 72),
            "{switch}"
        );
    }
}

#[test]
fn a_chain_repeats_its_entries_and_loops() {
    let mut preset = notes("C4", "Pattern=Chain");
    *preset.pattern_mut(T1, PatternId::clamped(2)) = pattern("D4 E4");
    let entry = |(pattern, repeats)| ChainEntry {
        pattern: Value::clamped(pattern),
        repeats: Value::clamped(repeats),
    };
    preset.document.track_mut(T1).chain = [(1, 2), (2, 1)].map(entry).into_iter().collect();
    assert_eq!(play(preset, 6).pitches(), [60, 60, 62, 64, 60, 60]);
}

#[test]
fn mute_solo_channel_and_a_new_preset_each_end_the_note_there() {
    type Edit = fn(&mut Preset);
    let edits: [(bool, Edit); 4] = [
        (false, |preset| preset.params.track_mut(T1).mute = true),
        (false, |preset| {
            preset.params.tracks[1].on = true;
            preset.document.track_mut(TrackId::clamped(2)).setup.solo = true;
        }),
        (false, |preset| preset.document.track_mut(T1).setup.channel = Channel::new(5)),
        (true, |_| {}),
    ];
    for (new_preset, edit) in edits {
        assert_eq!(
            Studio::playing(notes("C4*4 . . .", "")).wait(900).edit(new_preset, edit).steps(2).notes(),
            [(0, 60, 900)]
        );
    }
}

#[test]
fn an_edit_does_not_disturb_what_is_playing() {
    let preset = with_lane(notes("C4,E4,G4*2 . D4 F4", "Order=Walk Swing=20"), LaneKind::Ratchet, ".,.,3,.");
    let mut edited = Studio::playing(preset.clone());
    for round in 0..96 {
        edited.wait(500).edit(false, |preset| preset.document.track_mut(T1).setup.name = round.to_string());
    }
    assert_eq!(edited.notes(), play(preset, 8).notes());
}

#[test]
fn key_ranges_and_channels_split_the_keyboard_and_the_rest_passes() {
    let mut preset = arp("");
    let setup = &mut preset.document.track_mut(T1).setup;
    (setup.keys, setup.input) = (KeyRange::between(Pitch::clamped(0), Pitch::clamped(59)), Channel::new(1));
    let mut studio = Studio::playing(preset);
    studio.press(&[48, 72]).midi(&[0x91, 50, 100]).steps(2);
    assert_eq!(studio.notes(), [(0, 72, -1), (0, 50, -1), (0, 48, 3000), (6000, 48, 3000)]);
}

#[test]
fn a_long_step_that_a_bar_line_cuts_off_still_ratchets_after_a_jump() {
    let mut preset = notes(". . . . . . . . . . . . . . . C4", "Retrigger=Bar");
    first(&mut preset).steps_mut()[15].value = "1/1".parse().ok();
    first(&mut preset).set_lane_value(LaneKind::Ratchet, 15, Ratchet::of(2, Ramp::Flat).raw());
    // The step starts at beat 3.75, so its second hit is at 5.75.
    assert_eq!(Studio::playing(preset).locate(5.5).steps(2).onsets(), [(STEP, 60)]);
}

#[test]
fn an_edit_keeps_the_ratchet_of_a_track_that_follows_by_repeat() {
    let mut preset = with_lane(drawn(Source::Intervals, "+0 .", ""), LaneKind::Ratchet, "2");
    preset.document.track_mut(T1).setup.follow = Follow::Repeat;
    let mut studio = Studio::playing(preset);
    studio
        .press(&[60])
        .wait(100)
        .edit(false, |preset| preset.document.track_mut(T1).setup.name = "Riff".into());
    assert_eq!(studio.steps(1).times(), [0, STEP / 2]);
}
