//! Compares a Turing machine or a grammar of type 0 or 1 with the reference.
//!
//! No proof method applies to these, so they are tried on all words up to a length, and then on samples of longer ones.
//! The steps get dearer as they go, and the first that shows a difference ends the comparison.

use super::finding::{confirmed, walk};
use super::member::Membership;
use super::samples::{Trial, blocks, counts, derivations, moves};
use super::slices::Sliced;
use super::survey::Survey;
use super::{Description, Difference, Doubt, Evidence, Finding, Random, near_misses, probe};
use crate::model::{Model, Word, by_length};

/// The multiples of `work` for ruling members out by their letter counts, for random derivations, and for blocks.
const COUNTS_WORK: u64 = 3;
const DERIVATION_WORK: u64 = 20;
const SAMPLE_WORK: u64 = 10;
/// So many members of each longer length are drawn, with their near misses.
const MEMBERS_OF_A_LENGTH: usize = 4;
/// The words are the same in every run.
const SEED: u64 = 0;

/// Members of the reference longer than `depth` and their near misses, shortest first.
fn longer_words(reference: &Description, depth: usize) -> Vec<Word> {
    let random = &mut Random::new(SEED);
    let mut words = reference.deep().samples(depth + 1, MEMBERS_OF_A_LENGTH, random);
    words.extend(probe::far_members(reference, reference.limits.length));
    let misses: Vec<Word> = words.iter().flat_map(|word| near_misses(word, reference.size, random)).collect();
    words.extend(misses.into_iter().filter(|word| word.len() > depth));
    words.sort_by(by_length);
    words.dedup();
    words
}

pub(super) fn compare(reference: &Description, answer: &Description) -> Finding {
    let Some(known) = reference.deep().depth() else { return Finding::Undecided(Doubt::TooShallow(None)) };
    let mut survey = Survey::new(answer);
    let counted = survey.counted(known);
    let (mut difference, stopped) = difference_of_survey(reference, &counted, &survey, answer);
    let mut depth = difference.depth();
    if difference.is_empty() {
        try_near_misses(reference, answer, &mut difference);
    }
    if !difference.is_empty() {
        return confirmed(difference, reference, answer);
    }
    let deepest = survey.deepest(known);
    if deepest.roots.len() > counted.roots.len() {
        let (deeper, late_stop) = difference_of_survey(reference, &deepest, &survey, answer);
        if !deeper.is_empty() {
            return confirmed(deeper, reference, answer);
        }
        // Whether such a stop is only slowness is for the samples to tell, which try the members from there on.
        depth = match late_stop {
            Some(word) => word.len().checked_sub(1),
            None => deeper.depth(),
        };
        difference = deeper;
    }
    let mut trial = Trial::new(reference, depth.unwrap_or(0));
    let stuck = try_samples(&mut trial, reference, answer);
    if !trial.wrong.is_empty() {
        // Each of these was run, derived or ruled out on the answer as written, and tested on the reference as written.
        for (side, word) in trial.wrong {
            difference.add(side, word);
        }
        return Finding::Different(Box::new(difference));
    }
    if let Some(word) = stopped.or(stuck) {
        return Finding::Undecided(Doubt::Stopped(word));
    }
    match depth {
        Some(length) if length >= reference.limits.least_length() => {
            Finding::Same(Evidence::Words { length, sample: trial.sample })
        }
        Some(_) | None => Finding::Undecided(Doubt::TooShallow(depth)),
    }
}

/// Tries the samples that suit the kind of answer, and returns a member on which a machine is stuck.
fn try_samples(trial: &mut Trial, reference: &Description, answer: &Description) -> Option<Word> {
    if let Model::Machine(machine) = &answer.model {
        return moves::try_machine(trial, machine);
    }
    let grammar = answer.model.productions()?;
    let limits = &reference.limits;
    counts::try_members(trial, &grammar, &blocks::members(reference), &mut limits.times(COUNTS_WORK));
    derivations::try_grammar(trial, &grammar, &mut limits.times(DERIVATION_WORK));
    if trial.wrong.is_empty() {
        trial.try_blocks(answer, &mut limits.times(SAMPLE_WORK));
    }
    None
}

/// How the accepted words differ from the reference, and the first member on which the answer was stopped. A member
/// that was not accepted is missing only if the answer is known to reject it.
fn difference_of_survey(
    reference: &Description,
    accepted: &Sliced,
    survey: &Survey,
    answer: &Description,
) -> (Difference, Option<Word>) {
    let limits = &reference.limits;
    let mut difference = Difference::new(walk(reference.deep(), accepted, limits), limits.length);
    let mut stopped = None;
    if survey.incomplete || !survey.stopped.is_empty() {
        difference.missing.retain(|word| {
            let membership = answer.test(word);
            if membership == Membership::Unknown {
                stopped.get_or_insert_with(|| word.clone());
            }
            membership == Membership::No
        });
    }
    (difference, stopped)
}

fn try_near_misses(reference: &Description, answer: &Description, difference: &mut Difference) {
    let tester = answer.tester();
    let mut budget = reference.limits.search();
    let mut words = longer_words(reference, difference.depth().unwrap_or(0));
    words.retain(|word| tester.test_within(word, &mut budget) != Membership::Unknown);
    for (side, word) in probe::wrong_among(words, reference, answer) {
        difference.add(side, word);
    }
}
