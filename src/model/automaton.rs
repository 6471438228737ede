//! A finite automaton as written: named states, and moves that read any word.

use super::{Budget, Interner, Nfa, State, Symbol, Word, Work, graph, symbols};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// A move of the result allocates the word that it reads.
const WORK_OF_A_MOVE: usize = 8;

/// `stem`, with as many primes as set it apart from the `taken` names.
pub(super) fn fresh_name(stem: &str, taken: &[String]) -> String {
    let mut name = stem.to_owned();
    while taken.contains(&name) {
        name.push('\'');
    }
    name
}

/// The states of any kind of automaton.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct States {
    pub names: Vec<String>,
    pub starts: Vec<State>,
    pub accepting: Vec<bool>,
}

impl States {
    pub fn add(&mut self, name: impl Into<String>, accepting: bool) -> State {
        self.names.push(name.into());
        self.accepting.push(accepting);
        State::new(self.names.len() - 1)
    }

    /// Adds a state called `stem`, with primes if that name is taken.
    pub fn fresh(&mut self, stem: &str) -> State {
        self.add(fresh_name(stem, &self.names), false)
    }

    pub fn count(&self) -> usize {
        self.names.len()
    }

    pub fn all(&self) -> impl Iterator<Item = State> + Clone + use<> {
        (0..self.count()).map(State::new)
    }

    pub fn finals(&self) -> impl Iterator<Item = State> {
        self.all().filter(|&state| self.accepts(state))
    }

    pub fn accepts(&self, state: State) -> bool {
        self.accepting[state.index()]
    }

    pub fn name(&self, state: State) -> &str {
        &self.names[state.index()]
    }

    /// For each state, the positions of the moves that leave it.
    pub fn leaving(&self, sources: impl Iterator<Item = State>) -> Vec<Vec<usize>> {
        let mut leaving = vec![Vec::new(); self.count()];
        for (index, from) in sources.enumerate() {
            leaving[from.index()].push(index);
        }
        leaving
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    pub from: State,
    pub read: Word,
    pub to: State,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Automaton {
    pub states: States,
    pub edges: Vec<Edge>,
}

impl Automaton {
    /// States keep their ids; moves that read several symbols get extra states after them.
    pub fn to_nfa(&self) -> Nfa {
        let mut nfa = Nfa { starts: self.states.starts.clone(), ..Nfa::default() };
        for &accepting in &self.states.accepting {
            nfa.add_state(accepting);
        }
        for edge in &self.edges {
            nfa.add_path(edge.from, &edge.read, edge.to);
        }
        nfa
    }

    pub fn leaving(&self) -> Vec<Vec<usize>> {
        self.states.leaving(self.edges.iter().map(|edge| edge.from))
    }

    /// Two moves that read one symbol in one state and lead to different states.
    pub fn conflict(&self) -> Option<(usize, usize)> {
        let mut first = FxHashMap::default();
        for (index, edge) in self.edges.iter().enumerate() {
            let earlier = *first.entry((edge.from, &edge.read)).or_insert(index);
            if self.edges[earlier].to != edge.to {
                return Some((earlier, index));
            }
        }
        None
    }

    pub fn is_deterministic(&self) -> bool {
        self.states.starts.len() == 1 && self.edges.iter().all(|edge| edge.read.len() == 1) && self.conflict().is_none()
    }

    /// A state and a symbol on which it has no move.
    pub fn gap(&self, size: usize) -> Option<(State, Symbol)> {
        let leaving = self.leaving();
        let mut pairs = self.states.all().flat_map(|state| symbols(size).map(move |symbol| (state, symbol)));
        pairs.find(|&(state, symbol)| leaving[state.index()].iter().all(|&edge| self.edges[edge].read != [symbol]))
    }

    /// These states, and all that ε-moves lead to from them.
    pub fn closure(&self, states: impl IntoIterator<Item = State>) -> BTreeSet<State> {
        let reached = graph::reachable(&self.silent_successors(), states.into_iter().map(State::index));
        self.states.all().filter(|state| reached[state.index()]).collect()
    }

    /// The graph of the ε-moves.
    pub(super) fn silent_successors(&self) -> Vec<Vec<usize>> {
        let mut silent = vec![Vec::new(); self.states.count()];
        for edge in self.edges.iter().filter(|edge| edge.read.is_empty()) {
            silent[edge.from.index()].push(edge.to.index());
        }
        silent
    }

    pub fn reachable(&self) -> Vec<bool> {
        let targets = |edges: Vec<usize>| edges.into_iter().map(|edge| self.edges[edge].to.index()).collect();
        let successors: Vec<Vec<usize>> = self.leaving().into_iter().map(targets).collect();
        graph::reachable(&successors, self.states.starts.iter().map(|start| start.index()))
    }
}

impl Nfa {
    /// The same language without ε-moves, with only the states that can be reached, named `q0`, `q1`, ...
    pub fn without_epsilon(&self, budget: &mut Budget) -> Work<Automaton> {
        let silent = |row: &Vec<(Option<Symbol>, State)>| {
            row.iter().filter(|(read, _)| read.is_none()).map(|(_, to)| to.index()).collect()
        };
        let silent: Vec<Vec<usize>> = self.edges.iter().map(silent).collect();
        let mut result = Automaton::default();
        let mut kept = Interner::default();
        result.states.starts = self.starts.iter().map(|&start| State::new(kept.intern(start))).collect();
        while let Some(&state) = kept.get(result.states.count()) {
            budget.spend(self.size())?;
            let closure = graph::reachable(&silent, [state.index()]);
            let members = || (0..self.size()).filter(|&member| closure[member]);
            let name = format!("q{}", result.states.count());
            let from = result.states.add(name, members().any(|member| self.accepting[member]));
            let mut moves: Vec<_> =
                members().flat_map(|member| &self.edges[member]).filter_map(|&(read, to)| Some((read?, to))).collect();
            moves.sort();
            moves.dedup();
            budget.spend(moves.len() * WORK_OF_A_MOVE)?;
            let edge = |(read, to)| Edge { from, read: vec![read], to: State::new(kept.intern(to)) };
            result.edges.extend(moves.into_iter().map(edge));
        }
        Ok(result)
    }
}
