//! What a Turing machine was seen to do. Halting and space can only be watched on some inputs.

use crate::decide::{Limits, halting};
use crate::model::{Alphabet, Machine, State, Word};
use crate::notation::{Diagnostic, Reading, Span};

/// An input, and the state that the machine was last in.
#[derive(Clone)]
pub struct Sighting {
    pub input: Word,
    pub state: String,
    span: Option<Span>,
}

impl Sighting {
    pub fn fault(&self, what: &str, alphabet: &Alphabet) -> Diagnostic {
        Diagnostic::error(format!("on {} the machine {what}", alphabet.show(&self.input))).at(self.span)
    }
}

/// The first inputs on which a machine did something of note.
#[derive(Default)]
pub struct Behaviour {
    pub loops: Option<Sighting>,
    pub stopped: Option<Sighting>,
    pub leaves_input: Option<Sighting>,
    /// Every input up to this length was run.
    pub depth: usize,
    pub steps: usize,
}

impl Behaviour {
    /// Runs `inputs`, which are in order, as far as the budget allows, and then `longer` ones.
    pub fn watch(
        machine: &Machine,
        reading: &Reading,
        inputs: impl Iterator<Item = Word>,
        longer: &[Word],
        limits: &Limits,
    ) -> Behaviour {
        let conduct = halting::watch(machine, inputs, longer, limits);
        let sighting = |(input, state): (Word, State)| Sighting {
            input,
            state: machine.states.name(state).to_owned(),
            span: reading.layout.names.get(state.index()).copied(),
        };
        Behaviour {
            loops: conduct.loops.map(sighting),
            stopped: conduct.stopped.map(sighting),
            leaves_input: conduct.leaves_input.map(sighting),
            depth: conduct.depth,
            steps: limits.steps,
        }
    }
}
