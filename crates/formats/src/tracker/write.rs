//! Writing tracker text, within the limits of seqt.

use super::{Cell, LOWEST_NOTE, SHORTEST, row_ticks};
use crate::{Error, Exported, hub, remarks};
use alberti_model::{
    Direction, LaneKind, OneFinger, Order, ParamId, Pattern, PatternId, Preset, STEP_UNITS, Scale, Source,
    Step, StepCount, Ticks, TrackId, TrackParam, Value, is_default,
};
use std::fmt::Write;

const TRACK_LIMIT: usize = 15;
/// For metadata and track names together.
const RECORD_LIMIT: usize = 32;
const RECORD_BYTES: usize = 29;
const NAME_BYTES: usize = 28;

type Cells = [Cell; Step::VOICES];

/// How many of each thing did not carry over.
#[derive(Default)]
struct Losses {
    out_of_range: usize,
    crowded_out: usize,
    retimed: usize,
    shortened: usize,
    triplets: usize,
    rows: usize,
    renamed: usize,
    metadata: usize,
}

/// Writes what each track that is on plays: its pattern, or its chain laid end to end.
pub fn write(preset: &Preset) -> Result<Exported, Error> {
    let source = |id: &TrackId| preset.document.track(*id).setup.source;
    let (arps, mut tracks): (Vec<_>, Vec<_>) =
        preset.active_tracks().partition(|id| matches!(source(id), Source::Arp | Source::Chords));
    if tracks.is_empty() {
        return Err(Error::new(
            "there is nothing to write: no track with notes of its own is on (export an arpeggio or chords as MIDI first)",
        ));
    }
    let surplus = tracks.split_off(tracks.len().min(TRACK_LIMIT));
    let mut lost = Losses::default();
    let mut text = metadata(preset, RECORD_LIMIT - tracks.len(), &mut lost);
    for &id in &tracks {
        let title = preset.document.track(id).title();
        let name = track_name(title);
        lost.renamed += usize::from(name != title);
        let _ = write!(text, "{}{name}\n\n", if text.is_empty() { "" } else { "\n" });
        for (digit, cells) in rows(preset, id, &mut lost) {
            write_row(&mut text, digit, &cells);
        }
    }
    let named = |id: &TrackId| (true, format!("track {id}"));
    let of_source = |wanted| arps.iter().filter(|id| source(id) == wanted).map(named).collect::<Vec<_>>();
    let relative = tracks.iter().filter(|id| source(id) != Source::Notes);
    let remarks = [
        remarks::list("Left out, as an Arp track has no notes of its own", of_source(Source::Arp)),
        remarks::list("Left out, as a Chords track has no notes of its own", of_source(Source::Chords)),
        remarks::list("Left out, as seqt holds 15 tracks", surplus.iter().map(named)),
        remarks::list("Written as played over C major on middle C", relative.map(named)),
        remarks::counted("Left out, as seqt holds 4,096 rows in a track", [(lost.rows, "step")]),
        remarks::counted("Left out, as seqt plays only C0 to D#8", [(lost.out_of_range, "note")]),
        remarks::counted("Left out, as no column was free", [(lost.crowded_out, "note")]),
        remarks::counted("Cut short, as the column was needed", [(lost.shortened, "note")]),
        remarks::counted("Rounded to whole rows", [(lost.retimed, "note")]),
        remarks::counted("Rounded to sixty-fourths, as seqt has no triplets", [(lost.triplets, "step")]),
        remarks::counted(
            "Changed or left out to fit seqt",
            [(lost.renamed, "track name"), (lost.metadata, "metadata line")],
        ),
        remarks::list("Tracker text has no place for", features(preset, &tracks)),
    ];
    Ok(Exported { bytes: text.into(), remarks: remarks.into_iter().flatten().collect() })
}

fn one_line(text: &str, bytes: usize) -> String {
    let line = text.replace(|c: char| c.is_control() || matches!(c, '\u{FEFF}' | '\u{200B}'), " ");
    let line = line.trim();
    line[..line.floor_char_boundary(bytes)].trim_end().into()
}

