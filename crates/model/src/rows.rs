//! The rows of a drum track.

use crate::{Bounded, Pitch, TrackSetup};

record! {
    /// What is set for one row of a drum track.
    #[non_exhaustive]
    Row {
        /// The note that it plays.
        pitch: Pitch,
        /// Its name, if not General MIDI's.
        name: String,
        /// It is silent.
        mute: bool,
    }
}

/// The rows for which anything is set.
pub type Rows = Bounded<Row, 128>;

impl TrackSetup {
    /// What is set for a row, if anything is.
    #[inline]
    pub fn row(&self, pitch: Pitch) -> Option<&Row> {
        self.rows.iter().find(|row| row.pitch == pitch)
    }

    /// Changes a row's name or mute.
    pub fn edit_row(&mut self, pitch: Pitch, edit: impl FnOnce(&mut Row)) {
        let mut row = self.row(pitch).cloned().unwrap_or_default();
        edit(&mut row);
        self.rows.retain(|other| other.pitch != pitch);
        if row.mute || !row.name.is_empty() {
            self.rows.push(Row { pitch, ..row });
            self.rows.sort_by_key(|row| row.pitch);
        }
    }
}
