//! Requirements on pushdown automata.

use super::{Requirement, Standing};
use crate::model::Pda;
use crate::notation::{Reading, write};

pub fn check(requirement: Requirement, pda: &Pda, reading: &Reading) -> Standing {
    let (states, layout) = (&pda.states, &reading.layout);
    let written = |index: usize| write::pda_move(&pda.moves[index], pda, &reading.alphabet);
    let broken = match requirement {
        Requirement::Deterministic if states.starts.len() > 1 => {
            Some(("there are several start states".to_owned(), layout.names.get(states.starts[1].index())))
        }
        Requirement::Deterministic => pda.conflict().map(|(first, second)| {
            (format!("{} and {} can both apply", written(first), written(second)), layout.items.get(second))
        }),
        Requirement::SingleState => {
            states.names.get(1).map(|name| (format!("{name} is a second state"), layout.names.get(1)))
        }
        Requirement::NoEpsilon => pda
            .moves
            .iter()
            .position(|step| step.read.is_empty())
            .map(|index| (format!("{} reads nothing", written(index)), layout.items.get(index))),
        _ => None,
    };
    broken.map_or(Standing::Met, |(message, span)| Standing::broken(message, span))
}
