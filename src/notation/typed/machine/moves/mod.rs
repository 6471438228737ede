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
use super::syntax::{Syntax, head_fields};
use crate::notation::Kind;
use crate::notation::draft::Field;
use crate::notation::keywords::spells_epsilon;
use crate::notation::numbering::numbers_a_statement;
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

    /// Whether the next word only leads up to a whole move, as in `R1: p, a -> q` and `and (p, a) -> q`. It stands where
    /// a state would, and the move would pass for what that state reads.
    pub fn leads_up_to_move(self, mut cursor: Cursor) -> bool {
        if cursor.sees(|cursor| self.filler(cursor)) {
            return false;
        }
        let Some(word) = cursor.word() else { return false };
        let is_spaced = !cursor.is_attached();
        let has_sign = cursor.sign(",:").is_some();
        let is_number = has_sign && numbers_a_statement(word);
        if !(is_spaced || has_sign) || !(is_number || self.is_stranger(word)) {
            return false;
        }
        let is_bracketed = cursor.is_at_sign("(");
        let signed = cursor.attempt(|cursor| self.moves(cursor, Position::AfterStatement)?.into_iter().next());
        let Some(Move { from, inputs, .. }) = signed.or_else(|| self.bare_tuple(&mut cursor)) else { return false };
        // With two tapes, `copy, X, a -> ...` is a move of the state `copy`.
        let may_be_read = self.kind == Kind::Tm && from.as_str().chars().count() == 1 && !self.is_in_a_move(from);
        let is_no_state = is_number || word.meaning().is_small_word();
        let read = inputs[0].text.as_str();
        let reads_symbol = self.kind == Kind::Tm || self.alphabet.has(read) || spells_epsilon(read) || is_no_state;
        // States may be named like symbols, which only a whole left side in brackets shows.
        let is_whole_head = is_bracketed && inputs.len() + 1 == head_fields(self.kind);
        (!self.is_symbol(from) || is_whole_head) && reads_symbol && (is_no_state || !may_be_read)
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
