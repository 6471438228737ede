//! What the parsers of statements walk a phrase with. A cursor passes over spaces and comments, and a copy of it is a
//! place to come back to.

use super::{Phrase, TokenKind};
use crate::notation::keywords::Concept;
use crate::notation::limit;

#[derive(Clone, Copy, Debug)]
pub struct Cursor<'a> {
    phrase: Phrase<'a>,
    /// Just after the last token that was taken.
    at: usize,
}

impl<'a> Phrase<'a> {
    pub fn cursor(self) -> Cursor<'a> {
        Cursor { phrase: self, at: 0 }
    }

    /// Runs a parser that must take all of the phrase.
    pub fn parse<T>(self, parse: impl FnOnce(&mut Cursor<'a>) -> Option<T>) -> Option<T> {
        let mut cursor = self.cursor();
        let parsed = parse(&mut cursor)?;
        cursor.is_done().then_some(parsed)
    }
}

impl<'a> Cursor<'a> {
    fn next_index(&self) -> usize {
        let blanks = self.phrase.tokens()[self.at..].iter().take_while(|token| token.kind.is_blank()).count();
        let looks = &self.phrase.line().looks;
        looks.set(looks.get() + blanks as u64 + 1);
        self.at + blanks
    }

    pub fn is_done(&self) -> bool {
        self.next_index() == self.phrase.len()
    }

    pub fn peek(&self) -> Option<Phrase<'a>> {
        let index = self.next_index();
        (index < self.phrase.len()).then(|| self.phrase.part(index..index + 1))
    }

    pub fn kind(&self) -> Option<TokenKind> {
        self.phrase.kind(self.next_index())
    }

    pub fn is_at(&self, kind: TokenKind) -> bool {
        self.kind() == Some(kind)
    }

    /// Whether one of these signs comes next, and is no symbol of the alphabet.
    pub fn is_at_sign(&self, signs: &str) -> bool {
        matches!(self.kind(), Some(TokenKind::Sign(sign)) if signs.contains(sign))
    }

    /// Whether the next token touches the last one that was taken.
    pub fn is_attached(&self) -> bool {
        self.next_index() == self.at && self.at < self.phrase.len()
    }

    /// The cursor, for taking something that must touch the last token.
    pub fn attached(&mut self) -> Option<&mut Self> {
        if self.is_attached() { Some(self) } else { None }
    }

    /// Whether a tab, several spaces or a comment come before the next token.
    pub fn is_at_gap(&self) -> bool {
        self.phrase.tokens()[self.at..self.next_index()].iter().any(|token| token.kind != TokenKind::Space)
    }

    /// What is left, from the next token on.
    pub fn rest(&self) -> Phrase<'a> {
        self.phrase.part(self.next_index()..self.phrase.len())
    }

    /// What was taken since this cursor stood where `earlier` does.
    pub fn since(&self, earlier: Cursor) -> Phrase<'a> {
        self.phrase.part(earlier.next_index().min(self.at)..self.at)
    }

    pub fn advance(&mut self) -> Option<Phrase<'a>> {
        let next = self.peek()?;
        self.at = self.next_index() + 1;
        Some(next)
    }

    /// Takes tokens until they cover this many bytes.
    pub fn skip_bytes(&mut self, length: usize) {
        let before = *self;
        while self.since(before).as_str().len() < length && self.advance().is_some() {}
    }

    /// Takes a name in single or double quotes, with those quotes.
    pub fn quotation(&mut self) -> Option<Phrase<'a>> {
        let before = *self;
        let TokenKind::Sign(quote @ ('"' | '\'')) = self.kind()? else { return None };
        let mut inside = self.rest().as_str().bytes().skip(1).take(limit::NAME_BYTES);
        let length = inside.position(|byte| byte == quote as u8)?;
        self.skip_bytes(length + 2 * quote.len_utf8());
        Some(self.since(before))
    }

    /// Takes all that is left.
    pub fn finish(&mut self) -> Phrase<'a> {
        let rest = self.rest().trimmed();
        self.at = self.next_index() + rest.len();
        rest
    }

    pub fn take_if(&mut self, is_wanted: impl FnOnce(Phrase<'a>) -> bool) -> Option<Phrase<'a>> {
        if is_wanted(self.peek()?) { self.advance() } else { None }
    }

    pub fn take(&mut self, kind: TokenKind) -> Option<Phrase<'a>> {
        self.take_if(|next| next.is(kind))
    }

    pub fn word(&mut self) -> Option<Phrase<'a>> {
        self.take(TokenKind::Word)
    }

    /// Takes one of these signs, unless it is a symbol of the alphabet.
    pub fn sign(&mut self, signs: &str) -> Option<Phrase<'a>> {
        self.take_if(|next| matches!(next.kind(0), Some(TokenKind::Sign(sign)) if signs.contains(sign)))
    }

    /// Takes one of these signs even if the alphabet has it, for places where no symbol can stand.
    pub fn punctuation(&mut self, signs: &str) -> Option<Phrase<'a>> {
        self.take_if(|next| next.kind(0).and_then(TokenKind::character).is_some_and(|sign| signs.contains(sign)))
    }

    /// Takes a word that has this meaning in some language.
    pub fn keyword(&mut self, concept: Concept) -> Option<Phrase<'a>> {
        self.take_if(|next| next.meaning().has(concept))
    }

    /// Takes a group in brackets that starts with one of these signs, and gives what is inside.
    pub fn group(&mut self, openers: &str) -> Option<Phrase<'a>> {
        let opener = self.next_index();
        let closer = self.phrase.closer(opener)?;
        self.sign(openers)?;
        self.at = closer + 1;
        Some(self.phrase.part(opener + 1..closer).trimmed())
    }

    /// Takes the next token, or the whole group if it opens one.
    pub fn step(&mut self) -> Option<Phrase<'a>> {
        let before = *self;
        self.group("([{").or_else(|| self.advance())?;
        Some(self.since(before))
    }

    /// The same, if that meets a condition.
    pub fn step_if(&mut self, is_wanted: impl FnOnce(Cursor<'a>) -> bool) -> Option<Phrase<'a>> {
        if is_wanted(*self) { self.step() } else { None }
    }

    /// Whether a parser would succeed here. Nothing is taken.
    pub fn sees<T>(&self, parse: impl FnOnce(&mut Cursor<'a>) -> Option<T>) -> bool {
        parse(&mut self.clone()).is_some()
    }

    /// Runs a parser until it fails, and at most `most` times.
    pub fn repeat<T>(&mut self, most: usize, mut parse: impl FnMut(&mut Cursor<'a>) -> Option<T>) -> Vec<T> {
        std::iter::from_fn(|| self.attempt(&mut parse)).take(most).collect()
    }

    /// Runs a parser that takes a whole statement or nothing: if it fails, the cursor stays where it was.
    pub fn attempt<T>(&mut self, parse: impl FnOnce(&mut Cursor<'a>) -> Option<T>) -> Option<T> {
        let mut trial = *self;
        let parsed = parse(&mut trial)?;
        *self = trial;
        Some(parsed)
    }

    /// The same, where the statement counts only if the place after it meets a condition.
    pub fn attempt_before<T>(
        &mut self,
        parse: impl FnOnce(&mut Cursor<'a>) -> Option<T>,
        ends_well: impl FnOnce(&Cursor<'a>) -> bool,
    ) -> Option<T> {
        self.attempt(|trial| {
            let parsed = parse(trial)?;
            ends_well(trial).then_some(parsed)
        })
    }
}
