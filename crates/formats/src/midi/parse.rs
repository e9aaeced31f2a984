//! The chunks and events of a MIDI file.
//!
//! `midly` either refuses a damaged file or drops the rest of the track without a word, and it ends
//! running status at a SysEx, which real files do not. This reader keeps what is sound and says
//! where it stopped.

use crate::{Error, file};
use alberti_model::{BeatUnit, Beats, Message, Metre, Tempo, Value};
use std::collections::BTreeMap;

/// A note-on and a note-off for each note of the largest preset, and as many again.
const EVENT_LIMIT: usize = 4 << 20;

/// As many as a song has sections.
const MARKER_LIMIT: usize = 128;

#[derive(Clone, Copy)]
pub(super) struct Event {
    pub tick: u64,
    pub message: Message,
}

#[derive(Default)]
pub(super) struct FileTrack {
    pub name: Option<Vec<u8>>,
    pub events: Vec<Event>,
    pub end: u64,
}

#[derive(Default)]
pub(super) struct File {
    pub format: u16,
    pub tracks: Vec<FileTrack>,
    /// Ticks and quarter notes a minute, in time order.
    pub tempos: Vec<(u64, f64)>,
    /// `None` for one that Alberti has no way to show.
    pub metres: Vec<(u64, Option<Metre>)>,
    pub copyright: Option<Vec<u8>>,
    pub sysex_count: usize,
    pub markers: Vec<(u64, Vec<u8>)>,
    /// Lyrics and other text.
    pub text_count: usize,
    /// Where the file is damaged.
    pub damage: Vec<String>,
    ticks_per_quarter: f64,
    event_count: usize,
}

impl File {
    pub fn beats(&self, tick: u64) -> f64 {
        tick as f64 / self.ticks_per_quarter
    }

    /// The tick of the first note. Of several tempos or metres before it, the last is the one heard.
    fn opening(&self) -> u64 {
        let first_note = |track: &FileTrack| {
            track
                .events
                .iter()
                .find(|event| matches!(event.message, Message::NoteOn(..)))
                .map(|event| event.tick)
        };
        self.tracks.iter().filter_map(first_note).min().unwrap_or(0)
    }

    /// The part of a list of changes that starts with the one in force at the first note.
    pub fn heard<'a, T>(&self, changes: &'a [(u64, T)]) -> &'a [(u64, T)] {
        let opening = self.opening();
        &changes[changes.partition_point(|change| change.0 <= opening).saturating_sub(1)..]
    }

    /// The quarter notes a minute at which the most time passes, from the first note to the last.
    pub fn main_bpm(&self) -> f64 {
        let (opening, usual) = (self.opening(), Tempo::default().bpm());
        let last = self.tracks.iter().filter_map(|track| track.events.last()).map(|event| event.tick).max();
        let within = |tick: u64| tick.min(last.unwrap_or(0)).max(opening);
        let starts = std::iter::once((0, usual)).chain(self.tempos.iter().copied());
        let ends = self.tempos.iter().map(|change| change.0).chain([u64::MAX]);
        let mut times = BTreeMap::new();
        for ((from, bpm), to) in starts.zip(ends).filter(|((from, _), to)| within(*to) > within(*from)) {
            *times.entry(bpm.to_bits()).or_insert(0.0) += (within(to) - within(from)) as f64 / bpm;
        }
        let longest =
            times.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)).map(|(bits, _)| f64::from_bits(bits));
        longest.or(self.heard(&self.tempos).first().map(|change| change.1)).unwrap_or(usual)
    }

    pub fn tempo(&self) -> Tempo {
        Tempo::from_bpm(self.main_bpm())
    }

    pub fn metre(&self) -> Metre {
        self.heard(&self.metres).first().and_then(|&(_, metre)| metre).unwrap_or_default()
    }
}

pub(super) fn parse(bytes: &[u8]) -> Result<File, Error> {
    file::check_size(bytes.len() as u64)?;
    let start = header_offset(bytes).ok_or_else(|| match bytes {
        [] => Error::new("the file is empty"),
        _ => Error::new("this is not a MIDI file: it does not begin with `MThd`"),
    })?;
    let mut rest = Cursor { bytes, at: start };
    let header = rest.chunk().map(|(_, body, _)| body.remaining());
    let Some(&[f0, f1, n0, n1, d0, d1, ..]) = header else {
        return Err(Error::at(format!("byte {start}"), "the header is cut short"));
    };
    let mut file = File { format: u16::from_be_bytes([f0, f1]), ..File::default() };
    if file.format > 2 {
        let cause = format!("the format is {}: expected 0, 1 or 2", file.format);
        return Err(Error::at(format!("byte {}", start + 8), cause));
    }
    let promised = usize::from(u16::from_be_bytes([n0, n1]));
    while let Some((id, body, whole)) = rest.chunk().filter(|_| file.tracks.len() < usize::from(u16::MAX)) {
        if id == b"MTrk" {
            read_track(body, whole, &mut file)?;
        }
    }
    if file.tracks.len() < promised {
        let found = file.tracks.len();
        file.damage.push(format!("The header promises {promised} tracks, but the file has {found}."));
    }
    file.tempos.sort_by_key(|change| change.0);
    file.metres.sort_by_key(|change| change.0);
    file.ticks_per_quarter = if d0 < 0x80 {
        f64::from(u16::from_be_bytes([d0, d1]))
    } else {
        // Frames a second and ticks a frame: clock time, laid on the beats of the main tempo.
        let frames = if d0.wrapping_neg() == 29 { 30_000.0 / 1001.0 } else { f64::from(d0.wrapping_neg()) };
        let ticks = frames * f64::from(d1) * 60.0 / file.tempo().bpm();
        file.tempos = vec![(0, file.tempo().bpm())];
        ticks
    };
    if file.ticks_per_quarter == 0.0 {
        return Err(Error::at(format!("byte {}", start + 12), "the time division is 0"));
    }
    Ok(file)
}

