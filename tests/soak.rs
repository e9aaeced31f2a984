//! A day of everything at once. It is a program of its own, as it weighs the whole heap.
#![cfg(all(target_os = "linux", target_env = "gnu"))]

mod daw;

use alberti_engine::link::{self, Live};
use alberti_engine::{Block, Input, Outlet, Outlets, Transport};
use alberti_model::arbitrary::Maker;
use alberti_model::{Destination, Message, ParamId, Preset, ProgramId, ProgramMessage, Value};
use daw::clap::Clap;
use daw::{Sounding, state_of};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

#[global_allocator]
static ALLOCATOR: nice_assert_no_alloc::AllocDisabler = nice_assert_no_alloc::AllocDisabler;

/// The lowest rate, since the day is about events and the samples between them only cost time.
const SAMPLE_RATE: f64 = 8000.0;
/// Each hour is this many spells of ten seconds, and the other thread acts once in each.
const SPELLS: u32 = 360;

/// The bytes that this process and the plugin have allocated.
fn heap() -> usize {
    unsafe extern "C" {
        fn mallinfo2() -> Info;
    }
    #[repr(C)]
    struct Info([usize; 10]);
    // SAFETY: glibc's function takes nothing and returns ten sizes.
    let Info([_, _, _, _, mapped, _, _, in_use, ..]) = unsafe { mallinfo2() };
    mapped + in_use
}

/// Leaves out ports, and the note-offs of programs, which go out whether or not their note sounds.
fn tamed(mut preset: Preset) -> Preset {
    let is_off = |message: &ProgramMessage| matches!(message.message(), Some(Message::NoteOff(..)));
    for id in ProgramId::all() {
        if preset.document.programs[id.index()].messages.iter().any(is_off) {
            let messages = &mut preset.document.program_mut(id).messages;
            *messages = messages.iter().filter(|message| !is_off(message)).copied().collect();
        }
    }
    let ports = preset.document.outputs.iter_mut().filter(|output| output.destination.port().is_some());
    ports.for_each(|output| output.destination = Destination::Host);
    preset
}

/// Plays a block. With it comes a parameter to automate, now and then.
type Process<'a> =
    dyn FnMut(&Block, &[(u32, [u8; 3])], Option<(ParamId, i32)>) -> Vec<(u32, Message)> + Send + 'a;

struct Player {
    maker: Maker,
    transport: Transport,
    sounding: Sounding,
    notes: u64,
}

impl Player {
    fn block(
        &mut self,
        process: &mut Process,
        frames: u32,
        input: &[(u32, [u8; 3])],
        param: Option<(ParamId, i32)>,
    ) {
        let output =
            process(&Block { frames, sample_rate: SAMPLE_RATE, transport: self.transport }, input, param);
        assert!(output.is_sorted_by_key(|event| event.0) && output.iter().all(|event| event.0 < frames));
        self.notes += output.iter().filter(|event| matches!(event.1, Message::NoteOn(..))).count() as u64;
        output.into_iter().for_each(|(_, message)| self.sounding.hear(message));
        let Transport { playing, beat: Some(beat), tempo: Some(tempo), looping, .. } = &mut self.transport
        else {
            return;
        };
        let moved = *beat + f64::from(u8::from(*playing)) * f64::from(frames) / SAMPLE_RATE * *tempo / 60.0;
        *beat = looping
            .filter(|&(_, to)| *beat < to && moved >= to)
            .map_or(moved, |(from, to)| from + (moved - to) % (to - from));
    }

    fn spell(&mut self, process: &mut Process) {
        let mut left = 10 * SAMPLE_RATE as u32;
        while left > 0 {
            let (maker, transport) = (&mut self.maker, &mut self.transport);
            let largest = [16, 512, 8192][maker.below(3)];
            let frames = (1 + maker.below(largest) as u32).min(left);
            let (channel, key, value) =
                (maker.below(2) as u8, 55 + maker.below(12) as u8, maker.below(128) as u8);
            let (mut message, mut param) = (None, None);
            match maker.below(100) {
                0..15 => message = Some([0x90 | channel, key, value]),
                15..30 => message = Some([0x80 | channel, key, 0]),
                30..33 => message = Some([0xB0 | channel, [64, 64, 66, 1, 20, 123][maker.below(6)], value]),
                33..40 => param = Some(maker.param()),
                40 => transport.playing = !maker.one_in(3),
                41 => transport.beat = Some(f64::from(maker.between(-400, 4000)) / 100.0),
                42 => transport.tempo = Some(f64::from(maker.between(400, 3000)) / 10.0),
                43 => transport.looping = maker.one_in(2).then_some((4.0, 5.0 + maker.below(40) as f64)),
                44 => transport.bar_beats = Some(f64::from(maker.between(3, 12)) / 2.0),
                _ => {}
            }
            let mut input = Vec::from_iter(message.map(|bytes| (maker.below(frames as usize) as u32, bytes)));
            // Often a key is the first of a chord, whose others come within 30 ms.
            if let Some(&(first, [status @ (0x80..0xA0), ..])) = input.first().filter(|_| maker.one_in(2)) {
                for _ in 0..3 {
                    let at = (first + maker.below(240) as u32).min(frames - 1);
                    input.push((at, [status, 55 + maker.below(12) as u8, value]));
                }
                input.sort_by_key(|event| event.0);
            }
            self.block(process, frames, &input, param);
            left -= frames;
        }
    }

