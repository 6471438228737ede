//! Which states of a DFA are equivalent.

use crate::exercise::{Exercise, Feedback, Refusal, Setup};
use crate::grade::marking::{Marking, conclude, source};
use crate::grade::outcome::Graded;
use crate::grade::task::{Built, Marker, Solution};
use crate::model::{Alphabet, Automaton, Dfa, Model, State, graph};
use crate::notation::Diagnostic;
use crate::notation::worked::classes::{self, Pair};
use crate::notation::worked::set_of;
use std::collections::BTreeSet;

/// An answer makes a claim on every pair of states.
const MOST_STATES: usize = 200;
/// For more classes than this, the words that tell them apart would fill pages of a model solution.
const MOST_EXPLAINED: usize = 12;

struct Classes {
    automaton: Automaton,
    /// Its state `i + 1` is the automaton's state `i`.
    dfa: Dfa,
    class: Vec<usize>,
}

pub fn build(setup: &mut Setup) -> Built {
    let automaton = setup.given_as(&format!("a DFA of up to {MOST_STATES} states"), |given| {
        let Model::Automaton(automaton) = &given.model else { return None };
        let fits = automaton.is_deterministic() && automaton.states.count() <= MOST_STATES;
        if fits { Some(automaton.clone()) } else { None }
    })?;
    let dfa = Dfa::from_deterministic(&automaton, setup.exercise.alphabet.width());
    Ok(Box::new(Classes { class: dfa.classes()[1..].to_vec(), automaton, dfa }))
}

impl Classes {
    /// The classes, if the pairs that are said to be equivalent form some. Otherwise those pairs.
    fn retell(&self, pairs: &[Pair]) -> String {
        let states = &self.automaton.states;
        let equivalent: Vec<[State; 2]> =
            pairs.iter().filter(|pair| pair.is_equivalent).map(|pair| pair.states).collect();
        let mut classes: Vec<BTreeSet<State>> = states.all().map(|state| BTreeSet::from([state])).collect();
        for &[one, other] in &equivalent {
            classes[one.index()].insert(other);
            classes[other.index()].insert(one);
        }
        if equivalent.iter().any(|[one, other]| classes[one.index()] != classes[other.index()]) {
            let line = |&[one, other]: &[State; 2]| format!("{} ≡ {}\n", states.name(one), states.name(other));
            return equivalent.iter().map(line).collect();
        }
        let written = |class: &BTreeSet<State>| set_of(class.iter().map(|&state| states.name(state)));
        BTreeSet::from_iter(classes).iter().map(written).collect::<Vec<_>>().join(" ")
    }

    fn mark(&self, pairs: &[Pair], alphabet: &Alphabet) -> Marking {
        let mut marking = Marking::of("pairs of states that are, or are said to be, equivalent");
        for &Pair { states, is_equivalent, span } in pairs {
            let [one, other] = states.map(|state| self.automaton.states.name(state));
            let fault = match (is_equivalent, self.class[states[0].index()] == self.class[states[1].index()]) {
                (false, false) => continue,
                (true, true) => None,
                (true, false) => {
                    let why = if marking.shows_more() { self.difference(states, alphabet) } else { String::new() };
                    Some(Diagnostic::error(format!("{one} and {other} are not equivalent: {why}")))
                }
                (false, true) => {
                    let message = format!("{one} is equivalent to a state that it is kept apart from");
                    Some(Diagnostic::error(message).hint(format!("that state is {other}")))
                }
            };
            marking.count(fault.map(|fault| fault.at(span)));
        }
        marking
    }

    /// The first word that tells two states apart, in a clause.
    fn difference(&self, mut states: [State; 2], alphabet: &Alphabet) -> String {
        let [one, other] = states.map(|state| State::new(state.index() + 1));
        let word = self.dfa.separating_word(one, other).unwrap_or_default();
        if !self.dfa.is_final(self.dfa.run(one, &word)) {
            states.reverse();
        }
        let [accepting, rejecting] = states.map(|state| self.automaton.states.name(state));
        format!("{} is accepted from {accepting} but not from {rejecting}", alphabet.show(&word))
    }
}

