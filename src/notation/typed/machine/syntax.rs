//! What the parsers of a machine's statements know, and the fields and tuples that they are all made of.

use super::names::{self, state_key};
use super::statement::{Key, Statement, Target};
use crate::model::Alphabet;
use crate::notation::keywords::{Concept, is_plain_word, meaning, spells_epsilon};
use crate::notation::page::{Cursor, Phrase, TokenKind, closer_of};
use crate::notation::text::name_key;
use crate::notation::{Kind, limit};
use rustc_hash::FxHashSet;

/// A move of a machine with the most tapes has 25 fields, and a label may list a few more symbols than that.
pub const MOST_FIELDS: usize = 64;

/// The names that a first pass over the answer found. They tell where a statement ends and a remark begins.
#[derive(Default)]
pub struct Known {
    states: FxHashSet<String>,
    /// Those of the states that some move leaves or enters.
    moved: FxHashSet<String>,
    /// The names of states and of stack or tape symbols.
    words: FxHashSet<String>,
    /// The pairs of states with a move from one to the other.
    arrows: FxHashSet<(String, String)>,
    has_finals: bool,
}

impl Known {
    /// Adds a state that some move leaves or enters.
    pub fn add_state(&mut self, name: &str) {
        self.moved.insert(state_key(name));
        self.add_declared_state(name);
    }

    fn add_declared_state(&mut self, name: &str) {
        self.states.insert(state_key(name));
        self.words.insert(name_key(name));
    }

    pub fn learn(&mut self, statement: &Statement) {
        match statement {
            Statement::Move(step) => {
                self.add_state(step.from.as_str());
                let targets = match step.target {
                    Target::Named(listed) => {
                        self.add_state(listed.as_str());
                        names::members(listed).into_iter().map(Phrase::as_str).collect()
                    }
                    Target::AmongOutputs | Target::AmongOutputsOrSame => {
                        Vec::from_iter(step.outputs.first().map(|field| field.text.as_str()))
                    }
                };
                for target in targets {
                    self.add_state(target);
                    self.arrows.insert((state_key(step.from.as_str()), state_key(target)));
                }
                self.words.extend(step.inputs.iter().chain(&step.outputs).map(|field| name_key(&field.text)));
            }
            Statement::Row(state) => self.add_state(state.as_str()),
            Statement::Declaration(key, value) if key.lists_states() => {
                self.has_finals |= *key == Key::Final && !value.phrase().is_empty();
                names::members(value.phrase()).into_iter().for_each(|name| self.add_declared_state(name.as_str()));
            }
            Statement::Declaration(_, value) => self.learn_words(value.phrase()),
            Statement::Definition { value, .. } => self.learn_words(*value),
            Statement::Tuple(places) => places.iter().for_each(|&place| self.learn_words(place)),
            Statement::Drawing(drawn) => drawn.draft.states.names.iter().for_each(|name| self.add_state(name)),
            Statement::Default(_) => {}
        }
    }

    fn learn_words(&mut self, phrase: Phrase) {
        self.words.extend(phrase.words().map(|word| name_key(word.as_str())));
    }

    pub fn has_arrow(&self, from: Phrase, to: Phrase) -> bool {
        self.arrows.contains(&(state_key(from.as_str()), state_key(to.as_str())))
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
        self.known.is_some_and(|known| known.states.contains(&state_key(name.as_str())))
    }

    /// Whether some move leaves or enters this state, however its case is written.
    pub fn is_in_a_move(self, name: Phrase) -> bool {
        let key = state_key(name.as_str());
        let is_indexed = key.ends_with(|last: char| last.is_ascii_digit());
        let has =
            |known: &Known| known.moved.contains(&key) || (is_indexed && known.moved.contains(&key.to_lowercase()));
        self.known.is_some_and(has)
    }

    /// Whether this is the name of a stack or tape symbol that the answer uses.
    pub fn is_known_symbol(self, name: Phrase) -> bool {
        self.known.is_some_and(|known| known.words.contains(&name_key(name.as_str()))) && !self.is_known_state(name)
    }

    /// Whether a token is a word of prose, and no name in this answer.
    pub fn is_stranger(self, token: Phrase) -> bool {
        let word = token.as_str();
        token.is(TokenKind::Word)
            && is_plain_word(word, self.alphabet)
            && !spells_epsilon(word)
            && self.known.is_none_or(|known| !known.words.contains(&name_key(word)))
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
            ["other", "else", "otherwise"].contains(&word.as_str())
                || meaning(word.as_str()).has_any(&[Concept::All, Concept::Not, Concept::Except, Concept::Blank])
        };
        let is_name =
            self.is_known_state(phrase) || phrase.words().any(|word| self.is_stranger(word) && !is_wildcard(word));
        self.is_symbol(phrase)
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
            let word = cursor.word().filter(|word| word.as_str().len() > 1 && !self.alphabet.has(word.as_str()))?;
            let concept = FILLERS.into_iter().find(|&concept| meaning(word.as_str()).has(concept))?;
            let has_object = !cursor.is_attached() && !ends_any_field(cursor.kind()?);
            (has_object && !self.is_known_state(word)).then_some(concept)
        })
    }

    /// Takes the symbols up to the next separator, or up to where a remark starts. There may be none.
    pub fn field<'a>(self, cursor: &mut Cursor<'a>) -> Phrase<'a> {
        let before = *cursor;
        while let Some(kind) = cursor.kind() {
            let taken = cursor.since(before);
            let ends = match kind {
                _ if ends_any_field(kind) || taken.len() > limit::NAME_BYTES => true,
                _ if taken.is_empty() => false,
                TokenKind::Symbol(',') | TokenKind::Sign('.') => true,
                _ if cursor.is_attached() => false,
                _ => cursor.is_at_gap() || !self.goes_on(taken, *cursor),
            };
            if ends {
                break;
            }
            cursor.step();
        }
        cursor.since(before)
    }

    /// Whether a field goes on after a space.
    fn goes_on(self, taken: Phrase, mut cursor: Cursor) -> bool {
        let is_negation = taken.as_str().starts_with(['Σ', 'Γ', '¬', '!', '≠'])
            || meaning(taken.words().next().map_or("", Phrase::as_str)).has_any(&[Concept::Not, Concept::All]);
        let Some(next) = cursor.step() else { return false };
        if is_negation {
            return !self.is_stranger(next) || meaning(next.as_str()).has_any(&[Concept::Except, Concept::Symbol]);
        }
        match next.kind(0) {
            _ if self.kind != Kind::Pda && self.alphabet.separator().is_empty() => false,
            Some(TokenKind::Word) => !self.is_stranger(next) && !next.as_str().starts_with('δ'),
            Some(TokenKind::Sign('[')) => !self.has_stranger(next),
            Some(TokenKind::Sign(sign)) => !"({-%<←∀".contains(sign),
            Some(TokenKind::Symbol(_)) => true,
            _ => false,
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
        let mut fields = vec![names::state(cursor)?];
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

fn ends_any_field(kind: TokenKind) -> bool {
    match kind {
        TokenKind::Sign(sign) => ",;:=|/⊢∋)]}".contains(sign),
        TokenKind::Arrow | TokenKind::CellBreak | TokenKind::Figure => true,
        TokenKind::Word | TokenKind::Symbol(_) | TokenKind::Space | TokenKind::Gap | TokenKind::Comment => false,
    }
}

/// Takes a comma between two fields, whether or not the alphabet has it.
pub fn comma(cursor: &mut Cursor) -> Option<()> {
    cursor.punctuation(",").map(drop)
}
