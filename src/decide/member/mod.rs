//! Is this word in the language? Each test works on the model as written and is as plain as it can be, because it
//! is the independent check of every word that the faster engines report.

pub mod automaton;
pub mod earley;
mod engine;
pub mod machine;
pub mod pushdown;
pub mod regex;
pub mod rewriting;
pub mod set;
mod tape;

use super::Limits;
use crate::model::{Budget, Model, Symbol, Work};
use engine::Prepared;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Membership {
    Yes,
    No,
    /// The search was stopped.
    Unknown,
}

impl From<bool> for Membership {
    fn from(member: bool) -> Self {
        if member { Membership::Yes } else { Membership::No }
    }
}

impl Membership {
    pub fn known(self) -> Option<bool> {
        match self {
            Membership::Yes => Some(true),
            Membership::No => Some(false),
            Membership::Unknown => None,
        }
    }
}

/// A model made ready for many words.
pub struct Tester<'a> {
    prepared: Prepared<'a>,
    limits: Limits,
}

impl<'a> Tester<'a> {
    pub fn new(model: &'a Model, limits: &Limits) -> Self {
        Tester { prepared: Prepared::new(model, limits), limits: *limits }
    }

    pub fn test(&self, word: &[Symbol]) -> Membership {
        self.test_within(word, &mut self.limits.search())
    }

    pub fn test_within(&self, word: &[Symbol], budget: &mut Budget) -> Membership {
        self.decide(word, budget).map_or(Membership::Unknown, Membership::from)
    }

    fn decide(&self, word: &[Symbol], budget: &mut Budget) -> Work<bool> {
        match &self.prepared {
            Prepared::Engine(engine) => engine.decide(word, &self.limits, budget),
            Prepared::Set(set) => set::contains(set, word, &self.limits, budget),
        }
    }
}
