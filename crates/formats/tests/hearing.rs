//! Hearing the chords of a performance.

use alberti_formats::hearing::{BEAT_LIMIT, hear_chords};
use alberti_model::arbitrary::{Maker, maker, seeded};
use alberti_model::*;
use proptest::prelude::*;

/// Start, length, note number and channel.
type Played = (f64, f64, i32, i32);

fn performance(metre: &str, notes: &[Played]) -> Performance {
    let mut messages = Vec::new();
    for &(beat, length, number, channel) in notes {
        let (channel, pitch) = (Channel::clamped(channel), Pitch::clamped(number));
        let timed = |beat, message| TimedMessage { beat, track: None, message };
        messages.push(timed(beat, Message::NoteOn(channel, pitch, Velocity::default())));
        messages.push(timed(beat + length, Message::off(channel, pitch)));
    }
    messages.sort_by(|a, b| a.beat.total_cmp(&b.beat));
    let end = messages.last().map_or(0.0, |last| last.beat);
    Performance { messages, end, metre: metre.to_string().try_into().unwrap(), ..Performance::default() }
}

/// Each chord as `name:length`.
fn heard(metre: &str, notes: &[Played]) -> String {
    let chords = hear_chords(&performance(metre, notes)).into_iter().map(|heard| {
        format!("{}:{}", heard.chord.map_or(ChordSymbol::NO_CHORD, ChordSymbol::from), heard.length)
    });
    chords.collect::<Vec<_>>().join(" ")
}

fn each_lasting(chart: &str, length: f64) -> String {
    chart.split(' ').map(|name| format!("{name}:{length}")).collect::<Vec<_>>().join(" ")
}

/// Plays each chord of a chart for `length`. `play` is given its start and its notes.
fn played(chart: &str, length: f64, mut play: impl FnMut(f64, &[i32]) -> Vec<Played>) -> Vec<Played> {
    let voiced =
        |name: &str| name.parse::<Chord>().unwrap().voiced(Voicing::Close, Pitch::clamped(55), false);
    let numbers = chart.split(' ').map(|name| voiced(name).iter().map(|note| note.raw()).collect::<Vec<_>>());
    numbers.zip(0..).flat_map(|(notes, place)| play(f64::from(place) * length, &notes)).collect()
}

fn block(beat: f64, length: f64, notes: &[i32]) -> Vec<Played> {
    notes.iter().map(|&note| (beat, length, note, 1)).collect()
}

const RICH: &str = "C6 Am7 Dm9 G7/B Cmaj7 F/G Eaug F#dim7 Bm7b5 Asus4 D5 E7#9 C/E Fm6 Bb13";

#[test]
fn block_chords_come_out_exactly_in_any_metre() {
    for (metre, length) in
        [("4/4", 4.0), ("4/4", 1.0), ("3/4", 3.0), ("6/8", 1.5), ("7/8", 3.5), ("2/2", 16.0)]
    {
        let notes = played(RICH, length, |beat, notes| block(beat, length, notes));
        assert_eq!(heard(metre, &notes), each_lasting(RICH, length), "{metre}");
    }
}

#[test]
fn chords_may_be_loose_strummed_stabbed_or_spread_over_channels() {
    let mut maker = Maker::new(1);
    let mut off_by = move || f64::from(maker.between(-6, 6)) / 100.0;
    let loose = played(RICH, 4.0, |beat, notes| {
        notes.iter().map(|&note| ((beat + off_by()).max(0.0), 3.98 + off_by(), note, 1)).collect()
    });
    let strummed = played(RICH, 4.0, |beat, notes| {
        notes.iter().zip(0..).map(|(&note, place)| (beat + 0.04 * f64::from(place), 3.5, note, 1)).collect()
    });
    let stabbed =
        played(RICH, 4.0, |beat, notes| [0.0, 1.5, 3.0].map(|at| block(beat + at, 0.25, notes)).concat());
    let spread =
        played(RICH, 4.0, |beat, notes| notes.iter().zip(1..).map(|(&n, on)| (beat, 4.0, n, on)).collect());
    for notes in [loose, strummed, stabbed, spread] {
        assert_eq!(heard("4/4", &notes), each_lasting(RICH, 4.0));
    }
}

#[test]
fn a_tune_a_walking_bass_and_drums_do_not_rename_a_pads_chords() {
    let chart = "Cmaj7 A7 Dm9 G6";
    let notes = played(chart, 4.0, |beat, notes| {
        let others = (0..4).flat_map(|step| {
            let at = beat + f64::from(step);
            [(at, 1.0, notes[0] - 12 + step, 2), (at, 0.5, 80 + step, 3), (at, 0.1, 30, 10)]
        });
        others.chain(block(beat, 4.0, notes)).collect()
    });
    assert_eq!(heard("4/4", &notes), each_lasting(chart, 4.0));
}

