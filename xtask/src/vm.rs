//! Runs `tests/vm` in a virtual machine, whose kernel has the MIDI and HID drivers that it needs.
//!
//! The guest has no disk and no network. It borrows this computer's `/usr` and `/etc`, read-only.

mod initramfs;
mod unpacked;

use crate::packages::{self, Need};
use crate::shell::{cargo, run};
use anyhow::{Context, Result, bail, ensure};
use cargo_metadata::{Message, MetadataCommand};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use unpacked::Unpacked;

/// What packs the guest, links its checks, and runs in it.
const PACKAGES: &str = "kmod libxcb1-dev procps alsa-utils jackd2 qtractor python3 xvfb";

/// Runs the checks whose name holds `filter`, or all.
pub(crate) fn test(filter: Option<&str>) -> Result<()> {
    ensure!(
        cfg!(all(target_os = "linux", target_arch = "x86_64")) && Path::new("/etc/debian_version").exists(),
        "the virtual machine is made of this computer's own programs, and needs Debian on x86-64"
    );
    packages::ensure(&[Need::Build, Need::Window, Need::Own(PACKAGES)])?;
    let folder = MetadataCommand::new().no_deps().exec()?.target_directory.into_std_path_buf().join("vm");
    let unpacked = Unpacked::get(&folder.join("debian"))?;
    let image = initramfs::pack(&folder, &unpacked, &build()?, filter.unwrap_or_default())?;

    eprintln!("Booting Linux {} in QEMU.", unpacked.kernel_version);
    match boot(&unpacked, &image, &folder.join("verdict"))?.trim() {
        "passed" => Ok(()),
        "failed" => bail!("a check failed in the virtual machine"),
        "unmatched" => bail!("no check has `{}` in its name", filter.unwrap_or_default()),
        _ => bail!("the virtual machine stopped before its checks had ended"),
    }
}

/// Builds the checks, the program and the plugin. Returns each file with its name in the guest.
fn build() -> Result<Vec<(PathBuf, &'static str)>> {
    let mut command = cargo(["test", "--locked", "--workspace", "--test", "vm", "--no-run"]);
    let built = command.arg("--message-format=json-render-diagnostics").stderr(Stdio::inherit()).output()?;
    ensure!(built.status.success(), "cargo failed ({})", built.status);
    let executable = |name: &str| {
        let found = Message::parse_stream(&built.stdout[..]).find_map(|message| match message {
            Ok(Message::CompilerArtifact(artifact)) if artifact.target.name == name => artifact.executable,
            _ => None,
        });
        found.map(PathBuf::from).with_context(|| format!("cargo built no program called {name}"))
    };
    let checks = executable("vm")?;
    let plugin = checks.with_file_name("libalberti.so");
    Ok(vec![(checks, "checks"), (plugin, "libalberti.so"), (executable("alberti")?, "alberti")])
}

/// Returns what the guest wrote to its second serial port. Its first is our standard output.
fn boot(unpacked: &Unpacked, image: &Path, verdict: &Path) -> Result<String> {
    fs::write(verdict, "")?;
    let mut qemu = unpacked.qemu();
    qemu.args("-nodefaults -no-user-config -no-reboot -display none -nic none -m 2048".split(' '));
    // The guest's clock counts its instructions, so a busy computer makes it slow but never late.
    qemu.args(["-accel", "tcg", "-icount", "shift=0"]);
    for name in ["usr", "etc"] {
        let options = "security_model=none,readonly=on,multidevs=remap";
        qemu.arg("-virtfs").arg(format!("local,path=/{name},mount_tag={name},{options}"));
    }
    qemu.arg("-kernel").arg(unpacked.kernel()).arg("-initrd").arg(image);
    qemu.args(["-append", "console=ttyS0 loglevel=1 panic=-1 mitigations=off"]);
    qemu.args(["-serial", "stdio", "-serial"]).arg(format!("file:{}", verdict.display()));
    run(qemu.stdin(Stdio::null()))?;
    Ok(fs::read_to_string(verdict)?)
}
