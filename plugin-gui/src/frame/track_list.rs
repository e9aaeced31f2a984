//! The list of tracks.

use crate::browser::{Request, Scope, free_channel};
use crate::session::Session;
use crate::theme::{self, GAP, RADIUS};
use crate::widgets::{
    Button, Icon, Look, clipped_text, context_menu, describe, item, menu, param, row, row_from_right,
    take_left, take_right, take_top, text_box,
};
use alberti_model::{Channel, Order, ParamId, Preset, Sound, Source, TrackId, TrackParam, Value};
use egui::{Align2, Rect, Role, ScrollArea, Sense, Ui, vec2};

#[derive(Default)]
pub struct TrackList {
    copied: Option<(Preset, TrackId)>,
    /// The track whose name is being typed, and whether its box has yet to get the keyboard.
    renaming: Option<(TrackId, bool)>,
}

/// Sets a track's source, and an order that suits it.
pub fn choose_source(preset: &mut Preset, track: TrackId, source: Source) {
    let was = std::mem::replace(&mut preset.document.track_mut(track).setup.source, source);
    // The new source may have a use for keys that come, by way of other tracks, from this one.
    if preset.document.depth(track).is_err() {
        preset.document.track_mut(track).setup.keys_from = None;
    }
    let order = &mut preset.params.track_mut(track).order;
    if source == Source::Arp && *order == Order::Off {
        *order = Order::Up;
    } else if source != Source::Arp && was == Source::Arp {
        *order = Order::Off;
    }
}

fn free_track(preset: &Preset) -> Option<TrackId> {
    TrackId::all().find(|&track| !preset.is_used(track))
}

