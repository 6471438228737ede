//! A pattern as a row of blocks, read from left to right while gauges keep the counts that its condition needs.
//!
//! A position is the block and the gauges' values. If finitely many positions can be reached the language is regular;
//! otherwise their number still grows only polynomially with the length read.

use super::Property;
use crate::model::{Budget, Dfa, Interner, Nfa, State, Symbol, Word, Work, symbols};

#[derive(Clone, Debug, PartialEq)]
pub enum Block {
    Fixed(Word),
    /// Any number of copies.
    Loop(Word),
    /// Any word.
    Free,
    /// The reversal of what an earlier free block read.
    Mirror(usize),
}

/// Adds `weight` each time that a block completes `needle`, or on each of its steps if the needle is empty.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Term {
    pub block: usize,
    pub needle: Word,
    pub weight: i64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Counter {
    pub start: i64,
    pub terms: Vec<Term>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Test {
    Zero,
    NotNegative,
    /// Not negative after any step.
    NeverNegative,
    MultipleOf(i64),
    Is(Property),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Gauge {
    Count(Counter, Test),
    Automaton { block: usize, dfa: Dfa },
}

#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    Gauge(usize),
    Not(Box<Formula>),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

#[derive(Clone, Debug)]
pub struct Counting {
    pub(super) blocks: Vec<Block>,
    pub(super) gauges: Vec<Gauge>,
    pub(super) formula: Formula,
    pub(super) size: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Position {
    pub(super) block: usize,
    /// The last symbols of this block, as far as a needle can reach back.
    recent: Word,
    pub(super) values: Vec<i64>,
}

/// The value of a gauge that has failed for good.
const FAILED: i64 = i64::MIN;

impl Formula {
    /// Three-valued: `None` while the gauges that are known do not settle it.
    fn value(&self, gauge: &impl Fn(usize) -> Option<bool>) -> Option<bool> {
        let settled_by = |parts: &[Formula], decisive: bool| {
            let values: Vec<Option<bool>> = parts.iter().map(|part| part.value(gauge)).collect();
            if values.contains(&Some(decisive)) {
                Some(decisive)
            } else {
                (!values.contains(&None)).then_some(!decisive)
            }
        };
        match self {
            Formula::Gauge(index) => gauge(*index),
            Formula::Not(inner) => inner.value(gauge).map(|value| !value),
            Formula::All(parts) => settled_by(parts, false),
            Formula::Any(parts) => settled_by(parts, true),
        }
    }
}

impl Counter {
    /// What reading `word` within the block adds.
    pub(super) fn gain(&self, at: &Position, word: &[Symbol]) -> i64 {
        let seen = [&at.recent[..], word].concat();
        self.terms
            .iter()
            .filter(|term| term.block == at.block && seen.ends_with(&term.needle))
            .map(|term| term.weight)
            .sum()
    }

    /// The simplest value that the rest of the pattern cannot tell from `value`.
    fn settled(&self, test: Test, block: usize, value: i64) -> i64 {
        let to_come = || self.terms.iter().filter(|term| term.block >= block).map(|term| term.weight);
        match test {
            Test::MultipleOf(modulus) => value.rem_euclid(modulus),
            Test::Is(_) => value,
            _ if value < 0 && (test == Test::NeverNegative || to_come().all(|weight| weight < 0)) => FAILED,
            _ if value > 0 && to_come().all(|weight| weight > 0) => {
                if test == Test::Zero {
                    FAILED
                } else {
                    1
                }
            }
            _ => value,
        }
    }
}

impl Counting {
    pub fn has_mirror(&self) -> bool {
        self.blocks.iter().any(|block| matches!(block, Block::Mirror(_)))
    }

    pub fn start(&self) -> Position {
        let value = |gauge: &Gauge| match gauge {
            Gauge::Count(counter, test) => counter.settled(*test, 0, counter.start),
            Gauge::Automaton { dfa, .. } => dfa.start.index() as i64,
        };
        Position { block: 0, recent: Vec::new(), values: self.gauges.iter().map(value).collect() }
    }

    pub fn accepts(&self, at: &Position) -> bool {
        let holds = |index: usize| match (&self.gauges[index], at.values[index]) {
            (_, FAILED) => false,
            (Gauge::Automaton { dfa, .. }, state) => dfa.is_final(State::new(state as usize)),
            (Gauge::Count(_, Test::Zero | Test::MultipleOf(_)), value) => value == 0,
            (Gauge::Count(_, Test::NotNegative | Test::NeverNegative), value) => value >= 0,
            (Gauge::Count(_, Test::Is(property)), value) => property.holds(value),
        };
        at.block == self.blocks.len() && self.formula.value(&|index| Some(holds(index))) == Some(true)
    }

    /// What can be read next, and where it leads. Only a step into the next block can read nothing.
    pub fn steps(&self, at: &Position) -> Vec<(Word, Position)> {
        let (within, leaving) = match self.blocks.get(at.block) {
            None => return Vec::new(),
            Some(Block::Fixed(word)) => (Vec::new(), word.clone()),
            Some(Block::Loop(word)) => (vec![word.clone()], Vec::new()),
            Some(Block::Free | Block::Mirror(_)) => {
                (symbols(self.size).map(|symbol| vec![symbol]).collect(), Vec::new())
            }
        };
        let steps = within.into_iter().map(|word| (self.advance(at, &word, at.block), word));
        let possible =
            |to: &Position| self.formula.value(&|index| (to.values[index] == FAILED).then_some(false)) != Some(false);
        let steps = steps.chain([(self.advance(at, &[], at.block + 1), leaving)]);
        steps.filter(|(to, _)| possible(to)).map(|(to, word)| (word, to)).collect()
    }

    fn advance(&self, at: &Position, word: &[Symbol], block: usize) -> Position {
        let mut reach = 0;
        let value = |(gauge, &value): (&Gauge, &i64)| match gauge {
            _ if value == FAILED => FAILED,
            Gauge::Count(counter, test) => {
                let needles = counter.terms.iter().filter(|term| term.block == block).map(|term| term.needle.len());
                reach = needles.fold(reach, usize::max);
                counter.settled(*test, block, value + if word.is_empty() { 0 } else { counter.gain(at, word) })
            }
            Gauge::Automaton { block: own, dfa } if *own == at.block => match dfa.run(State::new(value as usize), word)
            {
                state if state == Dfa::DEAD || (block != *own && !dfa.is_final(state)) => FAILED,
                state => state.index() as i64,
            },
            Gauge::Automaton { .. } => value,
        };
        let values = self.gauges.iter().zip(&at.values).map(value).collect();
        let mut recent = if block == at.block { [&at.recent[..], word].concat() } else { Vec::new() };
        recent.drain(..recent.len().saturating_sub(reach.saturating_sub(1)));
        Position { block, recent, values }
    }

    /// The automaton of the positions, unless a counter runs away.
    pub fn to_nfa(&self, budget: &mut Budget) -> Work<Option<Nfa>> {
        if self.has_mirror() {
            return Ok(None);
        }
        let scale = |gauge: &Gauge| match gauge {
            Gauge::Count(_, Test::MultipleOf(modulus)) => *modulus,
            Gauge::Count(counter, _) => {
                counter.start.abs() + 8 * counter.terms.iter().map(|term| term.weight.abs()).sum::<i64>()
            }
            Gauge::Automaton { dfa, .. } => dfa.size() as i64,
        };
        let ceiling: i64 = self.gauges.iter().map(scale).sum();
        let (mut positions, mut moves, mut nfa) = (Interner::default(), Vec::new(), Nfa::default());
        nfa.starts.push(State::new(positions.intern(self.start())));
        while let Some(at) = positions.get(nfa.size()).cloned() {
            if at.values.iter().any(|&value| value != FAILED && value.abs() > ceiling) {
                return Ok(None);
            }
            let from = nfa.add_state(self.accepts(&at));
            for (word, to) in self.steps(&at) {
                budget.spend(16 + word.len() + at.values.len())?;
                moves.push((from, word, State::new(positions.intern(to))));
            }
        }
        moves.into_iter().for_each(|(from, word, to)| nfa.add_path(from, &word, to));
        Ok(Some(nfa))
    }
}
