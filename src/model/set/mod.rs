//! Languages in set notation, after binding: every variable has a slot, a sort and a quantifier.
//!
//! This file says what each construct means. `compile` finds the most decidable form of a set, and
//! `decide::member::set` evaluates it on one word.

mod blocks;
mod cases;
mod compile;
mod counting;
mod eliminate;
pub mod exponents;
mod idioms;
mod layout;
mod logic;
mod marks;
mod numbers;
mod outside;
mod regular;
mod relabel;
mod scanners;
mod stack;
mod structure;
mod tracks;
mod transform;
mod translate;

pub use counting::{Counting, Position};
pub use structure::{Goal, Shape, Slots};

use super::{Model, Operation, Symbol, Word};
use num_bigint::BigInt;
use num_rational::Ratio;
use std::sync::Arc;

/// The value of a number. Division does not round.
pub type Rational = Ratio<BigInt>;

pub fn rational(value: impl Into<BigInt>) -> Rational {
    Rational::from_integer(value.into())
}

/// A variable, as its place in [`Builder::variables`]. No two quantifiers share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    /// Ranges over 0, 1, 2, ...
    Number,
    /// Ranges over the words of the alphabet.
    Word,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Declared {
    /// Empty for a variable that the author did not write, such as the exponent behind `a*`.
    pub name: String,
    pub sort: Sort,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Set {
    Word(Word),
    /// The language of another model.
    Named(Arc<Model>),
    /// The same, with the name by which the author called it.
    Called(String, Arc<Model>),
    Builder(Arc<Builder>),
    Built(Operation, Vec<Set>),
    Derived(Transform, Vec<Set>),
}

/// The operations that only sets have.
#[derive(Clone, Debug, PartialEq)]
pub enum Transform {
    Copies(usize),
    OneOrMore,
    SymmetricDifference,
    /// The words that some word of the second set extends to one of the first.
    RightQuotient,
    /// The words that extend some word of the second set to one of the first.
    LeftQuotient,
    Shuffle,
    /// Each of these symbols is replaced by any word of its set. Those sets follow the one that is changed.
    Substitution(Vec<Symbol>),
    /// The words whose image is in the set, given the image of each symbol.
    Preimage(Vec<Word>),
}

/// `{ pattern | condition }`: the words that the pattern spells for values of its variables that meet the condition.
/// The condition has no other free variables.
#[derive(Clone, Debug, PartialEq)]
pub struct Builder {
    pub pattern: Vec<Factor>,
    pub condition: Condition,
    pub variables: Vec<Declared>,
    /// Word variables range over this many symbols.
    pub size: usize,
}

/// A part of a word. A word is undefined if any part of it is.
#[derive(Clone, Debug, PartialEq)]
pub enum Factor {
    Letter(Symbol),
    Word(Slot),
    Reversed(Vec<Factor>),
    /// Undefined unless the exponent is a natural number.
    Power(Vec<Factor>, Number),
    /// From one position to another, counted from 1. It is empty if the second is one less than the first, and
    /// undefined if it is less still or reaches outside the word.
    Slice(Vec<Factor>, Number, Number),
    /// A natural number's digits, with no leading zero. Those of 0 are `0`.
    Digits(Number, Numerals),
}

/// The symbol of each digit of a base, where the alphabet has one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Numerals(pub Vec<Option<Symbol>>);

impl Numerals {
    pub fn base(&self) -> usize {
        self.0.len()
    }

    pub fn digit(&self, symbol: Symbol) -> Option<usize> {
        self.0.iter().position(|&numeral| numeral == Some(symbol))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    /// Of integers, and never negative.
    Remainder,
    /// With a natural exponent.
    Power,
    Min,
    Max,
    Gcd,
    Lcm,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Function {
    Absolute,
    Factorial,
    Floor,
    Ceiling,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Constant(i64),
    Variable(Slot),
    /// How often the first word occurs in the second, overlaps included. With no first word: the length.
    Count(Word, Vec<Factor>),
    /// The number that a word spells, highest digit first. It is 0 for ε, and undefined if a symbol is no digit.
    Value(Vec<Factor>, Numerals),
    Unary(Function, Box<Number>),
    Binary(Arithmetic, Box<Number>, Box<Number>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Relation {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Property {
    Integer,
    Natural,
    Prime,
    Square,
    Cube,
    /// The base is at least 2.
    PowerOf(i64),
}

/// How one word can lie in another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Prefix,
    Suffix,
    Subword,
    /// With gaps.
    Subsequence,
    /// A longest stretch of one symbol.
    Run,
}

/// A statement about an undefined word or number is false, so its negation is true.
#[derive(Clone, Debug, PartialEq)]
pub enum Condition {
    All(Vec<Condition>),
    Any(Vec<Condition>),
    Not(Box<Condition>),
    Implies(Box<Condition>, Box<Condition>),
    Iff(Box<Condition>, Box<Condition>),
    /// If the first, then the second, else the third.
    Choice(Box<[Condition; 3]>),
    Exists(Vec<Slot>, Box<Condition>),
    ForAll(Vec<Slot>, Box<Condition>),
    Compare(Number, Relation, Number),
    /// The second integer is a multiple of the first.
    Divides(Number, Number),
    Is(Property, Number),
    /// The number is one of 1, 2, ... up to the word's length.
    Position(Number, Vec<Factor>),
    SameWord(Vec<Factor>, Vec<Factor>),
    DifferentWords(Vec<Factor>, Vec<Factor>),
    /// The first word is such a part of the second.
    Part(Part, Vec<Factor>, Vec<Factor>),
    In(Vec<Factor>, Set),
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

impl Number {
    pub fn apply(self, operator: Arithmetic, other: Number) -> Number {
        Number::Binary(operator, Box::new(self), Box::new(other))
    }
}

impl Condition {
    pub const TRUE: Condition = Condition::All(Vec::new());

    pub fn negated(self) -> Condition {
        if let Condition::Not(inner) = self { *inner } else { Condition::Not(Box::new(self)) }
    }

    /// The conjunction, without nesting or a list of one.
    pub fn all(parts: impl IntoIterator<Item = Condition>) -> Condition {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Condition::All(inner) => flat.extend(inner),
                other => flat.push(other),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Condition::All(flat) }
    }

    pub fn exists(slots: Vec<Slot>, body: Condition) -> Condition {
        if slots.is_empty() { body } else { Condition::Exists(slots, Box::new(body)) }
    }
}
