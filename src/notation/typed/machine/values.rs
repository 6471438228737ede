//! What follows a caption or the name in a definition: a list of states, or of symbols.

use super::names;
use super::statement::Value;
use super::syntax::{MOST_FIELDS, Syntax};
use crate::notation::keywords::Concept;
use crate::notation::page::{Cursor, Phrase, TokenKind};
use crate::notation::typed::caption::Link;
use crate::notation::{limit, table};

/// Fewer unknown words in brackets may be the names of states.
const SHORTEST_SENTENCE: usize = 3;

/// What may part the symbols of a list.
#[derive(Clone, Copy, PartialEq)]
pub enum Parting {
    Commas,
    CommasOrSpaces,
}

impl Syntax<'_> {
    /// Takes `q1, q2 and q3`, `{q1, q2}` or `none`.
    pub fn states<'a>(self, cursor: &mut Cursor<'a>, link: Link) -> Option<Value<'a>> {
        let says_none = |word: Phrase| table::is_vacant(word.as_str()) || word.meaning().has(Concept::Nothing);
        if link == Link::Sign && cursor.take_if(|word| says_none(word) && !self.is_in_a_move(word)).is_some() {
            return Some(Value::Listed(cursor.rest().part(0..0)));
        }
        // A sentence in brackets says why there are none, and is left as a remark.
        let is_sentence =
            |words: Phrase| words.words().filter(|&word| self.is_stranger(word)).count() >= SHORTEST_SENTENCE;
        if link == Link::Sign && cursor.clone().group("(").is_some_and(is_sentence) {
            return Some(Value::Listed(cursor.rest().part(0..0)));
        }
        self.skip_padding(cursor);
        let listed = self.state_list(cursor, limit::STATES)?;
        let first = names::members(listed).first().copied().unwrap_or(listed);
        // A name that no move has is believed only where it cannot be the start of a sentence.
        let is_believed = if first.meaning().has(Concept::Article) && self.is_at_stranger(*cursor) {
            false
        } else if self.has_stranger(first) {
            link == Link::Sign && !cursor.is_at(TokenKind::Word)
        } else {
            let is_in_sentence = link == Link::Space && self.is_at_stranger(*cursor);
            link == Link::Sign || (!is_in_sentence && (self.known.is_none() || !self.is_symbol(first)))
        };
        (self.is_in_a_move(first) || is_believed).then_some(Value::Listed(listed))
    }

    /// Takes `all`, `all states except q3` or `Q \ {q3}`.
    pub fn all_but<'a>(self, cursor: &mut Cursor<'a>) -> Option<Value<'a>> {
        let is_all = |word: Phrase| word.as_str() == "Q" || word.meaning().has(Concept::All);
        let all = cursor.take_if(|word| is_all(word) && !self.is_in_a_move(word))?;
        self.skip_padding(cursor);
        // LaTeX takes a backslash before a space for a space.
        if cursor.sign("\\∖-").or_else(|| cursor.keyword(Concept::Except)).is_some() || cursor.is_at_sign("{") {
            return self.state_list(cursor, limit::STATES).map(Value::AllBut);
        }
        // `all states that contain q2` says more than this can read.
        (!cursor.is_at(TokenKind::Word)).then_some(Value::AllBut(all.part(0..0)))
    }

    /// Passes over the `only the state` of `only the state q1`.
    fn skip_padding(self, cursor: &mut Cursor) {
        let is_padding = |word: Phrase| {
            self.is_plain_word(word)
                && word.meaning().has_any(&[Concept::Article, Concept::State])
                && !self.is_in_a_move(word)
        };
        cursor.repeat(MOST_FIELDS, |cursor| cursor.take_if(is_padding));
    }

    /// Takes at most `most` states.
    pub fn state_list<'a>(self, cursor: &mut Cursor<'a>, most: usize) -> Option<Phrase<'a>> {
        let before = *cursor;
        names::state(cursor)?;
        cursor.repeat(most - 1, |cursor| self.further_state(cursor));
        Some(cursor.since(before))
    }

    fn further_state(self, cursor: &mut Cursor) -> Option<()> {
        let is_spaced = !cursor.is_attached();
        let has_comma = cursor.punctuation(",").or_else(|| cursor.sign("|∪;&")).is_some();
        // The Spanish `y` may as well be a state.
        let has_conjunction = cursor
            .attempt(|cursor| {
                cursor.take_if(|word| word.meaning().has(Concept::And) && !self.is_in_a_move(word))?;
                cursor.sees(names::state).then_some(())
            })
            .is_some();
        let is_parted = has_comma || has_conjunction;
        if self.starts_move(*cursor) && cursor.sees(|cursor| self.bare_equation_ahead(cursor)) {
            return None;
        }
        let is_bracketed = !cursor.is_at(TokenKind::Word);
        let next = names::state(cursor)?;
        let heads_another = cursor.is_at(TokenKind::Arrow)
            || cursor.is_at_sign("=:")
            || (cursor.is_attached() && cursor.is_at_sign("("));
        let is_member = if self.is_in_a_move(next) {
            is_parted || is_spaced
        } else if self.has_stranger(next) {
            is_parted && !is_bracketed && (cursor.is_done() || cursor.is_at_sign(",.;"))
        } else {
            let goes_on =
                |word: Phrase| self.is_stranger(word) && !word.meaning().has_any(&[Concept::And, Concept::Is]);
            (is_parted || (is_spaced && !is_bracketed)) && !cursor.peek().is_some_and(goes_on)
        };
        (is_member && !heads_another).then_some(())
    }

    /// Whether `p, a ->` stands here, as it may after `final: q;`.
    fn bare_equation_ahead(self, cursor: &mut Cursor) -> Option<()> {
        names::state(cursor)?;
        cursor.sign(",")?;
        self.field(cursor);
        cursor.take(TokenKind::Arrow).map(drop)
    }

    /// Takes a set of symbols, a union of sets, or one or more symbols.
    pub fn symbols<'a>(self, cursor: &mut Cursor<'a>, parting: Parting, link: Link) -> Option<Phrase<'a>> {
        let before = *cursor;
        if set(cursor).is_some() {
            cursor.repeat(MOST_FIELDS, |cursor| cursor.sign("∪").and_then(|_| set(cursor)));
            return Some(cursor.since(before));
        }
        let first = symbol(cursor)?;
        if link != Link::Sign && first.cursor().is_at_sign(").,;") {
            return None;
        }
        let may_open_sentence = self.is_stranger(first) || first.meaning().has(Concept::Article);
        if may_open_sentence && (link != Link::Sign || self.is_at_stranger(*cursor)) {
            return None;
        }
        cursor.repeat(limit::SYMBOLS, |cursor| {
            let has_comma = cursor.punctuation(",").is_some();
            if !has_comma && (parting == Parting::Commas || cursor.is_at_gap() || cursor.is_at_sign(";")) {
                return None;
            }
            let next = symbol(cursor).filter(|next| next.len() == 1)?;
            let is_item = has_comma && (cursor.is_done() || cursor.is_at_sign(","));
            let heads_another = cursor.is_at_sign("=:") || names::is_delta(next) && cursor.is_at_sign("(");
            ((is_item || !self.is_stranger(next)) && !heads_another).then_some(())
        });
        Some(cursor.since(before))
    }
}

fn set(cursor: &mut Cursor) -> Option<()> {
    cursor.group("{").or_else(|| cursor.take_if(|name| ["Σ", "Γ"].contains(&name.as_str()))).map(drop)
}

/// Takes one symbol, which may be quoted, and gives its first token.
fn symbol<'a>(cursor: &mut Cursor<'a>) -> Option<Phrase<'a>> {
    let is_quoted = cursor.is_at_sign("'\"");
    let first = cursor.step().filter(|first| !first.is(TokenKind::CellBreak))?;
    if is_quoted {
        cursor.take_if(|inner| inner.kind(0) != first.kind(0));
    }
    let is_within = |next: Cursor| next.is_attached() && !next.sees(|cursor| cursor.punctuation(",;.)"));
    cursor.repeat(MOST_FIELDS, |cursor| cursor.step_if(is_within));
    Some(first)
}
