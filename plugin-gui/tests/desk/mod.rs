//! An editor on a real engine, with a mouse.
#![allow(dead_code, reason = "each test file uses its own part")]

pub mod flows;
pub mod home;

use alberti_engine::link::{self, Live, Remote};
use alberti_engine::{Block, Input, Outlet, Outlets, Transport};
use alberti_gui::{AudioOutput, Commit, Editor, Host, HostKind};
use alberti_hardware::ports::{self, Ports};
use alberti_model::{Message, ParamId, Params, Preset};
use egui::{Event, Key, Modifiers, PointerButton, Pos2, Rect};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

/// Samples in a quarter note.
const BEAT: f64 = 24_000.0;

pub struct TestHost {
    remote: Remote,
    ports: Ports,
    params: Mutex<Params>,
    pub notice: Mutex<Option<String>>,
    pub midi_inputs: Mutex<Vec<String>>,
    pub audio: Mutex<AudioOutput>,
    pub place: Place,
    /// The files that were handed to the mouse.
    pub dragged: Mutex<Vec<PathBuf>>,
    /// The files that were shown in their folder.
    pub shown: Mutex<Vec<PathBuf>>,
}

/// What the editor runs in.
#[derive(Clone, Default)]
pub struct Place {
    pub is_plugin: bool,
    pub cannot_drag: bool,
    pub unsaved_folder: Option<PathBuf>,
    pub screen: Option<[f32; 2]>,
}

impl Host for TestHost {
    fn kind(&self) -> HostKind {
        if self.place.is_plugin { HostKind::Clap } else { HostKind::Standalone }
    }

    fn remote(&self) -> &Remote {
        &self.remote
    }

    fn ports(&self) -> &Ports {
        &self.ports
    }

    fn params(&self) -> Params {
        *self.params.lock().unwrap()
    }

    fn commit(&self, commit: Commit) {
        commit.params.iter().for_each(|&(id, raw)| self.params.lock().unwrap().set(id, raw));
        commit.document.into_iter().for_each(|document| self.remote.publish(document, commit.new_preset));
    }

    fn notice(&self) -> Option<String> {
        self.notice.lock().unwrap().clone()
    }

    fn dismiss_notice(&self) {
        self.notice.lock().unwrap().take();
    }

    fn midi_inputs(&self) -> Vec<String> {
        self.midi_inputs.lock().unwrap().clone()
    }

    fn set_midi_inputs(&self, names: Vec<String>) {
        *self.midi_inputs.lock().unwrap() = names;
    }

    fn audio_output(&self) -> AudioOutput {
        self.audio.lock().unwrap().clone()
    }

    fn look_for_audio_devices(&self) {
        self.audio.lock().unwrap().devices.get_or_insert_with(|| vec!["Speakers".into()]);
    }

    fn choose_audio_device(&self, name: Option<String>) {
        self.audio.lock().unwrap().chosen = name;
    }

    fn unsaved_folder(&self) -> Option<PathBuf> {
        self.place.unsaved_folder.clone()
    }

    fn screen_size(&self) -> Option<[f32; 2]> {
        self.place.screen
    }

    fn drag_file(&self, file: &Path) -> bool {
        self.dragged.lock().unwrap().push(file.into());
        !self.place.cannot_drag
    }

    fn show_in_folder(&self, file: &Path) {
        self.shown.lock().unwrap().push(file.into());
    }
}

struct Listener<'a>(&'a TestHost, Vec<(f64, Message)>);

impl Outlets for Listener<'_> {
    fn send(&mut self, _: Outlet, offset: u32, message: Message) -> bool {
        self.1.push((f64::from(offset) / BEAT, message));
        true
    }

    fn param_changed(&mut self, id: ParamId, raw: i32) {
        self.0.params.lock().unwrap().set(id, raw);
    }
}

/// Repeats what is done at a desk in a real window, which has no labels to ask for.
pub trait Mirror {
    fn drag(&self, button: PointerButton, path: &[Pos2]);
    fn enter(&self, text: &str);
    /// Gives the window's other threads time.
    fn pause(&self);
}

pub struct Desk {
    pub mirror: Option<Box<dyn Mirror>>,
    pub ui: Harness<'static, Editor>,
    pub host: Arc<TestHost>,
    live: Live,
    inputs: Vec<Input>,
}

