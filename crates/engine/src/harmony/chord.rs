//! The chord that a track plays from, and how it is made from keys.

use super::chart::Chart;
use crate::input::HeldNoteBuffer;
use crate::steps::TrackView;
use crate::time::Sample;
use alberti_model::{Chord, CountFrom, OneFinger, Pitch, Scale, Source, Value};

/// Where a track's chord comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Origin {
    #[default]
    Hands,
    /// The notes of another track.
    Leader,
    /// A Chords track, which may be this one.
    Chart,
}

/// A chord from one moment on.
#[derive(Clone, Debug, Default)]
pub(crate) struct ChordSpan {
    pub(crate) keys: HeldNoteBuffer,
    /// What they are called, if the track needs to know.
    pub(crate) name: Option<Chord>,

    pub(crate) exact: ExactNotes,
    pub(crate) origin: Origin,
    /// The chord as its Chords track has it, if that is where it comes from.
    pub(crate) chart: Option<Chart>,
    /// It depends on what somebody plays, so nothing is known of it before a jump.
    pub(crate) is_live: bool,
    /// It is one of the chords that Strum Alternate turns round, if keys pass through.
    pub(crate) is_odd: bool,
}

/// The pitch classes of a chord that was meant as it is, and that Scale must therefore leave alone.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ExactNotes(u16);

impl ExactNotes {
    /// The pitch for a transposed note number: in the scale, then in MIDI's range.
    #[inline(always)]
    pub(crate) fn fit(&self, track: &TrackView, number: i32) -> Option<Pitch> {
        let (setup, scale) = (track.setup(), track.settings.scale);
        let stays = scale == Scale::Chromatic || setup.is_drums() || self.0 >> number.rem_euclid(12) & 1 == 1;
        setup.out_of_range.fit(if stays { number } else { scale.snap(track.global().key, number) })
    }
}

impl ChordSpan {
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.keys.by_pitch().is_empty()
    }

    /// When its oldest and its newest key were struck.
    pub(crate) fn onsets(&self) -> Option<(Sample, Sample)> {
        let keys = || self.keys.by_pitch().iter();
        keys().map(|key| key.joined).min().zip(keys().map(|key| key.struck).max())
    }

    /// Works out the chord that the `pressed` keys stand for. A Notes track is fitted to what it has
    /// `heard` last, if that is given.
    pub(super) fn shape(
        &mut self,
        track: &TrackView,
        pressed: &HeldNoteBuffer,
        heard: Option<impl Iterator<Item = Pitch>>,
    ) {
        let (setup, key, scale) = (track.setup(), track.global().key, track.settings.scale);
        let one_finger = if self.origin == Origin::Chart { OneFinger::Off } else { setup.one_finger };
        let keys = &mut self.keys;
        if one_finger == OneFinger::Off {
            keys.clone_from(pressed);
        } else {
            keys.clear();
            for own in pressed.by_press() {
                let mut add = |notes: &[Pitch]| notes.iter().for_each(|&pitch| keys.add(pitch, own));
                match one_finger {
                    OneFinger::Triads => add(&scale.stack(key, own.pitch, 3)),
                    OneFinger::Sevenths => add(&scale.stack(key, own.pitch, 4)),
                    _ => add(setup.memory.get(own.pitch).unwrap_or(&[own.pitch])),
                }
            }
        }
        let pitches = || keys.by_pitch().iter().map(|key| key.pitch);
        let is_exact = self.origin != Origin::Hands || one_finger != OneFinger::Off;
        self.exact =
            ExactNotes(pitches().filter(|_| is_exact).fold(0, |bits, pitch| bits | 1 << (pitch.get() % 12)));

        let needs_name = match setup.source {
            Source::Keys => setup.count_from == CountFrom::Root,
            source => source == Source::Notes && setup.written_over.is_some(),
        };
        self.name = match heard {
            _ if !needs_name => None,
            Some(heard) if one_finger == OneFinger::Off && setup.source == Source::Notes => {
                Chord::nearest_in(heard, key, scale)
            }
            _ => self
                .chart
                .as_ref()
                .and_then(|chart| chart.name)
                .or_else(|| Chord::nearest_in(pitches(), key, scale)),
        };
        invert(keys, track.params.inversion.index());
    }
}

/// Moves the lowest keys up an octave, or further where that note is taken. Past the number of keys,
/// it goes round again.
fn invert(keys: &mut HeldNoteBuffer, count: usize) {
    let mut left = count;
    while left > 0 && !keys.by_pitch().is_empty() {
        let moved = &keys.by_pitch()[..left.min(keys.by_pitch().len())];
        let (staying, mut result) = (&keys.by_pitch()[moved.len()..], HeldNoteBuffer::default());
        for key in keys.by_press() {
            let is_free = |pitch: &Pitch| {
                result.get(*pitch).is_none() && staying.iter().all(|other| other.pitch != *pitch)
            };
            let above =
                || (1..10).map_while(|octaves| Pitch::new(key.pitch.raw() + 12 * octaves)).find(is_free);
            let is_moved = moved.last().is_some_and(|highest| key.pitch <= highest.pitch);
            result.add(is_moved.then(above).flatten().unwrap_or(key.pitch), key);
        }
        left -= moved.len();
        *keys = result;
    }
}
