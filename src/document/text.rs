//! Text that remembers where in the file each of its bytes came from.
//!
//! Each byte of the string has an origin beside it: the bytes of the file that its character stands for. Every method
//! keeps the two equally long, so the place of any range is found at once, for eight bytes of memory a byte.

use super::Span;
use std::ops::Range;

/// The bytes of the file that one byte of a [`Text`] stands for. Files are far smaller than 4 GiB.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Origin {
    start: u32,
    end: u32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Text {
    string: String,
    origins: Vec<Origin>,
    /// Where the text stands while it is empty, as a blank cell of a table is.
    place: usize,
}

impl Text {
    pub fn empty_at(place: usize) -> Text {
        Text { place, ..Text::default() }
    }

    /// Text that stands in the file as it is, from `offset` on.
    pub fn copied(string: &str, offset: usize) -> Text {
        let mut text = Text::empty_at(offset);
        text.push_copied(string, offset);
        text
    }

    /// Text whose parts have no places of their own, such as a value in an XML or JSON file.
    pub fn standing_for(string: &str, span: Span) -> Text {
        let mut text = Text::empty_at(span.start);
        text.push(string, span);
        text
    }

    pub fn push_copied(&mut self, string: &str, offset: usize) {
        self.string.push_str(string);
        self.origins.reserve(string.len());
        for (at, character) in string.char_indices() {
            let start = (offset + at) as u32;
            let origin = Origin { start, end: start + character.len_utf8() as u32 };
            self.origins.extend(std::iter::repeat_n(origin, character.len_utf8()));
        }
    }

    /// Adds what `span` of the file means, such as `→` for `\to`.
    pub fn push(&mut self, string: &str, span: Span) {
        self.string.push_str(string);
        self.origins.resize(self.string.len(), Origin { start: span.start as u32, end: span.end as u32 });
    }

    /// Adds a range of another text, with its places.
    pub fn push_part(&mut self, other: &Text, range: Range<usize>) {
        self.string.push_str(&other.string[range.clone()]);
        self.origins.extend_from_slice(&other.origins[range]);
    }

    pub fn append(&mut self, other: &Text) {
        self.push_part(other, 0..other.len());
    }

    pub fn part(&self, range: Range<usize>) -> Text {
        let mut part = Text::empty_at(self.span(range.clone()).start);
        part.push_part(self, range);
        part
    }

    pub(super) fn truncate(&mut self, length: usize) {
        self.string.truncate(length);
        self.origins.truncate(length);
    }

    pub fn as_str(&self) -> &str {
        &self.string
    }

    pub fn len(&self) -> usize {
        self.string.len()
    }

    pub fn is_empty(&self) -> bool {
        self.string.is_empty()
    }

    /// Where a range of this text stands in the file.
    pub fn span(&self, range: Range<usize>) -> Span {
        if range.is_empty() {
            let place = match range.start.checked_sub(1) {
                Some(before) => self.origins[before].end as usize,
                None => self.origins.first().map_or(self.place, |first| first.start as usize),
            };
            return Span::at(place);
        }
        let span_of = |origin: Origin| Span::from(origin.start as usize..origin.end as usize);
        span_of(self.origins[range.start]).to(span_of(self.origins[range.end - 1]))
    }

    /// The empty span after the text.
    pub fn end(&self) -> Span {
        self.span(self.len()..self.len())
    }

    pub fn whole_span(&self) -> Span {
        self.span(0..self.len())
    }

    /// Turns places in `outer`, from whose string this text was read, into places in the file.
    pub(super) fn place_in(&mut self, outer: &Text) {
        self.place = outer.span(self.place..self.place).start;
        for origin in &mut self.origins {
            let span = outer.span(origin.start as usize..origin.end as usize);
            *origin = Origin { start: span.start as u32, end: span.end as u32 };
        }
    }

    /// Turns places in a part of the file that starts at `offset` into places in the file.
    pub(super) fn shift(&mut self, offset: usize) {
        self.place += offset;
        for origin in &mut self.origins {
            *origin = Origin { start: origin.start + offset as u32, end: origin.end + offset as u32 };
        }
    }

    /// Makes the last character stand for the markup that closes it too, up to `end`.
    pub(super) fn stretch_to(&mut self, end: usize) {
        let last = self.string.floor_char_boundary(self.len().saturating_sub(1));
        for origin in &mut self.origins[last..] {
            origin.end = origin.end.max(end as u32);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_keeps_its_place_in_the_file() {
        let file = "$é \\to a$";
        let mut text = Text::copied("é ", 1);
        text.push("→", Span::from(4..7));
        text.push_copied(" a", 7);
        assert_eq!(text.as_str(), "é → a");
        assert_eq!(&file[text.span(3..6).range()], "\\to");
        assert_eq!(&file[text.part(3..8).whole_span().range()], "\\to a");
        assert_eq!(text.span(6..6), Span::at(7));
    }
}
