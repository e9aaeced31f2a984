//! The plugin as the framework sees it. `process` runs on the audio thread.

use crate::events::Translator;
use crate::jack_position::JackPosition;
use crate::preview::Preview;
use crate::store::{Changes, Setup, Store};
use crate::sysex::SysEx;
use crate::window::Window;
use crate::wrapper::{self, Part};
use alberti_engine::link::{self, Live};
use alberti_engine::{Action, Block, Event, Input, Outlet, Outlets};
use alberti_hardware::ports::{self, Feed};
use alberti_model::{GlobalParam, Message, ParamId, Preset, ProgramId, Value};
use nice_plug::context::process::SendEventError;
use nice_plug::prelude::*;
use nice_plug_egui::RepaintNotifier;
use std::sync::{Arc, OnceLock};

/// Enough for the 2,080 controllers that a VST3 host may send at once, and then some.
const INPUT_CAPACITY: usize = 4096;

/// What the standalone opens with.
pub(crate) struct Start {
    pub(crate) preset: Preset,
    pub(crate) setup: Setup,
    /// It listens to whatever is plugged in, but for `ignored_inputs`.
    pub(crate) hears_new_inputs: bool,
    pub(crate) ignored_inputs: Vec<String>,
    pub(crate) playing: bool,
    /// Its audio system may be JACK.
    pub(crate) may_use_jack: bool,
}

/// The framework builds the plugin without arguments.
pub(crate) static STANDALONE_START: OnceLock<Start> = OnceLock::new();
/// The standalone's store, to save from.
pub(crate) static STANDALONE_STORE: OnceLock<Arc<Store>> = OnceLock::new();

pub(crate) struct Alberti {
    pub(crate) store: Arc<Store>,
    live: Live,
    feed: Feed,
    translator: Translator,
    inputs: Vec<Input>,
    /// Input that the framework gave to one part of a block, but that belongs to the next.
    carried: Vec<Input>,
    jack: Option<JackPosition>,
    preview: Preview,
    repaint: RepaintNotifier,
    /// The Program parameter as last seen, and the state load that it was seen after. It fires
    /// when it changes, but not by a load.
    program: (Option<ProgramId>, Option<u64>),
    /// Only JACK has a real transport; the standalone's other backends claim to play for ever. So
    /// the standalone ignores the transport until it has once seen it stopped.
    trusts_transport: bool,
    standalone: bool,
}

impl Default for Alberti {
    fn default() -> Self {
        let preset = STANDALONE_START.get().map(|start| start.preset.clone()).unwrap_or_default();
        let (mut live, remote) = link::open(&preset);
        let (feed, ports) = ports::open();
        let store = Arc::new(Store::new(remote, ports, &preset));
        wrapper::offer_store(&store);
        let standalone = STANDALONE_START.get().is_some();
        if let Some(start) = STANDALONE_START.get() {
            store.restore(start.setup.clone());
            store.ports.set_ignored_inputs(&start.ignored_inputs);
            if start.hears_new_inputs {
                store.ports.listen_to_new_inputs();
            }
            if start.playing {
                live.engine().core_mut().set_playing(true);
            }
            STANDALONE_STORE.get_or_init(|| store.clone());
        }
        Self {
            store,
            live,
            feed,
            translator: Translator::default(),
            inputs: Vec::with_capacity(2 * INPUT_CAPACITY),
            carried: Vec::with_capacity(INPUT_CAPACITY),
            jack: STANDALONE_START
                .get()
                .filter(|start| start.may_use_jack)
                .and_then(|_| JackPosition::open()),
            preview: Preview::new(&preset.document),
            repaint: RepaintNotifier::new(),
            program: (None, None),
            trusts_transport: !standalone,
            standalone,
        }
    }
}

