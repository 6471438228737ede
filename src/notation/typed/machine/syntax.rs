//! What the parsers of a machine's statements know, and the fields and tuples that they are all made of.

use super::known::Known;
use super::names;
use crate::model::Alphabet;
use crate::notation::keywords::{Concept, is_plain_word, meaning, spells_epsilon};
use crate::notation::page::{Cursor, Phrase, TokenKind, closer_of};
use crate::notation::{Kind, limit};

/// A move of a machine with the most tapes has 25 fields, and a label may list a few more symbols than that.
pub const MOST_FIELDS: usize = 64;

/// How many fields the left side of a move has: the state, what is read and, with a stack, what is popped.
pub fn head_fields(kind: Kind) -> usize {
    match kind {
        Kind::Pda => 3,
        Kind::Tm | Kind::Dfa | Kind::Nfa | Kind::Regex | Kind::Cfg | Kind::Grammar | Kind::Set => 2,
    }
}

/// How many the right side has: the state, and what is pushed, or what is written and where the one head moves.
pub fn result_fields(kind: Kind) -> usize {
    match kind {
        Kind::Tm => 3,
        Kind::Pda => 2,
        Kind::Dfa | Kind::Nfa | Kind::Regex | Kind::Cfg | Kind::Grammar | Kind::Set => 1,
    }
}

#[derive(Clone, Copy)]
pub struct Syntax<'s> {
    pub kind: Kind,
    pub alphabet: &'s Alphabet,
    /// Nothing is known during the first pass.
    pub known: Option<&'s Known>,
}

