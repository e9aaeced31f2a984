//! From a pattern to a keyboard preset.
//!
//! The pattern is played by the engine, alone and without what the keyboard has nothing for, and the
//! notes that come out are put on the keyboard's steps. So whatever can be written into plain notes
//! (orders, direction, accents, transposition) arrives as it sounds, with no second copy of its rules.

use super::features;
use super::quantise::{Loop, Sounded, TOLERANCE};
use super::{Generation, KeyboardPreset, KeyboardRate, Kind, Loss, Mode, NamedPreset};
use alberti_model::{
    Direction, Follow, LaneKind, Latch, Order, OutOfRange, Pattern, PatternId, Performance, Pitch, Preset,
    Rate, Scale, Source, StepCount, Swing, TICKS_PER_BEAT, TrackId, TrackParams, TrackSetup, Value,
};

/// The longest loop that the keyboard has, in quarter notes: 127 dotted quarters.
const LONGEST_LOOP: f64 = KeyboardPreset::STEP_LIMIT as f64 * 1.5;
/// How far a pattern is followed to see whether it repeats.
const LONGEST_SEARCH: f64 = 2048.0;

/// Plays a preset from its start, with these keys held, for so many bars: the engine's `render`.
pub type Player<'a> = &'a dyn Fn(&Preset, &[Pitch], u32) -> Performance;

/// What to convert, and for which keyboard.
#[derive(Clone, Debug, PartialEq)]
pub struct Target {
    /// The track.
    pub track: TrackId,
    /// One of its patterns.
    pub pattern: PatternId,
    /// The keys that an Arp or Keys track is fixed over. Its lowest becomes the key that is held.
    pub chord: Vec<Pitch>,
    /// Decides how many notes fit.
    pub generation: Generation,
}

/// The keyboard's version of a pattern.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fitted {
    /// Says where it came from, such as `Night Drive: Bass 2`.
    pub name: String,
    /// What would be sent.
    pub preset: KeyboardPreset,
    /// Everything that will sound different.
    pub losses: Vec<Loss>,
    /// What is worth knowing, though no note changes.
    pub remarks: Vec<String>,
}

impl Fitted {
    /// The preset under its name, ready to send.
    pub fn named(&self) -> NamedPreset {
        NamedPreset { name: self.name.clone(), preset: self.preset.clone() }
    }
}

/// Makes the nearest keyboard preset to a pattern: a sequence of a Notes track, else an arp.
pub fn fit(preset: &Preset, target: &Target, player: Player) -> Fitted {
    let mut take = Take::new(preset, target, player);
    take.remove_unplayable(preset);
    take.choose_rate(preset);
    let (played, rate) = take.play_on_grid();
    let gate = take.params().gate.get().min(100);
    let (mut fitted, losses) = played.quantise(rate, gate, take.note_limit());
    if take.uses(LaneKind::Gate) && losses.iter().any(|loss| matches!(loss, Loss::Lengths(_))) {
        take.losses.push(Loss::Lane(LaneKind::Gate));
    }
    take.losses.extend(losses);
    let setup = &preset.document.track(target.track).setup;
    if setup.source == Source::Intervals {
        fitted.mode = take.choose_mode(setup.follow, &fitted);
    }
    let remarks = take.remarks(preset, &fitted);
    let own = format!("{} {}", preset.document.track(target.track).title(), target.pattern);
    let song = &preset.document.info.name;
    let name = if song.is_empty() { own } else { format!("{song}: {own}") };
    Fitted { name, preset: fitted, losses: take.losses, remarks }
}

/// One track on its own, being simplified until the keyboard can play it.
struct Take<'a> {
    solo: Preset,
    target: &'a Target,
    player: Player<'a>,
    losses: Vec<Loss>,
}

impl<'a> Take<'a> {
    /// The track keeps its number, on which its random choices depend.
    fn new(preset: &Preset, target: &'a Target, player: Player<'a>) -> Self {
        let mut solo = Preset::default();
        solo.remove_track(TrackId::FIRST);
        solo.copy_track(target.track, preset, target.track);
        solo.document.info_mut().metre = preset.document.info.metre;
        let (own, global) = (&mut solo.params.global, &preset.params.global);
        (own.seed, own.key, own.scale) = (global.seed, global.key, global.scale);
        own.user_scale = global.user_scale;
        solo.document.info_mut().scales = preset.document.info.scales.clone();
        let params = solo.params.track_mut(target.track);
        (params.on, params.mute, params.latch, params.pattern) =
            (true, false, Latch::Off, target.pattern.into());
        let setup = &mut solo.document.track_mut(target.track).setup;
        let own = std::mem::take(setup);
        let TrackSetup { source, channel, velocity, out_of_range, realign, .. } = own;
        (setup.voicing, setup.register, setup.add_bass, setup.chord_rhythm) =
            (own.voicing, own.register, own.add_bass, own.chord_rhythm);
        (setup.drawn_order, setup.rows) = (own.drawn_order, own.rows);
        setup.in_degrees = own.in_degrees && !setup.needs_keys();
        (setup.source, setup.channel, setup.velocity) = (source, channel, velocity);
        (setup.out_of_range, setup.realign) = (out_of_range, realign);
        if source == Source::Intervals {
            setup.out_of_range = OutOfRange::Clamp;
        }
        // From here on, the track's Rate is the pattern's.
        if let Some(rate) = solo.pattern_mut(target.track, target.pattern).rate.take() {
            solo.params.track_mut(target.track).rate = rate;
        }
        Self { solo, target, player, losses: Vec::new() }
    }

