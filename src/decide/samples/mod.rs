//! Words beyond the length to which all were compared, chosen to follow the structure of the two descriptions.
//!
//! A fault that shows late lies in a rule or move that short words do not reach, or in a count that goes wrong once
//! it is large. So the samples cover rules and moves, and make the blocks of the reference's members longer and
//! shorter. They are seeded, and cost what the membership tests cost.

pub mod blocks;
pub mod counts;
pub mod derivations;
pub mod moves;
pub mod rules;
mod suspects;
#[cfg(test)]
mod tests;

use super::member::{Membership, Tester};
use super::{Description, Side};
use crate::model::{Budget, Word};
use rustc_hash::FxHashSet;

/// More wrong words would not be listed.
const ENOUGH_WRONG: usize = super::difference::LISTED;

/// How much was tried by sample.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sample {
    /// The words on which both sides are known to agree.
    pub count: usize,
    pub longest: usize,
    /// The length of the shortest member on which the answer's search was stopped for being long.
    pub stopped_from: Option<usize>,
}

impl Sample {
    pub fn add(&mut self, word: &Word) {
        self.count += 1;
        self.longest = self.longest.max(word.len());
    }
}

/// What trying words on an answer has shown so far.
pub struct Trial<'a> {
    reference: &'a Description,
    in_reference: Tester<'a>,
    /// The reference has a budget of its own, so that a slow one is not charged to the answer.
    reference_budget: Budget,
    /// All words up to this length were compared already.
    pub depth: usize,
    tried: FxHashSet<Word>,
    pub sample: Sample,
    pub wrong: Vec<(Side, Word)>,
}

impl<'a> Trial<'a> {
    pub fn new(reference: &'a Description, depth: usize) -> Trial<'a> {
        Trial {
            reference,
            in_reference: reference.tester(),
            reference_budget: reference.limits.search(),
            depth,
            tried: FxHashSet::default(),
            sample: Sample::default(),
            wrong: Vec::new(),
        }
    }

    pub fn has_enough(&self) -> bool {
        self.wrong.len() >= ENOUGH_WRONG
    }

    /// Marks a word as tried, and tells whether it was still worth trying.
    fn take_up(&mut self, word: &Word) -> bool {
        let is_new = word.len() > self.depth && !self.tried.contains(word);
        if is_new {
            self.tried.insert(word.clone());
        }
        is_new
    }

    /// Records how the answer stands on a word. The slices are quicker to ask about it, but only the reference as
    /// written can make it count as wrong.
    fn judge(&mut self, word: &Word, in_answer: Membership) {
        let in_reference = match self.reference.deep().contains(word).map(Membership::from) {
            Some(known) if known == in_answer || in_answer == Membership::Unknown => known,
            Some(_) | None => self.in_reference.test_within(word, &mut self.reference_budget),
        };
        self.record(word, in_reference, in_answer);
    }

    fn record(&mut self, word: &Word, in_reference: Membership, in_answer: Membership) {
        if word.len() <= self.depth {
            return;
        }
        match (in_reference.known(), in_answer.known()) {
            (Some(one), Some(other)) if one == other => self.sample.add(word),
            (Some(one), Some(other)) => self.wrong.push((Side::of(one, other), word.clone())),
            (Some(true), None) => {
                let shortest = self.sample.stopped_from.get_or_insert(word.len());
                *shortest = word.len().min(*shortest);
            }
            (Some(false), None) | (None, _) => {}
        }
    }

    /// Tries the reference's members and their variants on an answer that is only asked yes or no.
    pub fn try_blocks(&mut self, answer: &Description, budget: &mut Budget) {
        let tester = answer.tester();
        let members = blocks::members(self.reference);
        let members: Vec<Word> = members.into_iter().filter(|word| word.len() + blocks::STEP > self.depth).collect();
        for word in blocks::with_variants(&members, self.reference.size) {
            if budget.is_spent() || self.has_enough() {
                return;
            }
            if self.take_up(&word) {
                self.judge(&word, tester.test_within(&word, budget));
            }
        }
    }
}
