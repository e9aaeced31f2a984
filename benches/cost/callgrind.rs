//! Counting instructions. The program runs itself again under callgrind, which leaves a profile in
//! `target/tmp` for `callgrind_annotate`.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::Command;

/// The flag of the run that is counted. The case's name follows it.
pub const FLAG: &str = "--under-callgrind";

/// The instructions of all calls of `function` in a case; `None` without valgrind.
pub fn total(case: &str, function: &str) -> Option<u64> {
    count(case, function, &[]).map(|counts| counts.iter().sum())
}

/// The instructions of each call of `function` in a case; `None` without valgrind.
pub fn each_call(case: &str, function: &str) -> Option<Vec<u64>> {
    count(case, function, &[&format!("--dump-after={function}"), "--combine-dumps=yes"])
}

fn count(case: &str, function: &str, options: &[&str]) -> Option<Vec<u64>> {
    let name = case.replace(|letter: char| !letter.is_alphanumeric(), "");
    let profile = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("callgrind.{name}"));
    let mut valgrind = Command::new("valgrind");
    valgrind.arg("--tool=callgrind").args(options);
    valgrind.arg(format!("--toggle-collect={function}"));
    valgrind.arg(format!("--callgrind-out-file={}", profile.display()));
    let output = valgrind.arg(std::env::current_exe().unwrap()).args([FLAG, case]).output().ok()?;
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let lines = BufReader::new(std::fs::File::open(profile).unwrap()).lines().map(Result::unwrap);
    let totals = lines.filter_map(|line| Some(line.strip_prefix("totals:")?.trim().parse().unwrap()));
    let counts: Vec<u64> = totals.filter(|&count| count > 0).collect();
    assert!(!counts.is_empty(), "callgrind never saw {function}");
    Some(counts)
}
