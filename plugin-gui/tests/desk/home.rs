//! A home folder in place of the user's.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

/// The home folder of every test in one file. Each uses names of its own.
pub static HOME: LazyLock<PathBuf> = LazyLock::new(|| {
    let home = Path::new(env!("CARGO_TARGET_TMPDIR")).join(concat!(env!("CARGO_CRATE_NAME"), "-home"));
    let _ = std::fs::remove_dir_all(&home);
    std::fs::create_dir_all(&home).unwrap();
    // SAFETY: every test waits here before it does anything else.
    unsafe {
        std::env::set_var("HOME", &home);
        ["XDG_DATA_HOME", "XDG_CONFIG_HOME"].into_iter().for_each(|name| std::env::remove_var(name));
    }
    home
});
