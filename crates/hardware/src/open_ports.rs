//! Opening MIDI ports. Windows lets only one client open each, so a port that is refused as busy is
//! shared with whoever in this process has it.

use crate::midi_system::CLIENT;
use midir::{
    Ignore, MidiInput, MidiInputConnection, MidiInputPort, MidiOutput, MidiOutputConnection, MidiOutputPort,
    SendError,
};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

static OUTPUTS: Registry<Mutex<MidiOutputConnection>> = Registry::new();
static INPUTS: Registry<Source<MidiInputConnection<()>>> = Registry::new();

/// Why a port did not open.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Refusal {
    #[error("the port is busy: another program has it open")]
    Busy,
    #[error("{0}")]
    Other(String),
}

impl Refusal {
    /// midir tells this cause from the others only in its message.
    fn of(error: impl ToString) -> Self {
        let message = error.to_string();
        if message.contains("MMSYSERR_ALLOCATED") { Self::Busy } else { Self::Other(message) }
    }
}

/// Everything locked in this crate is valid after any single write, so a panic elsewhere spoils nothing.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// An open port, which closes when its last user lets go.
struct Open<T> {
    /// The system's id is not enough: Windows gives one to all the ports of a device.
    name_and_id: (String, String),
    connection: T,
    lost: AtomicBool,
}

/// The ports that this process has open.
struct Registry<T>(Mutex<Vec<Weak<Open<T>>>>);

impl<T> Registry<T> {
    const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    fn open(
        &self,
        name: &str,
        id: String,
        connect: impl FnOnce() -> Result<T, Refusal>,
    ) -> Result<Arc<Open<T>>, Refusal> {
        let name_and_id = (name.to_owned(), id);
        // Held throughout, so that two instances that start together find each other.
        let mut ports = lock(&self.0);
        ports.retain(|port| port.strong_count() > 0);
        match connect() {
            Ok(connection) => {
                let port = Arc::new(Open { name_and_id, connection, lost: false.into() });
                ports.push(Arc::downgrade(&port));
                Ok(port)
            }
            Err(Refusal::Busy) => (ports.iter().filter_map(Weak::upgrade))
                .find(|port| port.name_and_id == name_and_id && !port.lost.load(Relaxed))
                .ok_or(Refusal::Busy),
            Err(other) => Err(other),
        }
    }
}

/// A port to send to.
pub(crate) struct OutputPort(Arc<Open<Mutex<MidiOutputConnection>>>);

impl OutputPort {
    /// `label` names our end, where the system shows that.
    pub fn open(name: &str, port: &MidiOutputPort, label: &str) -> Result<Self, Refusal> {
        let connect = || {
            let client = MidiOutput::new(CLIENT).map_err(Refusal::of)?;
            client.connect(port, label).map(Mutex::new).map_err(Refusal::of)
        };
        OUTPUTS.open(name, port.id(), connect).map(Self)
    }

    /// A failure marks the port as lost.
    pub fn send(&self, bytes: &[u8]) -> Result<(), SendError> {
        lock(&self.0.connection).send(bytes).inspect_err(|_| self.mark_lost())
    }

    /// Tells all who share the port to open it afresh.
    pub fn mark_lost(&self) {
        self.0.lost.store(true, Relaxed);
    }

    pub fn is_lost(&self) -> bool {
        self.0.lost.load(Relaxed)
    }
}

type Receive = Box<dyn FnMut(&[u8]) + Send>;

/// All who listen to one input, each under a number of its own.
#[derive(Default)]
struct Listeners {
    next_number: u64,
    all: Vec<(u64, Receive)>,
}

struct Source<C> {
    listeners: Arc<Mutex<Listeners>>,
    _connection: Mutex<C>,
}

/// A port that is listened to. Once this is dropped, its function is called no more.
pub(crate) struct InputPort<C = MidiInputConnection<()>> {
    port: Arc<Open<Source<C>>>,
    number: u64,
}

impl InputPort {
    /// `receive` gets every message but clock and active sensing, on the MIDI system's thread.
    pub fn open(
        name: &str,
        port: &MidiInputPort,
        label: &str,
        receive: impl FnMut(&[u8]) + Send + 'static,
    ) -> Result<Self, Refusal> {
        Self::open_in(&INPUTS, name, port.id(), Box::new(receive), |mut deliver| {
            let mut client = MidiInput::new(CLIENT).map_err(Refusal::of)?;
            client.ignore(Ignore::TimeAndActiveSense);
            client.connect(port, label, move |_, bytes, ()| deliver(bytes), ()).map_err(Refusal::of)
        })
    }
}

