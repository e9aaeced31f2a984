//! Starting somewhere else. Each track forgets where it was, plays the time just before the new place
//! again, unheard, and then simply plays on. Keys from before a jump are unknown. A track that counts
//! from its keys therefore has no such time, and any other takes those that are down to have been so
//! all along, but gives them no echoes.

use super::ArpeggiatorCore;
use crate::feel::echo_timing;
use crate::harmony::{ChordChange, Harmony};
use crate::input::{CHORD_SPREAD_MS, HeldNoteBuffer};
use crate::ledger::Cause;
use crate::score::{Path, SLIDE_STEPS};
use crate::settings::free_speed;
use crate::steps::{StepView, TrackView};
use crate::time::{HOST_ROUNDING, Motion, NEVER, Sample, Tick, Timeline, TrackTime, grid_before};
use crate::track_set::TrackSet;
use alberti_model::{Latch, OutOfRange, Source, TrackId, Value};

/// The most notes in the chord of a Chords track.
const CHART_NOTES: usize = 9;
/// So many of a leader's steps are tried for the last that sounds.
const LAST_STRIKE_LOOKS: usize = 64;

impl ArpeggiatorCore {
    /// Brings every track to where it would be had the song played up to here.
    pub(super) fn jump(&mut self) {
        let (now, order) = (self.now, self.in_use.clone());
        let (mut live, mut pastless) = (TrackSet::NONE, TrackSet::NONE);
        for &id in &order {
            let (held, track) = (self.input.held(id), self.players[id.index()].view(id, &self.settings));
            let (leader, needs_keys) =
                (self.settings.score.leader(id).filter(|_| !held.is_touched()), track.setup().needs_keys());
            let has_hands = leader.is_none() && (needs_keys || !held.by_pitch().is_empty());
            let counts_from_keys = needs_keys && (!track.params.lock || track.passes_keys());
            live.set(id, has_hands || leader.is_some_and(|leader| live.contains(leader)));
            pastless.set(
                id,
                has_hands && counts_from_keys || leader.is_some_and(|leader| pastless.contains(leader)),
            );
            self.leave(id, live.contains(id));
        }

        let mut starts = [now; TrackId::COUNT];
        for &id in order.iter().rev().filter(|&&id| !pastless.contains(id) && self.settings.is_enabled(id)) {
            starts[id.index()] = self.start_of_replay(id, &starts).max(self.clock.line.due(0.0)).min(now);
        }
        let mut changes = [None; TrackId::COUNT];
        for &id in &order {
            let (player, start) = (&mut self.players[id.index()], starts[id.index()]);
            let open_chord =
                player.course.open_chord(now).filter(|_| live.contains(id) && player.harmony.has_hands());
            player.change = open_chord.map(|chord| ChordChange { waits: false, ..chord });
            player.course.restart(start, player.time.line.tick_at(now), self.motion == Motion::Looped);
            (player.due, player.alarm) = (start, start);
            self.follow_hands(id);
            changes[id.index()] = self.players[id.index()].change.take();
        }
        self.replay(&order, &starts);

        for &id in &order {
            let (late_from, player) = (self.meant_position(), &mut self.players[id.index()]);
            let has_past = starts[id.index()] < now;
            player.change = changes[id.index()]
                .map(|change| ChordChange { is_new: change.is_new && !has_past, ..change });
            if live.contains(id) {
                player.struck.end_echoes(|_| true);
            }
            if player.harmony.has_hands() {
                player.course.doubt_keys(now);
            }
            let late_from = player.time.own_tick(late_from);
            player.report(Cause::Jump).late_from = late_from;
            self.changed.set(id, true);
        }
    }

    /// Plays the tracks from their `starts` up to the present, in time order and unheard.
    fn replay(&mut self, order: &[TrackId], starts: &[Sample; TrackId::COUNT]) {
        let dropped = self.players.each_ref().map(|player| (player.struck.dropped, player.agenda.dropped));
        loop {
            let then = order.iter().map(|id| self.players[id.index()].due).min().unwrap_or(NEVER);
            if then >= self.now {
                break;
            }
            for &id in order.iter().filter(|id| starts[id.index()] <= then) {
                let player = &self.players[id.index()];
                self.changed.set(id, self.changed.contains(id) || player.alarm <= then);
                if self.changed.contains(id) || player.due <= then {
                    self.play_track(id, then);
                }
            }
        }
        // What nobody could hear is not worth a warning.
        for (player, dropped) in self.players.iter_mut().zip(dropped) {
            (player.struck.dropped, player.agenda.dropped) = dropped;
        }
    }

    /// The song's position, or the tick just before it if the host may have rounded that.
    fn meant_position(&self) -> Tick {
        let line = &self.clock.line;
        let (first, whole) = (line.first_tick_of(self.now), grid_before(line.tick_at(self.now), 1) as f64);
        if self.motion == Motion::Jumped && first - whole <= HOST_ROUNDING + 1.0 / line.samples_per_tick {
            first.min(whole)
        } else {
            first
        }
    }

