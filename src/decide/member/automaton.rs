//! Runs a finite automaton by a breadth-first search of (state, position) pairs.
//!
//! Each pair is met once, so ε-cycles do no harm, and the cost is the number of moves times the word's length.

use crate::model::{Automaton, Budget, Interner, State, Symbol, Work};

/// A pair is hashed and stored, beside the work of its moves.
const WORK_OF_A_PAIR: usize = 4;

/// An accepting run if there is one, and otherwise one that gets as far as any.
pub struct Run {
    pub accepted: bool,
    pub start: Option<State>,
    /// The moves taken, as positions in the automaton's list.
    pub edges: Vec<usize>,
    /// How many symbols the run reads.
    pub read: usize,
}

pub fn run(automaton: &Automaton, leaving: &[Vec<usize>], word: &[Symbol], budget: &mut Budget) -> Work<Run> {
    let mut seen = Interner::default();
    for &start in &automaton.states.starts {
        seen.intern((start, 0));
    }
    let mut came_from: Vec<Option<(usize, usize)>> = vec![None; seen.len()];
    let mut best = 0;
    let mut accepted = false;
    for entry in 0.. {
        if accepted || entry == seen.len() {
            break;
        }
        let (state, position) = seen[entry];
        budget.spend(WORK_OF_A_PAIR + leaving[state.index()].len())?;
        accepted = position == word.len() && automaton.states.accepts(state);
        if accepted || position > seen[best].1 {
            best = entry;
        }
        for &index in &leaving[state.index()] {
            let edge = &automaton.edges[index];
            if word[position..].starts_with(&edge.read) && seen.insert((edge.to, position + edge.read.len())) {
                came_from.push(Some((entry, index)));
            }
        }
    }
    let read = seen.get(best).map_or(0, |&(_, position)| position);
    let mut edges = Vec::new();
    while let Some(&Some((before, edge))) = came_from.get(best) {
        edges.push(edge);
        best = before;
    }
    edges.reverse();
    Ok(Run { accepted, start: seen.get(best).map(|&(state, _)| state), edges, read })
}
