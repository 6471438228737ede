//! Moves as plain lists of their parts: `(p, a, q)`, `((p, a, Z), (q, AZ))` and `p a X R q`.

use super::equations::relation;
use crate::notation::draft::direction;
use crate::notation::page::{Cursor, Phrase, TokenKind};
use crate::notation::typed::machine::names::{is_delta, is_state};
use crate::notation::typed::machine::statement::{Move, Target, field};
use crate::notation::typed::machine::syntax::{MOST_FIELDS, Syntax, head_fields, result_fields};
use crate::notation::{Kind, limit};

impl Syntax<'_> {
    /// `(p, a, q)`, `(p, a, Z, q, AZ)`, `((p, a, Z), (q, AZ))` and `((p, a), q)`.
    pub(super) fn whole_tuple<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        // Prolog states the tuple as a fact.
        cursor.attempt_before(|cursor| cursor.take_if(is_delta), Cursor::is_attached);
        // In `([p,q], a, X, R, [r])` the first field is a state, though it looks like the left side of a pair.
        cursor.attempt(|cursor| self.tuple_of_fields(cursor)).or_else(|| self.pair_among_symbols(cursor))
    }

    fn tuple_of_fields<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        let fields = self.tuple(cursor, "(<")?;
        if cursor.sees(relation) {
            return None;
        }
        let [left, right] = fields[..] else { return Some(vec![self.move_of(&fields)?]) };
        let head = self.head(&mut left.cursor())?;
        let outcomes = right.parse(|cursor| self.outcomes(cursor, &head))?;
        Some(head.moves(&outcomes))
    }

    /// `((p, (, Z), (p, (Z))`. Brackets that are symbols do not pair, so the outer one closes last on the line.
    fn pair_among_symbols<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        cursor.take(TokenKind::Symbol('('))?;
        let rest = cursor.rest();
        let ahead = rest.opening(limit::NAME_BYTES);
        let inside = rest.before(ahead.pieces().rfind(|piece| piece.is(TokenKind::Symbol(')')))?);
        cursor.skip_bytes(inside.as_str().len());
        cursor.advance();
        inside.parse(|cursor| {
            let head = self.head(cursor)?;
            cursor.punctuation(",")?;
            Some(head.moves(&self.outcomes(cursor, &head)?))
        })
    }

    /// `p a q`, `p, a, Z, q, AZ` and `p a X R q`, with nothing else to show that they are a move.
    pub fn bare_tuple<'a>(self, cursor: &mut Cursor<'a>) -> Option<Move<'a>> {
        let before = *cursor;
        let mut fields = vec![bare_field(cursor)?];
        while fields.len() < head_fields(self.kind) + result_fields(self.kind) {
            cursor.take(TokenKind::CellBreak).or_else(|| cursor.punctuation(",")).or_else(|| cursor.sign("|;"));
            fields.push(bare_field(cursor)?);
        }
        let is_over = cursor.is_done()
            || cursor.is_at_gap()
            || cursor.is_at_sign(",;.|(}/&∧")
            || cursor.is_at(TokenKind::CellBreak)
            || self.is_at_conjunction(*cursor);
        if !is_over {
            return None;
        }
        // A list of edges gives both states before the symbol.
        let is_edge = self.is_finite() && !self.is_symbol(fields[1]) && self.is_symbol(fields[2]);
        if is_edge && !self.has_stranger(fields[1]) {
            fields.swap(1, 2);
        }
        let mut step = self.move_of(&fields)?;
        if self.is_finite()
            && !is_edge
            && let Some(last) = cursor.attempt(|cursor| self.further_targets(cursor))
        {
            step.target = Target::Named(fields[2].to(last));
        }
        Some(Move { span: cursor.since(before).span(), ..step })
    }

    /// The move that the rest of the line is, if it is such a tuple. Nothing is taken.
    pub fn rest_as_bare_tuple<'a>(self, cursor: Cursor<'a>) -> Option<Move<'a>> {
        cursor.rest().opening(limit::NAME_BYTES).without_closing(",;.").parse(|cursor| self.bare_tuple(cursor))
    }

    /// Takes the `, r` of `p, a, q, r` if the line ends there, and gives the last state.
    fn further_targets<'a>(self, cursor: &mut Cursor<'a>) -> Option<Phrase<'a>> {
        let targets = cursor.repeat(MOST_FIELDS, |cursor| {
            cursor.sign(",")?;
            cursor.take_if(|name| self.is_known_state(name) && !self.is_symbol(name))
        });
        if cursor.is_done() { targets.last().copied() } else { None }
    }

    fn move_of<'a>(self, fields: &[Phrase<'a>]) -> Option<Move<'a>> {
        let (&from, rest) = fields.split_first().filter(|(from, _)| is_state(**from))?;
        let is_direction = |output: &Phrase| direction(output.as_str()).is_some();
        let (inputs, target, outputs) = match (self.kind, rest) {
            (Kind::Dfa | Kind::Nfa, &[_, to]) if is_state(to) => (&rest[..1], Target::Named(to), &[][..]),
            (Kind::Pda, [_, _, _, _]) => (&rest[..2], Target::AmongOutputs, &rest[2..]),
            (Kind::Tm, [_, _, last @ ..]) if last.len() == 2 && last.iter().any(is_direction) => {
                (&rest[..1], Target::AmongOutputs, &rest[1..])
            }
            _ => return None,
        };
        let read = inputs[0];
        let is_foreign_symbol = read.as_str().parse().is_ok_and(char::is_alphanumeric) && !self.is_known_state(read);
        let is_on_tape = self.kind == Kind::Tm && self.can_be_read(read);
        let can_be_read = is_on_tape || self.is_symbol(read) || is_foreign_symbol;
        // `S -> a S b` has as many parts as a move.
        if !can_be_read || read.is(TokenKind::Arrow) {
            return None;
        }
        let fields = |phrases: &[Phrase]| phrases.iter().copied().map(field).collect();
        Some(Move { from, inputs: fields(inputs), target, outputs: fields(outputs), span: from.span() })
    }
}

/// Takes tokens that touch each other, up to a separator.
fn bare_field<'a>(cursor: &mut Cursor<'a>) -> Option<Phrase<'a>> {
    let before = *cursor;
    cursor.step().filter(|first| !first.is(TokenKind::CellBreak))?;
    let is_within = |next: Cursor| {
        let parts = next.is_at(TokenKind::CellBreak) || next.is_at_sign(",;|.}") || next.is_at(TokenKind::Symbol(','));
        next.is_attached() && !parts
    };
    cursor.repeat(MOST_FIELDS, |cursor| cursor.step_if(is_within));
    Some(cursor.since(before))
}
