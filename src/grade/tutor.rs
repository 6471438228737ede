//! Partial credit as a tutor gives it: for the right words, or for being few edits from right.
//!
//! One slip can cost nearly every word, so an answer with a checked repair is also measured by the number of edits
//! against its size. Two things keep that from paying for no work. The size counts only as far as the reference needs
//! it, so padding gains little. And a language that one can write down without reading the exercise earns nothing.
//!
//! Three kinds of slip cost the same in an answer of any size: a misnamed variable, a word or two at the edge of the
//! language, and symbols from outside the alphabet. The answer gets the best of the measures that apply. Only the
//! first and the last need further comparisons, and only for answers that have such a variable or symbol.

use super::repair::{Case, Diagnosis};
use super::score::{Credit, Mending, Overlap};
use crate::decide::{Description, Difference, Finding, compare};
use crate::model::cfg::{Item, Rule, variables_in};
use crate::model::{Cfg, Dfa, Model, Operation, Regex, Set, Variable, symbols};
use num_bigint::BigUint;
use std::sync::Arc;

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
/// So many wrong words are still an oversight, such as that of ε.
const MOST_STRAY_WORDS: usize = 2;
/// Beside fewer right words than this, a wrong word is a good part of the task.
const FEWEST_RIGHT_WORDS: u8 = 10;
/// Each variable that a misnamed one may stand for costs a comparison.
const MOST_VARIABLES: usize = 12;

pub fn credit(case: &Case, diagnosis: &Diagnosis) -> Credit {
    let difference = case.difference;
    if difference.shared.is_empty() && difference.extra.is_empty() {
        return Credit::Nothing("An answer with no word at all");
    }
    let overlap = Overlap::new(difference, case.reference.size);
    let within_alphabet = nearness_within_alphabet(case);
    let has_every_word = difference.missing.is_empty() && has_every_word_from(0, difference, case.reference.size);
    // Words with foreign symbols can make up the count of all words.
    if has_every_word && within_alphabet.is_none() {
        return Credit::Nothing("An answer that has every word");
    }
    let changes = if has_the_given_language(case) { None } else { diagnosis.fewest_changes };
    if changes.is_some() && only_misnames_a_variable(case) {
        return Credit::Misnamed.or_better(Credit::Language(overlap));
    }
    let mut credit = by_size(case, overlap, changes.map(Mending::Whole));
    if diagnosis.left_by_one_change.as_deref().and_then(stray_words).is_some() && !has_the_given_language(case) {
        credit = credit.or_better(by_size(case, overlap, Some(Mending::ButForEmptyWord)));
    }
    if let Some(nearness) = within_alphabet {
        credit = credit.or_better(Credit::ForeignSymbols(nearness));
    }
    if let Some(count) = stray_words(difference)
        && !matches!(credit, Credit::Nothing(_))
        && !has_the_given_language(case)
    {
        credit = credit.or_better(Credit::StrayWords(count));
    }
    credit
}

/// The credit for the words, or for the edits against the answer's size.
fn by_size(case: &Case, overlap: Overlap, mending: Option<Mending>) -> Credit {
    let Some(own_size) = size(&case.answer.model) else { return Credit::Language(overlap) };
    let needed_size = needed_size(case.reference, &case.answer.model).unwrap_or(own_size);
    if overlap.nearness() < FAIR_OVERLAP && is_trivial(case, own_size, needed_size) {
        return Credit::Nothing("An answer as trivial as this");
    }
    match mending {
        Some(mending) => {
            Credit::Mendable { overlap, mending, size: own_size.min(needed_size * MOST_TIMES_THE_REFERENCE) }
        }
        None => Credit::Language(overlap),
    }
}

/// The number of wrong words, if they are very few among many right ones.
fn stray_words(difference: &Difference) -> Option<usize> {
    let count = difference.wrong_words().count();
    let right: BigUint = difference.tallies.iter().map(|tally| &tally.shared).sum();
    // A wrong word near the end of what was compared may be the first of many.
    let is_whole_list =
        difference.is_exact() || difference.wrong_words().all(|word| 2 * word.len() < difference.tallies.len());
    (count <= MOST_STRAY_WORDS && is_whole_list && right >= BigUint::from(FEWEST_RIGHT_WORDS)).then_some(count)
}

/// Whether the answer is a grammar that is right once its one variable without rules is given another's name.
fn only_misnames_a_variable(case: &Case) -> bool {
    let Model::Cfg(cfg) = &case.answer.model else { return false };
    let mut defined: Vec<Variable> = cfg.rules.iter().map(|rule| rule.head).collect();
    defined.sort();
    defined.dedup();
    let used = cfg.rules.iter().flat_map(|rule| variables_in(&rule.body));
    let Some(undefined) = used.chain([cfg.start]).find(|variable| !defined.contains(variable)) else { return false };
    let is_meant = |&meant: &Variable| {
        let renamed = case.reference.sibling(Model::Cfg(renamed(cfg, undefined, meant)));
        matches!(compare(case.reference, &renamed), Finding::Same(_))
    };
    defined.len() <= MOST_VARIABLES && defined.iter().any(is_meant)
}

fn renamed(cfg: &Cfg, from: Variable, to: Variable) -> Cfg {
    let rename = |variable| if variable == from { to } else { variable };
    let body = |rule: &Rule| rule.body.iter().map(|item| item.renamed(rename)).collect::<Vec<Item>>();
    let rules = cfg.rules.iter().map(|rule| Rule { head: rule.head, body: body(rule) }).collect();
    Cfg { start: rename(cfg.start), ..cfg.with_rules(rules) }
}

/// For an answer with foreign symbols, how near its other words come, if they are near in their own right.
fn nearness_within_alphabet(case: &Case) -> Option<f64> {
    let size = case.reference.size;
    if case.reading.alphabet.width() == size || case.answer.model.is_unrestricted() || has_the_given_language(case) {
        return None;
    }
    let letters = Set::Built(Operation::Union, symbols(size).map(|symbol| Set::Word(vec![symbol])).collect());
    let parts = vec![Set::Named(Arc::new(case.answer.model.clone())), Set::Built(Operation::Star, vec![letters])];
    let within = case.answer.sibling(Model::Set(Set::Built(Operation::Intersection, parts)));
    let nearness = match compare(case.reference, &within) {
        Finding::Same(_) => 1.0,
        Finding::Different(difference) => Overlap::new(&difference, size).nearness(),
        Finding::Undecided(_) => return None,
    };
    (nearness >= FAIR_OVERLAP).then_some(nearness)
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