impl Marker for Classes {
    fn grade(&self, exercise: &Exercise, text: &str, _: Feedback) -> Graded {
        conclude(
            exercise,
            text,
            classes::read(source(exercise, text), &self.automaton),
            |pairs, alphabet| self.mark(pairs, alphabet),
            |pairs, _| self.retell(pairs),
        )
    }

    fn lint(&self, _: &Exercise) -> Vec<Refusal> {
        Vec::new()
    }

    fn solve(&self, exercise: &Exercise) -> Solution {
        let mut classes = graph::members(&self.class);
        classes.retain(|members| !members.is_empty());
        classes.sort();
        let mut solution = String::new();
        if classes.len() <= MOST_EXPLAINED {
            for (index, one) in classes.iter().enumerate() {
                for other in &classes[index + 1..] {
                    let difference = self.difference([one[0], other[0]].map(State::new), &exercise.alphabet);
                    solution += &format!("// {difference}.\n");
                }
            }
        }
        let written =
            |members: &Vec<usize>| set_of(members.iter().map(|&state| self.automaton.states.names[state].as_str()));
        Ok(solution + &classes.iter().map(written).collect::<Vec<_>>().join(" ") + "\n")
    }

    fn example(&self) -> &'static str {
        "{q0} {q1, q2}"
    }
}

#[cfg(test)]
mod tests {
    use crate::grade::types::trial::Trial;

    const GIVEN: &str = "     a  b\n-> p q  r\n   q p  s\n * r t  r\n * s t  s\n   t t  t\n";

    fn trial() -> Trial {
        Trial::of("state-classes", "", "dfa", GIVEN)
    }

    #[test]
    fn classes_may_be_sets_equations_rounds_or_sentences() {
        trial().right(&[
            "{{p, q}, {r, s}, {t}}",
            "[p q] [r s]",
            "p, q\nr, s\nt",
            "pq | rs | t",
            "p ≡ q, r ≡ s, p ≠ t",
            "$p \\sim q$ and $r \\sim s$",
            "[p] = {p, q}\n[q] = {p, q}\n[r] = {r, s}\n[t] = {t}",
            "Q = {p, q, r, s, t}\nF = {r, s}\nP0 = {p, q, t} {r, s}\nP1 = {p, q} {t} {r, s}\nP2 = P1",
            "Round 1:\n{r, s}\n{p, q, t}\nRound 2:\n{r, s}\n{p, q}\n{t}",
            "p and q are equivalent. r and s are equivalent too. p and t are not equivalent.",
            "Unmarked pairs: (p, q), (r, s)",
            &format!("{GIVEN}\nKlassen: {{p,q}}, {{r,s}}, {{t}}"),
        ]);
    }

    #[test]
    fn a_marking_table_may_have_any_shape() {
        trial().right(&[
            "q  =\nr  x  x\ns  x  x  =\nt  x  x  x  x\n   p  q  r  s",
            "   q  r  s  t\np     0  0  1\nq     0  0  1\nr           0\ns           0",
            "p\n- q\nx x r\nx x - s\nx x x x t",
            "| ≡ | p | q | r | s |\n|---|---|---|---|---|\n| q | | X | X | X |\n| r | ε | ε | X | X |\n| s | ε | ε | | X |\n| t | b | b | ε | ε |",
        ]);
    }

    #[test]
    fn a_fault_comes_with_its_word_and_a_contradiction_with_no_mark() {
        trial()
            .says("{p, q, t} {r, s}", "p and t are not equivalent: b is accepted from p but not from t")
            .wrong(&["{p, q}", "The automaton is already minimal.", "p = q = t, r = s"])
            .review(&["p = q, r = s\np ≠ q", "{p, q} {r, s} {t}\nOr rather:\n{p, t} {q} {r, s}"])
            .invalid(&["{p, q} {r, z}", "{p, q, r} {r, s}", GIVEN]);
    }
}