    /// Lets go of keys and pedals and stops the song, with no panic to help.
    fn let_go(&mut self, process: &mut Process) {
        self.transport.playing = false;
        let releases = (0..2).flat_map(|channel| {
            (55..67)
                .map(move |key| [0x80 | channel, key, 0])
                .chain([64, 66].map(|pedal| [0xB0 | channel, pedal, 0]))
        });
        // A note that has only just started gets 10 ms.
        self.block(process, 100, &releases.map(|bytes| (0, bytes)).collect::<Vec<_>>(), None);
        assert!(self.sounding.0.is_empty(), "hanging: {:?}", self.sounding.0);
    }
}

/// Plays for 24 hours while `meddle` runs on this thread. Given no maker, it puts a new instance's
/// preset back, so that each hour ends with the same things in memory.
fn soak(process: &mut Process, mut meddle: impl FnMut(Option<&mut Maker>)) {
    let transport =
        Transport { beat: Some(0.0), tempo: Some(120.0), bar_beats: Some(4.0), ..Transport::default() };
    let mut player = Player { maker: Maker::new(24), transport, sounding: Sounding::default(), notes: 0 };
    let (mut maker, mut weights) = (Maker::new(7), Vec::with_capacity(24));
    for _ in 0..24 {
        let (played, meddled) = (AtomicU32::new(0), AtomicU32::new(0));
        std::thread::scope(|scope| {
            let audio = scope.spawn(|| {
                for spell in 0..SPELLS {
                    played.store(spell + 1, Relaxed);
                    player.spell(process);
                    // The other thread may overlap this one, but not fall behind it.
                    while meddled.load(Relaxed) < spell {
                        std::thread::yield_now();
                    }
                }
            });
            for spell in 0..SPELLS {
                while played.load(Relaxed) <= spell && !audio.is_finished() {
                    std::thread::yield_now();
                }
                meddle(Some(&mut maker));
                meddled.store(spell + 1, Relaxed);
            }
        });
        // Thrice, for each of the buffers that a score passes through.
        for _ in 0..3 {
            meddle(None);
            player.let_go(process);
        }
        weights.push(heap());
    }
    println!("{} notes; heap after each hour: {weights:?}", player.notes);
    assert!(player.notes > 1_000_000);
    assert!(weights[23] < weights[1] + 200_000, "{weights:?}");
}

struct Heard(Vec<(u32, Message)>);

impl Outlets for Heard {
    fn send(&mut self, _: Outlet, offset: u32, message: Message) -> bool {
        nice_assert_no_alloc::permit_alloc(|| self.0.push((offset, message)));
        true
    }
}

fn play_live(
    live: &mut Live,
    block: &Block,
    input: &[(u32, [u8; 3])],
    param: Option<(ParamId, i32)>,
) -> Vec<(u32, Message)> {
    let mut inputs = input
        .iter()
        .map(|(offset, bytes)| Input::midi(*offset, Message::from_bytes(bytes).unwrap()))
        .collect();
    let mut heard = Heard(Vec::new());
    nice_assert_no_alloc::assert_no_alloc(|| {
        live.take_score();
        param.into_iter().for_each(|(id, raw)| live.engine().core_mut().set_param(id, raw));
        live.process(block, &mut inputs, &mut heard);
    });
    heard.0
}

#[test]
fn a_day_of_playing_hangs_no_note_allocates_nothing_and_does_not_grow() {
    // The built CLAP, while the host loads states.
    let Clap { mut audio, mut main } = Clap::new(SAMPLE_RATE);
    let (params, mut blocks) = (main.params(), 0_u32);
    let mut process = |block: &Block, input: &[_], param: Option<(ParamId, i32)>| {
        if let Some((id, raw)) = param {
            let ((clap_id, highest), spec) = (params[&id.name()], id.spec());
            audio.automate(clap_id, f64::from(raw - spec.min) / f64::from(spec.max - spec.min) * highest);
        }
        blocks += 1;
        if blocks.is_multiple_of(5000) {
            audio.reset();
        }
        audio.process(block, input)
    };
    soak(&mut process, |maker| {
        let preset =
            maker.map_or(Some(Preset::default()), |maker| maker.one_in(6).then(|| tamed(maker.preset())));
        preset.into_iter().for_each(|preset| assert!(main.load(state_of(&preset).to_string().as_bytes())));
        main.idle();
    });

    // A host cannot edit, so edits are made where the editor makes them: on the engine's remote.
    let mut preset = tamed(Maker::new(3).preset());
    let (mut live, remote) = link::open(&preset);
    let params = std::sync::Mutex::new(None);
    remote.watch(true);
    let mut process = |block: &Block, input: &[_], param| {
        params.lock().unwrap().take().iter().for_each(|params| live.engine().core_mut().set_params(params));
        play_live(&mut live, block, input, param)
    };
    soak(&mut process, |mut maker| {
        let is_new = maker.as_mut().is_none_or(|maker| maker.one_in(30));
        match maker {
            Some(maker) if !is_new => (0..3).for_each(|_| maker.edit(&mut preset)),
            maker => preset = maker.map(Maker::preset).unwrap_or_default(),
        }
        remote.publish(tamed(preset.clone()).document, is_new);
        if is_new {
            *params.lock().unwrap() = Some(preset.params);
        }
        remote.reports();
    });
}
