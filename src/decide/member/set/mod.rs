//! Membership in a set, straight from its definition. The answer is yes, no, or `Exhausted` for unknown.
//!
//! Numbers are exact and no variable is cut off at a bound. The compiler is asked only where a search has no end: about
//! words that are no part of the one being tested, as in a quotient, and then about a smaller question than the set's.

mod exact;
mod instances;
mod operations;
mod ranges;
mod search;
mod solve;

pub use exact::Assignment;
pub use instances::instances;
pub use operations::contains;

use crate::model::{Exhausted, Work};

/// Whether some trial succeeds. One that is unknown matters only if no other does.
struct Trials {
    is_unsure: bool,
}

impl Trials {
    fn new() -> Trials {
        Trials { is_unsure: false }
    }

    fn succeeds(&mut self, outcome: Work<bool>) -> bool {
        self.is_unsure |= outcome.is_err();
        outcome == Ok(true)
    }

    /// The outcome when none has succeeded.
    fn failure(&self) -> Work<bool> {
        if self.is_unsure { Err(Exhausted) } else { Ok(false) }
    }
}

fn any<T>(items: impl IntoIterator<Item = T>, mut trial: impl FnMut(T) -> Work<bool>) -> Work<bool> {
    let mut trials = Trials::new();
    for item in items {
        if trials.succeeds(trial(item)) {
            return Ok(true);
        }
    }
    trials.failure()
}

fn all<T>(items: impl IntoIterator<Item = T>, mut trial: impl FnMut(T) -> Work<bool>) -> Work<bool> {
    any(items, |item| trial(item).map(|holds| !holds)).map(|fails| !fails)
}
