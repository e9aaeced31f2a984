//! Programs and outputs on the built plugin.

use crate::daw::{Daw, state_of, tracks};
use alberti_formats::factory;
use alberti_model::*;

/// The factory's examples, with what Program Change 0 on channel 1 passes on and what program 1 sends.
type Example = (&'static str, &'static [&'static [u8]], &'static [&'static [u8]]);
const EXAMPLES: [Example; 4] = [
    ("Synth Recall", &[], &[&[0xC0, 41], &[0xB0, 7, 100], &[0xB0, 10, 64], &[0xB0, 74, 80], &[0xB0, 71, 40]]),
    ("Band Set-Up", &[], &[&[0xC0, 0], &[0xC1, 33], &[0xC2, 48], &[0xC9, 16]]),
    (
        "Gate Triggers",
        &[],
        &[
            &[0x90, 36, 127],
            &[0x90, 37, 127],
            &[0x90, 38, 127],
            &[0x80, 36, 0],
            &[0x80, 37, 0],
            &[0x80, 38, 0],
        ],
    ),
    // Each output is remapped to the channel of its number.
    (
        "Four Outputs",
        &[&[0xC0, 0], &[0xC2, 0]],
        &[&[0xC0, 10], &[0xC1, 10], &[0xB0, 7, 100], &[0xB1, 7, 100]],
    ),
];

#[test]
fn a_program_change_gives_each_examples_exact_bytes_on_its_own_sample() {
    for (name, passed, sequence) in EXAMPLES {
        let mut daw = Daw::clap().with(factory::find(name).unwrap());
        assert_eq!(daw.after(777, [0xC0, 0, 0]).steps(1).bytes(), [passed, sequence].concat(), "{name}");
        assert!(daw.sent.iter().all(|sent| sent.0 == 777));
    }
}

#[test]
fn the_program_parameter_fires_in_both_formats_but_not_when_a_project_opens() {
    for (name, _, sequence) in EXAMPLES {
        for mut daw in Daw::both_with(factory::find(name).unwrap()) {
            assert_eq!(daw.wait(512).set("Program", "1").steps(1).bytes(), sequence, "{name}");
            let saved = daw.plugin.save();
            daw.load(&state_of(&Preset::default())).wait(512).load(&saved).steps(1);
            assert_eq!((daw.sent.len(), daw.plugin.text("Program")), (sequence.len(), "1".into()));
            for mut reopened in Daw::both_at(48_000.0) {
                assert_eq!(reopened.load(&saved).steps(1).sent, []);
            }
        }
    }
}

#[test]
fn a_scene_and_a_learned_controller_move_parameters_that_are_then_saved() {
    let mut preset = Preset::default();
    let entry = SceneEntry { track: TrackId::FIRST, pattern: Selection::clamped(7), mute: true };
    preset.document.program_mut(ProgramId::clamped(2)).scene.push(entry);
    let param = ParamId::Track(TrackId::FIRST, TrackParam::Swing);
    preset.document.bindings.push(Binding {
        channel: Channel::default(),
        controller: Data::clamped(20),
        param,
    });
    let mut daw = Daw::clap().with(&preset);
    let saved = daw.midi([0xC0, 1, 0]).midi([0xB0, 20, 127]).wait(1024).plugin.main.save();
    let shown = ["t1_pattern", "t1_mute", "t1_swing"].map(|id| saved["params"][id].to_string());
    assert_eq!(shown, [r#"{"i32":7}"#, r#"{"bool":true}"#, r#"{"i32":75}"#]);
}

#[test]
fn a_hundred_full_programs_a_second_under_sixteen_tracks_lose_nothing() {
    let steps = (1..=16).map(|step| format!(r#""{step}": ["C4", "E4"]"#)).collect::<Vec<_>>().join(",");
    let track = |n| {
        format!(
            r#""{n}": {{"setup": {{"source": "Notes"}}, "patterns": {{"1": {{"steps": {{{steps}}}}}}},
               "params": {{"on": true, "order": "Off", "rate": "1/16", "transpose": {}}}}}"#,
            5 * n - 40
        )
    };
    let mut preset = tracks(&(1..=16).map(track).collect::<Vec<_>>().join(","));
    for id in ProgramId::all() {
        for number in 0..16 {
            let message = Message::from_bytes(&[0xB0, 20 + number, id.index() as u8]).unwrap();
            preset.document.program_mut(id).messages.push(ProgramMessage::from_message(message).unwrap());
        }
    }
    for (output, channel) in preset.document.outputs.iter_mut().zip(Channel::all()) {
        (output.destination, output.remap) = (Destination::Host, Some(channel));
    }
    let mut daw = Daw::clap().with(&preset);
    (0..1000).for_each(|n| _ = daw.after(480 * n, [0xC0, (n % 128) as u8, 0]));
    daw.wait(480_000).roll(false).wait(1).assert_tidy();
    for output in 0..4 {
        let own = daw.bytes().into_iter().filter(|bytes| bytes[0] & 15 == output);
        let (notes, others): (Vec<_>, Vec<_>) = own.partition(|bytes| bytes[0] < 0xA0);
        let program = |n: u32| {
            let n = (n % 128) as u8;
            [vec![0xC0 | output, n]]
                .into_iter()
                .chain((20..36).map(move |number| vec![0xB0 | output, number, n]))
        };
        assert!(others.into_iter().eq((0..1000).flat_map(program)));
        assert_eq!(notes.len(), 80 * 16 * 2 * 2);
    }
}
