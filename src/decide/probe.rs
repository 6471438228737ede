//! Single words beyond the length to which all words are compared.
//!
//! A rule that only long words use escapes a comparison of short ones. So a breadth-first search from the start finds a
//! context for each variable, and each rule gives the shortest word in its head's context. A probe can show a
//! difference, but never that there is none.

use super::Description;
use super::examples::near_misses;
use super::product::Side;
use super::random::Random;
use crate::model::cfg::variables_in;
use crate::model::{Budget, Cfg, Item, Word, Work};
use std::collections::VecDeque;

/// Each probe is parsed on both sides, in time up to the cube of its length.
const MOST_PROBES: usize = 24;
const LONGEST_PROBE: usize = 2_000;
/// A reference without a grammar has no rules to aim at, so this many members of each further length are drawn instead.
const MEMBERS_OF_A_LENGTH: usize = 2;
/// The probes are the same in every run.
const SEED: u64 = 0;

/// Words longer than `depth` that are likely to show a difference if there is one.
pub fn long_words(reference: &Description, answer: &Description, depth: usize) -> Vec<Word> {
    let mut words = [reference, answer].map(|subject| far_members(subject, depth)).concat();
    if reference.grammar().is_none() {
        let random = &mut Random::new(SEED);
        let members =
            [reference, answer].map(|subject| subject.deep().samples(depth + 1, MEMBERS_OF_A_LENGTH, random)).concat();
        words.extend(members.iter().flat_map(|word| near_misses(word, reference.size, random)));
        words.extend(members);
    }
    words
}

/// Members longer than `depth` that a comparison to that length knows nothing of, such as the words of `a{50}`.
pub fn far_members(subject: &Description, depth: usize) -> Vec<Word> {
    let mut words = Vec::new();
    if let Some(cfg) = subject.grammar() {
        // The words that were found before the budget ran out still serve.
        _ = through_each_rule(cfg, depth, &mut words, &mut subject.limits.slices());
    }
    words
}

/// For each rule, a short word whose derivation uses it, if that word is longer than `depth`.
fn through_each_rule(cfg: &Cfg, depth: usize, words: &mut Vec<Word>, budget: &mut Budget) -> Work<()> {
    let shortest = cfg.shortest();
    let bodies = cfg.bodies();
    let enough = words.len() + MOST_PROBES;
    let mut seen = vec![false; cfg.names.len()];
    seen[cfg.start.index()] = true;
    let mut pending = VecDeque::from([(cfg.start, Vec::<Item>::new(), Vec::<Item>::new())]);
    while let Some((variable, before, after)) = pending.pop_front() {
        for body in &bodies[variable.index()] {
            let form = [&before[..], body, &after].concat();
            budget.spend(form.len() * (1 + variables_in(body).count()))?;
            if words.len() < enough
                && shortest.length(&form).is_some_and(|length| length > depth && length <= LONGEST_PROBE)
            {
                words.extend(shortest.word(&form, budget)?);
            }
            for (place, item) in (before.len()..).zip(*body) {
                if let Item::Variable(inner) = *item
                    && !seen[inner.index()]
                {
                    seen[inner.index()] = true;
                    pending.push_back((inner, form[..place].to_vec(), form[place + 1..].to_vec()));
                }
            }
        }
    }
    Ok(())
}

/// Where the simple membership tests put a word, if both can tell.
pub fn side_of(word: &Word, reference: &Description, answer: &Description) -> Option<Side> {
    Some(Side::of(reference.test(word).known()?, answer.test(word).known()?))
}

/// The words that one language has and the other lacks.
pub fn wrong_among(words: Vec<Word>, reference: &Description, answer: &Description) -> Vec<(Side, Word)> {
    let reference_tester = reference.tester();
    let answer_tester = answer.tester();
    let mut budget = reference.limits.search();
    let mut wrong = Vec::new();
    for word in words {
        let Some(in_reference) = reference_tester.test_within(&word, &mut budget).known() else { continue };
        let Some(in_answer) = answer_tester.test_within(&word, &mut budget).known() else { continue };
        if in_reference != in_answer {
            wrong.push((Side::of(in_reference, in_answer), word));
        }
    }
    wrong
}
