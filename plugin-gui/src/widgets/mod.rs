//! Alberti's own widgets. Each has a tooltip and an accessible label, and works by mouse alone.

mod button;
mod field;
pub mod form;
mod icon;
mod knob;
mod layout;
mod menu;
mod param;
mod scrollbar;
mod text;

pub use button::Button;
pub use field::{Field, range};
pub use icon::Icon;
pub use layout::{column, panel, row, row_from_right, take_bottom, take_left, take_right, take_top};
pub use menu::{context_menu, item, menu, panel_menu};
pub use param::{LOCK_LABEL, Look, param};
pub use scrollbar::scrollbar;
pub use text::{caption, clipped_text, describe, heading, text_box, text_width};
