//! System packages. Only Linux needs any.

use crate::shell::{output, run};
use anyhow::{Context, Result, ensure};
use std::process::Command;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Need {
    Build,
    Window,
    Test,
    Bench,
    /// What one task alone needs, written as in [`Need::packages`].
    Own(&'static str),
}

impl Need {
    /// Debian's and Ubuntu's names. Any one of `a|b` will do, and the first is installed.
    fn packages(self) -> &'static str {
        match self {
            Self::Build => "gcc libc6-dev pkg-config|pkgconf libasound2-dev libjack-jackd2-dev|libjack-dev",
            Self::Window => "libgl1 libgl1-mesa-dri libegl1 libx11-xcb1 libxcursor1 libxkbcommon-x11-0",
            Self::Test => {
                "libxcb1-dev xvfb openbox xdotool imagemagick jackd2 ardour ardour-lv2-plugins umockdev \
                 python3-mido python3-gi gir1.2-gtk-3.0"
            }
            // The benchmark links the test hosts.
            Self::Bench => "valgrind libxcb1-dev",
            Self::Own(packages) => packages,
        }
    }
}

/// Installs whatever is missing, and says so first.
pub(crate) fn ensure(needs: &[Need]) -> Result<()> {
    if !cfg!(target_os = "linux") {
        return Ok(());
    }
    let wanted = needs.iter().flat_map(|need| need.packages().split_whitespace());
    let Some(known) = output("dpkg-query", &["--show", "--showformat=${db:Status-Status} ${Package}\n"])
    else {
        return check_without_apt(needs);
    };
    let missing = missing(wanted, &known);
    if missing.is_empty() {
        return Ok(());
    }
    eprintln!("Installing system packages with apt-get: {}", missing.join(" "));
    update();
    run(apt().args(["install", "--yes", "--no-install-recommends"]).args(&missing))
        .with_context(|| format!("install these packages, then try again: {}", missing.join(" ")))
}

/// Brings apt's lists up to date. One dead source fails that although the others are fresh, so
/// whatever comes next decides.
pub(crate) fn update() {
    let _ = run(apt().arg("update"));
}

fn missing<'a>(wanted: impl Iterator<Item = &'a str>, known: &str) -> Vec<&'a str> {
    let installed = |name| known.lines().any(|line| line.strip_prefix("installed ") == Some(name));
    wanted.filter(|any| !any.split('|').any(installed)).filter_map(|any| any.split('|').next()).collect()
}

fn apt() -> Command {
    let root = output("id", &["-u"]).is_some_and(|id| id.trim() == "0");
    let mut command = Command::new(if root { "env" } else { "sudo" });
    command.args((!root).then_some("env")).args(["DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]);
    command
}

fn check_without_apt(needs: &[Need]) -> Result<()> {
    let found = Command::new("pkg-config").args(["--exists", "alsa", "jack"]).status();
    ensure!(
        found.is_ok_and(|status| status.success()),
        "Alberti needs pkg-config and the headers of ALSA and JACK, and can only install them with apt.\n  \
         Fedora: sudo dnf install pkgconf alsa-lib-devel pipewire-jack-audio-connection-kit-devel\n  \
         Arch:   sudo pacman -S pkgconf alsa-lib pipewire-jack"
    );
    for need in needs.iter().filter(|need| matches!(need, Need::Test | Need::Bench | Need::Own(_))) {
        eprintln!("There is no apt here. This task needs what Debian calls: {}", need.packages());
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_package_is_missing_unless_it_or_its_alternative_is_installed() {
        let known = "installed libjack-dev\nconfig-files xvfb\ninstalled gcc-12\n";
        let wanted = ["libjack-jackd2-dev|libjack-dev", "xvfb", "gcc", "pkg-config|pkgconf"];
        assert_eq!(super::missing(wanted.into_iter(), known), ["xvfb", "gcc", "pkg-config"]);
    }
}
