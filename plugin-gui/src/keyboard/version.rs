//! The left panel: the keyboard's version of the pattern that is shown, and what does not fit.

use super::fitting::Fitting;
use super::sketch;
use crate::session::Session;
use crate::theme::{self, CONTROL, GAP};
use crate::widgets::{
    Button, Icon, caption, column, heading, item, menu, row, row_from_right, take_top, text_box,
};
use alberti_engine::render_held;
use alberti_hardware::keyboard::{Fitted, Generation, Imported, Kind, NamedPreset, Target};
use alberti_model::{PatternId, Pitch, Source, Value};
use egui::{Color32, Label, Rect, RichText, ScrollArea, Sense, Ui, vec2};
use std::time::Duration;

/// The chords that an Arp or Keys track can be fixed over, in semitones above the held key.
const SHAPES: [(&str, &[i32]); 12] = [
    ("Major", &[0, 4, 7]),
    ("Minor", &[0, 3, 7]),
    ("Sus 2", &[0, 2, 7]),
    ("Sus 4", &[0, 5, 7]),
    ("Diminished", &[0, 3, 6]),
    ("Augmented", &[0, 4, 8]),
    ("Major 7", &[0, 4, 7, 11]),
    ("Minor 7", &[0, 3, 7, 10]),
    ("Dominant 7", &[0, 4, 7, 10]),
    ("Minor 9", &[0, 3, 7, 10, 14]),
    ("Fifth", &[0, 7, 12]),
    ("Single Note", &[0]),
];

#[derive(Default)]
pub struct Version {
    /// An index into [`SHAPES`].
    shape: usize,
    fitting: Option<Fitting>,
    /// Stays on show while a newer one is worked out.
    fitted: Option<Fitted>,
    is_current: bool,
    /// The name that the user typed, with the made-up one that it stands for.
    renamed: Option<(String, String)>,
    /// When the audition under way ends, on egui's clock.
    heard_until: f64,
}

impl Version {
    pub fn target(&self, session: &Session, pattern: PatternId, generation: Generation) -> Target {
        let chord =
            SHAPES[self.shape].1.iter().map(|above| Pitch::clamped(Pitch::MIDDLE_C.raw() + above)).collect();
        Target { track: session.track, pattern, chord, generation }
    }

    /// Follows the pattern that is shown. Returns whether it has caught up.
    pub fn update(&mut self, session: &Session, generation: Generation) -> bool {
        if let Some(mut fitted) = self.fitting.as_mut().and_then(Fitting::take) {
            self.fitted = fitted.pop();
        }
        let target = self.target(session, session.pattern_id(), generation);
        let running = self.fitting.as_ref().is_some_and(Fitting::is_running);
        self.is_current =
            !running && self.fitting.as_ref().is_some_and(|last| last.is_of(session.preset(), &target));
        if !running && !self.is_current {
            self.fitting = Some(Fitting::start(session.preset(), vec![target]));
        }
        self.is_current
    }

    /// What Send would send, if that is known and has notes.
    pub fn sendable(&self) -> Option<&Fitted> {
        self.fitted.as_ref().filter(|fitted| self.is_current && !fitted.preset.notes().is_empty())
    }

    /// `fitted` under the name that the user gave it, if any.
    pub fn named(&self, fitted: &Fitted) -> NamedPreset {
        match &self.renamed {
            Some((own, made_up)) if *made_up == fitted.name => {
                NamedPreset { name: own.clone(), ..fitted.named() }
            }
            _ => fitted.named(),
        }
    }

