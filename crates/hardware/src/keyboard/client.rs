//! An identified keyboard, and what can be done with its slots.

use super::dialogue::{Dialogue, retry};
use super::generation::UserSlot;
use super::identify::identify;
use super::protocol::{Pooled, Protocol};
use super::request::{CHUNK, Request};
use super::{
    Error, Frame, Generation, Header, Identity, KeyboardNote, KeyboardPreset, Kind, LiveState, Mode,
    NamedPreset, Pool, Progress, Records, Slot, Transport,
};
use std::path::PathBuf;

/// A keyboard whose firmware takes presets. One of any other kind never becomes this type.
pub struct Keyboard {
    dialogue: Dialogue,
    protocol: Protocol,
    identity: Identity,
    records: Records,
}

/// What is known of one slot.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SlotState {
    /// The slot.
    pub slot: Slot,
    /// What the keyboard reports, unless the slot has no notes.
    pub header: Option<Header>,
    /// What was last sent there from this computer, if the header still agrees with it.
    pub record: Option<NamedPreset>,
}

impl SlotState {
    /// Whether overwriting the slot would leave a backup of it.
    pub fn can_be_kept(&self, generation: Generation) -> bool {
        generation == Generation::Pooled || self.record.is_some()
    }
}

/// The contents of a slot.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Received {
    /// The preset, under the name it was sent with, if any.
    pub named: NamedPreset,
    /// The notes come from the local record, because the keyboard cannot return them.
    pub from_record: bool,
}

/// The frames that put `preset` into `slot` on 2026-03 firmware, read-back included.
pub fn upload_frames(slot: Slot, preset: &KeyboardPreset) -> Result<Vec<Frame>, Error> {
    let protocol = Protocol::DRY_RUN;
    protocol.generation().check(slot, preset)?;
    let target = protocol.generation().user_slot(slot)?;
    let mut requests = Request::staging(protocol, target, preset);
    requests.extend([Request::save(protocol, target), Request::header(protocol, slot)]);
    Ok(requests.iter().map(|request| *request.frame()).collect())
}

impl Keyboard {
    /// Identifies the firmware. The error says why a device is not written to.
    pub fn connect(transport: Box<dyn Transport>, records: Records) -> Result<Self, Error> {
        let mut dialogue = Dialogue::new(transport);
        let (protocol, identity) = identify(&mut dialogue)?;
        let records = records.of_keyboard(identity.generation, &dialogue.transport().id());
        Ok(Self { dialogue, protocol, identity, records })
    }

    /// What it said of itself on connecting.
    pub fn identity(&self) -> Identity {
        self.identity
    }

    /// Its generation.
    pub fn generation(&self) -> Generation {
        self.identity.generation
    }

    /// How full its note memory is, if its slots share one.
    pub fn pool(&mut self) -> Result<Option<Pool>, Error> {
        let read = |_| retry(|| self.dialogue.demand(&Request::info())).map(|reply| Pool::unpack(&reply));
        self.protocol.pooled().map(read).transpose()
    }

    /// What is in one slot.
    pub fn slot(&mut self, slot: Slot) -> Result<SlotState, Error> {
        let header = retry(|| self.read_header(slot))?.map(|(header, _)| header).filter(|h| h.count > 0);
        let record = self.records.sent(slot).filter(|record| Some(record.preset.header()) == header);
        Ok(SlotState { slot, header, record })
    }

    /// What is in every user slot, arps first.
    pub fn slots(&mut self, progress: &Progress) -> Result<Vec<SlotState>, Error> {
        let slots: Vec<_> = Kind::ALL.iter().flat_map(|&kind| self.generation().user_slots(kind)).collect();
        let read = |(done, &slot)| {
            progress.go_on()?;
            progress.report(done, slots.len());
            self.slot(slot)
        };
        slots.iter().enumerate().map(read).collect()
    }

    /// Overwrites a slot, and succeeds only once it has read back right. Returns the file in which
    /// the slot's old contents were kept, if they could be.
    ///
    /// After any error but [`Error::Unconfirmed`] and [`Error::Records`] the slot is as it was.
    pub fn send(
        &mut self,
        slot: Slot,
        named: &NamedPreset,
        progress: &Progress,
    ) -> Result<Option<PathBuf>, Error> {
        let (protocol, preset) = (self.protocol, &named.preset);
        self.generation().check(slot, preset)?;
        let target = self.generation().user_slot(slot)?;
        progress.report(0, 1);
        progress.go_on()?;
        let backup = self.make_way(target, preset.notes.len())?;
        let staging = Request::staging(protocol, target, preset);
        let mut saving = false;
        let outcome = retry(|| {
            for (done, request) in staging.iter().enumerate() {
                // Once a save has gone out, only finishing leaves the slot in a known state.
                if !saving {
                    progress.go_on()?;
                }
                self.dialogue.demand(request)?;
                progress.report(done + 1, staging.len() + 1);
            }
            let saved_before = std::mem::replace(&mut saving, true);
            let save = self.dialogue.demand(&Request::save(protocol, target));
            saving = saved_before || !matches!(save, Err(Error::Refused(_)));
            save?;
            self.confirm(slot, preset)
        });
        if saving {
            self.settle(slot, outcome, Some(named))?;
        } else {
            outcome?;
        }
        progress.report(1, 1);
        Ok(backup)
    }

