//! Guessing the key of some chords, and what could follow them.

use super::pitch_set::key_of;
use super::{Chord, ChordSymbol, Progression};
use crate::{Key, Scale, ScaleSet, Value};

const SUGGESTIONS: usize = 6;

/// The major or minor key that chords are most likely in. `None` unless some are written by name,
/// because numerals fit any key.
pub fn guess_key(symbols: &[ChordSymbol]) -> Option<(Key, Scale)> {
    let named = symbols.iter().filter(|symbol| !symbol.is_numeral());
    let chords: Vec<_> =
        named.filter_map(|symbol| symbol.resolve(Key::default(), Scale::Chromatic)).collect();
    let (&first, &last) = (chords.first()?, chords.last()?);
    let likelihood = |&(key, scale): &(Key, Scale)| {
        let is_home = |chord: Chord| {
            let is_minor = scale == Scale::Minor;
            i32::from(chord.root == key && chord.kind.is_minor() == is_minor && !chord.kind.is_diminished())
        };
        let each = chords.iter().map(|&chord| {
            let is_fifth = chord.root == key_of(key.raw() + 7) && !chord.kind.is_minor();
            // The major chord on the fifth is at home in a minor key too.
            let is_foreign = |tone: i32| !(scale.contains(key, tone) || is_fifth && key_of(tone + 1) == key);
            let foreign = chord.sounding().iter().filter(|&tone| is_foreign(tone)).count() as i32;
            2 * is_home(chord) + i32::from(is_fifth) - 5 * foreign
        });
        each.sum::<i32>() + 4 * is_home(first) + is_home(last)
    };
    // Of keys that are equally likely the last is taken, so major comes last.
    let keys =
        [Scale::Minor, Scale::Major].into_iter().flat_map(|scale| Key::all().map(move |key| (key, scale)));
    keys.max_by_key(likelihood)
}

/// A few chords that could follow, by name and best first. If the scale is Chromatic, the key is
/// [guessed](guess_key).
///
/// They are the key's own chords and some borrowed ones, ranked by how often they follow the last
/// two chords in [`Progression::all`]. After a seventh chord, the key's own come as sevenths.
pub fn next_chords(so_far: &[ChordSymbol], key: Key, scale: impl Into<ScaleSet>) -> Vec<ChordSymbol> {
    let scale = scale.into();
    let played: Vec<_> = so_far.iter().filter_map(|symbol| symbol.resolve(key, scale)).collect();
    let guessed = if scale == Scale::Chromatic { guess_key(so_far) } else { None };
    let (key, scale) = guessed.map_or((key, scale.for_chords()), |(key, guessed)| (key, guessed.set()));
    let last = played.last().copied();
    let sevenths = last.is_some_and(|chord| chord.kind.seventh() >= Some(10));

    let own = scale.seven_degrees().map(|above| scale.chord_on(key, key_of(key.raw() + above), sevenths));
    let start = |chord: Chord| if chord.kind.is_diminished() { 0 } else { 4 };
    let mut ranked: Vec<_> = own.into_iter().map(|chord| (chord, start(chord))).collect();
    let followers = followers(&played, key, scale).into_iter();
    for (chord, weight) in followers.filter(|(chord, _)| chord.kind.third().is_some()) {
        // The key's own chords count double.
        match ranked.iter().position(|(known, _)| are_alike(*known, chord)) {
            Some(at) => ranked[at].1 += if at < own.len() { 2 * weight } else { weight },
            None => ranked.push((chord.over(chord.root), weight)),
        }
    }
    ranked.retain(|(chord, _)| last.is_none_or(|last| !are_alike(last, *chord)));
    // A dominant seventh asks for the key's chord a fifth below it.
    let resolution = last.filter(|last| last.kind.is_dominant()).map(|last| key_of(last.root.raw() + 5));
    let resolves = |chord: &Chord| Some(chord.root) == resolution && own.contains(chord);
    ranked.sort_by_key(|(chord, weight)| std::cmp::Reverse((resolves(chord), *weight)));
    ranked.into_iter().take(SUGGESTIONS).map(|(chord, _)| ChordSymbol::spelt_in(chord, key, scale)).collect()
}

/// Each chord that comes after the end of `played` in a progression, and how well that end matches.
fn followers(played: &[Chord], key: Key, scale: ScaleSet) -> Vec<(Chord, usize)> {
    let mode = if scale.seven_degrees()[2] == 3 { Scale::Minor } else { Scale::Major };
    let mut found = Vec::new();
    for progression in Progression::all().iter().filter(|progression| progression.scale == mode) {
        let chords: Vec<_> =
            progression.numerals.iter().filter_map(|numeral| numeral.resolve(key, mode)).collect();
        for (at, &chord) in chords.iter().enumerate() {
            // A progression is a loop, so its end comes before its start.
            let before = chords[..at].iter().rev().chain(chords.iter().rev());
            let pairs = before.zip(played.iter().rev()).take(2);
            match pairs.take_while(|(theirs, ours)| are_alike(**theirs, **ours)).count() {
                0 if played.is_empty() && at == 0 => found.push((chord, 1)),
                0 => {}
                matched => found.push((chord, matched * matched)),
            }
        }
    }
    found
}

/// Whether two chords play the same part, as C and Cmaj7 do.
fn are_alike(a: Chord, b: Chord) -> bool {
    let part = |chord: Chord| (chord.root, chord.kind.is_minor(), chord.kind.is_diminished());
    part(a) == part(b)
}