fn metadata(preset: &Preset, room: usize, lost: &mut Losses) -> String {
    let mut text = String::new();
    let records = preset.document.info.metadata.iter().filter(|(key, _)| key != hub::PADDING_KEY);
    for (index, (key, value)) in records.enumerate() {
        let short_key = one_line(&key.replace(':', " "), RECORD_BYTES);
        let short_value = one_line(value, RECORD_BYTES - short_key.len());
        lost.metadata += usize::from(index >= room || (&short_key, &short_value) != (key, value));
        if index < room {
            let _ = writeln!(text, "{short_key}:{short_value}");
        }
    }
    text
}

/// A name that no reader takes for metadata, a row or a preset file.
fn track_name(title: &str) -> String {
    let name = one_line(&title.replace(':', " "), NAME_BYTES);
    if name.is_empty() || name.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '.' | '=' | '{')) {
        one_line(&format!("Track {name}"), NAME_BYTES)
    } else {
        name
    }
}

/// The patterns that a track plays, in order.
fn played(preset: &Preset, id: TrackId) -> Vec<PatternId> {
    let chain = &preset.document.track(id).chain;
    if preset.params.track(id).pattern.pattern().is_some() || chain.is_empty() {
        return vec![preset.current_pattern(id)];
    }
    chain.iter().flat_map(|entry| std::iter::repeat_n(entry.pattern, entry.repeats.get().into())).collect()
}

fn rows(preset: &Preset, id: TrackId, lost: &mut Losses) -> Vec<(u8, Cells)> {
    let patterns: Vec<_> = played(preset, id).into_iter().map(|slot| preset.pattern(id, slot)).collect();
    let total: usize = patterns.iter().map(|pattern| pattern.steps().len()).sum();
    let as_played = |pattern: &Pattern, step: &Step| {
        let mut played = if pattern.rest { Step::default() } else { step.clone() };
        played.value = step.value.or(pattern.rate);
        played
    };
    let steps =
        patterns.iter().flat_map(|pattern| pattern.steps().iter().map(|step| as_played(pattern, step)));
    let steps: Vec<_> = steps.take(StepCount::LIMIT).collect();
    let steps: Vec<_> = steps.iter().collect();
    let params = preset.params.track(id);
    let grid = cells(&steps, params.transpose.raw(), lost);

    let shortest = row_ticks(SHORTEST);
    let (mut rows, mut exact, mut written): (Vec<_>, Ticks, Ticks) = (Vec::new(), 0, 0);
    let mut done = 0;
    for (step, mut cells) in steps.iter().zip(grid) {
        exact += step.ticks(params.rate);
        // Rounding each end, not each length, keeps triplets from drifting.
        let mut left = ((exact - written + shortest / 2) / shortest * shortest).max(shortest);
        written += left;
        lost.triplets += usize::from(left != step.ticks(params.rate));
        // A dotted or very long step is several rows, tied.
        while let Some(digit) = (0..=SHORTEST).find(|&digit| row_ticks(digit) <= left) {
            rows.push((digit, cells));
            cells = cells.map(|cell| if cell == Cell::Silence { cell } else { Cell::Sustain });
            left -= row_ticks(digit);
        }
        if rows.len() > StepCount::LIMIT {
            rows.truncate(StepCount::LIMIT);
            break;
        }
        done += 1;
    }
    lost.rows += total - done;
    rows
}

fn cells(steps: &[&Step], transpose: i32, lost: &mut Losses) -> Vec<Cells> {
    let mut grid = vec![Cells::default(); steps.len()];
    let notes =
        steps.iter().enumerate().flat_map(|(index, step)| step.notes().iter().map(move |note| (index, note)));
    let mut notes: Vec<_> = notes
        .map(|(index, note)| ((index + note.offset.steps().round() as usize).min(steps.len() - 1), note))
        .collect();
    notes.sort_by_key(|&(start, _)| start);
    for (start, note) in notes {
        let number = note.tone.row(Source::Notes) + transpose - LOWEST_NOTE;
        let Some(number) = u8::try_from(number).ok().filter(|&number| number < 100) else {
            lost.out_of_range += 1;
            continue;
        };
        let columns = || std::iter::once(note.voice.index()).chain(0..Step::VOICES);
        let holding = |wanted| columns().find(|&column| grid[start][column] == wanted);
        let Some(column) = holding(Cell::Silence).or_else(|| holding(Cell::Sustain)) else {
            lost.crowded_out += 1;
            continue;
        };
        lost.shortened += usize::from(grid[start][column] == Cell::Sustain);
        for cells in grid[start..].iter_mut().take_while(|cells| cells[column] == Cell::Sustain) {
            cells[column] = Cell::Silence;
        }
        let length = (note.length.steps().round() as usize).clamp(1, steps.len() - start);
        lost.retimed +=
            usize::from(!is_default(&note.offset) || note.length.raw() != length as i32 * STEP_UNITS);
        grid[start..start + length].iter_mut().for_each(|cells| cells[column] = Cell::Sustain);
        grid[start][column] = Cell::Start(number);
    }
    grid
}

