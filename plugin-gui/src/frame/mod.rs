//! What surrounds every page.

mod header;
mod help;
mod piano;
mod remarks;
mod roll;
mod scale_menu;
mod tabs;
mod track_list;

pub use header::Header;
pub use piano::Piano;
pub use remarks::show_remarks;
pub use roll::Roll;
pub use tabs::{Page, Tabs};
pub use track_list::{TrackList, choose_source};
