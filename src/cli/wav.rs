//! A performance on the preview synth, as a WAV file.

use crate::preview::Preview;
use alberti_model::{Document, Performance};
use anyhow::{Result, ensure};

const SAMPLE_RATE: u32 = 48_000;
/// Lets the last notes ring out.
const TAIL_SECONDS: f64 = 1.0;
const LIMIT_MINUTES: f64 = 120.0;

pub(super) fn synthesize(performance: &Performance, document: &Document) -> Result<Vec<u8>> {
    let seconds = |beat: f64| (beat - performance.start) * 60.0 / performance.tempo.bpm();
    let sample = |seconds: f64| (seconds * f64::from(SAMPLE_RATE)).round() as u32;
    let length = seconds(performance.end);
    ensure!(
        length <= LIMIT_MINUTES * 60.0,
        "a WAV file holds at most {LIMIT_MINUTES} minutes; ask for fewer --bars"
    );

    let spec = hound::WavSpec {
        channels: 2,
        sample_rate: SAMPLE_RATE,
        bits_per_sample: 16,
        sample_format: hound::SampleFormat::Int,
    };
    let mut bytes = std::io::Cursor::new(Vec::new());
    let mut writer = hound::WavWriter::new(&mut bytes, spec)?;
    let mut preview = Preview::new(document);
    let mut messages =
        performance.messages.iter().map(|timed| (sample(seconds(timed.beat)), timed)).peekable();
    let total = sample(length + TAIL_SECONDS);
    for start in (0..total).step_by(SAMPLE_RATE as usize) {
        let frames = (total - start).min(SAMPLE_RATE);
        let (mut left, mut right) = (vec![0.0; frames as usize], vec![0.0; frames as usize]);
        let audio = &mut [&mut left[..], &mut right[..]];
        preview.begin_block(SAMPLE_RATE.into(), true);
        while let Some((at, timed)) = messages.next_if(|&(at, _)| at < start + frames) {
            preview.hear(at.saturating_sub(start), timed.track, timed.message, audio);
        }
        preview.render_until(frames, audio);
        for value in left.into_iter().zip(right).flat_map(<[f32; 2]>::from) {
            writer.write_sample((value * f32::from(i16::MAX)).round() as i16)?;
        }
    }
    writer.finalize()?;
    Ok(bytes.into_inner())
}
