//! Turns the hits of triggers into notes, from the keys that are held.

use super::Context;
use super::trigger::{Sound, Trigger};
use crate::dice::{Dice, Purpose};
use crate::ledger::{Ledger, Sounding, Until};
use crate::selector::{Chord, Pick};
use crate::timeline::NEVER;
use crate::{HeldKey, HeldNoteBuffer, NoteSelector, Shape};
use alberti_model::{
    Channel, Data, Follow, Message, Order, OutOfRange, OutputSet, Pitch, Source, Tone, Value, Velocity,
};

/// The held keys, and where the track has got to among them.
#[derive(Debug, Default)]
pub(super) struct Voice {
    pub(super) keys: HeldNoteBuffer,
    selector: NoteSelector,
    /// What the Arp step under way plays, for its ratchet to repeat.
    pick: Option<Pick>,
    /// The key that Follow Rotate takes next.
    rotation: usize,
    /// Where a CC lane left the sustain pedal down.
    pedal: Option<(Channel, OutputSet)>,
}

/// What all notes of one hit share.
struct Strike<'a> {
    cx: &'a Context<'a>,
    note: Sounding,
    transposition: i32,
    loudness: u32,
}

impl Strike<'_> {
    #[inline]
    fn play(&self, ledger: &mut Ledger, number: i32, velocity: Velocity, key_channel: Channel) {
        if let Some(pitch) = self.cx.fit(number + self.transposition).filter(|_| self.cx.audible) {
            let channel = self.cx.track.setup.channel.unwrap_or(key_channel);
            ledger.start(
                self.cx.now,
                Sounding { pitch, velocity: self.scaled(velocity), channel, ..self.note },
            );
        }
    }

    #[inline]
    fn scaled(&self, velocity: Velocity) -> Velocity {
        match self.loudness {
            256 => velocity,
            loudness => Velocity::clamped(((u32::from(velocity.get()) * loudness + 128) >> 8) as i32),
        }
    }

    /// Plays held keys, lowest first, moved by `shift` semitones.
    #[inline]
    fn play_keys(&self, ledger: &mut Ledger, keys: &[HeldKey], shift: i32) {
        let (fixed, moved) = (self.cx.track.setup.velocity, shift + self.transposition);
        match keys {
            [low, .., high]
                if self.cx.audible
                    && self.cx.leaves_alone(low.pitch.raw() + moved..=high.pitch.raw() + moved) =>
            {
                self.play_fitting_keys(ledger, keys, moved);
            }
            _ => keys.iter().for_each(|key| {
                self.play(ledger, key.pitch.raw() + shift, fixed.unwrap_or(key.velocity), key.channel)
            }),
        }
    }

    #[inline(never)]
    fn play_fitting_keys(&self, ledger: &mut Ledger, keys: &[HeldKey], moved: i32) {
        let (fixed, channel) = (self.cx.track.setup.velocity, self.cx.track.setup.channel);
        let note = move |key: &HeldKey| {
            let pitch = Pitch::clamped((key.pitch.raw() + moved) & 127);
            (channel.unwrap_or(key.channel), pitch, self.scaled(fixed.unwrap_or(key.velocity)))
        };
        ledger.start_chord(self.cx.now, &self.note, keys.iter().map(note));
    }
}

/// A note of the track, with all but its pitch, velocity and channel filled in.
fn template(cx: &Context, due: i64, until: Until) -> Sounding {
    Sounding {
        due,
        until,
        channel: cx.track.setup.channel.unwrap_or_default(),
        pitch: Pitch::default(),
        velocity: Velocity::default(),
        release: Data::default(),
        outputs: cx.track.setup.outputs,
        track: Some(cx.id),
        key: None,
    }
}

fn dice(cx: &Context, trigger: &Trigger) -> Dice {
    let key = trigger.cue.key.map_or(0, Pitch::raw);
    cx.dice(trigger.start).and(i64::from(trigger.hit) << 16 | i64::from(key) << 8 | i64::from(trigger.voice))
}

