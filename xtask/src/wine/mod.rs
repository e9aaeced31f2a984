//! The Windows build under Wine: first its tests, and then its archive.

mod archive;
mod prefix;

use crate::mingw::{Mingw, TARGET};
use crate::packages::{self, Need};
use crate::shell::{cargo, run};
use crate::windows;
use anyhow::Result;
use prefix::Prefix;

const PACKAGES: &str = "wine wine64 xvfb unzip bsdutils libxcb1-dev libxi6";
const CRATES: [&str; 5] =
    ["alberti", "alberti-model", "alberti-engine", "alberti-formats", "alberti-hardware"];

/// With a `filter`, runs only the tests whose name holds it; `archive` stands for the archive's.
pub(crate) fn test(filter: Option<&str>) -> Result<()> {
    let mingw = Mingw::get()?;
    packages::ensure(&[Need::Build, Need::Window, Need::Own(PACKAGES)])?;
    let new_prefix = || Prefix::new(mingw.folder.join("wine"));
    if filter != Some("archive") {
        let prefix = new_prefix()?;
        let runner = format!("CARGO_TARGET_{}_RUNNER", TARGET.to_uppercase().replace('-', "_"));
        // Given both at once, cargo would leave out the one that is named.
        for targets in ["--test=win32", "--tests"] {
            let mut tests = mingw.cargo("test")?;
            tests.args(CRATES.iter().flat_map(|name| ["--package", name]));
            tests.args([targets, "--no-fail-fast", "--"]).args(filter);
            run(prefix.enter(&mut tests).env(&runner, "wine"))?;
        }
    }
    if filter.is_none_or(|filter| filter == "archive") {
        let archive = windows::archive(&mingw)?;
        // This builds the program for Linux just as `cargo xtask test` does, so the two share the work.
        run(&mut cargo(["test", "--workspace", "--features", "jack-midi", "--test", "cli", "--no-run"]))?;
        archive::test(&new_prefix()?, &archive, &mingw.folder.with_file_name("debug").join("alberti"))?;
    }
    Ok(())
}
