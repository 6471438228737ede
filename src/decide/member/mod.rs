//! Is this word in the language? Each test works on the model as written and is as plain as it can be, because it
//! is the independent check of every word that the faster engines report.

pub mod automaton;
pub mod earley;
pub mod machine;
pub mod pushdown;
pub mod regex;
pub mod rewriting;
pub mod set;
mod tape;

use super::Limits;
use crate::model::{Automaton, Budget, Grammar, Model, Pda, Regex, Set, Symbol, Work};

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
        (self != Membership::Unknown).then_some(self == Membership::Yes)
    }
}

enum Engine<'a> {
    Automaton(&'a Automaton, Vec<Vec<usize>>),
    Regex(&'a Regex),
    Cfg(earley::Parser<'a>),
    Grammar(&'a Grammar),
    Pda(&'a Pda),
    Machine(machine::Runner<'a>),
    Set(&'a Set),
}

/// A model made ready for many words.
pub struct Tester<'a> {
    engine: Engine<'a>,
    limits: Limits,
}

impl<'a> Tester<'a> {
    pub fn new(model: &'a Model, limits: &Limits) -> Self {
        let engine = match model {
            Model::Automaton(automaton) => Engine::Automaton(automaton, automaton.leaving()),
            Model::Regex(regex) => Engine::Regex(regex),
            Model::Cfg(cfg) => Engine::Cfg(earley::Parser::new(cfg)),
            Model::Grammar(grammar) => Engine::Grammar(grammar),
            Model::Pda(pda) => Engine::Pda(pda),
            Model::Machine(machine) => Engine::Machine(machine::Runner::new(machine, limits.steps)),
            Model::Set(set) => Engine::Set(set),
        };
        Tester { engine, limits: *limits }
    }

    pub fn test(&self, word: &[Symbol]) -> Membership {
        self.test_within(word, &mut self.limits.search())
    }

    pub fn test_within(&self, word: &[Symbol], budget: &mut Budget) -> Membership {
        self.decide(word, budget).map_or(Membership::Unknown, Membership::from)
    }

    fn decide(&self, word: &[Symbol], budget: &mut Budget) -> Work<bool> {
        match &self.engine {
            Engine::Automaton(automaton, leaving) => Ok(automaton::run(automaton, leaving, word, budget)?.accepted),
            Engine::Regex(regex) => regex::matches(regex, word, budget),
            Engine::Cfg(parser) => parser.accepts(word, budget),
            Engine::Grammar(grammar) => {
                budget.lend_times(self.limits.work, 3, |budget| rewriting::derives(grammar, word, budget))
            }
            Engine::Pda(pda) => pushdown::accepts(pda, word, budget),
            Engine::Machine(runner) => runner.run(word, budget).accepts(),
            Engine::Set(set) => set::contains(set, word, &self.limits, budget),
        }
    }
}
