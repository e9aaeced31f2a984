//! Input, the first stage: MIDI comes in, and each track gets keys. Whatever no track takes passes
//! through.

mod controllers;
mod hand;
mod held_notes;
mod pedals;
mod through;

pub(crate) use hand::{Hand, KeyChange, KeyChangeKind, Patience};
pub use held_notes::{HeldKey, HeldNoteBuffer};
pub(crate) use through::{Key, TIMBRE, Through};

use crate::event::{Action, Input};
use crate::settings::Settings;
use crate::time::{Clock, NEVER, Sample};
use crate::track_set::TrackSet;
use alberti_model::{Channel, Data, Latch, Message, OutputSet, Pitch, TrackId, Value, Velocity};
use arrayvec::ArrayVec;
use pedals::Pedals;

/// Keys within this many milliseconds of the first are one chord.
pub(crate) const CHORD_SPREAD_MS: u8 = 40;
/// A note that a host sends as the song starts is only a tail if it ends within so many milliseconds.
const TAIL_MS: u8 = 10;

/// What the input stage works with on one sample.
pub(crate) struct Scope<'a> {
    pub(crate) now: Sample,
    pub(crate) settings: &'a Settings,
    pub(crate) clock: &'a Clock,
    pub(crate) through: &'a mut dyn Through,
}

impl Scope<'_> {
    fn bypass(&self) -> bool {
        self.settings.params.global.bypass
    }

    fn pass(&mut self, message: Message) {
        self.through.send(message, OutputSet::ALL);
    }
}

/// A key under a finger.
#[derive(Clone, Copy, Debug)]
struct DownKey {
    key: Key,
    velocity: Velocity,
    struck: Sample,
    /// It was played for a recording, and is no track's.
    recorded: bool,
    /// A note-off up to this sample belongs to the key's note before, and is passed over.
    skips_note_off: Option<Sample>,
}

#[derive(Debug, Default)]
pub(crate) struct InputStage {
    hands: [Hand; TrackId::COUNT],
    /// In press order, for a track that begins to listen while they are down.
    down: ArrayVec<DownKey, 128>,
    pedals: Pedals,
    /// When the song last started or jumped.
    jumped: Option<Sample>,
    /// The tracks whose keys have changed since this was last taken.
    pub(crate) changed: TrackSet,
}

fn matcher(channel: Option<Channel>, pitch: Option<Pitch>) -> impl Fn(Key) -> bool + Copy {
    move |key| channel.is_none_or(|own| own == key.0) && pitch.is_none_or(|own| own == key.1)
}

impl InputStage {
    pub(crate) fn held(&self, id: TrackId) -> &HeldNoteBuffer {
        &self.hands[id.index()].held
    }

    /// The song starts or jumps on this sample, so a host may send the notes that are under way there.
    pub(crate) fn note_jump(&mut self, now: Sample) {
        self.jumped = Some(now);
    }

