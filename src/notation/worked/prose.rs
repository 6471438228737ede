//! Tells the words of a sentence from the notation within it.
//!
//! A token is notation if it is made of the exercise's names and symbols, and is no known word. A clause such as
//! `A and B are nullable` is parted at a connective (`:`, `=`, `∈` or a verb) into a list and what is said of it.

use super::sentences::without_remark;
use super::terms::{Term, is_term, means};
use crate::model::Alphabet;
use crate::notation::Lexicon;
use crate::notation::keywords::{Concept, is_plain_word, meaning, spells_epsilon};
use crate::notation::page::{Cursor, Phrase, TokenKind};
use crate::notation::text::spellings;

/// A clause is parted at so many of its first and of its last connectives, which keeps reading linear.
const MOST_CONNECTIVES: usize = 3;
/// In words, as in `the empty string`.
const LONGEST_NAME_OF_EPSILON: usize = 3;

pub struct Prose<'a> {
    alphabet: &'a Alphabet,
    names: Lexicon<()>,
    /// The names and the symbols.
    notation: Lexicon<()>,
}

/// A clause as a list of things, and what is said of them.
#[derive(Clone, Copy)]
pub struct Parting<'a> {
    pub list: Phrase<'a>,
    /// Empty if the clause is only the list.
    pub said: Phrase<'a>,
    /// The list comes first, as in `A and B are nullable`.
    pub is_subject: bool,
}

impl<'a> Prose<'a> {
    pub fn new(alphabet: &'a Alphabet, names: &[String]) -> Prose<'a> {
        let mut prose = Prose { alphabet, names: Lexicon::default(), notation: Lexicon::default() };
        for name in names {
            // A name such as `<noun phrase>` is several tokens.
            let words = name.split(|sign: char| !sign.is_alphanumeric() && !"_'".contains(sign));
            for spelling in words.flat_map(spellings) {
                prose.names.add(&spelling, ());
                prose.notation.add(&spelling, ());
            }
        }
        for symbol in alphabet.declared() {
            prose.notation.add(symbol, ());
        }
        prose
    }

    /// Whether the token is the name of a state or variable.
    pub fn is_name(&self, token: Phrase) -> bool {
        self.names.get(token.as_str()).is_some()
    }

    pub fn has_name(&self, phrase: Phrase) -> bool {
        phrase.words().any(|word| self.is_name(word))
    }

    /// Whether the token is made of names and symbols.
    pub fn is_notation(&self, token: Phrase) -> bool {
        self.notation.split(token.as_str()).is_ok()
    }

    /// Whether the token is a word of a human language.
    pub fn is_word(&self, token: Phrase) -> bool {
        let text = token.as_str();
        if text == "I" {
            return !self.is_notation(token);
        }
        if !token.is(TokenKind::Word) || !is_plain_word(text, self.alphabet) || spells_epsilon(text) {
            return false;
        }
        // `nb` in `a^nb^n` is an exponent and a symbol.
        if token.line().whole().before(token).as_str().ends_with('^') {
            return false;
        }
        // With states `b` and `e`, `be` is still a word.
        !self.is_name(token) && (meaning(text).is_known() || !self.is_notation(token))
    }

    /// Whether the phrase has a word of a human language.
    pub fn is_in(&self, phrase: Phrase) -> bool {
        phrase.words().any(|word| self.is_word(word))
    }

    /// The notation that a phrase starts with. It runs on through `and`, and through remarks in round brackets.
    pub fn leading<'p>(&self, phrase: Phrase<'p>) -> Phrase<'p> {
        let start = phrase.cursor();
        let mut cursor = start;
        let mut end = start;
        loop {
            if take_epsilon_in_words(&mut cursor) {
                end = cursor;
                continue;
            }
            let Some(step) = cursor.step() else { break };
            if self.is_word(step) && means(step, Concept::And) {
                continue;
            }
            if self.is_word(step) || (step.inside('[').is_some() && self.is_in(step)) {
                break;
            }
            end = cursor;
        }
        end.since(start).without_closing(",.:-")
    }

    /// The notation that a phrase starts with, without a remark in brackets after it.
    pub fn leading_without_remark<'p>(&self, phrase: Phrase<'p>) -> Phrase<'p> {
        without_remark(self.leading(phrase))
    }

    /// The notation that a phrase ends with.
    pub fn trailing<'p>(&self, phrase: Phrase<'p>) -> Phrase<'p> {
        let mut cursor = phrase.cursor();
        let mut start = cursor;
        let mut is_right_side = false;
        loop {
            let is_first = cursor.since(start).is_empty();
            if take_epsilon_in_words(&mut cursor) {
                continue;
            }
            let Some(step) = cursor.step() else { break };
            let is_comma = step.is(TokenKind::Sign(','));
            // The right side of a rule is no item of a list that follows it.
            if step.is(TokenKind::Arrow) {
                is_right_side = true;
            }
            let is_word = self.is_word(step) && (is_first || !means(step, Concept::And));
            if is_word || is_right_side || step.is(TokenKind::Sign(':')) || (is_first && is_comma) {
                start = cursor;
            }
            if is_comma || self.is_word(step) {
                is_right_side = false;
            }
        }
        start.rest().trimmed()
    }

    /// In `{A, B} = N4`, the name only says that the next round is the same.
    pub fn without_rounds<'p>(&self, list: Phrase<'p>) -> Phrase<'p> {
        let sides = list.split(|kind| kind == TokenKind::Sign('='));
        let is_round = |side: &Phrase| side.is(TokenKind::Word) && !self.is_notation(*side);
        if sides[1..].iter().all(is_round) { sides[0] } else { list }
    }

    /// The claims of a statement that has several, as `A is nullable, and B is not` and `N1 = {A}, N2 = {A, B}` have.
    pub fn claims<'p>(&self, statement: Phrase<'p>) -> Vec<Phrase<'p>> {
        let mut claims = Vec::new();
        let mut rest = statement;
        let mut connectives = connectives(statement);
        connectives.retain(|sign| !sign.is(TokenKind::CellBreak) && !sign.is(TokenKind::Arrow));
        for pair in connectives.windows(2) {
            let between = statement.after(pair[0]).before(pair[1]);
            let is_break = |token: &Phrase| {
                token.is(TokenKind::Sign(','))
                    || token.is(TokenKind::Gap)
                    || (self.is_word(*token) && means(*token, Concept::And))
            };
            let mut breaks = between.outside().map(|index| between.token_at(index)).filter(is_break);
            // What is said of a list ends at the first break. A list has breaks of its own, and ends at the last.
            let has_predicate = between.pieces().next().is_some_and(|first| self.is_word(first));
            let cut = if has_predicate { breaks.next() } else { breaks.last() };
            if let Some(cut) = cut {
                claims.push(rest.before(cut).without_closing(","));
                rest = rest.after(cut);
            }
        }
        claims.push(rest);
        claims
    }

    /// The ways to read a clause as a list with something said of it, the likeliest first.
    pub fn partings<'p>(&self, clause: Phrase<'p>) -> Vec<Parting<'p>> {
        let mut connectives = connectives(clause);
        if connectives.len() > 2 * MOST_CONNECTIVES {
            connectives.drain(MOST_CONNECTIVES..connectives.len() - MOST_CONNECTIVES);
        }
        let mut partings = Vec::new();
        for &connective in connectives.iter().rev() {
            let list = self.leading(clause.after(connective));
            partings.push(Parting { list, said: clause.to(connective), is_subject: false });
        }
        for &connective in &connectives {
            let list = self.trailing(clause.before(connective));
            partings.push(Parting { list, said: connective.to(clause), is_subject: true });
        }
        let list = self.leading(clause);
        if list.len() == clause.without_closing(",.:-").len() {
            partings.push(Parting { list, said: clause.part(0..0), is_subject: false });
        }
        partings.retain(|parting| !parting.list.is_empty());
        partings
    }
}

