//! Turns the numbers of a set into linear sums, and tests on the values of words into automata.
//!
//! What is not linear but has a linear definition (a remainder, a minimum, a floor) becomes an unknown, with that
//! definition as a fact. The facts cannot be met where the number is undefined, which makes the atom false.

use super::logic::{Attempt, Formula, Measure, Piece, Sum, Test, Unsupported, small};
use super::translate::{Frame, Translation};
use super::{Arithmetic, Function, Number, Numerals, Property, Rational, Relation, rational};
use crate::model::{Budget, Dfa, Symbol, Word};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};
use std::cmp::Ordering;
use std::sync::Arc;

/// The largest exponent of a constant that is worked out here. Anything larger is too large a weight anyway.
const LARGEST_EXPONENT: i64 = 20;

impl Translation<'_> {
    pub(super) fn comparison(
        &mut self,
        left: &Number,
        relation: Relation,
        right: &Number,
        frame: &mut Frame,
    ) -> Attempt<Formula> {
        // `n mod 3 != 1` needs no cases, as long as it is the negation of an equation.
        if let (Number::Binary(Arithmetic::Remainder, dividend, modulus), Number::Constant(rest)) = (left, right)
            && let Number::Constant(modulus @ 1..) = **modulus
            && matches!(relation, Relation::Equal | Relation::Unequal)
            && (0..modulus).contains(rest)
        {
            let dividend = self.residue(dividend, modulus, frame)?;
            let leaves = Formula::test(&dividend.minus(&Sum::whole(*rest)), Test::MultipleOf(modulus))?;
            return Ok(if relation == Relation::Equal { leaves } else { leaves.negated() });
        }
        let lead = self.number(left, frame)?.minus(&self.number(right, frame)?);
        Ok(match relation {
            Relation::Less => Formula::positive(&lead.negative()),
            Relation::AtMost => Formula::not_negative(&lead.negative()),
            Relation::Equal => Formula::zero(&lead),
            Relation::Unequal => Formula::zero(&lead).negated(),
            Relation::AtLeast => Formula::not_negative(&lead),
            Relation::Greater => Formula::positive(&lead),
        })
    }

    pub(super) fn divides(&mut self, divisor: &Number, multiple: &Number, frame: &mut Frame) -> Attempt<Formula> {
        match self.constant(divisor, frame)?.abs() {
            0 => Ok(Formula::zero(&self.number(multiple, frame)?)),
            divisor => Formula::test(&self.residue(multiple, divisor, frame)?, Test::MultipleOf(divisor)),
        }
    }

    fn constant(&mut self, number: &Number, frame: &mut Frame) -> Attempt<i64> {
        small(self.number(number, frame)?.as_constant().ok_or(Unsupported)?)
    }

    fn unknown(&mut self, frame: &mut Frame) -> Sum {
        let unknown = self.fresh.unknown();
        // Later unknowns are defined by earlier ones, so they are eliminated first.
        frame.numbers.insert(0, unknown);
        Sum::of(Measure::Number(unknown))
    }

    pub(super) fn number(&mut self, number: &Number, frame: &mut Frame) -> Attempt<Sum> {
        self.budget.spend(64)?;
        match number {
            Number::Constant(value) => Ok(Sum::whole(*value)),
            Number::Variable(slot) => self.variable(*slot),
            Number::Count(needle, word) => count(needle, &self.word(word, frame)?),
            Number::Value(word, numerals) => {
                let pieces = self.word(word, frame)?;
                let digits = values(numerals, self.width, |_| 0, |_| true, self.budget)?;
                frame.facts.push(Formula::within(pieces.clone(), digits));
                Ok(Sum::of(Measure::Value(pieces, numerals.clone())))
            }
            Number::Unary(function, inner) => {
                let inner = self.number(inner, frame)?;
                match function {
                    Function::Absolute => Ok(self.greater(&inner, &inner.negative(), frame)),
                    Function::Floor => Ok(self.floor(&inner, frame)),
                    Function::Ceiling => Ok(self.floor(&inner.negative(), frame).negative()),
                    Function::Factorial => match small(inner.as_constant().ok_or(Unsupported)?)? {
                        last @ 0..=LARGEST_EXPONENT => Ok(Sum::whole((1..=last).product::<i64>())),
                        _ => Err(Unsupported),
                    },
                }
            }
            Number::Binary(Arithmetic::Remainder, dividend, modulus) => self.remainder(dividend, modulus, frame),
            Number::Binary(operator, left, right) => {
                let left = self.number(left, frame)?;
                let right = self.number(right, frame)?;
                self.binary(*operator, &left, &right, frame)
            }
        }
    }

    fn binary(&mut self, operator: Arithmetic, left: &Sum, right: &Sum, frame: &mut Frame) -> Attempt<Sum> {
        let sum = match (operator, left.as_constant(), right.as_constant()) {
            (Arithmetic::Add, ..) => left.plus(right),
            (Arithmetic::Subtract, ..) => left.minus(right),
            (Arithmetic::Multiply, Some(factor), _) => right.times(factor),
            (Arithmetic::Multiply, _, Some(factor)) => left.times(factor),
            (Arithmetic::Divide, _, Some(divisor)) if !divisor.is_zero() => left.times(&divisor.recip()),
            (Arithmetic::Max, ..) => self.greater(left, right, frame),
            (Arithmetic::Min, ..) => self.greater(&left.negative(), &right.negative(), frame).negative(),
            (Arithmetic::Gcd, _, Some(fixed)) => self.common_divisor(left, small(fixed)?, frame)?,
            (Arithmetic::Gcd, Some(fixed), _) => self.common_divisor(right, small(fixed)?, frame)?,
            (Arithmetic::Power, Some(base), Some(exponent)) => match small(exponent)? {
                exponent @ 0..=LARGEST_EXPONENT => Sum::constant(rational(small(base)?).pow(exponent as i32)),
                _ => return Err(Unsupported),
            },
            _ => return Err(Unsupported),
        };
        Ok(sum)
    }

    fn greater(&mut self, left: &Sum, right: &Sum, frame: &mut Frame) -> Sum {
        let scale = left.denominator() * right.denominator();
        let result = self.unknown(frame).times(&scale.recip());
        let left_wins = Formula::not_negative(&left.minus(right));
        frame.facts.push(Formula::any([
            Formula::all([left_wins.clone(), Formula::zero(&result.minus(left))]),
            Formula::all([left_wins.negated(), Formula::zero(&result.minus(right))]),
        ]));
        result
    }

    /// The greatest divisor that a sum shares with a constant depends only on its remainder.
    fn common_divisor(&mut self, sum: &Sum, fixed: i64, frame: &mut Frame) -> Attempt<Sum> {
        if fixed < 1 {
            return Err(Unsupported);
        }
        self.by_remainder(sum, fixed, |rest| Sum::whole(rest.gcd(&fixed)), frame)
    }

    /// A number that is given for each remainder of a sum.
    fn by_remainder(&mut self, sum: &Sum, modulus: i64, value: impl Fn(i64) -> Sum, frame: &mut Frame) -> Attempt<Sum> {
        let result = self.unknown(frame);
        let mut cases = Vec::new();
        for rest in 0..modulus {
            self.budget.spend(512)?;
            let leaves = Formula::test(&sum.minus(&Sum::whole(rest)), Test::MultipleOf(modulus))?;
            cases.push(Formula::all([leaves, Formula::zero(&result.minus(&value(rest)))]));
        }
        frame.facts.push(Formula::any(cases));
        Ok(result)
    }

    fn floor(&mut self, value: &Sum, frame: &mut Frame) -> Sum {
        let result = self.unknown(frame);
        frame.facts.push(Formula::not_negative(&value.minus(&result)));
        frame.facts.push(Formula::positive(&result.plus(&Sum::whole(1)).minus(value)));
        result
    }

    fn remainder(&mut self, dividend: &Number, modulus: &Number, frame: &mut Frame) -> Attempt<Sum> {
        let modulus = self.constant(modulus, frame)?.abs();
        if modulus == 0 {
            return Err(Unsupported);
        }
        let dividend = self.residue(dividend, modulus, frame)?;
        let result = self.unknown(frame);
        frame.facts.push(Formula::not_negative(&result));
        frame.facts.push(Formula::positive(&Sum::whole(modulus).minus(&result)));
        frame.facts.push(Formula::test(&dividend.minus(&result), Test::MultipleOf(modulus))?);
        Ok(result)
    }

    /// A sum with the same remainder as a number that must be an integer. Here even a product has one: for each
    /// remainder of its first factor, it is linear in the second.
    fn residue(&mut self, number: &Number, modulus: i64, frame: &mut Frame) -> Attempt<Sum> {
        let (left, right) = match number {
            Number::Binary(Arithmetic::Multiply, left, right) if is_whole(number) => (left, right),
            Number::Binary(Arithmetic::Power, base, exponent)
                if is_whole(number) && **exponent == Number::Constant(2) =>
            {
                (base, base)
            }
            Number::Binary(operator @ (Arithmetic::Add | Arithmetic::Subtract), left, right) if is_whole(number) => {
                let left = self.residue(left, modulus, frame)?;
                let right = self.residue(right, modulus, frame)?;
                return self.binary(*operator, &left, &right, frame);
            }
            _ => {
                let sum = self.number(number, frame)?;
                frame.facts.push(Formula::integer(&sum)?);
                return Ok(sum);
            }
        };
        let left = self.residue(left, modulus, frame)?;
        let right = self.residue(right, modulus, frame)?;
        if let Ok(product) = self.binary(Arithmetic::Multiply, &left, &right, frame) {
            return Ok(product);
        }
        self.by_remainder(&left, modulus, |rest| right.times(&rational(rest)), frame)
    }
}

