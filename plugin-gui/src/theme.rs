//! The one theme: colours, type and spacing.

use alberti_model::{TrackId, Value};
use egui::epaint::text::VariationCoords;
use egui::{
    Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, FontTweak, Stroke,
    TextStyle, vec2,
};

const fn hex(rgb: u32) -> Color32 {
    Color32::from_rgb((rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8)
}

/// Behind everything, and inside wells such as the grid.
pub const GROUND: Color32 = hex(0x0D0F14);
pub const PANEL: Color32 = hex(0x171A22);
/// Buttons and fields.
pub const RAISED: Color32 = hex(0x242936);
pub const HOVER: Color32 = hex(0x303748);
pub const LINE: Color32 = hex(0x2C3241);
pub const TEXT: Color32 = hex(0xECEEF4);
/// Labels, and values at their default.
pub const DIM: Color32 = hex(0xA1A9BC);
/// Marks that are not text, such as empty steps.
pub const FAINT: Color32 = hex(0x566078);
/// A switch that is on but has no effect just now.
pub const IDLE: Color32 = hex(0x414A60);
/// Whatever is active and belongs to no track.
pub const ACCENT: Color32 = hex(0xFFB454);
pub const DANGER: Color32 = hex(0xFF8585);

const TRACKS: [u32; TrackId::COUNT] = [
    0xFFB454, 0x5CCFE6, 0xF99BD6, 0xA6E07A, 0xBFA0FF, 0xFFE175, 0x63E2B7, 0x86B4FF, 0xFF9A6B, 0xF4B6C2,
    0xCFE36B, 0x7ADFDB, 0xE3B98F, 0xA9B2FF, 0x8FD9A0, 0xD9A9C4,
];

pub fn track_colour(track: TrackId) -> Color32 {
    hex(TRACKS[track.index()])
}

/// The colour for text on a filled control.
pub fn ink_on(fill: Color32) -> Color32 {
    if fill == IDLE { TEXT } else { GROUND }
}

/// `ground` with a share of `colour` mixed in.
pub fn tint(ground: Color32, colour: Color32, share: f32) -> Color32 {
    ground.lerp_to_gamma(colour, share)
}

/// The space between things. Larger spaces are multiples of it.
pub const GAP: f32 = 8.0;
/// The height of a button or field.
pub const CONTROL: f32 = 24.0;
pub const RADIUS: f32 = 5.0;

const STRONG: &str = "strong";

pub fn small() -> FontId {
    FontId::proportional(10.5)
}

pub fn body() -> FontId {
    FontId::proportional(12.0)
}

pub fn strong() -> FontId {
    FontId::new(12.0, FontFamily::Name(STRONG.into()))
}

pub fn title() -> FontId {
    FontId::new(17.0, FontFamily::Name(STRONG.into()))
}

pub fn mono() -> FontId {
    FontId::monospace(11.5)
}

pub fn hairline() -> Stroke {
    Stroke::new(1.0, LINE)
}

/// Whether this context has the theme's fonts, which arrive one pass after [`install`].
pub fn is_installed(ctx: &Context) -> bool {
    ctx.fonts(|fonts| fonts.definitions().font_data.contains_key(STRONG))
}

pub fn install(ctx: &Context) {
    let mut fonts = FontDefinitions::default();
    let fallbacks = fonts.families[&FontFamily::Proportional].clone();
    for (name, family, weight) in
        [("regular", FontFamily::Proportional, 460.0), (STRONG, FontFamily::Name(STRONG.into()), 650.0)]
    {
        let tweak = FontTweak { coords: VariationCoords::new([(b"wght", weight)]), ..FontTweak::default() };
        fonts.font_data.insert(
            name.into(),
            FontData::from_static(damascene_fonts_inter::INTER_VARIABLE).tweak(tweak).into(),
        );
        fonts.families.insert(family, [name.to_owned()].into_iter().chain(fallbacks.clone()).collect());
    }
    ctx.set_fonts(fonts);
    ctx.set_theme(egui::Theme::Dark);
    ctx.options_mut(|options| options.zoom_with_keyboard = false);
    ctx.global_style_mut(|style| {
        style.text_styles = [
            (TextStyle::Small, small()),
            (TextStyle::Body, body()),
            (TextStyle::Button, body()),
            (TextStyle::Heading, title()),
            (TextStyle::Monospace, mono()),
        ]
        .into();
        style.animation_time = 0.0;
        style.interaction.selectable_labels = false;
        style.interaction.tooltip_delay = 0.6;
        let spacing = &mut style.spacing;
        (spacing.item_spacing, spacing.interact_size) = (vec2(GAP / 2.0, GAP / 2.0), vec2(CONTROL, CONTROL));
        (spacing.menu_margin, spacing.window_margin, spacing.tooltip_width) =
            (GAP.into(), (2.0 * GAP).into(), 300.0);
        spacing.scroll = egui::style::ScrollStyle {
            bar_width: 6.0,
            bar_inner_margin: 2.0,
            ..egui::style::ScrollStyle::solid()
        };
        let visuals = &mut style.visuals;
        (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) = (PANEL, hex(0x1C202A), GROUND);
        (visuals.window_stroke, visuals.weak_text_color) = (Stroke::new(1.0, HOVER), Some(DIM));
        (visuals.menu_corner_radius, visuals.window_corner_radius) =
            (CornerRadius::same(8), CornerRadius::same(10));
        visuals.selection.bg_fill = tint(PANEL, ACCENT, 0.3);
        visuals.selection.stroke = Stroke::new(1.0, ACCENT);
        visuals.text_cursor.blink = false;
        let widgets = &mut visuals.widgets;
        let states = [
            (&mut widgets.noninteractive, PANEL),
            (&mut widgets.inactive, HOVER),
            (&mut widgets.hovered, FAINT),
            (&mut widgets.active, FAINT),
            (&mut widgets.open, HOVER),
        ];
        for (state, fill) in states {
            (state.bg_fill, state.weak_bg_fill, state.bg_stroke) = (fill, fill, hairline());
            (state.fg_stroke.color, state.corner_radius, state.expansion) = (TEXT, RADIUS.into(), 0.0);
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    fn contrast(a: Color32, b: Color32) -> f32 {
        let light = |colour: Color32| {
            let linear = egui::Rgba::from(colour);
            0.2126 * linear.r() + 0.7152 * linear.g() + 0.0722 * linear.b() + 0.05
        };
        light(a).max(light(b)) / light(a).min(light(b))
    }

    #[test]
    fn every_text_colour_has_a_contrast_of_4_5_on_every_ground() {
        for text in [TEXT, DIM, ACCENT, DANGER].into_iter().chain(TrackId::all().map(track_colour)) {
            for ground in [GROUND, PANEL, RAISED, HOVER] {
                assert!(contrast(text, ground) >= 4.5, "{text:?} on {ground:?}");
            }
        }
        assert!(contrast(ink_on(IDLE), IDLE) >= 4.5);
    }
}
