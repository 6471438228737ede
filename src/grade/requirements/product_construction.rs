//! A DFA whose states are named by pairs of the states of `[given]` and `[other]`, with every move as both make it.
//! The reference says which pairs are final.

use super::composite::{self, Construction, TRAPS};
use super::deterministic;
use super::kit::{Case, Check, Requirement, SettledBy, Standing};
use crate::exercise::seal::SEALED;
use crate::exercise::{Described, Exercise, Refusal, Setup, refuse};
use crate::model::{Automaton, Model, State, Symbol};

pub const REQUIREMENT: Requirement = Requirement {
    implies: &[&deterministic::REQUIREMENT],
    has_legend: true,
    ..Requirement::new("product-construction", SettledBy::Given(needs), &[Check::Automaton(check)])
}
.met_by(remedy);

struct Product<'a>([&'a Automaton; 2]);

/// `None` is where a missing move leads.
type Pair = [Option<State>; 2];

fn dfa(described: Option<&Described>) -> Option<&Automaton> {
    let Model::Automaton(automaton) = &described?.subject.model else { return None };
    if automaton.is_deterministic() { Some(automaton) } else { None }
}

fn factors(exercise: &Exercise) -> Option<[&Automaton; 2]> {
    Some([dfa(exercise.given.as_ref())?, dfa(exercise.other.as_ref())?])
}

fn needs(setup: &mut Setup) -> Result<(), Refusal> {
    // Reading [other] keeps it from being reported as unused.
    setup.other();
    if factors(setup.exercise).is_none() {
        return refuse(
            "require",
            "a product needs a DFA as [given] and one as [other]",
            "`flagrade convert` can make them",
        );
    }
    if setup.references().is_empty() && !setup.exercise.own.contains_key(SEALED.name) {
        return refuse(
            "require",
            "a product needs a [reference]",
            "it says whether the union, the intersection or another language is meant",
        );
    }
    Ok(())
}

fn check(automaton: &Automaton, case: &Case) -> Standing {
    let Some([one, other]) = case.exercise.and_then(factors) else { return Standing::without_exercise() };
    composite::check_any(&[Product([one, other]), Product([other, one])], automaton, case)
}

fn remedy(_: &Model, exercise: &Exercise) -> Option<Model> {
    let reference = &exercise.references.first()?.subject;
    composite::carry_out(&Product(factors(exercise)?), exercise.alphabet.size(), |word| reference.test(word).known())
        .map(Model::Automaton)
}

impl Construction for Product<'_> {
    type Part = Pair;

    fn naming(&self) -> String {
        format!("a pair of the given states, such as {}", self.name(&self.start()))
    }

    fn meanings(&self, name: &str) -> Vec<Pair> {
        let name = composite::bare(name);
        let names = |side: usize| {
            Some(self.0.get(side)?.states.names.iter().cloned().chain(TRAPS.map(str::to_owned)).collect())
        };
        let state = |side: usize, index: usize| (index < self.0[side].states.count()).then(|| State::new(index));
        let rows = composite::rows(name, &names).into_iter().filter(|row| row.len() == 2);
        let mut pairs: Vec<Pair> = rows.map(|row| [state(0, row[0]), state(1, row[1])]).collect();
        if TRAPS.contains(&name.to_lowercase().as_str()) {
            // One trap may stand for every pair that has lost a side.
            let half = |side: usize| [None].into_iter().chain(self.0[side].states.all().map(Some));
            pairs.extend(half(0).map(|state| [state, None]).chain(half(1).map(|state| [None, state])));
        }
        pairs
    }

    fn name(&self, pair: &Pair) -> String {
        let [one, other] = [0, 1].map(|side| pair[side].map_or("trap", |state| self.0[side].states.name(state)));
        format!("({one},{other})")
    }

    fn start(&self) -> Pair {
        self.0.map(|automaton| Some(automaton.states.starts[0]))
    }

    fn step(&self, from: &Pair, symbol: Symbol) -> Pair {
        let moved =
            |side: usize| self.0[side].edges.iter().find(|edge| Some(edge.from) == from[side] && edge.read == [symbol]);
        [0, 1].map(|side| moved(side).map(|edge| edge.to))
    }

    fn is_trap(&self, pair: &Pair) -> bool {
        pair.contains(&None)
    }
}

#[cfg(test)]
mod tests {
    use crate::grade::types::trial::Trial;

    #[test]
    fn pairs_may_be_written_either_way_round() {
        let keys = "require = ['product-construction']\nreference.regex = '(aa)*'\nother.dfa = '''start: x\nfinal: x\nx, a -> x'''";
        let named =
            |even: &str, odd: &str| format!("start: {even}\nfinal: {even}\n{even}, a -> {odd}\n{odd}, a -> {even}");
        let trial = Trial::of("dfa", keys, "dfa", "start: e\nfinal: e\ne, a -> o\no, a -> e\ne, b -> e\no, b -> o");
        trial
            .right(&[&trial.solution(), &named("(e,x)", "(o,x)"), &named("xe", "xo")])
            .says(&named("even", "odd"), "even is not named by a pair of the given states")
            .says(&named("(o,x)", "(e,x)"), "the construction starts in (e,x), not in (o,x)");
    }
}
