//! Debian's Ardour, without a display, records the VST3.

use crate::machine::Machine;
use std::path::Path;

#[test]
fn ardour_records_the_arpeggio_on_the_exact_ticks_also_after_reopening() {
    let machine = Machine::headless();
    let shell = &machine.shell;
    let bundle = crate::daw::vst3::bundle(&shell.home.join(".vst3"));
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/desktop/ardour/record.sh");
    let output = shell.command("sh").arg(script).arg(bundle).output().unwrap();
    let said = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success(), "{said}{}", String::from_utf8_lossy(&output.stderr));

    // Ardour has 1,920 ticks in a beat. The script chose Down, sixteenths and half gate.
    let expected: Vec<_> =
        (0..12).map(|step| format!("{} 240 {} 100", 480 * step, [67, 64, 60][step % 3])).collect();
    for take in ["new ", "reopened "] {
        let notes: Vec<_> = said.lines().filter_map(|line| line.strip_prefix(take)).take(12).collect();
        assert_eq!(notes, expected, "{said}");
    }
}
