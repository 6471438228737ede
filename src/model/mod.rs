//! Alphabets, words, the ways to describe a language, and the textbook constructions between them.

mod alphabet;
mod automaton;
mod budget;
pub mod cfg;
pub mod convert;
mod description;
mod determinise;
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
pub use description::{Model, Operation, Set};
pub use dfa::Dfa;
pub use grammar::{Grammar, Hierarchy, Production};
pub use ids::{Cell, Interner, StackSymbol, State, Symbol, Variable};
pub use language::Language;
pub use machine::Machine;
pub use nfa::Nfa;
pub use pda::Pda;
pub use regex::Regex;