/// Whether no part of a number can be a fraction.
fn is_whole(number: &Number) -> bool {
    match number {
        Number::Constant(_) | Number::Variable(_) | Number::Count(..) | Number::Value(..) => true,
        Number::Unary(_, inner) => is_whole(inner),
        Number::Binary(operator, left, right) => *operator != Arithmetic::Divide && is_whole(left) && is_whole(right),
    }
}

/// How often a needle occurs in a word. One that could straddle two pieces has no sum.
pub(super) fn count(needle: &[Symbol], word: &[Piece]) -> Attempt<Sum> {
    if needle.len() > 1 && word.len() > 1 {
        return Err(Unsupported);
    }
    let in_piece = |piece: &Piece| match piece {
        Piece::Fixed(word) => Sum::whole((0..word.len()).filter(|&from| word[from..].starts_with(needle)).count()),
        Piece::Forward(source) => Sum::of(Measure::Count(*source, needle.to_vec())),
        Piece::Backward(source) => Sum::of(Measure::Count(*source, needle.iter().rev().copied().collect::<Word>())),
    };
    Ok(word.iter().fold(Sum::whole(0), |sum, piece| sum.plus(&in_piece(piece))))
}

/// The words of digits whose value is accepted. `simplest` maps a value to one that no further digits tell from it.
fn values(
    numerals: &Numerals,
    width: usize,
    simplest: impl Fn(i64) -> i64,
    accepts: impl Fn(i64) -> bool,
    budget: &mut Budget,
) -> Attempt<Arc<Dfa>> {
    let step = |value: &i64, symbol| Some(simplest(value * numerals.base() as i64 + numerals.digit(symbol)? as i64));
    Ok(Arc::new(Dfa::explore(width, 0, step, |&value| accepts(value), budget)?.minimal()))
}

