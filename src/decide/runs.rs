//! Runs a Turing machine on all words of a length, with the cells that it does not read left open.
//!
//! The head moves a cell at a time, so what a run has read of its input is a prefix, and the run is the same on every
//! word of that length with that prefix. A machine that rejects at the first letter out of place is thus run on a
//! polynomial number of words, not on all. One that always reads to the end gains nothing.

use super::member::machine::{Run, Runner};
use crate::model::{Budget, Exhausted, Symbol, Word, Work};
use std::collections::BTreeMap;

/// Passes each run to `visit`, with the first word that it stands for, in the order of the words.
/// The run stands for all words that share the first `run.read` letters.
pub fn of_length(
    runner: &Runner,
    size: usize,
    length: usize,
    budget: &mut Budget,
    mut visit: impl FnMut(&Word, &Run) -> Work<()>,
) -> Work<()> {
    if size == 0 && length > 0 {
        return Ok(());
    }
    let mut word = vec![Symbol::new(0); length];
    loop {
        let mut run = runner.run(&word, budget);
        if budget.is_spent() {
            return Err(Exhausted);
        }
        // A symbol that the machine does not know rejects wherever it stands.
        if !runner.knows(size) {
            run.read = length;
        }
        visit(&word, &run)?;
        let Some(place) = word[..run.read].iter().rposition(|symbol| symbol.index() + 1 < size) else { return Ok(()) };
        word[place] = Symbol::new(word[place].index() + 1);
        word[place + 1..].fill(Symbol::new(0));
    }
}

/// Tells a machine that is slow on long words from one that is stuck, by the runs that it finished before.
pub struct Pace {
    limit: usize,
    /// For each length of input, the most steps that a run took.
    slowest: BTreeMap<usize, usize>,
}

impl Pace {
    /// Machines in courses take steps up to about this power of the length.
    const POWER: u32 = 4;
    /// From one word to the next, steps may grow by this factor whatever the lengths.
    const LEAP: u128 = 16;

    pub fn new(limit: usize) -> Pace {
        Pace { limit, slowest: BTreeMap::new() }
    }

    pub fn note(&mut self, length: usize, steps: usize) {
        let known = self.slowest.entry(length).or_default();
        *known = steps.max(*known);
    }

    /// Whether a machine that goes on as it began could need more than the limit on a word of this length.
    pub fn explains_stop(&self, length: usize) -> bool {
        let so_far = self.slowest.range(..=length).map(|(&length, &steps)| (steps, length));
        let (steps, known_length) = so_far.max().unwrap_or_default();
        let scale = |length: usize| (length.max(1) as u128).saturating_pow(Pace::POWER);
        let grown = (steps as u128).saturating_mul(scale(length)) / scale(known_length);
        grown.max(steps as u128 * Pace::LEAP) >= self.limit as u128
    }
}
