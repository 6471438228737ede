//! From models back to files.

mod jflap;
mod text;

pub use jflap::jflap;
pub use text::{
    Speller, automaton_move, machine_label, machine_move, pda_label, pda_move, regex_as_typed, regex_symbol, stack,
    text,
};
