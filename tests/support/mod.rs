//! Real programs for tests to run: an X server, JACK, and the standalone. Each is private to its
//! test and ends with it.
#![allow(dead_code, reason = "each test file uses its own part")]

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::sleep;
use std::time::{Duration, Instant};
use tempfile::TempDir;

/// A child process that is asked to stop, and then made to, when this is dropped.
pub struct Process(pub Child);

impl Process {
    pub fn spawn(command: &mut Command) -> Self {
        let name = command.get_program().to_string_lossy().into_owned();
        Self(command.spawn().unwrap_or_else(|error| panic!("cannot run {name} ({error}); `cargo xtask test` installs it")))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        if !matches!(self.0.try_wait(), Ok(None)) {
            return;
        }
        // JACK's programs clean up after an interrupt, and leave a stalled server after a kill.
        let _ = Command::new("kill").args(["-INT", &self.0.id().to_string()]).status();
        let deadline = Instant::now() + Duration::from_secs(2);
        while matches!(self.0.try_wait(), Ok(None)) && Instant::now() < deadline {
            sleep(Duration::from_millis(20));
        }
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// Polls until `ready` yields something. The limit is generous, as it only ends a hang.
pub fn wait_for<T>(what: &str, mut ready: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + Duration::from_secs(60);
    loop {
        if let Some(value) = ready() {
            return value;
        }
        assert!(Instant::now() < deadline, "gave up waiting for {what}");
        sleep(Duration::from_millis(100));
    }
}

/// The plugin library that cargo built for this test run.
pub fn library() -> PathBuf {
    let name = format!("{}alberti{}", std::env::consts::DLL_PREFIX, std::env::consts::DLL_SUFFIX);
    std::env::current_exe().unwrap().with_file_name(name)
}

/// Lays the library out as a VST3 bundle in `folder`.
pub fn vst3_bundle(folder: &Path) -> PathBuf {
    let bundle = folder.join("Alberti.vst3");
    let inside = bundle.join(format!("Contents/{}-linux", std::env::consts::ARCH));
    std::fs::create_dir_all(&inside).unwrap();
    std::fs::copy(library(), inside.join("Alberti.so")).unwrap();
    bundle
}

/// An empty home folder, and optionally a screen and a JACK server.
pub struct Desktop {
    services: Vec<Process>,
    pub home: TempDir,
    display: String,
    jack: String,
    /// These tests play in real time, so they take turns.
    _turn: MutexGuard<'static, ()>,
}

impl Desktop {
    pub fn headless() -> Self {
        static TURN: Mutex<()> = Mutex::new(());
        let turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        let jack = format!("alberti-test-{}", std::process::id());
        Self { services: Vec::new(), home: TempDir::new().unwrap(), display: String::new(), jack, _turn: turn }
    }

    pub fn with_screen(mut self, width: u32, height: u32) -> Self {
        let screen = format!("{width}x{height}x24");
        let arguments = ["-displayfd", "1", "-screen", "0", &screen, "-nolisten", "tcp", "-noreset"];
        let mut server = Process::spawn(Command::new("Xvfb").args(arguments).stdout(Stdio::piped()).stderr(Stdio::null()));
        let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        self.display = format!(":{number}");
        self.services.push(server);
        self
    }

    /// Starts JACK's dummy driver at 48 kHz. It waits for slow clients rather than skipping them.
    pub fn with_jack(mut self) -> Self {
        let arguments = ["-n", &self.jack, "--no-realtime", "--sync", "-d", "dummy", "-r", "48000", "-p", "1024"];
        let server = Process::spawn(self.command("jackd").args(arguments).stdout(Stdio::null()).stderr(Stdio::null()));
        self.services.push(server);
        self.wait_for_port("system:playback_1");
        self
    }

    /// A command that sees only this desktop.
    pub fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command.env("HOME", self.home.path()).env("DISPLAY", &self.display).current_dir(self.home.path());
        command.env("JACK_DEFAULT_SERVER", &self.jack).env("JACK_NO_START_SERVER", "1").env("JACK_NO_AUDIO_RESERVATION", "1");
        ["XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME"].iter().for_each(|name| _ = command.env_remove(name));
        command.stdin(Stdio::null());
        command
    }

    /// Runs a program to its end, and returns what it printed if it succeeded.
    pub fn run(&self, program: &str, arguments: &[&str]) -> Option<String> {
        let output = self.command(program).args(arguments).output();
        let output = output.unwrap_or_else(|error| panic!("cannot run {program} ({error}); `cargo xtask test` installs it"));
        output.status.success().then(|| String::from_utf8_lossy(&output.stdout).into_owned())
    }

    pub fn wait_for_port(&self, port: &str) {
        wait_for(port, || self.run("jack_lsp", &[]).filter(|ports| ports.contains(port)));
    }

    pub fn connect(&self, from: &str, to: &str) {
        wait_for("a JACK connection", || self.run("jack_connect", &[from, to]));
    }

    /// Opens the standalone and waits until it has drawn. Its window is at the screen's top left.
    pub fn standalone(&self, arguments: &[&str]) -> Process {
        let process = Process::spawn(self.command(env!("CARGO_BIN_EXE_alberti")).args(arguments).stderr(Stdio::null()));
        wait_for("the window", || {
            let colours = self.run("import", &["-window", "root", "-crop", "400x200+0+0", "-format", "%k", "info:"])?;
            (colours.trim().parse::<u32>().ok()? > 50).then_some(())
        });
        process
    }

    /// Presses a mouse button (1 is left, 3 right) at the first point, moves through the others
    /// and lets go. The pauses give a software renderer time for a frame at each.
    pub fn drag_with(&self, button: u8, path: &[(f32, f32)]) {
        let moves: Vec<_> = path.iter().map(|(x, y)| format!("mousemove {x:.0} {y:.0} sleep 0.15")).collect();
        let script = format!("{} mousedown {button} sleep 0.15 {} mouseup {button} sleep 0.35", moves[0], moves[1..].join(" "));
        self.run("xdotool", &script.split_whitespace().collect::<Vec<_>>()).expect("xdotool failed");
    }

    pub fn click(&self, x: f32, y: f32) {
        self.drag_with(1, &[(x, y)]);
    }

    pub fn screenshot(&self, path: &Path) {
        self.run("import", &["-window", "root", &path.to_string_lossy()]).expect("import failed");
    }
}

impl Drop for Desktop {
    fn drop(&mut self) {
        while self.services.pop().is_some() {}
    }
}
