//! Time and peak memory of reading and writing each format, for a song and one of ten times the
//! notes. Run with `cargo bench -p alberti-formats`.

use alberti_engine::{Render, render};
use alberti_formats::{Format, midi::Import, tracker};
use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

static IN_USE: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

struct Counting;

// SAFETY: every call goes unchanged to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        PEAK.fetch_max(IN_USE.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        IN_USE.fetch_sub(layout.size(), Relaxed);
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The best time of five, and the most memory, as text.
fn measure<T>(work: impl Fn() -> T) -> String {
    let before = IN_USE.load(Relaxed);
    PEAK.store(before, Relaxed);
    let timed = |_| {
        let start = Instant::now();
        std::hint::black_box(work());
        start.elapsed()
    };
    let best = (0..5).map(timed).min().unwrap_or(Duration::ZERO);
    format!("{:7.1} ms {:6.1} MB", best.as_secs_f64() * 1e3, (PEAK.load(Relaxed) - before) as f64 / 1e6)
}

fn main() {
    for rows in [410, 4096] {
        let song = format!("Part\n{}", "4 12 19 24 31 36 43 48 55\n".repeat(rows)).repeat(15);
        let preset = tracker::read(&song).unwrap().preset;
        let performance = render(&preset, &Render::default());
        println!("15 tracks x {rows} rows x 8 notes");
        for format in [Format::Preset, Format::Midi, Format::Tracker] {
            let write = || format.write(&preset, || performance.clone()).unwrap().bytes;
            let bytes = write();
            let read = measure(|| format.read(&bytes, Import::default()).unwrap());
            println!("  {:5} read {read}   write {}", format.extensions()[0], measure(write));
        }
    }
}
