//! Regular expressions, and their automata.
//!
//! The automaton is Thompson's, with fewer ε-moves: each part is laid between two given states, which the parts of a
//! union share. Its size is linear in the expression once counted repetitions are written out.

use super::{Budget, Nfa, State, Symbol, Work};

/// A node adds about one state, with its row of moves.
const WORK_OF_A_NODE: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Regex {
    Letter(Symbol),
    /// With no parts this is ε.
    Concat(Vec<Regex>),
    /// With no parts this is ∅.
    Union(Vec<Regex>),
    /// At least `min` copies, and at most `max` if there is one.
    Repeat {
        inner: Box<Regex>,
        min: usize,
        max: Option<usize>,
    },
}

impl Regex {
    pub const EPSILON: Regex = Regex::Concat(Vec::new());
    pub const NOTHING: Regex = Regex::Union(Vec::new());

    pub fn repeat(self, min: usize, max: Option<usize>) -> Regex {
        Regex::Repeat { inner: Box::new(self), min, max }
    }

    /// The number of nodes once counted repetitions are written out.
    pub fn expanded_size(&self) -> usize {
        match self {
            Regex::Letter(_) => 1,
            Regex::Concat(parts) | Regex::Union(parts) => {
                parts.iter().fold(1, |sum, part| sum.saturating_add(part.expanded_size()))
            }
            Regex::Repeat { inner, min, max } => {
                inner.expanded_size().saturating_mul(max.unwrap_or(*min).max(1)).saturating_add(1)
            }
        }
    }

    pub fn to_nfa(&self, budget: &mut Budget) -> Work<Nfa> {
        budget.spend(self.expanded_size().saturating_mul(WORK_OF_A_NODE))?;
        let (mut nfa, start, end) = Nfa::with_ends();
        self.connect(&mut nfa, start, end);
        Ok(nfa)
    }

    /// Adds paths from `from` to `to`, and no move into `from` or out of `to`, so callers may share those states.
    fn connect(&self, nfa: &mut Nfa, mut from: State, to: State) {
        match self {
            Regex::Letter(symbol) => nfa.add_edge(from, Some(*symbol), to),
            Regex::Union(parts) => {
                for part in parts {
                    part.connect(nfa, from, to);
                }
            }
            Regex::Concat(parts) => match parts.split_last() {
                None => nfa.add_edge(from, None, to),
                Some((last, others)) => {
                    for part in others {
                        from = part.append(nfa, from);
                    }
                    last.connect(nfa, from, to);
                }
            },
            Regex::Repeat { inner, min, max: Some(max) } => {
                for copies in 0..*max {
                    if copies >= *min {
                        nfa.add_edge(from, None, to);
                    }
                    from = inner.append(nfa, from);
                }
                nfa.add_edge(from, None, to);
            }
            Regex::Repeat { inner, min, max: None } => {
                // The last of the required copies is the one that loops.
                for _ in 1..*min {
                    from = inner.append(nfa, from);
                }
                let entry = nfa.add_state(false);
                let exit = inner.append(nfa, entry);
                nfa.add_edge(from, None, entry);
                nfa.add_edge(exit, None, entry);
                nfa.add_edge(if *min == 0 { entry } else { exit }, None, to);
            }
        }
    }

    /// Adds paths from `from` to a new state, and returns that.
    fn append(&self, nfa: &mut Nfa, from: State) -> State {
        let next = nfa.add_state(false);
        self.connect(nfa, from, next);
        next
    }
}
