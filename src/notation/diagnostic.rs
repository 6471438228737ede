//! A diagnostic is data: a place, what is wrong, and a hint on what to do.

use serde::Serialize;

/// A range of bytes in a decoded file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl From<std::ops::Range<usize>> for Span {
    fn from(range: std::ops::Range<usize>) -> Self {
        Span { start: range.start, end: range.end }
    }
}

impl Span {
    pub fn range(self) -> std::ops::Range<usize> {
        self.start..self.end
    }

    pub fn to(self, other: Span) -> Span {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    /// The line and column of the start, both counted from 1, the column in characters.
    pub fn position(self, text: &str) -> (usize, usize) {
        let before = text.get(..self.start).unwrap_or(text);
        (before.matches('\n').count() + 1, before.rsplit('\n').next().unwrap_or_default().chars().count() + 1)
    }

    /// The whole lines that the span touches, without the last line end.
    pub fn lines(self, text: &str) -> Span {
        let start = text.get(..self.start).and_then(|before| before.rfind('\n')).map_or(0, |end| end + 1);
        let end = text.get(self.end..).and_then(|after| after.find('\n')).map_or(text.len(), |end| self.end + end);
        Span { start, end }
    }
}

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

#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub span: Option<Span>,
    pub hint: Option<String>,
    /// Reports a lenient reading, which a strict course refuses.
    pub lenient: bool,
}

impl Diagnostic {
    pub fn new(severity: Severity, message: impl Into<String>) -> Self {
        Diagnostic { severity, message: message.into(), span: None, hint: None, lenient: false }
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
    }

    pub fn at(self, span: impl Into<Option<Span>>) -> Self {
        Diagnostic { span: span.into(), ..self }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Diagnostic { hint: Some(hint.into()), ..self }
    }

    pub fn lenient(self) -> Self {
        Diagnostic { lenient: true, ..self }
    }
}

/// The start of a text, short enough to quote in a message.
pub fn excerpt(text: &str) -> String {
    const LONGEST: usize = 60;
    text.char_indices().nth(LONGEST).map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}
