//! A held chord as it is saved.

use alberti_engine::link::HeldChord;
use alberti_model::{Channel, Pitch, TrackId, Value, Velocity};
use serde::{Deserialize, Serialize};

/// The keys of the on-screen piano, or those that one track has latched.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Holder {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    track: Option<i32>,
    /// Channel, pitch and velocity, in the order pressed.
    keys: Vec<[i32; 3]>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct SavedChord(Vec<Holder>);

impl SavedChord {
    pub(super) fn of(chord: &HeldChord) -> Self {
        let holder = |track: Option<TrackId>| Holder {
            track: track.map(Value::raw),
            keys: chord.keys(track).iter().map(|key| [key.0.raw(), key.1.raw(), key.2.raw()]).collect(),
        };
        let holders = [None].into_iter().chain(TrackId::all().map(Some)).map(holder);
        Self(holders.filter(|holder| !holder.keys.is_empty()).collect())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Leaves out keys and tracks that cannot exist.
    pub(super) fn chord(&self) -> HeldChord {
        let key = |key: &[i32; 3]| Some((Channel::new(key[0])?, Pitch::new(key[1])?, Velocity::new(key[2])?));
        let mut chord = HeldChord::default();
        for holder in &self.0 {
            let track = holder.track.and_then(TrackId::new);
            if track.is_some() == holder.track.is_some() {
                chord.set_keys(track, holder.keys.iter().filter_map(key));
            }
        }
        chord
    }
}
