//! The controllers that a pattern's steps hold, sorted so that the value of each can be looked up.

use super::pattern::PatternIndex;
use alberti_model::{Control, Data, Direction, Message, Pattern};
use std::collections::BTreeMap;

/// The most controllers of one track whose values are looked up: all of MIDI's, and some parameters.
pub(crate) const MOST_CONTROLLERS: usize = 150;

/// Something on a synth that keeps the last value it was sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Controller {
    Bend,
    Pressure,
    Number(Data),
    /// A registered or other parameter, such as the bend range, and the data entry controller for it.
    Parameter(ParameterChoice, Data),
}

/// The parameter that data entry acts on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ParameterChoice {
    /// The controller that gave the number's low half: 100 if it is registered, or 98. 0 for none.
    low_controller: u8,
    number: [u8; 2],
}

impl ParameterChoice {
    /// Takes note of the next message, and says what that sets.
    pub(crate) fn follow(&mut self, message: Message) -> Controller {
        let Message::Control(_, number, value) = message else {
            return if matches!(message, Message::Bend(..)) {
                Controller::Bend
            } else {
                Controller::Pressure
            };
        };
        match number.get() {
            6 | 38 if self.low_controller != 0 => return Controller::Parameter(*self, number),
            own @ 98..=101 => {
                (self.low_controller, self.number[usize::from(own % 2)]) = (own & !1, value.get())
            }

            _ => {}
        }
        Controller::Number(number)
    }

    /// The controllers and values that make this choice.
    pub(crate) fn controls(self) -> [(u8, u8); 2] {
        [(self.low_controller + 1, self.number[1]), (self.low_controller, self.number[0])]
    }
}

impl Controller {
    /// Whether it only does something when it comes, as All Notes Off does, and keeps no value.
    pub(crate) fn is_command(self) -> bool {
        matches!(self, Self::Number(number) if matches!(number.get(), 96 | 97 | 120..))
    }

    /// Whether it spoils what comes after if it is left as it is: the bend, or a pedal.
    pub(crate) fn must_rest(self) -> bool {
        matches!(self, Self::Bend | Self::Number(Data::SUSTAIN | Data::SOSTENUTO))
    }
}

#[derive(Debug)]
pub(crate) struct ControllerValues {
    pub(super) controller: Controller,
    /// Marks the steps that set it.
    pub(crate) marks: Vec<u16>,
    /// In time order, each with its step and its place among that step's controls.
    values: Vec<(u16, u8, Control)>,
}

impl ControllerValues {
    /// Those of one step, each with its place among that step's controls.
    pub(crate) fn in_step(&self, step: usize) -> impl Iterator<Item = (u8, Control)> {
        let from = self.values.partition_point(|value| usize::from(value.0) < step);
        self.values[from..]
            .iter()
            .take_while(move |value| usize::from(value.0) == step)
            .map(|value| (value.1, value.2))
    }
}

pub(super) fn of(pattern: &Pattern) -> Vec<ControllerValues> {
    let (mut all, mut choice) = (BTreeMap::<_, Vec<_>>::new(), ParameterChoice::default());
    for (step, index) in pattern.steps().iter().zip(0..).filter(|_| !pattern.rest) {
        for (&control, place) in step.controls().iter().zip(0..) {
            all.entry(choice.follow(control.message())).or_default().push((index, place, control));
        }
    }
    let with_marks = |(controller, values): (_, Vec<(u16, u8, Control)>)| {
        let marks = match pattern.direction {
            Direction::Random => (0..pattern.steps().len() as u16).collect(),
            _ => values.iter().map(|value| value.0).collect(),
        };
        ControllerValues { controller, marks, values }
    };
    all.into_iter().map(with_marks).collect()
}

impl PatternIndex {
    /// The values that its steps hold for a controller, if they hold any.
    pub(crate) fn values_of(&self, controller: Controller) -> Option<&ControllerValues> {
        self.controllers.get(self.controllers.binary_search_by_key(&controller, |own| own.controller).ok()?)
    }
}
