//! Programs, outputs, learned controllers and MIDI clock.

use crate::studio::*;
use alberti_engine::{Action, Engine, Outlet, Render, render};
use alberti_model::*;

fn port(number: i32) -> Outlet {
    Outlet::Port(OutputId::clamped(number))
}

fn with_ports(mut preset: Preset) -> Preset {
    for output in &mut preset.document.outputs {
        output.destination = Destination::Port("Synth".into());
    }
    preset
}

fn with_program(mut preset: Preset, messages: &[(&[u8], i32)]) -> Preset {
    let entry = |&(bytes, delay): &(&[u8], i32)| ProgramMessage {
        delay: Delay::clamped(delay),
        ..ProgramMessage::from_message(Message::from_bytes(bytes).unwrap()).unwrap()
    };
    preset.document.program_mut(ProgramId::default()).messages = messages.iter().map(entry).collect();
    preset
}

#[test]
fn a_program_follows_its_program_change_and_bank_select_with_its_delays() {
    let mut studio = Studio::stopped(with_program(arp(""), &[(&[0xC1, 0], 0), (&[0xB1, 7, 90], 20)]));
    studio.wait(77).midi(&[0xB0, 0, 2]).midi(&[0xC0, 0]).steps(1);
    let expected =
        [(77, vec![0xB0, 0, 2]), (77, vec![0xC0, 0]), (77, vec![0xC1, 0]), (1037, vec![0xB1, 7, 90])];
    assert_eq!(studio.bytes(Outlet::Host), expected);
}

#[test]
fn the_filter_tests_the_program_changes_channel_and_the_remap_moves_everything() {
    let mut preset = with_ports(with_program(arp(""), &[(&[0xB5, 7, 90], 0)]));
    let [one, two, three, four] = &mut preset.document.outputs;
    (one.channels, one.remap) = (ChannelSet::from_bits(1), Channel::new(3));
    (two.pass_program, three.play_sequence, four.channels) = (false, false, ChannelSet::from_bits(1 << 5));
    let mut studio = Studio::stopped(preset);
    studio.midi(&[0xC0, 0]).wait(1);
    assert_eq!(studio.bytes(port(1)), [(0, vec![0xC2, 0]), (0, vec![0xB2, 7, 90])]);
    assert_eq!(studio.bytes(port(2)), [(0, vec![0xB5, 7, 90])]);
    assert_eq!(studio.bytes(port(3)), [(0, vec![0xC0, 0])]);
    assert_eq!(studio.bytes(port(4)), []);
}

#[test]
fn a_note_that_a_program_leaves_on_is_ended_by_panic_bypass_or_a_new_preset() {
    let ends: [fn(&mut Studio) -> &mut Studio; 3] =
        [|s| s.after(0, Action::Panic), |s| s.set("Bypass=On"), |s| s.edit(true, |_| {})];
    for end in ends {
        let mut studio =
            Studio::stopped(with_program(arp(""), &[(&[0x90, 40, 1], 0), (&[0x90, 41, 1], 255)]));
        assert_eq!(end(studio.midi(&[0xC0, 0]).wait(500)).steps(4).notes(), [(0, 40, 500)]);
    }
}

#[test]
fn a_scene_a_key_and_a_controller_act_on_their_own_sample() {
    let mut preset = drawn(Source::Notes, "C4", "Gate=100");
    *preset.pattern_mut(T1, PatternId::clamped(2)) = pattern("D4");
    let setup = &mut preset.document.track_mut(T1).setup;
    (setup.switch, setup.pattern_keys) =
        (Switch::Step, Some(KeyRange::between(Pitch::clamped(24), Pitch::clamped(27))));
    preset.document.program_mut(ProgramId::default()).scene.push(SceneEntry {
        track: T1,
        pattern: Selection::default(),
        mute: true,
    });
    preset.document.bindings.push(Binding {
        channel: Channel::default(),
        controller: Data::clamped(20),
        param: ParamId::Track(T1, TrackParam::Mute),
    });
    let mut studio = Studio::playing(preset);
    studio.block = 8192;
    for (sample, bytes) in [(6000, [0x90, 25, 9]), (6100, [0xC0, 0, 0]), (18_000, [0xB0, 20, 0])] {
        studio.after(sample, Action::Midi(Message::from_bytes(&bytes).unwrap()));
    }
    assert_eq!(studio.steps(4).notes(), [(0, 60, 6000), (6000, 62, 100), (18_000, 60, -1)]);
}

