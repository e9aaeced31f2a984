//! The Keyboard page. Everything slow is on other threads: a [`Worker`] talks to the device, and a
//! [`Fitting`] converts patterns. The page only gives them work and shows what they report.

mod devices;
mod fitting;
mod question;
mod sketch;
mod slots;
mod version;
mod worker;

use crate::session::Session;
use crate::theme::{self, GAP};
use crate::widgets::{Button, clipped_text, panel, row, row_from_right, take_bottom, take_left, take_right};
use alberti_hardware::keyboard::{Device, Fitted, Generation, Imported, Kind, Received};
use alberti_model::{PatternId, TrackId, Value};
use egui::{Align2, Label, Rect, RichText, Ui};
use fitting::Fitting;
use question::Question;
use slots::Slots;
use std::time::Duration;
use version::Version;
use worker::{Job, Report, Worker};

const BAR: f32 = 28.0;
/// How often the other threads are looked in on while they work.
const POLL: Duration = Duration::from_millis(30);

#[derive(Default)]
pub struct Page {
    worker: Option<Worker>,
    /// What the worker is doing, while it is.
    doing: Option<String>,
    /// How the last job ended, if well.
    outcome: String,
    /// The track, pattern and preset that were shown then.
    subject: (TrackId, PatternId, String),
    found: Vec<Device>,
    slots: Option<Slots>,
    version: Version,
    /// A whole track's patterns, being converted to be sent.
    bank: Option<Fitting>,
    question: Option<Question>,
    /// Where a received preset goes, and the session's count of loads when it was asked for.
    receiving: (TrackId, PatternId, u64),
    /// The kind of the pattern last shown. The list of slots follows it when it changes.
    followed: Option<Kind>,
}

impl Page {
    /// Fills `ui.max_rect()`.
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let subject = (session.track, session.pattern_id(), session.preset().document.info.name.clone());
        if std::mem::replace(&mut self.subject, subject) != self.subject {
            self.outcome.clear();
        }
        self.take_reports(session);
        let generation = self.slots.as_ref().map_or(Generation::March2026, |slots| slots.generation);
        let caught_up = self.version.update(session, generation);
        let kind = if session.shown().setup.needs_keys() { Kind::Arp } else { Kind::Seq };
        if let Some(slots) = self.slots.as_mut().filter(|_| self.followed != Some(kind)) {
            (slots.kind, self.followed) = (kind, Some(kind));
        }
        if let Some(bank) = self.bank.as_mut().and_then(Fitting::take) {
            self.offer(&bank, session);
        }
        self.bank.take_if(|bank| !bank.is_running());

