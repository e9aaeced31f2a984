//! Reading tracker text.

use super::{Cell, LOWEST_NOTE, SHORTEST, row_ticks};
use crate::{Error, Loaded, file, remarks};
use alberti_model::{
    Channel, Gate, Note, NoteLength, Order, Pattern, Pitch, Preset, Rate, Source, Step, StepCount, Tone,
    TrackId, Value, Voice,
};

const METADATA_LIMIT: usize = 1024;

struct Row {
    line: usize,
    digit: u8,
    cells: [Cell; Step::VOICES],
}

/// Reads a song into Notes tracks, each on a channel of its own and none on the drum channel.
pub fn read(text: &str) -> Result<Loaded, Error> {
    file::check_size(text.len() as u64)?;
    let mut preset = Preset::default();
    let mut tracks: Vec<(&str, Vec<Row>)> = Vec::new();
    let mut ignored = Lines::default();
    // Old Mac files end their lines with a lone carriage return.
    let lines = text.split(if text.contains('\n') { '\n' } else { '\r' });
    for (line, number) in lines.zip(1..) {
        let line =
            line.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}' | '\u{1A}'));
        if line.is_empty() {
            continue;
        }
        let wrong = |cause: String| Error::at(format!("line {number}"), cause);
        if line.contains('\0') {
            return Err(wrong("this is not text".into()));
        } else if let Some((key, value)) = line.split_once(':') {
            let metadata = &mut preset.document.info_mut().metadata;
            if !tracks.is_empty() {
                ignored.add(number);
            } else if metadata.len() < METADATA_LIMIT {
                metadata.push((key.trim().into(), value.trim().into()));
            } else {
                return Err(wrong("too much metadata: the limit is 1,024 lines".into()));
            }
        } else if line.starts_with(|c: char| c.is_ascii_digit())
            && !(tracks.is_empty() && is_first_name(line))
        {
            let row = read_row(line, number).map_err(wrong)?;
            let (_, rows) =
                tracks.last_mut().ok_or_else(|| wrong("expected a track's name before its rows".into()))?;
            if rows.len() == StepCount::LIMIT {
                return Err(wrong("too many rows: the limit is 4,096 in a track".into()));
            }
            rows.push(row);
        } else if lacks_duration(line) && !(tracks.is_empty() && line.parse::<u32>().is_ok()) {
            return Err(wrong("expected a duration from 0 to 6 at the start of this row".into()));
        } else if tracks.len() == TrackId::COUNT {
            return Err(wrong(format!(
                "too many tracks: the limit is 16, and `{line:.40}` would start another"
            )));
        } else {
            tracks.push((line, Vec::new()));
        }
    }
    if tracks.iter().all(|(_, rows)| rows.is_empty()) {
        return Err(Error::new("there are no rows: expected a track's name, then rows such as `2 48 52 55`"));
    }

    let mut orphans = Lines::default();
    let channels = Channel::all().filter(|&channel| channel != Channel::DRUMS).cycle();
    for ((id, channel), (name, rows)) in TrackId::all().zip(channels).zip(&tracks) {
        let rate = commonest_rate(rows);
        let params = preset.params.track_mut(id);
        (params.on, params.order, params.rate, params.gate) = (true, Order::Off, rate, Gate::clamped(100));
        let track = preset.document.track_mut(id);
        (track.setup.name, track.setup.source, track.setup.channel) =
            ((*name).into(), Source::Notes, Some(channel));
        if !rows.is_empty() {
            track.patterns[0] = pattern(rows, rate, &mut orphans).into();
        }
    }
    let empty = tracks
        .iter()
        .map(|(name, rows)| (rows.is_empty(), format!("\"{}\"", crate::error::printable(name, 40))));
    let has_tempo = preset.document.info.metadata.iter().any(|(key, _)| key.eq_ignore_ascii_case("tempo"));
    let remarks = [
        ignored.remark("`key:value` inside a track was ignored"),
        orphans.remark("`==` with no note to sustain was read as silence"),
        remarks::list("Read as the name of a track with no rows", empty),
        has_tempo.then(|| "`tempo` is kept as metadata; it does not set the tempo.".into()),
    ];
    Ok(Loaded { preset, remarks: remarks.into_iter().flatten().collect() })
}

