//! The slices of any kind of language, one length after another.
//!
//! A grammar's come from a table over its rules, and those of a union, concatenation or other operation from the slices
//! of its parts. Anything else is listed or tested word by word. A length is kept only if it is complete, so running
//! out of budget gives fewer slices and never a wrong one.

use super::Limits;
use super::member::{self, Membership};
use super::pairs::Table;
use super::slices::{Node, Sliced, Store};
use crate::model::set::{Builder, Counting, Position};
use crate::model::{
    Budget, Dfa, Exhausted, Interner, Language, Model, Operation, Variable, Word, Work, symbols, words_of_length,
};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// An automaton's slices need no memo tables, so they get this many times `work`.
const AUTOMATON_WORK: u64 = 4;
/// So many moves of an automaton make a unit of work at each length.
const MOVES_TO_A_UNIT: usize = 2;

/// The slices of `language` to the length in `limits`, or as far as the work allows.
pub fn slice(language: &Language, size: usize, limits: &Limits) -> Sliced {
    let mut shop = Workshop { store: Store::default(), budget: limits.slices(), search: limits.search(), size, limits };
    let Ok(mut slicer) = Slicer::new(language, &mut shop.budget) else { return Sliced::default() };
    while slicer.roots.len() <= limits.length {
        if slicer.extend(&mut shop).is_err() {
            break;
        }
    }
    shop.store.freeze(&slicer.roots)
}

/// The slices of a deterministic automaton. They are never larger than it is, but it may be large.
pub fn slice_automaton(dfa: &Dfa, limits: &Limits) -> Sliced {
    let mut store = Store::default();
    let mut budget = limits.times(AUTOMATON_WORK);
    let mut roots = Vec::new();
    let mut layer: Vec<Node> = dfa.accepting.iter().map(|&end| if end { Node::EPSILON } else { Node::EMPTY }).collect();
    loop {
        roots.push(layer[dfa.start.index()]);
        if roots.len() > limits.length || budget.spend(dfa.next.len() / MOVES_TO_A_UNIT).is_err() {
            return store.freeze(&roots);
        }
        let longer =
            |state| store.node(symbols(dfa.width).map(|symbol| (symbol, layer[dfa.step(state, symbol).index()])));
        layer = dfa.states().map(longer).collect();
    }
}

/// What the slicers of all parts of a language share.
struct Workshop<'a> {
    store: Store,
    budget: Budget,
    /// For runs of machines and matching of patterns.
    search: Budget,
    size: usize,
    limits: &'a Limits,
}

