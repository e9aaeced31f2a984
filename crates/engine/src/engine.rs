//! The live rig around the core: programs, scenes, learned controllers and the four outputs.

use crate::event::{Action, Block, Input};
use crate::outputs::{self, Dispatch, Outlets, Sender};
use crate::score::Score;
use crate::sequencer::ArpeggiatorCore;
use alberti_model::{
    Data, Destination, GlobalParam, Message, OutputId, OutputSet, ParamId, PatternId, Preset, ProgramId,
    SceneEntry, TrackId, TrackParam, Value,
};
use std::sync::Arc;

/// An [`ArpeggiatorCore`] with programs and outputs. Only making one allocates.
#[derive(Debug)]
pub struct Engine {
    core: ArpeggiatorCore,
    dispatch: Dispatch,
    /// The input for the core that has been gathered so far.
    gathered: Vec<Input>,
    offline: bool,
    /// What must be ended at the start of the next block.
    stale_outputs: OutputSet,
    stale_programs: bool,
}

impl Engine {
    /// The most input events that are handed to the core at once. More are still all taken.
    const GATHER: usize = 4096;
    /// The most program messages that wait at once. A program that would pass it is dropped whole.
    pub const WAITING_LIMIT: usize = outputs::WAITING_LIMIT;

    /// An engine that plays `preset`.
    pub fn new(preset: &Preset) -> Self {
        let mut engine = Self {
            core: ArpeggiatorCore::new(preset),
            dispatch: Dispatch::new(preset.document.programs.clone()),
            gathered: Vec::with_capacity(Self::GATHER),
            offline: false,
            stale_outputs: OutputSet::NONE,
            stale_programs: false,
        };
        engine.configure_outputs();
        engine
    }

    /// The core, to ask.
    pub fn core(&self) -> &ArpeggiatorCore {
        &self.core
    }

    /// The core, to set parameters on. Swap scores with [`Self::swap_score`].
    pub fn core_mut(&mut self) -> &mut ArpeggiatorCore {
        &mut self.core
    }

    /// How many messages and programs have found no room so far.
    pub fn overflows(&self) -> u64 {
        self.dispatch.dropped + self.dispatch.router.refused()
    }

    /// Like [`ArpeggiatorCore::swap_score`].
    pub fn swap_score(&mut self, score: &mut Arc<Score>) {
        self.core.swap_score(score);
        let (old, new) = (&**score, self.core.score());
        self.dispatch.programs = new.document().programs.clone();
        self.stale_programs |= old.edition != new.edition;
        for (id, (old, new)) in
            OutputId::all().zip(old.document().outputs.iter().zip(&new.document().outputs))
        {
            if (&old.destination, old.channels, old.remap) != (&new.destination, new.channels, new.remap) {
                self.stale_outputs = self.stale_outputs.with(id, true);
            }
        }
        let clock_changed = old.document().info.clock_stops != new.document().info.clock_stops;
        self.configure_outputs();
        if clock_changed {
            self.core.restart_midi_clock(self.dispatch.router.clock != OutputSet::NONE);
        }
    }

    /// Ports stay silent while the host renders offline.
    #[inline]
    pub fn set_offline(&mut self, offline: bool) {
        if self.offline != offline {
            self.offline = offline;
            let outputs = &self.core.score().document().outputs;
            for id in
                OutputId::all().filter(|id| matches!(outputs[id.index()].destination, Destination::Port(_)))
            {
                self.stale_outputs = self.stale_outputs.with(id, true);
            }
            self.configure_outputs();
        }
    }

    /// Ends every note at the start of the next block. Keys that were down are forgotten, as a host
    /// that resets owes no note-offs for them. A latched chord stays.
    pub fn reset(&mut self) {
        self.core.reset();
        self.stale_programs = true;
    }

