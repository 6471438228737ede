//! The part of a sheet that answers one exercise.

use crate::document::Span;

/// What shows that a section answers its exercise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evidence {
    Heading,
    /// Only its number in a list, which could as well count the steps of one answer.
    List,
    /// Only the second reading found it.
    Guess,
}

pub struct Section {
    pub exercise: usize,
    pub evidence: Evidence,
    /// The line of its heading, counted from 1.
    pub line: usize,
    /// Where its text stands in the file.
    pub span: Span,
    /// The file with all else blanked, so that line numbers stay true.
    pub text: String,
    /// The texts whose digests name this version of it. Reports show the first.
    pub wordings: Vec<String>,
}