#[test]
fn changing_an_output_or_going_offline_ends_its_notes() {
    let mut studio = Studio::playing(with_ports(drawn(Source::Notes, "C4*4 . . .", "")));
    studio
        .wait(100)
        .edit(false, |preset| preset.document.outputs[0].remap = Channel::new(2))
        .wait(100)
        .engine
        .set_offline(true);
    studio.steps(8).assert_tidy();
    assert_eq!(studio.bytes(port(1)), [(0, vec![0x90, 60, 100]), (100, vec![0x80, 60, 0])]);
    assert_eq!(studio.bytes(port(2)), [(0, vec![0x90, 60, 100]), (200, vec![0x80, 60, 0])]);
}

#[test]
fn clock_starts_follows_a_jump_and_stops() {
    let mut preset = with_ports(arp(""));
    preset.document.outputs[0].clock = true;
    preset.document.info_mut().clock_stops = true;
    let mut studio = Studio::playing(preset);
    studio.wait(1500).locate(2.2).wait(1300).roll(false).wait(2000);
    let expected: [(i64, &[u8]); 8] = [
        (0, &[0xFA]),
        (48, &[0xF8]),
        (1000, &[0xF8]),
        (1500, &[0xFC]),
        (1500, &[0xF2, 9, 0]),
        (1500, &[0xFB]),
        (2700, &[0xF8]),
        (2800, &[0xFC]),
    ];
    assert_eq!(studio.bytes(port(1)), expected.map(|(sample, bytes)| (sample, bytes.to_vec())));
    assert_eq!(studio.bytes(port(2)), []);
}

/// Sixteen tracks, four ports, and 128 full programs whose messages name them.
fn full_rig(delay: i32) -> Studio {
    let mut preset = with_ports(drawn(Source::Notes, "C4,E4 D4", ""));
    for id in TrackId::all() {
        preset.copy_track(id, &preset.clone(), T1);
        preset.document.track_mut(id).setup.channel = Some(Channel::from_index(id.index()));
    }
    for id in ProgramId::all() {
        let entry = |nth| ProgramMessage {
            data1: Data::from_index(nth),
            data2: Data::from_index(id.index()),
            delay: Delay::clamped(delay),
            ..Default::default()
        };
        preset.document.program_mut(id).messages = (0..16).map(entry).collect();
    }
    Studio::playing(preset)
}

#[test]
fn a_hundred_full_programs_a_second_under_sixteen_tracks_all_arrive_in_order() {
    for delay in [0, 255] {
        let mut studio = full_rig(delay);
        for nth in 0..1000 {
            studio.midi(&[0xC0, (nth % 128) as u8]).wait(480);
        }
        studio.roll(false).wait(5 * 48_000).assert_tidy();
        let message = |nth: i64, index: i64| {
            (nth * 480 + (index + 1) * 48 * i64::from(delay), vec![0xB0, index as u8, (nth % 128) as u8])
        };
        let mut expected: Vec<_> =
            (0..1000).flat_map(|nth| (0..16).map(move |index| message(nth, index))).collect();
        expected.sort_by_key(|message| message.0);
        for number in 1..=4 {
            assert!(
                studio
                    .bytes(port(number))
                    .into_iter()
                    .filter(|sent| sent.1[0] == 0xB0)
                    .eq(expected.iter().cloned())
            );
        }
        assert_eq!(studio.engine.overflows(), 0);
    }
}

#[test]
fn past_the_limits_the_overflow_is_counted_and_no_note_hangs() {
    let mut studio = full_rig(255);
    for _ in 0..Engine::WAITING_LIMIT / 16 + 3 {
        studio.midi(&[0xC0, 0]);
    }
    assert_eq!(studio.wait(100).engine.overflows(), 3);
    studio.log.refuse = true;
    studio.steps(3).roll(false).wait(100).log.refuse = false;
    studio.wait(1).assert_tidy();
    assert!(studio.engine.overflows() > 3);
}

#[test]
fn a_pedal_that_is_learned_while_it_is_down_still_comes_up() {
    let mut studio = Studio::playing(arp(""));
    let binding = Binding {
        channel: Channel::default(),
        controller: Data::SUSTAIN,
        param: ParamId::Global(GlobalParam::Fill),
    };
    studio.midi(&[0xB0, 64, 127]).wait(1).edit(false, |preset| _ = preset.document.bindings.push(binding));
    studio.midi(&[0xB0, 64, 0]).press(&[60]).wait(1000).release(&[60]).steps(4);
    assert_eq!(studio.notes(), [(1, 60, 1000)]);
}

