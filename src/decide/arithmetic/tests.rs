//! The procedure against brute force, and on statements whose truth is known.

use super::*;
use crate::testing::seeded;
use proptest::collection::vec;
use proptest::prelude::*;

const X: Unknown = Unknown::new(0);
const Y: Unknown = Unknown::new(1);
const Z: Unknown = Unknown::new(2);

/// Random quantifiers carry a bound below this, so that trying every value is exact.
const BOUND: i64 = 6;

fn budget() -> Budget {
    Budget::new(30_000_000)
}

fn any_term() -> impl Strategy<Value = Term> {
    (-9..10i64, vec((0..3usize, -3..4i64), 0..4)).prop_map(|(constant, parts)| {
        parts.into_iter().map(|(unknown, factor)| Term::from(Unknown::new(unknown)) * factor).sum::<Term>() + constant
    })
}

fn any_formula() -> impl Strategy<Value = Formula> {
    let atom = prop_oneof![
        any_term().prop_map(Formula::NotNegative),
        any_term().prop_map(Formula::Zero),
        (any_term(), 0..13u64).prop_map(|(term, modulus)| Formula::Multiple(term, modulus)),
    ];
    atom.prop_recursive(4, 12, 3, |inner| {
        let quantified = (0..3usize, 1..=BOUND, inner.clone()).prop_map(|(unknown, bound, body)| {
            let unknown = Unknown::new(unknown);
            Formula::exists([unknown], Formula::less(unknown, bound).and(body))
        });
        prop_oneof![
            2 => vec(inner.clone(), 0..4).prop_map(Formula::All),
            2 => vec(inner.clone(), 0..4).prop_map(Formula::Any),
            2 => inner.prop_map(Formula::negated),
            3 => quantified,
        ]
    })
}

fn holds(formula: &Formula, values: &Values) -> bool {
    match formula {
        Formula::NotNegative(term) => term.value(values) >= BigInt::ZERO,
        Formula::Zero(term) | Formula::Multiple(term, 0) => term.value(values) == BigInt::ZERO,
        Formula::Multiple(term, modulus) => term.value(values) % modulus == BigInt::ZERO,
        Formula::All(parts) => parts.iter().all(|part| holds(part, values)),
        Formula::Any(parts) => parts.iter().any(|part| holds(part, values)),
        Formula::Not(inner) => !holds(inner, values),
        Formula::Exists(unknown, body) => (0..BOUND as u64).any(|value| {
            let mut values = values.clone();
            values.set(*unknown, value);
            holds(body, &values)
        }),
    }
}

fn small_values() -> impl Iterator<Item = Values> {
    (0..125).map(|code| [(X, code % 5), (Y, code / 5 % 5), (Z, code / 25)].into_iter().collect())
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn solutions_agree_with_brute_force(formula in any_formula(), large in vec(0..1000u64, 3)) {
        let solutions = Solutions::of(&formula, &mut budget()).unwrap();
        for values in small_values().chain([[X, Y, Z].into_iter().zip(large).collect()]) {
            prop_assert_eq!(solutions.contains(&values), holds(&formula, &values), "{:?}", values);
        }
    }

    #[test]
    fn the_least_solution_is_one_and_none_is_less(formula in any_formula()) {
        let sum = Term::from(X) + Y + Z;
        let found = least(&formula, &sum, &mut budget()).unwrap();
        prop_assert!(found.iter().all(|values| holds(&formula, values)));
        for values in small_values().filter(|values| holds(&formula, values)) {
            prop_assert!(found.as_ref().is_some_and(|found| sum.value(found) <= sum.value(&values)));
        }
    }

    /// Without a bound, the hidden value may have more digits than the free ones. One atom has its witness near.
    #[test]
    fn unbounded_quantifiers_agree_with_a_long_search(term in any_term(), other in any_term()) {
        let body = Formula::Zero(term).and(Formula::NotNegative(other));
        let solutions = Solutions::of(&Formula::exists([X], body.clone()), &mut budget()).unwrap();
        for (y, z) in [(0, 0), (1, 0), (0, 1), (3, 2), (2, 7)] {
            let at = |x| [(X, x), (Y, y), (Z, z)].into_iter().collect::<Values>();
            prop_assert_eq!(solutions.contains(&at(0)), (0..100).any(|x| holds(&body, &at(x))));
        }
    }
}

#[test]
fn changes_of_quantifier_are_decided() {
    let valid = |formula: Formula| is_valid(&formula, &mut budget()).unwrap();
    let halves = Formula::equal(X, Term::from(Y) * 2).or(Formula::equal(X, Term::from(Y) * 2 + 1));
    assert!(valid(Formula::exists([Y], halves)));
    assert!(valid(Formula::for_all([X], Formula::exists([Y], Formula::less(Term::from(X) * 1000, Y)))));
    assert!(!valid(Formula::exists([Y], Formula::for_all([X], Formula::less(X, Y)))));
    assert!(!valid(Formula::exists([Y], Formula::less(Y, X))));
}

#[test]
fn the_largest_amount_that_two_coins_cannot_pay_is_found() {
    let payable = |amount: Unknown| {
        let coins = [Unknown::new(3), Unknown::new(4)];
        Formula::exists(coins, Formula::equal(amount, Term::from(coins[0]) * 17 + Term::from(coins[1]) * 23))
    };
    let largest = payable(X).negated().and(Formula::for_all([Y], Formula::less(X, Y).implies(payable(Y))));
    let found = solve(&largest, &mut budget()).unwrap().unwrap();
    assert_eq!(found.get(X), 17 * 23 - 17 - 23);
}

#[test]
fn many_unknowns_do_not_multiply_the_letters() {
    let unknown = |index| Term::from(Unknown::new(index));
    let chain = (0..60).map(|index| Formula::equal(unknown(index + 1), unknown(index) + 1));
    let formula = Formula::exists((1..60).map(Unknown::new), Formula::All(chain.collect()));
    assert_eq!(is_valid(&formula.implies(Formula::equal(unknown(60), unknown(0) + 60)), &mut budget()), Ok(true));
}

#[test]
fn what_is_too_large_is_unknown() {
    let hard = Formula::Multiple(Term::from(X), 1_000_000_007);
    assert_eq!(is_valid(&hard, &mut Budget::new(100_000)), Err(Exhausted));
    let beyond_words = Formula::less(BigInt::from(u64::MAX), X);
    assert_eq!(solve(&beyond_words, &mut budget()), Err(Exhausted));
    let huge = Formula::equal(X, BigInt::from(1) << 500);
    assert_eq!(is_valid(&huge, &mut budget()), Err(Exhausted));
    let deep = (0..1000).fold(Formula::TRUE, |inner, _| Formula::All(vec![inner]));
    assert_eq!(is_valid(&deep, &mut budget()), Err(Exhausted));
}
