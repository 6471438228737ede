//! The words of one length in a set that has no better form.
//!
//! The pattern proposes words, too many if need be, and the membership test decides on each. So a set such as `{ ww }`
//! costs its own words and not all words.

use super::exact::{Assignment, Value};
use super::solve::Task;
use crate::decide::Limits;
use crate::model::set::{Builder, Factor, Goal, Number, Slots};
use crate::model::{Budget, Exhausted, Word, Work, words_of_length};
use std::collections::BTreeSet;

pub fn instances(builder: &Builder, length: usize, limits: &Limits, budget: &mut Budget) -> Work<Vec<Word>> {
    let assignment = Assignment::over(&builder.variables, builder.size, limits);
    let mut proposals = Proposals { builder, assignment, length, found: BTreeSet::new() };
    proposals.extend(&builder.pattern, Word::new(), Fit::Exact, budget)?;
    Ok(proposals.found.into_iter().collect())
}

/// Whether the variables' values are known to spell what has been spelt.
#[derive(Clone, Copy, PartialEq)]
enum Fit {
    Exact,
    Guessed,
}

struct Proposals<'a> {
    builder: &'a Builder,
    assignment: Assignment<'a>,
    length: usize,
    found: BTreeSet<Word>,
}

impl<'a> Proposals<'a> {
    fn extend(&mut self, mut factors: &'a [Factor], mut spelt: Word, fit: Fit, budget: &mut Budget) -> Work<()> {
        budget.spend(8)?;
        while let Some((first, later)) = factors.split_first() {
            if !self.assignment.knows(first.free()) {
                return self.propose(factors, &spelt, fit, budget);
            }
            let room = self.length - spelt.len();
            match self.assignment.word(std::slice::from_ref(first), room, budget) {
                Ok(Some(part)) => spelt.extend(part),
                Ok(None) => return Ok(()),
                Err(Exhausted) if self.is_too_long(first, room, budget)? => return Ok(()),
                Err(Exhausted) => return Err(Exhausted),
            }
            factors = later;
        }
        if spelt.len() == self.length && !self.found.contains(&spelt) && self.is_member(&spelt, fit, budget)? {
            budget.spend(32 + 2 * self.length)?;
            self.found.insert(spelt);
        }
        Ok(())
    }

    fn is_too_long(&self, factor: &Factor, room: usize, budget: &mut Budget) -> Work<bool> {
        let Factor::Power(base, exponent) = factor else {
            return Ok(self
                .assignment
                .spell(std::slice::from_ref(factor), budget)?
                .is_some_and(|word| word.len() > room));
        };
        let sizes = self.assignment.spell(base, budget)?.zip(self.assignment.whole(exponent, budget)?);
        Ok(sizes.is_some_and(|(base, copies)| copies * base.len() > room.into()))
    }

    fn is_member(&mut self, word: &Word, fit: Fit, budget: &mut Budget) -> Work<bool> {
        let condition = Task::meet(Goal::of(&self.builder.condition));
        match fit {
            Fit::Exact => self.assignment.solve(vec![condition], budget),
            Fit::Guessed => {
                let mut afresh = Assignment::over(&self.builder.variables, self.builder.size, self.assignment.limits);
                afresh.solve(vec![Task::spell(&self.builder.pattern, word), condition], budget)
            }
        }
    }

    /// Goes on from each word that the first factor, which has no value, might be.
    fn propose(&mut self, factors: &'a [Factor], spelt: &Word, fit: Fit, budget: &mut Budget) -> Work<()> {
        let room = self.length - spelt.len();
        let size = self.builder.size;
        let later = &factors[1..];
        let known_base = match &factors[0] {
            Factor::Power(base, _) if self.assignment.knows(Slots::of_word(base)) => {
                self.assignment.spell(base, budget)?
            }
            _ => None,
        };
        match (&factors[0], known_base.filter(|base| !base.is_empty())) {
            (Factor::Word(slot), _) => {
                for word in
                    super::solve::possible_lengths(factors, room).flat_map(|length| words_of_length(size, length))
                {
                    self.assignment.assign(*slot, Value::Word(word));
                    self.extend(factors, spelt.clone(), fit, budget)?;
                }
                self.assignment.forget(*slot);
            }
            (Factor::Power(_, Number::Variable(slot)), Some(base)) => {
                for copies in 0..=room / base.len() {
                    self.assignment.set(*slot, copies as u64);
                    self.extend(factors, spelt.clone(), fit, budget)?;
                }
                self.assignment.forget(*slot);
            }
            (_, Some(base)) => {
                for copies in 0..=room / base.len() {
                    self.extend(later, [spelt.clone(), base.repeat(copies)].concat(), Fit::Guessed, budget)?;
                }
            }
            (other, None) => {
                let width = size.max(Builder::width_of(std::slice::from_ref(other)));
                let shortest = if later.is_empty() { room } else { 0 };
                for length in shortest..=room {
                    for word in guesses(other, length, width) {
                        self.extend(later, [&spelt[..], &word].concat(), Fit::Guessed, budget)?;
                    }
                }
            }
        }
        Ok(())
    }
}

/// Words of one length, among them all that the factor can be.
fn guesses(factor: &Factor, length: usize, width: usize) -> Box<dyn Iterator<Item = Word>> {
    match factor {
        Factor::Power(_, Number::Constant(copies @ 1..)) => {
            let copies = *copies as usize;
            Box::new(words_of_length(width, length / copies).map(move |base| base.repeat(copies)))
        }
        _ => Box::new(words_of_length(width, length)),
    }
}
