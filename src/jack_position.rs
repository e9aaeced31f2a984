//! The song position under a JACK timebase master.
//!
//! The framework folds bar, beat and tick into one number as though all bars were 4/4 and counted
//! from 0, which cannot be undone. So the standalone asks JACK itself, through a client of its own.

use alberti_engine::Transport;
use jack::{Client, ClientOptions, TransportBBT};

pub(crate) struct JackPosition {
    client: Client,
    follower: Follower,
}

impl JackPosition {
    /// `None` if no JACK server runs.
    pub(crate) fn open() -> Option<Self> {
        let (client, _) = Client::new("alberti-transport", ClientOptions::NO_START_SERVER).ok()?;
        Some(Self { client, follower: Follower::default() })
    }

    /// Fills in what the master says, if there is one. JACK allows this on the audio thread.
    pub(crate) fn read(&mut self, sample_rate: f64, transport: &mut Transport) -> Option<()> {
        let position = self.client.transport().query().ok()?.pos;
        let early = f64::from(position.bbt_offset().unwrap_or(0)) / sample_rate;
        self.follower.follow(&position.bbt()?, f64::from(position.frame()) / sample_rate, early, transport);
        Some(())
    }
}

/// Where the song was in the last cycle. Lengths and positions are in quarter notes.
#[derive(Clone, Copy)]
struct Seen {
    bar: usize,
    bar_start: f64,
    bar_length: f64,
    beat: f64,
    seconds: f64,
}

#[derive(Default)]
struct Follower {
    last: Option<Seen>,
    /// The master's tempo counts quarter notes. JACK asks for the metre's beats, but masters differ.
    counts_quarters: bool,
}

impl Follower {
    /// `bbt` holds for `early` seconds before the cycle, which begins `seconds` into the song.
    fn follow(&mut self, bbt: &TransportBBT, seconds: f64, early: f64, transport: &mut Transport) {
        let unit = 4.0 / f64::from(bbt.sig_denom);
        let bar_length = f64::from(bbt.sig_num) * unit;
        // JACK does not say how long the earlier bars were, so they are added up as they pass.
        let bar_start = match self.last {
            Some(last) if bbt.bar == last.bar => last.bar_start,
            Some(last) if bbt.bar == last.bar + 1 => last.bar_start + last.bar_length,
            _ => (bbt.bar - 1) as f64 * bar_length,
        };
        let tempo = |counts_quarters| bbt.bpm * if counts_quarters { 1.0 } else { unit };
        let in_bar = ((bbt.beat - 1) as f64 + bbt.tick as f64 / bbt.ticks_per_beat) * unit;
        let mut beat = bar_start + in_bar + early * tempo(self.counts_quarters) / 60.0;
        if let Some(last) = self.last.filter(|last| last.seconds < seconds) {
            // Ticks are whole, so a position that is within one of the expected is taken as that.
            let expected =
                |counts_quarters| last.beat + (seconds - last.seconds) * tempo(counts_quarters) / 60.0;
            let fits = |counts: &bool| (expected(*counts) - beat).abs() <= 1.5 * unit / bbt.ticks_per_beat;
            if let Some(counts) = [self.counts_quarters, !self.counts_quarters].into_iter().find(fits) {
                (self.counts_quarters, beat) = (counts, expected(counts));
            }
        }
        self.last = Some(Seen { bar: bbt.bar, bar_start, bar_length, beat, seconds });
        (transport.beat, transport.tempo) = (Some(beat), Some(tempo(self.counts_quarters)));
        (transport.bar_start, transport.bar_beats) = (Some(bar_start), Some(bar_length));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_position_follows_a_master_through_a_change_of_metre_however_it_counts_its_tempo() {
        // At 120 quarters a minute, a bar of 7/8 and then 6/8, with 96 ticks in a beat.
        for bpm in [240.0, 120.0] {
            let (mut follower, mut transport) = (Follower::default(), Transport::default());
            for seconds in (0..140).map(|cycle| f64::from(cycle) * 1024.0 / 48_000.0) {
                let eighths = 4.0 * seconds;
                let (bar, sig_num, in_bar) =
                    if eighths < 7.0 { (1, 7.0, eighths) } else { (2, 6.0, eighths - 7.0) };
                let (beat, tick) = (in_bar as usize + 1, (in_bar.fract() * 96.0) as usize);
                let bbt = TransportBBT {
                    bar,
                    beat,
                    tick,
                    sig_num,
                    sig_denom: 8.0,
                    ticks_per_beat: 96.0,
                    bpm,
                    bar_start_tick: 0.0,
                };
                follower.follow(&bbt, seconds, 0.0, &mut transport);
                assert!((transport.beat.unwrap() - 2.0 * seconds).abs() < 1e-9, "{bpm} at {seconds}");
            }
            assert_eq!(
                (transport.tempo, transport.bar_start, transport.bar_beats),
                (Some(120.0), Some(3.5), Some(3.0))
            );
        }
    }
}
