//! The CLAP, in clack-host.

use super::{LARGEST_BLOCK, Plugin, library};
use alberti_engine::{Block, Transport};
use alberti_model::{Amount, Message, Value};
use clack_extensions::gui::{GuiApiType, GuiConfiguration, GuiSize, HostGui, HostGuiImpl, PluginGui, Window};
use clack_extensions::params::{ParamInfoBuffer, PluginParams};
use clack_extensions::render::{PluginRender, RenderMode};
use clack_extensions::state::PluginState;
use clack_host::events::event_types::{
    MidiEvent, NoteExpressionType, NoteOffEvent, NoteOnEvent, ParamValueEvent, TransportEvent, TransportFlags,
};
use clack_host::events::io::{OutputEventBuffer, TryPushError};
use clack_host::events::spaces::CoreEventSpace;
use clack_host::events::{EventFlags, Match};
use clack_host::prelude::*;
use clack_host::utils::{BeatTime, SecondsTime};
use std::collections::BTreeMap;
use std::sync::LazyLock;

// SAFETY: it is our own plugin.
static ENTRY: LazyLock<PluginEntry> = LazyLock::new(|| unsafe { PluginEntry::load(library()) }.unwrap());

pub struct Host;

impl HostHandlers for Host {
    type Shared<'a> = Self;
    type MainThread<'a> = ();
    type AudioProcessor<'a> = ();

    fn declare_extensions(builder: &mut HostExtensions<Self>, _: &Self) {
        builder.register::<HostGui>();
    }
}

impl SharedHandler<'_> for Host {
    fn request_restart(&self) {}
    fn request_process(&self) {}
    fn request_callback(&self) {}
}

impl HostGuiImpl for Host {
    fn resize_hints_changed(&self) {}
    fn closed(&self, _: bool) {}

    fn request_resize(&self, _: GuiSize) -> Result<(), HostError> {
        Ok(())
    }

    fn request_show(&self) -> Result<(), HostError> {
        Ok(())
    }

    fn request_hide(&self) -> Result<(), HostError> {
        Ok(())
    }
}

/// An instance, as the two halves that a host keeps on different threads.
pub struct Clap {
    pub audio: Audio,
    pub main: Main,
}

pub struct Main(PluginInstance<Host>);

pub struct Audio {
    processor: StartedPluginAudioProcessor<Host>,
    ports: [AudioPorts; 2],
    pub input: [Vec<f32>; 2],
    pub output: [Vec<f32>; 2],
    /// What the next block gets, ahead of its MIDI.
    pub events: EventBuffer,
    /// What it gets after its MIDI of the same sample: a time, a parameter and its value.
    pub automation: Vec<(u32, ClapId, f64)>,
    pub queue: Queue,
}

/// Where the plugin's events arrive.
#[derive(Default)]
pub struct Queue {
    pub is_full: bool,
    /// The parameters that the plugin has told the host of, with their values.
    pub changed: Vec<(ClapId, f64)>,
    /// The note ids of the notes and expressions that the plugin sent.
    pub note_ids: std::collections::BTreeSet<i32>,
    pub sysex: Vec<Vec<u8>>,
    messages: Vec<(u32, Message)>,
}

