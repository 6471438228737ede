//! Compares slices that are too large to build, through a random linear summary of them.
//!
//! Each (position, symbol) gets a pseudo-random weight modulo the prime 2⁶¹ − 1, and the inside algorithm sums the
//! product of the weights over all parse trees of each length. As polynomials in the weights, two sums are equal
//! exactly when each word has as many trees in both grammars, so different slices of length n collide with chance at
//! most n / 2⁶¹. Ambiguity makes sums differ although the slices agree; the membership test then shows that, and the
//! method stops. Cubic in the length.

use super::member::earley;
use super::pairs::Pairs;
use super::{Limits, Random};
use crate::model::{Budget, Cfg, Symbol, Word, Work, symbols};

/// A unit here is one multiplication, so the method gets this many times `work`.
const WORK: u64 = 300;
/// A cell of the table is weighed for its memory, beside the multiplications that fill it.
const WORK_OF_A_CELL: usize = 16;
/// A span and its split are three positions in order, which are one in six of all triples.
const ORDERS_OF_THREE: usize = 6;
/// The weights are the same in every run.
const SEED: u64 = 1;
const PRIME_BITS: u32 = 61;
const PRIME: u64 = (1 << PRIME_BITS) - 1;

/// The value modulo the prime. Since 2⁶¹ leaves 1, that is the sum of its digits in base 2⁶¹.
fn reduce(value: u128) -> u64 {
    let low = value as u64 & PRIME;
    let middle = (value >> PRIME_BITS) as u64 & PRIME;
    let high = (value >> (2 * PRIME_BITS)) as u64;
    (low + middle + high) % PRIME
}

/// The length up to which the fingerprints agree, starting after `known`, and the word that tells the grammars apart
/// if that is what stopped them.
pub fn compare(left: &Cfg, right: &Cfg, known: usize, limits: &Limits) -> (usize, Option<Word>) {
    if known >= limits.length {
        return (known, None);
    }
    let mut agreed = known;
    let suspect = search([left, right], &mut agreed, limits.length, &mut limits.times(WORK));
    (agreed, suspect.unwrap_or(None))
}

/// Raises `agreed` as far as the sums are equal, which stands even if the search for a word then runs out of budget.
fn search(grammars: [&Cfg; 2], agreed: &mut usize, length: usize, budget: &mut Budget) -> Work<Option<Word>> {
    let [left, right] = grammars;
    let width = left.width().max(right.width());
    let counters = [TreeCounter::new(left, budget)?, TreeCounter::new(right, budget)?];
    let mut random = Random::new(SEED);
    let mut weights: Vec<Vec<u64>> =
        (0..length).map(|_| (0..width).map(|_| 1 + random.next() % (PRIME - 1)).collect()).collect();
    let lefts = counters[0].inside(&weights, budget)?;
    let rights = counters[1].inside(&weights, budget)?;
    let Some(unequal) = (*agreed + 1..=length).find(|&at| lefts[at] != rights[at]) else {
        *agreed = length;
        return Ok(None);
    };
    *agreed = unequal - 1;
    weights.truncate(unequal);
    let word = word_with_unequal_sums(&counters, weights, budget)?;
    let in_left = earley::Parser::new(left).accepts(&word, budget)?;
    let in_right = earley::Parser::new(right).accepts(&word, budget)?;
    Ok(if in_left == in_right { None } else { Some(word) })
}

/// Fixes one position after another to a symbol under which the sums still differ, by giving the others no weight.
fn word_with_unequal_sums(counters: &[TreeCounter; 2], mut weights: Vec<Vec<u64>>, budget: &mut Budget) -> Work<Word> {
    let length = weights.len();
    let mut word = Word::new();
    for position in 0..length {
        let free = weights[position].clone();
        for symbol in symbols(free.len()) {
            weights[position].fill(0);
            weights[position][symbol.index()] = free[symbol.index()];
            let is_last = symbol.index() + 1 == free.len();
            if is_last || counters[0].inside(&weights, budget)?[length] != counters[1].inside(&weights, budget)?[length]
            {
                word.push(symbol);
                break;
            }
        }
    }
    Ok(word)
}

/// Sums the weights of a grammar's parse trees.
pub struct TreeCounter<'a> {
    cfg: &'a Cfg,
    pairs: Pairs,
}

impl<'a> TreeCounter<'a> {
    pub fn new(cfg: &'a Cfg, budget: &mut Budget) -> Work<TreeCounter<'a>> {
        Ok(TreeCounter { cfg, pairs: Pairs::new(cfg, budget)? })
    }

    /// The number of a word's trees modulo the prime, found by weighing only its own letters. Trees that differ only in
    /// what derives ε, or in a cycle of unit rules, may count as one.
    pub fn count(&self, word: &[Symbol], budget: &mut Budget) -> Work<u64> {
        let width = self.cfg.width();
        let only = |&letter: &Symbol| symbols(width).map(|other| u64::from(other == letter)).collect();
        let weights: Vec<Vec<u64>> = word.iter().map(only).collect();
        Ok(self.inside(&weights, budget)?[word.len()])
    }

    /// For each length, the sum over the start variable's trees that begin at position 0.
    fn inside(&self, weights: &[Vec<u64>], budget: &mut Budget) -> Work<Vec<u64>> {
        let length = weights.len();
        let rows = &self.pairs.rows;
        let side = length + 1;
        let rules: usize = rows.iter().map(|row| row.pairs.len()).sum();
        let work_of_cells = rows.len().saturating_mul(side * side * WORK_OF_A_CELL);
        let work_of_splits = rules.saturating_mul(side.saturating_pow(3)) / ORDERS_OF_THREE;
        budget.spend(work_of_cells.saturating_add(work_of_splits))?;
        let mut table = vec![0u64; rows.len() * side * side];
        let cell = |row: usize, from: usize, to: usize| (row * side + from) * side + to;
        for (from, to) in (1..=length).flat_map(|span| (0..=length - span).map(move |from| (from, from + span))) {
            for (index, row) in rows.iter().enumerate() {
                let mut sum = match row.letter {
                    Some(symbol) if to == from + 1 => weights[from][symbol.index()],
                    Some(_) | None => 0,
                };
                for &(left, right) in &row.pairs {
                    // A terminal covers one position, so it allows one split.
                    let first = if rows[right].letter.is_some() { (to - 1).max(from + 1) } else { from + 1 };
                    let end = if rows[left].letter.is_some() { to.min(from + 2) } else { to };
                    for split in first..end {
                        let front = u128::from(table[cell(left, from, split)]);
                        let back = u128::from(table[cell(right, split, to)]);
                        sum = reduce(front * back + u128::from(sum));
                    }
                }
                for &unit in &row.units {
                    sum = (sum + table[cell(unit, from, to)]) % PRIME;
                }
                table[cell(index, from, to)] = sum;
            }
        }
        let (start, _) = self.pairs.variables[self.cfg.start.index()];
        Ok((0..=length).map(|to| table[cell(start, 0, to)]).collect())
    }
}
