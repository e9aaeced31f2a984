//! When a step plays.

use crate::value::find_name;

/// Something that is true or false each time a step comes round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    /// This is the first time through the pattern.
    First,
    /// The Fill parameter is on.
    Fill,
    /// The last step that was in doubt, by chance or by a condition, did play.
    Previous,
    /// This is pass `.0` of every `.1`, counted from 1.
    Pass(u8, u8),
}

const TESTS: [Test; 38] = {
    let mut tests = [Test::First; 38];
    (tests[1], tests[2]) = (Test::Fill, Test::Previous);
    let (mut at, mut pass, mut every) = (3, 1, 2);
    while at < tests.len() {
        tests[at] = Test::Pass(pass, every);
        (pass, every) = if pass == every { (1, every + 1) } else { (pass + 1, every) };
        at += 1;
    }
    tests
};

fn name(raw: i32) -> String {
    let Some((test, wanted)) = Condition(raw as u8).rule() else { return "Always".into() };
    let not = if wanted { "" } else { "Not " };
    match test {
        Test::Pass(pass, every) => format!("{not}{pass}:{every}"),
        _ => format!("{not}{test:?}"),
    }
}

ranged! {
    /// `Always`, a [`Test`] such as `1:4` or `Fill`, or its negation such as `Not Fill`.
    Condition(u8): 0, 2 * TESTS.len() as i32, default 0,
    named: true,
    spell: name,
    read: |text| find_name((0..=2 * TESTS.len() as i32).map(name), &text.replace('!', "not")),
}

impl Condition {
    /// The test, and the result that lets the step play; `None` if it always does.
    #[inline]
    pub fn rule(self) -> Option<(Test, bool)> {
        let index = usize::from(self.0.checked_sub(1)?);
        Some((TESTS[index % TESTS.len()], index < TESTS.len()))
    }
}
