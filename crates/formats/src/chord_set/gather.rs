//! Putting a file's chords on their keys, with a remark for whatever does not fit.

use super::ChordSet;
use crate::error::printable;
use crate::{Error, remarks};
use alberti_model::{ChordMemory, Pitch, Value};

/// A note as a file gives it, which may be outside MIDI's range.
#[derive(Clone, Copy)]
pub(super) struct Number(pub i64);

impl Number {
    pub fn read(text: &str) -> Result<Self, String> {
        let whole = text.trim().parse::<f64>().ok().filter(|number| number.fract() == 0.0);
        let fault =
            || format!("`{}` is not a note: expected a whole number from 0 to 127", printable(text, 40));
        whole.map(|number| Self(number as i64)).ok_or_else(fault)
    }

    fn pitch(self) -> Option<Pitch> {
        Pitch::new(self.0.try_into().ok()?)
    }
}

#[derive(Default)]
pub(super) struct Gatherer {
    memory: ChordMemory,
    remarks: Vec<String>,
}

impl Gatherer {
    pub fn add(&mut self, key: Number, name: &str, notes: &[Number]) {
        let Some(key) = key.pitch() else {
            return self.remark(format!("The chord on key {} was left out: keys go from 0 to 127.", key.0));
        };
        if let Some(outside) = notes.iter().find(|note| note.pitch().is_none()) {
            self.remark(format!(
                "The chord on {key} has notes outside 0-127, such as {}; they were left out.",
                outside.0
            ));
        }
        let pitches: Vec<_> = notes.iter().filter_map(|note| note.pitch()).collect();
        if pitches.is_empty() {
            return self.remark(format!("The chord on {key} has no notes, so it was left out."));
        }
        if self.memory.get(key).is_some() {
            self.remark(format!("There is more than one chord on {key}; the last was kept."));
        }
        if self.memory.set(key, name.trim(), pitches) > 0 {
            let limit = ChordMemory::NOTE_LIMIT;
            self.remark(format!(
                "The chord on {key} has more than {limit} notes; the lowest {limit} were kept."
            ));
        }
    }

    pub fn remark(&mut self, remark: String) {
        self.remarks.push(remark);
    }

    pub fn finish(self, name: &str) -> Result<ChordSet, Error> {
        if self.memory.is_empty() {
            let why = self.remarks.first().map(|first| format!(". {first}")).unwrap_or_default();
            return Err(Error::new(format!("there are no chords to play in this file{why}")));
        }
        Ok(ChordSet {
            name: printable(name.trim(), 200),
            memory: self.memory,
            remarks: remarks::shortened(self.remarks),
            ..ChordSet::default()
        })
    }
}
