//! One track's place in the mix, and what its controllers do to its voices.

use alberti_model::{BendRange, Channel, ControllerA, Data, Message, Sound, TrackSetup, Value};

/// The semitones of a full bend, outside an MPE zone.
const WHEEL_RANGE: f32 = 2.0;

/// What the controllers of one channel do.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Controls {
    /// In semitones.
    pub(super) bend: f32,
    /// These two open the filter by so many octaves.
    brightness: f32,
    pressure: f32,
    pub(super) pedal: bool,
}

impl Controls {
    pub(super) fn and(self, other: Self) -> Self {
        Self {
            bend: self.bend + other.bend,
            brightness: self.brightness + other.brightness,
            pressure: self.pressure + other.pressure,
            pedal: self.pedal || other.pedal,
        }
    }

    /// The factor on the filter's cutoff.
    pub(super) fn opening(self) -> f32 {
        (self.brightness + self.pressure).exp2()
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Strip {
    sound: Sound,
    /// Left and right.
    pub(super) gains: [f32; 2],
    /// The range of its member channels, if it uses MPE.
    zone: Option<BendRange>,
    pub(super) controls: [Controls; 16],
}

impl Default for Strip {
    fn default() -> Self {
        Self { sound: Sound::Auto, gains: [1.0; 2], zone: None, controls: Default::default() }
    }
}

impl Strip {
    pub(super) fn set_up(&mut self, setup: &TrackSetup) {
        let (level, pan) =
            (10_f32.powf(f32::from(setup.level.get()) / 20.0), f32::from(setup.pan.get()) / 100.0);
        // The same power wherever it stands.
        self.gains = [1.0 - pan, 1.0 + pan].map(|share| level * share.sqrt());
        (self.sound, self.zone) = (setup.sound, setup.mpe.then_some(setup.bend_range));
    }

    pub(super) fn sound_on(&self, channel: Channel) -> Sound {
        match self.sound {
            Sound::Auto if channel == Channel::DRUMS && self.zone.is_none() => Sound::Kit,
            sound => sound,
        }
    }

    /// What acts on a voice on this channel. In an MPE zone, channel 1 acts on all.
    pub(super) fn controls_on(&self, channel: Channel) -> Controls {
        let own = self.controls[channel.index()];
        if self.is_member(channel) { own.and(self.controls[0]) } else { own }
    }

    pub(super) fn is_member(&self, channel: Channel) -> bool {
        self.zone.is_some() && channel.index() > 0
    }

    pub(super) fn obey(&mut self, message: Message) {
        let Some(channel) = message.channel() else { return };
        let range =
            self.zone.filter(|_| self.is_member(channel)).map_or(WHEEL_RANGE, |range| range.get().into());
        let controls = &mut self.controls[channel.index()];
        match message {
            Message::Control(_, Data::SUSTAIN, value) => controls.pedal = value.is_down(),
            Message::Control(_, number, value) if number.raw() == ControllerA::default().raw() => {
                controls.brightness = f32::from(value.get()) / 32.0 - 2.0;
            }
            Message::Pressure(_, value) => controls.pressure = f32::from(value.get()) / 96.0,
            Message::Bend(_, value) => controls.bend = (f32::from(value.get()) / 8192.0 - 1.0) * range,
            _ => {}
        }
    }
}
