//! Membership, comparison and proofs. Nothing here knows of files, exercises or wording.

pub mod ambiguity;
#[allow(dead_code)]
pub mod arithmetic;
mod compare;
mod count;
mod difference;
pub mod digest;
mod fingerprint;
mod limits;
pub mod member;
mod pairs;
mod probe;
mod product;
pub mod proof;
mod slicer;
mod slices;
mod subject;
#[cfg(test)]
mod tests;
pub mod trees;
pub mod wordwise;

pub use compare::{Doubt, Evidence, Finding, compare};
pub use count::Tally;
pub use difference::{Difference, Feature};
pub use limits::Limits;
pub use member::Membership;
pub use probe::{Random, far_members, near_misses};
pub use product::Side;
pub use subject::Subject;
