//! A program written against release 1. It names each public item of that release with its type, so
//! it stops compiling if one changes. Never edit it to make it compile.
#![allow(
    dead_code,
    unused_imports,
    unused_parens,
    unreachable_patterns,
    clippy::all,
    reason = "it only has to compile"
)]
// The virtual keyboard, one of those items, needs virtual MIDI ports.
#![cfg(unix)]
use alberti_model::*;
use serde::Serialize;
use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;
use {
    alberti_engine as engine, alberti_formats as formats, alberti_gui as gui, alberti_hardware as hardware,
};

fn any<T>() -> T {
    unreachable!("nothing here runs")
}

#[macro_use]
#[path = "pinning/macros.rs"]
mod macros;

/// Implements each trait with only what release 1 required.
#[derive(Clone, Copy, PartialEq)]
struct Mine;

#[rustfmt::skip]
mod implementations {
    use super::*;
    use hardware::keyboard;

    impl Value for Mine {
        const SPEC: Spec = Gate::SPEC;
        fn raw(self) -> i32 { any() }
        fn clamped(_: i32) -> Self { any() }
    }
    impl engine::Sink for Mine {
        fn push(&mut self, _: engine::Event) {}
    }
    impl engine::Outlets for Mine {
        fn send(&mut self, _: engine::Outlet, _: u32, _: Message) -> bool { any() }
    }
    impl keyboard::Transport for Mine {
        fn send(&mut self, _: &keyboard::Frame) -> Result<(), keyboard::Error> { any() }
        fn receive(&mut self, _: std::time::Duration) -> Result<Option<keyboard::Frame>, keyboard::Error> { any() }
        fn id(&self) -> String { any() }
    }
    impl gui::Host for Mine {
        fn kind(&self) -> gui::HostKind { any() }
        fn remote(&self) -> &engine::link::Remote { any() }
        fn ports(&self) -> &hardware::ports::Ports { any() }
        fn params(&self) -> Params { any() }
        fn commit(&self, _: gui::Commit) {}
    }
}

#[rustfmt::skip]
fn generic_items_and_provided_methods() {
    use alberti::{ArpeggiatorCore, HeldNoteBuffer, NoteSelector, engine as _, model as _};
    use {engine::{Outlets, Sink}, gui::Host, hardware::keyboard::{Records, Transport}};
    functions! {
        alberti::main() -> std::process::ExitCode;
        is_default(&u8) -> bool;
        Spec::write(&Spec, i32, serde_json::value::Serializer) -> Result<serde_json::Value, _>;
        Records::in_folder(std::path::PathBuf, fn(&std::path::Path, &[u8]) -> Result<(), String>) -> Records;
        Mine::new(i32) -> Option<Mine>;
        Mine::all() -> _;
        Mine::index(Mine) -> usize;
        Mine::from_index(usize) -> Mine;
        Mine::push_all(&mut Mine, std::vec::IntoIter<engine::Event>);
        Mine::played(&mut Mine, &engine::Event);
        Mine::sent(&mut Mine, OutputId, Message);
        Mine::param_changed(&mut Mine, ParamId, i32);
        Mine::silence_hint(&Mine) -> &'static str;
        Mine::end_gesture(&Mine);
        Mine::loads(&Mine) -> u64;
        Mine::notice(&Mine) -> Option<String>;
        Mine::dismiss_notice(&Mine);
        Mine::midi_inputs(&Mine) -> Vec<String>;
        Mine::set_midi_inputs(&Mine, Vec<String>);
    }
}

