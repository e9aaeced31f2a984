//! The harmony and feel that the keyboard has nothing like.

use super::Target;
use alberti_model::{CountFrom, GrooveKind, OneFinger, Preset, Source, Step, TrackParams, is_default};

/// The names of those that the target uses.
pub(super) fn lost(preset: &Preset, target: &Target) -> impl Iterator<Item = &'static str> + use<> {
    let (setup, params) = (&preset.document.track(target.track).setup, preset.params.track(target.track));
    let steps = preset.pattern(target.track, target.pattern).steps();
    let has_doubts = |step: &Step| {
        let mut rules = step.notes().iter().map(|note| step.rules(note.voice));
        rules.any(|rules| !is_default(&rules.chance) || !is_default(&rules.condition))
    };
    let features = [
        (setup.leader().is_some(), "Following another track's chords"),
        (setup.source == Source::Notes && setup.written_over.is_some(), "Fitting notes to the chord"),
        (setup.source == Source::Keys && setup.count_from == CountFrom::Root, "Counting from the root"),
        (setup.uses_keys() && setup.one_finger != OneFinger::Off, "One-finger chords"),
        (setup.needs_keys() && setup.in_degrees, "Transposing in scale degrees"),
        (setup.needs_keys() && preset.params.global.user_scale.is_some(), "The preset's own scale"),
        (!is_default(&params.strum), "Strum"),
        (!is_default(&params.echoes), "Echoes"),
        (!is_default(&params.humanise), "Humanise"),
        (params.groove.kind() != GrooveKind::Off, "Groove"),
        (setup.mpe, "MPE"),
        (steps.iter().any(has_doubts), "Chance and conditions of single notes"),
        (steps.iter().any(|step| !step.controls().is_empty()), "Controllers, pedal and bends"),
    ];
    features.into_iter().filter_map(|(is_used, name)| is_used.then_some(name))
}

/// Turns off those that would move notes off the keyboard's steps.
pub(super) fn remove(params: &mut TrackParams) {
    (params.strum, params.echoes, params.humanise, params.groove) = Default::default();
}
