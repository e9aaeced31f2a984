//! What the CLAP, VST3 and MIDI specifications ask of a plugin. Those about ports, JACK and the
//! editor are in `desktop`.

use crate::daw::{Daw, STEP, clap::Clap, tracks, vst3::Vst3};
use alberti_model::*;
use clack_host::events::Match;
use clack_host::events::event_types::{
    NoteChokeEvent, NoteExpressionEvent, NoteExpressionType, NoteOffEvent, NoteOnEvent,
};
use clack_host::prelude::Pckn;
use vst3_host::midi::{NoteExpressionType as Vst3Expression, PluginEventData};

const CHORD: &[u8] = &[60, 64, 67];

fn by_id(id: u32) -> Pckn {
    Pckn::new(Match::All, Match::All, Match::All, id)
}

fn start(daw: &mut Daw<Clap>, key: u16, id: u32) {
    daw.plugin.audio.events.push(&NoteOnEvent::new(0, Pckn::new(0_u16, 0_u16, key, id), 0.8));
}

#[test]
fn a_reset_forgets_the_keys_and_the_pedal_but_not_a_latched_chord() {
    for (latch, notes) in [("Off", 1), ("Hold", 3)] {
        let mut daw = Daw::clap().in_sixteenths();
        daw.set("T1 Latch", latch).midi([0xB0, 64, 127]).press(CHORD).wait(1000).plugin.audio.reset();
        assert_eq!(daw.steps(2).notes(), [(0, 60, 1000), (STEP, 64, 3000), (2 * STEP, 67, -1)][..notes]);
    }
}

#[test]
fn deactivating_a_vst3_forgets_the_keys() {
    let mut daw = Daw::new(Box::new(Vst3::new(48_000.0)), 48_000.0).in_sixteenths();
    daw.press(CHORD).wait(1000).plugin.0.stop_processing().unwrap();
    daw.plugin.0.start_processing().unwrap();
    assert_eq!(daw.steps(4).notes(), [(0, 60, 1000)]);
}

#[test]
fn a_choke_ends_a_latch() {
    for (key, pitches) in [(Match::All, &[60][..]), (Match::Specific(64_u16), &[60, 67, 60])] {
        let mut daw = Daw::clap().in_sixteenths();
        daw.set("T1 Latch", "Hold").press(CHORD).wait(100).release(CHORD).wait(900);
        daw.plugin
            .audio
            .events
            .push(&NoteChokeEvent::new(0, Pckn::new(Match::All, Match::All, key, Match::All)));
        assert_eq!(daw.steps(2).pitches(), pitches);
    }
}

#[test]
fn reset_all_controllers_lifts_the_pedals() {
    for pedal in [64, 66] {
        for mut daw in Daw::both() {
            daw.press(CHORD)
                .after(10, [0xB0, pedal, 127])
                .wait(100)
                .release(CHORD)
                .after(6900, [0xB0, 121, 0]);
            assert_eq!(daw.steps(4).notes(), [(0, 60, 3000), (STEP, 64, 1000)]);
        }
    }
}

#[test]
fn all_notes_off_clears_only_its_channel() {
    let track = |n| {
        format!(
            r#""{n}": {{"setup": {{"input": {n}}}, "params": {{"on": true, "order": "Up", "rate": "1/16", "latch": "Hold"}}}}"#
        )
    };
    for mut daw in Daw::both_with(&tracks(&format!("{}, {}", track(1), track(2)))) {
        daw.press(&[60]).midi([0x91, 72, 100]).midi([0x92, 40, 100]).after(1000, [0xB0, 123, 0]);
        assert_eq!(daw.steps(2).notes(), [(0, 40, -1), (0, 60, 1000), (0, 72, 4800), (STEP, 72, 4800)]);
    }
}

#[test]
fn a_note_off_that_names_only_an_id_ends_that_note() {
    let mut daw = Daw::clap();
    [(60, 7), (64, 8)].into_iter().for_each(|(key, id)| start(&mut daw, key, id));
    daw.set("T1 Order", "Off").wait(1000);
    [8, 99].into_iter().for_each(|id| daw.plugin.audio.events.push(&NoteOffEvent::new(0, by_id(id), 0.0)));
    assert_eq!(daw.wait(1000).notes(), [(0, 60, -1), (0, 64, 1000)]);
}

