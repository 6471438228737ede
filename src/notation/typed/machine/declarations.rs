//! Statements that declare something in words: `start: q0`, `Endzustände: q1, q2`, `q1 is the final state`.

use super::marks::{Stands, declarations, mark};
use super::names;
use super::statement::{Key, Statement, Value};
use super::syntax::{MOST_FIELDS, Syntax};
use super::values::Parting;
use crate::notation::Kind;
use crate::notation::keywords::{Concept, Meaning};
use crate::notation::page::{Cursor, Phrase, TokenKind};
use crate::notation::typed::caption::{self, Link};
use crate::notation::typed::position::Position;

/// The words that give a state a role, and those that may stand between them.
const ROLES: [(Concept, Key); 3] =
    [(Concept::Start, Key::Start), (Concept::Final, Key::Final), (Concept::Reject, Key::Reject)];
const ROLE_WORDS: &[Concept] = &[Concept::Start, Concept::Final, Concept::Reject, Concept::State];
const ROLE_LINKS: &[Concept] = &[Concept::Is, Concept::Also, Concept::Both, Concept::And, Concept::Article];

/// What a caption announces.
#[derive(Clone, Copy, PartialEq)]
enum Topic {
    Value(Key),
    Moves,
}

/// What a caption and its value come to.
pub enum Captioned<'a> {
    Declarations(Vec<Statement<'a>>),
    /// The value is not on this line.
    Pending(Key),
    /// `Transitions:` and the like.
    Heading,
}

/// The roles that these words name.
pub fn roles_named(words: Meaning) -> Vec<Key> {
    ROLES.into_iter().filter(|&(concept, _)| words.has(concept)).map(|(_, key)| key).collect()
}

/// The declarations that give some states the roles which these words name.
pub fn with_roles(states: Phrase, words: Meaning) -> Vec<Statement> {
    declarations(states, &roles_named(words))
}

