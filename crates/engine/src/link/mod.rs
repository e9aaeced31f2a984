//! The link between the audio thread and the others.
//!
//! [`Live`] belongs to the audio thread and never waits. [`Remote`] is for any other thread; its
//! locks are shared among those threads only. Scores travel one way and come back to be freed.

mod audition;
mod held_chord;
mod journal;
mod keeper;
mod live;
mod remote_keys;

pub use held_chord::{HeldChord, SavedKey};
pub use journal::JournalEntry;
pub use live::Live;

use crate::{Action, Playhead, Score};
use alberti_model::{Document, Message, OutputId, Performance, Pitch, Preset, Selection, Ticks, TrackId};
use audition::Audition;
use held_chord::Numbered;
use journal::Journal;
use keeper::Keeper;
use remote_keys::RemoteKeys;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

const COMMAND_CAPACITY: usize = 1024;
const REPORT_CAPACITY: usize = 2048;

/// Something that the editor asks of the engine. It happens at the start of the next block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Command {
    /// As though it had come from the host.
    Do(Action),
    /// Presses or releases Alberti's own play button.
    Play(bool),
    /// Chooses the track whose position is reported with each key, for recording.
    Arm(Option<TrackId>),
    /// Moves Alberti's own clock to a song position, and makes Play start from there.
    Locate(Ticks),
}

/// MIDI traffic, reported while someone [watches](Remote::watch).
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Report {
    /// A message came in; with where the armed track was, if it was running.
    Received(Message, Option<Playhead>),
    /// A message left through an output.
    Sent(OutputId, Message),
}

/// What one track is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct TrackStatus {
    /// Where it is, while it runs.
    pub playhead: Option<Playhead>,
    /// The keys that it holds; bit 60 is middle C.
    pub held: u128,
    /// The keys that it plays from, which can be another track's or a chord of one finger.
    pub chord: u128,
    /// The pattern that is waiting for its line.
    pub queued: Option<Selection>,
}

/// What the engine is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Status {
    /// Whether the host's transport runs.
    pub host_playing: bool,
    /// Whether Alberti's own play button is down.
    pub own_playing: bool,
    /// The song position in quarter notes, while the song runs.
    pub beat: Option<f64>,
    /// Where Alberti's own Play starts, in quarter notes.
    pub start_beat: f64,
    /// Quarter notes a minute; 0 until the first block has been played.
    pub tempo: f64,
    /// The length of a bar in quarter notes.
    pub bar_beats: f64,
    /// Quarter notes since the engine was made, on the journal's scale.
    pub elapsed: f64,
    /// How many messages and programs have found no room so far.
    pub overflows: u64,
    /// How many notes and echoes the tracks have had no room for so far.
    pub dropped_notes: u64,
    /// Each track.
    pub tracks: [TrackStatus; TrackId::COUNT],
}

#[derive(Debug)]
struct Shared {
    journal: Journal,
    watched: AtomicBool,
}

/// The side of the link that is not the audio thread's.
#[derive(Debug)]
pub struct Remote {
    shared: Arc<Shared>,
    scores: Mutex<(triple_buffer::Input<Arc<Score>>, Arc<Score>)>,
    commands: Mutex<rtrb::Producer<Command>>,
    keys: Mutex<RemoteKeys>,
    /// The way to the audio thread for a restored chord, and the last one sent.
    restored: Mutex<(triple_buffer::Input<Numbered>, Numbered)>,
    latched: Mutex<triple_buffer::Output<Numbered>>,
    auditions: Mutex<triple_buffer::Input<Vec<audition::Note>>>,
    reports: Mutex<rtrb::Consumer<Report>>,
    status: Mutex<triple_buffer::Output<Status>>,
}

