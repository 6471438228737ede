//! A set of values as a deterministic automaton over their binary digits, lowest digits first.
//!
//! The invariant of every operation is that leading zeros do not matter: a word is accepted exactly if it is with a
//! letter of zeros added at its end. A product costs the product of the sizes. Forgetting unknowns is a subset
//! construction, and can be exponential.

use super::diagram::{Diagram, Diagrams, Node, WORK_OF_A_NODE};
use crate::model::linear::{Unknown, Values};
use crate::model::{Budget, Exhausted, Interner, State, Work, graph};
use rustc_hash::FxHashMap;
use std::collections::{BTreeSet, VecDeque};

const START: State = State::new(0);
/// A node of a projection also keeps its set of options, beside the work of its members.
const WORK_OF_A_SET: usize = 12;
/// Sorting and looking up a known set is quick, so several options make a unit of work.
const OPTIONS_TO_A_UNIT: usize = 4;

/// The values that satisfy a formula. Every state can be reached from the first.
#[derive(Clone, Debug)]
pub struct Solutions {
    pub(super) diagrams: Diagrams,
    pub(super) moves: Vec<Diagram>,
    pub(super) accepting: Vec<bool>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Junction {
    And,
    Or,
}

impl Junction {
    /// The truth of one side that settles the whole.
    fn decisive(self) -> bool {
        self == Junction::Or
    }

    fn of(self, left: bool, right: bool) -> bool {
        match self {
            Junction::And => left && right,
            Junction::Or => left || right,
        }
    }
}

impl Solutions {
    pub(super) fn without_states() -> Solutions {
        Solutions { diagrams: Diagrams::default(), moves: Vec::new(), accepting: Vec::new() }
    }

    /// The solutions of a junction of no parts.
    pub(super) fn neutral(junction: Junction) -> Solutions {
        let mut diagrams = Diagrams::default();
        let moves = vec![diagrams.leaf(START)];
        Solutions { diagrams, moves, accepting: vec![!junction.decisive()] }
    }

    pub fn is_empty(&self) -> bool {
        !self.accepting.contains(&true)
    }

    pub fn contains(&self, values: &Values) -> bool {
        let digits = u64::BITS - values.largest().leading_zeros();
        let mut state = START;
        for digit in 0..digits {
            state = self.diagrams.follow(self.moves[state.index()], |unknown| values.get(unknown) >> digit & 1 == 1);
        }
        self.accepting[state.index()]
    }

    /// A solution with as few digits as any. It is `Exhausted` if that is more than 64.
    pub fn example(&self) -> Work<Option<Values>> {
        // How each state was first reached: from where, and by the letter in which these unknowns have a 1.
        let mut arrivals: FxHashMap<State, (State, Vec<Unknown>)> = FxHashMap::default();
        let mut seen = vec![false; self.diagrams.nodes().len()];
        let mut queue = VecDeque::from([START]);
        while let Some(state) = queue.pop_front() {
            if self.accepting[state.index()] {
                return values_on_way_to(state, &arrivals).map(Some);
            }
            let mut pending = vec![(self.moves[state.index()], Vec::new())];
            while let Some((diagram, ones)) = pending.pop() {
                if seen[diagram.index()] {
                    continue;
                }
                seen[diagram.index()] = true;
                match self.diagrams.node(diagram) {
                    Node::Leaf(START) => {}
                    Node::Leaf(next) => {
                        arrivals.insert(next, (state, ones));
                        queue.push_back(next);
                    }
                    Node::Branch(unknown, [zero, one]) => {
                        pending.push((one, [&ones[..], &[unknown]].concat()));
                        pending.push((zero, ones));
                    }
                }
            }
        }
        Ok(None)
    }

    pub(super) fn complement(mut self) -> Solutions {
        for accepts in &mut self.accepting {
            *accepts = !*accepts;
        }
        self
    }

