//! What the parsers of worked answers keep asking about the signs in a phrase. A symbol of the alphabet is no sign.

use crate::notation::page::{Phrase, TokenKind};
use crate::notation::table::Separator;

impl<'a> Phrase<'a> {
    /// The token at this position, as a phrase of its own.
    pub(super) fn token_at(self, index: usize) -> Phrase<'a> {
        self.part(index..index + 1)
    }

    pub(super) fn is_sign_at(self, index: usize, signs: &str) -> bool {
        self.kind(index).is_some_and(|kind| is_one_of(kind, signs))
    }

    pub(super) fn opens_with(self, signs: &str) -> bool {
        self.is_sign_at(0, signs)
    }

    pub(super) fn has_one_of(self, signs: &str) -> bool {
        (0..self.len()).any(|index| self.is_sign_at(index, signs))
    }

    pub(super) fn has_blank_before(self, index: usize) -> bool {
        index > 0 && self.kind(index - 1).is_some_and(TokenKind::is_blank)
    }

    /// The parts between these signs, where they stand outside all brackets.
    pub(super) fn split_at_signs(self, signs: &str) -> Vec<Phrase<'a>> {
        self.split(|kind| is_one_of(kind, signs))
    }

    pub(super) fn split_at_first(self, signs: &str) -> Option<(Phrase<'a>, Phrase<'a>)> {
        self.split_once(|kind| is_one_of(kind, signs))
    }

    /// What follows the last of these signs, or all if there is none.
    pub(super) fn after_last(self, signs: &str) -> Phrase<'a> {
        self.split_at_signs(signs).pop().unwrap_or(self)
    }

    /// The parts between the tokens at these positions, without those that are empty.
    pub(super) fn cut_at(self, cuts: impl Iterator<Item = usize>) -> Vec<Phrase<'a>> {
        let mut parts = Vec::new();
        let mut from = 0;
        for cut in cuts.chain([self.len()]) {
            parts.push(self.part(from..cut).trimmed());
            from = cut + 1;
        }
        parts.retain(|part| !part.is_empty());
        parts
    }

    /// Whether its line has nothing else but these closing signs.
    pub(super) fn fills_line(self, closing: &str) -> bool {
        self.len() == self.line().body().without_closing(closing).len()
    }
}

/// Whether a line that is parted by this is surely a row. Commas and spaces part sentences too.
pub fn draws_table(separator: Separator) -> bool {
    match separator {
        Separator::Document | Separator::Bars | Separator::Tabs => true,
        Separator::Semicolons | Separator::Commas | Separator::Spaces => false,
    }
}

fn is_one_of(kind: TokenKind, signs: &str) -> bool {
    matches!(kind, TokenKind::Sign(sign) if signs.contains(sign))
}
