//! Membership, comparison and proofs. Nothing here knows of files, exercises or wording.

pub mod ambiguity;
mod antichains;
pub mod arithmetic;
mod compare;
mod count;
mod description;
mod difference;
pub mod digest;
pub mod exponents;
mod features;
mod finding;
mod fingerprint;
pub mod halting;
pub mod invariants;
mod limits;
pub mod member;
mod memo;
mod pairmap;
mod pairs;
mod probe;
mod product;
pub mod proof;
pub mod pumping;
mod runs;
mod samples;
mod slicer;
mod slices;
pub mod survey;
#[cfg(test)]
mod tests;
pub mod trees;
mod wordwise;

pub use compare::compare;
pub use count::Tally;
pub use description::Description;
pub use difference::Difference;
pub use features::{Common, Feature};
pub use finding::{Doubt, Evidence, Finding};
pub use limits::Limits;
pub use member::Membership;
pub use probe::{Random, far_members, near_misses};
pub use product::Side;
pub use samples::Sample;
