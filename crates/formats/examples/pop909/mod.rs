//! The songs of POP909-CL, github.com/AndyWeasley2004/POP909-CL-Dataset (MIT licence): piano
//! arrangements from POP909 (Wang and others, 2020) with chord labels that musicians corrected (Yao
//! and others, 2025).

use alberti_formats::{file, midi};
use alberti_model::{Chord, Key, Message, Performance, Value};
use std::error::Error;

/// The triads and seventh chords. Only beats with one of these as their label are counted.
const COUNTED: [&str; 13] =
    ["", "m", "dim", "aug", "sus2", "sus4", "7", "maj7", "m7", "m7b5", "dim7", "mMaj7", "7#5"];
const LABEL_CHANNEL: u8 = 2;

pub struct Song {
    /// The music, without its labels.
    pub music: Performance,
    /// The pitch classes of the label in the middle of each quarter note, if that one is counted.
    pub labels: Vec<Option<u16>>,
}

/// One bit for each pitch class that a chord sounds.
pub fn classes(chord: Chord) -> u16 {
    chord.pitch_classes_with_bass().iter().fold(0, |classes, key| classes | 1 << key.get())
}

/// The songs that the command line asks for as `FOLDER FIRST LAST`.
pub fn songs_from_arguments() -> Result<Vec<Song>, Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [folder, first, last] = arguments.as_slice() else {
        return Err("expected the POP909_processed folder, and the numbers of the first and last song".into());
    };
    let wanted = first.parse::<u32>()?..=last.parse()?;
    let mut counted = Vec::new();
    for suffix in COUNTED {
        let kind = suffix.parse()?;
        counted.extend(Key::all().map(|root| classes(Chord::new(root, kind))));
    }
    let entries = std::fs::read_dir(folder).map_err(|error| format!("{folder}: {error}"))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>, std::io::Error>>()?;
    paths.sort();
    // One file has a space after its number.
    paths.retain(|path| {
        let number = path.file_stem().and_then(|stem| stem.to_str()?.trim().parse::<u32>().ok());
        number.is_some_and(|number| wanted.contains(&number))
    });
    if paths.is_empty() {
        return Err(format!("{folder} has no songs from {first} to {last}").into());
    }
    let read = |path| midi::read_performance(&file::read(path)?).map_err(|error| error.in_file(path));
    paths.iter().map(|path| Ok(song(read(path)?, &counted))).collect()
}

fn song(mut music: Performance, counted: &[u16]) -> Song {
    let mut labels = vec![0_u16; music.end.ceil() as usize];
    for note in music.notes().iter().filter(|note| note.channel.get() == LABEL_CHANNEL) {
        let next_middle = |beat: f64| (beat - 0.5).ceil() as usize;
        for label in &mut labels[next_middle(note.beat)..next_middle(note.beat + note.length)] {
            *label |= 1 << (note.pitch.get() % 12);
        }
    }
    music.messages.retain(|timed| match timed.message {
        Message::NoteOn(channel, ..) | Message::NoteOff(channel, ..) => channel.get() != LABEL_CHANNEL,
        _ => true,
    });
    Song {
        music,
        labels: labels.into_iter().map(|label| counted.contains(&label).then_some(label)).collect(),
    }
}
