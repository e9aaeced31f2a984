//! Taking the files that another program drops.

use super::server::{Outcome, Server, VERSION};
use super::uri;
use crate::drag::{News, Post};
use x11rb::NONE;
use x11rb::protocol::xproto::{AtomEnum, ClientMessageEvent, ConnectionExt, SelectionNotifyEvent, Window};

/// The most of a list of files that is read, in units of four bytes.
const LIST_LIMIT: u32 = 16_384;

/// A drag of files that is over the window.
struct Visit {
    source: Window,
    /// The window that the source believes it is talking to.
    window: Window,
    /// The pointer, while it is over the editor.
    place: Option<[f32; 2]>,
}

pub(super) struct Target {
    /// The host's window around the editor, if we stand in for that too.
    host_window: Option<Window>,
    visit: Option<Visit>,
}

impl Target {
    pub fn open(server: &Server) -> Outcome<Self> {
        let atoms = &server.atoms;
        // Most programs look no further than a top-level window. A host's that takes drops itself is left alone.
        let is_free = |&window: &Window| {
            server.get(window, atoms.XdndAware).is_ok_and(|aware| aware.is_empty())
                && server.proxy_of(window).is_none()
        };
        let host_window = top_level(server).filter(is_free);
        server.set(server.hidden, atoms.XdndAware, AtomEnum::ATOM, VERSION)?;
        for window in [server.hidden, server.editor].into_iter().chain(host_window) {
            server.set(window, atoms.XdndProxy, AtomEnum::WINDOW, server.hidden)?;
        }
        Ok(Self { host_window, visit: None })
    }

    /// Leaves the host's window as it was found.
    pub fn close(self, server: &Server) -> Outcome {
        let Some(window) = self.host_window else { return Ok(()) };
        server.connection.delete_property(window, server.atoms.XdndProxy)?.check()
    }

    pub fn hear(&mut self, server: &Server, message: &ClientMessageEvent, post: &Post) -> Outcome {
        let (atoms, kind, [source, flags, third, fourth, fifth]) =
            (&server.atoms, message.type_, message.data.as_data32());
        let visit = self.visit.as_mut().filter(|visit| visit.source == source);
        if kind == atoms.XdndEnter {
            let types = if flags & 1 == 1 {
                server.get(source, atoms.XdndTypeList)?
            } else {
                vec![third, fourth, fifth]
            };
            self.visit = types.contains(&atoms.UriList).then_some(Visit {
                source,
                window: message.window,
                place: None,
            });
        } else if kind == atoms.XdndPosition {
            let place = place_in_editor(server, third)?.filter(|_| visit.is_some());
            visit.into_iter().for_each(|visit| visit.place = place);
            post.send(News::Hover(place));
            // The second bit asks to hear of every move.
            let (flags, action) = if place.is_some() { (0b11, atoms.XdndActionCopy) } else { (0b10, NONE) };
            server.tell(source, source, atoms.XdndStatus, [message.window, flags, 0, 0, action])?;
        } else if kind == atoms.XdndLeave {
            self.visit = None;
            post.send(News::Hover(None));
        } else if kind == atoms.XdndDrop {
            post.send(News::Hover(None));
            if visit.is_some_and(|visit| visit.place.is_some()) {
                server.connection.convert_selection(
                    server.hidden,
                    atoms.XdndSelection,
                    atoms.UriList,
                    atoms.XdndSelection,
                    third,
                )?;
            } else {
                server.tell(source, source, atoms.XdndFinished, [message.window, 0, NONE, 0, 0])?;
            }
        }
        Ok(())
    }

    /// The list that was asked for at the drop has come.
    pub fn receive(&mut self, server: &Server, event: &SelectionNotifyEvent, post: &Post) -> Outcome {
        let Some(Visit { source, window, place: Some(place) }) = self.visit.take() else { return Ok(()) };
        let files = match event.property {
            NONE => Vec::new(),
            property => {
                let list = server.connection.get_property(
                    true,
                    server.hidden,
                    property,
                    AtomEnum::ANY,
                    0,
                    LIST_LIMIT,
                )?;
                uri::files_in(&list.reply()?.value)
            }
        };
        let (taken, action) = if files.is_empty() { (0, NONE) } else { (1, server.atoms.XdndActionCopy) };
        post.send(News::Drop(files, place));
        server.tell(source, source, server.atoms.XdndFinished, [window, taken, action, 0, 0])
    }
}

/// The window around the editor that the window manager manages.
fn top_level(server: &Server) -> Option<Window> {
    let parent = |&window: &Window| Some(server.connection.query_tree(window).ok()?.reply().ok()?.parent);
    let mut windows =
        std::iter::successors(Some(server.editor), parent).take_while(|&window| window != server.root);
    windows.find(|&window| server.get(window, server.atoms.WM_STATE).is_ok_and(|state| !state.is_empty()))
}

fn place_in_editor(server: &Server, on_screen: u32) -> Outcome<Option<[f32; 2]>> {
    let (x, y) = ((on_screen >> 16) as i16, on_screen as i16);
    let place = server.connection.translate_coordinates(server.root, server.editor, x, y)?.reply()?;
    let size = server.connection.get_geometry(server.editor)?.reply()?;
    let is_inside = |at: i16, side: u16| u16::try_from(at).is_ok_and(|at| at < side);
    Ok((is_inside(place.dst_x, size.width) && is_inside(place.dst_y, size.height))
        .then(|| [place.dst_x.into(), place.dst_y.into()]))
}
