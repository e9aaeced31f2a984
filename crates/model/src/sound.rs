//! How a track sounds on the built-in synth.

choice! {
    /// A sound of the built-in synth.
    Sound, default Auto {
        Auto = "Auto": "The kit on channel 10, and otherwise the pluck.",
        Bass = "Bass": "A round mono bass that glides where notes overlap.",
        Pluck = "Pluck": "Short and bright.",
        Pad = "Pad": "Slow and wide.",
        Keys = "Keys": "An electric piano.",
        Lead = "Lead": "A singing mono lead that glides where notes overlap.",
        Acid = "Acid": "A resonant mono bass that glides, and bites on accents.",
        Kit = "Kit": "General MIDI drums.",
    }
}

ranged! {
    /// A track's level on the built-in synth.
    Level(i8): -36, 6, default 0, unit: "dB", spell: crate::value::spell_signed,
}

ranged! {
    /// A track's place on the built-in synth, from left to right.
    Pan(i8): -100, 100, default 0, spell: crate::value::spell_signed,
}
