//! Lists the files of `presets/`, so that adding a factory preset is adding a file.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let variable = |name| PathBuf::from(env::var_os(name).expect("cargo sets it"));
    println!("cargo::rerun-if-changed=../../presets");
    let mut files = Vec::new();
    collect(&variable("CARGO_MANIFEST_DIR").join("../../presets"), &mut files)?;
    files.sort();
    let list: String = files.iter().map(|path| format!("include_str!({path:?}),\n")).collect();
    fs::write(variable("OUT_DIR").join("factory.rs"), format!("&[\n{list}]"))
}

fn collect(folder: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            collect(&path, files)?;
        } else if path.extension().is_some_and(|extension| extension == "json") {
            files.push(path);
        }
    }
    Ok(())
}
