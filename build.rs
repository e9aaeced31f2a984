//! Keeps the plugin in memory once it is loaded.
//!
//! Rust registers clean-up code with each host thread that calls us. If the host unloaded the
//! library, that thread would crash on its way out.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux") {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-z,nodelete");
    }
}
