//! The part of a preset that goes into a file, and how it is played for that.

use crate::session::Session;
use crate::song;
use alberti_engine::{Render, render_through, render_tracks};
use alberti_model::{OutputId, PatternId, Performance, Pitch, Preset, TrackId, Value};

/// What goes into a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    Song,
    Track(TrackId),
    Pattern(TrackId, PatternId),
    /// What was just played.
    Capture,
}

pub(super) struct Excerpt {
    pub preset: Preset,
    pub settings: Render,
}

impl Excerpt {
    /// A track keeps its number, which its random choices depend on, and the tracks that give it
    /// its keys stay, muted.
    pub fn of(session: &Session, scope: Scope) -> Self {
        let mut preset = Preset::default();
        preset.load(session.preset());
        let mut bars = song::bars_to_export(&preset);
        if let Scope::Track(id) | Scope::Pattern(id, _) = scope {
            keep_only(&mut preset, id);
            bars = bars.max(song::bars_to_export(&preset));
        }
        if let Scope::Pattern(id, slot) = scope {
            for other in TrackId::all().filter(|&other| preset.params.track(other).on).collect::<Vec<_>>() {
                let slot = if other == id { slot } else { session.pattern_id_of(other) };
                preset.params.track_mut(other).pattern = slot.into();
                let track = preset.document.track_mut(other);
                let kept = track.patterns[slot.index()].clone();
                (track.chain, track.patterns) = (Default::default(), Default::default());
                track.patterns[slot.index()] = kept;
            }
            let info = preset.document.info_mut();
            (info.sections, info.loop_bars, bars) = Default::default();
        }
        let settings =
            Render { hold: keys(session, &preset), bars, tempo: Some(session.tempo()), ..Render::default() };
        Self { preset, settings }
    }

    /// Takes over the switches that say what is heard just now, which a preset file does not hold.
    pub fn like_playback(mut self, session: &Session) -> Self {
        let (own, now) = (&mut self.preset.params.global, session.preset().params.global);
        (own.fill, own.program) = (now.fill, now.program);
        self
    }

    /// Plays it, in whole bars, and through an output's filter and programs if one is named.
    pub fn perform(&self, output: Option<OutputId>) -> Performance {
        let played = match output {
            Some(output) => render_through(&self.preset, &self.settings, output),
            None => render_tracks(&self.preset, &self.settings),
        };
        played.in_whole_bars()
    }
}

fn keep_only(preset: &mut Preset, id: TrackId) {
    let leader = |&track: &TrackId| preset.document.track(track).setup.leader();
    let leaders: Vec<_> = std::iter::successors(leader(&id), leader).take(TrackId::COUNT).collect();
    for other in TrackId::all().filter(|&other| other != id) {
        if leaders.contains(&other) {
            preset.params.track_mut(other).mute = true;
            preset.document.track_mut(other).setup.solo = false;
        } else {
            preset.remove_track(other);
        }
    }
    let params = preset.params.track_mut(id);
    (params.on, params.mute) = (true, false);
}

/// The keys to hold: those that are held now, or C major if there are none and a track needs some.
fn keys(session: &Session, part: &Preset) -> Vec<Pitch> {
    let held = part.active_tracks().fold(0, |held, id| held | session.status.tracks[id.index()].held);
    if held == 0 && part.active_tracks().any(|id| part.document.track(id).setup.needs_hands()) {
        return Pitch::C_MAJOR.into();
    }
    Pitch::all().filter(|pitch| held >> pitch.get() & 1 == 1).collect()
}
