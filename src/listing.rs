//! How hosts list the plugin: its ids, which are permanent, and its remote-control pages.

use crate::params::with_param;
use crate::plugin::Alberti;
use alberti_model::{GlobalParam, ParamId, TrackId, TrackParam, Value};
use nice_plug::prelude::*;

impl ClapPlugin for Alberti {
    const CLAP_ID: &'static str = "org.alberti.alberti";
    const CLAP_DESCRIPTION: Option<&'static str> = Some("Arpeggiator and step sequencer");
    const CLAP_MANUAL_URL: Option<&'static str> = None;
    const CLAP_SUPPORT_URL: Option<&'static str> = None;
    const CLAP_FEATURES: &'static [ClapFeature] =
        &[ClapFeature::NoteEffect, ClapFeature::Utility, ClapFeature::Stereo];

    fn remote_controls(&self, context: &mut impl RemoteControlsContext) {
        use {GlobalParam as G, TrackParam as T};
        let track_page = |track| {
            let params =
                [T::Order, T::Rate, T::Octaves, T::Gate, T::Swing, T::Transpose, T::Latch, T::Pattern];
            (format!("Track {track}"), params.map(|param| ParamId::Track(track, param)).to_vec())
        };
        let song = [G::Fill, G::Key, G::Scale, G::Seed, G::Run, G::Program, G::Preview, G::ChordWait]
            .map(ParamId::Global);
        let mutes = |name: &str, skip| {
            (
                name.into(),
                TrackId::all().skip(skip).take(8).map(|track| ParamId::Track(track, T::Mute)).collect(),
            )
        };
        let pages = [
            track_page(TrackId::FIRST),
            ("Song".into(), song.to_vec()),
            mutes("Mute 1-8", 0),
            mutes("Mute 9-16", 8),
        ];
        context.add_section("Alberti", |section| {
            for (name, params) in pages.into_iter().chain(TrackId::all().skip(1).map(track_page)) {
                section.add_page(name, |page| {
                    params
                        .iter()
                        .for_each(|&id| with_param!(self.store.param(id), param => page.add_param(param)));
                });
            }
        });
    }
}

impl Vst3Plugin for Alberti {
    const VST3_CLASS_ID: [u8; 16] = *b"AlbertiArpSeq001";
    /// Live and FL Studio route notes only out of an instrument.
    const VST3_SUBCATEGORIES: &'static [Vst3SubCategory] =
        &[Vst3SubCategory::Instrument, Vst3SubCategory::Tools];
}
