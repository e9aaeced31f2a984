//! Dragging a file to another program.

use super::server::{Outcome, Server, VERSION};
use super::uri;
use std::path::Path;
use std::time::{Duration, Instant};
use x11rb::NONE;
use x11rb::protocol::xproto::{
    AtomEnum, ClientMessageEvent, ConnectionExt, EventMask, KeyButMask, PropMode, SELECTION_NOTIFY_EVENT,
    SelectionNotifyEvent, SelectionRequestEvent, Timestamp, Window,
};
use x11rb::wrapper::ConnectionExt as _;

/// How long a busy program is given to say whether it takes the file, once the button is up.
const PATIENCE: Duration = Duration::from_secs(10);

#[derive(Clone, Copy, PartialEq)]
enum Answer {
    Awaited,
    Accepts,
    Refuses,
}

/// The program under the pointer.
struct Receiver {
    window: Window,
    /// Where its messages go.
    address: Window,
    /// The place that it was told last, and what it said to that.
    told: Option<(u32, Answer)>,
}

#[derive(Default)]
enum Phase {
    #[default]
    Idle,
    Held,
    /// The button came up at this place and time.
    Released(u32, Instant),
}

#[derive(Default)]
pub(super) struct Source {
    phase: Phase,
    receiver: Option<Receiver>,
    /// The file as a `text/uri-list`. It is asked for after the drop, so it outlives the drag.
    list: Vec<u8>,
    began: Timestamp,
}

impl Source {
    pub fn is_dragging(&self) -> bool {
        !matches!(self.phase, Phase::Idle)
    }

    pub fn begin(&mut self, server: &Server, file: &Path, time: Timestamp) -> Outcome {
        self.cancel(server)?;
        server.connection.set_selection_owner(server.hidden, server.atoms.XdndSelection, time)?;
        (self.phase, self.list, self.began) = (Phase::Held, uri::list_of(file), time);
        Ok(())
    }

    pub fn cancel(&mut self, server: &Server) -> Outcome {
        self.phase = Phase::Idle;
        self.leave(server)
    }

    fn leave(&mut self, server: &Server) -> Outcome {
        let Some(old) = self.receiver.take() else { return Ok(()) };
        server.tell(old.address, old.window, server.atoms.XdndLeave, [server.hidden, 0, 0, 0, 0])
    }

    pub fn follow_pointer(&mut self, server: &Server) -> Outcome {
        let place = match self.phase {
            Phase::Idle => return Ok(()),
            Phase::Released(_, since) if since.elapsed() > PATIENCE => return self.cancel(server),
            Phase::Released(place, _) => place,
            Phase::Held => {
                let pointer = server.connection.query_pointer(server.root)?.reply()?;
                let place = u32::from(pointer.root_x as u16) << 16 | u32::from(pointer.root_y as u16);
                if !pointer.mask.contains(KeyButMask::BUTTON1) {
                    self.phase = Phase::Released(place, Instant::now());
                }
                self.enter(server, pointer.root_x, pointer.root_y)?;
                place
            }
        };
        let (atoms, is_released) = (&server.atoms, matches!(self.phase, Phase::Released(..)));
        let Some(receiver) = &mut self.receiver else {
            return if is_released { self.cancel(server) } else { Ok(()) };
        };
        let (address, window) = (receiver.address, receiver.window);
        match receiver.told {
            Some((_, Answer::Awaited)) => Ok(()),
            Some((told, _)) if told == place && !is_released => Ok(()),
            Some((told, Answer::Refuses)) if told == place => self.cancel(server),
            Some((told, Answer::Accepts)) if told == place => {
                (self.phase, self.receiver) = (Phase::Idle, None);
                server.tell(address, window, atoms.XdndDrop, [server.hidden, 0, self.began, 0, 0])
            }
            _ => {
                receiver.told = Some((place, Answer::Awaited));
                server.tell(
                    address,
                    window,
                    atoms.XdndPosition,
                    [server.hidden, 0, place, self.began, atoms.XdndActionCopy],
                )
            }
        }
    }

    /// Leaves one program for the next, if the pointer has.
    fn enter(&mut self, server: &Server, x: i16, y: i16) -> Outcome {
        let found = receiver_at(server, x, y)?;
        if found.as_ref().map(|(new, _)| new.window) == self.receiver.as_ref().map(|old| old.window) {
            return Ok(());
        }
        self.leave(server)?;
        let Some((new, version)) = found else { return Ok(()) };
        let data = [server.hidden, version.min(VERSION) << 24, server.atoms.UriList, NONE, NONE];
        server.tell(new.address, new.window, server.atoms.XdndEnter, data)?;
        self.receiver = Some(new);
        Ok(())
    }

    pub fn hear(&mut self, server: &Server, message: &ClientMessageEvent) {
        let [from, flags, ..] = message.data.as_data32();
        let receiver = self.receiver.as_mut().filter(|own| from == own.window || from == own.address);
        if let Some((_, answer)) =
            receiver.and_then(|own| own.told.as_mut()).filter(|_| message.type_ == server.atoms.XdndStatus)
        {
            *answer = if flags & 1 == 1 { Answer::Accepts } else { Answer::Refuses };
        }
    }

    /// Hands the file's name to the program that asks.
    pub fn deliver(&self, server: &Server, request: &SelectionRequestEvent) -> Outcome {
        let (&SelectionRequestEvent { time, requestor, selection, target, .. }, atoms) =
            (request, &server.atoms);
        let mut property = if request.property == NONE { target } else { request.property };
        if target == atoms.UriList {
            server.connection.change_property8(PropMode::REPLACE, requestor, property, target, &self.list)?;
        } else if target == atoms.TARGETS {
            server.set(requestor, property, AtomEnum::ATOM, atoms.UriList)?;
        } else {
            property = NONE;
        }
        let reply = SelectionNotifyEvent {
            response_type: SELECTION_NOTIFY_EVENT,
            sequence: 0,
            time,
            requestor,
            selection,
            target,
            property,
        };
        server.connection.send_event(false, requestor, EventMask::NO_EVENT, reply)?;
        Ok(())
    }
}

/// The outermost window at a place that takes drops, and its version. Over the editor there is none.
fn receiver_at(server: &Server, x: i16, y: i16) -> Outcome<Option<(Receiver, u32)>> {
    let (mut window, mut found) = (server.root, None);
    loop {
        window = server.connection.translate_coordinates(server.root, window, x, y)?.reply()?.child;
        if window == NONE || window == server.editor {
            return Ok(found.filter(|_| window == NONE));
        }
        if found.is_none() {
            let address = server.proxy_of(window).unwrap_or(window);
            let version = server.get(address, server.atoms.XdndAware)?.first().copied();
            found = version
                .filter(|_| address != server.hidden)
                .map(|version| (Receiver { window, address, told: None }, version));
        }
    }
}
