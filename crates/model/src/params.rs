//! Host parameters. Their ids are permanent: projects refer to them.

use crate::value::read_whole;
use crate::{
    Channel, Data, EchoLevel, EchoShift, Echoes, Figure, FreeRate, Gate, Groove, Humanise, Inversion, Key,
    LoopSteps, NoteRepeats, OctaveMode, Octaves, Order, OrderOffset, PatternId, Percent, ProgramId, Rate,
    Rotation, Scale, Spec, Speed, Strum, Swing, TrackId, Transpose, UserScaleId, Value,
};
use serde::{Deserialize, Serialize};

choice! {
    /// When tracks play.
    Run, default Keys {
        Transport = "Transport": "Silent unless the host plays.",
        Keys = "Keys": "Tracks that follow keys also play while the host is stopped.",
        Always = "Always": "Everything plays, on Alberti's own clock while the host is stopped.",
    }
}

choice! {
    /// What happens to keys once they are released.
    Latch, default Off {
        Off = "Off": "Keys count only while they are down.",
        Hold = "Hold": "The chord stays; the first key after all were up starts a new one.",
        Add = "Add": "Keys accumulate.",
    }
}

choice! {
    /// What restarts the order and the pattern.
    Retrigger, default Chord {
        Off = "Off": "Nothing: the pattern stays locked to the song.",
        Chord = "Chord": "The first key of a new chord.",
        Note = "Note": "Every key.",
        Bar = "Bar": "Every bar line.",
    }
}

ranged! {
    /// Decides every random choice.
    Seed(u16): 0, 9999, default 0,
}

ranged! {
    /// How long the first note of a new chord waits for the chord's other keys.
    ChordWait(u8): 0, 50, default 0, unit: "ms",
}

const CHAIN: i32 = PatternId::SPEC.max + 1;

ranged! {
    /// What a track plays: one pattern, or its chain.
    Selection(u8): 1, CHAIN, default 1,
    spell: |raw| if raw == CHAIN { "Chain".into() } else { raw.to_string() },
    read: |text| if text == "chain" { Some(CHAIN) } else { read_whole(text).filter(|&raw| raw != CHAIN) },
}

impl Selection {
    /// The chain.
    pub const CHAIN: Self = Self(CHAIN as u8);

    /// The single pattern, unless this is the chain.
    #[inline]
    pub fn pattern(self) -> Option<PatternId> {
        PatternId::new(self.raw())
    }
}

impl From<PatternId> for Selection {
    fn from(pattern: PatternId) -> Self {
        Self(pattern.get())
    }
}

/// Declares a struct of values and the enum that names its fields. A field's name is its id,
/// unless it has another after `as`.
macro_rules! params {
    ($(#[$doc:meta])* $values:ident, $param:ident { $($field:ident $(as $id:literal)?: $ty:ty = $variant:ident $name:literal: $help:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct $values {
            $(#[doc = $help] pub $field: $ty,)+
        }

        choice_of_params! { $values, $param { $($variant = $name: $help,)+ } }

        impl $param {
            /// Its permanent id.
            pub const fn id(self) -> &'static str {
                match self { $(Self::$variant => [$($id,)? stringify!($field)][0]),+ }
            }

            /// The values that it takes.
            pub const fn spec(self) -> &'static Spec {
                match self { $(Self::$variant => &<$ty>::SPEC),+ }
            }
        }

        impl $values {
            /// The raw value of one field.
            pub fn get(&self, param: $param) -> i32 {
                match param { $($param::$variant => self.$field.raw()),+ }
            }

            /// Sets one field to the nearest valid value.
            pub fn set(&mut self, param: $param, raw: i32) {
                match param { $($param::$variant => self.$field = Value::clamped(raw)),+ }
            }
        }
    };
}

macro_rules! choice_of_params {
    ($values:ident, $param:ident { $first:ident = $($rest:tt)+ }) => {
        choice! {
            #[doc = concat!("Names a field of [`", stringify!($values), "`].")]
            $param, default $first { $first = $($rest)+ }
        }
    };
}

params! {
    /// The parameters that belong to no track.
    GlobalParams, GlobalParam {
        bypass: bool = Bypass "Bypass": "Ends Alberti's notes and passes everything through.",
        fill: bool = Fill "Fill": "Plays the steps whose condition is Fill.",
        preview: bool = Preview "Preview": "Plays the notes on the built-in synth.",
        run: Run = Run "Run": "When tracks play.",
        seed: Seed = Seed "Seed": "Decides every random choice: the same seed gives the same notes.",
        key: Key = Key "Key": "The root of the scale.",
        scale: Scale = Scale "Scale": "Notes move to the nearest one in this scale.",
        program: Option<ProgramId> = Program "Program": "Fires a program when it changes.",
        chord_wait: ChordWait = ChordWait "Chord Wait": "Holds back a new chord's first note, so that its other keys can arrive.",
        user_scale: Option<UserScaleId> = UserScale "User Scale": "One of the preset's own scales, in place of Scale.",
    }
}

