//! Icons, drawn as lines so that they are sharp at any zoom.

use egui::{Color32, Painter, Pos2, Rect, Shape, Stroke, Vec2, vec2};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Icon {
    Play,
    Stop,
    Record,
    Undo,
    Redo,
    Plus,
    Minus,
    Left,
    Right,
    Down,
    Close,
    Check,
    Pencil,
    Marquee,
    Sliders,
}

impl Icon {
    /// Paints the icon, about 12 points wide.
    pub fn paint(self, painter: &Painter, centre: Pos2, colour: Color32) {
        let mirror = if matches!(self, Self::Redo | Self::Right) { -1.0 } else { 1.0 };
        let points =
            |points: &[(f32, f32)]| points.iter().map(|&(x, y)| centre + vec2(x * mirror, y)).collect();
        let line = |corners: &[(f32, f32)]| _ = painter.line(points(corners), Stroke::new(1.5, colour));
        match self {
            Self::Play => {
                _ = painter.add(Shape::convex_polygon(
                    points(&[(-3.5, -5.0), (5.0, 0.0), (-3.5, 5.0)]),
                    colour,
                    Stroke::NONE,
                ))
            }
            Self::Stop => {
                _ = painter.rect_filled(Rect::from_center_size(centre, Vec2::splat(9.0)), 1.5, colour)
            }
            Self::Record => _ = painter.circle_filled(centre, 4.0, colour),
            Self::Undo | Self::Redo => {
                line(&[
                    (-5.0, -2.0),
                    (1.5, -2.0),
                    (3.8, -1.1),
                    (4.8, 1.2),
                    (3.8, 3.6),
                    (1.5, 4.5),
                    (-1.5, 4.5),
                ]);
                line(&[(-2.0, -5.0), (-5.0, -2.0), (-2.0, 1.0)]);
            }
            Self::Plus => {
                line(&[(-4.5, 0.0), (4.5, 0.0)]);
                line(&[(0.0, -4.5), (0.0, 4.5)]);
            }
            Self::Minus => line(&[(-4.5, 0.0), (4.5, 0.0)]),
            Self::Left | Self::Right => line(&[(2.0, -4.0), (-2.0, 0.0), (2.0, 4.0)]),
            Self::Down => line(&[(-3.0, -1.5), (0.0, 1.5), (3.0, -1.5)]),
            Self::Close => {
                line(&[(-3.5, -3.5), (3.5, 3.5)]);
                line(&[(-3.5, 3.5), (3.5, -3.5)]);
            }
            Self::Check => line(&[(-4.0, 0.0), (-1.0, 3.0), (4.0, -3.5)]),
            Self::Pencil => {
                line(&[(-4.0, 2.0), (2.5, -4.8), (4.8, -2.5), (-2.0, 4.0), (-4.8, 4.8), (-4.0, 2.0)])
            }
            Self::Marquee => {
                for (x, y) in [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)] {
                    line(&[(5.0 * x, 1.5 * y), (5.0 * x, 4.5 * y), (1.8 * x, 4.5 * y)]);
                }
            }
            Self::Sliders => {
                for (x, y) in [(-2.0, -4.0), (2.5, 0.0), (-0.5, 4.0)] {
                    line(&[(-5.5, y), (5.5, y)]);
                    painter.circle_filled(centre + vec2(x, y), 2.0, colour);
                }
            }
        }
    }
}
