//! Choosing a step size for played notes, and laying them on it.

use crate::remarks::{self, count};
use crate::{Error, Loaded};
use alberti_model::{
    ChainEntry, Channel, Control, Document, Gate, Metre, Note, NoteLength, Offset, Order, Pattern, PatternId,
    PlayedNote, Preset, Rate, STEP_UNITS, Selection, Source, Step, StepCount, TimedMessage, Tone, TrackId,
    Value, Voice,
};

const UNITS: i64 = STEP_UNITS as i64;
/// The quarter notes by which a note may pass the last bar line without adding a bar.
const OVERHANG: f64 = 0.24;
/// The most steps that a track can chain.
pub(super) const CHAIN_STEPS: usize = StepCount::LIMIT * PatternId::SPEC.max as usize;
/// The step sizes that music may lie on, coarsest first, in ticks: 1/4, 1/8, 1/8T, 1/16, 1/16T, 1/32.
const GRIDS: [i64; 6] = [96, 48, 32, 24, 16, 12];
/// Those to fall back on for music that is too long or too dense: 1/16 up to 1/1, then 1/32 and 1/64.
const FALLBACKS: [i64; 7] = [24, 48, 96, 192, 384, 12, 6];

/// The notes of one channel of one track, in order of their start.
pub(super) struct Part {
    pub name: String,
    pub channel: Channel,
    pub notes: Vec<PlayedNote>,
    pub controls: Vec<TimedMessage>,
}

/// One way to lay the music out.
struct Plan {
    rate: Rate,
    steps: usize,
    /// How many tracks each part gets. More than one if a step has too many notes; maybe none.
    tracks: Vec<usize>,
    lost: usize,
}

/// A preset of Notes tracks that play `parts`, in whole bars. `end` is where the source stops.
pub(super) fn lay_out(
    mut parts: Vec<Part>,
    end: f64,
    metre: Metre,
    quantise: Option<Rate>,
) -> Result<Loaded, Error> {
    if let Some(grid) = quantise.map(Rate::beats) {
        for note in parts.iter_mut().flat_map(|part| &mut part.notes) {
            note.beat = (note.beat / grid).round() * grid;
            note.length = (note.length / grid).round().max(1.0) * grid;
        }
        parts.iter_mut().for_each(keep_loudest);
    }
    let beats = whole_bars(&parts, end, metre.bar_beats());
    let wanted = quantise.filter(|rate| rate.beats() <= 4.0).unwrap_or_else(|| natural_rate(&parts, metre));
    let rates = std::iter::once(wanted).chain(FALLBACKS.into_iter().filter_map(Rate::from_ticks));
    let plan = rates
        .filter_map(|rate| Plan::new(&parts, beats, rate))
        .min_by_key(|plan| (plan.lost, plan.tracks.iter().sum::<usize>(), plan.steps > StepCount::LIMIT))
        .ok_or_else(|| Error::new("too long: the limit is 65,536 whole notes"))?;

    let mut preset = Preset::default();
    preset.document.info_mut().metre = metre;
    let (mut remarks, mut ids, mut lost_controls) = (Vec::new(), TrackId::all(), 0);
    for (part, &tracks) in parts.iter().zip(&plan.tracks) {
        let (mut layers, lost) = plan.layers(part, tracks);
        lost_controls += layers.first_mut().map_or(0, |steps| plan.add_controls(part, steps));
        for (steps, id) in layers.into_iter().zip(ids.by_ref()) {
            fill_track(&mut preset, id, part, plan.rate, &steps);
        }
        if lost > 0 {
            let (name, lost) = (&part.name, count(lost, "note"));
            remarks
                .push(format!("Left out: {lost} of \"{name}\". A preset holds 16 tracks and 131,072 steps."));
        } else if tracks > 1 {
            remarks.push(format!(
                "\"{}\" has more than 8 notes in a step, so it takes {tracks} tracks.",
                part.name
            ));
        }
    }
    let mut remarks = remarks::shortened(remarks);
    remarks.extend(remarks::counted(
        "Left out, as a step holds 64 or the music has ended",
        [(lost_controls, "controller change")],
    ));
    let longest = NoteLength::clamped(i32::MAX).steps() * plan.rate.beats();
    let too_long = notes(&parts).filter(|note| note.length > longest).count();
    remarks.extend(remarks::counted("Cut to the limit of 4,096 steps", [(too_long, "note")]));
    let cut = [(overlaps(&parts), "note")];
    remarks
        .extend(remarks::counted("Will end early, as the same pitch starts again on the same channel", cut));
    Ok(Loaded { preset, remarks })
}

