//! Sets of words of one length, as nodes of one hash-consed acyclic automaton. Equal sets are the same node.
//!
//! A node is its list of edges, and no two nodes have the same list. Union, difference and concatenation recurse on the
//! edges and remember each pair that they have met, so they cost at most the product of the operands' sizes. That can
//! be exponential in the length, as for palindromes, so each new pair spends from the budget.

use super::pairmap::{PairMap, grown_size};
use crate::model::{Budget, Symbol, Word, Work, symbols};
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::ops::Range;

/// A new pair is a unit of work, and so many of its edges are one more. That matters only over large alphabets.
const MERGED_EDGES_TO_A_UNIT: usize = 8;
const CONCATENATED_EDGES_TO_A_UNIT: usize = 4;
/// `EMPTY` and `EPSILON` have no edges, and come before all other nodes.
const LEAVES: usize = 2;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node(u32);

impl Node {
    pub const EMPTY: Node = Node(0);
    pub const EPSILON: Node = Node(1);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

type Edge = (Symbol, Node);

/// The nodes alone. A node's edges are sorted by symbol, and lead to earlier nodes other than `EMPTY`.
#[derive(Clone, Debug)]
pub struct Nodes {
    /// The edges of node `i` lie between `ends[i]` and `ends[i + 1]`.
    ends: Vec<u32>,
    edges: Vec<Edge>,
}

impl Default for Nodes {
    fn default() -> Self {
        Nodes { ends: vec![0; LEAVES + 1], edges: Vec::new() }
    }
}

impl Nodes {
    pub fn count(&self) -> usize {
        self.ends.len() - 1
    }

    #[inline]
    fn range(&self, node: Node) -> Range<usize> {
        self.ends[node.index()] as usize..self.ends[node.index() + 1] as usize
    }

    #[inline]
    pub fn edges(&self, node: Node) -> &[Edge] {
        &self.edges[self.range(node)]
    }

    pub fn all(&self) -> impl Iterator<Item = Node> + use<> {
        (0..self.count() as u32).map(Node)
    }

    pub fn child(&self, node: Node, symbol: Symbol) -> Node {
        self.edges(node).iter().find(|edge| edge.0 == symbol).map_or(Node::EMPTY, |edge| edge.1)
    }

    /// Starts a walk over the edges of one of these nodes and one of `others`.
    #[inline]
    pub fn side_by_side(&self, left: Node, others: &Nodes, right: Node) -> SideBySide {
        SideBySide { left: self.range(left), right: others.range(right) }
    }

    #[inline]
    fn push(&mut self, edges: &[Edge]) -> Node {
        // Most nodes have one or two edges, for which a loop is quicker than a call to copy memory.
        for &edge in edges {
            self.edges.push(edge);
        }
        self.ends.push(self.edges.len() as u32);
        Node(self.count() as u32 - 1)
    }

    pub fn last_word(&self, mut node: Node) -> Option<Word> {
        let mut word = Word::new();
        while let Some(&(symbol, next)) = self.edges(node).last() {
            word.push(symbol);
            node = next;
        }
        if node == Node::EPSILON { Some(word) } else { None }
    }

    /// The words of a node, in order.
    pub fn words(&self, node: Node) -> impl Iterator<Item = Word> {
        let mut pending = vec![(node, Word::new())];
        std::iter::from_fn(move || {
            loop {
                let (node, word) = pending.pop()?;
                if node == Node::EPSILON {
                    return Some(word);
                }
                for &(symbol, to) in self.edges(node).iter().rev() {
                    pending.push((to, [&word[..], &[symbol]].concat()));
                }
            }
        })
    }
}

/// The edges that are left of two nodes. It holds no borrow, so that nodes can be added during the walk.
pub struct SideBySide {
    left: Range<usize>,
    right: Range<usize>,
}

impl SideBySide {
    pub fn edges(&self) -> usize {
        self.left.len() + self.right.len()
    }

    /// The next symbol that either node has, and where it leads from each.
    #[inline]
    pub fn next(&mut self, lefts: &Nodes, rights: &Nodes) -> Option<(Symbol, [Node; 2])> {
        let SideBySide { left, right } = self;
        let one = if left.start < left.end { Some(lefts.edges[left.start]) } else { None };
        let other = if right.start < right.end { Some(rights.edges[right.start]) } else { None };
        match (one, other) {
            (Some(one), Some(other)) if one.0 == other.0 => {
                left.start += 1;
                right.start += 1;
                Some((one.0, [one.1, other.1]))
            }
            (Some(one), _) if other.is_none_or(|other| one.0 < other.0) => {
                left.start += 1;
                Some((one.0, [one.1, Node::EMPTY]))
            }
            _ => {
                right.start += 1;
                other.map(|other| (other.0, [Node::EMPTY, other.1]))
            }
        }
    }
}

/// A language up to some length: one root for each length from 0.
#[derive(Clone, Debug, Default)]
pub struct Sliced {
    pub nodes: Nodes,
    pub roots: Vec<Node>,
}

impl Sliced {
    /// The last length that is known.
    pub fn depth(&self) -> Option<usize> {
        self.roots.len().checked_sub(1)
    }

