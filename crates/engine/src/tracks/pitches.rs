//! Chooses the pitches of each hit, from the keys that are held as it sounds.

use super::Context;
use super::continuity::PastChord;
use super::dice::{Dice, Purpose};
use super::hits::{Hits, Sound};
use super::selector::{Chord, Pick};
use super::strike::Strike;
use crate::ledger::{Ledger, Until};
use crate::{HeldKey, NoteSelector, Shape};
use alberti_model::{Follow, Order, OutOfRange, Pitch, Tone, Value, Velocity};

/// How far the track has got among its keys.
#[derive(Clone, Copy, Debug, Default)]
struct Turn {
    selector: NoteSelector,
    /// The key that Follow Rotate takes next.
    rotation: usize,
}

#[derive(Clone, Debug, Default)]
pub(super) struct PitchPicker {
    turn: Turn,
    /// The turn before the last step, in case a late chord plays that step again.
    before_step: Turn,
    /// What the Arp step under way plays, for its ratchet to repeat.
    pick: Option<Pick>,
    /// The keys that `turn` counts among. There are none before the first note of a chord.
    counted: PastChord,
    /// The keys may no longer be `counted`.
    keys_changed: bool,
}

fn dice(cx: &Context, hits: &Hits) -> Dice {
    let key = hits.slot.key.map_or(0, Pitch::raw);
    cx.dice(hits.start).and(i64::from(hits.hit) << 16 | i64::from(key) << 8 | i64::from(hits.voice))
}

impl PitchPicker {
    pub(super) fn restart_order(&mut self) {
        (self.turn, self.before_step) = Default::default();
        self.note_key_change(true);
    }

    /// After a `new_chord` the order keeps its place by number, and otherwise by pitch.
    pub(super) fn note_key_change(&mut self, new_chord: bool) {
        self.keys_changed = true;
        if new_chord {
            self.counted = PastChord::default();
        }
    }

    #[inline]
    pub(super) fn begin_step(&mut self) {
        self.before_step = self.turn;
    }

    pub(super) fn undo_step(&mut self) {
        self.turn = self.before_step;
    }

    /// Whether the last step of an arpeggio began its cycle, and whether the next one will.
    pub(super) fn cycle_starts(&self, cx: &Context) -> (bool, bool) {
        let cycle = NoteSelector::cycle(cx.keys.len(), cx.params.into());
        let is_at_top = |turn: Turn| !(1..cycle).contains(&usize::from(turn.selector.position));
        (is_at_top(self.before_step), is_at_top(self.turn))
    }

    #[cold]
    fn follow_keys(&mut self, cx: &Context, shape: Shape) {
        self.turn.selector.go_on(&self.counted, cx.keys, shape);
        if let Some(last) = self.turn.rotation.checked_sub(1).filter(|&last| last < self.counted.len()) {
            let pitch = self.counted.pitch(last);
            self.turn.rotation = cx.keys.by_pitch().partition_point(|key| key.pitch.raw() <= pitch);
        }
        (self.counted, self.keys_changed) = (PastChord::of(cx.keys), false);
    }