fn notes(parts: &[Part]) -> impl Iterator<Item = &PlayedNote> + Clone {
    parts.iter().flat_map(|part| &part.notes)
}

/// Of the notes that quantising has put on one pitch and beat, such as the two of a flam, keeps the loudest.
fn keep_loudest(part: &mut Part) {
    for chord in part.notes.chunk_by_mut(|a, b| a.beat == b.beat) {
        let mut loudest = [None; 128];
        for (index, note) in chord.iter().enumerate() {
            let own = &mut loudest[note.pitch.index()];
            *own = (*own).max(Some((note.velocity, index)));
        }
        for (index, note) in chord.iter_mut().enumerate() {
            if loudest[note.pitch.index()] != Some((note.velocity, index)) {
                note.length = 0.0;
            }
        }
    }
    // Every quantised note has some length, so these are the ones marked above.
    part.notes.retain(|note| note.length > 0.0);
}

/// The length in quarter notes. A few silent bars at the end are part of a loop; more are padding.
fn whole_bars(parts: &[Part], end: f64, bar: f64) -> f64 {
    // A note right on the last line needs a step to start in.
    let reach = |note: &PlayedNote| {
        // A drum's length means nothing, and another note may ring a little into the next pass.
        let length = if note.channel == Channel::DRUMS { 0.0 } else { note.length - OVERHANG };
        note.beat + length.max(0.01)
    };
    let bars = |beat: f64| ((beat - 0.002) / bar).ceil();
    let needed = bars(notes(parts).map(reach).fold(0.0, f64::max));
    let controls = parts.iter().flat_map(|part| &part.controls).map(|control| bars(control.beat - OVERHANG));
    let needed = controls.filter(|&bars| bars <= needed + 4.0).fold(needed, f64::max);
    let stated = ((end + 0.002) / bar).floor();
    bar * if stated <= needed + 4.0 { needed.max(stated) } else { needed }
}

/// The coarsest step that nearly every note starts on; else 1/16.
fn natural_rate(parts: &[Part], metre: Metre) -> Rate {
    let fits = |rate: &Rate| {
        let is_on_grid = |beats: f64| (beats - (beats / rate.beats()).round() * rate.beats()).abs() < 0.02;
        let strays = notes(parts).filter(|note| !is_on_grid(note.beat)).count();
        is_on_grid(metre.bar_beats()) && strays * 50 <= notes(parts).count()
    };
    GRIDS.into_iter().filter_map(Rate::from_ticks).find(fits).unwrap_or(Rate::SIXTEENTH)
}

fn overlaps(parts: &[Part]) -> usize {
    let mut spans: Vec<_> =
        notes(parts).map(|note| ((note.channel, note.pitch), note.beat, note.length)).collect();
    spans.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    spans.windows(2).filter(|pair| pair[0].0 == pair[1].0 && pair[0].1 + pair[0].2 > pair[1].1 + 1e-6).count()
}

fn units(beats: f64, rate: Rate) -> i64 {
    (beats / rate.beats() * UNITS as f64).round() as i64
}

/// A part's notes, grouped by the step that they start in.
fn by_step(part: &Part, rate: Rate) -> impl Iterator<Item = &[PlayedNote]> {
    part.notes.chunk_by(move |a, b| units(a.beat, rate) / UNITS == units(b.beat, rate) / UNITS)
}

