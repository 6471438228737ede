//! Requirements on Turing machines. Halting and space can only be watched on some inputs.

use super::{Requirement, Standing};
use crate::decide::Limits;
use crate::decide::member::machine::{End, Runner};
use crate::model::{Alphabet, Budget, Machine, State, Word};
use crate::notation::{Diagnostic, Reading, Span, write};

pub fn deterministic(machine: &Machine, reading: &Reading) -> Standing {
    machine.conflict().map_or(Standing::Met, |(first, second)| {
        let [one, other] = [first, second].map(|index| write::machine_move(&machine.moves[index], machine));
        Standing::broken(format!("{one} and {other} can both apply"), reading.layout.items.get(second))
    })
}

/// An input, and the state that the machine was last in.
#[derive(Clone)]
pub struct Sighting {
    pub input: Word,
    state: String,
    span: Option<Span>,
}

/// The first inputs on which a machine did something of note.
#[derive(Default)]
pub struct Behaviour {
    pub loops: Option<Sighting>,
    pub stopped: Option<Sighting>,
    leaves_input: Option<Sighting>,
    /// Every input up to this length was run.
    depth: usize,
    steps: usize,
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

    pub fn standing(&self, requirement: Requirement, alphabet: &Alphabet) -> Option<Standing> {
        let about = |sighting: &Sighting, what: String| {
            Diagnostic::error(format!("on {} the machine {what}", alphabet.show(&sighting.input))).at(sighting.span)
        };
        let fault = match requirement {
            Requirement::Halts => self
                .loops
                .as_ref()
                .map(|at| {
                    Standing::Broken(about(at, format!("provably never halts: it comes back to {} for ever", at.state)))
                })
                .or_else(|| {
                    let what = format!(
                        "was still running after {} steps; it was only stopped, and might yet halt",
                        self.steps
                    );
                    self.stopped.as_ref().map(|at| Standing::Undecided(about(at, what)))
                }),
            Requirement::LinearBounded => self
                .leaves_input
                .as_ref()
                .map(|at| Standing::Broken(about(at, "moves a head more than one cell beyond its input".to_owned()))),
            _ => return None,
        };
        Some(fault.unwrap_or(Standing::MetUpTo(self.depth)))
    }
}
