//! The words of one length in a set that has no better form.
//!
//! The pattern proposes words, too many if need be, and the membership test decides on each. So a set such as `{ ww }`
//! costs its own words and not all words.

use super::exact::{Assignment, Value};
use super::solve::possible_lengths;
use super::task::Task;
use crate::decide::Limits;
use crate::model::set::{Builder, Factor, Goal, Number, Slot, Slots, Sort};
use crate::model::{Budget, Exhausted, Word, Work, words_of_length};
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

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
            let word = self.assignment.spell(std::slice::from_ref(factor), budget)?;
            return Ok(word.is_some_and(|word| word.len() > room));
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
        let first = &factors[0];
        let later = &factors[1..];
        if let Some((slot, largest)) = self.bounded_variable(first, room) {
            let sizes = if matches!(first, Factor::Word(_)) { possible_lengths(factors, room) } else { 0..=largest };
            // No copies of a word say nothing of its variables.
            if matches!(first, Factor::Power(base, _) if !self.assignment.knows(Slots::of_word(base))) {
                self.extend(later, spelt.clone(), Fit::Guessed, budget)?;
            }
            for value in values(self.builder, slot, sizes) {
                self.assignment.assign(slot, value);
                self.extend(factors, spelt.clone(), fit, budget)?;
            }
            self.assignment.forget(slot);
            return Ok(());
        }
        let guesses: Box<dyn Iterator<Item = Word>> = match first {
            Factor::Power(base, _) if self.assignment.knows(Slots::of_word(base)) => {
                let Some(base) = self.assignment.spell(base, budget)? else { return Ok(()) };
                Box::new((0..=room.checked_div(base.len()).unwrap_or(0)).map(move |copies| base.repeat(copies)))
            }
            Factor::Letter(_)
            | Factor::Word(_)
            | Factor::Reversed(_)
            | Factor::Power(..)
            | Factor::Slice(..)
            | Factor::Digits(..) => {
                let width = self.builder.size.max(Builder::width_of(&factors[..1]));
                let shortest = if later.is_empty() { room } else { 0 };
                Box::new((shortest..=room).flat_map(move |length| words_of_length(width, length)))
            }
        };
        for guess in guesses {
            self.extend(later, [&spelt[..], &guess].concat(), Fit::Guessed, budget)?;
        }
        Ok(())
    }

    /// A variable without a value whose size is bounded if the factor has room and is not left out, and that bound.
    fn bounded_variable(&self, factor: &Factor, room: usize) -> Option<(Slot, usize)> {
        let is_open = |slot: &Slot| self.assignment.value(*slot).is_none();
        match factor {
            Factor::Word(slot) if is_open(slot) => Some((*slot, room)),
            Factor::Power(base, exponent) => match (Factor::plain_word(base), exponent) {
                (Some(word), Number::Variable(slot)) if is_open(slot) && !word.is_empty() => {
                    Some((*slot, room / word.len()))
                }
                (Some(_), _) => None,
                (None, _) => {
                    let copies = if let Number::Constant(copies @ 1..) = exponent { *copies as usize } else { 1 };
                    base.iter().find_map(|inner| self.directly_bounded(inner, room / copies))
                }
            },
            Factor::Reversed(inner) => inner.iter().find_map(|inner| self.directly_bounded(inner, room)),
            Factor::Word(_) | Factor::Letter(_) | Factor::Slice(..) | Factor::Digits(..) => None,
        }
    }

    /// Within a factor, a further power might have no copies, and then bounds nothing in its base.
    fn directly_bounded(&self, factor: &Factor, room: usize) -> Option<(Slot, usize)> {
        let is_direct = !matches!(factor, Factor::Power(base, _) if Factor::plain_word(base).is_none());
        if is_direct { self.bounded_variable(factor, room) } else { None }
    }
}

/// The numbers in the range, or the words of those lengths.
fn values(builder: &Builder, slot: Slot, sizes: RangeInclusive<usize>) -> Box<dyn Iterator<Item = Value>> {
    let width = builder.size;
    match builder.variables[slot.0].sort {
        Sort::Number => Box::new(sizes.map(|value| Value::Number(value.into()))),
        Sort::Word => Box::new(sizes.flat_map(move |length| words_of_length(width, length)).map(Value::Word)),
    }
}