#[test]
fn an_expression_follows_the_note_that_went_out() {
    let preset = tracks(r#""1": {"setup": {"channel": 3}, "params": {"order": "Off", "transpose": 5}}"#);
    for (bypass, channel, pitch) in [("Off", 3, 65), ("On", 1, 60)] {
        let mut daw = Daw::clap().with(&preset);
        start(daw.set("Bypass", bypass), 60, 7);
        for kind in [NoteExpressionType::Tuning, NoteExpressionType::Pressure] {
            daw.plugin.audio.events.push(&NoteExpressionEvent::new(0, by_id(7), kind, 1.0));
        }
        let (channel, pitch) = (Channel::clamped(channel), Pitch::clamped(pitch));
        let expected = [
            Message::NoteOn(channel, pitch, Velocity::clamped(102)),
            Message::Expression(channel, pitch, Expression::Tuning, Amount::new(1.0)),
            Message::KeyPressure(channel, pitch, Data::clamped(127)),
        ];
        assert_eq!(daw.wait(64).sent, expected.map(|message| (0, message)));
        assert!(daw.plugin.audio.queue.note_ids.iter().eq([&-1]), "our notes have no id");
    }
}

#[test]
fn vst3_expressions_come_out_as_they_came_in() {
    let mut daw = Daw::new(Box::new(Vst3::new(48_000.0)), 48_000.0);
    let plugin = &mut daw.set("T1 Order", "Off").wait(64).plugin.0;
    let note = plugin.note_on_at(vst3_host::MidiChannel::Ch2, 60, 100, 0).unwrap();
    plugin.send_note_expression_at(note, Vst3Expression::Expression, 0.25, 0).unwrap();
    plugin.send_note_expression_at(note, Vst3Expression::Brightness, 0.75, 0).unwrap();
    plugin.process_audio(&mut vst3_host::AudioBuffers::new(2, 2, 64, 48_000.0)).unwrap();
    let sent: Vec<_> = plugin.take_output_events().into_iter().map(|event| event.data).collect();
    let PluginEventData::NoteOn { note_id, .. } = sent[0] else { panic!("{sent:?}") };
    let expression = |type_id, value| PluginEventData::NoteExpressionValue { type_id, note_id, value };
    assert_eq!(sent[1..], [expression(4, 0.25), expression(5, 0.75)]);
}

/// Controller 20 moves track 1's swing.
fn with_learnt_swing() -> Preset {
    let (mut preset, param) = (Preset::default(), ParamId::Track(TrackId::FIRST, TrackParam::Swing));
    preset.document.bindings.push(Binding {
        channel: Channel::default(),
        controller: Data::clamped(20),
        param,
    });
    preset
}

#[test]
fn with_the_editor_closed_the_host_is_told_what_a_controller_or_a_scene_changed() {
    let mut preset = with_learnt_swing();
    let entry = SceneEntry { track: TrackId::FIRST, pattern: Selection::clamped(7), mute: false };
    preset.document.program_mut(ProgramId::default()).scene.push(entry);

    let mut daw = Daw::clap().with(&preset);
    daw.plugin.audio.queue.is_full = true;
    daw.midi([0xB0, 20, 64]).midi([0xC0, 0, 0]).wait(64).plugin.audio.queue.is_full = false;
    let expected =
        [("T1 Pattern", "7"), ("T1 Swing", "38")].map(|(name, text)| daw.plugin.main.value_of(name, text));
    assert_eq!(
        daw.wait(128).plugin.audio.queue.changed,
        expected,
        "also after a block in which it had no room"
    );

    let mut daw = Daw::new(Box::new(Vst3::new(48_000.0)), 48_000.0).with(&preset);
    let swing = daw.midi([0xB0, 20, 127]).wait(64).plugin.0.find_parameter("T1 Swing").unwrap().id;
    assert_eq!(daw.plugin.0.get_parameter_changes(), [(swing, 1.0)]);
}

#[test]
fn stepped_clap_parameters_have_whole_values() {
    let mut daw = Daw::clap().with(&arbitrary::Maker::new(5).preset());
    for (name, default, value) in
        daw.plugin.main.listing().into_iter().filter(|param| !param.0.ends_with("Free Rate"))
    {
        assert!(default.fract() == 0.0 && value.fract() == 0.0, "{name}: {default}, {value}");
    }
    assert_eq!(daw.plugin.main.value_of("T1 Gate", "80").1, 79.0);
}