    /// The contents of a slot: from the keyboard if it can return notes, else from the record.
    pub fn receive(&mut self, slot: Slot) -> Result<Received, Error> {
        let Some(pooled) = self.protocol.pooled() else {
            let state = self.slot(slot)?;
            state.header.ok_or(Error::Empty(slot))?;
            return Ok(Received { named: state.record.ok_or(Error::NoRecord(slot))?, from_record: true });
        };
        let preset = self.read_twice(pooled, slot)?.ok_or(Error::Empty(slot))?;
        Ok(Received { named: self.named(slot, preset), from_record: false })
    }

    /// Overwrites `to` with a factory or user slot of the same kind. Returns the backup's file.
    pub fn copy(&mut self, from: Slot, to: Slot) -> Result<Option<PathBuf>, Error> {
        let target = self.generation().user_slot(to)?;
        if from.kind != to.kind {
            return Err(Error::WrongKind(to));
        }
        let source = self.slot(from)?;
        let header = source.header.ok_or(Error::Empty(from))?;
        let notes = self.protocol.pooled().map(|pooled| self.read_twice(pooled, from)).transpose()?.flatten();
        let backup = self.make_way(target, header.count.into())?;
        let outcome = retry(|| {
            self.dialogue.demand(&Request::copy(self.protocol, from, target))?;
            match &notes {
                Some(preset) => self.confirm(to, preset),
                None => self.confirm_header(to, header),
            }
        });
        self.settle(to, outcome, source.record.as_ref())?;
        Ok(backup)
    }

    /// Empties a slot. Returns the backup's file.
    pub fn clear(&mut self, slot: Slot) -> Result<Option<PathBuf>, Error> {
        let target = self.generation().user_slot(slot)?;
        let backup = self.make_way(target, 0)?;
        let outcome = retry(|| {
            self.dialogue.demand(&Request::clear(self.protocol, target))?;
            let emptied = self.read_header(slot)?.is_none_or(|(header, _)| header.count == 0);
            if emptied { Ok(()) } else { Err(Error::Mismatch(slot)) }
        });
        self.settle(slot, outcome, None)?;
        Ok(backup)
    }

    /// Starts an arp, or loads a sequence into `player` (0-7), to be started on the keyboard.
    pub fn play(&mut self, slot: Slot, player: u8) -> Result<(), Error> {
        // Loading a blank slot wrecks what the keyboard is playing.
        let header = retry(|| self.read_header(slot))?.filter(|(header, _)| header.count > 0);
        let (header, stored_mode) = header.ok_or(Error::Empty(slot))?;
        let player = if slot.kind == Kind::Seq { player } else { 0 };
        // A player skips loading the id that it already has, even if the slot has changed since.
        for slot in [Slot::first_factory(slot.kind), slot] {
            retry(|| self.dialogue.demand(&Request::load(self.protocol, slot, player)))?;
        }
        if slot.kind == Kind::Seq {
            return Ok(());
        }
        let record = self.records.sent(slot).filter(|record| record.preset.header() == header);
        let state = LiveState::read(&mut self.dialogue, self.protocol)?;
        let mode = stored_mode.or(record.map(|record| record.preset.mode)).unwrap_or(state.mode);
        self.set_state(LiveState { running: true, mode, selected: slot.id, ..state })
    }

    /// Stops the arp.
    pub fn stop(&mut self) -> Result<(), Error> {
        let state = LiveState::read(&mut self.dialogue, self.protocol)?;
        self.set_state(LiveState { running: false, selected: Slot::first_factory(Kind::Arp).id, ..state })
    }

    /// The keyboard accepts this command even when it fails, so the state is read back.
    fn set_state(&mut self, wanted: LiveState) -> Result<(), Error> {
        let request = Request::set_state(self.protocol, wanted);
        retry(|| {
            self.dialogue.demand(&request)?;
            let state = LiveState::read(&mut self.dialogue, self.protocol)?;
            let done =
                state.running == wanted.running && (!state.running || state.selected == wanted.selected);
            if done { Ok(()) } else { Err(Error::Refused(request.purpose())) }
        })
    }

