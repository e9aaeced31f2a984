//! Trying presets one after another: hearing each, keeping the song's tempo and key, and going back.

use super::baseline::Baseline;
use crate::playback::Cue;
use crate::session::Session;
use crate::widgets::Button;
use alberti_model::{GlobalParams, Note, Pitch, Preset, Scale, Source, Tone, TrackId, Value};
use egui::Ui;

/// What was there when the list was opened.
struct Origin {
    preset: Preset,
    baseline: Baseline,
    track: TrackId,
    /// Something has been loaded since.
    was_left: bool,
}

pub(super) struct Browsing {
    auditions: bool,
    keeps_tempo: bool,
    keeps_key: bool,
    origin: Option<Origin>,
}

impl Default for Browsing {
    fn default() -> Self {
        Self { auditions: true, keeps_tempo: false, keeps_key: false, origin: None }
    }
}

impl Browsing {
    pub fn begin(&mut self, session: &Session, baseline: &Baseline) {
        let preset = session.preset().clone();
        self.origin =
            Some(Origin { preset, baseline: baseline.clone(), track: session.track, was_left: false });
    }

    /// Keeps what is loaded now.
    pub fn end(&mut self, session: &mut Session) {
        let Some(mut origin) = self.origin.take() else { return };
        session.cue = Some(Cue::EndAudition);
        let was_replaced = origin.was_left && origin.preset.document != session.preset().document;
        if was_replaced
            && origin.baseline.differs(&origin.preset)
            && !session.remark.as_ref().is_some_and(|remark| remark.is_error)
        {
            session.say("Undo brings back your unsaved changes. So does File, Unsaved work.");
        }
    }

    pub fn can_revert(&self) -> bool {
        self.origin.as_ref().is_some_and(|origin| origin.was_left)
    }

    /// Puts back what was there.
    pub fn revert(&mut self, session: &mut Session, baseline: &mut Baseline) {
        if let Some(origin) = self.origin.as_ref().filter(|origin| origin.was_left) {
            session.load(&origin.preset);
            (session.track, *baseline) = (origin.track, origin.baseline.clone());
        }
    }

    /// Something from the list has been loaded.
    pub fn loaded(&mut self, session: &mut Session) {
        if let Some(origin) = &mut self.origin {
            origin.was_left = true;
            session.cue = Some(if self.auditions { Cue::Audition } else { Cue::EndAudition });
        }
    }

    /// Loads a preset. However many are tried, one Undo brings back what was there.
    pub fn load(&self, preset: Preset, session: &mut Session) {
        let preset = self.adapted(preset, session.preset());
        if self.can_revert() { session.load_instead(&preset) } else { session.load(&preset) }
    }

    /// A preset as it is to be loaded over `now`.
    fn adapted(&self, mut preset: Preset, now: &Preset) -> Preset {
        let kept = self.origin.as_ref().map_or(now, |origin| &origin.preset);
        if self.keeps_tempo {
            preset.document.info_mut().tempo = kept.document.info.tempo;
        }
        if self.keeps_key {
            move_to_key(&mut preset, kept);
        }
        preset
    }

    pub fn switches(&mut self, ui: &mut Ui, session: &mut Session) {
        let auditioned = self.auditions;
        for (switch, label, help) in [
            (
                &mut self.auditions,
                "Auto-play",
                "Plays each preset as it is chosen, on a demo chord if it needs keys.",
            ),
            (&mut self.keeps_tempo, "Keep tempo", "Presets load at the tempo that you had."),
            (&mut self.keeps_key, "Keep key", "Presets are transposed to the key and scale that you had."),
        ] {
            *switch ^= Button::new(label, help).on(*switch).clicked(ui);
        }
        if auditioned && !self.auditions {
            session.cue = Some(Cue::EndAudition);
        }
    }
}

/// Gives a preset another's key and scale, and moves its written notes and chords along.
fn move_to_key(preset: &mut Preset, other: &Preset) {
    let GlobalParams { key, scale, user_scale, .. } = other.params.global;
    let semitones = (key.raw() - preset.params.global.key.raw() + 18) % 12 - 6;
    preset.params.global.key = key;
    // Chromatic says nothing of the song's mode, so the preset keeps its own.
    if other.scale() != Scale::Chromatic {
        (preset.params.global.scale, preset.params.global.user_scale) = (scale, user_scale);
        if user_scale.is_some() {
            preset.document.info_mut().scales = other.document.info.scales.clone();
        }
    }
    for id in TrackId::all().filter(|_| semitones != 0) {
        let setup = &preset.document.track(id).setup;
        // The other tracks play from the keys or the chords, and so move with those.
        if !matches!(setup.source, Source::Notes | Source::Chords) || setup.is_drums() || setup.key_transpose
        {
            continue;
        }
        let track = preset.document.track_mut(id);
        track.setup.written_over = track.setup.written_over.map(|chord| chord.transposed(semitones));
        for pattern in track.patterns.iter_mut().filter(|pattern| !pattern.is_blank()) {
            for step in std::sync::Arc::make_mut(pattern).steps_mut() {
                step.chord = step.chord.map(|chord| chord.transposed(semitones));
                for note in step.notes().to_vec() {
                    if let Tone::Fixed(pitch) = note.tone {
                        step.put(Note { tone: Tone::Fixed(Pitch::clamped(pitch.raw() + semitones)), ..note });
                    }
                }
            }
        }
    }
}
