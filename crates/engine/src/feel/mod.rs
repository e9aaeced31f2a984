//! Feel, the fourth stage: what happens to a note once a track has chosen it. It can slide into the
//! next, wait for its turn in a strum, and be echoed. `timing` and `swing` say where steps lie.

mod swing;
pub(crate) mod timing;

pub(crate) use swing::SwingGrid;

use crate::ledger::{Ledger, Member, Role, Sounding, Until};
use crate::time::{HAIR, NEVER, Sample, floor};
use crate::tracks::Context;
use alberti_model::{Channel, OutOfRange, Value, Velocity};

/// The most notes of one track that wait. A note and all its echoes count as one.
const CAPACITY: usize = 224;
/// Echoes leave this much room for the notes of a strum.
const RESERVE: usize = 48;
/// How long a sliding note overlaps the next.
const SLIDE_MS: u8 = 10;
/// A note that a strum delays ends with its chord, but lasts this long if it was meant to.
const SHORTEST_STRUMMED_MS: u8 = 60;

/// A note that a track has chosen.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Staged {
    pub(crate) note: Sounding,
    /// How far its exact time lies after its sample.
    pub(crate) fraction: f32,
    /// It is on one of the steps that Strum Alternate turns round.
    pub(crate) is_odd: bool,
    pub(crate) entry: Entry,
}

/// How a note comes to start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Entry {
    Struck,
    /// Only the rest of it sounds, so it is neither strummed nor echoed.
    Chased,
    /// It is only a key for the tracks that follow.
    Unheard,
    /// Its key was struck earlier, and it starts only where it is not held already.
    Held,
}

/// A note of a strum, or the next echo of a note.
#[derive(Clone, Copy, Debug)]
struct Waiting {
    /// For an echo, its pitch and velocity are still the played note's.
    note: Sounding,
    fraction: f32,
    /// Which echo it is; 0 for a played note.
    echo: u8,
}

/// The notes of one track that have yet to start.
#[derive(Debug)]
pub(crate) struct Feel {
    /// The latest first.
    waiting: Vec<Waiting>,
}

impl Default for Feel {
    fn default() -> Self {
        Self { waiting: Vec::with_capacity(CAPACITY) }
    }
}

impl Feel {
    pub(crate) fn copy(&mut self, other: &Self) {
        self.waiting.clone_from(&other.waiting);
    }

    #[inline]
    pub(crate) fn due(&self) -> Sample {
        self.waiting.last().map_or(NEVER, |next| next.note.start)
    }

    pub(crate) fn clear(&mut self) {
        self.waiting.clear();
    }

    /// Cancels those notes of a strum that match. Echoes go on.
    pub(crate) fn cancel_strum(&mut self, matches: impl Fn(&Sounding) -> bool) {
        self.waiting.retain(|waiting| waiting.echo > 0 || !matches(&waiting.note));
    }

    /// Takes the notes that the track has staged, and starts whatever is due.
    #[inline(never)]
    pub(crate) fn play(&mut self, cx: &Context, ledger: &mut Ledger) {
        let mut chord = std::mem::take(&mut ledger.staged);
        if cx.extras.leads {
            chord.iter().for_each(|staged| give_key(cx, staged, ledger));
        }
        chord.retain(|staged| cx.audible && staged.entry != Entry::Unheard);
        if cx.track.setup.mpe {
            for Staged { note, .. } in &mut chord {
                (note.channel, note.member) = (Channel::default(), Member::Wanted);
            }
        }
        if cx.index.has_slides && !chord.is_empty() {
            ledger.end_slides(cx.now, cx.id, cx.clock.samples(SLIDE_MS), &mut chord);
        }
        self.strum(cx, &mut chord, ledger);
        chord.clear();
        ledger.staged = chord;
        while let Some(waiting) = self.waiting.pop_if(|next| next.note.start <= cx.now) {
            self.start(cx, waiting, ledger);
        }
    }

