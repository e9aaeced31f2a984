//! The one place that compares what a track should sound with what it does.

use super::Ledger;
use super::entry::{Entry, Voice};
use crate::feel::Struck;
use crate::plan::{Length, Note, Status};
use crate::steps::TrackView;
use crate::time::{HAIR, HOST_ROUNDING, Sample, Tick};
use alberti_model::{Channel, Value};

/// A shorter note is heard as a click.
const SHORTEST_MS: f64 = 10.0;

/// Why a track's notes may not be what was sent. Of several causes, the later one here counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Cause {
    /// It plays on, perhaps from another chord or an edited pattern.
    #[default]
    Playing,
    /// The notes of its leader have changed, and must do the same to it after any jump.
    Leader,
    /// Its chord has waited for Chord Wait.
    Waited,
    /// The song or the track has stopped.
    Stop,
    /// It is muted or heard again, or has another channel, source or preset.
    Reroute,
    /// The song has started, looped or jumped.
    Jump,
}

/// What to do about each kind of difference.
struct Rules {
    /// Which of the notes that should have started, and would be over already, are still played.
    ended: Ended,
    /// Notes that had begun before are looked at again, and not only the new ones.
    resumes: bool,
    /// The rest of a long note is played, if the track chases notes. That of a held one always is.
    chases: bool,
    /// A wrong note is left long enough not to click. Otherwise it ends at once.
    is_gentle: bool,
    /// It matters what was sent before: a note that has been played is not played again, and one that
    /// was wrong for a moment sounds on.
    remembers: bool,
}

#[derive(PartialEq)]
enum Ended {
    None,
    OfTheLastHit,
    All,
}

impl Cause {
    #[rustfmt::skip]
    fn rules(self) -> Rules {
        use Ended::{All, None, OfTheLastHit};
        match self {
            Self::Playing => Rules { ended: OfTheLastHit, resumes: false, chases: true,  is_gentle: true,  remembers: true },
            Self::Leader  => Rules { ended: None,         resumes: false, chases: true,  is_gentle: true,  remembers: false },
            Self::Waited  => Rules { ended: All,          resumes: false, chases: true,  is_gentle: true,  remembers: true },
            Self::Stop    => Rules { ended: None,         resumes: false, chases: false, is_gentle: false, remembers: true },
            Self::Reroute => Rules { ended: None,         resumes: true,  chases: false, is_gentle: false, remembers: false },
            Self::Jump    => Rules { ended: OfTheLastHit, resumes: true,  chases: true,  is_gentle: false, remembers: false },
        }
    }
}

/// What has happened to a track since the ledger last heard of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct News {
    pub(crate) cause: Cause,
    /// A note from before this sample still starts if it, or its step, lies at or after this tick.
    pub(crate) late_from: Tick,
    /// The song has gone back, perhaps round a loop that the host does not tell of.
    pub(crate) went_back: bool,
}

impl Default for News {
    fn default() -> Self {
        Self { cause: Cause::Playing, late_from: Tick::INFINITY, went_back: false }
    }
}

/// What one track has sent, so that nothing is struck twice when it plays some time again.
#[derive(Debug)]
pub(super) struct Played {
    /// The start and the end of the last note on each pitch.
    starts: [(Tick, Tick); 128],
    /// The sample of the line of its last step, and the pitches that it has struck for that by then.
    line: Sample,
    on_line: [bool; 128],
}

const NONE: (Tick, Tick) = (Tick::NEG_INFINITY, Tick::NEG_INFINITY);

impl Default for Played {
    fn default() -> Self {
        Self { starts: [NONE; 128], line: Sample::MIN, on_line: [false; 128] }
    }
}

impl Played {
    #[inline]
    fn note(&mut self, note: &Note) {
        if !note.is_echo {
            self.starts[note.pitch.index() & 127] = (note.on, note.off);
        }
    }

    pub(super) fn shift(&mut self, by: Tick) {
        self.starts.iter_mut().for_each(|(on, off)| (*on, *off) = (*on + by, *off + by));
    }
}

