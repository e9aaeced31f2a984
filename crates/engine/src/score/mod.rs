//! A document made ready for the audio thread, with the tables that make seeking cheap.

mod index;
mod pass;

pub(crate) use index::TrackIndex;
pub(crate) use pass::{Span, Window};

use crate::track_set::TrackSet;
use alberti_model::{Document, TrackId, Value};
use std::sync::Arc;

/// An unchanging snapshot of a [`Document`]. Make it and drop it away from the audio thread.
#[derive(Debug)]
pub struct Score {
    document: Document,
    tracks: [Arc<TrackIndex>; TrackId::COUNT],
    /// The order in which tracks play on a sample: each after the one that gives it its keys.
    pub(crate) levels: Vec<TrackSet>,
    /// Counts the presets loaded, to tell a new one from an edit.
    pub(crate) edition: u64,
}

impl Default for Score {
    fn default() -> Self {
        Self::new(Document::default())
    }
}

impl Score {
    /// Prepares a document.
    pub fn new(document: Document) -> Self {
        let tracks = std::array::from_fn(|index| Arc::new(TrackIndex::new(&document.tracks[index])));
        Self { levels: levels(&document), document, tracks, edition: 0 }
    }

    /// The score after an edit. It shares whatever the edit did not touch, and playing goes on.
    pub fn edited(&self, document: Document) -> Self {
        let tracks = std::array::from_fn(|index| {
            match Arc::ptr_eq(&document.tracks[index], &self.document.tracks[index]) {
                true => self.tracks[index].clone(),
                false => Arc::new(TrackIndex::new(&document.tracks[index])),
            }
        });
        Self { levels: levels(&document), document, tracks, edition: self.edition }
    }

    /// The score of another preset. Swapping it in ends the notes of this one.
    pub fn replaced(&self, document: Document) -> Self {
        Self { edition: self.edition + 1, ..self.edited(document) }
    }

    /// What it was made from.
    #[inline]
    pub fn document(&self) -> &Document {
        &self.document
    }

    /// The track that gives this one its keys.
    pub(crate) fn leader(&self, track: TrackId) -> Option<TrackId> {
        self.document.track(track).setup.leader().filter(|_| !self.levels[0].contains(track))
    }

    #[inline]
    pub(crate) fn index(&self, track: TrackId) -> &TrackIndex {
        &self.tracks[track.index()]
    }
}

/// The tracks by how many others their keys pass through. A circle is broken, as it has no keys.
fn levels(document: &Document) -> Vec<TrackSet> {
    let depth = |id| document.depth(id).unwrap_or(0);
    let deepest = TrackId::all().map(depth).max().unwrap_or(0);
    (0..=deepest).map(|level| TrackSet::matching(|id| depth(id) == level)).collect()
}
