//! A new Wine installation with a screen of its own, which touches neither the user's.

use crate::bundle::remove;
use crate::mingw::TOOLS;
use crate::shell::run;
use anyhow::{Context, Result, ensure};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

pub(super) struct Prefix {
    folder: PathBuf,
    display: String,
    screen: Child,
}

impl Prefix {
    pub(super) fn new(folder: PathBuf) -> Result<Self> {
        remove(&folder)?;
        std::fs::create_dir_all(folder.join("home"))?;
        let mut xvfb = Command::new("Xvfb");
        xvfb.args(["-displayfd", "1", "-screen", "0", "1400x900x24", "-nolisten", "tcp", "-noreset"]);
        let mut screen =
            xvfb.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().context("cannot run Xvfb")?;
        let number = screen.stdout.take().and_then(|said| BufReader::new(said).lines().next()?.ok());
        let prefix = Self { folder, display: format!(":{}", number.context("Xvfb did not start")?), screen };

        // Wine would otherwise shut down and start up again between commands.
        run(prefix.enter(&mut Command::new("wineserver")).arg("--persistent"))?;
        run(prefix.command("wineboot").arg("--init").stdout(Stdio::null()).stderr(Stdio::null()))?;
        let random = prefix.drive().join("windows/system32/bcryptprimitives.dll");
        if !random.exists() {
            run(Command::new(format!("{TOOLS}-gcc"))
                .args(["-shared", "xtask/src/wine/random.c", "-o"])
                .arg(random))?;
        }
        Ok(prefix)
    }

    /// `C:\`.
    pub(super) fn drive(&self) -> PathBuf {
        self.folder.join("drive_c")
    }

    /// Makes whatever `command` runs under Wine run here.
    pub(super) fn enter<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        // Wine would offer to download .NET and a browser, and would add to the user's menus.
        command.env("WINEDLLOVERRIDES", "mscoree,mshtml,winemenubuilder.exe=").env("WINEDEBUG", "-all");
        command.env("WINEPREFIX", &self.folder).env("DISPLAY", &self.display).env("LC_ALL", "C.UTF-8");
        command.stdin(Stdio::null())
    }

    pub(super) fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new("wine");
        // Wine links its Documents and Desktop to those of the home folder.
        self.enter(&mut command).env("HOME", self.folder.join("home")).arg(program.as_ref());
        // If Wine itself cannot start the program, only its own errors say why.
        command.env("WINEDEBUG", "fixme-all");
        command
    }

    /// Where one of Windows' variables, such as `APPDATA`, points.
    pub(super) fn known_folder(&self, variable: &str) -> Result<PathBuf> {
        let path = printed(self.command("cmd").args(["/c", "echo", &format!("%{variable}%")]))?;
        let inside = path.trim().strip_prefix("C:\\").with_context(|| format!("{variable} is {path}"))?;
        Ok(self.drive().join(inside.replace('\\', "/")))
    }
}

impl Drop for Prefix {
    fn drop(&mut self) {
        // This ends the programs of this prefix alone.
        let _ = self.enter(&mut Command::new("wineserver")).arg("--kill").status();
        // Asked to end, Xvfb removes its socket.
        let _ = Command::new("sh").args(["-c", &format!("kill {}", self.screen.id())]).status();
        let _ = self.screen.wait();
    }
}

/// What a command prints. It must succeed.
pub(super) fn printed(command: &mut Command) -> Result<String> {
    // Not pipes: Wine's desktop would inherit them, and hold them open long after the command has ended.
    let [out, err] = [tempfile::NamedTempFile::new()?, tempfile::NamedTempFile::new()?];
    command.stdout(out.reopen()?).stderr(err.reopen()?);
    let status = command.status().with_context(|| format!("cannot run {command:?}"))?;
    let text = |file| std::fs::read(file).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    let (out, err, arguments) = (text(out)?, text(err)?, Vec::from_iter(command.get_args()));
    ensure!(status.success(), "{arguments:?} failed ({status}): {out}{err}");
    Ok(out)
}
