//! A yes or no, or a Chomsky type.

use crate::exercise::Key;
use crate::exercise::WORD;
use crate::exercise::{Exercise, Feedback, Refusal, Setup};
use crate::grade::outcome::Graded;
use crate::grade::task::{Built, Marker, Type};
use crate::grade::worked::question::{Truth, answer};
use crate::grade::worked::{self, Worked};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[schemars(inline)]
pub enum Question {
    Member,
    Empty,
    Finite,
    Deterministic,
    #[serde(alias = "type")]
    ChomskyType,
    Equal,
    Included,
    Disjoint,
}

const QUESTION: Key<Question> = Key::new("question", "What a `decide` exercise asks.");

pub const TYPE: Type = Type { name: "decide", keys: &[&QUESTION, &WORD], build };

struct Decide {
    question: Question,
    truth: Truth,
}

fn build(setup: &mut Setup) -> Built {
    let given = setup.given()?;
    let question = setup.need(&QUESTION, "\"finite\"")?;
    let word = if question == Question::Member { Some(setup.word()?) } else { None };
    let other = if matches!(question, Question::Equal | Question::Included | Question::Disjoint) {
        setup.other()
    } else {
        None
    };
    Ok(Box::new(Decide { question, truth: answer(question, given, other, word.as_ref())? }))
}

impl Marker for Decide {
    fn grade(&self, exercise: &Exercise, text: &str, _: Feedback) -> Graded {
        worked::grade(exercise, &Worked::Decide(self.question, self.truth), text)
    }

    fn lint(&self, _: &Exercise) -> Vec<Refusal> {
        Vec::new()
    }

    fn example(&self) -> &'static str {
        if self.question == Question::ChomskyType { "type 1" } else { "Yes, because ..." }
    }
}
