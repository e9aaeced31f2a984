//! One track as it plays: its history, its caches, and the way from one to the ledger.

use super::course::Course;
use crate::feel::{Striking, Struck};
use crate::harmony::{Chart, ChordChange, Harmony};
use crate::ledger::{Cause, Ledger, News, SentControllers};
use crate::plan::controllers::{self, Control, Stretch};
use crate::plan::{self, Agenda, Context, Ending};
use crate::settings::Settings;
use crate::steps::{Downbeats, Timing, TrackView};
use crate::time::{Clock, NEVER, Sample, Tick, TrackTime};
use alberti_model::TrackId;

#[derive(Debug)]
pub(super) struct Player {
    // History: what the song's position cannot tell.
    pub(super) time: TrackTime,
    pub(super) harmony: Harmony,
    pub(super) course: Course,
    pub(super) struck: Struck,
    pub(super) controllers: SentControllers,
    /// Mute as it acts. A scene can put a change of it off until a line.
    pub(super) is_muted: bool,
    pub(super) mute_line: Option<Tick>,

    // Caches: each follows from the history and the settings.
    pub(super) agenda: Agenda,
    pub(super) stretch: Option<Stretch>,
    pub(super) chart: Option<Chart>,
    pub(super) downbeats: Downbeats,
    pub(super) is_audible: bool,
    /// The order goes on from note to note, as the track need not be the same from any start.
    pub(super) carries_on: bool,
    /// When it must next play, take up a change, and send a controller.
    pub(super) due: Sample,
    pub(super) alarm: Sample,
    pub(super) controllers_due: Sample,

    // What has happened on this sample, and is yet to be acted on.
    pub(super) change: Option<ChordChange>,
    pub(super) news: Option<News>,
    /// It has another source or preset, or has gone on or off, and starts afresh.
    pub(super) is_replaced: bool,
    /// What its keys stand for may have changed.
    pub(super) reshapes: bool,
    /// A key or a scene has chosen its pattern.
    pub(super) is_chosen: bool,
    /// Every controller's value must be looked up.
    pub(super) looks_up: bool,
}

impl Player {
    pub(super) fn new(clock: &Clock) -> Self {
        Self {
            time: TrackTime::new(clock, None),
            harmony: Harmony::default(),
            course: Course::default(),
            struck: Struck::default(),
            controllers: SentControllers::default(),
            is_muted: false,
            mute_line: None,
            agenda: Agenda::default(),
            stretch: None,
            chart: None,
            downbeats: Downbeats::NONE,
            is_audible: false,
            carries_on: false,
            due: NEVER,
            alarm: NEVER,
            controllers_due: NEVER,
            change: None,
            news: None,
            is_replaced: true,
            reshapes: false,
            is_chosen: false,
            looks_up: false,
        }
    }

    #[inline]
    pub(super) fn view<'a>(&'a self, id: TrackId, settings: &'a Settings) -> TrackView<'a> {
        TrackView::new(id, settings, &self.time, &self.downbeats)
    }

    /// Has the ledger compare its notes on this sample, for this `cause` at least.
    pub(super) fn report(&mut self, cause: Cause) -> &mut News {
        let news = self.news.get_or_insert_default();
        news.cause = news.cause.max(cause);
        news
    }

    /// Ends all that it sounds. Its pattern runs on.
    pub(super) fn silence(&mut self) {
        self.struck.clear(false);
        self.harmony.forget_latched();
        self.report(Cause::Stop);
    }

    /// Plays all that is due on the sample `now`. Without a `ledger`, that lies in the past and is not
    /// heard. Returns `true` if its followers have something new to hear.
    #[inline]
    pub(super) fn play(
        &mut self,
        id: TrackId,
        settings: &Settings,
        now: Sample,
        ending: Option<Ending>,
        ledger: Option<&mut Ledger>,
    ) -> bool {
        let Self { time, downbeats, harmony, course, agenda, struck, .. } = self;
        let (track, line) = (&TrackView::new(id, settings, time, downbeats), &time.line);
        let cx =
            &Context { track, chord: &harmony.chord, from: course.from, carries_on: self.carries_on, ending };
        let (first, until) = (line.first_tick_of(now), line.first_tick_of(now + 1));

        struck.forget_ended(first);
        let mut next = Tick::INFINITY;
        if !course.is_waiting {
            next = plan::plan(cx, &mut course.progress, agenda, until, &mut Striking::new(cx, struck));
        }
        struck.begin_notes(time, until);
        let Some(ledger) = ledger else {
            self.due = line.due(next.min(struck.next_strummed())).min(self.alarm).max(now + 1);
            return std::mem::take(&mut struck.has_new_lead);
        };
        struck.begin_echoes(cx, first, until);

        let is_revised = std::mem::take(&mut struck.is_revised);
        let news = self.news.take().or(is_revised.then(News::default));
        ledger.follow(now, track, struck, self.is_audible, news);
        self.due = line.due(if struck.next() < next { struck.next() } else { next }).min(self.alarm);
        if self.controllers_due <= now {
            self.play_controllers(id, settings, now, ledger);
        }
        self.due = self.due.min(self.controllers_due).max(now + 1);
        std::mem::take(&mut self.struck.has_new_lead)
    }

    #[inline(never)]
    fn play_controllers(&mut self, id: TrackId, settings: &Settings, now: Sample, ledger: &mut Ledger) {
        let Self { time, downbeats, course, controllers: sent, .. } = self;
        let (track, keys) =
            (&TrackView::new(id, settings, time, downbeats), self.harmony.chord.keys.by_pitch());
        self.controllers_due = NEVER;
        let part = course.progress.parts.first().filter(|_| self.is_audible && track.index.has_controls());
        let Some(phrase) = part.map(|part| &part.phrase) else { return sent.release(ledger) };
        if course.is_waiting {
            return;
        }
        // Under MPE they go to the zone's manager.
        let (setup, key) = (track.setup(), keys.first().filter(|_| track.setup().needs_keys()));
        let channel = setup.channel.or(key.map(|key| key.channel)).filter(|_| !setup.mpe).unwrap_or_default();
        let mut looks_up =
            sent.address(ledger, (id, channel, setup.outputs)) | std::mem::take(&mut self.looks_up);

        let timing = Timing::new(track, phrase);
        let until = timing.before(now + 1);
        let next =
            controllers::between(track, phrase, (timing.before(now), until), &mut self.stretch, |control| {
                match control {
                    Control::Written(message) => sent.send(ledger, message),
                    Control::Curve(message) => sent.send_change(ledger, message),
                    Control::NewPattern => looks_up = true,
                }
            });
        if looks_up {
            let values = plan::values_before(track, phrase, until, setup.needs_keys() && !self.carries_on);
            sent.set_all(ledger, values.iter().map(|value| (value.controller, value.message)));
        }
        self.controllers_due = time.line.due(timing.heard(next));
    }
}
