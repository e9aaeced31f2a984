//! Files that another program drops on the window.

use super::Files;
use super::import::{self, Target};
use crate::session::Session;
use crate::theme::{self, GAP, RADIUS};
use alberti_model::{Source, TrackId};
use egui::{Align2, LayerId, Order, Pos2, Rect, StrokeKind, Ui, vec2};
use std::path::PathBuf;

#[derive(Default)]
pub struct Drops {
    pointer: Option<Pos2>,
    landed: Vec<(Vec<PathBuf>, Pos2)>,
}

impl Drops {
    pub fn hover(&mut self, pointer: Option<Pos2>) {
        self.pointer = pointer;
    }

    pub fn land(&mut self, files: Vec<PathBuf>, pointer: Pos2) {
        self.pointer = None;
        self.landed.push((files, pointer));
    }

    /// Opens what has landed, and shows where what hovers would go.
    pub(super) fn show(&mut self, ui: &Ui, window: Rect, session: &Session, files: &mut Files) {
        let track_at = |pointer| session.track_areas.iter().copied().find(|area| area.1.contains(pointer));
        for (paths, pointer) in self.landed.drain(..) {
            let mut track = track_at(pointer).map(|area| area.0);
            // More files than there are tracks could not all be used.
            for path in paths.into_iter().take(TrackId::COUNT) {
                let target = match track.take() {
                    Some(id) if session.preset().document.track(id).setup.source == Source::Chords => {
                        Target::ChordsOf(id)
                    }
                    Some(id) => Target::Track(id),
                    None => Target::Window,
                };
                import::start(files, path, target, Default::default(), false);
            }
        }
        let Some(pointer) = self.pointer else { return };
        let (rect, text) = match track_at(pointer) {
            Some((id, rect)) => (rect, format!("Drop to load it into track {id}")),
            None => (window, "Drop a MIDI file, a preset or a chord set".into()),
        };
        let painter = ui.ctx().layer_painter(LayerId::new(Order::Tooltip, ui.scope_id().with("drop")));
        painter.rect(
            rect,
            RADIUS + 2.0,
            theme::ACCENT.gamma_multiply(0.08),
            (2.0, theme::ACCENT),
            StrokeKind::Inside,
        );
        let galley = painter.layout_no_wrap(text, theme::title(), theme::GROUND);
        let place = Align2::CENTER_CENTER.align_size_within_rect(galley.size(), window);
        painter.rect_filled(place.expand2(vec2(2.0 * GAP, GAP)), RADIUS, theme::ACCENT);
        painter.galley(place.min, galley, theme::GROUND);
    }
}
