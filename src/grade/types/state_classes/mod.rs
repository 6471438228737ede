//! Equivalent states, and the classes of Myhill and Nerode: a file for each question.

mod classes;
mod family;
mod representatives;
mod suffixes;

use crate::exercise::{Key, Setup};
use crate::grade::task::{Built, Type};
use schemars::JsonSchema;
use serde::Deserialize;

const QUESTION: Key<Question> = Key::new("question", "What a `state-classes` exercise asks for.");

pub const TYPE: Type = Type { name: "state-classes", keys: &[&QUESTION, &suffixes::WORDS], build };

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[schemars(inline)]
enum Question {
    Classes,
    Representatives,
    Suffixes,
    Family,
}

fn build(setup: &mut Setup) -> Built {
    match setup.get(&QUESTION)?.unwrap_or(Question::Classes) {
        Question::Classes => classes::build(setup),
        Question::Representatives => representatives::build(setup),
        Question::Suffixes => suffixes::build(setup),
        Question::Family => family::build(setup),
    }
}
