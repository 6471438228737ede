//! Pushdown automata in every textbook convention. The top of a stack is on the left.

use super::automaton::fresh_name;
use super::{Alphabet, Cfg, Item, StackSymbol, State, States, Word, symbols};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// When a pushdown automaton accepts, once it has read its input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Acceptance {
    /// In a final state.
    FinalState,
    /// With an empty stack.
    EmptyStack,
    /// In a final state with an empty stack.
    Both,
}

impl Acceptance {
    pub fn holds(self, in_final_state: bool, stack_is_empty: bool) -> bool {
        match self {
            Acceptance::FinalState => in_final_state,
            Acceptance::EmptyStack => stack_is_empty,
            Acceptance::Both => in_final_state && stack_is_empty,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    pub from: State,
    pub read: Word,
    pub pop: Vec<StackSymbol>,
    pub push: Vec<StackSymbol>,
    pub to: State,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Pda {
    pub states: States,
    pub stack_names: Vec<String>,
    pub bottom: Option<StackSymbol>,
    pub moves: Vec<Move>,
    pub accept: Acceptance,
}

impl Pda {
    pub fn new(accept: Acceptance) -> Self {
        Pda { states: States::default(), stack_names: Vec::new(), bottom: None, moves: Vec::new(), accept }
    }

    /// Adds a stack symbol called `stem`, with primes if that name is taken.
    pub fn fresh_symbol(&mut self, stem: &str) -> StackSymbol {
        self.stack_names.push(fresh_name(stem, &self.stack_names));
        StackSymbol::new(self.stack_names.len() - 1)
    }

    /// Adds a move that reads nothing.
    pub fn add_silent(&mut self, from: State, pop: &[StackSymbol], push: &[StackSymbol], to: State) {
        self.moves.push(Move { from, read: Vec::new(), pop: pop.to_vec(), push: push.to_vec(), to });
    }

    pub fn leaving(&self) -> Vec<Vec<usize>> {
        self.states.leaving(self.moves.iter().map(|step| step.from))
    }

    /// Two different moves that can apply in one configuration.
    pub fn conflict(&self) -> Option<(usize, usize)> {
        fn overlap<T: PartialEq>(left: &[T], right: &[T]) -> bool {
            left.iter().zip(right).all(|(left, right)| left == right)
        }
        let leaving = self.leaving();
        for (index, step) in self.moves.iter().enumerate() {
            for &earlier in leaving[step.from.index()].iter().take_while(|&&earlier| earlier < index) {
                let other = &self.moves[earlier];
                if other != step && overlap(&other.read, &step.read) && overlap(&other.pop, &step.pop) {
                    return Some((earlier, index));
                }
            }
        }
        None
    }

    /// The same language with one start state and a new bottom symbol, which is popped exactly on entering the only
    /// final state. The result accepts the same words in all three modes.
    pub fn accepting_by(&self, accept: Acceptance) -> Pda {
        let mut pda = Pda { accept, ..self.clone() };
        let floor = pda.fresh_symbol("⊥");
        let start = pda.states.fresh("start");
        let end = pda.states.fresh("done");
        let initial: Vec<StackSymbol> = self.bottom.into_iter().chain([floor]).collect();
        for &old in &self.states.starts {
            pda.add_silent(start, &[floor], &initial, old);
        }
        if self.accept == Acceptance::FinalState {
            let drain = pda.states.fresh("drain");
            for state in self.states.finals() {
                pda.add_silent(state, &[], &[], drain);
            }
            for top in 0..self.stack_names.len() {
                pda.add_silent(drain, &[StackSymbol::new(top)], &[], drain);
            }
            pda.add_silent(drain, &[floor], &[], end);
        } else {
            let may_end = self.states.all().filter(|&state| self.accept.holds(self.states.accepts(state), true));
            for state in may_end {
                pda.add_silent(state, &[floor], &[], end);
            }
        }
        pda.states.accepting = pda.states.all().map(|state| state == end).collect();
        pda.states.starts = vec![start];
        pda.bottom = Some(floor);
        pda
    }

    /// The one-state automaton that expands variables on its stack and matches terminals against the input.
    pub fn from_cfg(cfg: &Cfg, alphabet: &Alphabet) -> Pda {
        let mut pda = Pda { stack_names: cfg.names.clone(), ..Pda::new(Acceptance::EmptyStack) };
        let state = pda.states.add("q", false);
        pda.states.starts.push(state);
        pda.bottom = Some(StackSymbol::new(cfg.start.index()));
        let stand_in = |symbol| {
            let name = alphabet.name(symbol);
            let plain = name.chars().all(char::is_alphanumeric);
            pda.fresh_symbol(&if plain { name.to_owned() } else { format!("T_{}", symbol.index()) })
        };
        let letters: Vec<StackSymbol> = symbols(alphabet.width()).map(stand_in).collect();
        let stacked = |item: &Item| match *item {
            Item::Terminal(symbol) => letters[symbol.index()],
            Item::Variable(variable) => StackSymbol::new(variable.index()),
        };
        for rule in &cfg.rules {
            let body: Vec<StackSymbol> = rule.body.iter().map(stacked).collect();
            pda.add_silent(state, &[stacked(&Item::Variable(rule.head))], &body, state);
        }
        for (symbol, &top) in symbols(alphabet.width()).zip(&letters) {
            pda.moves.push(Move { from: state, read: vec![symbol], pop: vec![top], push: Vec::new(), to: state });
        }
        pda
    }
}