fn write_row(text: &mut String, digit: u8, cells: &Cells) {
    text.push(char::from(b'0' + digit));
    let used = cells.iter().rposition(|&cell| cell != Cell::Silence).unwrap_or(0);
    for cell in &cells[..=used] {
        let _ = match cell {
            Cell::Silence => write!(text, " .."),
            Cell::Sustain => write!(text, " =="),
            Cell::Start(number) => write!(text, " {number:02}"),
        };
    }
    text.push('\n');
}

/// Whether a parameter that came with release 2 is not at its default.
fn is_set_from_release_2(preset: &Preset, track: TrackId, param: TrackParam) -> bool {
    let id = ParamId::Track(track, param);
    id.release() == 2 && preset.params.get(id) != id.spec().default
}

/// What the format cannot say, and whether the preset uses it.
fn features(preset: &Preset, tracks: &[TrackId]) -> impl Iterator<Item = (bool, &'static str)> {
    let document = &preset.document;
    let any = |test: &dyn Fn(TrackId) -> bool| tracks.iter().any(|&id| test(id));
    let in_patterns = |test: &dyn Fn(&Pattern) -> bool| {
        any(&|id| {
            let played = played(preset, id);
            PatternId::all().any(|slot| played.contains(&slot) && test(preset.pattern(id, slot)))
        })
    };
    let has_spare = |id| {
        let written = if tracks.contains(&id) { played(preset, id) } else { Vec::new() };
        PatternId::all()
            .any(|slot| !written.contains(&slot) && preset.pattern(id, slot).notes().next().is_some())
    };
    let params = |id| preset.params.track(id);
    let music = [
        (in_patterns(&|pattern| pattern.notes().any(|(_, note)| !is_default(&note.velocity))), "velocities"),
        (any(&|id| document.track(id).setup.channel.is_some_and(|channel| channel.index() != 0)), "channels"),
        (!is_default(&document.info.tempo), "the tempo"),
        (!is_default(&document.info.metre), "the time signature"),
        (in_patterns(&|pattern| LaneKind::all().any(|kind| !is_default(pattern.lane(kind)))), "lanes"),
        (in_patterns(&|pattern| pattern.direction != Direction::Forward), "directions"),
        (any(&|id| params(id).gate.get() != 100), "gate"),
        (any(&|id| !is_default(&params(id).swing)), "swing"),
        (any(&|id| !params(id).sync), "free rates"),
        (any(&|id| params(id).mute || document.track(id).setup.solo), "mute and solo"),
        (any(&|id| params(id).order != Order::Off), "step arpeggios"),
        (preset.scale() != Scale::Chromatic, "the scale"),
        (
            any(&|id| {
                document.track(id).setup.leader().is_some() || document.track(id).setup.written_over.is_some()
            }),
            "following chords",
        ),
        (any(&|id| document.track(id).setup.one_finger != OneFinger::Off), "one-finger chords"),
        (
            in_patterns(&|pattern| pattern.steps().iter().any(Step::has_extras)),
            "controls and the rules of single notes",
        ),
        (
            in_patterns(&|pattern| !pattern.row_lengths().is_empty())
                || any(&|id| !document.track(id).setup.rows.is_empty()),
            "row settings",
        ),
        (
            any(&|id| TrackParam::all().any(|param| is_set_from_release_2(preset, id, param))),
            "loop, rotation, figures and feel",
        ),
        (any(&|id| params(id).lock && document.track(id).setup.needs_keys()), "Lock to song"),
        (!document.info.sections.is_empty(), "sections"),
        (!document.transpose.is_empty(), "the transpose sequence"),
        (TrackId::all().any(has_spare), "patterns that are not playing"),
    ];
    music.into_iter().chain(remarks::rig(preset))
}
