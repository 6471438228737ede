//! Linear arithmetic over the natural numbers, and the languages that it describes by their exponents.
//!
//! These are only the statements. `decide::arithmetic` tells which of them hold.

use super::{Budget, Exhausted, Word, Work};
use num_bigint::BigInt;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Add, Mul, Neg, Sub};

pub use super::ids::Unknown;

/// A number for each unknown. One that is not listed is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Values(BTreeMap<Unknown, u64>);

impl Values {
    pub fn get(&self, unknown: Unknown) -> u64 {
        self.0.get(&unknown).copied().unwrap_or(0)
    }

    pub fn set(&mut self, unknown: Unknown, value: u64) {
        self.0.insert(unknown, value);
    }

    pub fn largest(&self) -> u64 {
        self.0.values().copied().max().unwrap_or(0)
    }
}

impl FromIterator<(Unknown, u64)> for Values {
    fn from_iter<I: IntoIterator<Item = (Unknown, u64)>>(pairs: I) -> Values {
        Values(pairs.into_iter().collect())
    }
}

/// A constant plus multiples of unknowns. Its numbers have no bound, so building one never overflows.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Term {
    constant: BigInt,
    /// None of these is zero.
    coefficients: BTreeMap<Unknown, BigInt>,
}

impl Term {
    pub fn constant(&self) -> &BigInt {
        &self.constant
    }

    /// In the order of the unknowns.
    pub fn coefficients(&self) -> impl Iterator<Item = (Unknown, &BigInt)> {
        self.coefficients.iter().map(|(&unknown, coefficient)| (unknown, coefficient))
    }

    pub fn unknowns(&self) -> impl Iterator<Item = Unknown> {
        self.coefficients.keys().copied()
    }

    /// The term's value, if it has no unknowns.
    pub fn as_constant(&self) -> Option<&BigInt> {
        if self.coefficients.is_empty() { Some(&self.constant) } else { None }
    }

    pub fn times(&self, factor: &BigInt) -> Term {
        if *factor == BigInt::ZERO {
            return Term::default();
        }
        let coefficients = self.coefficients().map(|(unknown, coefficient)| (unknown, coefficient * factor));
        Term { constant: &self.constant * factor, coefficients: coefficients.collect() }
    }

    pub fn value(&self, values: &Values) -> BigInt {
        let products = self.coefficients().map(|(unknown, coefficient)| coefficient * values.get(unknown));
        products.sum::<BigInt>() + &self.constant
    }

    /// The term with `offset` added to the number of each unknown.
    pub fn shifted(&self, offset: usize) -> Term {
        let coefficients = self.coefficients().map(|(unknown, factor)| (unknown.shifted(offset), factor.clone()));
        Term { constant: self.constant.clone(), coefficients: coefficients.collect() }
    }
}

impl Unknown {
    pub fn shifted(self, offset: usize) -> Unknown {
        Unknown::new(self.index() + offset)
    }
}

impl From<BigInt> for Term {
    fn from(constant: BigInt) -> Term {
        Term { constant, coefficients: BTreeMap::new() }
    }
}

impl From<i64> for Term {
    fn from(constant: i64) -> Term {
        Term::from(BigInt::from(constant))
    }
}

impl From<Unknown> for Term {
    fn from(unknown: Unknown) -> Term {
        Term { constant: BigInt::ZERO, coefficients: BTreeMap::from([(unknown, BigInt::from(1))]) }
    }
}

impl<T: Into<Term>> Add<T> for Term {
    type Output = Term;

    fn add(mut self, other: T) -> Term {
        let other = other.into();
        self.constant += other.constant;
        for (unknown, coefficient) in other.coefficients {
            *self.coefficients.entry(unknown).or_default() += coefficient;
        }
        self.coefficients.retain(|_, coefficient| *coefficient != BigInt::ZERO);
        self
    }
}

impl<T: Into<Term>> Sub<T> for Term {
    type Output = Term;

    fn sub(self, other: T) -> Term {
        self.add(other.into().neg())
    }
}

impl Neg for Term {
    type Output = Term;

    fn neg(self) -> Term {
        self.times(&BigInt::from(-1))
    }
}

impl Mul<i64> for Term {
    type Output = Term;

    fn mul(self, factor: i64) -> Term {
        self.times(&BigInt::from(factor))
    }
}

impl std::iter::Sum for Term {
    fn sum<I: Iterator<Item = Term>>(terms: I) -> Term {
        terms.fold(Term::default(), Term::add)
    }
}

/// A statement about unknowns, which range over 0, 1, 2, ... Terms may be negative.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Formula {
    NotNegative(Term),
    Zero(Term),
    /// The term is a multiple of the number. Only 0 is a multiple of 0.
    Multiple(Term, u64),
    All(Vec<Formula>),
    Any(Vec<Formula>),
    Not(Box<Formula>),
    Exists(Unknown, Box<Formula>),
}

