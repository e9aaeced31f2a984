//! A track's chain as clips in time, so that one can change while the others stay where they are.

use alberti_model::{
    Direction, PatternId, Preset, Rate, Selection, Source, TICKS_PER_BEAT, Ticks, TrackId, Value,
};
use std::ops::Range;

/// A stretch of the song.
pub type Stretch = Range<Ticks>;

/// One pattern, played whole so many times. No pass is ever cut short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clip {
    pub start: Ticks,
    pub slot: PatternId,
    /// The length of one pass.
    pub pass: Ticks,
    pub repeats: i64,
}

impl Clip {
    /// As many passes as fit, and at least one.
    pub fn filling(preset: &Preset, track: TrackId, slot: PatternId, stretch: &Stretch) -> Self {
        let pass = pass_ticks(preset, track, slot);
        Self { start: stretch.start, slot, pass, repeats: ((stretch.end - stretch.start) / pass).max(1) }
    }

    pub fn end(self) -> Ticks {
        self.start + self.pass * self.repeats
    }

    pub fn stretch(self) -> Stretch {
        self.start..self.end()
    }

    /// Its passes that lie wholly in `stretch`.
    pub fn within(self, stretch: &Stretch) -> Option<Self> {
        let first = ((stretch.start - self.start).max(0) + self.pass - 1) / self.pass;
        let repeats = (stretch.end - self.start).div_euclid(self.pass).min(self.repeats) - first;
        (repeats > 0).then_some(Self { start: self.start + first * self.pass, repeats, ..self })
    }
}

/// How long a track takes to play a pattern once. With Sync off that is at the preset's tempo.
pub fn pass_ticks(preset: &Preset, track: TrackId, slot: PatternId) -> Ticks {
    let (params, pattern) = (preset.params.track(track), preset.pattern(track, slot));
    let count = params.loop_steps.of(pattern.length());
    let rate = pattern.rate.unwrap_or(if params.sync { params.rate } else { Rate::SIXTEENTH });
    let sum = |steps: Range<usize>| pattern.steps()[steps].iter().map(|step| step.ticks(rate)).sum::<Ticks>();
    let back = if pattern.direction == Direction::PingPong && count > 2 { sum(1..count - 1) } else { 0 };
    let ticks = sum(0..count) + back;
    if params.sync {
        return ticks;
    }
    let seconds = ticks as f64 / Rate::SIXTEENTH.ticks() as f64 / params.free_rate.hertz();
    ((seconds * preset.document.info.tempo.bpm() / 60.0 * TICKS_PER_BEAT as f64).round() as Ticks).max(1)
}

/// Whether a track plays its chain, and there is something in it.
pub fn plays_chain(preset: &Preset, track: TrackId) -> bool {
    preset.params.track(track).pattern == Selection::CHAIN && !preset.document.track(track).chain.is_empty()
}

/// Whether a slot holds music. An Arp track plays a blank pattern too, so its first always counts.
pub fn holds_music(preset: &Preset, id: TrackId, slot: PatternId) -> bool {
    let track = preset.document.track(id);
    let is_played =
        || slot == preset.current_pattern(id) || track.chain.iter().any(|link| link.pattern == slot);
    match track.pattern(slot) {
        pattern if pattern.is_blank() => {
            track.setup.source == Source::Arp && (slot.index() == 0 || is_played())
        }
        pattern => !pattern.rest,
    }
}

/// The slots that are blank, and that nothing plays or switches to.
pub fn free_slots(preset: &Preset, id: TrackId) -> impl DoubleEndedIterator<Item = PatternId> {
    PatternId::all().filter(move |&slot| {
        preset.pattern(id, slot).is_blank() && !holds_music(preset, id, slot) && !is_wanted(preset, id, slot)
    })
}

/// Whether the track's Pattern parameter, its chain or a scene names this slot.
pub fn is_wanted(preset: &Preset, id: TrackId, slot: PatternId) -> bool {
    let mut scenes = preset.document.programs.iter().flat_map(|program| program.scene.iter());
    preset.params.track(id).pattern == slot.into()
        || preset.document.track(id).chain.iter().any(|link| link.pattern == slot)
        || scenes.any(|entry| entry.track == id && entry.pattern == slot.into())
}

/// The clips that sound, in order. What lies between them is rest.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Clips {
    pub sounding: Vec<Clip>,
    /// Where the chain starts again.
    pub end: Ticks,
}

impl Clips {
    /// A track's chain.
    pub fn of(preset: &Preset, track: TrackId) -> Self {
        let (mut clips, mut passes) = (Self::default(), [None; 16]);
        for link in preset.document.track(track).chain.iter() {
            let slot = link.pattern;
            let pass = *passes[slot.index()].get_or_insert_with(|| pass_ticks(preset, track, slot));
            let clip = Clip { start: clips.end, slot, pass, repeats: link.repeats.raw().into() };
            clips.sounding.extend((!preset.pattern(track, slot).rest).then_some(clip));
            clips.end = clip.end();
        }
        clips
    }

    /// The same, written out with its repetitions as far as `end`.
    pub fn looped_to(self, end: Ticks) -> Self {
        if self.end == 0 || self.end >= end {
            return self;
        }
        let sounding = match self.sounding[..] {
            [only] if only.stretch() == (0..self.end) => vec![Clip { repeats: end / only.pass, ..only }],
            _ => (0..=end / self.end)
                .flat_map(|round| self.slice(&(0..self.end), round * self.end))
                .filter_map(|clip| clip.within(&(0..end)))
                .collect(),
        };
        Self { sounding, end }
    }

    /// The whole passes of a stretch, moved so that it begins at `to`.
    pub fn slice(&self, stretch: &Stretch, to: Ticks) -> Vec<Clip> {
        let inside = self.sounding.iter().filter_map(|clip| clip.within(stretch));
        inside.map(|clip| Clip { start: clip.start - stretch.start + to, ..clip }).collect()
    }

    /// Silences every pass that touches a stretch.
    pub fn clear(&mut self, stretch: &Stretch) {
        let outside =
            |clip: &Clip| [clip.within(&(0..stretch.start)), clip.within(&(stretch.end..clip.end()))];
        self.sounding = self.sounding.iter().flat_map(outside).flatten().collect();
    }

    /// Puts a clip in place of whatever is there.
    pub fn place(&mut self, clip: Clip) {
        self.clear(&clip.stretch());
        self.sounding.insert(self.sounding.partition_point(|other| other.start < clip.start), clip);
    }

    /// Where the last clip that sounds ends.
    pub fn last_sound(&self) -> Ticks {
        self.sounding.last().map_or(0, |clip| clip.end())
    }

    /// The stretches in which nothing sounds.
    pub fn rests(&self) -> impl Iterator<Item = Stretch> {
        let starts = std::iter::once(0).chain(self.sounding.iter().map(|clip| clip.end()));
        let ends = self.sounding.iter().map(|clip| clip.start).chain([self.end]);
        starts.zip(ends).map(|(start, end)| start..end).filter(|rest| !rest.is_empty())
    }
}
