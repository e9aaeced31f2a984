//! A document made ready for the audio thread, with the tables that make seeking cheap.

mod controllers;
mod index;
mod layout;
mod marks;
mod pass;
mod path;
mod pattern;

pub(crate) use controllers::{Controller, MOST_CONTROLLERS, ParameterChoice};
pub(crate) use layout::Layout;
pub(crate) use path::{FREE_STEP, Path, Place};
pub(crate) use pattern::{PatternIndex, RANDOM_TIES, SHORT_STEPS, SLIDE_REACH, SLIDE_STEPS};

use alberti_model::{Document, TrackId, TrackParams, Value};
use index::TrackIndex;
use pass::Window;
use std::sync::Arc;

/// An unchanging snapshot of a [`Document`]. Make it and drop it away from the audio thread.
#[derive(Debug)]
pub struct Score {
    document: Document,
    tracks: [Arc<TrackIndex>; TrackId::COUNT],
    /// The order in which tracks play on a sample: each after the one that gives it its keys.
    pub(crate) order: [TrackId; TrackId::COUNT],
    leaders: [Option<TrackId>; TrackId::COUNT],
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
        Self::with_tracks(document, tracks, 0)
    }

    /// The score after an edit. It shares whatever the edit did not touch, and playing goes on.
    pub fn edited(&self, document: Document) -> Self {
        let tracks = std::array::from_fn(|index| {
            match Arc::ptr_eq(&document.tracks[index], &self.document.tracks[index]) {
                true => self.tracks[index].clone(),
                false => Arc::new(TrackIndex::new(&document.tracks[index])),
            }
        });
        Self::with_tracks(document, tracks, self.edition)
    }

    fn with_tracks(document: Document, tracks: [Arc<TrackIndex>; TrackId::COUNT], edition: u64) -> Self {
        // A circle of leaders is broken, as it has no keys.
        let depth = |id| document.depth(id).unwrap_or(0);
        let mut order = std::array::from_fn(TrackId::from_index);
        let leaders = order.map(|id| document.track(id).setup.leader().filter(|_| depth(id) > 0));
        order.sort_by_key(|&id| depth(id));
        Self { document, tracks, order, leaders, edition }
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
        self.leaders[track.index()]
    }

    /// A track's tables under its `params`.
    pub(crate) fn layout(&self, track: TrackId, params: &TrackParams) -> Layout {
        Layout::new(self.tracks[track.index()].clone(), Window::of(params))
    }
}
