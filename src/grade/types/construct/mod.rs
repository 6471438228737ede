//! What the types share whose answer is a model.

mod lint;
mod solve;

use crate::exercise::seal::{SEALED, digests};
use crate::exercise::{Exercise, Feedback, Refusal};
use crate::grade::constructed;
use crate::grade::goal::{Goal, Target};
use crate::grade::outcome::Graded;
use crate::grade::task::{Marker, Solution};

pub struct Construct {
    pub goal: Goal,
    pub example: &'static str,
}

impl Marker for Construct {
    fn grade(&self, _: &Exercise, text: &str, level: Feedback) -> Graded {
        constructed::grade(&self.goal, text, level)
    }

    fn lint(&self, _: &Exercise) -> Vec<Refusal> {
        lint::lint(&self.goal)
    }

    fn solve(&self, _: &Exercise) -> Solution {
        solve::solve(&self.goal)
    }

    fn example(&self) -> &'static str {
        self.example
    }

    fn seal(&self, exercise: &Exercise) -> Result<toml::Table, toml::ser::Error> {
        let mut keys = toml::Table::new();
        // What is graded against `[given]` or listed words has no secret.
        if exercise.references.is_empty() {
            return Ok(keys);
        }
        match &self.goal.target {
            Target::Reference(reference) => {
                keys.insert(SEALED.name.to_owned(), toml::Value::try_from(digests(reference, exercise))?);
            }
            Target::Function(function) => {
                keys.insert("function".to_owned(), toml::Value::try_from(function.sealed(&exercise.alphabet))?);
            }
            Target::Sealed(_) | Target::TestWords => {}
        }
        Ok(keys)
    }
}
