//! Runs a pushdown automaton.
//!
//! [`accepts`] keeps all stacks at once in a graph: the paths from the node of a (state, position) to the floor spell
//! the stacks possible there. The graph is finite even if the automaton pushes for ever, so the answer is exact.

use crate::model::pda::Move;
use crate::model::{Budget, Interner, Pda, StackSymbol, State, Symbol, Work};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Floor,
    Top(State, usize),
    /// Within what a move, made at a position, has pushed.
    Inside {
        step: usize,
        position: usize,
        depth: usize,
    },
}

type Edge = (Option<StackSymbol>, Node);

#[derive(Default)]
struct Stacks {
    edges: FxHashMap<Node, Vec<Edge>>,
    known: FxHashSet<(Node, Edge)>,
}

impl Stacks {
    fn add(&mut self, from: Node, edge: Edge) {
        if self.known.insert((from, edge)) {
            self.edges.entry(from).or_default().push(edge);
        }
    }

    fn below(&self, node: Node) -> impl Iterator<Item = Edge> {
        self.edges.get(&node).into_iter().flatten().copied()
    }

    /// The nodes that spell the same stacks as those given, or some of them.
    fn closure(&self, nodes: Vec<Node>, budget: &mut Budget) -> Work<Vec<Node>> {
        let mut seen = Interner::default();
        nodes.into_iter().for_each(|node| _ = seen.intern(node));
        for entry in 0.. {
            let Some(&node) = seen.get(entry) else { break };
            budget.spend(4 + self.below(node).count())?;
            self.below(node).filter(|edge| edge.0.is_none()).for_each(|edge| _ = seen.intern(edge.1));
        }
        Ok(seen.into_values())
    }

    fn apply(&mut self, index: usize, step: &Move, position: usize, budget: &mut Budget) -> Work<()> {
        let mut rests = vec![Node::Top(step.from, position)];
        for &symbol in &step.pop {
            let closed = self.closure(rests, budget)?;
            rests = closed
                .into_iter()
                .flat_map(|node| self.below(node))
                .filter(|edge| edge.0 == Some(symbol))
                .map(|edge| edge.1)
                .collect();
        }
        budget.spend(1 + 4 * rests.len() + step.push.len())?;
        let mut node = Node::Top(step.to, position + step.read.len());
        for (depth, &symbol) in step.push.iter().enumerate().rev().skip(1).rev().filter(|_| !rests.is_empty()) {
            let inside = Node::Inside { step: index, position, depth };
            self.add(node, (Some(symbol), inside));
            node = inside;
        }
        rests.into_iter().for_each(|rest| self.add(node, (step.push.last().copied(), rest)));
        Ok(())
    }
}

pub fn accepts(pda: &Pda, word: &[Symbol], budget: &mut Budget) -> Work<bool> {
    let mut stacks = Stacks::default();
    pda.states.starts.iter().for_each(|&start| stacks.add(Node::Top(start, 0), (pda.bottom, Node::Floor)));
    for position in 0..=word.len() {
        let mut known = 0;
        while std::mem::replace(&mut known, stacks.known.len()) != stacks.known.len() {
            budget.spend(pda.moves.len())?;
            for (index, step) in pda.moves.iter().enumerate() {
                if word[position..].starts_with(&step.read)
                    && stacks.edges.contains_key(&Node::Top(step.from, position))
                {
                    stacks.apply(index, step, position, budget)?;
                }
            }
        }
    }
    for state in pda.states.all().filter(|&state| stacks.edges.contains_key(&Node::Top(state, word.len()))) {
        let can_be_empty = stacks.closure(vec![Node::Top(state, word.len())], budget)?.contains(&Node::Floor);
        if pda.accept.holds(pda.states.accepts(state), can_be_empty) {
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
        let follow = |(index, step): (usize, &Move)| {
            let rest = self.stack.strip_prefix(&step.pop[..])?;
            let applies = step.from == self.state && word[self.read..].starts_with(&step.read);
            applies.then(|| {
                (
                    index,
                    Configuration {
                        state: step.to,
                        read: self.read + step.read.len(),
                        stack: [&step.push, rest].concat(),
                    },
                )
            })
        };
        pda.moves.iter().enumerate().filter_map(follow).collect()
    }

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

pub fn search(pda: &Pda, word: &[Symbol], budget: &mut Budget) -> Run {
    let (mut seen, mut run, mut best) = (Interner::default(), Run::default(), 0);
    Configuration::initial(pda).for_each(|start| _ = seen.intern(start));
    let mut came_from: Vec<Option<(usize, usize)>> = vec![None; seen.len()];
    for entry in 0.. {
        run.exhaustive = entry == seen.len();
        let Some(at) = seen.get(entry).filter(|_| !run.accepted) else { break };
        run.accepted = at.accepts(pda, word);
        if run.accepted || (at.read, seen[best].stack.len()) > (seen[best].read, at.stack.len()) {
            best = entry;
        }
        let successors = at.successors(pda, word);
        if budget
            .spend(pda.moves.len() + successors.iter().map(|(_, next)| 32 + next.stack.len()).sum::<usize>())
            .is_err()
        {
            break;
        }
        for (step, next) in successors {
            if seen.intern(next) == came_from.len() {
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
