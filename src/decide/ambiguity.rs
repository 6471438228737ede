//! Finds the first word with two parse trees, by counting trees up to two in slices: beside the words that a
//! variable derives, it keeps those that it derives twice. Counting against words this way also copes with cycles,
//! where the number of trees is infinite.

use super::Limits;
use super::slices::{Node, Store};
use crate::model::{Budget, Cfg, Item, Word, Work};

pub enum Ambiguity {
    Word(Word),
    /// None up to this length.
    NoneUpTo(Option<usize>),
}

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
    let cfg = cfg.binarised();
    let (mut store, mut budget, mut table) = (Store::default(), limits.slices(), Vec::new());
    for length in 0..=limits.length {
        if fill(&cfg, &mut table, &mut store, &mut budget).is_err() {
            return Ambiguity::NoneUpTo(length.checked_sub(1));
        }
        if let Some(word) = store.nodes.words(table[length][cfg.start.index()].twice).next() {
            return Ambiguity::Word(word);
        }
    }
    Ambiguity::NoneUpTo(Some(limits.length))
}

/// Adds the next length to the table, as a least fixed point.
fn fill(cfg: &Cfg, table: &mut Vec<Vec<Counted>>, store: &mut Store, budget: &mut Budget) -> Work<()> {
    let length = table.len();
    table.push(vec![Counted::default(); cfg.names.len()]);
    loop {
        budget.spend((cfg.size() * (length + 1)).div_ceil(16))?;
        let mut next = vec![Counted::default(); cfg.names.len()];
        for rule in &cfg.rules {
            for split in 0..=length {
                let mut part = |place: usize, length: usize| match rule.body.get(place) {
                    Some(Item::Variable(variable)) => table[length][variable.index()],
                    Some(&Item::Terminal(symbol)) if length == 1 => {
                        Counted { once: store.prefixed(&[symbol], Node::EPSILON), twice: Node::EMPTY }
                    }
                    None if length == 0 => Counted { once: Node::EPSILON, twice: Node::EMPTY },
                    _ => Counted::default(),
                };
                let (left, right) = (part(0, split), part(1, length - split));
                let sum = &mut next[rule.head.index()];
                let once = store.concat(left.once, right.once, budget)?;
                let overlap = store.intersection(sum.once, once, budget)?;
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
        if std::mem::replace(&mut table[length], next) == table[length] {
            return Ok(());
        }
    }
}