params! {
    /// The parameters of one track.
    TrackParams, TrackParam {
        on: bool = On "On": "Whether the track is in use.",
        pattern: Selection = Pattern "Pattern": "The pattern that plays, or the chain.",
        order: Order = Order "Order": "The order in which a chord's notes play.",
        rate: Rate = Rate "Rate": "The length of a step.",
        sync: bool = Sync "Sync": "Follows the tempo. When off, the Free Rate applies.",
        free_rate: FreeRate = FreeRate "Free Rate": "Steps a second while Sync is off.",
        speed: Speed = Speed "Speed": "Notes a step when a drawn chord is arpeggiated.",
        octaves: Octaves = Octaves "Octaves": "The octaves that the arpeggio covers.",
        octave_mode: OctaveMode = OctaveMode "Octave Mode": "How the order and the octaves combine.",
        gate: Gate = Gate "Gate": "How much of its step a note sounds for.",
        swing: Swing = Swing "Swing": "Delays every second step. 33 % is a triplet feel.",
        transpose: Transpose = Transpose "Transpose": "Moves the track by semitones.",
        latch: Latch = Latch "Latch": "Keeps keys playing after they are released.",
        retrigger: Retrigger = Retrigger "Retrigger": "What restarts the order and the pattern.",
        mute: bool = Mute "Mute": "Silences the track while it keeps its place.",
        loop_steps as "loop": LoopSteps = Loop "Loop": "Plays only so many of the pattern's first steps.",
        rotate: Rotation = Rotate "Rotate": "Plays the pattern so many steps later, wrapping round.",
        figure: Figure = Figure "Figure": "A further order, in place of Order.",
        inversion: Inversion = Inversion "Inversion": "Moves so many of the lowest keys up an octave.",
        offset: OrderOffset = Offset "Offset": "Starts so many notes into the order.",
        repeats: NoteRepeats = Repeats "Repeats": "Plays each note of the order so many times.",
        strum: Strum = Strum "Strum": "The time between the notes of a chord. Positive is upward.",
        strum_alternate: bool = StrumAlternate "Strum Alternate": "Strums every second step the other way.",
        echoes: Echoes = Echoes "Echoes": "How many echoes follow each note.",
        echo_time: Rate = EchoTime "Echo Time": "The time between echoes.",
        echo_shift: EchoShift = EchoShift "Echo Shift": "The semitones that each echo adds.",
        echo_level: EchoLevel = EchoLevel "Echo Level": "Each echo's share of the velocity before it.",
        humanise: Humanise = Humanise "Humanise": "Loosens timing, by up to 20 ms, and velocity. The Seed decides.",
        groove: Groove = Groove "Groove": "A template for the timing and velocity of each sixteenth.",
        groove_amount: Percent = GrooveAmount "Groove Amount": "How strongly the groove acts.",
        density: Percent = Density "Density": "Lowering it takes notes away, weak beats first.",
        lock: bool = Lock "Lock": "While the song runs, the track counts its pattern, lanes and order from the song's position and not from its chord, so it plays the same from any start.",
    }
}

impl TrackParams {
    /// The values that a track has in a new instance.
    pub fn initial(track: TrackId) -> Self {
        let plain = Self { sync: true, echo_time: Rate::DOTTED_EIGHTH, ..Self::default() };
        match track.index() {
            0 => Self { on: true, rate: Rate::EIGHTH, ..plain },
            _ => Self { order: Order::Off, ..plain },
        }
    }
}

/// Names one host parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum ParamId {
    /// One that belongs to no track.
    Global(GlobalParam),
    /// One of a track's.
    Track(TrackId, TrackParam),
}

/// How many global and track parameters there were after each release. Some hosts address a
/// parameter by its place in the list, so those of a release come after all earlier ones.
const RELEASES: [(usize, usize); 4] =
    [(0, 0), (8, 15), (10, 31), (GlobalParam::ALL.len(), TrackParam::ALL.len())];

impl ParamId {
    /// How many parameters there are.
    pub const COUNT: usize = GlobalParam::ALL.len() + TrackId::COUNT * TrackParam::ALL.len();

    /// Every parameter, in the order that hosts list them.
    pub fn all() -> impl Iterator<Item = Self> {
        RELEASES.windows(2).flat_map(|pair| {
            let (globals, own) = (pair[0].0..pair[1].0, pair[0].1..pair[1].1);
            let of_track = move |track| own.clone().map(move |at| Self::Track(track, Value::from_index(at)));
            globals.map(|at| Self::Global(Value::from_index(at))).chain(TrackId::all().flat_map(of_track))
        })
    }

