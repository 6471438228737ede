//! Turns tests on the number that a word spells into automata.
//!
//! The digits are read highest first, and the automaton keeps only as much of the value as the test can tell apart: its
//! remainder, or how it compares with a threshold. Its size is the modulus, or three times the threshold's digits.

use super::logic::{Attempt, Formula, Measure, Sum, Test, small};
use super::{Numerals, Property, Rational, rational};
use crate::model::{Budget, Dfa};
use num_bigint::BigInt;
use num_traits::{One, Zero};
use std::cmp::Ordering;
use std::sync::Arc;

/// The words of digits whose value is accepted. `simplest` maps a value to one that no further digits tell from it.
pub(super) fn values(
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
    formula.map_atoms(&mut |atom| {
        let Formula::Test(sum, test) = atom else { return Ok(atom.clone()) };
        value_test(sum, *test, width, budget)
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
