//! The right panel while a keyboard is connected: its slots, and what can be done with one.

use super::question::Question;
use super::sketch;
use super::worker::Job;
use crate::theme::{self, CONTROL, GAP, RADIUS};
use crate::widgets::{
    Button, Icon, caption, clipped_text, describe, row, row_from_right, take_bottom, take_left, take_right,
    take_top,
};
use alberti_hardware::keyboard::{Device, Generation, Identity, Kind, Pool, Slot, SlotState};
use egui::{Align2, Label, Rect, Response, RichText, Role, Sense, StrokeKind, Ui, vec2};
use std::collections::BTreeMap;

const COLUMNS: usize = 4;

pub struct Slots {
    device: Device,
    pub generation: Generation,
    pub pool: Option<Pool>,
    states: BTreeMap<Slot, SlotState>,
    /// The list that is shown.
    pub kind: Kind,
    /// The chosen slot of each list.
    chosen: [Option<Slot>; 2],
    /// The next slot to be clicked gets a copy of the chosen one.
    copying: bool,
}

impl Slots {
    pub fn new(device: Device, identity: Identity) -> Self {
        let generation = identity.generation;
        Self {
            device,
            generation,
            pool: None,
            states: BTreeMap::new(),
            kind: Kind::Arp,
            chosen: [None; 2],
            copying: false,
        }
    }

    pub fn learn(&mut self, states: Vec<SlotState>) {
        self.states.extend(states.into_iter().map(|state| (state.slot, state)));
        for kind in Kind::ALL {
            let first_free =
                self.generation.user_slots(kind).min_by_key(|&slot| self.contents(slot).is_some());
            self.chosen[kind as usize] = self.chosen[kind as usize].or(first_free);
        }
    }

    pub fn chosen(&self, kind: Kind) -> Option<Slot> {
        self.chosen[kind as usize]
    }

    /// What a slot holds, in words; `None` if nothing.
    fn contents(&self, slot: Slot) -> Option<String> {
        let state = self.states.get(&slot)?;
        let header = state.header?;
        Some(name(state).map_or(header.to_string(), |name| format!("{name} ({header})")))
    }

    /// What overwriting a slot would cost; `None` if nothing.
    pub fn warning(&self, slot: Slot) -> Option<String> {
        let fate = match self.states.get(&slot)?.can_be_kept(self.generation) {
            _ if self.device.is_simulated() => "",
            true => " A backup is kept.",
            false => " This firmware cannot return it for a backup.",
        };
        Some(format!("Slot {} holds {}.{fate}", slot.id, self.contents(slot)?))
    }

    pub fn show(&mut self, ui: &mut Ui, mut rest: Rect, idle: bool) -> Option<Question> {
        let (head, lists) = (take_top(&mut rest, CONTROL, GAP / 2.0), take_top(&mut rest, CONTROL, GAP));
        let actions = take_bottom(&mut rest, CONTROL, GAP / 2.0);
        let line = take_bottom(&mut rest, 18.0, GAP / 2.0);
        let mut asked = self.head(ui, head, idle);
        self.lists(ui, lists);
        let chosen = self.chosen(self.kind)?;
        let slots: Vec<_> = self.generation.user_slots(self.kind).collect();
        let gap = GAP / 2.0;
        let pitch =
            (rest.size() + vec2(gap, gap)) / vec2(COLUMNS as f32, slots.len().div_ceil(COLUMNS) as f32);
        for (index, slot) in slots.into_iter().enumerate() {
            let corner = rest.min + pitch * vec2((index % COLUMNS) as f32, (index / COLUMNS) as f32);
            let rect = Rect::from_min_size(corner.round(), (pitch - vec2(gap, gap)).floor());
            if self.tile(ui, rect, slot, slot == chosen).clicked() && idle {
                if std::mem::take(&mut self.copying) && slot != chosen {
                    asked = Some(Question::new("Overwrite", self.warning(slot), Job::Copy(chosen, slot)));
                }
                self.chosen[slot.kind as usize] = Some(slot);
            }
        }
        let text = match self.contents(chosen) {
            _ if self.copying => format!("Click the slot to copy {} to.", chosen.id),
            contents => format!("Slot {}: {}", chosen.id, contents.as_deref().unwrap_or("empty")),
        };
        let colour = if self.copying { theme::ACCENT } else { theme::DIM };
        row(ui, line, "chosen", |ui| ui.add(Label::new(RichText::new(text).color(colour)).truncate()));
        row(ui, actions, "actions", |ui| self.actions(ui, chosen, idle)).or(asked)
    }

    fn head(&self, ui: &mut Ui, mut rect: Rect, idle: bool) -> Option<Question> {
        let buttons = take_right(&mut rect, 156.0, GAP);
        let name = RichText::new(self.device.to_string()).font(theme::strong());
        let colour = if self.device.is_simulated() { theme::ACCENT } else { theme::TEXT };
        row(ui, rect, "device", |ui| ui.add(Label::new(name.color(colour)).truncate()));
        row_from_right(ui, buttons, "connection", |ui| {
            let disconnect = Button::new("Disconnect", "Closes the device.").enabled(idle).clicked(ui);
            let refresh = Button::new("Refresh", "Reads the slots again.").enabled(idle).clicked(ui);
            disconnect.then_some(Job::Disconnect).or(refresh.then_some(Job::Refresh)).map(Question::none)
        })
    }

