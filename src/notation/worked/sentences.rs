//! Cuts a line into sentences and clauses, and takes off the reasons and remarks that state nothing.

use super::terms::{Term, is_term};
use crate::notation::page::{Phrase, TokenKind};

/// The parts of a phrase between full stops and semicolons.
pub fn sentences(phrase: Phrase) -> Vec<Phrase> {
    let is_full_stop = |index: usize| {
        let is_ellipsis = index > 0 && phrase.is_sign_at(index - 1, ".");
        phrase.is_sign_at(index, ".") && !is_ellipsis && phrase.kind(index + 1).is_none_or(TokenKind::is_blank)
    };
    phrase.cut_at(phrase.outside().filter(|&index| phrase.is_sign_at(index, ";") || is_full_stop(index)))
}

/// The parts of a phrase that state something: its clauses, without those that only give a reason or a condition.
pub fn statements(phrase: Phrase) -> Vec<Phrase> {
    let mut statements = Vec::new();
    for sentence in sentences(phrase) {
        let turns = sentence.outside().filter(|&index| is_term(sentence.token_at(index), Term::Therefore));
        statements.extend(sentence.cut_at(turns).into_iter().filter_map(without_reason));
    }
    statements.retain(|statement| !statement.is_empty());
    statements
}

fn without_reason(clause: Phrase) -> Option<Phrase> {
    let statement = match clause.outside().find(|&index| is_term(clause.token_at(index), Term::Because)) {
        // `Since A derives ε, A is nullable.`
        Some(0) => clause.split_at_first(",")?.1,
        Some(index) => clause.part(0..index),
        None => clause,
    };
    Some(statement.without_closing(","))
}

/// A phrase without the remark in round brackets that ends it.
pub fn without_remark(phrase: Phrase) -> Phrase {
    let Some(last) = phrase.outside().last() else { return phrase };
    let before = phrase.part(0..last);
    let is_bracketed = phrase.part(last..phrase.len()).inside('(').is_some();
    // In `(p, q), (r, s)` the last is an item like the first, but `(ab)^2 (short)` has a remark.
    let starts_with_bracket = before.cursor().step().is_some_and(|first| first.inside('(').is_some());
    let is_item = starts_with_bracket && !phrase.has_one_of("^");
    if is_bracketed && phrase.has_blank_before(last) && !is_item { before.trimmed() } else { phrase }
}
