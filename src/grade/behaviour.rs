//! What a Turing machine was seen to do. Halting and space can only be watched on some inputs.

use crate::decide::Limits;
use crate::decide::member::machine::{End, Runner};
use crate::model::{Alphabet, Budget, Machine, State, Word};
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
        let (runner, mut seen) = (
            Runner::new(machine, limits.steps),
            Behaviour { depth: limits.length, steps: limits.steps, ..Behaviour::default() },
        );
        let mut try_input = |input: Word, is_short: bool, budget: &mut Budget| {
            let run = runner.run(&input, budget);
            let state: State = run.last.state;
            let sighting = || Sighting {
                input: input.clone(),
                state: machine.states.name(state).to_owned(),
                span: reading.layout.names.get(state.index()).copied(),
            };
            let noted = [
                (run.end == End::Loops, &mut seen.loops),
                (run.end == End::Stopped && is_short && !budget.is_spent(), &mut seen.stopped),
                (run.left_input, &mut seen.leaves_input),
            ];
            noted
                .into_iter()
                .filter(|(happened, _)| *happened)
                .for_each(|(_, first)| _ = first.get_or_insert_with(sighting));
            budget.is_spent().then_some(input.len())
        };
        let (mut short, mut long) = (Budget::new(limits.work * 10), Budget::new(limits.work * 10));
        let unfinished = inputs.into_iter().find_map(|input| try_input(input, true, &mut short));
        longer.iter().find_map(|input| try_input(input.clone(), false, &mut long));
        Behaviour { depth: unfinished.map_or(seen.depth, |length| length.saturating_sub(1)), ..seen }
    }
}
