//! The part of the set-up that says where a track's keys come from and what it makes of them.

use super::memory::{self, Learner};
use crate::grid::chords::followers::{follow, home_chord};
use crate::session::Session;
use crate::widgets::form::{HALF, VALUE, line, plain, section, value};
use crate::widgets::{Field, caption, text_box};
use alberti_model::{ChordChange, CountFrom, Follow, OneFinger, Source, Track, TrackId, TrackSetup, Value};
use egui::Ui;

pub fn show(ui: &mut Ui, session: &mut Session, track: &mut Track, learner: &mut Learner) {
    section(ui, "Harmony");
    if track.setup.is_drums() && !track.setup.uses_keys() {
        caption(ui, "No key, scale or chord moves drums.");
        return;
    }
    if track.setup.source != Source::Chords {
        leader(ui, session, track);
    }
    if track.setup.source == Source::Notes {
        written_over(ui, session, track);
    }
    let setup = &mut track.setup;
    by_source(ui, setup);
    if setup.uses_keys() {
        let help = "When the track takes up a new chord. With a wait, you can play it early.";
        value(ui, &mut setup.chord_change, "Chord change", help, |field| {
            field.choice_help(|raw| ChordChange::clamped(raw).help())
        });
    }
    plain(ui, &mut setup.chord_follow, "Chord follow", "Adds the transpose sequence from the Song page.");
    line(ui, "Transpose in", |ui| {
        let help = "What Transpose, its lane and the transpose sequence count in.";
        let field = Field::of("Transpose in", help, setup.in_degrees).names(["Semitones", "Scale degrees"]);
        setup.in_degrees = field.menu(ui, VALUE).map_or(setup.in_degrees, bool::clamped);
    });
    if setup.uses_keys() {
        value(ui, &mut setup.one_finger, "One finger", "Makes each key play a whole chord.", |field| {
            field.choice_help(|raw| OneFinger::clamped(raw).help())
        });
        if setup.one_finger == OneFinger::Memory {
            memory::show(ui, &mut setup.memory, learner);
        }
    }
}

fn leader(ui: &mut Ui, session: &Session, track: &mut Track) {
    let preset = session.preset();
    let is_listed =
        |&id: &TrackId| id != session.track && preset.is_used(id) || Some(id) == track.setup.keys_from;
    let choices: Vec<_> = std::iter::once(None).chain(TrackId::all().filter(is_listed).map(Some)).collect();
    let name = |choice: &Option<TrackId>| {
        choice.map_or("Your hands".into(), |id| format!("{id} {:.24}", preset.document.track(id).title()))
    };
    let place = choices.iter().position(|&choice| choice == track.setup.leader()).unwrap_or(0);
    line(ui, "Keys from", |ui| {
        let help = "Takes the chord or the notes of another track as its keys, even while that is muted.";
        let field = Field::new("Keys from", help, crate::widgets::range(0, 0, 0), place as i32);
        match field.names(choices.iter().map(name)).menu(ui, VALUE).map(|raw| choices[raw as usize]) {
            Some(Some(leader)) => follow(track, leader),
            Some(None) => track.setup.keys_from = None,
            None => {}
        }
    });
    if track.setup.leader().is_some() {
        let mut takes_over = !track.setup.ignore_hands;
        plain(ui, &mut takes_over, "Hands take over", "Your own keys count instead while they are down.");
        track.setup.ignore_hands = !takes_over;
    }
}

fn written_over(ui: &mut Ui, session: &mut Session, track: &mut Track) {
    let help =
        "The chord that these notes were written over. They are then fitted to the chord of the moment.";
    line(ui, "Written over", |ui| {
        let Some(chord) = track.setup.written_over else {
            if Field::of("Fit to chords", help, false).text("Off").switch(ui, Some(VALUE)).is_some() {
                track.setup.written_over = Some(home_chord(track));
            }
            return;
        };
        if Field::of("Fit to chords", help, true).text("On").switch(ui, Some(HALF)).is_some() {
            track.setup.written_over = None;
        }
        let (response, typed) = text_box(ui, "Written over", &chord.to_string(), HALF);
        response.on_hover_text(help);
        match typed.map(|text| text.parse()) {
            Some(Ok(chord)) => track.setup.written_over = Some(chord),
            Some(Err(error)) => session.complain(format!("{error}.")),
            None => {}
        }
    });
}

fn by_source(ui: &mut Ui, setup: &mut TrackSetup) {
    match setup.source {
        Source::Keys => value(ui, &mut setup.count_from, "Count from", "Which key K1 is.", |field| {
            field.choice_help(|raw| CountFrom::clamped(raw).help())
        }),
        Source::Notes => {
            let help = "A held key moves the notes by its distance from C4.";
            plain(ui, &mut setup.key_transpose, "Key transposes", help);
        }
        Source::Intervals => {
            value(ui, &mut setup.follow, "Follow", "Which held key the intervals count from.", |field| {
                field.choice_help(|raw| Follow::clamped(raw).help())
            });
            plain(
                ui,
                &mut setup.random_intervals,
                "Random intervals",
                "Draws each interval from 0 to 11 semitones.",
            );
        }
        _ => {}
    }
}
