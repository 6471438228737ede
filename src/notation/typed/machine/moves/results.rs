//! The right side of a move: the states that it leads to, or the tuples of a state and what is pushed or written.

use super::equations::relation;
use super::{Head, Outcome};
use crate::notation::draft::{Role, direction};
use crate::notation::keywords::{Concept, Saying};
use crate::notation::page::{Cursor, Phrase, TokenKind};
use crate::notation::table::is_vacant;
use crate::notation::typed::machine::names;
use crate::notation::typed::machine::statement::{Target, field};
use crate::notation::typed::machine::syntax::{Syntax, result_fields};
use crate::notation::{Kind, limit};

/// The fields of one result.
type Fields<'a> = Vec<Phrase<'a>>;

impl Syntax<'_> {
    /// Takes the right side of an equation. An empty one has no outcomes.
    pub(super) fn outcomes<'a>(self, cursor: &mut Cursor<'a>, head: &Head) -> Option<Vec<Outcome<'a>>> {
        self.skip_fillers(cursor);
        if self.is_finite() {
            let target = Target::Named(self.targets(cursor)?);
            return Some(vec![Outcome { target, outputs: Vec::new() }]);
        }
        match cursor.attempt(|cursor| self.results(cursor)) {
            Some(results) => Some(results.into_iter().map(|fields| self.outcome(fields, head)).collect()),
            // A move that ends the run need not write or go anywhere.
            None => {
                let last = names::state(cursor).filter(|name| Role::of(name.as_str()).is_some())?;
                (self.kind == Kind::Tm).then(|| vec![Outcome { target: Target::Named(last), outputs: Vec::new() }])
            }
        }
    }

    pub(super) fn outcome<'a>(self, fields: Fields<'a>, head: &Head) -> Outcome<'a> {
        // `push A` is plain only if nothing was popped.
        let pops_nothing = head.inputs.get(1).is_some_and(|pop| pop.text == "ε");
        let output = |pushed: Phrase| {
            let mut cursor = pushed.cursor();
            if pops_nothing {
                self.filler(&mut cursor);
            }
            field(cursor.rest())
        };
        Outcome { target: Target::AmongOutputs, outputs: fields.into_iter().map(output).collect() }
    }

    /// Takes the states that a move of a finite automaton leads to: `q`, `{q, r}`, `q, r`, `q or r`, `∅` or nothing.
    fn targets<'a>(self, cursor: &mut Cursor<'a>) -> Option<Phrase<'a>> {
        let before = *cursor;
        if cursor.is_done() || vacancy(cursor).is_some() {
            return Some(cursor.since(before));
        }
        let first = names::state(cursor)?;
        // `δ(p, a) = the next state` names none.
        let opens_sentence = first.meaning().has_any(&[Concept::Article, Concept::Common]) && self.is_plain_word(first);
        if opens_sentence && self.is_at_stranger(*cursor) {
            return None;
        }
        cursor.repeat(limit::STATES, |cursor| self.further_target(cursor));
        Some(cursor.since(before))
    }

    fn further_target(self, cursor: &mut Cursor) -> Option<()> {
        let sign = cursor.punctuation(",").or_else(|| cursor.sign("|∪"));
        let is_parted = sign.is_some() || self.word_for(cursor, Concept::Or).is_some();
        if cursor.is_at_gap() || self.starts_move(*cursor) {
            return None;
        }
        let next = names::state(cursor)?;
        let is_state = if is_parted {
            self.is_known_state(next) || !self.has_stranger(next)
        } else {
            self.is_known_state(next) && !self.is_at_stranger(*cursor)
        };
        let heads_another = cursor.is_at(TokenKind::Arrow)
            || cursor.is_at_sign("=:∈")
            || (cursor.is_attached() && cursor.is_at_sign("("))
            || self.bare_inputs(&mut cursor.clone()).is_some_and(|inputs| inputs.len() == 1);
        (is_state && !heads_another).then_some(())
    }

    /// Takes the tuples that a move of a pushdown automaton or Turing machine leads to.
    pub fn results<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Fields<'a>>> {
        // A dash before a comma is a symbol that is written.
        if cursor.attempt_before(vacancy, |after| !after.is_at_sign(",")).is_some() {
            return Some(Vec::new());
        }
        // The brackets of a state such as `(p, r)` hold no result.
        let is_state = |cursor: &mut Cursor<'a>| {
            names::state(cursor).filter(|&name| name.words().nth(1).is_some() && self.is_known_state(name))
        };
        if cursor.sees(is_state) {
            return Some(vec![self.bare_result(cursor)?]);
        }
        let in_braces = |cursor: &mut Cursor<'a>| {
            cursor.punctuation("{")?;
            // `{p}` and `{d}` are states, although those letters are directions in some languages.
            let tuples = self.result_list(cursor).filter(|tuples| tuples[0].len() > 1)?;
            cursor.punctuation(",");
            cursor.punctuation("}").map(|_| tuples)
        };
        let mut tuples = cursor.attempt(in_braces).or_else(|| self.result_list(cursor))?;
        let united = cursor.repeat(limit::MOVES, |cursor| cursor.sign("∪").and_then(|_| in_braces(cursor)));
        tuples.extend(united.into_iter().flatten());
        Some(tuples)
    }

    fn result_list<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Fields<'a>>> {
        let Some(first) = cursor.attempt(|cursor| self.result_tuple(cursor)) else {
            return Some(vec![self.bare_result(cursor)?]);
        };
        let others = cursor.repeat(limit::MOVES, |cursor| {
            let conjunction =
                |cursor: &mut Cursor<'a>| cursor.keyword(Concept::Or).or_else(|| cursor.keyword(Concept::And));
            let is_parted = cursor.punctuation(",|;∪").or_else(|| conjunction(cursor)).is_some();
            let fields = self.result_tuple(cursor)?;
            let is_remark = !is_parted && fields.iter().any(|&field| self.has_stranger(field));
            let heads_another = cursor.sees(relation);
            (fields.len() == first.len() && !is_remark && !heads_another).then_some(fields)
        });
        Some([vec![first], others].concat())
    }

    fn result_tuple<'a>(self, cursor: &mut Cursor<'a>) -> Option<Fields<'a>> {
        let fields = self.tuple(cursor, "([<").filter(|fields| fields.len() > 1)?;
        let mut fields: Fields = fields.into_iter().map(|field| self.without_filler(field)).collect();
        // A pair in the first place is a state, unless the direction is in it.
        let others = self.flattened(fields.split_off(1));
        let has_direction = others.iter().any(|field| direction(field.as_str()).is_some());
        Some([if has_direction { fields } else { self.flattened(fields) }, others].concat())
    }

    /// `q, AZ` or `q X R`.
    fn bare_result<'a>(self, cursor: &mut Cursor<'a>) -> Option<Fields<'a>> {
        if self.kind == Kind::Tm {
            let mut fields = self.actions(cursor)?;
            // A state may have the name of a direction, and one may follow it, so spaces part up to three fields.
            while fields.len() < result_fields(self.kind) && !cursor.is_at_gap() && !cursor.is_attached() {
                let is_field = |field: &Phrase| {
                    !field.is_empty() && (!self.has_stranger(*field) || direction(field.as_str()).is_some())
                };
                let Some(next) = cursor.attempt(|cursor| Some(self.field(cursor)).filter(is_field)) else { break };
                fields.push(next);
            }
            return Some(fields);
        }
        let state = names::state(cursor)?;
        if cursor.is_attached() || cursor.is_at_sign(",;/") {
            cursor.punctuation(",;/")?;
        }
        self.filler(cursor);
        let pushed = self.field(cursor);
        (!pushed.is_empty()).then(|| vec![state, pushed])
    }
}

/// Takes a sign or word that says there is no move.
fn vacancy(cursor: &mut Cursor) -> Option<()> {
    cursor.attempt(|cursor| {
        let first = cursor.step()?;
        if first.as_str() == "-" {
            while cursor.is_attached() && cursor.sign("-").is_some() {}
        }
        let says_none = is_vacant(first.as_str()) || Saying::Undefined.is(first.as_str());
        // `∅ ∪ {q}` does lead somewhere.
        (says_none && !cursor.is_at_sign("∪")).then_some(())
    })
}
