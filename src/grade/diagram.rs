//! An automaton as something to draw.

use crate::model::State;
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
        Diagram::of_any_size(reading, walked).filter(Diagram::is_small)
    }

    pub fn is_small(&self) -> bool {
        self.nodes.len() <= MOST_STATES
            && self.arrows.iter().map(|arrow| arrow.labels.len()).sum::<usize>() <= MOST_MOVES
    }

    pub fn of_any_size(reading: &Reading, walked: &[usize]) -> Option<Diagram> {
        let states = reading.model.states()?;
        let arrow = |bundle: write::figure::Bundle| Arrow {
            from: bundle.from.index(),
            to: bundle.to.index(),
            is_walked: bundle.moves.iter().any(|index| walked.contains(index)),
            labels: bundle.labels,
        };
        let arrows = write::figure::bundles(&reading.model, &reading.alphabet).into_iter().map(arrow).collect();
        let node = |state: State| Node {
            name: states.name(state).to_owned(),
            is_start: states.starts.contains(&state),
            is_final: states.accepts(state),
            point: reading.layout.points.get(state.index()).copied().flatten(),
        };
        Some(Diagram { nodes: states.all().map(node).collect(), arrows })
    }
}
