//! The ways to write a move: as an equation, as an arrow between two states, as a tuple, or in words.

mod arrows;
mod equations;
mod joined;
mod mappings;
mod results;
mod runs;
mod tuples;
mod words;

use super::statement::{Move, Target};
use super::syntax::Syntax;
use crate::notation::draft::Field;
use crate::notation::page::{Cursor, Phrase};
use crate::notation::typed::position::Position;

/// A state and what is read in it.
struct Head<'a> {
    from: Phrase<'a>,
    inputs: Vec<Field>,
}

/// Where one move leads, and what it pushes or writes.
struct Outcome<'a> {
    target: Target<'a>,
    outputs: Vec<Field>,
}

impl<'a> Head<'a> {
    fn moves(&self, outcomes: &[Outcome<'a>]) -> Vec<Move<'a>> {
        let step = |outcome: &Outcome<'a>| Move {
            from: self.from,
            inputs: self.inputs.clone(),
            target: outcome.target,
            outputs: outcome.outputs.clone(),
            span: self.from.span(),
        };
        outcomes.iter().map(step).collect()
    }
}

/// The parser of one way to write moves.
type Form<'s> = for<'a> fn(Syntax<'s>, &mut Cursor<'a>) -> Option<Vec<Move<'a>>>;

impl<'s> Syntax<'s> {
    /// Takes a statement whose signs show that it is one or more moves.
    pub fn moves<'a>(self, cursor: &mut Cursor<'a>, position: Position) -> Option<Vec<Move<'a>>> {
        // Within a sentence, a word is no state just because an arrow follows.
        let may_start_bare = position != Position::InText || !self.is_at_stranger(*cursor);
        let signed = [Self::arrow_between_pairs, Self::two_way_arrow, Self::equation, Self::membership];
        let bare =
            [Self::arrow_from_several, Self::arrow_from_top, Self::arrow, Self::state_and_label, Self::bare_equation];
        with_span(cursor, |cursor| {
            if let Some(moves) = self.first_of(&signed, cursor) {
                return Some(moves);
            }
            if may_start_bare && let Some(moves) = self.first_of(&bare, cursor) {
                return Some(moves);
            }
            self.whole_tuple(cursor)
        })
    }

    /// Takes moves by the first of these parsers that succeeds.
    fn first_of<'a>(self, forms: &[Form<'s>], cursor: &mut Cursor<'a>) -> Option<Vec<Move<'a>>> {
        forms.iter().find_map(|form| cursor.attempt(|cursor| form(self, cursor)))
    }
}

/// Gives the moves the place of all that their parser took.
fn with_span<'a>(
    cursor: &mut Cursor<'a>,
    parse: impl FnOnce(&mut Cursor<'a>) -> Option<Vec<Move<'a>>>,
) -> Option<Vec<Move<'a>>> {
    let before = *cursor;
    let mut moves = cursor.attempt(parse)?;
    let span = cursor.since(before).span();
    for step in moves.iter_mut() {
        step.span = span;
    }
    Some(moves)
}