    /// Takes one action. `later` is what follows it on the same sample.
    pub(crate) fn take(&mut self, action: Action, later: &[Input], scope: &mut Scope) {
        match action {
            Action::Midi(Message::NoteOn(channel, pitch, velocity)) => {
                self.press((channel, pitch), velocity, later, scope)
            }
            Action::Midi(Message::NoteOff(channel, pitch, velocity)) => {
                let down = self.down.iter_mut().find(|down| down.key == (channel, pitch));
                if down.and_then(|down| down.skips_note_off.take()).is_none_or(|until| until < scope.now) {
                    self.release(Some(channel), Some(pitch), velocity, scope);
                }
            }
            Action::Midi(Message::Control(channel, pedal @ (Data::SUSTAIN | Data::SOSTENUTO), value)) => {
                self.pedal(channel, pedal, value, scope)
            }
            Action::Midi(message @ Message::Control(channel, number, _)) if number.ends_notes() => {
                self.forget(Some(channel), None, scope);
                scope.through.end_channel(scope.now, channel);
                self.lift_pedals(Some(channel), scope);
                scope.pass(message);
            }
            Action::Midi(message @ Message::Control(channel, Data::RESET_CONTROLLERS, _)) => {
                self.lift_pedals(Some(channel), scope);
                controllers::route(message, scope);
            }
            Action::Midi(message) => controllers::route(message, scope),
            Action::Release(channel, pitch) => self.release(channel, pitch, Data::default(), scope),
            Action::Choke(channel, pitch) => self.forget(channel, pitch, scope),
            Action::Latch(id, channel, pitch, velocity) => {
                let hand = &mut self.hands[id.index()];
                if hand.held.latch != Latch::Off {
                    hand.press(
                        scope.now,
                        Patience::of(id, scope.settings, scope.clock),
                        (channel, pitch),
                        velocity,
                    );
                    hand.release(scope.now, Some(channel), Some(pitch), None);
                    self.changed.set(id, true);
                }
            }
            Action::Panic => {
                self.forget(None, None, scope);
                self.lift_pedals(None, scope);
            }
            Action::Audition(..) | Action::Sound(..) | Action::Fire(_) => {}
        }
    }

    /// Sends the expressions among one sample's input to their notes, once the tracks have played.
    pub(crate) fn send_expressions(inputs: &[Input], scope: &mut Scope) {
        for input in inputs {
            if let Action::Midi(message) = input.action {
                controllers::follow_notes(message, scope);
            }
        }
    }

    fn press(&mut self, key: Key, velocity: Velocity, later: &[Input], scope: &mut Scope) {
        let (now, settings, (channel, pitch)) = (scope.now, scope.settings, key);
        // Where one note of a clip ends as the next begins, hosts send the two in either order.
        let ends_it =
            |input: &Input| matches!(input.action, Action::Midi(Message::NoteOff(c, p, _)) if (c, p) == key);
        let earlier = self.down.iter().find(|down| down.key == key).copied();
        let is_tail = |down: DownKey| self.jumped == Some(now) && down.struck == now;
        let skips_note_off = match (earlier, later.iter().any(ends_it)) {
            (Some(down), true) if down.struck < now || down.skips_note_off.is_some() => {
                self.release(Some(channel), Some(pitch), Data::default(), scope);
                Some(now)
            }
            (Some(down), false) if is_tail(down) => Some(now + scope.clock.samples(TAIL_MS)),
            _ => None,
        };
        self.down.retain(|down| down.key != key);
        scope.through.forget_touch(key);
        let recorded = settings.monitor.is_some();
        let _ = self.down.try_push(DownKey { key, velocity, struck: now, recorded, skips_note_off });

        let (nearby, mut taken) = (settings.listeners(|setup| setup.hears_channel(channel)), false);
        for id in nearby.iter() {
            let (hand, patience) = (&mut self.hands[id.index()], Patience::of(id, settings, scope.clock));
            if settings.setup(id).keys.contains(pitch) {
                hand.press(now, patience, key, velocity);
                taken = true;
            } else {
                hand.press_nearby(now, patience);
            }
        }
        self.changed |= nearby;
        if !taken || scope.bypass() {
            let monitor = settings.monitor.filter(|_| !scope.bypass()).map(|id| settings.setup(id));
            let channel = monitor.and_then(|setup| setup.channel).unwrap_or(channel);
            scope.through.hold(
                now,
                key,
                channel,
                velocity,
                monitor.map_or(OutputSet::ALL, |setup| setup.outputs),
            );
        }
    }

    pub(crate) fn release(
        &mut self,
        channel: Option<Channel>,
        pitch: Option<Pitch>,
        velocity: Data,
        scope: &mut Scope,
    ) {
        let matches = matcher(channel, pitch);
        self.down.retain(|down| !matches(down.key));
        let pedals = &self.pedals;
        let ringing = pedals.ringing(scope);
        scope.through.let_go(scope.now, velocity, &|key| matches(key) && !pedals.holds(ringing, key));
        for id in TrackId::all() {
            if self.hands[id.index()].release(scope.now, channel, pitch, self.jumped) {
                self.changed.set(id, true);
            }
        }
        self.reconsider_chords(scope.now);
    }

