//! Who gets each incoming message: the tracks that listen, or else the output.

use super::{ArpeggiatorCore, bit, tracks_in};
use crate::ledger::{Sounding, Until};
use crate::timeline::NEVER;
use crate::track::Track;
use crate::{Action, HeldNoteBuffer};
use alberti_model::{
    Channel, ChannelSet, Data, Message, OutputSet, Pitch, TrackId, TrackSetup, Value, Velocity,
};
use arrayvec::ArrayVec;

/// The player's hands and foot, whichever tracks listen.
#[derive(Debug)]
pub(super) struct Keyboard {
    /// In press order, for a track that begins to listen while they are down.
    down: ArrayVec<(Channel, Pitch, Velocity), 128>,
    pedals: ChannelSet,
    /// The pedals that we passed on, and so must also lift.
    passed_pedals: ChannelSet,
    /// The track being recorded. Keys sound on its channel, and no track takes them.
    pub(super) monitor: Option<TrackId>,
}

impl Default for Keyboard {
    fn default() -> Self {
        Self {
            down: ArrayVec::new(),
            pedals: ChannelSet::NONE,
            passed_pedals: ChannelSet::NONE,
            monitor: None,
        }
    }
}

impl ArpeggiatorCore {
    pub(super) fn take(&mut self, action: Action) {
        match action {
            Action::Midi(Message::NoteOn(channel, pitch, velocity)) => self.press(channel, pitch, velocity),
            Action::Midi(Message::NoteOff(channel, pitch, velocity)) => {
                self.release(Some(channel), Some(pitch), velocity)
            }
            Action::Midi(Message::Control(channel, Data::SUSTAIN, value)) => self.pedal(channel, value),
            Action::Midi(message) => {
                if let Message::Control(_, Data::ALL_NOTES_OFF | Data::ALL_SOUND_OFF, _) = message {
                    self.panic();
                }
                self.pass(message);
            }
            Action::Release(channel, pitch) => self.release(channel, pitch, Data::default()),
            Action::Panic => self.panic(),
            Action::Audition(id, tone, velocity) if !self.stage.params.global.bypass => {
                Track::audition(&self.stage.context(id, self.now), tone, velocity, &mut self.ledger);
            }
            Action::Sound(channel, pitch, velocity, samples) if !self.stage.params.global.bypass => {
                let (due, outputs) = (self.now + i64::from(samples.max(1)), OutputSet::ALL);
                self.ledger.start(
                    self.now,
                    Sounding {
                        due,
                        until: Until::Due,
                        channel,
                        pitch,
                        velocity,
                        release: Data::default(),
                        outputs,
                        track: None,
                        key: None,
                    },
                );
            }
            Action::Audition(..) | Action::Sound(..) | Action::Fire(_) => {}
        }
        self.stir(0);
    }

    fn pass(&mut self, message: Message) {
        self.ledger.control(message, None, OutputSet::ALL);
    }

    /// The tracks that are on and for which `hears` holds, as bits.
    fn listeners(&self, hears: impl Fn(&TrackSetup) -> bool) -> u16 {
        let listens = |id: &TrackId| {
            self.stage.params.track(*id).on && hears(&self.stage.score.document().track(*id).setup)
        };
        let tracks = TrackId::all().filter(listens).map(bit);
        if self.keyboard.monitor.is_some() { 0 } else { tracks.sum() }
    }

    fn tell(&mut self, tracks: u16, news: impl Fn(&mut HeldNoteBuffer)) {
        tracks_in(tracks).for_each(|id| news(self.tracks[id.index()].keys_mut()));
        self.stir(tracks);
    }