impl Syntax<'_> {
    fn topic(self, words: Meaning) -> Option<Topic> {
        let has = |concept| words.has(concept);
        let key = if has(Concept::Reject) {
            Key::Reject
        } else if has(Concept::State) && has(Concept::Move) {
            return Some(Topic::Moves);
        } else if has(Concept::Acceptance) && !has(Concept::State) && !self.is_finite() {
            Key::Mode
        } else if has(Concept::Marker) && !has(Concept::Stack) && !has(Concept::Bottom) {
            Key::Markers
        } else if has(Concept::Blank) {
            Key::Blank
        } else if (has(Concept::Stack) || has(Concept::Tape)) && has(Concept::Alphabet) {
            Key::WorkSymbols
        } else if has(Concept::Stack) || has(Concept::Bottom) {
            Key::Bottom
        } else if has(Concept::Tape) {
            if has(Concept::Symbol) { Key::WorkSymbols } else { Key::Tape }
        } else if has(Concept::Start) {
            if has(Concept::Symbol) && self.kind == Kind::Pda { Key::Bottom } else { Key::Start }
        } else if has(Concept::Final) || has(Concept::Halt) {
            Key::Final
        } else if has(Concept::Move) || has(Concept::Rule) {
            return Some(Topic::Moves);
        } else if words.has_any(&[Concept::Next, Concept::Current, Concept::Model, Concept::Language]) {
            return None;
        } else if has(Concept::State) {
            Key::States
        } else if has(Concept::Alphabet) || has(Concept::Symbol) {
            Key::Alphabet
        } else {
            return None;
        };
        Some(Topic::Value(key))
    }

    /// `Final states: q1, q2`, `The start state is q0`, `Transitions:`.
    pub fn captioned<'a>(self, cursor: &mut Cursor<'a>, position: Position) -> Option<Captioned<'a>> {
        let before = *cursor;
        let caption = caption::parse(cursor, self.alphabet, |word| self.is_in_a_move(word))?;
        // In `one blank -> two` the first word is a state, and no article.
        let mut words = cursor.since(before).words();
        if caption.link == Link::Dash
            && words.next().is_some_and(|first| self.is_in_a_move(first))
            && words.next().is_some()
        {
            return None;
        }
        let joins_roles = caption.meaning.has(Concept::And) || cursor.since(before).as_str().contains(['/', '&', '+']);
        let Topic::Value(key) = self.topic(caption.meaning)? else {
            let announces = matches!(caption.link, Link::Sign | Link::Verb) || cursor.is_done();
            return announces.then_some(Captioned::Heading);
        };
        // Sentences speak of symbols and states all the time.
        if position == Position::InText && caption.link != Link::Sign && matches!(key, Key::Alphabet | Key::States) {
            return None;
        }
        // Nor does `the stack is empty` or `the top of the stack is X` say what the stack starts with.
        let is_of_start = caption.meaning.has_any(&[Concept::Start, Concept::Bottom, Concept::Marker, Concept::Symbol]);
        let is_of_a_run = (caption.link == Link::Verb && !is_of_start) || caption.meaning.has(Concept::Top);
        if key == Key::Bottom && is_of_a_run && !caption.meaning.has(Concept::Start) {
            return None;
        }
        if caption.link == Link::Sign && cursor.is_done() {
            return Some(Captioned::Pending(key));
        }
        if matches!(key, Key::Final | Key::Mode)
            && !self.is_finite()
            && let Some(mode) = cursor.attempt(|cursor| self.mode(cursor, caption.meaning))
        {
            return Some(Captioned::Declarations(vec![Statement::Declaration(Key::Mode, Value::Listed(mode))]));
        }
        let value = self.value(cursor, key, caption.link)?;
        // A state may be called `start`, as in `start -> q1: a` and `start: a -> q1`.
        let has_label = cursor.is_at_sign(":")
            || (caption.link == Link::Dash
                && cursor.sees(|cursor| self.filler(cursor).filter(|&word| word == Concept::On)));
        if cursor.is_at(TokenKind::Arrow) || (caption.link != Link::Sign && has_label) {
            return None;
        }
        let mut statements = vec![Statement::Declaration(key, value)];
        if key == Key::Start && caption.meaning.has(Concept::Final) && joins_roles {
            statements.push(Statement::Declaration(Key::Final, value));
        }
        Some(Captioned::Declarations(statements))
    }

    /// Takes `States:` and the like.
    pub fn caption_of_states(self, cursor: &mut Cursor) -> Option<()> {
        let caption = caption::parse(cursor, self.alphabet, |word| self.is_in_a_move(word))?;
        (self.topic(caption.meaning)? == Topic::Value(Key::States)).then_some(())
    }

    /// `empty-stack`, `by final state` and the like. A state that happens to have such a name is no mode.
    fn mode<'a>(self, cursor: &mut Cursor<'a>, caption: Meaning) -> Option<Phrase<'a>> {
        use Concept::{Acceptance, And, Article, Both, By, Empty, Final, Halt, On, Stack, State};
        let before = *cursor;
        cursor.repeat(MOST_FIELDS, |cursor| {
            cursor.sign("-");
            cursor
                .take_if(|word| word.meaning().has_any(&[By, On, And, Article, Empty, Stack, Final, State, Both, Halt]))
        });
        let phrase = cursor.since(before);
        let words = phrase.meaning();
        let names_mode = (words.has(Empty) && words.has(Stack))
            || (words.has(Final) && words.has(State))
            || words.has_any(&[Both, Halt])
            || (caption.has(Acceptance) && words.has_any(&[Empty, Final]));
        let is_state = caption.has(State) || self.is_in_a_move(phrase);
        (names_mode && !is_state).then_some(phrase)
    }

    pub fn value<'a>(self, cursor: &mut Cursor<'a>, key: Key, link: Link) -> Option<Value<'a>> {
        match key {
            Key::Final => cursor.attempt(|cursor| self.all_but(cursor)).or_else(|| self.states(cursor, link)),
            Key::Start | Key::Reject | Key::States => self.states(cursor, link),
            Key::Bottom | Key::Blank => self.symbols(cursor, Parting::Commas, link).map(Value::Listed),
            Key::Alphabet | Key::WorkSymbols | Key::Markers => {
                self.symbols(cursor, Parting::CommasOrSpaces, link).map(Value::Listed)
            }
            Key::Mode | Key::Tape if link == Link::Sign => {
                let first = names::state(cursor)?;
                let last = cursor.take_if(|word| word.as_str() == "way").unwrap_or(first);
                // `Tape: the input and then blanks` describes the tape.
                (!cursor.is_at(TokenKind::Word)).then(|| Value::Listed(first.to(last)))
            }
            Key::Mode | Key::Tape => None,
        }
    }

    /// `q1 is the final state`, `q0: start`, `q1 (accepting)`, `q0 is both the start and a final state`.
    pub fn role<'a>(self, cursor: &mut Cursor<'a>, position: Position) -> Option<Vec<Statement<'a>>> {
        // In `middle a end` the `a` is a symbol, and `end` a state.
        if self.rest_as_bare_tuple(*cursor).is_some_and(|step| step.inputs[0].text == "a" && self.alphabet.has("a")) {
            return None;
        }
        let listed = self.state_list(cursor, MOST_FIELDS)?;
        let are_states = match self.known {
            Some(_) => {
                self.is_in_a_move(listed) || names::members(listed).into_iter().all(|name| self.is_in_a_move(name))
            }
            None => position != Position::InText && !self.may_open_sentence(listed, *cursor),
        };
        if !are_states {
            return None;
        }
        let words = match cursor.group("([") {
            Some(inside) => inside.parse(role_words)?,
            None => {
                cursor.sign(":=-").or_else(|| cursor.take(TokenKind::Arrow));
                role_words(cursor)?
            }
        };
        // `q1 accepts an odd number of a` gives q1 no role, and `q1 -> end: a` is a move.
        let goes_on = cursor.is_at(TokenKind::Word) && !words.has_any(&[Concept::Is, Concept::State]);
        if goes_on || cursor.is_at(TokenKind::Arrow) || cursor.is_at_sign(":") {
            return None;
        }
        let statements = with_roles(listed, words);
        (!statements.is_empty()).then_some(statements)
    }

    /// Whether what looks like states may be the first words of `Thus q1 is final` or of `and the final state is q1`.
    fn may_open_sentence(self, listed: Phrase, after: Cursor) -> bool {
        let mut words = listed.words();
        let Some(first) = words.next().filter(|&first| self.is_stranger(first)) else { return false };
        let is_adverb = first.meaning().has_any(&[Concept::Afresh, Concept::Common]);
        let is_before_article = after.peek().is_some_and(|next| next.meaning().has(Concept::Article));
        is_before_article || words.any(|word| is_adverb || !self.is_stranger(word))
    }

    /// `All states are accepting` and `every state but q3 is final`.
    pub fn role_of_all<'a>(self, cursor: &mut Cursor<'a>) -> Option<Statement<'a>> {
        let exception = |cursor: &mut Cursor<'a>| {
            cursor.keyword(Concept::Except)?;
            self.state_list(cursor, MOST_FIELDS)
        };
        let all = self.word_for(cursor, Concept::All)?;
        self.word_for(cursor, Concept::Article);
        self.word_for(cursor, Concept::State)?;
        let excluded = cursor.attempt(exception);
        let words = role_words(cursor)?;
        let excluded = excluded.or_else(|| cursor.attempt(exception));
        if !words.has(Concept::Is) || roles_named(words) != [Key::Final] || cursor.is_at(TokenKind::Word) {
            return None;
        }
        Some(Statement::Declaration(Key::Final, Value::AllBut(excluded.unwrap_or(all.part(0..0)))))
    }

    /// Takes `q1 is not a final state`, and gives the state.
    pub fn denial<'a>(self, cursor: &mut Cursor<'a>) -> Option<Phrase<'a>> {
        let state = names::state(cursor).filter(|&state| self.is_in_a_move(state))?;
        cursor.keyword(Concept::Is);
        cursor.keyword(Concept::Not)?;
        (roles_named(role_words(cursor)?) == [Key::Final]).then_some(state)
    }

    /// `Z is the initial stack symbol` and `B is the blank`.
    pub fn role_of_symbol<'a>(self, cursor: &mut Cursor<'a>) -> Option<Statement<'a>> {
        use Concept::{Article, Blank, Bottom, Is, Marker, Stack, Start, Symbol};
        let symbol = cursor.take_if(|name| self.is_known_symbol(name))?;
        cursor.keyword(Is)?;
        let before = *cursor;
        let says_role = |word: Phrase| word.meaning().has_any(&[Article, Start, Stack, Bottom, Blank, Symbol, Marker]);
        cursor.repeat(MOST_FIELDS, |cursor| cursor.take_if(says_role));
        let words = cursor.since(before).meaning();
        let key = if self.kind == Kind::Pda && words.has_any(&[Start, Bottom]) && words.has_any(&[Symbol, Marker]) {
            Key::Bottom
        } else if self.kind == Kind::Tm && words.has(Blank) && words.has(Article) {
            Key::Blank
        } else {
            return None;
        };
        (!cursor.is_at(TokenKind::Word)).then_some(Statement::Declaration(key, Value::Listed(symbol)))
    }

    /// `-> q0` and `*q1` on a line of their own.
    pub fn marked_state<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Statement<'a>>> {
        let roles = mark(cursor, Stands::InText)?;
        // With a space after it, the star is a bullet.
        if roles == [Key::Final] && !cursor.is_attached() {
            return None;
        }
        // `> (p, a, q)` is a quoted move.
        if self.known.is_none() && cursor.sees(|cursor| self.moves(cursor, Position::LineStart)) {
            return None;
        }
        let state = names::state(cursor)?;
        (self.known.is_none() || self.is_in_a_move(state)).then(|| declarations(state, roles))
    }
}

/// Takes `is both the start and a final state` up to its last word that names a role, and gives what all of it means.
pub fn role_words(cursor: &mut Cursor) -> Option<Meaning> {
    let before = *cursor;
    let found = cursor.repeat(MOST_FIELDS, |cursor| {
        cursor.sign(",/&");
        let is_link = |word: Phrase| {
            word.as_str() == "it" || (word.meaning().has_any(ROLE_LINKS) && !word.meaning().has_any(ROLE_WORDS))
        };
        cursor.repeat(MOST_FIELDS, |cursor| cursor.take_if(is_link));
        cursor.take_if(|word| word.meaning().has_any(ROLE_WORDS))
    });
    (!found.is_empty()).then(|| cursor.since(before).meaning())
}
