//! The standalone under JACK, played by a real mouse.

use crate::desk::flows;
use crate::listener::Listener;
use crate::machine::{Machine, WINDOW, spawn};
use alberti_model::Preset;
use std::process::Stdio;

#[test]
fn jack_midi_becomes_an_arpeggio_and_sound_and_a_click_changes_it() {
    let machine = Machine::studio(WINDOW, 1);
    let shell = &machine.shell;
    let _alberti = shell.standalone(&[]);
    let listener = Listener::on_alberti(shell);
    // A chord that is struck again every second, and never let go.
    let chord = "keys 48000 0 60 99000 0 64 99000 0 67 99000".split(' ');
    let _keys = spawn(shell.command("jack_midiseq").args(chord).stdout(Stdio::null()));
    shell.connect("keys:out", "alberti:midi_input");

    let arpeggio = |first: u8| {
        let notes: Vec<_> = listener.forget().onsets().skip_while(|note| note.2 != first).take(4).collect();
        notes.iter().map(|note| (note.0 - notes[0].0, note.2)).collect::<Vec<_>>()
    };
    assert_eq!(arpeggio(60), [(0, 60), (12_000, 64), (24_000, 67), (36_000, 60)]);
    shell.run("jack_rec", &["-f", "heard.wav", "-d", "1", "alberti:output_1"]).unwrap();
    let mut heard = hound::WavReader::open(shell.home.join("heard.wav")).unwrap();
    assert!(heard.samples::<i16>().any(|sample| sample.unwrap() > 1000));

    shell.desk(&Preset::default(), WINDOW).choose("Order", "Down").choose("Choose Rate", "1/16");
    assert_eq!(arpeggio(67), [(0, 67), (6000, 64), (12_000, 60), (18_000, 67)]);
}

#[test]
fn a_song_drawn_by_mouse_plays_as_drawn_and_is_back_at_the_next_start() {
    let machine = Machine::studio(WINDOW, 1);
    let shell = &machine.shell;
    let alberti = shell.standalone(&[]);
    let mut desk = shell.desk(&Preset::default(), WINDOW);
    flows::draw_a_song(&mut desk);
    shell.wait_for_state(|saved| saved.document == desk.preset().document);
    drop(alberti);

    let _alberti = shell.standalone(&[]);
    let listener = Listener::on_alberti(shell);
    shell.desk(&desk.preset(), WINDOW).click("Play");
    let notes: Vec<_> = listener.onsets().take(flows::the_song().len()).collect();
    let mut heard: Vec<_> =
        notes.iter().map(|note| ((note.0 - notes[0].0) as f64 / 6000.0, note.1, note.2)).collect();
    heard.sort_by(|a, b| a.partial_cmp(b).unwrap());
    assert_eq!(heard, flows::the_song());
}

#[test]
fn a_drawn_pattern_goes_to_the_simulated_keyboard_and_comes_back_equal() {
    let machine = Machine::studio(WINDOW, 1);
    let _alberti = machine.shell.standalone(&[]);
    flows::send_and_pull_back(&mut machine.shell.desk(&Preset::default(), WINDOW));
    machine.shell.wait_for_state(|saved| {
        let patterns = &saved.document.tracks[0].patterns;
        patterns[0].notes().count() == 4 && patterns[0] == patterns[1]
    });
}

#[test]
fn a_program_is_built_reordered_and_fired_by_mouse() {
    let machine = Machine::studio(WINDOW, 1);
    let _alberti = machine.shell.standalone(&[]);
    let listener = Listener::on_alberti(&machine.shell);
    flows::build_a_program(&mut machine.shell.desk(&Preset::default(), WINDOW));
    let sent: Vec<_> = listener.messages().take(3).collect();
    let sent: Vec<_> = sent.iter().map(|(at, bytes)| (at - sent[0].0, &bytes[..])).collect();
    assert_eq!(sent, [(0, &[0xC1, 127][..]), (0, &[0xB1, 74, 100]), (960, &[0xE1, 1, 64])]);
}

#[test]
fn the_real_keyboard_types_chords_sustains_and_durations_into_the_tracker() {
    let machine = Machine::studio(WINDOW, 1);
    let _alberti = machine.shell.standalone(&[]);
    machine.shell.desk(&Preset::default(), WINDOW).choose("Source", "Notes").click("Tracker");
    let keys = [
        "keydown shift",
        "key z",
        "key c",
        "keyup shift",
        "key equal",
        "key bracketright",
        "key x",
        "key x",
        "key ctrl+z",
        "key ctrl+z",
        "key ctrl+y",
    ];
    keys.iter().for_each(|key| machine.shell.xdotool(&format!("{key} sleep 0.3")));
    machine.shell.wait_for_state(|saved| {
        let text = alberti_formats::tracker::write(saved).map(|written| written.bytes).unwrap_or_default();
        String::from_utf8_lossy(&text).contains("3 48 52\n3 ==\n2 50\n3 ..\n")
    });
}

