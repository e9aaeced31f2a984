//! How a track takes part in the harmony, and which track follows which.

use crate::{Document, Pitch, TrackId, Value};

choice! {
    /// What the first key of a Keys track is.
    CountFrom, default Lowest {
        Lowest = "Lowest": "K1 is the lowest key.",
        Root = "Root": "K1 is the chord's root, K2 its third and K3 its fifth, in any inversion.",
    }
}

choice! {
    /// What one key stands for.
    OneFinger, default Off {
        Off = "Off": "A key is one note.",
        Triads = "Triads": "A key plays its triad in the Key and Scale.",
        Sevenths = "Sevenths": "A key plays its seventh chord in the Key and Scale.",
        Memory = "Memory": "A key plays the chord that is stored for it.",
    }
}

/// Tracks would take their keys from one another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("track {track} would take its keys from itself, by a circle of `keys_from`")]
#[non_exhaustive]
pub struct Circle {
    /// One of them.
    pub track: TrackId,
}

impl Document {
    /// How many tracks lie between this one and the one where its keys begin.
    pub fn depth(&self, track: TrackId) -> Result<usize, Circle> {
        let leaders = std::iter::successors(Some(track), |&id| self.track(id).setup.leader());
        // After as many steps as there are tracks, a walk that goes on is inside the circle.
        match leaders.enumerate().take(TrackId::COUNT + 1).last() {
            Some((TrackId::COUNT, track)) => Err(Circle { track }),
            last => Ok(last.map_or(0, |(depth, _)| depth)),
        }
    }

    /// Checks that no track takes its keys from itself.
    pub fn check_leaders(&self) -> Result<(), Circle> {
        TrackId::all().try_for_each(|id| self.depth(id).map(drop))
    }
}

/// The note that a chord's voicing stays near.
pub type Register = Pitch;
