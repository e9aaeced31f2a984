//! The built CLAP, playing to a real MIDI port.

use crate::daw::{Daw, clap::Clap, vst3::Vst3};
use crate::listener::Listener;
use crate::machine::{Machine, WINDOW, wait_for};
use alberti_model::{Destination, Preset};
use vst3_host::plugin::ProcessMode;

#[test]
fn a_port_is_silent_in_an_offline_bounce_and_gets_its_note_off_when_the_plugin_closes() {
    let machine = Machine::studio(WINDOW, 1);
    // SAFETY: the other tests are waiting for their turn, and so read no variable.
    unsafe {
        std::env::set_var("JACK_DEFAULT_SERVER", &machine.shell.jack);
        std::env::set_var("JACK_NO_START_SERVER", "1");
    }
    let synth = Listener::start(&machine.shell, "synth");
    let mut preset = Preset::default();
    preset.document.outputs[1].destination = Destination::Port("synth:input".into());
    for (offline, key) in [(true, 50), (false, 60)] {
        let connections =
            || machine.shell.run("jack_lsp", &["-c", "synth:input"]).unwrap_or_default().lines().count();
        wait_for("the port to be free", || (connections() == 1).then_some(()));
        let plugin = Clap::prepared(48_000.0, |main| main.set_offline(offline));
        let mut daw = Daw::new(Box::new(plugin), 48_000.0).with(&preset);
        wait_for("the connection", || (connections() == 2).then_some(()));
        crate::desk::Mirror::pause(&machine.shell);
        assert_eq!(daw.press(&[key]).wait(512).pitches(), [key], "the host gets the note either way");
        if offline {
            crate::desk::Mirror::pause(&machine.shell);
        } else {
            assert_eq!(synth.messages().next().unwrap().1, [0x90, 60, 100]);
        }
    }
    assert_eq!(synth.messages().next().unwrap().1, [0x80, 60, 0]);

    // A VST3 host bounces, and then plays live again. Only the live note reaches the port.
    let connections =
        || machine.shell.run("jack_lsp", &["-c", "synth:input"]).unwrap_or_default().lines().count();
    wait_for("the port to be free", || (connections() == 1).then_some(()));
    let mut daw = Daw::new(Box::new(Vst3::new(48_000.0)), 48_000.0).with(&preset);
    wait_for("the connection", || (connections() == 2).then_some(()));
    crate::desk::Mirror::pause(&machine.shell);
    for (mode, key) in [(ProcessMode::Offline, 52), (ProcessMode::Realtime, 62)] {
        daw.plugin.0.stop_processing().unwrap();
        daw.plugin.0.set_process_mode(mode).unwrap();
        daw.plugin.0.start_processing().unwrap();
        assert_eq!(daw.locate(0.0).press(&[key]).wait(1024).pitches().last(), Some(&key));
        daw.wait(1024);
    }
    assert_eq!(synth.messages().next().unwrap().1, [0x90, 62, 100]);
    drop(daw);

    // A port that turns up in mid-song is told where the song is.
    preset.document.outputs[1].destination = Destination::Port("drums:input".into());
    preset.document.outputs[1].clock = true;
    let mut daw = Daw::clap().with(&preset);
    daw.locate(16.0).wait(512);
    let drums = Listener::start(&machine.shell, "drums");
    for _ in 0..300 {
        daw.wait(512);
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    let heard: Vec<_> = drums.messages().take(3).map(|message| message.1).collect();
    assert!(heard[0][0] == 0xF2 && heard[0][1] >= 64 && heard[1..] == [[0xFB], [0xF8]], "{heard:02x?}");
}
