//! Above context-free there are only words: all of them up to a length, then seeded longer members of the
//! reference and their near misses.

use super::compare::{confirmed, walk};
use super::member::{Membership, rewriting};
use super::slices::{Sliced, Store};
use super::{Difference, Doubt, Evidence, Finding, Random, Subject, near_misses, probe};
use crate::model::{Budget, Exhausted, Model, Word, Work, by_length, words_of_length};

/// After this many stopped runs of one length, going on would only use up the budget.
const MOST_STOPPED: usize = 200;

/// What running an answer on every word up to some length showed.
pub struct Survey {
    pub accepted: Sliced,
    /// Words on which the answer was stopped before it decided, in order.
    pub stopped: Vec<Word>,
    /// A grammar's search left out long forms, so any word that it did not derive is undecided.
    pub incomplete: bool,
}

impl Survey {
    pub fn new(answer: &Subject, length: usize) -> Survey {
        let (mut store, mut roots, mut budget) = (Store::default(), Vec::new(), answer.limits.search());
        let mut survey = Survey { accepted: Sliced::default(), stopped: Vec::new(), incomplete: false };
        while roots.len() <= length
            && let Ok(words) = survey.accepted_of_length(answer, roots.len(), &mut budget)
        {
            roots.push(store.of_words(words));
        }
        Survey { accepted: store.freeze(&roots), ..survey }
    }

    fn accepted_of_length(&mut self, answer: &Subject, length: usize, budget: &mut Budget) -> Work<Vec<Word>> {
        if let Model::Grammar(grammar) = &answer.model {
            let derived = rewriting::derive_up_to(grammar, length, budget)?;
            self.incomplete |= !derived.complete;
            return Ok(derived.words.into_iter().filter(|word| word.len() == length).collect());
        }
        let (tester, mut accepted, mut stopped) = (answer.tester(), Vec::new(), Vec::new());
        for word in words_of_length(answer.size, length) {
            match tester.test_within(&word, budget) {
                Membership::Yes => accepted.push(word),
                Membership::No => {}
                Membership::Unknown if budget.is_spent() || stopped.len() >= MOST_STOPPED => return Err(Exhausted),
                Membership::Unknown => stopped.push(word),
            }
        }
        self.stopped.append(&mut stopped);
        Ok(accepted)
    }
}

/// Members of the reference longer than `depth` and their near misses, shortest first.
pub fn longer_words(reference: &Subject, depth: usize) -> Vec<Word> {
    let random = &mut Random::new(0);
    let mut words = reference.deep().samples(depth + 1, 4, random);
    words.extend(probe::far_members(reference, reference.limits.length));
    let misses: Vec<Word> = words.iter().flat_map(|word| near_misses(word, reference.size, random)).collect();
    words.extend(misses.into_iter().filter(|word| word.len() > depth));
    words.sort_by(by_length);
    words.dedup();
    words
}

pub(super) fn compare(reference: &Subject, answer: &Subject) -> Finding {
    let limits = &reference.limits;
    let Some(known) = reference.deep().depth() else { return Finding::Undecided(Doubt::TooShallow(None)) };
    let survey = Survey::new(answer, known);
    let product = walk(reference.deep(), &survey.accepted, limits);
    let mut difference = Difference::new(product, limits.length);
    // A member that was not accepted is missing only if the answer is known to reject it.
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
    let (depth, mut samples) = (difference.depth(), 0);
    if difference.is_empty() {
        let (tester, mut budget) = (answer.tester(), limits.search());
        let mut words = longer_words(reference, depth.unwrap_or(0));
        words.retain(|word| tester.test_within(word, &mut budget) != Membership::Unknown);
        samples = words.len();
        probe::wrong_among(words, reference, answer).into_iter().for_each(|(side, word)| difference.add(side, word));
    }
    if !difference.is_empty() {
        return confirmed(difference, reference, answer);
    }
    match (stopped, depth.filter(|&depth| depth >= limits.least_length())) {
        (Some(word), _) => Finding::Undecided(Doubt::Stopped(word)),
        (None, Some(length)) => Finding::Same(Evidence::Words { length, samples }),
        (None, None) => Finding::Undecided(Doubt::TooShallow(depth)),
    }
}
