//! A JACK server of our own, and processes that end with the test.

use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

/// A process that is asked to end when dropped. JACK leaks its slots if it is killed outright.
pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        if matches!(self.0.try_wait(), Ok(None)) {
            let _ = Command::new("kill").args(["-INT", &self.0.id().to_string()]).status();
            let deadline = Instant::now() + Duration::from_secs(5);
            while matches!(self.0.try_wait(), Ok(None)) && Instant::now() < deadline {
                std::thread::sleep(Duration::from_millis(10));
            }
            let _ = self.0.kill().and_then(|()| self.0.wait());
        }
    }
}

/// A server on the dummy driver at 48 kHz.
pub struct Server {
    pub name: String,
    _process: Process,
}

impl Server {
    pub fn start(period: u32) -> Self {
        let name = format!("alberti-ports-{}", std::process::id());
        let mut jackd = Command::new("jackd");
        // Synchronous mode waits for a slow client instead of losing its messages.
        jackd.args(["-n", &name]).args("--no-realtime --sync -t 2000 -d dummy -r 48000 -p".split(' '));
        jackd.arg(period.to_string()).stdout(Stdio::null()).stderr(Stdio::null());
        let server = Self { _process: Process(jackd.spawn().expect("jackd, from the package jackd2")), name };
        assert!(server.command("jack_wait").args(["-w", "-t", "20"]).output().unwrap().status.success());
        server
    }

    /// A command whose JACK clients go to this server.
    pub fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command.env("JACK_DEFAULT_SERVER", &self.name).env("JACK_NO_START_SERVER", "1");
        command
    }
}
