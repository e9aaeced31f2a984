//! Starting anywhere gives what playing up to there would, for any preset.

use crate::shrink::assert_holds;
use crate::studio::*;
use alberti_model::arbitrary::{maker, seeded};
use alberti_model::*;
use proptest::prelude::*;
use std::collections::{BTreeMap, BTreeSet};

/// How long both playbacks go on after the place of the jump.
const AFTER: i64 = 24 * STEP;

/// A note, in samples from the place of the jump. One that has not ended lasts until [`AFTER`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Heard {
    start: i64,
    /// Which member of the MPE zone is free depends on the notes before, so all count as channel 0.
    channel: u8,
    pitch: u8,
    velocity: u8,
    end: i64,
    track: Option<TrackId>,
}

/// A track, and the bytes of a message without its value.
type Controller = (Option<TrackId>, Vec<u8>);

#[derive(Default)]
struct Take {
    notes: Vec<Heard>,
    /// The values that each controller was sent, and when.
    values: BTreeMap<Controller, Vec<(i64, Message)>>,
    /// The tracks that had something to play from on the first sample.
    running: Vec<TrackId>,
}

/// Plays on for a while, and says what `studio` has played.
fn take(studio: &mut Studio) -> Take {
    let (origin, mut take, mut open) = (studio.now, Take::default(), BTreeMap::new());
    studio.wait(1);
    let (core, preset) = (studio.engine.core(), studio.preset.clone());
    let has_chord =
        |id| !preset.document.track(id).setup.needs_keys() || !core.chord(id).by_pitch().is_empty();
    take.running = TrackId::all().filter(|&id| has_chord(id)).collect();
    for &(sample, event) in &studio.wait(AFTER - 1).log.played {
        let (time, track, bytes) = (sample - origin, event.track, event.message.bytes().to_vec());
        let is_mpe = track.is_some_and(|id| preset.document.track(id).setup.mpe);
        match event.message {
            Message::NoteOn(channel, pitch, velocity) => {
                open.insert((track, channel, pitch), take.notes.len());
                let (channel, pitch, velocity) =
                    (if is_mpe { 0 } else { channel.get() }, pitch.get(), velocity.get());
                take.notes.push(Heard { start: time, channel, pitch, velocity, end: AFTER, track });
            }
            Message::NoteOff(channel, pitch, _) => open
                .remove(&(track, channel, pitch))
                .into_iter()
                .for_each(|index| take.notes[index].end = time),
            // The zone's set-up and its members' messages belong to a playback and to a note.
            message
                if is_mpe
                    && (message.channel() != Some(Channel::default())
                        || matches!(bytes[..], [0xB0, 6 | 38 | 100 | 101, _])) => {}
            // Commands have no value that could be sent again.
            Message::Control(_, number, _) if matches!(number.get(), 96 | 97 | 120..) => {}
            message => {
                let length = if matches!(message, Message::Control(..)) { 2 } else { 1 };
                take.values.entry((track, bytes[..length].into())).or_default().push((time, message));
            }
        }
    }
    take.notes.sort();
    take
}

fn is_at_rest(message: &Message) -> bool {
    match *message {
        Message::Control(_, Data::SUSTAIN | Data::SOSTENUTO, value) => !value.is_down(),
        Message::Bend(_, value) => value == Wide::default(),
        _ => false,
    }
}

fn first_difference<T: PartialEq + std::fmt::Debug>(through: &[T], direct: &[T]) -> Result<(), String> {
    let place = (0..through.len().max(direct.len())).find(|&place| through.get(place) != direct.get(place));
    place.map_or(Ok(()), |place| {
        Err(format!("{:?}, but after the jump {:?}", through.get(place), direct.get(place)))
    })
}

fn compare(preset: &Preset, through: &Take, direct: &Take) -> Result<(), String> {
    let key = |note: &Heard| (note.channel, note.pitch);
    let at_start = || direct.notes.iter().filter(|note| note.start <= 0 && note.end > 0);
    // A seek does not know that a note was cut short by another of its pitch on some other track, or
    // longer ago than its own track remembers. It sounds that note as it is written.
    let was_cut = |note: &Heard| {
        let earlier = || through.notes.iter().filter(|old| key(old) == key(note) && old.start <= 0);
        earlier().any(|old| earlier().any(|new| new.start == old.end) || old.track != note.track)
    };
    let mut owners = BTreeMap::new();
    let earlier = through.notes.iter().filter(|note| note.start <= 0);
    let shared = earlier.filter(|note| *owners.entry(key(note)).or_insert(note.track) != note.track);
    let mut revived: BTreeSet<_> = shared.map(key).collect();
    for note in at_start() {
        // One that was missed by a little is played late, and long enough not to click.
        let is_it = |old: &Heard| {
            key(old) == key(note) && old.start <= 0 && (old.end == note.end || note.end <= 10 * MS)
        };
        // A step that was struck ahead of the jump stands for the one that it lands on.
        match through.notes.iter().any(is_it) {
            true => {}
            false if note.start < 0 || was_cut(note) => _ = revived.insert(key(note)),
            false => return Err(format!("{note:?} sounds only after the jump")),
        }
    }
    for note in through.notes.iter().filter(|note| note.start <= 0 && note.end > 0) {
        let chases = note.track.is_some_and(|id| preset.document.track(id).setup.chases());
        let is_long = note.end > 4 * STEP + 10 * MS && chases && !was_cut(note);
        if (note.start == 0 || is_long) && !at_start().any(|other| key(other) == key(note)) {
            return Err(format!("{note:?} is missing after the jump"));
        }
    }

    let later = |take: &Take| {
        let notes = take.notes.iter().filter(|note| note.start > 0);
        Vec::from_iter(
            notes.map(|&note| if revived.contains(&key(&note)) { Heard { end: 0, ..note } } else { note }),
        )
    };
    first_difference(&later(through), &later(direct))?;
    compare_controllers(through, direct)
}