impl Plugin for Alberti {
    const NAME: &'static str = "Alberti";
    const VENDOR: &'static str = "Alberti";
    const URL: &'static str = "";
    const EMAIL: &'static str = "";
    const VERSION: &'static str = env!("CARGO_PKG_VERSION");
    /// Some hosts refuse a plugin that has no audio output.
    const AUDIO_IO_LAYOUTS: &'static [AudioIOLayout] = &[AudioIOLayout {
        main_input_channels: NonZeroU32::new(2),
        main_output_channels: NonZeroU32::new(2),
        ..AudioIOLayout::const_default()
    }];
    const MIDI_INPUT: MidiConfig = MidiConfig::MidiCCs;
    const MIDI_OUTPUT: MidiConfig = MidiConfig::MidiCCs;
    const INPUT_EVENT_CAPACITY: usize = INPUT_CAPACITY;
    /// The framework then splits blocks, and [`wrapper`] corrects the position of the parts.
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;

    type Editor = Window;
    type SysExMessage = SysEx;
    /// The framework's worker thread is shared, and dies with the first instance that has tasks left.
    type BackgroundTask = ();

    fn params(&self) -> Arc<dyn Params> {
        self.store.clone()
    }

    fn editor(&mut self, _: AsyncExecutor<Self>) -> Option<Window> {
        Some(Window::new(self.store.clone(), self.repaint.clone()))
    }

    fn filter_state(state: &mut PluginState) {
        Store::gather_params(state);
    }

    fn activate(
        &mut self,
        _: &AudioIOLayout,
        _: &BufferConfig,
        context: &mut impl ActivateContext<Self>,
    ) -> bool {
        self.translator.api = context.plugin_api();
        true
    }

    /// Nothing can be sent from here, so the note-offs go out at the start of the next block.
    fn reset(&mut self) {
        self.live.reset();
        self.translator.notes.clear();
        self.carried.clear();
        self.preview.silence();
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        _: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let frames = buffer.samples() as u32;
        let part = if self.standalone { Part::First } else { self.store.call.next_part(frames) };
        self.live.engine().set_offline(self.store.call.is_offline());
        self.inputs.clear();
        if self.carried.is_empty() {
            self.translator.begin_block();
        } else {
            self.inputs.append(&mut self.carried);
        }
        let loads = self.store.loads();
        if let Some(changes) = self.store.take_changes() {
            self.apply(changes, loads);
        }
        if self.program.1.is_none() {
            self.program = (self.live.engine().core().params().global.program, Some(loads));
        }
        while let Some(message) = self.feed.receive() {
            take(&mut self.inputs, Input::midi(0, message));
        }
        while let Some(event) = context.next_event() {
            self.translator.read(&event, |input| {
                match input.offset.checked_sub(frames).filter(|_| frames > 0 && !self.standalone) {
                    Some(offset) => take(&mut self.carried, Input { offset, ..input }),
                    None => take(&mut self.inputs, input),
                }
            });
        }
        let block = self.block(frames, context.transport(), part);
        let audio = buffer.as_slice();
        crate::subnormals::flush(audio);

        let global = self.live.engine().core().params().global;
        self.preview.begin_block(block.sample_rate, global.preview && !global.bypass);
        let first_sample = self.live.engine().core().now();
        self.feed.begin_block(first_sample, block.frames, block.sample_rate);
        let mut outlets = HostOutlets {
            feed: &mut self.feed,
            first_sample,
            context,
            translator: &self.translator,
            store: &self.store,
            preview: &mut self.preview,
            audio,
            program: &mut self.program.0,
        };
        if self.live.process_part(&block, part != Part::Later, &mut self.inputs, &mut outlets) {
            self.repaint.request_repaint();
        }
        self.preview.render_until(block.frames, audio);
        // Otherwise a CLAP host may put us to sleep for being silent.
        ProcessStatus::KeepAlive
    }
}

