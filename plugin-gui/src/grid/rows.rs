//! Which rows the grid has: all of them, or when it is folded those of the scale and those in use.

use super::drum_names;
use crate::session::Session;
use alberti_model::{Key, Pitch, Scale, Source, Tone, TrackSetup, Value};
use std::collections::BTreeSet;

/// The rows that a folded drum track has before anything is drawn: kick, snare and both hats.
const USUAL_DRUMS: [i32; 4] = [36, 38, 42, 46];

/// What a row is called. A drum has the name that it was given, or else General MIDI's.
pub fn row_name(setup: &TrackSetup, row: i32) -> String {
    let own = setup.row(Pitch::clamped(row)).map(|row| row.name.as_str()).filter(|name| !name.is_empty());
    let drum = own.or(drum_names::name(row)).filter(|_| setup.is_drums());
    drum.map_or_else(|| Tone::from_row(setup.source, row).to_string(), String::from)
}

/// Whether a track's rows can be folded.
pub fn can_fold(source: Source) -> bool {
    matches!(source, Source::Notes | Source::Intervals)
}

/// The root from which the scale counts on a track's rows.
pub fn root(session: &Session) -> Key {
    if session.shown().setup.source == Source::Notes {
        session.preset().params.global.key
    } else {
        Key::default()
    }
}

/// The rows from the lowest. `used` are those that hold notes, or did while this view has lasted.
pub fn listed(session: &Session, used: &BTreeSet<i32>) -> Vec<i32> {
    let (setup, scale) = (&session.shown().setup, session.preset().scale());
    let has_notes = !used.is_empty();
    let is_folded = setup.fold && can_fold(setup.source);
    let belongs = |row: i32| match (setup.is_drums(), scale == Scale::Chromatic) {
        (true, _) => setup.row(Pitch::clamped(row)).is_some() || USUAL_DRUMS.contains(&row),
        (false, true) => !has_notes,
        (false, false) => scale.contains(root(session), row),
    };
    Tone::rows(setup.source).filter(|&row| !is_folded || used.contains(&row) || belongs(row)).collect()
}

/// The place of a row in a list of them, or of the next above if it is not there.
pub fn place(rows: &[i32], row: i32) -> usize {
    rows.partition_point(|&other| other < row)
}
