//! From a keyboard preset to a pattern.

use super::{KeyboardPreset, Kind, Loss, Player};
use alberti_model::{
    Follow, Gate, Interval, Note, NoteLength, Octaves, Order, Pattern, PatternId, Performance, Pitch, Preset,
    Rate, Source, Step, StepCount, Swing, Tempo, Tone, TrackId, Transpose, Value, Velocity,
};

/// A keyboard preset in Alberti's terms.
#[derive(Clone, Debug, PartialEq)]
pub struct Imported {
    /// Its notes.
    pub pattern: Pattern,
    /// What did not carry over.
    pub losses: Vec<Loss>,
    source: Source,
    follow: Follow,
    rate: Rate,
    gate: Gate,
}

impl Imported {
    /// An arp becomes an Intervals pattern, and a sequence a Notes pattern with its ties as lengths.
    pub fn new(preset: &KeyboardPreset) -> Self {
        let mut sorted = preset.notes.clone();
        sorted.sort_by_key(|note| note.step);
        // Each note with its first step and the step after its last.
        let mut spans: Vec<(u8, u8, Note)> = Vec::new();
        let mut tied_at_start = Vec::new();
        for note in sorted {
            let tone = match preset.kind {
                Kind::Arp => Tone::Interval(Interval::clamped(note.semitones())),
                Kind::Seq => Tone::Fixed(Pitch::clamped(note.semitones())),
            };
            match spans
                .iter_mut()
                .rfind(|(_, end, before)| note.tie && *end == note.step && before.tone == tone)
            {
                Some((_, end, _)) => *end += 1,
                None => {
                    let velocity = Velocity::clamped(note.velocity.into());
                    spans.push((note.step, note.step + 1, Note { velocity, ..Note::new(tone) }));
                    tied_at_start.extend((note.tie && note.step == 0).then_some(tone));
                }
            }
        }
        let mut pattern = Pattern::new(StepCount::of(preset.length.into()));
        let mut left_out = 0;
        for &(start, end, note) in &spans {
            let note = Note { length: NoteLength::from_steps((end - start).into()), ..note };
            left_out += usize::from(pattern.steps_mut()[usize::from(start)].add(note).is_none());
        }
        let wraps =
            spans.iter().any(|(_, end, note)| *end == preset.length && tied_at_start.contains(&note.tone));
        let losses = [
            (left_out > 0, Loss::CrowdedSteps(left_out, Step::VOICES)),
            (preset.gate == 0, Loss::ZeroGate),
            (wraps, Loss::TieAcrossLoop),
        ];
        Self {
            pattern,
            losses: losses.into_iter().filter_map(|(happens, loss)| happens.then_some(loss)).collect(),
            source: if preset.kind == Kind::Arp { Source::Intervals } else { Source::Notes },
            follow: preset.mode.follow(),
            rate: preset.rate.rate(),
            gate: Gate::clamped(preset.gate.into()),
        }
    }

    /// Puts the pattern on a track, and sets the track to play it as the keyboard does.
    pub fn apply(&self, preset: &mut Preset, track: TrackId, pattern: PatternId) {
        *preset.pattern_mut(track, pattern) = self.pattern.clone();
        let setup = &mut preset.document.track_mut(track).setup;
        (setup.source, setup.random_intervals) = (self.source, false);
        if self.source == Source::Intervals {
            setup.follow = self.follow;
        }
        let params = preset.params.track_mut(track);
        (params.on, params.pattern) = (true, pattern.into());
        (params.sync, params.rate, params.gate, params.swing) =
            (true, self.rate, self.gate, Swing::default());
        (params.order, params.octaves, params.transpose) = (Order::Off, Octaves::Zero, Transpose::default());
    }

    /// Plays it as the keyboard would, an arp from `key`: twice round, and for two bars at least.
    pub fn perform(&self, key: Pitch, tempo: Tempo, player: Player) -> Performance {
        let mut preset = self.to_preset("");
        preset.document.info_mut().tempo = tempo;
        let beats = 2.0 * self.rate.beats() * self.pattern.steps().len() as f64;
        let bars = (beats / preset.document.info.metre.bar_beats()).ceil().max(2.0) as u32;
        player(&preset, if self.source == Source::Notes { &[] } else { std::slice::from_ref(&key) }, bars)
    }

    /// A preset that plays this alone, on its first track.
    pub fn to_preset(&self, name: &str) -> Preset {
        let mut preset = Preset::default();
        preset.document.info_mut().name = name.into();
        self.apply(&mut preset, TrackId::FIRST, PatternId::default());
        preset
    }
}