    fn configure_outputs(&mut self) {
        let router = &mut self.dispatch.router;
        let before = router.clock;
        router.configure(&self.core.score().document().outputs, !self.offline);
        if router.clock != before || router.clock.bits() & self.stale_outputs.bits() != 0 {
            self.core.restart_midi_clock(router.clock != OutputSet::NONE);
        }
    }

    /// Plays one block. `inputs` are in time order, and so is what goes to `outlets`.
    #[inline]
    pub fn process(&mut self, block: &Block, inputs: &[Input], outlets: &mut impl Outlets) {
        self.begin(block);
        self.play(block.frames, inputs, outlets);
    }

    #[inline]
    pub(crate) fn begin(&mut self, block: &Block) {
        self.dispatch.begin_block(self.core.now());
        self.core.begin(block);
        self.dispatch.sample_rate = self.core.clock().sample_rate;
    }

    pub(crate) fn begin_part(&mut self, frames: u32) {
        self.dispatch.begin_block(self.core.now());
        self.core.begin_part(frames);
    }

    #[inline]
    pub(crate) fn play(&mut self, frames: u32, inputs: &[Input], outlets: &mut impl Outlets) {
        if frames > 0 {
            self.end_stale_notes(0, outlets);
            self.dispatch.router.retry_refused(outlets);
        }
        if inputs.is_empty() && self.gathered.is_empty() {
            self.core.run(frames, &[], &mut Sender(&mut self.dispatch, outlets));
            return self.dispatch.send_waiting(frames, outlets);
        }
        let mut offset = 0;
        for input in inputs {
            offset = input.offset.min(frames.saturating_sub(1)).max(offset);
            self.take(Input { offset, ..*input }, outlets);
        }
        self.run(frames, true, outlets);
    }

    #[inline(always)]
    fn end_stale_notes(&mut self, offset: u32, outlets: &mut impl Outlets) {
        let bypass_changed = self.core.params().global.bypass != self.dispatch.bypass;
        if bypass_changed || self.stale_programs || self.stale_outputs != OutputSet::NONE {
            self.release_stale(offset, outlets);
        }
    }

    #[cold]
    fn release_stale(&mut self, offset: u32, outlets: &mut impl Outlets) {
        let bypass = self.core.params().global.bypass;
        if bypass != self.dispatch.bypass {
            let rerouted = self.dispatch.router.rerouted_by_bypass();
            self.stale_outputs = OutputSet::from_bits(self.stale_outputs.bits() | rerouted.bits());
            (self.dispatch.bypass, self.stale_programs) = (bypass, true);
        }
        if std::mem::take(&mut self.stale_programs) {
            self.dispatch.stop_programs(offset, None, outlets);
        }
        if self.stale_outputs != OutputSet::NONE {
            let stale = std::mem::replace(&mut self.stale_outputs, OutputSet::NONE);
            self.dispatch.router.release_outputs(offset, stale, outlets);
        }
    }

    /// Plays up to sample `until`, with the input that lies before it, or with `all`.
    #[inline]
    fn run(&mut self, until: u32, all: bool, outlets: &mut impl Outlets) {
        let count = if all {
            self.gathered.len()
        } else {
            self.gathered.partition_point(|input| input.offset < until)
        };
        self.core.run(until, &self.gathered[..count], &mut Sender(&mut self.dispatch, outlets));
        self.gathered.drain(..count);
        self.dispatch.send_waiting(until, outlets);
    }

    fn take(&mut self, input: Input, outlets: &mut impl Outlets) {
        if !self.obey(input, outlets) {
            if self.gathered.len() == Self::GATHER {
                self.run(input.offset, false, outlets);
                // If all of it lies on this sample, a run of no length takes it there.
                self.run(input.offset, true, outlets);
            }
            self.gathered.push(input);
        }
    }

