//! The editor in a real window, and its way back to the host.

use crate::audio;
use crate::drag::{self, Desktop, News, Post};
use crate::params::with_param;
use crate::plugin::STANDALONE_START;
use crate::store::Store;
use alberti_engine::link::{Command, Remote};
use alberti_gui::{AudioOutput, Commit, Host, HostKind};
use alberti_hardware::ports::Ports;
use alberti_model::{ParamId, Params};
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::{LogicalSize, NativeSize};
use nice_plug::editor::{Editor, HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor};
use nice_plug::prelude::PluginApi;
use nice_plug_egui::baseview::{HandlerError, WindowSize};
use nice_plug_egui::{
    EguiEditorHandle, EguiEditorState, EguiNiceSettings, Frame, NiceEguiApp, RepaintNotifier,
    create_egui_editor,
};
use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Where work that was never saved is kept, by the standalone and the plugins alike.
pub(crate) fn unsaved_folder() -> Option<PathBuf> {
    Some(alberti_formats::file::data_folder().ok()?.join("unsaved"))
}

/// The framework fixes an editor's size when the plugin is made, before any state is loaded. This
/// makes one afresh for each opening, at the size and zoom that were saved.
pub(crate) struct Window {
    bridge: Arc<Bridge>,
    /// Made on the first opening and kept, with its undo history.
    editor: OnceLock<Arc<Mutex<alberti_gui::Editor>>>,
    repaint: RepaintNotifier,
}

impl Window {
    pub(crate) fn new(store: Arc<Store>, repaint: RepaintNotifier) -> Self {
        // The standalone makes its window before its audio starts. It opens stopped, even if Run is Always.
        if STANDALONE_START.get().is_some_and(|start| !start.playing) {
            store.remote.send(Command::Play(false));
        }
        let bridge = Bridge { store, open: Mutex::default(), repaint: repaint.clone() };
        Self { bridge: Arc::new(bridge), editor: OnceLock::new(), repaint }
    }
}

impl Editor for Window {
    type Handle = EguiEditorHandle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        fallback_scale_factor: Option<f64>,
        context: GuiContext,
        host: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Self::Handle>, Box<dyn std::error::Error>> {
        self.bridge.store.note_editor();
        let saved = self.bridge.store.extras().window;
        let state = EguiEditorState::from_size(LogicalSize::new(saved.size[0], saved.size[1]), saved.zoom);
        let settings = EguiNiceSettings::new().with_tile("Alberti").with_resize_hint(self.resize_hint());
        let editor =
            self.editor.get_or_init(|| Arc::new(Mutex::new(alberti_gui::Editor::new(self.bridge.clone()))));
        let app = App {
            bridge: self.bridge.clone(),
            editor: editor.clone(),
            repaint: self.repaint.clone(),
            desktop: None,
            #[cfg(not(any(windows, target_os = "macos")))]
            reminder: None,
        };
        let window = create_egui_editor(state, self.repaint.clone(), settings, app)
            .ok_or("no editor could be made")?;
        window.spawn(parent, wait_for_parent, fallback_scale_factor, context, host)
    }

    fn size(&self) -> NativeSize<u32> {
        let saved = self.bridge.store.extras().window;
        let size = LogicalSize::new(saved.size[0] * saved.zoom, saved.size[1] * saved.zoom);
        NativeSize::from_size(size.into(), lock(&self.bridge.open).system_scale.unwrap_or(1.0))
    }

    fn resize_hint(&self) -> ResizeHint {
        ResizeHint::RESIZABLE.with_min_logical_size(alberti_gui::MIN_SIZE.into())
    }
}

struct App {
    bridge: Arc<Bridge>,
    editor: Arc<Mutex<alberti_gui::Editor>>,
    repaint: RepaintNotifier,
    /// Attached in the first frame, when the window is in its place; without a desktop if that failed.
    desktop: Option<(Option<Desktop>, Receiver<News>)>,
    #[cfg(not(any(windows, target_os = "macos")))]
    reminder: Option<crate::first_frame::Reminder>,
}

