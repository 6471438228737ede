//! Equivalent states, and the classes of Myhill and Nerode.

use crate::decide::Subject;
use crate::exercise::Key;
use crate::exercise::refuse;
use crate::exercise::{Exercise, Feedback, Refusal, Setup};
use crate::grade::outcome::Graded;
use crate::grade::task::{Built, Marker, Type};
use crate::grade::worked::{self, Worked};
use crate::model::{Model, Word};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[schemars(inline)]
pub enum Question {
    Classes,
    Representatives,
    Suffixes,
}

const QUESTION: Key<Question> = Key::new("question", "What a `state-classes` exercise asks for.");
const WORDS: Key<Vec<String>> = Key::new("words", "The words that suffixes must tell apart.");

pub const TYPE: Type = Type { name: "state-classes", keys: &[&QUESTION, &WORDS], build };

struct Classes {
    task: Worked,
}

fn build(setup: &mut Setup) -> Built {
    let given = &setup.given()?.subject;
    let task = match setup.get(&QUESTION)?.unwrap_or(Question::Classes) {
        Question::Classes => setup.given_as("a DFA of up to 200 states", |given| match &given.model {
            Model::Automaton(automaton) if automaton.is_deterministic() && automaton.states.count() <= 200 => {
                Some(Worked::Classes)
            }
            _ => None,
        })?,
        Question::Representatives => {
            setup.given_as("a regular language", |given| given.dfa().map(|_| Worked::Representatives))?
        }
        Question::Suffixes => Worked::Suffixes(distinguishable(setup.words(&WORDS)?, given)?),
    };
    Ok(Box::new(Classes { task }))
}

fn distinguishable(words: Vec<Word>, given: &Subject) -> Result<Vec<Word>, Refusal> {
    let same_class = |one: &Word, other: &Word| {
        one == other || given.dfa().is_some_and(|dfa| dfa.run(dfa.start, one) == dfa.run(dfa.start, other))
    };
    match (0..words.len()).find(|&index| words[..index].iter().any(|earlier| same_class(earlier, &words[index]))) {
        _ if !(2..=20).contains(&words.len()) => refuse(
            "question",
            "this question needs 2 to 20 `words` to tell apart",
            "add a line such as words = [\"a\", \"ab\"]",
        ),
        Some(index) => refuse(
            &format!("words.{index}"),
            "no suffix tells this word from an earlier one",
            "no answer could be right",
        ),
        None => Ok(words),
    }
}

impl Marker for Classes {
    fn grade(&self, exercise: &Exercise, text: &str, _: Feedback) -> Graded {
        worked::grade(exercise, &self.task, text)
    }

    fn lint(&self, _: &Exercise) -> Vec<Refusal> {
        Vec::new()
    }

    fn example(&self) -> &'static str {
        match self.task {
            Worked::Representatives => "ε, b, ab",
            Worked::Suffixes(_) => "a, aa: b",
            _ => "{q0} {q1, q2}",
        }
    }
}
