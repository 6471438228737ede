//! The variables of a grammar that have some property.

use crate::exercise::Key;
use crate::exercise::{Exercise, Feedback, Refusal, Setup};
use crate::grade::outcome::Graded;
use crate::grade::task::{Built, Marker, Type};
use crate::grade::worked::{self, Worked};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[schemars(inline)]
pub enum Question {
    Nullable,
    Generating,
    Reachable,
    Useless,
}

const QUESTION: Key<Question> = Key::new("question", "Which variables a `variables` exercise asks for.");

pub const TYPE: Type = Type { name: "variables", keys: &[&QUESTION], build };

struct Variables {
    question: Question,
}

fn build(setup: &mut Setup) -> Built {
    setup.given_cfg()?;
    Ok(Box::new(Variables { question: setup.need(&QUESTION, "\"nullable\"")? }))
}

impl Marker for Variables {
    fn grade(&self, exercise: &Exercise, text: &str, _: Feedback) -> Graded {
        worked::grade(exercise, &Worked::Variables(self.question), text)
    }

    fn lint(&self, _: &Exercise) -> Vec<Refusal> {
        Vec::new()
    }

    fn example(&self) -> &'static str {
        "{X, Y}"
    }
}
