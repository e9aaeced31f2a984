//! `alberti keyboard`: presets to and from a MIDIswitch.

mod connection;
mod push;

use alberti_formats::{file::save_atomically, preset_json};
use alberti_hardware::keyboard::{Device, Firmware, Imported, Keyboard, Kind, Progress};
use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use connection::{Consent, Place, Which};
use std::io::Write;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(after_help = "None of this has been tried on a physical keyboard.")]
pub(super) struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Lists the keyboards that are connected, without opening any.
    List,
    /// Shows a keyboard's firmware generation and what its slots hold.
    Info(Which),
    /// Sends a pattern or a keyboard preset to a slot.
    Push(push::Args),
    /// Reads a slot: from pooled firmware, or else from the record of what was sent.
    Pull {
        /// The slot's id.
        #[arg(long, value_name = "N")]
        slot: u8,
        /// The file to write, instead of standard output.
        #[arg(short, long, value_name = "OUT.json")]
        output: Option<PathBuf>,
        /// Writes an Alberti preset instead of a keyboard preset.
        #[arg(long)]
        as_preset: bool,
        #[command(flatten)]
        place: Place,
    },
    /// Starts an arp, or loads a sequence to be started on the keyboard.
    Play {
        /// The slot's id.
        #[arg(long, value_name = "N", required_unless_present = "stop")]
        slot: Option<u8>,
        /// Stops the arp.
        #[arg(long, conflicts_with = "slot")]
        stop: bool,
        /// Which of the keyboard's sequence players to load.
        #[arg(long, value_name = "1-8", default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=8))]
        player: u8,
        #[command(flatten)]
        place: Place,
    },
    /// Copies a factory or user slot over a user slot.
    Copy {
        /// The id to copy.
        #[arg(long, value_name = "N")]
        from: u8,
        /// The id to overwrite.
        #[arg(long, value_name = "N")]
        to: u8,
        #[command(flatten)]
        place: Place,
        #[command(flatten)]
        consent: Consent,
    },
    /// Empties a slot.
    Clear {
        /// The slot's id.
        #[arg(long, value_name = "N")]
        slot: u8,
        #[command(flatten)]
        place: Place,
        #[command(flatten)]
        consent: Consent,
    },
    /// Runs a simulated keyboard on a virtual MIDI port until it is interrupted.
    Simulate {
        /// The firmware to behave like.
        #[arg(long, default_value = "2026-03", value_parser = firmware())]
        firmware: Firmware,
    },
}

fn firmware() -> impl TypedValueParser<Value = Firmware> {
    let find =
        |name: String| Firmware::ALL.into_iter().find(|firmware| firmware.name() == name).ok_or("unknown");
    PossibleValuesParser::new(Firmware::ALL.map(Firmware::name)).try_map(find)
}

pub(super) fn run(args: Args) -> Result<()> {
    match args.action {
        Action::List => list(),
        Action::Info(which) => info(&mut which.connect()?),
        Action::Push(args) => push::run(&args),
        Action::Pull { slot, output, as_preset, place } => pull(&place, slot, output.as_deref(), as_preset),
        Action::Play { slot: Some(slot), player, place, .. } => play(&place, slot, player),
        Action::Play { slot: None, place, .. } => Ok(place.which.connect()?.stop()?),
        Action::Copy { from, to, place, consent } => copy(&place, from, to, &consent),
        Action::Clear { slot, place, consent } => clear(&place, slot, &consent),
        Action::Simulate { firmware } => simulate(firmware),
    }
}

fn list() -> Result<()> {
    let devices = Device::discover();
    if devices.is_empty() {
        eprintln!("{}", connection::NONE_FOUND);
    }
    Ok(devices.iter().try_for_each(|device| writeln!(std::io::stdout(), "{device}"))?)
}

