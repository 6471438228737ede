//! The configurations of a machine on a word.

use crate::exercise::WORD;
use crate::exercise::{Exercise, Feedback, Refusal, Setup};
use crate::grade::outcome::Graded;
use crate::grade::task::{Built, Marker, Type};
use crate::grade::worked::{self, Worked};
use crate::model::Word;

pub const TYPE: Type = Type { name: "trace", keys: &[&WORD], build };

struct Trace {
    word: Word,
}

fn build(setup: &mut Setup) -> Built {
    setup.given_as("an automaton or machine", |given| given.model.states().map(drop))?;
    Ok(Box::new(Trace { word: setup.word()? }))
}

impl Marker for Trace {
    fn grade(&self, exercise: &Exercise, text: &str, _: Feedback) -> Graded {
        worked::grade(exercise, &Worked::Trace(self.word.clone()), text)
    }

    fn lint(&self, _: &Exercise) -> Vec<Refusal> {
        Vec::new()
    }

    fn example(&self) -> &'static str {
        "(q0, ab) |- (q1, b) |- (q0, ε)"
    }
}
