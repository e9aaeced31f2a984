//! Alberti's own Play, which makes a sound or says why it does not.

use crate::HostKind;
use crate::session::Session;
use crate::song::holds_music;
use alberti_engine::Action;
use alberti_engine::link::Command;
use alberti_model::{
    Channel, Destination, Message, OneFinger, Pitch, Preset, Run, Scale, Source, TICKS_PER_BEAT, Ticks,
    TrackId, Value, Velocity,
};

/// What is to happen once this frame's edits have reached the engine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cue {
    Play,
    Stop,
    /// Play a preset that was just chosen, from its start.
    Audition,
    /// End that, and stop unless the song ran before.
    EndAudition,
}

/// It tells the demo chord from the player's keys when both come back as input.
const DEMO_VELOCITY: i32 = 89;

#[derive(Default)]
pub struct Playback {
    /// The keys that are held in place of the player's.
    demo: Vec<(Channel, Pitch)>,
    /// The player has pressed a key, and so needs no chord held for them.
    has_played: bool,
    /// The song runs only for an audition.
    auditions: bool,
    /// Where Play started before an audition moved that to the top, in quarter notes.
    own_start: Option<f64>,
    /// Where the notes go is said only the first time.
    has_advised: bool,
}

impl Playback {
    /// Acts on the session's cue. The demo chord gives way to the player's first key.
    pub fn update(&mut self, session: &mut Session) {
        let pressed = session.received().filter_map(|(message, _)| match message {
            Message::NoteOn(channel, pitch, velocity) if velocity.raw() != DEMO_VELOCITY => {
                Some((channel, pitch))
            }
            _ => None,
        });
        let pressed: Vec<_> = pressed.collect();
        if !pressed.is_empty() {
            self.has_played = true;
            self.demo.retain(|key| !pressed.contains(key));
            self.release(session);
        }
        match session.cue.take() {
            Some(Cue::Play) => self.play(session),
            Some(Cue::Stop) => {
                self.release(session);
                self.auditions = false;
                session.send(Command::Play(false));
            }
            Some(Cue::Audition) => self.audition(session),
            Some(Cue::EndAudition) => self.end_audition(session),
            None => {}
        }
    }

    /// Lets go of the demo chord, and stops what only an audition started.
    pub fn end_audition(&mut self, session: &mut Session) {
        self.release(session);
        let stops = std::mem::take(&mut self.auditions);
        if stops {
            session.send(Command::Play(false));
        }
        // A song that runs on is not made to jump.
        if let Some(beat) = self.own_start.take().filter(|_| stops) {
            session.send(Command::Locate((beat * TICKS_PER_BEAT as f64).round() as Ticks));
        }
    }

    fn play(&mut self, session: &mut Session) {
        self.auditions = false;
        session.send(Command::Play(true));
        let preset = session.preset();
        let waits = waits_for_hands(preset).next().is_some() && !self.holds_keys(session);
        if let Some(reason) = why_silent(session) {
            return session.say(reason);
        }
        if waits && !audible(preset).any(|id| plays_by_itself(preset, id)) {
            if self.has_played {
                session.say("Hold a chord: this preset plays from your keys.");
            } else {
                self.hold_demo(session);
                session.say("This preset plays from your keys. Here is a chord until you play your own.");
            }
        }
        self.advise_once(session);
    }

    fn audition(&mut self, session: &mut Session) {
        let holds_keys = self.holds_keys(session);
        self.release(session);
        if !session.status.host_playing {
            let preset = session.preset();
            if preset.params.global.run == Run::Transport
                || audible(preset).any(|id| !preset.document.track(id).setup.needs_hands())
            {
                self.auditions |= session.status.beat.is_none();
                self.own_start.get_or_insert(session.status.start_beat);
                session.send(Command::Locate(0));
                session.send(Command::Play(true));
            }
        }
        if !holds_keys {
            self.hold_demo(session);
        }
        if session.remark.as_ref().is_some_and(|remark| remark.is_error) {
            return;
        }
        if let Some(reason) = why_silent(session) {
            return session.say(reason);
        }
        self.advise_once(session);
    }

    fn advise_once(&mut self, session: &mut Session) {
        if !std::mem::replace(&mut self.has_advised, true) {
            remark_on_preview(session);
        }
    }

    /// Whether any key but the demo chord's is down or latched.
    fn holds_keys(&self, session: &Session) -> bool {
        self.demo.iter().fold(session.held_keys(), |down, key| down & !(1 << key.1.get())) != 0
    }