    fn lists(&mut self, ui: &mut Ui, rect: Rect) {
        row(ui, rect, "lists", |ui| {
            for (kind, label, help) in [
                (Kind::Arp, "Arps", "Slots for Arp, Keys and Intervals tracks."),
                (Kind::Seq, "Sequences", "Slots for Notes tracks."),
            ] {
                if Button::new(label, help).on(self.kind == kind).colour(theme::IDLE).flat().clicked(ui) {
                    (self.kind, self.copying) = (kind, false);
                }
            }
        });
        let ability = self.pool.map_or("cannot return notes".into(), |pool| {
            format!("{} of {} notes free", pool.free, pool.size)
        });
        row_from_right(ui, rect, "firmware", |ui| {
            caption(ui, &format!("Firmware {}, {ability}", self.generation))
        });
    }

    fn tile(&self, ui: &Ui, rect: Rect, slot: Slot, chosen: bool) -> Response {
        let response = ui.interact(rect, ui.scope_id().with(slot), Sense::click());
        let state = self.states.get(&slot).filter(|state| state.header.is_some());
        let ground = match state {
            _ if response.hovered() => theme::HOVER,
            Some(_) => theme::RAISED,
            None => theme::GROUND,
        };
        let painter = ui.painter();
        painter.rect_filled(rect, RADIUS, ground);
        if chosen || response.has_focus() {
            painter.rect_stroke(
                rect,
                RADIUS,
                (1.5, if chosen { theme::ACCENT } else { theme::TEXT }),
                StrokeKind::Inside,
            );
        }
        let mut inner = rect.shrink2(vec2(6.0, 2.0));
        let tall = inner.height() >= 32.0;
        let height = if tall { 18.0 } else { inner.height() };
        let mut line = take_top(&mut inner, height, 0.0);
        let id = take_left(&mut line, if slot.id < 100 { 16.0 } else { 22.0 }, 3.0);
        clipped_text(painter, id, Align2::LEFT_CENTER, &slot.id.to_string(), theme::small(), theme::DIM);
        if let Some(state) = state {
            // The song's name is the same on a whole bank, so the part after it goes on the tile.
            let short = name(state).map(|name| name.rsplit(": ").next().unwrap_or(name).to_owned());
            let text =
                short.or(state.header.map(|header| format!("{} steps", header.length))).unwrap_or_default();
            clipped_text(painter, line, Align2::LEFT_CENTER, &text, theme::body(), theme::TEXT);
            if let Some(record) = state.record.as_ref().filter(|_| tall) {
                sketch::paint(painter, inner.shrink2(vec2(0.0, 2.0)), &record.preset, theme::DIM);
            }
        }
        let help = self.contents(slot).unwrap_or("Empty".into());
        describe(response, Role::Button, &format!("Slot {}", slot.id), &help)
    }

    fn actions(&mut self, ui: &mut Ui, slot: Slot, idle: bool) -> Option<Question> {
        let state = self.states.get(&slot).filter(|state| idle && state.header.is_some());
        let (filled, known) =
            (state.is_some(), state.is_some_and(|state| state.can_be_kept(self.generation)));
        let help = match filled && !known {
            true => "This firmware cannot return notes, and these were not sent from this computer.",
            false => "Replaces the pattern that is shown with this slot's preset.",
        };
        let receive = Button::new("Receive", help).enabled(known).clicked(ui);
        let help = "Starts this arp on the keyboard. A sequence is only loaded: start it there.";
        let play = Button::new("Play on the keyboard", help)
            .text("Play")
            .with_icon(Icon::Play)
            .enabled(filled)
            .clicked(ui);
        let stop = Button::icon(Icon::Stop, "Stop the keyboard", "Stops the keyboard's arp.")
            .enabled(idle)
            .clicked(ui);
        let copy = Button::new("Copy slot", "Copies this slot to the one you click next.").text("Copy");
        self.copying = filled && self.copying != copy.on(self.copying).enabled(filled).clicked(ui);
        if Button::new("Clear slot", "Empties this slot.").text("Clear").enabled(filled).clicked(ui) {
            return Some(Question::new("Clear", self.warning(slot), Job::Clear(slot)));
        }
        let jobs = [(receive, Job::Receive(slot)), (play, Job::Play(slot)), (stop, Job::Stop)];
        jobs.into_iter().find_map(|(clicked, job)| clicked.then(|| Question::none(job)))
    }
}

fn name(state: &SlotState) -> Option<&str> {
    state.record.as_ref().map(|record| record.name.as_str()).filter(|name| !name.is_empty())
}