/// Where the MIDI data begins: at the start, in an RMID file's `data` chunk, or after MacBinary's header.
pub(crate) fn header_offset(bytes: &[u8]) -> Option<usize> {
    let is_header = |at: &usize| bytes.get(*at..).is_some_and(|rest| rest.starts_with(b"MThd"));
    if !(bytes.starts_with(b"RIFF") && bytes.get(8..12) == Some(b"RMID")) {
        return [0, 128].into_iter().find(|at| is_header(at) && (*at == 0 || bytes[0] == 0));
    }
    let mut at = 12_usize;
    loop {
        let &[a, b, c, d, l0, l1, l2, l3] = bytes.get(at..)?.first_chunk()?;
        if &[a, b, c, d] == b"data" {
            return Some(at + 8).filter(is_header);
        }
        let length = u32::from_le_bytes([l0, l1, l2, l3]) as usize;
        at = at.checked_add(8)?.checked_add(length)?.checked_add(length % 2)?;
    }
}

fn read_track(mut body: Cursor, whole: bool, file: &mut File) -> Result<(), Error> {
    let mut track = FileTrack::default();
    let mut running_status = None;
    let mut ended = false;
    let mut fault = None;
    while !ended && fault.is_none() && !body.remaining().is_empty() {
        let at = body.at;
        match read_event(&mut body, &mut running_status, &mut track, file) {
            Some(is_end) => ended = is_end,
            None => fault = Some(at),
        }
        file.event_count += 1;
        if file.event_count > EVENT_LIMIT {
            return Err(Error::new("too many events: the limit is 4,194,304 in a MIDI file"));
        }
    }
    let number = file.tracks.len() + 1;
    match fault {
        _ if !whole && !ended => {
            file.damage
                .push(format!("The file ends in the middle of its track {number}; what is there was read."));
        }
        Some(at) => {
            file.damage
                .push(format!("The file's track {number} is damaged at byte {at}; it was read up to there."));
        }
        None => {}
    }
    file.tracks.push(track);
    Ok(())
}

/// Whether the event ends the track; `None` if it makes no sense.
fn read_event(
    body: &mut Cursor,
    running_status: &mut Option<u8>,
    track: &mut FileTrack,
    file: &mut File,
) -> Option<bool> {
    let tick = track.end + u64::from(body.number()?);
    let status = match *body.remaining().first()? {
        0x80.. => body.take(1)?[0],
        _ => (*running_status)?,
    };
    let mut is_end = false;
    match status {
        0xFF => {
            let kind = body.take(1)?[0];
            is_end = kind == 0x2F;
            if !is_end {
                read_meta(kind, body.counted()?, tick, track, file);
            }
        }
        0xF0 | 0xF7 => {
            body.counted()?;
            file.sysex_count += 1;
        }
        0xF1..=0xFE => return None,
        _ => {
            *running_status = Some(status);
            let data = body.take(if (0xC0..0xE0).contains(&status) { 1 } else { 2 })?;
            let message = Message::from_bytes(&[status, data[0], data[data.len() - 1]])?;
            track.events.push(Event { tick, message });
        }
    }
    track.end = tick;
    Some(is_end)
}

fn read_meta(kind: u8, data: &[u8], tick: u64, track: &mut FileTrack, file: &mut File) {
    match (kind, data) {
        (0x02, _) if file.copyright.is_none() => file.copyright = Some(data.into()),
        (0x03, _) if track.name.is_none() => track.name = Some(data.into()),
        (0x06, _) if file.markers.len() < MARKER_LIMIT => file.markers.push((tick, data.into())),
        (0x01 | 0x05..=0x07, _) => file.text_count += 1,
        (0x51, &[a, b, c]) if [a, b, c] != [0; 3] => {
            file.tempos.push((tick, 60e6 / f64::from(u32::from_be_bytes([0, a, b, c]))));
        }
        (0x58, &[beats, unit, ..]) => {
            let metre = Beats::new(beats.into()).zip(BeatUnit::new(unit.into()));
            file.metres.push((tick, metre.map(|(beats, unit)| Metre { beats, unit })));
        }
        _ => {}
    }
}

/// A place in the file. `bytes` starts where the file does, so that `at` can be reported.
#[derive(Clone, Copy)]
struct Cursor<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl<'a> Cursor<'a> {
    fn remaining(self) -> &'a [u8] {
        &self.bytes[self.at..]
    }

    fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        let taken = self.remaining().get(..count)?;
        self.at += count;
        Some(taken)
    }

    /// A variable-length number.
    fn number(&mut self) -> Option<u32> {
        let length = self.remaining().iter().take(4).position(|&byte| byte < 0x80)? + 1;
        Some(self.take(length)?.iter().fold(0, |number, &byte| number << 7 | u32::from(byte & 0x7F)))
    }

    fn counted(&mut self) -> Option<&'a [u8]> {
        let length = self.number()?;
        self.take(length as usize)
    }

    /// The next chunk's id and body, and whether all of the body is there.
    fn chunk(&mut self) -> Option<(&'a [u8], Self, bool)> {
        let (id, length) = self.take(8)?.split_at(4);
        let length = u32::from_be_bytes(length.try_into().ok()?) as usize;
        let present = length.min(self.remaining().len());
        let body = Self { bytes: &self.bytes[..self.at + present], at: self.at };
        self.at += present;
        Some((id, body, present == length))
    }
}
