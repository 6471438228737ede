//! The automaton of one equation, inequality or divisibility.
//!
//! Write each unknown as its lowest digit plus twice the rest. Then `a·x + c` is `2(a·x') + s`, where s is c plus the
//! coefficients of the unknowns whose digit is 1, and halving gives a claim of the same form about the rest. A state
//! is that claim's constant, the carry. It accepts if the claim holds when the rest is zero. Carries shrink towards the
//! sum of the coefficients, so the states number about that sum, or the modulus, plus the digits of the constant.

use super::diagram::{Diagram, WORK_OF_A_NODE};
use super::solutions::Solutions;
use crate::model::linear::{Term, Unknown};
use crate::model::{Budget, Exhausted, Interner, State, Work};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

/// Numbers with more binary digits are refused, which keeps every sum within an `i128`.
const MOST_DIGITS: u64 = 100;

/// What is claimed of the unknowns' multiples plus a carry.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Test {
    NotNegative,
    Zero,
    /// The modulus is positive.
    Multiple(i128),
}

/// `None` is a claim that has failed.
type Claim = Option<(Test, i128)>;

impl Test {
    fn holds(self, value: i128) -> bool {
        match self {
            Test::NotNegative => value >= 0,
            Test::Zero => value == 0,
            Test::Multiple(modulus) => value % modulus == 0,
        }
    }

    /// The claim about y that is the same as this test of `2y + sum`.
    fn halved(self, sum: i128) -> Claim {
        let is_even = sum % 2 == 0;
        match self {
            Test::NotNegative => Some((self, sum.div_euclid(2))),
            Test::Zero if is_even => Some((self, sum / 2)),
            Test::Zero => None,
            Test::Multiple(modulus) if modulus % 2 == 0 => {
                let half = modulus / 2;
                if is_even { Some((Test::Multiple(half), (sum / 2).rem_euclid(half))) } else { None }
            }
            Test::Multiple(modulus) => {
                let even = if is_even { sum } else { sum + modulus };
                Some((self, (even / 2).rem_euclid(modulus)))
            }
        }
    }
}

pub fn solutions(term: &Term, test: Test, budget: &mut Budget) -> Work<Solutions> {
    let mut coefficients = Vec::new();
    for (unknown, coefficient) in term.coefficients() {
        coefficients.push((unknown, small(coefficient)?));
    }
    let mut builder = Builder { coefficients, claims: Interner::default(), known: FxHashMap::default(), budget };
    builder.claims.intern(Some((test, small(term.constant())?)));
    let mut result = Solutions::without_states();
    while let Some(&claim) = builder.claims.get(result.moves.len()) {
        let moves = match claim {
            Some((test, carry)) => builder.moves(test, carry, 0, &mut result)?,
            None => result.diagrams.leaf(State::new(result.moves.len())),
        };
        result.moves.push(moves);
        result.accepting.push(claim.is_some_and(|(test, carry)| test.holds(carry)));
    }
    result.minimal(budget)
}

fn small(number: &BigInt) -> Work<i128> {
    if number.bits() > MOST_DIGITS {
        return Err(Exhausted);
    }
    i128::try_from(number).map_err(|_| Exhausted)
}

struct Builder<'a> {
    coefficients: Vec<(Unknown, i128)>,
    claims: Interner<Claim>,
    known: FxHashMap<(Test, i128, usize), Diagram>,
    budget: &'a mut Budget,
}

impl Builder<'_> {
    /// The moves once the digits of the first `read` unknowns have been added to `sum`.
    fn moves(&mut self, test: Test, sum: i128, read: usize, result: &mut Solutions) -> Work<Diagram> {
        if let Some(&known) = self.known.get(&(test, sum, read)) {
            return Ok(known);
        }
        self.budget.spend(WORK_OF_A_NODE)?;
        let diagram = match self.coefficients.get(read).copied() {
            None => result.diagrams.leaf(State::new(self.claims.intern(test.halved(sum)))),
            Some((unknown, coefficient)) => {
                let zero = self.moves(test, sum, read + 1, result)?;
                let one = self.moves(test, sum + coefficient, read + 1, result)?;
                result.diagrams.branch(unknown, [zero, one])
            }
        };
        self.known.insert((test, sum, read), diagram);
        Ok(diagram)
    }
}
