//! An automaton as something to draw.

use crate::model::{Model, State};
use crate::notation::{Reading, write};

/// Larger automata make no readable picture.
const MOST_STATES: usize = 40;
const MOST_MOVES: usize = 300;

#[derive(Clone, Debug)]
pub struct Node {
    pub name: String,
    pub is_start: bool,
    pub is_final: bool,
    pub point: Option<(f32, f32)>,
}

/// All moves from one state to another.
#[derive(Clone, Debug)]
pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub labels: Vec<String>,
    /// The run that is being explained takes one of them.
    pub is_walked: bool,
}

#[derive(Clone, Debug)]
pub struct Diagram {
    pub nodes: Vec<Node>,
    pub arrows: Vec<Arrow>,
}

impl Diagram {
    /// `walked` holds the positions of the moves to mark.
    pub fn new(reading: &Reading, walked: &[usize]) -> Option<Diagram> {
        Diagram::of_any_size(reading, walked).filter(|diagram| diagram.is_small())
    }

    pub fn is_small(&self) -> bool {
        self.nodes.len() <= MOST_STATES
            && self.arrows.iter().map(|arrow| arrow.labels.len()).sum::<usize>() <= MOST_MOVES
    }

    pub fn of_any_size(reading: &Reading, walked: &[usize]) -> Option<Diagram> {
        let (states, alphabet) = (reading.model.states()?, &reading.alphabet);
        let moves: Vec<(State, String, State)> = match &reading.model {
            Model::Automaton(automaton) => {
                automaton.edges.iter().map(|edge| (edge.from, alphabet.show(&edge.read), edge.to)).collect()
            }
            Model::Pda(pda) => {
                pda.moves.iter().map(|step| (step.from, write::pda_label(step, pda, alphabet), step.to)).collect()
            }
            Model::Machine(machine) => {
                machine.moves.iter().map(|step| (step.from, write::machine_label(step, machine), step.to)).collect()
            }
            _ => return None,
        };
        let (mut pairs, mut arrows) = (crate::model::Interner::default(), Vec::new());
        for (index, (from, label, to)) in moves.into_iter().enumerate() {
            let arrow = pairs.intern((from, to));
            arrows.resize(
                pairs.len(),
                Arrow { from: from.index(), to: to.index(), labels: Vec::new(), is_walked: false },
            );
            arrows[arrow].labels.push(label);
            arrows[arrow].is_walked |= walked.contains(&index);
        }
        if let Model::Automaton(_) = reading.model {
            arrows
                .iter_mut()
                .for_each(|arrow| arrow.labels = arrow.labels.chunks(6).map(|labels| labels.join(", ")).collect());
        }
        let node = |state: State| Node {
            name: states.name(state).to_owned(),
            is_start: states.starts.contains(&state),
            is_final: states.accepts(state),
            point: reading.layout.points.get(state.index()).copied().flatten(),
        };
        Some(Diagram { nodes: states.all().map(node).collect(), arrows })
    }
}
