//! `alberti render`.

use alberti_engine::{Render, render, render_through, render_tracks};
use alberti_formats::{file, midi};
use alberti_model::{
    Channel, Chart, Document, Message, OutputId, Performance, Pitch, PlayedNote, Preset, ProgramId, Tempo,
    TimedMessage, Velocity, Voicing, is_default,
};
use anyhow::{Context, Result, bail};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub(super) struct Args {
    /// A preset's name, or a preset, MIDI, tracker or hub file [default: a plain arpeggio]
    preset: Option<String>,
    /// Keys to hold throughout, such as C4,E4,G4 or 60,64,67
    #[arg(long, value_delimiter = ',', value_name = "KEYS")]
    hold: Vec<Pitch>,
    /// A MIDI file to play into Alberti
    #[arg(long, value_name = "IN.mid")]
    input: Option<PathBuf>,
    /// Chords to hold for a bar each, such as "Am F C G"; numerals count in the preset's key
    #[arg(long, value_name = "CHART", conflicts_with_all = ["hold", "input"])]
    chords: Option<Chart>,
    /// Gives what leaves through this output, 1 to 4, with its filter, remap and programs
    #[arg(long, value_name = "OUTPUT")]
    through: Option<OutputId>,
    /// A program to fire at the start
    #[arg(long, value_name = "N", requires = "through")]
    program: Option<ProgramId>,
    /// How many bars [default: the chart, or one pass of the longest Notes or Chords track or of the input, else 4]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    bars: Option<u32>,
    /// The bar to start at
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    from_bar: u32,
    /// The tempo [default: the preset's if it sets one, else the input's]
    #[arg(long, value_name = "N")]
    bpm: Option<Tempo>,
    /// Writes a .mid or .wav file in place of the table
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Prints the notes as JSON
    #[arg(long)]
    json: bool,
}

pub(super) fn run(args: Args) -> Result<()> {
    let mut preset = args.preset.as_deref().map(super::open).transpose()?.unwrap_or_default();
    let input = args.input.as_deref().map(read_input).transpose()?;
    preset.params.global.program = args.program.or(preset.params.global.program);
    let mut settings = Render {
        hold: args.hold,
        from_bar: args.from_bar,
        bars: args.bars,
        tempo: args
            .bpm
            .or(input.as_ref().filter(|_| is_default(&preset.document.info.tempo)).map(|input| input.tempo)),
        input: input.map(|input| input.messages).unwrap_or_default(),
        playing: true,
    };
    if let Some(chart) = &args.chords {
        hold_chart(chart, &preset, &mut settings);
    }
    let is_midi = |path: &PathBuf| alberti_formats::Format::of(path) == Some(alberti_formats::Format::Midi);
    let performance = match args.through {
        Some(output) => render_through(&preset, &settings, output),
        None if args.output.as_ref().is_some_and(is_midi) => render_tracks(&preset, &settings),
        None => render(&preset, &settings),
    }
    .in_whole_bars();
    let notes = performance.notes();
    if notes.is_empty() {
        eprintln!("No notes were played.{}", hint(&preset, &settings));
    }
    if let Some(path) = &args.output {
        save(&performance, &preset.document, path)?;
        eprintln!("Wrote {} notes to {}", notes.len(), path.display());
    }
    let mut out = BufWriter::new(std::io::stdout().lock());
    if args.json {
        print_json(&notes, &mut out)?;
    } else if args.output.is_none() && !notes.is_empty() {
        print_table(&notes, performance.metre.bar_beats(), &mut out)?;
    }
    Ok(out.flush()?)
}

/// Holds each chord for a bar, with its root lowest. The chart repeats if there are more bars.
fn hold_chart(chart: &Chart, preset: &Preset, settings: &mut Render) {
    let (symbols, first) = (chart.symbols(), settings.from_bar as usize - 1);
    let bars = *settings.bars.get_or_insert((symbols.len() - first % symbols.len()) as u32);
    let (bar_beats, channel) = (preset.document.info.metre.bar_beats(), Channel::default());
    for bar in first..first + bars as usize {
        let chord = symbols[bar % symbols.len()].resolve(preset.params.global.key, preset.scale());
        let keys =
            chord.map(|chord| chord.voiced(Voicing::Close, Pitch::MIDDLE_C, false)).unwrap_or_default();
        let ons = keys.iter().map(|&key| (bar, Message::NoteOn(channel, key, Velocity::default())));
        let offs = keys.iter().map(|&key| (bar + 1, Message::off(channel, key)));
        let timed = |(bar, message)| TimedMessage { beat: bar as f64 * bar_beats, track: None, message };
        settings.input.extend(ons.chain(offs).map(timed));
    }
}

fn read_input(path: &Path) -> Result<Performance> {
    midi::read_performance(&file::read(path)?).with_context(|| path.display().to_string())
}

fn hint(preset: &Preset, settings: &Render) -> &'static str {
    let needs_keys = preset.active_tracks().any(|track| preset.document.track(track).setup.needs_hands());
    if needs_keys && settings.hold.is_empty() && settings.input.is_empty() {
        " This preset plays from held keys: add --hold C4,E4,G4, --chords \"Am F C G\" or --input FILE.mid."
    } else {
        ""
    }
}

/// Writes a performance as a MIDI or WAV file, by the extension of `path`.
pub(super) fn save(performance: &Performance, document: &Document, path: &Path) -> Result<()> {
    let bytes = match path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).as_deref()
    {
        Some("mid" | "midi") => midi::write(performance, document),
        Some("wav") => super::wav::synthesize(performance).with_context(|| path.display().to_string())?,
        _ => bail!("{}: the name must end in .mid or .wav", path.display()),
    };
    Ok(file::save_atomically(path, &bytes)?)
}

/// Drops the noise of floating point, which is far below a sample.
fn rounded(beats: f64) -> f64 {
    (beats * 1e9).round() / 1e9
}

fn print_json(notes: &[PlayedNote], out: &mut impl Write) -> std::io::Result<()> {
    write!(out, "[")?;
    for (index, note) in notes.iter().enumerate() {
        write!(
            out,
            "{}\n  {{\"beat\": {:?}, \"length\": {:?}, \"pitch\": {}, \"velocity\": {}, \"channel\": {}, \"track\": {}}}",
            if index == 0 { "" } else { "," },
            rounded(note.beat),
            rounded(note.length),
            note.pitch.get(),
            note.velocity,
            note.channel,
            note.track.map_or("null".into(), |track| track.to_string()),
        )?;
    }
    writeln!(out, "{}]", if notes.is_empty() { "" } else { "\n" })
}

fn print_table(notes: &[PlayedNote], bar_beats: f64, out: &mut impl Write) -> std::io::Result<()> {
    writeln!(out, "  bar       beat   length  note  pitch  velocity  channel  track")?;
    for &PlayedNote { beat, length, pitch, velocity, channel, track } in notes {
        let (bar, number) = ((rounded(beat) / bar_beats) as u64 + 1, pitch.get());
        let track = track.map_or("-".into(), |track| track.to_string());
        writeln!(
            out,
            "{bar:5} {beat:10.3} {length:8.3}  {pitch:4}  {number:5}  {velocity:>8}  {channel:>7}  {track:>5}"
        )?;
    }
    Ok(())
}
