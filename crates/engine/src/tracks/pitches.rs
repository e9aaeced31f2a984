//! Chooses the pitches of each hit, from the keys that are held as it sounds.

use super::Context;
use super::continuity::PastChord;
use super::dice::{Dice, Purpose};
use super::hits::{Hits, Sound};
use super::selector::{Chord, Pick, Style};
use super::strike::Strike;
use crate::feel::Entry;
use crate::harmony::Voiced;
use crate::ledger::{Ledger, Role, Until};
use crate::{HeldKey, NoteSelector};
use alberti_model::{self as model, Follow, Order, OutOfRange, Pitch, Ticks, Tone, Value, Velocity};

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
    /// The chord of the moment, on a Chords track.
    pub(super) voiced: Voiced,
}

impl Hits {
    /// What the notes of the current hit share.
    #[inline(always)]
    fn strike<'a>(&self, cx: &'a Context<'a>) -> Strike<'a> {
        let slide_end = self.slide_end(cx);
        let end = slide_end.unwrap_or_else(|| self.end(cx));
        // An early note still belongs to the chord of its step.
        let transposition = cx.transposition(self.tick.max(self.start as f64)) + self.transpose.raw();
        let mut strike =
            Strike::new(cx, (self.due, cx.line.due(end).max(cx.now + 1)), Until::Tick(end), transposition);
        (strike.loudness, strike.velocity, strike.is_silent) =
            (self.loudness(), self.velocity, self.accent == 0);
        if cx.extras.staged {
            let staged = &mut strike.staged;
            staged.fraction = (cx.line.exact(self.tick) - self.due as f64) as f32;
            (staged.is_odd, staged.entry) = ((self.slot.number + i64::from(self.hit)) & 1 == 1, self.entry);
            staged.note.role = if slide_end.is_some() { Role::Sliding } else { Role::Played };
        }
        strike
    }

    /// Plays the `notes` of a hit from [`Self::for_block`].
    #[inline(never)]
    pub(super) fn play_block(&self, cx: &Context, notes: &[model::Note], ledger: &mut Ledger) {
        self.strike(cx).play_written(ledger, notes);
    }

    /// What the random choices of the current hit depend on.
    #[inline]
    fn dice_place(&self) -> (Ticks, i64) {
        let key = self.slot.key.map_or(0, Pitch::raw);
        (self.start, i64::from(self.hit) << 16 | i64::from(key) << 8 | i64::from(self.voice))
    }
}

#[inline]
fn dice(cx: &Context, (start, within): (Ticks, i64)) -> Dice {
    cx.dice(start).and(within)
}

impl PitchPicker {
    pub(super) fn restart_order(&mut self) {
        (self.turn, self.before_step) = Default::default();
        self.note_key_change(true);
    }

    /// Like [`Self::restart_order`], but Nearest Pitch goes on from its last note.
    pub(super) fn restart_for_chord(&mut self) {
        let last_pitch = self.turn.selector.last_pitch;
        self.restart_order();
        (self.turn.selector.last_pitch, self.before_step.selector.last_pitch) = (last_pitch, last_pitch);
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
        let cycle = Style::of(cx, None).cycle(cx.keys.len());
        let is_at_top = |turn: Turn| {
            turn.selector.repeated == 0 && !(1..cycle).contains(&usize::from(turn.selector.position))
        };
        (is_at_top(self.before_step), is_at_top(self.turn))
    }

    #[cold]
    fn follow_keys(&mut self, cx: &Context, style: &Style) {
        self.turn.selector.go_on(&self.counted, cx.keys, style);
        if let Some(last) = self.turn.rotation.checked_sub(1).filter(|&last| last < self.counted.len()) {
            let pitch = self.counted.pitch(last);
            self.turn.rotation = cx.keys.by_pitch().partition_point(|key| key.pitch.raw() <= pitch);
        }
        (self.counted, self.keys_changed) = (PastChord::of(cx.keys), false);
    }

    /// Has the order go on as though each of so many steps had played a note.
    pub(super) fn resume_order(&mut self, cx: &Context, steps: i64) {
        self.restart_order();
        let style = Style::of(cx, None);
        let times = i64::from(style.repeats) + 1;
        self.turn.selector.position = (steps / times).rem_euclid(style.cycle(cx.keys.len()) as i64) as u16;
        self.turn.selector.repeated = steps.rem_euclid(times) as u8;
    }

    /// Plays the current hit of a row.
    #[inline]
    pub(super) fn hit(&mut self, cx: &Context, hits: &mut Hits, ledger: &mut Ledger) {
        let strike = hits.strike(cx);
        let (at, own) = (hits.dice_place(), (hits.slot.key, usize::from(hits.repeat)));
        match &mut hits.sound {
            Sound::Control(_) | Sound::Sweep(_) => {}
            Sound::Arp(order) => {
                self.arp(&strike, *order, hits.hit == 0 || hits.entry != Entry::Struck, dice(cx, at), ledger)
            }
            Sound::Note(tone, velocity) => {
                self.tone(&strike, (*tone, *velocity), 0, own, || dice(cx, at), ledger)
            }
            Sound::Chord => self.chord(&strike, hits.transpose.raw(), ledger),
            Sound::StepArp(order, chord, selector) => {
                let Some(pick) = selector.next(chord, &Style::of(cx, *order), dice(cx, at)) else { return };
                for octave in pick.octaves {
                    for (index, &(tone, velocity, _)) in pick.notes.clone().zip(&chord.0[pick.notes.clone()])
                    {
                        self.tone(
                            &strike,
                            (tone, velocity),
                            12 * octave,
                            own,
                            || dice(cx, at).and(index as i64),
                            ledger,
                        );
                    }
                }
            }
        }
    }

