//! The last thing that a track does to a note: transposing it, fitting it and handing it on.

use super::Context;
use crate::HeldKey;
use crate::ledger::{Ledger, Lift, Sounding, Until};
use crate::time::{NEVER, Sample};
use alberti_model::{Data, Pitch, Source, Tone, Value, Velocity};

/// What all notes of one hit share.
pub(super) struct Strike<'a> {
    pub(super) cx: &'a Context<'a>,
    /// A note with all but its pitch, velocity, channel and key filled in.
    note: Sounding,
    pub(super) transposition: i32,
    /// The factor on velocities, in 1/256.
    loudness: u32,
}

impl<'a> Strike<'a> {
    #[inline]
    pub(super) fn new(
        cx: &'a Context<'a>,
        (start, due): (Sample, Sample),
        until: Until,
        transposition: i32,
        loudness: u32,
    ) -> Self {
        let note = Sounding {
            start,
            due,
            until,
            channel: cx.track.setup.channel.unwrap_or_default(),
            pitch: Pitch::default(),
            velocity: Velocity::default(),
            release: Data::default(),
            outputs: cx.track.setup.outputs,
            track: Some(cx.id),
            key: None,
        };
        Self { cx, note, transposition, loudness }
    }

    #[inline]
    fn note(&self, number: i32, velocity: Velocity, key: Option<&HeldKey>) -> Option<Sounding> {
        let pitch = self.cx.fit(number + self.transposition).filter(|_| self.cx.audible)?;
        let own_channel = key.filter(|_| self.cx.track.setup.needs_keys()).map(|key| key.channel);
        let channel = self.cx.track.setup.channel.or(own_channel).unwrap_or_default();
        let key = key.map(|key| (key.channel, key.pitch));
        Some(Sounding { pitch, velocity: self.scaled(velocity), channel, key, ..self.note })
    }

    /// Plays a note number that came from `key`.
    #[inline]
    pub(super) fn play(&self, ledger: &mut Ledger, number: i32, velocity: Velocity, key: Option<&HeldKey>) {
        if let Some(note) = self.note(number, velocity, key) {
            ledger.start(self.cx.now, note);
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
    pub(super) fn play_keys(&self, ledger: &mut Ledger, keys: &[HeldKey], shift: i32) {
        let (fixed, moved) = (self.cx.track.setup.velocity, shift + self.transposition);
        match keys {
            [low, .., high]
                if self.cx.audible
                    && self.cx.leaves_alone(low.pitch.raw() + moved..=high.pitch.raw() + moved) =>
            {
                self.play_fitting_keys(ledger, keys, moved);
            }
            _ => keys.iter().for_each(|key| {
                self.play(ledger, key.pitch.raw() + shift, fixed.unwrap_or(key.velocity), Some(key))
            }),
        }
    }

    #[inline(never)]
    fn play_fitting_keys(&self, ledger: &mut Ledger, keys: &[HeldKey], moved: i32) {
        let (fixed, channel) = (self.cx.track.setup.velocity, self.cx.track.setup.channel);
        let note = move |key: &HeldKey| {
            let pitch = Pitch::clamped((key.pitch.raw() + moved) & 127);
            let velocity = self.scaled(fixed.unwrap_or(key.velocity));
            (channel.unwrap_or(key.channel), pitch, velocity, (key.channel, key.pitch))
        };
        ledger.start_chord(self.cx.now, &self.note, keys.iter().map(note));
    }
}

/// Sounds keys as they are, for an Arp track whose order is Off: those of the chord that began at
/// `since`, or `all`. A whole chord gets the transposition of its first key.
pub(super) fn pass_keys(cx: &Context, since: Sample, all: bool, ledger: &mut Ledger) {
    // While nothing keeps time the song stands at its start, and `since` lies before that.
    let earliest = if cx.clock.host_playing { f64::MIN } else { 0.0 };
    let transposition = cx.transposition(cx.line.tick_at(since).max(earliest));
    let strike = Strike::new(cx, (cx.now, NEVER), Until::Release, transposition, 256);
    for key in cx.keys.by_press().filter(|key| all || key.struck >= since) {
        let note = strike.note(key.pitch.raw(), cx.track.setup.velocity.unwrap_or(key.velocity), Some(key));
        if key.struck < cx.now && note.is_some_and(|note| ledger.is_held(&note)) {
            continue;
        }
        let is_its_own =
            |old: &Sounding| old.track == Some(cx.id) && old.key.is_some_and(|old| old.1 == key.pitch);
        ledger.let_go(cx.now, Lift::AT_ONCE, is_its_own);
        note.into_iter().for_each(|note| ledger.hold(cx.now, note));
    }
}

/// Sounds a tone for a moment, over a C major chord.
pub(crate) fn audition(cx: &Context, tone: Tone, velocity: Velocity, ledger: &mut Ledger) {
    let time = (cx.now, cx.now + cx.clock.samples(200));
    let strike = Strike::new(cx, time, Until::Due, cx.params.transpose.raw(), 256);
    strike.play(ledger, tone.for_source(Source::Notes).row(Source::Notes), velocity, None);
}