/// Each controller that playing through has set must have the same value from the jump on.
fn compare_controllers(through: &Take, direct: &Take) -> Result<(), String> {
    for (controller, values) in &through.values {
        let others = direct.values.get(controller).map_or(&[][..], Vec::as_slice);
        // A track that goes out on its keys' channel leaves its old values behind when that changes.
        let last = |values: &[(i64, Message)]| values.iter().rfind(|value| value.0 <= 0).map(|value| value.0);
        let has_moved = through.values.iter().any(|(other, others)| {
            other.0 == controller.0 && other.1[0] & 15 != controller.1[0] & 15 && last(others) >= last(values)
        });
        let is_running = !has_moved && controller.0.is_some_and(|id| through.running.contains(&id));
        let changes = values.iter().chain(others).map(|value| value.0).filter(|&time| time > 0);
        for time in changes.chain(is_running.then_some(0)) {
            let at = |values: &[(i64, Message)]| {
                values[..values.partition_point(|value| value.0 <= time)].last().map(|value| value.1)
            };
            let (value, other) = (at(values), at(others));
            if value.is_some_and(|value| {
                other != Some(value) && !(is_at_rest(&value) && other.as_ref().is_none_or(is_at_rest))
            }) {
                return Err(format!(
                    "{value:?} on {:?} at {time}, but after the jump {other:?}",
                    controller.0
                ));
            }
        }
    }
    Ok(())
}

/// Where a jump lands and comes from, in samples, and how many sixteenths a bar has.
#[derive(Clone, Copy, Debug)]
struct Jump {
    to: i64,
    from: i64,
    bar: i64,
}

fn jumps() -> impl Strategy<Value = Jump> {
    let steps = prop_oneof![8 => 1..80_i64, 2 => 80..300_i64];
    let within = prop_oneof![Just(0), 0..STEP];
    let bar = prop_oneof![Just(16), 1..24_i64];
    (steps, within, 0..400 * STEP, bar).no_shrink().prop_map(|(steps, within, from, bar)| Jump {
        to: steps * STEP + within,
        from,
        bar,
    })
}

/// Compares playing from the top with jumping there in an engine that has been playing, while `keys` are held.
fn check(preset: &Preset, jump: Jump, keys: &[u8]) -> Result<(), String> {
    let studio = |from: i64| {
        let mut studio = Studio::playing(preset.clone());
        (studio.block, studio.transport.bar_beats) = (8192, Some(jump.bar as f64 / 4.0));
        studio.locate(from as f64 / (4 * STEP) as f64).press(keys);
        studio
    };
    let through = take(studio(0).wait(jump.to));
    // It must land somewhere else than where it is.
    let from = if (jump.from + 3 * STEP - jump.to).abs() < STEP { jump.from + 9 * STEP } else { jump.from };
    let direct = take(studio(from).wait(3 * STEP).locate(jump.to as f64 / (4 * STEP) as f64));
    compare(preset, &through, &direct).map_err(|fault| format!("{fault}; {jump:?}"))
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn tracks_that_need_no_live_keys_are_the_same_after_a_jump(mut maker in maker(), jump in jumps()) {
        let mut preset = maker.extreme_preset();
        // Otherwise most would wait for hands, and play nothing.
        for id in TrackId::all().filter(|&id| preset.document.track(id).setup.needs_hands()).collect::<Vec<_>>() {
            preset.document.track_mut(id).setup.source = if maker.one_in(2) { Source::Notes } else { Source::Chords };
        }
        assert_holds(preset, |preset| check(preset, jump, &[]));
    }

    #[test]
    fn with_lock_a_held_chord_is_the_same_after_a_jump_but_for_its_echoes(mut maker in maker(), jump in jumps()) {
        assert_holds(maker.extreme_preset(), |preset| {
            let mut locked = preset.clone();
            locked.params.tracks.iter_mut().for_each(|track| (track.lock, track.echoes) = (true, Echoes::default()));
            // A key that passes through is transposed and strummed as it is struck, and when that was is unknown.
            for id in TrackId::all().filter(|&id| preset.document.track(id).setup.source == Source::Arp) {
                if preset.params.track(id).order == Order::Off {
                    locked.document.track_mut(id).setup.chord_follow = false;
                    locked.params.track_mut(id).strum = Default::default();
                }
            }
            check(&locked, jump, &[57, 64, 60])
        });
    }
}
