//! Sample runs, which look like moves and are none: `p -> q -> r` and `(p, ab, Z) ⊢ (p, b, AZ)`.

use crate::notation::page::{Cursor, Phrase, TokenKind};
use crate::notation::typed::machine::syntax::{MOST_FIELDS, Syntax};
use crate::notation::typed::position::Position;

impl Syntax<'_> {
    /// Takes states with several arrows between them, or configurations with `⊢`.
    pub fn run(self, cursor: &mut Cursor, position: Position) -> Option<()> {
        // What starts with a sign is the rest of a line of moves.
        if cursor.is_at_sign(".&∪∧/") {
            return None;
        }
        let goes_on_from_above = position == Position::LineStart && cursor.is_at_sign("⊢");
        if !goes_on_from_above {
            self.configuration(cursor)?;
        }
        let mut steps = 0;
        let mut has_turnstile = false;
        while let Some(sign) = cursor.take(TokenKind::Arrow).or_else(|| cursor.sign("⊢")) {
            cursor.sign("^");
            cursor.sign("*");
            steps += 1;
            has_turnstile |= sign.is(TokenKind::Sign('⊢'));
            // A move that the line quotes is no part of a run.
            if cursor.is_at(TokenKind::Word) && cursor.sees(|cursor| self.equation(cursor)) {
                return None;
            }
            self.configuration(cursor);
        }
        (steps > 1 || has_turnstile).then_some(())
    }

    fn configuration(self, cursor: &mut Cursor) -> Option<()> {
        let is_within = |next: Phrase| match next.kind(0) {
            Some(TokenKind::Arrow | TokenKind::CellBreak) => false,
            Some(TokenKind::Sign(sign)) => !"⊢:,;=|".contains(sign),
            _ => !self.is_stranger(next),
        };
        let parts = cursor.repeat(MOST_FIELDS, |cursor| cursor.step_if(|next| next.peek().is_some_and(is_within)));
        (!parts.is_empty()).then_some(())
    }
}