    fn hold_demo(&mut self, session: &mut Session) {
        self.release(session);
        let preset = session.preset();
        for id in waits_for_hands(preset) {
            let setup = &preset.document.track(id).setup;
            if !self.demo.iter().any(|&(channel, pitch)| setup.hears(channel, pitch)) {
                self.demo.extend(
                    demo_chord(preset, id).into_iter().map(|pitch| (setup.input.unwrap_or_default(), pitch)),
                );
            }
        }
        for &(channel, pitch) in &self.demo {
            session.send(Command::Do(Action::Midi(Message::NoteOn(
                channel,
                pitch,
                Velocity::clamped(DEMO_VELOCITY),
            ))));
        }
    }

    /// A latch would keep the keys if they were only released.
    fn release(&mut self, session: &mut Session) {
        for (channel, pitch) in self.demo.drain(..) {
            session.send(Command::Do(Action::Choke(Some(channel), Some(pitch))));
        }
    }
}

/// The key's own triad, as near to middle C as the track listens.
fn demo_chord(preset: &Preset, id: TrackId) -> Vec<Pitch> {
    let (setup, key) = (&preset.document.track(id).setup, preset.params.global.key);
    let scale = if preset.scale() == Scale::Chromatic { Scale::Major.set() } else { preset.scale() };
    let roots = [60, 48, 72, 36, 84, 24, 96].map(|c| Pitch::clamped(c + (key.raw() + 5) % 12 - 5));
    let root = roots.into_iter().find(|&root| setup.keys.contains(root)).unwrap_or(setup.keys.low());
    match setup.one_finger {
        OneFinger::Off => {
            scale.stack(key, root, 3).into_iter().filter(|&pitch| setup.keys.contains(pitch)).collect()
        }
        OneFinger::Memory => {
            let stored = setup.memory.iter().map(|(key, ..)| key).filter(|&key| setup.keys.contains(key));
            vec![stored.min_by_key(|key| key.raw().abs_diff(root.raw())).unwrap_or(root)]
        }
        _ => vec![root],
    }
}

fn audible(preset: &Preset) -> impl Iterator<Item = TrackId> + '_ {
    let is_solo = |id| preset.document.track(id).setup.solo;
    let any_solo = preset.active_tracks().any(is_solo);
    preset.active_tracks().filter(move |&id| !preset.params.track(id).mute && (is_solo(id) || !any_solo))
}

/// Muted tracks count too, as others may follow them.
fn waits_for_hands(preset: &Preset) -> impl Iterator<Item = TrackId> + '_ {
    preset
        .active_tracks()
        .filter(|&id| preset.document.track(id).setup.needs_hands() && has_notes(preset, id))
}

fn has_notes(preset: &Preset, id: TrackId) -> bool {
    let track = preset.document.track(id);
    let chained = track
        .chain
        .iter()
        .map(|link| link.pattern)
        .filter(|_| preset.params.track(id).pattern.pattern().is_none());
    chained.chain([preset.current_pattern(id)]).filter(|&slot| holds_music(preset, id, slot)).any(|slot| {
        match track.setup.source {
            Source::Arp => true,
            Source::Chords => track.pattern(slot).chords().next().is_some(),
            _ => track.pattern(slot).notes().next().is_some(),
        }
    })
}

fn plays_by_itself(preset: &Preset, id: TrackId) -> bool {
    let leader =
        |&id: &TrackId| Some(&preset.document.track(id).setup).filter(|setup| setup.needs_keys())?.keys_from;
    let first = std::iter::successors(Some(id), leader).take(TrackId::COUNT).last().unwrap_or(id);
    has_notes(preset, id) && has_notes(preset, first) && !preset.document.track(first).setup.needs_keys()
}

/// What would keep the preset silent even with a chord held.
fn why_silent(session: &Session) -> Option<&'static str> {
    let preset = session.preset();
    let waits = waits_for_hands(preset).next().is_some();
    if preset.params.global.bypass {
        Some("Alberti is bypassed. Switch Bypass off in the settings at the top right.")
    } else if audible(preset).next().is_none() {
        Some("There is nothing to hear: every track is muted or off.")
    } else if !waits && !audible(preset).any(|id| plays_by_itself(preset, id)) {
        Some("There is nothing to hear yet: draw some notes, or type some chords.")
    } else {
        None
    }
}

/// Says so if the notes reach neither the built-in synth nor a port.
fn remark_on_preview(session: &mut Session) {
    let preset = session.preset();
    let has_port =
        preset.document.outputs.iter().any(|output| matches!(output.destination, Destination::Port(_)));
    if preset.params.global.preview
        || has_port
        || session.remark.as_ref().is_some_and(|remark| remark.is_error)
    {
        return;
    }
    let advice = match session.host.kind() {
        HostKind::Standalone => "Turn on Preview to hear the notes without a synth.",
        _ => "The notes go to the synth after Alberti. If there is none, turn on Preview.",
    };
    let said = session.remark.take().map(|remark| remark.text + " ").unwrap_or_default();
    session.say(said + advice);
}
