//! Proofs that two grammars derive the same words. The problem is undecidable, so every method may give up, but
//! none may be wrong. Testing only ever guides a search here; it never closes a step.

mod complement;
mod counting;
mod covering;
mod deterministic;
mod effects;
mod finite;
mod induction;
mod oracle;
mod outcome;
mod parikh;
mod patterns;
mod refute;
mod regroup;
pub mod regular;
mod repetition;
mod rows;
mod same;
mod tails;
mod targets;
#[cfg(test)]
mod tests;
mod visibly;

pub use outcome::{Attempt, Inclusion, Method};

use super::exponents::Exponents;
use super::{Description, Limits};
use crate::model::{Budget, Cfg, Model, Work};

type EqualityMethod = fn(&Cfg, &Cfg, &mut Budget) -> Work<Attempt>;
type InclusionMethod = fn(&Cfg, &Cfg, &mut Budget) -> Work<Inclusion>;

/// The methods of each list are tried in order, the cheapest first.
const EQUALITIES: [EqualityMethod; 5] =
    [same::compare, finite::compare, deterministic::compare, visibly::compare, repetition::compare];
const INCLUSIONS: [(Method, InclusionMethod); 9] = [
    (Method::RegularInclusion, regular::includes),
    (Method::Counting, counting::includes_balanced),
    (Method::Parikh, parikh::includes),
    (Method::Induction, refute::includes),
    (Method::Counting, counting::includes_unbalanced),
    (Method::Counting, counting::includes_with_remainders),
    (Method::Complement, complement::includes),
    (Method::Induction, covering::includes),
    (Method::Induction, induction::includes),
];

/// A method for one inclusion gets this many times `work`.
const INCLUSION_WORK: u64 = 3;
/// The effects on a stack get more where there is a PDA, whose grammar has more variables than a person's.
const PDA_WORK: u64 = 8;
/// The method for patterns shows both inclusions in several steps.
const PATTERN_WORK: u64 = 10;

/// Tries every method that applies to the two languages.
pub fn attempt(reference: &Description, answer: &Description) -> Attempt {
    let attempt = as_grammars(reference, answer);
    if attempt != Attempt::Unknown {
        return attempt;
    }
    as_patterns(reference, answer).unwrap_or(Attempt::Unknown)
}

/// Applies if one language is a set with patterns, and the other is too or has a grammar.
fn as_patterns(reference: &Description, answer: &Description) -> Option<Attempt> {
    let sides = [reference, answer];
    let patterns = sides.map(|side| {
        let is_a_set = matches!(side.model, Model::Set(_));
        if is_a_set { side.exponents().filter(|own| patterns::has_patterns(own)) } else { None }
    });
    if patterns.iter().all(Option::is_none) {
        return None;
    }
    let grammars = sides.map(|side| side.grammar().cloned().map(Exponents::Grammar));
    let [left, right] = [0, 1].map(|side| patterns[side].or(grammars[side].as_ref()));
    patterns::compare(left?, right?, reference.size, &mut reference.limits.times(PATTERN_WORK)).ok()
}

/// Tries the grammars as they are, then regrouped if one comes from a stack, and then by their effects on a stack.
fn as_grammars(reference: &Description, answer: &Description) -> Attempt {
    let limits = &reference.limits;
    let (Some(left), Some(right)) = (reference.grammar(), answer.grammar()) else { return Attempt::Unknown };
    let mut proofs = [None; 2];
    let as_given = on_grammars([left, right], &mut proofs, limits);
    if as_given != Attempt::Unknown {
        return as_given;
    }
    // Simplifying can treat two large grammars differently, and so hide which variable is which.
    if let (Model::Cfg(one), Model::Cfg(other)) = (&reference.model, &answer.model)
        && let Ok(proof @ Attempt::Equal(_)) =
            repetition::compare(&one.reduced(), &other.reduced(), &mut limits.times(INCLUSION_WORK))
    {
        return proof;
    }
    let regrouped = [(reference, left), (answer, right)].map(|(side, cfg)| {
        let is_from_a_stack = matches!(side.model, Model::Pda(_) | Model::Set(_));
        if is_from_a_stack { regroup::regrouped(cfg, &mut limits.slices()).ok().flatten() } else { None }
    });
    let best = [regrouped[0].as_ref().unwrap_or(left), regrouped[1].as_ref().unwrap_or(right)];
    if regrouped.iter().any(Option::is_some) {
        let once_regrouped = on_grammars(best, &mut proofs, limits);
        if once_regrouped != Attempt::Unknown {
            return once_regrouped;
        }
    }
    by_effects([reference, answer], [left, right], best, &mut proofs)
}

/// Closes the inclusions that `proofs` leaves open. Each side has its grammar as `given`, and a regrouped one or the
/// same as its `best`.
fn by_effects(
    sides: [&Description; 2],
    given: [&Cfg; 2],
    best: [&Cfg; 2],
    proofs: &mut [Option<Method>; 2],
) -> Attempt {
    let limits = &sides[0].limits;
    let has_a_pda = sides.iter().any(|side| matches!(side.model, Model::Pda(_)));
    let budget = limits.times(if has_a_pda { PDA_WORK } else { INCLUSION_WORK });
    let includes_the_other = |outer: usize| has_effects_of(given[1 - outer], &sides[outer].model, best[outer], &budget);
    let first_open = if proofs[0].is_none() { 0 } else { 1 };
    if !includes_the_other(first_open) {
        return Attempt::Unknown;
    }
    proofs[first_open] = Some(Method::StackEffects);
    if proofs[1].is_some() || includes_the_other(1) {
        return Attempt::Equal(Method::StackEffects);
    }
    // The induction leaves the second inclusion untried when it fails on the first.
    on_grammars(best, proofs, limits)
}

/// Whether `inner` is shown to lie within a model, which has the grammar `outer`. Each try gets the whole budget.
fn has_effects_of(inner: &Cfg, model: &Model, outer: &Cfg, budget: &Budget) -> bool {
    if let Model::Pda(pda) = model
        && effects::accepted_by(inner, pda, &mut budget.clone()) == Ok(Inclusion::Holds)
    {
        return true;
    }
    effects::includes(inner, outer, &mut budget.clone()) == Ok(Inclusion::Holds)
}

/// Both grammars must be reduced. `proofs[i]` is the method that has shown that grammar i includes the other.
fn on_grammars(grammars: [&Cfg; 2], proofs: &mut [Option<Method>; 2], limits: &Limits) -> Attempt {
    for method in EQUALITIES {
        match method(grammars[0], grammars[1], &mut limits.slices()) {
            Ok(Attempt::Unknown) | Err(_) => {}
            Ok(settled) => return settled,
        }
    }
    for (index, (name, method)) in INCLUSIONS.into_iter().enumerate() {
        for (outer, proof) in proofs.iter_mut().enumerate().filter(|(_, proof)| proof.is_none()) {
            match method(grammars[1 - outer], grammars[outer], &mut limits.times(INCLUSION_WORK)) {
                Ok(Inclusion::Holds) => *proof = Some(name),
                Ok(Inclusion::Fails(word)) => return Attempt::Differ(word),
                // The last method has failed in one direction, so the other no longer matters.
                Ok(Inclusion::Unknown) | Err(_) if index + 1 == INCLUSIONS.len() => return Attempt::Unknown,
                Ok(Inclusion::Unknown) | Err(_) => {}
            }
        }
    }
    match *proofs {
        [Some(one), Some(other)] => Attempt::Equal(one.max(other)),
        [None, _] | [_, None] => Attempt::Unknown,
    }
}
