//! Keys that sound as they are, on an Arp track whose order is Off.

use super::Context;
use super::note::{Length, Listener, Note, Status, Strike};
use crate::input::HeldKey;
use crate::time::{HAIR, Tick};
use alberti_model::{Pitch, Value};

/// Plays the keys for which `sounds` is false. Those of the chord that began at `cx.from` are
/// strummed as one, and so keep a place for the others among them.
pub(crate) fn pass_keys(cx: &Context, sounds: impl Fn(&HeldKey) -> bool, out: &mut impl Listener) {
    let (track, on) = (cx.track, cx.track.time.line.tick_at(cx.from));
    for key in cx.chord.keys.by_press().filter(|key| key.struck >= cx.from || !sounds(key)) {
        let Some(pitch) = passed_pitch(cx, key) else { continue };
        let note = Note {
            on,
            off: Tick::INFINITY,
            line: on,
            since: key.struck,
            pitch,
            velocity: track.setup().velocity.unwrap_or(key.velocity),
            channel: track.setup().channel.unwrap_or(key.channel),
            key: Some((key.channel, key.pressed)),
            owner: Some(key.pitch),
            length: Length::Held,
            status: if sounds(key) { Status::Placeholder } else { Status::Waiting },
            is_echo: false,
            is_missed: false,
            slides: false,
        };
        out.add(&note);
    }
    out.strike(Strike { tick: on, is_odd: cx.chord.is_odd, follows_odd: cx.chord.is_odd });
}

/// The pitch of a key's note. Under hands, all keys of a chord get the transposition of its first.
pub(crate) fn passed_pitch(cx: &Context, key: &HeldKey) -> Option<Pitch> {
    let (track, struck) = (cx.track, if cx.chord.is_live { cx.from } else { key.struck });
    // A line belongs to the sample that is nearest, so it may lie a little after that.
    let by = track.transposition(track.time.line.first_tick_of(struck + 1) - 2.0 * HAIR);
    cx.chord.exact.fit(track, track.transposed(key.pitch.raw(), by))
}
