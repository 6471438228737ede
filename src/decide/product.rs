//! Two languages walked in step, as one deterministic graph whose nodes know which of them accepts.
//!
//! A node is a pair of states, or of nodes of slices, and only the pairs that some word reaches are made. Each word has
//! one path, so wrong words are found and counted by walking the graph. It has at most as many nodes as the two sizes
//! multiplied.

use super::pairmap::PairMap;
use super::slices::{Node, Sliced};
use crate::model::{Budget, Dfa, Interner, Symbol, Word, Work, symbols};

/// A pair of states is hashed and stored, and so is the pair at the end of each of its edges.
const WORK_OF_A_PAIR_OF_STATES: usize = 8;
const WORK_OF_AN_EDGE: usize = 2;
/// A pair of nodes also takes room in the flat tables that number it.
const WORK_OF_A_PAIR_OF_NODES: usize = 16;
/// The sides whose words are listed, in the order of [`Product::first_words`].
const LISTED_SIDES: [Side; 3] = [Side::Missing, Side::Extra, Side::Shared];

/// Where a word lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Neither,
    /// Only in the reference.
    Missing,
    /// Only in the answer.
    Extra,
    Shared,
}

impl Side {
    pub fn of(in_reference: bool, in_answer: bool) -> Side {
        match (in_reference, in_answer) {
            (false, false) => Side::Neither,
            (true, false) => Side::Missing,
            (false, true) => Side::Extra,
            (true, true) => Side::Shared,
        }
    }

    pub fn is_wrong(self) -> bool {
        matches!(self, Side::Missing | Side::Extra)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Product {
    /// Of automata, one root for all words; of slices, one for each length.
    pub roots: Vec<usize>,
    /// Whether it is of automata, and so holds the words of all lengths.
    pub exact: bool,
    /// Of slices: how many nodes there were once each root had been explored.
    pub(super) explored: Vec<usize>,
    pub sides: Vec<Side>,
    /// The edges of node `i` lie between `ends[i]` and `ends[i + 1]`.
    ends: Vec<u32>,
    edges: Vec<(Symbol, u32)>,
}

/// Numbers pairs of a reference's node and an answer's in the order they first appear.
#[derive(Default)]
struct NodePairs {
    all: Vec<[Node; 2]>,
    /// Each pair is filed under the newer of its nodes, which has fewer partners.
    numbers: [PairMap; 2],
}

impl NodePairs {
    #[inline]
    fn number(&mut self, pair: [Node; 2]) -> u32 {
        let side = usize::from(pair[1] > pair[0]);
        let [first, second] = [pair[side], pair[1 - side]].map(|node| node.index() as u32);
        self.numbers[side].get(first, second).unwrap_or_else(|| {
            let number = self.all.len() as u32;
            self.numbers[side].insert(first, second, number);
            self.all.push(pair);
            number
        })
    }
}

impl Product {
    pub fn of_automata(reference: &Dfa, answer: &Dfa, budget: &mut Budget) -> Work<Product> {
        let mut product = Product { exact: true, ends: vec![0], ..Product::default() };
        let mut pairs = Interner::default();
        let width = reference.width.max(answer.width);
        product.roots.push(pairs.intern((reference.start, answer.start)));
        while let Some(&(left, right)) = pairs.get(product.sides.len()) {
            budget.spend(WORK_OF_A_PAIR_OF_STATES + WORK_OF_AN_EDGE * width)?;
            for symbol in symbols(width) {
                let next = (reference.step(left, symbol), answer.step(right, symbol));
                if next != (Dfa::DEAD, Dfa::DEAD) {
                    product.edges.push((symbol, pairs.intern(next) as u32));
                }
            }
            product.close(Side::of(reference.is_final(left), answer.is_final(right)));
        }
        Ok(product)
    }

    /// For the lengths that both know, as far as the budget allows.
    pub fn of_slices(reference: &Sliced, answer: &Sliced, budget: &mut Budget) -> Product {
        let mut product = Product { ends: vec![0], ..Product::default() };
        let mut pairs = NodePairs::default();
        for (&left, &right) in reference.roots.iter().zip(&answer.roots) {
            let root = pairs.number([left, right]) as usize;
            let known = product.sides.len();
            while let Some(&[left, right]) = pairs.all.get(product.sides.len()) {
                let mut both = reference.nodes.side_by_side(left, &answer.nodes, right);
                if budget.spend(WORK_OF_A_PAIR_OF_NODES + both.edges()).is_err() {
                    product.sides.truncate(known);
                    return product;
                }
                while let Some((symbol, children)) = both.next(&reference.nodes, &answer.nodes) {
                    product.edges.push((symbol, pairs.number(children)));
                }
                product.close(Side::of(left == Node::EPSILON, right == Node::EPSILON));
            }
            product.roots.push(root);
            product.explored.push(product.sides.len());
        }
        product
    }

    /// Ends the node whose edges have just been pushed.
    fn close(&mut self, side: Side) {
        self.sides.push(side);
        self.ends.push(self.edges.len() as u32);
    }

    pub fn edges(&self, node: usize) -> impl ExactSizeIterator<Item = (Symbol, usize)> {
        let range = self.ends[node] as usize..self.ends[node + 1] as usize;
        self.edges[range].iter().map(|&(symbol, to)| (symbol, to as usize))
    }

    pub fn differs(&self) -> bool {
        self.sides.iter().any(|side| side.is_wrong())
    }

    /// The first `most` missing, extra and shared words. A breadth-first search that enters each node up to `most`
    /// times meets the words of every node in order.
    pub fn first_words(&self, most: usize) -> [Vec<Word>; 3] {
        let wanted = LISTED_SIDES.map(|side| if self.sides.contains(&side) { most } else { 0 });
        let mut found = <[Vec<Word>; 3]>::default();
        let mut visits = vec![0u8; self.sides.len()];
        for &root in &self.roots {
            let mut queue = vec![Visit { node: root as u32, source: 0, symbol: Symbol::default() }];
            for entry in 0.. {
                let Some(&Visit { node, .. }) = queue.get(entry) else { break };
                if let Some(list) = LISTED_SIDES.iter().position(|&side| side == self.sides[node as usize])
                    && found[list].len() < most
                {
                    found[list].push(word_of(&queue, entry));
                    if found.iter().zip(wanted).all(|(words, wanted)| words.len() >= wanted) {
                        return found;
                    }
                }
                for (symbol, to) in self.edges(node as usize) {
                    if usize::from(visits[to]) < most {
                        visits[to] += 1;
                        queue.push(Visit { node: to as u32, source: entry as u32, symbol });
                    }
                }
            }
            // The one node that all shared, missing or extra words end in is entered again at each length.
            for visit in &queue {
                visits[visit.node as usize] = 0;
            }
        }
        found
    }
}

/// An entry in the queue of a search, with the entry that it came from and the symbol between them.
struct Visit {
    node: u32,
    source: u32,
    symbol: Symbol,
}

/// The word that leads from the first entry of the queue to another.
fn word_of(queue: &[Visit], mut entry: usize) -> Word {
    let mut word = Word::new();
    while entry > 0 {
        word.push(queue[entry].symbol);
        entry = queue[entry].source as usize;
    }
    word.reverse();
    word
}
