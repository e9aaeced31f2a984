//! One track's row of the arrangement.

use super::actions::{self, Selected};
use super::axis::Axis;
use super::clips::{Clip, Clips, Stretch, holds_music, plays_chain};
use super::form::{self, Part, Unarranged};
use super::thumbnail;
use crate::frame::Page;
use crate::session::Session;
use crate::shortcuts::Edit;
use crate::theme::{self, RADIUS};
use crate::widgets::{clipped_text, context_menu, describe, item, take_top};
use alberti_model::{PatternId, Preset, Ticks, TrackId, Value};
use egui::{Align2, CursorIcon, Painter, PointerButton, Rect, Role, Sense, StrokeKind, Ui, vec2};

const HELP: &str = "Click a clip or a rest to choose its pattern; double-click to edit the notes. Drag a clip to move it, \
                    with Ctrl to copy it, or by an end to repeat it. Drag over a gap to draw the pattern that the track shows.";

/// What a drag has taken hold of.
#[derive(Clone, Copy)]
enum Held {
    Clip(Clip),
    Start(Clip),
    End(Clip),
    Gap,
}

pub struct TrackClips<'a> {
    pub id: TrackId,
    pub rect: Rect,
    pub axis: &'a Axis,
    pub parts: &'a [Part],
}

impl TrackClips<'_> {
    /// Yields what a menu asks for the selection.
    pub fn show(&self, ui: &Ui, session: &mut Session, selected: &mut Option<Selected>) -> Option<Edit> {
        let (id, axis) = (self.id, self.axis);
        let response = ui.interact(self.rect, ui.scope_id().with(("clips", id)), Sense::click_and_drag());
        let response = describe(response, Role::Grid, &format!("Clips of track {id}"), HELP);
        let clips = Clips::of(session.preset(), id);
        let painter = ui.painter_at(self.rect);
        self.paint(&painter, session.preset(), &clips);
        if let Some(Selected::Stretch(_, stretch)) =
            selected.as_ref().filter(|own| matches!(own, Selected::Stretch(track, _) if *track == id))
        {
            painter.rect_stroke(self.block(stretch), RADIUS - 1.0, (1.5, theme::TEXT), StrokeKind::Inside);
        }
        if let Some(Held::Start(_) | Held::End(_)) =
            response.hover_pos().map(|pointer| self.held_at(&clips, pointer.x))
        {
            ui.ctx().set_cursor_icon(CursorIcon::ResizeHorizontal);
        }
        if let Some(origin) =
            ui.input(|input| input.pointer.press_origin()).filter(|_| response.drag_started())
        {
            ui.data_mut(|data| data.insert_temp(response.id, (self.held_at(&clips, origin.x), origin.x)));
        }
        let dropped = response.drag_stopped_by(PointerButton::Primary);
        if let Some(pointer) = response.interact_pointer_pos() {
            session.track = id;
            let drag = ui.data(|data| data.get_temp::<(Held, f32)>(response.id));
            if let Some((held, from)) =
                drag.filter(|_| dropped || response.dragged_by(PointerButton::Primary))
            {
                let clip = self.dragged(session, held, from, pointer.x);
                self.paint_clip(&painter, session.preset(), clip, 0.5);
                painter.rect_stroke(
                    self.block(&clip.stretch()),
                    RADIUS - 1.0,
                    (1.5, theme::ACCENT),
                    StrokeKind::Inside,
                );
                if dropped {
                    let copies = ui.input(|input| input.modifiers.command || input.modifiers.alt);
                    *selected = Some(self.drop(session, held, clip, copies));
                }
            } else if response.clicked() || response.secondary_clicked() {
                let stretch = self.stretch_at(session, &clips, axis.tick_at(pointer.x));
                actions::clip_at(session.preset(), id, &stretch)
                    .into_iter()
                    .for_each(|clip| session.view_pattern(id, clip.slot));
                *selected = Some(Selected::Stretch(id, stretch));
                if response.double_clicked() {
                    session.page = Page::Grid;
                }
            }
        }
        let menu = context_menu(&response, 190.0, |ui| {
            let Some(Selected::Stretch(_, stretch)) = selected.clone() else { return None };
            for slot in
                PatternId::all().filter(|&slot| holds_music(session.preset(), id, slot)).collect::<Vec<_>>()
            {
                if item(ui, &format!("Play pattern {slot}"), "", true) {
                    *selected = Some(actions::fill(session, id, &stretch, Some(slot)));
                }
            }
            ui.separator();
            Edit::short_menu(ui, &Edit::BASIC)
        });
        menu.flatten()
    }

    fn block(&self, stretch: &Stretch) -> Rect {
        let rect = self.axis.rect(stretch, self.rect.y_range());
        rect.shrink2(vec2((rect.width() / 4.0).min(1.0), 2.0))
    }

    fn held_at(&self, clips: &Clips, x: f32) -> Held {
        let tick = self.axis.tick_at(x);
        let Some(&clip) = clips.sounding.iter().find(|clip| clip.stretch().contains(&tick)) else {
            return Held::Gap;
        };
        let block = self.block(&clip.stretch());
        let grip = (block.width() / 4.0).min(7.0);
        match x {
            _ if x > block.right() - grip => Held::End(clip),
            _ if x < block.left() + grip => Held::Start(clip),
            _ => Held::Clip(clip),
        }
    }

    /// The clip or rest at a time, but no more of it than lies in one section.
    fn stretch_at(&self, session: &Session, clips: &Clips, tick: Ticks) -> Stretch {
        let Some(part) = self.parts.iter().map(|part| &part.stretch).find(|part| part.contains(&tick)) else {
            let start = tick / self.axis.bar * self.axis.bar;
            let bar = start..start + self.axis.bar;
            return Clip::filling(session.preset(), self.id, session.pattern_id_of(self.id), &bar).stretch();
        };
        let clips = clips.clone().looped_to(part.end);
        let clip = clips.sounding.iter().find(|clip| clip.stretch().contains(&tick));
        let inside = clip
            .map(|clip| clip.within(part).filter(|inside| inside.stretch().contains(&tick)).unwrap_or(*clip));
        let rest = || {
            clips
                .rests()
                .find(|rest| rest.contains(&tick))
                .map(|rest| rest.start.max(part.start)..rest.end.min(part.end))
        };
        inside.map(Clip::stretch).or_else(rest).unwrap_or(part.clone())
    }

    /// The clip that letting go here would make.
    fn dragged(&self, session: &Session, held: Held, from: f32, to: f32) -> Clip {
        let (axis, moved) = (self.axis, self.axis.tick_at(to) - self.axis.tick_at(from));
        let passes = |clip: Clip| (moved + clip.pass / 2).div_euclid(clip.pass);
        match held {
            Held::Clip(clip) if axis.snap(moved) == 0 => clip,
            Held::Clip(clip) => Clip { start: axis.snap(clip.start + moved).max(0), ..clip },
            Held::End(clip) => Clip { repeats: (clip.repeats + passes(clip)).max(1), ..clip },
            Held::Start(clip) => {
                let fewer = passes(clip).clamp(-(clip.start / clip.pass), clip.repeats - 1);
                Clip { start: clip.start + fewer * clip.pass, repeats: clip.repeats - fewer, ..clip }
            }
            Held::Gap => Clip::filling(
                session.preset(),
                self.id,
                session.pattern_id_of(self.id),
                &axis.bars_between(from, to),
            ),
        }
    }

    fn drop(&self, session: &mut Session, held: Held, clip: Clip, copies: bool) -> Selected {
        let (label, cleared) = match held {
            Held::Clip(old) | Held::Start(old) | Held::End(old) if old == clip => {
                return Selected::Stretch(self.id, clip.stretch());
            }
            Held::Clip(_) if copies => ("Copy Clip", 0..0),
            Held::Clip(old) => ("Move Clip", old.stretch()),
            Held::Start(old) | Held::End(old) => ("Clip Length", old.stretch()),
            Held::Gap => {
                session.view_pattern(self.id, clip.slot);
                session.try_edit("Draw Clip", |preset| {
                    form::edit_clips(preset, self.id, Unarranged::Silent, clip.end(), |clips| {
                        clips.place(clip)
                    })
                });
                return Selected::Stretch(self.id, clip.stretch());
            }
        };
        actions::put(session, label, self.id, &cleared, Some(clip))
    }

    fn paint(&self, painter: &Painter, preset: &Preset, clips: &Clips) {
        let (id, axis, visible) = (self.id, self.axis, self.axis.visible());
        painter.rect_filled(self.rect, 0.0, theme::GROUND);
        for bar in axis.bars(10.0) {
            painter.vline(
                axis.x_of(bar * axis.bar),
                self.rect.y_range(),
                (1.0, if bar % 4 == 0 { theme::LINE } else { theme::PANEL }),
            );
        }
        painter.hline(self.rect.x_range(), self.rect.bottom() - 0.5, theme::hairline());
        let note = |stretch: &Stretch, text: &str| {
            let room = self.block(stretch).intersect(self.rect).shrink2(vec2(5.0, 0.0));
            if room.width() > 26.0 {
                clipped_text(painter, room, Align2::LEFT_CENTER, text, theme::small(), theme::DIM);
            }
        };
        if clips.end == 0 {
            let slot = preset.current_pattern(id);
            let clip = Clip::filling(preset, id, slot, &(0..visible.end));
            return self.paint_loop(
                painter,
                preset,
                Clip { repeats: clip.repeats + 1, ..clip },
                &format!("Loops pattern {slot}"),
            );
        }
        let is_heard = plays_chain(preset, id) && preset.params.track(id).on && !preset.params.track(id).mute;
        clips
            .sounding
            .iter()
            .for_each(|&clip| self.paint_clip(painter, preset, clip, if is_heard { 0.3 } else { 0.1 }));
        for rest in clips.rests() {
            let pieces = self
                .parts
                .iter()
                .map(|part| rest.start.max(part.stretch.start)..rest.end.min(part.stretch.end));
            pieces.filter(|piece| !piece.is_empty()).for_each(|piece| note(&piece, "Rest"));
        }
        // A chain that is shorter than the song comes round again.
        let song_end = self.parts.last().map_or(0, |part| part.stretch.end);
        if clips.end < song_end && axis.x_of(clips.end) - axis.x_of(0) > 3.0 {
            for round in (visible.start / clips.end).max(1)..=visible.end.min(song_end) / clips.end {
                let again = clips.slice(&(0..clips.end), round * clips.end).into_iter();
                again
                    .filter_map(|clip| clip.within(&(0..song_end)))
                    .for_each(|clip| self.paint_loop(painter, preset, clip, ""));
            }
        }
    }

    /// Paints what plays only because something before it loops: an outline, where a clip is filled.
    fn paint_loop(&self, painter: &Painter, preset: &Preset, clip: Clip, title: &str) {
        let colour = theme::tint(theme::GROUND, theme::track_colour(self.id), 0.3);
        painter.rect_stroke(self.block(&clip.stretch()), RADIUS - 1.0, (1.0, colour), StrokeKind::Inside);
        self.paint_contents(painter, preset, clip, title, (theme::DIM, colour));
    }

    fn paint_clip(&self, painter: &Painter, preset: &Preset, clip: Clip, strength: f32) {
        let colour = theme::track_colour(self.id);
        painter.rect_filled(
            self.block(&clip.stretch()),
            RADIUS - 1.0,
            theme::tint(theme::GROUND, colour, strength),
        );
        let repeats = if clip.repeats > 1 { format!(" ×{}", clip.repeats) } else { String::new() };
        let title = match self.block(&clip.stretch()).width() {
            90.0.. => format!("Pattern {}{repeats}", clip.slot),
            44.0.. => format!("{}{repeats}", clip.slot),
            _ => clip.slot.to_string(),
        };
        let notes = theme::tint(theme::GROUND, colour, (3.3 * strength).clamp(0.45, 1.0));
        self.paint_contents(painter, preset, clip, &title, (theme::TEXT, notes));
    }

    fn paint_contents(
        &self,
        painter: &Painter,
        preset: &Preset,
        clip: Clip,
        title: &str,
        (ink, notes): (egui::Color32, egui::Color32),
    ) {
        let mut body = self.block(&clip.stretch());
        if !body.intersects(self.rect) || body.width() < 10.0 {
            return;
        }
        let head = take_top(&mut body, 15.0, 1.0).intersect(self.rect).shrink2(vec2(3.0, 0.0));
        clipped_text(
            painter,
            head.translate(vec2(1.0, 0.0)),
            Align2::LEFT_CENTER,
            title,
            theme::small(),
            ink,
        );
        let (track, visible) = (preset.document.track(self.id), self.axis.visible());
        let shown = clip.within(&(visible.start - clip.pass..visible.end + clip.pass));
        let Some(shown) = shown.filter(|_| self.axis.x_of(clip.pass) - self.axis.x_of(0) >= 8.0) else {
            return;
        };
        let pattern = track.pattern(clip.slot);
        let count = preset.params.track(self.id).loop_steps.of(pattern.length());
        for start in (0..shown.repeats).map(|pass| shown.start + pass * clip.pass) {
            let pass = self.axis.rect(&(start..start + clip.pass), body.y_range());
            if start > clip.start {
                painter.vline(pass.left(), pass.y_range(), (1.0, theme::GROUND));
            }
            thumbnail::paint(
                painter,
                pass.shrink2(vec2(1.5, 0.0)).with_max_y(pass.bottom() - 3.0),
                pattern,
                count,
                track.setup.source,
                notes,
            );
        }
    }
}
