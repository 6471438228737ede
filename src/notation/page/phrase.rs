//! A run of tokens within one line.

use super::{Line, Token, TokenKind};
use crate::document::{Span, Text};
use crate::notation::keywords::{Meaning, Saying, meaning};
use std::ops::Range;

#[derive(Clone, Copy)]
pub struct Phrase<'a> {
    line: &'a Line,
    start: usize,
    end: usize,
    /// How many bytes of the first token and of the last are left out, where names were typed without spaces.
    cut: Cut,
}

#[derive(Clone, Copy, Default)]
struct Cut {
    front: u32,
    back: u32,
}

impl std::fmt::Debug for Phrase<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{:?}", self.as_str())
    }
}

impl Line {
    /// All of the line, with its marker and its spaces.
    pub fn whole(&self) -> Phrase<'_> {
        Phrase::new(self, 0..self.tokens.len())
    }

    /// The bullets, numbers and quote marks before the line.
    pub fn marker(&self) -> Phrase<'_> {
        Phrase::new(self, 0..self.marker).trimmed()
    }

    /// What the line says: neither its marker, nor spaces and comments at its ends.
    pub fn body(&self) -> Phrase<'_> {
        Phrase::new(self, self.marker..self.tokens.len()).trimmed()
    }
}

impl<'a> Phrase<'a> {
    pub(super) fn new(line: &'a Line, tokens: Range<usize>) -> Self {
        Phrase { line, start: tokens.start, end: tokens.end, cut: Cut::default() }
    }

