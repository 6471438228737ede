//! Requirements on finite automata.

use super::{Requirement, Standing};
use crate::model::{Automaton, Dfa};
use crate::notation::Reading;

pub fn check(requirement: Requirement, automaton: &Automaton, reading: &Reading) -> Standing {
    let (states, alphabet, layout) = (&automaton.states, &reading.alphabet, &reading.layout);
    let at_edge = |index: usize, fault: String| {
        Standing::broken(format!("{} {fault}", states.name(automaton.edges[index].from)), layout.items.get(index))
    };
    let silent = || {
        automaton
            .edges
            .iter()
            .position(|edge| edge.read.is_empty())
            .map(|index| at_edge(index, "has an ε-move".to_owned()))
    };
    let broken = match requirement {
        Requirement::NoEpsilon => silent(),
        Requirement::Deterministic => {
            let second_start = states.starts.get(1).map(|start| {
                Standing::broken(
                    format!("{} is a second start state", states.name(*start)),
                    layout.names.get(start.index()),
                )
            });
            let long = automaton.edges.iter().position(|edge| edge.read.len() > 1).map(|index| {
                at_edge(index, format!("reads {} in one move", alphabet.show(&automaton.edges[index].read)))
            });
            let conflict = automaton.conflict().map(|(first, second)| {
                let [one, other] = [first, second].map(|index| states.name(automaton.edges[index].to));
                at_edge(
                    second,
                    format!(
                        "has two moves on {}, to {one} and to {other}",
                        alphabet.show(&automaton.edges[second].read)
                    ),
                )
            });
            second_start.or_else(silent).or(long).or(conflict)
        }
        Requirement::Complete => automaton.gap(alphabet.size()).map(|(state, symbol)| {
            Standing::broken(
                format!("{} has no move on {}", states.name(state), alphabet.name(symbol)),
                layout.names.get(state.index()),
            )
        }),
        Requirement::Minimal if automaton.is_deterministic() => needless_state(automaton, reading),
        _ => None,
    };
    broken.unwrap_or(Standing::Met)
}

/// One trap state is allowed whether or not the automaton is complete.
fn needless_state(automaton: &Automaton, reading: &Reading) -> Option<Standing> {
    let (names, spans) = (&automaton.states.names, &reading.layout.names);
    if let Some(state) = automaton.reachable().iter().position(|reached| !reached) {
        return Some(Standing::broken(format!("{} cannot be reached, so it can go", names[state]), spans.get(state)));
    }
    let (classes, mut first) =
        (Dfa::from_deterministic(automaton, reading.alphabet.width()).classes(), rustc_hash::FxHashMap::default());
    classes[1..].iter().enumerate().find_map(|(state, class)| {
        let twin = *first.entry(class).or_insert(state);
        (twin != state).then(|| {
            Standing::broken(
                format!("{} and {} accept the same words, so they can be merged", names[twin], names[state]),
                spans.get(state),
            )
        })
    })
}
