//! The licence notices of everything that is linked into Alberti.

use anyhow::{Context, Result};
use cargo_metadata::{DependencyKind, Metadata, Package};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::path::Path;

pub(crate) fn gather(metadata: &Metadata) -> Result<String> {
    let mut index = String::from("Alberti contains these libraries and fonts.\n\n");
    // Many crates ship the very same text, which is then given once.
    let mut texts: BTreeMap<String, BTreeSet<&str>> = BTreeMap::new();
    for package in linked(metadata)? {
        let Package { name, version, license, authors, .. } = package;
        let license = license.as_deref().unwrap_or("see below");
        let by = if authors.is_empty() { String::new() } else { format!("; by {}", authors.join(", ")) };
        writeln!(index, "{name} {version}: {license}{by}")?;
        let folder = package.manifest_path.parent().context("a manifest has no folder")?.as_std_path();
        for text in licence_texts(folder, false).chain(licence_texts(&folder.join("fonts"), true)) {
            texts.entry(text).or_default().insert(name);
        }
    }
    for (text, names) in texts {
        let names = names.into_iter().collect::<Vec<_>>().join(", ");
        write!(index, "\n{:=<80}\nFrom {names}\n\n{}\n", "", text.trim())?;
    }
    Ok(index)
}

/// The packages from crates.io that the root package needs at run time, by name.
fn linked(metadata: &Metadata) -> Result<Vec<&Package>> {
    let graph = metadata.resolve.as_ref().context("cargo gave no dependency graph")?;
    let (mut open, mut seen) = (Vec::from_iter(&graph.root), BTreeSet::new());
    while let Some(id) = open.pop() {
        if seen.insert(id) {
            let needed = graph[id].deps.iter();
            let needed =
                needed.filter(|dep| dep.dep_kinds.iter().any(|how| how.kind == DependencyKind::Normal));
            open.extend(needed.map(|dep| &dep.pkg));
        }
    }
    let mut packages: Vec<_> =
        seen.into_iter().map(|id| &metadata[id]).filter(|p| p.source.is_some()).collect();
    packages.sort_by_key(|package| &package.name);
    Ok(packages)
}

/// Beside fonts, every text file is a licence, whatever it is called.
fn licence_texts(folder: &Path, fonts: bool) -> impl Iterator<Item = String> + use<> {
    std::fs::read_dir(folder).into_iter().flatten().flatten().filter_map(move |entry| {
        let name = entry.file_name().to_string_lossy().to_lowercase();
        let named =
            ["licen", "unlicen", "copying", "copyright", "notice"].iter().any(|word| name.starts_with(word));
        let bytes =
            (named || fonts && name.ends_with(".txt")).then(|| std::fs::read(entry.path()).ok())??;
        Some(String::from_utf8_lossy(&bytes).replace('\r', ""))
    })
}