impl Formula {
    pub const TRUE: Formula = Formula::All(Vec::new());
    pub const FALSE: Formula = Formula::Any(Vec::new());

    pub fn at_least(left: impl Into<Term>, right: impl Into<Term>) -> Formula {
        Formula::NotNegative(left.into() - right)
    }

    pub fn less(left: impl Into<Term>, right: impl Into<Term>) -> Formula {
        Formula::NotNegative(right.into() - left - 1)
    }

    pub fn equal(left: impl Into<Term>, right: impl Into<Term>) -> Formula {
        Formula::Zero(left.into() - right)
    }

    pub fn exists(unknowns: impl IntoIterator<Item = Unknown>, body: Formula) -> Formula {
        unknowns.into_iter().fold(body, |body, unknown| Formula::Exists(unknown, Box::new(body)))
    }

    #[cfg(test)]
    pub fn for_all(unknowns: impl IntoIterator<Item = Unknown>, body: Formula) -> Formula {
        Formula::exists(unknowns, body.negated()).negated()
    }

    pub fn and(self, other: Formula) -> Formula {
        let mut parts = if let Formula::All(parts) = self { parts } else { vec![self] };
        parts.push(other);
        Formula::All(parts)
    }

    pub fn or(self, other: Formula) -> Formula {
        let mut parts = if let Formula::Any(parts) = self { parts } else { vec![self] };
        parts.push(other);
        Formula::Any(parts)
    }

    #[cfg(test)]
    pub fn implies(self, other: Formula) -> Formula {
        self.negated().or(other)
    }

    pub fn negated(self) -> Formula {
        if let Formula::Not(inner) = self { *inner } else { Formula::Not(Box::new(self)) }
    }

    /// The unknowns that no quantifier binds.
    pub fn free(&self) -> BTreeSet<Unknown> {
        match self {
            Formula::NotNegative(term) | Formula::Zero(term) | Formula::Multiple(term, _) => term.unknowns().collect(),
            Formula::All(parts) | Formula::Any(parts) => parts.iter().flat_map(Formula::free).collect(),
            Formula::Not(inner) => inner.free(),
            Formula::Exists(bound, body) => {
                let mut free = body.free();
                free.remove(bound);
                free
            }
        }
    }

    /// The formula with `offset` added to the number of each unknown, bound or free.
    pub fn shifted(&self, offset: usize) -> Formula {
        let each = |parts: &[Formula]| parts.iter().map(|part| part.shifted(offset)).collect();
        match self {
            Formula::NotNegative(term) => Formula::NotNegative(term.shifted(offset)),
            Formula::Zero(term) => Formula::Zero(term.shifted(offset)),
            Formula::Multiple(term, modulus) => Formula::Multiple(term.shifted(offset), *modulus),
            Formula::All(parts) => Formula::All(each(parts)),
            Formula::Any(parts) => Formula::Any(each(parts)),
            Formula::Not(inner) => Formula::Not(Box::new(inner.shifted(offset))),
            Formula::Exists(bound, body) => Formula::Exists(bound.shifted(offset), Box::new(body.shifted(offset))),
        }
    }
}

/// A word, repeated.
#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    pub word: Word,
    pub exponent: Term,
}

/// The length of the word that some blocks spell.
pub fn length(blocks: &[Block]) -> Term {
    blocks.iter().map(|block| block.exponent.times(&block.word.len().into())).sum()
}
/// The words `w1^t1 ... wk^tk`, for all values of the unknowns that meet the condition and make no exponent negative.
#[derive(Clone, Debug, PartialEq)]
pub struct Pattern {
    pub blocks: Vec<Block>,
    pub condition: Formula,
}

impl Pattern {
    /// The condition, and that no exponent is negative.
    pub fn domain(&self) -> Formula {
        let exponents = self.blocks.iter().map(|block| Formula::NotNegative(block.exponent.clone()));
        Formula::All(exponents.collect()).and(self.condition.clone())
    }

    pub fn length(&self) -> Term {
        length(&self.blocks)
    }

    /// The word for values within the domain.
    pub fn word(&self, values: &Values, budget: &mut Budget) -> Work<Word> {
        let mut word = Word::new();
        for block in &self.blocks {
            let copies = usize::try_from(block.exponent.value(values)).map_err(|_| Exhausted)?;
            budget.spend(copies.checked_mul(block.word.len()).ok_or(Exhausted)?)?;
            word.extend(block.word.repeat(copies));
        }
        Ok(word)
    }

    /// The pattern with `offset` added to the number of each unknown, which keeps it apart from another's.
    pub fn shifted(&self, offset: usize) -> Pattern {
        let shift = |block: &Block| Block { word: block.word.clone(), exponent: block.exponent.shifted(offset) };
        Pattern { blocks: self.blocks.iter().map(shift).collect(), condition: self.condition.shifted(offset) }
    }
}
