//! The user's presets.

use alberti_formats::library::{Entry, Library};
use alberti_model::Preset;
use std::fs;

fn named(name: &str) -> Preset {
    let mut preset = Preset::default();
    preset.document.info_mut().name = name.into();
    preset
}

fn own(library: &Library) -> Vec<Entry> {
    library.list().entries.into_iter().filter(|entry| entry.path.is_some()).collect()
}

#[test]
fn any_name_saves_inside_the_folder_and_shows_as_typed() {
    let home = tempfile::tempdir().unwrap();
    let library = Library::at(home.path().join("presets"));
    let long = "𠀀".repeat(300);
    let names =
        ["../x", "x", "/x", "CON", "com1", "nul.txt", "a\\b:c*?", "...", "夜のドライブ", "two\nlines", &long];
    for name in names {
        let path = library.save(&named(name)).unwrap().path.unwrap();
        assert_eq!(path.parent(), Some(library.folder()));
        let file = path.file_name().unwrap().to_str().unwrap();
        assert!(
            !["con.json", "com1.json"].contains(&file) && !file.contains(['\\', ':', '*', '?', '\n']),
            "{file}"
        );
    }
    let mut listed: Vec<_> = own(&library).iter().map(|entry| entry.load().unwrap().preset).collect();
    listed.sort_by_key(|preset| names.iter().position(|&name| name == preset.document.info.name));
    assert_eq!(listed, names.map(named));
    assert_eq!(fs::read_dir(home.path()).unwrap().count(), 1);
    assert_eq!(library.save(&named(" ")).unwrap_err().to_string(), "a preset needs a name");
}

#[test]
fn saving_again_replaces_and_leaves_out_the_performance_switches() {
    let home = tempfile::tempdir().unwrap();
    let library = Library::at(home.path());
    library.save(&named("Mine")).unwrap();
    let mut preset = named("MINE");
    (preset.params.global.bypass, preset.params.tracks[3].on) = (true, true);
    library.save(&preset).unwrap();
    let [entry] = &own(&library)[..] else { panic!("expected one preset") };
    let back = entry.load().unwrap().preset;
    assert!(back.params.tracks[3].on && !back.params.global.bypass);
}

#[test]
fn a_rename_keeps_the_favourite_and_never_replaces_another_preset() {
    let home = tempfile::tempdir().unwrap();
    let library = Library::at(home.path());
    let first = library.save(&named("First")).unwrap();
    library.save(&named("Second")).unwrap();
    library.set_favourite(&first, true).unwrap();
    assert!(library.rename(&first, "second").unwrap_err().to_string().contains("already have"));
    let third = library.rename(&first, "Third").unwrap();
    let marks = || own(&library).into_iter().map(|entry| (entry.name, entry.favourite)).collect::<Vec<_>>();
    assert_eq!(marks(), [("Second".into(), false), ("Third".into(), true)]);
    assert!(home.path().join("third.json").exists());
    library.delete(&third).unwrap();
    assert_eq!(marks(), [("Second".into(), false)]);
    assert!(library.delete(&library.list().entries[0]).unwrap_err().to_string().contains("factory"));
}

#[test]
fn a_broken_file_is_named_and_never_overwritten() {
    let home = tempfile::tempdir().unwrap();
    let library = Library::at(home.path());
    fs::write(home.path().join("song.json"), "{\"version\": 1,").unwrap();
    fs::write(home.path().join("Unnamed.JSON"), "\u{FEFF}{\"version\": 1}").unwrap();
    library.save(&named("Song")).unwrap();
    let names: Vec<_> = own(&library).into_iter().map(|entry| entry.name).collect();
    assert_eq!(names, ["Song", "Unnamed"]);
    assert!(library.list().problems[0].to_string().contains("song.json: line 1"));
}
