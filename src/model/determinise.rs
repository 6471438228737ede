//! The subset construction.
//!
//! A state of the result is the set of states that the NFA can be in after some word. Only the sets that can be reached
//! are made, breadth first, and the empty set is the dead state. There can be exponentially many, so each spends from
//! the budget.

use super::{Budget, Dfa, Interner, Nfa, State, Work};

/// A new subset is allocated, hashed and stored, beside the work of its row.
const WORK_OF_A_SUBSET: usize = 24;
/// Looking for ε-moves is a scan of one array, so several moves make a unit of work.
const MOVES_TO_A_UNIT: usize = 2;

/// The subsets that have been met, and room for making the next.
struct Subsets<'a> {
    nfa: &'a Nfa,
    /// Whether a state reads or accepts. Subsets that differ only in other states are one state.
    matters: Vec<bool>,
    numbered: Interner<Box<[State]>>,
    /// A state has been seen in the current closure if its stamp is the current one, so nothing needs clearing.
    stamps: Vec<u32>,
    stamp: u32,
    members: Vec<State>,
}

impl<'a> Subsets<'a> {
    fn new(nfa: &'a Nfa) -> Self {
        let matters = |state: usize| nfa.accepting[state] || nfa.edges[state].iter().any(|(read, _)| read.is_some());
        let matters = (0..nfa.size()).map(matters).collect();
        let mut numbered = Interner::default();
        numbered.intern(Box::default());
        Subsets { nfa, matters, numbered, stamps: vec![0; nfa.size()], stamp: 0, members: Vec::new() }
    }

    /// The number of the subset that ε-moves lead to from the `pending` states, which it takes.
    #[inline]
    fn close(&mut self, pending: &mut Vec<State>, budget: &mut Budget) -> Work<State> {
        self.stamp += 1;
        self.members.clear();
        while let Some(state) = pending.pop() {
            if self.stamps[state.index()] == self.stamp {
                continue;
            }
            self.stamps[state.index()] = self.stamp;
            let row = &self.nfa.edges[state.index()];
            budget.spend(1 + row.len() / MOVES_TO_A_UNIT)?;
            pending.extend(row.iter().filter(|(read, _)| read.is_none()).map(|&(_, to)| to));
            if self.matters[state.index()] {
                self.members.push(state);
            }
        }
        self.members.sort_unstable();
        // Most subsets are known, and looking first saves their allocation.
        let number = match self.numbered.find(&self.members[..]) {
            Some(known) => known,
            None => self.numbered.intern(self.members[..].into()),
        };
        Ok(State::new(number))
    }
}

impl Nfa {
    pub fn determinise(&self, budget: &mut Budget) -> Work<Dfa> {
        let width = self.moves().filter_map(|(_, read, _)| read).max().map_or(0, |last| last.index() + 1);
        let mut subsets = Subsets::new(self);
        let start = subsets.close(&mut self.starts.clone(), budget)?;
        let mut dfa = Dfa { width, start, next: Vec::new(), accepting: Vec::new() };
        let mut targets = vec![Vec::new(); width];
        while let Some(current) = subsets.numbered.get(dfa.size()) {
            budget.spend(WORK_OF_A_SUBSET + width)?;
            dfa.accepting.push(current.iter().any(|state| self.accepting[state.index()]));
            for &(read, to) in current.iter().flat_map(|state| &self.edges[state.index()]) {
                if let Some(symbol) = read {
                    targets[symbol.index()].push(to);
                }
            }
            for pending in &mut targets {
                dfa.next.push(subsets.close(pending, budget)?);
            }
        }
        Ok(dfa)
    }
}
