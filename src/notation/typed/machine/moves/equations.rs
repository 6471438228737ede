//! Moves with the state and what is read on the left: `δ(p, a) = q`, `(p, a, Z) ⊢ (q, AZ)` and `p, a -> q`.

use super::{Head, with_span};
use crate::notation::Kind;
use crate::notation::draft::Field;
use crate::notation::keywords::{Concept, Saying, spells_epsilon};
use crate::notation::page::{Cursor, Phrase, TokenKind};
use crate::notation::typed::machine::names::{self, is_delta, is_state};
use crate::notation::typed::machine::statement::{Move, field};
use crate::notation::typed::machine::syntax::{MOST_FIELDS, Syntax, head_fields};

/// What may part the fields on the left of an equation without brackets.
const FIELD_SEPARATORS: &str = "|/+;×·";

/// Takes the sign between the two sides of an equation.
pub fn relation(cursor: &mut Cursor) -> Option<()> {
    cursor.take(TokenKind::Arrow).or_else(|| cursor.punctuation("=⊢∋⊇")).map(drop)
}

impl Syntax<'_> {
    /// Takes `δ(p, a)` or `(p, a)`, and gives its fields.
    pub fn call<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Phrase<'a>>> {
        cursor.attempt(|cursor| {
            let function = cursor.word();
            // Any name may touch its bracket, but only δ may stand apart from it.
            if function.is_some_and(|name| !cursor.is_attached() && !is_delta(name)) {
                return None;
            }
            let mut fields = self.tuple(cursor, if function.is_some() { "([" } else { "([<" })?;
            // A program looks a move up with `delta[p][a]`.
            if function.is_some_and(is_delta) && fields.len() == 1 {
                fields.extend(cursor.repeat(MOST_FIELDS, |cursor| cursor.attached()?.group("([")));
            }
            let fields: Vec<Phrase> = fields.into_iter().map(|field| self.without_filler(field)).collect();
            (fields.len() > 1 && is_state(fields[0])).then_some(fields)
        })
    }

    /// Without the `read` of `read a`. A `push` stays, since it may not say what it seems to.
    pub(super) fn without_filler(self, field: Phrase) -> Phrase {
        let mut cursor = field.cursor();
        match self.filler(&mut cursor) {
            Some(Concept::Push) | None => field,
            Some(_) => cursor.rest(),
        }
    }

    pub(super) fn head<'a>(self, cursor: &mut Cursor<'a>) -> Option<Head<'a>> {
        let mut fields = self.call(cursor)?;
        let from = fields.remove(0);
        Some(Head { from, inputs: self.flattened(fields).into_iter().map(field).collect() })
    }

    /// `δ(p, a) = {q, r}`, `(p, a, Z) ⊢ (q, AZ)` and `δ(p, a) = δ(p, b) = q`.
    pub(super) fn equation<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        let is_bare = !cursor.is_at(TokenKind::Word);
        let first = self.head(cursor)?;
        // Where `=` is a symbol, `[p,q] = [r]` reads it, since q is none.
        let reads_symbol = self.alphabet.has(&first.inputs[0].text) || spells_epsilon(&first.inputs[0].text);
        if is_bare && self.is_finite() && !reads_symbol && cursor.is_at(TokenKind::Symbol('=')) {
            return None;
        }
        if relation(cursor).is_none() {
            return self.second_of_pair(cursor, &first);
        }
        let others = cursor.repeat(MOST_FIELDS, |cursor| {
            if !cursor.is_at(TokenKind::Word) {
                return None;
            }
            let head = self.head(cursor)?;
            cursor.sign("=").map(|_| head)
        });
        if self.is_finite() {
            cursor.repeat(MOST_FIELDS, calculation);
        }
        let outcomes = self.outcomes(cursor, &first)?;
        // In `(q0, ab) ⊢ (q1, b) ⊢ ...` the tuples are configurations.
        if cursor.sees(relation) {
            return None;
        }
        Some([first].iter().chain(&others).flat_map(|head| head.moves(&outcomes)).collect())
    }

    /// The `<q, AZ>` of `<p, a, Z> <q, AZ>`. Only its length shows that it belongs to the tuple before it.
    fn second_of_pair<'a>(self, cursor: &mut Cursor<'a>, head: &Head<'a>) -> Option<Vec<Move<'a>>> {
        cursor.punctuation(",");
        let fields = self.tuple(cursor, "([<")?;
        let fits = match self.kind {
            Kind::Pda => head.inputs.len() == 2 && fields.len() == 2,
            Kind::Tm => fields.len() == 1 + 2 * head.inputs.len(),
            Kind::Dfa | Kind::Nfa | Kind::Regex | Kind::Cfg | Kind::Grammar | Kind::Set => false,
        };
        fits.then(|| head.moves(&[self.outcome(fields, head)]))
    }

    /// `(q, AZ) ∈ δ(p, a, Z)`.
    pub(super) fn membership<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        let mut result = *cursor;
        if names::state(cursor).is_none() {
            self.tuple(cursor, "(")?;
        }
        cursor.sign("∈")?;
        let head = self.head(cursor)?;
        Some(head.moves(&self.outcomes(&mut result, &head)?))
    }

    /// `p, a -> q`, `p a Z -> q AZ` and `p: a -> q, b -> r`.
    pub(super) fn bare_equation<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        let after_fillers = cursor.attempt(|cursor| {
            self.filler(cursor)?;
            self.skip_fillers(cursor);
            self.state_and_moves(cursor)
        });
        // A state may be called `on` or `read`.
        after_fillers.or_else(|| self.state_and_moves(cursor))
    }

    fn state_and_moves<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        let from = names::state(cursor)?;
        let has_colon = cursor.sign(":").is_some();
        let is_parted = has_colon || !cursor.is_attached() || cursor.sees(field_separator);
        // In `Note: p, a -> q` the first word is no state.
        // Nor is it in `Test: a -> accepted`, unless the answer has a state of that name.
        let is_verdict = |word: Phrase| {
            word.meaning().has_any(&[Concept::Final, Concept::Reject, Concept::Not])
                || Saying::Yes.is(word.as_str())
                || Saying::No.is(word.as_str())
        };
        let is_sample = has_colon
            && from.meaning().has_any(&[Concept::Example, Concept::Input])
            && cursor
                .rest()
                .opening(MOST_FIELDS)
                .words()
                .next_back()
                .is_some_and(|last| self.is_plain_word(last) && is_verdict(last));
        let reads_symbol = self.is_symbol(self.field(&mut cursor.clone()));
        let is_label = has_colon && self.is_stranger(from) && (is_sample || !reads_symbol);
        if !is_parted || is_label {
            return None;
        }
        self.moves_of(from, cursor)
    }

    /// `a -> q, b -> r` under a heading that names the state.
    pub fn moves_from<'a>(self, from: Phrase<'a>, cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        let mut first = *cursor;
        self.skip_fillers(&mut first);
        let read = self.field(&mut first);
        let is_read = self.is_symbol(read) || (self.kind == Kind::Tm && !self.is_known_state(read));
        if !is_read {
            return None;
        }
        with_span(cursor, |cursor| {
            cursor.attempt(|cursor| self.label_to_state(from, cursor)).or_else(|| self.moves_of(from, cursor))
        })
    }

    fn moves_of<'a>(self, from: Phrase<'a>, cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        let with_inputs = |inputs, cursor: &mut Cursor<'a>| {
            let head = Head { from, inputs };
            Some(head.moves(&self.outcomes(cursor, &head)?))
        };
        let mut moves = with_inputs(self.bare_inputs(cursor)?, cursor)?;
        let further = cursor.repeat(MOST_FIELDS, |cursor| {
            let is_next_pair = self.is_finite()
                && cursor.sees(|cursor| {
                    cursor.take_if(|read| self.is_symbol(read)).and_then(|_| cursor.take(TokenKind::Arrow))
                });
            if (cursor.sign(",;|").is_none() && !is_next_pair) || self.starts_move(*cursor) {
                return None;
            }
            let inputs = self.bare_inputs(cursor)?;
            // With one field more, the first would be a state.
            let is_headless = inputs.len() + 1 == head_fields(self.kind);
            if is_headless { with_inputs(inputs, cursor) } else { None }
        });
        moves.extend(further.into_iter().flatten());
        (!cursor.is_at(TokenKind::Arrow)).then_some(moves)
    }

    /// Takes what is read, and the arrow after it.
    pub(super) fn bare_inputs(self, cursor: &mut Cursor) -> Option<Vec<Field>> {
        let follows_comma = cursor.sees(|cursor| cursor.punctuation(","));
        let mut inputs = Vec::new();
        let sign = loop {
            let is_parted = field_separator(cursor).is_some();
            self.skip_fillers(cursor);
            let input = self.field(cursor);
            if (input.is_empty() && !is_parted) || inputs.len() == MOST_FIELDS {
                return None;
            }
            inputs.push(if self.is_finite() { input.unwrapped('(') } else { input });
            if let Some(sign) = cursor.take(TokenKind::Arrow).or_else(|| cursor.sign("=⊢")) {
                break sign;
            }
        };
        if let ([only], Kind::Pda) = (&inputs[..], self.kind) {
            inputs = self.fields_of(only.unwrapped('('))?;
        }
        // Sentences are full of `let n = 2`, so before `=` only the alphabet's symbols make a move.
        let is_plausible = |&input: &Phrase| match sign.kind(0) {
            Some(TokenKind::Arrow) => self.can_be_read(input),
            _ => self.is_symbol(input) || (self.kind == Kind::Tm && follows_comma),
        };
        let read = if self.is_finite() { &inputs[..] } else { &inputs[..1] };
        let lacks_pop = self.kind == Kind::Pda && inputs.len() == 1 && !follows_comma;
        if lacks_pop || !read.iter().all(is_plausible) {
            return None;
        }
        Some(self.flattened(inputs).into_iter().map(field).collect())
    }
}

fn field_separator(cursor: &mut Cursor) -> Option<()> {
    // Where the comma is a symbol, one just before the arrow is what is read.
    let as_symbol = |cursor: &mut Cursor| {
        cursor
            .attempt_before(|cursor| cursor.take(TokenKind::Symbol(',')), |after| !after.is_at(TokenKind::Arrow))
            .map(drop)
    };
    cursor.sign(",").or_else(|| cursor.sign(FIELD_SEPARATORS)).map(drop).or_else(|| as_symbol(cursor))
}

/// Takes the `δ(p, a) ∪ δ(q, a) =` by which the subset construction gets to a result.
fn calculation(cursor: &mut Cursor) -> Option<()> {
    let term = |cursor: &mut Cursor| {
        names::state(cursor)?;
        if cursor.is_attached() {
            cursor.group("(");
        }
        Some(())
    };
    term(cursor)?;
    cursor.repeat(MOST_FIELDS, |cursor| {
        cursor.take_if(|sign| ["∪", "U"].contains(&sign.as_str()))?;
        term(cursor)
    });
    cursor.sign("=").map(drop)
}
