//! Cutting a take out of what Alberti remembers having played.

use alberti_engine::link::JournalEntry;
use alberti_model::{Message, Metre, Performance, Tempo, TimedMessage};

/// How much of the remembered output to take.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Span {
    /// Everything since the song started, or since the last silence of two bars or more.
    #[default]
    Phrase,
    /// So many bars of that, counted back from its end.
    Bars(u8),
    /// All that is remembered.
    Everything,
}

/// The take, in whole bars from a bar line. Silences of many bars are kept as they were.
pub(super) fn cut(journal: &[JournalEntry], span: Span, tempo: Tempo, metre: Metre) -> Option<Performance> {
    let bar = metre.bar_beats();
    let is_on = |entry: &&JournalEntry| matches!(entry.played.message, Message::NoteOn(..));
    // A hair before a bar line is on it.
    let line_before = |entry: &JournalEntry| {
        entry.played.beat - if bar - entry.in_bar < 1e-3 { entry.in_bar - bar } else { entry.in_bar }
    };
    let last = journal.iter().rfind(is_on)?;
    let first = match span {
        Span::Everything => journal.iter().find(is_on)?,
        _ => phrase_start(journal, 2.0 * bar)?,
    };
    // Keys start a clock of their own, whose bar lines are not those of a song that came after.
    let mut start = match last.song_runs {
        true => line_before(last) - ((line_before(last) - first.played.beat - 1e-3) / bar).ceil() * bar,
        false => line_before(first),
    };
    if let Span::Bars(bars) = span {
        start = start.max(line_before(last) - f64::from(bars.saturating_sub(1)) * bar);
    }
    let from = journal.partition_point(|entry| entry.played.beat < start - 1e-3);
    let is_off = |entry: &&JournalEntry| matches!(entry.played.message, Message::NoteOff(..));
    let heard_until = journal.iter().rfind(is_off).map_or(start, |entry| entry.played.beat);
    let needed = match span {
        Span::Bars(_) => last.played.beat + 0.01,
        _ => heard_until.max(last.played.beat + 0.01),
    };
    let end = start + ((needed - start - 2e-3) / bar).ceil().max(1.0) * bar;

    // Every note of the take is ended within it, and no other is.
    let (mut open, mut messages) = (Vec::new(), Vec::new());
    for &JournalEntry { played, .. } in journal[from..].iter().take_while(|entry| entry.played.beat < end) {
        match played.message {
            Message::NoteOn(channel, pitch, _) => open.push((played.track, Message::off(channel, pitch))),
            Message::NoteOff(channel, pitch, _) => {
                let off = (played.track, Message::off(channel, pitch));
                let Some(place) = open.iter().position(|&other| other == off) else { continue };
                open.remove(place);
            }
            _ => {}
        }
        messages.push(TimedMessage { beat: (played.beat - start).max(0.0), ..played });
    }
    let end = end - start;
    messages.extend(open.into_iter().map(|(track, message)| TimedMessage { beat: end, track, message }));
    Some(Performance { messages, start: 0.0, end, tempo, metre })
}

/// The first note after the song last started, or nothing last sounded for `gap` beats.
fn phrase_start(journal: &[JournalEntry], gap: f64) -> Option<&JournalEntry> {
    let (mut first, mut sounding, mut quiet_since) = (None, 0_usize, f64::NEG_INFINITY);
    let mut song_ran = false;
    for entry in journal {
        match entry.played.message {
            Message::NoteOn(..) => {
                let starts_song = !std::mem::replace(&mut song_ran, entry.song_runs) && entry.song_runs;
                if starts_song || sounding == 0 && entry.played.beat - quiet_since >= gap {
                    first = Some(entry);
                }
                sounding += 1;
            }
            Message::NoteOff(..) if sounding > 0 => {
                (sounding, quiet_since) = (sounding - 1, entry.played.beat)
            }
            _ => {}
        }
    }
    first
}

#[cfg(test)]
mod tests {
    use super::*;
    use alberti_model::{Channel, Pitch, Value, Velocity};

    /// Notes of one beat, with bar lines at 1, 5, 9 and so on.
    fn take(beats: &[f64], span: Span) -> (Vec<(f64, f64)>, f64) {
        let (channel, pitch) = (Channel::default(), Pitch::clamped(60));
        let entry = |beat: f64, message| JournalEntry {
            played: TimedMessage { beat, track: None, message },
            in_bar: (beat - 1.0).rem_euclid(4.0),
            song_runs: true,
        };
        let note = |&beat: &f64| {
            [
                entry(beat, Message::NoteOn(channel, pitch, Velocity::default())),
                entry(beat + 1.0, Message::off(channel, pitch)),
            ]
        };
        let journal: Vec<_> = beats.iter().flat_map(note).collect();
        let take = cut(&journal, span, Tempo::default(), Metre::default()).unwrap();
        (take.notes().iter().map(|note| (note.beat, note.length)).collect(), take.end)
    }

    #[test]
    fn a_take_starts_on_a_bar_line_and_ends_its_own_notes() {
        let beats = [2.0, 22.0, 24.5, 28.5];
        assert_eq!(take(&beats, Span::Phrase), (vec![(1.0, 1.0), (3.5, 1.0), (7.5, 1.0)], 12.0));
        assert_eq!(take(&beats, Span::Bars(1)), (vec![(3.5, 0.5)], 4.0));
        assert_eq!(take(&beats, Span::Everything).0.len(), 4);
        assert_eq!(cut(&[], Span::Phrase, Tempo::default(), Metre::default()), None);
    }
}