#[test]
fn arpeggios_are_heard_as_their_chords() {
    for chart in ["Am F C G", "Dm7 G7 Cmaj7 A7", "C G/B Am Em F C/E Dm Bdim", "Cm Ab Fm G7 Cm F#dim7 Gsus4 G"]
    {
        for (metre, bar, step) in
            [("4/4", 4.0, 0.5), ("4/4", 4.0, 0.25), ("4/4", 4.0, 1.0), ("3/4", 3.0, 0.5), ("6/8", 3.0, 0.5)]
        {
            let notes = played(chart, bar, |beat, notes| {
                let steps = (0..(bar / step) as usize).zip(notes.iter().cycle());
                steps.map(|(place, &note)| (beat + place as f64 * step, step * 0.8, note, 1)).collect()
            });
            assert_eq!(heard(metre, &notes), each_lasting(chart, bar), "{metre} in steps of {step}");
        }
    }
}

#[test]
fn an_arpeggio_keeps_its_sixths_and_ninths() {
    let chart = "C Cmaj7 C7 F6 Dm9 G9 Eaug Am";
    let notes = played(chart, 4.0, |beat, notes| {
        let steps = (0..16).zip(notes.iter().cycle());
        steps.map(|(place, &note)| (beat + 0.25 * f64::from(place), 0.2, note, 1)).collect()
    });
    assert_eq!(heard("4/4", &notes), each_lasting(chart, 4.0));
}

#[test]
fn a_tune_alone_is_given_plain_chords() {
    let tune = [60, 62, 64, 62, 60, 64, 67, 64, 65, 67, 69, 67, 65, 69, 72, 69].into_iter().zip(0..);
    let notes: Vec<_> = tune.map(|(note, place)| (0.5 * f64::from(place), 0.5, note, 1)).collect();
    assert_eq!(heard("4/4", &notes), "C:4 F:4");
}

#[test]
fn passing_notes_over_chords_on_one_channel_are_not_chord_tones() {
    let chart = "C Am F G7 C Dm7 G C";
    let notes = played(chart, 4.0, |beat, notes| {
        let tune = [0, 1, 2, 1, 2, 3, 4, 2].into_iter().zip(0..).map(|(degrees, place)| {
            (
                beat + 0.5 * f64::from(place),
                0.5,
                Scale::Major.set().step(Key::default(), notes[0] + 24, degrees),
                1,
            )
        });
        tune.chain(block(beat, 4.0, notes)).collect()
    });
    assert_eq!(heard("4/4", &notes), each_lasting(chart, 4.0));
}

#[test]
fn a_bar_of_silence_has_no_chord_and_a_shorter_rest_keeps_the_last() {
    let notes = [(2.0, [60, 64, 67]), (4.0, [60, 64, 67]), (8.0, [57, 60, 64]), (16.0, [55, 59, 62])];
    let notes = notes.map(|(beat, notes)| block(beat, 2.0, &notes)).concat();
    assert_eq!(heard("4/4", &notes), "N.C.:2 C:6 Am:2 N.C.:6 G:2");
    assert_eq!(heard("4/4", &[]), "");
    assert_eq!(heard("4/4", &[(0.0, 4.0, 36, 10)]), "");
}

#[test]
fn a_chord_that_lasts_for_years_is_heard_up_to_the_limit() {
    assert_eq!(heard("4/4", &block(0.0, 1e12, &[60, 63, 67])), format!("Cm:{BEAT_LIMIT}"));
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn any_notes_give_chords_that_follow_on_and_differ(mut maker in maker()) {
        let mut note = |_| {
            let (beat, length) = (maker.between(0, 2000), maker.between(0, 400));
            (f64::from(beat) / 97.0, f64::from(length) / 97.0, maker.between(0, 127), maker.between(1, 2))
        };
        let notes: Vec<_> = (0..20).map(&mut note).collect();
        let notes = &notes[..=maker.below(notes.len())];
        let metre = Metre { beats: maker.value(), unit: maker.value() };
        let heard = hear_chords(&performance(&metre.to_string(), notes));
        prop_assert!(heard[0].beat == 0.0 && heard.iter().all(|chord| chord.length > 0.0));
        for pair in heard.windows(2) {
            prop_assert!(pair[0].beat + pair[0].length == pair[1].beat && pair[0].chord != pair[1].chord);
        }
    }
}
