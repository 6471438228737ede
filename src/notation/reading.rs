//! What a file was read as, with every doubt that the verdict has to answer for.

use super::account::Account;
use super::{Diagnostic, Layout, Severity, Span};
use crate::model::{Alphabet, Model};

#[derive(Clone, Debug)]
pub struct Reading {
    pub model: Model,
    /// The exercise's alphabet, followed by the file's foreign symbols.
    pub alphabet: Alphabet,
    pub layout: Layout,
    pub diagnostics: Vec<Diagnostic>,
    pub others: Vec<OtherReading>,
    pub misgivings: Vec<Misgiving>,
    pub account: Account,
}

/// A second plausible reading of the same file.
#[derive(Clone, Debug)]
pub struct OtherReading {
    pub rival: Rival,
    pub model: Model,
    pub alphabet: Alphabet,
    pub layout: Layout,
}

/// How another reading differs from the graded one.
#[derive(Clone, Debug)]
pub struct Rival {
    /// Both fit the sentence "this is wrong with ..., but right with ...".
    pub taken: String,
    pub other: String,
    pub stake: Stake,
    /// The text that is in doubt.
    pub span: Option<Span>,
}

impl Rival {
    /// One that matters only if it mends the answer.
    pub fn new(taken: impl Into<String>, other: impl Into<String>) -> Rival {
        Rival { taken: taken.into(), other: other.into(), stake: Stake::Mends, span: None }
    }

    pub fn at(self, span: impl Into<Option<Span>>) -> Rival {
        Rival { span: span.into(), ..self }
    }
}

/// When another reading sends the answer to a person.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stake {
    /// If only the other reading is right.
    Mends,
    /// The same, for an earlier draft or step of the answer.
    Earlier,
    /// If only one of the two is right.
    Differs,
}

/// A doubt that no second reading can settle. Its diagnostic says why a person must look.
#[derive(Clone, Debug)]
pub enum Misgiving {
    /// The notation may or may not be allowed.
    Always(Diagnostic),
    /// Text that could not be read may mend the answer.
    IfWrong(Diagnostic),
    /// The file holds nothing but what the exercise gives.
    OnlyTheGiven(Diagnostic),
}

impl Reading {
    /// Whether nothing about the file was doubtful.
    pub fn is_plain(&self) -> bool {
        self.diagnostics.iter().all(|diagnostic| diagnostic.severity == Severity::Note)
    }

    /// The file as it is under another of its readings.
    pub fn under(&self, other: &OtherReading) -> Reading {
        Reading {
            model: other.model.clone(),
            alphabet: other.alphabet.clone(),
            layout: other.layout.clone(),
            diagnostics: Vec::new(),
            others: Vec::new(),
            misgivings: Vec::new(),
            account: self.account.clone(),
        }
    }
}
