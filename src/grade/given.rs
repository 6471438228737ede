//! What an exercise shows to students under `[given]` and `[other]`.

use super::diagram::Diagram;
use super::task::Task;
use crate::exercise::Described;
use crate::notation::{self, Conventions, Reading, write};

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

/// The drawing as its author placed it, and as a student gets it who copies the picture from the handout's LaTeX.
pub fn drawings_given_out(task: &Task, described: &Described) -> Vec<Diagram> {
    let Some(own) = reading(task, described) else { return Vec::new() };
    let picture = write::tikz(&own.model, &own.alphabet, &own.layout.points);
    let copied =
        picture.and_then(|text| notation::read(&text, Some(described.kind), &task.alphabet, task.conventions()).ok());
    [own].iter().chain(&copied).filter_map(|reading| Diagram::new(reading, &[])).collect()
}
