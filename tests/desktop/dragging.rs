//! Files dragged between the standalone and other programs, by a real mouse.

use crate::desk::flows;
use crate::listener::Listener;
use crate::machine::{Machine, Shell, WINDOW, spawn, wait_for};
use alberti_formats::{factory, midi};
use alberti_model::{Preset, Source};
use egui::{Pos2, pos2};
use std::process::Stdio;

const SCREEN: [u32; 2] = [1600, 1000];
const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/desktop");

/// Drags in small moves, and lingers so that the program under the pointer can answer.
fn carry(shell: &Shell, from: Pos2, to: Pos2) {
    let point = |part: u8| from.lerp(to, f32::from(part) / 12.0);
    let moves: String =
        (0..=12).map(point).map(|at| format!("mousemove {:.0} {:.0} sleep 0.2 ", at.x, at.y)).collect();
    shell.xdotool(&format!(
        "mousemove {:.0} {:.0} sleep 0.3 mousedown 1 sleep 0.3 {moves} sleep 1 mouseup 1",
        from.x, from.y
    ));
}

fn window(shell: &Shell, name: &str) -> String {
    wait_for(name, || shell.run("xdotool", &["search", "--onlyvisible", "--name", name])).trim().into()
}

#[test]
fn a_new_song_of_32_bars_starts_at_bar_9_and_is_dragged_into_ardour() {
    let machine = Machine::studio_on(SCREEN, WINDOW, 1);
    let shell = &machine.shell;
    let script = format!("{FOLDER}/ardour/open.sh");
    let ardour = spawn(shell.command("sh").arg(script).stdout(Stdio::null()).stderr(Stdio::null()));
    let editor = window(shell, "project - Ardour");
    let alberti = shell.standalone(&[]);
    let listener = Listener::on_alberti(shell);

    let mut desk = shell.desk(&Preset::default(), WINDOW);
    desk.choose("Source", "Chords")
        .click("Chord chart")
        .enter("Am F C G")
        .click("Add bass")
        .click("Add arpeggio");
    desk.choose("Add track", "Drums").stroke("Row Kick", &[0]).stroke("Row Snare", &[8]);
    flows::arrange_a_song(&mut desk);
    shell.wait_for_state(|saved| saved.document == desk.preset().document);
    let rendered = shell.run(
        env!("CARGO_BIN_EXE_alberti"),
        &["render", shell.data().join("standalone.json").to_str().unwrap(), "--json"],
    );
    let rendered: Vec<serde_json::Value> = serde_json::from_str(&rendered.unwrap()).unwrap();
    let row =
        |note: &serde_json::Value| ["beat", "channel", "pitch"].map(|name| note[name].as_f64().unwrap());
    let mut song: Vec<_> = rendered
        .iter()
        .map(row)
        .map(|[beat, channel, pitch]| [1920.0 * beat, channel, pitch].map(|x| x.round() as u32))
        .collect();
    song.sort_unstable();
    assert_eq!(song.last().unwrap()[0] / (4 * 1920), 31);

    listener.forget();
    desk.drag(&[desk.bar("Ruler", 9.0)]).click("Play");
    let bar_9: Vec<_> =
        song.iter().filter(|note| note[0] == 32 * 1920).map(|note| [note[1], note[2]]).collect();
    let mut heard: Vec<_> =
        listener.onsets().take(bar_9.len()).map(|note| [note.1, note.2].map(u32::from)).collect();
    heard.sort_unstable();
    assert!(heard == bar_9 && bar_9.len() == 5, "{heard:?}");
    shell.xdotool("key space");

    carry(shell, desk.rect("MIDI File: Song").center(), pos2(1300.0, 600.0));
    let project = shell.home.join("project/project.ardour");
    wait_for("Ardour to save four regions", || {
        shell.xdotool(&format!("windowactivate --sync {editor} key ctrl+s sleep 1"));
        (std::fs::read_to_string(&project).ok()?.matches("<Playlist ").count() >= 4).then_some(())
    });
    drop((alberti, ardour));

    let lua = "exec $(dpkg -L ardour | grep '/bin/ardour[0-9]*-lua$') \"$0\"";
    let said = shell.run("sh", &["-c", lua, &format!("{FOLDER}/ardour/regions.lua")]).unwrap();
    let numbers = |line: &str| line.split(' ').map(|word| word.parse().unwrap()).collect::<Vec<u32>>();
    let mut in_ardour: Vec<_> =
        said.lines().filter_map(|line| line.strip_prefix("note ")).map(numbers).collect();
    in_ardour.sort_unstable();
    assert_eq!(in_ardour, song);
}

#[test]
fn a_midi_file_is_dropped_on_the_window_from_another_program() {
    let machine = Machine::studio_on(SCREEN, WINDOW, 1);
    let shell = &machine.shell;
    let beat = factory::find("Backbeat").unwrap();
    let bytes = midi::write(&alberti_engine::render_held(beat, &[], 1), &beat.document);
    std::fs::write(shell.home.join("mön beat #1.mid"), bytes).unwrap();
    let _files = spawn(
        shell.command("/usr/bin/python3").arg(format!("{FOLDER}/file_manager.py")).arg("mön beat #1.mid"),
    );
    shell.xdotool(&format!("windowmove --sync {} 1300 300", window(shell, "^Files$")));
    let _alberti = shell.standalone(&[]);

    carry(shell, pos2(1400.0, 400.0), pos2(600.0, 300.0));
    shell.wait_for_state(|saved| {
        let track = &saved.document.tracks[0];
        track.setup.source == Source::Notes && track.setup.is_drums() && track.patterns[0].notes().count() > 8
    });
}
