//! What each variable derives, or what leads to each state.

use crate::exercise::{Exercise, Feedback, Refusal, Setup};
use crate::grade::outcome::Graded;
use crate::grade::task::{Built, Marker, Type};
use crate::grade::worked::{self, Worked};
use crate::model::Model;

pub const TYPE: Type = Type { name: "invariants", keys: &[], build };

struct Invariants;

fn build(setup: &mut Setup) -> Built {
    setup.given_as("a finite automaton, context-free grammar or PDA", |given| {
        matches!(given.model, Model::Automaton(_) | Model::Cfg(_) | Model::Pda(_)).then_some(())
    })?;
    Ok(Box::new(Invariants))
}

impl Marker for Invariants {
    fn grade(&self, exercise: &Exercise, text: &str, _: Feedback) -> Graded {
        worked::grade(exercise, &Worked::Invariants, text)
    }

    fn lint(&self, _: &Exercise) -> Vec<Refusal> {
        Vec::new()
    }

    fn example(&self) -> &'static str {
        "X: { a^n b | n >= 2 }\nY: b a*"
    }
}
