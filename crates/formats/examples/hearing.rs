//! Measures chord hearing on POP909-CL. A beat is right when the chord heard in its middle has
//! exactly the pitch classes of its label.
//!
//! `cargo run --release -p alberti-formats --example hearing -- POP909_processed 601 699`

mod pop909;

use alberti_formats::hearing::hear_chords;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let songs = pop909::songs_from_arguments()?;
    let (mut right, mut counted) = (0, 0);
    for song in &songs {
        let heard = hear_chords(&song.music);
        for (beat, label) in song.labels.iter().enumerate().filter(|(_, label)| label.is_some()) {
            let middle = beat as f64 + 0.5;
            let here = heard.iter().find(|chord| (chord.beat..chord.beat + chord.length).contains(&middle));
            right += u32::from(here.and_then(|here| here.chord).map(pop909::classes) == *label);
            counted += 1;
        }
    }
    let share = 100.0 * f64::from(right) / f64::from(counted);
    println!("{} songs: {right} of {counted} beats right, {share:.1} %", songs.len());
    Ok(())
}
