//! Moves as labelled arrows between two states: `p -> q: a`, `p -a-> q` and `a: p -> q`.

use super::Head;
use crate::notation::keywords::Concept;
use crate::notation::page::{Cursor, Phrase, TokenKind};
use crate::notation::typed::machine::labels::Label;
use crate::notation::typed::machine::names::{self, is_delta};
use crate::notation::typed::machine::statement::{Move, Target, field};
use crate::notation::typed::machine::syntax::{MOST_FIELDS, Syntax};
use crate::notation::{Kind, limit};

fn moves<'a>(from: Phrase<'a>, labels: Vec<Label>, to: Phrase<'a>) -> Vec<Move<'a>> {
    let step = |Label { inputs, outputs }| Move { from, inputs, target: Target::Named(to), outputs, span: from.span() };
    labels.into_iter().map(step).collect()
}

impl Syntax<'_> {
    pub(super) fn arrow<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        let forms = [Self::labelled_after, Self::labelled_within, Self::labelled_on_head, Self::labelled_before];
        self.first_of(&forms, cursor)
    }

    /// `p ->(a) q`, `p →_a q`, `p -->|a| q` and `p =a=> q`.
    fn labelled_on_head<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        let from = names::state(cursor)?;
        let on_shaft = cursor.attempt(|cursor| cursor.sign("=").and_then(|_| cursor.take_if(|it| self.is_symbol(it))));
        cursor.take(TokenKind::Arrow)?;
        let label = match on_shaft {
            Some(label) => label,
            None if !cursor.is_attached() => return None,
            None if cursor.sign("_^").is_some() => cursor.step()?.unwrapped('{').unwrapped('('),
            None if cursor.sign("|").is_some() => {
                let label = cursor.rest().opening(limit::NAME_BYTES);
                let (label, _) = label.split_once(|kind| kind == TokenKind::Sign('|'))?;
                cursor.skip_bytes(label.as_str().len());
                cursor.sign("|").map(|_| label)?
            }
            None => cursor.group("([")?,
        };
        let reads_symbol = label.pieces().next().is_some_and(|read| self.is_symbol(read));
        if !reads_symbol {
            return None;
        }
        let labels = self.whole_labels(label)?;
        Some(moves(from, labels, names::state(cursor)?))
    }

    /// `(p, r) -> (q, r): a`, as the product construction has. Without its label it would be an equation.
    pub(super) fn arrow_between_pairs<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        if !cursor.sees(|cursor| cursor.punctuation("([<")) {
            return None;
        }
        let (from, to) = self.two_states(&mut cursor.clone())?;
        // The classes of the subset construction differ in size.
        let is_sized_alike = from.as_str().starts_with('[') || from.words().count() == to.words().count();
        let is_alike = from.kind(0) == to.kind(0) && is_sized_alike;
        if is_alike { self.labelled_after(cursor) } else { None }
    }

    /// `p, q -a-> r` is a move from each.
    pub(super) fn arrow_from_several<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        let is_source = |name: Phrase| self.is_finite() && self.is_known_state(name) && !self.is_symbol(name);
        let others = cursor.repeat(MOST_FIELDS, |cursor| {
            let state = cursor.take_if(is_source)?;
            cursor.sign(",").map(|_| state)
        });
        if others.is_empty() || !is_source(cursor.peek()?) {
            return None;
        }
        let mut found = self.arrow(cursor)?;
        let first = found.clone();
        for from in others {
            let leaves_last = first.iter().filter(|step| step.from.span() == first[0].from.span());
            found.extend(leaves_last.map(|step| Move { from, ..step.clone() }));
        }
        Some(found)
    }

    /// `p Z -a-> q AZ` and `(p, Z) -a-> (q, AZ)`, with the top of the stack beside the state.
    pub(super) fn arrow_from_top<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        if self.kind != Kind::Pda {
            return None;
        }
        let (from, top) = match self.tuple(cursor, "(").as_deref() {
            Some(&[from, top]) => (from, top),
            Some(_) => return None,
            None => {
                let from = cursor.word()?;
                cursor.sign(",");
                (from, cursor.take_if(|top| !top.is(TokenKind::Sign('-')) && !top.is(TokenKind::Arrow))?)
            }
        };
        let read = self.symbol_on_shaft(cursor)?;
        cursor.take(TokenKind::Arrow)?;
        let head = Head { from, inputs: vec![field(read), field(top)] };
        Some(head.moves(&self.outcomes(cursor, &head)?))
    }

    /// Takes the `-a` of `-a->`, and gives the symbol.
    pub(super) fn symbol_on_shaft<'a>(self, cursor: &mut Cursor<'a>) -> Option<Phrase<'a>> {
        cursor.sign("-")?;
        while cursor.is_attached() && cursor.sign("-").is_some() {}
        cursor.take_if(|read| self.is_symbol(read))
    }

    /// `p: read a, write X, move right, go to q`.
    pub(super) fn state_and_label<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        let from = names::state(cursor)?;
        cursor.sign(":")?;
        self.label_to_state(from, cursor)
    }

    /// `a, Z -> AZ, go to q`, of a pushdown automaton or Turing machine.
    pub fn label_to_state<'a>(self, from: Phrase<'a>, cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        if self.is_finite() {
            return None;
        }
        let labels = self.labels(cursor)?;
        cursor.sign(",;");
        self.word_for(cursor, Concept::And);
        if cursor.repeat(MOST_FIELDS, |cursor| self.word_for(cursor, Concept::To)).is_empty() {
            return None;
        }
        self.word_for(cursor, Concept::State);
        Some(moves(from, labels, names::state(cursor)?))
    }

    /// The labels on a line under `p -> q:`, or under the first label of that arrow.
    pub fn labels_between<'a>(self, from: Phrase<'a>, to: Phrase<'a>, line: Phrase<'a>) -> Option<Vec<Move<'a>>> {
        let labels = self.whole_labels(line)?;
        let read = line.cursor().peek()?;
        let is_letter = self.kind == Kind::Tm && read.as_str().chars().count() == 1;
        let reads_symbols = (self.is_symbol(read) || is_letter) && !self.is_known_state(read);
        // A sentence of the right shape has more than a symbol and a direction for each tape.
        if labels.iter().any(|label| label.outputs.len() > 2 * label.inputs.len()) {
            return None;
        }
        let placed = moves(from, labels, to).into_iter().map(|step| Move { span: line.span(), ..step });
        reads_symbols.then(|| placed.collect())
    }

    /// `p <-a-> q` is a move each way.
    pub(super) fn two_way_arrow<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        let one = names::unhyphenated_state(cursor)?;
        cursor.sign("<")?;
        if !cursor.is_at_sign("-") {
            return None;
        }
        let (labels, other) = self.arrow_with_label(cursor)?;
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
        // In a table the label has the next cell, and a remark may stand before that.
        let next_cell = |cursor: &mut Cursor<'a>| {
            cursor.attempt(|cursor| cursor.group("(").filter(|&remark| self.has_stranger(remark)));
            cursor.take(TokenKind::CellBreak)?;
            cursor.peek().filter(|&read| self.is_symbol(read) || self.kind == Kind::Tm)
        };
        let labels = if cursor.punctuation(":").or_else(|| cursor.attempt(next_cell)).is_some()
            || cursor.sees(|cursor| self.filler(cursor))
        {
            self.labels(cursor)?
        } else if let Some(inside) = cursor.group("([") {
            let is_remark = self.is_finite() && !self.can_be_read(inside);
            if is_remark {
                return None;
            }
            self.whole_labels(inside)?
        } else if self.is_finite() && !self.is_symbol(to) && !cursor.is_at_sign(",") {
            // In `p -> q a` only the end of the line shows that a label follows.
            cursor.keyword(Concept::On);
            let read = cursor.take_if(|read| self.is_symbol(read) && !self.is_known_state(read))?;
            if !cursor.rest().without_closing(",;.").is_empty() {
                return None;
            }
            vec![Label { inputs: vec![field(read)], outputs: Vec::new() }]
        } else {
            cursor.punctuation(",")?;
            if !self.is_symbol(self.field(&mut cursor.clone())) {
                return None;
            }
            self.labels(cursor)?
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
            let next = cursor.peek()?;
            if !self.is_symbol(next) || self.is_known_state(next) {
                return None;
            }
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