impl Plan {
    fn new(parts: &[Part], beats: f64, rate: Rate) -> Option<Self> {
        let steps = (beats / rate.beats() - 1e-6).ceil().max(1.0) as usize;
        if steps > CHAIN_STEPS {
            return None;
        }
        let mut room = TrackId::COUNT.min(Document::STEP_LIMIT / steps);
        // Every part gets one track before any gets a second, and the fullest parts go first.
        let mut ranked: Vec<_> = (0..parts.len()).collect();
        ranked.sort_by_key(|&index| std::cmp::Reverse(parts[index].notes.len()));
        ranked.truncate(room);
        room -= ranked.len();
        let mut tracks = vec![0; parts.len()];
        for index in ranked {
            let fullest = by_step(&parts[index], rate).map(<[_]>::len).max().unwrap_or(1);
            let extra = ((fullest - 1) / Step::VOICES).min(room);
            room -= extra;
            tracks[index] = 1 + extra;
        }
        let lost = parts.iter().zip(&tracks).flat_map(|(part, &tracks)| {
            by_step(part, rate).map(move |notes| notes.len().saturating_sub(tracks * Step::VOICES))
        });
        Some(Self { rate, steps, lost: lost.sum(), tracks })
    }

    /// Puts a part's controls into its steps, and says how many found no room.
    fn add_controls(&self, part: &Part, steps: &mut [Step]) -> usize {
        let end = self.steps as i64 * UNITS;
        let mut add = |timed: &TimedMessage| {
            let start = Some(units(timed.beat, self.rate))
                .filter(|&start| start <= end + units(OVERHANG, self.rate))?
                .min(end - 1);
            let control = Control::new(Offset::clamped((start % UNITS) as i32), timed.message)?;
            steps[(start / UNITS) as usize].add_control(control).then_some(())
        };
        part.controls.iter().filter(|timed| add(timed).is_none()).count()
    }

    /// The steps of each of a part's tracks, and how many notes found no room.
    fn layers(&self, part: &Part, tracks: usize) -> (Vec<Vec<Step>>, usize) {
        let mut layers: Vec<_> = (0..tracks).map(|_| vec![Step::default(); self.steps]).collect();
        // The step from which each voice of each layer is silent.
        let mut free_from = vec![[0; Step::VOICES]; tracks];
        let mut lost = 0;
        for played in &part.notes {
            let start = units(played.beat, self.rate).min(self.steps as i64 * UNITS - 1);
            let length = (units(played.beat + played.length, self.rate) - start).min(i32::MAX.into());
            let (index, length) = ((start / UNITS) as usize, NoteLength::clamped(length as i32));
            let Some(layer) = layers.iter().position(|steps| steps[index].notes().len() < Step::VOICES)
            else {
                lost += 1;
                continue;
            };
            let (step, free_from) = (&mut layers[layer][index], &mut free_from[layer]);
            let open = Voice::all().filter(|&voice| step.note(voice).is_none());
            let voice = open.min_by_key(|voice| free_from[voice.index()].max(index)).unwrap_or_default();
            free_from[voice.index()] = index + length.whole_steps();
            let offset = Offset::clamped((start % UNITS) as i32);
            step.put(Note {
                voice,
                tone: Tone::Fixed(played.pitch),
                velocity: played.velocity,
                length,
                offset,
            });
        }
        (layers, lost)
    }
}

fn fill_track(preset: &mut Preset, id: TrackId, part: &Part, rate: Rate, steps: &[Step]) {
    let setup = &mut preset.document.track_mut(id).setup;
    setup.name.clone_from(&part.name);
    (setup.source, setup.channel) = (Source::Notes, Some(part.channel));
    fill_patterns(preset, id, rate, steps);
}

/// Turns a track on, and has it play `steps`: as one pattern, or as a chain if they are too many.
pub(super) fn fill_patterns(preset: &mut Preset, id: TrackId, rate: Rate, steps: &[Step]) {
    let is_chained = steps.len() > StepCount::LIMIT;
    let params = preset.params.track_mut(id);
    (params.on, params.order, params.rate, params.gate) = (true, Order::Off, rate, Gate::clamped(100));
    if is_chained {
        params.pattern = Selection::CHAIN;
    }
    let track = preset.document.track_mut(id);
    for (slot, steps) in PatternId::all().zip(steps.chunks(StepCount::LIMIT)) {
        let mut pattern = Pattern::new(StepCount::of(steps.len()));
        pattern.steps_mut().clone_from_slice(steps);
        track.patterns[slot.index()] = pattern.into();
        if is_chained {
            track.chain.push(ChainEntry { pattern: slot, ..ChainEntry::default() });
        }
    }
}
