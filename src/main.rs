//! The `alberti` executable.

fn main() -> std::process::ExitCode {
    alberti::main()
}
