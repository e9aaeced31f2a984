//! Random presets and edits for property tests.

use crate::*;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// Settings for a quick run that is the same every time. `PROPTEST_CASES` asks for a longer one.
pub fn seeded(cases: u32) -> Config {
    let asked = std::env::var("PROPTEST_CASES").ok().and_then(|cases| cases.parse().ok());
    Config {
        cases: asked.unwrap_or(cases),
        rng_seed: RngSeed::Fixed(0xA1BE_2711),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    }
}

/// A stream of random choices. A whole preset follows from one seed, which keeps a failing
/// case short enough to print.
#[derive(Clone, Debug)]
pub struct Maker(u64);

/// A [`Maker`] with a random seed.
pub fn maker() -> impl Strategy<Value = Maker> {
    any::<u64>().no_shrink().prop_map(Maker)
}

impl Maker {
    /// The stream for one seed.
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// A number from 0 up to, but not including, `count`.
    pub fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (((self.0 >> 32) * count as u64) >> 32) as usize
    }

    /// A number from `low` to `high`, both included.
    pub fn between(&mut self, low: i32, high: i32) -> i32 {
        low + self.below((high - low + 1) as usize) as i32
    }

    /// True one time in `count`.
    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    /// Any value of a type.
    pub fn value<T: Value>(&mut self) -> T {
        T::clamped(self.between(T::SPEC.min, T::SPEC.max))
    }

    /// Any value one time in `count`, else the default.
    pub fn rarely<T: Value + Default>(&mut self, count: usize) -> T {
        if self.one_in(count) { self.value() } else { T::default() }
    }

    fn text(&mut self) -> String {
        let pieces = ["", "Bass", " two words ", "../x", "\"q\\", "é音", "a:b", "\n"];
        (0..self.below(3)).map(|_| pieces[self.below(pieces.len())]).collect()
    }

    /// Mostly a rate at which a few bars hold some steps.
    pub fn rate(&mut self) -> Rate {
        if self.one_in(8) { self.value() } else { Rate::clamped(self.between(12, 23)) }
    }

    /// A note of any kind.
    pub fn note(&mut self) -> Note {
        let source = self.value();
        let rows = Tone::rows(source);
        let length = if self.one_in(3) { self.between(1, 9 * STEP_UNITS) } else { STEP_UNITS };
        Note {
            voice: self.value(),
            tone: Tone::from_row(source, self.between(*rows.start(), *rows.end())),
            velocity: self.rarely(2),
            length: NoteLength::clamped(length),
            offset: self.rarely(4),
        }
    }

    /// A short pattern that uses any feature.
    pub fn pattern(&mut self) -> Pattern {
        let mut pattern = Pattern::new(StepCount::clamped(self.between(1, 19)));
        pattern.direction = self.rarely(2);
        let own_values = self.one_in(3);
        for step in pattern.steps_mut() {
            step.trig = self.rarely(2);
            step.value = (own_values && self.one_in(2)).then(|| self.rate());
            for _ in 0..self.below(4) {
                if let Some(voice) = step.add(self.note()).filter(|_| self.one_in(5)) {
                    step.set_rules(
                        voice,
                        NoteRules {
                            ratchet: self.rarely(2),
                            condition: self.rarely(2),
                            chance: self.rarely(2),
                        },
                    );
                }
            }
            step.chord = match self.below(24) {
                0 => Some(ChordSymbol::NO_CHORD),
                1 => "V7".parse().ok(),
                2..7 => Some(self.chord().into()),
                _ => None,
            };
            if self.one_in(20) {
                let channel = Channel::default();
                let messages = [
                    Message::Bend(channel, self.value()),
                    Message::Control(channel, Data::SUSTAIN, self.value()),
                ];
                step.add_control(
                    Control::new(self.value(), messages[self.below(2)]).expect("it is a control"),
                );
            }
        }
        (pattern.rate, pattern.rest) = (self.one_in(6).then(|| self.rate()), self.one_in(30));
        if let Some(Tone::Fixed(pitch)) = pattern.steps()[0].notes().first().map(|note| note.tone) {
            pattern.set_row_length(pitch, self.one_in(2).then(|| StepCount::clamped(self.between(1, 7))));
        }
        for kind in LaneKind::CONTROLS {
            if self.one_in(8) {
                pattern.set_curve(
                    kind,
                    Curve {
                        shape: self.value(),
                        period: StepCount::clamped(self.between(1, 20)),
                        depth: self.value(),
                    },
                );
            }
        }
        for kind in LaneKind::all() {
            if self.one_in(3) {
                let length = self.one_in(2).then(|| StepCount::clamped(self.between(1, 13)));
                pattern.set_lane_length(kind, length);
                for _ in 0..pattern.lane_len(kind).div_ceil(2) {
                    let index = self.below(pattern.lane_len(kind));
                    pattern.set_lane_value(kind, index, self.between(kind.spec().min, kind.spec().max));
                }
            }
        }
        pattern
    }

    fn chord(&mut self) -> Chord {
        let kinds: Vec<_> = ChordType::all().collect();
        let chord = Chord::new(self.value(), kinds[self.below(kinds.len())]);
        if self.one_in(5) { chord.over(self.value()) } else { chord }
    }

    fn memory(&mut self) -> ChordMemory {
        let mut memory = ChordMemory::default();
        for _ in 0..self.below(4) {
            let notes: Vec<Pitch> = (0..1 + self.below(5)).map(|_| self.value()).collect();
            memory.set(Pitch::clamped(self.between(58, 66)), "", notes);
        }
        memory
    }

    fn setup(&mut self, id: TrackId) -> TrackSetup {
        TrackSetup {
            name: self.text(),
            source: self.value(),
            follow: self.value(),
            random_intervals: self.one_in(4),
            key_transpose: self.one_in(4),
            chord_follow: self.one_in(2),
            input: self.rarely(8),
            channel: self.rarely(2),
            keys: if self.one_in(6) {
                KeyRange::between(self.value(), self.value())
            } else {
                KeyRange::default()
            },
            pattern_keys: self.one_in(10).then(|| KeyRange::between(self.value(), self.value())),
            solo: self.one_in(20),
            velocity: self.rarely(3),
            out_of_range: self.value(),
            switch: self.value(),
            realign: self.one_in(3).then(|| BarCount::clamped(self.between(1, 3))),
            cc_a: self.rarely(3),
            cc_b: if self.one_in(6) { ControllerB::clamped(Data::SUSTAIN.raw()) } else { self.rarely(3) },
            outputs: if self.one_in(4) { OutputSet::from_bits(self.below(16) as u8) } else { OutputSet::ALL },
            chord_change: self.rarely(4),
            chase: self.rarely(4),
            join_in_place: self.one_in(3),
            // Following only tracks before it, no track can be part of a circle.
            keys_from: (id.index() > 0 && self.one_in(3))
                .then(|| TrackId::from_index(self.below(id.index()))),
            ignore_hands: self.one_in(3),
            count_from: self.value(),
            written_over: self.one_in(4).then(|| self.chord()),
            in_degrees: self.one_in(4),
            one_finger: self.rarely(4),
            memory: self.memory(),
            voicing: self.value(),
            register: self.rarely(3),
            add_bass: self.one_in(3),
            chord_rhythm: self.one_in(2),
            drawn_order: (0..self.below(6)).map(|_| self.value()).collect(),
            groove: GrooveTemplate {
                name: self.text(),
                steps: (0..self.below(5)).map(|_| (self.value(), self.value()).into()).collect(),
            },
            mpe: self.one_in(8),
            bend_range: self.rarely(4),
            rows: (0..self.below(2))
                .map(|_| Row { pitch: self.value(), name: self.text(), mute: true })
                .collect(),
            fold: self.one_in(4),
            sound: self.value(),
            level: self.rarely(3),
            pan: self.rarely(3),
        }
    }

    /// A program with any messages and sometimes a scene.
    pub fn program(&mut self) -> Program {
        let message = |maker: &mut Self| ProgramMessage {
            kind: maker.value(),
            channel: maker.value(),
            data1: maker.value(),
            data2: maker.value(),
            delay: maker.rarely(3),
        };
        let entry = |maker: &mut Self| SceneEntry {
            track: maker.track(),
            pattern: maker.value(),
            mute: maker.one_in(4),
        };
        Program {
            name: self.text(),
            messages: (0..self.below(17)).map(|_| message(self)).collect(),
            scene: (0..self.below(3)).map(|_| entry(self)).collect(),
        }
    }

    fn output(&mut self) -> Output {
        let destinations = [Destination::Off, Destination::Host, Destination::Port("Synth 1".into())];
        Output {
            destination: destinations[self.below(3)].clone(),
            channels: ChannelSet::from_bits(!(self.below(1 << 16) & self.below(1 << 16)) as u16),
            remap: self.rarely(3),
            pass_program: self.value(),
            play_sequence: self.value(),
            clock: self.value(),
        }
    }

    /// One of the first few tracks, which are the ones that [`Self::preset`] fills.
    pub fn track(&mut self) -> TrackId {
        TrackId::from_index(self.below(4))
    }

    /// Any parameter of such a track, or a global one, with a value for it.
    pub fn param(&mut self) -> (ParamId, i32) {
        let id = if self.one_in(4) {
            ParamId::Global(self.value())
        } else {
            ParamId::Track(self.track(), self.value())
        };
        (id, self.between(id.spec().min, id.spec().max))
    }

    /// A preset with up to four tracks, using any feature of them.
    pub fn preset(&mut self) -> Preset {
        let mut preset = Preset::default();
        let global = &mut preset.params.global;
        (global.seed, global.key, global.scale, global.fill) =
            (self.value(), self.value(), self.rarely(2), self.value());
        global.chord_wait = self.rarely(4);
        for id in TrackId::all().take(1 + self.below(4)) {
            let params = preset.params.track_mut(id);
            for param in TrackParam::all() {
                if self.one_in(if ParamId::Track(id, param).release() == 1 { 2 } else { 7 }) {
                    params.set(param, self.between(param.spec().min, param.spec().max));
                }
            }
            (params.on, params.mute, params.sync, params.rate) =
                (true, self.one_in(12), !self.one_in(6), self.rate());
            params.pattern =
                if self.one_in(2) { Selection::CHAIN } else { Selection::from_index(self.below(3)) };
            let track = preset.document.track_mut(id);
            track.setup = self.setup(id);
            for slot in PatternId::all().take(3) {
                *track.pattern_mut(slot) = self.pattern();
            }
            for _ in 0..self.below(5) {
                let (pattern, repeats) =
                    (PatternId::from_index(self.below(3)), Repeats::from_index(self.below(3)));
                track.chain.push(ChainEntry { pattern, repeats });
            }
        }
        for _ in 0..self.below(4) {
            let sixteenths = Sixteenths::clamped(self.between(1, 20));
            preset.document.transpose.push(TransposeEntry { semitones: self.value(), sixteenths });
        }
        preset
    }

    /// Like [`Self::preset`], over the whole range of what the editor can make: any track can lead any
    /// other, feel is common, and lengths and rates go up to their limits.
    pub fn extreme_preset(&mut self) -> Preset {
        let mut preset = self.preset();
        for id in TrackId::all().take(4) {
            let params = preset.params.track_mut(id);
            for param in TrackParam::all().filter(|param| !matches!(param, TrackParam::On | TrackParam::Mute))
            {
                if self.one_in(8) {
                    params.set(param, self.between(param.spec().min, param.spec().max));
                }
            }
            if id.index() > 0 && self.one_in(3) {
                preset.document.track_mut(id).setup.keys_from =
                    Some(TrackId::from_index(self.below(id.index())));
            }
            if self.one_in(3) {
                let slot = PatternId::from_index(self.below(3));
                self.stretch(preset.pattern_mut(id, slot));
            }
        }
        preset
    }

    /// A number from 1 to `most`, of which each order of magnitude is as likely as any other.
    fn magnitude(&mut self, most: usize) -> usize {
        let bits = self.below(most.ilog2() as usize + 1);
        (1 + self.below(2 << bits)).min(most)
    }

    /// Gives a pattern any length, notes of any length, long ties, full chords and a file's controllers.
    fn stretch(&mut self, pattern: &mut Pattern) {
        let (old, length) = (pattern.steps().to_vec(), self.magnitude(StepCount::LIMIT));
        let repeats = self.one_in(2);
        pattern.resize(StepCount::of(length));
        for (step, copy) in pattern.steps_mut().iter_mut().zip(old.iter().cycle()).filter(|_| repeats) {
            step.clone_from(copy);
        }
        for _ in 0..self.below(6) {
            let (index, steps) = (self.below(length), self.magnitude(StepCount::LIMIT));
            let controller = Data::clamped([7, 64, 6, 101, 100, 74][self.below(6)]);
            let control =
                Control::new(self.value(), Message::Control(Channel::default(), controller, self.value()));
            match self.below(4) {
                0 => pattern
                    .steps_mut()
                    .iter_mut()
                    .skip(index)
                    .take(steps)
                    .for_each(|step| step.trig = Trig::Tie),
                1 => _ = pattern.steps_mut()[index].add_control(control.expect("it is a control")),
                _ => {
                    for _ in 0..self.magnitude(Step::VOICES) {
                        let length = NoteLength::clamped(steps as i32 * STEP_UNITS);
                        pattern.add_note(index, Note { length, ..self.note() });
                    }
                }
            }
        }
        if self.one_in(4) {
            pattern.set_lane_length(self.value(), Some(StepCount::of(self.magnitude(StepCount::LIMIT))));
        }
    }

    /// Like [`Self::preset`], with programs, outputs, bindings and a description too.
    pub fn whole_preset(&mut self) -> Preset {
        let mut preset = self.preset();
        for _ in 0..24 {
            self.edit(&mut preset);
        }
        preset
    }

    /// Makes one edit of any kind that the editor can.
    pub fn edit(&mut self, preset: &mut Preset) {
        let (track, slot) = (self.track(), PatternId::from_index(self.below(3)));
        let step = self.below(preset.pattern(track, slot).steps().len());
        match self.below(19) {
            0 | 1 => {
                let (id, raw) = self.param();
                if !id.is_performance_switch() {
                    preset.params.set(id, raw);
                }
            }
            2 => _ = preset.pattern_mut(track, slot).add_note(step, self.note()),
            3 => {
                preset.pattern_mut(track, slot).steps_mut()[step].value = self.one_in(2).then(|| self.rate())
            }
            4 => preset.pattern_mut(track, slot).resize(StepCount::of(self.below(40))),
            5 => preset.pattern_mut(track, slot).set_lane_value(self.value(), step, self.between(-60, 210)),
            6 => preset.pattern_mut(track, slot).rotate(self.between(-3, 3)),
            7 => preset.pattern_mut(track, slot).reverse(),
            8 => _ = preset.pattern_mut(track, slot).insert_step(step),
            9 => _ = preset.pattern_mut(track, slot).delete_step(step),
            10 => *preset.pattern_mut(track, slot) = self.pattern(),
            11 => preset.document.track_mut(track).setup = self.setup(track),
            12 => {
                _ = preset
                    .document
                    .track_mut(track)
                    .chain
                    .push(ChainEntry { pattern: slot, repeats: self.rarely(4) })
            }
            13 => {
                _ = preset
                    .document
                    .transpose
                    .push(TransposeEntry { semitones: self.value(), sixteenths: self.value() })
            }
            14 => *preset.document.program_mut(ProgramId::from_index(self.below(4))) = self.program(),
            15 => preset.document.outputs[self.below(OutputId::COUNT)] = self.output(),
            16 => {
                let (controller, param) = (Data::clamped(self.between(20, 23)), self.param().0);
                preset.document.bindings.push(Binding { channel: Channel::default(), controller, param });
            }
            17 => {
                preset.copy_track(track, &preset.clone(), TrackId::from_index(self.below(track.index() + 1)))
            }
            _ => {
                *preset.document.info_mut() = Info {
                    name: self.text(),
                    category: self.text(),
                    description: self.text(),
                    tempo: self.rarely(2),
                    metre: Metre { beats: self.rarely(2), unit: self.rarely(2) },
                    metadata: (0..self.below(3)).map(|_| (self.text(), self.text())).collect(),
                    clock_stops: self.value(),
                    scales: (0..self.below(3))
                        .map(|_| UserScale {
                            name: self.text(),
                            notes: ScaleSet::from_bits(self.below(4096) as u16),
                        })
                        .collect(),
                    sections: (0..self.below(3))
                        .map(|_| Section { bar: self.value(), name: self.text() })
                        .collect(),
                    loop_bars: self
                        .one_in(3)
                        .then(|| BarRange::between(Bar::default(), Bar::clamped(self.between(1, 3)))),
                };
            }
        }
    }
}
