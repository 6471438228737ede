//! A stretch of tokens, from which commands take their arguments.
//!
//! Every `{` and `\begin` is paired with its closer once, in one pass with a stack. A cursor is then only two
//! positions, so taking a group, or looking ahead with a copy, costs nothing.

use super::tokens::{Kind, Token};
use crate::document::Span;
use rustc_hash::FxHashMap;

/// An optional argument has fewer tokens than this. A bracket that is not closed by then is text.
pub const LONGEST_OPTION: usize = 120;

/// Tokens with their groups and environments matched.
pub struct Stream<'a> {
    tokens: Vec<Token<'a>>,
    /// For each `{` and `\begin`, the index of its closer.
    closers: Vec<Option<u32>>,
}

impl<'a> Stream<'a> {
    pub fn new(tokens: Vec<Token<'a>>) -> Self {
        let mut closers = vec![None; tokens.len()];
        let mut groups = Vec::new();
        let mut environments: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        for (index, token) in tokens.iter().enumerate() {
            let mut opener = None;
            if token.kind == Kind::Open {
                groups.push(index);
            } else if token.kind == Kind::Close {
                opener = groups.pop();
            } else if let Kind::Begin(name) = token.kind {
                environments.entry(name).or_default().push(index);
            } else if let Kind::End(name) = token.kind {
                opener = environments.get_mut(name).and_then(Vec::pop);
            }
            if let Some(opener) = opener {
                closers[opener] = Some(index as u32);
            }
        }
        Stream { tokens, closers }
    }

    pub fn cursor(&self) -> Cursor<'_, 'a> {
        Cursor { stream: self, at: 0, end: self.tokens.len() }
    }
}

#[derive(Clone, Copy)]
pub struct Cursor<'s, 'a> {
    stream: &'s Stream<'a>,
    at: usize,
    end: usize,
}

impl<'s, 'a> Cursor<'s, 'a> {
    pub fn tokens(&self) -> &'s [Token<'a>] {
        &self.stream.tokens[self.at..self.end]
    }

    pub fn peek(&self) -> Option<Kind<'a>> {
        self.tokens().first().map(|token| token.kind)
    }

    pub fn next_token(&mut self) -> Option<Token<'a>> {
        let token = *self.tokens().first()?;
        self.at += 1;
        Some(token)
    }

    pub fn take(&mut self, kind: Kind) -> bool {
        let is_next = self.peek() == Some(kind);
        if is_next {
            self.at += 1;
        }
        is_next
    }

    pub fn skip_spaces(&mut self) {
        while self.take(Kind::Space) || self.take(Kind::Newline) {}
    }

    /// The token that was taken before the last one.
    pub fn before_last(&self) -> Option<Kind<'a>> {
        Some(self.stream.tokens[self.at.checked_sub(2)?].kind)
    }

    /// From `start` to the end of the last token that was taken.
    pub fn since(&self, start: Span) -> Span {
        self.at.checked_sub(1).map_or(start, |last| start.to(self.stream.tokens[last].span))
    }

    /// Where the tokens stand, or would stand if there were any.
    pub fn span(&self) -> Span {
        match (self.tokens().first(), self.tokens().last()) {
            (Some(first), Some(last)) => first.span.to(last.span),
            _ => {
                let place = self.at.checked_sub(1).map_or(0, |last| self.stream.tokens[last].span.end);
                Span::at(place)
            }
        }
    }

    /// Takes all that is left.
    pub fn rest(&mut self) -> Self {
        let rest = *self;
        self.at = self.end;
        rest
    }

    /// The tokens from here to where `later` stands, less the last `skipped` of them.
    pub fn up_to(&self, later: &Self, skipped: usize) -> Self {
        Cursor { end: later.at - skipped, ..*self }
    }

    /// Takes what the last token opened, and its closer.
    pub fn enclosed(&mut self) -> Option<Self> {
        let closer = self.stream.closers[self.at.checked_sub(1)?]? as usize;
        if closer >= self.end {
            return None;
        }
        let inside = Cursor { end: closer, ..*self };
        self.at = closer + 1;
        Some(inside)
    }

    /// Takes a group, if one is next.
    pub fn group(&mut self) -> Option<Self> {
        let mut ahead = *self;
        if !ahead.take(Kind::Open) {
            return None;
        }
        let inside = ahead.enclosed()?;
        *self = ahead;
        Some(inside)
    }

    /// Takes a group or else one token.
    pub fn argument(&mut self) -> Self {
        self.skip_spaces();
        if let Some(group) = self.group() {
            return group;
        }
        let start = *self;
        if matches!(self.peek(), Some(Kind::Character(_) | Kind::Command(_))) {
            self.at += 1;
        }
        start.up_to(self, 0)
    }

    /// TeX would take one digit, but nobody means `\pmod 12` as 1 and then 2.
    pub fn number_or_argument(&mut self) -> Self {
        self.skip_spaces();
        let start = *self;
        while matches!(self.peek(), Some(Kind::Character('0'..='9'))) {
            self.at += 1;
        }
        if self.at == start.at { self.argument() } else { start.up_to(self, 0) }
    }

    /// Takes an argument in square brackets, if one is next.
    pub fn optional(&mut self) -> Option<Self> {
        self.between('[', ']')
    }

    /// Takes a short argument between these signs, if one is next.
    fn between(&mut self, open: char, close: char) -> Option<Self> {
        let mut ahead = *self;
        if !ahead.take(Kind::Character(open)) {
            return None;
        }
        let start = ahead;
        for _ in 0..LONGEST_OPTION {
            let kind = ahead.next_token()?.kind;
            if kind == Kind::Character(close) {
                *self = ahead;
                return Some(start.up_to(&ahead, 1));
            }
            if kind == Kind::Open {
                ahead.enclosed();
            }
        }
        None
    }

    /// Skips arguments that are no text, with any star and options among them.
    pub fn skip_settings(&mut self, count: usize) {
        for _ in 0..count {
            self.take(Kind::Character('*'));
            self.optional();
            self.between('(', ')');
            self.argument();
        }
    }

    /// Takes an argument after its star and options. Without a pair of braces it is left to be read as text.
    pub fn shown_argument(&mut self) -> Self {
        let mut ahead = *self;
        ahead.take(Kind::Character('*'));
        while ahead.optional().is_some() {}
        ahead.skip_spaces();
        if let Some(group) = ahead.group() {
            *self = ahead;
            return group;
        }
        if ahead.take(Kind::Open) {
            *self = ahead;
        }
        self.up_to(self, 0)
    }

    /// Takes an optional argument only if it is a length, as in `\\[2mm]`. A row may start with `[a]`.
    pub fn skip_length(&mut self) {
        let mut ahead = *self;
        if ahead.optional().is_some_and(|option| is_length(&option.spelling())) {
            *self = ahead;
        }
    }

    /// The characters and the names of the commands, for an argument that is a setting and not text.
    pub fn spelling(&self) -> String {
        let mut spelling = String::new();
        for token in self.tokens().iter().take(LONGEST_OPTION) {
            if let Kind::Character(character) = token.kind {
                spelling.push(character);
            } else if let Kind::Command(name) = token.kind {
                spelling.push_str(name);
            }
        }
        spelling
    }
}

pub fn is_length(text: &str) -> bool {
    let unit = text.trim_start_matches(|character: char| character.is_ascii_digit() || "-. ".contains(character));
    unit.len() < text.len() && ["pt", "mm", "cm", "em", "ex", "in", "baselineskip"].contains(&unit)
}
