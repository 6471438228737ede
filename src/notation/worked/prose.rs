//! Tells the words of a sentence from the notation within it.

use super::terms::{Term, terms};
use crate::model::Alphabet;
use crate::notation::Lexicon;
use crate::notation::keywords::{Concept, is_plain_word, meaning, spells_epsilon};
use crate::notation::page::{Cursor, Phrase, TokenKind};
use crate::notation::text::spellings;

/// A clause is parted at so many of its first and of its last connectives, which keeps reading linear.
const MOST_CONNECTIVES: usize = 3;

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
        alphabet.declared().iter().for_each(|symbol| prose.notation.add(symbol, ()));
        prose
    }

    /// Whether the token is the name of a state or variable.
    pub fn is_name(&self, token: Phrase) -> bool {
        self.names.get(token.as_str()).is_some()
    }

    /// Whether the token is made of names and symbols.
    pub fn is_notation(&self, token: Phrase) -> bool {
        self.notation.split(token.as_str()).is_ok()
    }

    /// Whether the token is a word of a human language.
    pub fn is_word(&self, token: Phrase) -> bool {
        let text = token.as_str();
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

    pub fn is_in(&self, phrase: Phrase) -> bool {
        phrase.words().any(|word| self.is_word(word))
    }

    /// The notation that a phrase starts with. It runs on through `and`, and through remarks in round brackets.
    pub fn leading<'p>(&self, phrase: Phrase<'p>) -> Phrase<'p> {
        let start = phrase.cursor();
        let mut cursor = start;
        let mut end = start;
        loop {
            if epsilon_in_words(&mut cursor) {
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

    /// The notation that a phrase ends with.
    pub fn trailing<'p>(&self, phrase: Phrase<'p>) -> Phrase<'p> {
        let mut cursor = phrase.cursor();
        let mut start = cursor;
        let mut is_right_side = false;
        loop {
            let is_first = cursor.since(start).is_empty();
            if epsilon_in_words(&mut cursor) {
                continue;
            }
            let Some(step) = cursor.step() else { break };
            let is_comma = step.is(TokenKind::Sign(','));
            // The right side of a rule is no item of a list that follows it.
            is_right_side |= step.is(TokenKind::Arrow);
            let is_word = self.is_word(step) && (is_first || !means(step, Concept::And));
            if is_word || is_right_side || step.is(TokenKind::Sign(':')) || (is_first && is_comma) {
                start = cursor;
            }
            is_right_side &= !is_comma && !self.is_word(step);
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
            let mut breaks = between.outside().map(|index| between.part(index..index + 1)).filter(is_break);
            // After words that say something of a list, the next list starts. After a list, it goes on to the last break.
            let has_predicate = between.pieces().next().is_some_and(|first| self.is_word(first));
            if let Some(cut) = if has_predicate { breaks.next() } else { breaks.last() } {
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
        if self.leading(clause).len() == clause.without_closing(",.:-").len() {
            partings.push(Parting { list: self.leading(clause), said: clause.part(0..0), is_subject: false });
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
        Some(TokenKind::Sign(':' | '=' | '∈' | '∉' | '∋' | '∌') | TokenKind::CellBreak | TokenKind::Arrow) => {
            true
        }
        Some(TokenKind::Sign('-')) => index > 0 && clause.kind(index - 1).is_some_and(TokenKind::is_blank),
        Some(TokenKind::Word) => {
            let word = clause.part(index..index + 1);
            // Without its accent the Portuguese `é` is also `and`, and a spelling of ε.
            (means(word, Concept::Is) && word.as_str() != "e") || names(word, Term::Verb)
        }
        _ => false,
    };
    clause.outside().filter(is_connective).map(|index| clause.part(index..index + 1)).collect()
}

/// Takes a name of the empty word that has several words, such as `the empty string`.
fn epsilon_in_words(cursor: &mut Cursor) -> bool {
    let words = |count: usize| {
        move |cursor: &mut Cursor| {
            let start = *cursor;
            (0..count).try_for_each(|_| cursor.word().map(drop))?;
            spells_epsilon(cursor.since(start).as_str()).then_some(())
        }
    };
    cursor.attempt(words(3)).or_else(|| cursor.attempt(words(2))).is_some()
}

pub fn means(word: Phrase, concept: Concept) -> bool {
    word.is(TokenKind::Word) && meaning(word.as_str()).has(concept)
}

pub fn names(token: Phrase, term: Term) -> bool {
    terms(token.as_str()).has(term)
}

/// Whether some word of the phrase has this meaning.
pub fn says(phrase: Phrase, concept: Concept) -> bool {
    phrase.words().any(|word| means(word, concept))
}

pub fn mentions(phrase: Phrase, term: Term) -> bool {
    phrase.pieces().any(|token| names(token, term))
}

/// The parts of a phrase between full stops and semicolons.
pub fn sentences(phrase: Phrase) -> Vec<Phrase> {
    let ends_sentence = |&index: &usize| match phrase.kind(index) {
        Some(TokenKind::Sign(';')) => true,
        Some(TokenKind::Sign('.')) => {
            let is_ellipsis = index > 0 && phrase.kind(index - 1) == phrase.kind(index);
            !is_ellipsis && phrase.kind(index + 1).is_none_or(TokenKind::is_blank)
        }
        _ => false,
    };
    cut_at(phrase, phrase.outside().filter(ends_sentence))
}

/// The parts of a phrase that state something: its clauses, without those that only give a reason or a condition.
pub fn statements(phrase: Phrase) -> Vec<Phrase> {
    let mut statements = Vec::new();
    for sentence in sentences(phrase) {
        let turns = sentence.outside().filter(|&index| names(sentence.part(index..index + 1), Term::Therefore));
        for clause in cut_at(sentence, turns) {
            let token = |index: usize| clause.part(index..index + 1);
            let statement = match clause.outside().find(|&index| names(token(index), Term::Because)) {
                // `Since A derives ε, A is nullable.`
                Some(0) => clause.split_once(|kind| kind == TokenKind::Sign(',')).map(|(_, statement)| statement),
                Some(index) => Some(clause.part(0..index)),
                None => Some(clause),
            };
            statements.extend(statement.map(|statement| statement.without_closing(",")));
        }
    }
    statements.retain(|statement| !statement.is_empty());
    statements
}

/// The parts between the tokens at these positions, without those that are empty.
pub fn cut_at<'a>(phrase: Phrase<'a>, cuts: impl Iterator<Item = usize>) -> Vec<Phrase<'a>> {
    let mut parts = Vec::new();
    let mut from = 0;
    for cut in cuts.chain([phrase.len()]) {
        parts.push(phrase.part(from..cut).trimmed());
        from = cut + 1;
    }
    parts.retain(|part| !part.is_empty());
    parts
}

/// A phrase without the remark in round brackets that ends it.
pub fn without_remark(phrase: Phrase) -> Phrase {
    let Some(last) = phrase.outside().last() else { return phrase };
    let is_apart = last > 0 && phrase.kind(last - 1).is_some_and(TokenKind::is_blank);
    // In `(p, q), (r, s)` the last is an item like the first.
    let is_item =
        phrase.part(0..last).without_closing(",").cursor().step().is_some_and(|first| first.inside('(').is_some())
            && !phrase.has(TokenKind::Sign('^'));
    if is_apart && !is_item && phrase.part(last..phrase.len()).inside('(').is_some() {
        phrase.part(0..last).trimmed()
    } else {
        phrase
    }
}
