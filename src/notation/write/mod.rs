//! From models back to files.

mod dot;
pub mod figure;
mod jflap;
mod text;
mod tikz;

pub use dot::dot;
pub use jflap::jflap;
pub use text::{Speller, automaton_move, machine_move, pda_move, regex_as_typed, regex_symbol, settings, stack, text};
pub use tikz::tikz;