impl OutputEventBuffer for Queue {
    fn try_push(&mut self, event: &UnknownEvent) -> Result<(), TryPushError> {
        let note = |status: u8, place: Pckn, velocity: f64| {
            [status | place.raw_channel() as u8, place.raw_key() as u8, (velocity * 127.0).round() as u8]
        };
        let bytes = match event.as_core_event() {
            _ if self.is_full => return Err(TryPushError::new()),
            Some(CoreEventSpace::NoteOn(on)) => note(0x90, on.pckn(), on.velocity()),
            Some(CoreEventSpace::NoteOff(off)) => note(0x80, off.pckn(), off.velocity()),
            Some(CoreEventSpace::Midi(midi)) => midi.data(),
            Some(CoreEventSpace::MidiSysEx(sysex)) => {
                // SAFETY: the plugin's buffer lasts as long as this call.
                self.sysex.push(unsafe { sysex.data() }.to_vec());
                return Ok(());
            }
            Some(CoreEventSpace::ParamValue(change)) => {
                self.changed.extend(change.param_id().map(|id| (id, change.value())));
                return Ok(());
            }
            Some(CoreEventSpace::NoteExpression(event)) => {
                let (place, kind) = (event.pckn(), event.expression_type().unwrap().into_raw());
                self.note_ids.insert(place.raw_note_id());
                if kind == NoteExpressionType::Pressure.into_raw() {
                    note(0xA0, place, event.value())
                } else {
                    let (channel, pitch) = (
                        Value::from_index(place.raw_channel() as usize),
                        Value::clamped(place.raw_key().into()),
                    );
                    let message = Message::Expression(
                        channel,
                        pitch,
                        Value::clamped(kind),
                        Amount::new(event.value() as f32),
                    );
                    self.messages.push((event.header().time(), message));
                    return Ok(());
                }
            }
            _ => return Ok(()),
        };
        self.messages.push((event.header().time(), Message::from_bytes(&bytes).unwrap()));
        Ok(())
    }
}

pub fn transport_event(transport: &Transport) -> TransportEvent {
    let (beat, bar, (from, to)) =
        (transport.beat.unwrap(), transport.bar_beats.unwrap(), transport.looping.unwrap_or_default());
    let mut flags =
        TransportFlags::HAS_TEMPO | TransportFlags::HAS_BEATS_TIMELINE | TransportFlags::HAS_TIME_SIGNATURE;
    flags.set(TransportFlags::IS_PLAYING, transport.playing);
    flags.set(TransportFlags::IS_LOOP_ACTIVE, transport.looping.is_some());
    TransportEvent {
        header: EventHeader::new_core(0, EventFlags::empty()),
        flags,
        song_pos_beats: BeatTime::from_float(beat),
        song_pos_seconds: SecondsTime::from_int(0),
        tempo: transport.tempo.unwrap(),
        tempo_inc: 0.0,
        loop_start_beats: BeatTime::from_float(from),
        loop_end_beats: BeatTime::from_float(to),
        loop_start_seconds: SecondsTime::from_int(0),
        loop_end_seconds: SecondsTime::from_int(0),
        bar_start: BeatTime::from_float(transport.bar_start.unwrap_or((beat / bar).floor() * bar)),
        bar_number: (beat / bar).floor() as i32,
        time_signature_numerator: (bar * 2.0) as u16,
        time_signature_denominator: 8,
    }
}

impl Audio {
    pub fn automate(&mut self, id: ClapId, value: f64) {
        self.events.push(&ParamValueEvent::new(0, id, Pckn::match_all(), value));
    }

