//! A machine as circles and arrows, whatever language it is drawn in.

use super::text::{machine_label, pda_label};
use crate::model::{Alphabet, Interner, Model, State, States};

/// A longer list of symbols goes on in a new line.
const SYMBOLS_IN_A_LINE: usize = 6;

/// All moves from one state to another.
#[derive(Clone, Debug)]
pub struct Bundle {
    pub from: State,
    pub to: State,
    /// The lines of its label.
    pub labels: Vec<String>,
    /// The positions of its moves in the model.
    pub moves: Vec<usize>,
}

/// A model without states has none.
pub fn bundles(model: &Model, alphabet: &Alphabet) -> Vec<Bundle> {
    let moves: Vec<(State, String, State)> = match model {
        Model::Automaton(automaton) => {
            automaton.edges.iter().map(|edge| (edge.from, alphabet.show(&edge.read), edge.to)).collect()
        }
        Model::Pda(pda) => pda.moves.iter().map(|step| (step.from, pda_label(step, pda, alphabet), step.to)).collect(),
        Model::Machine(machine) => {
            machine.moves.iter().map(|step| (step.from, machine_label(step, machine), step.to)).collect()
        }
        Model::Regex(_) | Model::Cfg(_) | Model::Grammar(_) | Model::Set(_) => Vec::new(),
    };
    let mut pairs = Interner::default();
    let mut bundles = Vec::new();
    for (index, (from, label, to)) in moves.into_iter().enumerate() {
        let position = pairs.intern((from, to));
        if position == bundles.len() {
            bundles.push(Bundle { from, to, labels: Vec::new(), moves: Vec::new() });
        }
        bundles[position].labels.push(label);
        bundles[position].moves.push(index);
    }
    if let Model::Automaton(_) = model {
        for bundle in &mut bundles {
            bundle.labels = bundle.labels.chunks(SYMBOLS_IN_A_LINE).map(|labels| labels.join(", ")).collect();
        }
    }
    bundles
}

/// The states by their distance from the start. Those that cannot be reached follow in columns of their own.
pub fn columns(states: &States, bundles: &[Bundle]) -> Vec<Vec<State>> {
    let leaving = states.leaving(bundles.iter().map(|bundle| bundle.from));
    let mut is_placed = vec![false; states.count()];
    let mut columns = Vec::new();
    let roots = std::iter::once(states.starts.clone()).chain(states.all().map(|state| vec![state]));
    for mut column in roots {
        loop {
            column.retain(|state| !std::mem::replace(&mut is_placed[state.index()], true));
            if column.is_empty() {
                break;
            }
            let onwards = column.iter().flat_map(|state| &leaving[state.index()]);
            let next = onwards.map(|&bundle| bundles[bundle].to).collect();
            columns.push(column);
            column = next;
        }
    }
    columns
}
