//! Tracks: the part of each that is not a host parameter.

use crate::{
    BendRange, Bounded, Channel, Chord, ChordMemory, CountFrom, GrooveTemplate, KeyIndex, KeyRange, Level,
    OneFinger, OutOfRange, OutputSet, Pan, Pattern, PatternId, Pitch, Register, Rows, Sound, Value, Velocity,
    Voicing,
};
use std::sync::{Arc, LazyLock};

ranged! {
    /// One of the tracks.
    TrackId(u8): 1, 16, default 1,
}

impl TrackId {
    /// Track 1.
    pub const FIRST: Self = Self(1);
    /// How many tracks there are.
    pub const COUNT: usize = Self::SPEC.max as usize;
}

choice! {
    /// Where a track's pitches come from.
    Source, default Arp {
        Arp = "Arp": "An arpeggio of the held keys; steps give it a rhythm.",
        Keys = "Keys": "Steps pick held keys by number, from the lowest.",
        Intervals = "Intervals": "Steps hold semitones from a held key.",
        Notes = "Notes": "Steps hold fixed notes. Plays with the transport and needs no key.",
        Chords = "Chords": "Steps hold chords, which other tracks can follow. Plays with the transport.",
    }
}

choice! {
    /// Which held key an Intervals track counts from.
    Follow, default Lowest {
        Lowest = "Lowest": "The lowest held key.",
        Newest = "Newest": "The key pressed last.",
        All = "All": "Every held key at once.",
        Rotate = "Rotate": "Each note takes the next key, from low to high.",
        Repeat = "Repeat": "Each step plays once for each key, in the order pressed.",
        Independent = "Independent": "Each key runs its own copy of the pattern.",
    }
}

choice! {
    /// When a newly chosen pattern takes over.
    Switch, default Bar {
        Step = "Step": "At the next step.",
        Bar = "Bar": "At the next bar line.",
        End = "Pattern End": "When the playing pattern ends.",
    }
}

choice! {
    /// When a track takes up a change of chord.
    ChordChange, default Now {
        Now = "At Once": "As soon as the keys change.",
        Beat = "Next Beat": "At the next beat, so that a chord can be played early.",
        Bar = "Next Bar": "At the next bar line, so that a chord can be played early.",
        Cycle = "Cycle End": "When the arpeggio or the pattern has come round.",
    }
}

ranged! {
    /// A number of bars.
    BarCount(u8): 1, 64, default 4,
}

ranged! {
    /// How many times a chain entry plays.
    Repeats(u8): 1, 64, default 1,
}

ranged! {
    /// The controller that the CC A lane sends; filter cutoff unless changed.
    ControllerA(u8): 0, 127, default 74,
}

ranged! {
    /// The controller that the CC B lane sends; the mod wheel unless changed.
    ControllerB(u8): 0, 127, default 1,
}

record! {
    /// One link of a chain.
    #[derive(Copy)]
    ChainEntry {
        /// The pattern to play.
        pattern: PatternId,
        /// How many times.
        repeats: Repeats,
    }
}

