//! Looks for values of the variables that have none, such that some tasks are all done.
//!
//! A task whose variables have values is simply checked. Of the others, one that leaves finitely many choices is taken
//! first: a pattern that must spell a known word, a part of a known word, a position in it. Every choice is tried, so a
//! failure is a proof. Only when no such task is left does `search` look among all numbers or all words.

use super::exact::{Assignment, Value, value_of};
use super::task::{Job, Tail, Task};
use super::trials::{Trials, any};
use crate::model::set::{
    Condition, Factor, Goal, Number, Part, Rational, Relation, Shape, Slot, Slots, Sort, rational,
};
use crate::model::{Budget, Exhausted, Symbol, Word, Work};
use num_traits::{Signed, ToPrimitive, Zero};
use std::collections::BTreeSet;

/// Each level gives a value to a variable or chooses a case. This keeps the stack small.
const DEEPEST: usize = 250;

/// The new tasks, which come first, and the others.
fn before<'a>(new: impl IntoIterator<Item = Task<'a>>, rest: &[Task<'a>]) -> Vec<Task<'a>> {
    new.into_iter().chain(rest.iter().cloned()).collect()
}

impl<'a> Assignment<'a> {
    pub(super) fn solve(&mut self, tasks: Vec<Task<'a>>, budget: &mut Budget) -> Work<bool> {
        if self.depth == DEEPEST {
            return Err(Exhausted);
        }
        self.depth += 1;
        let outcome = self.check_and_choose(tasks, budget);
        self.depth -= 1;
        outcome
    }

    fn check_and_choose(&mut self, mut tasks: Vec<Task<'a>>, budget: &mut Budget) -> Work<bool> {
        budget.spend(8 + 2 * tasks.len())?;
        let mut open = Vec::new();
        let mut is_unsure = false;
        tasks.reverse();
        while let Some(task) = tasks.pop() {
            match &task.job {
                Job::Spell(factors, word) => match self.strip_known(factors, word, budget) {
                    Ok(None) => return Ok(false),
                    Ok(Some(([], _))) => {}
                    Ok(Some((rest, word))) => open.push(Task::new(Job::Spell(rest, word))),
                    Err(Exhausted) => return Err(Exhausted),
                },
                job if self.knows(task.free) => match self.check(job, budget) {
                    Ok(false) => return Ok(false),
                    Ok(true) => {}
                    Err(Exhausted) => is_unsure = true,
                },
                Job::Meet(goal) => match goal.shape() {
                    Shape::All(parts) => tasks.extend(parts.into_iter().rev().map(Task::meet)),
                    Shape::Witness(_, body) => tasks.push(Task::meet(body)),
                    Shape::Cases(_) | Shape::NoWitness(..) | Shape::Atom => open.push(task),
                },
                Job::Equal(..) | Job::Exist(_) | Job::Count(_) => open.push(task),
            }
        }
        let is_found = open.is_empty() || self.choose(open, budget)?;
        if is_found && is_unsure { Err(Exhausted) } else { Ok(is_found) }
    }

    fn check(&mut self, job: &Job<'a>, budget: &mut Budget) -> Work<bool> {
        Ok(match job {
            Job::Meet(goal) => self.meets(*goal, budget)?,
            Job::Spell(factors, word) => self.strip_known(factors, word, budget)?.is_some(),
            Job::Equal(number, value) => self.number(number, budget)?.as_ref() == Some(value),
            Job::Exist(factors) => self.spell(factors, budget)?.is_some(),
            Job::Count(number) => self.whole(number, budget)?.is_some_and(|value| !value.is_negative()),
        })
    }

    /// What is left of a pattern and its word after the factors that have values, unless those do not fit.
    fn strip_known(
        &self,
        factors: &'a [Factor],
        word: &Tail,
        budget: &mut Budget,
    ) -> Work<Option<(&'a [Factor], Tail)>> {
        let mut word = word.clone();
        for (index, factor) in factors.iter().enumerate() {
            if !self.knows(factor.free()) {
                return Ok(Some((&factors[index..], word)));
            }
            let Some(length) = self.matched_length(factor, word.get(), budget)? else { return Ok(None) };
            word = word.after(length);
        }
        Ok(word.get().is_empty().then_some((&[], word)))
    }

    /// The length of a known factor, if the word starts with it. A power is never written out, as it may be huge.
    fn matched_length(&self, factor: &Factor, word: &[Symbol], budget: &mut Budget) -> Work<Option<usize>> {
        let (base, copies) = match factor {
            Factor::Letter(symbol) => return Ok((word.first() == Some(symbol)).then_some(1)),
            Factor::Power(base, exponent) => (self.spell(base, budget)?, self.whole(exponent, budget)?),
            other @ (Factor::Word(_) | Factor::Reversed(_) | Factor::Slice(..) | Factor::Digits(..)) => {
                (self.spell(std::slice::from_ref(other), budget)?, Some(1.into()))
            }
        };
        let Some((base, copies)) = base.zip(copies).filter(|(_, copies)| !copies.is_negative()) else {
            return Ok(None);
        };
        if base.is_empty() || copies.is_zero() {
            return Ok(Some(0));
        }
        let Some(copies) = copies.to_usize().filter(|&copies| copies <= word.len() / base.len()) else {
            return Ok(None);
        };
        let matched = word.chunks(base.len()).take(copies).take_while(|chunk| *chunk == base).count();
        budget.spend(matched * base.len() / 4)?;
        Ok((matched == copies).then_some(copies * base.len()))
    }

    pub(super) fn solve_with(
        &mut self,
        slot: Slot,
        value: Value,
        tasks: Vec<Task<'a>>,
        budget: &mut Budget,
    ) -> Work<bool> {
        self.assign(slot, value);
        let outcome = self.solve(tasks, budget);
        self.forget(slot);
        outcome
    }

    fn choose(&mut self, mut tasks: Vec<Task<'a>>, budget: &mut Budget) -> Work<bool> {
        // Of tasks that are equally narrow, the first is taken.
        let ranked = tasks.iter().enumerate().filter_map(|(index, task)| Some((self.breadth(task)?, index)));
        let Some((_, index)) = ranked.min() else { return self.search(tasks, budget) };
        let task = tasks.remove(index);
        match task.job {
            Job::Equal(Number::Variable(slot), value) if value.is_integer() && !value.is_negative() => {
                self.solve_with(*slot, Value::Number(value.to_integer()), tasks, budget)
            }
            Job::Spell(factors, word) => self.split(factors, &word, &tasks, budget),
            Job::Meet(goal) => self.choose_by(goal, &tasks, budget),
            Job::Equal(..) | Job::Exist(_) | Job::Count(_) => Ok(false),
        }
    }

    /// How soon to take a task, if it leaves only finitely many choices.
    fn breadth(&self, task: &Task) -> Option<Breadth> {
        let is_known = |word: &[Factor]| self.knows(Slots::of_word(word));
        let goal = match &task.job {
            Job::Equal(Number::Variable(_), _) => return Some(Breadth::One),
            Job::Spell([Factor::Slice(..)], _) | Job::Equal(..) | Job::Exist(_) | Job::Count(_) => return None,
            Job::Spell(..) => return Some(Breadth::Splits),
            Job::Meet(goal) => goal,
        };
        match (goal.condition, goal.holds) {
            (Condition::SameWord(left, right), true) if is_known(left) || is_known(right) => Some(Breadth::Splits),
            (Condition::Compare(Number::Variable(_), Relation::Equal, other), true)
            | (Condition::Compare(other, Relation::Equal, Number::Variable(_)), true)
                if self.knows(other.free()) =>
            {
                Some(Breadth::One)
            }
            (Condition::Position(_, word), true) if is_known(word) => Some(Breadth::Parts),
            (Condition::Part(Part::Subsequence, _, whole), true) if is_known(whole) => Some(Breadth::Subsequences),
            (Condition::Part(_, _, whole), true) if is_known(whole) => Some(Breadth::Parts),
            _ if matches!(goal.shape(), Shape::Cases(_)) => {
                let lacks_word = (task.free - self.known).iter().any(|slot| self.variables[slot.0].sort == Sort::Word);
                lacks_word.then_some(Breadth::Cases)
            }
            _ => None,
        }
    }

    fn choose_by(&mut self, goal: Goal<'a>, rest: &[Task<'a>], budget: &mut Budget) -> Work<bool> {
        if let Shape::Cases(cases) = goal.shape() {
            return any(cases, |case| self.solve(before(case.into_iter().map(Task::meet), rest), budget));
        }
        match goal.condition {
            Condition::SameWord(left, right) => {
                let (known, open) = if self.knows(Slots::of_word(left)) { (left, right) } else { (right, left) };
                let Some(word) = self.spell(known, budget)? else { return Ok(false) };
                self.solve(before([Task::spell(open, &word)], rest), budget)
            }
            Condition::Compare(left, _, right) => {
                let (known, open) = if self.knows(left.free()) { (left, right) } else { (right, left) };
                let Some(value) = self.number(known, budget)? else { return Ok(false) };
                self.solve(before([Task::new(Job::Equal(open, value))], rest), budget)
            }
            Condition::Position(number, word) => {
                let length = self.spell(word, budget)?.map_or(0, |word| word.len());
                any(1..=length, |at| self.solve(before([Task::new(Job::Equal(number, rational(at)))], rest), budget))
            }
            Condition::Part(kind, part, whole) => {
                let Some(whole) = self.spell(whole, budget)? else { return Ok(false) };
                any(parts(*kind, &whole, budget)?, |word| self.solve(before([Task::spell(part, &word)], rest), budget))
            }
            Condition::All(_)
            | Condition::Any(_)
            | Condition::Not(_)
            | Condition::Implies(..)
            | Condition::Iff(..)
            | Condition::Choice(_)
            | Condition::Exists(..)
            | Condition::ForAll(..)
            | Condition::Divides(..)
            | Condition::Is(..)
            | Condition::DifferentWords(..)
            | Condition::In(..) => Err(Exhausted),
        }
    }

    /// Tries every way in which the first factor, which has no value, can start the word.
    fn split(&mut self, factors: &'a [Factor], word: &Tail, rest: &[Task<'a>], budget: &mut Budget) -> Work<bool> {
        let (first, later) = factors.split_at(1);
        let text = word.get();
        let tail = |length: usize| Task::new(Job::Spell(later, word.after(length)));
        if let [Factor::Power(base, exponent)] = first
            && self.knows(Slots::of_word(base))
        {
            let Some(base) = self.spell(base, budget)? else { return Ok(false) };
            if base.is_empty() {
                return self.solve(before([Task::new(Job::Count(exponent)), tail(0)], rest), budget);
            }
            let most = text.chunks(base.len()).take_while(|chunk| *chunk == base).count();
            budget.spend(most * base.len() / 4)?;
            let can_follow = |copies: &usize| may_start(later, &text[copies * base.len()..]);
            return any((0..=most).rev().filter(can_follow), |copies| {
                let count = Task::new(Job::Equal(exponent, rational(copies)));
                self.solve(before([tail(copies * base.len()), count], rest), budget)
            });
        }
        let mut trials = Trials::new();
        for length in possible_lengths(factors, text.len()).filter(|&length| may_start(later, &text[length..])) {
            budget.spend(1 + length / 4)?;
            let others = before([tail(length)], rest);
            let outcome = match later {
                [_, ..] if matches!(first, [Factor::Slice(..)]) => {
                    self.solve(before([Task::spell(first, &text[..length])], &others), budget)
                }
                _ => self.fit(&first[0], &text[..length], others, budget),
            };
            if trials.succeeds(outcome) {
                return Ok(true);
            }
        }
        trials.failure()
    }

    /// Makes one factor the whole of a word.
    fn fit(&mut self, factor: &'a Factor, word: &[Symbol], rest: Vec<Task<'a>>, budget: &mut Budget) -> Work<bool> {
        let equal = |number, value| Task::new(Job::Equal(number, value));
        match factor {
            Factor::Word(_) if word.iter().any(|symbol| symbol.index() >= self.size) => Ok(false),
            Factor::Word(slot) => self.solve_with(*slot, Value::Word(word.to_vec()), rest, budget),
            Factor::Reversed(inner) => {
                let reversed: Word = word.iter().rev().copied().collect();
                self.solve(before([Task::spell(inner, &reversed)], &rest), budget)
            }
            Factor::Power(base, exponent) if word.is_empty() => {
                let empty_base = [Task::spell(base, &[]), Task::new(Job::Count(exponent))];
                let no_copies = [equal(exponent, Rational::zero()), Task::new(Job::Exist(base))];
                any([empty_base, no_copies], |tasks| self.solve(before(tasks, &rest), budget))
            }
            Factor::Power(base, exponent) => {
                budget.spend(word.len())?;
                let is_period = |&period: &usize| {
                    word.len().is_multiple_of(period) && word.chunks(period).all(|chunk| chunk == &word[..period])
                };
                any((1..=word.len()).filter(is_period), |period| {
                    let tasks = [Task::spell(base, &word[..period]), equal(exponent, rational(word.len() / period))];
                    self.solve(before(tasks, &rest), budget)
                })
            }
            Factor::Digits(number, numerals) => {
                let is_plain = word.len() == 1 || word.first().is_some_and(|&first| numerals.digit(first) != Some(0));
                match value_of(word, numerals, budget)? {
                    Some(value) if is_plain => self.solve(before([equal(number, rational(value))], &rest), budget),
                    Some(_) | None => Ok(false),
                }
            }
            Factor::Letter(_) | Factor::Slice(..) => Err(Exhausted),
        }
    }
}