    /// Plays a hit from [`Hits::for_plain_arp`].
    #[inline(always)]
    pub(super) fn plain_arp(&mut self, cx: &Context, hit: &Hits, ledger: &mut Ledger) {
        self.arp(&hit.strike(cx), None, true, dice(cx, hit.dice_place()), ledger);
    }

    /// Passes over a hit that lies in the past, as though it had played.
    pub(super) fn skip(cx: &Context, hits: &mut Hits) {
        let at = hits.dice_place();
        if let Sound::StepArp(order, chord, selector) = &mut hits.sound {
            selector.next(chord, &Style::of(cx, *order), dice(cx, at));
        }
    }

    /// Plays the chord of a Chords track. It is transposed already, but for its step's lane.
    #[inline(never)]
    fn chord(&self, strike: &Strike, by: i32, ledger: &mut Ledger) {
        let (cx, setup) = (strike.cx, &strike.cx.track.setup);
        for pitch in
            self.voiced.notes.iter().filter_map(|note| setup.out_of_range.fit(cx.transposed(note.raw(), by)))
        {
            strike.play_pitch(ledger, pitch, setup.velocity.unwrap_or_default(), None);
        }
    }

    #[inline(always)]
    fn arp(
        &mut self,
        strike: &Strike,
        order: Option<Order>,
        first_hit: bool,
        dice: Dice,
        ledger: &mut Ledger,
    ) {
        let cx = strike.cx;
        if first_hit {
            let style = Style::of(cx, order);
            if self.keys_changed {
                self.follow_keys(cx, &style);
            }
            self.pick = self.turn.selector.next(cx.keys, &style, dice);
            if cx.track.setup.out_of_range == OutOfRange::Skip {
                self.skip_out_of_range(strike, &style, dice);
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
    fn skip_out_of_range(&mut self, strike: &Strike, style: &Style, dice: Dice) {
        let keys = strike.cx.keys;
        for attempt in 1..style.cycle(keys.len()) * (usize::from(style.repeats) + 1) {
            let Some(pick) = &self.pick else { return };
            let fits = |index, octave| strike.pitch(keys.pitch(index) + 12 * octave).is_some();
            if pick.octaves.clone().any(|octave| pick.notes.clone().any(|index| fits(index, octave))) {
                return;
            }
            self.pick = self.turn.selector.next(keys, style, dice.and(attempt as i64));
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
        dice: impl Fn() -> Dice,
        ledger: &mut Ledger,
    ) {
        let (cx, setup) = (strike.cx, &strike.cx.track.setup);
        let (held, keys) = (cx.keys, cx.keys.by_pitch());
        let mut from = |key: &HeldKey, semitones: i32| {
            strike.play(ledger, key.pitch.raw() + semitones + shift, velocity, Some(key));
        };
        match tone {
            Tone::Fixed(pitch) if keys.is_empty() && cx.harmony.chord().is_none() => {
                strike.play(ledger, pitch.raw() + shift, velocity, None)
            }
            Tone::Fixed(pitch) if setup.written_over.is_some() && !setup.is_drums() => {
                let fit =
                    |(chord, over): (model::Chord, _)| chord.fit(over, pitch.raw(), cx.global.key, cx.scale);
                let number = cx.harmony.chord().zip(setup.written_over).map_or(pitch.raw(), fit);
                strike.play(ledger, number + shift, velocity, None);
            }
            Tone::Fixed(pitch) => match held.by_press().next_back().filter(|_| !setup.is_drums()) {
                Some(key) => from(key, pitch.raw() - Pitch::MIDDLE_C.raw()),
                None => strike.play(ledger, pitch.raw() + shift, velocity, None),
            },
            _ if keys.is_empty() => {}
            Tone::Key(nth, octave) if let Some(chord) = cx.harmony.chord() => {
                // The root is the one at or below the lowest key, so a bass line stays low in any inversion.
                let (intervals, lowest) = (chord.kind().intervals(), keys[0].pitch.raw());
                let octaves = octave.raw() + (nth.index() / intervals.len()) as i32;
                let root = lowest - (lowest - chord.root().raw()).rem_euclid(12);
                let number = root + i32::from(intervals[nth.index() % intervals.len()]) + 12 * octaves;
                let key = keys.iter().find(|key| (key.pitch.raw() - number) % 12 == 0).unwrap_or(&keys[0]);
                from(key, number - key.pitch.raw());
            }
            Tone::Key(nth, octave) => {
                from(
                    &keys[nth.index() % keys.len()],
                    12 * (octave.raw() + (nth.index() / keys.len()) as i32),
                );
            }
            Tone::Interval(interval) => {
                let interval = if setup.random_intervals {
                    dice().roll(Purpose::Interval, 12) as i32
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
                            self.follow_keys(cx, &Style::of(cx, None));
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
