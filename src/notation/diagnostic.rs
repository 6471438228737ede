//! A diagnostic is data: a kind, a place, what is wrong, and a hint on what to do.

use crate::document::Span;
use serde::Serialize;

/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// How something was read, where little can have gone wrong.
    Note,
    /// Probably a mistake, or a reading that could be the wrong one.
    Warning,
    /// Why the answer is invalid, incorrect or in need of review.
    Error,
}

/// What a diagnostic is about. Code branches on this, never on the wording.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Cause {
    /// Text that could not be read.
    Syntax,
    /// More than a limit allows.
    TooLarge,
    /// Another kind of model than the one asked for.
    WrongModel,
    /// A symbol outside the alphabet.
    ForeignSymbol,
    /// A part that can play no role, such as a state that is never reached.
    UselessPart,
    /// Markup that was taken off.
    Markup,
    /// A spelling that was read as another.
    Spelling,
    /// Text that is no part of the answer as it was read.
    Skipped,
    /// A picture in a file that has no answer to read beside it.
    Picture,
    /// Something that the file leaves open, and that was supplied.
    Assumption,
    /// Text that can be read in two ways.
    Ambiguity,
    /// A `+` that can be union or repetition, which a course can settle.
    AmbiguousPlus,
    /// What looks like a remark, and was read as symbols.
    SpeltRemark,
    /// Anything that is not about how a text was read.
    General,
}

impl Cause {
    /// Whether this reports a lenient reading, which a strict course refuses.
    pub fn is_lenient(self) -> bool {
        match self {
            Cause::Markup | Cause::Spelling | Cause::Skipped | Cause::Assumption => true,
            Cause::Syntax
            | Cause::Picture
            | Cause::TooLarge
            | Cause::WrongModel
            | Cause::ForeignSymbol
            | Cause::UselessPart
            | Cause::Ambiguity
            | Cause::AmbiguousPlus
            | Cause::SpeltRemark
            | Cause::General => false,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    pub cause: Cause,
    pub severity: Severity,
    pub message: String,
    pub span: Option<Span>,
    pub hint: Option<String>,
}

impl Diagnostic {
    pub fn new(severity: Severity, message: impl Into<String>) -> Self {
        Diagnostic { cause: Cause::General, severity, message: message.into(), span: None, hint: None }
    }

    pub fn error(message: impl Into<String>) -> Self {
        Diagnostic::new(Severity::Error, message)
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Diagnostic::new(Severity::Warning, message)
    }

    pub fn note(message: impl Into<String>) -> Self {
        Diagnostic::new(Severity::Note, message)
    }

    pub fn too_many(what: &str, limit: usize) -> Self {
        Diagnostic::error(format!("this has more than {limit} {what}, which is the limit"))
            .hint("a right answer is much smaller")
            .about(Cause::TooLarge)
    }

    /// The default span is no place: the parts of a saved file have none that its author would know.
    pub fn at(self, span: impl Into<Option<Span>>) -> Self {
        Diagnostic { span: span.into().filter(|span| *span != Span::default()), ..self }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Diagnostic { hint: Some(hint.into()), ..self }
    }

    pub fn about(self, cause: Cause) -> Self {
        Diagnostic { cause, ..self }
    }
}

/// The start of a text, short enough to quote in a message.
pub fn excerpt(text: &str) -> String {
    const LONGEST: usize = 60;
    text.char_indices().nth(LONGEST).map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}
