//! The help sheet.

use crate::HostKind;
use crate::theme::{self, GAP};
use crate::widgets::Button;
use egui::{Grid, Modal, RichText, Ui};

const PLAYING: [(&str, &str); 7] = [
    (
        "Play",
        "Hold a chord. On the piano below, right-click keys to keep them down. Preview sounds the built-in synth.",
    ),
    (
        "Draw",
        "Drag to paint; start on a note to erase; drag a note's end for its length. Shift-drag selects and moves.",
    ),
    (
        "Steps",
        "Click a step's number to inspect it. The lanes under the grid vary it; drag the handle for a lane's own length.",
    ),
    (
        "Controls",
        "Drag, or use the wheel. Shift is fine, a double-click resets, a click types a value, a right-click learns a controller.",
    ),
    (
        "Tracks",
        "Double-click a track to rename it. Right-click a track or a pattern slot to copy, duplicate or clear it.",
    ),
    (
        "Song",
        "Add sections on the Song page, then click a clip to choose its pattern. Drag MIDI takes the result into a DAW.",
    ),
    (
        "Shortcuts",
        "Ctrl+Z undoes, Ctrl+Shift+Z redoes, Ctrl+S saves. Ctrl+X, C, V, D and Del act on the selection. Space plays in the standalone.",
    ),
];

const ROUTING: [(&str, &str); 6] = [
    ("Ardour, REAPER", "Put Alberti ahead of the synth on the same track."),
    ("Bitwig", "Put the CLAP ahead of the synth in the device chain."),
    ("Live", "On the synth's track set MIDI From to Alberti's track, then to Alberti, and Monitor to In."),
    ("FL Studio", "Give Alberti's output port and the synth's input port the same number."),
    ("Cubase", "On the synth's track choose Alberti's MIDI Out as the input, and turn monitoring on."),
    ("Studio One", "On the synth's track choose Alberti as the instrument input, and turn monitoring on."),
];

const STANDALONE: [(&str, &str); 2] = [
    (
        "MIDI in",
        "Choose your keyboard under MIDI in on the Outputs page. With JACK, connect to alberti:midi_input.",
    ),
    (
        "MIDI out",
        "Send an output to a MIDI port on the Outputs page. With JACK, connect from alberti:midi_output.",
    ),
];

/// Shows the sheet; `false` once it is closed.
pub fn show(ui: &Ui, kind: HostKind) -> bool {
    let routing: (&str, &[_]) = match kind {
        HostKind::Standalone => ("Connecting", &STANDALONE),
        _ => ("Getting the notes to a synth", &ROUTING),
    };
    let frame = egui::Frame::window(ui.style());
    let sheet = Modal::new(ui.scope_id().with("help")).frame(frame).show(ui.ctx(), |ui| {
        ui.set_width(760.0);
        ui.spacing_mut().interact_size.y = 16.0;
        for (title, lines) in [("Playing", &PLAYING[..]), routing] {
            ui.heading(title);
            Grid::new(title).min_col_width(104.0).spacing([GAP, GAP * 0.75]).show(ui, |ui| {
                for (topic, text) in lines {
                    ui.label(RichText::new(*topic).font(theme::strong()).color(theme::ACCENT));
                    ui.label(*text);
                    ui.end_row();
                }
            });
            ui.add_space(1.5 * GAP);
        }
        Button::new("Close", "").clicked(ui)
    });
    !(sheet.inner || sheet.should_close())
}