/// The same where all that matters is whether the value is below, at or above a threshold. The word is compared with the
/// threshold's digits, so the automaton is only as large as those are many.
fn against(
    threshold: i64,
    numerals: &Numerals,
    width: usize,
    accepts: impl Fn(i64) -> bool,
    budget: &mut Budget,
) -> Attempt<Arc<Dfa>> {
    let digits =
        if threshold == 0 { Vec::new() } else { BigInt::from(threshold).to_radix_be(numerals.base() as u32).1 };
    // How many digits have been read after any leading zeros, and how they compare with as many of the threshold's.
    let step = |&(read, order): &(usize, Ordering), symbol| {
        let digit = numerals.digit(symbol)?;
        Some(match digits.get(read) {
            _ if read == 0 && digit == 0 && order == Ordering::Equal => (read, order),
            Some(&own) => (read + 1, order.then(digit.cmp(&usize::from(own)))),
            None => (read, Ordering::Greater),
        })
    };
    let passes =
        |&(read, order): &(usize, Ordering)| accepts(threshold + if read < digits.len() { -1 } else { order as i64 });
    Ok(Arc::new(Dfa::explore(width, (0, Ordering::Equal), step, passes, budget)?.minimal()))
}

/// The formula with each test on the value of a word replaced by an automaton, where that test is regular.
pub(super) fn without_values(formula: &Formula, width: usize, budget: &mut Budget) -> Attempt<Formula> {
    budget.spend(formula.cost())?;
    formula.map_atoms(&mut |atom| match atom {
        Formula::Test(sum, test) => value_test(sum, *test, width, budget),
        other => Ok(other.clone()),
    })
}