impl Desk {
    pub fn new() -> Self {
        Self::with(&Preset::default(), [1120.0, 700.0])
    }

    pub fn with(preset: &Preset, size: [f32; 2]) -> Self {
        Self::in_place(preset, size, Place::default())
    }

    pub fn in_place(preset: &Preset, size: [f32; 2], place: Place) -> Self {
        let (live, remote) = link::open(preset);
        let (ports, params) = (ports::open().1, Mutex::new(preset.params));
        let host = Arc::new(TestHost {
            remote,
            ports,
            params,
            notice: Mutex::default(),
            midi_inputs: Mutex::default(),
            audio: Mutex::default(),
            place,
            dragged: Mutex::default(),
            shown: Mutex::default(),
        });
        let draw = |ui: &mut egui::Ui, editor: &mut Editor| {
            // The harness keeps a margin that a real window does not have.
            let window = ui.ctx().content_rect();
            let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(window));
            ui.set_clip_rect(window);
            editor.ui(&mut ui);
        };
        let builder = Harness::builder().with_size(size).with_step_dt(0.05).allow_missing_glyphs();
        let ui = builder.build_ui_state(draw, Editor::new(host.clone()));
        let mut desk = Self { mirror: None, ui, host, live, inputs: Vec::with_capacity(4096) };
        desk.settle();
        desk
    }

    pub fn preset(&self) -> Preset {
        Preset { params: self.host.params(), document: self.host.remote.document() }
    }

    pub fn settle(&mut self) -> &mut Self {
        self.ui.run_steps(3);
        self
    }

    /// Queues a MIDI message for the start of the next [`Self::play`].
    pub fn midi(&mut self, bytes: &[u8]) -> &mut Self {
        self.inputs.push(Input::midi(0, Message::from_bytes(bytes).unwrap()));
        self
    }

    /// Runs the engine for so many quarter notes with the host stopped. Returns what it sent, and when.
    pub fn play(&mut self, beats: f64) -> Vec<(f64, Message)> {
        let sent = self.sound(beats);
        self.settle();
        sent
    }

    /// Like [`Self::play`], but draws no frame afterwards.
    pub fn sound(&mut self, beats: f64) -> Vec<(f64, Message)> {
        self.live.take_score();
        self.live.engine().core_mut().set_params(&self.host.params());
        let block =
            Block { frames: (beats * BEAT) as u32, sample_rate: 2.0 * BEAT, transport: Transport::default() };
        let mut listener = Listener(&self.host, Vec::new());
        self.live.process(&block, &mut self.inputs, &mut listener);
        self.inputs.clear();
        listener.1
    }

    /// Like [`Self::play`], for the beat and pitch of each note-on.
    pub fn hear(&mut self, beats: f64) -> Vec<(f64, u8)> {
        let onset = |(beat, message)| match message {
            Message::NoteOn(_, pitch, _) => Some((beat, pitch.get())),
            _ => None,
        };
        self.play(beats).into_iter().filter_map(onset).collect()
    }

    pub fn has(&self, label: &str) -> bool {
        self.ui.query_all_by_label_contains(label).next().is_some()
    }

    /// Draws frames until another thread has brought something about. The limit only ends a hang.
    #[track_caller]
    pub fn until(&mut self, done: impl Fn(&Self) -> bool) -> &mut Self {
        let start = Instant::now();
        while !done(self.settle()) {
            assert!(start.elapsed() < Duration::from_secs(30), "it never happened");
            std::thread::sleep(Duration::from_millis(5));
        }
        self.mirror.iter().for_each(|mirror| mirror.pause());
        self.settle()
    }

    /// Waits for a label that holds this text.
    #[track_caller]
    pub fn see(&mut self, text: &str) -> &mut Self {
        self.until(|desk| desk.has(text))
    }

    /// Clicks a control once it can be used.
    #[track_caller]
    pub fn press(&mut self, label: &str) -> &mut Self {
        self.until(|desk| desk.ui.query_all_by_label(label).any(|node| !node.accesskit_node().is_disabled()))
            .click(label)
    }

    /// A point in one step of a row, lane or ruler that spans the whole pattern.
    pub fn cell(&self, label: &str, step: usize, steps: usize) -> Pos2 {
        let rect = self.rect(label);
        egui::pos2(rect.left() + rect.width() * (step as f32 + 0.4) / steps as f32, rect.center().y)
    }

    /// Drags through these steps of a row of 16.
    pub fn stroke(&mut self, label: &str, steps: &[usize]) -> &mut Self {
        self.drag(&steps.iter().map(|&step| self.cell(label, step, 16)).collect::<Vec<_>>())
    }

    /// The widget with this label; of several, the one drawn last, as a menu is.
    pub fn rect(&self, label: &str) -> Rect {
        let control = |node: &egui_kittest::Node| node.accesskit_node().role() != egui::Role::Label;
        self.ui
            .get_all_by_label(label)
            .rfind(control)
            .unwrap_or_else(|| panic!("no control is called {label}"))
            .rect()
    }

    pub fn button(&mut self, pos: Pos2, button: PointerButton, pressed: bool) {
        self.ui.event(Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE });
        self.ui.step();
    }

    /// Presses at the first point, moves through the others and lets go.
    pub fn drag_with(&mut self, button: PointerButton, path: &[Pos2]) -> &mut Self {
        self.mirror.iter().for_each(|mirror| mirror.drag(button, path));
        for (index, &pos) in path.iter().enumerate() {
            self.ui.hover_at(pos);
            self.ui.step();
            if index == 0 {
                self.button(pos, button, true);
            }
        }
        self.button(path[path.len() - 1], button, false);
        // Long enough for the next click not to be a double one.
        self.ui.run_steps(7);
        self
    }

    pub fn drag(&mut self, path: &[Pos2]) -> &mut Self {
        self.drag_with(PointerButton::Primary, path)
    }

    pub fn click(&mut self, label: &str) -> &mut Self {
        self.drag(&[self.rect(label).center()])
    }

    pub fn double_click(&mut self, label: &str) -> &mut Self {
        self.double_click_at(self.rect(label).center())
    }

    pub fn double_click_at(&mut self, pos: Pos2) -> &mut Self {
        self.ui.hover_at(pos);
        [true, false, true, false]
            .into_iter()
            .for_each(|pressed| self.button(pos, PointerButton::Primary, pressed));
        self.settle()
    }

    pub fn right_click(&mut self, label: &str) -> &mut Self {
        self.drag_with(PointerButton::Secondary, &[self.rect(label).center()])
    }

    /// Opens a menu and chooses from it.
    pub fn choose(&mut self, menu: &str, choice: &str) -> &mut Self {
        self.click(menu).click(choice)
    }

    /// Types into whatever has the keyboard, then presses Enter.
    pub fn enter(&mut self, text: &str) -> &mut Self {
        self.mirror.iter().for_each(|mirror| mirror.enter(text));
        self.ui.event(Event::Text(text.into()));
        self.ui.step();
        self.ui.key_press(Key::Enter);
        self.settle()
    }

    /// Presses a key.
    pub fn key(&mut self, modifiers: Modifiers, key: Key) -> &mut Self {
        self.ui.key_press_modifiers(modifiers, key);
        self.settle()
    }

    /// A point in one bar of a row of the arrangement, which shows the whole song.
    pub fn bar(&self, label: &str, bar: f32) -> Pos2 {
        let summary = self.ui.query_all_by_label_contains(" bars, ").find_map(|node| node.value());
        let song = summary.and_then(|text| text.split(' ').next()?.parse::<u32>().ok());
        let (rect, shown) = (self.rect(label), (song.unwrap_or(0) + 4).max(16));
        egui::pos2(rect.left() + rect.width() * (bar - 0.5) / shown as f32, rect.center().y)
    }

    /// Clicks a bar of a track in the arrangement.
    pub fn click_bar(&mut self, track: u8, bar: f32) -> &mut Self {
        self.drag_bars(track, &[bar])
    }

    /// Drags through these bars of a track in the arrangement.
    pub fn drag_bars(&mut self, track: u8, bars: &[f32]) -> &mut Self {
        self.drag(
            &bars.iter().map(|&bar| self.bar(&format!("Clips of track {track}"), bar)).collect::<Vec<_>>(),
        )
    }

    /// Sets a field by typing into its right-click menu.
    pub fn set(&mut self, label: &str, text: &str) -> &mut Self {
        self.right_click(label).enter(text)
    }
}
