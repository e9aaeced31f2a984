//! The keys that the framework does not report: it drops a capital letter pressed with Ctrl.

use super::server::{Outcome, Server};
use crate::drag::News;
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    ChangeWindowAttributesAux, ConnectionExt, EventMask, KeyButMask, KeyPressEvent, Keysym,
};

const ESCAPE: Keysym = 0xFF1B;

pub(super) struct Keys {
    first_code: u8,
    /// What each key is without any modifier.
    symbols: Vec<Keysym>,
}

impl Keys {
    /// Listens to the editor's window, beside the framework.
    pub fn open(server: &Server) -> Outcome<Self> {
        let connection = &server.connection;
        connection.change_window_attributes(
            server.editor,
            &ChangeWindowAttributesAux::new().event_mask(EventMask::KEY_PRESS),
        )?;
        let (first_code, last_code) = (connection.setup().min_keycode, connection.setup().max_keycode);
        let map = connection.get_keyboard_mapping(first_code, last_code - first_code + 1)?.reply()?;
        let symbols = map.keysyms.into_iter().step_by(usize::from(map.keysyms_per_keycode).max(1)).collect();
        Ok(Self { first_code, symbols })
    }

    fn symbol(&self, press: &KeyPressEvent) -> Option<Keysym> {
        self.symbols.get(usize::from(press.detail.checked_sub(self.first_code)?)).copied()
    }

    pub fn is_escape(&self, press: &KeyPressEvent) -> bool {
        self.symbol(press) == Some(ESCAPE)
    }

    pub fn capital(&self, press: &KeyPressEvent) -> Option<News> {
        let letter =
            char::from_u32(self.symbol(press)?).filter(char::is_ascii_lowercase)?.to_ascii_uppercase();
        let [control, shift, lock] =
            [KeyButMask::CONTROL, KeyButMask::SHIFT, KeyButMask::LOCK].map(|key| press.state.contains(key));
        (control && shift != lock).then_some(News::Capital { letter, shift })
    }
}
