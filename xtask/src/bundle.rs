//! The folder that holds both plugins, the program and their installer.

use crate::notices;
use crate::shell::{cargo, run};
use anyhow::{Context, Result};
use cargo_metadata::{Metadata, MetadataCommand};
use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The installers alone know where things go. Each works on the folder that it is in.
const INSTALLER: &str = if cfg!(windows) { "install.cmd" } else { "install.sh" };
const UDEV_RULE: &str = "70-alberti-midiswitch.rules";

pub(crate) struct Bundle {
    metadata: Metadata,
}

impl Bundle {
    pub(crate) fn build(debug: bool) -> Result<Self> {
        let profile: Vec<String> = (!debug).then(|| "--release".into()).into_iter().collect();
        run(cargo(["build", "--locked", "--package", "alberti"]).args(&profile))?;
        let host = ["--filter-platform".to_owned(), "host-tuple".to_owned()];
        let bundle = Self { metadata: MetadataCommand::new().other_options(host).exec()? };

        // The bundler leaves whatever an earlier build put there.
        remove(&bundle.folder())?;
        nice_plug_xtask::bundle(bundle.target(), "alberti", &profile, false)?;
        // It also names the program after the plugins.
        if cfg!(target_os = "macos") {
            copy(&bundle.folder().join("Alberti.app/Contents/MacOS/Alberti"), &bundle.program())?;
        } else {
            fs::rename(bundle.folder().join(format!("Alberti{EXE_SUFFIX}")), bundle.program())?;
        }
        for name in [INSTALLER].into_iter().chain(cfg!(target_os = "linux").then_some(UDEV_RULE)) {
            copy(&Path::new("packaging").join(name), &bundle.folder().join(name))?;
        }
        Ok(bundle)
    }

    pub(crate) fn target(&self) -> &Path {
        self.metadata.target_directory.as_std_path()
    }

    fn folder(&self) -> PathBuf {
        self.target().join("bundled")
    }

    pub(crate) fn program(&self) -> PathBuf {
        self.folder().join(format!("alberti{EXE_SUFFIX}"))
    }

    pub(crate) fn install(&self) -> Result<()> {
        run(&mut Command::new(self.folder().join(INSTALLER)))
    }

    /// Adds the manual and the licences, and returns the archive's path.
    pub(crate) fn pack(&self) -> Result<PathBuf> {
        let (dist, name) =
            (self.target().join("dist"), format!("alberti-{}-{OS}-{ARCH}", env!("CARGO_PKG_VERSION")));
        let stage = dist.join(&name);
        remove(&dist)?;
        copy(&self.folder(), &stage)?;
        for item in ["README.md", "LICENSE-MIT", "LICENSE-APACHE", "docs"] {
            copy(Path::new(item), &stage.join(item))?;
        }
        fs::write(stage.join("THIRD-PARTY-NOTICES.txt"), notices::gather(&self.metadata)?)?;
        let archive = format!("{name}.{}", if cfg!(windows) { "zip" } else { "tar.gz" });
        // Only Windows' own tar writes zip files, and Git's may come first on the path.
        let windows = std::env::var_os("SystemRoot").filter(|_| cfg!(windows));
        let tar = windows.map_or("tar".into(), |root| Path::new(&root).join("System32/tar.exe"));
        run(Command::new(tar).args(["-caf", &archive, &name]).current_dir(&dist))?;
        remove(&stage)?;
        Ok(dist.join(archive))
    }
}

pub(crate) fn uninstall() -> Result<()> {
    run(Command::new(std::path::absolute(Path::new("packaging").join(INSTALLER))?).arg("--uninstall"))
}

fn remove(folder: &Path) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder).with_context(|| format!("cannot remove {}", folder.display()))?;
    }
    Ok(())
}

fn copy(from: &Path, to: &Path) -> Result<()> {
    if !from.is_dir() {
        return fs::copy(from, to).map(drop).with_context(|| format!("cannot copy {}", from.display()));
    }
    fs::create_dir_all(to)?;
    fs::read_dir(from)?.try_for_each(|entry| {
        let name = entry?.file_name();
        copy(&from.join(&name), &to.join(&name))
    })
}
