//! The Programs and Outputs pages, used by mouse with the real engine behind them.

mod desk;

use alberti_hardware::ports::PortStatus;
use alberti_model::{
    Binding, Channel, Data, Delay, Destination, Message, OutputId, Preset, Program, ProgramId,
    ProgramMessage, TrackId, Value,
};
use desk::Desk;

fn on_page(page: &str, preset: &Preset) -> Desk {
    let mut desk = Desk::with(preset, alberti_gui::MIN_SIZE);
    desk.click(page);
    desk
}

fn program(desk: &Desk, number: i32) -> Program {
    desk.preset().document.program(ProgramId::clamped(number)).clone()
}

fn bytes(messages: impl Iterator<Item = Message>) -> Vec<Vec<u8>> {
    messages.map(|message| message.bytes().to_vec()).collect()
}

fn stored(desk: &Desk, number: i32) -> Vec<Vec<u8>> {
    bytes(program(desk, number).messages.iter().filter_map(|entry| entry.message()))
}

fn sent(desk: &mut Desk) -> Vec<Vec<u8>> {
    bytes(desk.play(1.0).into_iter().map(|(_, message)| message))
}

fn synth_recall() -> Preset {
    alberti_formats::open("Synth Recall").unwrap().preset
}

#[test]
fn a_program_is_built_reordered_fired_and_seen_in_the_monitor() {
    let mut desk = Desk::new();
    desk::flows::build_a_program(&mut desk);
    let built = [vec![0xB1, 74, 100], vec![0xE1, 1, 64], vec![0xC1, 127]];
    assert_eq!(program(&desk, 3).name, "Opener");
    assert_eq!(sent(&mut desk), [&built[2][..], &built[0], &built[1]]);
    assert!(desk.has("Out 1, Ch 2, Program 128") && desk.has("Out 1, Ch 2, CC 74 = 100"));
    desk.click("Undo");
    assert_eq!(stored(&desk, 3), built, "the whole drag is one undo step");
    desk.click("Delete Message 2");
    assert_eq!(stored(&desk, 3), [&built[0][..], &built[2]]);
}

#[test]
fn learning_keeps_the_end_of_a_sweep_and_stops_at_the_limit() {
    let mut desk = on_page("Programs", &Preset::default());
    desk.click("Learn").midi(&[0xB0, 1, 10]).midi(&[0xB0, 1, 90]).midi(&[0xC4, 9]).play(0.1);
    assert_eq!(stored(&desk, 1), [vec![0xB0, 1, 90], vec![0xC4, 9]]);
    (10..40).for_each(|controller| _ = desk.midi(&[0xB0, controller, 1]));
    desk.play(0.1);
    assert_eq!(stored(&desk, 1).len(), 16);
    assert!(desk.has("a program holds 16 messages"));
}

#[test]
fn programs_are_copied_and_cleared_undoably() {
    let mut desk = on_page("Programs", &synth_recall());
    let original = program(&desk, 1);
    desk.click("Program 2").choose("Copy from", &format!("1 {}", original.name));
    assert_eq!(program(&desk, 2), original);
    desk.choose("Clear", "This Program");
    assert_eq!([program(&desk, 1), program(&desk, 2)], [original.clone(), Program::default()]);
    desk.choose("Clear", "All Programs");
    assert_eq!(program(&desk, 1), Program::default());
    desk.click("Undo");
    assert_eq!(program(&desk, 1), original);
}

#[test]
fn a_scene_switches_its_tracks_when_the_program_fires() {
    let mut desk = on_page("Programs", &Preset::default());
    desk.click("Capture scene").choose("Scene track 1 pattern", "5").click("Scene track 1 mute");
    assert_eq!(desk.preset().params, Preset::default().params);
    desk.click("Send now").play(0.1);
    let track = *desk.preset().params.track(TrackId::FIRST);
    assert_eq!((track.pattern.raw(), track.mute), (5, true));
    desk.click("Scene track 1 remove");
    assert!(program(&desk, 1).scene.is_empty());
}

