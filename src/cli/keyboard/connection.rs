//! Choosing a keyboard and a slot, and asking before a slot is overwritten.

use alberti_hardware::keyboard::{Device, Error, Keyboard, Kind, Records, Slot, SlotState};
use anyhow::{Context, Result, bail};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::io::IsTerminal;
use std::path::PathBuf;

pub const NONE_FOUND: &str = "no MIDIswitch keyboard found: plug it in by USB, or try without one by running `alberti keyboard simulate`";

#[derive(clap::Args)]
pub struct Which {
    /// The device, or any MIDI port, with this in its name.
    #[arg(long, value_name = "TEXT")]
    device: Option<String>,
}

impl Which {
    pub fn connect(&self) -> Result<Keyboard> {
        let mut devices = Device::discover();
        if let Some(text) = &self.device {
            devices.retain(|device| device.to_string().to_lowercase().contains(&text.to_lowercase()));
            if devices.is_empty() {
                devices = Device::on_midi_ports(text);
            }
        }
        // A keyboard on USB also has a MIDI port, on which it does not answer.
        if devices.iter().any(Device::is_hid) {
            devices.retain(Device::is_hid);
        }
        let device = match (&devices[..], &self.device) {
            ([device], _) => device,
            ([], None) => bail!(NONE_FOUND),
            ([], Some(text)) => bail!("no keyboard or MIDI port has `{text}` in its name"),
            (several, _) => {
                let names: Vec<_> = several.iter().map(Device::to_string).collect();
                bail!("choose one of these with --device: {}", names.join("; "))
            }
        };
        let records =
            Records::in_folder(alberti_formats::file::data_folder()?, alberti_formats::file::save_atomically);
        device.open().and_then(|open| Keyboard::connect(open, records)).with_context(|| device.to_string())
    }
}

#[derive(clap::Args)]
pub struct Place {
    /// Which list an id belongs to, where pooled firmware has it in both.
    #[arg(long = "type", value_name = "TYPE", value_parser = kind())]
    kind: Option<Kind>,
    #[command(flatten)]
    pub which: Which,
}

fn kind() -> impl TypedValueParser<Value = Kind> {
    PossibleValuesParser::new(["arp", "seq"]).map(|name| if name == "arp" { Kind::Arp } else { Kind::Seq })
}

impl Place {
    pub fn slot(&self, keyboard: &Keyboard, id: u8) -> Result<Slot> {
        let generation = keyboard.generation();
        let kinds = Kind::ALL.into_iter().filter(|&kind| self.kind.is_none_or(|wanted| wanted == kind));
        match kinds.map(|kind| Slot { kind, id }).filter(|&slot| generation.has(slot)).collect::<Vec<_>>()[..]
        {
            [slot] => Ok(slot),
            [] => bail!("there is no such slot as {id}: {}", generation.describe_slots()),
            _ => bail!("this keyboard has both an arp and a sequence {id}: add --type arp or --type seq"),
        }
    }
}

#[derive(clap::Args)]
pub struct Consent {
    /// Overwrites, and accepts what does not fit, without asking.
    #[arg(short, long)]
    yes: bool,
}

impl Consent {
    /// Asks if the slot is in use or what goes into it is `lossy`.
    pub fn to_overwrite(&self, keyboard: &mut Keyboard, slot: Slot, lossy: bool) -> Result<()> {
        let generation = keyboard.generation();
        if !generation.is_user(slot) {
            return Err(Error::NotUserSlot { slot, generation }.into());
        }
        let state = keyboard.slot(slot)?;
        let worry = match contents(&state) {
            Some(old) if state.can_be_kept(generation) => format!("{slot} holds {old}"),
            Some(old) => format!("{slot} holds {old}, which this firmware cannot return for a backup"),
            None if lossy => "not everything fits".into(),
            None => return Ok(()),
        };
        if self.yes {
            return Ok(());
        }
        if !std::io::stdin().is_terminal() {
            bail!("{worry}: add --yes to go ahead");
        }
        eprint!("{worry}. Go ahead? [y/N] ");
        let mut answer = String::new();
        std::io::stdin().read_line(&mut answer)?;
        if ["y", "yes"].contains(&&*answer.trim().to_lowercase()) {
            Ok(())
        } else {
            bail!("nothing was changed")
        }
    }
}

/// What a slot holds, in words; `None` if nothing.
pub fn contents(state: &SlotState) -> Option<String> {
    let header = state.header?;
    Some(match state.record.as_ref().filter(|record| !record.name.is_empty()) {
        Some(record) => format!("{:?} ({header})", record.name),
        None => header.to_string(),
    })
}

pub fn report(done: &str, backup: Option<PathBuf>) {
    eprintln!("{done}");
    if let Some(path) = backup {
        eprintln!("What it held is in {}", path.display());
    }
}
