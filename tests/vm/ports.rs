//! Notes and clock over the ALSA port of a USB device that is pulled out and plugged in again.

use crate::daw::{BEAT, Daw, STEP, clap::Clap};
use crate::guest::wait_for;
use crate::usb_midi::UsbMidi;
use alberti_hardware::ports::{self, Feed};
use alberti_model::{Destination, Preset};
use std::time::Duration;

const CLOCK: &[u8] = &[0xF8];
const START: &[u8] = &[0xFA];
const CONTINUE: &[u8] = &[0xFB];
const STOP: &[u8] = &[0xFC];
const CHORD: [u8; 3] = [60, 64, 67];

/// Plays at no more than the speed of real time, as an audio device would have it.
fn play(daw: &mut Daw<Clap>, samples: i64) {
    for _ in 0..samples / 500 {
        daw.wait(500);
        std::thread::sleep(Duration::from_secs_f64(500.0 / daw.sample_rate));
    }
}

/// Plays a controller through the plugin, again and again, until the synth hears it.
fn wait_until_connected(daw: &mut Daw<Clap>, synth: &mut UsbMidi) {
    let (probe, last) = ([0xB0, 20, 1], [0xB0, 20, 2]);
    wait_for("the connection", || {
        play(daw.midi(probe), 500);
        synth.heard().contains(&probe.into()).then_some(())
    });
    play(daw.midi(last), 500);
    synth.hears_until(&last);
}

/// Each note-on and note-off, with how many clocks came before it.
fn notes_by_clock(heard: &[Vec<u8>]) -> Vec<(usize, [u8; 2])> {
    let clocks_before = |end| heard[..end].iter().filter(|message| *message == CLOCK).count();
    let notes = heard.iter().enumerate().filter(|(_, message)| matches!(message[0], 0x80 | 0x90));
    notes.map(|(place, message)| (clocks_before(place), [message[0], message[1]])).collect()
}

/// The same for `steps` of the arpeggio. A step has six clocks, and begins just after the first.
fn arpeggio(steps: std::ops::Range<usize>) -> Vec<(usize, [u8; 2])> {
    let note = |(nth, step): (usize, usize)| {
        [(6 * nth + 1, [0x90, CHORD[step % 3]]), (6 * nth + 3, [0x80, CHORD[step % 3]])]
    };
    steps.enumerate().flat_map(note).collect()
}

#[test]
fn the_clap_sends_notes_and_clock_and_a_synth_that_returns_rejoins_the_song() {
    let (mut synth, mut preset) = (UsbMidi::plugged_in("Synth"), Preset::default());
    preset.document.outputs[1].destination = Destination::Port(synth.port());
    preset.document.outputs[1].clock = true;
    let mut daw = Daw::clap().with(&preset);
    daw.set("T1 Rate", "1/16").set("T1 Gate", "40").roll(false);
    wait_until_connected(&mut daw, &mut synth);

    // Two beats, and the beginning of one more note.
    play(daw.roll(true).press(&CHORD), 2 * BEAT);
    let mut heard = synth.heard();
    play(daw.after(250, [0xB0, 20, 3]), 500);
    heard.extend(synth.hears_until(&[0xB0, 20, 3]));
    // A follower is given a millisecond between Start and the first clock. The first note does not wait.
    assert_eq!(heard[..3], [START, &[0x90, 60, 100], CLOCK]);
    assert_eq!(notes_by_clock(&heard)[1..], arpeggio(0..9)[1..17]);

    synth.set_plugged(false);
    play(&mut daw, 4 * BEAT - 500);
    synth.set_plugged(true);
    let mut heard = Vec::new();
    wait_for("the song to continue", || {
        play(&mut daw, STEP);
        heard.extend(synth.heard());
        heard.contains(&CONTINUE.into()).then_some(())
    });
    play(&mut daw, 2 * BEAT);
    let played = (daw.beat() * 4.0).round() as usize;
    play(daw.roll(false).release(&CHORD), 500);
    heard.extend(synth.hears_until(STOP));

    let joined = heard.iter().position(|message| message == CONTINUE).unwrap();
    let before = &heard[..joined - 1];
    let first_on = before.iter().position(|message| message[0] == 0x90).unwrap_or(before.len());
    assert!(before[..first_on].contains(&vec![0x80, 67, 0]), "the cut note hangs: {heard:02X?}");
    let [0xF2, low, high] = heard[joined - 1][..] else { panic!("no song position: {heard:02X?}") };
    let position = usize::from(high) << 7 | usize::from(low);
    assert!((24..played).contains(&position), "{position} of {played}");
    assert_eq!(notes_by_clock(&heard[joined..]), arpeggio(position..played));
}

#[track_caller]
fn receives(feed: &mut Feed, expected: &[[u8; 3]]) {
    for bytes in expected {
        assert_eq!(wait_for("a message", || feed.receive()).bytes()[..], bytes[..]);
    }
}

#[test]
fn keys_come_in_amid_clock_and_sysex_and_are_released_when_the_keyboard_is_pulled_out() {
    let (mut keys, (mut feed, ports)) = (UsbMidi::plugged_in("Keys"), ports::open());
    wait_for("the port's name", || ports.input_names().contains(&keys.port()).then_some(()));
    ports.set_inputs(&[keys.port()]);
    for key in [60, 62] {
        keys.wait_for_listener();
        let dump = [&[0xF0, 0x7D][..], &[0x55; 1000], &[0xF7]].concat();
        // The second key comes by running status.
        keys.play(&[START, CLOCK, &[0x91, key, 90], CLOCK, &[72, 80], &dump, &[0xB1, 64, 127]].concat());
        receives(&mut feed, &[[0x91, key, 90], [0x91, 72, 80], [0xB1, 64, 127]]);
        keys.set_plugged(false);
        receives(&mut feed, &[[0x81, key, 0], [0x81, 72, 0], [0xB1, 64, 0]]);
        keys.set_plugged(true);
    }
}
