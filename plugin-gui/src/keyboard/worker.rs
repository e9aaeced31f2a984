//! The thread that talks to the keyboard. It is started by the first job, and does one at a time.

use alberti_formats::file::{data_folder, save_atomically};
use alberti_hardware::keyboard::{
    Device, Error, Identity, Keyboard, Kind, NamedPreset, Pool, Progress, Received, Records, Slot, SlotState,
};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::JoinHandle;

pub(super) enum Job {
    Find,
    Connect(Device),
    Disconnect,
    Refresh,
    Send(Vec<(Slot, NamedPreset)>),
    Receive(Slot),
    Play(Slot),
    Stop,
    Copy(Slot, Slot),
    Clear(Slot),
}

pub(super) enum Report {
    Found(Vec<Device>),
    Connected(Device, Identity),
    Disconnected,
    /// What the job is doing now.
    Doing(String),
    Slots(Vec<SlotState>, Option<Pool>),
    Received(Received),
    /// The job is over; this is what to tell the user.
    Done(Result<String, String>),
}

pub(super) struct Worker {
    jobs: Option<Sender<(Job, Arc<Progress>)>>,
    reports: Receiver<Report>,
    progress: Arc<Progress>,
    thread: Option<JoinHandle<()>>,
}

impl Worker {
    pub fn start() -> std::io::Result<Self> {
        let ((jobs, inbox), (outbox, reports)) = (channel::<(Job, Arc<Progress>)>(), channel());
        let thread = std::thread::Builder::new().name("alberti-keyboard".into()).spawn(move || {
            let mut desk = Desk { keyboard: None, outbox };
            for (job, progress) in inbox {
                let result = desk.work(job, &progress);
                if result.as_ref().is_err_and(Error::is_disconnection) {
                    desk.disconnect();
                }
                desk.report(Report::Done(result.map_err(|error| error.to_string())));
            }
        })?;
        Ok(Self { jobs: Some(jobs), reports, progress: Arc::default(), thread: Some(thread) })
    }

    pub fn begin(&mut self, job: Job) {
        self.progress = Arc::default();
        if let Some(jobs) = &self.jobs {
            // The thread outlives this end of the channel.
            let _ = jobs.send((job, self.progress.clone()));
        }
    }

    pub fn progress(&self) -> &Progress {
        &self.progress
    }

    pub fn next_report(&self) -> Option<Report> {
        self.reports.try_recv().ok()
    }
}

impl Drop for Worker {
    /// Waits, so that a save is finished and the host does not unload running code.
    fn drop(&mut self) {
        self.progress.cancel();
        self.jobs = None;
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

struct Desk {
    keyboard: Option<Keyboard>,
    outbox: Sender<Report>,
}

impl Desk {
    fn report(&self, report: Report) {
        // Nobody listens once the page is gone.
        let _ = self.outbox.send(report);
    }

    fn disconnect(&mut self) {
        self.keyboard = None;
        self.report(Report::Disconnected);
    }

    fn keyboard(&mut self) -> Result<&mut Keyboard, Error> {
        self.keyboard.as_mut().ok_or_else(|| Error::Disconnected("none is connected".into()))
    }

    fn work(&mut self, job: Job, progress: &Progress) -> Result<String, Error> {
        Ok(match job {
            Job::Find => {
                let found = Device::discover();
                let message = if found.is_empty() {
                    "No MIDIswitch found. Plug it in by USB and look again."
                } else {
                    ""
                };
                self.report(Report::Found(found));
                message.into()
            }
            Job::Connect(device) => {
                self.disconnect();
                let records = if device.is_simulated() {
                    Records::in_memory()
                } else {
                    Records::in_folder(data_folder().map_err(|_| Error::NoHome)?, save_atomically)
                };
                let mut keyboard = Keyboard::connect(device.open()?, records)?;
                let slots = Report::Slots(keyboard.slots(progress)?, keyboard.pool()?);
                self.report(Report::Connected(device, keyboard.identity()));
                self.report(slots);
                self.keyboard = Some(keyboard);
                String::new()
            }
            Job::Disconnect => {
                self.disconnect();
                String::new()
            }
            Job::Refresh => {
                let slots = Report::Slots(self.keyboard()?.slots(progress)?, self.keyboard()?.pool()?);
                self.report(slots);
                String::new()
            }
            Job::Send(presets) => self.send(&presets, progress)?,
            Job::Receive(slot) => {
                let received = self.keyboard()?.receive(slot)?;
                self.report(Report::Received(received));
                String::new()
            }
            Job::Play(slot) => {
                self.keyboard()?.play(slot, 0)?;
                match slot.kind {
                    Kind::Arp => format!("Started {slot}. Hold a key on the keyboard."),
                    Kind::Seq => format!("Loaded {slot} into the first player. Start it on the keyboard."),
                }
            }
            Job::Stop => self.keyboard()?.stop().map(|()| "Stopped the keyboard's arp.".into())?,
            Job::Copy(from, to) => {
                format!("Copied {from} to {to}.") + &self.write(to, |keyboard| keyboard.copy(from, to))?
            }
            Job::Clear(slot) => {
                format!("Cleared {slot}.") + &self.write(slot, |keyboard| keyboard.clear(slot))?
            }
        })
    }

    fn send(&mut self, presets: &[(Slot, NamedPreset)], progress: &Progress) -> Result<String, Error> {
        let mut done = String::new();
        for (index, (slot, named)) in presets.iter().enumerate() {
            self.report(Report::Doing(format!("Sending {} of {} to {slot}", index + 1, presets.len())));
            done = match self.write(*slot, |keyboard| keyboard.send(*slot, named, progress)) {
                Ok(kept) if presets.len() == 1 => format!("Sent to {slot}.{kept}"),
                Ok(_) => format!("Sent {} patterns.", presets.len()),
                Err(Error::Cancelled) => return Ok(format!("Cancelled: {index} of {} sent.", presets.len())),
                Err(error) => return Err(error),
            };
        }
        Ok(done)
    }

    /// Changes a slot and reads it again, also after a failure. Returns a sentence on its backup.
    fn write(
        &mut self,
        slot: Slot,
        change: impl FnOnce(&mut Keyboard) -> Result<Option<PathBuf>, Error>,
    ) -> Result<String, Error> {
        let keyboard = self.keyboard()?;
        let backup = change(keyboard);
        if let (Ok(state), Ok(pool)) = (keyboard.slot(slot), keyboard.pool()) {
            self.report(Report::Slots(vec![state], pool));
        }
        Ok(backup?.map(|path| format!(" What it held is in {}", path.display())).unwrap_or_default())
    }
}
