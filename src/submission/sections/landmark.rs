//! A place in a sheet at which a question or a part of one may begin.

use super::label::{Keyword, Label};
use super::rest::Rest;
use crate::document::{Numbering, Span};

/// Landmarks of one style are of one rank.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Style {
    Heading(usize),
    /// A line that names a question, with what stands before its number.
    Title(String),
    Item {
        numbering: Numbering,
        depth: usize,
    },
}

#[derive(Clone, Debug)]
pub struct Landmark {
    pub style: Style,
    pub label: Option<Label>,
    /// The exercise that it names by its id or title.
    pub named: Option<usize>,
    pub rest: Rest,
    /// It could as well be a state, or a step of an answer.
    pub is_doubtful: bool,
    /// Its label is loose, and the rest of its line is like that of a move or a row.
    pub could_be_state: bool,
    /// It may be a comment, or only announces an answer, and so ends no section unless it names a question.
    pub is_aside: bool,
    /// A rule or a move stands on its line.
    pub has_arrow: bool,
    /// A rule or a move stands somewhere before it.
    pub follows_arrow: bool,
    /// How many lines, tables and figures that are no landmarks stand before it.
    pub content_before: usize,
    /// Where the section before it ends.
    pub start: usize,
    pub label_end: usize,
    pub line_end: usize,
}

impl Landmark {
    /// The parts of its number, if it has one.
    pub fn parts(&self) -> &[String] {
        self.label.as_ref().map_or(&[], |label| &label.parts)
    }

    /// Whether its label gives a question's number, and so means the same wherever it stands.
    pub fn is_absolute(&self) -> bool {
        self.label.as_ref().is_some_and(Label::is_absolute)
    }

    /// The word before its number.
    pub fn keyword(&self) -> Keyword {
        self.label.as_ref().map_or(Keyword::None, |label| label.keyword)
    }

    pub fn is_item(&self) -> bool {
        matches!(self.style, Style::Item { .. })
    }

    /// Where the text after its line starts, past any markup that closes the line.
    pub fn after_line(&self, source: &str) -> usize {
        let closers = source[self.line_end..].split('\n').next().unwrap_or_default();
        if closers.contains(char::is_alphanumeric) {
            self.line_end + closers.len() - closers.trim_start_matches(['}', ']']).len()
        } else {
            self.line_end + closers.len()
        }
    }

    /// Where the text after its label starts, past any markup that closes the label.
    pub fn after_label(&self, source: &str) -> usize {
        let is_bold = source[self.start..self.label_end].contains("**");
        let rest = source[self.label_end..].trim_start_matches(|sign| "}]".contains(sign) || (sign == '*' && is_bold));
        source.len() - rest.strip_prefix(':').unwrap_or(rest).len()
    }

    /// The dollar before the label, if the label stands in the same formula as the answer.
    pub fn open_formula(&self, source: &str) -> Option<Span> {
        let before = &source[self.start..self.label_end];
        let dollar = self.start + before.rfind('$')?;
        if before.matches('$').count() % 2 == 1 { Some(Span::from(dollar..dollar + 1)) } else { None }
    }
}
