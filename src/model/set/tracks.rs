//! Compiles a formula to a finite automaton, as MONA does.
//!
//! A formula with k free cuts is an automaton whose symbols carry k marks: a mark on a symbol says that the cut stands
//! before it, and a cut that is never marked stands at the end. Connectives are products, and a quantifier forgets a
//! mark and determinises. Every automaton is minimal and rejects words that have a mark twice.
//!
//! Some atoms, such as `#a(u) >= #b(u)`, are not regular. They get two automata, for what is surely and what is possibly
//! true, which differ where a count has run too far. If the two agree for the whole formula, as they do when it bounds
//! that count, the language is regular and the automaton is exact. Each quantifier can cost an exponential.

use super::logic::{Attempt, Cut, Formula, Span, Unsupported, any_atom};
use super::marks::{Estimate, Marks, Tracks, minimal};
use super::scanners::{self, Reach};
use crate::model::{Budget, Dfa, Nfa, State, Symbol};
use std::collections::BTreeSet;

#[derive(Clone, Copy, PartialEq)]
enum Junction {
    And,
    Or,
}

/// The minimal automaton of the words that satisfy the formula when `ends` is the whole word. It must have no other
/// free cuts.
pub fn automaton(formula: &Formula, ends: Span, width: usize, budget: &mut Budget) -> Attempt<Dfa> {
    for reach in Reach::worth_trying(formula, width) {
        let estimate = Compiler { ends, width, reach, budget }.formula(formula)?;
        if estimate.is_exact() && estimate.tracks.cuts.is_empty() {
            return Ok(estimate.sure);
        }
    }
    Err(Unsupported)
}

struct Compiler<'a> {
    ends: Span,
    width: usize,
    reach: Reach,
    budget: &'a mut Budget,
}

impl Compiler<'_> {
    fn formula(&mut self, formula: &Formula) -> Attempt<Estimate> {
        match formula {
            Formula::All(parts) => self.some_cuts(&[], parts),
            Formula::Any(cases) => {
                let mut result = self.constant(false)?;
                for case in cases {
                    let case = self.formula(case)?;
                    result = self.join(&result, Junction::Or, &case)?;
                }
                Ok(result)
            }
            Formula::Not(inner) => {
                let inner = self.formula(inner)?;
                let sure = self.complement(&inner.possible, &inner.tracks)?;
                let possible =
                    if inner.is_exact() { sure.clone() } else { self.complement(&inner.sure, &inner.tracks)? };
                Ok(Estimate { tracks: inner.tracks, sure, possible })
            }
            Formula::Exists(cuts, body) => self.some_cuts(cuts, body.conjuncts()),
            atom @ any_atom!() => scanners::atom(atom, self.ends, self.width, self.reach, self.budget),
        }
    }

    fn constant(&mut self, truth: bool) -> Attempt<Estimate> {
        let dfa = Dfa::explore(self.width, (), |(), _| Some(()), |()| truth, self.budget)?.minimal();
        Ok(Estimate { tracks: Tracks::new(BTreeSet::new(), self.width)?, sure: dfa.clone(), possible: dfa })
    }

    /// A conjunction under a quantifier. The cut with the fewest neighbours goes first, which keeps the marks few.
    fn some_cuts(&mut self, cuts: &[Cut], parts: &[Formula]) -> Attempt<Estimate> {
        let mut parts = parts.iter().map(|part| self.formula(part)).collect::<Attempt<Vec<_>>>()?;
        let mut cuts = cuts.to_vec();
        loop {
            self.budget.spend(cuts.len() * parts.len())?;
            let neighbours = |cut: Cut| {
                let sharing = parts.iter().filter(|part| part.tracks.cuts.contains(&cut));
                sharing.flat_map(|part| &part.tracks.cuts).collect::<BTreeSet<_>>().len()
            };
            let Some(index) = (0..cuts.len()).min_by_key(|&index| neighbours(cuts[index])) else { break };
            let cut = cuts.remove(index);
            let sharing = parts.extract_if(.., |part| part.tracks.cuts.contains(&cut)).collect();
            let joined = self.all(sharing)?;
            parts.push(self.forget(&joined, cut)?);
        }
        self.all(parts)
    }

    fn all(&mut self, mut parts: Vec<Estimate>) -> Attempt<Estimate> {
        // The small ones, such as the order of the cuts, rule out most of what the others would have to tell apart.
        parts.sort_by_key(|part| std::cmp::Reverse(part.possible.size()));
        let Some(mut result) = parts.pop() else { return self.constant(true) };
        while let Some(part) = parts.pop() {
            result = self.join(&result, Junction::And, &part)?;
        }
        Ok(result)
    }

    fn join(&mut self, left: &Estimate, junction: Junction, right: &Estimate) -> Attempt<Estimate> {
        let tracks = Tracks::new(left.tracks.cuts.iter().chain(&right.tracks.cuts).copied().collect(), self.width)?;
        let lefts = tracks.seen_by(&left.tracks);
        let rights = tracks.seen_by(&right.tracks);
        let mut product = |one: &Dfa, other: &Dfa| {
            let step = |&(from, other_from, seen): &(State, State, Marks), letter: Symbol| {
                let (_, marks) = tracks.split(letter);
                let to = (one.step(from, lefts[letter.index()]), other.step(other_from, rights[letter.index()]));
                let is_alive = junction.of(to.0 != Dfa::DEAD, to.1 != Dfa::DEAD);
                (is_alive && seen & marks == 0).then_some((to.0, to.1, seen | marks))
            };
            let accepts =
                |&(at, other_at, _): &(State, State, Marks)| junction.of(one.is_final(at), other.is_final(other_at));
            let dfa = Dfa::explore(tracks.letters(), (one.start, other.start, 0), step, accepts, self.budget)?;
            minimal(&dfa, self.budget)
        };
        let sure = product(&left.sure, &right.sure)?;
        let is_exact = left.is_exact() && right.is_exact();
        let possible = if is_exact { sure.clone() } else { product(&left.possible, &right.possible)? };
        Ok(Estimate { tracks, sure, possible })
    }

    fn complement(&mut self, dfa: &Dfa, tracks: &Tracks) -> Attempt<Dfa> {
        let step = |&(state, seen): &(State, Marks), letter| {
            let (_, marks) = tracks.split(letter);
            (seen & marks == 0).then(|| (dfa.step(state, letter), seen | marks))
        };
        let opposite = Dfa::explore(tracks.letters(), (dfa.start, 0), step, |&(at, _)| !dfa.is_final(at), self.budget)?;
        minimal(&opposite, self.budget)
    }

    fn forget(&mut self, estimate: &Estimate, cut: Cut) -> Attempt<Estimate> {
        let kept = estimate.tracks.cuts.iter().copied().filter(|&other| other != cut);
        let tracks = Tracks::new(kept.collect(), self.width)?;
        let letters = estimate.tracks.seen_by(&tracks);
        let mut project = |dfa: &Dfa| {
            self.budget.spend(dfa.next.len())?;
            let mut nfa: Nfa = dfa.to_nfa();
            for (read, _) in nfa.edges.iter_mut().flatten() {
                *read = read.map(|letter| letters[letter.index()]);
            }
            minimal(&nfa.determinise(self.budget)?, self.budget)
        };
        let sure = project(&estimate.sure)?;
        let possible = if estimate.is_exact() { sure.clone() } else { project(&estimate.possible)? };
        Ok(Estimate { tracks, sure, possible })
    }
}

impl Junction {
    fn of(self, left: bool, right: bool) -> bool {
        match self {
            Junction::And => left && right,
            Junction::Or => left || right,
        }
    }
}
