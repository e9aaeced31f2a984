//! The state that a host saves and loads.
//!
//! Besides the parameters, the host stores these text fields:
//!
//! | Field | Holds |
//! |---|---|
//! | `document` | A preset file without parameters; it carries the format version |
//! | `window` | The editor's size and zoom |
//! | `held` | The keys of the on-screen piano and the latched ones, if there are any |
//! | `other_params` | Parameters that the version which saved did not know |

use super::{Changes, SavedChord, Store, WindowState};
use crate::params::with_param;
use alberti_formats::preset_json;
use alberti_model::{Document, ParamId, Preset};
use nice_plug::plugin::ParamValue;
use nice_plug::prelude::{Param, ParamPtr, PluginState};
use std::collections::BTreeMap;
use std::sync::atomic::Ordering::{AcqRel, Release};

const DOCUMENT: &str = "document";
const WINDOW: &str = "window";
const HELD: &str = "held";
const OTHER_PARAMS: &str = "other_params";
/// Exists only between [`Store::gather_params`] and the load that follows.
const LOADING_PARAMS: &str = "loading_params";
/// The hidden parameter that the editor flips, as hosts have no other way to hear of an edit.
const TOUCHED: &str = "touched";

impl Store {
    /// A parameter's place in the host's list, where the hidden one follows those of release 1.
    pub(crate) fn host_index(id: ParamId) -> usize {
        id.index() + usize::from(id.release() > 1)
    }

    /// Moves a state's parameters among its fields. The framework would set them unchecked, one by
    /// one and ahead of the document; this way [`Self::load`] gets them all together.
    pub(crate) fn gather_params(state: &mut PluginState) {
        let others = state.fields.remove(OTHER_PARAMS).and_then(|text| serde_json::from_str(&text).ok());
        let mut params: BTreeMap<String, ParamValue> = others.unwrap_or_default();
        params.append(&mut state.params);
        if let Some(touched @ ParamValue::Bool(_)) = params.remove(TOUCHED) {
            state.params.insert(TOUCHED.into(), touched);
        }
        params.retain(|_, value| !matches!(value, ParamValue::F32(number) if !number.is_finite()));
        state.fields.insert(LOADING_PARAMS.into(), serde_json::to_string(&params).unwrap_or_default());
    }

    fn load(&self, mut fields: BTreeMap<String, String>) {
        let saved = fields.remove(LOADING_PARAMS).and_then(|text| serde_json::from_str(&text).ok());
        let mut saved: BTreeMap<String, ParamValue> = saved.unwrap_or_default();
        let mut repaired = Vec::new();
        let mut read = |id: ParamId| {
            let Some(value) = saved.remove(&id.id()) else { return (id, id.spec().default) };
            let raw = self.param(id).read(&value);
            if raw.is_none_or(|raw| id.spec().clamp(raw) != raw) {
                repaired.push(id.name());
            }
            (id, raw.unwrap_or(id.spec().default))
        };
        let params: Vec<_> = ParamId::all().map(&mut read).collect();
        if !saved.is_empty() {
            fields.insert(OTHER_PARAMS.into(), serde_json::to_string(&saved).unwrap_or_default());
        }

        let window = fields.remove(WINDOW).and_then(|text| serde_json::from_str(&text).ok());
        let held: Option<SavedChord> = fields.remove(HELD).and_then(|text| serde_json::from_str(&text).ok());
        let (document, notice) = match fields.get(DOCUMENT).map(|text| preset_json::from_str(text)) {
            Some(Ok(preset)) => {
                fields.remove(DOCUMENT);
                let notice = format!(
                    "The project held impossible values, now corrected, for: {}.",
                    repaired.join(", ")
                );
                (preset.document, (!repaired.is_empty()).then_some(notice))
            }
            Some(Err(error)) => {
                let kept = "They stay in the project, untouched, until you edit a pattern or track here.";
                (
                    Document::default(),
                    Some(format!("The patterns saved in this project could not be read: {error}. {kept}")),
                )
            }
            None => (
                Document::default(),
                Some("This project holds no patterns for Alberti, so it starts from none.".into()),
            ),
        };
        let mut extras = self.extras();
        let window = window.filter(WindowState::is_sane).unwrap_or(extras.window);
        (extras.window, extras.notice, extras.unread) = (window, notice, fields);
        self.loads.fetch_add(1, AcqRel);
        self.remote.restore_chord(held.unwrap_or_default().chord());
        self.change(&extras, &params, Some(document), true);
        // The audio thread must see this last count before it next looks for a moved Program.
        self.loads.fetch_add(1, AcqRel);
        self.changes.fetch_or(Changes::GLOBAL, Release);
    }
}

// SAFETY: the pointers lead into `self`, which the framework keeps in an `Arc` and never moves.
unsafe impl nice_plug::prelude::Params for Store {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        let entry = |id: ParamId| {
            let group = match id {
                ParamId::Global(_) => String::new(),
                ParamId::Track(track, _) => format!("Track {track}"),
            };
            (id.id(), with_param!(self.param(id), param => param.as_ptr()), group)
        };
        let mut params: Vec<_> = ParamId::all().map(entry).collect();
        let release_1 = ParamId::all().take_while(|id| id.release() == 1).count();
        params.insert(release_1, (TOUCHED.into(), self.touched.as_ptr(), String::new()));
        params
    }

    fn serialize_fields(&self) -> BTreeMap<String, String> {
        let extras = self.extras();
        let (mut fields, window, document) = (extras.unread.clone(), extras.window, self.remote.document());
        drop(extras);
        fields.insert(WINDOW.into(), serde_json::to_string(&window).unwrap_or_default());
        let held = SavedChord::of(&self.remote.held_chord());
        if !held.is_empty() {
            fields.insert(HELD.into(), serde_json::to_string(&held).unwrap_or_default());
        }
        fields
            .entry(DOCUMENT.into())
            .or_insert_with(|| preset_json::to_string(&Preset { document, ..Preset::default() }));
        fields
    }

    fn deserialize_fields(&self, fields: &BTreeMap<String, String>) {
        self.load(fields.clone());
    }
}