impl<'a> Parting<'a> {
    pub fn phrase(self) -> Phrase<'a> {
        if self.is_subject { self.list.to(self.said) } else { self.said.to(self.list) }
    }
}

/// The signs and verbs that say something of what stands beside them.
fn connectives(clause: Phrase) -> Vec<Phrase> {
    let is_connective = |&index: &usize| match clause.kind(index) {
        Some(TokenKind::CellBreak | TokenKind::Arrow) => true,
        Some(TokenKind::Sign('-')) => clause.has_blank_before(index),
        Some(TokenKind::Word) => is_verb(clause.token_at(index)),
        _ => clause.is_sign_at(index, ":=∈∉∋∌⊆⊂"),
    };
    clause.outside().filter(is_connective).map(|index| clause.token_at(index)).collect()
}

fn is_verb(word: Phrase) -> bool {
    // Without its accent the Portuguese `é` is also `and`, and a spelling of ε.
    (means(word, Concept::Is) && word.as_str() != "e") || is_term(word, Term::Verb)
}

/// Takes a name of the empty word that has several words, such as `the empty string`, and says whether there is one.
fn take_epsilon_in_words(cursor: &mut Cursor) -> bool {
    for count in (2..=LONGEST_NAME_OF_EPSILON).rev() {
        let mut ahead = *cursor;
        let has_enough = ahead.repeat(count, Cursor::word).len() == count;
        if has_enough && spells_epsilon(ahead.since(*cursor).as_str()) {
            *cursor = ahead;
            return true;
        }
    }
    false
}
