//! What every check needs of the virtual machine.

use crate::jack::Process;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// Where the guest has the program.
const ALBERTI: &str = "/alberti/alberti";

/// Keeps a check from making devices on a computer that somebody uses.
pub fn require_guest() {
    assert!(Path::new(ALBERTI).exists(), "this is not the virtual machine: run `cargo xtask vm`");
}

/// The `alberti` program, with `home` as its home and working folder.
pub fn alberti(home: &Path) -> Command {
    let mut command = Command::new(ALBERTI);
    command.env("HOME", home).current_dir(home).stdin(Stdio::null());
    command
}

/// Starts a program whose messages are shown only if the check fails.
pub fn start(command: &mut Command) -> Process {
    let mut program = Process(command.stderr(Stdio::piped()).spawn().unwrap());
    let messages = BufReader::new(program.0.stderr.take().unwrap()).lines();
    std::thread::spawn(|| messages.map_while(Result::ok).for_each(|line| eprintln!("{line}")));
    program
}

/// Polls until `ready` yields something. The limit only ends a hang, and counts the guest's time.
#[track_caller]
pub fn wait_for<T>(what: &str, mut ready: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + Duration::from_secs(120);
    loop {
        if let Some(value) = ready() {
            return value;
        }
        assert!(Instant::now() < deadline, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// What the kernel says of the ALSA sequencer's client `name`, if there is one: ports and connections.
pub fn alsa_client(name: &str) -> Option<String> {
    let all = std::fs::read_to_string("/proc/asound/seq/clients").unwrap();
    let is_named = |client: &&str| client.split('"').nth(1) == Some(name);
    all.split("\nClient ").find(is_named).map(String::from)
}