    fn strum(&mut self, cx: &Context, chord: &mut [Staged], ledger: &mut Ledger) {
        let gap = f64::from(cx.params.strum.get().abs()) * cx.clock.sample_rate / 1000.0;
        if gap > 0.0 {
            let turned = cx.params.strum_alternate && chord.first().is_some_and(|staged| staged.is_odd);
            let direction = if (cx.params.strum.get() > 0) != turned { 1 } else { -1 };
            chord.sort_unstable_by_key(|staged| {
                (staged.entry == Entry::Chased, direction * staged.note.pitch.raw(), staged.note.channel)
            });
        }
        for (rank, &Staged { mut note, fraction, entry, .. }) in chord.iter().enumerate() {
            if entry == Entry::Chased {
                ledger.start_any(cx.now, note);
                continue;
            }
            if entry == Entry::Held
                && ledger.held_by_key_of(&note).is_some_and(|held| held.collides_with(&note))
            {
                continue;
            }
            let length = note.due.saturating_sub(note.start);
            let fraction = delay(&mut note, fraction, gap * rank as f64);
            let least = note.start + length.min(cx.clock.samples(SHORTEST_STRUMMED_MS));
            if note.due < least {
                (note.due, note.until) = (least, Until::Tick(cx.line.tick_at(least)));
            }
            let waiting = Waiting { note, fraction, echo: 0 };
            if note.start <= cx.now { self.start(cx, waiting, ledger) } else { self.keep(waiting, CAPACITY) }
        }
    }

    fn keep(&mut self, waiting: Waiting, room: usize) {
        if self.waiting.len() < room {
            self.waiting
                .insert(self.waiting.partition_point(|other| other.note.start > waiting.note.start), waiting);
        }
    }

    /// Starts a note, and lines up its next echo.
    fn start(&mut self, cx: &Context, Waiting { mut note, fraction, echo }: Waiting, ledger: &mut Ledger) {
        match note.until {
            _ if echo > cx.params.echoes.get() => return,
            _ if echo > 0 => {
                echoed(cx, &note, echo).into_iter().for_each(|echo| ledger.start_any(cx.now, echo))
            }
            Until::Release => ledger.hold(cx.now, Sounding { start: cx.now, ..note }),
            Until::Tick(end) if note.start > cx.now - 1 => {
                // The tempo may have changed while it waited.
                note.due = cx.line.due(end).max(cx.now + 1);
                ledger.start_any(cx.now, note);
            }
            _ => ledger.start_any(cx.now, note),
        }
        if echo < cx.params.echoes.get() {
            let period = cx.params.echo_time.ticks() as f64 * cx.clock.line.samples_per_tick;
            // The end of a held or sliding note is not known, so its echoes last as a step of theirs would.
            let is_open = note.until == Until::Release || note.role == Role::Sliding;
            let length = if is_open {
                (period * f64::from(cx.params.gate.get()) / 100.0) as Sample
            } else {
                note.due - note.start
            };
            let fraction = delay(&mut note, fraction, period);
            note.start = note.start.max(cx.now + 1);
            (note.due, note.until, note.role) = (note.start + length.max(1), Until::Due, Role::Echo);
            self.keep(Waiting { note, fraction, echo: echo + 1 }, CAPACITY - RESERVE);
        }
    }
}

/// Has a note start so many samples after its exact time. Returns what that leaves over.
fn delay(note: &mut Sounding, fraction: f32, samples: f64) -> f32 {
    if samples == 0.0 {
        return fraction;
    }
    let exact = f64::from(fraction) + samples;
    let whole = floor(exact + 0.5 + HAIR);
    note.start += whole;
    (exact - whole as f64) as f32
}

/// Gives a note to the tracks that follow this one, as a key.
fn give_key(cx: &Context, staged: &Staged, ledger: &mut Ledger) {
    let key = Sounding { role: Role::Key, ..staged.note };
    match key.until {
        Until::Release
            if staged.entry == Entry::Held
                && ledger.held_by_key_of(&key).is_some_and(|held| held.pitch == key.pitch) => {}
        Until::Release => ledger.hold(cx.now, Sounding { start: cx.now, ..key }),
        _ => ledger.start_any(cx.now, key),
    }
}

/// The `nth` echo of a note, unless its pitch has left MIDI's range.
fn echoed(cx: &Context, note: &Sounding, nth: u8) -> Option<Sounding> {
    let level = (0..nth).fold(f64::from(note.velocity.get()), |level, _| {
        level * f64::from(cx.params.echo_level.get()) / 100.0
    });
    let (shift, velocity) =
        (i32::from(nth) * cx.params.echo_shift.raw(), Velocity::clamped((level + 0.5) as i32));
    let number = note.pitch.raw() + shift;
    let pitch = match cx.track.setup.out_of_range {
        _ if shift % 12 == 0 && (0..128).contains(&number) => Value::clamped(number),
        // Clamped, the echoes would pile up on the highest or lowest note.
        OutOfRange::Clamp if !(0..128).contains(&number) => return None,
        _ => cx.fit(number)?,
    };
    Some(Sounding { pitch, velocity, due: note.due.max(cx.now + 1), ..*note })
}