        let mut right = ui.max_rect();
        let width = (right.width() * 0.42).round();
        let mut left = panel(ui, take_left(&mut right, width, GAP));
        let (bar, right) = (take_bottom(&mut left, BAR, GAP), panel(ui, right));
        if !self.outcome.is_empty() {
            let outcome = Label::new(RichText::new(&self.outcome).color(theme::ACCENT)).truncate();
            row(ui, take_bottom(&mut left, 16.0, GAP / 2.0), "outcome", |ui| ui.add(outcome));
        }
        self.version.show(ui, left, session);
        match self.doing.is_some() {
            true => self.progress(ui, bar),
            false => row(ui, bar, "send", |ui| self.send_buttons(ui, session, kind, generation)),
        }
        let idle = self.doing.is_none() && self.bank.is_none();
        let asked = match &mut self.slots {
            Some(slots) => slots.show(ui, right, idle),
            None => devices::show(ui, right, &self.found, idle).map(Question::none),
        };
        if let Some(question) = asked {
            self.question = Some(self.with_own_worries(question, session));
        }
        if let Some(yes) = self.question.as_ref().and_then(|question| question.ask(ui)) {
            self.question
                .take()
                .filter(|_| yes)
                .into_iter()
                .for_each(|question| self.begin(question.job, session));
        }
        if !caught_up || self.doing.is_some() || self.bank.is_some() {
            ui.ctx().request_repaint_after(POLL);
        }
    }

    fn send_buttons(&mut self, ui: &mut Ui, session: &mut Session, kind: Kind, generation: Generation) {
        let slot = self.slots.as_ref().and_then(|slots| slots.chosen(kind)).filter(|_| self.bank.is_none());
        let text = slot.map_or("Send".into(), |slot| format!("Send to slot {}", slot.id));
        let help = if slot.is_some() {
            "Sends this version to the chosen slot."
        } else {
            "Connect a keyboard first."
        };
        let sendable = self.version.sendable().filter(|_| slot.is_some()).cloned();
        let send =
            Button::new("Send", help).text(&text).on(true).height(BAR).width(ui.available_width() - 96.0);
        if let (true, Some(fitted)) = (send.enabled(sendable.is_some()).clicked(ui), sendable) {
            self.offer(&[fitted], session);
        }
        let help = "Sends every pattern of this track that has something in it, to the chosen slot and those after it.";
        if Button::new("Send bank", help)
            .height(BAR)
            .width(ui.available_width())
            .enabled(slot.is_some())
            .clicked(ui)
        {
            let used =
                |&id: &PatternId| id == session.pattern_id() || !session.shown().pattern(id).is_blank();
            let targets =
                PatternId::all().filter(used).map(|id| self.version.target(session, id, generation));
            self.bank = Some(Fitting::start(session.preset(), targets.collect()));
        }
    }

    /// Asks about sending patterns to the chosen slot and those after it.
    fn offer(&mut self, patterns: &[Fitted], session: &mut Session) {
        let patterns: Vec<_> = patterns.iter().filter(|fitted| !fitted.preset.notes().is_empty()).collect();
        let (Some(first), Some(slots)) = (patterns.first(), &mut self.slots) else {
            return session.say("This track has no notes to send.");
        };
        slots.kind = first.preset.kind();
        let free =
            slots.generation.user_slots(slots.kind).filter(|&slot| Some(slot) >= slots.chosen(slots.kind));
        let plan: Vec<_> = free.zip(&patterns).collect();
        if plan.len() < patterns.len() {
            let (needed, there) = (patterns.len(), plan.len());
            return session.complain(format!(
                "{needed} patterns do not fit in the last {there} of the slots. Choose an earlier one."
            ));
        }
        let mut worries: Vec<_> = plan.iter().filter_map(|&(slot, _)| slots.warning(slot)).collect();
        let verb = if worries.is_empty() { "Send anyway" } else { "Overwrite" };
        for fitted in &patterns {
            let whose = if patterns.len() > 1 { format!("{}. ", fitted.name) } else { String::new() };
            worries.extend(fitted.losses.iter().map(|loss| format!("{whose}{loss}")));
        }
        let presets = plan.into_iter().map(|(slot, fitted)| (slot, self.version.named(fitted))).collect();
        self.question = Some(Question::new(verb, worries, Job::Send(presets)));
    }

    /// Receiving overwrites something on Alberti's side.
    fn with_own_worries(&mut self, question: Question, session: &Session) -> Question {
        if !matches!(question.job, Job::Receive(_)) {
            return question;
        }
        self.receiving = (session.track, session.pattern_id(), session.loads());
        let worry = format!(
            "Pattern {} of {} is replaced, and the track's source, rate, gate and order are set to play it. Undo brings them back.",
            session.pattern_id(),
            session.shown().title()
        );
        let drawn = session.shown().patterns.iter().any(|pattern| !pattern.is_blank());
        Question::new("Replace", drawn.then_some(worry), question.job)
    }

    fn begin(&mut self, job: Job, session: &mut Session) {
        match self.worker.take().map_or_else(Worker::start, Ok) {
            Ok(worker) => {
                self.worker.insert(worker).begin(job);
                (self.doing, self.outcome) = (Some("Working".into()), String::new());
            }
            Err(error) => session.complain(format!("Cannot start talking to the keyboard: {error}")),
        }
    }

    fn take_reports(&mut self, session: &mut Session) {
        while let Some(report) = self.worker.as_ref().and_then(Worker::next_report) {
            match report {
                Report::Found(found) => self.found = found,
                Report::Connected(device, identity) => {
                    (self.slots, self.followed) = (Some(Slots::new(device, identity)), None)
                }
                Report::Disconnected => self.slots = None,
                Report::Doing(what) => self.doing = Some(what),
                Report::Slots(states, pool) => {
                    if let Some(slots) = &mut self.slots {
                        slots.pool = pool;
                        slots.learn(states);
                    }
                }
                Report::Received(received) => self.import(&received, session),
                Report::Done(result) => {
                    self.doing = None;
                    match result {
                        Ok(message) => self.outcome.push_str(&message),
                        Err(error) => session.complain(sentence(&error)),
                    }
                }
            }
        }
    }

    fn import(&mut self, received: &Received, session: &mut Session) {
        let (track, pattern, loads) = self.receiving;
        if loads != session.loads() {
            return;
        }
        let imported = Imported::new(&received.named.preset);
        let from = if received.from_record { ", from the record of what was sent" } else { "" };
        let losses: String = imported.losses.iter().map(|loss| format!(" {loss}")).collect();
        let message = format!("Received into pattern {pattern}{from}.{losses}");
        self.outcome = message;
        session.edit("Receive", |preset| imported.apply(preset, track, pattern));
    }

    fn progress(&self, ui: &mut Ui, mut bar: Rect) {
        let (Some(worker), Some(doing)) = (&self.worker, &self.doing) else { return };
        row_from_right(ui, take_right(&mut bar, 92.0, GAP / 2.0), "cancel", |ui| {
            let cancel = Button::new("Cancel", "Stops before the next save. No slot is left half written.");
            if cancel.height(BAR).width(92.0).clicked(ui) {
                worker.progress().cancel();
            }
        });
        let done = bar.with_max_x(bar.left() + bar.width() * worker.progress().fraction());
        ui.painter().rect_filled(bar, theme::RADIUS, theme::GROUND);
        ui.painter().rect_filled(done, theme::RADIUS, theme::tint(theme::GROUND, theme::ACCENT, 0.35));
        clipped_text(ui.painter(), bar, Align2::CENTER_CENTER, doing, theme::body(), theme::TEXT);
    }
}

/// An error's text, which is written to follow a colon, as a sentence of its own.
fn sentence(error: &str) -> String {
    let (first, rest) = error.split_at_checked(1).unwrap_or(("", error));
    format!("{}{rest}.", first.to_uppercase())
}