    /// Its place among [`Self::all`].
    pub fn index(self) -> usize {
        let release = self.release() as usize;
        let ((old_globals, old_own), (globals, own)) = (RELEASES[release - 1], RELEASES[release]);
        let earlier = old_globals + TrackId::COUNT * old_own;
        match self {
            Self::Global(param) => earlier + param.index() - old_globals,
            Self::Track(track, param) => {
                earlier + globals - old_globals + track.index() * (own - old_own) + param.index() - old_own
            }
        }
    }

    /// The release that added it, from 1.
    pub fn release(self) -> u32 {
        RELEASES.partition_point(|&(globals, own)| match self {
            Self::Global(param) => globals <= param.index(),
            Self::Track(_, param) => own <= param.index(),
        }) as u32
    }

    /// Its permanent id, such as `t1_rate`.
    pub fn id(self) -> String {
        match self {
            Self::Global(param) => param.id().into(),
            Self::Track(track, param) => format!("t{track}_{}", param.id()),
        }
    }

    /// Its name, such as `T1 Rate`.
    pub fn name(self) -> String {
        match self {
            Self::Global(param) => param.name().into(),
            Self::Track(track, param) => format!("T{track} {param}"),
        }
    }

    /// One line on what it does.
    pub fn help(self) -> &'static str {
        match self {
            Self::Global(param) => param.help(),
            Self::Track(_, param) => param.help(),
        }
    }

    /// The values that it takes, and the one it has in a new instance.
    pub fn spec(self) -> Spec {
        match self {
            Self::Global(param) => *param.spec(),
            Self::Track(track, param) => {
                Spec { default: TrackParams::initial(track).get(param), ..*param.spec() }
            }
        }
    }

    /// Whether it says how this instance is being used just now, so that loading a preset or
    /// undoing an edit must leave it alone.
    pub fn is_performance_switch(self) -> bool {
        use GlobalParam::{Bypass, Fill, Preview, Program};
        matches!(self, Self::Global(Bypass | Fill | Preview | Program))
    }
}

impl From<ParamId> for String {
    fn from(param: ParamId) -> Self {
        param.name()
    }
}

impl TryFrom<String> for ParamId {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let (first, rest) = text.trim().split_once([' ', '_']).unwrap_or_default();
        let id = match first.strip_prefix(['T', 't']) {
            Some(track) => track.parse().and_then(|track| Ok(Self::Track(track, rest.parse()?))),
            None => text.parse().map(Self::Global),
        };
        id.map_err(|error| format!("{error} (a track's parameter is written like `T1 Gate`)"))
    }
}

/// The value of every host parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Params {
    /// Those that belong to no track.
    pub global: GlobalParams,
    /// Each track's.
    pub tracks: [TrackParams; TrackId::COUNT],
}

impl Default for Params {
    fn default() -> Self {
        Self {
            global: GlobalParams::default(),
            tracks: std::array::from_fn(|index| TrackParams::initial(TrackId::from_index(index))),
        }
    }
}

impl Params {
    /// One track's values.
    #[inline]
    pub fn track(&self, track: TrackId) -> &TrackParams {
        &self.tracks[track.index()]
    }

    /// One track's values, to change.
    pub fn track_mut(&mut self, track: TrackId) -> &mut TrackParams {
        &mut self.tracks[track.index()]
    }

    /// The raw value of one parameter.
    pub fn get(&self, id: ParamId) -> i32 {
        match id {
            ParamId::Global(param) => self.global.get(param),
            ParamId::Track(track, param) => self.track(track).get(param),
        }
    }

    /// Sets one parameter to the nearest valid value.
    pub fn set(&mut self, id: ParamId, raw: i32) {
        match id {
            ParamId::Global(param) => self.global.set(param, raw),
            ParamId::Track(track, param) => self.track_mut(track).set(param, raw),
        }
    }
}

/// Ties a MIDI controller to a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Binding {
    /// The channel that the controller arrives on.
    pub channel: Channel,
    /// Its number.
    pub controller: Data,
    /// What it moves.
    pub param: ParamId,
}

impl Binding {
    /// The parameter's raw value for a controller value. Every choice gets an equal share of the
    /// travel; a program number is taken as it is.
    pub fn value(&self, position: Data) -> i32 {
        let spec = self.param.spec();
        let count = spec.max - spec.min + 1;
        match self.param {
            ParamId::Global(GlobalParam::Program) => position.raw() + 1,
            _ if count <= 128 => spec.min + position.raw() * count / 128,
            _ => spec.min + position.raw() * (count - 1) / 127,
        }
    }
}