    /// Plays the current hit of a row.
    #[inline]
    pub(super) fn hit(&mut self, cx: &Context, hits: &mut Hits, ledger: &mut Ledger) {
        let end = hits.end(cx);
        // An early note still belongs to the chord of its step.
        let transposition = cx.transposition(hits.tick.max(hits.start as f64)) + hits.transpose.raw();
        let time = (if hits.chased { cx.now } else { hits.due }, cx.line.due(end).max(cx.now + 1));
        let strike = Strike::new(cx, time, Until::Tick(end), transposition, hits.loudness());
        let (dice, own) = (dice(cx, hits), (hits.slot.key, usize::from(hits.repeat)));
        match &mut hits.sound {
            Sound::Control(..) => {}
            Sound::Arp(order) => self.arp(&strike, *order, hits.hit == 0 || hits.chased, dice, ledger),
            Sound::Note(tone, velocity) => self.tone(&strike, (*tone, *velocity), 0, own, dice, ledger),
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
                            own,
                            dice.and(index as i64),
                            ledger,
                        );
                    }
                }
            }
        }
    }

    /// Passes over a hit that lies in the past, as though it had played.
    pub(super) fn skip(cx: &Context, hits: &mut Hits) {
        let dice = dice(cx, hits);
        if let Sound::StepArp(order, chord, selector) = &mut hits.sound {
            selector.next(chord, Shape { order: *order, ..cx.params.into() }, dice);
        }
    }

    #[inline]
    fn arp(&mut self, strike: &Strike, order: Order, first_hit: bool, dice: Dice, ledger: &mut Ledger) {
        let cx = strike.cx;
        if first_hit {
            let shape = Shape { order, ..cx.params.into() };
            if self.keys_changed {
                self.follow_keys(cx, shape);
            }
            self.pick = self.turn.selector.next(cx.keys, shape, dice);
            if cx.track.setup.out_of_range == OutOfRange::Skip {
                self.skip_out_of_range(strike, shape, dice);
            }
        } else if self.keys_changed {
            return self.repeat_among_other_keys(strike, ledger);
        }
        let Some(pick) = &self.pick else { return };
        let keys = cx.keys.by_pitch().get(pick.notes.clone()).unwrap_or_default();
        for octave in pick.octaves.clone() {
            strike.play_keys(ledger, keys, 12 * octave);
        }
    }

    /// Goes on with a ratchet after the keys changed. It stays on its pitch while that is held.
    #[cold]
    fn repeat_among_other_keys(&self, strike: &Strike, ledger: &mut Ledger) {
        let (Some(pick), held) = (&self.pick, strike.cx.keys.by_pitch()) else { return };
        let pitch = self.counted.pitch(pick.notes.start);
        let keys = match held.iter().find(|key| key.pitch.raw() == pitch) {
            _ if pick.notes.len() > 1 => held,
            Some(key) => std::slice::from_ref(key),
            None => held.get(pick.notes.clone()).unwrap_or_default(),
        };
        pick.octaves.clone().for_each(|octave| strike.play_keys(ledger, keys, 12 * octave));
    }

    /// Moves on to a note that can sound, so that a skipped one leaves no hole in the arpeggio.
    fn skip_out_of_range(&mut self, strike: &Strike, shape: Shape, dice: Dice) {
        let keys = strike.cx.keys;
        for attempt in 1..NoteSelector::cycle(keys.len(), shape) {
            let Some(pick) = &self.pick else { return };
            let fits = |index, octave| {
                strike.cx.fit(keys.pitch(index) + 12 * octave + strike.transposition).is_some()
            };
            if pick.octaves.clone().any(|octave| pick.notes.clone().any(|index| fits(index, octave))) {
                return;
            }
            self.pick = self.turn.selector.next(keys, shape, dice.and(attempt as i64));
        }
    }

    /// Plays a drawn note. `own_key` is the key whose copy of the pattern it is in, and `repeat`
    /// counts the times that its step has played under Follow Repeat.
    fn tone(
        &mut self,
        strike: &Strike,
        (tone, velocity): (Tone, Velocity),
        shift: i32,
        (own_key, repeat): (Option<Pitch>, usize),
        dice: Dice,
        ledger: &mut Ledger,
    ) {
        let (cx, setup) = (strike.cx, &strike.cx.track.setup);
        let (held, keys) = (cx.keys, cx.keys.by_pitch());
        let mut from = |key: &HeldKey, semitones: i32| {
            strike.play(ledger, key.pitch.raw() + semitones + shift, velocity, Some(key));
        };
        match tone {
            Tone::Fixed(pitch) => match held.by_press().next_back().filter(|_| !setup.is_drums()) {
                Some(key) => from(key, pitch.raw() - Pitch::MIDDLE_C.raw()),
                None => strike.play(ledger, pitch.raw() + shift, velocity, None),
            },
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
                    Follow::All => return held.by_press().for_each(|key| from(key, interval)),
                    Follow::Newest => held.by_press().next_back(),
                    Follow::Repeat => held.by_press().nth(repeat % keys.len()),
                    Follow::Independent => own_key.and_then(|pitch| held.get(pitch)),
                    Follow::Rotate => {
                        if self.keys_changed {
                            self.follow_keys(cx, cx.params.into());
                        }
                        self.turn.rotation = self.turn.rotation % keys.len() + 1;
                        keys.get(self.turn.rotation - 1)
                    }
                    _ => keys.first(),
                };
                key.into_iter().for_each(|key| from(key, interval));
            }
        }
    }
}
