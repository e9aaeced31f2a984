//! Freeze: what a track has just played becomes a Notes pattern that sounds the same.

use super::chords::strip::chord_leader;
use crate::session::Session;
use alberti_engine::link::{JournalEntry, Status};
use alberti_formats::midi::{Import, import_performance};
use alberti_model::{
    BarCount, Message, Metre, PatternId, Performance, Preset, Source, StepCount, Tempo, TimedMessage,
    TrackId, TrackParams, Value,
};

/// In quarter notes, what counts as the same moment.
const HAIR: f64 = 1e-3;

/// The bars in one pass of the pattern, or of the chords that it follows if they last longer.
pub fn usual_bars(session: &Session) -> BarCount {
    let ticks = |id| {
        session.preset().pattern(id, session.pattern_id_of(id)).ticks(session.preset().params.track(id).rate)
    };
    let longest = chord_leader(session).map_or(0, ticks).max(ticks(session.track));
    BarCount::clamped((longest as f64 / session.ticks_in_bar() as f64).ceil() as i32)
}

/// The entries since the clock last started or jumped, which all share their bar lines.
fn last_run(journal: &[JournalEntry], track: TrackId, bar: f64) -> Option<&[JournalEntry]> {
    let is_on = |entry: &JournalEntry| matches!(entry.played.message, Message::NoteOn(..));
    let last = journal.iter().rfind(|entry| is_on(entry) && entry.played.track == Some(track))?;
    let line = |entry: &JournalEntry| entry.played.beat - entry.in_bar;
    let is_apart = |entry: &JournalEntry| {
        let bars = (line(last) - line(entry)) / bar;
        is_on(entry) && (entry.song_runs != last.song_runs || (bars - bars.round()).abs() > HAIR)
    };
    let end = journal.partition_point(|entry| entry.played.beat <= last.played.beat);
    let from = journal[..end].iter().rposition(is_apart).map_or(0, |apart| apart + 1);
    Some(&journal[from + journal[from..].iter().position(is_on)?..])
}

/// A track's last whole bars, at most `bars`, turned so that each falls where it did in the song.
fn take(
    journal: &[JournalEntry],
    status: &Status,
    track: TrackId,
    bars: BarCount,
    (tempo, metre): (Tempo, Metre),
) -> Option<Performance> {
    let bar = if status.bar_beats > 0.0 { status.bar_beats } else { metre.bar_beats() };
    let run = last_run(journal, track, bar)?;
    let messages = run.iter().map(|entry| entry.played).filter(|played| played.track == Some(track));
    let played = Performance { messages: messages.collect(), end: status.elapsed, ..Performance::default() };
    let notes = played.notes();
    let (first, last) = (notes.first()?, notes.last()?);
    // A humanised note can be a little ahead of its bar.
    let early = if bar - run[0].in_bar < 0.1 { bar } else { 0.0 };
    let line = run[0].played.beat - run[0].in_bar + early;
    let line_before = |beat: f64| line + ((beat - line + HAIR) / bar).floor().max(0.0) * bar;

    let is_playing = status.tracks[track.index()].playhead.is_some();
    let heard_until = if is_playing { status.elapsed } else { last.beat + last.length + bar / 4.0 };
    let opening = line_before(first.beat + 0.1);
    let end =
        line_before(heard_until).min(line_before(last.beat) + f64::from(bars.get()) * bar).max(opening + bar);
    let start = (end - f64::from(bars.get()) * bar).max(opening);
    let origin =
        status.beat.filter(|_| is_playing && run[0].song_runs).map_or(line, |song| status.elapsed - song);
    let origin = line + ((origin - line) / bar).round() * bar;
    let placed = |beat: f64| ((beat - origin + HAIR).rem_euclid(end - start) - HAIR).max(0.0);
    let is_within = |beat: f64| (start - HAIR..end - HAIR).contains(&beat);

    // An MPE track has played on many channels, and its expression belongs to single notes.
    let (channel, has_one_channel) = (first.channel, notes.iter().all(|note| note.channel == first.channel));
    let at = |beat, message| TimedMessage { beat, track: Some(track), message };
    let mut messages = Vec::new();
    for note in notes.iter().filter(|note| is_within(note.beat)) {
        messages.push(at(placed(note.beat), Message::NoteOn(channel, note.pitch, note.velocity)));
        messages.push(at(placed(note.beat) + note.length, Message::off(channel, note.pitch)));
    }
    let is_control = |timed: &&TimedMessage| {
        matches!(timed.message, Message::Control(..) | Message::Bend(..) | Message::Pressure(..))
    };
    let controls =
        played.messages.iter().filter(is_control).filter(|timed| has_one_channel && is_within(timed.beat));
    messages.extend(controls.map(|timed| at(placed(timed.beat), timed.message)));
    messages.sort_by(|a, b| a.beat.total_cmp(&b.beat));
    Some(Performance { messages, start: 0.0, end: end - start, tempo, metre })
}

pub fn freeze(session: &mut Session, bars: BarCount) {
    let (track, slot, preset) = (session.track, session.pattern_id(), session.preset());
    let journal = session.host.remote().journal(0).0;
    let played = take(&journal, &session.status, track, bars, (session.tempo(), preset.document.info.metre));
    let imported = played
        .as_ref()
        .and_then(|played| import_performance(played, &preset.document, Import::default()).ok());
    let (Some(played), Some(Preset { params, document })) = (played, imported.map(|loaded| loaded.preset))
    else {
        return session.complain("This track has played nothing to freeze. Play it, and then try again.");
    };
    let (laid, source) = (params.track(TrackId::FIRST), document.track(TrackId::FIRST));
    let mut pattern = source.pattern(Default::default()).clone();
    // A note that rings on past the last bar line must not lengthen the loop.
    pattern.resize(StepCount::of((played.end / laid.rate.beats()).round() as usize));
    pattern.crop();

    let mut remark = format!("Froze {} bars as notes.", (played.end / session.bar_beats()).round())
        .replace(" 1 bars", " 1 bar");
    let (key, scale) = (preset.params.global.key, preset.scale());
    if pattern.notes().count() < played.notes().len() {
        remark += " Some were left out, as a step holds 8.";
    }
    if !source.setup.is_drums() && played.notes().iter().any(|note| !scale.contains(key, note.pitch.raw())) {
        remark += " Some lie outside the scale, which now moves them.";
    }
    if session.status.beat.is_none() {
        remark += " Press Play to hear them.";
    }
    session.edit("Freeze", |preset| {
        // Whatever shaped the notes is in them now, and must not act a second time.
        let (old, mut plain) = (*preset.params.track(track), TrackParams::initial(track));
        (plain.on, plain.mute, plain.pattern) = (old.on, old.mute, slot.into());
        (plain.order, plain.rate, plain.gate) = (laid.order, laid.rate, laid.gate);
        let frozen = preset.document.track_mut(track);
        // The track's other patterns keep their speed.
        if PatternId::all().any(|other| other != slot && !frozen.pattern(other).is_blank()) {
            (pattern.rate, plain.rate) = (Some(laid.rate).filter(|&rate| rate != old.rate), old.rate);
        }
        *preset.params.track_mut(track) = plain;
        *frozen.pattern_mut(slot) = pattern;
        let setup = &mut frozen.setup;
        (setup.source, setup.keys_from, setup.written_over) = (Source::Notes, None, None);
        (setup.key_transpose, setup.chord_follow, setup.in_degrees) = (false, false, false);
        setup.channel = setup.channel.or(source.setup.channel.filter(|_| !setup.mpe));
    });
    session.say(remark);
}
