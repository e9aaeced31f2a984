//! The saved preset that the modified mark compares with: the library's of the same name.

use alberti_formats::library::{Entry, Library};
use alberti_model::{ParamId, Preset};

#[derive(Clone, Default)]
pub(super) struct Baseline {
    pub name: String,
    /// `None` if the library has no preset of this name.
    pub entry: Option<Entry>,
    /// What is open was loaded from that entry or saved to it, rather than only sharing its name.
    pub is_source: bool,
    preset: Option<Preset>,
}

impl Baseline {
    pub fn of(entry: Entry, preset: Preset) -> Self {
        Self { name: entry.name.clone(), entry: Some(entry), is_source: true, preset: Some(preset) }
    }

    /// Reads files. The user's preset goes before the factory's.
    pub fn look_up(name: String) -> Self {
        if name.is_empty() {
            return Self::default();
        }
        let entries = Library::for_user().map(|library| library.list().entries).unwrap_or_default();
        let entry = entries.into_iter().rfind(|entry| entry.is_called(&name));
        let preset = entry.as_ref().and_then(|entry| Some(entry.load().ok()?.preset));
        Self { name, entry, is_source: false, preset }
    }

    /// Whether `now` has changes that are not saved in the library.
    pub fn differs(&mut self, now: &Preset) -> bool {
        if self.name.is_empty() {
            self.preset.get_or_insert_default();
        }
        let Some(saved) = &mut self.preset else { return true };
        if saved.document != now.document {
            return true;
        }
        // From now on the two share their patterns, which makes comparing them quick.
        saved.document = now.document.clone();
        ParamId::all().any(|id| !id.is_performance_switch() && saved.params.get(id) != now.params.get(id))
    }
}