#[test]
fn a_note_ends_although_another_output_has_come_to_agree_with_its_own() {
    let mut preset = arp("");
    preset.document.outputs.swap(0, 1);
    let mut studio = Studio::playing(preset);
    studio
        .press(&[60])
        .wait(100)
        .edit(false, |preset| preset.document.outputs[0].destination = Destination::Host);
    assert_eq!(studio.wait(5000).notes(), [(0, 60, 3000)]);
}

#[test]
fn bypass_goes_round_the_outputs_to_the_host() {
    let mut studio = Studio::playing(with_ports(arp("")));
    studio
        .press(&[60])
        .wait(100)
        .set("Bypass=On")
        .midi(&[0x93, 62, 9])
        .wait(100)
        .set("Bypass=Off")
        .release(&[60])
        .wait(100);
    assert_eq!(studio.bytes(Outlet::Host), [(100, vec![0x93, 62, 9]), (200, vec![0x83, 62, 0])]);
    studio.midi(&[0x83, 62, 0]).wait(1).assert_tidy();
}

#[test]
fn clock_that_is_switched_in_mid_song_stops_and_starts_its_follower() {
    let mut preset = with_ports(arp(""));
    preset.document.outputs[0].clock = true;
    let mut studio = Studio::playing(preset);
    studio.wait(500).edit(false, |preset| preset.document.outputs.swap(0, 1)).wait(5501);
    assert_eq!(studio.bytes(port(1))[2..], [(500, vec![0xFC])]);
    assert_eq!(studio.bytes(port(2)), [(500, vec![0xF2, 1, 0]), (500, vec![0xFB]), (6000, vec![0xF8])]);
}

#[test]
fn a_render_obeys_pattern_keys_and_input_from_before_its_first_bar() {
    let mut preset = drawn(Source::Notes, "C4", "Rate=1/1");
    *preset.pattern_mut(T1, PatternId::clamped(2)) = pattern("D4");
    preset.document.track_mut(T1).setup.pattern_keys =
        Some(KeyRange::between(Pitch::clamped(24), Pitch::clamped(35)));
    let at = |(beat, bytes): (f64, [u8; 3])| TimedMessage {
        beat,
        track: None,
        message: Message::from_bytes(&bytes).unwrap(),
    };
    let input = [
        (1.0, [0x90, 25, 9]),
        (1.0, [0x90, 70, 9]),
        (2.0, [0x80, 70, 0]),
        (3.0, [0x90, 71, 9]),
        (5.0, [0x80, 71, 0]),
    ];
    let settings = Render { input: input.map(at).into(), from_bar: 2, bars: Some(1), ..Render::default() };
    let messages = render(&preset, &settings).messages;
    assert_eq!(
        messages.iter().map(|timed| (timed.beat, timed.message.bytes()[1])).collect::<Vec<_>>(),
        [(4.0, 62), (6.0, 62)]
    );
}

#[test]
fn clock_runs_on_while_stopped_waits_a_millisecond_after_start_and_reaches_a_port_once() {
    let mut preset = with_ports(arp(""));
    preset.document.outputs.iter_mut().for_each(|output| output.clock = true);
    preset.document.outputs[3].destination = Destination::Port("Drums".into());
    let mut studio = Studio::stopped(preset);
    studio.wait(1500).locate(1.0).roll(true).wait(1200).roll(false).wait(2000);
    let expected: [(i64, &[u8]); 9] = [
        (0, &[0xF8]),
        (1000, &[0xF8]),
        (1500, &[0xF2, 4, 0]),
        (1500, &[0xFB]),
        (1548, &[0xF8]),
        (2500, &[0xF8]),
        (2700, &[0xFC]),
        (3500, &[0xF8]),
        (4500, &[0xF8]),
    ];
    let expected = expected.map(|(sample, bytes)| (sample, bytes.to_vec())).to_vec();
    assert_eq!(
        [1, 2, 3, 4].map(|number| studio.bytes(port(number))),
        [expected.clone(), vec![], vec![], expected]
    );
}

#[test]
fn bank_select_passes_or_stays_with_its_program_change() {
    let mut preset = with_ports(arp(""));
    preset.document.track_mut(T1).setup.channel = Channel::new(2);
    preset.document.outputs[1].pass_program = false;
    let mut studio = Studio::stopped(preset);
    studio.midi(&[0xB0, 0, 1]).midi(&[0xB0, 32, 2]).midi(&[0xC0, 5]).wait(1);
    assert_eq!(studio.bytes(port(1)), [(0, vec![0xB0, 0, 1]), (0, vec![0xB0, 32, 2]), (0, vec![0xC0, 5])]);
    assert_eq!(studio.bytes(port(2)), []);
}
