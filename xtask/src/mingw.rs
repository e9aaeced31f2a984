//! A Rust that builds for Windows on Debian, linking with MinGW.

use crate::packages::{self, Need};
use crate::shell::{cargo, output, run};
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub(crate) const TARGET: &str = "x86_64-pc-windows-gnu";
/// The start of the names of MinGW's programs.
pub(crate) const TOOLS: &str = "x86_64-w64-mingw32";
/// Debian's newer Rust, with the source of its standard library.
const DEBIAN_RUST: [&str; 3] = ["rustc-web", "cargo-web", "rust-web-src"];

pub(crate) struct Mingw {
    /// Where everything is built.
    pub(crate) folder: PathBuf,
    /// Where Debian's Rust is unpacked, if ours cannot be had with a standard library for Windows.
    debian: Option<PathBuf>,
}

impl Mingw {
    pub(crate) fn get() -> Result<Self> {
        ensure!(cfg!(target_os = "linux"), "this task is for Debian; on Windows, use `cargo xtask dist`");
        let linker = "gcc libc6-dev gcc-mingw-w64-x86-64-win32|gcc-mingw-w64-x86-64-posix";
        packages::ensure(&[Need::Own(linker)])?;
        let metadata = cargo_metadata::MetadataCommand::new().no_deps().exec()?;
        let folder = metadata.target_directory.as_std_path().join("windows");
        let rust = folder.join("rust");
        if !rust.exists() {
            if has_target() || add_target() {
                return Ok(Self { folder, debian: None });
            }
            eprintln!("rustup could not add {TARGET}, so Debian's Rust is unpacked into {}", rust.display());
            unpack_debian_rust(&rust)?;
        }
        Ok(Self { folder, debian: Some(rust.join("usr")) })
    }

    /// `cargo VERB` for Windows.
    pub(crate) fn cargo(&self, verb: &str) -> Result<Command> {
        let mut command = cargo([verb]);
        if let Some(usr) = &self.debian {
            let ours = std::mem::replace(&mut command, Command::new(usr.join("bin/cargo")));
            ours.get_envs().for_each(|(name, _)| _ = command.env_remove(name));
            let system = output("gcc", &["-print-multiarch"]).context("cannot run gcc")?;
            command.env("LD_LIBRARY_PATH", usr.join("lib").join(system.trim()));
            command.env("RUSTC", usr.join("bin/rustc")).env("RUSTC_BOOTSTRAP", "1");
            command.args([verb, "-Zbuild-std=std,panic_unwind"]);
        }
        command.args(["--locked", "--target", TARGET, "--target-dir"]).arg(&self.folder);
        Ok(command)
    }
}

fn has_target() -> bool {
    let library = output("rustc", &["--print", "target-libdir", "--target", TARGET]);
    library.is_some_and(|folder| Path::new(folder.trim()).is_dir())
}

fn add_target() -> bool {
    eprintln!("Adding Rust's standard library for Windows: rustup target add {TARGET}");
    run(Command::new("rustup").args(["target", "add", TARGET]).stderr(Stdio::null())).is_ok() && has_target()
}

/// Installing these packages would remove Debian's `rustc` or `rustup`, so they are only unpacked.
/// The libraries that they need are installed.
fn unpack_debian_rust(to: &Path) -> Result<()> {
    packages::update();
    let (mut rust, mut libraries) = (DEBIAN_RUST.map(String::from).to_vec(), Vec::new());
    let mut next = 0;
    while let Some(package) = rust.get(next) {
        let needs = output("env", &["LC_ALL=C", "apt-cache", "depends", package]).unwrap_or_default();
        ensure!(!needs.is_empty(), "apt knows no {package}; install Rust with rustup, and try again");
        for name in needs.lines().filter_map(|line| line.trim().strip_prefix("Depends: ")) {
            let list = if name.contains("-web") { &mut rust } else { &mut libraries };
            if !name.starts_with('<') && !list.iter().any(|other| other == name) {
                list.push(name.into());
            }
        }
        next += 1;
    }
    packages::ensure(&[Need::Own(libraries.join(" ").leak())])?;

    // It gets its name last, so that half of it is never taken for the whole.
    let draft = to.with_extension("new");
    let downloads = draft.join("packages");
    crate::bundle::remove(&draft)?;
    fs::create_dir_all(&downloads)?;
    run(Command::new("apt-get").args(["-qq", "download"]).args(&rust).current_dir(&downloads))?;
    for package in fs::read_dir(&downloads)? {
        run(Command::new("dpkg").arg("--extract").arg(package?.path()).arg(&draft))?;
    }
    crate::bundle::remove(&downloads)?;
    Ok(fs::rename(draft, to)?)
}
