//! The ways to write a rule: with an arrow, with `=` or `:`, or as a pair.

use super::alternatives::Alternatives;
use super::names::looks_like_variable;
use super::statement::{Link, Rule};
use super::syntax::{Head, Spacing, Syntax};
use crate::notation::page::{Cursor, Phrase, TokenKind};
use crate::notation::typed::position::Position;
use crate::notation::{limit, list};

impl Syntax<'_> {
    pub fn arrow_rule<'a>(self, cursor: &mut Cursor<'a>, position: Position) -> Option<Rule<'a>> {
        let spacing = if position == Position::InText { Spacing::Attached } else { Spacing::Spaced };
        let Head { left, arrow } = self.head(cursor, spacing)?;
        let link = if arrow.as_str() == "⇒" { Link::DoubleArrow } else { Link::Arrow };
        self.right_side(cursor, left, link)
    }

    /// `S = aSb` and `Expr : Expr + Term` are rules, but `Name: Ada Quill` and `w = aabb` are not.
    pub fn weak_rule<'a>(self, cursor: &mut Cursor<'a>) -> Option<Rule<'a>> {
        let left = self.name(cursor)?;
        let sign = cursor.punctuation("=:")?;
        let is_name = left.kind(0) == Some(TokenKind::Word) || looks_like_variable(left.as_str());
        let is_variable =
            self.known.is_none_or(|known| known.is_variable(left.as_str()) || known.is_used(left.as_str()));
        if !is_name || !is_variable || self.alphabet.has(left.as_str()) {
            return None;
        }
        let mut rule = self.right_side(cursor, left, if sign.as_str() == ":" { Link::Colon } else { Link::Equals })?;
        rule.respelt.push((sign, "`->`"));
        let Some(known) = self.known else { return Some(rule) };
        let has_words =
            rule.tail.is_some() || rule.alternatives.iter().any(|&alternative| self.has_stranger(alternative));
        let is_rule = if known.has_arrows {
            // Beside rules with arrows, `S: a^n b^n` says what S derives, and `S:` heads its rules.
            let is_pattern = |alternative: &Phrase| "^*+=≥≤".chars().any(|sign| alternative.has(TokenKind::Sign(sign)));
            let goes_on = cursor.rest().opening(limit::NAME_BYTES).as_str().contains("...");
            !has_words
                && !goes_on
                && !rule.alternatives.iter().any(is_pattern)
                && !rule.alternatives.iter().all(|one| one.is_empty())
        } else {
            !has_words || rule.alternatives.len() > 1
        };
        is_rule.then_some(rule)
    }

    /// `(S, aSb)`, for courses in which the rules are a relation.
    pub fn pair<'a>(self, cursor: &mut Cursor<'a>) -> Option<Rule<'a>> {
        let inside = cursor.group("(")?;
        let (left, right) = inside.split_once(|kind| kind == TokenKind::Sign(','))?;
        left.parse(|cursor| self.name(cursor)).filter(|name| name.as_str().contains(char::is_uppercase))?;
        let is_pair = !right.has(TokenKind::Sign(',')) && !right.has(TokenKind::Arrow) && !self.has_stranger(inside);
        is_pair.then(|| Rule::new(left, vec![right], Link::Pair))
    }

    /// Takes the alternatives, up to whatever ends them.
    pub fn right_side<'a>(self, cursor: &mut Cursor<'a>, left: Phrase<'a>, link: Link) -> Option<Rule<'a>> {
        let mut rule = Rule::new(left, Vec::new(), link);
        if let Some(set) = cursor.attempt(|cursor| self.set_of_alternatives(cursor)) {
            rule.respelt.push((set, "a set of alternatives"));
            let between_bars = set.unwrapped('{').split(|kind| kind == TokenKind::Sign('|'));
            rule.alternatives = between_bars.into_iter().flat_map(list::separated_items).collect();
            return (!rule.alternatives.is_empty()).then_some(rule);
        }
        Alternatives::new(self, link, *cursor).take(cursor, &mut rule)?;
        // `S -> generates all words` explains a variable.
        let starts_with_word = rule.alternatives[0].words().next().is_some_and(|word| self.is_stranger(word));
        let is_legend = rule.alternatives.len() == 1 && rule.tail.is_some() && starts_with_word;
        (!is_legend).then_some(rule)
    }

    fn set_of_alternatives<'a>(self, cursor: &mut Cursor<'a>) -> Option<Phrase<'a>> {
        let before = *cursor;
        let inside = cursor.group("{")?;
        let is_over = cursor.is_done() || cursor.is_at_sign(",;.") || cursor.is_at_gap();
        let is_set = !self.alphabet.is_open()
            && !inside.is_empty()
            && !inside.has(TokenKind::Arrow)
            && !self.has_stranger(inside);
        (is_over && is_set).then(|| cursor.since(before))
    }
}