impl Syntax<'_> {
    pub fn is_finite(self) -> bool {
        self.kind.family() == Kind::Nfa
    }

    pub fn has_finals(self) -> bool {
        self.known.is_some_and(|known| known.has_finals)
    }

    pub fn is_known_state(self, name: Phrase) -> bool {
        self.known.is_some_and(|known| known.has_state(name.as_str()))
    }

    /// Whether some move leaves or enters this state.
    pub fn is_in_a_move(self, name: Phrase) -> bool {
        self.known.is_some_and(|known| known.is_in_a_move(name.as_str()))
    }

    pub fn has_move(self, from: Phrase, to: Phrase) -> bool {
        self.known.is_some_and(|known| known.has_move(from.as_str(), to.as_str()))
    }

    /// Whether this is the name of a stack or tape symbol that the answer uses.
    pub fn is_known_symbol(self, name: Phrase) -> bool {
        self.known.is_some_and(|known| known.has_name(name.as_str())) && !self.is_known_state(name)
    }

    /// Whether a token reads as a word of some language, even if the answer uses it as a name.
    pub fn is_plain_word(self, token: Phrase) -> bool {
        token.is(TokenKind::Word) && is_plain_word(token.as_str(), self.alphabet) && !spells_epsilon(token.as_str())
    }

    /// Whether a token is a word of prose, and no name in this answer.
    pub fn is_stranger(self, token: Phrase) -> bool {
        self.is_plain_word(token) && self.known.is_none_or(|known| !known.has_name(token.as_str()))
    }

    pub fn is_at_stranger(self, cursor: Cursor) -> bool {
        cursor.peek().is_some_and(|next| self.is_stranger(next))
    }

    /// Whether an `and` or `or` comes next, which the answer does not use as a name.
    pub fn is_at_conjunction(self, mut cursor: Cursor) -> bool {
        self.word_for(&mut cursor, Concept::And).or_else(|| self.word_for(&mut cursor, Concept::Or)).is_some()
    }

    /// Takes a word of prose with this meaning. A name or a symbol is never one.
    pub fn word_for<'a>(self, cursor: &mut Cursor<'a>, concept: Concept) -> Option<Phrase<'a>> {
        cursor.take_if(|word| word.meaning().has(concept) && self.is_stranger(word))
    }

    pub fn has_stranger(self, phrase: Phrase) -> bool {
        phrase.words().any(|word| self.is_stranger(word))
    }

    /// Whether this is one symbol of the alphabet, or ε.
    pub fn is_symbol(self, phrase: Phrase) -> bool {
        let text = phrase.unquoted().as_str();
        let text = text.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')).unwrap_or(text);
        self.alphabet.has(text) || spells_epsilon(text) || (self.alphabet.is_open() && text.chars().count() == 1)
    }

    /// Whether this can be what a move reads, where nothing else shows that a move is meant.
    pub fn can_be_read(self, phrase: Phrase) -> bool {
        let is_wildcard = |word: Phrase| {
            word.meaning().has_any(&[Concept::Otherwise, Concept::All, Concept::Not, Concept::Except, Concept::Blank])
        };
        let is_name =
            self.is_known_state(phrase) || phrase.words().any(|word| self.is_stranger(word) && !is_wildcard(word));
        let is_tape_symbol = self.kind == Kind::Tm && phrase.as_str().chars().count() == 1;
        self.is_symbol(phrase)
            || is_tape_symbol
            || !is_name
            || (self.alphabet.is_open() && phrase.is(TokenKind::Word) && !self.is_finite())
    }

    /// Takes the `read` of `read a` and the like, and says what it was.
    pub fn filler(self, cursor: &mut Cursor) -> Option<Concept> {
        const FILLERS: [Concept; 8] = [
            Concept::Pop,
            Concept::Push,
            Concept::Input,
            Concept::Write,
            Concept::On,
            Concept::To,
            Concept::From,
            Concept::State,
        ];
        cursor.attempt(|cursor| {
            let word = cursor.word().filter(|word| self.is_plain_word(*word))?;
            let concept = FILLERS.into_iter().find(|&concept| word.meaning().has(concept))?;
            let has_object = !cursor.is_attached() && !ends_any_field(cursor.kind()?);
            (has_object && !self.is_known_state(word)).then_some(concept)
        })
    }

    pub fn skip_fillers(self, cursor: &mut Cursor) {
        cursor.repeat(MOST_FIELDS, |cursor| self.filler(cursor));
    }

    /// Takes the symbols up to the next separator, or up to where a remark starts. There may be none.
    pub fn field<'a>(self, cursor: &mut Cursor<'a>) -> Phrase<'a> {
        let before = *cursor;
        while let Some(kind) = cursor.kind() {
            let taken = cursor.since(before);
            if !taken.is_empty() && taken.len() <= limit::NAME_BYTES && cursor.attempt(rest_of_range).is_some() {
                continue;
            }
            let is_over = ends_any_field(kind) || taken.len() > limit::NAME_BYTES;
            let ends = is_over || (!taken.is_empty() && self.ends_after(taken, *cursor));
            if ends {
                break;
            }
            cursor.step();
        }
        cursor.since(before)
    }

    /// Whether a field that has these symbols ends here, although no separator comes next.
    fn ends_after(self, taken: Phrase, cursor: Cursor) -> bool {
        if cursor.is_at(TokenKind::Symbol(',')) || cursor.is_at_sign(".←") {
            return true;
        }
        !cursor.is_attached() && (cursor.is_at_gap() || !self.goes_on(taken, cursor))
    }

    /// Whether a field goes on after a space.
    fn goes_on(self, taken: Phrase, mut cursor: Cursor) -> bool {
        let is_negation = taken.as_str().starts_with(['Σ', 'Γ', '¬', '!', '≠'])
            || meaning(taken.words().next().map_or("", Phrase::as_str)).has_any(&[Concept::Not, Concept::All]);
        let Some(next) = cursor.step() else { return false };
        if is_negation && !self.is_known_state(taken) {
            return !self.is_stranger(next) || next.meaning().has_any(&[Concept::Except, Concept::Symbol]);
        }
        let holds_one_symbol = self.kind == Kind::Tm || (self.is_finite() && self.alphabet.separator().is_empty());
        if holds_one_symbol {
            return false;
        }
        match next.kind(0) {
            Some(TokenKind::Word) => !self.is_stranger(next) && !next.as_str().starts_with('δ'),
            Some(TokenKind::Sign('[')) => !self.has_stranger(next),
            Some(TokenKind::Sign(sign)) => !"({-%<←∀✓✔✅∧&".contains(sign),
            Some(TokenKind::Symbol(_)) => true,
            Some(_) | None => false,
        }
    }

    /// Takes a tuple in one of these brackets, and gives its fields.
    pub fn tuple<'a>(self, cursor: &mut Cursor<'a>, openers: &str) -> Option<Vec<Phrase<'a>>> {
        cursor.attempt(|cursor| match cursor.group(openers) {
            Some(inside) => self.fields_of(inside),
            None => self.tuple_among_symbols(cursor, openers),
        })
    }

    /// The fields of a tuple's inside. Commas or semicolons part them, or else spaces.
    pub fn fields_of(self, inside: Phrase) -> Option<Vec<Phrase>> {
        let mut fields = Vec::new();
        let mut from = 0;
        for index in inside.outside() {
            let parts = match inside.kind(index) {
                Some(TokenKind::Sign(',')) => true,
                Some(TokenKind::Sign(';')) => !self.is_finite(),
                // Where a comma is a symbol, a field may be one.
                Some(TokenKind::Symbol(',')) => !inside.part(from..index).trimmed().is_empty(),
                _ => false,
            };
            if parts {
                fields.push(inside.part(from..index).trimmed());
                from = index + 1;
            }
            if fields.len() > MOST_FIELDS {
                return None;
            }
        }
        if fields.is_empty() {
            return Some(inside.split(TokenKind::is_blank));
        }
        fields.push(inside.part(from..inside.len()).trimmed());
        Some(fields)
    }

    /// Where brackets are symbols they do not pair, as in `(p, (, ()`. A field has at least one symbol, and the
    /// tuple ends at the first closing bracket after that which no further symbol touches.
    fn tuple_among_symbols<'a>(self, cursor: &mut Cursor<'a>, openers: &str) -> Option<Vec<Phrase<'a>>> {
        let opener = cursor.punctuation(openers)?.kind(0)?;
        if opener != TokenKind::Sign('<') && !matches!(opener, TokenKind::Symbol(_)) {
            return None;
        }
        let closer = closer_of(opener.character()?)?;
        let is_written =
            |first: Phrase| self.kind == Kind::Tm && first.kind(0).and_then(TokenKind::character).is_some();
        let written = cursor.attempt_before(|cursor| cursor.take_if(is_written), |after| after.is_at_sign(","));
        let mut fields = vec![written.or_else(|| names::state(cursor))?];
        while fields.len() < MOST_FIELDS {
            cursor.punctuation(",")?;
            let before = *cursor;
            cursor.step()?;
            while cursor.kind()?.character() != Some(',') {
                let taken = cursor.since(before);
                let token = cursor.step()?;
                let touches_symbol = cursor.is_attached()
                    && matches!(cursor.kind(), Some(TokenKind::Word | TokenKind::Symbol(_)))
                    && cursor.kind()?.character().is_none_or(|next| !",=}".contains(next));
                if token.kind(0)?.character() == Some(closer) && !touches_symbol {
                    fields.push(taken);
                    return Some(fields);
                }
                if token.is(TokenKind::Arrow) || taken.len() > limit::NAME_BYTES {
                    return None;
                }
            }
            fields.push(cursor.since(before));
        }
        None
    }
}

/// Takes the `..z` of `a..z`.
fn rest_of_range(cursor: &mut Cursor) -> Option<()> {
    const MOST_DOTS: usize = 3;
    let dots = cursor.repeat(MOST_DOTS, |cursor| cursor.attached()?.sign("."));
    let last = cursor.attached()?.word()?;
    (dots.len() > 1 && last.as_str().chars().count() == 1).then_some(())
}

fn ends_any_field(kind: TokenKind) -> bool {
    match kind {
        TokenKind::Sign(sign) => ",;:=|/⊢∋)]}".contains(sign),
        TokenKind::Arrow | TokenKind::CellBreak | TokenKind::Figure => true,
        TokenKind::Word | TokenKind::Symbol(_) | TokenKind::Space | TokenKind::Gap | TokenKind::Comment => false,
    }
}
