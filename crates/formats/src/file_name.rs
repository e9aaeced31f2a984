//! File names made from what people call things.

/// A name that is safe as a file's on every system, and as near to `name` as that allows.
pub fn file_stem(name: &str) -> String {
    let words: Vec<_> =
        name.split(|c: char| !c.is_alphanumeric() && c != '#').filter(|word| !word.is_empty()).collect();
    let stem: String = words.join("-").to_lowercase().chars().take(48).collect();
    let is_port = |prefix| stem.strip_prefix(prefix).is_some_and(|rest: &str| rest.chars().count() == 1);
    match stem.as_str() {
        "" => "preset".into(),
        // Windows keeps these for devices, with any extension.
        "con" | "prn" | "aux" | "nul" => stem + "-preset",
        _ if is_port("com") || is_port("lpt") => stem + "-preset",
        _ => stem,
    }
}
