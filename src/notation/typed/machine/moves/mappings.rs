//! Moves as the nested mappings of JSON, YAML and Python: `q0: {a: q1, b: q0}` and `('q0', 'a'): 'q1'`.
//!
//! The keys on the way to a value are the state and what is read, however they are grouped.

use super::{Head, Outcome};
use crate::notation::page::{Cursor, Phrase};
use crate::notation::typed::machine::names;
use crate::notation::typed::machine::statement::{Move, Target, field};
use crate::notation::typed::machine::syntax::{Syntax, head_fields};
use crate::notation::{Kind, limit};

/// Takes a name in quotes, or else one token or group.
fn datum<'a>(cursor: &mut Cursor<'a>) -> Option<Phrase<'a>> {
    if cursor.is_at_sign("\"'") { cursor.quotation() } else { cursor.step() }
}

/// The items of a tuple, list or set.
fn items(group: Phrase) -> Option<Vec<Phrase>> {
    let inside = ['(', '[', '{'].into_iter().find_map(|opener| group.inside(opener))?;
    inside.parse(|cursor| {
        Some(cursor.repeat(limit::MOVES, |cursor| {
            let item = datum(cursor)?;
            (cursor.punctuation(",").is_some() || cursor.is_done()).then_some(item)
        }))
    })
}

impl Syntax<'_> {
    /// Takes one key with its value. `keys` are those of the mappings around it.
    pub fn mapping<'a>(self, cursor: &mut Cursor<'a>, keys: &[Phrase<'a>]) -> Option<Vec<Move<'a>>> {
        let key = datum(cursor)?;
        cursor.sign(":")?;
        let value = datum(cursor)?;
        if !cursor.is_done() && cursor.punctuation(",").is_none() && !cursor.is_at_sign("}") {
            return None;
        }
        let in_tuple = if key.inside('(').is_some() { items(key) } else { None };
        let keys = [keys, &in_tuple.unwrap_or(vec![key])].concat();
        let needed = head_fields(self.kind);
        if keys.len() < needed {
            let entries = |cursor: &mut Cursor<'a>| Some(cursor.repeat(limit::MOVES, |it| self.mapping(it, &keys)));
            let moves = value.inside('{')?.parse(entries)?.concat();
            return (!moves.is_empty()).then_some(moves);
        }
        let can_read = self.is_symbol(keys[1]) || (self.kind == Kind::Tm && !self.is_known_state(keys[1]));
        if keys.len() > needed || !names::is_state(keys[0]) || !can_read {
            return None;
        }
        let head = Head { from: keys[0], inputs: keys[1..].iter().copied().map(field).collect() };
        let mut moves = head.moves(&self.mapped_to(value)?);
        for step in &mut moves {
            step.span = key.to(value).span();
        }
        Some(moves)
    }

    fn mapped_to(self, value: Phrase) -> Option<Vec<Outcome>> {
        if self.is_finite() {
            // After a sample word, `accepted` is no state.
            let is_quoted = value.as_str().contains(['"', '\'']);
            let is_state = names::is_state(value) && (is_quoted || !self.has_stranger(value));
            return is_state.then(|| vec![Outcome { target: Target::Named(value), outputs: Vec::new() }]);
        }
        let tuples = if value.inside('{').is_some() { items(value)? } else { vec![value] };
        let mut outcomes = Vec::new();
        for tuple in tuples {
            let parts = items(tuple).filter(|parts| parts.len() > 1)?;
            let parts = parts.into_iter().flat_map(|part| items(part).unwrap_or(vec![part]));
            outcomes.push(Outcome { target: Target::AmongOutputs, outputs: parts.map(field).collect() });
        }
        Some(outcomes)
    }
}
