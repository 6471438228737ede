//! Statements that declare something: `start: q0`, `q1 is the final state`, `F = {q2}`, `M = (Q, Σ, δ, q0, F)`.

use super::names;
use super::statement::{Key, Statement, Value};
use super::syntax::{MOST_FIELDS, Syntax};
use crate::notation::keywords::{Concept, Meaning, meaning};
use crate::notation::page::{Cursor, Phrase, Reason, TokenKind};
use crate::notation::typed::caption::{self, Link};
use crate::notation::typed::scan::{Parsed, Position};
use crate::notation::{Kind, limit, list, table};

/// What a caption announces.
#[derive(Clone, Copy, PartialEq)]
enum Topic {
    Value(Key),
    Moves,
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

    /// `Final states: q1, q2`, `The start state is q0`, `Transitions:`. With a caption alone, `pending` is set, for
    /// the value may follow on the next line.
    pub fn captioned<'a>(
        self,
        cursor: &mut Cursor<'a>,
        position: Position,
        pending: &mut Option<Key>,
    ) -> Option<Parsed<Statement<'a>>> {
        let caption = caption::parse(cursor, self.alphabet)?;
        let Topic::Value(key) = self.topic(caption.meaning)? else {
            let announces = matches!(caption.link, Link::Sign | Link::Verb) || cursor.is_done();
            return announces.then_some(Parsed::Heading);
        };
        // Sentences speak of symbols and states all the time.
        if position == Position::InText && caption.link != Link::Sign && matches!(key, Key::Alphabet | Key::States) {
            return None;
        }
        let is_both = caption.meaning.has(Concept::Final) && caption.meaning.has(Concept::And) && key == Key::Start;
        if caption.link == Link::Sign && cursor.is_done() {
            *pending = Some(key);
            let nothing = Statement::Declaration(key, Value::Listed(cursor.rest()));
            return Some(if key == Key::Final { Parsed::Stated(vec![nothing]) } else { Parsed::Heading });
        }
        let is_mode = matches!(key, Key::Final | Key::Mode) && !self.is_finite();
        if let Some(mode) = cursor.attempt(|cursor| is_mode.then(|| self.mode(cursor, caption.meaning))?) {
            return Some(Parsed::Stated(vec![Statement::Declaration(Key::Mode, Value::Listed(mode))]));
        }
        let value = self.value(cursor, key, caption.link)?;
        let is_move = matches!(cursor.kind(), Some(TokenKind::Arrow))
            || (caption.link != Link::Sign && cursor.sign(":").is_some());
        if is_move || (caption.link == Link::Space && matches!(key, Key::Tape | Key::Mode)) {
            return None;
        }
        let mut statements = vec![Statement::Declaration(key, value)];
        statements.extend(is_both.then_some(Statement::Declaration(Key::Final, value)));
        Some(Parsed::Stated(statements))
    }

    /// `empty-stack`, `by final state` and the like. A state that happens to have such a name is no mode.
    fn mode<'a>(self, cursor: &mut Cursor<'a>, caption: Meaning) -> Option<Phrase<'a>> {
        use Concept::*;
        let before = *cursor;
        let mut all = Meaning::default();
        while let Some(word) = cursor.attempt(|cursor| {
            cursor.sign("-");
            let word = meaning(cursor.word()?.as_str());
            word.has_any(&[By, On, And, Article, Empty, Stack, Final, State, Both, Halt]).then_some(word)
        }) {
            all = all.with(word);
        }
        let phrase = cursor.since(before);
        let names_mode =
            (all.has(Empty) && all.has(Stack)) || (all.has(Final) && all.has(State)) || all.has_any(&[Both, Halt]);
        let is_state = caption.has(State) || (phrase.len() == 1 && self.is_in_a_move(phrase));
        ((names_mode || (caption.has(Acceptance) && all.has_any(&[Empty, Final]))) && !is_state).then_some(phrase)
    }

    pub fn value<'a>(self, cursor: &mut Cursor<'a>, key: Key, link: Link) -> Option<Value<'a>> {
        let before = *cursor;
        match key {
            Key::Start | Key::Final | Key::Reject | Key::States => return self.states(cursor, key, link),
            Key::Mode | Key::Tape if link == Link::Sign => {
                names::state(cursor)?;
                cursor.take_if(|word| word.as_str() == "way");
            }
            Key::Mode | Key::Tape => return None,
            Key::Alphabet | Key::WorkSymbols | Key::Markers | Key::Bottom | Key::Blank => {
                self.symbols(cursor, key, link)?
            }
        }
        Some(Value::Listed(cursor.since(before)))
    }

    /// Takes a set of symbols, or one or more with commas or spaces between them.
    fn symbols<'a>(self, cursor: &mut Cursor<'a>, key: Key, link: Link) -> Option<()> {
        let is_set = cursor.attempt(|cursor| {
            loop {
                cursor.group("{").or_else(|| cursor.take_if(|name| ["Σ", "Γ"].contains(&name.as_str())))?;
                if cursor.sign("∪").is_none() {
                    return Some(());
                }
            }
        });
        let symbol = |cursor: &mut Cursor<'a>| {
            let before = *cursor;
            let first = cursor.step().filter(|first| !first.is(TokenKind::CellBreak))?;
            if first.is(TokenKind::Sign('\'')) || first.is(TokenKind::Sign('"')) {
                cursor.take_if(|inner| inner.kind(0) != first.kind(0));
            }
            let is_within = |kind: TokenKind| kind.character().is_none_or(|sign| !",;.)".contains(sign));
            while cursor.is_attached()
                && cursor.kind().is_some_and(is_within)
                && cursor.since(before).len() < limit::NAME_BYTES
            {
                cursor.step();
            }
            Some(first)
        };
        if is_set.is_some() {
            return Some(());
        }
        let first = symbol(cursor)?;
        let is_sentence = self.is_stranger(first) || meaning(first.as_str()).has(Concept::Article);
        if is_sentence && (link != Link::Sign || cursor.peek().is_some_and(|next| self.is_stranger(next))) {
            return None;
        }
        let further = |cursor: &mut Cursor<'a>| {
            let has_comma = cursor.punctuation(",").is_some();
            let takes_spaces = !matches!(key, Key::Bottom | Key::Blank) && !cursor.is_at_gap();
            let next = symbol(cursor).filter(|next| next.len() == 1 && next.kind(0) != Some(TokenKind::Sign(';')))?;
            let is_prose =
                self.is_stranger(next) && !(has_comma && matches!(cursor.kind(), None | Some(TokenKind::Sign(','))));
            let starts_another =
                matches!(cursor.kind(), Some(TokenKind::Sign('=' | ':'))) || next.as_str().starts_with('δ');
            ((has_comma || takes_spaces) && !is_prose && !starts_another).then_some(())
        };
        while cursor.attempt(further).is_some() {}
        Some(())
    }

    /// Takes `q1, q2 and q3`, `{q1, q2}`, `none`, `all` or `Q \ {q3}`.
    fn states<'a>(self, cursor: &mut Cursor<'a>, key: Key, link: Link) -> Option<Value<'a>> {
        if key == Key::Final
            && let Some(excluded) = cursor.attempt(|cursor| self.all_but(cursor))
        {
            return Some(Value::AllBut(excluded));
        }
        let is_nothing = |word: Phrase| {
            !self.is_in_a_move(word)
                && (table::is_vacant(word.as_str()) || meaning(word.as_str()).has(Concept::Nothing))
        };
        if link == Link::Sign && cursor.take_if(is_nothing).is_some() {
            return Some(Value::Listed(cursor.rest().part(0..0)));
        }
        while cursor.take_if(|word| self.is_padding(word)).is_some() {}
        let listed = self.state_list(cursor, limit::STATES)?;
        let first = names::members(listed).first().copied().unwrap_or(listed);
        let is_entered = self.is_in_a_move(first);
        let is_article =
            meaning(first.as_str()).has(Concept::Article) && cursor.peek().is_some_and(|next| self.is_stranger(next));
        let stands_alone = cursor.peek().is_none_or(|next| !next.is(TokenKind::Word));
        let is_name = !is_article && (!self.has_stranger(first) || (link == Link::Sign && stands_alone));
        // During the first pass any name is taken on trust. In a sentence it must later prove to be a state.
        let is_state =
            is_entered || (is_name && (link == Link::Sign || self.known.is_none() || !self.is_symbol(first)));
        is_state.then_some(Value::Listed(listed))
    }

    /// The `only state` of `only state q1`.
    fn is_padding(self, word: Phrase) -> bool {
        let is_entered = self.is_in_a_move(word);
        word.as_str().len() > 2 && !is_entered && meaning(word.as_str()).has_any(&[Concept::Article, Concept::State])
    }

    fn all_but<'a>(self, cursor: &mut Cursor<'a>) -> Option<Phrase<'a>> {
        let is_all = |word: Phrase| word.as_str() == "Q" || meaning(word.as_str()).has(Concept::All);
        let all = cursor.take_if(is_all).filter(|all| !self.is_in_a_move(*all))?;
        while cursor.take_if(|word| self.is_padding(word)).is_some() {}
        if cursor.sign("\\∖-").or_else(|| cursor.keyword(Concept::Except)).is_some()
            || cursor.kind() == Some(TokenKind::Sign('{'))
        {
            return self.state_list(cursor, limit::STATES);
        }
        // `all states that contain q2` says more than this can read.
        cursor.peek().is_none_or(|next| !next.is(TokenKind::Word)).then_some(all.part(0..0))
    }

    /// Takes at most `most` states.
    pub fn state_list<'a>(self, cursor: &mut Cursor<'a>, most: usize) -> Option<Phrase<'a>> {
        let before = *cursor;
        names::state(cursor)?;
        let further = |cursor: &mut Cursor<'a>| {
            let is_spaced = !cursor.is_attached();
            let comma = cursor.punctuation(",").or_else(|| cursor.sign("|∪"));
            let is_name = cursor.peek().is_some_and(|next| self.is_in_a_move(next));
            let conjunction = if is_name { None } else { cursor.attempt(conjunction) };
            let is_parted = comma.is_some() || conjunction.is_some();
            let is_bracketed = cursor.kind() != Some(TokenKind::Word);
            let next = names::state(cursor)?;
            let is_entered = self.is_in_a_move(next);
            let is_followed_by_prose =
                cursor.peek().is_some_and(|word| self.is_stranger(word) && conjunction_follows(*cursor).is_none());
            let ends_list = matches!(cursor.kind(), None | Some(TokenKind::Sign(',' | '.' | ';')));
            let is_name =
                if self.has_stranger(next) { is_parted && ends_list && !is_bracketed } else { !is_followed_by_prose };
            let starts_another = matches!(cursor.kind(), Some(TokenKind::Arrow | TokenKind::Sign('=' | ':')))
                || (cursor.is_attached() && cursor.kind() == Some(TokenKind::Sign('(')));
            ((is_parted || (is_spaced && (!is_bracketed || is_entered))) && (is_entered || is_name) && !starts_another)
                .then_some(())
        };
        for _ in 1..most {
            if cursor.attempt(further).is_none() {
                break;
            }
        }
        Some(cursor.since(before))
    }

    /// `q1 is the final state`, `q0: start`, `q1 (accepting)`, `q0 is both the start and a final state`.
    pub fn role<'a>(self, cursor: &mut Cursor<'a>, position: Position) -> Option<Vec<Statement<'a>>> {
        let first = cursor.peek()?;
        if self.is_stranger(first) && (self.known.is_some() || position == Position::InText) {
            return None;
        }
        let listed = self.state_list(cursor, MOST_FIELDS)?;
        let in_brackets = cursor.attempt(|cursor| cursor.group("(["));
        let mut words = in_brackets.map_or(*cursor, Phrase::cursor);
        let is_linked = words.sign(":=-").or_else(|| words.take(TokenKind::Arrow)).is_some() || in_brackets.is_some();
        let mut all = Meaning::default();
        use Concept::*;
        let mut end = words;
        while let Some(word) = words.attempt(|words| {
            words.sign(",/&");
            let word = words.word()?;
            let is_next_subject = self.is_known_state(word)
                && all.is_known()
                && word.as_str().len() > 1
                && !self.is_stranger(word)
                && !meaning(word.as_str()).is_known();
            let word = meaning(word.as_str());
            (word.has_any(&[Is, Also, Both, And, Article, Start, Final, Reject, State]) && !is_next_subject)
                .then_some(word)
        }) {
            all = all.with(word);
            if word.has_any(&[Start, Final, Reject, State]) {
                end = words;
            }
        }
        if in_brackets.is_none() {
            *cursor = end;
        }
        // `q1 accepts an odd number of a` gives q1 no role.
        let is_complete = all.has(Is) || all.has(State) || end.peek().is_none_or(|next| !next.is(TokenKind::Word));
        let is_entered = |name: &Phrase| self.known.is_none() || self.is_in_a_move(*name);
        let are_states = is_entered(&listed) || names::members(listed).iter().all(is_entered);
        let roles = [(Start, Key::Start), (Final, Key::Final), (Reject, Key::Reject)];
        let statements: Vec<Statement> = roles
            .into_iter()
            .filter(|&(concept, _)| all.has(concept))
            .map(|(_, key)| Statement::Declaration(key, Value::Listed(listed)))
            .collect();
        let is_move = is_linked && matches!(cursor.kind(), Some(TokenKind::Arrow | TokenKind::Sign(':')));
        let is_whole = in_brackets.is_none() || end.is_done();
        (is_complete && is_whole && are_states && !is_move && !statements.is_empty()).then_some(statements)
    }

    /// `-> q0` and `* q1` on a line of their own.
    pub fn marked_state<'a>(self, line: Phrase<'a>) -> Option<Statement<'a>> {
        let mut cursor = line.cursor();
        let is_start = cursor.take(TokenKind::Arrow).or_else(|| cursor.sign(">►▶")).is_some();
        let key = if is_start {
            Key::Start
        } else {
            cursor.sign("*").filter(|_| cursor.is_attached()).map(|_| Key::Final)?
        };
        let state = names::state(&mut cursor).filter(|_| cursor.is_done())?;
        (self.known.is_none() || self.is_in_a_move(state)).then_some(Statement::Declaration(key, Value::Listed(state)))
    }

    /// `M = (Q, Σ, δ, q0, F)`, with or without its name, and with the moves that it may hold.
    pub fn machine_tuple<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Statement<'a>>> {
        const PLACES: std::ops::RangeInclusive<usize> = 5..=10;
        let is_named = cursor.word().is_some();
        if is_named && cursor.sign("=:").or_else(|| cursor.take(TokenKind::Arrow)).is_none() && !cursor.is_attached() {
            return None;
        }
        let places = caption::places(cursor).filter(|places| PLACES.contains(&places.len()))?;
        let has_parts = places.iter().any(|&place| place.inside('{').is_some() || is_delta(place));
        if !has_parts || (!is_named && places[0].inside('{').is_none() && !places.iter().any(|&place| is_delta(place)))
        {
            return None;
        }
        let mut statements = Vec::new();
        let mut others = Vec::new();
        for place in places {
            match place.inside('{').and_then(|inside| self.listed_moves(inside)) {
                Some(moves) => statements.extend(moves),
                None if place.has(TokenKind::Arrow) => return None,
                None => others.push(place),
            }
        }
        statements.push(Statement::Tuple(others));
        Some(statements)
    }

    fn listed_moves(self, inside: Phrase) -> Option<Vec<Statement>> {
        let mut cursor = inside.cursor();
        let mut statements = Vec::new();
        while statements.is_empty() || !cursor.is_done() {
            statements.extend(self.moves(&mut cursor, Position::AfterStatement)?.into_iter().map(Statement::Move));
            cursor.punctuation(",;");
        }
        Some(statements)
    }

    /// `F = {q2}`, `z0 = g`, `δ =`, and the signature `δ: Q × Σ → Q`.
    pub fn definition<'a>(self, cursor: &mut Cursor<'a>) -> Option<Parsed<Statement<'a>>> {
        let name =
            cursor.word().filter(|name| !self.is_stranger(*name) || name.as_str().eq_ignore_ascii_case("gamma"))?;
        let sign = cursor.sign("=:")?;
        if is_delta(name) && !self.is_known_state(name) {
            let is_signature =
                cursor.rest().pieces().nth(1).is_some_and(|second| ["×", "x", "X"].contains(&second.as_str()));
            if is_signature {
                while cursor.peek().is_some_and(|next| !self.is_stranger(next)) && cursor.step().is_some() {}
            }
            return Some(if is_signature { Parsed::Skipped(Reason::Prose) } else { Parsed::Heading });
        }
        if let Some(excluded) = cursor.attempt(|cursor| self.all_but(cursor).filter(|_| name.as_str().starts_with('F')))
        {
            return Some(Parsed::Stated(vec![Statement::Declaration(Key::Final, Value::AllBut(excluded))]));
        }
        // Of `q0' = E(q0) = {p, q}` the last part counts.
        while cursor.attempt(|cursor| (cursor.word(), cursor.group("("), cursor.sign("=")).2).is_some() {}
        let before = *cursor;
        if cursor.kind() == Some(TokenKind::Sign('{')) || name.as_str().starts_with(['Σ', 'Γ']) {
            self.symbols(cursor, Key::WorkSymbols, Link::Sign)?;
        } else if cursor.attempt(|cursor| self.state_list(cursor, MOST_FIELDS)).is_none() {
            self.symbols(cursor, Key::Bottom, Link::Sign)?;
        }
        let value = cursor.since(before);
        let goes_on = cursor.kind().is_some_and(|kind| match kind {
            TokenKind::Sign(sign) => !",;.(∈)".contains(sign) || (sign == '(' && cursor.is_attached()),
            TokenKind::Word => sign.as_str() == ":" || value.inside('{').is_none() && self.has_stranger(value),
            _ => kind == TokenKind::Arrow,
        });
        cursor.attempt(|cursor| cursor.sign("∈").and_then(|_| cursor.word()));
        let is_legend = value.inside('{').is_none()
            && list::items(value).iter().any(|&item| self.is_stranger(item) && self.known.is_some());
        (!goes_on && !is_legend).then(|| Parsed::Stated(vec![Statement::Definition { name, value }]))
    }
}

/// Takes an `and` that joins two items.
fn conjunction(cursor: &mut Cursor) -> Option<()> {
    cursor.keyword(Concept::And)?;
    names::state(&mut cursor.clone()).map(drop)
}

fn conjunction_follows(mut cursor: Cursor) -> Option<()> {
    cursor.keyword(Concept::And).or_else(|| cursor.keyword(Concept::Is)).map(drop)
}

pub fn is_delta(name: Phrase) -> bool {
    let text = name.as_str();
    name.is(TokenKind::Word)
        && (text.starts_with(['δ', 'Δ']) || text.to_lowercase().starts_with("delta") || text == "d")
}
