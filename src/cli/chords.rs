//! `alberti chords`.

use alberti_formats::{Format, file, hearing, midi};
use alberti_model::{Chart, Chord, ChordSymbol, Key, Pitch, Scale, Value, guess_key};
use anyhow::{Context, Result, anyhow, ensure};
use std::io::{BufWriter, Write};
use std::path::Path;

/// The quarter notes that each chord of a chart lasts.
const BAR: f64 = 4.0;

#[derive(clap::Args)]
pub(super) struct Args {
    /// A chart such as "Am F C G", a text file that holds one, or a MIDI file
    #[arg(value_name = "CHART", required_unless_present = "notes", conflicts_with = "notes")]
    chart: Vec<String>,
    /// Names the chord of these notes, such as E4,G4,C5
    #[arg(long, value_delimiter = ',', value_name = "KEYS")]
    notes: Vec<Pitch>,
    /// The key that numerals count in
    #[arg(long, value_name = "KEY", default_value_t)]
    key: Key,
    /// The scale that numerals count in; Chromatic counts as Major
    #[arg(long, value_name = "SCALE", default_value_t)]
    scale: Scale,
    /// Prints the chords as JSON
    #[arg(long)]
    json: bool,
}

struct Row {
    beat: f64,
    length: f64,
    name: ChordSymbol,
    chord: Option<Chord>,
}

pub(super) fn run(args: Args) -> Result<()> {
    let text = args.chart.join(" ");
    let path = Path::new(&text);
    let rows = match () {
        () if !args.notes.is_empty() => vec![of_notes(&args)?],
        () if Format::of(path) == Some(Format::Midi) => of_music(path)?,
        () if path.is_file() => of_chart(&alberti_formats::open_chart(path)?, &args),
        () => of_chart(&text.parse().map_err(|error: String| anyhow!(error))?, &args),
    };
    let mut out = BufWriter::new(std::io::stdout().lock());
    if args.json { print_json(&rows, &mut out) } else { print_table(&rows, &mut out) }?;
    Ok(out.flush()?)
}

fn of_notes(args: &Args) -> Result<Row> {
    let keys = || args.notes.iter().copied();
    let chord = Chord::nearest_in(keys(), args.key, args.scale).context("there are no notes")?;
    let name = ChordSymbol::spelt_in(chord, args.key, args.scale);
    if Chord::of_keys(keys()).is_none() {
        eprintln!("These notes are no chord that has a name. The nearest is {name}.");
    }
    Ok(Row { beat: 0.0, length: BAR, name, chord: Some(chord) })
}

fn of_chart(chart: &Chart, args: &Args) -> Vec<Row> {
    let row = |(bar, symbol): (usize, &ChordSymbol)| Row {
        beat: BAR * bar as f64,
        length: BAR,
        name: symbol.named_in(args.key, args.scale),
        chord: symbol.resolve(args.key, args.scale),
    };
    chart.symbols().iter().enumerate().map(row).collect()
}

fn of_music(path: &Path) -> Result<Vec<Row>> {
    let performance =
        midi::read_performance(&file::read(path)?).with_context(|| path.display().to_string())?;
    let heard = hearing::hear_chords(&performance);
    ensure!(!heard.is_empty(), "{}: there are no chords, as it holds no notes but drums", path.display());
    let symbols: Vec<_> = heard.iter().filter_map(|heard| heard.chord.map(ChordSymbol::from)).collect();
    let (key, scale) = guess_key(&symbols).unwrap_or_default();
    let row = |heard: &hearing::HeardChord| {
        let name = ChordSymbol::spelt_in(heard.chord?, key, scale);
        Some(Row { beat: heard.beat, length: heard.length, name, chord: heard.chord })
    };
    Ok(heard.iter().filter_map(row).collect())
}

fn notes(row: &Row) -> impl Iterator<Item = Key> {
    row.chord.into_iter().flat_map(Chord::pitch_classes_with_bass)
}

fn print_json(rows: &[Row], out: &mut impl Write) -> std::io::Result<()> {
    let class = |key: Option<Key>| key.map_or("null".into(), |key| key.raw().to_string());
    let line = |row: &Row| {
        format!(
            "\n  {{\"beat\": {:?}, \"length\": {:?}, \"name\": {}, \"root\": {}, \"bass\": {}, \"notes\": {:?}}}",
            row.beat,
            row.length,
            serde_json::Value::from(row.name.to_string()),
            class(row.chord.map(Chord::root)),
            class(row.chord.map(Chord::bass)),
            notes(row).map(Key::get).collect::<Vec<_>>(),
        )
    };
    writeln!(out, "[{}\n]", rows.iter().map(line).collect::<Vec<_>>().join(","))
}

fn print_table(rows: &[Row], out: &mut impl Write) -> std::io::Result<()> {
    writeln!(out, "    beat  length  chord         notes")?;
    for row in rows {
        let notes: Vec<_> = notes(row).map(|key| key.to_string()).collect();
        let line =
            format!("{:8.2}  {:6.2}  {:12}  {}", row.beat, row.length, row.name.to_string(), notes.join(" "));
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}
