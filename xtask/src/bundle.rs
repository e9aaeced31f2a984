//! The folder that holds both plugins, the program and their installer.

use crate::mingw::{self, Mingw};
use crate::shell::{cargo, run};
use crate::{macos, notices, windows};
use anyhow::{Context, Result, ensure};
use cargo_metadata::{CargoOpt, Metadata, MetadataCommand};
use std::env::consts::{ARCH, OS};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const UDEV_RULE: &str = "70-alberti-midiswitch.rules";
/// Debian's copy of the notices of the start-up code that MinGW links in.
const MINGW_NOTICES: &str = "/usr/share/doc/mingw-w64-common/copyright";

/// The installers alone know where things go. Each works on the folder that it is in.
fn installer(system: &str) -> &'static str {
    if system == "windows" { "install.cmd" } else { "install.sh" }
}

pub(crate) struct Bundle {
    metadata: Metadata,
    /// Cargo's target folder for this build.
    built_in: PathBuf,
    /// What it runs on, by the names of [`std::env::consts`].
    system: &'static str,
    processor: &'static str,
}

impl Bundle {
    pub(crate) fn build(debug: bool) -> Result<Self> {
        Self::build_with(debug, false)
    }

    pub(crate) fn build_with(debug: bool, audio_unit: bool) -> Result<Self> {
        ensure!(!audio_unit || OS == "macos", "an Audio Unit can only be built on macOS");
        let profile: Vec<String> = (!debug).then(|| "--release".into()).into_iter().collect();
        let features: Vec<String> = audio_unit.then(|| "auv2".into()).into_iter().collect();
        let mut build = cargo(["build", "--locked", "--package", "alberti"]);
        run(build.args(&profile).args(features.iter().map(|name| format!("--features={name}"))))?;
        let metadata = metadata("host-tuple", features)?;
        let built_in = metadata.target_directory.clone().into();
        let bundle = Self { metadata, built_in, system: OS, processor: ARCH };
        bundle.lay_out(&profile)?;
        if OS == "macos" {
            macos::finish(&bundle.folder(), audio_unit)?;
        }
        Ok(bundle)
    }

    pub(crate) fn build_for_windows(mingw: &Mingw) -> Result<Self> {
        run(mingw.cargo("build")?.args(["--release", "--package", "alberti"]))?;
        let (metadata, built_in) = (metadata(mingw::TARGET, Vec::new())?, mingw.folder.clone());
        let bundle = Self { metadata, built_in, system: "windows", processor: "x86_64" };
        bundle.lay_out(&["--release", "--target", mingw::TARGET].map(String::from))?;
        Ok(bundle)
    }

    /// `options` tell the bundler which of cargo's builds to take.
    fn lay_out(&self, options: &[String]) -> Result<()> {
        let (folder, program) = (self.folder(), self.program());
        // The bundler leaves whatever an earlier build put there.
        remove(&folder)?;
        nice_plug_xtask::bundle(&self.built_in, "alberti", options, false)?;
        // It also names the program after the plugins.
        match self.system {
            // The one in the app is signed together with the app, and cannot leave it.
            "macos" => {
                let profile = if options.is_empty() { "debug" } else { "release" };
                copy(&self.built_in.join(profile).join("alberti"), &program)?;
            }
            "windows" => {
                fs::rename(folder.join("Alberti.exe"), &program)?;
                fs::write(program.with_extension("com"), windows::console_copy(fs::read(&program)?)?)?;
            }
            _ => fs::rename(folder.join("Alberti"), &program)?,
        }
        let mut extras =
            [installer(self.system)].into_iter().chain((self.system == "linux").then_some(UDEV_RULE));
        extras.try_for_each(|name| copy(&Path::new("packaging").join(name), &folder.join(name)))
    }

    pub(crate) fn target(&self) -> &Path {
        self.metadata.target_directory.as_std_path()
    }

    pub(crate) fn folder(&self) -> PathBuf {
        self.built_in.join("bundled")
    }

    pub(crate) fn program(&self) -> PathBuf {
        self.folder().join(if self.system == "windows" { "alberti.exe" } else { "alberti" })
    }

    pub(crate) fn install(&self) -> Result<()> {
        run(&mut Command::new(self.folder().join(installer(self.system))))
    }

    /// Adds the manual and the licences, and returns the archive's path.
    pub(crate) fn pack(&self) -> Result<PathBuf> {
        let name = format!("alberti-{}-{}-{}", env!("CARGO_PKG_VERSION"), self.system, self.processor);
        let (dist, is_mingw) = (self.target().join("dist"), self.system != OS);
        let stage = dist.join(&name);
        remove(&stage)?;
        copy(&self.folder(), &stage)?;
        for item in ["README.md", "LICENSE-MIT", "LICENSE-APACHE", "docs"] {
            copy(Path::new(item), &stage.join(item))?;
        }
        fs::write(stage.join("THIRD-PARTY-NOTICES.txt"), notices::gather(&self.metadata)?)?;
        if is_mingw {
            copy(Path::new(MINGW_NOTICES), &stage.join("MINGW-NOTICES.txt"))?;
        }
        let archive =
            dist.join(format!("{name}.{}", if self.system == "windows" { "zip" } else { "tar.gz" }));
        // zip would add to an old one.
        if archive.exists() {
            fs::remove_file(&archive)?;
        }
        // Only Windows' own tar writes zip files, and Git's may come first on the path.
        let windows = std::env::var_os("SystemRoot").filter(|_| cfg!(windows));
        let tar = windows.map_or("tar".into(), |root| Path::new(&root).join("System32/tar.exe"));
        let (packer, options) = if is_mingw { ("zip".into(), "-qr") } else { (tar, "-caf") };
        run(Command::new(packer).arg(options).arg(&archive).arg(&name).current_dir(&dist))?;
        remove(&stage)?;
        Ok(archive)
    }
}

fn metadata(platform: &str, features: Vec<String>) -> Result<Metadata> {
    let only = ["--filter-platform".to_owned(), platform.to_owned()];
    Ok(MetadataCommand::new().features(CargoOpt::SomeFeatures(features)).other_options(only).exec()?)
}

pub(crate) fn uninstall() -> Result<()> {
    run(Command::new(std::path::absolute(Path::new("packaging").join(installer(OS)))?).arg("--uninstall"))
}

pub(crate) fn remove(folder: &Path) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder).with_context(|| format!("cannot remove {}", folder.display()))?;
    }
    Ok(())
}

pub(crate) fn copy(from: &Path, to: &Path) -> Result<()> {
    if !from.is_dir() {
        return fs::copy(from, to).map(drop).with_context(|| format!("cannot copy {}", from.display()));
    }
    fs::create_dir_all(to)?;
    fs::read_dir(from)?.try_for_each(|entry| {
        let name = entry?.file_name();
        copy(&from.join(&name), &to.join(&name))
    })
}