    pub fn line(self) -> &'a Line {
        self.line
    }

    pub fn tokens(self) -> &'a [Token] {
        &self.line.tokens[self.start..self.end]
    }

    /// The positions of the tokens among all those of the page.
    pub(super) fn on_page(self) -> Range<usize> {
        self.line.offset + self.start..self.line.offset + self.end
    }

    pub fn len(self) -> usize {
        self.end - self.start
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    fn bytes(self) -> Range<usize> {
        let start = self.line.tokens.get(self.start).map_or(self.line.text.len(), |token| token.bytes.start);
        let end = self.tokens().last().map_or(start, |token| token.bytes.end);
        start + self.cut.front as usize..end - self.cut.back as usize
    }

    pub fn as_str(self) -> &'a str {
        &self.line.text.as_str()[self.bytes()]
    }

    pub fn span(self) -> Span {
        self.line.text.span(self.bytes())
    }

    /// Where a range of [`Phrase::as_str`] stands in the file.
    pub fn span_of(self, bytes: Range<usize>) -> Span {
        let start = self.bytes().start;
        self.line.text.span(start + bytes.start..start + bytes.end)
    }

    /// The text with its places, for parsers that split words further. Comments become spaces.
    pub fn to_text(self) -> Text {
        let mut text = Text::empty_at(self.span().start);
        for token in self.tokens() {
            if token.kind == TokenKind::Comment {
                text.push(" ", self.line.text.span(token.bytes.clone()));
            } else {
                text.push_part(&self.line.text, token.bytes.clone());
            }
        }
        text
    }

    /// Some of the tokens, counted from the start of this phrase.
    pub fn part(self, tokens: Range<usize>) -> Self {
        debug_assert!(tokens.start <= tokens.end && tokens.end <= self.len());
        let front = if tokens.start == 0 && !tokens.is_empty() { self.cut.front } else { 0 };
        let back = if tokens.end == self.len() && !tokens.is_empty() { self.cut.back } else { 0 };
        Phrase {
            line: self.line,
            start: self.start + tokens.start,
            end: self.start + tokens.end,
            cut: Cut { front, back },
        }
    }

    /// Its first tokens, up to so many. A parser looks no further in a long line, which keeps reading linear.
    pub fn opening(self, most: usize) -> Self {
        self.part(0..self.len().min(most))
    }

    /// Its last tokens, up to so many.
    pub fn ending(self, most: usize) -> Self {
        self.part(self.len().saturating_sub(most)..self.len())
    }

    /// A range of [`Phrase::as_str`], which may start and end within a word, as the `q1` of `q1XR` does.
    pub fn letters(self, bytes: Range<usize>) -> Self {
        let start = self.bytes().start + bytes.start;
        let end = self.bytes().start + bytes.end;
        let first = self.tokens().partition_point(|token| token.bytes.end <= start);
        let last = self.tokens().partition_point(|token| token.bytes.start < end);
        if bytes.is_empty() {
            return self.part(first..first);
        }
        let front = start - self.tokens()[first].bytes.start;
        let back = self.tokens()[last - 1].bytes.end - end;
        Phrase { cut: Cut { front: front as u32, back: back as u32 }, ..self.part(first..last) }
    }

    pub fn kind(self, index: usize) -> Option<TokenKind> {
        self.tokens().get(index).map(|token| token.kind)
    }

    pub fn trimmed(self) -> Self {
        let is_blank = |token: &&Token| token.kind.is_blank();
        let start = self.tokens().iter().take_while(is_blank).count();
        let end = self.len() - self.tokens()[start..].iter().rev().take_while(is_blank).count();
        self.part(start..end)
    }

    /// Without spaces at its ends, and without the given closing signs unless they are symbols.
    pub fn without_closing(self, signs: &str) -> Self {
        let is_closing = |token: &&Token| {
            token.kind.is_blank() || matches!(token.kind, TokenKind::Sign(sign) if signs.contains(sign))
        };
        self.part(0..self.len() - self.tokens().iter().rev().take_while(is_closing).count()).trimmed()
    }

    /// From the start of this phrase to the end of a later one in the same line.
    pub fn to(self, last: Phrase) -> Self {
        debug_assert!(std::ptr::eq(self.line, last.line));
        if last.end <= self.start {
            return self.part(0..0);
        }
        Phrase { end: last.end, cut: Cut { front: self.cut.front, back: last.cut.back }, ..self }
    }

    /// What this phrase has before one that lies within it.
    pub fn before(self, inner: Phrase) -> Self {
        self.part(0..inner.start.clamp(self.start, self.end) - self.start).trimmed()
    }

    /// What this phrase has after one that lies within it.
    pub fn after(self, inner: Phrase) -> Self {
        self.part(inner.end.clamp(self.start, self.end) - self.start..self.len()).trimmed()
    }

    /// All that its words mean as keywords.
    pub fn meaning(self) -> Meaning {
        let of_word =
            |token: &Token| *token.meaning.get_or_init(|| meaning(&self.line.text.as_str()[token.bytes.clone()]));
        let words = self.tokens().iter().filter(|token| token.kind == TokenKind::Word);
        words.map(of_word).fold(Meaning::default(), Meaning::with)
    }

    /// Whether one of its words is this saying.
    pub fn says(self, saying: Saying) -> bool {
        self.words().any(|word| saying.is(word.as_str()))
    }

    /// Each token that is not blank, as a phrase of its own.
    pub fn pieces(self) -> impl DoubleEndedIterator<Item = Phrase<'a>> + Clone {
        let filled = (0..self.len()).filter(move |&index| !self.tokens()[index].kind.is_blank());
        filled.map(move |index| self.part(index..index + 1))
    }

    pub fn words(self) -> impl DoubleEndedIterator<Item = Phrase<'a>> + Clone {
        self.pieces().filter(|piece| piece.is(TokenKind::Word))
    }

    /// Whether this is one token of that kind.
    pub fn is(self, kind: TokenKind) -> bool {
        self.len() == 1 && self.kind(0) == Some(kind)
    }

    /// Whether this token is text, and what stands before it was set as mathematics or code.
    pub fn leaves_formula(self, before: Phrase) -> bool {
        before.tokens().last().is_some_and(|last| last.is_formula) && !self.tokens()[0].is_formula
    }

    pub fn has(self, kind: TokenKind) -> bool {
        self.tokens().iter().any(|token| token.kind == kind)
    }

    /// The position of the bracket that closes the one at `index`, if it lies within this phrase.
    pub fn closer(self, index: usize) -> Option<usize> {
        let closer = self.tokens().get(index)?.closer?;
        (closer < self.end).then(|| closer - self.start)
    }

    /// The positions of the tokens outside all brackets. Of a bracketed group, that is its opening bracket.
    pub fn outside(self) -> impl Iterator<Item = usize> {
        let next = move |&index: &usize| Some(self.closer(index).unwrap_or(index) + 1);
        std::iter::successors(Some(0), next).take_while(move |&index| index < self.len())
    }

    /// The trimmed parts between the separators that stand outside all brackets.
    pub fn split(self, is_separator: impl Fn(TokenKind) -> bool) -> Vec<Self> {
        let mut parts = Vec::new();
        let mut from = 0;
        for index in self.outside().filter(|&index| is_separator(self.tokens()[index].kind)) {
            parts.push(self.part(from..index).trimmed());
            from = index + 1;
        }
        parts.push(self.part(from..self.len()).trimmed());
        parts
    }

    /// The trimmed parts before and after the first separator outside all brackets.
    pub fn split_once(self, is_separator: impl Fn(TokenKind) -> bool) -> Option<(Self, Self)> {
        let index = self.outside().find(|&index| is_separator(self.tokens()[index].kind))?;
        Some((self.part(0..index).trimmed(), self.part(index + 1..self.len()).trimmed()))
    }

    /// What is inside, if one pair of these brackets encloses the whole phrase.
    pub fn inside(self, opener: char) -> Option<Self> {
        let encloses = self.kind(0) == Some(TokenKind::Sign(opener)) && self.closer(0) == Some(self.len() - 1);
        encloses.then(|| self.part(1..self.len() - 1).trimmed())
    }

    /// Without one pair of these brackets around it.
    pub fn unwrapped(self, opener: char) -> Self {
        self.inside(opener).unwrap_or(self)
    }

    /// Without double quotes around it.
    pub fn unquoted(self) -> Self {
        let quote = Some(TokenKind::Sign('"'));
        if self.len() < 3 || self.kind(0) != quote || self.kind(self.len() - 1) != quote {
            return self;
        }
        let inner = self.part(1..self.len() - 1);
        if inner.has(TokenKind::Sign('"')) { self } else { inner.trimmed() }
    }
}
