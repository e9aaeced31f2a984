//! How long a track's patterns and its chain are under its Loop and Rotate parameters. The score
//! cannot know that, so it is worked out on the audio thread whenever either changes.

use super::index::TrackIndex;
use super::pass::{Span, Window};
use alberti_model::{PatternId, Value};
use arrayvec::ArrayVec;
use std::sync::Arc;

/// A [`TrackIndex`] as the parameters have it played.
#[derive(Debug)]
pub(crate) struct Layout {
    /// The score holds it too, so it is never freed from here.
    index: Arc<TrackIndex>,
    pub(crate) window: Window,
    passes: [Span; 16],
    /// What lies before each entry of the chain, which has room for as many.
    before: ArrayVec<Span, 64>,
    /// One round of the chain.
    pub(super) chain: Span,
}

impl std::ops::Deref for Layout {
    type Target = TrackIndex;

    #[inline]
    fn deref(&self) -> &TrackIndex {
        &self.index
    }
}

impl Layout {
    pub(super) fn new(index: Arc<TrackIndex>, window: Window) -> Self {
        let passes = std::array::from_fn(|slot| index.pattern(PatternId::from_index(slot)).pass.span(window));
        let (mut before, mut chain) = (ArrayVec::new(), Span::default());
        for part in &index.parts {
            let _ = before.try_push(chain);
            chain = chain.plus(passes[part.pattern.index()], part.repeats);
        }
        Self { index, window, passes, before, chain }
    }

    /// One pass through a pattern.
    #[inline]
    pub(crate) fn pass(&self, id: PatternId) -> Span {
        self.passes[id.index()]
    }

    /// The last entry of the chain for which `has_begun` holds of what lies before it, and that.
    #[inline]
    pub(super) fn entry_where(&self, has_begun: impl Fn(&Span) -> bool) -> (usize, Span) {
        let entry = self.before.partition_point(has_begun).saturating_sub(1);
        (entry, self.before[entry])
    }
}