    /// Checks that `needed` notes fit in place of the slot's, and keeps what can be kept of those.
    fn make_way(&mut self, target: UserSlot, needed: usize) -> Result<Option<PathBuf>, Error> {
        let slot = target.slot();
        let old = match self.protocol.pooled() {
            None => self.records.sent(slot),
            Some(pooled) => {
                let old = self.read_twice(pooled, slot)?;
                let unused = self.pool()?.map_or(0, |pool| usize::from(pool.free));
                let free = unused + old.as_ref().map_or(0, |old| old.notes.len());
                if needed > free {
                    return Err(Error::PoolFull { needed, free });
                }
                old.map(|preset| self.named(slot, preset))
            }
        };
        old.map_or(Ok(None), |old| self.records.back_up(slot, &old))
    }

    /// Brings the record in line with a write that was asked for.
    fn settle(
        &mut self,
        slot: Slot,
        outcome: Result<(), Error>,
        new: Option<&NamedPreset>,
    ) -> Result<(), Error> {
        let recorded = self.records.set_sent(slot, new.filter(|_| outcome.is_ok()));
        outcome.map_err(|cause| Error::Unconfirmed { slot, cause: Box::new(cause) }).and(recorded)
    }

    fn named(&self, slot: Slot, preset: KeyboardPreset) -> NamedPreset {
        let record = self.records.sent(slot).filter(|record| record.preset == preset);
        NamedPreset { name: record.map(|record| record.name).unwrap_or_default(), preset }
    }

    fn confirm(&mut self, slot: Slot, preset: &KeyboardPreset) -> Result<(), Error> {
        let Some(pooled) = self.protocol.pooled() else {
            return self.confirm_header(slot, preset.header());
        };
        // Pooled firmware reports a slot without notes as blank.
        let expected = Some(preset).filter(|preset| !preset.notes.is_empty());
        match self.read_preset(pooled, slot) {
            Ok(found) if found.as_ref() == expected => Ok(()),
            Ok(_) | Err(Error::Unreadable(..)) => Err(Error::Mismatch(slot)),
            Err(error) => Err(error),
        }
    }

    fn confirm_header(&mut self, slot: Slot, expected: Header) -> Result<(), Error> {
        let found = self.read_header(slot)?.map(|(header, _)| header);
        if found == Some(expected) { Ok(()) } else { Err(Error::Mismatch(slot)) }
    }

    /// A slot's header and, where it is stored, its mode. `None` if the slot is blank.
    fn read_header(&mut self, slot: Slot) -> Result<Option<(Header, Option<Mode>)>, Error> {
        if !self.generation().has(slot) {
            return Err(Error::NotUserSlot { slot, generation: self.generation() });
        }
        let request = Request::header(self.protocol, slot);
        let reply = self.dialogue.exchange(&request)?;
        if reply[4] != 0 {
            return Ok(None);
        }
        if reply[5] != slot.kind as u8 || reply[7] != 0 {
            return Err(Error::Garbled(request.purpose()));
        }
        Ok(Some((Header::unpack(&reply[6..]), self.protocol.pooled().and(Mode::from_number(reply[12])))))
    }

    fn read_preset(&mut self, pooled: Pooled, slot: Slot) -> Result<Option<KeyboardPreset>, Error> {
        let Some((header, mode)) = self.read_header(slot)? else { return Ok(None) };
        let mut notes = Vec::new();
        for first in (0..header.count).step_by(CHUNK) {
            let count = (header.count - first).min(CHUNK as u8);
            let reply = self.dialogue.demand(&Request::notes(pooled, first, count))?;
            let packed = reply[6..].as_chunks().0.iter().take(count.into());
            notes.extend(packed.map(|&bytes| KeyboardNote::unpack(slot.kind, bytes)));
        }
        let Header { length, gate, .. } = header;
        let build =
            |rate| KeyboardPreset::new(slot.kind, length, gate, rate, mode.unwrap_or_default(), notes);
        header.rate().and_then(build).map(Some).map_err(|cause| Error::Unreadable(slot, cause))
    }

    /// Replies carry no checksum and do not say which slot or notes they are of, so a read counts
    /// only when a second one agrees.
    fn read_twice(&mut self, pooled: Pooled, slot: Slot) -> Result<Option<KeyboardPreset>, Error> {
        retry(|| {
            let mut read = || match self.read_preset(pooled, slot) {
                Err(Error::Unreadable(_, cause)) => Ok(Err(cause)),
                other => other.map(Ok),
            };
            let first = read()?;
            if first == read()? { Ok(first) } else { Err(Error::Garbled("return notes")) }
        })?
        .map_err(|cause| Error::Unreadable(slot, cause))
    }
}
