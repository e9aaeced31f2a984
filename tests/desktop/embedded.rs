//! The CLAP's editor, opened by a test host on a real screen.

use crate::daw::{Daw, Plugin, STEP, state_of};
use crate::desk::Desk;
use crate::machine::{Machine, WINDOW, wait_for};
use alberti_model::{Binding, Channel, Data, ParamId, Preset, TrackId, TrackParam, Value};

/// A screen for this process, and its root window.
fn screen() -> (Machine, std::ffi::c_ulong) {
    let machine = Machine::with_screen(WINDOW);
    // SAFETY: the other tests are waiting for their turn, and so read no variable.
    unsafe {
        std::env::set_var("DISPLAY", &machine.shell.display);
        std::env::set_var("XDG_DATA_HOME", machine.shell.home.join(".local/share"));
    }
    let root = machine.shell.run("xdotool", &["search", "--maxdepth", "0", "--name", ""]).unwrap();
    (machine, root.trim().parse().unwrap())
}

/// One test, as the graphics libraries stay tied to the first screen that a process opens.
#[test]
fn the_editor_saves_what_is_drawn_and_opens_a_hundred_times_while_playing() {
    let (machine, root) = screen();
    let open = |daw: &mut Daw<crate::daw::clap::Clap>| {
        assert_eq!(daw.plugin.main.open_editor(root), WINDOW);
        wait_for("the editor", || machine.shell.shows_editor().then_some(()));
    };

    // A window that is shown late is drawn all the same.
    let mut daw = Daw::clap();
    daw.plugin.main.open_editor_after(root, std::time::Duration::from_millis(500));
    wait_for("the late editor", || machine.shell.shows_editor().then_some(()));
    daw.plugin.main.close_editor();

    // Only steps are edited. The host must hear of it, and the state must hold them.
    let mut daw = Daw::clap();
    let mut newer = state_of(&Preset::default());
    newer["fields"]["document"] = r#"{"version": 99}"#.into();
    open(daw.load(&newer));
    let mut desk: Desk = machine.shell.desk(&Preset::default(), WINDOW);
    desk.stroke("Steps", &[1, 2]);
    let touched = daw.plugin.main.params()["Edited"].0;
    wait_for("the host to hear of it", || {
        daw.wait(512).plugin.audio.queue.changed.iter().any(|change| change.0 == touched).then_some(())
    });
    let saved = daw.plugin.main.save();
    daw.plugin.main.close_editor();
    let document = alberti_formats::preset_json::from_str(saved["fields"]["document"].as_str().unwrap())
        .unwrap()
        .document;
    assert_eq!(document, desk.preset().document);
    assert_eq!(
        Daw::clap().load(&saved).press(&[60, 64]).steps(10).onsets(),
        [(0, 60), (6 * STEP, 64), (8 * STEP, 60)]
    );

    // A learnt controller sweeps while the editor draws, and the parameter ends where it did.
    let (mut preset, param) = (Preset::default(), ParamId::Track(TrackId::FIRST, TrackParam::Gate));
    preset.document.bindings.push(Binding {
        channel: Channel::default(),
        controller: Data::clamped(20),
        param,
    });
    let mut daw = Daw::clap().with(&preset);
    open(&mut daw);
    for position in 0..128 {
        daw.midi([0xB0, 20, position]).wait(512).plugin.main.idle();
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    assert_eq!(daw.steps(1).plugin.text("T1 Gate"), "200 %");
    // What the editor sends is whole too.
    machine.shell.desk(&preset, WINDOW).choose("Order", "Walk");
    let walk = daw.plugin.main.value_of("T1 Order", "Walk");
    wait_for("the new order", || daw.wait(512).plugin.audio.queue.changed.contains(&walk).then_some(()));
    daw.plugin.main.close_editor();

    let mut daw = Daw::clap().in_sixteenths();
    daw.press(&[60, 64, 67]);
    for round in 0..100 {
        // Most are closed again at once, perhaps before their first frame.
        if round % 10 == 0 {
            open(&mut daw)
        } else {
            _ = daw.plugin.main.open_editor(root)
        }
        daw.steps(1).plugin.main.idle();
        daw.steps(1).plugin.main.close_editor();
        daw.steps(1);
    }
    daw.release(&[60, 64, 67]).wait(1).assert_tidy();
    assert_eq!(
        daw.onsets(),
        (0..300).map(|step| (step * STEP, [60, 64, 67][step as usize % 3])).collect::<Vec<_>>()
    );
    assert!(!machine.shell.shows_editor());
}
