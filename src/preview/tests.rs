//! What the synth sounds like, measured.

use super::*;
use alberti_model::{Level, Pan, TrackSetup};
use std::f32::consts::TAU;

const RATE: f32 = 48_000.0;

/// Four seconds of these messages, each at a sample and from a track.
fn stereo(document: &Document, messages: &[(u32, usize, [u8; 3])]) -> [Vec<f32>; 2] {
    let (mut preview, mut sides) = (Preview::new(document), [0, 1].map(|_| vec![0.0; 4 * RATE as usize]));
    let audio = &mut sides.each_mut().map(Vec::as_mut_slice);
    preview.begin_block(RATE.into(), true);
    for &(offset, track, bytes) in messages {
        preview.hear(offset, Some(TrackId::from_index(track)), Message::from_bytes(&bytes).unwrap(), audio);
    }
    preview.render_until(4 * RATE as u32, audio);
    sides
}

fn set_up(edit: impl Fn(&mut TrackSetup)) -> Document {
    let mut document = Document::default();
    TrackId::all().for_each(|id| edit(&mut document.track_mut(id).setup));
    document
}

fn played(document: &Document, messages: &[(u32, [u8; 3])]) -> Vec<f32> {
    let [left, _] = stereo(document, &messages.iter().map(|&(at, bytes)| (at, 0, bytes)).collect::<Vec<_>>());
    left
}

fn sound(messages: &[(u32, [u8; 3])]) -> Vec<f32> {
    played(&Document::default(), messages)
}

fn melodic_sounds() -> impl Iterator<Item = Sound> {
    Sound::all().filter(|sound| !matches!(sound, Sound::Auto | Sound::Kit))
}

fn peak(samples: &[f32]) -> f32 {
    samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}

/// The strength of one frequency, through a Hann window.
fn strength(samples: &[f32], hertz: f32) -> f32 {
    let part = |wave: fn(f32) -> f32| {
        let window = |n: usize| 1.0 - (TAU * n as f32 / samples.len() as f32).cos();
        samples
            .iter()
            .enumerate()
            .map(|(n, x)| x * window(n) * wave(TAU * hertz * n as f32 / RATE))
            .sum::<f32>()
    };
    part(f32::sin).hypot(part(f32::cos))
}

#[test]
fn a_note_starts_on_its_sample_without_a_click_and_dies_away() {
    let samples = sound(&[(1000, [0x90, 57, 127]), (13_000, [0x80, 57, 0])]);
    assert_eq!(peak(&samples[..1000]), 0.0);
    assert!(peak(&samples[1000..1005]) < 0.02 && peak(&samples) > 0.1);
    let steepest = |part: &[f32]| peak(&part.windows(2).map(|pair| pair[1] - pair[0]).collect::<Vec<_>>());
    assert!(steepest(&samples[12_999..14_000]) <= steepest(&samples[11_000..12_999]));
    assert_eq!(peak(&samples[100_000..]), 0.0);
}

#[test]
fn a_high_note_is_in_tune_and_nothing_folds_back_below_it() {
    let samples = &sound(&[(0, [0x90, 105, 127])])[..4096];
    let below = (4..60).map(|step| strength(samples, step as f32 * 50.0)).fold(0.0, f32::max);
    assert!(below < strength(samples, 3520.0) / 300.0, "aliasing is not 50 dB down");
}

#[test]
fn every_drum_sounds_and_ends_and_a_cluster_does_not_clip() {
    for key in 27..88 {
        let samples = sound(&[(0, [0x99, key, 110])]);
        assert!(peak(&samples) > 0.03 && peak(&samples[190_000..]) < 1e-3, "drum {key}");
    }
    assert!(peak(&sound(&(30..100).map(|key| (0, [0x90, key, 127])).collect::<Vec<_>>())) < 1.0);
}

/// The strongest of the semitones from A2 to A4, as a note number.
fn note_heard(samples: &[f32]) -> u8 {
    let of = |note: u8| strength(samples, 440.0 * ((f32::from(note) - 69.0) / 12.0).exp2());
    (45..=69).max_by(|&a, &b| of(a).total_cmp(&of(b))).unwrap()
}

