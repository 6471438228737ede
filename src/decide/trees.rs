//! Parse trees and derivations of one word, from a chart that keeps up to two ways to derive each span.
//!
//! The chart is filled from short spans to long ones, and each way points only at ways that were found before it. So
//! every tree that is read off is finite, even where the grammar has cycles. It is cubic in the word's length.

use crate::model::{Budget, Cfg, Exhausted, Item, Rule, Symbol, Variable, Work};
use rustc_hash::{FxHashMap, FxHashSet};

/// Deeper trees are not built, so that whatever walks one may recurse.
const DEEPEST: usize = 1_000;
/// A split looks up its two parts.
const WORK_OF_A_SPLIT: usize = 2;
/// A way is kept in the chart to the end.
const WORK_OF_A_WAY: usize = 16;
/// Ways are shared but the nodes of a tree are not, so a tree can be exponentially large, and each node allocates.
const WORK_OF_A_NODE: usize = 64;

#[derive(Clone, Debug, PartialEq)]
pub enum Tree {
    Leaf(Symbol),
    Node(Variable, Vec<Tree>),
}

impl Tree {
    pub fn item(&self) -> Item {
        match self {
            Tree::Leaf(symbol) => Item::Terminal(*symbol),
            Tree::Node(variable, _) => Item::Variable(*variable),
        }
    }

    /// The sentential forms of the leftmost derivation, from the root on.
    pub fn leftmost(&self) -> impl Iterator<Item = Vec<Item>> {
        let forms = std::iter::successors(Some(vec![self]), |form| {
            let (place, children) = form.iter().enumerate().find_map(|(place, tree)| match tree {
                Tree::Node(_, children) => Some((place, children)),
                Tree::Leaf(_) => None,
            })?;
            Some(form[..place].iter().copied().chain(children).chain(form[place + 1..].iter().copied()).collect())
        });
        forms.map(|form| form.into_iter().map(Tree::item).collect())
    }
}

/// One way to derive a span. Its parts are earlier ways, so trees are finite even where the grammar has cycles.
#[derive(Clone, Copy, PartialEq)]
struct Way {
    item: Item,
    rule: usize,
    parts: [Option<usize>; 2],
}

struct Chart {
    ways: Vec<Way>,
    /// The ways that are kept for an item and the two ends of a span.
    of_span: FxHashMap<(Item, usize, usize), Vec<usize>>,
    /// How many ways are kept for each.
    most: usize,
}

impl Chart {
    /// The ways of an item over a span. Where a short rule has no item, it takes an empty span in one way.
    fn options(&self, item: Option<&Item>, from: usize, to: usize) -> Vec<Option<usize>> {
        match item {
            Some(&item) => self.of_span.get(&(item, from, to)).into_iter().flatten().map(|&way| Some(way)).collect(),
            None if from == to => vec![None],
            None => Vec::new(),
        }
    }

    /// Applies each rule to a span once.
    fn fill(&mut self, rules: &[Rule], from: usize, to: usize, budget: &mut Budget) -> Work<()> {
        for (index, rule) in rules.iter().enumerate() {
            budget.spend(WORK_OF_A_SPLIT * (to - from + 1))?;
            let mut found = Vec::new();
            for split in from..=to {
                for left in self.options(rule.body.first(), from, split) {
                    found.extend(self.options(rule.body.get(1), split, to).into_iter().map(|right| [left, right]));
                }
            }
            for parts in found {
                let way = Way { item: Item::Variable(rule.head), rule: index, parts };
                let kept = self.of_span.entry((way.item, from, to)).or_default();
                if kept.len() < self.most && kept.iter().all(|&other| self.ways[other] != way) {
                    budget.spend(WORK_OF_A_WAY)?;
                    kept.push(self.ways.len());
                    self.ways.push(way);
                }
            }
        }
        Ok(())
    }
}

/// Up to `most` (one or two) different parse trees of the word.
pub fn parse_trees(cfg: &Cfg, word: &[Symbol], most: usize, budget: &mut Budget) -> Work<Vec<Tree>> {
    let mut distinct = cfg.clone();
    let mut seen = FxHashSet::default();
    distinct.rules.retain(|rule| seen.insert(rule.clone()));
    let short = distinct.binarised();
    let mut chart = Chart { ways: Vec::new(), of_span: FxHashMap::default(), most };
    for (place, &symbol) in word.iter().enumerate() {
        chart.of_span.insert((Item::Terminal(symbol), place, place + 1), vec![chart.ways.len()]);
        chart.ways.push(Way { item: Item::Terminal(symbol), rule: 0, parts: [None; 2] });
    }
    for length in 0..=word.len() {
        for from in 0..=word.len() - length {
            // Through unit rules and ε, one way over a span can give another over the same span.
            loop {
                let known = chart.ways.len();
                chart.fill(&short.rules, from, from + length, budget)?;
                if chart.ways.len() == known {
                    break;
                }
            }
        }
    }
    let mut trees = Vec::new();
    for way in chart.of_span.remove(&(Item::Variable(cfg.start), 0, word.len())).unwrap_or_default() {
        build(way, &chart.ways, cfg.names.len(), 0, &mut trees, budget)?;
    }
    Ok(trees)
}

/// Appends the tree of a way. The helper variables from `own` on are spliced into their parents.
fn build(way: usize, ways: &[Way], own: usize, depth: usize, trees: &mut Vec<Tree>, budget: &mut Budget) -> Work<()> {
    if depth > DEEPEST {
        return Err(Exhausted);
    }
    budget.spend(WORK_OF_A_NODE)?;
    let mut children = Vec::new();
    for &part in ways[way].parts.iter().flatten() {
        build(part, ways, own, depth + 1, &mut children, budget)?;
    }
    match ways[way].item {
        Item::Terminal(symbol) => trees.push(Tree::Leaf(symbol)),
        Item::Variable(variable) if variable.index() < own => trees.push(Tree::Node(variable, children)),
        Item::Variable(_) => trees.append(&mut children),
    }
    Ok(())
}