    /// Has a track forget its notes, and gives it the time of the song's new place. Keys that it passes
    /// on from somebody's hands go on sounding.
    fn leave(&mut self, id: TrackId, is_live: bool) {
        let (time, player) = (self.time_in_song(id), &mut self.players[id.index()]);
        let by = time.line.tick_at(self.now) - player.time.line.tick_at(self.now);
        let keeps_keys = is_live && player.harmony.has_hands();
        let is_replaced = std::mem::take(&mut player.is_replaced);
        if !keeps_keys {
            player.harmony = Harmony::default();
        }
        player.harmony.restart_alternation();
        player.struck.clear(keeps_keys && !is_replaced && player.view(id, &self.settings).passes_keys());
        player.struck.shift(by);
        self.ledger.shift(id, by);
        (player.time, player.chart, player.mute_line) = (time, None, None);
        player.report(Cause::Jump).went_back = by < 0.0 && !is_replaced;
    }

    /// Has one track start afresh where the song is, with no past.
    pub(super) fn replace(&mut self, id: TrackId) {
        let (time, player) = (self.time_in_song(id), &mut self.players[id.index()]);
        if !player.harmony.has_hands() {
            player.harmony = Harmony::default();
        }
        player.struck.clear(false);
        player.course.forget_choice();
        player.course.restart(self.now, time.line.tick_at(self.now), false);
        (player.time, player.chart, player.mute_line) = (time, None, None);
        player.report(Cause::Reroute);
    }

    /// A track's time as the song's position gives it.
    pub(super) fn time_in_song(&self, id: TrackId) -> TrackTime {
        let (params, song) = (self.params().track(id), &self.clock.line);
        let speed = free_speed(params, self.clock.sample_rate);
        let free = Timeline::new(self.now, song.tick_at(self.now) * song.samples_per_tick / speed, speed);
        TrackTime::new(&self.clock, (!params.sync).then_some(free))
    }

    /// From when a track must play for its notes to be right now, and for its followers from their `starts`.
    fn start_of_replay(&self, id: TrackId, starts: &[Sample; TrackId::COUNT]) -> Sample {
        let track = &self.players[id.index()].view(id, &self.settings);
        let (line, leader) = (&track.time.line, self.settings.score.leader(id));
        let (period, echoes) = echo_timing(track, false);
        let mut needed = line.tick_at(self.now) - period * f64::from(echoes);
        for follower in self.settings.followers[id.index()].iter().filter(|id| starts[id.index()] <= self.now)
        {
            let from = line.tick_at(starts[follower.index()]);
            let (setup, latch) = (self.settings.setup(follower), self.params().track(follower).latch);
            let remembers =
                latch != Latch::Off || setup.source == Source::Notes && setup.written_over.is_some();
            needed =
                needed.min(if remembers && track.leads() { self.last_strike(track, from) } else { from });
        }
        let is_charted = |id| self.settings.setup(id).source == Source::Chords;
        let held = self.input.held(id).by_pitch().len();
        let keys = match leader {
            _ if held > 0 => HeldNoteBuffer::CAPACITY.min(12 * held),
            _ if is_charted(leader.unwrap_or(id)) => CHART_NOTES,
            Some(_) => HeldNoteBuffer::CAPACITY,
            None => 1,
        };
        // A late note of a leader amends the chord before it, and a short one can be lengthened.
        let settling = if leader.is_some_and(|leader| !is_charted(leader)) || track.params.strum.get() != 0 {
            4 * CHORD_SPREAD_MS
        } else {
            0
        };
        line.due(needed - ringing(track) - track.longest_strum(keys) - track.time.ticks(settling)) - 1
    }

    /// A tick from which a leader must play for its last chord before `tick` to be known.
    fn last_strike(&self, track: &TrackView, tick: Tick) -> Tick {
        let furthest = tick - track.reach().memory;
        let can_be_silent =
            track.params.density.get() < 100 || track.setup().out_of_range == OutOfRange::Skip;
        if track.setup().uses_keys() || can_be_silent {
            return furthest;
        }
        let phrase = self.players[track.id.index()].course.song_phrase(track, Path::new(track.params), false);
        // A step's notes can be up to two steps late.
        let slot = phrase.slot_at(track, tick - 3.0 * track.reach().step);
        let (leg, mut last) = (&slot.leg, slot.number);
        let first = leg.slot_from(track, leg.from.max(furthest).max(0.0));
        for _ in 0..LAST_STRIKE_LOOKS {
            let Some(found) = leg.path.last_marked(track.index, first..=last, |pattern| &pattern.struck)
            else {
                break;
            };
            if StepView::new(track, leg, found).sounds() {
                return (leg.start(track, found) - track.reach().step).max(furthest);
            }
            last = found - 1;
        }
        furthest
    }
}

/// How long a track's notes can ring, as far as it remembers. A note that lasts longer still is found
/// by its step, as the track joins in.
fn ringing(track: &TrackView) -> Tick {
    if track.passes_keys() || track.holds_chords() {
        // The notes themselves follow from the chord of the moment.
        return if track.holds_chords() && track.params.echoes.get() > 0 {
            track.longest_note()
        } else {
            0.0
        };
    }
    let slides = if track.index.has_slides { SLIDE_STEPS } else { 0 };
    // The gate can double a note's last step, which swing and a groove may have stretched.
    let gate = if track.is_loose() || track.params.swing.get() > 0 {
        6
    } else {
        i64::from(track.reach().overhang > 0.0)
    };
    // A drawn note can start anywhere in its step.
    let offset = i64::from(!matches!(track.setup().source, Source::Arp | Source::Chords));
    let longest = (track.reach().longest_steps.max(slides) + offset + gate) as f64 * track.reach().step;
    longest.min(track.longest_note())
}
