//! A program written against release 2. It names, with its type, each public item of that release that
//! `release_1.rs` does not, so it stops compiling if one changes. Never edit it to make it compile.
#![allow(
    dead_code,
    unused_imports,
    unused_parens,
    unreachable_patterns,
    clippy::all,
    reason = "it only has to compile"
)]
use alberti_model::*;
use serde::Serialize;
use serde::de::{DeserializeOwned, DeserializeSeed, Visitor};
use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{Deref, DerefMut};
use std::str::FromStr;
use {
    alberti_engine as engine, alberti_formats as formats, alberti_gui as gui, alberti_hardware as hardware,
};

const fn any<T>() -> T {
    panic!("nothing here runs")
}

#[macro_use]
#[path = "pinning/macros.rs"]
mod macros;

/// Each function takes these arguments and gives a result that has these traits.
macro_rules! results {
    ($($($name:ident)::+ ($($argument:ty),*) -> [$($bounds:tt)*];)*) => {
        $({
            fn has(_: impl $($bounds)*) {}
            has($($name)::+($(any::<$argument>()),*));
        })*
    };
}

#[rustfmt::skip]
fn model<AnyScale: Into<ScaleSet>, Pitches: IntoIterator<Item = Pitch>, RowEdit: FnOnce(&mut Row)>() {
    let _: Pitch = any::<Register>();
    let _: Bounded<Row, 128> = any::<Rows>();
    let _: Bounded<Section, 128> = any::<Sections>();
    let _: i64 = any::<Ticks>();
    let _: Bounded<TransposeEntry, 16> = any::<TransposeSequence>();
    let _: usize = Chart::LIMIT;
    let _: usize = ChordMemory::NAME_LIMIT;
    let _: usize = ChordMemory::NOTE_LIMIT;
    let _: ChordSymbol = ChordSymbol::NO_CHORD;
    let _: ChordType = ChordType::MAJOR;
    let _: usize = ChordType::MAX_TONES;
    let _: ChordType = ChordType::MINOR;
    let _: Data = Data::RESET_CONTROLLERS;
    let _: Data = Data::SOSTENUTO;
    let _: usize = Expression::COUNT;
    let _: [LaneKind; 4] = LaneKind::CONTROLS;
    let _: Rate = Rate::DOTTED_EIGHTH;
    let _: usize = Step::CONTROLS;
    variants!(ChordChange { Now, Beat, Bar, Cycle } ..);
    fields!(Circle { track: TrackId } ..);
    variants!(CountFrom { Lowest, Root } ..);
    fields!(Curve { shape: CurveShape, period: StepCount, depth: Percent } ..);
    variants!(CurveShape { Steps, Smooth, Sine, Triangle, RampUp, RampDown, Square, Random } ..);
    variants!(Expression { Volume, Pan, Tuning, Vibrato, Intensity, Brightness } ..);
    variants!(FigureKind { ByOrder, ThumbUp, ThumbUpDown, PinkyUp, PinkyUpDown, ConvergeDiverge, RandomOnce,
        Alberti, Nearest, Melodic, Drawn } ..);
    variants!(GlobalParam { ChordWait, UserScale } ..);
    fields!(GlobalParams { chord_wait: ChordWait, user_scale: Option<UserScaleId> } ..);
    variants!(GrooveKind { Off, Own, Light, Deep, Jazz, House, Garage, BoomBap, Drunk, LaidBack, Pushed, Samba,
        Funk, Tresillo } ..);
    fields!(GrooveStep { timing: Nudge, velocity: Accent } ..);
    fields!(GrooveTemplate { name: String, steps: Bounded<GrooveStep, 64> } ..);
    fields!(Info { clock_stops: bool, scales: Bounded<UserScale, 8>, sections: Sections, loop_bars: Option<BarRange>
        } ..);
    variants!(LaneKind { Slide, Velocity, Bend, Pressure } ..);
    variants!(Message { Expression(_, _, _, _) } ..);
    fields!(NoteRules { ratchet: Option<Ratchet>, condition: Condition, chance: Chance } ..);
    variants!(OneFinger { Off, Triads, Sevenths, Memory } ..);
    fields!(Pattern { rate: Option<Rate>, rest: bool } ..);
    fields!(Progression { name: &'static str, mood: &'static str, genre: &'static str, scale: Scale, numerals:
        Vec<ChordSymbol> } ..);
    fields!(Row { pitch: Pitch, name: String, mute: bool } ..);
    fields!(ScaleChord { name: ChordSymbol, numeral: ChordSymbol } ..);
    fields!(Section { bar: Bar, name: String } ..);
    variants!(Sound { Auto, Bass, Pluck, Pad, Keys, Lead, Acid, Kit } ..);
    variants!(Source { Chords } ..);
    fields!(Step { chord: Option<ChordSymbol> } ..);
    let _: TooManySteps = TooManySteps;
    variants!(TrackParam { Loop, Rotate, Figure, Inversion, Offset, Repeats, Strum, StrumAlternate, Echoes,
        EchoTime, EchoShift, EchoLevel, Humanise, Groove, GrooveAmount, Density } ..);
    fields!(TrackParams { loop_steps: LoopSteps, rotate: Rotation, figure: Figure, inversion: Inversion, offset:
        OrderOffset, repeats: NoteRepeats, strum: Strum, strum_alternate: bool, echoes: Echoes, echo_time: Rate,
        echo_shift: EchoShift, echo_level: EchoLevel, humanise: Humanise, groove: Groove, groove_amount: Percent,
        density: Percent } ..);
    fields!(TrackSetup { chord_change: ChordChange, chase: Option<bool>, join_in_place: bool, keys_from:
        Option<TrackId>, ignore_hands: bool, count_from: CountFrom, written_over: Option<Chord>, in_degrees: bool,
        one_finger: OneFinger, memory: ChordMemory, voicing: Voicing, register: Register, add_bass: bool,
        chord_rhythm: bool, drawn_order: Bounded<KeyIndex, 32>, groove: GrooveTemplate, mpe: bool, bend_range:
        BendRange, rows: Rows, fold: bool, sound: Sound, level: Level, pan: Pan } ..);
    fields!(UserScale { name: String, notes: ScaleSet } ..);
    variants!(Voicing { Smooth, Close, Open, Drop2 } ..);
    traits!([Clone + Debug + Default + Eq + Serialize + DeserializeOwned + Send + Sync] ChordMemory, GrooveTemplate,
        Row, Section, UserScale);
    traits!([Clone + Debug + Eq + Display + FromStr + Send + Sync] Chart);
    traits!([Clone + Debug + Eq + Send + Sync] Progression);
    traits!([Copy + Debug + Default + Eq + Hash + Serialize + DeserializeOwned + Send + Sync] ScaleSet);
    traits!([Copy + Debug + Default + Eq + Send + Sync] Amount, Curve, NoteRules);
    traits!([Copy + Debug + Default + Eq + Serialize + DeserializeOwned + Send + Sync] GrooveStep);
    traits!([Copy + Debug + Default + Ord + Hash + Display + FromStr + Serialize + DeserializeOwned + Value + Send +
        Sync] Bar, Bend, BendRange, ChordChange, ChordWait, CountFrom, CurveShape, EchoLevel, EchoShift, Echoes,
        Expression, Figure, FigureKind, Groove, GrooveKind, Humanise, Inversion, Level, LoopSteps, NoteRepeats,
        OneFinger, OrderOffset, Pan, Percent, Rotation, Semitone, Sound, Strum, UserScaleId, Voicing);
    traits!([Copy + Debug + Eq + Hash + Display + FromStr + Send + Sync] ChordType);
    traits!([Copy + Debug + Eq + Hash + Display + FromStr + Serialize + DeserializeOwned + Send + Sync] Chord,
        ChordSymbol);
    traits!([Copy + Debug + Eq + Send + Sync] Control, ScaleChord);
    traits!([Copy + Debug + Eq + Serialize + DeserializeOwned + Send + Sync] BarRange);
    traits!([Copy + Eq + Error + Send + Sync] Circle);
    traits!([DeserializeOwned] Accent, BarCount, BeatUnit, Beats, Binding, Bounded<u8, 4>, ChainEntry, Chance,
        Channel, ChannelSet, ChordShift, Condition, ControllerA, ControllerB, Data, Delay, Direction, Follow,
        FreeRate, Gate, GlobalParam, Info, Interval, Key, KeyIndex, KeyOctave, KeyRange, LaneKind, Latch, Metre,
        NoteLength, Nudge, OctaveMode, Octaves, Offset, Order, OutOfRange, OutputId, OutputSet, ParamId, PatternId,
        Pitch, Program, ProgramId, ProgramMessage, ProgramMessageKind, Ramp, Ratchet, Rate, Repeats, Retrigger, Run,
        Scale, SceneEntry, Seed, Selection, Sixteenths, Source, Speed, StepCount, Swing, Switch, Tempo, TrackId,
        TrackParam, TrackSetup, Transpose, TransposeEntry, Trig, Velocity, Voice, Wide);
    traits!([Value] Option<ProgramId>, bool);
    traits!([Deref<Target = [u8]>] Bounded<u8, 4>);
    traits!([DerefMut] Bounded<u8, 4>);
    traits!([DeserializeSeed<'static, Value = i32>] Spec);
    traits!([From<(Nudge, Accent)>] GrooveStep);
    traits!([From<BarRange>] [Bar; 2]);
    traits!([From<Chord>] ChordSymbol, String);
    traits!([From<ChordSymbol>] String);
    traits!([From<FigureKind>] Figure);
    traits!([From<GrooveKind>] Groove);
    traits!([From<GrooveStep>] (Nudge, Accent));
    traits!([From<KeyRange>] [Pitch; 2]);
    traits!([From<Metre>] String);
    traits!([From<ParamId>] String);
    traits!([From<PatternId>] Selection);
    traits!([From<Scale>] ScaleSet);
    traits!([From<ScaleSet>] Vec<Semitone>);
    traits!([From<Vec<Semitone>>] ScaleSet);
    traits!([From<[Bar; 2]>] BarRange);
    traits!([From<[Pitch; 2]>] KeyRange);
    traits!([FromIterator<Channel>] ChannelSet);
    traits!([FromIterator<OutputId>] OutputSet);
    traits!([FromIterator<u8>] Bounded<u8, 4>);
    traits!([PartialEq<Scale>] ScaleSet);
    traits!([TryFrom<String, Error = String>] Chord, ChordSymbol, Metre, ParamId);
    traits!([Visitor<'static, Value = Bounded<u8, 4>>] Bounded<u8, 4>);
    traits!([Visitor<'static, Value = i32>] Spec);
    functions! {
        Amount::get(Amount) -> f32;
        Amount::new(f32) -> Amount;
        BarRange::between(Bar, Bar) -> BarRange;
        BarRange::first(BarRange) -> Bar;
        BarRange::last(BarRange) -> Bar;
        Bend::wide(f64) -> Wide;
        Chart::symbols(&Chart) -> &[ChordSymbol];
        Chord::bass(Chord) -> Key;
        Chord::contains(Chord, i32) -> bool;
        Chord::fit(Chord, Chord, i32, Key, AnyScale) -> i32;
        Chord::kind(Chord) -> ChordType;
        Chord::name_in(Chord, Key, AnyScale) -> String;
        Chord::nearest(Pitches) -> Option<Chord>;
        Chord::nearest_in(Pitches, Key, AnyScale) -> Option<Chord>;
        Chord::new(Key, ChordType) -> Chord;
        Chord::of_keys(Pitches) -> Option<Chord>;
        Chord::over(Chord, Key) -> Chord;
        Chord::root(Chord) -> Key;
        Chord::transposed(Chord, i32) -> Chord;
        ChordMemory::get(&ChordMemory, Pitch) -> Option<&[Pitch]>;
        ChordMemory::is_empty(&ChordMemory) -> bool;
        ChordMemory::len(&ChordMemory) -> usize;
        ChordMemory::name(&ChordMemory, Pitch) -> Option<&str>;
        ChordMemory::remove(&mut ChordMemory, Pitch) -> bool;
        ChordMemory::set(&mut ChordMemory, Pitch, &str, Pitches) -> usize;
        ChordSymbol::is_numeral(ChordSymbol) -> bool;
        ChordSymbol::named_in(ChordSymbol, Key, AnyScale) -> ChordSymbol;
        ChordSymbol::resolve(ChordSymbol, Key, AnyScale) -> Option<Chord>;
        ChordSymbol::spelt_in(Chord, Key, AnyScale) -> ChordSymbol;
        ChordSymbol::transposed(ChordSymbol, i32) -> ChordSymbol;
        ChordType::fifth(ChordType) -> Option<u8>;
        ChordType::seventh(ChordType) -> Option<u8>;
        ChordType::third(ChordType) -> Option<u8>;
        Control::message(Control) -> Message;
        Control::new(Offset, Message) -> Option<Control>;
        Control::offset(Control) -> Offset;
        CurveShape::height(CurveShape, f64) -> f64;
        CurveShape::is_wave(CurveShape) -> bool;
        Data::ends_notes(Data) -> bool;
        Data::is_bank_select(Data) -> bool;
        Destination::Port(String) -> Destination;
        Document::check_leaders(&Document) -> Result<(), Circle>;
        Document::depth(&Document, TrackId) -> Result<usize, Circle>;
        Figure::kind(Figure) -> FigureKind;
        Groove::kind(Groove) -> GrooveKind;
        GrooveKind::at(GrooveKind, &GrooveTemplate, i64) -> GrooveStep;
        GrooveTemplate::from_performance(&str, &Performance) -> Option<GrooveTemplate>;
        Info::bar_start(&Info, Bar) -> f64;
        Info::scale(&Info, &GlobalParams) -> ScaleSet;
        Lane::curve(&Lane) -> Curve;
        Lane::kept(&Lane) -> &[(usize, i16)];
        LoopSteps::of(LoopSteps, StepCount) -> usize;
        Message::Bend(Channel, Wide) -> Message;
        Message::Control(Channel, Data, Data) -> Message;
        Message::Expression(Channel, Pitch, Expression, Amount) -> Message;
        Message::Foreign(u16) -> Message;
        Message::KeyPressure(Channel, Pitch, Data) -> Message;
        Message::NoteOff(Channel, Pitch, Data) -> Message;
        Message::NoteOn(Channel, Pitch, Velocity) -> Message;
        Message::Pressure(Channel, Data) -> Message;
        Message::Program(Channel, Data) -> Message;
        Message::SongPosition(Wide) -> Message;
        ParamId::Global(GlobalParam) -> ParamId;
        ParamId::Track(TrackId, TrackParam) -> ParamId;
        ParamId::release(ParamId) -> u32;
        Pattern::bar_of_rest(Metre) -> Pattern;
        Pattern::crop(&mut Pattern);
        Pattern::kept(&Pattern) -> &[(usize, Step)];
        Pattern::mutate(&mut Pattern, &TrackSetup, Key, ScaleSet, u64) -> bool;
        Pattern::row_length(&Pattern, Pitch) -> Option<StepCount>;
        Pattern::row_lengths(&Pattern) -> &[(Pitch, StepCount)];
        Pattern::set_curve(&mut Pattern, LaneKind, Curve);
        Pattern::set_row_length(&mut Pattern, Pitch, Option<StepCount>);
        Performance::in_whole_bars(Performance) -> Performance;
        Preset::scale(&Preset) -> ScaleSet;
        Progression::all() -> &'static [Progression];
        Progression::in_key(&Progression, Key) -> Vec<ChordSymbol>;
        ScaleSet::chords(ScaleSet, Key, bool) -> Vec<ScaleChord>;
        ScaleSet::contains(ScaleSet, Key, i32) -> bool;
        ScaleSet::snap(ScaleSet, Key, i32) -> i32;
        ScaleSet::step(ScaleSet, Key, i32, i32) -> i32;
        Step::add_control(&mut Step, Control) -> bool;
        Step::clear_controls(&mut Step);
        Step::controls(&Step) -> &[Control];
        Step::has_extras(&Step) -> bool;
        Step::rules(&Step, Voice) -> NoteRules;
        Step::set_rules(&mut Step, Voice, NoteRules);
        Test::Pass(u8, u8) -> Test;
        Tone::Fixed(Pitch) -> Tone;
        Tone::Interval(Interval) -> Tone;
        Tone::Key(KeyIndex, KeyOctave) -> Tone;
        TrackSetup::chases(&TrackSetup) -> bool;
        TrackSetup::edit_row(&mut TrackSetup, Pitch, RowEdit);
        TrackSetup::leader(&TrackSetup) -> Option<TrackId>;
        TrackSetup::needs_hands(&TrackSetup) -> bool;
        TrackSetup::row(&TrackSetup, Pitch) -> Option<&Row>;
        TrackSetup::uses_keys(&TrackSetup) -> bool;
        guess_key(&[ChordSymbol]) -> Option<(Key, Scale)>;
        next_chords(&[ChordSymbol], Key, AnyScale) -> Vec<ChordSymbol>;
    }
    results! {
        ChannelSet::iter(ChannelSet) -> [Iterator<Item = Channel>];
        Chord::pitch_classes(Chord) -> [Deref<Target = [Key]> + IntoIterator<Item = Key>];
        Chord::pitch_classes_with_bass(Chord) -> [Deref<Target = [Key]> + IntoIterator<Item = Key>];
        Chord::voiced(Chord, Voicing, Pitch, bool) -> [Deref<Target = [Pitch]> + IntoIterator<Item = Pitch>];
        ChordMemory::iter(&ChordMemory) -> [Iterator<Item = (Pitch, &'static str, &'static [Pitch])>];
        ChordType::all() -> [ExactSizeIterator<Item = ChordType> + Clone];
        ChordType::intervals(ChordType) -> [Deref<Target = [u8]> + IntoIterator<Item = u8>];
        Gate::all() -> [DoubleEndedIterator<Item = Gate> + Clone];
        Message::bytes(Message) -> [Deref<Target = [u8]> + IntoIterator<Item = u8>];
        OutputSet::iter(OutputSet) -> [Iterator<Item = OutputId>];
        ParamId::all() -> [Iterator<Item = ParamId>];
        Pattern::chords(&Pattern) -> [DoubleEndedIterator<Item = (usize, ChordSymbol)> + Clone];
        Pattern::notes(&Pattern) -> [Iterator<Item = (usize, &'static Note)>];
        Preset::active_tracks(&Preset) -> [Iterator<Item = TrackId>];
        ScaleSet::stack(ScaleSet, Key, Pitch, usize) -> [Deref<Target = [Pitch]> + IntoIterator<Item = Pitch>];
    }
}

#[rustfmt::skip]
fn engine<SavedKeys: IntoIterator<Item = engine::link::SavedKey>, Mine: engine::Outlets>() {
    let _: (Channel, Pitch, Velocity) = any::<engine::link::SavedKey>();
    variants!(engine::Action { Choke(_, _), Latch(_, _, _, _) } ..);
    variants!(engine::link::Command { Locate(_) } ..);
    fields!(engine::link::Status { start_beat: f64 } ..);
    fields!(engine::link::TrackStatus { chord: u128, queued: Option<Selection> } ..);
    traits!([Clone + Debug + Default + Eq + Send + Sync] engine::link::HeldChord);
    traits!([From<&'static TrackParams>] engine::Shape);
    traits!([engine::Sink] fn(engine::Event), Vec<engine::Event>);
    functions! {
        engine::Action::Audition(TrackId, Tone, Velocity) -> engine::Action;
        engine::Action::Choke(Option<Channel>, Option<Pitch>) -> engine::Action;
        engine::Action::Fire(ProgramId) -> engine::Action;
        engine::Action::Latch(TrackId, Channel, Pitch, Velocity) -> engine::Action;
        engine::Action::Midi(Message) -> engine::Action;
        engine::Action::Release(Option<Channel>, Option<Pitch>) -> engine::Action;
        engine::Action::Sound(Channel, Pitch, Velocity, u32) -> engine::Action;
        engine::ArpeggiatorCore::chord(&engine::ArpeggiatorCore, TrackId) -> &engine::HeldNoteBuffer;
        engine::ArpeggiatorCore::locate(&mut engine::ArpeggiatorCore, Ticks);
        engine::ArpeggiatorCore::queued(&engine::ArpeggiatorCore, TrackId) -> Option<Selection>;
        engine::HeldNoteBuffer::sostenuto(&mut engine::HeldNoteBuffer, Channel, bool);
        engine::Outlet::Port(OutputId) -> engine::Outlet;
        engine::link::Command::Arm(Option<TrackId>) -> engine::link::Command;
        engine::link::Command::Do(engine::Action) -> engine::link::Command;
        engine::link::Command::Locate(Ticks) -> engine::link::Command;
        engine::link::Command::Play(bool) -> engine::link::Command;
        engine::link::HeldChord::keys(&engine::link::HeldChord, Option<TrackId>) -> &[engine::link::SavedKey];
        engine::link::HeldChord::set_keys(&mut engine::link::HeldChord, Option<TrackId>, SavedKeys);
        engine::link::Live::process_part(&mut engine::link::Live, &engine::Block, bool, &mut Vec<engine::Input>,
            &mut Mine) -> bool;
        engine::link::Live::reset(&mut engine::link::Live);
        engine::link::Remote::held_chord(&engine::link::Remote) -> engine::link::HeldChord;
        engine::link::Remote::keys_down(&engine::link::Remote) -> Vec<Pitch>;
        engine::link::Remote::restore_chord(&engine::link::Remote, engine::link::HeldChord);
        engine::link::Report::Received(Message, Option<engine::Playhead>) -> engine::link::Report;
        engine::link::Report::Sent(OutputId, Message) -> engine::link::Report;
        engine::render_through(&Preset, &engine::Render, OutputId) -> Performance;
        engine::render_tracks(&Preset, &engine::Render) -> Performance;
    }
    results! {
        engine::HeldNoteBuffer::by_press(&engine::HeldNoteBuffer) -> [DoubleEndedIterator<Item = &'static
            engine::HeldKey>];
    }
}

#[rustfmt::skip]
fn formats() {
    let _: &[formats::chord_set::ChordSetFormat] = formats::chord_set::ChordSetFormat::ALL;
    let _: usize = formats::chord_set::SIZE_LIMIT;
    let _: usize = formats::hearing::BEAT_LIMIT;
    fields!(formats::chord_set::ChordSet { name: String, memory: ChordMemory, key: Option<Key>, scale:
        Option<Scale>, remarks: Vec<String> } ..);
    variants!(formats::chord_set::ChordSetFormat { Ripchord, Mpc } ..);
    fields!(formats::hearing::HeardChord { beat: f64, length: f64, chord: Option<Chord> } ..);
    traits!([Clone + Debug + Default + Eq + Send + Sync] formats::chord_set::ChordSet);
    traits!([Copy + Debug + Eq + Send + Sync] formats::chord_set::ChordSetFormat);
    traits!([Copy + Debug + PartialEq + Send + Sync] formats::hearing::HeardChord);
    traits!([From<formats::chord_set::ChordSet>] formats::Loaded);
    functions! {
        formats::chord_set::ChordSetFormat::extension(formats::chord_set::ChordSetFormat) -> &'static str;
        formats::chord_set::ChordSetFormat::of(&std::path::Path) -> Option<formats::chord_set::ChordSetFormat>;
        formats::chord_set::ChordSetFormat::read(formats::chord_set::ChordSetFormat, &[u8]) ->
            Result<formats::chord_set::ChordSet, formats::Error>;
        formats::chord_set::sniff(&[u8]) -> Option<formats::chord_set::ChordSetFormat>;
        formats::hearing::hear_chords(&Performance) -> Vec<formats::hearing::HeardChord>;
        formats::midi::import_chords(&[u8]) -> Result<formats::Loaded, formats::Error>;
        formats::open_chart(&std::path::Path) -> Result<Chart, formats::Error>;
        formats::open_chords(&std::path::Path) -> Result<formats::Loaded, formats::Error>;
    }
}

#[rustfmt::skip]
fn hardware() {
    let _: [u8; 32] = any::<hardware::keyboard::Frame>();
    let _: &dyn Fn(&Preset, &[Pitch], u32) -> Performance = any::<hardware::keyboard::Player>();
    variants!(hardware::keyboard::Loss { Feature(_) } ..);
    variants!(hardware::ports::PortStatus { Busy } ..);
    let _ = hardware::keyboard::Error::NotUserSlot { slot: any::<hardware::keyboard::Slot>(), generation:
        any::<hardware::keyboard::Generation>() };
    let _ = hardware::keyboard::Error::PoolFull { needed: any::<usize>(), free: any::<usize>() };
    let _ = hardware::keyboard::Error::Records { path: any::<std::path::PathBuf>(), cause: any::<String>() };
    let _ = hardware::keyboard::Error::TooManyNotes { kind: any::<hardware::keyboard::Kind>(), count:
        any::<usize>(), limit: any::<usize>() };
    let _ = hardware::keyboard::Error::Unconfirmed { slot: any::<hardware::keyboard::Slot>(), cause:
        any::<Box<hardware::keyboard::Error>>() };
    traits!([DeserializeOwned] hardware::keyboard::Kind);
    traits!([hardware::keyboard::Transport] hardware::keyboard::Simulator);
    #[cfg(target_os = "macos")]
    functions! {
        hardware::ports::make_first_client();
    }
    functions! {
        hardware::keyboard::Error::AccessDenied(String) -> hardware::keyboard::Error;
        hardware::keyboard::Error::Disconnected(String) -> hardware::keyboard::Error;
        hardware::keyboard::Error::Empty(hardware::keyboard::Slot) -> hardware::keyboard::Error;
        hardware::keyboard::Error::Garbled(&'static str) -> hardware::keyboard::Error;
        hardware::keyboard::Error::Mismatch(hardware::keyboard::Slot) -> hardware::keyboard::Error;
        hardware::keyboard::Error::NoRecord(hardware::keyboard::Slot) -> hardware::keyboard::Error;
        hardware::keyboard::Error::NoReply(&'static str) -> hardware::keyboard::Error;
        hardware::keyboard::Error::Open(String) -> hardware::keyboard::Error;
        hardware::keyboard::Error::Refused(&'static str) -> hardware::keyboard::Error;
        hardware::keyboard::Error::Silent(&'static str) -> hardware::keyboard::Error;
        hardware::keyboard::Error::Unknown(String) -> hardware::keyboard::Error;
        hardware::keyboard::Error::Unreadable(hardware::keyboard::Slot, String) -> hardware::keyboard::Error;
        hardware::keyboard::Error::WrongKind(hardware::keyboard::Slot) -> hardware::keyboard::Error;
        hardware::keyboard::Loss::CrowdedSteps(usize, usize) -> hardware::keyboard::Loss;
        hardware::keyboard::Loss::Feature(&'static str) -> hardware::keyboard::Loss;
        hardware::keyboard::Loss::Follow(Follow) -> hardware::keyboard::Loss;
        hardware::keyboard::Loss::FreeRate(FreeRate, Rate) -> hardware::keyboard::Loss;
        hardware::keyboard::Loss::Lane(LaneKind) -> hardware::keyboard::Loss;
        hardware::keyboard::Loss::Lengths(usize) -> hardware::keyboard::Loss;
        hardware::keyboard::Loss::Merged(usize) -> hardware::keyboard::Loss;
        hardware::keyboard::Loss::OffGrid(usize) -> hardware::keyboard::Loss;
        hardware::keyboard::Loss::Rate(Rate, Rate) -> hardware::keyboard::Loss;
        hardware::keyboard::Loss::Scale(Scale) -> hardware::keyboard::Loss;
        hardware::keyboard::Loss::Swing(Swing) -> hardware::keyboard::Loss;
        hardware::keyboard::Loss::TooHigh(usize) -> hardware::keyboard::Loss;
        hardware::keyboard::Loss::TooLong(usize) -> hardware::keyboard::Loss;
        hardware::keyboard::Loss::TooManyNotes(usize, usize) -> hardware::keyboard::Loss;
        hardware::keyboard::Loss::TooWide(usize) -> hardware::keyboard::Loss;
        hardware::ports::PortStatus::Failed(String) -> hardware::ports::PortStatus;
        hardware::ports::Ports::close(&hardware::ports::Ports);
        hardware::ports::Ports::hears_new_inputs(&hardware::ports::Ports) -> bool;
        hardware::ports::Ports::ignored_inputs(&hardware::ports::Ports) -> Vec<String>;
        hardware::ports::Ports::input_statuses(&hardware::ports::Ports) -> std::collections::BTreeMap<String,
            hardware::ports::PortStatus>;
        hardware::ports::Ports::listen_to_new_inputs(&hardware::ports::Ports);
        hardware::ports::Ports::set_ignored_inputs(&hardware::ports::Ports, &[String]);
    }
    results! {
        hardware::keyboard::Generation::user_slots(hardware::keyboard::Generation, hardware::keyboard::Kind) ->
            [Iterator<Item = hardware::keyboard::Slot>];
    }
}

#[rustfmt::skip]
fn gui<Mine: gui::Host>() {
    fields!(gui::AudioOutput { playing: Option<String>, failure: Option<String>, chosen: Option<String>, devices:
        Option<Vec<String>> } ..);
    traits!([Clone + Debug + Default + Send + Sync] gui::AudioOutput);
    functions! {
        Mine::audio_output(&Mine) -> gui::AudioOutput;
        Mine::choose_audio_device(&Mine, Option<String>);
        Mine::drag_file(&Mine, &std::path::Path) -> bool;
        Mine::look_for_audio_devices(&Mine);
        Mine::screen_size(&Mine) -> Option<[f32; 2]>;
        Mine::show_in_folder(&Mine, &std::path::Path);
        Mine::unsaved_folder(&Mine) -> Option<std::path::PathBuf>;
        gui::Editor::drop_files(&mut gui::Editor, Vec<std::path::PathBuf>, egui::Pos2);
        gui::Editor::hover_files(&mut gui::Editor, Option<egui::Pos2>);
        gui::keep_unsaved(&std::path::Path, &Preset) -> Result<(), String>;
    }
}

/// These give an `ArrayVec`, whose capacity is part of its type.
fn capacities() {
    let _: Result<[Key; 8], _> = Chord::pitch_classes(any()).into_inner();
    let _: Result<[Key; 9], _> = Chord::pitch_classes_with_bass(any()).into_inner();
    let _: Result<[Pitch; 9], _> = Chord::voiced(any(), any(), any(), any()).into_inner();
    let _: Result<[u8; 8], _> = ChordType::intervals(any()).into_inner();
    let _: Result<[u8; 3], _> = Message::bytes(any()).into_inner();
    let _: Result<[Pitch; 4], _> = ScaleSet::stack(any(), any(), any(), any()).into_inner();
}

/// These can be called in a constant.
#[rustfmt::skip]
const fn constant_functions() {
    const _: gui::AudioOutput = gui::AudioOutput::new();
    functions! {
        Accent::get(Accent) -> u8;
        Bar::get(Bar) -> u16;
        BarCount::get(BarCount) -> u8;
        BeatUnit::get(BeatUnit) -> u8;
        Beats::get(Beats) -> u8;
        Bend::get(Bend) -> i8;
        BendRange::get(BendRange) -> u8;
        Chance::get(Chance) -> u8;
        Channel::get(Channel) -> u8;
        ChannelSet::bits(ChannelSet) -> u16;
        ChannelSet::from_bits(u16) -> ChannelSet;
        ChordChange::help(ChordChange) -> &'static str;
        ChordChange::name(ChordChange) -> &'static str;
        ChordShift::get(ChordShift) -> i8;
        ChordWait::get(ChordWait) -> u8;
        Condition::get(Condition) -> u8;
        ControllerA::get(ControllerA) -> u8;
        ControllerB::get(ControllerB) -> u8;
        CountFrom::help(CountFrom) -> &'static str;
        CountFrom::name(CountFrom) -> &'static str;
        CurveShape::help(CurveShape) -> &'static str;
        CurveShape::name(CurveShape) -> &'static str;
        Data::get(Data) -> u8;
        Delay::get(Delay) -> u8;
        Direction::help(Direction) -> &'static str;
        Direction::name(Direction) -> &'static str;
        EchoLevel::get(EchoLevel) -> u8;
        EchoShift::get(EchoShift) -> i8;
        Echoes::get(Echoes) -> u8;
        Expression::help(Expression) -> &'static str;
        Expression::name(Expression) -> &'static str;
        Figure::get(Figure) -> u8;
        FigureKind::help(FigureKind) -> &'static str;
        FigureKind::name(FigureKind) -> &'static str;
        Follow::help(Follow) -> &'static str;
        Follow::name(Follow) -> &'static str;
        FreeRate::get(FreeRate) -> u16;
        Gate::get(Gate) -> u8;
        GlobalParam::help(GlobalParam) -> &'static str;
        GlobalParam::id(GlobalParam) -> &'static str;
        GlobalParam::name(GlobalParam) -> &'static str;
        GlobalParam::spec(GlobalParam) -> &'static Spec;
        Groove::get(Groove) -> u8;
        GrooveKind::help(GrooveKind) -> &'static str;
        GrooveKind::name(GrooveKind) -> &'static str;
        Humanise::get(Humanise) -> u8;
        Interval::get(Interval) -> i8;
        Inversion::get(Inversion) -> u8;
        Key::get(Key) -> u8;
        KeyIndex::get(KeyIndex) -> u8;
        KeyOctave::get(KeyOctave) -> i8;
        LaneKind::help(LaneKind) -> &'static str;
        LaneKind::name(LaneKind) -> &'static str;
        LaneKind::spec(LaneKind) -> &'static Spec;
        Latch::help(Latch) -> &'static str;
        Latch::name(Latch) -> &'static str;
        Level::get(Level) -> i8;
        LoopSteps::get(LoopSteps) -> u16;
        NoteLength::get(NoteLength) -> i32;
        NoteRepeats::get(NoteRepeats) -> u8;
        Nudge::get(Nudge) -> i8;
        OctaveMode::help(OctaveMode) -> &'static str;
        OctaveMode::name(OctaveMode) -> &'static str;
        Octaves::help(Octaves) -> &'static str;
        Octaves::name(Octaves) -> &'static str;
        Offset::get(Offset) -> u16;
        OneFinger::help(OneFinger) -> &'static str;
        OneFinger::name(OneFinger) -> &'static str;
        Order::help(Order) -> &'static str;
        Order::name(Order) -> &'static str;
        OrderOffset::get(OrderOffset) -> u8;
        OutOfRange::help(OutOfRange) -> &'static str;
        OutOfRange::name(OutOfRange) -> &'static str;
        OutputId::get(OutputId) -> u8;
        OutputSet::bits(OutputSet) -> u8;
        OutputSet::from_bits(u8) -> OutputSet;
        Pan::get(Pan) -> i8;
        PatternId::get(PatternId) -> u8;
        Percent::get(Percent) -> u8;
        Pitch::get(Pitch) -> u8;
        ProgramId::get(ProgramId) -> u8;
        ProgramMessageKind::help(ProgramMessageKind) -> &'static str;
        ProgramMessageKind::name(ProgramMessageKind) -> &'static str;
        Ramp::help(Ramp) -> &'static str;
        Ramp::name(Ramp) -> &'static str;
        Ratchet::get(Ratchet) -> u8;
        Rate::from_ticks(Ticks) -> Option<Rate>;
        Rate::get(Rate) -> u8;
        Rate::ticks(Rate) -> Ticks;
        Repeats::get(Repeats) -> u8;
        Retrigger::help(Retrigger) -> &'static str;
        Retrigger::name(Retrigger) -> &'static str;
        Rotation::get(Rotation) -> i8;
        Run::help(Run) -> &'static str;
        Run::name(Run) -> &'static str;
        Scale::help(Scale) -> &'static str;
        Scale::name(Scale) -> &'static str;
        Scale::set(Scale) -> ScaleSet;
        ScaleSet::bits(ScaleSet) -> u16;
        ScaleSet::from_bits(u16) -> ScaleSet;
        Seed::get(Seed) -> u16;
        Selection::get(Selection) -> u8;
        Semitone::get(Semitone) -> u8;
        Sixteenths::get(Sixteenths) -> u16;
        Sound::help(Sound) -> &'static str;
        Sound::name(Sound) -> &'static str;
        Source::help(Source) -> &'static str;
        Source::name(Source) -> &'static str;
        Speed::help(Speed) -> &'static str;
        Speed::name(Speed) -> &'static str;
        StepCount::get(StepCount) -> u16;
        Strum::get(Strum) -> i16;
        Swing::get(Swing) -> u8;
        Switch::help(Switch) -> &'static str;
        Switch::name(Switch) -> &'static str;
        Tempo::get(Tempo) -> i32;
        TrackId::get(TrackId) -> u8;
        TrackParam::help(TrackParam) -> &'static str;
        TrackParam::id(TrackParam) -> &'static str;
        TrackParam::name(TrackParam) -> &'static str;
        TrackParam::spec(TrackParam) -> &'static Spec;
        Transpose::get(Transpose) -> i8;
        Trig::help(Trig) -> &'static str;
        Trig::name(Trig) -> &'static str;
        UserScaleId::get(UserScaleId) -> u8;
        Velocity::get(Velocity) -> u8;
        Voice::get(Voice) -> u8;
        Voicing::help(Voicing) -> &'static str;
        Voicing::name(Voicing) -> &'static str;
        Wide::get(Wide) -> u16;
    }
}
