//! Places in a file.

use std::ops::Range;

/// A range of bytes in a decoded file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Span { start: range.start, end: range.end }
    }
}

impl Span {
    /// The empty span at a place.
    pub fn at(place: usize) -> Span {
        Span { start: place, end: place }
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Span {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    /// The part of this span that lies in another, unless that is nothing.
    pub fn within(self, other: Span) -> Option<Span> {
        let common = Span { start: self.start.max(other.start), end: self.end.min(other.end) };
        if common.start < common.end { Some(common) } else { None }
    }

    /// The line and column of the start, both counted from 1, the column in characters.
    pub fn position(self, text: &str) -> (usize, usize) {
        let before = text.get(..self.start).unwrap_or(text);
        let line = before.matches('\n').count() + 1;
        let column = before.rsplit('\n').next().unwrap_or_default().chars().count() + 1;
        (line, column)
    }

    /// The whole lines that the span touches, without the last line end.
    pub fn lines(self, text: &str) -> Span {
        let start = text.get(..self.start).and_then(|before| before.rfind('\n')).map_or(0, |end| end + 1);
        let end = text.get(self.end..).and_then(|after| after.find('\n')).map_or(text.len(), |end| self.end + end);
        Span { start, end }
    }

    /// The spans of the lines within this one, without their line ends.
    pub(super) fn split_lines(self, text: &str) -> impl Iterator<Item = Span> {
        let mut start = self.start;
        text[self.range()].split('\n').map(move |line| {
            let span = Span::from(start..start + line.len());
            start = span.end + 1;
            span
        })
    }
}
