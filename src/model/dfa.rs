//! Deterministic automata as flat tables, and their products.

use super::{Automaton, Budget, Edge, Interner, Nfa, State, Symbol, Word, Work, symbols};

/// A new state is hashed and stored, beside the work of its row.
const WORK_OF_A_STATE: usize = 8;

/// A complete automaton. State 0 is [`Dfa::DEAD`], and symbols beyond the table lead there.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Dfa {
    pub width: usize,
    pub start: State,
    pub next: Vec<State>,
    pub accepting: Vec<bool>,
}

impl Dfa {
    pub const DEAD: State = State::new(0);

    pub fn size(&self) -> usize {
        self.accepting.len()
    }

    pub fn states(&self) -> impl Iterator<Item = State> + Clone + use<> {
        (0..self.size()).map(State::new)
    }

    #[inline]
    pub fn step(&self, from: State, symbol: Symbol) -> State {
        if symbol.index() < self.width { self.next[from.index() * self.width + symbol.index()] } else { Dfa::DEAD }
    }

    pub fn run(&self, from: State, word: &[Symbol]) -> State {
        word.iter().fold(from, |state, &symbol| self.step(state, symbol))
    }

    pub fn is_final(&self, state: State) -> bool {
        self.accepting[state.index()]
    }

    pub fn accepts(&self, word: &[Symbol]) -> bool {
        self.is_final(self.run(self.start, word))
    }

    /// The first word that is accepted from only one of two states, found breadth first.
    pub fn separating_word(&self, one: State, other: State) -> Option<Word> {
        let mut seen = Interner::default();
        seen.intern((one, other));
        let mut came_from: Vec<Option<(usize, Symbol)>> = vec![None];
        let mut entry = 0;
        while self.is_final(seen.get(entry)?.0) == self.is_final(seen[entry].1) {
            let (one, other) = seen[entry];
            for symbol in symbols(self.width) {
                if seen.insert((self.step(one, symbol), self.step(other, symbol))) {
                    came_from.push(Some((entry, symbol)));
                }
            }
            entry += 1;
        }
        let steps = std::iter::successors(came_from[entry], |&(before, _)| came_from[before]);
        let mut word: Word = steps.map(|(_, symbol)| symbol).collect();
        word.reverse();
        Some(word)
    }

    /// What [`Dfa::explore`] spends on each state.
    pub fn work_of_a_state(width: usize) -> usize {
        WORK_OF_A_STATE + width
    }
    /// Builds the automaton whose states are the values reachable from `start`; `None` is the dead state.
    pub fn explore<T: Clone + Eq + std::hash::Hash>(
        width: usize,
        start: T,
        step: impl Fn(&T, Symbol) -> Option<T>,
        accepts: impl Fn(&T) -> bool,
        budget: &mut Budget,
    ) -> Work<Dfa> {
        let mut dfa = Dfa { width, start: State::new(1), next: vec![Dfa::DEAD; width], accepting: vec![false] };
        let mut seen = Interner::default();
        seen.intern(start);
        while let Some(value) = seen.get(dfa.size() - 1).cloned() {
            budget.spend(Dfa::work_of_a_state(width))?;
            dfa.accepting.push(accepts(&value));
            let mut number = |next| State::new(seen.intern(next) + 1);
            dfa.next.extend(symbols(width).map(|symbol| step(&value, symbol).map_or(Dfa::DEAD, &mut number)));
        }
        Ok(dfa)
    }

    /// The product automaton over `width` symbols that accepts where `keep` says so.
    pub fn combine(&self, other: &Dfa, width: usize, keep: fn(bool, bool) -> bool, budget: &mut Budget) -> Work<Dfa> {
        let step = |&(left, right): &(State, State), symbol| Some((self.step(left, symbol), other.step(right, symbol)));
        let accepts = |&(left, right): &(State, State)| keep(self.is_final(left), other.is_final(right));
        Dfa::explore(width, (self.start, other.start), step, accepts, budget)
    }

    /// The words over the first `width` symbols that this automaton rejects.
    pub fn complement(&self, width: usize, budget: &mut Budget) -> Work<Dfa> {
        self.combine(self, width, |accepted, _| !accepted, budget)
    }

    pub fn to_nfa(&self) -> Nfa {
        let row = |from| {
            let moves = symbols(self.width).map(|symbol| (Some(symbol), self.step(from, symbol)));
            moves.filter(|&(_, to)| to != Dfa::DEAD).collect()
        };
        Nfa { starts: vec![self.start], accepting: self.accepting.clone(), edges: self.states().map(row).collect() }
    }

    /// The reachable part, complete, with states named in breadth-first order.
    pub fn to_automaton(&self) -> Automaton {
        let mut result = Automaton::default();
        let mut seen = Interner::default();
        result.states.starts.push(State::new(seen.intern(self.start)));
        while let Some(&state) = seen.get(result.states.count()) {
            let from = result.states.add(format!("q{}", result.states.count()), self.is_final(state));
            for symbol in symbols(self.width) {
                let to = State::new(seen.intern(self.step(state, symbol)));
                result.edges.push(Edge { from, read: vec![symbol], to });
            }
        }
        result
    }

    /// The table of a deterministic automaton as written: its state `i` becomes state `i + 1`.
    pub fn from_deterministic(automaton: &Automaton, width: usize) -> Dfa {
        let shifted = |state: State| State::new(state.index() + 1);
        let accepting: Vec<bool> = [false].into_iter().chain(automaton.states.accepting.iter().copied()).collect();
        let mut next = vec![Dfa::DEAD; accepting.len() * width];
        for edge in &automaton.edges {
            next[shifted(edge.from).index() * width + edge.read[0].index()] = shifted(edge.to);
        }
        Dfa { width, start: shifted(automaton.states.starts[0]), next, accepting }
    }
}
