//! The last thing that a track does to a note: transposing it, fitting it and handing it on.

use super::Context;
use crate::HeldKey;
use crate::feel::{Entry, Staged};
use crate::ledger::{Ledger, Role, Sounding, Until};
use crate::time::{NEVER, Sample};
use alberti_model::{Note, Pitch, Scale, Source, Tone, Value, Velocity};

/// What all notes of one hit share.
pub(super) struct Strike<'a> {
    pub(super) cx: &'a Context<'a>,
    /// A note with all but its pitch, velocity, channel and key filled in.
    pub(super) staged: Staged,
    pub(super) transposition: i32,
    /// The factor on velocities, in 1/256.
    pub(super) loudness: u32,
    /// The velocity of every note, before that factor.
    pub(super) velocity: Option<Velocity>,
    pub(super) is_silent: bool,
}

impl<'a> Strike<'a> {
    #[inline]
    pub(super) fn new(cx: &'a Context<'a>, time: (Sample, Sample), until: Until, transposition: i32) -> Self {
        let channel = cx.track.setup.channel.unwrap_or_default();
        let note = Sounding {
            outputs: cx.track.setup.outputs,
            track: Some(cx.id),
            ..Sounding::new(time, until, channel, Pitch::default(), Velocity::default())
        };
        let staged = Staged { note, fraction: 0.0, is_odd: false, entry: Entry::Struck };
        Self { cx, staged, transposition, loudness: 256, velocity: None, is_silent: false }
    }

    /// The pitch that a note number becomes.
    #[inline(always)]
    pub(super) fn pitch(&self, number: i32) -> Option<Pitch> {
        self.cx.fit(self.cx.transposed(number, self.transposition))
    }

    /// Plays a note number that came from `key`.
    #[inline(always)]
    pub(super) fn play(&self, ledger: &mut Ledger, number: i32, velocity: Velocity, key: Option<&HeldKey>) {
        if let Some(pitch) = self.pitch(number) {
            self.play_pitch(ledger, pitch, velocity, key);
        }
    }

    /// Plays those of the `notes` that have a fixed pitch, and come from no key.
    #[inline]
    pub(super) fn play_written(&self, ledger: &mut Ledger, notes: &[Note]) {
        let cx = self.cx;
        let is_direct = cx.audible && !cx.extras.staged && !self.is_silent && self.velocity.is_none();
        let stays = self.transposition == 0 && (cx.scale == Scale::Chromatic || cx.track.setup.is_drums());
        for note in notes {
            match note.tone {
                Tone::Fixed(pitch) if is_direct && stays => ledger.start(
                    cx.now,
                    Sounding { pitch, velocity: self.scaled(note.velocity), ..self.staged.note },
                ),
                Tone::Fixed(pitch) => self.play(ledger, pitch.raw(), note.velocity, None),
                _ => {}
            }
        }
    }

    /// Plays a pitch as it is.
    #[inline(always)]
    pub(super) fn play_pitch(
        &self,
        ledger: &mut Ledger,
        pitch: Pitch,
        velocity: Velocity,
        key: Option<&HeldKey>,
    ) {
        let (cx, setup) = (self.cx, &self.cx.track.setup);
        let mut note =
            Sounding { pitch, velocity: self.scaled(self.velocity.unwrap_or(velocity)), ..self.staged.note };
        if let Some(key) = key {
            (note.key, note.chord_note) = (Some((key.channel, key.pressed)), key.pitch);
            if setup.channel.is_none() && setup.needs_keys() {
                note.channel = key.channel;
            }
        }
        if self.is_silent {
            return;
        }
        if cx.extras.staged || note.until == Until::Release {
            if ledger.staged.len() < ledger.staged.capacity() {
                ledger.staged.push(Staged { note, ..self.staged });
            }
        } else if cx.audible {
            ledger.start(cx.now, note);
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
    #[inline(always)]
    pub(super) fn play_keys(&self, ledger: &mut Ledger, keys: &[HeldKey], shift: i32) {
        let (fixed, moved) = (self.cx.track.setup.velocity, shift + self.transposition);
        match keys {
            [low, .., high]
                if self.cx.audible
                    && !self.cx.extras.staged
                    && !self.is_silent
                    && self.cx.leaves_alone(low.pitch.raw() + moved..=high.pitch.raw() + moved) =>
            {
                self.play_fitting_keys(ledger, keys, moved);
            }
            _ => {
                for key in keys {
                    self.play(ledger, key.pitch.raw() + shift, fixed.unwrap_or(key.velocity), Some(key));
                }
            }
        }
    }

    #[inline(never)]
    fn play_fitting_keys(&self, ledger: &mut Ledger, keys: &[HeldKey], moved: i32) {
        let (fixed, channel) = (self.velocity.or(self.cx.track.setup.velocity), self.cx.track.setup.channel);
        let note = move |key: &HeldKey| {
            let pitch = Pitch::clamped((key.pitch.raw() + moved) & 127);
            let velocity = self.scaled(fixed.unwrap_or(key.velocity));
            (channel.unwrap_or(key.channel), pitch, velocity, (key.channel, key.pressed))
        };
        ledger.start_chord(self.cx.now, &self.staged.note, keys.iter().map(note));
    }
}

/// Stages keys as they are, for an Arp track whose order is Off. Those of the chord that began at
/// `since` get the transposition of its first key, and the others start only if they do not sound.
pub(super) fn pass_keys(cx: &Context, since: Sample, is_odd: bool, ledger: &mut Ledger) {
    // While nothing keeps time the song stands at its start, and `since` lies before that.
    let earliest = if cx.clock.host_playing { f64::MIN } else { 0.0 };
    let transposition = cx.transposition(cx.line.tick_at(since).max(earliest));
    let mut strike = Strike::new(cx, (since, NEVER), Until::Release, transposition);
    for key in cx.keys.by_press() {
        let held_as = |role| Sounding { chord_note: key.pitch, role, ..strike.staged.note };
        let role = if cx.audible { Role::Played } else { Role::Key };
        if key.struck < since && ledger.held_by_key_of(&held_as(role)).is_some() {
            continue;
        }
        (strike.staged.is_odd, strike.staged.entry) =
            (is_odd, if key.struck < cx.now { Entry::Held } else { Entry::Struck });
        strike.play(ledger, key.pitch.raw(), cx.track.setup.velocity.unwrap_or(key.velocity), Some(key));
    }
}

/// Sounds a tone for a moment, over a C major chord.
pub(crate) fn audition(cx: &Context, tone: Tone, velocity: Velocity, ledger: &mut Ledger) {
    let cx = Context { extras: Default::default(), ..*cx };
    let time = (cx.now, cx.now + cx.clock.samples(200));
    let strike = Strike::new(&cx, time, Until::Due, cx.params.transpose.raw());
    strike.play(ledger, tone.for_source(Source::Notes).row(Source::Notes), velocity, None);
}
