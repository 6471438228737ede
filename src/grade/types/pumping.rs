//! The pumping lemmas.

use crate::decide::Subject;
use crate::exercise::Key;
use crate::exercise::{Exercise, Feedback, Refusal, Setup};
use crate::grade::outcome::Graded;
use crate::grade::task::{Built, Marker, Type};
use crate::grade::worked::{self, Worked};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[schemars(inline)]
pub enum Question {
    Regular,
    ContextFree,
}

const QUESTION: Key<Question> = Key::new("question", "Which lemma a `pumping` exercise uses.");

pub const TYPE: Type = Type { name: "pumping", keys: &[&QUESTION], build };

struct Pumping {
    given: Arc<Subject>,
    lemma: Question,
}

fn build(setup: &mut Setup) -> Built {
    let given = setup.given()?.subject.clone();
    Ok(Box::new(Pumping { given, lemma: setup.need(&QUESTION, "\"regular\"")? }))
}

impl Marker for Pumping {
    fn grade(&self, exercise: &Exercise, text: &str, _: Feedback) -> Graded {
        worked::grade(exercise, &Worked::Pumping { context_free: self.lemma == Question::ContextFree }, text)
    }

    fn lint(&self, exercise: &Exercise) -> Vec<Refusal> {
        if self.given.dfa().is_some() || (self.lemma == Question::ContextFree && self.given.grammar().is_some()) {
            return vec![Refusal::of_given(exercise, "this language can be pumped, so no answer is right")];
        }
        Vec::new()
    }

    fn example(&self) -> &'static str {
        "word: b a^(2n) b\npump: 3"
    }
}
