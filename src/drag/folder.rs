//! Showing a file in the system's file manager.

use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::{Mutex, PoisonError};

/// The editor names the file's path as well, so nothing is lost where there is no file manager.
pub(crate) fn show_in_folder(file: &Path) {
    // A file manager may run for hours, so those that have ended are reaped at the next call.
    static RUNNING: Mutex<Vec<Child>> = Mutex::new(Vec::new());
    let mut running = RUNNING.lock().unwrap_or_else(PoisonError::into_inner);
    running.retain_mut(|child| matches!(child.try_wait(), Ok(None)));
    running.extend(command(file).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).spawn());
}

fn command(file: &Path) -> Command {
    let (program, option, path) = if cfg!(windows) {
        ("explorer", Some("/select,"), file)
    } else if cfg!(target_os = "macos") {
        ("open", Some("-R"), file)
    } else {
        ("xdg-open", None, file.parent().unwrap_or(file))
    };
    let mut command = Command::new(program);
    command.args(option).arg(path);
    command
}