enum Source<'a> {
    Grammar(Table, Variable),
    Counting(Counted<'a>),
    Listed(&'a Builder),
    Tested(&'a Model),
    Built(&'a Operation, Vec<Slicer<'a>>, Memo),
}

/// The reversal of a node, or its image of some length.
type Memo = FxHashMap<(Node, usize), Node>;

struct Slicer<'a> {
    source: Source<'a>,
    roots: Vec<Node>,
}

impl<'a> Slicer<'a> {
    fn new(language: &'a Language, budget: &mut Budget) -> Work<Self> {
        let source = match language {
            Language::Regular(nfa) => Source::Grammar(Table::new(&nfa.to_cfg(), budget)?, Variable::new(0)),
            Language::ContextFree(cfg) => Source::Grammar(Table::new(cfg, budget)?, cfg.start),
            Language::Counting(counting) => Source::Counting(Counted::new(counting)),
            Language::Listed(builder) => Source::Listed(builder),
            Language::Tested(model) => Source::Tested(model),
            Language::Built(..) if language.erases() => return Err(Exhausted),
            Language::Built(Operation::Concat, parts) => return Slicer::concatenation(parts, budget),
            Language::Built(operation, parts) => {
                let parts = parts.iter().map(|part| Slicer::new(part, budget)).collect::<Work<_>>()?;
                Source::Built(operation, parts, Memo::default())
            }
        };
        Ok(Slicer { source, roots: Vec::new() })
    }

    /// A concatenation of several parts, as a balanced tree of pairs.
    fn concatenation(parts: &'a [Language], budget: &mut Budget) -> Work<Self> {
        if let [only] = parts {
            return Slicer::new(only, budget);
        }
        let (left, right) = parts.split_at(parts.len() / 2);
        let halves = vec![Slicer::concatenation(left, budget)?, Slicer::concatenation(right, budget)?];
        Ok(Slicer { source: Source::Built(&Operation::Concat, halves, Memo::default()), roots: Vec::new() })
    }

    /// Adds the slice of the next length.
    fn extend(&mut self, shop: &mut Workshop) -> Work<()> {
        let length = self.roots.len();
        let root = match &mut self.source {
            Source::Grammar(table, start) => table.slice(*start, length, &mut shop.store, &mut shop.budget)?,
            Source::Counting(counted) => counted.slice(0, length, shop)?,
            Source::Listed(builder) => {
                shop.store.of_words(member::set::instances(builder, length, shop.limits, &mut shop.search)?)
            }
            Source::Tested(Model::Grammar(grammar)) => {
                let derived = member::rewriting::derive_up_to(grammar, length, &mut shop.search)?;
                if !derived.complete {
                    return Err(Exhausted);
                }
                shop.store.of_words(derived.words.into_iter().filter(|word| word.len() == length).collect())
            }
            Source::Tested(model) => {
                let mut words = Vec::new();
                let tester = member::Tester::new(model, shop.limits);
                for word in words_of_length(shop.size, length) {
                    match tester.test_within(&word, &mut shop.search) {
                        Membership::Yes => words.push(word),
                        Membership::No => {}
                        Membership::Unknown => return Err(Exhausted),
                    }
                }
                shop.store.of_words(words)
            }
            Source::Built(operation, parts, memo) => {
                for part in parts.iter_mut() {
                    part.extend(shop)?;
                }
                combine(operation, parts, &self.roots, memo, shop)?
            }
        };
        self.roots.push(root);
        Ok(())
    }
}

/// The next slice of an operation, from those of its parts and its `own` shorter ones.
fn combine(operation: &Operation, parts: &[Slicer], own: &[Node], memo: &mut Memo, shop: &mut Workshop) -> Work<Node> {
    let length = own.len();
    let first = &parts[0].roots;
    let Workshop { store, budget, .. } = shop;
    let mut others = parts[1..].iter().map(|part| part.roots[length]);
    match operation {
        Operation::Union => others.try_fold(first[length], |left, right| store.union(left, right, budget)),
        Operation::Intersection => {
            others.try_fold(first[length], |left, right| store.intersection(left, right, budget))
        }
        Operation::Difference => others.try_fold(first[length], |left, right| store.difference(left, right, budget)),
        Operation::Concat => {
            store.products((0..=length).map(|split| (first[split], parts[1].roots[length - split])), budget)
        }
        Operation::Star if length == 0 => Ok(Node::EPSILON),
        Operation::Star => store.products((1..=length).map(|split| (first[split], own[length - split])), budget),
        Operation::Reverse => reversed(first[length], memo, shop),
        Operation::Image(images) => {
            let parts = first.iter().map(|&root| Ok((image(root, length, images, memo, shop)?, Node::EPSILON)));
            let parts: Vec<_> = parts.collect::<Work<_>>()?;
            shop.store.products(parts.into_iter(), &mut shop.budget)
        }
    }
}

fn reversed(node: Node, memo: &mut Memo, shop: &mut Workshop) -> Work<Node> {
    if node == Node::EPSILON {
        return Ok(node);
    }
    if let Some(&known) = memo.get(&(node, 0)) {
        return Ok(known);
    }
    let mut parts = Vec::new();
    for (symbol, child) in shop.store.nodes.edges(node).to_vec() {
        parts.push((reversed(child, memo, shop)?, shop.store.prefixed(&[symbol], Node::EPSILON)));
    }
    let result = shop.store.products(parts.into_iter(), &mut shop.budget)?;
    memo.insert((node, 0), result);
    Ok(result)
}

/// The images of a node's words that have the given length.
fn image(node: Node, length: usize, images: &[Word], memo: &mut Memo, shop: &mut Workshop) -> Work<Node> {
    if node == Node::EPSILON && length == 0 {
        return Ok(node);
    }
    if let Some(&known) = memo.get(&(node, length)) {
        return Ok(known);
    }
    shop.budget.spend(1)?;
    let mut parts = Vec::new();
    for (symbol, child) in shop.store.nodes.edges(node).to_vec() {
        let front = &images[symbol.index()];
        if let Some(rest) = length.checked_sub(front.len()) {
            let front = shop.store.prefixed(front, Node::EPSILON);
            parts.push((front, image(child, rest, images, memo, shop)?));
        }
    }
    let result = shop.store.products(parts.into_iter(), &mut shop.budget)?;
    memo.insert((node, length), result);
    Ok(result)
}

/// The slices that lead from each position of a counting pattern to acceptance.
struct Counted<'a> {
    counting: &'a Counting,
    positions: Interner<Position>,
    steps: FxHashMap<usize, Rc<[(Word, usize)]>>,
    slices: FxHashMap<(usize, usize), Node>,
}

impl<'a> Counted<'a> {
    fn new(counting: &'a Counting) -> Self {
        let mut positions = Interner::default();
        positions.intern(counting.start());
        Counted { counting, positions, steps: FxHashMap::default(), slices: FxHashMap::default() }
    }

    fn slice(&mut self, position: usize, length: usize, shop: &mut Workshop) -> Work<Node> {
        if let Some(&known) = self.slices.get(&(position, length)) {
            return Ok(known);
        }
        shop.budget.spend(1)?;
        let steps = self.steps.entry(position).or_insert_with(|| {
            let steps = self.counting.steps(&self.positions[position]);
            steps.into_iter().map(|(word, to)| (word, self.positions.intern(to))).collect()
        });
        let steps = steps.clone();
        let ends = length == 0 && self.counting.accepts(&self.positions[position]);
        let mut slice = if ends { Node::EPSILON } else { Node::EMPTY };
        for (word, to) in steps.iter().filter(|(word, _)| word.len() <= length) {
            let rest = self.slice(*to, length - word.len(), shop)?;
            let part = shop.store.prefixed(word, rest);
            slice = shop.store.union(slice, part, &mut shop.budget)?;
        }
        self.slices.insert((position, length), slice);
        Ok(slice)
    }
}