/// Makes an engine that plays `preset`, and its remote control.
pub fn open(preset: &Preset) -> (Live, Remote) {
    let shared = Arc::new(Shared { journal: Journal::new(), watched: AtomicBool::new(false) });
    let score = Arc::new(Score::new(preset.document.clone()));
    let (score_in, score_out) = triple_buffer::triple_buffer(&score);
    let (status_in, status_out) = triple_buffer::triple_buffer(&Status::default());
    let (command_in, command_out) = rtrb::RingBuffer::new(COMMAND_CAPACITY);
    let (report_in, report_out) = rtrb::RingBuffer::new(REPORT_CAPACITY);
    let (audition_in, audition_out) = triple_buffer::triple_buffer(&Vec::new());
    let (restored_in, restored_out) = triple_buffer::triple_buffer(&Numbered::default());
    let (latched_in, latched_out) = triple_buffer::triple_buffer(&Numbered::default());
    let helpers = (Audition::new(audition_out), Keeper::new(restored_out, latched_in));
    let live = Live::new(preset, shared.clone(), score_out, command_out, report_in, status_in, helpers);
    let remote = Remote {
        shared,
        scores: Mutex::new((score_in, score)),
        commands: Mutex::new(command_in),
        keys: Mutex::default(),
        restored: Mutex::new((restored_in, Numbered::default())),
        latched: Mutex::new(latched_out),
        auditions: Mutex::new(audition_in),
        reports: Mutex::new(report_out),
        status: Mutex::new(status_out),
    };
    (live, remote)
}

/// None of the guarded values can be left half changed, so a poisoned lock is still good.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Remote {
    /// Hands the engine a document. An edit plays on; a `new_preset` ends the notes of the old.
    pub fn publish(&self, document: Document, new_preset: bool) {
        let (input, latest) = &mut *lock(&self.scores);
        *latest = Arc::new(if new_preset { latest.replaced(document) } else { latest.edited(document) });
        input.write(latest.clone());
    }

    /// The document that was published last.
    pub fn document(&self) -> Document {
        lock(&self.scores).1.document().clone()
    }

    /// The keys that this remote holds down, as from an on-screen piano.
    pub fn keys_down(&self) -> Vec<Pitch> {
        lock(&self.keys).pitches()
    }

    /// The keys that stay down by themselves, to be saved with a project.
    pub fn held_chord(&self) -> HeldChord {
        let (sent, played) = (lock(&self.restored).1.clone(), lock(&self.latched).read().clone());
        let mut chord = if played.0 == sent.0 { played.1 } else { sent.1 };
        chord.set_keys(None, lock(&self.keys).keys());
        chord
    }

    /// Puts back a saved chord. It is shown at once, and sounds from the next Play. The engine takes
    /// it with the next document.
    pub fn restore_chord(&self, chord: HeldChord) {
        *lock(&self.keys) = chord.piano();
        let (input, last) = &mut *lock(&self.restored);
        *last = (last.0 + 1, chord);
        input.write(last.clone());
    }

    /// Sends a command; `false` if the queue is full because the host is not processing.
    pub fn send(&self, command: Command) -> bool {
        let sent = lock(&self.commands).push(command).is_ok();
        if let (true, Command::Do(action)) = (sent, command) {
            lock(&self.keys).follow(action);
        }
        sent
    }

    /// Plays the notes of a performance once, at its own tempo, beside whatever else plays.
    /// `None` stops it; notes that have begun end by themselves.
    pub fn audition(&self, performance: Option<&Performance>) {
        lock(&self.auditions).write(performance.map(audition::notes).unwrap_or_default());
    }

    /// Turns status and reports on or off. They cost the audio thread nothing while off.
    pub fn watch(&self, watched: bool) {
        self.shared.watched.store(watched, Ordering::Relaxed);
    }

    /// The latest status.
    pub fn status(&self) -> Status {
        *lock(&self.status).read()
    }

    /// Takes the reports made since the last call.
    pub fn reports(&self) -> Vec<Report> {
        let mut reports = lock(&self.reports);
        std::iter::from_fn(|| reports.pop().ok()).collect()
    }

    /// What was played from entry number `from` on, as far as the last 65,536 entries reach,
    /// and the number to ask for next time.
    pub fn journal(&self, from: u64) -> (Vec<JournalEntry>, u64) {
        self.shared.journal.read(from)
    }
}