    fn press(&mut self, channel: Channel, pitch: Pitch, velocity: Velocity) {
        let listeners = self.listeners(|setup| setup.hears(channel, pitch));
        self.tell(listeners, |keys| keys.press(channel, pitch, velocity));
        let (key, bypass) = (Some((channel, pitch)), self.stage.params.global.bypass);
        if self.keyboard.monitor.is_none() {
            self.keyboard.down.retain(|down| Some((down.0, down.1)) != key);
            let _ = self.keyboard.down.try_push((channel, pitch, velocity));
        }
        if listeners == 0 || bypass {
            let monitor = self
                .keyboard
                .monitor
                .filter(|_| !bypass)
                .map(|id| &self.stage.score.document().track(id).setup);
            let channel = monitor.and_then(|setup| setup.channel).unwrap_or(channel);
            let outputs = monitor.map_or(OutputSet::ALL, |setup| setup.outputs);
            let note = Sounding {
                due: NEVER,
                until: Until::Release,
                channel,
                pitch,
                velocity,
                release: Data::default(),
                outputs,
                track: None,
                key,
            };
            self.ledger.start(self.now, note);
        }
    }

    fn release(&mut self, channel: Option<Channel>, pitch: Option<Pitch>, velocity: Data) {
        let matches =
            |key: (Channel, Pitch)| channel.is_none_or(|c| c == key.0) && pitch.is_none_or(|p| p == key.1);
        self.keyboard.down.retain(|down| !matches((down.0, down.1)));
        self.ledger.release(self.now, velocity, |note| note.track.is_none() && note.key.is_some_and(matches));
        let holders = TrackId::all().filter(|&id| !self.held(id).by_pitch().is_empty()).map(bit).sum();
        self.tell(holders, |keys| keys.release(channel, pitch));
    }

    fn pedal(&mut self, channel: Channel, value: Data) {
        let listeners = self.listeners(|setup| setup.hears_channel(channel));
        let keyboard = &mut self.keyboard;
        keyboard.pedals = keyboard.pedals.with(channel, value.is_down());
        if listeners == 0 || self.stage.params.global.bypass || keyboard.passed_pedals.contains(channel) {
            keyboard.passed_pedals = keyboard.passed_pedals.with(channel, value.is_down());
            self.pass(Message::Control(channel, Data::SUSTAIN, value));
        }
        self.tell(if value.is_down() { listeners } else { u16::MAX }, |keys| {
            keys.pedal(channel, value.is_down())
        });
    }

    /// Clears keys, latches and notes from the next sample on. Patterns keep running.
    fn panic(&mut self) {
        self.keyboard.down.clear();
        self.keyboard.pedals = ChannelSet::NONE;
        self.tell(u16::MAX, HeldNoteBuffer::clear);
        self.end_notes();
    }

    /// Ends every note on the next sample, passed ones too. Keys stay held.
    pub(crate) fn end_notes(&mut self) {
        self.ledger.end(self.now, |_| true);
        self.lift_passed_pedals(|_| true);
        self.tracks.iter_mut().for_each(|track| track.news.silence = true);
        self.stir(u16::MAX);
    }

    fn lift_passed_pedals(&mut self, lift: impl Fn(Channel) -> bool) {
        for channel in self.keyboard.passed_pedals.iter().filter(|&channel| lift(channel)) {
            self.keyboard.passed_pedals = self.keyboard.passed_pedals.with(channel, false);
            self.pass(Message::pedal_up(channel));
        }
    }

    /// Gives a track the keys that it now listens to, and takes away the others.
    pub(super) fn listen_again(&mut self, id: TrackId) {
        let setup = &self.stage.score.document().track(id).setup;
        let (on, keys) = (self.stage.params.track(id).on, self.tracks[id.index()].keys_mut());
        keys.retain(|key| on && setup.hears(key.channel, key.pitch));
        for channel in Channel::all() {
            keys.pedal(channel, on && setup.hears_channel(channel) && self.keyboard.pedals.contains(channel));
        }
        for &(channel, pitch, velocity) in &self.keyboard.down {
            if on && setup.hears(channel, pitch) && keys.get(pitch).is_none() {
                keys.press(channel, pitch, velocity);
            }
        }
        if on && !self.stage.params.global.bypass && self.keyboard.monitor.is_none() {
            let taken = |key: (Channel, Pitch)| setup.hears(key.0, key.1);
            self.ledger.end(self.now, |note| note.track.is_none() && note.key.is_some_and(taken));
            let heard: ChannelSet = Channel::all().filter(|&channel| setup.hears_channel(channel)).collect();
            self.lift_passed_pedals(|channel| heard.contains(channel));
        }
        self.stir(bit(id));
    }
}
