//! The Windows archive, made on Debian.

use crate::bundle::Bundle;
use crate::mingw::{Mingw, TOOLS};
use crate::packages::{self, Need};
use crate::shell::output;
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};

/// The libraries that we may link, all of which come with Windows 10. So do those named `api-ms-win-`.
const IN_WINDOWS: &str = "advapi32 avrt bcryptprimitives cfgmgr32 combase comctl32 gdi32 hid kernel32 \
    mmdevapi msvcrt ntdll ole32 oleaut32 opengl32 propsys rpcrt4 shell32 shlwapi user32 userenv \
    winmm ws2_32";

pub(crate) fn pack() -> Result<()> {
    println!("{}", archive(&Mingw::get()?)?.display());
    Ok(())
}

/// Builds the archive, and returns its path.
pub(crate) fn archive(mingw: &Mingw) -> Result<PathBuf> {
    packages::ensure(&[Need::Own("zip")])?;
    let bundle = Bundle::build_for_windows(mingw)?;
    // The VST3 is a copy of the CLAP.
    check_imports(&bundle.program())?;
    check_imports(&bundle.folder().join("Alberti.clap"))?;
    bundle.pack()
}

fn check_imports(file: &Path) -> Result<()> {
    let (objdump, name) = (format!("{TOOLS}-objdump"), file.to_string_lossy());
    let headers = output("env", &["LC_ALL=C", &objdump, "--private-headers", &name]).unwrap_or_default();
    ensure!(headers.contains("DLL Name: "), "{objdump} cannot read {name}");
    let foreign = foreign_imports(&headers);
    ensure!(foreign.is_empty(), "{name} needs {}, which Windows is not known to have", foreign.join(", "));
    Ok(())
}

fn foreign_imports(headers: &str) -> Vec<&str> {
    let is_in_windows = |name: &str| {
        let name = name.to_lowercase();
        name.starts_with("api-ms-win-")
            || IN_WINDOWS.split_whitespace().any(|known| name.strip_suffix(".dll") == Some(known))
    };
    let imports = headers.lines().filter_map(|line| line.trim().strip_prefix("DLL Name: "));
    imports.filter(|name| !is_in_windows(name)).collect()
}

/// A copy of a program with a window, marked as a console program.
///
/// A shell does not wait for a program with a window, and so prompts amid its output. It prefers
/// `alberti.com` to `alberti.exe`, and that is this copy.
pub(crate) fn console_copy(mut program: Vec<u8>) -> Result<Vec<u8>> {
    const HEADER_POINTER: usize = 0x3C;
    const SUBSYSTEM: usize = 92;
    const WINDOW: u8 = 2;
    const CONSOLE: u8 = 3;
    let pointer = program.get(HEADER_POINTER..).and_then(<[u8]>::first_chunk);
    let header =
        pointer.map(|bytes| u32::from_le_bytes(*bytes) as usize).and_then(|at| program.get_mut(at..));
    let subsystem =
        header.filter(|header| header.starts_with(b"PE\0\0")).and_then(|all| all.get_mut(SUBSYSTEM));
    *subsystem
        .filter(|kind| **kind == WINDOW)
        .context("alberti.exe is not marked as a program with a window")? = CONSOLE;
    Ok(program)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_compilers_runtime_and_jack_are_not_part_of_windows() {
        let names =
            ["KERNEL32.dll", "libgcc_s_seh-1.dll", "api-ms-win-core-synch-l1-2-0.dll", "libjack64.dll"];
        let headers = names.map(|name| format!("\tDLL Name: {name}\n\tvma: Hint\n")).concat();
        assert_eq!(super::foreign_imports(&headers), ["libgcc_s_seh-1.dll", "libjack64.dll"]);
    }
}
