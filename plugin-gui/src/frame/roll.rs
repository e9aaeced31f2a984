//! A scrolling roll of what was just played.

use crate::HostKind;
use crate::session::Session;
use crate::theme::{self, GAP};
use crate::widgets::{describe, panel};
use alberti_model::{Message, Pitch, PlayedNote, Source, TrackId, Value};
use egui::{Align2, Color32, Rect, Role, Sense, Ui};
use std::collections::VecDeque;
use std::time::Duration;

/// The quarter notes shown.
const SPAN: f64 = 8.0;
/// More than this many cannot be told apart.
const MOST_NOTES: usize = 1500;

#[derive(Default)]
pub struct Roll {
    /// A note that still sounds has an infinite length.
    notes: VecDeque<PlayedNote>,
    next_entry: u64,
    /// The engine's time as last seen, and the window's when it last moved.
    moved: (f64, f64),
    /// The lowest and highest pitch shown. They only widen while notes are in view.
    range: Option<(i32, i32)>,
}

pub(super) fn colour_of(track: Option<TrackId>) -> Color32 {
    track.map_or(theme::DIM, theme::track_colour)
}

impl Roll {
    /// Takes in what the engine has played since the last frame.
    pub fn listen(&mut self, session: &Session) {
        let (entries, next) = session.host.remote().journal(self.next_entry);
        if next - self.next_entry > entries.len() as u64 + 1000 {
            // The journal has wrapped while the window was closed, and note-offs are lost.
            self.notes.clear();
        }
        self.next_entry = next;
        for entry in entries {
            let (beat, track) = (entry.played.beat, entry.played.track);
            match entry.played.message {
                Message::NoteOn(channel, pitch, velocity) => {
                    if self.notes.len() == MOST_NOTES {
                        self.notes.pop_front();
                    }
                    self.notes.push_back(PlayedNote {
                        beat,
                        length: f64::INFINITY,
                        pitch,
                        velocity,
                        channel,
                        track,
                    });
                }
                Message::NoteOff(channel, pitch, _) => {
                    let open = |note: &&mut PlayedNote| {
                        (note.channel, note.pitch, note.track, note.length)
                            == (channel, pitch, track, f64::INFINITY)
                    };
                    if let Some(note) = self.notes.iter_mut().rfind(open) {
                        note.length = beat - note.beat;
                    }
                }
                _ => {}
            }
        }
        self.notes.retain(|note| note.beat + note.length > session.status.elapsed - SPAN);
    }

    /// The notes that sound now.
    pub(super) fn sounding(&self) -> impl Iterator<Item = &PlayedNote> {
        self.notes.iter().filter(|note| note.length.is_infinite())
    }

    pub fn show(&mut self, ui: &mut Ui, rect: Rect, session: &Session) {
        let inner = panel(ui, rect).expand(GAP / 4.0);
        describe(
            ui.interact(rect, ui.scope_id().with("roll"), Sense::hover()),
            Role::Image,
            "Output",
            "The notes that Alberti has just played.",
        );
        let painter = ui.painter_at(inner);
        let Some(first) = self.notes.front() else {
            self.range = None;
            // A message that lies over the roll would cover half of the hint.
            let above = ui.ctx().layer_id_at(inner.center_bottom() - egui::vec2(0.0, GAP));
            if above.is_some_and(|layer| layer.order == egui::Order::Tooltip) {
                return;
            }
            let galley =
                painter.layout(hint(session).into(), theme::small(), theme::DIM, inner.width() - GAP);
            return painter.galley(
                Align2::CENTER_CENTER.align_size_within_rect(galley.size(), inner).min,
                galley,
                theme::DIM,
            );
        };
        let around = self.range.unwrap_or((first.pitch.raw() - 6, first.pitch.raw() + 6));
        let widen = |(low, high): (i32, i32), pitch: Pitch| (low.min(pitch.raw()), high.max(pitch.raw()));
        let (low, high) = *self.range.insert(self.notes.iter().map(|note| note.pitch).fold(around, widen));
        let now = session.status.elapsed;
        let x = |beat: f64| inner.right() - ((now - beat).clamp(0.0, SPAN) / SPAN) as f32 * inner.width();
        let thickness = (inner.height() / (high - low + 1) as f32).clamp(2.0, 5.0);
        for note in &self.notes {
            let top = inner.top()
                + (high - note.pitch.raw()) as f32 / (high - low) as f32 * (inner.height() - thickness);
            let (left, right) = (x(note.beat), x(note.beat + note.length));
            let strength = 0.45 + 0.55 * f32::from(note.velocity.get()) / 127.0;
            let bar = Rect::from_x_y_ranges(left..=right.max(left + 1.5), top..=top + thickness);
            painter.rect_filled(bar, 1.0, theme::tint(theme::PANEL, colour_of(note.track), strength));
        }
        // A host that has stopped processing leaves the roll still, and then so is the window.
        let time = ui.input(|input| input.time);
        if self.moved.0 != now {
            self.moved = (now, time);
        }
        if time - self.moved.1 < 0.25 {
            ui.ctx().request_repaint_after(Duration::from_millis(33));
        }
    }
}

/// What to do next, for as long as nothing plays.
fn hint(session: &Session) -> &'static str {
    let (global, needs_keys) = (session.preset().params.global, session.shown().setup.needs_hands());
    let (setup, pattern) = (&session.shown().setup, session.pattern());
    let has_chords = pattern.chords().next().is_some();
    let has_notes = pattern.notes().next().is_some() || has_chords || setup.source == Source::Arp;
    match (session.host.kind(), needs_keys) {
        _ if global.bypass => {
            "Alberti is bypassed: keys pass straight through. Switch Bypass off in the settings at the top right."
        }
        _ if !session.params().on => "This track is inactive. Right-click it in the list to activate it.",
        _ if pattern.rest => "This slot is a rest, in which nothing plays. Choose another pattern.",
        _ if setup.source == Source::Chords && !has_chords => {
            "Type some chords, such as Am F C G, and press Play."
        }
        (_, true) if global.run == alberti_model::Run::Transport && session.status.beat.is_none() => {
            "Run is set to Transport: press Play, then hold a chord."
        }
        (HostKind::Standalone, true) => {
            "Hold a chord on your keyboard, or right-click keys on the piano to keep them down."
        }
        (HostKind::Standalone, false) if has_notes => "Press Play, or the space bar.",
        (HostKind::Standalone, false) => "Draw some notes and press Play.",
        _ if global.preview && needs_keys => {
            "Hold a chord on your keyboard, or right-click keys on the piano to keep them down."
        }
        (HostKind::Clap, true) => {
            "Put a synth after Alberti, or turn on Preview. Then hold a chord, or right-click keys on the piano."
        }
        (_, true) => {
            "Route Alberti's MIDI to a synth (? shows how), or turn on Preview. Then hold a chord, or right-click keys on the piano."
        }
        (_, false) if has_notes => "Start the host, or press Play. Preview sounds the notes without a synth.",
        (_, false) => {
            "Draw some notes and start the host, or press Play. Preview sounds them without a synth."
        }
    }
}
