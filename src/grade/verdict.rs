//! The verdicts, and their names in results.

use serde::Serialize;

/// How an answer stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// No difference was found, and every requirement is met.
    Correct,
    /// A word, a broken requirement or a wrong step shows that it is wrong.
    Incorrect,
    /// The file cannot be read.
    Invalid,
    /// Nothing was handed in.
    Missing,
    /// A person must look.
    #[default]
    Review,
}

impl Verdict {
    pub(crate) const ALL: [Verdict; 5] =
        [Verdict::Correct, Verdict::Incorrect, Verdict::Invalid, Verdict::Missing, Verdict::Review];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Verdict::Correct => "correct",
            Verdict::Incorrect => "incorrect",
            Verdict::Invalid => "invalid",
            Verdict::Missing => "missing",
            Verdict::Review => "review",
        }
    }
}