    pub fn show(&mut self, ui: &mut Ui, mut rest: Rect, session: &mut Session) {
        let head = take_top(&mut rest, CONTROL, GAP / 2.0);
        heading(ui, head, "The keyboard's version");
        let Some(fitted) = self.fitted.clone() else { return };
        row_from_right(ui, head, "hear", |ui| self.hear(ui, session, &fitted));

        let height = (rest.height() * 0.36).round();
        let well = take_top(&mut rest, height, GAP / 2.0);
        ui.painter().rect_filled(well, theme::RADIUS, theme::GROUND);
        sketch::paint_beats(ui.painter(), well.shrink2(vec2(GAP, 0.0)), &fitted.preset);
        sketch::paint(ui.painter(), well.shrink(GAP), &fitted.preset, session.colour());
        row(ui, take_top(&mut rest, 16.0, GAP), "summary", |ui| {
            let kind = if fitted.preset.kind() == Kind::Arp { "Arp" } else { "Sequence" };
            caption(ui, &format!("{kind}: {}", fitted.preset.header()));
        });

        row(ui, take_top(&mut rest, CONTROL, GAP), "name", |ui| {
            if matches!(session.shown().setup.source, Source::Arp | Source::Keys) {
                self.choose_shape(ui);
            }
            let (response, typed) =
                text_box(ui, "Slot name", &self.named(&fitted).name, ui.available_width());
            response.on_hover_text("The keyboard stores no names, so Alberti keeps this one for the slot.");
            if let Some(name) = typed {
                self.renamed = Some((name, fitted.name.clone()));
            }
        });
        column(ui, rest, "findings", |ui| {
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                ui.spacing_mut().interact_size.y = 0.0;
                if fitted.losses.is_empty() && !fitted.preset.notes().is_empty() {
                    finding(ui, Some(Icon::Check), "Everything fits.", theme::TEXT);
                }
                for loss in &fitted.losses {
                    finding(ui, Some(Icon::Close), &loss.to_string(), theme::ACCENT);
                }
                fitted.remarks.iter().for_each(|remark| finding(ui, None, remark, theme::DIM));
            });
        });
    }

    fn hear(&mut self, ui: &mut Ui, session: &Session, fitted: &Fitted) {
        let now = ui.input(|input| input.time);
        let left = Duration::try_from_secs_f64(self.heard_until - now).ok().filter(|left| !left.is_zero());
        let button =
            Button::new("Hear it", "Plays this version through Alberti's outputs; an arp from middle C.");
        let button =
            button.with_icon(if left.is_some() { Icon::Stop } else { Icon::Play }).colour(session.colour());
        let clicked = button.on(left.is_some()).enabled(!fitted.preset.notes().is_empty()).clicked(ui);
        match left {
            Some(_) if clicked => {
                session.host.remote().audition(None);
                self.heard_until = 0.0;
            }
            Some(left) => ui.ctx().request_repaint_after(left),
            None if clicked => {
                let tempo = session.tempo();
                let mut played = Imported::new(&fitted.preset).perform(Pitch::MIDDLE_C, tempo, &render_held);
                // On the track's own channel and outputs, so that it has the track's sound.
                let channel = session.shown().setup.channel.unwrap_or_default();
                for timed in &mut played.messages {
                    (timed.track, timed.message) = (Some(session.track), timed.message.on_channel(channel));
                }
                session.host.remote().audition(Some(&played));
                self.heard_until = now + played.end * 60.0 / tempo.bpm();
            }
            None => {}
        }
    }

    fn choose_shape(&mut self, ui: &mut Ui) {
        let help = "The keyboard has no arpeggio orders, so the track is fixed over this chord. One key then plays it.";
        let text = format!("Over: {}", SHAPES[self.shape].0);
        let button = Button::new("Chord shape", help).text(&text).opens_menu().width(124.0).show(ui);
        menu(&button, 170.0, |ui| {
            for (index, (name, semitones)) in SHAPES.into_iter().enumerate() {
                let spelled: Vec<_> = semitones.iter().map(i32::to_string).collect();
                if item(ui, name, &spelled.join(" "), true) {
                    self.shape = index;
                }
            }
        });
    }
}

/// One wrapped line behind a mark.
pub fn finding(ui: &mut Ui, icon: Option<Icon>, text: &str, colour: Color32) {
    ui.horizontal_top(|ui| {
        let (mark, _) = ui.allocate_exact_size(vec2(14.0, 15.0), Sense::hover());
        match icon {
            Some(icon) => icon.paint(ui.painter(), mark.center(), colour),
            None => _ = ui.painter().circle_filled(mark.center(), 1.5, colour),
        }
        ui.add(Label::new(RichText::new(text).color(colour)).wrap());
    });
}
