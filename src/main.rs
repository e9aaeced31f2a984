//! The `alberti` executable.

// Explorer would open a console window for it. `cli::console` joins a terminal's.
#![cfg_attr(not(test), windows_subsystem = "windows")]

fn main() -> std::process::ExitCode {
    alberti::main()
}