impl Voice {
    pub(super) fn restart_order(&mut self) {
        self.selector.restart();
        self.rotation = 0;
    }

    /// Plays the trigger's current hit.
    #[inline]
    pub(super) fn hit(&mut self, cx: &Context, trigger: &mut Trigger, ledger: &mut Ledger) {
        if let Sound::Control(number, value) = trigger.sound {
            return self.control(cx, number, value, ledger);
        }
        let end = trigger.end(cx);
        let mut note = template(cx, cx.line.due(end).max(cx.now + 1), Until::Tick(end));
        note.key = trigger.cue.key.map(|key| (Channel::default(), key));
        // An early note still belongs to the chord of its step.
        let transposition =
            cx.transposition(trigger.tick.max(trigger.start as f64)) + trigger.transpose.raw();
        let strike = Strike { cx, note, transposition, loudness: trigger.loudness() };
        let (dice, repeat) = (dice(cx, trigger), usize::from(trigger.repeat));
        match &mut trigger.sound {
            Sound::Control(..) => {}
            Sound::Arp(order) => self.arp(&strike, *order, trigger.hit == 0, dice, ledger),
            Sound::Note(tone, velocity) => self.tone(&strike, (*tone, *velocity), 0, repeat, dice, ledger),
            Sound::StepArp(order, chord, selector) => {
                let Some(pick) = selector.next(chord, Shape { order: *order, ..cx.params.into() }, dice)
                else {
                    return;
                };
                for octave in pick.octaves {
                    for (index, &(tone, velocity, _)) in pick.notes.clone().zip(&chord.0[pick.notes.clone()])
                    {
                        self.tone(
                            &strike,
                            (tone, velocity),
                            12 * octave,
                            repeat,
                            dice.and(index as i64),
                            ledger,
                        );
                    }
                }
            }
        }
    }

    /// Passes over a hit that lies in the past, as though it had played.
    pub(super) fn skip(cx: &Context, trigger: &mut Trigger) {
        let dice = dice(cx, trigger);
        if let Sound::StepArp(order, chord, selector) = &mut trigger.sound {
            selector.next(chord, Shape { order: *order, ..cx.params.into() }, dice);
        }
    }

    #[inline]
    fn arp(&mut self, strike: &Strike, order: Order, first_hit: bool, dice: Dice, ledger: &mut Ledger) {
        let cx = strike.cx;
        if first_hit {
            let shape = Shape { order, ..cx.params.into() };
            self.pick = self.selector.next(&self.keys, shape, dice);
            if cx.track.setup.out_of_range == OutOfRange::Skip {
                self.skip_out_of_range(strike, shape, dice);
            }
        }
        let Some(pick) = &self.pick else { return };
        let keys = self.keys.by_pitch().get(pick.notes.clone()).unwrap_or_default();
        for octave in pick.octaves.clone() {
            strike.play_keys(ledger, keys, 12 * octave);
        }
    }

    /// Moves on to a note that can sound, so that a skipped one leaves no hole in the arpeggio.
    fn skip_out_of_range(&mut self, strike: &Strike, shape: Shape, dice: Dice) {
        for attempt in 1..NoteSelector::cycle(self.keys.len(), shape) {
            let Some(pick) = &self.pick else { return };
            let fits = |index, octave| {
                strike.cx.fit(self.keys.pitch(index) + 12 * octave + strike.transposition).is_some()
            };
            if pick.octaves.clone().any(|octave| pick.notes.clone().any(|index| fits(index, octave))) {
                return;
            }
            self.pick = self.selector.next(&self.keys, shape, dice.and(attempt as i64));
        }
    }

