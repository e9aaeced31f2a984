//! An empty home folder, with a screen and a JACK server if need be. All are private to one test.

use crate::desk::{Desk, Mirror};
use crate::jack::{Process, Server};
use alberti_model::Preset;
use egui::{PointerButton, Pos2};
use std::ffi::OsStr;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::sleep;
use std::time::{Duration, Instant};
use tempfile::TempDir;

/// The size at which a new editor opens.
pub const WINDOW: [u32; 2] = [1120, 700];

/// Polls until `ready` yields something. The limit is generous, as it only ends a hang.
#[track_caller]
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

pub fn spawn(command: &mut Command) -> Process {
    let name = command.get_program().to_owned();
    Process(
        command
            .spawn()
            .unwrap_or_else(|error| panic!("cannot run {name:?} ({error}); `cargo xtask test` installs it")),
    )
}

/// Runs commands that see only one machine.
#[derive(Clone)]
pub struct Shell {
    pub home: PathBuf,
    pub display: String,
    pub jack: String,
    /// Pixels in a point.
    zoom: f32,
}

pub struct Machine {
    pub shell: Shell,
    _jack: Option<Server>,
    _window_manager: Option<Process>,
    _screen: Option<Process>,
    _home: TempDir,
    /// These tests play in real time, so they take turns.
    _turn: MutexGuard<'static, ()>,
}

impl Machine {
    pub fn headless() -> Self {
        static TURN: Mutex<()> = Mutex::new(());
        let (_turn, _home) = (TURN.lock().unwrap_or_else(PoisonError::into_inner), TempDir::new().unwrap());
        let shell = Shell {
            home: _home.path().into(),
            display: String::new(),
            jack: "alberti-none".into(),
            zoom: 1.0,
        };
        Self { shell, _jack: None, _window_manager: None, _screen: None, _home, _turn }
    }

    pub fn with_screen([width, height]: [u32; 2]) -> Self {
        let (mut machine, screen) = (Self::headless(), format!("{width}x{height}x24"));
        let arguments = ["-displayfd", "1", "-screen", "0", &screen, "-nolisten", "tcp", "-noreset"];
        let mut server =
            spawn(Command::new("Xvfb").args(arguments).stdout(Stdio::piped()).stderr(Stdio::null()));
        let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        (machine.shell.display, machine._screen) = (format!(":{number}"), Some(server));
        machine
    }

    /// A screen that the standalone's window fills, and JACK's dummy driver at 48 kHz.
    pub fn studio(size: [u32; 2], zoom: u32) -> Self {
        Self::studio_on(size.map(|side| side * zoom), size, zoom)
    }

    /// The same, with room on the screen for other windows.
    pub fn studio_on(screen: [u32; 2], size: [u32; 2], zoom: u32) -> Self {
        let (mut machine, server) = (Self::with_screen(screen), Server::start(1024));
        (machine.shell.jack, machine.shell.zoom, machine._jack) =
            (server.name.clone(), zoom as f32, Some(server));
        let (config, ready) = (
            concat!(env!("CARGO_MANIFEST_DIR"), "/tests/desktop/openbox.xml"),
            machine.shell.home.join("ready"),
        );
        let arguments = ["--config-file", config, "--startup", "touch ready"];
        machine._window_manager =
            Some(spawn(machine.shell.command("openbox").args(arguments).stderr(Stdio::null())));
        wait_for("the window manager", || ready.exists().then_some(()));
        let setup = serde_json::json!({ "window": { "size": size, "zoom": zoom } });
        std::fs::create_dir_all(machine.shell.data()).unwrap();
        std::fs::write(machine.shell.data().join("standalone-setup.json"), setup.to_string()).unwrap();
        machine
    }
}

/// Dropping it closes its window, which must end the program cleanly.
pub struct Standalone<'a>(Process, &'a Shell);

impl Standalone<'_> {
    /// Ends it as a crash would.
    pub fn kill(mut self) {
        self.0.0.kill().unwrap();
        self.0.0.wait().unwrap();
        std::mem::forget(self);
    }
}

