//! Cutting a failing preset down to what makes it fail, so that the failure can be read.

use alberti_model::*;
use std::fmt::Write;

type Simplification = Box<dyn Fn(&mut Preset)>;

fn simplifications() -> Vec<Simplification> {
    let mut all: Vec<Simplification> =
        vec![Box::new(|preset| preset.document.transpose = Default::default())];
    for id in TrackId::all().take(4) {
        all.push(Box::new(move |preset| preset.params.track_mut(id).on = false));
        all.push(Box::new(move |preset| preset.document.track_mut(id).chain = Default::default()));
        macro_rules! reset {
            ($($field:ident)*) => {$(all.push(Box::new(move |preset| {
                preset.document.track_mut(id).setup.$field = TrackSetup::default().$field
            }));)*};
        }
        reset!(name follow random_intervals key_transpose chord_follow input keys pattern_keys solo velocity
            out_of_range switch realign cc_a cc_b outputs chord_change chase join_in_place keys_from ignore_hands
            count_from written_over in_degrees one_finger memory voicing register add_bass chord_rhythm drawn_order
            groove mpe bend_range rows fold sound level pan);
        for slot in PatternId::all().take(3) {
            let mut edit = |edit: Box<dyn Fn(&mut Pattern)>| {
                all.push(Box::new(move |preset| edit(preset.pattern_mut(id, slot))))
            };
            edit(Box::new(|pattern| *pattern = Pattern::default()));
            edit(Box::new(|pattern| pattern.direction = Direction::Forward));
            edit(Box::new(|pattern| pattern.rate = None));
            for steps in [1, 4, 19, 100] {
                edit(Box::new(move |pattern| pattern.resize(pattern.length().min(StepCount::of(steps)))));
            }
            edit(Box::new(|pattern| pattern.steps_mut().iter_mut().for_each(Step::clear_controls)));
            edit(Box::new(|pattern| {
                pattern.row_lengths().to_vec().into_iter().for_each(|row| pattern.set_row_length(row.0, None))
            }));
            edit(Box::new(|pattern| pattern.steps_mut().iter_mut().for_each(|step| step.value = None)));
            for kind in LaneKind::all() {
                edit(Box::new(move |pattern| pattern.clear_lane(kind)));
            }
            for index in 0..19 {
                edit(Box::new(move |pattern| _ = pattern.steps_mut().get_mut(index).map(std::mem::take)));
            }
        }
    }
    for id in ParamId::all().filter(
        |id| !matches!(id, ParamId::Track(track, param) if track.index() > 3 || *param == TrackParam::On),
    ) {
        all.push(Box::new(move |preset| preset.params.set(id, Params::default().get(id))));
    }
    all
}

/// The lines of `value` that a default one does not have.
fn unusual<T: std::fmt::Debug + Default>(value: &T) -> String {
    let (own, usual) = (format!("{value:#?}"), format!("{:#?}", T::default()));
    own.split(",\n    ")
        .map(|part| part.split_whitespace().collect::<String>())
        .filter(|part| !usual.split_whitespace().collect::<String>().contains(part))
        .collect::<Vec<_>>()
        .join(" ")
}

/// Panics if `check` finds a fault, with the simplest preset on which it still does.
pub fn assert_holds(mut preset: Preset, check: impl Fn(&Preset) -> Result<(), String>) {
    let Err(mut fault) = check(&preset) else { return };
    let simplifications = simplifications();
    for simplify in simplifications.iter().chain(&simplifications) {
        let mut simpler = preset.clone();
        simplify(&mut simpler);
        if let Some(Err(same)) = (simpler != preset).then(|| check(&simpler)) {
            (preset, fault) = (simpler, same);
        }
    }
    _ = write!(fault, "\n{} {:?}", unusual(&preset.params.global), preset.document.transpose);
    for id in TrackId::all().filter(|&id| preset.params.track(id).on) {
        let track = preset.document.track(id);
        _ = write!(
            fault,
            "\n{id}: {} {} {:?}",
            unusual(preset.params.track(id)),
            unusual(&track.setup),
            track.chain
        );
        for pattern in PatternId::all()
            .map(|slot| track.pattern(slot))
            .filter(|&pattern| *pattern != Pattern::new(pattern.length()))
        {
            let lanes = LaneKind::all().filter(|&kind| *pattern.lane(kind) != Lane::default()).map(|kind| {
                (
                    kind,
                    pattern.lane(kind).values(),
                    pattern.lane(kind).length(),
                    pattern.lane(kind).curve().shape,
                )
            });
            _ = write!(
                fault,
                "\n  {} steps {} {:?} {:?}",
                pattern.steps().len(),
                pattern.direction,
                pattern.rate,
                lanes.collect::<Vec<_>>()
            );
            for (index, step) in
                pattern.steps().iter().enumerate().filter(|(_, step)| **step != Step::default()).take(20)
            {
                _ = write!(
                    fault,
                    "\n    {index}: {} {:?} {:?}",
                    step.trig,
                    step.value,
                    step.chord.map(|chord| chord.to_string())
                );
                step.controls()
                    .iter()
                    .for_each(|control| _ = write!(fault, " {}@{}", control.message(), control.offset()));
                step.notes().iter().for_each(|note| {
                    _ = write!(fault, " {}*{}{:+}", note.tone, note.length, note.offset.steps())
                });
            }
        }
    }
    panic!("{fault}");
}