fn info(keyboard: &mut Keyboard) -> Result<()> {
    let (identity, out) = (keyboard.identity(), &mut std::io::stdout());
    writeln!(out, "Generation: {}", identity.generation)?;
    if let Some([major, minor, patch]) = identity.version {
        writeln!(out, "Firmware:   {major}.{minor}.{patch}")?;
    }
    writeln!(out, "Slots:      {}", identity.generation.describe_slots())?;
    if let Some(pool) = keyboard.pool()? {
        writeln!(out, "Note pool:  {} of {} free", pool.free, pool.size)?;
    }
    let running = if identity.state.running { "running" } else { "stopped" };
    writeln!(out, "Arp:        {running}, on slot {}", identity.state.selected)?;
    for state in keyboard.slots(&Progress::default())? {
        if let Some(contents) = connection::contents(&state) {
            writeln!(out, "{} {:<3}     {contents}", state.slot.kind, state.slot.id)?;
        }
    }
    Ok(())
}

fn pull(place: &Place, id: u8, output: Option<&Path>, as_preset: bool) -> Result<()> {
    let mut keyboard = place.which.connect()?;
    let received = keyboard.receive(place.slot(&keyboard, id)?)?;
    if received.from_record {
        eprintln!("This firmware cannot return notes, so these are the ones last sent from this computer.");
    }
    let text = if as_preset {
        let imported = Imported::new(&received.named.preset);
        imported.losses.iter().for_each(|loss| eprintln!("Does not fit: {loss}"));
        preset_json::to_string(&imported.to_preset(&received.named.name))
    } else {
        received.named.to_json()
    };
    match output {
        Some(path) => Ok(save_atomically(path, text.as_bytes())?),
        None => Ok(std::io::stdout().write_all(text.as_bytes())?),
    }
}

fn play(place: &Place, id: u8, player: u8) -> Result<()> {
    let mut keyboard = place.which.connect()?;
    let slot = place.slot(&keyboard, id)?;
    keyboard.play(slot, player - 1)?;
    match slot.kind {
        Kind::Arp => eprintln!("Started {slot}: hold a key on the keyboard."),
        Kind::Seq => eprintln!("Loaded {slot} into player {player}: start it on the keyboard."),
    }
    Ok(())
}

fn copy(place: &Place, from: u8, to: u8, consent: &Consent) -> Result<()> {
    let mut keyboard = place.which.connect()?;
    let (from, to) = (place.slot(&keyboard, from)?, place.slot(&keyboard, to)?);
    consent.to_overwrite(&mut keyboard, to, false)?;
    connection::report(&format!("Copied {from} to {to}."), keyboard.copy(from, to)?);
    Ok(())
}

fn clear(place: &Place, id: u8, consent: &Consent) -> Result<()> {
    let mut keyboard = place.which.connect()?;
    let slot = place.slot(&keyboard, id)?;
    consent.to_overwrite(&mut keyboard, slot, false)?;
    connection::report(&format!("Cleared {slot}."), keyboard.clear(slot)?);
    Ok(())
}

#[cfg(unix)]
fn simulate(firmware: Firmware) -> Result<()> {
    use alberti_hardware::keyboard::{Simulator, VirtualKeyboard};
    let failed = |cause| anyhow::anyhow!("cannot run the simulated keyboard: {cause}");
    let mut keyboard = VirtualKeyboard::open(Simulator::new(firmware)).map_err(failed)?;
    let (name, port) = (firmware.name(), VirtualKeyboard::NAME);
    eprintln!("A simulated keyboard with {name} firmware is on the MIDI port \"{port}\". Ctrl-C ends it.");
    loop {
        let (request, reply) = keyboard.serve().map_err(failed)?;
        let reply = reply.as_ref().map_or("no reply".into(), push::hex);
        writeln!(std::io::stdout(), "{} -> {reply}", push::hex(&request))?;
    }
}

#[cfg(not(unix))]
fn simulate(_: Firmware) -> Result<()> {
    anyhow::bail!(
        "this system has no virtual MIDI ports; the editor's Keyboard page has a simulated keyboard too"
    )
}