fn value_test(sum: &Sum, test: Test, width: usize, budget: &mut Budget) -> Attempt<Formula> {
    let value = sum.weights.iter().find(|(measure, _)| matches!(measure, Measure::Value(..)));
    let Some((measure @ Measure::Value(pieces, numerals), weight)) = value else { return Formula::test(sum, test) };
    let rest = sum.minus(&Sum::of(measure.clone()).times(weight));
    let with_value = |value: i64| rest.plus(&Sum::constant(weight * rational(value)));
    let dfa = match (test, rest.as_constant()) {
        (Test::MultipleOf(modulus), None) => {
            let mut cases = Vec::new();
            for residue in 0..modulus {
                let leaves = values(numerals, width, |value| value % modulus, |value| value == residue, budget)?;
                let others = value_test(&with_value(residue), test, width, budget)?;
                cases.push(Formula::all([Formula::within(pieces.clone(), leaves), others]));
            }
            return Ok(Formula::any(cases));
        }
        (Test::Is(Property::PowerOf(base)), Some(constant))
            if base as usize == numerals.base() && weight.is_one() && constant.is_zero() =>
        {
            // A 1 and then zeros. The value 1 stands for every power, and `base + 1` for all that can become none.
            let simplest = |value: i64| match value {
                0 | 1 => value,
                _ if value == base => 1,
                _ => base + 1,
            };
            values(numerals, width, simplest, |value| value == 1, budget)?
        }
        (Test::MultipleOf(modulus), Some(constant)) => {
            values(numerals, width, |value| value % modulus, linear_test(weight, constant, test)?, budget)?
        }
        (Test::Zero | Test::NotNegative, Some(constant)) => {
            let threshold = small(&(-constant / weight).floor())?.max(0);
            against(threshold, numerals, width, linear_test(weight, constant, test)?, budget)?
        }
        _ => return Formula::test(sum, test),
    };
    Ok(Formula::within(pieces.clone(), dfa))
}

fn linear_test(weight: &Rational, constant: &Rational, test: Test) -> Attempt<impl Fn(i64) -> bool> {
    let weight = small(weight)?;
    let constant = small(constant)?;
    Ok(move |value: i64| test.passes(weight * value + constant))
}