    fn tone(
        &mut self,
        strike: &Strike,
        (tone, velocity): (Tone, Velocity),
        shift: i32,
        repeat: usize,
        dice: Dice,
        ledger: &mut Ledger,
    ) {
        let (setup, keys) = (&strike.cx.track.setup, self.keys.by_pitch());
        let mut from = |key: &HeldKey, semitones: i32| {
            strike.play(ledger, key.pitch.raw() + semitones + shift, velocity, key.channel);
        };
        match tone {
            Tone::Fixed(pitch) => {
                let key = self.keys.by_press().next_back().filter(|_| !setup.is_drums());
                let moved = key.map_or(0, |key| key.pitch.raw() - Pitch::MIDDLE_C.raw());
                strike.play(ledger, pitch.raw() + moved + shift, velocity, Channel::default());
            }
            _ if keys.is_empty() => {}
            Tone::Key(nth, octave) => {
                from(
                    &keys[nth.index() % keys.len()],
                    12 * (octave.raw() + (nth.index() / keys.len()) as i32),
                );
            }
            Tone::Interval(interval) => {
                let interval = if setup.random_intervals {
                    dice.roll(Purpose::Interval, 12) as i32
                } else {
                    interval.raw()
                };
                let key = match setup.follow {
                    Follow::All => return self.keys.by_press().for_each(|key| from(key, interval)),
                    Follow::Newest => self.keys.by_press().next_back(),
                    Follow::Repeat => self.keys.by_press().nth(repeat % keys.len()),
                    Follow::Independent => strike.note.key.and_then(|(_, pitch)| self.keys.get(pitch)),
                    Follow::Rotate => {
                        self.rotation = self.rotation % keys.len() + 1;
                        keys.get(self.rotation - 1)
                    }
                    _ => keys.first(),
                };
                key.into_iter().for_each(|key| from(key, interval));
            }
        }
    }

    fn control(&mut self, cx: &Context, number: Data, value: Data, ledger: &mut Ledger) {
        let setup = &cx.track.setup;
        let key = self.keys.by_pitch().first().filter(|_| setup.needs_keys());
        let channel = setup.channel.or(key.map(|key| key.channel)).unwrap_or_default();
        if !cx.audible {
            return;
        }
        if number == Data::SUSTAIN {
            if self.pedal != Some((channel, setup.outputs)) {
                self.lift_pedal(cx, ledger);
            }
            self.pedal = value.is_down().then_some((channel, setup.outputs));
        }
        ledger.control(Message::Control(channel, number, value), Some(cx.id), setup.outputs);
    }

    /// A pedal left down would hold the synth's notes for ever.
    pub(super) fn lift_pedal(&mut self, cx: &Context, ledger: &mut Ledger) {
        if let Some((channel, outputs)) = self.pedal.take() {
            ledger.control(Message::pedal_up(channel), Some(cx.id), outputs);
        }
    }

    /// Sounds keys as they are, for an Arp track whose order is Off: the struck ones, or `all`.
    pub(super) fn pass_keys(&self, cx: &Context, all: bool, ledger: &mut Ledger) {
        let transposition = cx.transposition(cx.line.tick_at(cx.now));
        for key in self.keys.by_press().filter(|key| all || key.struck) {
            let note =
                Sounding { key: Some((key.channel, key.pitch)), ..template(cx, NEVER, Until::Release) };
            ledger
                .end(cx.now, |old| old.track == note.track && old.key.is_some_and(|old| old.1 == key.pitch));
            let velocity = cx.track.setup.velocity.unwrap_or(key.velocity);
            Strike { cx, note, transposition, loudness: 256 }.play(
                ledger,
                key.pitch.raw(),
                velocity,
                key.channel,
            );
        }
    }

    /// Sounds a tone for a moment, over a C major chord.
    pub(super) fn audition(cx: &Context, tone: Tone, velocity: Velocity, ledger: &mut Ledger) {
        const SECONDS: f64 = 0.2;
        let note = template(cx, cx.now + (SECONDS * cx.sample_rate) as i64, Until::Due);
        let strike = Strike { cx, note, transposition: cx.params.transpose.raw(), loudness: 256 };
        strike.play(ledger, tone.for_source(Source::Notes).row(Source::Notes), velocity, Channel::default());
    }
}
