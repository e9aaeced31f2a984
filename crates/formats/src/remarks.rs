//! The wording of what did not carry over.

use alberti_model::{Document, Preset, is_default};

/// `1 note` or `3 notes`.
pub(crate) fn count(number: usize, thing: &str) -> String {
    format!("{number} {thing}{}", if number == 1 { "" } else { "s" })
}

/// `{lead}: a, b, c.` for those of `things` that are present, if any is.
pub(crate) fn list<T: AsRef<str>>(lead: &str, things: impl IntoIterator<Item = (bool, T)>) -> Option<String> {
    let things: Vec<_> = things.into_iter().filter(|(present, _)| *present).map(|(_, thing)| thing).collect();
    let names: Vec<_> = things.iter().map(AsRef::as_ref).collect();
    (!names.is_empty()).then(|| format!("{lead}: {}.", names.join(", ")))
}

/// `{lead}: 2 notes, 1 row.` for those of `things` that there are any of.
pub(crate) fn counted<'a>(lead: &str, things: impl IntoIterator<Item = (usize, &'a str)>) -> Option<String> {
    list(lead, things.into_iter().map(|(number, thing)| (number > 0, count(number, thing))))
}

/// Keeps the first few of a long run of like remarks.
pub(crate) fn shortened(mut remarks: Vec<String>) -> Vec<String> {
    const SHOWN: usize = 8;
    if remarks.len() > SHOWN + 1 {
        let more = remarks.split_off(SHOWN).len();
        remarks.push(format!("There are {more} more like these."));
    }
    remarks
}

/// The parts of a preset that are not music, and whether it has each.
pub(crate) fn rig(preset: &Preset) -> [(bool, &'static str); 3] {
    let document = &preset.document;
    [
        (!document.programs.iter().all(is_default), "programs"),
        (document.outputs != Document::default().outputs, "output settings"),
        (!document.bindings.is_empty(), "MIDI learn"),
    ]
}
