//! The connection, and the few requests that both sides of a drag make.

use x11rb::connection::Connection;
use x11rb::errors::ReplyError;
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ClientMessageEvent, ConnectionExt, CreateWindowAux, EventMask, PropMode, Window,
    WindowClass,
};
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;

pub(super) type Outcome<T = ()> = Result<T, ReplyError>;

/// The version of XDND that is spoken.
pub(super) const VERSION: u32 = 5;

x11rb::atom_manager! {
    pub(super) Atoms: AtomsCookie {
        XdndAware,
        XdndProxy,
        XdndEnter,
        XdndPosition,
        XdndStatus,
        XdndLeave,
        XdndDrop,
        XdndFinished,
        XdndSelection,
        XdndTypeList,
        XdndActionCopy,
        TARGETS,
        WM_STATE,
        _NET_WORKAREA,
        _ALBERTI_WAKE,
        UriList: b"text/uri-list",
    }
}

pub(super) struct Server {
    pub connection: RustConnection,
    pub atoms: Atoms,
    pub root: Window,
    /// The framework's window.
    pub editor: Window,
    /// Ours, which is never shown.
    pub hidden: Window,
}

impl Server {
    pub fn connect(editor: Window) -> Option<Self> {
        let (connection, _) = RustConnection::connect(None).ok()?;
        let atoms = Atoms::new(&connection).ok()?.reply().ok()?;
        let (root, hidden) =
            (connection.get_geometry(editor).ok()?.reply().ok()?.root, connection.generate_id().ok()?);
        let events = CreateWindowAux::new().event_mask(EventMask::PROPERTY_CHANGE);
        connection
            .create_window(0, hidden, root, 0, 0, 1, 1, 0, WindowClass::INPUT_ONLY, 0, &events)
            .ok()?
            .check()
            .ok()?;
        Some(Self { connection, atoms, root, editor, hidden })
    }

    /// Brings the thread an event, and with it the server's time.
    pub fn wake(&self) -> Outcome {
        self.set(self.hidden, self.atoms._ALBERTI_WAKE, AtomEnum::CARDINAL, 0)?;
        Ok(self.connection.flush()?)
    }

    pub fn set(&self, window: Window, property: Atom, kind: AtomEnum, value: u32) -> Outcome {
        self.connection.change_property32(PropMode::REPLACE, window, property, kind, &[value])?;
        Ok(())
    }

    /// The numbers in a property; none if it is missing.
    pub fn get(&self, window: Window, property: Atom) -> Outcome<Vec<u32>> {
        let reply = self.connection.get_property(false, window, property, AtomEnum::ANY, 0, 1024)?.reply()?;
        Ok(reply.value32().into_iter().flatten().collect())
    }

    /// The window that takes another's XDND messages. One that does not name itself is left over
    /// from a program that has ended.
    pub fn proxy_of(&self, window: Window) -> Option<Window> {
        let named = |window| self.get(window, self.atoms.XdndProxy).ok()?.first().copied();
        named(window).filter(|&proxy| named(proxy) == Some(proxy))
    }

    /// Sends `to` a message about `window`.
    pub fn tell(&self, to: Window, window: Window, kind: Atom, data: [u32; 5]) -> Outcome {
        self.connection.send_event(
            false,
            to,
            EventMask::NO_EVENT,
            ClientMessageEvent::new(32, window, kind, data),
        )?;
        Ok(())
    }

    /// The screen less its panels, in pixels.
    pub fn work_area(&self) -> Option<[u32; 2]> {
        if let [_, _, width @ (1..), height @ (1..), ..] =
            self.get(self.root, self.atoms._NET_WORKAREA).ok()?[..]
        {
            return Some([width, height]);
        }
        let whole = self.connection.get_geometry(self.root).ok()?.reply().ok()?;
        Some([whole.width.into(), whole.height.into()])
    }
}
