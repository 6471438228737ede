//! Proofs that two grammars derive the same words. The problem is undecidable, so every method may give up, but
//! none may be wrong. Testing only ever guides a search here; it never closes a step.

mod bounded;
mod deterministic;
mod finite;
mod heights;
mod induction;
mod oracle;
pub mod regular;
mod same;
mod semilinear;
mod targets;
#[cfg(test)]
mod tests;
mod visibly;

use super::Limits;
use crate::model::{Budget, Cfg, Word, Work};

/// In rising order of reach: a proof that uses two methods is named after the later one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Method {
    Automata,
    SameGrammar,
    Deterministic,
    VisiblyPushdown,
    RegularInclusion,
    Heights,
    Parikh,
    Induction,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Attempt {
    Equal(Method),
    /// This word is in one language only.
    Differ(Word),
    /// They differ, but only in words too long to write down.
    DifferBeyondReach,
    Unknown,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Inclusion {
    Holds,
    Fails(Word),
    Unknown,
}

type EqualityMethod = fn(&Cfg, &Cfg, &mut Budget) -> Work<Attempt>;
type InclusionMethod = fn(&Cfg, &Cfg, &mut Budget) -> Work<Inclusion>;

/// Cheapest first.
const EQUALITIES: [EqualityMethod; 4] = [same::compare, finite::compare, deterministic::compare, visibly::compare];
const INCLUSIONS: [(Method, InclusionMethod); 4] = [
    (Method::RegularInclusion, regular::includes),
    (Method::Heights, heights::includes),
    (Method::Parikh, bounded::includes),
    (Method::Induction, induction::includes),
];

/// Both grammars must be reduced.
pub fn attempt(left: &Cfg, right: &Cfg, limits: &Limits) -> Attempt {
    for method in EQUALITIES {
        match method(left, right, &mut limits.slices()) {
            Ok(Attempt::Unknown) | Err(_) => {}
            Ok(settled) => return settled,
        }
    }
    let mut proofs = [None, None];
    for (name, method) in INCLUSIONS {
        for (proof, (inner, outer)) in
            proofs.iter_mut().zip([(right, left), (left, right)]).filter(|(proof, _)| proof.is_none())
        {
            match method(inner, outer, &mut Budget::new(limits.work * 3)) {
                Ok(Inclusion::Holds) => *proof = Some(name),
                Ok(Inclusion::Fails(word)) => return Attempt::Differ(word),
                // The last method has failed in one direction, so the other no longer matters.
                _ if name == Method::Induction => return Attempt::Unknown,
                _ => {}
            }
        }
    }
    proofs[0].zip(proofs[1]).map_or(Attempt::Unknown, |(one, other)| Attempt::Equal(one.max(other)))
}
