//! A performance as a format 1 file.

use alberti_model::{Document, Message, Metre, Performance, TrackId, Value};
use midly::num::{u24, u28};
use midly::{Format, Header, MetaMessage, Smf, Timing, TrackEvent, TrackEventKind, live::LiveEvent};

const TICKS_PER_QUARTER: u16 = 960;

/// A MIDI file that begins at the performance's start: a track for the name, tempo, metre and
/// sections, one for each track that played, and one for what passed through.
pub fn write(performance: &Performance, document: &Document) -> Vec<u8> {
    let tick = |beat: f64| ((beat - performance.start) * f64::from(TICKS_PER_QUARTER)).round() as u64;
    let meta = |message| (0, TrackEventKind::Meta(message));
    let metre = performance.metre;
    let conductor = [
        meta(MetaMessage::TrackName(document.info.name.as_bytes())),
        meta(MetaMessage::Tempo(u24::new((60e6 / performance.tempo.bpm()).round() as u32))),
        meta(MetaMessage::TimeSignature(metre.beats.get(), metre.unit.get(), metronome_clocks(metre), 8)),
    ];
    let end = tick(performance.end);
    let mut sections: Vec<_> = document
        .info
        .sections
        .iter()
        .map(|section| (document.info.bar_start(section.bar), &section.name))
        .collect();
    sections.sort_by(|a, b| a.0.total_cmp(&b.0));
    let markers =
        sections.into_iter().filter(|section| (performance.start..performance.end).contains(&section.0));
    let markers =
        markers.map(|(beat, name)| (tick(beat), TrackEventKind::Meta(MetaMessage::Marker(name.as_bytes()))));
    let mut file = Smf::new(Header::new(Format::Parallel, Timing::Metrical(TICKS_PER_QUARTER.into())));
    file.tracks.push(with_deltas(conductor.into_iter().chain(markers), end));
    let mut tracks: Vec<_> = TrackId::all().map(Some).chain([None]).collect();
    // Players send the events of one tick track by track, and a sound must be set up before its notes.
    let sets_up = |message| matches!(message, Message::Program(..) | Message::Control(..));
    if performance.messages.iter().any(|timed| timed.track.is_none() && sets_up(timed.message)) {
        tracks.rotate_right(1);
    }
    for track in tracks {
        let own = performance.messages.iter().filter(|timed| timed.track == track);
        let mut events = own.filter_map(|timed| Some((tick(timed.beat), event(timed.message)?))).peekable();
        if events.peek().is_some() {
            let name = track.map_or("Thru", |id| document.track(id).title());
            let name = meta(MetaMessage::TrackName(name.as_bytes()));
            file.tracks.push(with_deltas(std::iter::once(name).chain(events), end));
        }
    }
    let mut bytes = Vec::new();
    file.write(&mut bytes).expect("18 tracks of less than 4 GiB fit in a MIDI file");
    bytes
}

/// The MIDI clocks between two clicks: a beat of the metre, or three in 6/8, 9/8, 12/16 and the like.
fn metronome_clocks(metre: Metre) -> u8 {
    let (beats, unit) = (metre.beats.get(), metre.unit.get());
    let is_compound = beats > 3 && beats.is_multiple_of(3) && unit >= 2;
    (if is_compound { 3 * 96_u16 } else { 96 } >> unit) as u8
}

/// Clock and other system messages have no place in a file.
fn event(message: Message) -> Option<TrackEventKind<'static>> {
    match LiveEvent::parse(&message.bytes()).ok()? {
        LiveEvent::Midi { channel, message } => Some(TrackEventKind::Midi { channel, message }),
        _ => None,
    }
}

fn with_deltas<'a>(events: impl Iterator<Item = (u64, TrackEventKind<'a>)>, end: u64) -> Vec<TrackEvent<'a>> {
    let longest = u64::from(u28::max_value().as_int());
    let mut now = 0;
    let events = events.chain([(end, TrackEventKind::Meta(MetaMessage::EndOfTrack))]);
    let timed = events.map(|(tick, kind)| {
        let delta = tick.saturating_sub(now).min(longest);
        now += delta;
        TrackEvent { delta: u28::new(delta as u32), kind }
    });
    timed.collect()
}