    fn source(&self) -> Source {
        self.solo.document.track(self.target.track).setup.source
    }

    fn kind(&self) -> Kind {
        if matches!(self.source(), Source::Notes | Source::Chords) { Kind::Seq } else { Kind::Arp }
    }

    fn note_limit(&self) -> usize {
        self.target.generation.note_limit(self.kind())
    }

    fn params(&self) -> &TrackParams {
        self.solo.params.track(self.target.track)
    }

    fn params_mut(&mut self) -> &mut TrackParams {
        self.solo.params.track_mut(self.target.track)
    }

    fn pattern(&self) -> &Pattern {
        self.solo.pattern(self.target.track, self.target.pattern)
    }

    fn pattern_mut(&mut self) -> &mut Pattern {
        self.solo.pattern_mut(self.target.track, self.target.pattern)
    }

    fn uses(&self, lane: LaneKind) -> bool {
        !self.pattern().lane(lane).values().is_empty()
    }

    fn remove_unplayable(&mut self, preset: &Preset) {
        let setup = &preset.document.track(self.target.track).setup;
        let (swing, scale) = (self.params().swing, preset.params.global.scale);
        let shifts = preset.document.transpose.iter().any(|entry| entry.semitones.get() != 0);
        let losses = [
            (swing != Swing::default(), Loss::Swing(swing)),
            (setup.needs_keys() && scale != Scale::default(), Loss::Scale(scale)),
            (setup.chord_follow && shifts && !setup.is_drums(), Loss::ChordFollow),
            (setup.key_transpose && !setup.needs_keys() && !setup.is_drums(), Loss::KeyTranspose),
            (setup.random_intervals && setup.source == Source::Intervals, Loss::RandomIntervals),
        ];
        self.losses.extend(losses.into_iter().filter_map(|(happens, loss)| happens.then_some(loss)));
        self.params_mut().swing = Swing::default();
        if setup.needs_keys() {
            (self.solo.params.global.scale, self.solo.params.global.user_scale) = Default::default();
        }
        self.losses.extend(features::lost(preset, self.target).map(Loss::Feature));
        features::remove(self.params_mut());
        for lane in [LaneKind::Chance, LaneKind::Condition, LaneKind::Nudge, LaneKind::Slide]
            .into_iter()
            .chain(LaneKind::CONTROLS)
        {
            if self.uses(lane) || self.pattern().lane(lane).curve().shape.is_wave() {
                self.losses.push(Loss::Lane(lane));
            }
        }
        self.pattern_mut().clear_lane(LaneKind::Nudge);
        self.pattern_mut().clear_lane(LaneKind::Slide);
    }

    /// Leaves the track at a rate that is a whole number of the keyboard's steps.
    fn choose_rate(&mut self, preset: &Preset) {
        let wanted = *self.params();
        if !wanted.sync {
            let beats = preset.document.info.tempo.bpm() / 60.0 / wanted.free_rate.hertz();
            let distance = |rate: &Rate| (rate.beats() / beats).ln().abs();
            let rates = KeyboardRate::all().map(KeyboardRate::rate).into_iter();
            let nearest = rates.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or_default();
            self.losses.push(Loss::FreeRate(wanted.free_rate, nearest));
            (self.params_mut().sync, self.params_mut().rate) = (true, nearest);
            return;
        }
        let slowed = |rate: Rate, factor| Rate::from_ticks(rate.ticks() * factor).unwrap_or(rate);
        let factor = [1, 2, 4, 8].into_iter().find(|&factor| dividing(slowed(wanted.rate, factor)).is_some());
        if let Some(factor @ 2..) = factor {
            self.losses.push(Loss::Rate(wanted.rate, slowed(wanted.rate, factor)));
            self.params_mut().rate = slowed(wanted.rate, factor);
            for step in self.pattern_mut().steps_mut() {
                step.value = step.value.map(|value| slowed(value, factor));
            }
        }
    }

