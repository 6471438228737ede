//! What a Turing machine or a grammar of type 0 or 1 accepts, found for all words of one length after another.
//!
//! A machine runs with its unread cells left open, so one run settles all words that start with what it read. A
//! grammar's forms are searched up to the length. Runs that were stopped and searches that were cut short are recorded,
//! since their words are not known to be rejected. The cost is exponential in the length.

use super::member::machine::{End, Runner};
use super::member::rewriting;
use super::slices::{Node, Sliced, Store};
use super::{Description, runs};
use crate::model::{Budget, Exhausted, Grammar, Machine, Model, Word, Work};

/// After this many stopped runs of one length, going on would only use up the budget.
const MOST_STOPPED: usize = 200;

pub struct Survey<'a> {
    answer: &'a Description,
    store: Store,
    roots: Vec<Node>,
    budget: Budget,
    /// What is left if every word is charged for, also those that shared a run.
    word_budget: Budget,
    /// How many lengths `word_budget` has paid for.
    counted: usize,
    is_over: bool,
    /// The first word of each run that was stopped before it decided, in order.
    pub stopped: Vec<Word>,
    /// A grammar's search left out long forms, so any word that it did not derive is undecided.
    pub incomplete: bool,
}

impl<'a> Survey<'a> {
    pub fn new(answer: &'a Description) -> Survey<'a> {
        Survey {
            answer,
            store: Store::default(),
            roots: Vec::new(),
            budget: answer.limits.search(),
            word_budget: answer.limits.search(),
            counted: 0,
            is_over: false,
            stopped: Vec::new(),
            incomplete: false,
        }
    }

    /// The accepted words as far as a run for each word would get, up to `length`. A wrong answer's mark and group
    /// rest on these, so they do not depend on how early the machine happens to stop reading.
    pub fn counted(&mut self, length: usize) -> Sliced {
        while self.counted == self.roots.len() && self.can_extend(length) {
            self.extend();
        }
        self.store.freeze(&self.roots[..self.counted])
    }

    /// The accepted words as far as the budget reaches, up to `length`.
    pub fn deepest(&mut self, length: usize) -> Sliced {
        while self.can_extend(length) {
            self.extend();
        }
        self.store.freeze(&self.roots)
    }

    fn can_extend(&self, longest: usize) -> bool {
        !self.is_over && self.roots.len() <= longest
    }

    /// Adds the next length, or ends the survey if the budget does not reach.
    fn extend(&mut self) {
        let model = &self.answer.model;
        let slice = if let Model::Machine(machine) = model {
            self.run(machine)
        } else if let Some(grammar) = model.productions() {
            self.derive(&grammar)
        } else {
            Err(Exhausted)
        };
        match slice {
            Ok(root) => self.roots.push(root),
            Err(Exhausted) => self.is_over = true,
        }
        if !self.word_budget.is_spent() {
            self.counted = self.roots.len();
        }
    }

    fn derive(&mut self, grammar: &Grammar) -> Work<Node> {
        let length = self.roots.len();
        let derived = rewriting::derive_up_to(grammar, length, &mut self.budget)?;
        self.incomplete |= !derived.complete;
        Ok(self.store.of_words(derived.words.into_iter().filter(|word| word.len() == length).collect()))
    }

    fn run(&mut self, machine: &Machine) -> Work<Node> {
        let length = self.roots.len();
        let size = self.answer.size;
        let runner = Runner::new(machine, self.answer.limits.steps);
        let mut accepted = Vec::new();
        let mut stopped = Vec::new();
        let mut stopped_words: u64 = 0;
        runs::of_length(&runner, size, length, &mut self.budget, |word, run| {
            let words = (size as u64).saturating_pow((length - run.read) as u32);
            self.word_budget.charge(run.work.saturating_mul(words));
            match run.end {
                End::Accepts => accepted.push(word[..run.read].to_vec()),
                End::Rejects | End::Loops => {}
                End::Stopped => {
                    stopped.push(word.clone());
                    stopped_words = stopped_words.saturating_add(words);
                }
            }
            if stopped.len() > MOST_STOPPED { Err(Exhausted) } else { Ok(()) }
        })?;
        if stopped_words > MOST_STOPPED as u64 {
            self.word_budget.charge(u64::MAX);
        }
        self.stopped.append(&mut stopped);
        Ok(self.store.of_prefixes(&accepted, length, size))
    }
}
