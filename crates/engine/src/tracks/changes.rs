//! What a track has to act on.

use super::Context;
use crate::time::{Motion, Sample};

/// What has happened to a track since it was last updated.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Changes {
    pub(crate) motion: Motion,
    /// Its notes must end, as after a mute or a change of channel.
    pub(crate) silenced: bool,
    /// It has another source or preset, and starts afresh.
    pub(crate) replaced: bool,
    /// Its rate or its patterns changed.
    pub(crate) edited: bool,
    pub(crate) pattern_chosen: bool,
    pub(crate) order_chosen: bool,
    /// Its keys changed. Those struck from this sample on are the new ones.
    pub(super) keys_since: Option<Sample>,
    /// The player has played a new chord.
    pub(super) new_keys: bool,
    /// There is a new chord, from anywhere, and the track plays only while it has one.
    pub(super) new_chord: bool,
}

impl Changes {
    /// Whether it ends notes in a way that no later key may undo.
    pub(super) fn is_final(&self) -> bool {
        self.silenced || self.replaced || self.motion >= Motion::Stopped
    }

    /// Adds what happened `later`, apart from the keys.
    pub(super) fn add(&mut self, later: Self) {
        self.motion = self.motion.max(later.motion);
        self.silenced |= later.silenced;
        self.replaced |= later.replaced;
        self.edited |= later.edited;
        self.pattern_chosen |= later.pattern_chosen;
        self.order_chosen |= later.order_chosen;
    }
}

/// What the clock and the parameters allow a track on this sample.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conditions {
    /// The track is on and not bypassed.
    pub(crate) enabled: bool,
    /// The song runs, by the host's transport or by our own.
    pub(crate) song_runs: bool,
    /// Keys may start a clock while the song does not run.
    pub(crate) keys_run: bool,
    /// The track's clock starts on this sample.
    pub(crate) fresh_clock: bool,
}

impl Conditions {
    /// Whether the track steps through its pattern, with the keys that it has.
    pub(crate) fn allow_steps(self, cx: &Context) -> bool {
        let by_keys = !cx.keys.by_pitch().is_empty() && (self.song_runs || self.keys_run);
        self.enabled
            && !cx.passes_keys()
            && if cx.track.setup.needs_keys() { by_keys } else { self.song_runs }
    }
}
