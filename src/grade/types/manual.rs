//! Anything that a person marks, such as a proof or a photo.

use crate::exercise::{Exercise, Feedback, Refusal, Setup};
use crate::grade::outcome::Graded;
use crate::grade::task::{Built, Marker, Solution, Type, Unsolved};
use crate::notation::Diagnostic;

pub const TYPE: Type = Type { name: "manual", keys: &[], build };

/// Also stands in for an exercise whose sealed form cannot be marked.
pub struct Manual {
    /// Why flagrade gives no mark.
    pub reason: &'static str,
    pub example: &'static str,
    /// What students are shown besides `[given]`.
    pub shown: Option<String>,
}

fn build(_: &mut Setup) -> Built {
    Ok(Box::new(Manual { reason: "this exercise is marked by a person", example: "Any text or file.", shown: None }))
}

impl Marker for Manual {
    fn grade(&self, _: &Exercise, text: &str, _: Feedback) -> Graded {
        Graded::review(Diagnostic::note(self.reason), text)
    }

    fn lint(&self, _: &Exercise) -> Vec<Refusal> {
        Vec::new()
    }

    fn solve(&self, _: &Exercise) -> Solution {
        Err(Unsolved::NotComputed)
    }

    fn example(&self) -> &'static str {
        self.example
    }

    fn shown(&self) -> Option<String> {
        self.shown.clone()
    }

    fn is_manual(&self) -> bool {
        true
    }
}
