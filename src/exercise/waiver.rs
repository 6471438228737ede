//! The lints that an exercise can mean to break.

use crate::notation::set::Concern;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A lint that is not reported for an exercise that lists it under `waive`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Waiver {
    /// The reference has no word.
    NoWord,
    /// The reference has every word.
    EveryWord,
    /// The reference has only one or two words within the length that is compared.
    FewWords,
    /// A regular answer is asked for, and the reference is not plainly regular.
    NotRegular,
    /// A variable of a set occurs only once.
    LoneVariable,
    /// In a set, `a` can be the article or the symbol.
    Article,
    /// Some other wording of a set has two meanings.
    TwoMeanings,
}

impl Waiver {
    /// What the reader of sets is to keep quiet about.
    pub fn concern(self) -> Option<Concern> {
        match self {
            Waiver::LoneVariable => Some(Concern::LoneVariable),
            Waiver::Article => Some(Concern::Article),
            Waiver::TwoMeanings => Some(Concern::TwoMeanings),
            Waiver::NoWord | Waiver::EveryWord | Waiver::FewWords | Waiver::NotRegular => None,
        }
    }
}
