//! What can be asked of the sequencer.

use super::ArpeggiatorCore;
use super::clocks::OwnTransport;
use crate::input::HeldNoteBuffer;
use crate::score::{Path, Score};
use crate::steps::{StepView, Timing, TrackView};
use crate::time::{BEAT, Clock, HAIR, Sample};
use alberti_model::{Params, PatternId, Selection, TrackId, Value};

/// Where a track is in its pattern.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Playhead {
    /// The pattern that is playing.
    pub pattern: PatternId,
    /// The index of the chain's entry, if the chain is playing.
    pub link: Option<usize>,
    /// The index of the step.
    pub step: usize,
    /// How far through the step, from 0 to 1.
    pub fraction: f64,
    /// The steps that lanes of their own length have counted.
    pub lane_count: i64,
}

impl ArpeggiatorCore {
    /// The parameters in force.
    pub fn params(&self) -> &Params {
        &self.settings.params
    }

    /// The score in force.
    pub fn score(&self) -> &Score {
        &self.settings.score
    }

    /// The keys that a track holds.
    pub fn held(&self, track: TrackId) -> &HeldNoteBuffer {
        self.input.held(track)
    }

    /// The keys that a track plays from: those that it holds, the chord that they stand for, or
    /// another track's.
    pub fn chord(&self, track: TrackId) -> &HeldNoteBuffer {
        &self.players[track.index()].harmony.chord.keys
    }

    /// The pattern that a track has been told to play, while that waits for its line.
    pub fn queued(&self, track: TrackId) -> Option<Selection> {
        let player = &self.players[track.index()];
        let (view, phrase) =
            (player.view(track, &self.settings), &player.course.progress.parts.first()?.phrase);
        let position = Timing::new(&view, phrase).straight(player.time.line.first_tick_of(self.now));
        Some(phrase.last_selection()).filter(|&last| last != phrase.selection_at(position))
    }

    /// How many notes and echoes have been left out so far, as a track had no room for them.
    pub fn dropped_notes(&self) -> u64 {
        self.players.iter().map(|player| player.struck.dropped + player.agenda.dropped).sum::<u64>()
            + self.ledger.dropped
    }

    pub(crate) fn start_beat(&self) -> f64 {
        self.own_start as f64 / BEAT
    }

    /// Whether the song is running, by the host's transport or by our own clock.
    pub(crate) fn song_runs(&self) -> bool {
        self.clock.host_playing || self.own_clock
    }

    /// Whether our own play button is down.
    pub(crate) fn is_playing(&self) -> bool {
        self.own_transport == OwnTransport::Playing
    }

    /// Whether a track is stepping through its pattern.
    pub(crate) fn is_running(&self, track: TrackId) -> bool {
        self.players[track.index()].course.is_stepping()
    }

    /// Where a track is at the next sample, or would be if it had keys.
    pub fn playhead(&self, track: TrackId) -> Option<Playhead> {
        self.playhead_at(track, self.now)
    }

    pub(crate) fn playhead_at(&self, id: TrackId, sample: Sample) -> Option<Playhead> {
        let player = &self.players[id.index()];
        let part = player.course.progress.parts.first();
        let time = if part.is_some() { player.time } else { self.time_in_song(id) };
        let track = &TrackView::new(id, &self.settings, &time, &player.downbeats);
        let phrase = &match part {
            Some(part) => part.phrase.clone(),
            None if self.song_runs() && track.params.sync => {
                player.course.song_phrase(track, Path::new(track.params), false)
            }
            None => return None,
        };
        let tick = Timing::new(track, phrase).straight(time.line.tick_at(sample));
        let slot = phrase.slot_at(track, tick);
        let step = StepView::new(track, &slot.leg, slot.number);
        (phrase.is_in_song || step.start() >= phrase.first - HAIR).then(|| Playhead {
            pattern: step.place.pattern,
            link: step.place.chain_entry.map(usize::from),
            step: step.index,
            fraction: ((tick - step.start()) / step.length()).clamp(0.0, 1.0),
            lane_count: step.lane_count(),
        })
    }

    /// The song position of the next sample, in quarter notes.
    pub fn beat(&self) -> f64 {
        self.clock.line.tick_at(self.now) / BEAT
    }

    /// The tempo in force, in quarter notes a minute.
    pub fn tempo(&self) -> f64 {
        self.clock.tempo
    }

    pub(crate) fn clock(&self) -> &Clock {
        &self.clock
    }

    /// Samples played so far.
    pub fn now(&self) -> i64 {
        self.now
    }
}
