//! Decides linear arithmetic with quantifiers (Presburger arithmetic), after Büchi.
//!
//! The solutions of a formula, written in binary, are a regular language. Each atom has a small automaton, `and`, `or`
//! and `not` are the usual constructions, and `exists` forgets an unknown's digits. Every step is exact. Each change of
//! quantifier can cost an exponential, so every step spends from the budget, and `Exhausted` means "unknown".

mod atoms;
mod diagram;
mod solutions;
#[cfg(test)]
mod tests;

pub use solutions::Solutions;

use crate::model::linear::{Formula, Term, Unknown, Values};
use crate::model::{Budget, Exhausted, Work};
use atoms::Test;
use num_bigint::BigInt;
use solutions::Junction;
use std::collections::BTreeSet;

/// The operations on diagrams recurse once for each unknown, and the translation once for each level of the formula.
pub const MOST_UNKNOWNS: usize = 400;
const DEEPEST_FORMULA: usize = 600;

/// Values of the free unknowns that make the formula true.
pub fn solve(formula: &Formula, budget: &mut Budget) -> Work<Option<Values>> {
    Solutions::of(formula, budget)?.example()
}

/// Whether the formula is true for all values of its free unknowns.
pub fn is_valid(formula: &Formula, budget: &mut Budget) -> Work<bool> {
    Ok(Solutions::of(formula, budget)?.complement().is_empty())
}

/// A solution with the least value of `measure`, which must not be negative on any solution.
pub fn least(formula: &Formula, measure: &Term, budget: &mut Budget) -> Work<Option<Values>> {
    let solutions = Solutions::of(formula, budget)?;
    let Some(mut best) = solutions.example()? else { return Ok(None) };
    // The search halves the gap between the best solution and this, which no solution measures less than.
    let mut floor = BigInt::ZERO;
    while floor < measure.value(&best) {
        let middle: BigInt = (&floor + measure.value(&best)) / 2;
        let lower = Solutions::of(&Formula::at_least(middle.clone(), measure.clone()), budget)?;
        match solutions.joined(Junction::And, &lower, budget)?.example()? {
            Some(better) => best = better,
            None => floor = middle + 1,
        }
    }
    Ok(Some(best))
}

impl Solutions {
    pub fn of(formula: &Formula, budget: &mut Budget) -> Work<Solutions> {
        check_size(formula, budget)?;
        translate(formula, budget)
    }
}

/// Refuses a formula on which the translation would recurse too deeply.
fn check_size(formula: &Formula, budget: &mut Budget) -> Work<()> {
    let mut unknowns = BTreeSet::new();
    let mut pending = vec![(formula, 0)];
    while let Some((formula, depth)) = pending.pop() {
        // The free unknowns of a part are worked out again at each quantifier above it.
        budget.spend(1 + depth)?;
        match formula {
            Formula::NotNegative(term) | Formula::Zero(term) | Formula::Multiple(term, _) => {
                unknowns.extend(term.unknowns());
            }
            Formula::All(parts) | Formula::Any(parts) => pending.extend(parts.iter().map(|part| (part, depth + 1))),
            Formula::Not(inner) | Formula::Exists(_, inner) => pending.push((inner, depth + 1)),
        }
        if depth > DEEPEST_FORMULA || unknowns.len() > MOST_UNKNOWNS {
            return Err(Exhausted);
        }
    }
    Ok(())
}

fn translate(formula: &Formula, budget: &mut Budget) -> Work<Solutions> {
    match formula {
        Formula::NotNegative(term) => atoms::solutions(term, Test::NotNegative, budget),
        Formula::Zero(term) | Formula::Multiple(term, 0) => atoms::solutions(term, Test::Zero, budget),
        Formula::Multiple(term, modulus) => atoms::solutions(term, Test::Multiple(i128::from(*modulus)), budget),
        Formula::Not(inner) => Ok(translate(inner, budget)?.complement()),
        Formula::All(_) | Formula::Any(_) | Formula::Exists(..) => translate_hiding(formula, BTreeSet::new(), budget),
    }
}

/// The solutions of "there are values of `hidden` such that `formula`". Each unknown is forgotten as early as it can
/// be, which keeps the automata in between small.
fn translate_hiding(formula: &Formula, mut hidden: BTreeSet<Unknown>, budget: &mut Budget) -> Work<Solutions> {
    match formula {
        Formula::Exists(unknown, body) => {
            hidden.insert(*unknown);
            translate_hiding(body, hidden, budget)
        }
        Formula::Any(parts) => {
            let mut result = Solutions::neutral(Junction::Or);
            for part in parts {
                result = result.joined(Junction::Or, &translate_hiding(part, hidden.clone(), budget)?, budget)?;
            }
            Ok(result)
        }
        Formula::All(_) | Formula::Not(_) | Formula::NotNegative(_) | Formula::Zero(_) | Formula::Multiple(..) => {
            translate_conjunction(&conjuncts(formula), &hidden, budget)
        }
    }
}

fn translate_conjunction(parts: &[&Formula], hidden: &BTreeSet<Unknown>, budget: &mut Budget) -> Work<Solutions> {
    // For each part, the hidden unknowns that no later part mentions.
    let mut unseen = hidden.clone();
    let mut last_uses = vec![BTreeSet::new(); parts.len()];
    for (part, last_use) in parts.iter().zip(&mut last_uses).rev() {
        if !unseen.is_empty() {
            *last_use = &part.free() & &unseen;
            unseen = &unseen - last_use;
        }
    }
    let mut result = Solutions::neutral(Junction::And);
    for (part, last_use) in parts.iter().zip(&last_uses) {
        result = result.joined(Junction::And, &translate(part, budget)?, budget)?;
        if result.is_empty() {
            break;
        }
        if !last_use.is_empty() {
            result = result.forgetting(last_use, budget)?;
        }
    }
    Ok(result)
}

fn conjuncts(formula: &Formula) -> Vec<&Formula> {
    if let Formula::All(parts) = formula { parts.iter().flat_map(conjuncts).collect() } else { vec![formula] }
}
