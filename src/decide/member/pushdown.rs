//! Runs a pushdown automaton.
//!
//! [`accepts`] keeps all stacks at once in a graph: the paths from the node of a (state, position) to the floor spell
//! the stacks possible there. The graph is finite even if the automaton pushes for ever, so the answer is exact, and it
//! takes polynomial time. [`search`] goes through single configurations instead. It may never end by itself, but it
//! gives a run that can be shown.

use crate::model::pda::Move;
use crate::model::{Budget, Interner, Pda, StackSymbol, State, Symbol, Work};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

/// Room for a short word's graph, so that the tables seldom grow.
const USUAL_NODES: usize = 28;
/// Meeting a node, or adding an edge to it, looks it up in a table.
const WORK_OF_A_NODE: usize = 4;
/// A configuration is allocated, hashed and kept, beside the work of its stack.
const WORK_OF_A_CONFIGURATION: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Top(State, usize),
    /// Within what a move, made at a position, has pushed.
    Inside {
        step: usize,
        position: usize,
        depth: usize,
    },
}

/// The number of a place, or the floor.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node(u32);

const FLOOR: Node = Node(0);

/// An edge, in the list of those that leave one node.
#[derive(Clone, Copy)]
struct Edge {
    symbol: Option<StackSymbol>,
    to: Node,
    earlier: Option<u32>,
}

#[derive(Clone, Copy, Default)]
struct Entry {
    last_edge: Option<u32>,
    /// The number of the last closure that met this node.
    met_by: u64,
}

struct Stacks {
    nodes: FxHashMap<Place, Node>,
    entries: Vec<Entry>,
    edges: Vec<Edge>,
    known: FxHashSet<(Node, Option<StackSymbol>, Node)>,
    closures: u64,
    /// The nodes that a move has come to so far, and their closure.
    reached: Vec<Node>,
    closed: Vec<Node>,
}

impl Stacks {
    fn new() -> Stacks {
        let mut entries = Vec::with_capacity(USUAL_NODES);
        entries.push(Entry::default());
        Stacks {
            nodes: FxHashMap::with_capacity_and_hasher(USUAL_NODES, FxBuildHasher),
            entries,
            edges: Vec::with_capacity(USUAL_NODES),
            known: FxHashSet::with_capacity_and_hasher(USUAL_NODES, FxBuildHasher),
            closures: 0,
            reached: Vec::new(),
            closed: Vec::new(),
        }
    }

    /// The node of a place. The caller gives a new one an edge, so a node that exists stands for some stack.
    fn node(&mut self, place: Place) -> Node {
        *self.nodes.entry(place).or_insert_with(|| {
            self.entries.push(Entry::default());
            Node(self.entries.len() as u32 - 1)
        })
    }

    fn add(&mut self, from: Node, symbol: Option<StackSymbol>, to: Node) {
        if self.known.insert((from, symbol, to)) {
            let earlier = self.entries[from.0 as usize].last_edge.replace(self.edges.len() as u32);
            self.edges.push(Edge { symbol, to, earlier });
        }
    }

    /// Follows `top` from the nodes that were reached. Edges without a symbol are followed on the way, and `closed`
    /// holds the nodes that those lead to.
    fn pop(&mut self, top: Option<StackSymbol>, budget: &mut Budget) -> Work<()> {
        self.closures += 1;
        self.closed.clear();
        for index in 0..self.reached.len() {
            self.meet(self.reached[index]);
        }
        self.reached.clear();
        let mut done = 0;
        while let Some(&node) = self.closed.get(done) {
            budget.spend(WORK_OF_A_NODE)?;
            let mut next = self.entries[node.0 as usize].last_edge;
            while let Some(index) = next {
                budget.spend(1)?;
                let edge = self.edges[index as usize];
                if edge.symbol.is_none() {
                    self.meet(edge.to);
                } else if edge.symbol == top {
                    self.reached.push(edge.to);
                }
                next = edge.earlier;
            }
            done += 1;
        }
        Ok(())
    }

    fn meet(&mut self, node: Node) {
        let entry = &mut self.entries[node.0 as usize];
        if entry.met_by != self.closures {
            entry.met_by = self.closures;
            self.closed.push(node);
        }
    }

    /// Makes the move with this `index` from every stack that its state has at the position.
    fn apply(&mut self, index: usize, step: &Move, position: usize, budget: &mut Budget) -> Work<()> {
        let Some(&top) = self.nodes.get(&Place::Top(step.from, position)) else { return Ok(()) };
        self.reached.clear();
        self.reached.push(top);
        for &symbol in &step.pop {
            self.pop(Some(symbol), budget)?;
        }
        budget.spend(1 + WORK_OF_A_NODE * self.reached.len() + step.push.len())?;
        if self.reached.is_empty() {
            return Ok(());
        }
        let mut node = self.node(Place::Top(step.to, position + step.read.len()));
        for depth in 1..step.push.len() {
            let inside = self.node(Place::Inside { step: index, position, depth });
            self.add(node, Some(step.push[depth - 1]), inside);
            node = inside;
        }
        for rest in 0..self.reached.len() {
            self.add(node, step.push.last().copied(), self.reached[rest]);
        }
        Ok(())
    }

