//! The notes of one hit: their pitches come from the chord as it is when the hit sounds.

use super::Context;
use super::note::{Length, Listener, Note, Status};
use super::order::{Counted, Turn, dice};
use super::progress::Part;
use super::row::{Drawn, Row, Sound};
use super::selector::{NoteSelector, Pick, Style};
use crate::input::HeldKey;
use crate::steps::{Dice, Purpose, Timing};
use crate::time::{BEAT, HAIR};
use alberti_model::{Chord, Follow, Pitch, Scale, Tone, Value, Velocity};

/// A step arpeggio that wanders starts afresh after so many notes, which keeps a seek cheap.
const FIXED_PLACES: u32 = 64;

/// One hit as it is played.
pub(super) struct Hit<'a, L> {
    cx: &'a Context<'a>,
    part: &'a Part,
    /// What its notes share.
    note: Note,
    transposition: i32,
    /// No scale or degree can move its notes.
    is_chromatic: bool,
    /// Otherwise a note goes out on the channel of its key.
    has_own_channel: bool,
    out: &'a mut L,
}

/// How loud a note is.
#[derive(Clone, Copy)]
struct Loudness {
    /// The velocity of every note, before the factor.
    velocity: Option<Velocity>,
    /// In 1/256.
    factor: u32,
}

impl Loudness {
    #[inline(always)]
    fn of(self, velocity: Velocity) -> Velocity {
        let velocity = self.velocity.unwrap_or(velocity);
        match self.factor {
            256 => velocity,
            factor => Velocity::clamped(((u32::from(velocity.get()) * factor + 128) >> 8) as i32),
        }
    }
}

impl<'a, L: Listener> Hit<'a, L> {
    /// The current hit of `row`. It `is_missed` if it lies before the place where the part joined in.
    #[inline(always)]
    pub(super) fn new(
        cx: &'a Context<'a>,
        part: &'a Part,
        row: &Row,
        is_missed: bool,
        out: &'a mut L,
    ) -> Self {
        let (track, timing, on) = (cx.track, Timing::new(cx.track, &part.phrase), row.heard);
        let (sample, slides) = (track.time.line.due(on), row.slides());
        let is_late = sample < cx.from && !is_missed && track.setup().uses_keys();
        let late = if is_late { track.time.line.tick_at(cx.from) - on } else { 0.0 };
        let mut off = row.end(track, &timing, late);
        if slides || cx.follows_the_song() {
            off = off.min(on + track.longest_note());
        }
        let is_long = row.length > 1.0 && !matches!(row.sound, Sound::StepArp(..)) && row.is_last_hit();
        let note = Note {
            on,
            off,
            line: timing.swung(row.start()),
            since: sample.max(cx.from),
            pitch: Pitch::default(),
            velocity: Velocity::default(),
            channel: track.setup().channel.unwrap_or_default(),
            key: None,
            owner: part.key,
            length: match is_long || slides || off - on > track.time.own_length(BEAT) + HAIR {
                _ if track.holds_chords() => Length::Held,
                true => Length::Long,
                false => Length::Short,
            },
            status: Status::Waiting,
            is_echo: false,
            is_missed,
            slides,
        };
        // An early note still belongs to the chord of its step.
        let transposition = track.transposition(on.max(row.start())) + row.transpose.raw();
        let is_chromatic = track.settings.scale == Scale::Chromatic || track.setup().is_drums();
        let has_own_channel = track.setup().channel.is_some() || !track.setup().needs_keys();
        Self { cx, part, note, transposition, is_chromatic, has_own_channel, out }
    }

    #[inline(always)]
    pub(super) fn play(&mut self, row: &mut Row, turn: &mut Turn, counted: &mut Option<Counted>) {
        let cx = self.cx;
        match &row.sound {
            Sound::Arp(_) if cx.carries_on => self.arp(turn.pick(cx, row, self.note.is_missed), row),
            Sound::Arp(known) => {
                let pick = known.clone().or_else(|| Counted::pick(counted, cx, &self.part.phrase, row));
                self.arp(pick.clone(), row);
                row.sound = Sound::Arp(pick);
            }
            Sound::Chord => self.chord(row),
            Sound::Notes => {
                let (mut loudness, is_even) = (self.loudness(row, 0, None), self.is_even());
                for drawn in &row.notes.0 {
                    if !is_even {
                        loudness = self.loudness(row, drawn.voice, Some(drawn.tone));
                    }
                    let dice = || dice(cx, row.position, row.hit, self.part.key, drawn.voice);
                    self.tone(row, drawn, 0, loudness, dice, turn);
                }
            }
            Sound::StepArp(..) => self.step_arp(row, turn),
        }
    }

