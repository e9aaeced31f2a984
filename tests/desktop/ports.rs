//! The built CLAP, playing to a real MIDI port.

use crate::daw::{Daw, clap::Clap};
use crate::listener::Listener;
use crate::machine::{Machine, WINDOW, wait_for};
use alberti_model::{Destination, Preset};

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
}