/// How many choices a task leaves, the fewest first.

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Breadth {
    One,
    Splits,
    Parts,
    Cases,
    Subsequences,
}

/// False only if the factors plainly cannot spell the word.
fn may_start(factors: &[Factor], word: &[Symbol]) -> bool {
    match factors.first() {
        None => word.is_empty(),
        Some(Factor::Letter(symbol)) => word.first() == Some(symbol),
        Some(_) => true,
    }
}

/// The lengths that the first factor can have in a word of this length. In `w c w^R` there is just one.
pub(super) fn possible_lengths(factors: &[Factor], length: usize) -> std::ops::RangeInclusive<usize> {
    let is_copy = |factor: &&Factor| {
        let first = std::slice::from_ref(&factors[0]);
        **factor == factors[0] || matches!(factor, Factor::Reversed(inner) if inner == first)
    };
    let copies = factors.iter().filter(is_copy).count();
    let letters = factors.iter().filter(|factor| matches!(factor, Factor::Letter(_))).count();
    let longest = length.saturating_sub(letters) / copies;
    if copies + letters == factors.len() { longest..=longest } else { 0..=longest }
}

/// Each such part of a word, once.
fn parts(kind: Part, whole: &[Symbol], budget: &mut Budget) -> Work<BTreeSet<Word>> {
    let mut found = BTreeSet::new();
    let mut add = |part: &[Symbol]| {
        found.insert(part.to_vec());
        budget.spend(8 + part.len() / 2)
    };
    match kind {
        Part::Prefix => (0..=whole.len()).try_for_each(|to| add(&whole[..to]))?,
        Part::Suffix => (0..=whole.len()).try_for_each(|from| add(&whole[from..]))?,
        Part::Run => whole.chunk_by(Symbol::eq).try_for_each(add)?,
        Part::Subword => {
            (0..=whole.len()).try_for_each(|from| (from..=whole.len()).try_for_each(|to| add(&whole[from..to])))?;
        }
        Part::Subsequence => {
            add(&[])?;
            for &symbol in whole {
                budget.spend(found.iter().map(|part| 16 + part.len()).sum())?;
                let longer: Vec<Word> = found.iter().map(|part| [&part[..], &[symbol]].concat()).collect();
                found.extend(longer);
            }
        }
    }
    Ok(found)
}
