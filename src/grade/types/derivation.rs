//! Derivations and parse trees.

use crate::decide::Membership;
use crate::exercise::{Exercise, Feedback, Refusal, Setup};
use crate::exercise::{Key, WORD, refuse};
use crate::grade::outcome::Graded;
use crate::grade::task::{Built, Marker, Type};
use crate::grade::worked::Order;
use crate::grade::worked::{self, Worked};
use crate::model::{Model, Word};

const REQUIRE: Key<Vec<Order>> =
    Key::new("require", "For a `derivation`, the order of its steps, or that it be a tree.");

pub const TYPE: Type = Type { name: "derivation", keys: &[&WORD, &REQUIRE], build };

struct Derivation {
    word: Word,
    order: Order,
}

fn build(setup: &mut Setup) -> Built {
    let order = setup.get(&REQUIRE)?.into_iter().flatten().min().unwrap_or(Order::Any);
    setup.given_as("a grammar", |given| match &given.model {
        Model::Cfg(_) => Some(()),
        Model::Grammar(_) if order != Order::Tree => Some(()),
        _ => None,
    })?;
    let word = setup.word()?;
    if setup.given()?.subject.test(&word) == Membership::No {
        return refuse("word", "the grammar does not derive this word", "no answer could be right");
    }
    Ok(Box::new(Derivation { word, order }))
}

impl Marker for Derivation {
    fn grade(&self, exercise: &Exercise, text: &str, _: Feedback) -> Graded {
        worked::grade(exercise, &Worked::Derivation(self.word.clone(), self.order), text)
    }

    fn lint(&self, _: &Exercise) -> Vec<Refusal> {
        Vec::new()
    }

    fn example(&self) -> &'static str {
        "S => aT => abT => ab"
    }
}
