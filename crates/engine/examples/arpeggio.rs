//! Plays one bar of an arpeggio with [`ArpeggiatorCore`] alone, block by block as a host would.

use alberti_engine::{ArpeggiatorCore, Block, Input, Transport};
use alberti_model::{Channel, Message, Octaves, Order, Preset, Rate, TrackId, Velocity};

const SAMPLE_RATE: f64 = 48_000.0;
const FRAMES: u32 = 480;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut preset = Preset::default();
    let track = preset.params.track_mut(TrackId::FIRST);
    (track.order, track.rate, track.octaves) = (Order::UpDown, Rate::SIXTEENTH, Octaves::Up1);

    // All allocation happens here, before the audio thread would start.
    let mut core = ArpeggiatorCore::new(&preset);
    let mut events = Vec::with_capacity(4096);
    let mut inputs = Vec::new();
    for key in ["C4", "E4", "G4"] {
        inputs.push(Input::midi(0, Message::NoteOn(Channel::default(), key.parse()?, Velocity::default())));
    }

    for start in (0..96_000).step_by(FRAMES as usize) {
        let beat = f64::from(start) / SAMPLE_RATE * 2.0;
        let transport =
            Transport { playing: true, beat: Some(beat), tempo: Some(120.0), ..Transport::default() };
        core.process(&Block { frames: FRAMES, sample_rate: SAMPLE_RATE, transport }, &inputs, &mut events);
        inputs.clear();
        for event in events.drain(..) {
            println!("{:6}  {}", start + event.offset, event.message);
        }
    }
    Ok(())
}
