//! What the claim that an answer is right rests on.

use crate::decide::Evidence;

pub enum Basis {
    Compared(Evidence),
    /// Only this many listed words or inputs were tried.
    Tests(usize),
}