    /// Has every track play its open chord again, if old keys have just made way on any of them.
    fn reconsider_chords(&mut self, now: Sample) {
        if self.hands.iter().any(Hand::is_making_way) {
            for id in TrackId::all().filter(|id| self.hands[id.index()].reconsider(now)) {
                self.changed.set(id, true);
            }
        }
    }

    /// Drops keys, latched or not, and ends their notes at once. If all match, so does every note.
    fn forget(&mut self, channel: Option<Channel>, pitch: Option<Pitch>, scope: &mut Scope) {
        let (matches, all) = (matcher(channel, pitch), channel.is_none() && pitch.is_none());
        self.down.retain(|down| !matches(down.key));
        let concerned = TrackSet::matching(|id| self.held(id).has_any(channel, pitch));
        self.change_keys(concerned, KeyChangeKind::Forced, |keys| keys.forget(channel, pitch));
        scope.through.end(scope.now, &|key| all || key.is_some_and(matches));
    }

    fn change_keys(&mut self, tracks: TrackSet, kind: KeyChangeKind, change: impl Fn(&mut HeldNoteBuffer)) {
        tracks.iter().for_each(|id| self.hands[id.index()].change(kind, &change));
        self.changed |= tracks;
    }

    /// Has a track's keys passed on again, as what they stand for has changed.
    pub(crate) fn refresh(&mut self, id: TrackId) {
        self.change_keys(TrackSet::only(id), KeyChangeKind::Single, |_| {});
    }

    pub(crate) fn set_latch(&mut self, id: TrackId, latch: Latch) {
        if self.held(id).latch != latch {
            self.change_keys(TrackSet::only(id), KeyChangeKind::Single, |keys| keys.set_latch(latch));
        }
    }

    /// Lets go of every key and pedal, as the host will send no note-offs. A latched chord stays.
    pub(crate) fn reset(&mut self, scope: &mut Scope) {
        self.lift_pedals(None, scope);
        self.release(None, None, Data::default(), scope);
        self.change_keys(TrackSet::ALL, KeyChangeKind::Forced, |_| {});
    }

    /// Gives a track the keys that it now listens to, and takes away the others.
    pub(crate) fn listen_again(&mut self, id: TrackId, scope: &mut Scope) {
        let (now, setup, on) = (scope.now, scope.settings.setup(id), scope.settings.params.track(id).on);
        self.hands[id.index()].change(KeyChangeKind::Forced, |keys| {
            keys.retain(|key| on && setup.hears(key.channel, key.pitch));
            self.pedals.tell(keys, |channel| on && setup.hears_channel(channel));
            for &DownKey { key: (channel, pitch), velocity, recorded, .. } in &self.down {
                if on && !recorded && setup.hears(channel, pitch) && keys.get(pitch).is_none() {
                    keys.press_in_chord(channel, pitch, velocity, now, NEVER);
                }
            }
        });
        self.changed.set(id, true);
        if on && !scope.bypass() && scope.settings.monitor.is_none() {
            scope.through.let_go(now, Data::default(), &|key| setup.hears(key.0, key.1));
        }
        self.reroute_pedals(scope);
    }

    /// Closes one sample's input for a track, and says what became of its keys.
    pub(crate) fn settle(&mut self, id: TrackId, now: Sample, may_wait: bool) -> Option<KeyChange> {
        self.hands[id.index()].settle(now, may_wait)
    }

    /// When a track's keys must be settled again, even if nothing is played.
    pub(crate) fn alarm(&self, id: TrackId) -> Sample {
        self.hands[id.index()].alarm()
    }
}
