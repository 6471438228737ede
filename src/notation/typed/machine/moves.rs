//! The ways to write a move: as an equation, as an arrow between two states, or as a tuple.

use super::labels::Label;
use super::names::{self, is_state};
use super::statement::{Move, Target, field};
use super::syntax::{MOST_FIELDS, Syntax, comma};
use crate::notation::draft::{Field, direction};
use crate::notation::keywords::{Concept, meaning};
use crate::notation::page::{Cursor, Phrase, TokenKind};
use crate::notation::typed::scan::Position;
use crate::notation::{Kind, table};

/// A state and what is read in it.
struct Head<'a> {
    from: Phrase<'a>,
    inputs: Vec<Field>,
}

/// Where one move leads.
pub struct Outcome<'a> {
    pub target: Target<'a>,
    pub outputs: Vec<Field>,
}

impl Syntax<'_> {
    pub fn moves<'a>(self, cursor: &mut Cursor<'a>, position: Position) -> Option<Vec<Move<'a>>> {
        let before = *cursor;
        let mut moves = cursor
            .attempt(|cursor| self.equation(cursor))
            .or_else(|| cursor.attempt(|cursor| self.membership(cursor)))
            .or_else(|| cursor.attempt(|cursor| self.unbracketed(cursor, position)))
            .or_else(|| cursor.attempt(|cursor| self.whole_tuple(cursor)))?;
        moves.iter_mut().for_each(|step| step.span = cursor.since(before).span());
        Some(moves)
    }

    /// The forms that start with a bare name, which within a sentence must be a state's.
    fn unbracketed<'a>(self, cursor: &mut Cursor<'a>, position: Position) -> Option<Vec<Move<'a>>> {
        if position == Position::InText && cursor.peek().is_some_and(|first| self.is_stranger(first)) {
            return None;
        }
        cursor
            .attempt(|cursor| self.labelled_after(cursor))
            .or_else(|| cursor.attempt(|cursor| self.labelled_within(cursor)))
            .or_else(|| cursor.attempt(|cursor| self.bare_equation(cursor)))
    }

    /// Takes `δ(p, a)` or `(p, a)`, and gives its fields.
    pub fn call<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Phrase<'a>>> {
        cursor.attempt(|cursor| {
            let function = cursor.word();
            if let Some(name) = function {
                let is_named = meaning(name.as_str()).has(Concept::Move) || name.as_str().starts_with(['δ', 'Δ', 'd']);
                if !cursor.is_attached() && (!is_named || (self.is_stranger(name) && name.as_str() != "delta")) {
                    return None;
                }
            }
            let fields = self.tuple(cursor, if function.is_some() { "([" } else { "([<" })?;
            let fields: Vec<Phrase> = fields.into_iter().map(|field| self.without_filler(field)).collect();
            (fields.len() > 1 && is_state(fields[0])).then_some(fields)
        })
    }

    fn without_filler(self, field: Phrase) -> Phrase {
        let mut cursor = field.cursor();
        match self.filler(&mut cursor) {
            Some(Concept::Push) | None => field,
            Some(_) => cursor.rest(),
        }
    }

    fn head(self, fields: Vec<Phrase>) -> Head {
        Head { from: fields[0], inputs: self.flattened(fields[1..].to_vec()).into_iter().map(field).collect() }
    }

    /// `δ(p, a) = {q, r}`, `(p, a, Z) ⊢ (q, AZ)`, `δ(p, a) = δ(p, b) = q`, and `<p, a, Z> <q, AZ>`.
    fn equation<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        let mut heads = vec![self.head(self.call(cursor)?)];
        if relation(cursor).is_none() {
            if self.is_finite() {
                return None;
            }
            comma(cursor);
            let fields = self.tuple(cursor, "([<")?;
            let is_shorter = self.kind == Kind::Pda && heads[0].inputs.len() == 2 && fields.len() == 2;
            let is_action = self.kind == Kind::Tm && fields.len() == 2 * heads[0].inputs.len() + 1;
            return (is_shorter || is_action).then(|| combined(&heads, &[self.outcome(fields, &heads[0])]));
        }
        let further_head = |cursor: &mut Cursor<'a>| {
            cursor.peek().filter(|name| name.is(TokenKind::Word))?;
            let fields = self.call(cursor)?;
            cursor.sign("=").map(|_| self.head(fields))
        };
        while heads.len() < MOST_FIELDS
            && let Some(head) = cursor.attempt(further_head)
        {
            heads.push(head);
        }
        while cursor.attempt(|cursor| self.calculation(cursor)).is_some() {}
        let outcomes = self.outcomes(cursor, &heads[0])?;
        // In `(q0, ab) ⊢ (q1, b) ⊢ ...` the tuples are configurations.
        relation(&mut cursor.clone()).is_none().then(|| combined(&heads, &outcomes))
    }

    /// Takes the `δ(p, a) ∪ δ(q, a) =` by which the subset construction gets to a result.
    fn calculation(self, cursor: &mut Cursor) -> Option<()> {
        for _ in 0..MOST_FIELDS {
            let name = names::state(cursor)?;
            if name.is(TokenKind::Word) && cursor.is_attached() {
                cursor.group("(");
            }
            if cursor.sign("∪").is_none() && cursor.take_if(|word| word.as_str() == "U").is_none() {
                return cursor.sign("=").filter(|_| self.is_finite()).map(drop);
            }
        }
        None
    }

    /// `(q, AZ) ∈ δ(p, a, Z)`.
    fn membership<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        let mut outcome = *cursor;
        names::state(cursor).map(drop).or_else(|| self.tuple(cursor, "(").map(drop))?;
        cursor.sign("∈")?;
        let head = self.head(self.call(cursor)?);
        let outcomes = self.outcomes(&mut outcome, &head)?;
        Some(combined(&[head], &outcomes))
    }

    /// `p, a -> q`, `p a Z -> q AZ` and `p: a -> q, b -> r`.
    fn bare_equation<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        while self.filler(cursor).is_some() {}
        let from = names::state(cursor)?;
        let has_colon = cursor.sign(":").is_some();
        if !has_colon && cursor.is_attached() && cursor.clone().punctuation(",|/+;×").is_none() {
            return None;
        }
        let mut head = Head { from, inputs: self.bare_inputs(cursor)? };
        let mut moves = Vec::new();
        loop {
            let outcomes = self.outcomes(cursor, &head)?;
            moves.extend(combined(std::slice::from_ref(&head), &outcomes));
            let further = cursor.attempt(|cursor| {
                cursor.sign(",;|")?;
                let is_same_state = self.is_finite() || has_colon;
                let inputs = (is_same_state && !self.starts_move(*cursor)).then(|| self.bare_inputs(cursor))??;
                let are_symbols =
                    |input: &Field| self.alphabet.has(&input.text) || !self.is_finite() || input.text == "ε";
                (inputs.len() == 1 || (has_colon && inputs.iter().all(are_symbols))).then_some(inputs)
            });
            match further {
                Some(inputs) => head.inputs = inputs,
                None => return cursor.take(TokenKind::Arrow).is_none().then_some(moves),
            }
        }
    }

    /// Takes what is read, and the arrow after it.
    fn bare_inputs(self, cursor: &mut Cursor) -> Option<Vec<Field>> {
        let mut inputs = Vec::new();
        let is_listed = cursor.kind().and_then(TokenKind::character) == Some(',');
        let sign = loop {
            let is_parted = comma(cursor).or_else(|| cursor.sign("|/+;×").map(drop)).is_some();
            while self.filler(cursor).is_some() {}
            let input = self.field(cursor);
            if (input.is_empty() && !is_parted) || inputs.len() == MOST_FIELDS {
                return None;
            }
            inputs.push(input);
            if let Some(sign) = cursor.take(TokenKind::Arrow).or_else(|| cursor.sign("=⊢")) {
                break sign;
            }
        };
        if let ([only], Kind::Pda) = (&inputs[..], self.kind) {
            inputs = self.fields_of(only.unwrapped('('))?;
        }
        let read = if self.is_finite() { &inputs[..] } else { &inputs[..1] };
        // Sentences are full of `let n = 2` and `x, y = 0`, so before `=` only the alphabet's symbols make a move.
        let is_plausible = |input: &Phrase| match sign.kind(0) {
            Some(TokenKind::Arrow) => self.can_be_read(*input),
            _ => self.is_symbol(*input) || (self.kind == Kind::Tm && is_listed),
        };
        let is_complete = self.kind != Kind::Pda || inputs.len() > 1 || is_listed;
        (read.iter().all(is_plausible) && is_complete).then(|| self.flattened(inputs).into_iter().map(field).collect())
    }

    /// Takes the right side of an equation. An empty one has no outcomes.
    fn outcomes<'a>(self, cursor: &mut Cursor<'a>, head: &Head) -> Option<Vec<Outcome<'a>>> {
        while self.filler(cursor).is_some() {}
        if self.is_finite() {
            let target = Target::Named(self.targets(cursor)?);
            return Some(vec![Outcome { target, outputs: Vec::new() }]);
        }
        let tuples = self.results(cursor)?;
        Some(tuples.into_iter().map(|fields| self.outcome(fields, head)).collect())
    }

    fn outcome<'a>(self, mut fields: Vec<Phrase<'a>>, head: &Head) -> Outcome<'a> {
        // `push A` is plain only if nothing was popped.
        if head.inputs.get(1).is_some_and(|pop| pop.text == "ε") {
            for pushed in &mut fields {
                let mut cursor = pushed.cursor();
                self.filler(&mut cursor);
                *pushed = cursor.rest();
            }
        }
        Outcome { target: Target::AmongOutputs, outputs: fields.into_iter().map(field).collect() }
    }

    /// Takes the states that a move of a finite automaton leads to: `q`, `{q, r}`, `q, r`, `q or r`, `∅` or nothing.
    pub fn targets<'a>(self, cursor: &mut Cursor<'a>) -> Option<Phrase<'a>> {
        let before = *cursor;
        if cursor.is_done() || vacancy(cursor).is_some() {
            return Some(cursor.since(before));
        }
        let first = names::state(cursor)?;
        let is_sentence = meaning(first.as_str()).has_any(&[Concept::Article, Concept::Common])
            && first.as_str().len() > 1
            && cursor.peek().is_some_and(|next| self.is_stranger(next));
        if is_sentence {
            return None;
        }
        let further = |cursor: &mut Cursor<'a>| {
            let is_or = cursor.peek().is_some_and(|next| self.is_stranger(next));
            let separator = cursor.sign(",|∪").or_else(|| is_or.then(|| cursor.keyword(Concept::Or))?);
            if self.starts_move(*cursor) || cursor.is_at_gap() {
                return None;
            }
            let next = names::state(cursor)?;
            let is_state = self.is_known_state(next) || (separator.is_some() && !self.has_stranger(next));
            let starts_another = matches!(cursor.kind(), Some(TokenKind::Arrow | TokenKind::Sign('=' | ':' | '∈')))
                || (cursor.is_attached() && cursor.kind() == Some(TokenKind::Sign('(')))
                || self.bare_inputs(&mut cursor.clone()).is_some_and(|inputs| inputs.len() == 1);
            let is_followed_by_prose = separator.is_none() && cursor.peek().is_some_and(|next| self.is_stranger(next));
            (is_state && !starts_another && !is_followed_by_prose).then_some(())
        };
        while cursor.attempt(further).is_some() {}
        Some(cursor.since(before))
    }

    /// Takes the tuples that a move of a pushdown automaton or Turing machine leads to, and gives the fields of each.
    pub fn results<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Vec<Phrase<'a>>>> {
        if cursor.attempt(|cursor| vacancy(cursor).filter(|_| cursor.clone().punctuation(",").is_none())).is_some() {
            return Some(Vec::new());
        }
        let in_braces = cursor.attempt(|cursor| {
            cursor.punctuation("{")?;
            let tuples = self.result_list(cursor)?;
            comma(cursor);
            cursor.punctuation("}").map(|_| tuples)
        });
        let mut tuples = in_braces.or_else(|| self.result_list(cursor))?;
        let united = |cursor: &mut Cursor<'a>| {
            cursor.sign("∪")?;
            let mut inside = cursor.group("{")?.cursor();
            self.result_list(&mut inside).filter(|_| inside.is_done())
        };
        while let Some(more) = cursor.attempt(united) {
            tuples.extend(more);
        }
        Some(tuples)
    }

    fn result_list<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Vec<Phrase<'a>>>> {
        let tuple = |cursor: &mut Cursor<'a>| {
            let fields = self.tuple(cursor, "([<").filter(|fields| fields.len() > 1)?;
            Some(self.flattened(fields.into_iter().map(|field| self.without_filler(field)).collect()))
        };
        let Some(first) = cursor.attempt(tuple) else { return Some(vec![self.bare_result(cursor)?]) };
        let arity = first.len();
        let mut tuples = vec![first];
        let further = |cursor: &mut Cursor<'a>| {
            let separator = cursor.punctuation(",|;∪").or_else(|| cursor.keyword(Concept::Or));
            let separator = separator.or_else(|| cursor.keyword(Concept::And));
            let fields = tuple(cursor).filter(|_| relation(&mut cursor.clone()).is_none())?;
            let is_remark = separator.is_none() && fields.iter().any(|&field| self.has_stranger(field));
            (fields.len() == arity && !is_remark).then_some(fields)
        };
        while let Some(fields) = cursor.attempt(further) {
            tuples.push(fields);
        }
        Some(tuples)
    }

    /// `q, AZ` or `q X R`.
    fn bare_result<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Phrase<'a>>> {
        if self.kind == Kind::Tm {
            let mut fields = self.actions(cursor)?;
            // With the state last, spaces alone may part it from the direction.
            if fields.len() == 2 && !cursor.is_at_gap() {
                fields.extend(cursor.take_if(|next| next.is(TokenKind::Word) && !self.is_stranger(next)));
            }
            return Some(fields);
        }
        let state = names::state(cursor)?;
        comma(cursor).or_else(|| cursor.sign(";/").map(drop)).or((!cursor.is_attached()).then_some(()))?;
        self.filler(cursor);
        Some(vec![state, self.field(cursor)]).filter(|fields| !fields[1].is_empty())
    }

    /// `p -> q: label`, `p -> q on label` and `p -> q [label]`.
    fn labelled_after<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        let from = names::state(cursor)?;
        cursor.take(TokenKind::Arrow)?;
        let to = names::state(cursor)?;
        let is_announced = cursor.punctuation(":").is_some() || self.filler(&mut cursor.clone()).is_some();
        if is_announced {
            return Some(edges(from, self.labels(cursor)?, to));
        }
        let labels = cursor.attempt(|cursor| {
            let inside = cursor.group("([")?;
            let mut label = inside.cursor();
            let labels = self.labels(&mut label).filter(|_| label.is_done())?;
            (!self.is_finite() || self.can_be_read(inside)).then_some(labels)
        });
        let labels = labels.or_else(|| {
            comma(cursor)?;
            self.is_symbol(self.field(&mut cursor.clone())).then(|| self.labels(cursor))?
        });
        Some(edges(from, labels?, to))
    }

    /// `p -label-> q` and `p -> label -> q`, also as a chain through several states.
    fn labelled_within<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        let hyphenated = cursor.attempt(|cursor| names::state(cursor).filter(|_| !cursor.is_attached()));
        let mut from = hyphenated.or_else(|| names::unhyphenated_state(cursor))?;
        let mut moves = Vec::new();
        while let Some((labels, to)) = cursor.attempt(|cursor| self.arrow_with_label(cursor)) {
            moves.extend(edges(from, labels, to));
            from = to;
        }
        (!moves.is_empty() && cursor.kind() != Some(TokenKind::Arrow)).then_some(moves)
    }

    fn arrow_with_label<'a>(self, cursor: &mut Cursor<'a>) -> Option<(Vec<Label>, Phrase<'a>)> {
        let has_shaft = cursor.punctuation("-").is_some();
        if has_shaft {
            while cursor.is_attached() && cursor.sign("-").is_some() {}
        } else {
            cursor.take(TokenKind::Arrow)?;
        }
        let label = cursor.rest();
        let labels = cursor.attempt(|cursor| {
            let mut inside = cursor.group("([")?.cursor();
            let is_class = inside.clone().sign("^").is_some() || inside.rest().has(TokenKind::Sign('-'));
            self.labels(&mut inside).filter(|_| inside.is_done() && !(is_class && self.is_finite()))
        });
        let labels = labels.or_else(|| self.labels(cursor))?;
        let first = label.pieces().next()?;
        if !has_shaft && (!self.is_symbol(first) || self.is_known_state(first)) {
            return None;
        }
        cursor.take(TokenKind::Arrow)?;
        let hyphenated =
            cursor.attempt(|cursor| names::state(cursor).filter(|_| cursor.kind() != Some(TokenKind::Arrow)));
        Some((labels, hyphenated.or_else(|| names::unhyphenated_state(cursor))?))
    }

    /// `(p, a, q)`, `(p, a, Z, q, AZ)`, `((p, a, Z), (q, AZ))` and `((p, a), q)`.
    fn whole_tuple<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        let fields = self.tuple(cursor, "(<")?;
        if relation(&mut cursor.clone()).is_some() {
            return None;
        }
        if let [left, right] = fields[..] {
            let head = self.head(self.call(&mut left.cursor())?);
            let mut result = right.cursor();
            let outcomes = self.outcomes(&mut result, &head).filter(|_| result.is_done())?;
            return Some(combined(&[head], &outcomes));
        }
        Some(vec![self.move_of(&fields)?])
    }

    /// `p a q`, `p, a, Z, q, AZ` and `p a X R q`, with nothing else to show that they are a move.
    pub fn bare_tuple<'a>(self, cursor: &mut Cursor<'a>) -> Option<Move<'a>> {
        let before = *cursor;
        let mut fields = Vec::new();
        while fields.len() < if self.is_finite() { 3 } else { 5 } {
            if !fields.is_empty() {
                cursor.take(TokenKind::CellBreak).or_else(|| cursor.punctuation(",")).or_else(|| cursor.sign("|;"));
            }
            let start = *cursor;
            cursor.step().filter(|first| !first.is(TokenKind::CellBreak))?;
            let is_within = |kind| !matches!(kind, TokenKind::CellBreak | TokenKind::Sign(',' | ';' | '|' | '.'));
            while cursor.is_attached()
                && cursor.kind().is_some_and(is_within)
                && cursor.since(start).len() < MOST_FIELDS
            {
                cursor.step();
            }
            fields.push(cursor.since(start));
        }
        let ends =
            matches!(cursor.kind(), None | Some(TokenKind::Sign(',' | ';' | '.' | '|' | '(') | TokenKind::CellBreak));
        // Some lists give both states before the symbol.
        if self.is_finite() && !self.is_symbol(fields[1]) && self.is_symbol(fields[2]) && !self.has_stranger(fields[1])
        {
            fields.swap(1, 2);
        }
        let step = self.move_of(&fields).filter(|_| ends || cursor.is_at_gap())?;
        Some(Move { span: cursor.since(before).span(), ..step })
    }

    fn move_of<'a>(self, fields: &[Phrase<'a>]) -> Option<Move<'a>> {
        let is_letter =
            |read: Phrase| read.as_str().parse().is_ok_and(char::is_alphanumeric) && !self.is_known_state(read);
        let (&from, rest) = fields.split_first().filter(|(from, _)| is_state(**from))?;
        let (inputs, target, outputs) = match (self.kind, rest) {
            (Kind::Dfa | Kind::Nfa, &[_, to]) if is_state(to) => (&rest[..1], Target::Named(to), &[][..]),
            (Kind::Pda, [_, _, _, _]) => (&rest[..2], Target::AmongOutputs, &rest[2..]),
            (Kind::Tm, [_, _, second, third]) if [second, third].iter().any(|it| direction(it.as_str()).is_some()) => {
                (&rest[..1], Target::AmongOutputs, &rest[1..])
            }
            _ => return None,
        };
        let fields = |phrases: &[Phrase]| phrases.iter().copied().map(field).collect();
        let is_scanned = self.kind == Kind::Tm && !inputs[0].is(TokenKind::Arrow);
        let reads_symbol = self.is_symbol(inputs[0]) || is_letter(inputs[0]) || is_scanned;
        reads_symbol.then(|| Move { from, inputs: fields(inputs), target, outputs: fields(outputs), span: from.span() })
    }

    /// Takes a sample run: states with arrows between them, or configurations with `⊢`.
    pub fn run(self, cursor: &mut Cursor) -> Option<()> {
        let mut steps = 0;
        let mut has_turnstile = false;
        if cursor.kind() != Some(TokenKind::Sign('⊢')) {
            self.configuration(cursor)?;
        }
        while let Some(sign) = cursor.take(TokenKind::Arrow).or_else(|| cursor.sign("⊢")) {
            cursor.sign("^");
            cursor.sign("*");
            steps += 1;
            has_turnstile |= sign.is(TokenKind::Sign('⊢'));
            // A move that is quoted within the line is no part of a run.
            if self.equation(&mut cursor.clone()).is_some() && cursor.kind() == Some(TokenKind::Word) {
                return None;
            }
            self.configuration(cursor);
        }
        (steps > 1 || has_turnstile).then_some(())
    }

    fn configuration(self, cursor: &mut Cursor) -> Option<()> {
        let before = *cursor;
        let is_within = |next: Phrase| match next.kind(0) {
            Some(TokenKind::Arrow | TokenKind::CellBreak) => false,
            Some(TokenKind::Sign(sign)) => !"⊢:,=|".contains(sign),
            _ => !self.is_stranger(next),
        };
        while cursor.peek().is_some_and(is_within) && cursor.since(before).len() < MOST_FIELDS {
            cursor.step();
        }
        (!cursor.since(before).is_empty()).then_some(())
    }
}

