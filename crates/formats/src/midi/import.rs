//! MIDI files and performances as presets of Notes tracks.

use super::controls;
use super::fit::{self, Part};
use super::parse::{self, File};
use crate::remarks::{self, count};
use crate::{Error, Loaded, text};
use alberti_model::{
    Bar, Channel, Document, Message, Performance, PlayedNote, Rate, Section, TimedMessage, Value,
};
use std::collections::BTreeMap;

/// How music is laid on steps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Import {
    /// Moves the start and end of every note to the nearest multiple of this. `None` keeps the
    /// timing as it was played.
    pub quantise: Option<Rate>,
}

/// Reads a MIDI file (format 0, 1 or 2, RMID or karaoke) into Notes tracks of equal length, one
/// for each channel of each of the file's tracks.
pub fn import(bytes: &[u8], options: Import) -> Result<Loaded, Error> {
    let file = parse::parse(bytes)?;
    let (mut parts, mut guessed) = (Vec::new(), false);
    let mut decode = |bytes: Option<&[u8]>| {
        let (name, guess) = text::decode_name(bytes.unwrap_or_default());
        guessed |= guess;
        name.replace(char::is_control, " ").trim().chars().take(200).collect::<String>()
    };
    let (mut title, mut sources) = (String::new(), Vec::new());
    for (index, track) in file.tracks.iter().enumerate() {
        let timed = track.events.iter().map(|event| TimedMessage {
            beat: file.beats(event.tick),
            track: None,
            message: event.message,
        });
        let played =
            Performance { messages: timed.collect(), end: file.beats(track.end), ..Performance::default() };
        let (notes, first) = (played.notes(), parts.len());
        if !notes.is_empty() {
            parts.extend(by_channel(&decode(track.name.as_deref()), notes));
        } else if index == 0 {
            title = decode(track.name.as_deref());
        }
        sources.push((first..parts.len(), played.messages));
    }
    if parts.is_empty() {
        let damage = file.damage.first().map(|damage| format!(". {damage}")).unwrap_or_default();
        return Err(Error::new(format!("this MIDI file has no notes{damage}")));
    }
    let left: Vec<_> = sources
        .into_iter()
        .flat_map(|(own, messages)| controls::attach(&mut parts, own, &messages))
        .collect();
    let end = file.beats(file.tracks.iter().map(|track| track.end).max().unwrap_or(0));
    let mut loaded = fit::lay_out(parts, end, file.metre(), options.quantise)?;
    let info = loaded.preset.document.info_mut();
    (info.name, info.tempo) = (title, file.tempo());
    for (tick, name) in &file.markers {
        let mut section = Section::default();
        section.bar = Bar::from_index((file.beats(*tick) / info.metre.bar_beats()).round() as usize);
        section.name = decode(Some(name));
        info.sections.retain(|other| other.bar != section.bar);
        info.sections.push(section);
    }
    info.sections.sort_by_key(|section| section.bar);
    let copyright = Some(decode(file.copyright.as_deref())).filter(|notice| !notice.is_empty());
    info.metadata.extend(copyright.map(|notice| ("copyright".into(), notice)));

    loaded.remarks.extend(remarks::shortened(file.damage.clone()));
    loaded.remarks.extend(timing_remarks(&file));
    let others = [(file.sysex_count, "SysEx message"), (file.text_count, "text or lyric event")];
    loaded.remarks.extend(remarks::counted("Left out", besides_notes(left).into_iter().chain(others)));
    if guessed {
        loaded.remarks.push("A name is not UTF-8, so it was read as Windows-1252 and may look wrong.".into());
    }
    Ok(loaded)
}

/// Lays a performance on Notes tracks of equal length, one for each channel of each track that
/// played. `document` gives their names.
pub fn import_performance(
    performance: &Performance,
    document: &Document,
    options: Import,
) -> Result<Loaded, Error> {
    let mut tracks: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for note in performance.notes() {
        let beat = (note.beat - performance.start).max(0.0);
        tracks.entry(note.track).or_default().push(PlayedNote { beat, ..note });
    }
    let (mut parts, mut places, mut left) = (Vec::new(), BTreeMap::new(), Vec::new());
    for (track, notes) in tracks {
        let first = parts.len();
        parts.extend(by_channel(track.map_or("Thru", |id| document.track(id).title()), notes));
        places.insert(track, first..parts.len());
    }
    for timed in &performance.messages {
        let timed = TimedMessage { beat: (timed.beat - performance.start).max(0.0), ..*timed };
        left.extend(controls::attach(
            &mut parts,
            places.get(&timed.track).cloned().unwrap_or_default(),
            &[timed],
        ));
    }
    if parts.is_empty() {
        return Err(Error::new("no notes have been played"));
    }
    let mut loaded =
        fit::lay_out(parts, performance.end - performance.start, performance.metre, options.quantise)?;
    loaded.preset.document.info_mut().tempo = performance.tempo;
    loaded.remarks.extend(remarks::counted("Left out", besides_notes(left)));
    Ok(loaded)
}

fn by_channel(name: &str, notes: Vec<PlayedNote>) -> Vec<Part> {
    let mut channels: BTreeMap<Channel, Vec<_>> = BTreeMap::new();
    for note in notes {
        channels.entry(note.channel).or_default().push(note);
    }
    let is_alone = channels.len() == 1;
    let part = |(channel, notes)| {
        let name = match name {
            "" if channel == Channel::DRUMS => "Drums".into(),
            "" => format!("Channel {channel}"),
            _ if is_alone => name.into(),
            _ => format!("Ch {channel} {name}"),
        };
        Part { name, channel, notes, controls: Vec::new() }
    };
    channels.into_iter().map(part).collect()
}

fn besides_notes(messages: Vec<Message>) -> [(usize, &'static str); 5] {
    let mut counts =
        ["sustain pedal move", "controller change", "program change", "pitch bend", "pressure change"]
            .map(|thing| (0, thing));
    for message in messages {
        let place = match message {
            Message::Control(_, alberti_model::Data::SUSTAIN, _) => 0,
            Message::Control(..) => 1,
            Message::Program(..) => 2,
            Message::Bend(..) => 3,
            Message::Pressure(..) | Message::KeyPressure(..) => 4,
            _ => continue,
        };
        counts[place].0 += 1;
    }
    counts
}

fn timing_remarks(file: &File) -> Vec<String> {
    fn changes<T: PartialEq>(list: &[(u64, T)]) -> usize {
        list.windows(2).filter(|pair| pair[0].1 != pair[1].1).count()
    }
    let (tempos, metres) = (file.heard(&file.tempos), file.heard(&file.metres));
    let mut remarks = Vec::new();
    let bpm = file.main_bpm();
    let lost = changes(tempos).max(usize::from(tempos.iter().any(|change| change.1 != bpm)));
    if lost > 0 {
        let (tempo, lost) = (file.tempo(), count(lost, "tempo change"));
        remarks.push(format!(
            "A preset has one tempo, {tempo}, at which the file spends most time. Left out: {lost}."
        ));
    }
    if (bpm - file.tempo().bpm()).abs() > 0.01 {
        remarks.push(format!("The tempo of {bpm:.1} BPM is out of range, and became {}.", file.tempo()));
    }
    let lost = changes(metres) + usize::from(matches!(metres.first(), Some((_, None))));
    if lost > 0 {
        let lost = count(lost, "time signature change");
        remarks.push(format!("A preset has one time signature, {}. Left out: {lost}.", file.metre()));
    }
    if file.format == 2 && file.tracks.len() > 1 {
        remarks.push("The file's tracks are separate sequences (format 2); here they start together.".into());
    }
    remarks
}
