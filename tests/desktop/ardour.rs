//! Debian's Ardour, without a display, records the VST3.

use crate::machine::Machine;
use std::path::Path;

#[test]
fn ardour_records_a_spread_chord_as_an_arpeggio_on_the_exact_ticks_also_after_reopening() {
    let machine = Machine::headless();
    let shell = &machine.shell;
    let bundle = crate::daw::vst3::bundle(&shell.home.join(".vst3"));
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/desktop/ardour/record.sh");
    let output = shell.command("sh").arg(script).arg(bundle).output().unwrap();
    let said = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success(), "{said}{}", String::from_utf8_lossy(&output.stderr));

    // Ardour has 1,920 ticks in a beat. The script chose Down, sixteenths and half gate. The first key
    // sounds at once, and gives way when the highest comes, 21 ms or 80 ticks later.
    let later = (1..11).map(|step| format!("{} 240 {} 100", 480 * step, [67, 64, 60][step % 3]));
    for take in ["new ", "reopened "] {
        let notes: Vec<_> = said.lines().filter_map(|line| line.strip_prefix(take)).take(12).collect();
        let first: Vec<Vec<i32>> = notes[..2]
            .iter()
            .map(|note| note.split(' ').map(|word| word.parse().unwrap()).collect())
            .collect();
        let turn = first[1][0];
        assert!(
            (80..=81).contains(&turn) && first == [[0, turn, 64, 100], [turn, 240 - turn, 67, 100]],
            "{said}"
        );
        assert!(notes[2..].iter().copied().eq(later.clone()), "{said}");
    }
}