/// Takes the sign between the two sides of an equation.
fn relation(cursor: &mut Cursor) -> Option<()> {
    cursor.take(TokenKind::Arrow).or_else(|| cursor.punctuation("=⊢∋⊇")).map(drop)
}

/// Takes a sign or word that says there is no move.
fn vacancy(cursor: &mut Cursor) -> Option<()> {
    cursor.attempt(|cursor| {
        let before = *cursor;
        let first = cursor.step()?;
        while first.as_str() == "-" && cursor.is_attached() && cursor.sign("-").is_some() {}
        let text = cursor.since(before).as_str();
        let is_vacant =
            table::is_vacant(text) || ["undefined", "undefiniert", "indefinido", "indéfini"].contains(&text);
        (is_vacant && !["∅", "{}"].contains(&text) || is_vacant && cursor.kind() != Some(TokenKind::Sign('∪')))
            .then_some(())
    })
}

fn combined<'a>(heads: &[Head<'a>], outcomes: &[Outcome<'a>]) -> Vec<Move<'a>> {
    let step = |head: &Head<'a>, outcome: &Outcome<'a>| Move {
        from: head.from,
        inputs: head.inputs.clone(),
        target: outcome.target,
        outputs: outcome.outputs.clone(),
        span: head.from.span(),
    };
    heads.iter().flat_map(|head| outcomes.iter().map(move |outcome| step(head, outcome))).collect()
}

fn edges<'a>(from: Phrase<'a>, labels: Vec<Label>, to: Phrase<'a>) -> Vec<Move<'a>> {
    let step = |Label { inputs, outputs }| Move { from, inputs, target: Target::Named(to), outputs, span: from.span() };
    labels.into_iter().map(step).collect()
}
