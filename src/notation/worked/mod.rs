//! The parsers of worked answers. Each gives plain data, which the type's file in `grade/types` marks.
//!
//! A parser gets a `Paper`, which accounts for every line. `sentences` cuts lines into clauses, `prose` tells their
//! words from their notation, and `terms` knows the words. `equations`, `names`, `word`, `sets`, `steps` and `ticks`
//! read the parts that several kinds of answer share. Each public module reads one kind.

pub mod choice;
pub mod classes;
pub mod configuration;
pub mod cyk;
pub mod derivation;
pub mod description;
mod equations;
pub mod families;
pub mod fooling;
mod forms;
pub mod invariants;
pub mod kleene;
pub mod legend;
mod literals;
mod marks;
mod mentions;
mod names;
pub mod nerode;
mod paper;
mod partition;
pub mod predictions;
mod proof;
mod prose;
pub mod pumping;
pub mod samples;
mod sentences;
mod sets;
mod signs;
mod steps;
pub mod suffixes;
mod terms;
mod ticks;
pub mod trace;
pub mod tree;
mod triangle;
pub mod variables;
pub mod verdict;
mod word;
mod written;

pub use equations::{Placed, Table};
pub use paper::{Read, Source, Unread, Worked};
pub use written::{grid, set_of};
