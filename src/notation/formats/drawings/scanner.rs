//! A place in the source of a drawing, and the small steps that its parsers share.

use crate::document::Text;
use crate::notation::{Cause, Diagnostic, Span, excerpt};
use std::ops::Range;

#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    text: &'a Text,
    pub at: usize,
    end: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a Text) -> Scanner<'a> {
        Scanner { text, at: 0, end: text.len() }
    }

    /// A scanner for a part of the same source.
    pub fn within(&self, range: Range<usize>) -> Scanner<'a> {
        Scanner { text: self.text, at: range.start, end: range.end }
    }

    /// What lies between `start` and here.
    pub fn since(&self, start: usize) -> Scanner<'a> {
        self.within(start..self.at)
    }

    pub fn rest(&self) -> &'a str {
        &self.text.as_str()[self.at..self.end]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn is_done(&self) -> bool {
        self.at == self.end
    }

    /// What is left, with its places.
    pub fn to_text(self) -> Text {
        self.text.part(self.at..self.end)
    }

    /// Where what is left stands in the file.
    pub fn span(&self) -> Span {
        self.text.span(self.at..self.end)
    }

    pub fn trimmed(mut self) -> Scanner<'a> {
        self.skip_space();
        self.end = self.at + self.rest().trim_end().len();
        self
    }

    /// Takes so many bytes.
    pub fn take(&mut self, length: usize) -> Scanner<'a> {
        self.at += length;
        self.since(self.at - length)
    }

    /// An empty text at this place, to be built up.
    pub fn empty_text(&self) -> Text {
        self.since(self.at).to_text()
    }

    pub fn skip_rest(&mut self) {
        self.at = self.end;
    }

    pub fn take_character(&mut self) -> Scanner<'a> {
        self.take(self.peek().map_or(0, char::len_utf8))
    }

    pub fn take_while(&mut self, fits: impl Fn(char) -> bool) -> Scanner<'a> {
        self.take(self.rest().find(|character| !fits(character)).unwrap_or(self.rest().len()))
    }

    /// Takes what stands before `closer`, and passes that too. Without a closer it takes nothing.
    pub fn take_until(&mut self, closer: &str) -> Option<Scanner<'a>> {
        let taken = self.take(self.rest().find(closer)?);
        self.at += closer.len();
        Some(taken)
    }

    /// Takes the rest of the line, and passes its end.
    pub fn take_line(&mut self) -> Scanner<'a> {
        let line = self.take_while(|character| character != '\n');
        self.eat("\n");
        line
    }

    pub fn skip_space(&mut self) {
        self.take_while(char::is_whitespace);
    }

    pub fn eat(&mut self, expected: &str) -> bool {
        let is_there = self.rest().starts_with(expected);
        if is_there {
            self.at += expected.len();
        }
        is_there
    }

    /// Passes white space and then `expected`, or nothing.
    pub fn eat_after_space(&mut self, expected: &str) -> bool {
        let mut ahead = *self;
        ahead.skip_space();
        let is_there = ahead.eat(expected);
        if is_there {
            *self = ahead;
        }
        is_there
    }

    /// A fault in what is left, placed at its first line.
    pub fn fault(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.first_line().span()).about(Cause::Syntax)
    }

    /// Says that the text from here on is not understood.
    pub fn unreadable(&self, hint: &str) -> Diagnostic {
        match self.first_line().rest() {
            "" => self.fault("the drawing breaks off here").hint(hint),
            line => self.fault(format!("`{}` cannot be read in this drawing", excerpt(line))).hint(hint),
        }
    }

    pub fn first_line(&self) -> Scanner<'a> {
        self.trimmed().take_line().trimmed()
    }
}
