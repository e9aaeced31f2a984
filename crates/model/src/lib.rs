//! What Alberti saves: a [`Preset`] of parameters, tracks, patterns, programs and outputs.
//!
//! Values are types that cannot hold a wrong number, so data is checked once, where it enters.
//! Nothing here knows about time passing, hosts or files.
#![forbid(unsafe_code)]

#[macro_use]
mod value;

#[cfg(feature = "arbitrary")]
#[doc(hidden)]
pub mod arbitrary;
mod bounded;
mod change;
mod chord;
mod condition;
mod expression;
mod feel;
mod figure;
mod groove;
mod harmony;
mod history;
mod lane;
mod message;
mod mutate;
mod note;
mod order;
mod output;
mod params;
mod pattern;
mod pattern_tools;
mod performance;
mod pitch;
mod preset;
mod program;
mod ratchet;
mod rows;
mod scale;
mod scale_set;
mod song;
mod sound;
mod step;
mod time;
mod track;
mod transpose;

pub use bounded::Bounded;
pub use chord::{
    Chart, Chord, ChordMemory, ChordSymbol, ChordType, Progression, ScaleChord, Voicing, guess_key,
    next_chords,
};
pub use condition::{Condition, Test};
pub use expression::{Amount, Expression};
pub use feel::{BendRange, EchoLevel, EchoShift, Echoes, Humanise, LoopSteps, Percent, Rotation, Strum};
pub use figure::{Figure, FigureKind, Inversion, NoteRepeats, OrderOffset};
pub use groove::{Groove, GrooveKind, GrooveStep, GrooveTemplate};
pub use harmony::{Circle, CountFrom, OneFinger, Register};
pub use history::History;
pub use lane::{Accent, Bend, Chance, Curve, CurveShape, Lane, LaneKind, Nudge};
pub use message::{Channel, Data, Message, Velocity, Wide};
pub use note::{Interval, KeyIndex, KeyOctave, Note, NoteLength, Offset, STEP_UNITS, Tone, Voice};
pub use order::{OctaveMode, Octaves, Order, Speed};
pub use output::{ChannelSet, Destination, Output, OutputId, OutputSet};
pub use params::{
    Binding, ChordWait, GlobalParam, GlobalParams, Latch, ParamId, Params, Retrigger, Run, Seed, Selection,
    TrackParam, TrackParams,
};
pub use pattern::{Direction, Pattern, PatternId, StepCount};
pub use performance::{Performance, PlayedNote, TimedMessage};
pub use pitch::{Key, KeyRange, OutOfRange, Pitch, Transpose};
pub use preset::{Document, Info, Preset, TooManySteps};
pub use program::{Delay, Program, ProgramId, ProgramMessage, ProgramMessageKind, SceneEntry};
pub use ratchet::{Ramp, Ratchet};
pub use rows::{Row, Rows};
pub use scale::Scale;
pub use scale_set::{ScaleSet, Semitone, UserScale, UserScaleId};
pub use song::{Bar, BarRange, Section, Sections};
pub use sound::{Level, Pan, Sound};
pub use step::{Control, NoteRules, Step, Trig};
pub use time::{BeatUnit, Beats, FreeRate, Gate, Metre, Rate, Swing, TICKS_PER_BEAT, Tempo, Ticks};
pub use track::{
    BarCount, ChainEntry, ChordChange, ControllerA, ControllerB, Follow, Repeats, Source, Switch, Track,
    TrackId, TrackSetup,
};
pub use transpose::{ChordShift, Sixteenths, TransposeEntry, TransposeSequence};
pub use value::{Spec, Value, is_default};