    /// Whether all notes of a hit are equally loud.
    #[inline]
    fn is_even(&self) -> bool {
        !self.cx.track.is_loose() && self.cx.track.params.density.get() == 100
    }

    /// `None` if Density takes the note away. It has been chosen all the same, so the order moves on.
    #[inline(always)]
    fn loudness(&self, row: &Row, voice: u8, tone: Option<Tone>) -> Option<Loudness> {
        let (track, mut accent) = (self.cx.track, row.accent.get().into());
        if track.is_loose() {
            accent = track.loose_accent(accent, row.position, voice);
        }
        // Each drum thins out by itself, but a chord stays whole.
        let drum = || tone.filter(|_| track.setup().is_drums()).map_or(0, |tone| tone.semitones() as u8);
        let stays =
            track.params.density.get() == 100 || track.is_dense_enough(row.rate, row.position, drum());
        stays.then(|| Loudness { velocity: row.velocity, factor: row.loudness(accent) })
    }

    /// Plays a note number that came from `key`.
    #[inline(always)]
    fn add(&mut self, number: i32, velocity: Velocity, key: Option<&HeldKey>) {
        let track = self.cx.track;
        let pitch = match self.is_chromatic {
            true => track.setup().out_of_range.fit(number + self.transposition),
            false => self.cx.chord.exact.fit(track, track.transposed(number, self.transposition)),
        };
        if let Some(pitch) = pitch
            && let Some(note) = self.out.add(&self.note)
        {
            (note.pitch, note.velocity) = (pitch, velocity);
            if let Some(key) = key {
                note.key = Some((key.channel, key.pressed));
                note.channel = if self.has_own_channel { note.channel } else { key.channel };
            }
        }
    }

    #[inline(always)]
    fn arp(&mut self, pick: Option<Pick>, row: &Row) {
        let Some((pick, loudness)) = pick.zip(self.loudness(row, 0, None)) else { return };
        let (keys, fixed) = (self.cx.chord.keys.by_pitch(), self.cx.track.setup().velocity);
        let loudness = Loudness { velocity: loudness.velocity.or(fixed), ..loudness };
        for octave in *pick.octaves.start()..*pick.octaves.end() + 1 {
            for key in keys.get(pick.notes.clone()).unwrap_or_default() {
                self.add(key.pitch.raw() + 12 * octave, loudness.of(key.velocity), Some(key));
            }
        }
    }

    /// Plays the chord of a Chords track. It is transposed already, but for its step's lane.
    #[inline(never)]
    fn chord(&mut self, row: &Row) {
        let Some((chart, loudness)) = self.cx.chord.chart.as_ref().zip(self.loudness(row, 0, None)) else {
            return;
        };
        let (track, setup) = (self.cx.track, self.cx.track.setup());
        // A note of the chord before has ended with that chord.
        if self.note.is_missed && row.start() < chart.start - HAIR && !track.holds_chords() {
            return;
        }
        let velocity = loudness.of(setup.velocity.unwrap_or_default());
        for note in &chart.notes {
            if let Some(pitch) = setup.out_of_range.fit(track.transposed(note.raw(), row.transpose.raw())) {
                self.out.add(&Note { pitch, velocity, ..self.note });
            }
        }
    }

    #[inline(never)]
    fn step_arp(&mut self, row: &mut Row, turn: &mut Turn) {
        let Sound::StepArp(mut selector, mut from) = row.sound else { return };
        let (cx, style, key) = (self.cx, Style::of(self.cx.track, row.order), self.part.key);
        let fixed = if style.wanders() { row.hit - row.hit % FIXED_PLACES } else { row.hit };
        if from != row.hit || style.wanders() && fixed == row.hit {
            (selector, from) = (NoteSelector::after_notes(fixed.into(), &row.notes, &style), fixed);
        }
        let next = |hit| selector.next(&row.notes, &style, dice(cx, row.position, hit, key, 0));
        let pick = (from..=row.hit).map(next).fold(None, |_, pick| pick);
        row.sound = Sound::StepArp(selector, row.hit + 1);
        let (Some(pick), loudness) = (pick, self.loudness(row, 0, None)) else { return };
        for octave in pick.octaves {
            for (index, drawn) in pick.notes.clone().zip(&row.notes.0[pick.notes.clone()]) {
                let dice = || dice(cx, row.position, row.hit, key, 0).and(index as i64);
                self.tone(
                    row,
                    &Drawn { rank: (index - pick.notes.start) as u8, ..*drawn },
                    12 * octave,
                    loudness,
                    dice,
                    turn,
                );
            }
        }
    }

