//! A machine whose states are known, but whose labels are still text. Typed files, drawings and the files of
//! simulators all become one, and a builder for each kind of machine gives the labels their meaning.

mod actions;
mod brackets;
mod build;
mod cells;
mod data;
mod finite;
mod halting;
mod idioms;
mod input;
mod markers;
mod medium;
mod misreading;
mod offers;
mod pushdown;
mod stack;
mod stand_ins;
#[cfg(test)]
mod tests;
mod turing;
mod wildcard;

pub use actions::{direction, direction_in_its_place};
pub use build::build;
pub use cells::BLANK;
pub use data::{Change, Draft, DraftMove, Field};
pub use halting::Role;
pub use input::is_class;
pub use medium::{Medium, Source};
