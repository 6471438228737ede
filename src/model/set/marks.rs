//! Automata whose symbols carry a mark for each cut.

use super::logic::{Attempt, Cut, Unsupported};
use crate::model::{Budget, Dfa, Symbol, symbols};
use std::collections::BTreeSet;

/// The table of an automaton doubles with each mark.
const MOST_MARKS: usize = 9;

/// The marks on one symbol, or those seen so far, as one bit for each cut.
pub type Marks = usize;

/// How a symbol and its marks are numbered.
#[derive(Clone, PartialEq)]
pub struct Tracks {
    /// In order, and without the ends of the word.
    pub cuts: Vec<Cut>,
    pub width: usize,
}

impl Tracks {
    pub fn new(cuts: BTreeSet<Cut>, width: usize) -> Attempt<Tracks> {
        if cuts.len() > MOST_MARKS { Err(Unsupported) } else { Ok(Tracks { cuts: cuts.into_iter().collect(), width }) }
    }

    pub fn letters(&self) -> usize {
        self.width << self.cuts.len()
    }

    pub fn split(&self, letter: Symbol) -> (Symbol, Marks) {
        (Symbol::new(letter.index() % self.width), letter.index() / self.width)
    }

    pub fn mark(&self, cut: Cut) -> Marks {
        self.cuts.iter().position(|&own| own == cut).map_or(0, |index| 1 << index)
    }

    /// For each letter, what it is to an automaton with other tracks.
    pub fn seen_by(&self, other: &Tracks) -> Vec<Symbol> {
        let convert = |letter| {
            let (symbol, marks) = self.split(letter);
            let kept = other.cuts.iter().filter(|&&cut| marks & self.mark(cut) != 0).map(|&cut| other.mark(cut));
            Symbol::new(kept.sum::<Marks>() * self.width + symbol.index())
        };
        symbols(self.letters()).map(convert).collect()
    }
}

/// What is surely true and what is possibly true, as minimal automata.
#[derive(Clone)]
pub struct Estimate {
    pub tracks: Tracks,
    pub sure: Dfa,
    pub possible: Dfa,
}

impl Estimate {
    pub fn is_exact(&self) -> bool {
        self.sure == self.possible
    }
}

pub fn minimal(dfa: &Dfa, budget: &mut Budget) -> Attempt<Dfa> {
    budget.spend(dfa.next.len())?;
    Ok(dfa.minimal())
}
