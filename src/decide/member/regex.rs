//! Matches an expression by following its definition: from a set of positions to the set where a match can end.
//!
//! A repetition goes on only from positions that it has not reached before, so it ends even if its part matches ε. The
//! cost is the expression's size times a power of the word's length that grows with the nesting of repetitions.

use crate::model::{Budget, Regex, Symbol, Work};
use std::collections::BTreeSet;

/// A set of positions in a word.
trait Positions: Clone + PartialEq {
    fn of(positions: impl Iterator<Item = usize>) -> Self;
    fn add(&mut self, other: &Self);
    fn without(self, other: &Self) -> Self;
    /// The positions after those at which `symbol` stands.
    fn after(&self, symbol: Symbol, word: &[Symbol]) -> Self;
    fn count(&self) -> usize;
}

/// For short words, which are nearly all.
impl Positions for u64 {
    fn of(positions: impl Iterator<Item = usize>) -> Self {
        positions.fold(0, |set, position| set | 1 << position)
    }

    fn add(&mut self, other: &Self) {
        *self |= other;
    }

    fn without(self, other: &Self) -> Self {
        self & !other
    }

    fn after(&self, symbol: Symbol, word: &[Symbol]) -> Self {
        (self & Self::of((0..word.len()).filter(|&position| word[position] == symbol))) << 1
    }

    fn count(&self) -> usize {
        self.count_ones() as usize
    }
}

impl Positions for BTreeSet<usize> {
    fn of(positions: impl Iterator<Item = usize>) -> Self {
        positions.collect()
    }

    fn add(&mut self, other: &Self) {
        self.extend(other);
    }

    fn without(self, other: &Self) -> Self {
        &self - other
    }

    fn after(&self, symbol: Symbol, word: &[Symbol]) -> Self {
        self.iter().filter(|&&position| word.get(position) == Some(&symbol)).map(|position| position + 1).collect()
    }

    fn count(&self) -> usize {
        self.len()
    }
}

pub fn matches(regex: &Regex, word: &[Symbol], budget: &mut Budget) -> Work<bool> {
    fn whole<P: Positions>(regex: &Regex, word: &[Symbol], budget: &mut Budget) -> Work<bool> {
        let reached = ends(regex, word, P::of(0..1), budget)?;
        let end = P::of(word.len()..word.len() + 1);
        Ok(end.without(&reached).count() == 0)
    }
    if word.len() < u64::BITS as usize {
        whole::<u64>(regex, word, budget)
    } else {
        whole::<BTreeSet<usize>>(regex, word, budget)
    }
}

/// The positions at which a match can end that begins at one of `starts`.
fn ends<P: Positions>(regex: &Regex, word: &[Symbol], starts: P, budget: &mut Budget) -> Work<P> {
    if starts.count() == 0 {
        return Ok(starts);
    }
    budget.spend(starts.count())?;
    match regex {
        Regex::Letter(symbol) => Ok(starts.after(*symbol, word)),
        Regex::Concat(parts) => parts.iter().try_fold(starts, |from, part| ends(part, word, from, budget)),
        Regex::Union(parts) => {
            let mut all = P::of(0..0);
            for part in parts {
                all.add(&ends(part, word, starts.clone(), budget)?);
            }
            Ok(all)
        }
        Regex::Repeat { inner, min, max } => {
            let mut fresh = (0..*min).try_fold(starts, |from, _| ends(inner, word, from, budget))?;
            let mut all = fresh.clone();
            let mut copies = *min;
            while fresh.count() > 0 && max.is_none_or(|max| copies < max) {
                fresh = ends(inner, word, fresh, budget)?.without(&all);
                all.add(&fresh);
                copies += 1;
            }
            Ok(all)
        }
    }
}