impl App {
    /// Hands the editor what the desktop has to tell.
    fn hear_desktop(&mut self, ctx: &egui::Context, frame: &Frame) {
        let (desktop, news) = self.desktop.get_or_insert_with(|| {
            let ((sender, news), repaint) = (channel(), self.repaint.clone());
            let post = Post { sender, repaint: Box::new(move || repaint.request_repaint()) };
            (Desktop::attach(frame.baseview_window(), post), news)
        });
        let Some(desktop) = desktop else { return };
        #[cfg(windows)]
        desktop.look_at_keys();
        let mut open = lock(&self.bridge.open);
        (open.screen, open.can_drag) =
            (desktop.screen_size(ctx.native_pixels_per_point().unwrap_or(1.0)), true);
        drop(open);
        let in_points = |pixels: [f32; 2]| egui::Pos2::from(pixels) / ctx.pixels_per_point();
        for news in news.try_iter() {
            match news {
                News::Hover(place) => lock(&self.editor).hover_files(place.map(in_points)),
                News::Drop(files, place) => lock(&self.editor).drop_files(files, in_points(place)),
                News::Capital { letter, shift } => {
                    let modifiers =
                        egui::Modifiers { ctrl: true, command: true, shift, ..Default::default() };
                    let press = |key| egui::Event::Key {
                        key,
                        physical_key: None,
                        pressed: true,
                        repeat: false,
                        modifiers,
                    };
                    let key = egui::Key::from_name(&letter.to_string());
                    ctx.input_mut(|input| input.events.extend(key.map(press)));
                }
                News::DragFailed(file) => self.bridge.report_failed_drag(&file),
                News::PointerTaken => {
                    ctx.stop_dragging();
                    ctx.input_mut(|input| input.pointer = Default::default());
                }
            }
        }
    }

    /// Starts the drag that this frame asked for.
    fn start_drag(&self, frame: &Frame) {
        let file = lock(&self.bridge.open).to_drag.take();
        if let (Some(file), Some((Some(desktop), _))) = (file, &self.desktop)
            && !desktop.drag(frame.baseview_window(), file.clone())
        {
            self.bridge.report_failed_drag(&file);
        }
    }
}

impl NiceEguiApp for App {
    fn build(
        &mut self,
        _: egui::Context,
        context: GuiContext,
        _frame: &mut Frame,
    ) -> Result<(), HandlerError> {
        lock(&self.bridge.open).context = Some(context);
        #[cfg(not(any(windows, target_os = "macos")))]
        {
            self.reminder = crate::first_frame::Reminder::start(_frame.baseview_window());
        }
        Ok(())
    }

    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut Frame) {
        #[cfg(not(any(windows, target_os = "macos")))]
        self.reminder.take();
        self.hear_desktop(ui.ctx(), frame);
        let mut editor = lock(&self.editor);
        // A fault in the editor must not take the host, and the user's project, down with it.
        if catch_unwind(AssertUnwindSafe(|| editor.ui(ui))).is_err() {
            editor.closed();
            *editor = alberti_gui::Editor::new(self.bridge.clone());
            let notice =
                "The editor hit a fault and was restarted. Your music is unharmed, but Undo starts afresh.";
            self.bridge.store.extras().notice = Some(notice.into());
        }
        drop(editor);
        self.start_drag(frame);
        lock(&self.bridge.open).system_scale = ui.ctx().native_pixels_per_point().map(f64::from);
    }

    fn resized(&mut self, size: WindowSize) {
        self.bridge.store.extras().window.size = [size.logical.width as f32, size.logical.height as f32];
    }

    fn zoom_factor_changed(&mut self, zoom: f32) {
        self.bridge.store.extras().window.zoom = zoom;
    }
}

/// The framework never calls `editor_closed`, but it drops the app with its window.
impl Drop for App {
    fn drop(&mut self) {
        // By now the plugin may be half gone, so the host is told nothing more.
        let mut open = lock(&self.bridge.open);
        *open = OpenWindow { system_scale: open.system_scale, ..OpenWindow::default() };
        drop(open);
        lock(&self.editor).closed();
        crate::cli::ending::window_closed();
    }
}