    pub(super) fn joined(&self, junction: Junction, other: &Solutions, budget: &mut Budget) -> Work<Solutions> {
        let mut product = Product {
            sides: [self, other],
            junction,
            pairs: Interner::default(),
            known: FxHashMap::default(),
            result: Solutions::without_states(),
        };
        product.pairs.intern(Some([START; 2]));
        while let Some(&pair) = product.pairs.get(product.result.moves.len()) {
            let (moves, accepts) = match pair {
                None => (product.state(None), junction.decisive()),
                Some([left, right]) => {
                    let moves = product.moves([self.moves[left.index()], other.moves[right.index()]], budget)?;
                    (moves, junction.of(self.accepting[left.index()], other.accepting[right.index()]))
                }
            };
            product.result.moves.push(moves);
            product.result.accepting.push(accepts);
        }
        product.result.minimal(budget)
    }

    /// The values of the other unknowns that some values of `hidden` complete to a solution.
    pub(super) fn forgetting(&self, hidden: &BTreeSet<Unknown>, budget: &mut Budget) -> Work<Solutions> {
        let accepting = self.accepting_after_zeros(hidden);
        let mut projection = Projection {
            source: self,
            hidden,
            subsets: Interner::default(),
            known: FxHashMap::default(),
            result: Solutions::without_states(),
        };
        projection.subsets.intern(vec![START]);
        while let Some(subset) = projection.subsets.get(projection.result.moves.len()) {
            projection.result.accepting.push(subset.iter().any(|state| accepting[state.index()]));
            let options = subset.iter().map(|state| self.moves[state.index()]).collect();
            let moves = projection.moves(options, budget)?;
            projection.result.moves.push(moves);
        }
        projection.result.minimal(budget)
    }

    /// A hidden value may have more digits than all the others, so a state accepts if it can reach acceptance while
    /// the others read zeros.
    fn accepting_after_zeros(&self, hidden: &BTreeSet<Unknown>) -> Vec<bool> {
        // The graph runs backwards. Its nodes are the states, and then those of the diagrams.
        let states = self.moves.len();
        let mut sources = vec![Vec::new(); states + self.diagrams.nodes().len()];
        for (state, moves) in self.moves.iter().enumerate() {
            sources[states + moves.index()].push(state);
        }
        for (index, node) in self.diagrams.nodes().iter().enumerate() {
            match node {
                Node::Leaf(state) => sources[state.index()].push(states + index),
                Node::Branch(unknown, [zero, one]) => {
                    sources[states + zero.index()].push(states + index);
                    if hidden.contains(unknown) {
                        sources[states + one.index()].push(states + index);
                    }
                }
            }
        }
        graph::reachable(&sources, (0..states).filter(|&state| self.accepting[state]))
    }

    /// Moore's refinement. Classes are numbered as they first appear, so the start stays first.
    pub(super) fn minimal(self, budget: &mut Budget) -> Work<Solutions> {
        let mut class = vec![START; self.moves.len()];
        loop {
            budget.spend(self.moves.len() + self.diagrams.nodes().len())?;
            let (diagrams, images) = self.diagrams.renamed(|state| class[state.index()]);
            let mut signatures = Interner::default();
            let mut refined = Vec::with_capacity(class.len());
            for (moves, &accepts) in self.moves.iter().zip(&self.accepting) {
                refined.push(State::new(signatures.intern((images[moves.index()], accepts))));
            }
            if refined == class {
                let (moves, accepting) = signatures.iter().copied().unzip();
                return Ok(Solutions { diagrams, moves, accepting });
            }
            class = refined;
        }
    }

