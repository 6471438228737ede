//! CYK tables.

use crate::exercise::{Exercise, Feedback, Refusal, Setup};
use crate::exercise::{WORD, refuse};
use crate::grade::outcome::Graded;
use crate::grade::task::{Built, Marker, Type};
use crate::grade::worked::{self, Worked};
use crate::model::{Model, Rule, Word};

/// A longer word's table is no exercise for a person.
const LONGEST_WORD: usize = 40;

pub const TYPE: Type = Type { name: "cyk", keys: &[&WORD], build };

struct Cyk {
    word: Word,
}

fn build(setup: &mut Setup) -> Built {
    setup.given_as("a grammar in Chomsky normal form", |given| match &given.model {
        Model::Cfg(cfg) if cfg.rule_outside_form(Rule::is_chomsky).is_none() => Some(()),
        _ => None,
    })?;
    let word = setup.word()?;
    if !(1..=LONGEST_WORD).contains(&word.len()) {
        return refuse("word", format!("a CYK table needs a word of 1 to {LONGEST_WORD} symbols"), "choose another");
    }
    Ok(Box::new(Cyk { word }))
}

impl Marker for Cyk {
    fn grade(&self, exercise: &Exercise, text: &str, _: Feedback) -> Graded {
        worked::grade(exercise, &Worked::Cyk(self.word.clone()), text)
    }

    fn lint(&self, _: &Exercise) -> Vec<Refusal> {
        Vec::new()
    }

    fn example(&self) -> &'static str {
        "{S}\n-    {A, B}\n{A}  {B}     {A}\na    b       a"
    }
}
