//! What the parsers of a grammar's statements know, and the left sides of rules.

use super::names::{Known, TRIPLE_COMMAS, looks_like_variable};
use crate::model::Alphabet;
use crate::notation::keywords::{Concept, is_prose_word};
use crate::notation::limit;
use crate::notation::page::{Cursor, Phrase, TokenKind, closer_of};

#[derive(Clone, Copy)]
pub struct Syntax<'s> {
    pub alphabet: &'s Alphabet,
    /// Nothing is known during the first pass.
    pub known: Option<&'s Known>,
}

/// Whether a left side may have spaces in it, as `a B` has.
#[derive(Clone, Copy, PartialEq)]
pub enum Spacing {
    Attached,
    Spaced,
}

/// A left side and its arrow.
pub struct Head<'a> {
    pub left: Phrase<'a>,
    pub arrow: Phrase<'a>,
}

impl Syntax<'_> {
    pub fn is_stranger(self, token: Phrase) -> bool {
        self.known.is_some_and(|known| known.is_stranger(token, self.alphabet))
    }

    pub fn is_at_stranger(self, cursor: Cursor) -> bool {
        cursor.peek().is_some_and(|next| self.is_stranger(next))
    }

    /// The words within a name such as `<list of items>` do not count.
    pub fn has_stranger(self, phrase: Phrase) -> bool {
        let mut cursor = phrase.cursor();
        while !cursor.is_done() {
            if !self.skip_known_name(&mut cursor) && cursor.advance().is_some_and(|token| self.is_stranger(token)) {
                return true;
            }
        }
        false
    }

    /// Passes over a name of several tokens, such as `<list of items>`, `T_+` or the symbol `||`.
    pub fn skip_known_name(self, cursor: &mut Cursor) -> bool {
        let spelt = self.known.and_then(|known| known.spelt.longest(cursor.rest().as_str()));
        let first = cursor.peek().map_or(0, |first| first.as_str().len());
        match spelt {
            Some((length, ())) if length > first => {
                cursor.skip_bytes(length);
                true
            }
            Some(_) | None => false,
        }
    }

    pub fn is_variable(self, name: Phrase) -> bool {
        self.known.is_some_and(|known| known.is_variable(name.as_str()))
    }

    /// Whether this is one of the grammar's variables, or has the look of one.
    pub fn may_be_variable(self, name: Phrase) -> bool {
        self.is_variable(name) || looks_like_variable(name.as_str())
    }

    /// Takes one name: `S`, `if-stmt`, `T_+`, `<list of items>`, `[p,A,q]`, or symbols that touch, such as `cB`.
    pub fn name<'a>(self, cursor: &mut Cursor<'a>) -> Option<Phrase<'a>> {
        let before = *cursor;
        cursor.repeat(limit::NAME_BYTES, |cursor| {
            let taken = cursor.since(before);
            if !taken.is_empty() && !cursor.is_attached() {
                return None;
            }
            let overlined = |cursor: &mut Cursor<'a>| cursor.sign("¬").and_then(|_| cursor.group("("));
            cursor
                .attempt(bracketed_name)
                .or_else(|| cursor.attempt(overlined))
                .or_else(|| cursor.take_if(|next| goes_on_with_name(taken, next)))
        });
        let name = cursor.since(before);
        let has_letters = name.words().next().is_some() || looks_like_variable(name.as_str());
        (has_letters && name.as_str().len() <= limit::NAME_BYTES).then_some(name)
    }

    pub fn head<'a>(self, cursor: &mut Cursor<'a>, spacing: Spacing) -> Option<Head<'a>> {
        let before = *cursor;
        let first = self.part_of_left(cursor)?;
        if spacing == Spacing::Spaced && !self.is_word(first) {
            let parts = cursor
                .repeat(limit::NAME_BYTES, |cursor| if cursor.is_at_gap() { None } else { self.part_of_left(cursor) });
            if parts.into_iter().any(|part| self.is_word(part)) {
                return None;
            }
        }
        let left = cursor.since(before);
        cursor.take(TokenKind::CellBreak);
        let arrow = cursor.take(TokenKind::Arrow)?;
        // `⇒*` and `⇒_lm` belong to derivations.
        let is_derivation = cursor.is_attached() && cursor.is_at_sign("*^_") && cursor.rest().len() > 1;
        cursor.take(TokenKind::CellBreak);
        (!is_derivation && left.as_str().len() <= limit::NAME_BYTES).then_some(Head { left, arrow })
    }

    fn part_of_left<'a>(self, cursor: &mut Cursor<'a>) -> Option<Phrase<'a>> {
        let name = cursor.attempt(|cursor| self.name(cursor));
        name.or_else(|| cursor.take_if(|next| matches!(next.kind(0), Some(TokenKind::Symbol(_)))))
    }

    /// Whether a part of a would-be left side is a word of the sentence before the rule, as `CFG` and `take` are.
    fn is_word(self, part: Phrase) -> bool {
        let is_own = self.alphabet.has(part.as_str()) || self.may_be_variable(part);
        !is_own && (is_prose_word(part.as_str(), self.alphabet) || part.meaning().has(Concept::Model))
    }
}

fn goes_on_with_name(taken: Phrase, next: Phrase) -> bool {
    // Any sign may be an index, as in `T_+`.
    let is_index = taken.as_str().ends_with(['_', '^']);
    match next.kind(0) {
        // Two words touch only where the script changes.
        Some(TokenKind::Word) => taken.tokens().last().is_none_or(|last| last.kind != TokenKind::Word),
        Some(TokenKind::Symbol(sign)) => is_index || !":=,;{".contains(sign),
        Some(TokenKind::Sign('^')) => looks_like_variable(taken.as_str()),
        Some(TokenKind::Sign(sign)) => is_index || "_#$¢'".contains(sign) || (sign == '-' && !taken.is_empty()),
        _ => false,
    }
}

/// Takes `<list of items>`, or a tuple such as `[p,A,q]` or `(p,#,q)`.
pub fn bracketed_name<'a>(cursor: &mut Cursor<'a>) -> Option<Phrase<'a>> {
    let before = *cursor;
    let opener = cursor.punctuation("<[(")?.kind(0)?.character()?;
    let closer = closer_of(opener)?;
    let mut commas = 0;
    // What starts a field is a symbol, even if it is a bracket or a comma.
    let mut starts_field = true;
    loop {
        let next = cursor.advance()?;
        let sign = next.kind(0)?.character();
        if sign == Some(closer) && !starts_field {
            break;
        }
        let is_stray = next.is(TokenKind::Arrow) || sign == Some('|') || (opener == '<' && sign == Some('<'));
        if is_stray || cursor.since(before).as_str().len() > limit::NAME_BYTES {
            return None;
        }
        starts_field = sign == Some(',') && !starts_field;
        if starts_field {
            commas += 1;
        }
    }
    let name = cursor.since(before);
    let is_name = match opener {
        // `<-` sets a remark off.
        '<' => name.kind(1) != Some(TokenKind::Sign('-')),
        '[' => commas > 0 || cursor.is_at(TokenKind::Arrow),
        _ => commas == TRIPLE_COMMAS,
    };
    is_name.then_some(name)
}