#[test]
fn each_sound_is_its_own_in_tune_about_as_loud_as_the_others_and_ends() {
    let mut heard: Vec<Vec<f32>> = Vec::new();
    for sound in melodic_sounds() {
        let samples =
            played(&set_up(|setup| setup.sound = sound), &[(0, [0x90, 60, 100]), (24_000, [0x80, 60, 0])]);
        assert_eq!(note_heard(&samples[8000..16_000]), 60, "{sound}");
        assert!((0.06..0.35).contains(&peak(&samples)), "{sound} peaks at {}", peak(&samples));
        assert_eq!(peak(&samples[170_000..]), 0.0, "{sound}");
        assert!(!heard.contains(&samples), "{sound}");
        heard.push(samples);
    }
    assert_eq!(
        played(&set_up(|setup| setup.sound = Sound::Kit), &[(0, [0x90, 38, 100])]),
        sound(&[(0, [0x99, 38, 100])])
    );
}

#[test]
fn every_sound_obeys_bend_by_the_range_of_its_channel() {
    for sound in melodic_sounds() {
        let wheel = played(&set_up(|setup| setup.sound = sound), &[(0, [0xE0, 0, 0]), (0, [0x90, 62, 100])]);
        assert_eq!(note_heard(&wheel[8000..16_000]), 60, "{sound}");
        // A sixteenth of 48 semitones, on the member that would otherwise be the drum channel.
        let zone = set_up(|setup| (setup.sound, setup.mpe) = (sound, true));
        assert_eq!(
            note_heard(&played(&zone, &[(0, [0xE9, 0, 68]), (0, [0x99, 60, 100])])[8000..16_000]),
            63,
            "{sound}"
        );
    }
}

#[test]
fn a_mono_sound_glides_where_notes_overlap_and_only_there() {
    for sound in [Sound::Bass, Sound::Lead, Sound::Acid] {
        let document = set_up(|setup| setup.sound = sound);
        let (low, high, off) = ((0, [0x90, 57, 100]), (24_000, [0x90, 69, 100]), [0x80, 57, 0]);
        let (slid, struck) =
            (played(&document, &[low, high, (24_480, off)]), played(&document, &[low, (12_000, off), high]));
        let on_the_way = note_heard(&slid[24_300..25_800]);
        assert!((59..68).contains(&on_the_way), "{sound} is at {on_the_way}");
        assert_eq!([&slid[36_000..44_000], &struck[24_300..25_800]].map(note_heard), [69, 69], "{sound}");
    }
}

#[test]
fn level_and_pan_place_a_track() {
    let peaks = |level, pan, status| {
        let document = set_up(|setup| (setup.level, setup.pan) = (Level::clamped(level), Pan::clamped(pan)));
        stereo(&document, &[(0, 3, [status, 38, 100])]).map(|side| peak(&side))
    };
    for status in [0x90, 0x99] {
        assert!((peaks(-6, 0, status)[0] / peaks(0, 0, status)[0] - 0.501).abs() < 0.001);
        let [left, right] = peaks(0, 100, status);
        assert!(left == 0.0 && right > peaks(0, 0, status)[1]);
    }
}

#[test]
fn sixteen_loud_tracks_are_turned_down_and_not_clipped() {
    for sound in Sound::all() {
        let document = set_up(|setup| (setup.sound, setup.level) = (sound, Level::clamped(6)));
        let chord =
            |track: u8| [36, 48, 55, 64].map(|key| (0, track.into(), [0x90 + track, key + track, 127]));
        let [left, _] = stereo(&document, &(0..16).flat_map(chord).collect::<Vec<_>>());
        // A clipped wave would rest on its ceiling.
        let at_the_top = left[4800..].iter().filter(|sample| sample.abs() > 0.999 * CEILING).count();
        assert!(peak(&left) < 0.9 && at_the_top < 400, "{sound}: {at_the_top}");
    }
}