    /// Whether the diagram leads only to a state that never changes and has this truth.
    fn is_settled(&self, diagram: Diagram, truth: bool) -> bool {
        match self.diagrams.node(diagram) {
            Node::Leaf(state) => self.moves[state.index()] == diagram && self.accepting[state.index()] == truth,
            Node::Branch(..) => false,
        }
    }
}

fn values_on_way_to(mut state: State, arrivals: &FxHashMap<State, (State, Vec<Unknown>)>) -> Work<Values> {
    let mut letters = Vec::new();
    while let Some((before, ones)) = arrivals.get(&state) {
        letters.push(ones);
        state = *before;
    }
    if letters.len() > u64::BITS as usize {
        return Err(Exhausted);
    }
    let mut values = Values::default();
    for (digit, ones) in letters.into_iter().rev().enumerate() {
        for &unknown in ones {
            values.set(unknown, values.get(unknown) | 1 << digit);
        }
    }
    Ok(values)
}

struct Product<'a> {
    sides: [&'a Solutions; 2],
    junction: Junction,
    /// `None` stands for all pairs in which one side has settled the whole.
    pairs: Interner<Option<[State; 2]>>,
    known: FxHashMap<[Diagram; 2], Diagram>,
    result: Solutions,
}

impl Product<'_> {
    fn state(&mut self, pair: Option<[State; 2]>) -> Diagram {
        self.result.diagrams.leaf(State::new(self.pairs.intern(pair)))
    }

    fn moves(&mut self, both: [Diagram; 2], budget: &mut Budget) -> Work<Diagram> {
        let [left, right] = self.sides;
        let decisive = self.junction.decisive();
        if left.is_settled(both[0], decisive) || right.is_settled(both[1], decisive) {
            return Ok(self.state(None));
        }
        if let Some(&known) = self.known.get(&both) {
            return Ok(known);
        }
        budget.spend(WORK_OF_A_NODE)?;
        let firsts = [left.diagrams.first(both[0]), right.diagrams.first(both[1])];
        let diagram = match firsts.into_iter().flatten().min() {
            None => {
                self.state(Some([left.diagrams.follow(both[0], |_| false), right.diagrams.follow(both[1], |_| false)]))
            }
            Some(unknown) => {
                let [left_zero, left_one] = left.diagrams.given(both[0], unknown);
                let [right_zero, right_one] = right.diagrams.given(both[1], unknown);
                let zero = self.moves([left_zero, right_zero], budget)?;
                let one = self.moves([left_one, right_one], budget)?;
                self.result.diagrams.branch(unknown, [zero, one])
            }
        };
        self.known.insert(both, diagram);
        Ok(diagram)
    }
}

struct Projection<'a> {
    source: &'a Solutions,
    hidden: &'a BTreeSet<Unknown>,
    subsets: Interner<Vec<State>>,
    known: FxHashMap<Vec<Diagram>, Diagram>,
    result: Solutions,
}

impl Projection<'_> {
    /// The moves to the set of all states that any of `options` leads to.
    fn moves(&mut self, mut options: Vec<Diagram>, budget: &mut Budget) -> Work<Diagram> {
        budget.spend(1 + options.len() / OPTIONS_TO_A_UNIT)?;
        options.retain(|&option| !self.source.is_settled(option, false));
        options.sort_unstable();
        options.dedup();
        if let Some(&known) = self.known.get(&options) {
            return Ok(known);
        }
        budget.spend(WORK_OF_A_SET + options.len())?;
        let diagrams = &self.source.diagrams;
        let diagram = match options.iter().filter_map(|&option| diagrams.first(option)).min() {
            None => {
                let mut subset: Vec<State> = options.iter().map(|&leaf| diagrams.follow(leaf, |_| false)).collect();
                subset.sort_unstable();
                self.result.diagrams.leaf(State::new(self.subsets.intern(subset)))
            }
            Some(unknown) if self.hidden.contains(&unknown) => {
                self.moves(options.iter().flat_map(|&option| diagrams.given(option, unknown)).collect(), budget)?
            }
            Some(unknown) => {
                let given =
                    |digit: usize| options.iter().map(|&option| diagrams.given(option, unknown)[digit]).collect();
                let zero = self.moves(given(0), budget)?;
                let one = self.moves(given(1), budget)?;
                self.result.diagrams.branch(unknown, [zero, one])
            }
        };
        self.known.insert(options, diagram);
        Ok(diagram)
    }
}