    pub fn words(&self) -> impl Iterator<Item = Word> {
        self.roots.iter().flat_map(|&root| self.nodes.words(root))
    }

    /// `None` if the word is longer than what is known.
    pub fn contains(&self, word: &[Symbol]) -> Option<bool> {
        let root = *self.roots.get(word.len())?;
        Some(word.iter().fold(root, |node, &symbol| self.nodes.child(node, symbol)) == Node::EPSILON)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Merge {
    Union,
    Intersection,
    Difference,
}

#[derive(Default)]
pub struct Store {
    pub nodes: Nodes,
    /// For each node, the first two whose newest child it is. That child has mostly just been made, so looking here
    /// finds a node, or that there is none, without a miss in the cache.
    parents: Vec<[Node; 2]>,
    /// The nodes that found no room in `parents`.
    unique: HashTable<Node>,
    /// The results so far, for each kind of merge and for concatenation.
    merges: [PairMap; 3],
    concats: PairMap,
    /// The edges of the nodes under construction, innermost last.
    scratch: Vec<Edge>,
}

impl Store {
    /// The node with the edges that were pushed on the scratch stack since `from`.
    fn finish(&mut self, from: usize) -> Node {
        let node = self.find_or_add(from);
        self.scratch.truncate(from);
        node
    }

    fn find_or_add(&mut self, from: usize) -> Node {
        let Store { nodes, parents, unique, scratch, .. } = self;
        let edges = &scratch[from..];
        let Some(newest) = edges.iter().map(|edge| edge.1).max() else { return Node::EMPTY };
        if newest.index() >= parents.len() {
            parents.resize(grown_size(nodes.count()), [Node::EMPTY; 2]);
        }
        for parent in &mut parents[newest.index()] {
            if *parent == Node::EMPTY {
                *parent = nodes.push(edges);
                return *parent;
            }
            if nodes.edges(*parent) == edges {
                return *parent;
            }
        }
        let hash = FxBuildHasher.hash_one(edges);
        if let Some(&known) = unique.find(hash, |&known| nodes.edges(known) == edges) {
            return known;
        }
        let node = nodes.push(edges);
        unique.insert_unique(hash, node, |&known| FxBuildHasher.hash_one(nodes.edges(known)));
        node
    }

    /// The node with these edges, which are sorted by symbol.
    pub fn node(&mut self, edges: impl IntoIterator<Item = Edge>) -> Node {
        let from = self.scratch.len();
        self.scratch.extend(edges.into_iter().filter(|edge| edge.1 != Node::EMPTY));
        self.finish(from)
    }

    pub fn prefixed(&mut self, word: &[Symbol], rest: Node) -> Node {
        word.iter().rev().fold(rest, |rest, &symbol| self.node([(symbol, rest)]))
    }

    /// The node of some words of one length.
    pub fn of_words(&mut self, mut words: Vec<Word>) -> Node {
        words.sort_unstable();
        self.of_prefixes(&words, words.first().map_or(0, Vec::len), 0)
    }

    /// The words of a length over `size` symbols that start with one of `prefixes`. These are in order, and none starts
    /// with another.
    pub fn of_prefixes(&mut self, prefixes: &[Word], length: usize, size: usize) -> Node {
        let mut all = vec![Node::EPSILON];
        for shorter in 0..length {
            all.push(self.node(symbols(size).map(|symbol| (symbol, all[shorter]))));
        }
        all.reverse();
        self.of_sorted(prefixes, 0, &all)
    }

    /// The words agree before `place`. One that ends at place i goes on with `tails[i]`.
    fn of_sorted(&mut self, words: &[Word], place: usize, tails: &[Node]) -> Node {
        if words.first().is_some_and(|word| word.len() == place) {
            return tails[place];
        }
        let groups = words.chunk_by(|left, right| left[place] == right[place]);
        let edges: Vec<Edge> = groups.map(|group| (group[0][place], self.of_sorted(group, place + 1, tails))).collect();
        self.node(edges)
    }

    pub fn union(&mut self, left: Node, right: Node, budget: &mut Budget) -> Work<Node> {
        self.merge(Merge::Union, left, right, budget)
    }

    pub fn intersection(&mut self, left: Node, right: Node, budget: &mut Budget) -> Work<Node> {
        self.merge(Merge::Intersection, left, right, budget)
    }

    pub fn difference(&mut self, left: Node, right: Node, budget: &mut Budget) -> Work<Node> {
        self.merge(Merge::Difference, left, right, budget)
    }

    /// The plain cases are most of the calls, so they are settled without one.
    #[inline]
    fn merge(&mut self, merge: Merge, left: Node, right: Node, budget: &mut Budget) -> Work<Node> {
        if left != right && left != Node::EMPTY && right != Node::EMPTY {
            return self.merge_edges(merge, left, right, budget);
        }
        // The nodes are equal or one is `EMPTY`, which is the least of all.
        Ok(match merge {
            Merge::Union => left.max(right),
            Merge::Intersection => left.min(right),
            Merge::Difference if left == right => Node::EMPTY,
            Merge::Difference => left,
        })
    }

    fn merge_edges(&mut self, merge: Merge, left: Node, right: Node, budget: &mut Budget) -> Work<Node> {
        // Where the order does not matter, the pair is filed under its newer node, which has fewer partners.
        let (first, second) =
            if merge == Merge::Difference { (left, right) } else { (left.max(right), left.min(right)) };
        if let Some(known) = self.merges[merge as usize].get(first.0, second.0) {
            return Ok(Node(known));
        }
        let from = self.scratch.len();
        let mut both = self.nodes.side_by_side(left, &self.nodes, right);
        budget.spend(1 + both.edges() / MERGED_EDGES_TO_A_UNIT)?;
        while let Some((symbol, [left, right])) = both.next(&self.nodes, &self.nodes) {
            let child = self.merge(merge, left, right, budget)?;
            if child != Node::EMPTY {
                self.scratch.push((symbol, child));
            }
        }
        let node = self.finish(from);
        self.merges[merge as usize].insert(first.0, second.0, node.0);
        Ok(node)
    }

    #[inline]
    pub fn concat(&mut self, left: Node, right: Node, budget: &mut Budget) -> Work<Node> {
        match (left, right) {
            (Node::EMPTY, _) | (_, Node::EMPTY) => Ok(Node::EMPTY),
            (Node::EPSILON, other) | (other, Node::EPSILON) => Ok(other),
            _ => match self.concats.get(left.0, right.0) {
                Some(known) => Ok(Node(known)),
                None => self.concat_edges(left, right, budget),
            },
        }
    }

    fn concat_edges(&mut self, left: Node, right: Node, budget: &mut Budget) -> Work<Node> {
        let from = self.scratch.len();
        let edges = self.nodes.range(left);
        budget.spend(1 + edges.len() / CONCATENATED_EDGES_TO_A_UNIT)?;
        for edge in edges {
            let (symbol, child) = self.nodes.edges[edge];
            let child = self.concat(child, right, budget)?;
            self.scratch.push((symbol, child));
        }
        let node = self.finish(from);
        self.concats.insert(left.0, right.0, node.0);
        Ok(node)
    }

    /// The union of `left · right` over some pairs.
    pub fn products(&mut self, pairs: impl Iterator<Item = (Node, Node)>, budget: &mut Budget) -> Work<Node> {
        let mut sum = Node::EMPTY;
        for (left, right) in pairs.filter(|&(left, right)| left != Node::EMPTY && right != Node::EMPTY) {
            let product = self.concat(left, right, budget)?;
            sum = self.union(sum, product, budget)?;
        }
        Ok(sum)
    }

    /// Keeps what `roots` need and drops the tables.
    pub fn freeze(&self, roots: &[Node]) -> Sliced {
        let mut needed = vec![false; self.nodes.count()];
        for root in roots.iter() {
            needed[root.index()] = true;
        }
        for node in (LEAVES..self.nodes.count()).rev() {
            if needed[node] {
                for edge in self.nodes.edges(Node(node as u32)).iter() {
                    needed[edge.1.index()] = true;
                }
            }
        }
        let mut nodes = Nodes::default();
        let mut renamed = self.nodes.all().collect::<Vec<_>>();
        let mut edges = Vec::new();
        for node in self.nodes.all().skip(LEAVES).filter(|node| needed[node.index()]) {
            edges.clear();
            edges.extend(self.nodes.edges(node).iter().map(|&(symbol, to)| (symbol, renamed[to.index()])));
            renamed[node.index()] = nodes.push(&edges);
        }
        Sliced { nodes, roots: roots.iter().map(|root| renamed[root.index()]).collect() }
    }
}
