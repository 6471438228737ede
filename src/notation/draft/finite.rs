//! Builds a finite automaton.

use super::Draft;
use super::input::{self, Input};
use crate::model::{Automaton, Edge, Model};
use crate::notation::{Diagnostic, Reader, limit};

pub fn build(draft: Draft, reader: &mut Reader) -> Result<Model, Diagnostic> {
    draft.warn_without_final_state(reader);
    let mut steps = Vec::new();
    let mut inputs = Vec::new();
    let mut words = 0;
    for step in &draft.moves {
        for label in &step.inputs {
            let input = Input::read(label, &draft.medium, reader)?;
            words += input.word_count();
            if words > limit::MOVES {
                return Err(Diagnostic::too_many("moves", limit::MOVES).at(step.span));
            }
            steps.push(step);
            inputs.push((step.from, input));
        }
    }
    let mut edges = Vec::new();
    for (step, words) in steps.into_iter().zip(input::resolve(&inputs, reader.declared)) {
        for read in words {
            reader.place_move(step)?;
            edges.push(Edge { from: step.from, read, to: step.to });
        }
    }
    Ok(Model::Automaton(Automaton { states: draft.states, edges }))
}
