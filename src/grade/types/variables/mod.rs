//! What can be said of each variable of a grammar: a file for its properties, and one for FIRST and FOLLOW.

mod lookahead;
mod properties;

pub use lookahead::lint_useless;

use crate::exercise::{Key, Setup};
use crate::grade::task::{Built, Type};
use crate::notation::worked::families::Function;
use crate::notation::worked::variables::Property;
use schemars::JsonSchema;
use serde::Deserialize;

const QUESTION: Key<Question> = Key::new("question", "What a `variables` exercise asks for.");

pub const TYPE: Type = Type { name: "variables", keys: &[&QUESTION], build };

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[schemars(inline)]
enum Question {
    Nullable,
    Generating,
    Reachable,
    Useless,
    First,
    Follow,
}

fn build(setup: &mut Setup) -> Built {
    match setup.need(&QUESTION, "\"nullable\"")? {
        Question::Nullable => properties::build(Property::Nullable, "nullable", setup),
        Question::Generating => properties::build(Property::Generating, "generating", setup),
        Question::Reachable => properties::build(Property::Reachable, "reachable", setup),
        Question::Useless => properties::build(Property::Useless, "useless", setup),
        Question::First => lookahead::build(Function::First, setup),
        Question::Follow => lookahead::build(Function::Follow, setup),
    }
}
