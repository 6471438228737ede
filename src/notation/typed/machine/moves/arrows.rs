//! Moves as labelled arrows between two states: `p -> q: a`, `p -a-> q` and `a: p -> q`.

use crate::notation::limit;
use crate::notation::page::{Cursor, Phrase, TokenKind};
use crate::notation::typed::machine::labels::Label;
use crate::notation::typed::machine::names::{self, is_delta};
use crate::notation::typed::machine::statement::{Move, Target, field};
use crate::notation::typed::machine::syntax::Syntax;

fn moves<'a>(from: Phrase<'a>, labels: Vec<Label>, to: Phrase<'a>) -> Vec<Move<'a>> {
    let step = |Label { inputs, outputs }| Move { from, inputs, target: Target::Named(to), outputs, span: from.span() };
    labels.into_iter().map(step).collect()
}

impl Syntax<'_> {
    pub(super) fn arrow<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        let mut found = cursor.attempt(|cursor| self.labelled_after(cursor));
        found = found.or_else(|| cursor.attempt(|cursor| self.labelled_within(cursor)));
        found.or_else(|| cursor.attempt(|cursor| self.labelled_before(cursor)))
    }

    /// `(p, r) -> (q, r): a`, as the product construction has. Without its label it would be an equation.
    pub(super) fn arrow_between_pairs<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        let (from, to) = cursor.is_at_sign("([<").then(|| self.two_states(&mut cursor.clone()))??;
        // The classes of the subset construction differ in size.
        let is_sized_alike = cursor.is_at_sign("[") || from.words().count() == to.words().count();
        let is_alike = from.kind(0) == to.kind(0) && is_sized_alike;
        is_alike.then(|| self.labelled_after(cursor))?
    }

    /// `p <-a-> q` is a move each way.
    pub(super) fn two_way_arrow<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        let one = names::unhyphenated_state(cursor)?;
        cursor.sign("<")?;
        let (labels, other) = cursor.is_at_sign("-").then(|| self.arrow_with_label(cursor))??;
        Some([moves(one, labels.clone(), other), moves(other, labels, one)].concat())
    }

    /// Takes `p -> q`.
    pub fn two_states<'a>(self, cursor: &mut Cursor<'a>) -> Option<(Phrase<'a>, Phrase<'a>)> {
        let from = names::state(cursor)?;
        cursor.take(TokenKind::Arrow)?;
        let to = names::state(cursor)?;
        // In `... ⇒ δ(p, a)` an equation follows.
        (!is_delta(to) || !cursor.is_attached() || !cursor.is_at_sign("(")).then_some((from, to))
    }

    /// `p -> q: label`, `p -> q on label`, `p -> q [label]` and `p -> q, label`.
    fn labelled_after<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        let (from, to) = self.two_states(cursor)?;
        let labels = if cursor.punctuation(":").is_some() || cursor.sees(|cursor| self.filler(cursor)) {
            self.labels(cursor)?
        } else if let Some(inside) = cursor.group("([") {
            let is_remark = self.is_finite() && !self.can_be_read(inside);
            if is_remark {
                return None;
            }
            self.whole_labels(inside)?
        } else {
            cursor.punctuation(",")?;
            self.is_symbol(self.field(&mut cursor.clone())).then(|| self.labels(cursor))??
        };
        Some(moves(from, labels, to))
    }

    /// `a: p -> q` and `on a: p -> q`.
    fn labelled_before<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        self.skip_fillers(cursor);
        let read = cursor.take_if(|read| self.is_finite() && self.is_symbol(read))?;
        cursor.sign(":")?;
        let (from, to) = self.two_states(cursor)?;
        // Where states are named like symbols, `0: 1 -> 2` leaves the state 0.
        let is_plain = !self.is_symbol(from) && !cursor.is_at(TokenKind::Arrow);
        is_plain.then(|| moves(from, vec![Label { inputs: vec![field(read)], outputs: Vec::new() }], to))
    }

    /// `p -label-> q` and `p -> label -> q`, also as a chain through several states.
    fn labelled_within<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        // A hyphen is part of a name only if a space parts that name from the arrow.
        let hyphenated = cursor.attempt_before(names::state, |after| !after.is_attached());
        let mut from = hyphenated.or_else(|| names::unhyphenated_state(cursor))?;
        let mut found = Vec::new();
        for (labels, to) in cursor.repeat(limit::MOVES, |cursor| self.arrow_with_label(cursor)) {
            found.extend(moves(from, labels, to));
            from = to;
        }
        (!found.is_empty() && !cursor.is_at(TokenKind::Arrow)).then_some(found)
    }

    fn arrow_with_label<'a>(self, cursor: &mut Cursor<'a>) -> Option<(Vec<Label>, Phrase<'a>)> {
        if cursor.punctuation("-").is_some() {
            while cursor.is_attached() && cursor.sign("-").is_some() {}
        } else {
            // `p -> q -> r` is a run, unless q is a symbol.
            cursor.take(TokenKind::Arrow)?;
            cursor.peek().filter(|&next| self.is_symbol(next) && !self.is_known_state(next))?;
        }
        let in_brackets = cursor.attempt(|cursor| {
            let inside = cursor.group("([")?;
            let is_class = self.is_finite() && inside.as_str().contains(['^', '-']);
            if is_class { None } else { self.whole_labels(inside) }
        });
        let labels = in_brackets.or_else(|| self.labels(cursor))?;
        cursor.take(TokenKind::Arrow)?;
        let hyphenated = cursor.attempt_before(names::state, |after| !after.is_at(TokenKind::Arrow));
        Some((labels, hyphenated.or_else(|| names::unhyphenated_state(cursor))?))
    }
}
