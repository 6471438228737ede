//! The parsers of worked answers. Each gives plain data, which the type's file in `grade/types` marks.

pub mod classes;
pub mod configuration;
pub mod cyk;
pub mod derivation;
mod equations;
mod forms;
pub mod invariants;
mod marks;
mod names;
pub mod nerode;
mod paper;
mod prose;
pub mod pumping;
pub mod samples;
mod sets;
mod steps;
mod terms;
pub mod trace;
pub mod tree;
pub mod variables;
pub mod verdict;
mod word;
mod written;

pub use equations::Placed;
pub use paper::{Read, Source, Unread};
pub use written::{grid, set_of};