    pub fn process(&mut self, block: &Block, input: &[(u32, [u8; 3])]) -> Vec<(u32, Message)> {
        for &(time, bytes @ [status, key, velocity]) in input {
            let place = Pckn::new(0_u16, u16::from(status & 15), u16::from(key), Match::All);
            match status >> 4 {
                9 if velocity > 0 => {
                    self.events.push(&NoteOnEvent::new(time, place, f64::from(velocity) / 127.0))
                }
                8 => self.events.push(&NoteOffEvent::new(time, place, f64::from(velocity) / 127.0)),
                _ => self.events.push(&MidiEvent::new(time, 0, bytes)),
            }
        }
        if !self.automation.is_empty() {
            for (time, id, value) in self.automation.drain(..) {
                self.events.push(&ParamValueEvent::new(time, id, Pckn::match_all(), value));
            }
            let mut unsorted = std::mem::take(&mut self.events);
            let mut events: Vec<_> = unsorted.iter().collect();
            events.sort_by_key(|event| event.header().time());
            events.into_iter().for_each(|event| self.events.push(event));
            unsorted.clear();
        }
        let (frames, [input_ports, output_ports]) = (block.frames as usize, &mut self.ports);
        let channels = self.input.iter_mut().map(|channel| InputChannel::variable(&mut channel[..frames]));
        let channels = AudioPortBufferType::f32_input_only(channels);
        let audio_in = input_ports.with_input_buffers([AudioPortBuffer { latency: 0, channels }]);
        let channels = AudioPortBufferType::f32_output_only(
            self.output.iter_mut().map(|channel| &mut channel[..frames]),
        );
        let mut audio_out = output_ports.with_output_buffers([AudioPortBuffer { latency: 0, channels }]);
        let (events_in, mut events_out) =
            (self.events.as_input(), OutputEvents::from_buffer(&mut self.queue));
        let transport = transport_event(&block.transport);
        let status = self.processor.process(
            &audio_in,
            &mut audio_out,
            &events_in,
            &mut events_out,
            None,
            Some(&transport),
        );
        assert_eq!(status.unwrap(), ProcessStatus::Continue);
        self.events.clear();
        // The room is kept, so that a benchmark does not count its growth as the plugin's work.
        let messages = self.queue.messages.clone();
        self.queue.messages.clear();
        messages
    }

    pub fn reset(&mut self) {
        self.processor.reset();
    }
}

impl Main {
    /// Each parameter's id and highest value, by name.
    pub fn params(&mut self) -> BTreeMap<String, (ClapId, f64)> {
        let plugin = self.0.plugin_handle();
        let (params, mut buffer) = (plugin.get_extension::<PluginParams>().unwrap(), ParamInfoBuffer::new());
        let entry = |index| {
            let info = params.get_info(&plugin, index, &mut buffer).unwrap();
            (String::from_utf8_lossy(info.name).into_owned(), (info.id, info.max_value))
        };
        (0..params.count(&plugin)).map(entry).collect()
    }

    /// Each parameter's name, default and value, in the order listed.
    pub fn listing(&mut self) -> Vec<(String, f64, f64)> {
        let plugin = self.0.plugin_handle();
        let (params, mut buffer) = (plugin.get_extension::<PluginParams>().unwrap(), ParamInfoBuffer::new());
        let entry = |index| {
            let info = params.get_info(&plugin, index, &mut buffer).unwrap();
            (
                String::from_utf8_lossy(info.name).into_owned(),
                info.default_value,
                params.get_value(&plugin, info.id).unwrap(),
            )
        };
        (0..params.count(&plugin)).map(entry).collect()
    }

    /// A parameter's id, and its value for a text.
    pub fn value_of(&mut self, name: &str, text: &str) -> (ClapId, f64) {
        let (id, text) = (self.params()[name].0, std::ffi::CString::new(text).unwrap());
        let plugin = self.0.plugin_handle();
        let value = plugin.get_extension::<PluginParams>().unwrap().text_to_value(&plugin, id, &text);
        (id, value.unwrap_or_else(|| panic!("{name} does not take {text:?}")))
    }

    pub fn load(&mut self, state: &[u8]) -> bool {
        let framed = [&(state.len() as u64).to_le_bytes(), state].concat();
        let plugin = self.0.plugin_handle();
        plugin.get_extension::<PluginState>().unwrap().load(&plugin, &mut &framed[..]).is_ok()
    }

    pub fn save(&mut self) -> serde_json::Value {
        let (plugin, mut framed) = (self.0.plugin_handle(), Vec::new());
        plugin.get_extension::<PluginState>().unwrap().save(&plugin, &mut framed).unwrap();
        serde_json::from_slice(&framed[8..]).unwrap()
    }

    /// Opens the editor inside an X11 window, and returns its size.
    pub fn open_editor(&mut self, parent: std::ffi::c_ulong) -> [u32; 2] {
        self.open_editor_after(parent, std::time::Duration::ZERO)
    }