#[rustfmt::skip]
fn model() {
    use {alberti_model::Ticks as _, alberti_model::TransposeSequence as _, alberti_model::Value as _,
        alberti_model::is_default as _};
    let _: Channel = Channel::DRUMS;
    let _: ChannelSet = ChannelSet::ALL;
    let _: ChannelSet = ChannelSet::NONE;
    let _: Data = Data::SUSTAIN;
    let _: Data = Data::ALL_SOUND_OFF;
    let _: Data = Data::ALL_NOTES_OFF;
    let _: usize = Document::STEP_LIMIT;
    let _: usize = History::DEPTH;
    let _: usize = LaneKind::COUNT;
    let _: usize = OutputId::COUNT;
    let _: OutputSet = OutputSet::ALL;
    let _: OutputSet = OutputSet::NONE;
    let _: usize = ParamId::COUNT;
    let _: Pitch = Pitch::MIDDLE_C;
    let _: [Pitch; 3] = Pitch::C_MAJOR;
    let _: u32 = Ratchet::MOST_HITS;
    let _: Rate = Rate::EIGHTH;
    let _: Rate = Rate::SIXTEENTH;
    let _: i32 = STEP_UNITS;
    let _: Selection = Selection::CHAIN;
    let _: usize = Step::VOICES;
    let _: usize = StepCount::LIMIT;
    let _: Ticks = TICKS_PER_BEAT;
    let _: TrackId = TrackId::FIRST;
    let _: usize = TrackId::COUNT;
    fields!(Binding { channel: Channel, controller: Data, param: ParamId });
    fields!(ChainEntry { pattern: PatternId, repeats: Repeats });
    variants!(Destination { Off, Host, Port(_) });
    variants!(Direction { Forward, Backward, PingPong, Random } ..);
    fields!(Document { info: std::sync::Arc<Info>, tracks: [std::sync::Arc<Track>; 16], transpose:
        TransposeSequence, programs: std::sync::Arc<[Program; 128]>, outputs: [Output; 4], bindings:
        Bounded<Binding, 256> });
    variants!(Follow { Lowest, Newest, All, Rotate, Repeat, Independent } ..);
    variants!(GlobalParam { Bypass, Fill, Preview, Run, Seed, Key, Scale, Program } ..);
    fields!(GlobalParams { bypass: bool, fill: bool, preview: bool, run: Run, seed: Seed, key: Key, scale: Scale,
        program: Option<ProgramId> } ..);
    fields!(Info { name: String, category: String, description: String, tempo: Tempo, metre: Metre, metadata:
        Vec<(String, String)> } ..);
    variants!(LaneKind { Accent, Gate, Transpose, Ratchet, Chance, Condition, Nudge, Order, Speed, CcA, CcB } ..);
    variants!(Latch { Off, Hold, Add } ..);
    variants!(Message { NoteOn(_, _, _), NoteOff(_, _, _), Control(_, _, _), Program(_, _), Bend(_, _), Pressure(_,
        _), KeyPressure(_, _, _), Clock, Start, Continue, Stop, SongPosition(_), Foreign(_) } ..);
    fields!(Metre { beats: Beats, unit: BeatUnit });
    fields!(Note { voice: Voice, tone: Tone, velocity: Velocity, length: NoteLength, offset: Offset });
    variants!(OctaveMode { Sequential, Interleaved, Spread } ..);
    variants!(Octaves { Zero, Up1, Up2, Up3, Down1, Down2, Both1, Both2 } ..);
    variants!(Order { Off, Up, Down, UpDown, DownUp, UpAndDown, DownAndUp, OutsideIn, InsideOut, Converge, Diverge,
        Thumb, Pinky, Chord, Random, Dice, Walk, AsPlayed } ..);
    variants!(OutOfRange { Clamp, Fold, Skip } ..);
    fields!(Output { destination: Destination, channels: ChannelSet, remap: Option<Channel>, pass_program: bool,
        play_sequence: bool, clock: bool });
    variants!(ParamId { Global(_), Track(_, _) });
    fields!(Params { global: GlobalParams, tracks: [TrackParams; 16] });
    fields!(Pattern { direction: Direction } ..);
    fields!(Performance { messages: Vec<TimedMessage>, start: f64, end: f64, tempo: Tempo, metre: Metre });
    fields!(PlayedNote { beat: f64, length: f64, pitch: Pitch, velocity: Velocity, channel: Channel, track:
        Option<TrackId> });
    fields!(Preset { params: Params, document: Document });
    fields!(Program { name: String, messages: Bounded<ProgramMessage, 16>, scene: Bounded<SceneEntry, 16> });
    fields!(ProgramMessage { kind: ProgramMessageKind, channel: Channel, data1: Data, data2: Data, delay: Delay });
    variants!(ProgramMessageKind { NoteOn, NoteOff, Control, Program, Bend, Pressure } ..);
    variants!(Ramp { Flat, Rising, Falling } ..);
    variants!(Retrigger { Off, Chord, Note, Bar } ..);
    variants!(Run { Transport, Keys, Always } ..);
    variants!(Scale { Chromatic, Major, Minor, Dorian, Phrygian, Lydian, Mixolydian, Locrian, HarmonicMinor,
        MelodicMinor, HarmonicMajor, MajorPentatonic, MinorPentatonic, Blues, MajorBlues, WholeTone, WholeHalf,
        HalfWhole, Augmented, Altered, LydianDominant, PhrygianDominant, Bebop, HungarianMinor, DoubleHarmonic,
        NeapolitanMinor, UkrainianDorian, Hirajoshi, InSen, Iwato, Pelog, Suspended } ..);
    fields!(SceneEntry { track: TrackId, pattern: Selection, mute: bool });
    variants!(Source { Arp, Keys, Intervals, Notes } ..);
    fields!(Spec { min: i32, max: i32, default: i32, named: bool, unit: &'static str } ..);
    variants!(Speed { One, Two, Three, Four, Six, Eight } ..);
    fields!(Step { trig: Trig, value: Option<Rate> } ..);
    variants!(Switch { Step, Bar, End } ..);
    variants!(Test { First, Fill, Previous, Pass(_, _) });
    fields!(TimedMessage { beat: f64, track: Option<TrackId>, message: Message });
    variants!(Tone { Fixed(_), Interval(_), Key(_, _) });
    fields!(Track { setup: TrackSetup, chain: Bounded<ChainEntry, 64>, patterns: [std::sync::Arc<Pattern>; 16] });
    variants!(TrackParam { On, Pattern, Order, Rate, Sync, FreeRate, Speed, Octaves, OctaveMode, Gate, Swing,
        Transpose, Latch, Retrigger, Mute } ..);
    fields!(TrackParams { on: bool, pattern: Selection, order: Order, rate: Rate, sync: bool, free_rate: FreeRate,
        speed: Speed, octaves: Octaves, octave_mode: OctaveMode, gate: Gate, swing: Swing, transpose: Transpose,
        latch: Latch, retrigger: Retrigger, mute: bool } ..);
    fields!(TrackSetup { name: String, source: Source, follow: Follow, random_intervals: bool, key_transpose: bool,
        chord_follow: bool, input: Option<Channel>, channel: Option<Channel>, keys: KeyRange, pattern_keys:
        Option<KeyRange>, solo: bool, velocity: Option<Velocity>, out_of_range: OutOfRange, switch: Switch, realign:
        Option<BarCount>, cc_a: ControllerA, cc_b: ControllerB, outputs: OutputSet } ..);
    fields!(TransposeEntry { semitones: ChordShift, sixteenths: Sixteenths });
    variants!(Trig { On, Off, Tie } ..);
    traits!([Clone + Debug + Default + Eq + Send + Sync] Document, Lane, Pattern, Preset, Step, Track);
    traits!([Clone + Debug + Default + Eq + Serialize + Send + Sync] Bounded<u8, 4>, Info, Program, TrackSetup);
    traits!([Clone + Debug + Default + PartialEq + Send + Sync] Performance);
    traits!([Clone + Debug + Eq + Send + Sync] Destination, Output);
    traits!([Copy + Debug + Default + Eq + Display + Serialize + Send + Sync] Metre);
    traits!([Copy + Debug + Default + Eq + Send + Sync] GlobalParams, Params, TrackParams);
    traits!([Copy + Debug + Default + Eq + Serialize + Send + Sync] ChainEntry, ChannelSet, KeyRange, OutputSet,
        ProgramMessage, TransposeEntry);
    traits!([Copy + Debug + Default + Ord + Hash + Display + FromStr + Serialize + Value + Send + Sync] Accent,
        BarCount, BeatUnit, Beats, Chance, Channel, ChordShift, Condition, ControllerA, ControllerB, Data, Delay,
        Direction, Follow, FreeRate, Gate, GlobalParam, Interval, Key, KeyIndex, KeyOctave, LaneKind, Latch,
        NoteLength, Nudge, OctaveMode, Octaves, Offset, Order, OutOfRange, OutputId, PatternId, Pitch, ProgramId,
        ProgramMessageKind, Ramp, Ratchet, Rate, Repeats, Retrigger, Run, Scale, Seed, Selection, Sixteenths,
        Source, Speed, StepCount, Swing, Switch, Tempo, TrackId, TrackParam, Transpose, Trig, Velocity, Voice,
        Wide);
    traits!([Copy + Debug + Eq + Display + FromStr + Send + Sync] Tone);
    traits!([Copy + Debug + Eq + Display + Send + Sync] Message);
    traits!([Copy + Debug + Eq + Send + Sync] Note, Test);
    traits!([Copy + Debug + Eq + Serialize + Send + Sync] Binding, SceneEntry);
    traits!([Copy + Debug + Ord + Hash + Serialize + Send + Sync] ParamId);
    traits!([Copy + Debug + PartialEq + Send + Sync] PlayedNote, TimedMessage);
    traits!([Copy + Debug + Send + Sync] Spec);
    traits!([Copy + Eq + Error + Send + Sync] TooManySteps);
    traits!([Debug + Default + Send + Sync] History);
    functions! {
        Accent::get(Accent) -> u8;
        BarCount::get(BarCount) -> u8;
        BeatUnit::get(BeatUnit) -> u8;
        Beats::get(Beats) -> u8;
        Binding::value(&Binding, Data) -> i32;
        <Bounded<u8, 4>>::is_full(&Bounded<u8, 4>) -> bool;
        <Bounded<u8, 4>>::push(&mut Bounded<u8, 4>, u8) -> bool;
        <Bounded<u8, 4>>::remove(&mut Bounded<u8, 4>, usize);
        <Bounded<u8, 4>>::retain(&mut Bounded<u8, 4>, fn(&u8) -> bool);
        <Bounded<u8, 4>>::reorder(&mut Bounded<u8, 4>, usize, usize);
        TransposeSequence::index_at(&TransposeSequence, Ticks) -> Option<usize>;
        TransposeSequence::semitones_at(&TransposeSequence, Ticks) -> i32;
        Chance::get(Chance) -> u8;
        Channel::get(Channel) -> u8;
        ChannelSet::from_bits(u16) -> ChannelSet;
        ChannelSet::bits(ChannelSet) -> u16;
        ChannelSet::contains(ChannelSet, Channel) -> bool;
        ChannelSet::with(ChannelSet, Channel, bool) -> ChannelSet;
        ChannelSet::iter(ChannelSet) -> _;
        ChordShift::get(ChordShift) -> i8;
        Condition::get(Condition) -> u8;
        Condition::rule(Condition) -> Option<(Test, bool)>;
        ControllerA::get(ControllerA) -> u8;
        ControllerB::get(ControllerB) -> u8;
        Data::get(Data) -> u8;
        Data::is_down(Data) -> bool;
        Delay::get(Delay) -> u8;
        Destination::port(&Destination) -> Option<&str>;
        Direction::name(Direction) -> &'static str;
        Direction::help(Direction) -> &'static str;
        Document::track(&Document, TrackId) -> &Track;
        Document::track_mut(&mut Document, TrackId) -> &mut Track;
        Document::program(&Document, ProgramId) -> &Program;
        Document::program_mut(&mut Document, ProgramId) -> &mut Program;
        Document::info_mut(&mut Document) -> &mut Info;
        Document::check_size(&Document) -> Result<(), TooManySteps>;
        Follow::name(Follow) -> &'static str;
        Follow::help(Follow) -> &'static str;
        FreeRate::get(FreeRate) -> u16;
        FreeRate::hertz(FreeRate) -> f64;
        Gate::get(Gate) -> u8;
        GlobalParam::name(GlobalParam) -> &'static str;
        GlobalParam::help(GlobalParam) -> &'static str;
        GlobalParam::id(GlobalParam) -> &'static str;
        GlobalParam::spec(GlobalParam) -> &'static Spec;
        GlobalParams::get(&GlobalParams, GlobalParam) -> i32;
        GlobalParams::set(&mut GlobalParams, GlobalParam, i32);
        History::edit(&mut History, &mut Preset, &'static str, fn(&mut Preset) -> ()) -> Result<(), TooManySteps>;
        History::end_gesture(&mut History, &Preset);
        History::before_gesture(&History) -> Option<&Document>;
        History::undo(&mut History, &mut Preset) -> Option<&'static str>;
        History::redo(&mut History, &mut Preset) -> Option<&'static str>;
        History::undo_label(&History) -> Option<&'static str>;
        History::redo_label(&History) -> Option<&'static str>;
        Interval::get(Interval) -> i8;
        Key::get(Key) -> u8;
        KeyIndex::get(KeyIndex) -> u8;
        KeyOctave::get(KeyOctave) -> i8;
        KeyRange::between(Pitch, Pitch) -> KeyRange;
        KeyRange::low(KeyRange) -> Pitch;
        KeyRange::high(KeyRange) -> Pitch;
        KeyRange::contains(KeyRange, Pitch) -> bool;
        Lane::length(&Lane) -> Option<StepCount>;
        Lane::values(&Lane) -> &[i16];
        LaneKind::name(LaneKind) -> &'static str;
        LaneKind::help(LaneKind) -> &'static str;
        LaneKind::spec(LaneKind) -> &'static Spec;
        Latch::name(Latch) -> &'static str;
        Latch::help(Latch) -> &'static str;
        Message::off(Channel, Pitch) -> Message;
        Message::pedal_up(Channel) -> Message;
        Message::from_bytes(&[u8]) -> Option<Message>;
        Message::bytes(Message) -> _;
        Message::channel(Message) -> Option<Channel>;
        Message::on_channel(Message, Channel) -> Message;
        Metre::bar_beats(Metre) -> f64;
        Note::new(Tone) -> Note;
        NoteLength::get(NoteLength) -> i32;
        NoteLength::steps(NoteLength) -> f64;
        NoteLength::from_steps(f64) -> NoteLength;
        NoteLength::whole_steps(NoteLength) -> usize;
        Nudge::get(Nudge) -> i8;
        OctaveMode::name(OctaveMode) -> &'static str;
        OctaveMode::help(OctaveMode) -> &'static str;
        Octaves::name(Octaves) -> &'static str;
        Octaves::help(Octaves) -> &'static str;
        Octaves::range(Octaves) -> std::ops::RangeInclusive<i32>;
        Offset::get(Offset) -> u16;
        Offset::steps(Offset) -> f64;
        Order::name(Order) -> &'static str;
        Order::help(Order) -> &'static str;
        OutOfRange::name(OutOfRange) -> &'static str;
        OutOfRange::help(OutOfRange) -> &'static str;
        OutOfRange::fit(OutOfRange, i32) -> Option<Pitch>;
        Output::initial(OutputId) -> Output;
        OutputId::get(OutputId) -> u8;
        OutputSet::from_bits(u8) -> OutputSet;
        OutputSet::bits(OutputSet) -> u8;
        OutputSet::contains(OutputSet, OutputId) -> bool;
        OutputSet::with(OutputSet, OutputId, bool) -> OutputSet;
        OutputSet::iter(OutputSet) -> _;
        ParamId::all() -> _;
        ParamId::index(ParamId) -> usize;
        ParamId::id(ParamId) -> String;
        ParamId::name(ParamId) -> String;
        ParamId::help(ParamId) -> &'static str;
        ParamId::spec(ParamId) -> Spec;
        ParamId::is_performance_switch(ParamId) -> bool;
        Params::track(&Params, TrackId) -> &TrackParams;
        Params::track_mut(&mut Params, TrackId) -> &mut TrackParams;
        Params::get(&Params, ParamId) -> i32;
        Params::set(&mut Params, ParamId, i32);
        Pattern::new(StepCount) -> Pattern;
        Pattern::steps(&Pattern) -> &[Step];
        Pattern::steps_mut(&mut Pattern) -> &mut [Step];
        Pattern::length(&Pattern) -> StepCount;
        Pattern::resize(&mut Pattern, StepCount);
        Pattern::is_blank(&Pattern) -> bool;
        Pattern::notes(&Pattern) -> _;
        Pattern::ticks(&Pattern, Rate) -> Ticks;
        Pattern::lane(&Pattern, LaneKind) -> &Lane;
        Pattern::lane_len(&Pattern, LaneKind) -> usize;
        Pattern::lane_value(&Pattern, LaneKind, usize) -> i32;
        Pattern::set_lane_value(&mut Pattern, LaneKind, usize, i32);
        Pattern::set_lane_length(&mut Pattern, LaneKind, Option<StepCount>);
        Pattern::clear_lane(&mut Pattern, LaneKind);
        Pattern::rotate(&mut Pattern, i32);
        Pattern::reverse(&mut Pattern);
        Pattern::double(&mut Pattern) -> bool;
        Pattern::insert_step(&mut Pattern, usize) -> bool;
        Pattern::delete_step(&mut Pattern, usize) -> bool;
        Pattern::euclid(&mut Pattern, Source, Tone, usize, usize);
        Pattern::add_note(&mut Pattern, usize, Note) -> Option<Voice>;
        Pattern::sustained(&Pattern, usize, Voice) -> Option<(usize, Note)>;
        PatternId::get(PatternId) -> u8;
        Performance::notes(&Performance) -> Vec<PlayedNote>;
        Pitch::get(Pitch) -> u8;
        Pitch::is_black(Pitch) -> bool;
        Preset::pattern(&Preset, TrackId, PatternId) -> &Pattern;
        Preset::pattern_mut(&mut Preset, TrackId, PatternId) -> &mut Pattern;
        Preset::active_tracks(&Preset) -> _;
        Preset::first_active_track(&Preset) -> TrackId;
        Preset::current_pattern(&Preset, TrackId) -> PatternId;
        Preset::is_used(&Preset, TrackId) -> bool;
        Preset::copy_track(&mut Preset, TrackId, &Preset, TrackId);
        Preset::swap_tracks(&mut Preset, TrackId, TrackId);
        Preset::swap_patterns(&mut Preset, TrackId, PatternId, PatternId);
        Preset::remove_track(&mut Preset, TrackId);
        Preset::load(&mut Preset, &Preset);
        ProgramId::get(ProgramId) -> u8;
        ProgramMessage::message(&ProgramMessage) -> Option<Message>;
        ProgramMessage::from_message(Message) -> Option<ProgramMessage>;
        ProgramMessageKind::name(ProgramMessageKind) -> &'static str;
        ProgramMessageKind::help(ProgramMessageKind) -> &'static str;
        Ramp::name(Ramp) -> &'static str;
        Ramp::help(Ramp) -> &'static str;
        Ratchet::get(Ratchet) -> u8;
        Ratchet::of(i32, Ramp) -> Ratchet;
        Ratchet::hits(Ratchet) -> u32;
        Ratchet::ramp(Ratchet) -> Ramp;
        Rate::get(Rate) -> u8;
        Rate::ticks(Rate) -> Ticks;
        Rate::beats(Rate) -> f64;
        Rate::from_ticks(Ticks) -> Option<Rate>;
        Rate::table() -> Vec<Rate>;
        Repeats::get(Repeats) -> u8;
        Retrigger::name(Retrigger) -> &'static str;
        Retrigger::help(Retrigger) -> &'static str;
        Run::name(Run) -> &'static str;
        Run::help(Run) -> &'static str;
        Scale::name(Scale) -> &'static str;
        Scale::help(Scale) -> &'static str;
        Scale::contains(Scale, Key, i32) -> bool;
        Scale::snap(Scale, Key, i32) -> i32;
        Seed::get(Seed) -> u16;
        Selection::get(Selection) -> u8;
        Selection::pattern(Selection) -> Option<PatternId>;
        Sixteenths::get(Sixteenths) -> u16;
        Source::name(Source) -> &'static str;
        Source::help(Source) -> &'static str;
        Spec::clamp(&Spec, i32) -> i32;
        Spec::text(&Spec, i32) -> String;
        Spec::parse(&Spec, &str) -> Option<i32>;
        Spec::expected(&Spec) -> String;
        Spec::check(&Spec, &str) -> Result<i32, String>;
        Spec::is_switch(&Spec) -> bool;
        Speed::name(Speed) -> &'static str;
        Speed::help(Speed) -> &'static str;
        Speed::notes(Speed) -> u32;
        Step::notes(&Step) -> &[Note];
        Step::note(&Step, Voice) -> Option<&Note>;
        Step::put(&mut Step, Note);
        Step::add(&mut Step, Note) -> Option<Voice>;
        Step::remove(&mut Step, Voice) -> Option<Note>;
        Step::clear(&mut Step);
        Step::ticks(&Step, Rate) -> Ticks;
        Step::remove_row(&mut Step, Source, i32);
        StepCount::get(StepCount) -> u16;
        StepCount::steps(StepCount) -> usize;
        StepCount::of(usize) -> StepCount;
        Swing::get(Swing) -> u8;
        Switch::name(Switch) -> &'static str;
        Switch::help(Switch) -> &'static str;
        Tempo::get(Tempo) -> i32;
        Tempo::bpm(Tempo) -> f64;
        Tempo::from_bpm(f64) -> Tempo;
        Tone::semitones(Tone) -> i32;
        Tone::for_source(Tone, Source) -> Tone;
        Tone::row(Tone, Source) -> i32;
        Tone::rows(Source) -> std::ops::RangeInclusive<i32>;
        Tone::octave_rows(Source) -> i32;
        Tone::from_row(Source, i32) -> Tone;
        Track::pattern(&Track, PatternId) -> &Pattern;
        Track::pattern_mut(&mut Track, PatternId) -> &mut Pattern;
        Track::title(&Track) -> &str;
        TrackId::get(TrackId) -> u8;
        TrackParam::name(TrackParam) -> &'static str;
        TrackParam::help(TrackParam) -> &'static str;
        TrackParam::id(TrackParam) -> &'static str;
        TrackParam::spec(TrackParam) -> &'static Spec;
        TrackParams::get(&TrackParams, TrackParam) -> i32;
        TrackParams::set(&mut TrackParams, TrackParam, i32);
        TrackParams::initial(TrackId) -> TrackParams;
        TrackSetup::needs_keys(&TrackSetup) -> bool;
        TrackSetup::hears_channel(&TrackSetup, Channel) -> bool;
        TrackSetup::hears(&TrackSetup, Channel, Pitch) -> bool;
        TrackSetup::is_drums(&TrackSetup) -> bool;
        Transpose::get(Transpose) -> i8;
        Trig::name(Trig) -> &'static str;
        Trig::help(Trig) -> &'static str;
        Velocity::get(Velocity) -> u8;
        Voice::get(Voice) -> u8;
        Wide::get(Wide) -> u16;
    }
}

#[rustfmt::skip]
fn engine() {
    use {engine::Outlets as _, engine::Sink as _};
    let _: usize = engine::Engine::WAITING_LIMIT;
    let _: usize = engine::HeldNoteBuffer::CAPACITY;
    variants!(engine::Action { Midi(_), Release(_, _), Panic, Audition(_, _, _), Sound(_, _, _, _), Fire(_) } ..);
    fields!(engine::Block { frames: u32, sample_rate: f64, transport: engine::Transport });
    fields!(engine::Event { offset: u32, message: Message, track: Option<TrackId>, outputs: OutputSet });
    fields!(engine::HeldKey { pitch: Pitch, velocity: Velocity, channel: Channel } ..);
    fields!(engine::Input { offset: u32, action: engine::Action });
    variants!(engine::Outlet { Host, Port(_) });
    fields!(engine::Playhead { pattern: PatternId, link: Option<usize>, step: usize, fraction: f64, lane_count: i64
        } ..);
    fields!(engine::Render { hold: Vec<Pitch>, input: Vec<TimedMessage>, from_bar: u32, bars: Option<u32>, tempo:
        Option<Tempo>, playing: bool });
    fields!(engine::Shape { order: Order, octaves: Octaves, octave_mode: OctaveMode });
    fields!(engine::Transport { playing: bool, beat: Option<f64>, tempo: Option<f64>, bar_beats: Option<f64>,
        bar_start: Option<f64>, looping: Option<(f64, f64)> });
    variants!(engine::link::Command { Do(_), Play(_), Arm(_) } ..);
    fields!(engine::link::JournalEntry { played: TimedMessage, in_bar: f64, song_runs: bool });
    variants!(engine::link::Report { Received(_, _), Sent(_, _) });
    fields!(engine::link::Status { host_playing: bool, own_playing: bool, beat: Option<f64>, tempo: f64, bar_beats:
        f64, elapsed: f64, overflows: u64, tracks: [engine::link::TrackStatus; 16] } ..);
    fields!(engine::link::TrackStatus { playhead: Option<engine::Playhead>, held: u128 } ..);
    traits!([Clone + Debug + Default + PartialEq + Send + Sync] engine::Render);
    traits!([Clone + Debug + Default + Send + Sync] engine::HeldNoteBuffer);
    traits!([Copy + Debug + Default + Eq + Send + Sync] engine::Shape);
    traits!([Copy + Debug + Default + PartialEq + Send + Sync] engine::Transport, engine::link::Status,
        engine::link::TrackStatus);
    traits!([Copy + Debug + Default + Send + Sync] engine::NoteSelector);
    traits!([Copy + Debug + Eq + Send + Sync] engine::Action, engine::Event, engine::HeldKey, engine::Input,
        engine::link::Command);
    traits!([Copy + Debug + Ord + Send + Sync] engine::Outlet);
    traits!([Copy + Debug + PartialEq + Send + Sync] engine::Block, engine::Playhead, engine::link::JournalEntry,
        engine::link::Report);
    traits!([Debug + Default + Send + Sync] engine::ArpeggiatorCore, engine::Score);
    traits!([Debug + Send] engine::link::Live);
    traits!([Debug + Send + Sync] engine::Engine, engine::link::Remote);
    functions! {
        engine::ArpeggiatorCore::set_params(&mut engine::ArpeggiatorCore, &Params);
        engine::ArpeggiatorCore::set_param(&mut engine::ArpeggiatorCore, ParamId, i32);
        engine::ArpeggiatorCore::swap_score(&mut engine::ArpeggiatorCore, &mut std::sync::Arc<engine::Score>);
        engine::ArpeggiatorCore::set_playing(&mut engine::ArpeggiatorCore, bool);
        engine::ArpeggiatorCore::new(&Preset) -> engine::ArpeggiatorCore;
        engine::ArpeggiatorCore::process(&mut engine::ArpeggiatorCore, &engine::Block, &[engine::Input], &mut
            Vec<engine::Event>);
        engine::ArpeggiatorCore::params(&engine::ArpeggiatorCore) -> &Params;
        engine::ArpeggiatorCore::score(&engine::ArpeggiatorCore) -> &engine::Score;
        engine::ArpeggiatorCore::held(&engine::ArpeggiatorCore, TrackId) -> &engine::HeldNoteBuffer;
        engine::ArpeggiatorCore::playhead(&engine::ArpeggiatorCore, TrackId) -> Option<engine::Playhead>;
        engine::ArpeggiatorCore::beat(&engine::ArpeggiatorCore) -> f64;
        engine::ArpeggiatorCore::tempo(&engine::ArpeggiatorCore) -> f64;
        engine::ArpeggiatorCore::now(&engine::ArpeggiatorCore) -> i64;
        engine::Engine::new(&Preset) -> engine::Engine;
        engine::Engine::core(&engine::Engine) -> &engine::ArpeggiatorCore;
        engine::Engine::core_mut(&mut engine::Engine) -> &mut engine::ArpeggiatorCore;
        engine::Engine::overflows(&engine::Engine) -> u64;
        engine::Engine::swap_score(&mut engine::Engine, &mut std::sync::Arc<engine::Score>);
        engine::Engine::set_offline(&mut engine::Engine, bool);
        engine::Engine::reset(&mut engine::Engine);
        engine::Engine::process(&mut engine::Engine, &engine::Block, &[engine::Input], &mut Mine);
        engine::HeldNoteBuffer::by_pitch(&engine::HeldNoteBuffer) -> &[engine::HeldKey];
        engine::HeldNoteBuffer::by_press(&engine::HeldNoteBuffer) -> _;
        engine::HeldNoteBuffer::get(&engine::HeldNoteBuffer, Pitch) -> Option<&engine::HeldKey>;
        engine::HeldNoteBuffer::press(&mut engine::HeldNoteBuffer, Channel, Pitch, Velocity);
        engine::HeldNoteBuffer::release(&mut engine::HeldNoteBuffer, Option<Channel>, Option<Pitch>);
        engine::HeldNoteBuffer::pedal(&mut engine::HeldNoteBuffer, Channel, bool);
        engine::HeldNoteBuffer::set_latch(&mut engine::HeldNoteBuffer, Latch);
        engine::HeldNoteBuffer::clear(&mut engine::HeldNoteBuffer);
        engine::Input::midi(u32, Message) -> engine::Input;
        engine::NoteSelector::restart(&mut engine::NoteSelector);
        engine::NoteSelector::step(&mut engine::NoteSelector, &engine::HeldNoteBuffer, engine::Shape, i64, fn(i32)
            -> ());
        engine::NoteSelector::cycle(usize, engine::Shape) -> usize;
        engine::Score::new(Document) -> engine::Score;
        engine::Score::edited(&engine::Score, Document) -> engine::Score;
        engine::Score::replaced(&engine::Score, Document) -> engine::Score;
        engine::Score::document(&engine::Score) -> &Document;
        engine::link::Live::engine(&mut engine::link::Live) -> &mut engine::Engine;
        engine::link::Live::take_score(&mut engine::link::Live);
        engine::link::Live::process(&mut engine::link::Live, &engine::Block, &mut Vec<engine::Input>, &mut Mine) ->
            bool;
        engine::link::Remote::publish(&engine::link::Remote, Document, bool);
        engine::link::Remote::document(&engine::link::Remote) -> Document;
        engine::link::Remote::send(&engine::link::Remote, engine::link::Command) -> bool;
        engine::link::Remote::audition(&engine::link::Remote, Option<&Performance>);
        engine::link::Remote::watch(&engine::link::Remote, bool);
        engine::link::Remote::status(&engine::link::Remote) -> engine::link::Status;
        engine::link::Remote::reports(&engine::link::Remote) -> Vec<engine::link::Report>;
        engine::link::Remote::journal(&engine::link::Remote, u64) -> (Vec<engine::link::JournalEntry>, u64);
        engine::link::open(&Preset) -> (engine::link::Live, engine::link::Remote);
        engine::render(&Preset, &engine::Render) -> Performance;
        engine::render_held(&Preset, &[Pitch], u32) -> Performance;
    }
}

#[rustfmt::skip]
fn formats() {
    let _: [formats::Format; 4] = formats::Format::ALL;
    let _: usize = formats::file::SIZE_LIMIT;
    let _: &str = formats::hub::PADDING_KEY;
    let _: usize = formats::hub::SIZE;
    let _: u32 = formats::preset_json::VERSION;
    fields!(formats::Exported { bytes: Vec<u8>, remarks: Vec<String> } ..);
    variants!(formats::Format { Preset, Midi, Tracker, Hub });
    fields!(formats::Loaded { preset: Preset, remarks: Vec<String> });
    fields!(formats::library::Entry { name: String, category: String, description: String, path:
        Option<std::path::PathBuf>, favourite: bool } ..);
    fields!(formats::library::Listing { entries: Vec<formats::library::Entry>, problems: Vec<formats::Error> } ..);
    fields!(formats::midi::Import { quantise: Option<Rate> });
    traits!([Clone + Debug + Default + Send + Sync] formats::library::Listing);
    traits!([Clone + Debug + Eq + Send + Sync] formats::Exported, formats::library::Entry);
    traits!([Clone + Debug + PartialEq + Send + Sync] formats::Loaded);
    traits!([Clone + Debug + Send + Sync] formats::library::Library);
    traits!([Clone + Eq + Error + Send + Sync] formats::Error);
    traits!([Copy + Debug + Default + Eq + Send + Sync] formats::midi::Import);
    traits!([Copy + Debug + Eq + Send + Sync] formats::Format);
    functions! {
        formats::Error::in_file(formats::Error, &std::path::Path) -> formats::Error;
        formats::Format::extensions(formats::Format) -> &'static [&'static str];
        formats::Format::of(&std::path::Path) -> Option<formats::Format>;
        formats::Format::read(formats::Format, &[u8], formats::midi::Import) -> Result<formats::Loaded,
            formats::Error>;
        formats::Format::write(formats::Format, &Preset, fn() -> Performance) -> Result<formats::Exported,
            formats::Error>;
        formats::factory::find(&str) -> Option<&'static Preset>;
        formats::factory::presets() -> &'static [Preset];
        formats::file::data_folder() -> Result<std::path::PathBuf, formats::Error>;
        formats::file::read(&std::path::Path) -> Result<Vec<u8>, formats::Error>;
        formats::file::read_text(&std::path::Path) -> Result<String, formats::Error>;
        formats::file::save_atomically(&std::path::Path, &[u8]) -> Result<(), formats::Error>;
        formats::file_stem(&str) -> String;
        formats::hub::read(&[u8]) -> Result<formats::Loaded, formats::Error>;
        formats::hub::write(&Preset) -> formats::Exported;
        formats::library::Entry::load(&formats::library::Entry) -> Result<formats::Loaded, formats::Error>;
        formats::library::Entry::matches(&formats::library::Entry, &str) -> bool;
        formats::library::Entry::is_called(&formats::library::Entry, &str) -> bool;
        formats::library::Library::for_user() -> Result<formats::library::Library, formats::Error>;
        formats::library::Library::at(std::path::PathBuf) -> formats::library::Library;
        formats::library::Library::folder(&formats::library::Library) -> &std::path::Path;
        formats::library::Library::list(&formats::library::Library) -> formats::library::Listing;
        formats::library::Library::save(&formats::library::Library, &Preset) -> Result<formats::library::Entry,
            formats::Error>;
        formats::library::Library::rename(&formats::library::Library, &formats::library::Entry, &str) ->
            Result<formats::library::Entry, formats::Error>;
        formats::library::Library::delete(&formats::library::Library, &formats::library::Entry) -> Result<(),
            formats::Error>;
        formats::library::Library::set_favourite(&formats::library::Library, &formats::library::Entry, bool) ->
            Result<bool, formats::Error>;
        formats::midi::import(&[u8], formats::midi::Import) -> Result<formats::Loaded, formats::Error>;
        formats::midi::import_performance(&Performance, &Document, formats::midi::Import) -> Result<formats::Loaded,
            formats::Error>;
        formats::midi::read_performance(&[u8]) -> Result<Performance, formats::Error>;
        formats::midi::write(&Performance, &Document) -> Vec<u8>;
        formats::open(&str) -> Result<formats::Loaded, formats::Error>;
        formats::open_file(&std::path::Path, formats::midi::Import) -> Result<formats::Loaded, formats::Error>;
        formats::preset_json::from_str(&str) -> Result<Preset, formats::Error>;
        formats::preset_json::to_string(&Preset) -> String;
        formats::tracker::read(&str) -> Result<formats::Loaded, formats::Error>;
        formats::tracker::write(&Preset) -> Result<formats::Exported, formats::Error>;
    }
}

#[rustfmt::skip]
fn hardware() {
    use {hardware::keyboard::Frame as _, hardware::keyboard::Player as _, hardware::keyboard::Transport as _};
    let _: [hardware::keyboard::Firmware; 4] = hardware::keyboard::Firmware::ALL;
    let _: [hardware::keyboard::Kind; 2] = hardware::keyboard::Kind::ALL;
    let _: &str = hardware::keyboard::VirtualKeyboard::NAME;
    let _: usize = hardware::ports::QUEUE_LIMIT;
    variants!(hardware::keyboard::Error { AccessDenied(_), Open(_), Disconnected(_), Silent(_), NoPresetSync,
        TooOld, Unknown(_), NoReply(_), Garbled(_), Refused(_), Mismatch(_), Unconfirmed { slot: _, cause: _ },
        Cancelled, NotUserSlot { slot: _, generation: _ }, WrongKind(_), TooManyNotes { kind: _, count: _, limit: _
        }, PoolFull { needed: _, free: _ }, Empty(_), NoRecord(_), Unreadable(_, _), NoHome, Records { path: _,
        cause: _ } } ..);
    variants!(hardware::keyboard::Firmware { December2025, January2026, March2026, Pooled } ..);
    fields!(hardware::keyboard::Fitted { name: String, preset: hardware::keyboard::KeyboardPreset, losses:
        Vec<hardware::keyboard::Loss>, remarks: Vec<String> } ..);
    variants!(hardware::keyboard::Generation { March2026, Pooled } ..);
    fields!(hardware::keyboard::Header { count: u8, length: u8, gate: u8 } ..);
    fields!(hardware::keyboard::Identity { generation: hardware::keyboard::Generation, version: Option<[u8; 3]>,
        state: hardware::keyboard::LiveState } ..);
    fields!(hardware::keyboard::Imported { pattern: Pattern, losses: Vec<hardware::keyboard::Loss> } ..);
    fields!(hardware::keyboard::KeyboardNote { step: u8, velocity: u8, semitone: i8, octave: i8, tie: bool });
    variants!(hardware::keyboard::Kind { Arp, Seq });
    fields!(hardware::keyboard::LiveState { running: bool, sync: bool, latch: bool, mode: hardware::keyboard::Mode,
        selected: u8 });
    variants!(hardware::keyboard::Loss { TooManyNotes(_, _), TooLong(_), TooHigh(_), TooWide(_), CrowdedSteps(_, _),
        OffGrid(_), Merged(_), Lengths(_), LoopLength, Lane(_), Swing(_), Rate(_, _), FreeRate(_, _), StepArpeggio,
        Varies, Scale(_), ChordFollow, KeyTranspose, RandomIntervals, Follow(_), RepeatMode, ZeroGate, TieAcrossLoop
        } ..);
    variants!(hardware::keyboard::Mode { Newest, NewestUnsynced, Chord, Independent, Repeat });
    fields!(hardware::keyboard::NamedPreset { name: String, preset: hardware::keyboard::KeyboardPreset });
    fields!(hardware::keyboard::Pool { free: u16, size: u16 });
    fields!(hardware::keyboard::Received { named: hardware::keyboard::NamedPreset, from_record: bool } ..);
    fields!(hardware::keyboard::Slot { kind: hardware::keyboard::Kind, id: u8 });
    fields!(hardware::keyboard::SlotState { slot: hardware::keyboard::Slot, header:
        Option<hardware::keyboard::Header>, record: Option<hardware::keyboard::NamedPreset> } ..);
    fields!(hardware::keyboard::Target { track: TrackId, pattern: PatternId, chord: Vec<Pitch>, generation:
        hardware::keyboard::Generation });
    variants!(hardware::keyboard::sysex::Direction { Request, Reply });
    variants!(hardware::ports::PortStatus { Unused, Connecting, Connected, Missing, NoMidiSystem, Failed(_) } ..);
    traits!([Clone + Debug + Eq + Display + Send + Sync] hardware::keyboard::Device, hardware::ports::PortStatus);
    traits!([Clone + Debug + Eq + Send + Sync] hardware::keyboard::KeyboardPreset, hardware::keyboard::NamedPreset,
        hardware::keyboard::Received, hardware::keyboard::SlotState);
    traits!([Clone + Debug + PartialEq + Send + Sync] hardware::keyboard::Fitted, hardware::keyboard::Imported,
        hardware::keyboard::Target);
    traits!([Clone + Debug + Send + Sync] hardware::keyboard::Simulator);
    traits!([Copy + Debug + Default + Eq + Send + Sync] hardware::keyboard::Mode);
    traits!([Copy + Debug + Eq + Display + Send + Sync] hardware::keyboard::Generation, hardware::keyboard::Header,
        hardware::keyboard::Loss);
    traits!([Copy + Debug + Eq + Send + Sync] hardware::keyboard::Firmware, hardware::keyboard::Identity,
        hardware::keyboard::KeyboardRate, hardware::keyboard::LiveState, hardware::keyboard::Pool,
        hardware::keyboard::sysex::Direction);
    traits!([Copy + Debug + Eq + Serialize + Send + Sync] hardware::keyboard::KeyboardNote);
    traits!([Copy + Debug + Ord + Hash + Display + Send + Sync] hardware::keyboard::Slot);
    traits!([Copy + Debug + Ord + Hash + Display + Serialize + Send + Sync] hardware::keyboard::Kind);
    traits!([Debug + Default + Send + Sync] hardware::keyboard::Progress);
    traits!([Error + Send + Sync] hardware::keyboard::Error);
    traits!([Send] hardware::keyboard::Keyboard, hardware::keyboard::Records, hardware::keyboard::VirtualKeyboard,
        hardware::ports::Feed);
    traits!([Send + Sync] hardware::ports::Ports);
    functions! {
        hardware::keyboard::Device::discover() -> Vec<hardware::keyboard::Device>;
        hardware::keyboard::Device::on_midi_ports(&str) -> Vec<hardware::keyboard::Device>;
        hardware::keyboard::Device::simulated(hardware::keyboard::Firmware) -> hardware::keyboard::Device;
        hardware::keyboard::Device::is_hid(&hardware::keyboard::Device) -> bool;
        hardware::keyboard::Device::is_simulated(&hardware::keyboard::Device) -> bool;
        hardware::keyboard::Device::open(&hardware::keyboard::Device) -> Result<Box<dyn
            hardware::keyboard::Transport>, hardware::keyboard::Error>;
        hardware::keyboard::Error::is_disconnection(&hardware::keyboard::Error) -> bool;
        hardware::keyboard::Firmware::name(hardware::keyboard::Firmware) -> &'static str;
        hardware::keyboard::Fitted::named(&hardware::keyboard::Fitted) -> hardware::keyboard::NamedPreset;
        hardware::keyboard::Generation::user_slots(hardware::keyboard::Generation, hardware::keyboard::Kind) -> _;
        hardware::keyboard::Generation::is_user(hardware::keyboard::Generation, hardware::keyboard::Slot) -> bool;
        hardware::keyboard::Generation::has(hardware::keyboard::Generation, hardware::keyboard::Slot) -> bool;
        hardware::keyboard::Generation::describe_slots(hardware::keyboard::Generation) -> String;
        hardware::keyboard::Generation::check(hardware::keyboard::Generation, hardware::keyboard::Slot,
            &hardware::keyboard::KeyboardPreset) -> Result<(), hardware::keyboard::Error>;
        hardware::keyboard::Header::rate(hardware::keyboard::Header) -> Result<hardware::keyboard::KeyboardRate,
            String>;
        hardware::keyboard::Imported::new(&hardware::keyboard::KeyboardPreset) -> hardware::keyboard::Imported;
        hardware::keyboard::Imported::apply(&hardware::keyboard::Imported, &mut Preset, TrackId, PatternId);
        hardware::keyboard::Imported::perform(&hardware::keyboard::Imported, Pitch, Tempo,
            hardware::keyboard::Player) -> Performance;
        hardware::keyboard::Imported::to_preset(&hardware::keyboard::Imported, &str) -> Preset;
        hardware::keyboard::Keyboard::connect(Box<dyn hardware::keyboard::Transport>, hardware::keyboard::Records)
            -> Result<hardware::keyboard::Keyboard, hardware::keyboard::Error>;
        hardware::keyboard::Keyboard::identity(&hardware::keyboard::Keyboard) -> hardware::keyboard::Identity;
        hardware::keyboard::Keyboard::generation(&hardware::keyboard::Keyboard) -> hardware::keyboard::Generation;
        hardware::keyboard::Keyboard::pool(&mut hardware::keyboard::Keyboard) ->
            Result<Option<hardware::keyboard::Pool>, hardware::keyboard::Error>;
        hardware::keyboard::Keyboard::slot(&mut hardware::keyboard::Keyboard, hardware::keyboard::Slot) ->
            Result<hardware::keyboard::SlotState, hardware::keyboard::Error>;
        hardware::keyboard::Keyboard::slots(&mut hardware::keyboard::Keyboard, &hardware::keyboard::Progress) ->
            Result<Vec<hardware::keyboard::SlotState>, hardware::keyboard::Error>;
        hardware::keyboard::Keyboard::send(&mut hardware::keyboard::Keyboard, hardware::keyboard::Slot,
            &hardware::keyboard::NamedPreset, &hardware::keyboard::Progress) -> Result<Option<std::path::PathBuf>,
            hardware::keyboard::Error>;
        hardware::keyboard::Keyboard::receive(&mut hardware::keyboard::Keyboard, hardware::keyboard::Slot) ->
            Result<hardware::keyboard::Received, hardware::keyboard::Error>;
        hardware::keyboard::Keyboard::copy(&mut hardware::keyboard::Keyboard, hardware::keyboard::Slot,
            hardware::keyboard::Slot) -> Result<Option<std::path::PathBuf>, hardware::keyboard::Error>;
        hardware::keyboard::Keyboard::clear(&mut hardware::keyboard::Keyboard, hardware::keyboard::Slot) ->
            Result<Option<std::path::PathBuf>, hardware::keyboard::Error>;
        hardware::keyboard::Keyboard::play(&mut hardware::keyboard::Keyboard, hardware::keyboard::Slot, u8) ->
            Result<(), hardware::keyboard::Error>;
        hardware::keyboard::Keyboard::stop(&mut hardware::keyboard::Keyboard) -> Result<(),
            hardware::keyboard::Error>;
        hardware::keyboard::KeyboardNote::semitones(hardware::keyboard::KeyboardNote) -> i32;
        hardware::keyboard::KeyboardPreset::new(hardware::keyboard::Kind, u8, u8, hardware::keyboard::KeyboardRate,
            hardware::keyboard::Mode, Vec<hardware::keyboard::KeyboardNote>) ->
            Result<hardware::keyboard::KeyboardPreset, String>;
        hardware::keyboard::KeyboardPreset::kind(&hardware::keyboard::KeyboardPreset) -> hardware::keyboard::Kind;
        hardware::keyboard::KeyboardPreset::mode(&hardware::keyboard::KeyboardPreset) -> hardware::keyboard::Mode;
        hardware::keyboard::KeyboardPreset::notes(&hardware::keyboard::KeyboardPreset) ->
            &[hardware::keyboard::KeyboardNote];
        hardware::keyboard::KeyboardPreset::header(&hardware::keyboard::KeyboardPreset) ->
            hardware::keyboard::Header;
        hardware::keyboard::KeyboardRate::new(u8, u8) -> Result<hardware::keyboard::KeyboardRate, String>;
        hardware::keyboard::KeyboardRate::rate(hardware::keyboard::KeyboardRate) -> Rate;
        hardware::keyboard::Mode::follow(hardware::keyboard::Mode) -> Follow;
        hardware::keyboard::NamedPreset::is_meant(&str) -> bool;
        hardware::keyboard::NamedPreset::from_json(&[u8]) -> Result<hardware::keyboard::NamedPreset, String>;
        hardware::keyboard::NamedPreset::to_json(&hardware::keyboard::NamedPreset) -> String;
        hardware::keyboard::Progress::fraction(&hardware::keyboard::Progress) -> f32;
        hardware::keyboard::Progress::cancel(&hardware::keyboard::Progress);
        hardware::keyboard::Records::in_memory() -> hardware::keyboard::Records;
        hardware::keyboard::Simulator::new(hardware::keyboard::Firmware) -> hardware::keyboard::Simulator;
        hardware::keyboard::Simulator::record(&hardware::keyboard::Simulator, hardware::keyboard::Slot) -> Vec<u8>;
        hardware::keyboard::Simulator::answer(&mut hardware::keyboard::Simulator, &hardware::keyboard::Frame) ->
            Option<hardware::keyboard::Frame>;
        hardware::keyboard::SlotState::can_be_kept(&hardware::keyboard::SlotState, hardware::keyboard::Generation)
            -> bool;
        hardware::keyboard::VirtualKeyboard::open(hardware::keyboard::Simulator) ->
            Result<hardware::keyboard::VirtualKeyboard, String>;
        hardware::keyboard::VirtualKeyboard::serve(&mut hardware::keyboard::VirtualKeyboard) ->
            Result<(hardware::keyboard::Frame, Option<hardware::keyboard::Frame>), String>;
        hardware::keyboard::fit(&Preset, &hardware::keyboard::Target, hardware::keyboard::Player) ->
            hardware::keyboard::Fitted;
        hardware::keyboard::sysex::decode(hardware::keyboard::sysex::Direction, &[u8]) ->
            Option<hardware::keyboard::Frame>;
        hardware::keyboard::sysex::encode(hardware::keyboard::sysex::Direction, &hardware::keyboard::Frame) ->
            Vec<u8>;
        hardware::keyboard::upload_frames(hardware::keyboard::Slot, &hardware::keyboard::KeyboardPreset) ->
            Result<Vec<hardware::keyboard::Frame>, hardware::keyboard::Error>;
        hardware::ports::Feed::begin_block(&mut hardware::ports::Feed, i64, u32, f64);
        hardware::ports::Feed::send(&mut hardware::ports::Feed, OutputId, i64, Message) -> bool;
        hardware::ports::Feed::receive(&mut hardware::ports::Feed) -> Option<Message>;
        hardware::ports::Ports::set_outputs(&hardware::ports::Ports, &[Output; 4]);
        hardware::ports::Ports::set_inputs(&hardware::ports::Ports, &[String]);
        hardware::ports::Ports::status(&hardware::ports::Ports, OutputId) -> hardware::ports::PortStatus;
        hardware::ports::Ports::refresh(&hardware::ports::Ports);
        hardware::ports::Ports::output_names(&hardware::ports::Ports) -> Vec<String>;
        hardware::ports::Ports::input_names(&hardware::ports::Ports) -> Vec<String>;
        hardware::ports::open() -> (hardware::ports::Feed, hardware::ports::Ports);
    }
}

#[rustfmt::skip]
fn gui() {
    use {gui::Host as _};
    let _: [f32; 2] = gui::MIN_SIZE;
    fields!(gui::Commit { params: Vec<(ParamId, i32)>, document: Option<Document>, new_preset: bool, loads: u64 }
        ..);
    variants!(gui::HostKind { Clap, Vst3, Standalone } ..);
    traits!([Copy + Debug + Eq + Send + Sync] gui::HostKind);
    traits!([Debug + Send + Sync] gui::Commit);
    traits!([Send] gui::Editor);
    functions! {
        gui::Editor::new(std::sync::Arc<dyn gui::Host>) -> gui::Editor;
        gui::Editor::ui(&mut gui::Editor, &mut egui::Ui);
        gui::Editor::closed(&mut gui::Editor);
    }
}
