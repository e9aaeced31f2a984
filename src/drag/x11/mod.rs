//! X11: the XDND protocol as source and as target, on a connection and a thread of our own.
//!
//! The framework's connection keeps the pointer while a button is down, so the source asks where
//! the pointer is. The framework also takes drops and passes nothing on, so the editor's window
//! names a hidden window of ours as its `XdndProxy`.

mod keys;
mod server;
mod source;
mod target;
mod uri;

use super::Post;
use raw_window_handle::HasWindowHandle;
use server::{Outcome, Server};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::thread::JoinHandle;
use std::time::Duration;
use x11rb::connection::Connection;
use x11rb::errors::ReplyError;
use x11rb::protocol::Event;

/// How often the pointer is looked for during a drag.
const POLL: Duration = Duration::from_millis(12);

pub(crate) struct Desktop {
    server: Arc<Server>,
    /// Takes the files to drag. The thread ends when it is dropped.
    thread: Option<(Sender<PathBuf>, JoinHandle<()>)>,
    screen: Option<[u32; 2]>,
}

impl Desktop {
    pub(crate) fn attach(window: &impl HasWindowHandle, post: Post) -> Option<Self> {
        let editor = crate::first_frame::window_id(window)?;
        let server = Arc::new(Server::connect(editor)?);
        let (screen, (sender, files), own) = (server.work_area(), channel(), server.clone());
        let thread = std::thread::Builder::new().name("alberti-drag".into());
        let thread = thread.spawn(move || _ = serve(&own, &files, &post)).ok()?;
        Some(Self { server, thread: Some((sender, thread)), screen })
    }

    /// The room for a window, in points.
    pub(crate) fn screen_size(&self, pixels_per_point: f32) -> Option<[f32; 2]> {
        self.screen.map(|size| size.map(|side| side as f32 / pixels_per_point))
    }

    pub(crate) fn drag(&self, _window: &impl HasWindowHandle, file: PathBuf) -> bool {
        self.thread.as_ref().is_some_and(|(files, _)| files.send(file).is_ok()) && self.server.wake().is_ok()
    }
}

/// No thread outlives the plugin's code.
impl Drop for Desktop {
    fn drop(&mut self) {
        if let Some((files, thread)) = self.thread.take() {
            drop(files);
            let _ = self.server.wake();
            let _ = thread.join();
        }
    }
}

fn serve(server: &Server, files: &Receiver<PathBuf>, post: &Post) -> Outcome {
    let (mut source, mut target) = (source::Source::default(), target::Target::open(server)?);
    let keys = keys::Keys::open(server)?;
    loop {
        server.connection.flush()?;
        let event = match source.is_dragging() {
            true => server.connection.poll_for_event()?,
            false => Some(server.connection.wait_for_event()?),
        };
        let handled = match event {
            None => {
                std::thread::sleep(POLL);
                source.follow_pointer(server)
            }
            Some(Event::PropertyNotify(event)) => match files.try_recv() {
                Ok(file) => source.begin(server, &file, event.time),
                Err(TryRecvError::Empty) => Ok(()),
                Err(TryRecvError::Disconnected) => return source.cancel(server).and(target.close(server)),
            },
            Some(Event::ClientMessage(event)) => {
                source.hear(server, &event);
                target.hear(server, &event, post)
            }
            Some(Event::SelectionRequest(event)) => source.deliver(server, &event),
            Some(Event::SelectionNotify(event)) => target.receive(server, &event, post),
            Some(Event::KeyPress(event)) if keys.is_escape(&event) => source.cancel(server),
            Some(Event::KeyPress(event)) => {
                keys.capital(&event).into_iter().for_each(|news| post.send(news));
                Ok(())
            }
            Some(_) => Ok(()),
        };
        // Any window can vanish between two requests, which is no reason to stop.
        if let Err(ReplyError::ConnectionError(_)) = handled {
            return handled;
        }
    }
}
