//! The label of an arrow: `a, b` for a finite automaton, `a, Z -> AZ` for a pushdown automaton, and `a / X, R` for a
//! Turing machine.

use super::names;
use super::statement::field;
use super::syntax::{MOST_FIELDS, Syntax};
use crate::document::{Context, Expected, Text};
use crate::model::Alphabet;
use crate::notation::draft::{Field, direction, direction_in_its_place};
use crate::notation::keywords::Concept;
use crate::notation::page::{Cursor, Page, Phrase, TokenKind};
use crate::notation::{Kind, limit};

/// What one move reads, and what it pushes or writes and does.
#[derive(Clone, Debug)]
pub struct Label {
    pub inputs: Vec<Field>,
    pub outputs: Vec<Field>,
}

/// The moves on one line of a label in a drawing, or `None` unless all of the text is read.
pub fn labels_of(text: &Text, kind: Kind, alphabet: &Alphabet) -> Option<Vec<Label>> {
    let page = Page::of_texts(std::slice::from_ref(text), Context { alphabet, expected: Expected::StackOrTape });
    Syntax { kind, alphabet, known: None }.whole_labels(page.lines().first()?.whole().without_closing(",;"))
}

impl Syntax<'_> {
    pub fn whole_labels(self, phrase: Phrase) -> Option<Vec<Label>> {
        phrase.parse(|cursor| self.labels(cursor))
    }

    /// Takes one label or several.
    pub fn labels(self, cursor: &mut Cursor) -> Option<Vec<Label>> {
        let mut labels = cursor.attempt(|cursor| self.label(cursor))?;
        labels.extend(cursor.repeat(limit::SYMBOLS, |cursor| self.further_label(cursor)).into_iter().flatten());
        Some(labels)
    }

    fn further_label(self, cursor: &mut Cursor) -> Option<Vec<Label>> {
        let is_after_gap =
            !self.is_finite() && (cursor.is_at_gap() || (self.kind == Kind::Tm && self.starts_label(*cursor)));
        let conjunction =
            |cursor: &mut Cursor| [Concept::Or, Concept::And].into_iter().any(|it| self.word_for(cursor, it).is_some());
        let is_last_symbol = |cursor: &Cursor| {
            let rest = cursor.rest().opening(MOST_FIELDS);
            !rest.is_empty()
                && !cursor.is_at_gap()
                && rest.pieces().all(|it| self.is_symbol(it) && !self.is_known_state(it))
        };
        let is_parted = cursor.sign(";|,").is_some()
            || conjunction(cursor)
            || is_after_gap
            || (self.is_finite() && is_last_symbol(cursor));
        self.word_for(cursor, Concept::On);
        if !is_parted || self.is_at_stranger(*cursor) || self.starts_move(*cursor) {
            return None;
        }
        self.label(cursor)
    }

    fn label(self, cursor: &mut Cursor) -> Option<Vec<Label>> {
        if !self.is_finite()
            && let Some(labels) = cursor.attempt(|cursor| cursor.group("([")?.parse(|inside| self.bare_label(inside)))
        {
            return Some(labels);
        }
        self.bare_label(cursor)
    }

    fn bare_label(self, cursor: &mut Cursor) -> Option<Vec<Label>> {
        match self.kind {
            Kind::Pda => cursor.attempt(|cursor| self.operations(cursor)).or_else(|| self.pushdown_label(cursor)),
            Kind::Tm => self.turing_label(cursor),
            Kind::Dfa | Kind::Nfa | Kind::Regex | Kind::Cfg | Kind::Grammar | Kind::Set => self.finite_label(cursor),
        }
    }

    /// The whole list is one field, since `not a, b` is not `not a` and `b`.
    fn finite_label(self, cursor: &mut Cursor) -> Option<Vec<Label>> {
        self.filler(cursor);
        let before = *cursor;
        if self.field(cursor).is_empty() {
            return None;
        }
        cursor.repeat(limit::SYMBOLS, |cursor| {
            cursor.punctuation(",").or_else(|| cursor.sign("|/+∪"))?;
            if self.starts_move(*cursor) {
                return None;
            }
            Some(self.field(cursor)).filter(|&item| !item.is_empty() && self.can_be_read(item))
        });
        Some(vec![Label { inputs: vec![field(cursor.since(before))], outputs: Vec::new() }])
    }

    /// Takes fields with commas between them.
    fn listed_fields<'a>(self, cursor: &mut Cursor<'a>, fillers: &mut Vec<Concept>) -> Vec<Phrase<'a>> {
        let mut fields = Vec::new();
        loop {
            fillers.extend(self.filler(cursor));
            fields.push(self.field(cursor));
            if fields.len() == MOST_FIELDS || cursor.punctuation(",").is_none() {
                return fields;
            }
        }
    }

    /// `a, push A` and `b / pop(A)`, which leave the rest of the stack alone.
    fn operations(self, cursor: &mut Cursor) -> Option<Vec<Label>> {
        self.filler(cursor);
        let read = field(self.field(cursor));
        let mut operand = |operation: Concept| {
            cursor.attempt(|cursor| {
                cursor.sign(",/;:")?;
                cursor.keyword(operation)?;
                let symbols = cursor.group("(").unwrap_or_else(|| self.field(cursor));
                (!symbols.is_empty()).then(|| field(symbols))
            })
        };
        let pop = operand(Concept::Pop);
        let push = operand(Concept::Push);
        let goes_on = push.is_none() && (cursor.is_at_sign(",/:") || cursor.is_at(TokenKind::Arrow));
        if goes_on || (pop.is_none() && push.is_none()) {
            return None;
        }
        let nothing = Field::new("ε", read.span);
        Some(vec![Label { inputs: vec![read, pop.unwrap_or(nothing.clone())], outputs: vec![push.unwrap_or(nothing)] }])
    }

    /// `a, Z -> AZ`, `a; Z / AZ`, `a, Z, AZ`, and `a, b, Z -> AZ` for either of two symbols.
    fn pushdown_label(self, cursor: &mut Cursor) -> Option<Vec<Label>> {
        let before = *cursor;
        let mut fillers = Vec::new();
        let mut inputs = self.listed_fields(cursor, &mut fillers);
        let is_pair = inputs[0].inside('(').is_some_and(|inside| inside.has(TokenKind::Sign(',')));
        if inputs.len() == 1 && !is_pair && cursor.sign("/;|:").is_some() {
            fillers.extend(self.filler(cursor));
            inputs.push(self.field(cursor));
        }
        if let [only] = inputs[..] {
            inputs = self.fields_of(only.unwrapped('(').unwrapped('['))?;
        }
        let ends_line = inputs.len() > 2 && cursor.rest().trimmed().as_str() == ";";
        let is_divided = inputs.len() > 1 && !ends_line && divider(cursor).is_some();
        let push = if is_divided || (inputs.len() == 2 && cursor.punctuation(",").is_some()) {
            self.pushed(cursor, inputs[1], &fillers)
        } else {
            // With nothing but commas, the third field ends the label, whatever follows it.
            let push = *inputs.get(2)?;
            inputs.truncate(2);
            *cursor = before;
            while cursor.since(before).span().end < push.span().end && cursor.step().is_some() {}
            push
        };
        let pop = inputs.pop()?;
        let read = inputs.first()?.to(*inputs.last()?);
        Some(vec![Label { inputs: vec![field(read), field(pop)], outputs: vec![field(push)] }])
    }

    /// Alone, `push A` does not say whether the old top stays. The word is then kept, for the builder to say so.
    fn pushed<'a>(self, cursor: &mut Cursor<'a>, popped: Phrase, fillers: &[Concept]) -> Phrase<'a> {
        let says_what_is_popped = fillers.contains(&Concept::Pop) || popped.as_str() == "ε";
        let before = *cursor;
        let is_unclear = self.filler(cursor) == Some(Concept::Push) && !says_what_is_popped;
        let symbols = self.field(cursor);
        if is_unclear { cursor.since(before) } else { symbols }
    }

    fn turing_label(self, cursor: &mut Cursor) -> Option<Vec<Label>> {
        let before = *cursor;
        let between_bars = cursor.attempt(|cursor| self.fields_between_bars(cursor));
        let mut inputs = between_bars.unwrap_or_else(|| self.listed_fields(cursor, &mut Vec::new()));
        if divider(cursor).is_none() {
            *cursor = before;
            self.filler(cursor);
            inputs = vec![self.field(cursor)];
            cursor.punctuation(",");
        }
        let outputs = self.actions(cursor)?;
        let inputs: Vec<Field> = self.flattened(inputs).into_iter().map(field).collect();
        let outputs: Vec<Field> = outputs.into_iter().map(field).collect();
        // Sipser's `a, b -> R` is one move for each symbol read.
        let directions = outputs.iter().filter(|output| direction(&output.text).is_some()).count();
        let has_one_direction = directions == 1 || (directions == 0 && outputs.len() == 1);
        if inputs.len() > 1 && outputs.len() <= 2 && has_one_direction {
            return Some(
                inputs.into_iter().map(|input| Label { inputs: vec![input], outputs: outputs.clone() }).collect(),
            );
        }
        Some(vec![Label { inputs, outputs }])
    }

    /// The `a|b` of `a|b -> R`. In `a|b→` the arrow is the direction.
    fn fields_between_bars<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Phrase<'a>>> {
        let mut fields = vec![self.field(cursor)];
        fields.extend(cursor.repeat(MOST_FIELDS, |cursor| cursor.sign("|").map(|_| self.field(cursor))));
        let mut after = *cursor;
        after.take(TokenKind::Arrow)?;
        (fields.len() > 1 && !self.field(&mut after).is_empty()).then_some(fields)
    }

    /// Takes what is written and where the heads move.
    pub fn actions<'a>(self, cursor: &mut Cursor<'a>) -> Option<Vec<Phrase<'a>>> {
        cursor
            .attempt(|cursor| self.parted_actions(cursor, has_direction))
            .or_else(|| cursor.attempt(|cursor| self.joined_actions(cursor)))
            .or_else(|| self.parted_actions(cursor, ends_in_directions))
    }

    /// It ends after a direction, unless plainly more of it follows.
    fn parted_actions<'a>(self, cursor: &mut Cursor<'a>, moves: fn(&[Phrase]) -> bool) -> Option<Vec<Phrase<'a>>> {
        let is_direction = |output: &Phrase| direction_in_its_place(output.as_str()).is_some();
        let output = |cursor: &mut Cursor<'a>| {
            if cursor.attempt_before(|cursor| cursor.keyword(Concept::Move), |after| !after.is_done()).is_none() {
                self.filler(cursor);
            }
            cursor.take(TokenKind::Arrow).unwrap_or_else(|| self.field(cursor))
        };
        let mut outputs = self.flattened(vec![output(cursor)]);
        while outputs.len() < MOST_FIELDS {
            let has_moved = moves(&outputs);
            let next = cursor.attempt(|cursor| {
                let has_comma = cursor.punctuation(",").is_some();
                if has_moved && (!has_comma || self.starts_label(*cursor)) {
                    return None;
                }
                if !has_comma {
                    cursor.sign("/;|");
                }
                let next = output(cursor);
                let is_remark = self.is_stranger(next) && !is_direction(&next) && outputs.len() > 1;
                (!is_remark && (!next.is_empty() || (has_comma && !has_moved))).then_some(next)
            });
            let Some(next) = next else { break };
            outputs.extend(self.flattened(vec![next]));
        }
        moves(&outputs).then_some(outputs)
    }

    fn starts_label(self, mut cursor: Cursor) -> bool {
        self.listed_fields(&mut cursor, &mut Vec::new());
        cursor.take(TokenKind::Arrow).or_else(|| cursor.sign("/=")).is_some()
    }

    /// With `(X, R)` in place of `X, R`.
    pub fn flattened(self, fields: Vec<Phrase>) -> Vec<Phrase> {
        let inner = |whole| {
            if self.kind != Kind::Tm || self.is_known_state(whole) {
                return vec![whole];
            }
            let inside = Phrase::inside(whole, '(').filter(|inside| inside.has(TokenKind::Sign(',')));
            inside.and_then(|inside| self.fields_of(inside)).unwrap_or(vec![whole])
        };
        fields.into_iter().flat_map(inner).collect()
    }

    /// Whether another arrow or equation starts here, so that the list before it is over.
    pub fn starts_move(self, mut cursor: Cursor) -> bool {
        if cursor.is_at(TokenKind::Word) && cursor.sees(|cursor| self.call(cursor)) {
            return true;
        }
        let Some(from) = names::unhyphenated_state(&mut cursor) else { return false };
        if self.is_symbol(from) && !self.is_known_state(from) {
            return false;
        }
        let is_arrow = cursor.sees(|cursor| {
            cursor.take(TokenKind::Arrow)?;
            names::state(cursor)?;
            cursor.sign(":")
        });
        let reads_symbol = cursor.sign(",-").is_some() && self.is_symbol(self.field(&mut cursor));
        is_arrow || (self.is_known_state(from) && !self.is_symbol(from) && reads_symbol)
    }
}

fn has_direction(outputs: &[Phrase]) -> bool {
    outputs.iter().any(|output| direction(output.as_str()).is_some())
}

/// The `D` of `X, D` could be a symbol, so it is a direction only alone, or after a symbol for each tape.
fn ends_in_directions(outputs: &[Phrase]) -> bool {
    let (symbols, turns) = outputs.split_at(outputs.len() / 2);
    (symbols.len() == turns.len() || symbols.is_empty())
        && turns.iter().all(|turn| direction_in_its_place(turn.as_str()).is_some())
}

fn divider(cursor: &mut Cursor) -> Option<()> {
    cursor.take(TokenKind::Arrow).or_else(|| cursor.sign("/;|:")).map(drop)
}
