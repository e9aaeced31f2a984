//! What macOS bundles say of themselves, and the Audio Unit's bundle.

use crate::bundle::copy;
use crate::shell::run;
use anyhow::Result;
use std::fs;
use std::path::Path;
use std::process::Command;

/// Puts our ids and version in place of the bundler's, and adds the Audio Unit if asked.
pub(crate) fn finish(folder: &Path, audio_unit: bool) -> Result<()> {
    if audio_unit {
        // The one library has the entry points of every format.
        copy(&folder.join("Alberti.clap"), &folder.join("Alberti.component"))?;
    }
    for kind in ["app", "clap", "vst3"].into_iter().chain(audio_unit.then_some("component")) {
        let bundle = folder.join("Alberti").with_extension(kind);
        fs::write(bundle.join("Contents/Info.plist"), property_list(kind))?;
        // The signature covers that list. It names nobody, but Apple silicon runs nothing without one.
        run(Command::new("codesign").args(["--force", "--sign", "-"]).arg(bundle))?;
    }
    Ok(())
}

/// `kind` is the bundle's extension.
fn property_list(kind: &str) -> String {
    let version = env!("CARGO_PKG_VERSION");
    let package_type = if kind == "app" { "APPL" } else { "BNDL" };
    let number =
        version.split(['.', '-']).take(3).fold(0, |all, part| all << 8 | part.parse().unwrap_or(0_u32));
    let components = include_str!("../../packaging/macos/AudioComponents.xml");
    include_str!("../../packaging/macos/Info.plist")
        .replace("@COMPONENTS@", if kind == "component" { components } else { "" })
        .replace("@KIND@", kind)
        .replace("@PACKAGE_TYPE@", package_type)
        .replace("@VERSION@", version)
        .replace("@VERSION_NUMBER@", &number.to_string())
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_bundle_has_an_id_of_ours_and_only_the_audio_unit_is_a_midi_effect() {
        for kind in ["app", "clap", "vst3", "component"] {
            let list = super::property_list(kind);
            assert!(list.contains(&format!(">org.alberti.alberti.{kind}<")) && !list.contains('@'), "{list}");
            assert_eq!(list.contains(">aumi<"), kind == "component");
            assert_eq!(list.contains(">APPL<"), kind == "app");
        }
    }
}
