//! The release archive, as a user has it: installed, run, and uninstalled.

use super::prefix::{Prefix, printed};
use crate::shell::run;
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::Path;
use std::process::Command;

/// Each file of the archive that is installed, and its folder within the user's programs.
const INSTALLED: [(&str, &str); 4] = [
    ("Alberti.clap", "Common/CLAP"),
    ("Alberti.vst3/Contents/x86_64-win/Alberti.vst3", "Common/VST3"),
    ("alberti.exe", "Alberti"),
    ("alberti.com", "Alberti"),
];

/// `linux` is the program built for this machine.
pub(super) fn test(wine: &Prefix, archive: &Path, linux: &Path) -> Result<()> {
    let downloads = wine.drive().join("Téléchargements (new)");
    run(Command::new("unzip").arg("-q").arg(archive).arg("-d").arg(&downloads))?;
    let unpacked = downloads.join(archive.file_stem().context("the archive has no name")?);
    let installer = |options: &[&str]| {
        printed(wine.command("cmd").args(["/c", "install.cmd"]).args(options).current_dir(&unpacked))
    };
    let programs = wine.known_folder("LOCALAPPDATA")?.join("Programs");

    // The second time is an update.
    for _ in 0..2 {
        installer(&[])?;
        for (file, folder) in INSTALLED {
            let installed = fs::read(programs.join(folder).join(file)).ok();
            ensure!(installed == Some(fs::read(unpacked.join(file))?), "{file} was not installed");
        }
    }
    eprintln!("The installer put every file in its place.");

    let folder = programs.join("Alberti");
    prints_in_a_terminal(wine, &folder)?;
    renders_as_linux_does(wine, &folder.join("alberti.exe"), linux)?;

    let preset = wine.known_folder("APPDATA")?.join("Alberti/data/presets/kept.json");
    fs::create_dir_all(preset.with_file_name(""))?;
    fs::write(&preset, r#"{"version": 1}"#)?;
    installer(&["--uninstall"])?;
    for (file, folder) in INSTALLED {
        ensure!(!programs.join(folder).join(file).exists(), "{file} was not uninstalled");
    }
    ensure!(preset.exists(), "uninstalling removed a preset");
    eprintln!("Uninstalling removed them, and kept the presets.");
    Ok(())
}

/// `script` gives Wine a terminal, which it turns into a console.
fn prints_in_a_terminal(wine: &Prefix, folder: &Path) -> Result<()> {
    let typed = |line: &str| {
        let mut script = Command::new("script");
        script.args(["--quiet", "--command", &format!("wine cmd /c '{line}'"), "/dev/null"]);
        printed(wine.enter(&mut script).current_dir(folder))
    };
    let version = env!("CARGO_PKG_VERSION");
    for line in ["alberti --version", "start /b /wait alberti.exe --version"] {
        let shown = typed(line)?;
        ensure!(shown.contains(version), "in a terminal, `{line}` showed {shown:?}");
    }
    typed("alberti --version > version.txt")?;
    let file = folder.join("version.txt");
    ensure!(fs::read_to_string(&file)?.contains(version), "output that was sent to a file is not in it");
    fs::remove_file(file)?;
    eprintln!("Commands print in a terminal, and into a file.");
    Ok(())
}

fn renders_as_linux_does(wine: &Prefix, windows: &Path, linux: &Path) -> Result<()> {
    let on_linux = |arguments: &[&str]| {
        // A folder with none of the user's presets in it.
        printed(Command::new(linux).args(arguments).env("XDG_DATA_HOME", wine.drive()))
    };
    let presets: Vec<serde_json::Value> = serde_json::from_str(&on_linux(&["presets", "--json"])?)?;
    let (mut notes, mut different) = (0, Vec::new());
    for preset in &presets {
        let name = preset["name"].as_str().context("a preset has no name")?;
        for keys in [&[][..], &["--hold", "A3,C4,E4,G4", "--bars", "16"]] {
            let arguments = [&["render", name, "--json"], keys].concat();
            let expected = on_linux(&arguments)?;
            notes += serde_json::from_str::<Vec<serde_json::Value>>(&expected)?.len();
            if printed(wine.command(windows).args(&arguments))? != expected {
                different.push(arguments.join(" "));
            }
        }
    }
    ensure!(notes > 0, "no preset played a note");
    ensure!(different.is_empty(), "these differ between Linux and Wine:\n{}", different.join("\n"));
    eprintln!("All {} factory presets render to the same bytes as on Linux: {notes} notes.", presets.len());
    Ok(())
}
