//! Undo and redo.

use crate::change::Change;
use crate::{Document, ParamId, Preset, TooManySteps};
use std::collections::{BTreeMap, VecDeque};

/// The edits made so far, one step for each gesture. A step holds only what differed.
#[derive(Debug, Default)]
pub struct History {
    done: VecDeque<UndoStep>,
    undone: Vec<UndoStep>,
    gesture: Option<Gesture>,
}

#[derive(Debug)]
struct UndoStep {
    label: &'static str,
    changes: Vec<Change>,
}

/// What the gesture in progress started from.
#[derive(Debug)]
struct Gesture {
    label: &'static str,
    document: Document,
    /// Only the parameters that it touched: the host may be automating the others meanwhile.
    params: BTreeMap<ParamId, i32>,
}

impl History {
    /// How many steps are kept. The oldest goes first.
    pub const DEPTH: usize = 8192;

    /// Changes the preset as part of the current gesture, starting one called `label` if need be.
    /// An edit that would pass the size limit is not made.
    pub fn edit(
        &mut self,
        preset: &mut Preset,
        label: &'static str,
        edit: impl FnOnce(&mut Preset),
    ) -> Result<(), TooManySteps> {
        let mut edited = preset.clone();
        edit(&mut edited);
        edited.document.check_size()?;
        let gesture = self.gesture.get_or_insert_with(|| Gesture {
            label,
            document: preset.document.clone(),
            params: BTreeMap::new(),
        });
        for id in ParamId::all().filter(|id| !id.is_performance_switch()) {
            if edited.params.get(id) != preset.params.get(id) {
                gesture.params.entry(id).or_insert(preset.params.get(id));
            }
        }
        *preset = edited;
        Ok(())
    }

    /// Closes the current gesture. One that changed nothing leaves no step.
    pub fn end_gesture(&mut self, preset: &Preset) {
        let Some(gesture) = self.gesture.take() else { return };
        let mut changes = Change::between(&preset.document, &gesture.document);
        let moved = gesture.params.into_iter().filter(|&(id, raw)| preset.params.get(id) != raw);
        changes.extend(moved.map(|(id, raw)| Change::Param(id, raw)));
        if changes.is_empty() {
            return;
        }
        changes.shrink_to_fit();
        if self.done.len() == Self::DEPTH {
            self.done.pop_front();
        }
        self.done.push_back(UndoStep { label: gesture.label, changes });
        self.undone.clear();
    }

    /// The document as it was when the current gesture began.
    pub fn before_gesture(&self) -> Option<&Document> {
        self.gesture.as_ref().map(|gesture| &gesture.document)
    }

    /// Takes back the last step and returns its label.
    pub fn undo(&mut self, preset: &mut Preset) -> Option<&'static str> {
        self.end_gesture(preset);
        let step = self.done.pop_back()?.flipped(preset);
        self.undone.push(step);
        self.redo_label()
    }

    /// Makes the last undone step again and returns its label.
    pub fn redo(&mut self, preset: &mut Preset) -> Option<&'static str> {
        self.end_gesture(preset);
        let step = self.undone.pop()?.flipped(preset);
        self.done.push_back(step);
        self.undo_label()
    }

    /// What [`Self::undo`] would take back.
    pub fn undo_label(&self) -> Option<&'static str> {
        let open = self.gesture.as_ref().map(|gesture| gesture.label);
        open.or(self.done.back().map(|step| step.label))
    }

    /// What [`Self::redo`] would make again.
    pub fn redo_label(&self) -> Option<&'static str> {
        self.undone.last().map(|step| step.label)
    }
}

impl UndoStep {
    fn flipped(mut self, preset: &mut Preset) -> Self {
        self.changes.iter_mut().for_each(|change| change.flip(preset));
        self
    }
}