#[derive(Default)]
struct OpenWindow {
    /// The way to the host, while the window is open.
    context: Option<GuiContext>,
    /// The parameters whose gesture has begun.
    moving: BTreeSet<ParamId>,
    /// The document has changed in this gesture.
    edited: bool,
    system_scale: Option<f64>,
    /// See [`Host::screen_size`].
    screen: Option<[f32; 2]>,
    can_drag: bool,
    /// The file that is to be dragged once the frame is drawn.
    to_drag: Option<PathBuf>,
}

struct Bridge {
    store: Arc<Store>,
    open: Mutex<OpenWindow>,
    repaint: RepaintNotifier,
}

impl Bridge {
    fn report_failed_drag(&self, file: &Path) {
        let notice = format!("The drag could not be started. The file is {}", file.display());
        self.store.extras().notice = Some(notice);
    }

    /// Tells the host a parameter's value. No lock is held meanwhile, as the host may call back.
    fn report(&self, id: ParamId) {
        let mut open = lock(&self.open);
        let Some(context) = open.context.clone() else { return };
        let begins = open.moving.insert(id);
        drop(open);
        with_param!(self.store.param(id), param => {
            if begins {
                context.param_setter().begin_set_parameter(param);
            }
            context.param_setter().set_parameter(param, nice_plug::prelude::Param::unmodulated_plain_value(param));
        });
    }
}

impl Host for Bridge {
    fn kind(&self) -> HostKind {
        match lock(&self.open).context.as_ref().map(GuiContext::plugin_api) {
            Some(PluginApi::Clap) => HostKind::Clap,
            Some(PluginApi::Standalone) => HostKind::Standalone,
            Some(PluginApi::Vst3) | None => HostKind::Vst3,
        }
    }

    fn remote(&self) -> &Remote {
        &self.store.remote
    }

    fn ports(&self) -> &Ports {
        &self.store.ports
    }

    fn params(&self) -> Params {
        self.store.params()
    }

    fn commit(&self, commit: Commit) {
        lock(&self.open).edited |= commit.document.is_some();
        self.store.edit(&commit);
        commit.params.iter().for_each(|&(id, _)| self.report(id));
    }

    fn end_gesture(&self) {
        let mut open = lock(&self.open);
        let Some(context) = open.context.clone() else { return };
        let (moved, edited) = (std::mem::take(&mut open.moving), std::mem::take(&mut open.edited));
        drop(open);
        let setter = context.param_setter();
        moved
            .into_iter()
            .for_each(|id| with_param!(self.store.param(id), param => setter.end_set_parameter(param)));
        if edited {
            let touched = &self.store.touched;
            setter.begin_set_parameter(touched);
            setter.set_parameter(touched, !touched.value());
            setter.end_set_parameter(touched);
        }
    }

    fn loads(&self) -> u64 {
        self.store.loads()
    }

    fn notice(&self) -> Option<String> {
        let notice = self.store.extras().notice.clone();
        notice.or_else(|| audio::report().trouble.clone())
    }

    fn dismiss_notice(&self) {
        if self.store.extras().notice.take().is_none() {
            audio::report().trouble = None;
        }
    }

    fn audio_output(&self) -> AudioOutput {
        audio::report().output.clone()
    }

    fn look_for_audio_devices(&self) {
        let repaint = self.repaint.clone();
        std::thread::spawn(move || {
            let names = audio::device_names();
            audio::report().output.devices = Some(names);
            repaint.request_repaint();
        });
    }

    fn choose_audio_device(&self, name: Option<String>) {
        let mut report = audio::report();
        (report.output.chosen, report.trouble) = (name, None);
    }

    fn midi_inputs(&self) -> Vec<String> {
        self.store.extras().midi_inputs.clone()
    }

    fn set_midi_inputs(&self, names: Vec<String>) {
        self.store.set_midi_inputs(names);
    }

    fn unsaved_folder(&self) -> Option<PathBuf> {
        unsaved_folder()
    }

    fn screen_size(&self) -> Option<[f32; 2]> {
        lock(&self.open).screen
    }

    fn drag_file(&self, file: &Path) -> bool {
        let mut open = lock(&self.open);
        open.to_drag = open.can_drag.then(|| file.into());
        open.can_drag
    }

    fn show_in_folder(&self, file: &Path) {
        drag::show_in_folder(file);
    }
}
