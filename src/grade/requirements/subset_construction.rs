//! A DFA whose states are named by sets of the given automaton's states, with every move as those sets demand.

use super::composite::{self, Construction, TRAPS};
use super::deterministic;
use super::kit::{Case, Check, Requirement, SettledBy, Standing};
use crate::exercise::{Exercise, Refusal, Setup};
use crate::model::{Automaton, Model, State, Symbol};
use crate::notation::text::natural_order;
use crate::notation::worked::set_of;
use std::collections::BTreeSet;

pub const REQUIREMENT: Requirement = Requirement {
    implies: &[&deterministic::REQUIREMENT],
    has_legend: true,
    ..Requirement::new("subset-construction", SettledBy::Given(needs), &[Check::Automaton(check)])
}
.met_by(remedy);

/// Where books follow the ε-moves.
#[derive(Clone, Copy, PartialEq)]
enum Closing {
    /// Every set is closed.
    Always,
    /// The ε-moves are removed first, so the start is not closed.
    AroundMoves,
    /// No set is closed; the ε-moves are followed before each symbol.
    BeforeMoves,
}

struct Subsets<'a> {
    given: &'a Automaton,
    closing: Closing,
}

fn given(exercise: &Exercise) -> Option<&Automaton> {
    let Model::Automaton(automaton) = &exercise.given.as_ref()?.subject.model else { return None };
    if automaton.edges.iter().all(|edge| edge.read.len() <= 1) { Some(automaton) } else { None }
}

fn needs(setup: &mut Setup) -> Result<(), Refusal> {
    setup.given_as("a finite automaton that reads at most one symbol a move", |_| given(setup.exercise).map(drop))
}

fn check(automaton: &Automaton, case: &Case) -> Standing {
    let Some(given) = case.exercise.and_then(given) else { return Standing::without_exercise() };
    let variants =
        [Closing::Always, Closing::AroundMoves, Closing::BeforeMoves].map(|closing| Subsets { given, closing });
    composite::check_any(&variants, automaton, case)
}

fn remedy(_: &Model, exercise: &Exercise) -> Option<Model> {
    let subject = &exercise.given.as_ref()?.subject;
    let subsets = Subsets { given: given(exercise)?, closing: Closing::Always };
    composite::carry_out(&subsets, exercise.alphabet.size(), |word| subject.test(word).known()).map(Model::Automaton)
}

impl Construction for Subsets<'_> {
    type Part = BTreeSet<State>;

    fn naming(&self) -> String {
        format!("a set of the given states, such as {}", self.name(&self.given.states.all().take(2).collect()))
    }

    fn meanings(&self, name: &str) -> Vec<BTreeSet<State>> {
        let name = composite::bare(name);
        let rows = composite::rows(name, &|_| Some(self.given.states.names.clone()));
        let mut sets: Vec<BTreeSet<State>> =
            rows.into_iter().map(|row| row.into_iter().map(State::new).collect()).collect();
        if TRAPS.contains(&name.to_lowercase().replace('_', "").as_str()) {
            sets.push(BTreeSet::new());
        }
        sets
    }

    fn name(&self, set: &BTreeSet<State>) -> String {
        let mut names: Vec<&str> = set.iter().map(|&state| self.given.states.name(state)).collect();
        names.sort_by(|one, other| natural_order(one, other));
        set_of(names.into_iter()).replace(' ', "")
    }

    fn start(&self) -> BTreeSet<State> {
        let starts = self.given.states.starts.iter().copied();
        match self.closing {
            Closing::Always => self.given.closure(starts),
            Closing::AroundMoves | Closing::BeforeMoves => starts.collect(),
        }
    }

    fn step(&self, from: &BTreeSet<State>, symbol: Symbol) -> BTreeSet<State> {
        let from = match self.closing {
            Closing::Always => from,
            Closing::AroundMoves | Closing::BeforeMoves => &self.given.closure(from.iter().copied()),
        };
        let moves = self.given.edges.iter().filter(|edge| edge.read == [symbol] && from.contains(&edge.from));
        let targets = moves.map(|edge| edge.to);
        match self.closing {
            Closing::Always | Closing::AroundMoves => self.given.closure(targets),
            Closing::BeforeMoves => targets.collect(),
        }
    }

    fn is_trap(&self, set: &BTreeSet<State>) -> bool {
        set.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use crate::grade::types::trial::Trial;

    /// A DFA for a+b whose states have these names.
    fn named([start, middle, end]: [&str; 3]) -> String {
        format!("start: {start}\nfinal: {end}\n{start}, a -> {middle}\n{middle}, a -> {middle}\n{middle}, b -> {end}\n")
    }

    fn trial(moves: &str) -> Trial {
        Trial::of(
            "dfa",
            "require = ['subset-construction']",
            "nfa",
            &format!("start: q0\nfinal: q2\n{moves}\nq1, b -> q2"),
        )
    }

    #[test]
    fn states_are_named_by_their_members_or_by_a_legend() {
        let legend = "A = {q0}\nB = {q0, q1}\nC = {q2}\n\n";
        trial("q0, a -> q0\nq0, a -> q1")
            .right(&[
                &named(["{q0}", "{q1,q0}", "{q2}"]),
                &named(["q0", "q0q1", "q2"]),
                &named(["q0", "q01", "q2"]),
                &(named(["0", "01", "2"]) + "0, b -> dead"),
                &(legend.to_owned() + &named(["A", "B", "C"])),
            ])
            .says(&named(["A", "B", "C"]), "A is not named by a set of the given states")
            .says(&named(["{q0}", "{q1}", "{q2}"]), "3: breaks `subset-construction`: on a, {q0} leads to {q1}, but the construction gives {q0,q1}, where the word a leads");
    }

    #[test]
    fn silent_moves_may_be_followed_before_or_after_each_symbol() {
        trial("q0, a -> q1\nq1, ε -> q0")
            .right(&[&named(["{q0}", "{q0,q1}", "{q2}"]), &named(["{q0}", "{q1}", "{q2}"])])
            .wrong(&[&named(["{q0,q1}", "{q1}", "{q2}"])]);
    }

    #[test]
    fn the_legend_may_be_part_of_the_table() {
        trial("q0, a -> q1").right(&["| | NFA states | a | b |\n|---|---|---|---|\n| →A | {q0} | B | - |\n| B | {q1} | - | C |\n| *C | {q2} | - | - |"]);
    }
}