impl Alberti {
    /// `loads` is the count from before `changes` were taken.
    #[cold]
    fn apply(&mut self, changes: Changes, loads: u64) {
        self.live.take_score();
        let core = self.live.engine().core_mut();
        if changes.has_score() {
            self.preview.set_up(core.score().document());
        }
        let mut params = *core.params();
        for id in ParamId::all().filter(|&id| changes.includes(id)) {
            params.set(id, self.store.param(id).played());
        }
        core.set_params(&params);

        let seen = (params.global.program, Some(loads));
        let before = std::mem::replace(&mut self.program, seen);
        let no_load = seen.1 == before.1 && self.store.loads() == loads;
        if let Some(program) = seen.0.filter(|_| seen.0 != before.0 && no_load) {
            take(&mut self.inputs, Input { offset: 0, action: Action::Fire(program) });
        }
    }

    #[inline(always)]
    fn block(&mut self, frames: u32, host: &Transport, part: Part) -> Block {
        self.trusts_transport |= !host.playing;
        let metre = host.time_sig_numerator.zip(host.time_sig_denominator);
        let mut transport = alberti_engine::Transport {
            playing: host.playing && self.trusts_transport,
            beat: host.pos_beats.or_else(|| host.pos_beats()),
            tempo: host.tempo,
            bar_beats: metre.map(|(beats, unit)| f64::from(beats) * 4.0 / f64::from(unit)),
            bar_start: host.bar_start_pos_beats,
            looping: host.loop_range_beats,
        };
        if let Part::Moved(beat, bar_start) = part {
            (transport.beat, transport.bar_start) = (host.pos_beats.map(|_| beat), Some(bar_start));
        }
        if self.standalone && !self.follow_jack(host, &mut transport) {
            let info = &self.live.engine().core().score().document().info;
            let seconds = host.pos_samples.map(|samples| samples as f64 / f64::from(host.sample_rate));
            transport.beat = seconds.map(|seconds| seconds * info.tempo.bpm() / 60.0);
            (transport.tempo, transport.bar_beats) = (Some(info.tempo.bpm()), Some(info.metre.bar_beats()));
        }
        Block { frames, sample_rate: host.sample_rate.into(), transport }
    }

    /// Takes bars, beats and tempo from JACK, if it rolls and some program is its timebase master.
    #[inline(never)]
    fn follow_jack(&mut self, host: &Transport, transport: &mut alberti_engine::Transport) -> bool {
        let jack = self.jack.as_mut().filter(|_| transport.playing && host.bar_number.is_some());
        jack.and_then(|jack| jack.read(host.sample_rate.into(), transport)).is_some()
    }
}

/// If there is no room, the input that is lost might be a note-off, so everything is let go.
fn take(inputs: &mut Vec<Input>, input: Input) {
    match inputs.capacity() - inputs.len() {
        0 => {}
        1 => inputs.push(Input { action: Action::Panic, ..input }),
        _ => inputs.push(input),
    }
}

struct HostOutlets<'a, 'audio, C> {
    context: &'a mut C,
    feed: &'a mut Feed,
    first_sample: i64,
    translator: &'a Translator,
    store: &'a Store,
    preview: &'a mut Preview,
    audio: &'a mut [&'audio mut [f32]],
    program: &'a mut Option<ProgramId>,
}

impl<C: ProcessContext<Alberti>> Outlets for HostOutlets<'_, '_, C> {
    #[inline(always)]
    fn send(&mut self, outlet: Outlet, offset: u32, message: Message) -> bool {
        match outlet {
            Outlet::Host if let Some(sent) = self.store.call.send_clap_note(offset, message) => sent,
            Outlet::Host => self.translator.write(offset, message).is_none_or(|event| {
                !matches!(self.context.try_send_event(event), Err((_, SendEventError::HostBufferFull)))
            }),
            Outlet::Port(output) => self.feed.send(output, self.first_sample + i64::from(offset), message),
        }
    }

    #[inline(always)]
    fn played(&mut self, event: &Event) {
        self.preview.play(event, self.audio);
    }

    fn param_changed(&mut self, id: ParamId, raw: i32) {
        if id == ParamId::Global(GlobalParam::Program) {
            // The engine has fired it already.
            *self.program = ProgramId::new(raw);
        }
        self.store.set_from_engine(id, raw);
    }
}
