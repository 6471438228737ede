//! What a type of exercise is made of, and an exercise that its type has made ready to grade.

use super::outcome::Graded;
use super::verdict::Verdict;
use crate::exercise::keys::Keys;
use crate::exercise::seal::{sealed_text, standalone};
use crate::exercise::{Exercise, Fault, Feedback, Refusal, Setup};
use crate::model::Exhausted;
use crate::notation::Diagnostic;
use std::sync::Arc;

/// One value of `type`.
pub struct Type {
    pub name: &'static str,
    /// Its keys besides the common ones.
    pub keys: Keys,
    /// Reads and checks those keys, and computes the truth.
    pub build: fn(&mut Setup) -> Built,
}

pub type Built = Result<Box<dyn Marker>, Refusal>;

/// A right answer with its working, as a student could hand it in.
pub type Solution = Result<String, Unsolved>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unsolved {
    /// flagrade can only check such an answer, or a person must.
    NotComputed,
    NoneFound,
    TooLarge,
}

impl From<Exhausted> for Unsolved {
    fn from(_: Exhausted) -> Self {
        Unsolved::TooLarge
    }
}

impl Unsolved {
    pub fn reason(self) -> &'static str {
        match self {
            Unsolved::NotComputed => {
                "no solution follows from this exercise; one under `model_answers` would be printed"
            }
            Unsolved::NoneFound => "no right answer was found; one under `model_answers` would be printed",
            Unsolved::TooLarge => "the work limit was reached before a solution was found",
        }
    }
}

/// What a type does with one exercise.
pub trait Marker: Send + Sync {
    fn grade(&self, exercise: &Exercise, text: &str, level: Feedback) -> Graded;

    /// The faults that take some work to find, and so are left to `flagrade lint`.
    fn lint(&self, exercise: &Exercise) -> Vec<Refusal>;

    fn solve(&self, exercise: &Exercise) -> Solution;

    /// A few lines that show students how to write the answer. They have nothing to do with the solution.
    fn example(&self) -> &'static str;

    /// What students are shown besides `[given]`.
    fn shown(&self) -> Option<String> {
        None
    }

    /// Whether only a person can give the mark.
    fn is_manual(&self) -> bool {
        false
    }

    /// The keys that stand in for the solution in a sealed file.
    fn seal(&self, _: &Exercise) -> Result<toml::Table, toml::ser::Error> {
        Ok(toml::Table::new())
    }
}

pub struct Task {
    pub(super) exercise: Arc<Exercise>,
    pub kind: &'static Type,
    pub marker: Box<dyn Marker>,
    idle_keys: Vec<String>,
}

impl std::fmt::Debug for Task {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{} ({})", self.id, self.kind.name)
    }
}

impl std::ops::Deref for Task {
    type Target = Exercise;

    fn deref(&self) -> &Exercise {
        &self.exercise
    }
}

impl Task {
    /// A task that comes back with errors can be linted but not graded.
    pub fn new(kind: &'static Type, exercise: Exercise) -> (Option<Task>, Vec<Fault>) {
        let exercise = Arc::new(exercise);
        let mut setup = Setup::new(kind.name, &exercise);
        let marker = match (kind.build)(&mut setup) {
            Ok(marker) => marker,
            // A word that could not be read is the cause of whatever followed from it.
            Err(_) if setup.reader.faults.iter().any(Fault::is_error) => return (None, setup.reader.faults),
            Err(refusal) => return (None, vec![exercise.file.fault(&refusal.key, refusal.diagnostic)]),
        };
        let leftovers = setup.finish();
        if leftovers.is_unreadable {
            return (None, leftovers.faults);
        }
        (Some(Task { exercise, kind, marker, idle_keys: leftovers.idle_keys }), leftovers.faults)
    }

    /// All that students are shown besides the prompt.
    pub fn given_text(&self) -> Option<String> {
        let parts: Vec<String> = self.exercise.given_text().into_iter().chain(self.marker.shown()).collect();
        (!parts.is_empty()).then(|| parts.join("\n\n"))
    }

    /// The outcome for a file that is no text. A person can still mark a photo.
    pub fn unreadable(&self, reason: Diagnostic) -> Graded {
        if self.marker.is_manual() {
            self.marker.grade(self, "", Feedback::Verdict)
        } else {
            Graded::invalid([reason], "")
        }
    }

    /// The computed solution, or else the first of the instructor's model answers that is right.
    pub fn solution(&self) -> Solution {
        let is_right =
            |answer: &&String| self.marker.grade(self, answer, Feedback::Verdict).verdict == Verdict::Correct;
        self.marker.solve(self).or_else(|unsolved| {
            let answer = self.spec.model_answers.iter().find(is_right).ok_or(unsolved)?;
            Ok(format!("{}\n", answer.trim_matches('\n')))
        })
    }

    /// The exercise as one file that needs no other.
    pub fn standalone(&self) -> Result<String, toml::ser::Error> {
        standalone(self, self.spec.clone(), self.effective_keys())
    }

    /// The same without its solution.
    pub fn sealed(&self) -> Result<String, toml::ser::Error> {
        let mut own = self.effective_keys();
        for key in self.kind.keys.iter().filter(|key| key.is_secret()) {
            own.remove(key.name());
        }
        own.extend(self.marker.seal(self)?);
        sealed_text(self, own)
    }

    fn effective_keys(&self) -> toml::Table {
        let mut own = self.own.clone();
        own.retain(|name, _| !self.idle_keys.iter().any(|idle| idle == name));
        own
    }
}
