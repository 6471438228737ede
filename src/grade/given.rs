//! What an exercise shows to students under `[given]` and `[other]`.

use super::diagram::Diagram;
use super::task::Task;
use crate::exercise::Described;
use crate::notation::{self, Conventions, Reading};

pub fn descriptions(task: &Task) -> impl Iterator<Item = &Described> {
    task.given.iter().chain(&task.other)
}

/// An exercise keeps only the model, so the places of its states are read again.
pub fn reading(task: &Task, described: &Described) -> Option<Reading> {
    let read = |conventions: &Conventions| {
        notation::read(&described.source, Some(described.kind), &task.alphabet, conventions).ok()
    };
    // The course may refuse from students a notation that the instructor has used.
    read(task.conventions()).or_else(|| read(&Conventions::default()))
}

pub fn diagram(task: &Task, described: &Described) -> Option<Diagram> {
    Diagram::new(&reading(task, described)?, &[])
}
