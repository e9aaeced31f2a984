//! MIDI clock, start, stop and song position, so that hardware can follow the song.

use crate::ledger::Ledger;
use crate::time::{Clock, HOST_ROUNDING, Motion, NEVER, Sample, Timeline, grid_from};
use alberti_model::{Message, OutputSet, Rate, TICKS_PER_BEAT, Ticks, Value, Wide};

const PULSE: Ticks = TICKS_PER_BEAT / 24;

#[derive(Clone, Copy, Debug, Default)]
enum State {
    #[default]
    Silent,
    /// The song is stopped, and pulses go on in a time of their own so that followers keep the tempo.
    Idling { line: Timeline, next: Ticks },
    /// Followers are running. No pulse goes before `not_before`.
    Running { next: Ticks, not_before: Sample },
}

#[derive(Debug, Default)]
pub(crate) struct MidiClock {
    /// Some output asks for clock.
    wanted: bool,
    runs_while_stopped: bool,
    /// What the song did since the last sample.
    pub(crate) motion: Motion,
    state: State,
    /// When the next pulse was planned for.
    due: Sample,
}

impl MidiClock {
    #[inline]
    pub(crate) fn is_needed(&self) -> bool {
        self.wanted || !matches!(self.state, State::Silent)
    }

    /// Stops the followers, and if `wanted`, starts them again where the song is.
    pub(crate) fn restart(&mut self, wanted: bool, runs_while_stopped: bool) {
        (self.wanted, self.runs_while_stopped, self.motion) = (wanted, runs_while_stopped, Motion::Jumped);
    }

    /// Sends what belongs to this sample, and says when to come back.
    pub(crate) fn play(
        &mut self,
        now: Sample,
        clock: &Clock,
        song_runs: bool,
        ledger: &mut Ledger,
    ) -> Sample {
        let mut send = |message| ledger.control(message, None, OutputSet::ALL);
        let (runs, moved) = (self.wanted && song_runs, std::mem::take(&mut self.motion) >= Motion::Looped);
        if (moved || !runs) && matches!(self.state, State::Running { .. }) {
            send(Message::Stop);
            self.state = State::Silent;
        }
        self.state = match self.state {
            running @ State::Running { .. } => running,
            _ if runs => {
                // A song position counts sixteenths, so followers join at the next one.
                let sixteenth = Rate::SIXTEENTH.ticks();
                let first = grid_from(clock.line.first_tick_of(now) - HOST_ROUNDING, sixteenth).max(0);
                if first == 0 {
                    send(Message::Start);
                } else {
                    send(Message::SongPosition(Wide::from_index((first / sixteenth) as usize % (1 << 14))));
                    send(Message::Continue);
                }
                // The MIDI specification gives a follower this long to get ready.
                State::Running { next: first, not_before: now + clock.samples(1) }
            }
            _ if !(self.wanted && self.runs_while_stopped) => State::Silent,
            State::Silent => {
                let pulse = (PULSE as f64 * clock.line.samples_per_tick) as Sample;
                let first = self.due.clamp(now, now + pulse);
                State::Idling { line: Timeline::new(first, 0.0, clock.line.samples_per_tick), next: 0 }
            }
            idling => idling,
        };
        let (line, next, not_before) = match &mut self.state {
            State::Silent => return NEVER,
            State::Idling { line, next } => {
                line.set_speed(now, clock.line.samples_per_tick);
                (*line, next, now)
            }
            State::Running { next, not_before } => (clock.line, next, *not_before),
        };
        loop {
            self.due = line.due(*next as f64).max(not_before);
            if self.due > now {
                return self.due;
            }
            send(Message::Clock);
            *next += PULSE;
        }
    }
}
