//! Compares an answer with a reference, by the strongest method that applies.
//!
//! Regular languages are compared exactly. For others, a first look at short words settles most wrong answers, whose
//! wrong words are then counted. What passes goes to the proof methods, and failing those to all words as far as the
//! budget reaches, to fingerprints and to samples. No word is reported before the plain membership tests have confirmed
//! it.

use super::finding::{Doubt, Evidence, Finding, checked, confirmed, finding, walk};
use super::memo::Checked;
use super::product::{Product, Side};
use super::proof::{self, Attempt, Method};
use super::samples::{Sample, Trial, rules};
use super::{Description, Difference, Limits, antichains, fingerprint, probe, wordwise};
use crate::model::{Language, Word};

/// Where all words could not be compared to their length, samples get this many times `work`.
const SHALLOW_SAMPLE_WORK: u64 = 20;
/// The longest word for which slices are extended in order to find the first wrong one.
const LONGEST_SLICE: usize = 400;
/// Counting a wrong answer's words gets one part in so many of `work`. It gets more while only missing or only extra
/// words are known, since the other kind may yet turn up.
const SHARE_WITH_BOTH_SIDES: usize = 10;
const SHARE_WITH_ONE_SIDE: usize = 4;

pub fn compare(reference: &Description, answer: &Description) -> Finding {
    if answer.model.is_unrestricted() {
        return wordwise::compare(reference, answer);
    }
    if let (Some(left), Some(right)) = (reference.dfa(), answer.dfa()) {
        if left == right {
            return Finding::Same(Evidence::Proof(Method::Automata));
        }
        if let Ok(product) = Product::of_automata(left, right, &mut reference.limits.search()) {
            return confirmed(Difference::new(product, reference.limits.length), reference, answer);
        }
    }
    let limits = &reference.limits;
    let first_look = walk(reference.shallow(), answer.shallow(), limits);
    if !first_look.differs() {
        return beyond_short_words(reference, answer);
    }
    let count = || count_wrong_words(first_look, reference, answer);
    let is_sibling = answer.size == reference.size && answer.limits == reference.limits;
    let checked = if is_sibling { reference.wrong_answers.get_or(&answer.model, count) } else { count() };
    finding(checked)
}

/// A wrong word from the first look alone. It has not been confirmed by the membership tests.
pub fn short_wrong_word(reference: &Description, answer: &Description) -> Option<(Side, Word)> {
    let first_look = walk(reference.shallow(), answer.shallow(), &reference.limits);
    if !first_look.differs() {
        return None;
    }
    let [missing, extra, _] = first_look.first_words(1);
    match missing.into_iter().next() {
        Some(word) => Some((Side::Missing, word)),
        None => Some((Side::Extra, extra.into_iter().next()?)),
    }
}

/// Once an answer is known to be wrong, more depth only adds to its feedback, and so gets a share of the budget.
fn count_wrong_words(first_look: Product, reference: &Description, answer: &Description) -> Checked {
    let has_both_sides = [Side::Missing, Side::Extra].iter().all(|side| first_look.sides.contains(side));
    let share = if has_both_sides { SHARE_WITH_BOTH_SIDES } else { SHARE_WITH_ONE_SIDE };
    let limits = Limits { work: reference.limits.work / share, ..reference.limits };
    let deeper = walk(reference.deep(), &answer.slices_within(&limits), &limits);
    let product = if deeper.roots.len() < first_look.roots.len() { first_look } else { deeper };
    let long_words = probe::long_words(reference, answer, product.roots.len().saturating_sub(1));
    let wrong = probe::wrong_among(long_words, reference, answer);
    let mut difference = checked(with_long_words(product, wrong, reference, answer), reference, answer)?;
    difference.summarise(reference.size, &reference.limits);
    Ok(difference)
}

