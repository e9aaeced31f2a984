//! Rewrites preset files in the form that Alberti itself saves.

use alberti_formats::{Error, file, open, preset_json};

fn main() -> Result<(), Error> {
    for path in std::env::args().skip(1) {
        file::save_atomically(path.as_ref(), preset_json::to_string(&open(&path)?.preset).as_bytes())?;
    }
    Ok(())
}