#[test]
fn an_outputs_filter_remap_and_switches_decide_what_leaves() {
    let mut desk = on_page("Outputs", &synth_recall());
    desk.click("Output 1 Pass Changes")
        .click("Output 1 Play Programs")
        .choose("Output 1 remap", "9")
        .click("Output 1 channel 2");
    desk.midi(&[0xC0, 0]).midi(&[0xC1, 0]);
    assert_eq!(sent(&mut desk), [[0xC8, 0]]);
    assert!(desk.has("In, Ch 2, Program 1") && desk.has("Out 1, Ch 9, Program 1"));
    desk.choose("Output 1 destination", "Off")
        .choose("Output 2 destination", "Host")
        .click("Output 2 Pass Changes");
    desk.midi(&[0xC0, 0]);
    assert_eq!(sent(&mut desk), stored(&desk, 1));
    (0..7).for_each(|_| _ = desk.click("Undo"));
    assert_eq!(desk.preset(), synth_recall());
}

#[test]
fn a_port_that_is_not_there_is_a_status_line_and_a_missing_input_can_be_dropped() {
    let mut preset = Preset::default();
    preset.document.outputs[2].destination = Destination::Port("No Such Synth".into());
    let mut desk = on_page("Outputs", &preset);
    let ports = alberti_gui::Host::ports(&*desk.host);
    ports.set_outputs(&preset.document.outputs);
    let status = |_| {
        std::thread::sleep(std::time::Duration::from_millis(20));
        Some(ports.status(OutputId::from_index(2))).filter(|status| *status != PortStatus::Connecting)
    };
    let status = (0..1000).find_map(status).unwrap();
    assert!(matches!(status, PortStatus::Missing | PortStatus::NoMidiSystem));
    assert!(desk.settle().has(&status.to_string()));

    desk.host.midi_inputs.lock().unwrap().push("No Such Keys".into());
    desk.choose("MIDI inputs", "No Such Keys");
    assert!(desk.host.midi_inputs.lock().unwrap().is_empty());
    assert_eq!(alberti_gui::Host::ports(&*desk.host).ignored_inputs(), ["No Such Keys"]);
}

#[test]
fn an_audio_device_is_chosen_for_the_next_start() {
    let mut desk = on_page("Outputs", &Preset::default());
    let chosen = |desk: &Desk| desk.host.audio.lock().unwrap().chosen.clone();
    assert!(desk.choose("Audio device", "Speakers").has("open it again to play through Speakers"));
    assert_eq!(chosen(&desk).as_deref(), Some("Speakers"));
    assert_eq!(chosen(desk.choose("Audio device", "Automatic")), None);
}

#[test]
fn a_learned_controller_is_listed_and_can_be_forgotten() {
    let mut preset = Preset::default();
    let param = "T1 Gate".to_owned().try_into().unwrap();
    preset.document.bindings.push(Binding {
        channel: Channel::default(),
        controller: Data::clamped(21),
        param,
    });
    let mut desk = on_page("Outputs", &preset);
    assert!(desk.has("CC 21, Ch 1"));
    desk.click("Forget the controller of T1 Gate");
    assert!(desk.preset().document.bindings.is_empty());
}

#[test]
fn programs_past_the_limit_are_dropped_and_the_editor_says_so() {
    let mut preset = Preset::default();
    let slow = ProgramMessage { delay: Delay::clamped(255), ..ProgramMessage::default() };
    preset.document.program_mut(ProgramId::default()).messages = [slow; 16].into_iter().collect();
    let mut desk = on_page("Grid", &preset);
    (0..512).for_each(|_| _ = desk.midi(&[0xC0, 0]));
    desk.play(0.1);
    assert!(!desk.has("were dropped"));
    desk.midi(&[0xC0, 0]).midi(&[0xC0, 0]).play(0.1);
    assert!(desk.has("2 messages or programs were dropped"));
}

#[test]
fn programs_take_the_same_shortcuts_as_notes_and_clips() {
    use egui::{Key, Modifiers};
    let mut desk = on_page("Programs", &synth_recall());
    let original = program(&desk, 1);
    desk.key(Modifiers::COMMAND, Key::X)
        .click("Program 9")
        .key(Modifiers::COMMAND, Key::V)
        .key(Modifiers::COMMAND, Key::D);
    assert_eq!(
        [1, 9, 10].map(|number| program(&desk, number)),
        [Program::default(), original.clone(), original]
    );
    assert_eq!(program(desk.key(Modifiers::NONE, Key::Delete), 10), Program::default());
}
