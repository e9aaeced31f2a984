//! What Alberti costs, in instructions, time and memory. Run it with `cargo xtask bench`.
//!
//! For a count, the program runs itself again under callgrind, which leaves a profile in
//! `target/tmp` for `callgrind_annotate`.

#[path = "../../tests/daw/mod.rs"]
mod daw;
#[path = "../../plugin-gui/tests/desk/mod.rs"]
mod desk;

mod editor;
mod instance;
mod music;
mod playing;

use playing::Case;
use std::path::Path;
use std::process::Command;

const UNDER_CALLGRIND: &str = "--under-callgrind";

/// Instructions a block; `None` without valgrind.
fn count(case: &Case, blocks: u32) -> Option<f64> {
    let name = case.name.replace(|letter: char| !letter.is_alphanumeric(), "");
    let profile = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("callgrind.{name}"));
    let mut valgrind = Command::new("valgrind");
    valgrind.arg("--tool=callgrind");
    valgrind.arg(format!("--toggle-collect={}", case.level.function()));
    valgrind.arg(format!("--callgrind-out-file={}", profile.display()));
    let output =
        valgrind.arg(std::env::current_exe().unwrap()).args([UNDER_CALLGRIND, &case.name]).output().ok()?;
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let profile = std::fs::read_to_string(profile).unwrap();
    let total: f64 =
        profile.lines().find_map(|line| line.strip_prefix("totals:")).unwrap().trim().parse().unwrap();
    assert!(total > 0.0, "callgrind never saw {}", case.level.function());
    Some(total / f64::from(blocks))
}

fn main() {
    let arguments: Vec<_> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    if let [flag, name] = &arguments[..]
        && flag == UNDER_CALLGRIND
    {
        playing::cases().iter().find(|case| case.name == *name).unwrap().play();
        return;
    }
    let wanted = |name: &str| arguments.iter().all(|filter| name.contains(filter));
    // First, while the heap has no freed memory for an instance to hide in.
    if wanted("instance") {
        instance::report();
    }
    println!("{:44} {:>12} {:>6} {:>10} {:>10}", "a block of", "instructions", "goal", "time", "of a core");
    let mut counts = std::collections::BTreeMap::new();
    for case in playing::cases().iter().filter(|case| wanted(&case.name)) {
        let (blocks, time) = (0..5).map(|_| case.play()).min().unwrap();
        let seconds = time.as_secs_f64() / f64::from(blocks);
        counts.extend(count(case, blocks).map(|count| (case.name.clone(), count)));
        let instructions = counts.get(&case.name).map_or("-".into(), |count| format!("{count:.0}"));
        let goal = case.goal.map_or(String::new(), |goal| goal.to_string());
        let share = 100.0 * seconds * playing::SAMPLE_RATE / f64::from(case.frames);
        println!("{:44} {instructions:>12} {goal:>6} {:>7.0} ns {share:>8.4} %", case.name, seconds * 1e9);
    }
    let (names, notes) = playing::few_and_many_notes();
    if let [Some(few), Some(many)] = names.map(|name| counts.get(name)) {
        println!("{:44} {:>12.0} {:>6}", "Clap, each further note", (many - few) / notes, 900);
    }
    if wanted("editor") {
        editor::report();
    }
}
