//! Sets of words of one length, as nodes of one hash-consed acyclic automaton. Equal sets are the same node.

use crate::model::{Budget, Symbol, Word, Work};
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;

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
    ends: Vec<u32>,
    edges: Vec<Edge>,
}

impl Default for Nodes {
    fn default() -> Self {
        Nodes { ends: vec![0; 3], edges: Vec::new() }
    }
}

impl Nodes {
    pub fn count(&self) -> usize {
        self.ends.len() - 1
    }

    #[inline]
    fn range(&self, node: Node) -> std::ops::Range<usize> {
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

    fn push(&mut self, edges: &[Edge]) -> Node {
        self.edges.extend_from_slice(edges);
        self.ends.push(self.edges.len() as u32);
        Node(self.count() as u32 - 1)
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
                pending
                    .extend(self.edges(node).iter().rev().map(|&(symbol, to)| (to, [&word[..], &[symbol]].concat())));
            }
        })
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
    unique: HashTable<Node>,
    merges: [FxHashMap<(Node, Node), Node>; 3],
    concats: FxHashMap<(Node, Node), Node>,
    /// The edges of the nodes under construction, innermost last.
    scratch: Vec<Edge>,
}

impl Store {
    /// The node with the edges that were pushed on the scratch stack since `from`.
    fn finish(&mut self, from: usize) -> Node {
        let Store { nodes, unique, scratch, .. } = self;
        let edges = &scratch[from..];
        if edges.is_empty() {
            return Node::EMPTY;
        }
        let hash = FxBuildHasher.hash_one(edges);
        let node = unique.find(hash, |&known| nodes.edges(known) == edges).copied().unwrap_or_else(|| {
            let node = nodes.push(edges);
            unique.insert_unique(hash, node, |&known| FxBuildHasher.hash_one(nodes.edges(known)));
            node
        });
        scratch.truncate(from);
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
        fn build(store: &mut Store, words: &[Word], place: usize) -> Node {
            if words.first().is_some_and(|word| word.len() == place) {
                return Node::EPSILON;
            }
            let groups = words.chunk_by(|left, right| left[place] == right[place]);
            let edges: Vec<Edge> = groups.map(|group| (group[0][place], build(store, group, place + 1))).collect();
            store.node(edges)
        }
        words.sort_unstable();
        build(self, &words, 0)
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

    fn merge(&mut self, merge: Merge, left: Node, right: Node, budget: &mut Budget) -> Work<Node> {
        if left == right || left == Node::EMPTY || right == Node::EMPTY {
            return Ok(match merge {
                Merge::Union => left.max(right),
                Merge::Intersection => left.min(right),
                Merge::Difference => {
                    if left == right {
                        Node::EMPTY
                    } else {
                        left
                    }
                }
            });
        }
        let key = if merge == Merge::Difference { (left, right) } else { (left.min(right), left.max(right)) };
        if let Some(&known) = self.merges[merge as usize].get(&key) {
            return Ok(known);
        }
        let (from, mut lefts, mut rights) = (self.scratch.len(), self.nodes.range(left), self.nodes.range(right));
        budget.spend(1 + (lefts.len() + rights.len()) / 8)?;
        let next_symbol =
            |nodes: &Nodes, range: &std::ops::Range<usize>| range.clone().next().map(|edge| nodes.edges[edge].0);
        while let Some(symbol) =
            next_symbol(&self.nodes, &lefts).into_iter().chain(next_symbol(&self.nodes, &rights)).min()
        {
            let take = |range: &mut std::ops::Range<usize>| match next_symbol(&self.nodes, range) == Some(symbol) {
                true => range.next().map_or(Node::EMPTY, |edge| self.nodes.edges[edge].1),
                false => Node::EMPTY,
            };
            let (left, right) = (take(&mut lefts), take(&mut rights));
            let child = self.merge(merge, left, right, budget)?;
            self.scratch.extend((child != Node::EMPTY).then_some((symbol, child)));
        }
        let node = self.finish(from);
        self.merges[merge as usize].insert(key, node);
        Ok(node)
    }

    pub fn concat(&mut self, left: Node, right: Node, budget: &mut Budget) -> Work<Node> {
        match (left, right) {
            (Node::EMPTY, _) | (_, Node::EMPTY) => return Ok(Node::EMPTY),
            (Node::EPSILON, other) | (other, Node::EPSILON) => return Ok(other),
            _ => {}
        }
        if let Some(&known) = self.concats.get(&(left, right)) {
            return Ok(known);
        }
        let (from, edges) = (self.scratch.len(), self.nodes.range(left));
        budget.spend(1 + edges.len() / 4)?;
        for edge in edges {
            let (symbol, child) = self.nodes.edges[edge];
            let child = self.concat(child, right, budget)?;
            self.scratch.push((symbol, child));
        }
        let node = self.finish(from);
        self.concats.insert((left, right), node);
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
        roots.iter().for_each(|root| needed[root.index()] = true);
        for node in (2..self.nodes.count()).rev() {
            if needed[node] {
                self.nodes.edges(Node(node as u32)).iter().for_each(|edge| needed[edge.1.index()] = true);
            }
        }
        let (mut nodes, mut renamed, mut edges) = (Nodes::default(), self.nodes.all().collect::<Vec<_>>(), Vec::new());
        for node in self.nodes.all().skip(2).filter(|node| needed[node.index()]) {
            edges.clear();
            edges.extend(self.nodes.edges(node).iter().map(|&(symbol, to)| (symbol, renamed[to.index()])));
            renamed[node.index()] = nodes.push(&edges);
        }
        Sliced { nodes, roots: roots.iter().map(|root| renamed[root.index()]).collect() }
    }
}