    /// Gives up ratchets, then step arpeggios, if they put notes between all the keyboard's steps.
    fn play_on_grid(&mut self) -> (Loop, KeyboardRate) {
        let usual = dividing(self.params().rate).unwrap_or(KeyboardRate::all()[8]);
        loop {
            let (played, repeats) = self.play_loop(usual);
            let exact = played.exact_rate(usual);
            if exact.is_none() && self.uses(LaneKind::Ratchet) {
                self.losses.push(Loss::Lane(LaneKind::Ratchet));
                self.pattern_mut().clear_lane(LaneKind::Ratchet);
            } else if exact.is_none() && self.has_step_arpeggios() {
                self.losses.push(Loss::StepArpeggio);
                self.params_mut().order = Order::Off;
                self.pattern_mut().clear_lane(LaneKind::Order);
            } else {
                self.losses.extend((!repeats).then_some(Loss::Varies));
                return (played, exact.unwrap_or(usual));
            }
        }
    }

    fn has_step_arpeggios(&self) -> bool {
        let has_chords = self.pattern().steps().iter().any(|step| step.notes().len() > 1);
        let has_order = self.params().order != Order::Off || self.uses(LaneKind::Order);
        self.source() != Source::Arp && has_chords && has_order
    }

    /// How long one pass through the pattern lasts, in quarter notes.
    fn pass(&self) -> f64 {
        let (mut pattern, rate) = (self.pattern().clone(), self.params().rate);
        pattern.resize(StepCount::of(self.params().loop_steps.of(pattern.length())));
        let way_back = match (pattern.direction, pattern.steps()) {
            (Direction::PingPong, [_, inner @ .., _]) => inner.iter().map(|step| step.ticks(rate)).sum(),
            _ => 0,
        };
        (pattern.ticks(rate) + way_back) as f64 / TICKS_PER_BEAT as f64
    }

    /// The shortest stretch that repeats and fits, or else the first pass and `false`.
    fn play_loop(&self, usual: KeyboardRate) -> (Loop, bool) {
        let (pass, step) = (self.pass(), self.params().rate.beats());
        let longest_lane = LaneKind::all().map(|lane| self.pattern().lane_len(lane)).max().unwrap_or(0);
        // Long enough for every condition, lane and arpeggio to show that it does not repeat sooner.
        let search = (17.0 * pass).max(step * (2 * longest_lane).max(512) as f64).min(LONGEST_SEARCH);
        let notes = self.play(search + LONGEST_LOOP);
        let first = |beats: f64| Loop {
            kind: self.kind(),
            beats,
            notes: notes.iter().take_while(|note| note.start < beats - TOLERANCE).copied().collect(),
        };
        // An Arp track's steps are only a rhythm, so its loop may end anywhere among them.
        let unit = if self.source() == Source::Arp { step } else { pass };
        let periods = (1..).map(|count| unit * f64::from(count)).take_while(|&beats| beats <= LONGEST_LOOP);
        let period = periods.take(KeyboardPreset::STEP_LIMIT).find(|&beats| repeats(&notes, beats, search));
        let fits = |played: &Loop| {
            let (_, losses) =
                played.quantise(played.exact_rate(usual).unwrap_or(usual), 0, self.note_limit());
            !losses.iter().any(|loss| matches!(loss, Loss::TooLong(_) | Loss::TooManyNotes(..)))
        };
        match period.map(first).filter(|played| played.beats < pass + TOLERANCE || fits(played)) {
            Some(played) => (played, true),
            // A pass that is too long is cut anyway, and that is reported.
            None => (first(pass), pass > LONGEST_LOOP || repeats(&notes, pass, search)),
        }
    }

    /// The notes that start within `beats`, in order of their start and then as they were drawn.
    fn play(&self, beats: f64) -> Vec<Sounded> {
        let bars = (beats / self.solo.document.info.metre.bar_beats()).ceil() as u32;
        let from = |hold: &[Pitch]| {
            let root = hold.iter().min().map_or(0, |key| key.raw());
            (self.player)(&self.solo, hold, bars).notes().into_iter().map(move |note| Sounded {
                start: note.beat,
                length: note.length,
                semitones: note.pitch.raw() - root,
                velocity: note.velocity.get(),
            })
        };
        let mut notes: Vec<_> = match self.source() {
            Source::Notes | Source::Chords => from(&[]).collect(),
            // No one key has room for every interval, so falling, level and rising ones are played apart.
            Source::Intervals => [(127, -1), (60, 0), (0, 1)]
                .into_iter()
                .flat_map(|(key, sign)| {
                    from(&[Pitch::clamped(key)]).filter(move |note| note.semitones.signum() == sign)
                })
                .collect(),
            _ => from(&self.target.chord).collect(),
        };
        let (steps, step_beats) = (self.pattern().steps(), self.params().rate.beats());
        let base = if self.kind() == Kind::Seq { Pitch::MIDDLE_C.raw() } else { 0 };
        let voice = |note: &Sounded| {
            let drawn = steps[(note.start / step_beats).round() as usize % steps.len()].notes();
            drawn.iter().position(|drawn| drawn.tone.semitones() + base == note.semitones)
        };
        notes.sort_by(|a, b| a.start.total_cmp(&b.start).then_with(|| voice(a).cmp(&voice(b))));
        notes
    }

