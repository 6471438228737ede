//! Whether some word has two parse trees. The LR(1) test can prove that none has. Otherwise the first such word is
//! sought by counting trees up to two in slices: beside the words that a variable derives, it keeps those that it
//! derives twice. Counting against words this way also copes with cycles, where the number of trees is infinite.
//! Beyond the slices, the trees of sampled words are counted.

mod lr;

use super::pairs::SPLITS_TO_A_UNIT;
use super::samples::rules::Deriver;
use super::slices::{Node, Store};
use super::{Limits, fingerprint, trees};
use crate::model::{Budget, Cfg, Exhausted, Item, Word, Work};
use rustc_hash::FxHashSet;

/// The multiples of `work` for the LR(1) test, and for counting the trees of samples, whose units are very cheap.
const LR_WORK: u64 = 10;
const SAMPLE_WORK: u64 = 100;
/// Where slices are cheap they go on past `length` to this multiple of it, on this part of their budget.
const FURTHER: usize = 5;
const FURTHER_PART: u64 = 4;

#[derive(Debug, PartialEq)]
pub enum Ambiguity {
    Word(Word),
    /// None up to this length.
    NoneUpTo(Option<usize>),
    /// The grammar or its mirror image is LR(1).
    Impossible,
}

/// The words of one length that have at least one tree, and those that have at least two.
#[derive(Clone, Copy, Default, PartialEq)]
struct Counted {
    once: Node,
    twice: Node,
}

pub fn search(cfg: &Cfg, limits: &Limits) -> Ambiguity {
    let mut cfg = cfg.reduced();
    // A rule that is written twice is still one rule.
    cfg.rules.sort();
    cfg.rules.dedup();
    if [&cfg, &cfg.reversed()].into_iter().any(|cfg| lr::is_lr1(cfg, &mut limits.times(LR_WORK)) == Ok(true)) {
        return Ambiguity::Impossible;
    }
    let found = in_slices(&cfg.binarised(), limits);
    if let Ambiguity::NoneUpTo(depth) = found
        && let Some(word) = among_samples(&cfg, depth.unwrap_or(0), limits)
    {
        return Ambiguity::Word(word);
    }
    found
}

fn in_slices(cfg: &Cfg, limits: &Limits) -> Ambiguity {
    let mut store = Store::default();
    let mut table = Vec::new();
    let mut depth = None;
    let mut search_to = |longest: usize, budget: &mut Budget| -> Work<Option<Word>> {
        for length in table.len()..=longest {
            fill(cfg, &mut table, &mut store, budget)?;
            if let Some(word) = store.nodes.words(table[length][cfg.start.index()].twice).next() {
                return Ok(Some(word));
            }
            depth = Some(length.min(limits.length));
        }
        Ok(None)
    };
    let mut budget = limits.slices();
    let mut found = search_to(limits.length, &mut budget);
    if found == Ok(None) {
        found = budget.lend_part(FURTHER_PART, |budget| search_to(FURTHER * limits.length, budget));
    }
    match found {
        Ok(Some(word)) => Ambiguity::Word(word),
        Ok(None) | Err(Exhausted) => Ambiguity::NoneUpTo(depth),
    }
}

/// A word longer than `depth` with two trees, among those that cover the rules.
fn among_samples(cfg: &Cfg, depth: usize, limits: &Limits) -> Option<Word> {
    let budget = &mut limits.times(SAMPLE_WORK);
    let counter = fingerprint::TreeCounter::new(cfg, budget).ok()?;
    let rules: Vec<usize> = (0..cfg.rules.len()).collect();
    let mut seen = FxHashSet::default();
    let mut found = None;
    // An error only ends the search, whether a word was found or the budget ran out.
    _ = Deriver::new(cfg).cover(&rules, depth + 1, budget, |word, budget| {
        let is_suspect = word.len() > depth && seen.insert(word.clone()) && counter.count(&word, budget)? > 1;
        if is_suspect && trees::parse_trees(cfg, &word, 2, budget)?.len() == 2 {
            found = Some(word);
            return Err(Exhausted);
        }
        Ok(())
    });
    found
}

