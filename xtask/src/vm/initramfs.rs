//! The files that the guest starts with: `tests/vm/init.sh`, drivers, and what is to be tried.

use super::unpacked::Unpacked;
use crate::shell::run;
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The shared folders; ALSA's sequencer and a sound card; both ends of a USB MIDI cable; HID devices.
const DRIVERS: &str = "virtio_pci 9pnet_virtio 9p snd_seq_midi snd_hrtimer snd_dummy snd_usb_audio \
                       dummy_hcd usb_f_midi uhid hid_generic";

/// Packs an image in `folder`, with each of `programs` under its given name in `/alberti`.
pub(super) fn pack(
    folder: &Path,
    unpacked: &Unpacked,
    programs: &[(PathBuf, &str)],
    filter: &str,
) -> Result<PathBuf> {
    let (stage, image) = (folder.join("stage"), folder.join("initramfs.cpio"));
    if stage.exists() {
        fs::remove_dir_all(&stage)?;
    }
    ["alberti", "drivers"].iter().try_for_each(|name| fs::create_dir_all(stage.join(name)))?;
    let copy = |from: &Path, to: &str| {
        fs::copy(from, stage.join(to)).map(drop).with_context(|| format!("cannot copy {}", from.display()))
    };
    copy(Path::new("tests/vm/init.sh"), "init")?;
    copy(&unpacked.busybox(), "busybox")?;
    programs.iter().try_for_each(|(file, name)| copy(file, &format!("alberti/{name}")))?;
    for (place, driver) in drivers(unpacked)?.iter().enumerate() {
        let name = driver.file_name().unwrap_or_default().to_string_lossy();
        copy(driver, &format!("drivers/{place:02}-{name}"))?;
    }
    fs::write(stage.join("filter"), filter)?;

    // One check runs the program as a user without rights, whatever this user's umask is.
    let script = r#"chmod -R 755 . && find . | ./busybox cpio -o -H newc -R 0:0 > "$0""#;
    run(Command::new("sh").args(["-c", script]).arg(&image).current_dir(&stage))?;
    fs::remove_dir_all(stage)?;
    Ok(image)
}

/// The files of [`DRIVERS`], each after those that it depends on.
fn drivers(unpacked: &Unpacked) -> Result<Vec<PathBuf>> {
    let mut modprobe = Command::new("/sbin/modprobe");
    modprobe.args(["--show-depends", "--all", "--config", "/dev/null", "--dirname"]).arg(&unpacked.root);
    modprobe.args(["--set-version", &unpacked.kernel_version]).args(DRIVERS.split_whitespace());
    let listed = modprobe.output().context("cannot run modprobe")?;
    ensure!(listed.status.success(), "{}", String::from_utf8_lossy(&listed.stderr));
    let mut files = Vec::new();
    for line in String::from_utf8_lossy(&listed.stdout).lines() {
        let file = line.strip_prefix("insmod ").map(|file| PathBuf::from(file.trim_end()));
        files.extend(file.filter(|file| !files.contains(file)));
    }
    Ok(files)
}