record! {
    /// What a track listens to and how it sends.
    #[non_exhaustive]
    TrackSetup {
        /// Its name; may be empty.
        name: String,
        /// Where its pitches come from.
        source: Source,
        /// Which key an Intervals track counts from.
        follow: Follow,
        /// An Intervals track draws each interval at random from 0 to 11.
        random_intervals: bool,
        /// A held key transposes a Notes track by its distance from middle C.
        key_transpose: bool,
        /// The track adds the transpose sequence.
        chord_follow: bool,
        /// The channel it listens on; `None` is all of them.
        input: Option<Channel>,
        /// The channel it plays on; `None` is the key's own, or channel 1 where there is no key.
        channel: Option<Channel>,
        /// The keys it listens to.
        keys: KeyRange,
        /// Keys that choose its pattern, the lowest being pattern 1.
        pattern_keys: Option<KeyRange>,
        /// While any track is soloed, the others are silent.
        solo: bool,
        /// The velocity of an Arp track; `None` is each key's own.
        velocity: Option<Velocity>,
        /// What happens to notes outside MIDI's range.
        out_of_range: OutOfRange,
        /// When a newly chosen pattern takes over.
        switch: Switch,
        /// Lanes with a length of their own start again every so many bars.
        realign: Option<BarCount>,
        /// The controller of the CC A lane.
        cc_a: ControllerA,
        /// The controller of the CC B lane.
        cc_b: ControllerB,
        /// The outputs it plays to.
        outputs: OutputSet,
        /// When it takes up a change of chord.
        chord_change: ChordChange,
        /// Whether starting inside a long note sounds the rest of it; `None` is yes, but for drums.
        chase: Option<bool>,
        /// A newly chosen pattern joins at the song's position, and not with its first step.
        join_in_place: bool,
        /// The track that gives it its keys.
        keys_from: Option<TrackId>,
        /// It keeps to that track's keys, even while the player's are down.
        ignore_hands: bool,
        /// What the first key of a Keys track is.
        count_from: CountFrom,
        /// The chord that a Notes track was written over. It is then fitted to the chord of the moment.
        written_over: Option<Chord>,
        /// Its transposition, by parameter, lane and sequence, counts in degrees of the scale.
        in_degrees: bool,
        /// What one key stands for.
        one_finger: OneFinger,
        /// The chords of [`OneFinger::Memory`].
        memory: ChordMemory,
        /// How a Chords track lays its chords out.
        voicing: Voicing,
        /// The note that they stay near.
        register: Register,
        /// It adds each chord's bass below.
        add_bass: bool,
        /// It plays its chords in the rhythm of its steps, and not held.
        chord_rhythm: bool,
        /// The order of [`crate::FigureKind::Drawn`], as keys from the lowest.
        drawn_order: Bounded<KeyIndex, 32>,
        /// The template of [`crate::GrooveKind::Own`].
        groove: GrooveTemplate,
        /// Each note goes out on a member channel of an MPE zone, with its key's expression.
        mpe: bool,
        /// The bend range of those channels.
        bend_range: BendRange,
        /// The names and mutes of a drum track's rows.
        rows: Rows,
        /// The grid shows only the drum rows in use, or the notes of the scale.
        fold: bool,
        /// Its sound on the built-in synth.
        sound: Sound,
        /// Its level there.
        level: Level,
        /// Its place there.
        pan: Pan,
    }
}

impl TrackSetup {
    /// Whether it plays only while keys are held.
    #[inline]
    pub fn needs_keys(&self) -> bool {
        !matches!(self.source, Source::Notes | Source::Chords)
    }

    /// Whether keys matter to it at all.
    #[inline]
    pub fn uses_keys(&self) -> bool {
        self.needs_keys()
            || self.source == Source::Notes && (self.key_transpose || self.written_over.is_some())
    }

    /// The track that gives it its keys, if it has a use for any.
    #[inline]
    pub fn leader(&self) -> Option<TrackId> {
        self.keys_from.filter(|_| self.uses_keys())
    }

    /// Whether it plays only while the player holds keys.
    pub fn needs_hands(&self) -> bool {
        self.needs_keys() && self.keys_from.is_none()
    }

    /// Whether it takes keys and the pedal from this channel.
    pub fn hears_channel(&self, channel: Channel) -> bool {
        self.uses_keys()
            && !(self.ignore_hands && self.keys_from.is_some())
            && self.input.is_none_or(|own| own == channel)
    }

    /// Whether it takes this key.
    pub fn hears(&self, channel: Channel, pitch: Pitch) -> bool {
        self.hears_channel(channel) && self.keys.contains(pitch)
    }

    /// Whether starting inside a long note sounds the rest of it.
    pub fn chases(&self) -> bool {
        self.chase.unwrap_or(!self.is_drums())
    }

    /// Whether its notes are General MIDI drums, which no key, scale or chord may move.
    #[inline]
    pub fn is_drums(&self) -> bool {
        self.source == Source::Notes && self.channel == Some(Channel::DRUMS)
    }
}

/// A track's set-up, chain and patterns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Track {
    /// What it listens to and how it sends.
    pub setup: TrackSetup,
    /// The patterns that play when its Pattern parameter is Chain.
    pub chain: Bounded<ChainEntry, 64>,
    /// Shared, so that a snapshot for the audio thread copies only what an edit touched.
    pub patterns: [Arc<Pattern>; 16],
}

impl Default for Track {
    fn default() -> Self {
        static BLANK: LazyLock<Arc<Pattern>> = LazyLock::new(Arc::default);
        Self {
            setup: TrackSetup::default(),
            chain: Bounded::default(),
            patterns: std::array::from_fn(|_| BLANK.clone()),
        }
    }
}

impl Track {
    /// One of its patterns.
    #[inline]
    pub fn pattern(&self, id: PatternId) -> &Pattern {
        &self.patterns[id.index()]
    }

    /// One of its patterns, to change.
    pub fn pattern_mut(&mut self, id: PatternId) -> &mut Pattern {
        Arc::make_mut(&mut self.patterns[id.index()])
    }

    /// Its name, or what it is if it has none.
    pub fn title(&self) -> &str {
        match self.setup.name.as_str() {
            "" if self.setup.is_drums() => "Drums",
            "" => self.setup.source.name(),
            name => name,
        }
    }
}
