//! MIDI clock, start, stop and song position, so that hardware can follow the song.

use crate::clock::{HOST_ROUNDING, Motion};
use crate::ledger::Ledger;
use crate::timeline::{NEVER, Sample, Timeline, grid_from};
use alberti_model::{Message, OutputSet, Rate, TICKS_PER_BEAT, Ticks, Value, Wide};

const PULSE: Ticks = TICKS_PER_BEAT / 24;

#[derive(Debug, Default)]
pub(super) struct Pulse {
    /// Some output asks for clock.
    pub(super) wanted: bool,
    /// What the song did since the last sample.
    pub(super) motion: Motion,
    /// The next pulse, while followers are running.
    next: Option<Ticks>,
}

impl Pulse {
    #[inline]
    pub(super) fn is_needed(&self) -> bool {
        self.wanted || self.next.is_some()
    }

    /// Sends what belongs to this sample, and says when to come back.
    pub(super) fn play(
        &mut self,
        now: Sample,
        line: &Timeline,
        song_runs: bool,
        ledger: &mut Ledger,
    ) -> Sample {
        let mut send = |message| ledger.control(message, None, OutputSet::ALL);
        let (runs, moved) = (self.wanted && song_runs, std::mem::take(&mut self.motion) >= Motion::Looped);
        if (moved || !runs) && self.next.take().is_some() {
            send(Message::Stop);
        }
        if !runs {
            return NEVER;
        }
        let next = self.next.get_or_insert_with(|| {
            // A song position counts sixteenths, so followers join at the next one.
            let sixteenth = Rate::SIXTEENTH.ticks();
            let first = grid_from(line.first_tick_of(now) - HOST_ROUNDING, sixteenth).max(0);
            if first == 0 {
                send(Message::Start);
            } else {
                send(Message::SongPosition(Wide::from_index((first / sixteenth) as usize % (1 << 14))));
                send(Message::Continue);
            }
            first
        });
        while line.due(*next as f64) <= now {
            send(Message::Clock);
            *next += PULSE;
        }
        line.due(*next as f64)
    }
}
