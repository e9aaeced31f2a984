//! Making and activating the CLAP.

use crate::daw::{Daw, clap::Clap};
use std::time::Instant;

const COUNT: usize = 64;

/// The address space and the resident memory of this process, in bytes; zero where it is unknown.
fn memory() -> [f64; 2] {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kilobytes = |name| {
        status.lines().find_map(|line| line.strip_prefix(name)?.split_whitespace().next()?.parse().ok())
    };
    ["VmData:", "VmRSS:"].map(|name| kilobytes(name).unwrap_or(0.0) * 1024.0)
}

pub fn report() {
    let _loads_the_library = Clap::new(48_000.0);
    let before = memory();
    let (mut times, mut instances) = (Vec::new(), Vec::new());
    for _ in 0..COUNT {
        let start = Instant::now();
        let mut daw = Daw::clap();
        times.push(start.elapsed().as_secs_f64() * 1e3);
        daw.press(&[60, 64, 67]).steps(16);
        instances.push(daw);
    }
    times.sort_by(f64::total_cmp);
    let [reserved, resident] = [0, 1].map(|kind| (memory()[kind] - before[kind]) / COUNT as f64 / 1e6);
    println!(
        "a new instance: {:.2} ms (median of {COUNT}, worst {:.2}); {reserved:.2} MB reserved, {resident:.1} MB resident after a bar\n",
        times[COUNT / 2],
        times[COUNT - 1]
    );
}