    /// Plays a drawn note, moved by `shift` semitones.
    #[inline(always)]
    fn tone(
        &mut self,
        row: &Row,
        drawn: &Drawn,
        shift: i32,
        loudness: Option<Loudness>,
        dice: impl Fn() -> Dice,
        turn: &mut Turn,
    ) {
        match (drawn.tone, loudness) {
            (Tone::Fixed(pitch), Some(loudness))
                if self.cx.chord.is_empty() && self.cx.chord.name.is_none() =>
            {
                self.add(pitch.raw() + shift, loudness.of(drawn.velocity), None)
            }
            _ => self.tone_of_chord(row, drawn, shift, loudness, &dice, turn),
        }
    }

    #[inline(never)]
    fn tone_of_chord(
        &mut self,
        row: &Row,
        drawn: &Drawn,
        shift: i32,
        loudness: Option<Loudness>,
        dice: &dyn Fn() -> Dice,
        turn: &mut Turn,
    ) {
        let (cx, part, is_missed) = (self.cx, self.part, self.note.is_missed);
        let (setup, held, keys) = (cx.track.setup(), &cx.chord.keys, cx.chord.keys.by_pitch());
        let mut play = |number: i32, key: Option<&HeldKey>| {
            loudness
                .into_iter()
                .for_each(|loudness| self.add(number + shift, loudness.of(drawn.velocity), key));
        };
        match drawn.tone {
            Tone::Fixed(pitch) if setup.is_drums() => play(pitch.raw(), None),
            Tone::Fixed(pitch) if let Some(over) = setup.written_over => {
                let fit = |chord: Chord| {
                    chord.fit(over, pitch.raw(), cx.track.global().key, cx.track.settings.scale)
                };
                play(cx.chord.name.map_or(pitch.raw(), fit), None);
            }
            Tone::Fixed(pitch) => {
                let key = held.by_press().next_back();
                play(pitch.raw() + key.map_or(0, |key| key.pitch.raw() - Pitch::MIDDLE_C.raw()), key);
            }
            _ if keys.is_empty() => {}
            Tone::Key(nth, octave) if let Some(chord) = cx.chord.name => {
                // The root is the one at or below the lowest key, so a bass line stays low in any inversion.
                let (intervals, lowest) = (chord.kind().intervals(), keys[0].pitch.raw());
                let octaves = octave.raw() + (nth.index() / intervals.len()) as i32;
                let root = lowest - (lowest - chord.root().raw()).rem_euclid(12);
                let number = root + i32::from(intervals[nth.index() % intervals.len()]) + 12 * octaves;
                play(number, keys.iter().find(|key| (key.pitch.raw() - number) % 12 == 0).or(keys.first()));
            }
            Tone::Key(nth, octave) => {
                let key = &keys[nth.index() % keys.len()];
                play(key.pitch.raw() + 12 * (octave.raw() + (nth.index() / keys.len()) as i32), Some(key));
            }
            Tone::Interval(interval) => {
                let interval = if setup.random_intervals {
                    dice().roll(Purpose::Interval, 12) as i32
                } else {
                    interval.raw()
                };
                let mut from = |key: &HeldKey| play(key.pitch.raw() + interval, Some(key));
                let key = match setup.follow {
                    Follow::All => return held.by_press().for_each(from),
                    Follow::Newest => held.by_press().next_back(),
                    Follow::Repeat => held.by_press().nth(usize::from(row.repeat) % keys.len()),
                    Follow::Independent => part.key.and_then(|pitch| held.get(pitch)),
                    Follow::Rotate if cx.carries_on => keys.get(turn.rotate(cx, row, is_missed)),
                    Follow::Rotate => {
                        let before = Counted::notes_before(cx, &part.phrase, row)
                            + i64::from(row.hit + u32::from(drawn.rank));
                        keys.get(before.rem_euclid(keys.len() as i64) as usize)
                    }
                    _ => keys.first(),
                };
                key.into_iter().for_each(&mut from);
            }
        }
    }
}
