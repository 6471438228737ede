//! Statements that declare something in symbols: `M = (Q, Σ, δ, q0, F)` and `F = {q2}`.

use super::names::{self, is_delta};
use super::roles::customary_key;
use super::statement::{Key, Statement};
use super::states::States;
use super::syntax::{MOST_FIELDS, Syntax};
use super::values::Parting;
use crate::notation::limit;
use crate::notation::page::{Cursor, Phrase, Reason, TokenKind};
use crate::notation::text::name_key;
use crate::notation::typed::caption::{self, Link};
use crate::notation::typed::position::Position;
use crate::notation::typed::scan::Parsed;

/// A finite automaton has five places, and the largest tuple of a Turing machine in any textbook nine.
const PLACES: std::ops::RangeInclusive<usize> = 5..=9;

impl Syntax<'_> {
    /// `M = (Q, Σ, δ, q0, F)`, with or without its name, and with the moves that it may hold.
    pub fn machine_tuple<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Statement<'a>>> {
        let is_named = cursor.word().is_some();
        let is_linked = cursor.punctuation("=:").or_else(|| cursor.take(TokenKind::Arrow)).is_some();
        if is_linked != is_named && !(is_named && cursor.is_attached()) {
            return None;
        }
        let places = caption::places(cursor).filter(|places| PLACES.contains(&places.len()))?;
        // Five fields alone may as well be a move.
        let is_set = |place: &Phrase| place.inside('{').is_some();
        let has_sets = if is_named { places.iter().any(is_set) } else { is_set(&places[0]) };
        let is_function = |&place: &Phrase| is_delta(place) && (is_named || place.as_str() != "d");
        if !has_sets && !places.iter().any(is_function) {
            return None;
        }
        let mut statements = Vec::new();
        let mut others = Vec::new();
        for place in places {
            match place.inside('{').and_then(|inside| inside.parse(|cursor| self.listed_moves(cursor))) {
                Some(moves) => statements.extend(moves),
                None if place.has(TokenKind::Arrow) => return None,
                None => others.push(place),
            }
        }
        statements.push(Statement::Tuple(others));
        Some(statements)
    }

    fn listed_moves<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Statement<'a>>> {
        let moves = cursor.repeat(limit::MOVES, |cursor| {
            let moves = self.moves(cursor, Position::AfterStatement)?;
            cursor.punctuation(",;");
            Some(moves)
        });
        (!moves.is_empty()).then(|| moves.into_iter().flatten().map(Statement::Move).collect())
    }

    /// `F = {q2}`, `z0 = g`, `δ =`, and the signature `δ: Q × Σ → Q`.
    pub fn definition<'a>(self, cursor: &mut Cursor<'a>) -> Option<Parsed<Statement<'a>>> {
        let is_move = cursor.sees(|cursor| self.bare_tuple(cursor).filter(|step| step.inputs[0].text == "="));
        let name = cursor.word()?;
        let custom = customary_key(name, self.kind, &States::default());
        // Where `=` is a symbol, `S0 = S1` is a move if S0 is a state. `q0 = q0` still names the start.
        let is_q0 = |word: Phrase| name_key(word.as_str()) == "q0";
        let is_customary = is_q0(name) && cursor.rest().opening(MOST_FIELDS).words().next().is_some_and(is_q0);
        let is_state = custom == Some(Key::Start) && self.is_known_state(name) && !is_customary;
        if is_move && self.alphabet.has("=") && (!self.is_finite() || custom.is_none() || is_state) {
            return None;
        }
        let sign = self.defining_sign(cursor, name, custom)?;
        let has_colon = sign.as_str() == ":";
        if custom.is_none()
            && !has_colon
            && !is_delta(name)
            && let Some(moves) = cursor.attempt(|cursor| cursor.group("{")?.parse(|inside| self.listed_moves(inside)))
        {
            return Some(Parsed::Stated(moves));
        }
        if is_delta(name) && !self.is_known_state(name) {
            return Some(self.after_delta(cursor));
        }
        // A colon also follows labels and the states of a legend.
        if custom.is_none() && (has_colon || self.is_plain_word(name)) {
            return None;
        }
        if custom == Some(Key::Final)
            && let Some(value) = cursor.attempt(|cursor| self.all_but(cursor))
        {
            return Some(Parsed::Stated(vec![Statement::Declaration(Key::Final, value)]));
        }
        // Of `q0' = E(q0) = {p, q}` the last part counts.
        cursor.repeat(MOST_FIELDS, |cursor| {
            cursor.word()?;
            cursor.group("(");
            cursor.sign("=")
        });
        let value = if cursor.is_at_sign("{") || matches!(custom, Some(Key::Alphabet | Key::WorkSymbols)) {
            self.symbols(cursor, Parting::CommasOrSpaces, Link::Sign)?
        } else {
            self.single_value(cursor, sign)?
        };
        cursor.attempt(|cursor| cursor.sign("∈").and_then(|_| cursor.word()));
        let is_formula = cursor.is_at(TokenKind::Arrow)
            || cursor.is_at_sign("×\\∖∩^*+=|")
            || (cursor.is_attached() && cursor.is_at_sign("("));
        (!is_formula).then(|| Parsed::Stated(vec![Statement::Definition { name, value }]))
    }

    /// Takes `=` or `:`. Before a set, the border of a cell in a table of the parts will do, and so will `:=`, which is
    /// spelt as an arrow.
    fn defining_sign<'a>(self, cursor: &mut Cursor<'a>, name: Phrase, custom: Option<Key>) -> Option<Phrase<'a>> {
        if let Some(sign) = cursor.punctuation("=:") {
            return Some(sign);
        }
        let is_free = self.known.is_some() && !self.is_in_a_move(name);
        if let Some(border) = cursor.take(TokenKind::CellBreak) {
            let is_set = matches!(custom, Some(Key::States | Key::Final | Key::Alphabet | Key::WorkSymbols));
            return (is_free && is_set && cursor.is_at_sign("{")).then_some(border);
        }
        let arrow = cursor.take(TokenKind::Arrow)?;
        let is_alone = cursor.rest().parse(Cursor::step).is_some();
        (is_free && is_alone && (cursor.is_at_sign("{") || name.as_str() == "s")).then_some(arrow)
    }

    /// Takes states or a symbol, unless they are the first words of an explanation, as they often are after a colon.
    fn single_value<'a>(self, cursor: &mut Cursor<'a>, sign: Phrase) -> Option<Phrase<'a>> {
        let states = cursor.attempt(|cursor| self.state_list(cursor, MOST_FIELDS));
        let value = states.or_else(|| self.symbols(cursor, Parting::Commas, Link::Sign))?;
        let is_prose = self.known.is_some() && names::members(value).into_iter().any(|item| self.is_stranger(item));
        let goes_on = cursor.is_at(TokenKind::Word) && (sign.as_str() == ":" || self.has_stranger(value));
        (!is_prose && !goes_on).then_some(value)
    }

    fn after_delta<'a>(self, cursor: &mut Cursor<'a>) -> Parsed<Statement<'a>> {
        let is_signature =
            cursor.rest().pieces().nth(1).is_some_and(|second| ["×", "x", "X"].contains(&second.as_str()));
        if !is_signature {
            return Parsed::Heading;
        }
        cursor.repeat(MOST_FIELDS, |cursor| cursor.step_if(|next| !self.is_at_stranger(next)));
        Parsed::Skipped(Reason::Prose)
    }
}
