//! From models back to files.

mod dot;
mod expression;
pub mod figure;
mod grammar;
mod jflap;
mod latex;
mod text;
mod tikz;

pub use dot::dot;
pub use expression::{regex_as_typed, regex_symbol};
pub use grammar::Speller;
pub use jflap::jflap;
pub use text::{automaton_move, machine_move, pda_move, settings, stack, text};
pub use tikz::tikz;
