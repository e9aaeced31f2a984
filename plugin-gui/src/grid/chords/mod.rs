//! The chords of a Chords track: the chart, the strip, the key's chords and the tracks that follow.

mod chart;
pub mod followers;
mod library;
mod palette;
pub mod played;
pub mod side;
mod spans;
pub mod strip;
pub mod voices;

use crate::session::Session;
use alberti_model::{
    Chord, ChordSymbol, Key, Message, Performance, Pitch, Scale, ScaleSet, TICKS_PER_BEAT, TimedMessage,
    TrackId, Value, Velocity, guess_key,
};
use egui::{Rect, Ui};
pub use spans::Spans;

/// What the chord editor remembers between frames.
#[derive(Default)]
pub struct Chords {
    chart: chart::ChartLine,
    library: library::Library,
    pub strip: strip::Strip,
    /// While no scale is set, the key that the chart seemed to be in, with the Key at that time. It
    /// is not guessed again on every click, or the chords on offer would move under the pointer.
    guessed: Option<(Key, (Key, Scale))>,
}

impl Chords {
    /// Another pattern is shown, or a whole chart was written.
    pub fn start_afresh(&mut self, session: &Session) {
        let symbols: Vec<_> = session.pattern().chords().map(|(_, symbol)| symbol).collect();
        self.guessed = guess_key(&symbols).map(|guess| (session.preset().params.global.key, guess));
        self.chart.forget_draft();
    }

    /// The key and scale whose chords are on offer.
    fn key(&self, session: &Session) -> (Key, ScaleSet) {
        let (key, scale) = (session.preset().params.global.key, session.preset().scale());
        match self.guessed {
            _ if scale != Scale::Chromatic => (key, scale),
            Some((then, (guess, scale))) if then == key => (guess, scale.set()),
            _ => (key, Scale::Major.set()),
        }
    }

    /// The line for typing a chart, and the ready-made progressions.
    pub fn chart_row(&mut self, ui: &mut Ui, session: &mut Session) {
        let mut written = self.chart.show(ui, session, library::BUTTON_WIDTH);
        if let Some(symbols) = self.library.show(ui, self.key(session).0) {
            written = self.chart.lay_out(session, "Progression", &symbols);
            hear(session, session.track, &symbols);
        }
        if written {
            self.start_afresh(session);
        }
    }

    /// The key's chords and what could come next. One can be dropped on `strip`.
    pub fn palette(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        columns: &super::view::Columns,
        session: &mut Session,
    ) {
        let Some((symbol, taken)) = palette::show(ui, rect, session, self.key(session)) else { return };
        match taken {
            palette::Taken::Heard => {}
            palette::Taken::Added => self.append(session, symbol),
            palette::Taken::Dropped(point) if columns.cells.union(columns.strip).contains(point) => {
                let mut spans = Spans::of(session);
                match spans.at(columns.step_at(point.x)) {
                    Some(index) => {
                        spans.list[index].symbol = symbol;
                        spans.write(session, "Change Chord");
                    }
                    None => self.append(session, symbol),
                }
            }
            palette::Taken::Dropped(_) => return,
        }
        hear(session, session.track, &[symbol]);
    }

    /// Adds a chord after the last, and makes room for it.
    pub fn append(&self, session: &mut Session, symbol: ChordSymbol) {
        let mut spans = Spans::of(session);
        if spans.list.is_empty() {
            self.chart.lay_out(session, "Add Chord", &[symbol]);
        } else {
            spans.list.push(spans::Span { symbol, steps: session.steps_in(self.chart.chord_ticks(session)) });
            spans.write(session, "Add Chord");
        }
    }
}

/// The notes that a track plays for a symbol, before any transposition.
fn voiced(session: &Session, track: TrackId, symbol: ChordSymbol) -> Vec<Pitch> {
    let (preset, setup) = (session.preset(), &session.preset().document.track(track).setup);
    let chord = symbol.resolve(preset.params.global.key, preset.scale());
    chord
        .map(|chord| chord.voiced(setup.voicing, setup.register, setup.add_bass).to_vec())
        .unwrap_or_default()
}

/// The keys that stand in while none is held: the first chord that the track follows, or C major.
pub fn stand_in(session: &Session) -> Vec<Pitch> {
    let first = |leader| {
        let (_, symbol) = session.preset().pattern(leader, session.pattern_id_of(leader)).chords().next()?;
        Some(voiced(session, leader, symbol)).filter(|keys| !keys.is_empty())
    };
    strip::chord_leader(session).and_then(first).unwrap_or(Pitch::C_MAJOR.into())
}

/// Plays chords one after another as a track voices them, unless that would clash with its playing.
fn hear(session: &Session, track: TrackId, symbols: &[ChordSymbol]) {
    const BEATS: f64 = 1.5;
    if session.status.tracks[track.index()].playhead.is_some() {
        return;
    }
    let channel = session.preset().document.track(track).setup.channel.unwrap_or_default();
    let mut messages = Vec::new();
    for (index, &symbol) in symbols.iter().enumerate() {
        let (start, pitches) = (index as f64 * BEATS, voiced(session, track, symbol));
        let at = |beat, message| TimedMessage { beat, track: Some(track), message };
        let end = start + BEATS - 4.0 / TICKS_PER_BEAT as f64;
        messages.extend(
            pitches.iter().map(|&pitch| at(start, Message::NoteOn(channel, pitch, Velocity::default()))),
        );
        messages.extend(pitches.iter().map(|&pitch| at(end, Message::off(channel, pitch))));
    }
    let end = symbols.len() as f64 * BEATS;
    session.host.remote().audition(Some(&Performance { messages, end, ..Performance::default() }));
}

/// The name of the chord that these keys make, with the sharps or flats of the key.
pub fn name_of(session: &Session, keys: impl IntoIterator<Item = Pitch>) -> Option<String> {
    let preset = session.preset();
    Chord::of_keys(keys).map(|chord| chord.name_in(preset.params.global.key, preset.scale()))
}
