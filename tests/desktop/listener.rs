//! What comes out of a JACK MIDI port.

use crate::jack::Process;
use crate::machine::{Shell, spawn};
use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

/// Another process, which listens to the port `NAME:input`.
pub struct Listener(Receiver<(i64, Vec<u8>)>, #[expect(dead_code, reason = "held to be dropped")] Process);

impl Listener {
    pub fn start(shell: &Shell, name: &str) -> Self {
        let mut process = spawn(shell.command("jack_midi_dump").args(["-a", name]).stdout(Stdio::piped()));
        let (lines, (sender, messages)) =
            (BufReader::new(process.0.stdout.take().unwrap()).lines(), channel());
        std::thread::spawn(move || {
            for line in lines.map_while(Result::ok) {
                let (sample, rest) = line.split_once(':').unwrap();
                let bytes = rest.split_whitespace().map_while(|word| u8::from_str_radix(word, 16).ok());
                let _ = sender.send((sample.trim().parse().unwrap(), bytes.collect()));
            }
        });
        Self(messages, process)
    }

    pub fn on_alberti(shell: &Shell) -> Self {
        let listener = Self::start(shell, "listener");
        shell.connect("alberti:midi_output", "listener:input");
        listener
    }

    pub fn forget(&self) -> &Self {
        self.0.try_iter().for_each(drop);
        self
    }

    pub fn messages(&self) -> impl Iterator<Item = (i64, Vec<u8>)> {
        std::iter::repeat_with(|| self.0.recv_timeout(Duration::from_secs(30)).expect("no more MIDI came"))
    }

    /// The sample, channel and pitch of each note-on.
    pub fn onsets(&self) -> impl Iterator<Item = (i64, u8, u8)> {
        self.messages()
            .filter(|(_, bytes)| bytes[0] >> 4 == 9)
            .map(|(at, bytes)| (at, bytes[0] % 16 + 1, bytes[1]))
    }
}
