//! Holds claims about a grammar's variables or a machine's states against what is true, by the full comparison.
//!
//! What a variable derives is a grammar. What leads to a state is a finite automaton, or for the pairs of input and
//! stack a pushdown automaton that reads a separator and then its own stack. Each claim is first compared with that. If
//! all are proved equal to it, every rule keeps them and none allows too much. Otherwise the rules or moves are gone
//! through one by one (`steps.rs`), which names the one that breaks a claim, or proves the claims that were left open.

mod claims;
mod steps;
#[cfg(test)]
mod tests;

pub use claims::{Fault, Spelling, moves_of};

use super::member::Membership;
use super::{Description, Evidence, Finding, compare};
use crate::model::pda::{Acceptance, Move};
use crate::model::{Cfg, Model, Pda, Set, StackSymbol, State, Variable, Word};
use claims::before;
use steps::{Claims, Within};

/// Each step takes a comparison, so a model with more is left to the comparison of whole claims.
const MOST_STEPS: usize = 60;

#[derive(Debug, PartialEq)]
pub enum Outcome {
    Proved,
    /// Every claim is right up to this length, if any was reached.
    Checked(Option<usize>),
    /// Each fault, after the number of the variable or state whose claim has it.
    Faults(Vec<(usize, Fault)>),
}

/// `sets` has a claim for each variable or state of `given`, over `size` symbols. A PDA needs a `spelling`.
pub fn judge(given: &Description, sets: &[&Set], size: usize, spelling: Option<&Spelling>) -> Outcome {
    let language = |model: Model| Description::new(model, size, given.limits);
    let languages: Vec<Description> = sets.iter().map(|&set| language(Model::Set(set.clone()))).collect();
    let claims = Claims { given: &given.model, sets, languages: &languages, spelling };
    let mut open = Vec::new();
    let mut lengths = Vec::new();
    let mut lacking = Vec::new();
    let mut faults = Vec::new();
    for (owner, claim) in languages.iter().enumerate() {
        let Some(truth) = truth(&given.model, owner, spelling) else { return Outcome::Checked(None) };
        let checked_to = match compare(&language(truth), claim) {
            Finding::Same(Evidence::Proof(_)) => continue,
            Finding::Same(evidence) => evidence.checked_to(),
            Finding::Undecided(_) => None,
            Finding::Different(difference) => {
                lacking.extend(difference.missing.into_iter().map(|word| (owner, word)));
                if let Some(word) = difference.extra.into_iter().next() {
                    faults.push((owner, Fault::Allows(word)));
                }
                continue;
            }
        };
        open.push(owner);
        lengths.push(checked_to);
    }
    if let Some((owner, word)) = lacking.first() {
        let is_grammar = matches!(given.model, Model::Cfg(_));
        let mut broken = if is_grammar { broken_rules(&claims) } else { broken_moves(&claims, &lacking) };
        if broken.is_empty() {
            broken.push((*owner, Fault::Lacks(word.clone())));
        }
        faults.splice(..0, broken);
    }
    if !faults.is_empty() {
        return Outcome::Faults(faults);
    }
    let Some(length) = lengths.into_iter().min() else { return Outcome::Proved };
    step_by_step(&claims, &open).unwrap_or(Outcome::Checked(length))
}

/// Settles the `open` claims, given that the others are right. `None` if they stay open.
fn step_by_step(claims: &Claims, open: &[usize]) -> Option<Outcome> {
    // No method proves anything of a set that can only be tested word by word.
    if open.iter().any(|&owner| claims.languages[owner].exponents().is_none()) {
        return None;
    }
    let steps = claims.steps();
    if steps.len() > MOST_STEPS {
        return None;
    }
    let mut is_proved = true;
    let mut faults = Vec::new();
    for step in &steps {
        // A step into a claim that is right need not be proved, but may show that an open one allows too much.
        let is_needed = open.contains(&step.owner);
        if !is_needed && !step.uses.iter().any(|used| open.contains(used)) {
            continue;
        }
        match claims.is_kept_by(step) {
            Within::Proved => {}
            Within::Open if is_needed => is_proved = false,
            Within::Open => {}
            Within::No(word) => faults.push((step.owner, claims.fault(step, word))),
        }
    }
    if !faults.is_empty() {
        return Some(Outcome::Faults(faults));
    }
    for &owner in open {
        match claims.is_made_by(owner, &steps) {
            Within::Proved => {}
            Within::No(word) if cannot_occur(claims, owner, &word) => faults.push((owner, Fault::Allows(word))),
            Within::No(_) | Within::Open => is_proved = false,
        }
    }
    if !faults.is_empty() {
        Some(Outcome::Faults(faults))
    } else if is_proved && !claims.has_idle_cycle() {
        Some(Outcome::Proved)
    } else {
        None
    }
}

/// That no step makes a word may also be because another claim is too small, so the word is tested.
fn cannot_occur(claims: &Claims, owner: usize, word: &Word) -> bool {
    let truth = truth(claims.given, owner, claims.spelling);
    truth.is_some_and(|truth| claims.languages[owner].sibling(truth).test(word) == Membership::No)
}

/// What a variable derives, or what leads to a state.
fn truth(given: &Model, owner: usize, spelling: Option<&Spelling>) -> Option<Model> {
    match given {
        Model::Cfg(cfg) => Some(Model::Cfg(Cfg { start: Variable::new(owner), ..cfg.clone() })),
        Model::Automaton(automaton) => {
            let mut own = automaton.clone();
            own.states.accepting = own.states.all().map(|state| state.index() == owner).collect();
            Some(Model::Automaton(own))
        }
        Model::Pda(pda) => {
            let spelling = spelling?;
            let mut own = Pda { accept: Acceptance::Both, ..pda.clone() };
            own.states.accepting.fill(false);
            let end = own.states.add("", true);
            let step = |from, letter, pop| Move { from, read: vec![letter], pop, push: Vec::new(), to: end };
            own.moves.push(step(State::new(owner), spelling.separator, Vec::new()));
            for (top, &letter) in spelling.stack.iter().enumerate() {
                own.moves.push(step(end, letter, vec![StackSymbol::new(top)]));
            }
            Some(Model::Pda(own))
        }
        Model::Regex(_) | Model::Grammar(_) | Model::Machine(_) | Model::Set(_) => None,
    }
}

/// The rules that make a word which is not claimed.
fn broken_rules(claims: &Claims) -> Vec<(usize, Fault)> {
    let mut faults = Vec::new();
    for step in claims.steps() {
        if let Within::No(word) = claims.is_kept_by(&step) {
            faults.push((step.owner, claims.fault(&step, word)));
        }
    }
    faults
}

/// The moves that lead from a claimed word to one of those that are lacking.
fn broken_moves(claims: &Claims, lacking: &[(usize, Word)]) -> Vec<(usize, Fault)> {
    let mut faults = Vec::new();
    for (step, own) in moves_of(claims.given).iter().enumerate() {
        for (owner, word) in lacking.iter().filter(|(owner, _)| *owner == own.to.index()) {
            if let Some(from) = before(own, word, claims.spelling)
                && claims.languages[own.from.index()].test(&from) == Membership::Yes
            {
                faults.push((*owner, Fault::Breaks { step, from, word: word.clone() }));
                break;
            }
        }
    }
    faults
}
