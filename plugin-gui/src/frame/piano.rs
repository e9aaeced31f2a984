//! The playable piano. It shows held keys as dots and sounding keys in their track's colour.

use super::Roll;
use super::roll::colour_of;
use crate::session::Session;
use crate::theme;
use crate::widgets::describe;
use alberti_engine::Action;
use alberti_engine::link::Command;
use alberti_model::{Channel, Message, Pitch, Value, Velocity};
use egui::{Align2, Color32, CornerRadius, PointerButton, Pos2, Rect, Role, Sense, Ui, vec2};

/// C2 to C7.
const KEYS: std::ops::RangeInclusive<i32> = 36..=96;

#[derive(Default)]
pub struct Piano {
    /// The key under the pressed pointer.
    pressed: Option<(Channel, Pitch)>,
}

/// Each key's place, white keys first so that the black ones lie on top.
fn keys(rect: Rect) -> Vec<(Pitch, Rect)> {
    let pitches = || KEYS.map(Pitch::clamped);
    let width = rect.width() / pitches().filter(|pitch| !pitch.is_black()).count() as f32;
    let mut left = rect.left();
    let mut keys: Vec<_> = pitches()
        .map(|pitch| {
            if pitch.is_black() {
                return (
                    pitch,
                    Rect::from_min_size(
                        egui::pos2(left - 0.32 * width - 0.5, rect.top()),
                        vec2(0.64 * width, 0.6 * rect.height()),
                    ),
                );
            }
            left += width;
            (pitch, Rect::from_x_y_ranges(left - width..=left - 1.0, rect.y_range()))
        })
        .collect();
    keys.sort_by_key(|key| key.0.is_black());
    keys
}

fn send(session: &mut Session, message: Message) {
    session.send(Command::Do(Action::Midi(message)));
}

impl Piano {
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, session: &mut Session, roll: &Roll) {
        let help = "Click to play; lower on the key is louder. Right-click or Shift-click keeps a key down, to build a chord.";
        let response = describe(
            ui.interact(rect, ui.scope_id().with("piano"), Sense::drag()),
            Role::Group,
            "Piano",
            help,
        );
        let keys = keys(rect);
        let key_at = |pointer: Pos2| {
            let (pitch, key) = keys.iter().rfind(|(_, key)| key.expand2(vec2(0.5, 0.0)).contains(pointer))?;
            let velocity = Velocity::clamped((60.0 + 67.0 * (pointer.y - key.top()) / key.height()) as i32);
            Some((session.shown().setup.input.unwrap_or_default(), *pitch, velocity))
        };
        let (shift, left, right) = ui.input(|input| {
            let pointer = &input.pointer;
            (
                input.modifiers.shift,
                pointer.button_pressed(PointerButton::Primary),
                pointer.button_pressed(PointerButton::Secondary),
            )
        });
        let under = response.hover_pos().or(response.interact_pointer_pos()).and_then(key_at);
        // A right-click keeps keys down, as a mouse has only one finger.
        let down = session.host.remote().keys_down();
        let is_kept = |pitch: &Pitch| down.contains(pitch) && self.pressed.is_none_or(|key| key.1 != *pitch);
        let kept = under.map(|key| key.1).filter(is_kept);
        match (under, kept) {
            (_, Some(pitch)) if left || right => {
                session.send(Command::Do(Action::Release(None, Some(pitch))))
            }
            (Some((channel, pitch, velocity)), None) if right || left && shift => {
                send(session, Message::NoteOn(channel, pitch, velocity));
            }
            _ => {
                let playing =
                    left || self.pressed.is_some() && ui.input(|input| input.pointer.primary_down());
                self.press(session, under.filter(|_| playing && kept.is_none()));
                if self.pressed.is_some() && left {
                    // If the button came up within this frame, the next one must release the key.
                    ui.ctx().request_repaint();
                }
            }
        }
        self.paint(ui, &keys, session, roll);
    }

    fn press(&mut self, session: &mut Session, key: Option<(Channel, Pitch, Velocity)>) {
        if key.map(|key| (key.0, key.1)) == self.pressed {
            return;
        }
        if let Some((channel, pitch)) = std::mem::replace(&mut self.pressed, key.map(|key| (key.0, key.1))) {
            send(session, Message::off(channel, pitch));
        }
        if let Some((channel, pitch, velocity)) = key {
            send(session, Message::NoteOn(channel, pitch, velocity));
        }
    }

    /// Lets go of the key under the pointer.
    pub fn release_pressed(&mut self, session: &mut Session) {
        self.press(session, None);
    }

    fn paint(&self, ui: &Ui, keys: &[(Pitch, Rect)], session: &Session, roll: &Roll) {
        let held = session.held_keys();
        let mut sounding = [None; 128];
        for note in roll.sounding().filter(|note| note.channel != Channel::DRUMS) {
            sounding[note.pitch.index()] = Some(colour_of(note.track));
        }
        let painter = ui.painter();
        for &(pitch, key) in keys {
            let down = held >> pitch.get() & 1 == 1;
            let (plain, ink) = if pitch.is_black() {
                (theme::PANEL, theme::TEXT)
            } else {
                (Color32::from_rgb(0xC9, 0xCE, 0xDA), theme::GROUND)
            };
            let rest = if down { theme::tint(plain, session.colour(), 0.35) } else { plain };
            painter.rect_filled(
                key,
                CornerRadius { nw: 0, ne: 0, sw: 3, se: 3 },
                sounding[pitch.index()].unwrap_or(rest),
            );
            if down {
                painter.circle_filled(key.center_bottom() - vec2(0.0, 8.0), 2.5, ink);
            } else if pitch.get() % 12 == 0 {
                let font = egui::FontId::proportional(if key.width() < 15.0 { 8.5 } else { 10.0 });
                painter.text(key.center_bottom() - vec2(0.0, 2.0), Align2::CENTER_BOTTOM, pitch, font, ink);
            }
        }
    }
}