    /// The same, as a host that shows the window only after a `pause`.
    pub fn open_editor_after(&mut self, parent: std::ffi::c_ulong, pause: std::time::Duration) -> [u32; 2] {
        self.open_editor_in(Window::from_x11_handle(parent), pause)
    }

    /// The same, inside any system's window.
    pub fn open_editor_in(&mut self, parent: Window, pause: std::time::Duration) -> [u32; 2] {
        let plugin = self.0.plugin_handle();
        let gui = plugin.get_extension::<PluginGui>().unwrap();
        let api_type = GuiApiType::default_for_current_platform().unwrap();
        gui.create(&plugin, GuiConfiguration { api_type, is_floating: false }).unwrap();
        let size = gui.get_size(&plugin).unwrap();
        // SAFETY: the caller's window outlives the editor.
        unsafe { gui.set_parent(&plugin, parent) }.unwrap();
        std::thread::sleep(pause);
        gui.show(&plugin).unwrap();
        [size.width, size.height]
    }

    pub fn close_editor(&mut self) {
        let plugin = self.0.plugin_handle();
        plugin.get_extension::<PluginGui>().unwrap().destroy(&plugin);
    }

    pub fn idle(&mut self) {
        self.0.call_on_main_thread_callback();
    }

    pub fn set_offline(&mut self, offline: bool) {
        let plugin = self.0.plugin_handle();
        let mode = if offline { RenderMode::Offline } else { RenderMode::Realtime };
        plugin.get_extension::<PluginRender>().unwrap().set(&plugin, mode).unwrap();
    }
}

impl Clap {
    pub fn new(sample_rate: f64) -> Self {
        Self::prepared(sample_rate, |_| {})
    }

    /// `prepare` runs before the instance is activated.
    pub fn prepared(sample_rate: f64, prepare: impl FnOnce(&mut Main)) -> Self {
        let info = HostInfo::new("Tests", "Alberti", "", "1").unwrap();
        let mut main =
            Main(PluginInstance::new(|_| Host, |_| (), &ENTRY, c"org.alberti.alberti", &info).unwrap());
        prepare(&mut main);
        let config =
            PluginAudioConfiguration { sample_rate, min_frames_count: 1, max_frames_count: LARGEST_BLOCK };
        let stereo = || [(); 2].map(|()| vec![0.0; LARGEST_BLOCK as usize]);
        let audio = Audio {
            processor: main.0.activate(|_, _| (), config).unwrap().start_processing().unwrap(),
            ports: [(); 2].map(|()| AudioPorts::with_capacity(2, 1)),
            input: stereo(),
            output: stereo(),
            events: EventBuffer::new(),
            automation: Vec::new(),
            queue: Queue::default(),
        };
        Self { audio, main }
    }
}

impl Plugin for Clap {
    fn process(&mut self, block: &Block, input: &[(u32, [u8; 3])]) -> Vec<(u32, Message)> {
        self.audio.process(block, input)
    }

    fn set_at(&mut self, offset: u32, name: &str, text: &str) {
        let (id, value) = self.main.value_of(name, text);
        match offset {
            0 => self.audio.automate(id, value),
            _ => self.audio.automation.push((offset, id, value)),
        }
    }

    fn text(&mut self, name: &str) -> String {
        let (id, mut buffer) = (self.main.params()[name].0, [0; 128]);
        let plugin = self.main.0.plugin_handle();
        let params = plugin.get_extension::<PluginParams>().unwrap();
        let text =
            params.value_to_text(&plugin, id, params.get_value(&plugin, id).unwrap(), &mut buffer).unwrap();
        String::from_utf8_lossy(text).into_owned()
    }

    fn save(&mut self) -> serde_json::Value {
        self.main.save()
    }

    fn load(&mut self, state: &[u8]) -> bool {
        self.main.load(state)
    }

    fn announces_loops(&self) -> bool {
        true
    }
}
