//! The search for the run of chords that explains the evidence best.
//!
//! Every stretch of up to eight beats is scored as every chord. A score is a weighted sum, and
//! dynamic programming finds the cut into stretches whose scores add up highest.

use super::evidence::{BEAT_MEASURES, Beat, START_SIGNS};
use alberti_model::{Chord, ChordType, Key, Pitch, Value};
use std::ops::Range;
use std::sync::LazyLock;

const LONGEST_SPAN: usize = 8;
/// The types that are listened for.
const SUFFIXES: [&str; KINDS] = ["", "m", "dim", "aug", "sus4", "sus2", "7", "maj7", "m7", "m7b5", "dim7"];
pub(super) const KINDS: usize = 11;
/// The measures of a pitch class in a span: those of its beats added up, and those of [`Tally`].
pub(super) const MEASURES: usize = BEAT_MEASURES + 9;
pub(super) const ROLES: usize = Role::OtherSeventh as usize + 1;
pub(super) const LENGTHS: usize = 5;

/// What a pitch class is to a chord.
#[derive(Clone, Copy)]
pub(super) enum Role {
    Root,
    Third,
    Suspension,
    Fifth,
    Seventh,
    Clash,
    /// The third that a sus chord does not have.
    Resolution,
    SecondOrFourth,
    Sixth,
    OtherSeventh,
}

/// The weight of each kind of evidence.
#[derive(Clone, Debug, Default)]
pub(super) struct Weights {
    pub roles: [[f32; ROLES]; MEASURES],
    /// For each type: once for a span, and once for each of its beats.
    pub kinds: [[f32; 2]; KINDS],
    pub start: [f32; START_SIGNS],
    /// By [`length_class`].
    pub lengths: [f32; LENGTHS],
    /// By the semitones that the root rises from the chord before.
    pub root_moves: [f32; 12],
}

/// Each type with the role of each semitone above its root.
static TEMPLATES: LazyLock<[(ChordType, [Role; 12]); KINDS]> = LazyLock::new(|| {
    SUFFIXES.map(|suffix| {
        let kind: ChordType = suffix.parse().expect("every suffix above is a known one");
        let is_suspended = matches!(kind.third(), Some(2 | 5));
        let role = |above: usize| match Some(above as u8) {
            Some(0) => Role::Root,
            tone if tone == kind.third() && is_suspended => Role::Suspension,
            tone if tone == kind.third() => Role::Third,
            tone if tone == kind.fifth() => Role::Fifth,
            tone if tone == kind.seventh() => Role::Seventh,
            Some(3 | 4) if is_suspended => Role::Resolution,
            Some(2 | 5) => Role::SecondOrFourth,
            Some(9) => Role::Sixth,
            Some(8) if kind.third() == Some(3) => Role::Sixth,
            Some(10 | 11) if kind.seventh().is_none() => Role::OtherSeventh,
            _ => Role::Clash,
        };
        (kind, std::array::from_fn(role))
    })
});

/// One of the chords that are listened for.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Guess {
    pub root: usize,
    pub kind: usize,
}

impl Guess {
    pub fn chord(self) -> Chord {
        Chord::new(Key::from_index(self.root), TEMPLATES[self.kind].0)
    }

    /// The role of each semitone above the root.
    pub fn roles(self) -> &'static [Role; 12] {
        &TEMPLATES[self.kind].1
    }
}

/// The beats from `start` up to `end`, heard as one chord.
#[derive(Clone, Copy, Default)]
pub(super) struct Span {
    pub start: usize,
    pub end: usize,
    pub guess: Guess,
}

/// The evidence of a span, gathered beat by beat.
#[derive(Default)]
pub(super) struct Tally {
    sums: [[f32; BEAT_MEASURES]; 12],
    beats: f32,
    heard: u16,
    accompanying: u16,
    heard_first: u16,
    first_bass: Option<Pitch>,
    lowest: Option<Pitch>,
}

impl Tally {
    pub fn add(&mut self, beat: &Beat) {
        for (sum, measure) in self.sums.as_flattened_mut().iter_mut().zip(beat.classes.as_flattened()) {
            *sum += measure;
        }
        if self.beats == 0.0 {
            (self.heard_first, self.first_bass) = (beat.heard, beat.lowest);
        }
        self.beats += 1.0;
        self.heard |= beat.heard;
        self.accompanying |= beat.accompanying;
        self.lowest = self.lowest.into_iter().chain(beat.lowest).min();
    }