impl Drop for Standalone<'_> {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.1.xdotool("search --name ^Alberti$ windowactivate --sync key --window 0 alt+F4");
            assert!(wait_for("the standalone to end", || self.0.0.try_wait().unwrap()).success());
        }
    }
}

impl Shell {
    pub fn data(&self) -> PathBuf {
        self.home.join(".local/share/alberti")
    }

    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.env("HOME", &self.home).env("DISPLAY", &self.display).current_dir(&self.home);
        command.env("JACK_DEFAULT_SERVER", &self.jack).env("JACK_NO_START_SERVER", "1");
        ["XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME"]
            .iter()
            .for_each(|name| _ = command.env_remove(name));
        command.stdin(Stdio::null());
        command
    }

    /// Runs a program to its end, and returns what it printed if it succeeded.
    pub fn run(&self, program: &str, arguments: &[&str]) -> Option<String> {
        let output = self.command(program).args(arguments).output();
        let output = output
            .unwrap_or_else(|error| panic!("cannot run {program} ({error}); `cargo xtask test` installs it"));
        output.status.success().then(|| String::from_utf8_lossy(&output.stdout).into_owned())
    }

    pub fn connect(&self, from: &str, to: &str) {
        wait_for(&format!("{from} and {to}"), || self.run("jack_connect", &[from, to]));
    }

    /// What ImageMagick says of the screen: `%k` counts its colours, and `%#` is a hash of it.
    pub fn look(&self, format: &str) -> String {
        self.run("import", &["-window", "root", "-format", format, "info:"]).unwrap()
    }

    pub fn shows_editor(&self) -> bool {
        self.look("%k").trim().parse::<u32>().unwrap() > 200
    }

    /// Opens the standalone and waits until it has drawn. Its window is at the screen's top left.
    pub fn standalone(&self, arguments: &[&str]) -> Standalone<'_> {
        let process =
            spawn(self.command(env!("CARGO_BIN_EXE_alberti")).args(arguments).stderr(Stdio::null()));
        let window = wait_for("the window", || {
            self.run("xdotool", &["search", "--onlyvisible", "--name", "^Alberti$"])
        });
        let colours =
            || self.run("import", &["-window", window.trim(), "-format", "%k", "info:"])?.parse::<u32>().ok();
        wait_for("the editor", || colours().filter(|&colours| colours > 200));
        Standalone(process, self)
    }

    /// A desk whose every gesture is repeated by the real mouse and keyboard.
    pub fn desk(&self, preset: &Preset, size: [u32; 2]) -> Desk {
        let mut desk = Desk::with(preset, size.map(|side| side as f32));
        desk.mirror = Some(Box::new(self.clone()));
        desk
    }

    /// Waits until the standalone has saved a preset for which `test` holds.
    #[track_caller]
    pub fn wait_for_state(&self, test: impl Fn(&Preset) -> bool) {
        let saved = || alberti_formats::open(self.data().join("standalone.json").to_str()?).ok();
        wait_for("the standalone to hold what was drawn", || saved().filter(|saved| test(&saved.preset)));
    }

    pub fn xdotool(&self, script: &str) {
        self.run("xdotool", &script.split_whitespace().collect::<Vec<_>>()).expect("xdotool failed");
    }
}

/// The pauses give a software renderer time for a frame after each event.
impl Mirror for Shell {
    fn drag(&self, button: PointerButton, path: &[Pos2]) {
        let button = if button == PointerButton::Secondary { 3 } else { 1 };
        let to = |point: &Pos2| {
            format!("mousemove {:.0} {:.0} sleep 0.15", point.x * self.zoom, point.y * self.zoom)
        };
        let moves: Vec<_> = path.iter().map(to).collect();
        self.xdotool(&format!(
            "{} mousedown {button} sleep 0.15 {} mouseup {button} sleep 0.4",
            moves[0],
            moves[1..].join(" ")
        ));
    }

    fn enter(&self, text: &str) {
        self.run("xdotool", &["type", "--delay", "40", "--", text]).expect("xdotool failed");
        self.xdotool("sleep 0.15 key Return sleep 0.4");
    }

    fn pause(&self) {
        sleep(Duration::from_secs(1));
    }
}