impl TrackList {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        let tracks = crate::song::listed_tracks(session);
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            tracks.into_iter().for_each(|track| self.entry(ui, session, track));
            if let Some(free) = free_track(session.preset()) {
                add_button(ui, session, free);
            }
        });
    }

    fn entry(&mut self, ui: &mut Ui, session: &mut Session, id: TrackId) {
        let (rect, response) =
            ui.allocate_exact_size(vec2(ui.available_width(), 40.0), Sense::click_and_drag());
        session.track_areas.push((id, rect.intersect(ui.clip_rect())));
        let response = describe(
            response,
            Role::ListItem,
            &format!("Track {id}"),
            "Click to edit, double-click to rename, right-click for more. Drag it into a DAW, or drop a file on it.",
        );
        let (track, on) = (session.preset().document.track(id), session.preset().params.track(id).on);
        let (colour, shown, solo) = (theme::track_colour(id), id == session.track, track.setup.solo);
        let painter = ui.painter();
        painter.rect_filled(
            rect,
            RADIUS + 2.0,
            if shown || response.hovered() { theme::tint(theme::GROUND, colour, 0.06) } else { theme::PANEL },
        );
        if shown {
            painter.rect_stroke(rect, RADIUS + 2.0, (1.0, colour), egui::StrokeKind::Inside);
        }
        let mut inner = rect.shrink2(vec2(GAP * 0.75, 5.0));
        let (number, switches) = (take_left(&mut inner, 16.0, 4.0), take_right(&mut inner, 38.0, 2.0));
        clipped_text(
            painter,
            number.expand(2.0),
            Align2::CENTER_CENTER,
            &id.to_string(),
            theme::strong(),
            colour,
        );
        let ink = if on { theme::TEXT } else { theme::DIM };
        clipped_text(
            painter,
            take_top(&mut inner, 16.0, 0.0),
            Align2::LEFT_CENTER,
            track.title(),
            theme::strong(),
            ink,
        );
        let detail = match (track.setup.channel, track.setup.leader()) {
            _ if !on => "Inactive".into(),
            (Some(channel), Some(leader)) => format!("Ch {channel}, from {leader}"),
            (None, Some(leader)) => format!("Keys from {leader}"),
            (Some(channel), None) => format!("Ch {channel}"),
            (None, None) => "Ch as played".into(),
        };
        clipped_text(painter, inner, Align2::LEFT_CENTER, &detail, theme::small(), theme::DIM);
        if let Some(playhead) = session.status.tracks[id.index()].playhead {
            let done = (playhead.step as f32 + playhead.fraction as f32)
                / track.pattern(playhead.pattern).steps().len() as f32;
            let left = rect.left() + GAP;
            painter.hline(
                left..=left + (rect.width() - 2.0 * GAP) * done.min(1.0),
                rect.bottom() - 3.0,
                (1.5, colour),
            );
        }
        row_from_right(ui, switches, ("switches", id), |ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            let label = format!("T{id} Solo");
            if Button::new(&label, "Silences the tracks that are not soloed.")
                .text("S")
                .on(solo)
                .colour(colour)
                .width(18.0)
                .height(18.0)
                .clicked(ui)
            {
                session.edit("Solo", |preset| preset.document.track_mut(id).setup.solo = !solo);
            }
            param(ui, session, ParamId::Track(id, TrackParam::Mute), Look::Letter("M"));
        });
        if response.clicked() || response.secondary_clicked() {
            session.track = id;
        }
        if response.double_clicked() {
            self.renaming = Some((id, true));
        }
        if response.drag_started_by(egui::PointerButton::Primary) {
            session.requests.push(Request::Drag(Scope::Track(id)));
        }
        self.name_box(ui, rect.shrink2(vec2(3.0, 0.0)), session, id);
        context_menu(&response, 170.0, |ui| self.track_menu(ui, session, id));
    }

    fn name_box(&mut self, ui: &mut Ui, rect: Rect, session: &mut Session, id: TrackId) {
        let Some((_, is_new)) = self.renaming.take_if(|renaming| renaming.0 == id) else { return };
        // The click that asked for the box would count as one outside it.
        if is_new && ui.input(|input| input.pointer.any_released()) {
            self.renaming = Some((id, true));
            return ui.ctx().request_repaint();
        }
        let title = session.preset().document.track(id).title().to_owned();
        ui.painter().rect_filled(rect.shrink2(vec2(0.0, 3.0)), RADIUS, theme::PANEL);
        let (response, typed) =
            row(ui, rect, "rename", |ui| text_box(ui, "New track name", &title, rect.width()));
        if is_new {
            crate::browser::focus(&response, &title);
        }
        if let Some(name) = typed {
            session.edit("Rename Track", |preset| preset.document.track_mut(id).setup.name = name);
        }
        self.renaming = (is_new || response.has_focus()).then_some((id, false));
    }

    fn track_menu(&mut self, ui: &mut Ui, session: &mut Session, id: TrackId) {
        let (on, free) = (session.preset().params.track(id).on, free_track(session.preset()));
        if item(ui, "Rename track", "", true) {
            self.renaming = Some((id, true));
        }
        if item(ui, if on { "Deactivate" } else { "Activate" }, "", true) {
            session.set_param(ParamId::Track(id, TrackParam::On), (!on).raw());
        }
        if item(ui, "Copy track", "", true) {
            self.copied = Some((session.preset().clone(), id));
        }
        if let (true, Some((source, from))) =
            (item(ui, "Paste track", "", self.copied.is_some()), &self.copied)
        {
            session.edit("Paste Track", |preset| preset.copy_track(id, source, *from));
        }
        if let (true, Some(free)) = (item(ui, "Duplicate track", "", free.is_some()), free) {
            session.edit("Duplicate Track", |preset| preset.copy_track(free, &preset.clone(), id));
            session.track = free;
        }
        for (label, by) in [("Move up", -1), ("Move down", 1)] {
            let other = TrackId::new(id.raw() + by);
            if let (true, Some(other)) = (item(ui, label, "", other.is_some()), other) {
                session.edit("Move Track", |preset| preset.swap_tracks(id, other));
                session.track = other;
            }
        }
        if item(ui, "Delete track", "", true) {
            session.edit("Delete Track", |preset| preset.remove_track(id));
            session.track = session.preset().first_active_track();
        }
    }
}

fn add_button(ui: &mut Ui, session: &mut Session, free: TrackId) {
    let button =
        Button::new("Add track", "Adds a track; there can be 16.").with_icon(Icon::Plus).flat().show(ui);
    let kinds = [
        ("Chords", "a progression to follow", Source::Chords),
        ("Arp", "arpeggio of held keys", Source::Arp),
        ("Keys", "pick held keys by number", Source::Keys),
        ("Intervals", "a riff from a held key", Source::Intervals),
        ("Notes", "a melody or a bass line", Source::Notes),
        ("Drums", "notes on channel 10", Source::Notes),
    ];
    menu(&button, 230.0, |ui| {
        for (name, hint, source) in kinds {
            if item(ui, name, hint, true) {
                session.edit("Add Track", |preset| {
                    let unused = free_channel(preset);
                    preset.document.track_mut(free).setup.channel =
                        if name == "Drums" { Some(Channel::DRUMS) } else { unused };
                    preset.params.track_mut(free).on = true;
                    choose_source(preset, free, source);
                    if source == Source::Chords {
                        preset.document.track_mut(free).setup.sound = Sound::Pad;
                    }
                });
                session.track = free;
            }
        }
    });
}