    /// After the sums come five facts that hold for the span as a whole, and four of them again
    /// for each of its beats.
    pub fn measures(&self, class: usize) -> [f32; MEASURES] {
        let has = |classes: u16| f32::from(classes >> class & 1);
        let is = |pitch: Option<Pitch>| f32::from(pitch.is_some_and(|pitch| pitch.index() % 12 == class));
        let facts = [
            has(self.heard),
            has(self.accompanying),
            is(self.first_bass),
            is(self.lowest),
            has(self.heard_first),
        ];
        std::array::from_fn(|at| match at.checked_sub(BEAT_MEASURES) {
            None => self.sums[class][at],
            Some(fact @ ..5) => facts[fact],
            Some(fact) => facts[fact - 5] * self.beats,
        })
    }

    /// The score of each pitch class in each role.
    fn scores(&self, weights: &Weights) -> [[f32; ROLES]; 12] {
        std::array::from_fn(|class| {
            let mut scores = [0.0; ROLES];
            for (measure, weights) in self.measures(class).into_iter().zip(&weights.roles) {
                scores.iter_mut().zip(weights).for_each(|(score, weight)| *score += measure * weight);
            }
            scores
        })
    }
}

/// A bar, half a bar, several bars, one beat, or any other length.
pub(super) fn length_class(beats: usize, bar: usize) -> usize {
    let classes = [beats == bar, 2 * beats == bar, beats.is_multiple_of(bar), beats == 1];
    classes.iter().position(|&is| is).unwrap_or(LENGTHS - 1)
}

/// The best way to reach a beat with a chord on some root.
#[derive(Clone, Copy)]
struct Arrival {
    score: f64,
    span: Span,
    root_before: usize,
}

/// The best spans, in order. `bonus` adds to the score of a chord over some beats, which is how the
/// program that fits the weights steers the search.
pub(super) fn best_spans(
    beats: &[Beat],
    bar: usize,
    weights: &Weights,
    bonus: impl Fn(Range<usize>, Guess) -> f32,
) -> Vec<Span> {
    let unreached = Arrival { score: f64::NEG_INFINITY, span: Span::default(), root_before: 0 };
    let mut arrivals = vec![[unreached; 12]; beats.len() + 1];
    arrivals[0] = [Arrival { score: 0.0, ..unreached }; 12];
    let templates: [_; KINDS] = std::array::from_fn(|kind| Guess { root: 0, kind }.roles());
    for (start, first) in beats.iter().enumerate() {
        let opening: f32 = first.start.iter().zip(weights.start).map(|(sign, weight)| sign * weight).sum();
        let entries: [_; 12] = std::array::from_fn(|root| {
            let moved = |before: usize| f64::from(weights.root_moves[(12 + root - before) % 12]);
            best_root(|before| arrivals[start][before].score + moved(before))
        });
        let mut tally = Tally::default();
        for (end, beat) in (start + 1..).zip(&beats[start..]).take(LONGEST_SPAN) {
            tally.add(beat);
            let scores = tally.scores(weights);
            let shape = opening + weights.lengths[length_class(end - start, bar)];
            for (root, &(root_before, entry)) in entries.iter().enumerate() {
                let above: [_; 12] = std::array::from_fn(|above| &scores[(root + above) % 12]);
                for (kind, (roles, [once, each])) in templates.iter().zip(weights.kinds).enumerate() {
                    let guess = Guess { root, kind };
                    let tones: f32 =
                        above.iter().zip(*roles).map(|(scores, &role)| scores[role as usize]).sum();
                    let score = entry
                        + f64::from(shape + tones + once + each * tally.beats + bonus(start..end, guess));
                    if score > arrivals[end][root].score {
                        arrivals[end][root] =
                            Arrival { score, span: Span { start, end, guess }, root_before };
                    }
                }
            }
        }
    }

    let mut spans = Vec::new();
    let mut end = beats.len();
    let (mut root, _) = best_root(|root| arrivals[end][root].score);
    while end > 0 {
        let arrival = arrivals[end][root];
        spans.push(arrival.span);
        (end, root) = (arrival.span.start, arrival.root_before);
    }
    spans.reverse();
    spans
}

fn best_root(score: impl Fn(usize) -> f64) -> (usize, f64) {
    (1..12)
        .map(|root| (root, score(root)))
        .fold((0, score(0)), |best, next| if next.1 > best.1 { next } else { best })
}
