//! Repeats within a step.

use crate::Value;
use crate::value::find_name;

choice! {
    /// How velocity moves over the repeats of a [`Ratchet`].
    Ramp, default Flat {
        Flat = "Flat": "Every repeat is equally loud.",
        Rising = "Rising": "Each repeat is louder than the last.",
        Falling = "Falling": "Each repeat is softer than the last.",
    }
}

const MOST_HITS: i32 = 8;
const LAST: i32 = 3 * (MOST_HITS - 1);

fn name(raw: i32) -> String {
    let ratchet = Ratchet(raw as u8);
    match ratchet.ramp() {
        Ramp::Flat => ratchet.hits().to_string(),
        ramp => format!("{} {}", ratchet.hits(), ramp.name().to_lowercase()),
    }
}

ranged! {
    /// One to eight hits in a step, such as `3` or `4 rising`.
    Ratchet(u8): 0, LAST, default 0,
    named: true,
    spell: name,
    read: |text| find_name((0..=LAST).map(name), text),
}

impl Ratchet {
    /// The most hits in a step.
    pub const MOST_HITS: u32 = MOST_HITS as u32;

    /// The ratchet nearest to `hits` with this ramp. A single hit has no ramp.
    pub fn of(hits: i32, ramp: Ramp) -> Self {
        match hits.clamp(1, MOST_HITS) {
            1 => Self(0),
            hits => Self::clamped(ramp.raw() * (MOST_HITS - 1) + hits - 1),
        }
    }

    /// How many times the step sounds.
    #[inline]
    pub fn hits(self) -> u32 {
        self.0.checked_sub(1).map_or(1, |raw| u32::from(raw) % (Self::MOST_HITS - 1) + 2)
    }

    /// How its velocity moves.
    #[inline]
    pub fn ramp(self) -> Ramp {
        Ramp::clamped((self.raw() - 1) / (MOST_HITS - 1))
    }
}
