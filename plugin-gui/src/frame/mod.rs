//! What surrounds every page.

mod handles;
mod header;
mod help;
mod piano;
mod remarks;
mod roll;
mod scale_menu;
mod tabs;
mod track_list;

pub use handles::{HANDLES_HEIGHT, show_handles};
pub use header::Header;
pub use piano::Piano;
pub use remarks::{Answer, banner, show_remarks};
pub use roll::Roll;
pub use tabs::{Page, Tabs};
pub use track_list::{TrackList, choose_source};
