//! The objects of a preset file, and their way to and from the model.

use super::VERSION;
use super::keyed::Numbered;
use super::lanes::Lanes;
use super::one_line::{OneLine, lines};
use super::params::Changed;
use super::steps::StepEntry;
use alberti_model::{
    Binding, Bounded, ChainEntry, ChannelSet, ChordSymbol, Destination, Direction, GlobalParam, GlobalParams,
    Info, Output, OutputId, Pattern, PatternId, Pitch, Preset, Program, ProgramId, ProgramMessage, Rate,
    SceneEntry, Step, StepCount, TrackId, TrackParam, TrackParams, TrackSetup, TransposeSequence, Value,
    is_default,
};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use std::sync::Arc;

/// Declares an object whose fields are optional, and left out while they hold their default.
macro_rules! object {
    ($name:ident { $($(#[$attr:meta])* $field:ident: $ty:ty,)+ }) => {
        #[derive(Default, PartialEq, Serialize, Deserialize)]
        #[serde(default, deny_unknown_fields, expecting = "an object in { }")]
        struct $name {
            $($(#[$attr])* #[serde(skip_serializing_if = "is_default")] $field: $ty,)+
        }
    };
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an Alberti preset, which is an object in { }")]
pub(super) struct PresetFile {
    #[serde(deserialize_with = "known_version")]
    pub(super) version: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    info: Info,
    #[serde(default, skip_serializing_if = "is_default")]
    params: Changed<GlobalParam>,
    #[serde(default, skip_serializing_if = "is_default", serialize_with = "lines")]
    transpose: TransposeSequence,
    #[serde(default, skip_serializing_if = "Numbered::is_empty")]
    tracks: Numbered<TrackId, TrackEntry>,
    #[serde(default, skip_serializing_if = "Numbered::is_empty")]
    programs: Numbered<ProgramId, ProgramEntry>,
    #[serde(default, skip_serializing_if = "Numbered::is_empty")]
    outputs: Numbered<OutputId, OutputEntry>,
    #[serde(default, skip_serializing_if = "is_default", serialize_with = "lines")]
    bindings: Bounded<Binding, 256>,
}

/// Like any other number, it may have been saved as `1.0` or `"1"`.
fn known_version<'de, D: Deserializer<'de>>(source: D) -> Result<u32, D::Error> {
    let text = <&serde_json::value::RawValue>::deserialize(source)?.get();
    let known =
        (1..=VERSION).find(|&version| text.trim_matches('"').trim().parse() == Ok(f64::from(version)));
    known.ok_or_else(|| de::Error::custom(format!("`{text:.40}` is not valid here: expected 1 to {VERSION}")))
}

object! {
    TrackEntry {
        setup: OneLine<TrackSetup>,
        params: Changed<TrackParam>,
        #[serde(serialize_with = "lines")]
        chain: Bounded<ChainEntry, 64>,
        patterns: Numbered<PatternId, CheckedPattern>,
    }
}

object! {
    PatternEntry {
        length: StepCount,
        rate: Option<Rate>,
        rest: bool,
        direction: Direction,
        chords: OneLine<Numbered<StepCount, ChordSymbol>>,
        row_lengths: OneLine<Numbered<Pitch, StepCount>>,
        steps: Numbered<StepCount, OneLine<StepEntry>>,
        lanes: Lanes,
    }
}

object! {
    ProgramEntry {
        name: String,
        #[serde(serialize_with = "lines")]
        messages: Bounded<ProgramMessage, 16>,
        #[serde(serialize_with = "lines")]
        scene: Bounded<SceneEntry, 16>,
    }
}

object! {
    OutputEntry {
        destination: Option<DestinationText>,
        channels: OneLine<ChannelSet>,
        remap: Option<alberti_model::Channel>,
        pass_program: Option<bool>,
        play_sequence: Option<bool>,
        clock: bool,
    }
}

impl From<&Preset> for PresetFile {
    fn from(preset: &Preset) -> Self {
        let document = &preset.document;
        let program = |id| {
            let Program { name, messages, scene } = document.program(id).clone();
            ProgramEntry { name, messages, scene }
        };
        Self {
            version: VERSION,
            info: Info::clone(&document.info),
            params: Changed::between(|p| preset.params.global.get(p), |p| GlobalParams::default().get(p)),
            transpose: document.transpose.clone(),
            tracks: in_use(|id| TrackEntry::of(preset, id)),
            programs: in_use(program),
            outputs: in_use(|id: OutputId| OutputEntry::of(&document.outputs[id.index()], id)),
            bindings: document.bindings.clone(),
        }
    }
}

fn in_use<K: Value + Ord, T: Default + PartialEq>(entry: impl Fn(K) -> T) -> Numbered<K, T> {
    K::all().map(|id| (id, entry(id))).filter(|(_, entry)| !is_default(entry)).collect()
}

impl From<PresetFile> for Preset {
    fn from(file: PresetFile) -> Self {
        let mut preset = Self::default();
        for (param, raw) in file.params.0 {
            preset.params.global.set(param, raw);
        }
        for (id, entry) in file.tracks.0 {
            entry.apply(&mut preset, id);
        }
        let document = &mut preset.document;
        for (id, ProgramEntry { name, messages, scene }) in file.programs.0 {
            *document.program_mut(id) = Program { name, messages, scene };
        }
        for (id, entry) in file.outputs.0 {
            document.outputs[id.index()] = entry.into_output(id);
        }
        document.info = Arc::new(file.info);
        document.transpose = file.transpose;
        document.bindings = file.bindings;
        preset
    }
}

impl TrackEntry {
    fn of(preset: &Preset, id: TrackId) -> Self {
        let track = preset.document.track(id);
        let patterns = PatternId::all().zip(&track.patterns).filter(|(_, pattern)| !pattern.is_blank());
        Self {
            setup: OneLine(track.setup.clone()),
            params: Changed::between(|p| preset.params.track(id).get(p), |p| TrackParams::initial(id).get(p)),
            chain: track.chain.clone(),
            patterns: patterns.map(|(slot, pattern)| (slot, CheckedPattern(pattern.clone()))).collect(),
        }
    }

    fn apply(self, preset: &mut Preset, id: TrackId) {
        for (param, raw) in self.params.0 {
            preset.params.track_mut(id).set(param, raw);
        }
        let track = preset.document.track_mut(id);
        (track.setup, track.chain) = (self.setup.0, self.chain);
        for (slot, CheckedPattern(pattern)) in self.patterns.0 {
            track.patterns[slot.index()] = pattern;
        }
    }
}

/// A pattern as the model holds it. Each is converted by itself, so that
/// a large preset is never in memory twice.
#[derive(PartialEq, Deserialize)]
#[serde(try_from = "PatternEntry")]
struct CheckedPattern(Arc<Pattern>);

impl Serialize for CheckedPattern {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let pattern = &self.0;
        let kept = pattern.kept().iter().map(|(place, step)| (StepCount::from_index(*place), step));
        let steps = StepCount::all().zip(pattern.steps()).chain(kept);
        let without_chord = |(number, step): (StepCount, &Step)| {
            let mut step = step.clone();
            step.chord = None;
            (!is_default(&step)).then_some((number, OneLine(StepEntry(step))))
        };
        let entry = PatternEntry {
            length: pattern.length(),
            rate: pattern.rate,
            rest: pattern.rest,
            direction: pattern.direction,
            chords: OneLine(steps.clone().filter_map(|(number, step)| Some((number, step.chord?))).collect()),
            row_lengths: OneLine(pattern.row_lengths().iter().copied().collect()),
            steps: steps.filter(|(_, step)| !is_default(*step)).filter_map(without_chord).collect(),
            lanes: Lanes::of(pattern),
        };
        entry.serialize(serializer)
    }
}

impl TryFrom<PatternEntry> for CheckedPattern {
    type Error = String;

    fn try_from(entry: PatternEntry) -> Result<Self, String> {
        let (steps, chords) = (entry.steps.0, entry.chords.0.0);
        // Steps past the end are put in place first, and then kept as the pattern is shortened.
        let last = steps.keys().next_back().max(chords.keys().next_back());
        let mut pattern = Pattern::new(last.map_or(entry.length, |&last| last.max(entry.length)));
        (pattern.direction, pattern.rate, pattern.rest) = (entry.direction, entry.rate, entry.rest);
        for (number, OneLine(StepEntry(step))) in steps {
            pattern.steps_mut()[number.index()] = step;
        }
        for (number, chord) in chords {
            pattern.steps_mut()[number.index()].chord = Some(chord);
        }
        pattern.resize(entry.length);
        entry
            .row_lengths
            .0
            .0
            .into_iter()
            .for_each(|(pitch, length)| pattern.set_row_length(pitch, Some(length)));
        entry.lanes.apply(&mut pattern)?;
        Ok(Self(Arc::new(pattern)))
    }
}

impl OutputEntry {
    fn of(output: &Output, id: OutputId) -> Self {
        let initial = Output::initial(id);
        Self {
            destination: (output.destination != initial.destination)
                .then(|| DestinationText(output.destination.clone())),
            channels: OneLine(output.channels),
            remap: output.remap,
            pass_program: Some(output.pass_program).filter(|&on| on != initial.pass_program),
            play_sequence: Some(output.play_sequence).filter(|&on| on != initial.play_sequence),
            clock: output.clock,
        }
    }

    fn into_output(self, id: OutputId) -> Output {
        let initial = Output::initial(id);
        Output {
            destination: self.destination.map_or(initial.destination, |text| text.0),
            channels: self.channels.0,
            remap: self.remap,
            pass_program: self.pass_program.unwrap_or(initial.pass_program),
            play_sequence: self.play_sequence.unwrap_or(initial.play_sequence),
            clock: self.clock,
        }
    }
}

/// `Off`, `Host` or `Port:` and a name, so that a port may be called anything.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
struct DestinationText(Destination);

impl From<DestinationText> for String {
    fn from(text: DestinationText) -> Self {
        match text.0 {
            Destination::Off => "Off".into(),
            Destination::Host => "Host".into(),
            Destination::Port(name) => format!("Port: {name}"),
        }
    }
}

impl TryFrom<String> for DestinationText {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let (kind, name) = text.split_once(':').map_or((&*text, None), |(kind, name)| (kind, Some(name)));
        Ok(Self(match (kind.trim().to_lowercase().as_str(), name) {
            ("off", None) => Destination::Off,
            ("host", None) => Destination::Host,
            ("port", Some(name)) => Destination::Port(name.strip_prefix(' ').unwrap_or(name).into()),
            _ => return Err(format!("`{text:.40}` is not valid here: expected Off, Host or Port: NAME")),
        }))
    }
}