/// Adds the next length to the table, as a least fixed point.
fn fill(cfg: &Cfg, table: &mut Vec<Vec<Counted>>, store: &mut Store, budget: &mut Budget) -> Work<()> {
    let length = table.len();
    table.push(vec![Counted::default(); cfg.names.len()]);
    loop {
        budget.spend((cfg.size() * (length + 1)).div_ceil(SPLITS_TO_A_UNIT))?;
        let mut next = vec![Counted::default(); cfg.names.len()];
        for rule in &cfg.rules {
            for split in 0..=length {
                let mut part = |place: usize, length: usize| match rule.body.get(place) {
                    Some(Item::Variable(variable)) => table[length][variable.index()],
                    Some(&Item::Terminal(symbol)) if length == 1 => {
                        Counted { once: store.prefixed(&[symbol], Node::EPSILON), twice: Node::EMPTY }
                    }
                    None if length == 0 => Counted { once: Node::EPSILON, twice: Node::EMPTY },
                    Some(Item::Terminal(_)) | None => Counted::default(),
                };
                let left = part(0, split);
                let right = part(1, length - split);
                let sum = &mut next[rule.head.index()];
                let once = store.concat(left.once, right.once, budget)?;
                let overlap = store.intersection(sum.once, once, budget)?;
                // A word has two trees if it had before, if this split gives it again, or if one of its parts has two.
                let twice = [
                    (sum.twice, Node::EPSILON),
                    (overlap, Node::EPSILON),
                    (left.twice, right.once),
                    (left.once, right.twice),
                ];
                *sum = Counted {
                    twice: store.products(twice.into_iter(), budget)?,
                    once: store.union(sum.once, once, budget)?,
                };
            }
        }
        if next == table[length] {
            return Ok(());
        }
        table[length] = next;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{any_cfg, grammar, seeded};
    use proptest::prelude::*;

    fn search_in(text: &str) -> Ambiguity {
        search(&grammar("abc", text), &Limits { work: 100_000, ..Limits::default() })
    }

    #[test]
    fn grammars_that_are_parsed_without_a_choice_are_proved_unambiguous() {
        let ll1 = "S -> TR\nR -> cTR | ε\nT -> aSb | b";
        let lr1_but_not_lalr = "S -> aAa | aBb | bAb | bBa\nA -> c\nB -> c";
        let only_backwards = "S -> Aa | Bb\nA -> Ac | ε\nB -> Bc | ε";
        for text in [ll1, "S -> ScT | T\nT -> aSb | b", lr1_but_not_lalr, only_backwards] {
            assert_eq!(search_in(text), Ambiguity::Impossible, "{text}");
        }
        assert!(matches!(search_in("S -> aSa | bSb | ε"), Ambiguity::NoneUpTo(Some(_))));
    }

    #[test]
    fn two_trees_are_found_beyond_the_length_that_is_searched() {
        let coprime = format!("S -> A | B\nA -> {0}A | {0}\nB -> {1}B | {1}", "a".repeat(7), "a".repeat(8));
        assert!(matches!(search_in(&coprime), Ambiguity::Word(word) if word.len() == 56));
        let behind_a_mirror = format!("S -> aSa | bSb | cSc | {}T\nT -> TT | ab", "c".repeat(30));
        assert!(matches!(search_in(&behind_a_mirror), Ambiguity::Word(word) if word.len() >= 36));
    }

    proptest! {
        #![proptest_config(seeded(2_000))]

        #[test]
        fn no_grammar_that_passes_the_lr1_test_has_two_trees(cfg in any_cfg()) {
            let mut cfg = cfg.reduced();
            cfg.rules.sort();
            cfg.rules.dedup();
            if lr::is_lr1(&cfg, &mut Budget::unlimited()).unwrap() {
                let limits = Limits { length: 2, ..Limits::default() };
                prop_assert_eq!(in_slices(&cfg.binarised(), &limits), Ambiguity::NoneUpTo(Some(2)));
            }
        }
    }
}