    /// Acts on what concerns the rig; `true` if that uses the input up.
    fn obey(&mut self, Input { offset, action }: Input, outlets: &mut impl Outlets) -> bool {
        let bypass = self.dispatch.bypass;
        match action {
            Action::Fire(program) if !bypass => self.fire(program, offset, outlets),
            Action::Midi(Message::Program(_, number)) if !bypass => {
                // Its messages go out with the Program Change itself, after any bank select.
                self.set_scene(ProgramId::from_index(number.index()), offset, outlets);
                return false;
            }
            Action::Panic => {
                self.run(offset, false, outlets);
                self.dispatch.stop_programs(offset, None, outlets);
                return false;
            }
            Action::Midi(Message::Control(channel, Data::ALL_NOTES_OFF | Data::ALL_SOUND_OFF, _)) => {
                self.run(offset, false, outlets);
                self.dispatch.stop_programs(offset, Some(channel), outlets);
                return false;
            }
            Action::Midi(Message::Control(channel, controller, position)) => {
                let mut used = false;
                for index in 0..self.core.score().document().bindings.len() {
                    let binding = self.core.score().document().bindings[index];
                    let heard = !bypass || binding.param == ParamId::Global(GlobalParam::Bypass);
                    if heard && (binding.channel, binding.controller) == (channel, controller) {
                        self.set_param(binding.param, binding.value(position), offset, outlets);
                        used = true;
                    }
                }
                // A pedal that was learned while it was down must still come up.
                return used
                    && (!matches!(controller, Data::SUSTAIN | Data::SOSTENUTO) || position.is_down());
            }
            Action::Midi(Message::NoteOn(channel, pitch, _)) if !bypass => {
                let mut used = false;
                for track in TrackId::all() {
                    let setup = &self.core.score().document().track(track).setup;
                    let listens =
                        self.core.params().track(track).on && setup.input.is_none_or(|own| own == channel);
                    let keys = setup.pattern_keys.filter(|keys| listens && keys.contains(pitch));
                    if let Some(pattern) =
                        keys.and_then(|keys| PatternId::new(pitch.raw() - keys.low().raw() + 1))
                    {
                        self.set_param(
                            ParamId::Track(track, TrackParam::Pattern),
                            pattern.raw(),
                            offset,
                            outlets,
                        );
                        self.run(offset, false, outlets);
                        self.core.choose_pattern(track);
                        used = true;
                    }
                }
                return used;
            }
            _ => return false,
        }
        true
    }

    fn fire(&mut self, program: ProgramId, offset: u32, outlets: &mut impl Outlets) {
        self.run(offset, false, outlets);
        self.set_scene(program, offset, outlets);
        self.dispatch.fire(program, None, offset, outlets);
    }

    fn set_scene(&mut self, program: ProgramId, offset: u32, outlets: &mut impl Outlets) {
        let (params, scene) = (*self.core.params(), &self.dispatch.programs[program.index()].scene);
        let changes_pattern = scene.iter().any(|entry| params.track(entry.track).pattern != entry.pattern);
        for index in 0..scene.len() {
            let SceneEntry { track, pattern, mute } = self.dispatch.programs[program.index()].scene[index];
            self.run(offset, false, outlets);
            self.set_param(ParamId::Track(track, TrackParam::Pattern), pattern.raw(), offset, outlets);
            self.set_param(ParamId::Track(track, TrackParam::Mute), mute.raw(), offset, outlets);
            self.core.choose_pattern(track);
            if changes_pattern {
                self.core.put_off_mute(track);
            }
        }
    }

    fn set_param(&mut self, id: ParamId, raw: i32, offset: u32, outlets: &mut impl Outlets) {
        if self.core.params().get(id) != raw {
            self.run(offset, false, outlets);
            self.core.set_param(id, raw);
            outlets.param_changed(id, raw);
            self.end_stale_notes(offset, outlets);
        }
        if let (ParamId::Global(GlobalParam::Program), Some(program)) = (id, ProgramId::new(raw)) {
            self.fire(program, offset, outlets);
        }
    }
}
