//! Turns the numbers of a set into linear sums.
//!
//! What is not linear but has a linear definition (a remainder, a minimum, a floor) becomes an unknown, with that
//! definition as a fact. The facts cannot be met where the number is undefined, which makes the atom false.

use super::logic::{Attempt, Formula, Measure, Sum, Test, Unsupported, occurrences, small};
use super::translation::{Frame, Translation};
use super::values::values;
use super::{Arithmetic, Function, Number, Relation, rational};
use num_integer::Integer;
use num_traits::Zero;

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
            Number::Count(needle, word) => occurrences(needle, &self.word(word, frame)?),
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
            Number::Constant(_)
            | Number::Variable(_)
            | Number::Count(..)
            | Number::Value(..)
            | Number::Unary(..)
            | Number::Binary(..) => {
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