#[cfg(feature = "jack-midi")]
#[test]
fn keys_from_a_chosen_input_play_to_a_port_with_clock() {
    let machine = Machine::studio(WINDOW, 1);
    let shell = &machine.shell;
    let mut preset = Preset::default();
    preset.document.outputs[1].destination = alberti_model::Destination::Port("synth:input".into());
    preset.document.outputs[1].clock = true;
    std::fs::write(shell.home.join("rig.json"), alberti_formats::preset_json::to_string(&preset)).unwrap();
    std::fs::write(shell.data().join("standalone-setup.json"), r#"{"midi_inputs": ["keys:out"]}"#).unwrap();
    let _alberti = shell.standalone(&["rig.json", "--play"]);
    // Both devices are plugged in after the start.
    let synth = Listener::start(shell, "synth");
    let _keys = spawn(
        shell
            .command("jack_midiseq")
            .args("keys 48000 0 50 99000 0 57 99000".split(' '))
            .stdout(Stdio::null()),
    );
    let is_on = |bytes: &Vec<u8>, key| bytes[..] == [0x90, key, 64];
    let after_57 = synth.messages().map(|(_, bytes)| bytes).skip_while(|bytes| !is_on(bytes, 57));
    let one_step: Vec<_> = after_57.take_while(|bytes| !is_on(bytes, 50)).collect();
    assert_eq!(one_step.iter().filter(|bytes| **bytes == [0xF8]).count(), 12, "{one_step:?}");
    assert!(one_step.contains(&vec![0x80, 57, 0]));
}

#[cfg(feature = "jack-midi")]
#[test]
fn closing_the_window_ends_the_note_that_sounds_on_a_port_and_on_jacks_own() {
    let machine = Machine::studio(WINDOW, 1);
    let shell = &machine.shell;
    let mut preset = crate::daw::tracks(
        r#""1": {"setup": {"source": "Notes"}, "params": {"rate": "1/1", "gate": 100},
                 "patterns": {"1": {"length": 1, "steps": {"1": ["D3"]}}}}"#,
    );
    preset.document.outputs[1].destination = alberti_model::Destination::Port("synth:input".into());
    std::fs::write(shell.home.join("rig.json"), alberti_formats::preset_json::to_string(&preset)).unwrap();
    let synth = Listener::start(shell, "synth");
    let alberti = shell.standalone(&["rig.json", "--play"]);
    let listeners = [(synth, "synth:input"), (Listener::on_alberti(shell), "listener:input")];
    listeners.iter().for_each(|(listener, _)| assert_eq!(listener.onsets().next().unwrap().2, 50));
    drop(alberti);
    // Another device then plays, so that the listeners have something to end on.
    let _keys =
        spawn(shell.command("jack_midiseq").args("keys 4800 0 99 100".split(' ')).stdout(Stdio::null()));
    for (listener, port) in listeners {
        shell.connect("keys:out", port);
        let heard = listener.messages().map(|(_, bytes)| bytes).take_while(|bytes| bytes[1] != 99);
        assert_eq!(heard.filter(|bytes| bytes[1] == 50).last(), Some(vec![0x80, 50, 0]), "{port}");
    }
}

#[test]
fn under_a_jack_timebase_master_bars_and_beats_agree_in_any_metre() {
    let machine = Machine::studio(WINDOW, 1);
    let shell = &machine.shell;
    // The first and the last eighth of each bar.
    let preset = r#"{"version": 2, "tracks": {"1": {"setup": {"source": "Notes"},
        "params": {"order": "Off", "rate": "1/8", "retrigger": "Bar"},
        "patterns": {"1": {"length": 7, "steps": {"1": ["C4"], "7": ["G4"]}}}}}}"#;
    std::fs::write(shell.home.join("bars.json"), preset).unwrap();
    let _alberti = shell.standalone(&["bars.json"]);
    let listener = Listener::on_alberti(shell);
    // SAFETY: the other tests are waiting for their turn, and so read no variable.
    unsafe { std::env::set_var("JACK_DEFAULT_SERVER", &shell.jack) };
    let _master = crate::timebase::roll_in_seven_eight();
    let notes: Vec<_> = listener.onsets().take(4).collect();
    let notes: Vec<_> = notes.iter().map(|note| (note.0 - notes[0].0, note.2)).collect();
    assert_eq!(notes, [(0, 60), (72_000, 67), (84_000, 60), (156_000, 67)]);
}

#[test]
fn a_crash_in_mid_edit_loses_nothing_that_was_done_before_and_the_next_start_is_silent() {
    let machine = Machine::studio(WINDOW, 1);
    let shell = &machine.shell;
    let alberti = shell.standalone(&[]);
    let mut desk = shell.desk(&Preset::default(), WINDOW);
    desk.choose("Source", "Notes").stroke("Row C4", &[0, 1]).click("Play");
    // The button stays down, so this stroke never ends.
    let cell = desk.cell("Row G4", 4, 16);
    shell.xdotool(&format!("mousemove {:.0} {:.0} sleep 0.2 mousedown 1", cell.x, cell.y));
    let is_whole = |saved: &Preset| saved.document.tracks[0].patterns[0].notes().count() == 3;
    shell.wait_for_state(is_whole);
    alberti.kill();
    shell.xdotool("mouseup 1");

    let _alberti = shell.standalone(&[]);
    let listener = Listener::on_alberti(shell);
    // Were it playing, some C4 would come ahead of this note.
    shell.desk(&desk.preset(), WINDOW).set("Transpose", "1").click("Play");
    assert!(listener.onsets().take(3).map(|note| note.2).eq([61, 61, 68]));
}
