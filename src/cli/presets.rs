//! `alberti presets`.

use alberti_formats::library::{Entry, Library};
use anyhow::Result;
use std::io::{BufWriter, Write};

#[derive(clap::Args)]
pub(super) struct Args {
    /// Lists only those with all these words in their name, category or description
    #[arg(value_name = "WORD")]
    search: Vec<String>,
    /// Prints the list as JSON
    #[arg(long)]
    json: bool,
}

pub(super) fn run(args: Args) -> Result<()> {
    let library = Library::for_user()?;
    let mut listing = library.list();
    let search = args.search.join(" ");
    listing.entries.retain(|entry| entry.matches(&search));
    let mut out = BufWriter::new(std::io::stdout().lock());
    if args.json {
        let entries: Vec<_> = listing.entries.iter().map(as_json).collect();
        writeln!(out, "{:#}", serde_json::Value::from(entries))?;
    } else {
        print_table(&listing.entries, &mut out)?;
    }
    out.flush()?;
    listing.problems.iter().for_each(|problem| eprintln!("Skipped {problem}"));
    if listing.entries.is_empty() {
        eprintln!("No preset matches \"{search}\".");
    } else if !args.json {
        eprintln!("Your own presets are kept in {}", library.folder().display());
    }
    Ok(())
}

fn as_json(entry: &Entry) -> serde_json::Value {
    serde_json::json!({
        "name": entry.name,
        "category": entry.category,
        "description": entry.description,
        "favourite": entry.favourite,
        "file": entry.path.as_ref().map(|path| path.to_string_lossy()),
    })
}

fn print_table(entries: &[Entry], out: &mut impl Write) -> std::io::Result<()> {
    // A preset from elsewhere must not be able to send escapes to the terminal.
    let plain = |text: &str| text.replace(char::is_control, " ");
    for entry in entries {
        let owner = if entry.path.is_some() { "user" } else { "factory" };
        let (name, category) = (plain(&entry.name), plain(&entry.category));
        let line = format!("{name:24}  {owner:7}  {category:17}  {}", plain(&entry.description));
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}