impl Ledger {
    /// Sends what it takes for a track's notes to be those of `struck`, or none unless it `is_audible`.
    #[inline]
    pub(crate) fn follow(
        &mut self,
        now: Sample,
        track: &TrackView,
        struck: &Struck,
        is_audible: bool,
        news: Option<News>,
    ) {
        let notes = if is_audible { struck.notes() } else { &[] };
        match news {
            // Nothing but new notes, which are on time.
            None => self.start(now, track, notes.iter().filter(|note| note.status == Status::Due)),
            Some(news) => self.compare(now, track, notes, |note| !struck.is_replaced(note), news),
        }
    }

    #[inline(always)]
    fn start<'a>(&mut self, now: Sample, track: &TrackView, notes: impl Iterator<Item = &'a Note>) {
        let (line, mut entry) = (&track.time.line, blank_entry(now, track));
        let (mut off, mut step) = (Tick::NAN, Tick::NAN);
        for note in notes {
            // The notes of a chord share their times, so those are worked out once.
            if note.off != off {
                (off, entry.due) = (note.off, line.due(note.off).max(now + 1));
            }
            let played = &mut self.played[track.id.index() & 15];
            played.note(note);
            if note.on <= note.line && !note.is_echo {
                if note.line != step {
                    let sample = line.due(note.line);
                    if std::mem::replace(&mut played.line, sample) != sample {
                        played.on_line.fill(false);
                    }
                    step = note.line;
                }
                played.on_line[note.pitch.index() & 127] = true;
            }
            self.add(&entry, note);
        }
    }

    #[inline(never)]
    fn compare(
        &mut self,
        now: Sample,
        track: &TrackView,
        notes: &[Note],
        is_alive: impl Fn(&Note) -> bool,
        news: News,
    ) {
        let (rules, line) = (news.cause.rules(), &track.time.line);
        let (first, until) = (line.first_tick_of(now), line.first_tick_of(now + 1));
        let shortest = (SHORTEST_MS * track.time.sample_rate / 1000.0 + 0.5) as Sample;
        let same = |a: Tick, b: Tick| {
            (a - b).abs() < HAIR || (a - b).abs() < until - first && line.due(a) == line.due(b)
        };
        let least = if rules.is_gentle { shortest } else { 0 };
        let wanted = notes.iter().filter(|note| note.status != Status::Waiting && is_alive(note));

        // A step that was struck ahead of a loop's end stands for the one that the loop begins with.
        let (played, rounding) = (&mut self.played[track.id.index()], HOST_ROUNDING * line.samples_per_tick);
        let is_ahead = news.went_back && played.line.abs_diff(now) as f64 <= rounding + 1.0;
        let (ahead, ahead_since) = (played.on_line, played.starts);
        let was_struck_ahead = |note: &Note| {
            is_ahead
                && ahead[note.pitch.index()]
                && !note.is_echo
                && note.on <= note.line
                && (note.line - first).abs() <= 2.0 * HOST_ROUNDING + until - first
        };
        if !rules.remembers {
            played.starts.fill(NONE);
        }

        self.entries.iter_mut().for_each(|entry| entry.is_doubted = entry.track == Some(track.id));
        for note in wanted.clone() {
            let is_it = |entry: &Entry| match news.cause {
                _ if note.is_key() => news.cause != Cause::Reroute && same(entry.note.on, note.on),
                Cause::Jump => was_struck_ahead(note) && entry.note.on == ahead_since[note.pitch.index()].0,
                Cause::Reroute => false,
                _ => same(entry.note.on, note.on),
            };
            // Of two notes that are one, the longer counts.
            let is_open = |entry: &Entry| {
                if entry.is_doubted {
                    entry.due > now && (rules.remembers || !entry.note.off.is_nan())
                } else {
                    entry.note.off < note.off
                }
            };
            let Some(index) = self.find(track, note, |entry| is_open(entry) && is_it(entry)) else {
                continue;
            };
            let entry = &mut self.entries[index];
            if news.cause == Cause::Jump && note.length != Length::Held {
                entry.is_settled = true;
            } else if entry.note.off != note.off {
                let due = line.due(note.off);
                entry.due = due
                    .max(entry.due.min(entry.start + least))
                    .max(now + Sample::from(entry.voice == Voice::Starting));
                entry.is_settled = entry.due != due;
            }
            (entry.note.on, entry.note.off, entry.note.key, entry.is_doubted) =
                (note.on, note.off, note.key, false);
            self.due = self.due.min(entry.due);
            self.played[track.id.index()].note(note);
        }

        for entry in self.entries.iter_mut().filter(|entry| entry.is_doubted && entry.due > now) {
            entry.end_by(now, entry.start + least);
            self.due = self.due.min(entry.due);
            // A later key may make it right again, and must then be able to start it.
            let start = &mut self.played[track.id.index()].starts[entry.note.pitch.index()];
            (*start, entry.note.off) = (
                if same(start.0, entry.note.on) && entry.note.off >= until { NONE } else { *start },
                Tick::NAN,
            );
        }

        let sent = self.played[track.id.index()].starts;
        let is_missing = |note: &&Note| match note.status {
            Status::Begun => rules.resumes && !was_struck_ahead(note),
            _ => !was_struck_ahead(note),
        };
        let last_hit = wanted
            .clone()
            .filter(|note| note.status == Status::Due && !note.is_echo)
            .map(|note| note.since)
            .max();
        for note in wanted.filter(is_missing) {
            let (start, end) = (line.due(note.on), line.due(note.off));
            if note.on >= first && note.status == Status::Due {
                self.start(now, track, std::iter::once(note));
                continue;
            }
            if self
                .find(track, note, |entry| {
                    entry.start < now && entry.due > now && !entry.is_doubted && same(entry.note.on, note.on)
                })
                .is_some()
            {
                continue;
            }
            let (sent_on, sent_off) = sent[note.pitch.index()];
            let is_unsent =
                note.is_echo || !same(note.on, sent_on) || note.off > sent_off + HAIR && end > now + shortest;
            let is_overdue =
                note.status == Status::Due && !note.is_missed && !(note.is_echo && news.cause == Cause::Jump);
            let is_late = is_unsent && (is_overdue || note.on.max(note.line) >= news.late_from - HAIR);
            let is_played = match rules.ended {
                _ if end > now => true,
                Ended::OfTheLastHit => Some(note.since) == last_hit && !note.is_echo,
                ref ended => *ended == Ended::All && !note.is_echo,
            };
            let is_chased = match note.length {
                Length::Held => note.is_key() || track.setup().chases(),
                Length::Long => rules.chases && track.setup().chases() && end > now + shortest,
                Length::Short => false,
            };
            let (due, voice) = match is_late && is_played {
                true => (end.max(now + shortest.min(end.saturating_sub(start)).max(1)), Voice::Starting),
                false if end > now && is_chased => (end, Voice::Starting),
                false if end > now && news.cause == Cause::Jump => (end, Voice::Unheard),
                false => continue,
            };
            let late = u32::try_from(now - start).unwrap_or(u32::MAX);
            self.add(&Entry { due, late, voice, is_settled: due != end, ..blank_entry(now, track) }, note);
            if voice == Voice::Starting {
                self.played[track.id.index()].note(note);
            }
        }
    }

    /// The index of the track's entry that could be `note`, and for which `test` holds.
    fn find(&self, track: &TrackView, note: &Note, test: impl Fn(&Entry) -> bool) -> Option<usize> {
        let channel = if track.setup().mpe { Channel::default() } else { note.channel };
        self.on_slot(channel, note.pitch).find(|&index| {
            let entry = &self.entries[index];
            (entry.track, entry.note.owner, entry.note.is_echo) == (Some(track.id), note.owner, note.is_echo)
                && test(entry)
        })
    }
}

/// What the entries of a track's notes share.
#[inline]
fn blank_entry(now: Sample, track: &TrackView) -> Entry {
    let (setup, channel) = (track.setup(), Channel::default());
    let mut entry = Entry::new(now, channel, Default::default(), Default::default(), setup.outputs);
    (entry.track, entry.sent.track, entry.is_mpe, entry.is_settled) =
        (Some(track.id), Some(track.id), setup.mpe, false);
    entry
}
