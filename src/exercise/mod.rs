//! Exercises: their specs, requirements and sealed form. Nothing here knows of students.

mod build;
mod descriptions;
mod fault;
mod load;
pub mod question;
pub mod require;
pub mod seal;
pub mod spec;
mod task;

pub use fault::{Fault, SpecFile};
pub use load::load;
pub use require::Requirement;
pub use spec::{Feedback, Scoring, Type};
pub use task::{Function, Order, Task, Worked};

use crate::decide::{Limits, Subject};
use crate::model::{Alphabet, Word};
use crate::notation::Conventions;
use std::sync::Arc;

/// A language from the spec, with the text that describes it.
#[derive(Debug)]
pub struct Described {
    /// Its dotted key, such as `given.cfg`.
    pub key: String,
    /// As it stands in the spec or its file.
    pub source: String,
    pub kind: crate::notation::Kind,
    pub is_jflap: bool,
    pub subject: Arc<Subject>,
}

#[derive(Debug)]
pub struct Exercise {
    pub id: String,
    pub kind: Type,
    pub points: f64,
    pub alphabet: Alphabet,
    pub limits: Limits,
    pub accept: Vec<Word>,
    pub reject: Vec<Word>,
    pub patterns: globset::GlobSet,
    /// All descriptions under `[reference]`, the one that is graded against first.
    pub references: Vec<Described>,
    pub given: Option<Described>,
    pub task: Task,
    /// With the course's defaults filled in.
    pub spec: spec::Spec,
    pub file: SpecFile,
}

impl Exercise {
    pub fn conventions(&self) -> &Conventions {
        &self.spec.notation
    }

    /// What `[given]` holds, as students are shown it.
    pub fn given_text(&self) -> Option<String> {
        let given = self.given.as_ref()?;
        let written = crate::notation::write::text(&given.subject.model, &self.alphabet).filter(|_| given.is_jflap);
        let other = self
            .spec
            .other
            .iter()
            .flat_map(|other| other.texts())
            .map(|(_, _, text)| format!("\n\nand\n\n{}", text.trim_matches('\n')));
        Some(written.as_deref().unwrap_or(&given.source).trim_matches('\n').to_owned() + &other.collect::<String>())
    }
}
