//! Partial credit as a tutor gives it: for the right words, or for being few edits from right.
//!
//! One slip can cost nearly every word, so an answer with a checked repair is also measured by the number of edits
//! against its size. Two things keep that from paying for no work. The size counts only as far as the reference needs
//! it, so padding gains little. And a language that one can write down without reading the exercise earns nothing.

use super::repair::Case;
use super::score::{Credit, Overlap};
use crate::decide::{Description, Difference};
use crate::model::{Dfa, Model, Regex};
use num_bigint::BigUint;

/// An answer counts as at most so many times as large as the reference.
const MOST_TIMES_THE_REFERENCE: usize = 2;
/// A language is trivial if it has none of the words longer than this, or all of them.
const SHORT: usize = 2;
/// Up to this size a trivial language is no slip in something larger: `(a+b)(a+b)*` has size 7.
const TINY: usize = 8;
/// The same for a language such as `a*`, which is also what a complete DFA of two states and size 6 can slip into.
const TINY_LOOP: usize = 5;
/// A trivial answer with this much of the language is near in its own right, as `a*` is to `aa*`.
const FAIR_OVERLAP: f64 = 0.5;

/// `changes` is the number of edits that were checked to make the language right.
pub fn credit(case: &Case, changes: Option<usize>) -> Credit {
    let difference = case.difference;
    let overlap = Overlap::new(difference, case.reference.size);
    if difference.shared.is_empty() && difference.extra.is_empty() {
        return Credit::Nothing("An answer with no word at all");
    }
    if difference.missing.is_empty() && has_every_word_from(0, difference, case.reference.size) {
        return Credit::Nothing("An answer that has every word");
    }
    let Some(own_size) = size(&case.answer.model) else { return Credit::Language(overlap) };
    let needed_size = needed_size(case.reference, &case.answer.model).unwrap_or(own_size);
    if overlap.nearness() < FAIR_OVERLAP && is_trivial(case, own_size, needed_size) {
        return Credit::Nothing("An answer as trivial as this");
    }
    match changes {
        Some(changes) if !has_the_given_language(case) => {
            Credit::Mendable { overlap, changes, size: own_size.min(needed_size * MOST_TIMES_THE_REFERENCE) }
        }
        Some(_) | None => Credit::Language(overlap),
    }
}

fn is_trivial(case: &Case, own_size: usize, needed_size: usize) -> bool {
    let difference = case.difference;
    let has_only_short_words = difference.shared.iter().chain(&difference.extra).all(|word| word.len() <= SHORT)
        && difference.tallies.iter().skip(SHORT + 1).all(|tally| &tally.shared + &tally.extra == BigUint::ZERO);
    if has_only_short_words || has_every_word_from(SHORT + 1, difference, case.reference.size) {
        return own_size.min(needed_size) <= TINY;
    }
    // The dead state and one more.
    own_size.min(needed_size) <= TINY_LOOP && case.answer.dfa().is_some_and(|dfa| dfa.size() <= 2)
}

/// As far as the words were counted, over an alphabet of `size` symbols.
fn has_every_word_from(length: usize, difference: &Difference, size: usize) -> bool {
    let mut tallies = difference.tallies.iter().zip(0..).skip(length);
    difference.tallies.len() > length
        && tallies.all(|(tally, length)| &tally.shared + &tally.extra >= BigUint::from(size).pow(length))
}

/// What was given may be an edit or two from what is asked for, and handing it back is no work.
fn has_the_given_language(case: &Case) -> bool {
    case.goal.given.iter().chain(&case.goal.other).any(|given| {
        given.subject.model == case.answer.model
            || (case.answer.dfa().is_some() && given.subject.dfa() == case.answer.dfa())
    })
}

/// The size of the reference, if it says something of how large this kind of answer must be.
fn needed_size(reference: &Description, answer: &Model) -> Option<usize> {
    if std::mem::discriminant(&reference.model) == std::mem::discriminant(answer) {
        return size(&reference.model);
    }
    if !matches!(answer, Model::Automaton(_) | Model::Regex(_)) {
        return None;
    }
    let dfa = reference.dfa()?;
    Some(dfa.size() - 1 + dfa.next.iter().filter(|&&to| to != Dfa::DEAD).count())
}

/// About how many things there are to get wrong. A move that works on a stack or a tape counts twice.
fn size(model: &Model) -> Option<usize> {
    match model {
        Model::Automaton(automaton) => Some(automaton.states.count() + automaton.edges.len()),
        Model::Pda(pda) => Some(pda.states.count() + 2 * pda.moves.len()),
        Model::Machine(machine) => Some(machine.states.count() + 2 * machine.moves.len()),
        Model::Cfg(cfg) => Some(cfg.rules.iter().map(|rule| 1 + rule.body.len().max(1)).sum()),
        Model::Regex(expression) => Some(symbols_and_operators(expression)),
        Model::Grammar(_) | Model::Set(_) => None,
    }
}

fn symbols_and_operators(expression: &Regex) -> usize {
    let sum = |parts: &[Regex]| parts.iter().map(symbols_and_operators).sum::<usize>().max(1);
    match expression {
        Regex::Letter(_) => 1,
        Regex::Concat(parts) => sum(parts),
        Regex::Union(parts) => sum(parts) + parts.len().saturating_sub(1),
        Regex::Repeat { inner, .. } => symbols_and_operators(inner) + 1,
    }
}