/// Whether a line that begins with a digit, ahead of every track, is a name such as `303 Bass`. One
/// that reads as a row is more likely a row whose track has lost its name.
fn is_first_name(line: &str) -> bool {
    read_row(line, 0).is_err()
}

/// Whether a line is only cells. Taking it for a name would silently split the track.
fn lacks_duration(line: &str) -> bool {
    line.split_whitespace().all(|word| read_cell(word).is_some())
}

fn read_cell(word: &str) -> Option<Cell> {
    match word.as_bytes() {
        b".." => Some(Cell::Silence),
        b"==" => Some(Cell::Sustain),
        [b'0'..=b'9'] | [b'0'..=b'9', _] => word.parse().ok().map(Cell::Start),
        _ => None,
    }
}

fn read_row(line: &str, number: usize) -> Result<Row, String> {
    let mut words = line.split_whitespace();
    let first = words.next().unwrap_or_default();
    let digit =
        first.parse().ok().filter(|&digit| first.len() == 1 && digit <= SHORTEST).ok_or_else(|| {
            format!(
                "`{first:.40}` is not a duration: expected 0 (whole note) to 6 (sixty-fourth); \
             only the first track's name can begin with a digit"
            )
        })?;
    let mut cells = [Cell::Silence; Step::VOICES];
    for (word, column) in words.zip(1..) {
        let cell = cells.get_mut(column - 1).ok_or("too many cells: the limit is 8 in a row")?;
        *cell = read_cell(word).ok_or_else(|| {
            format!("cell {column} is `{word:.40}`: expected a note from 0 to 99, `==` or `..`")
        })?;
    }
    Ok(Row { line: number, digit, cells })
}

fn rate_of(digit: u8) -> Rate {
    Rate::from_ticks(row_ticks(digit)).unwrap_or_default()
}

fn commonest_rate(rows: &[Row]) -> Rate {
    let uses = |digit: &u8| rows.iter().filter(|row| row.digit == *digit).count();
    (0..=SHORTEST).max_by_key(uses).filter(|_| !rows.is_empty()).map(rate_of).unwrap_or_default()
}

fn pattern(rows: &[Row], rate: Rate, orphans: &mut Lines) -> Pattern {
    let mut pattern = Pattern::new(StepCount::of(rows.len()));
    let mut sounding = [false; Step::VOICES];
    for (index, (row, step)) in rows.iter().zip(pattern.steps_mut()).enumerate() {
        step.value = Some(rate_of(row.digit)).filter(|&value| value != rate);
        for (voice, sounding) in Voice::all().zip(&mut sounding) {
            match row.cells[voice.index()] {
                Cell::Silence => *sounding = false,
                Cell::Sustain if *sounding => {}
                Cell::Sustain => orphans.add(row.line),
                Cell::Start(number) => {
                    *sounding = true;
                    let held =
                        rows[index + 1..].iter().take_while(|row| row.cells[voice.index()] == Cell::Sustain);
                    let length = NoteLength::from_steps((1 + held.count()) as f64);
                    let tone = Tone::Fixed(Pitch::clamped(LOWEST_NOTE + i32::from(number)));
                    step.put(Note { voice, length, ..Note::new(tone) });
                }
            }
        }
    }
    pattern
}

/// Where something first happened, and how often.
#[derive(Default)]
struct Lines {
    first: Option<usize>,
    count: usize,
}

impl Lines {
    fn add(&mut self, line: usize) {
        self.first.get_or_insert(line);
        self.count += 1;
    }

    fn remark(&self, what: &str) -> Option<String> {
        let first = self.first?;
        Some(match self.count - 1 {
            0 => format!("Line {first}: {what}."),
            more => format!("Line {first} and {}: {what}.", remarks::count(more, "more place")),
        })
    }
}