/// Tries the proofs, then all words as far as the budget goes, then fingerprints, and then samples.
fn beyond_short_words(reference: &Description, answer: &Description) -> Finding {
    let limits = &reference.limits;
    let mut long_words = Vec::new();
    let grammars = reference.grammar().zip(answer.grammar());
    match attempt_proof(reference, answer) {
        Attempt::Equal(method) => return Finding::Same(Evidence::Proof(method)),
        Attempt::Differ(word) => long_words.push(word),
        Attempt::DifferBeyondReach => return Finding::Undecided(Doubt::FiniteAgainstInfinite),
        Attempt::Unknown => {}
    }
    let (reference_slices, answer_slices) = reference.deep_with(answer);
    let product = walk(reference_slices, answer_slices, limits);
    let exact = product.roots.len().checked_sub(1);
    let mut length = exact;
    if let Some((left, right)) = grammars
        && let Some(exact) = exact
        && !product.differs()
        && long_words.is_empty()
    {
        let (agreed, suspect) = fingerprint::compare(left, right, exact, limits);
        length = Some(agreed);
        long_words.extend(suspect);
    }
    // A method claims that this word differs. Unless the tests decide it, the answer cannot be called right.
    let claimed = if length == exact { long_words.first().cloned() } else { None };
    long_words.extend(probe::long_words(reference, answer, exact.unwrap_or(0)));
    let mut wrong = probe::wrong_among(long_words, reference, answer);
    let mut sample = Sample::default();
    if !product.differs() && wrong.is_empty() {
        let trial = try_samples(reference, answer, length.unwrap_or(0));
        wrong = trial.wrong;
        sample = trial.sample;
    }
    if product.differs() || !wrong.is_empty() {
        return confirmed(with_long_words(product, wrong, reference, answer), reference, answer);
    }
    if let Some(word) = claimed
        && probe::side_of(&word, reference, answer).is_none()
    {
        return Finding::Undecided(Doubt::Unconfirmed(word));
    }
    match (exact, length) {
        (Some(exact), Some(length)) if length >= limits.least_length() => Finding::Same(if length > exact {
            Evidence::Fingerprints { exact, length, sample }
        } else {
            Evidence::Slices { length, sample }
        }),
        _ => Finding::Undecided(Doubt::TooShallow(exact)),
    }
}

fn attempt_proof(reference: &Description, answer: &Description) -> Attempt {
    if let (Some(Language::Regular(left)), Some(Language::Regular(right))) = (reference.language(), answer.language()) {
        let lazily = antichains::compare(left, right, &mut reference.limits.search());
        if lazily != Attempt::Unknown {
            return lazily;
        }
    }
    proof::attempt(reference, answer)
}

/// Samples get more work where the comparison of all words fell short of its length.
fn try_samples<'a>(reference: &'a Description, answer: &Description, depth: usize) -> Trial<'a> {
    let factor = if depth < reference.limits.length { SHALLOW_SAMPLE_WORK } else { 1 };
    let mut trial = Trial::new(reference, depth);
    rules::try_grammars(&mut trial, answer, factor);
    if reference.grammar().is_none() || answer.grammar().is_none() {
        trial.try_blocks(answer, &mut reference.limits.times(factor));
    }
    // These searches always end, so one that was stopped only met the end of the samples' budget.
    trial.sample.stopped_from = None;
    trial
}

/// A long wrong word need not be the first, so the slices are taken to its length if they can be.
fn with_long_words(
    mut product: Product,
    wrong: Vec<(Side, Word)>,
    reference: &Description,
    answer: &Description,
) -> Difference {
    let limits = reference.limits;
    let unseen = wrong.iter().filter(|(side, _)| !product.sides.contains(side)).map(|(_, word)| word.len()).min();
    if let Some(length) = unseen
        && product.roots.len() > limits.length
    {
        let further = Limits { length: length.min(LONGEST_SLICE), ..limits };
        let longer = walk(&reference.slices_within(&further), &answer.slices_within(&further), &limits);
        if longer.roots.len() > product.roots.len() {
            product = longer;
        }
    }
    let mut difference = Difference::new(product, limits.length);
    let has_missing = !difference.missing.is_empty();
    let has_extra = !difference.extra.is_empty();
    for (side, word) in wrong {
        let is_listed = if side == Side::Missing { has_missing } else { has_extra };
        if !is_listed {
            difference.add(side, word);
        }
    }
    difference
}
