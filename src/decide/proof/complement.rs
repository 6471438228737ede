//! Languages that lack only words of the form `w1* ... wk*`, such as the complement of aⁿbⁿ.
//!
//! The short words that the outer grammar lacks suggest the blocks. The words of another form are a regular language,
//! and the grammar is shown to derive all of them. The words of that form are compared by their exponents.

use super::outcome::Inclusion;
use super::{covering, parikh, tails};
use crate::decide::exponents::{self, MOST_BLOCKS};
use crate::decide::pairs::Table;
use crate::decide::slices::{Node, Store};
use crate::model::{Budget, Cfg, Dfa, Symbol, Word, Work, symbols};

/// The guess rests on the lacking words up to this length, or on this many of the first.
const LONGEST_EXAMPLE: usize = 12;
const MOST_EXAMPLES: usize = 300;
/// Longer blocks would fit a short example by chance.
const LONGEST_BLOCK: usize = 3;
/// The argument by classes leaves half the budget to the one by tails.
const CLASSES_PART: u64 = 2;

pub fn includes(inner: &Cfg, outer: &Cfg, budget: &mut Budget) -> Work<Inclusion> {
    let width = outer.width();
    if inner.width() > width {
        return Ok(Inclusion::Unknown);
    }
    let Some(blocks) = guess_blocks(outer, budget)? else { return Ok(Inclusion::Unknown) };
    let others = exponents::automaton(&blocks, budget)?.complement(width, budget)?.minimal();
    if !derives_all(outer, &others, budget)? {
        return Ok(Inclusion::Unknown);
    }
    parikh::includes_within(inner, outer, &blocks, budget)
}

/// Whether the grammar is shown to derive every word of a minimal automaton.
pub fn derives_all(cfg: &Cfg, dfa: &Dfa, budget: &mut Budget) -> Work<bool> {
    let by_classes = budget.lend_part(CLASSES_PART, |budget| covering::derives_all(cfg, dfa, budget));
    Ok(by_classes == Ok(true) || tails::derives_all(cfg, dfa, budget)?)
}

/// Words `w1, ..., wk` such that all the lacking examples are of the form `w1* ... wk*`, unless that takes too many.
fn guess_blocks(cfg: &Cfg, budget: &mut Budget) -> Work<Option<Vec<Word>>> {
    let mut blocks = Vec::new();
    let mut form = exponents::automaton(&blocks, budget)?;
    // Long words show best what repeats.
    for word in lacking_words(cfg, budget)?.iter().rev() {
        if !form.accepts(word) {
            blocks = exponents::supersequence(&blocks, &fewest_blocks(word));
            if blocks.len() > MOST_BLOCKS {
                return Ok(None);
            }
            form = exponents::automaton(&blocks, budget)?;
        }
    }
    Ok(Some(blocks))
}

/// The first words over the grammar's letters that it does not derive.
fn lacking_words(cfg: &Cfg, budget: &mut Budget) -> Work<Vec<Word>> {
    let mut table = Table::new(cfg, budget)?;
    let mut store = Store::default();
    let mut all = Node::EPSILON;
    let mut words = Vec::new();
    let width = cfg.width();
    for length in 0..=LONGEST_EXAMPLE {
        let derived = table.slice(cfg.start, length, &mut store, budget)?;
        let lacking = store.difference(all, derived, budget)?;
        words.extend(store.nodes.words(lacking).take(MOST_EXAMPLES - words.len()));
        if words.len() == MOST_EXAMPLES {
            break;
        }
        all = store.node(symbols(width).map(|symbol| (symbol, all)));
    }
    Ok(words)
}

/// Blocks whose powers spell the word, with as few letters among them as can be.
fn fewest_blocks(word: &[Symbol]) -> Vec<Word> {
    // The best blocks for each prefix.
    let mut best: Vec<Vec<Word>> = vec![Vec::new()];
    for end in 1..=word.len() {
        let mut options = Vec::new();
        for size in 1..=LONGEST_BLOCK.min(end) {
            let block = &word[end - size..end];
            let copies = word[..end].rchunks(size).take_while(|chunk| *chunk == block).count();
            options.extend((1..=copies).map(|used| [&best[end - used * size][..], &[block.to_vec()]].concat()));
        }
        let cost = |blocks: &Vec<Word>| blocks.iter().map(Vec::len).sum::<usize>();
        best.push(options.into_iter().min_by_key(cost).unwrap_or_default());
    }
    best.pop().unwrap_or_default()
}
