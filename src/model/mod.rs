//! Alphabets, words, the ways to describe a language, and the textbook constructions between them.

mod alphabet;
mod automaton;
mod budget;
pub mod cfg;
pub mod convert;
mod dfa;
mod elimination;
mod grammar;
pub mod graph;
mod ids;
mod language;
pub mod linear;
pub mod machine;
mod minimise;
mod nfa;
pub mod pda;
mod regex;
pub mod set;
#[cfg(test)]
mod tests;
mod triples;

pub use alphabet::{Alphabet, Word, by_length, symbols, words_of_length};
pub use automaton::{Automaton, Edge, States};
pub use budget::{Budget, Exhausted, Work};
pub use cfg::{Cfg, Item, Rule};
pub use dfa::Dfa;
pub use grammar::{Grammar, Hierarchy, Production};
pub use ids::{Cell, Interner, StackSymbol, State, Symbol, Variable};
pub use language::{Language, Operation};
pub use machine::Machine;
pub use nfa::Nfa;
pub use pda::Pda;
pub use regex::Regex;
pub use set::Set;

/// A description of a language, as its author wrote it.
#[derive(Clone, Debug, PartialEq)]
pub enum Model {
    Automaton(Automaton),
    Regex(Regex),
    Cfg(Cfg),
    Grammar(Grammar),
    Pda(Pda),
    Machine(Machine),
    Set(Set),
}

impl Model {
    /// A Turing machine or a grammar that is not context-free, which can only be tried word by word.
    pub fn is_unrestricted(&self) -> bool {
        matches!(self, Model::Machine(_) | Model::Grammar(_))
    }

    pub fn states(&self) -> Option<&States> {
        match self {
            Model::Automaton(automaton) => Some(&automaton.states),
            Model::Pda(pda) => Some(&pda.states),
            Model::Machine(machine) => Some(&machine.states),
            _ => None,
        }
    }

    /// Either kind of grammar, in the form that allows any left side.
    pub fn productions(&self) -> Option<Grammar> {
        match self {
            Model::Cfg(cfg) => Some(Grammar::from(cfg)),
            Model::Grammar(grammar) => Some(grammar.clone()),
            _ => None,
        }
    }
}
