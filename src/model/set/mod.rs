//! Languages in set notation: patterns with conditions, and languages built from others.

mod compile;
mod counting;
mod linear;
mod stack;

pub use counting::{Counting, Position};

use super::{Model, Operation, Symbol, Word};
use std::sync::Arc;

/// A variable of a pattern or condition. It holds a number or a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot(pub usize);

#[derive(Clone, Debug, PartialEq)]
pub enum Set {
    Word(Word),
    Named(Arc<Model>),
    Builder(Arc<Builder>),
    Built(Operation, Vec<Set>),
}

/// `{ pattern | condition }`.
#[derive(Clone, Debug, PartialEq)]
pub struct Builder {
    pub pattern: Vec<Factor>,
    pub condition: Condition,
    pub slots: usize,
    /// Word variables range over this many symbols.
    pub size: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Factor {
    Letter(Symbol),
    Word(Slot),
    Reversed(Vec<Factor>),
    Power(Vec<Factor>, Number),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    Min,
    Max,
    /// Of the first operand.
    Factorial,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Constant(i64),
    Variable(Slot),
    /// How often the first word occurs in the second, overlaps included. With no first word: the length.
    Count(Word, Vec<Factor>),
    Binary(Arithmetic, Box<Number>, Box<Number>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Property {
    Prime,
    Square,
}

/// What a quantified variable ranges over.
#[derive(Clone, Debug, PartialEq)]
pub enum Range {
    Numbers,
    Prefixes(Vec<Factor>),
    Suffixes(Vec<Factor>),
    Subwords(Vec<Factor>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Condition {
    All(Vec<Condition>),
    Any(Vec<Condition>),
    Not(Box<Condition>),
    AtLeast(Number, Number),
    Equal(Number, Number),
    Is(Property, Number),
    SameWord(Vec<Factor>, Vec<Factor>),
    In(Vec<Factor>, Set),
    Exists(Slot, Range, Box<Condition>),
}

impl Set {
    pub fn letters(size: usize) -> Set {
        Set::Built(Operation::Union, super::symbols(size).map(|symbol| Set::Word(vec![symbol])).collect())
    }

    pub fn star(self) -> Set {
        Set::Built(Operation::Star, vec![self])
    }

    pub fn without(self, other: Set) -> Set {
        Set::Built(Operation::Difference, vec![self, other])
    }

    pub fn complement(self, size: usize) -> Set {
        Set::letters(size).star().without(self)
    }
}

impl Property {
    pub fn holds(self, value: i64) -> bool {
        match self {
            Property::Prime => value > 1 && (2..=value.isqrt()).all(|divisor| value % divisor != 0),
            Property::Square => value >= 0 && value.isqrt().pow(2) == value,
        }
    }
}

/// The free variables of an expression, in order of appearance, and the sum of its constants.
#[derive(Default)]
pub struct Mentions {
    pub numbers: Vec<Slot>,
    pub words: Vec<Slot>,
    pub constants: i64,
}

impl Mentions {
    pub fn of_factors(factors: &[Factor]) -> Mentions {
        let mut mentions = Mentions::default();
        mentions.add_factors(factors);
        mentions
    }

    pub fn of_condition(condition: &Condition) -> Mentions {
        let mut mentions = Mentions::default();
        mentions.add_condition(condition);
        mentions
    }

    pub fn all(&self) -> impl Iterator<Item = Slot> {
        self.numbers.iter().chain(&self.words).copied()
    }

    fn add_factors(&mut self, factors: &[Factor]) {
        for factor in factors {
            match factor {
                Factor::Letter(_) => {}
                Factor::Word(slot) => self.words.push(*slot),
                Factor::Reversed(inner) => self.add_factors(inner),
                Factor::Power(base, exponent) => {
                    self.add_factors(base);
                    self.add_number(exponent);
                }
            }
        }
    }

    fn add_number(&mut self, number: &Number) {
        match number {
            Number::Constant(value) => self.constants = self.constants.saturating_add(value.abs()),
            Number::Variable(slot) => self.numbers.push(*slot),
            Number::Count(_, word) => self.add_factors(word),
            Number::Binary(_, left, right) => [left, right].into_iter().for_each(|side| self.add_number(side)),
        }
    }

    fn add_condition(&mut self, condition: &Condition) {
        match condition {
            Condition::All(parts) | Condition::Any(parts) => parts.iter().for_each(|part| self.add_condition(part)),
            Condition::Not(inner) => self.add_condition(inner),
            Condition::AtLeast(left, right) | Condition::Equal(left, right) => {
                [left, right].into_iter().for_each(|side| self.add_number(side));
            }
            Condition::Is(_, number) => self.add_number(number),
            Condition::SameWord(left, right) => [left, right].into_iter().for_each(|side| self.add_factors(side)),
            Condition::In(word, _) => self.add_factors(word),
            Condition::Exists(bound, range, body) => {
                if let Range::Prefixes(word) | Range::Suffixes(word) | Range::Subwords(word) = range {
                    self.add_factors(word);
                }
                self.add_condition(body);
                self.numbers.retain(|slot| slot != bound);
                self.words.retain(|slot| slot != bound);
            }
        }
    }
}

impl Number {
    pub fn apply(self, operator: Arithmetic, other: Number) -> Number {
        Number::Binary(operator, Box::new(self), Box::new(other))
    }
}

impl Condition {
    pub fn negated(self) -> Condition {
        match self {
            Condition::Not(inner) => *inner,
            other => Condition::Not(Box::new(other)),
        }
    }

    /// The conditions joined by the outermost `and`s.
    pub fn conjuncts(&self) -> Vec<&Condition> {
        match self {
            Condition::All(parts) => parts.iter().flat_map(Condition::conjuncts).collect(),
            other => vec![other],
        }
    }
}
