//! Models that people type: from a page of tokens, through statements and drafts, to a model.
//!
//! `scan` covers each line with statements and words, `outline` sorts those into passages, mentions and prose,
//! `drafts` tells the attempts at an answer apart, and `choose` picks the one to grade and the other readings.

mod caption;
mod choose;
mod cue;
mod detect;
mod drafts;
pub mod expression;
mod given;
pub mod grammar;
pub mod machine;
mod outline;
mod position;
mod quantifier;
mod scan;
#[cfg(test)]
mod tests;

pub use detect::kind_of;
pub use machine::figures::{Drawn, Figure, Figures};