    fn choose_mode(&mut self, follow: Follow, preset: &KeyboardPreset) -> Mode {
        let one_note_a_step = preset.notes.iter().map(|note| note.step).eq(0..preset.length);
        match follow {
            Follow::Lowest | Follow::Newest => Mode::Newest,
            Follow::All => Mode::Chord,
            Follow::Independent => Mode::Independent,
            Follow::Repeat => {
                self.losses.extend((!one_note_a_step).then_some(Loss::RepeatMode));
                Mode::Repeat
            }
            _ => {
                self.losses.push(Loss::Follow(follow));
                Mode::Newest
            }
        }
    }

    fn remarks(&self, preset: &Preset, fitted: &KeyboardPreset) -> Vec<String> {
        let setup = &preset.document.track(self.target.track).setup;
        let mut remarks = Vec::new();
        if fitted.notes.is_empty() {
            remarks.push("This pattern plays no notes.".into());
        }
        if matches!(setup.source, Source::Arp | Source::Keys) {
            let keys: Vec<_> = self.target.chord.iter().map(Pitch::to_string).collect();
            remarks.push(format!("Fixed over {}: on the keyboard one key plays that shape.", keys.join(" ")));
        }
        if setup.source == Source::Arp && setup.velocity.is_none() {
            remarks.push("Velocities are stored, and do not follow how hard the key is struck.".into());
        }
        if setup.source == Source::Intervals && setup.follow == Follow::Lowest {
            remarks
                .push("With several keys held, the keyboard follows the newest and not the lowest.".into());
        }
        if fitted.mode != Mode::Newest && self.target.generation == Generation::March2026 {
            let (follow, number) = (setup.follow, fitted.mode as u8);
            remarks.push(format!(
                "Follow {follow} is the keyboard's mode {number}. It is not stored; Play sets it."
            ));
        }
        if setup.needs_keys() && setup.out_of_range != OutOfRange::Clamp {
            remarks.push("The keyboard clamps notes that land outside MIDI's range.".into());
        }
        if fitted.rate.rate() != self.params().rate {
            remarks.push(format!("Stored in steps of {}.", fitted.rate.rate()));
        }
        let is_lost = |lane| self.losses.contains(&Loss::Lane(lane));
        for lane in LaneKind::all().filter(|&lane| self.uses(lane) && !is_lost(lane)) {
            remarks.push(format!("{lane} lane: written into the notes."));
        }
        if preset.params.track(self.target.track).pattern.pattern().is_none() {
            remarks.push(format!("The chain stays behind: this is pattern {} alone.", self.target.pattern));
        }
        if let Some(channel) = setup.channel {
            remarks.push(format!("Channel {channel} is not stored: the keyboard plays on its own."));
        }
        remarks
    }
}

/// The slowest of the keyboard's rates of which `rate` is a whole number.
fn dividing(rate: Rate) -> Option<KeyboardRate> {
    KeyboardRate::all().into_iter().find(|own| rate.ticks() % own.rate().ticks() == 0)
}

/// Whether, up to `end`, every note comes again after `period` and nothing else does.
fn repeats(notes: &[Sounded], period: f64, end: f64) -> bool {
    let from = |beat: f64| notes.partition_point(|note| note.start < beat - TOLERANCE);
    let (early, late) =
        (&notes[..from((end - period).max(0.0))], &notes[from(period)..from(end.max(period))]);
    let together = |a: &Sounded, b: &Sounded| a.start == b.start;
    let same = |a: &Sounded, b: &Sounded| {
        let near = (b.start - a.start - period).abs() < TOLERANCE && (b.length - a.length).abs() < TOLERANCE;
        near && (a.semitones, a.velocity) == (b.semitones, b.velocity)
    };
    let mut chords = early.chunk_by(together).zip(late.chunk_by(together));
    early.len() == late.len() && chords.all(|(a, b)| a.iter().all(|a| b.iter().any(|b| same(a, b))))
}
