//! Tracks that play along with a Chords track: offering it to those that exist, and adding new ones.

use crate::session::Session;
use crate::theme::GAP;
use crate::widgets::{Button, Icon, caption};
use alberti_model::{
    Channel, Chord, CountFrom, Gate, Key, Level, Note, NoteLength, Octaves, Order, Pattern, PatternId,
    Preset, Rate, Retrigger, Sound, Source, StepCount, Tone, Track, TrackId, Value, Velocity,
};
use egui::Ui;

/// One bar of sixteenths: step, key, steps long, velocity.
const BASS_LINE: [(usize, &str, f64, i32); 7] = [
    (0, "K1-2", 3.0, 112),
    (3, "K1-2", 2.0, 88),
    (6, "K1-2", 2.0, 100),
    (8, "K1-2", 3.0, 106),
    (11, "K1-1", 1.0, 82),
    (12, "K3-2", 2.0, 98),
    (14, "K1-2", 2.0, 92),
];

/// The major or minor triad that a track's notes dwell on most. The first note counts as a likely root.
pub fn home_chord(track: &Track) -> Chord {
    let notes = || track.patterns.iter().flat_map(|pattern| pattern.notes()).map(|(_, note)| note);
    let class = |note: &Note| Key::clamped(note.tone.semitones().rem_euclid(12));
    let weight = |chord: &Chord| {
        let within = notes().filter(|note| chord.contains(note.tone.semitones()));
        let opens = notes().next().is_none_or(|note| class(note) == chord.root());
        within.map(|note| i64::from(note.length.raw())).sum::<i64>() + i64::from(opens)
    };
    let triads = Key::all().flat_map(|root| [root.to_string(), format!("{root}m")]);
    // Of equals the last wins, which must be C major.
    let triads = triads.rev().filter_map(|name| name.parse().ok());
    triads.max_by_key(weight).expect("every root has a triad")
}

/// Gives a track its keys from `leader`, and sets what makes it play them well.
pub fn follow(track: &mut Track, leader: TrackId) {
    track.setup.keys_from = Some(leader);
    match track.setup.source {
        Source::Keys => track.setup.count_from = CountFrom::Root,
        Source::Notes if !track.setup.uses_keys() => track.setup.written_over = Some(home_chord(track)),
        _ => {}
    }
}

pub fn show(ui: &mut Ui, session: &mut Session) {
    let (preset, leader) = (session.preset(), session.track);
    let setup = |id| &preset.document.track(id).setup;
    let following: Vec<_> = preset.active_tracks().filter(|&id| setup(id).leader() == Some(leader)).collect();
    let could = |&id: &TrackId| {
        setup(id).source != Source::Chords && !setup(id).is_drums() && setup(id).leader().is_none()
    };
    let others: Vec<_> = preset.active_tracks().filter(could).collect();
    let free = TrackId::all().find(|&id| !preset.is_used(id));

    let titles: Vec<_> =
        following.iter().map(|&id| format!("{id} {}", preset.document.track(id).title())).collect();
    caption(ui, &if titles.is_empty() { "No track follows yet.".into() } else { titles.join(", ") });
    ui.add_space(2.0);
    let width = ui.available_width() - GAP / 2.0;
    if !others.is_empty() {
        let button = Button::new(
            "Others follow",
            "The other tracks, but for drums, take their notes from these chords.",
        );
        let button = if following.is_empty() { button.on(true).colour(session.colour()) } else { button };
        if button.text("Make others follow").width(width).clicked(ui) {
            session.edit("Follow Chords", |preset| {
                others.iter().for_each(|&id| follow(preset.document.track_mut(id), leader))
            });
        }
        ui.add_space(2.0);
    }
    type Maker = fn(&mut Preset, TrackId, usize);
    let offers: [(_, _, Maker); 2] = [
        ("Add bass", "Adds a track with a bass line on the root of each chord.", make_bass),
        ("Add arpeggio", "Adds a track that arpeggiates each chord.", make_arpeggio),
    ];
    for (label, help, make) in offers {
        let button = Button::new(label, help).with_icon(Icon::Plus).enabled(free.is_some()).width(width);
        if let (true, Some(id)) = (button.clicked(ui), free) {
            let bar = (session.ticks_in_bar() / Rate::SIXTEENTH.ticks()) as usize;
            session.edit("Add Track", |preset| {
                preset.document.track_mut(id).setup.channel = free_channel(preset);
                let params = preset.params.track_mut(id);
                (params.on, params.rate) = (true, Rate::SIXTEENTH);
                make(preset, id, bar);
                follow(preset.document.track_mut(id), leader);
            });
        }
        ui.add_space(2.0);
    }
}

fn free_channel(preset: &Preset) -> Option<Channel> {
    let taken: Vec<_> = preset
        .active_tracks()
        .map(|id| preset.document.track(id).setup.channel.unwrap_or_default())
        .collect();
    Channel::all().find(|channel| *channel != Channel::DRUMS && !taken.contains(channel))
}

fn make_bass(preset: &mut Preset, id: TrackId, bar: usize) {
    let params = preset.params.track_mut(id);
    // A new chord must not restart the bar.
    (params.order, params.retrigger) = (Order::Off, Retrigger::Off);
    let track = preset.document.track_mut(id);
    (track.setup.name, track.setup.source, track.setup.sound) = ("Bass".into(), Source::Keys, Sound::Bass);
    let pattern = track.pattern_mut(PatternId::default());
    *pattern = Pattern::new(StepCount::of(bar));
    for (step, key, steps, velocity) in
        (0..bar).step_by(16).flat_map(|from| BASS_LINE.map(|note| (from + note.0, note.1, note.2, note.3)))
    {
        let tone: Tone = key.parse().expect("the bass line is written in keys");
        let length = NoteLength::from_steps(steps.min(bar.saturating_sub(step) as f64));
        pattern.add_note(step, Note { length, velocity: Velocity::clamped(velocity), ..Note::new(tone) });
    }
}

fn make_arpeggio(preset: &mut Preset, id: TrackId, bar: usize) {
    let params = preset.params.track_mut(id);
    (params.order, params.octaves, params.gate) = (Order::Up, Octaves::Up1, Gate::clamped(60));
    let track = preset.document.track_mut(id);
    (track.setup.name, track.setup.sound, track.setup.level) =
        ("Arpeggio".into(), Sound::Pluck, Level::clamped(-3));
    track.pattern_mut(PatternId::default()).resize(StepCount::of(bar));
}
