//! The factory presets, as the engine plays them.

use alberti_engine::{Render, render};
use alberti_formats::factory;
use alberti_model::*;
use std::collections::{BTreeMap, BTreeSet};

fn play(preset: &Preset, keys: &[i32]) -> Vec<PlayedNote> {
    let hold = keys.iter().copied().map(Pitch::clamped).collect();
    render(preset, &Render { hold, bars: Some(8), ..Render::default() }).notes()
}

#[test]
fn each_has_a_name_of_its_own_a_category_and_a_sentence() {
    let infos = || factory::presets().iter().map(|preset| &preset.document.info);
    let names: BTreeSet<_> = infos().map(|info| info.name.to_lowercase()).collect();
    assert!(names.len() >= 96 && names.len() == infos().count());
    assert!(infos().all(|info| !info.category.is_empty() && info.description.ends_with('.')));
}

#[test]
fn every_track_sounds_and_no_two_presets_play_the_same_notes() {
    let mut seen = BTreeMap::new();
    for preset in factory::presets().iter().filter(|preset| preset.active_tracks().next().is_some()) {
        let (name, mut preset) = (&preset.document.info.name, preset.clone());
        preset.params.global.fill = true;
        let notes = play(&preset, &[55, 60, 64]);
        assert!(notes[0].beat < 2.0, "{name} starts in silence");
        assert!(notes.iter().all(|note| (12..=108).contains(&note.pitch.get())), "{name} is out of range");
        for id in preset.active_tracks().filter(|&id| !preset.params.track(id).mute) {
            assert!(notes.iter().any(|note| note.track == Some(id)), "track {id} of {name} is silent");
        }
        let shape: Vec<_> =
            notes.iter().map(|note| ((note.beat * 96.0).round() as i64, note.pitch.get() % 12)).collect();
        assert_eq!(seen.insert(shape, name), None, "{name} is a copy");
    }
}

#[test]
fn harmony_and_feel_each_have_two_dozen_examples() {
    for category in ["Harmony", "Feel"] {
        assert!(
            factory::presets().iter().filter(|preset| preset.document.info.category == category).count()
                >= 24
        );
    }
}

#[test]
fn at_least_twelve_songs_play_several_tracks_with_no_key() {
    let songs: Vec<_> =
        factory::presets().iter().filter(|preset| preset.document.info.category == "Songs").collect();
    assert!(songs.len() >= 12);
    for song in songs {
        let tracks: BTreeSet<_> = play(song, &[]).iter().map(|note| note.track).collect();
        assert!(
            tracks.len() > 1 && tracks.len() == song.active_tracks().count(),
            "{}",
            song.document.info.name
        );
    }
}
