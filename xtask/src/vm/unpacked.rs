//! Debian's kernel, BusyBox and QEMU, unpacked into a folder of ours. Installing them would change
//! how this computer boots, and can remove packages that it has.

use crate::shell::{output, run};
use anyhow::{Context, Result};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const KERNEL: &str = "linux-image-amd64";
const QEMU: &str = "qemu-system-x86";

pub(super) struct Unpacked {
    pub root: PathBuf,
    pub kernel_version: String,
}

impl Unpacked {
    /// Downloads the packages, unless an earlier run left them in `root`.
    pub fn get(root: &Path) -> Result<Self> {
        if !root.exists() {
            // Only a whole one gets the name.
            let partial = root.with_extension("partial");
            unpack(&partial).context("cannot get the virtual machine's packages; try `apt-get update`")?;
            fs::rename(partial, root)?;
        }
        Ok(Self { root: root.into(), kernel_version: kernel_version(root)? })
    }

    pub fn kernel(&self) -> PathBuf {
        self.root.join(format!("boot/vmlinuz-{}", self.kernel_version))
    }

    pub fn busybox(&self) -> PathBuf {
        let merged = self.root.join("usr/bin/busybox");
        if merged.exists() { merged } else { self.root.join("bin/busybox") }
    }

    /// Whatever part of QEMU this computer has installed was not unpacked, and is found as usual.
    pub fn qemu(&self) -> Command {
        let (name, usr) = ("qemu-system-x86_64", self.root.join("usr"));
        let own = usr.join("bin").join(name);
        let mut qemu = Command::new(if own.exists() { own } else { name.into() });
        let libraries = [&usr, &self.root].map(|top| format!("{}/lib/x86_64-linux-gnu", top.display()));
        qemu.env("LD_LIBRARY_PATH", libraries.join(":"));
        qemu.env("QEMU_MODULE_DIR", usr.join("lib/x86_64-linux-gnu/qemu"));
        for firmware in [usr.join("share"), "/usr/share".into()] {
            qemu.arg("-L").arg(firmware.join("qemu")).arg("-L").arg(firmware.join("seabios"));
        }
        qemu
    }
}

fn unpack(root: &Path) -> Result<()> {
    let apt = |program, arguments: &[&str]| output(program, arguments).context("there is no apt here");
    let depends = apt("apt-cache", &["depends", KERNEL])?;
    let kernel = depends.split_whitespace().find(|word| word.starts_with("linux-image-") && *word != KERNEL);
    let plan = apt("apt-get", &["install", "--simulate", "--no-install-recommends", QEMU])?;
    let mut names = vec![kernel.with_context(|| format!("apt knows no {KERNEL}"))?, "busybox-static"];
    names.extend(to_install(&plan));
    eprintln!("Unpacking, without installing: {}", names.join(" "));

    let downloads = root.join("downloads");
    if root.exists() {
        fs::remove_dir_all(root)?;
    }
    fs::create_dir_all(&downloads)?;
    run(Command::new("apt-get").args(["-qq", "download"]).args(names).current_dir(&downloads))?;
    for package in fs::read_dir(&downloads)? {
        run(Command::new("dpkg-deb").arg("--extract").arg(package?.path()).arg(root))?;
    }
    fs::remove_dir_all(downloads)?;
    if !root.join("lib/modules").exists() {
        // Debian 13 has them under /usr.
        fs::create_dir_all(root.join("lib"))?;
        fs::rename(root.join("usr/lib/modules"), root.join("lib/modules"))?;
    }
    run(Command::new("/sbin/depmod").arg("--basedir").arg(root).arg(kernel_version(root)?))
}

/// The packages that a simulated `apt-get install` would have unpacked.
fn to_install(plan: &str) -> impl Iterator<Item = &str> {
    plan.lines().filter_map(|line| line.strip_prefix("Inst ")?.split(' ').next())
}

fn kernel_version(root: &Path) -> Result<String> {
    let modules = root.join("lib/modules");
    let first = fs::read_dir(&modules).ok().and_then(|mut folders| folders.next()?.ok());
    let folder = first.with_context(|| format!("there is no kernel in {}: remove it", root.display()))?;
    Ok(folder.file_name().to_string_lossy().into_owned())
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_what_apt_would_install_is_unpacked() {
        let plan = "Remv qemu-utils [1:10.0]\nInst libfdt1 (1.6.1-4 Debian [amd64])\n\
                    Inst seabios [1.16.1] (1.16.2-1 Debian [all])\nConf libfdt1 (1.6.1-4 Debian [amd64])\n";
        assert_eq!(super::to_install(plan).collect::<Vec<_>>(), ["libfdt1", "seabios"]);
    }
}
