//! The standalone's audio device, on a machine whose sound cards are ALSA's stand-ins.

use crate::machine::{Machine, WINDOW, wait_for};
use alberti_model::Preset;

/// Pixels of the colour of trouble, in the strip at the bottom where messages appear.
const RED: &str = "-crop 1120x80+0+620 -fuzz 6% -fill black +opaque #FF8585 -fill white +opaque black";

#[test]
fn no_sound_is_said_in_the_window_and_a_chosen_device_plays_from_the_next_start() {
    let mut machine = Machine::studio(WINDOW, 1);
    machine.shell.jack = "alberti-none".into();
    let (shell, heard) = (&machine.shell, machine.shell.home.join("heard.raw"));
    let cards = format!(
        "pcm.!default {{ type hw card 31 }}
         pcm.speakers {{ type file file {heard:?} slave.pcm null hint.description Speakers }}"
    );
    std::fs::write(shell.home.join(".asoundrc"), cards).unwrap();
    let shows_trouble = || {
        let arguments = format!("x:root {RED} -format %[fx:round(mean*w*h)] info:");
        let count = shell.run("convert", &Vec::from_iter(arguments.split(' '))).unwrap();
        count.parse::<u32>().unwrap() > 200
    };

    let alberti = shell.standalone(&[]);
    wait_for("the message", || shows_trouble().then_some(()));
    let mut desk = shell.desk(&Preset::default(), WINDOW);
    let listed = shell.run(env!("CARGO_BIN_EXE_alberti"), &["--output-device", ""]).unwrap();
    desk.host.audio.lock().unwrap().devices = Some(listed.lines().map(String::from).collect());
    desk.click("Outputs").click("Audio device").see("Speakers").click("Speakers");
    drop(alberti);

    let _alberti = shell.standalone(&["Night Drive", "--play"]);
    wait_for("sound", || std::fs::read(&heard).ok().filter(|bytes| bytes.iter().any(|&byte| byte != 0)));
    assert!(!shows_trouble());
}