impl<C> InputPort<C> {
    fn open_in(
        registry: &Registry<Source<C>>,
        name: &str,
        id: String,
        receive: Receive,
        connect: impl FnOnce(Receive) -> Result<C, Refusal>,
    ) -> Result<Self, Refusal> {
        let port = registry.open(name, id, || {
            let listeners = Arc::new(Mutex::new(Listeners::default()));
            let theirs = listeners.clone();
            let deliver = move |bytes: &[u8]| lock(&theirs).all.iter_mut().for_each(|(_, each)| each(bytes));
            Ok(Source { listeners, _connection: Mutex::new(connect(Box::new(deliver))?) })
        })?;
        let mut listeners = lock(&port.connection.listeners);
        let number = listeners.next_number;
        listeners.next_number += 1;
        listeners.all.push((number, receive));
        drop(listeners);
        Ok(Self { port, number })
    }

    /// Tells all who share the port to open it afresh.
    pub fn mark_lost(&self) {
        self.port.lost.store(true, Relaxed);
    }

    pub fn is_lost(&self) -> bool {
        self.port.lost.load(Relaxed)
    }
}

impl<C> Drop for InputPort<C> {
    fn drop(&mut self) {
        lock(&self.port.connection.listeners).all.retain(|(number, _)| *number != self.number);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::mpsc::{Receiver, channel};

    /// An input that takes one client at a time, as on Windows.
    #[derive(Default)]
    struct Keyboard(Mutex<Weak<Mutex<Receive>>>);
    type Client = Arc<Mutex<Receive>>;

    impl Keyboard {
        fn connect(&self, receive: Receive) -> Result<Client, Refusal> {
            if lock(&self.0).strong_count() > 0 {
                return Err(Refusal::of("could not create Windows MM MIDI input port (MMSYSERR_ALLOCATED)"));
            }
            let client = Arc::new(Mutex::new(receive));
            *lock(&self.0) = Arc::downgrade(&client);
            Ok(client)
        }

        fn play(&self, key: u8) {
            lock(&lock(&self.0).upgrade().unwrap())(&[0x90, key, 100]);
        }

        /// Every keyboard has the same id, like the ports of one device.
        fn listen(
            &self,
            process: &Registry<Source<Client>>,
            name: &str,
        ) -> Result<(InputPort<Client>, Receiver<u8>), Refusal> {
            let (sender, keys) = channel();
            let receive = Box::new(move |bytes: &[u8]| sender.send(bytes[1]).unwrap());
            let port = InputPort::open_in(process, name, "usb".into(), receive, |all| self.connect(all))?;
            Ok((port, keys))
        }
    }

    #[test]
    fn instances_share_a_port_that_takes_one_client_and_the_last_closes_it() {
        let (keyboard, process) = (Keyboard::default(), Registry::new());
        let [(first, first_keys), (second, second_keys)] =
            [(); 2].map(|()| keyboard.listen(&process, "Keys").unwrap());
        keyboard.play(60);
        drop(first);
        keyboard.play(62);
        assert_eq!(Vec::from_iter(first_keys.try_iter()), [60]);
        assert_eq!(Vec::from_iter(second_keys.try_iter()), [60, 62]);
        drop(second);
        assert!(keyboard.connect(Box::new(|_| {})).is_ok());
    }

    #[test]
    fn a_port_that_another_program_holds_is_busy_until_it_lets_go() {
        let ([keyboard, pads], process) = (<[Keyboard; 2]>::default(), Registry::new());
        let _pads = pads.listen(&process, "Pads").unwrap();
        let other_program = keyboard.connect(Box::new(|_| {}));
        assert_eq!(keyboard.listen(&process, "Keys").err(), Some(Refusal::Busy));
        drop(other_program);
        assert!(keyboard.listen(&process, "Keys").is_ok());
    }

    #[test]
    fn a_lost_port_is_lost_to_all_and_is_not_handed_on() {
        let (keyboard, process) = (Keyboard::default(), Registry::new());
        let [(first, _), (second, _)] = [(); 2].map(|()| keyboard.listen(&process, "Keys").unwrap());
        first.mark_lost();
        assert!(second.is_lost());
        assert_eq!(keyboard.listen(&process, "Keys").err(), Some(Refusal::Busy));
        drop((first, second));
        assert!(!keyboard.listen(&process, "Keys").unwrap().0.is_lost());
    }
}
