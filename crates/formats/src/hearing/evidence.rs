//! What each beat says about its chord, and about whether a new chord starts on it.

use super::roll::{Grid, Keys, Roll, SLOTS};
use alberti_model::{Pitch, Value};

/// The measures of a pitch class in one beat. [`measure`] lists them.
pub(super) const BEAT_MEASURES: usize = 10;
/// The signs that a chord starts on a beat. [`of`] lists them.
pub(super) const START_SIGNS: usize = 11;

/// How many beats on either side are taken to be in the same key and rhythm.
const NEARBY: usize = 16;
const BASS_BELOW: u8 = 55;

pub(super) struct Beat {
    pub classes: [[f32; BEAT_MEASURES]; 12],
    pub start: [f32; START_SIGNS],
    /// One bit for each pitch class that is heard.
    pub heard: u16,
    /// The same without the tune.
    pub accompanying: u16,
    pub lowest: Option<Pitch>,
}

pub(super) fn of(roll: &Roll, grid: Grid) -> Vec<Beat> {
    let mut beats: Vec<_> = (0..grid.count).map(|beat| measure(roll, beat)).collect();
    let accents: Vec<_> = (0..grid.count).map(|beat| accents(roll, &beats, beat)).collect();
    let heard: Vec<_> = beats.iter().map(|beat| beat.heard).collect();
    for (at, beat) in beats.iter_mut().enumerate() {
        let nearby = &heard[at.saturating_sub(NEARBY)..(at + NEARBY).min(heard.len())];
        for (class, measures) in beat.classes.iter_mut().enumerate() {
            let count = nearby.iter().filter(|&&heard| heard >> class & 1 == 1).count() as f32;
            measures[BEAT_MEASURES - 2] = (count / nearby.len() as f32).sqrt();
            measures[BEAT_MEASURES - 1] = (count / 2.0).min(1.0);
        }
        // Many files are not lined up with their bars, so the bars are also felt from the accents.
        let pulse = |period: usize| {
            let alike =
                (at % period..accents.len()).step_by(period).skip((at / period).saturating_sub(4)).take(9);
            let (sum, count) = alike.fold((0.0, 0.0), |(sum, count), beat| {
                (sum + accents[beat][0] + accents[beat][1], count + 1.0)
            });
            sum / count
        };
        let half_bar = if grid.bar.is_multiple_of(2) { grid.bar / 2 } else { grid.bar };
        let [low, new_bass, notes, fresh, held, is_silent] = accents[at];
        let on_line = f32::from(at % grid.bar == 0);
        beat.start = [
            1.0,
            low,
            new_bass,
            notes,
            fresh,
            held,
            is_silent,
            on_line,
            pulse(grid.bar),
            pulse(half_bar),
            pulse(1),
        ];
    }
    beats
}

/// For each pitch class: the share of the beat in which it sounds, accompanies, and is lowest;
/// whether it is heard at all; whether it is struck in the accompaniment, the tune, the bass, and on
/// the beat itself; and, filled in later, how common it is nearby and whether it is there at all.
fn measure(roll: &Roll, beat: usize) -> Beat {
    let mut classes = [[0.0; BEAT_MEASURES]; 12];
    let mut add = |measure: usize, keys: Keys, amount: f32| {
        let present = keys.classes();
        for (_, measures) in classes.iter_mut().enumerate().filter(|(class, _)| present >> class & 1 == 1) {
            measures[measure] = f32::min(measures[measure] + amount, 1.0);
        }
    };
    let keys = roll.during(beat..beat + 1);
    let mut accompanying = 0;
    for slot in beat * SLOTS..(beat + 1) * SLOTS {
        let (sounding, struck) = (Keys(roll.sounding[slot].0 & keys.0), roll.struck[slot]);
        let below_tune = sounding.without(sounding.highest().filter(|&top| top >= Pitch::MIDDLE_C));
        let share = 1.0 / SLOTS as f32;
        add(0, sounding, share);
        add(1, below_tune, share);
        add(2, Keys(below_tune.0 & below_tune.0.wrapping_neg()), share);
        add(3, sounding, 1.0);
        add(4, Keys(struck.0 & below_tune.0), 1.0);
        add(5, Keys(struck.0 & !below_tune.0), 1.0);
        add(6, Keys(struck.0 & ((1 << BASS_BELOW) - 1)), 1.0);
        add(7, struck, f32::from(slot % SLOTS < 2));
        accompanying |= below_tune.classes();
    }
    Beat { classes, start: [0.0; START_SIGNS], heard: keys.classes(), accompanying, lowest: keys.lowest() }
}

/// How a beat stands out: a note lower than those around it, a new bass, many notes at once, pitch
/// classes that the beat before lacked, a bass held over from it, and no strike at all.
fn accents(roll: &Roll, beats: &[Beat], at: usize) -> [f32; 6] {
    let struck = Keys::union(&roll.struck[at * SLOTS..at * SLOTS + 2]);
    let before = at.checked_sub(1).map(|before| &beats[before]);
    let bass = struck.lowest().filter(|&bass| Some(bass) == beats[at].lowest);
    let is_below = |other: Option<&Beat>| {
        bass.is_some_and(|bass| other.and_then(|beat| beat.lowest).is_none_or(|low| bass <= low))
    };
    let class = |pitch: Option<Pitch>| pitch.map(|pitch| pitch.index() % 12);
    let is_new = class(bass) != class(before.and_then(|beat| beat.lowest));
    let fresh = beats[at].accompanying & !before.map_or(0, |beat| beat.heard);
    [
        f32::from(is_below(before) && is_below(beats.get(at + 1))),
        f32::from(is_new && is_below(beats.get(at + 1))),
        struck.0.count_ones().min(5) as f32 / 5.0,
        fresh.count_ones().min(3) as f32 / 3.0,
        f32::from(bass.is_none()),
        f32::from(struck.is_empty()),
    ]
}
