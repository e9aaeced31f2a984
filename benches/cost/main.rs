//! What Alberti costs, in instructions, time and memory. Run it with `cargo xtask bench`.

#[path = "../../tests/daw/mod.rs"]
mod daw;
#[path = "../../plugin-gui/tests/desk/mod.rs"]
mod desk;

mod callgrind;
mod dearest;
mod editor;
mod instance;
mod music;
mod playing;

fn main() {
    let arguments: Vec<_> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    if let [flag, name] = &arguments[..]
        && flag == callgrind::FLAG
    {
        playing::cases().iter().filter(|case| case.name == *name).for_each(|case| _ = case.play());
        dearest::cases().iter().filter(|case| case.name == name).for_each(dearest::Case::play);
        return;
    }
    let wanted = |name: &str| arguments.iter().all(|filter| name.contains(filter));
    // First, while the heap has no freed memory for an instance to hide in.
    if wanted("instance") {
        instance::report();
    }
    println!("{:44} {:>12} {:>6} {:>10} {:>10}", "a block of", "instructions", "goal", "time", "of a core");
    let mut counts = std::collections::BTreeMap::new();
    for case in playing::cases().iter().filter(|case| wanted(&case.name)) {
        let (blocks, time) = (0..5).map(|_| case.play()).min().unwrap();
        let seconds = time.as_secs_f64() / f64::from(blocks);
        let total = callgrind::total(&case.name, case.level.function());
        counts.extend(total.map(|total| (case.name.clone(), total as f64 / f64::from(blocks))));
        let instructions = counts.get(&case.name).map_or("-".into(), |count| format!("{count:.0}"));
        let goal = case.goal.map_or(String::new(), |goal| goal.to_string());
        let share = 100.0 * seconds * playing::SAMPLE_RATE / f64::from(case.frames);
        println!("{:44} {instructions:>12} {goal:>6} {:>7.0} ns {share:>8.4} %", case.name, seconds * 1e9);
    }
    let (names, notes) = playing::few_and_many_notes();
    if let [Some(few), Some(many)] = names.map(|name| counts.get(name)) {
        println!("{:44} {:>12.0} {:>6}", "Clap, each further note", (many - few) / notes, 900);
    }
    dearest::cases()
        .iter()
        .filter(|case| wanted(&format!("dearest {}", case.name)))
        .for_each(dearest::Case::report);
    if wanted("editor") {
        editor::report();
    }
}
