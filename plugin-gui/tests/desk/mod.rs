//! An editor on a real engine, with a mouse.
#![allow(dead_code, reason = "each test file uses its own part")]

use alberti_engine::link::{self, Live, Remote};
use alberti_engine::{Block, Input, Outlet, Outlets, Transport};
use alberti_gui::{Commit, Editor, Host, HostKind};
use alberti_hardware::ports::{self, Ports};
use alberti_model::{Message, ParamId, Params, Preset};
use egui::{Event, Key, Modifiers, PointerButton, Pos2, Rect};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use std::sync::{Arc, Mutex};

/// Samples in a quarter note.
const BEAT: f64 = 24_000.0;

pub struct TestHost {
    remote: Remote,
    ports: Ports,
    params: Mutex<Params>,
    pub notice: Mutex<Option<String>>,
    pub midi_inputs: Mutex<Vec<String>>,
}

impl Host for TestHost {
    fn kind(&self) -> HostKind {
        HostKind::Standalone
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

pub struct Desk {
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
        let (live, remote) = link::open(preset);
        let (ports, params) = (ports::open().1, Mutex::new(preset.params));
        let host = Arc::new(TestHost {
            remote,
            ports,
            params,
            notice: Mutex::default(),
            midi_inputs: Mutex::default(),
        });
        // The harness keeps a margin of 8 points all round.
        let builder = Harness::builder()
            .with_size([size[0] + 16.0, size[1] + 16.0])
            .with_step_dt(0.05)
            .allow_missing_glyphs();
        let ui = builder.build_ui_state(|ui, editor: &mut Editor| editor.ui(ui), Editor::new(host.clone()));
        let mut desk = Self { ui, host, live, inputs: Vec::with_capacity(4096) };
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
        self.live.take_score();
        self.live.engine().core_mut().set_params(&self.host.params());
        let block =
            Block { frames: (beats * BEAT) as u32, sample_rate: 2.0 * BEAT, transport: Transport::default() };
        let mut listener = Listener(&self.host, Vec::new());
        self.live.process(&block, &mut self.inputs, &mut listener);
        let sent = listener.1;
        self.inputs.clear();
        self.settle();
        sent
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

    /// The widget with this label; of several, the one drawn last, as a menu is.
    pub fn rect(&self, label: &str) -> Rect {
        let control = |node: &egui_kittest::Node| {
            egui_kittest::kittest::NodeT::accesskit_node(node).role() != egui::Role::Label
        };
        self.ui
            .get_all_by_label(label)
            .filter(control)
            .last()
            .unwrap_or_else(|| panic!("no control is called {label}"))
            .rect()
    }

    fn button(&mut self, pos: Pos2, button: PointerButton, pressed: bool) {
        self.ui.event(Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE });
        self.ui.step();
    }

    /// Presses at the first point, moves through the others and lets go.
    pub fn drag_with(&mut self, button: PointerButton, path: &[Pos2]) -> &mut Self {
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
        let pos = self.rect(label).center();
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
        self.ui.event(Event::Text(text.into()));
        self.ui.step();
        self.ui.key_press(Key::Enter);
        self.settle()
    }

    /// Sets a field by typing into its right-click menu.
    pub fn set(&mut self, label: &str, text: &str) -> &mut Self {
        self.right_click(label).enter(text)
    }
}