    fn can_be_empty(&mut self, top: Node, budget: &mut Budget) -> Work<bool> {
        self.reached.clear();
        self.reached.push(top);
        self.pop(None, budget)?;
        Ok(self.closed.contains(&FLOOR))
    }
}

pub fn accepts(pda: &Pda, word: &[Symbol], budget: &mut Budget) -> Work<bool> {
    let mut stacks = Stacks::new();
    for &start in &pda.states.starts {
        let top = stacks.node(Place::Top(start, 0));
        stacks.add(top, pda.bottom, FLOOR);
    }
    for position in 0..=word.len() {
        let mut known = 0;
        while known != stacks.edges.len() {
            known = stacks.edges.len();
            budget.spend(pda.moves.len())?;
            for (index, step) in pda.moves.iter().enumerate() {
                if word[position..].starts_with(&step.read) {
                    stacks.apply(index, step, position, budget)?;
                }
            }
        }
    }
    for state in pda.states.all() {
        if let Some(&top) = stacks.nodes.get(&Place::Top(state, word.len()))
            && pda.accept.holds(pda.states.accepts(state), stacks.can_be_empty(top, budget)?)
        {
            return Ok(true);
        }
    }
    Ok(false)
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Configuration {
    pub state: State,
    pub read: usize,
    pub stack: Vec<StackSymbol>,
}

impl Configuration {
    pub fn initial(pda: &Pda) -> impl Iterator<Item = Configuration> {
        pda.states.starts.iter().map(|&state| Configuration { state, read: 0, stack: pda.bottom.into_iter().collect() })
    }

    /// The configurations one move on, each with its move.
    pub fn successors(&self, pda: &Pda, word: &[Symbol]) -> Vec<(usize, Configuration)> {
        let mut successors = Vec::new();
        for (index, step) in pda.moves.iter().enumerate() {
            if step.from == self.state
                && word[self.read..].starts_with(&step.read)
                && let Some(rest) = self.stack.strip_prefix(&step.pop[..])
            {
                let read = self.read + step.read.len();
                let stack = [&step.push, rest].concat();
                successors.push((index, Configuration { state: step.to, read, stack }));
            }
        }
        successors
    }

    /// Whether this configuration has read the word and accepts it.
    pub fn accepts(&self, pda: &Pda, word: &[Symbol]) -> bool {
        self.read == word.len() && pda.accept.holds(pda.states.accepts(self.state), self.stack.is_empty())
    }
}

/// A shortest accepting run, or failing that, one that gets as far as any that the search saw.
#[derive(Default)]
pub struct Run {
    pub accepted: bool,
    /// Every configuration was seen.
    pub exhaustive: bool,
    pub configurations: Vec<Configuration>,
    pub moves: Vec<usize>,
}

/// Goes through the configurations breadth first, as far as the budget allows.
pub fn search(pda: &Pda, word: &[Symbol], budget: &mut Budget) -> Run {
    let mut seen = Interner::default();
    let mut run = Run::default();
    let mut best = 0;
    for start in Configuration::initial(pda) {
        seen.intern(start);
    }
    let mut came_from: Vec<Option<(usize, usize)>> = vec![None; seen.len()];
    for entry in 0.. {
        run.exhaustive = entry == seen.len();
        if run.accepted || run.exhaustive {
            break;
        }
        let at = &seen[entry];
        run.accepted = at.accepts(pda, word);
        let so_far = &seen[best];
        let is_better = at.read > so_far.read || (at.read == so_far.read && at.stack.len() < so_far.stack.len());
        if run.accepted || is_better {
            best = entry;
        }
        let successors = at.successors(pda, word);
        let work_of_copies: usize = successors.iter().map(|(_, next)| WORK_OF_A_CONFIGURATION + next.stack.len()).sum();
        if budget.spend(pda.moves.len() + work_of_copies).is_err() {
            break;
        }
        for (step, next) in successors {
            if seen.insert(next) {
                came_from.push(Some((entry, step)));
            }
        }
    }
    run.configurations.extend(seen.get(best).cloned());
    while let Some(&Some((before, step))) = came_from.get(best) {
        run.moves.push(step);
        run.configurations.push(seen[before].clone());
        best = before;
    }
    run.moves.reverse();
    run.configurations.reverse();
    run
}
