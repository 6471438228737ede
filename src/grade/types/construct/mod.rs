//! What the types share whose answer is a model.

mod lint;
mod solve;
mod stages;

pub use stages::STAGES;

use crate::exercise::seal::{SEALED, digests};
use crate::exercise::{Exercise, Feedback, Refusal, Setup};
use crate::grade::constructed;
use crate::grade::goal::{Goal, Target};
use crate::grade::outcome::Graded;
use crate::grade::task::{Marker, Solution};
use crate::model::Model;
use crate::notation::worked::legend;
use stages::Stage;
use std::sync::OnceLock;

pub struct Construct {
    pub goal: Goal,
    example: &'static str,
    /// Empty unless the answer is to come in stages.
    stages: Vec<Stage>,
    /// For each stage, whether it has nothing to do.
    idle: OnceLock<Vec<bool>>,
}

impl Construct {
    pub fn new(goal: Goal, example: &'static str, setup: &mut Setup) -> Result<Construct, Refusal> {
        Ok(Construct { stages: stages::stages(&goal, setup)?, goal, example, idle: OnceLock::new() })
    }
}

/// Puts what a legend says of each state after its name, as in `A = {q0, q1}`.
fn apply_legend(model: &mut Model, text: &str, goal: &Goal) {
    let Model::Automaton(automaton) = model else { return };
    let legend = legend::read(text, &automaton.states.names, &goal.alphabet);
    for name in &mut automaton.states.names {
        if let Some(meaning) = legend.get(name) {
            *name = format!("{name} = {meaning}");
        }
    }
}

impl Marker for Construct {
    fn grade(&self, _: &Exercise, text: &str, level: Feedback) -> Graded {
        let mut reading = match constructed::read(&self.goal, text) {
            Ok(reading) => reading,
            Err(diagnostics) => return constructed::unreadable(diagnostics, text),
        };
        if self.goal.requirements.iter().any(|requirement| requirement.has_legend) {
            apply_legend(&mut reading.model, text, &self.goal);
        }
        if self.stages.is_empty() {
            return constructed::grade_reading(&self.goal, reading, text, level);
        }
        stages::grade(&self.stages, self.idle.get_or_init(|| stages::idle_stages(&self.stages)), reading, text, level)
    }

    fn lint(&self, _: &Exercise) -> Vec<Refusal> {
        lint::lint(&self.goal)
    }

    fn solve(&self, _: &Exercise) -> Solution {
        if self.stages.is_empty() { solve::solve(&self.goal) } else { stages::solve(&self.stages) }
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
