//! There is one start state, and no two moves can both apply.

use super::kit::{Basis, Case, Check, Requirement, Standing};
use super::no_epsilon;
use crate::model::{Automaton, Machine, Pda};
use crate::notation::write;

pub const REQUIREMENT: Requirement = Requirement::new(
    "deterministic",
    Basis::Text,
    &[Check::Automaton(automaton), Check::Pda(pushdown), Check::Machine(turing)],
);

fn automaton(automaton: &Automaton, case: &Case) -> Standing {
    let Automaton { states, edges } = automaton;
    let alphabet = &case.reading.alphabet;
    if let Some(&start) = states.starts.get(1) {
        return case.at_name(start.index(), format!("{} is a second start state", states.name(start)));
    }
    if let silent @ Standing::Broken(_) = no_epsilon::automaton(automaton, case) {
        return silent;
    }
    if let Some(index) = edges.iter().position(|edge| edge.read.len() > 1) {
        let edge = &edges[index];
        let message = format!("{} reads {} in one move", states.name(edge.from), alphabet.show(&edge.read));
        return case.at_item(index, message);
    }
    let Some((first, second)) = automaton.conflict() else { return Standing::Met };
    let [one, other] = [first, second].map(|index| states.name(edges[index].to));
    let from = states.name(edges[second].from);
    let read = alphabet.show(&edges[second].read);
    case.at_item(second, format!("{from} has two moves on {read}, to {one} and to {other}"))
}

fn pushdown(pda: &Pda, case: &Case) -> Standing {
    if let Some(start) = pda.states.starts.get(1) {
        return case.at_name(start.index(), "there are several start states".to_owned());
    }
    let Some((first, second)) = pda.conflict() else { return Standing::Met };
    let [one, other] = [first, second].map(|index| write::pda_move(&pda.moves[index], pda, &case.reading.alphabet));
    case.at_item(second, format!("{one} and {other} can both apply"))
}

fn turing(machine: &Machine, case: &Case) -> Standing {
    let Some((first, second)) = machine.conflict() else { return Standing::Met };
    let [one, other] = [first, second].map(|index| write::machine_move(&machine.moves[index], machine));
    case.at_item(second, format!("{one} and {other} can both apply"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::notation::Kind;

    #[test]
    fn both_moves_are_named() {
        assert_eq!(REQUIREMENT.fault_in(Kind::Nfa, "start: p\nfinal: q\np, a -> q").as_deref(), None);
        assert_eq!(
            REQUIREMENT.fault_in(Kind::Nfa, "start: p\nfinal: q\np, a -> p\np, a -> q").as_deref(),
            Some("p has two moves on a, to p and to q")
        );
    }
}
