//! Watches a Turing machine for runs that do not halt or that leave the input. Neither can be decided, so it is run
//! on all short inputs and on samples of longer ones.

use super::member::machine::{End, Runner};
use super::runs::Pace;
use super::samples::blocks;
use super::{Description, Limits};
use crate::model::{Budget, Machine, State, Word};

/// The multiples of `work` for the runs on all short inputs, and for those on the longer ones.
const SHORT_WORK: u64 = 10;
const LONGER_WORK: u64 = 20;

/// An input, and the state that the machine was last in.
pub type Seen = Option<(Word, State)>;

/// The first inputs on which a machine did something of note.
#[derive(Default)]
pub struct Conduct {
    pub loops: Seen,
    /// On a longer input, only a stop that the machine's pace on shorter ones does not explain.
    pub stopped: Seen,
    pub leaves_input: Seen,
    /// Every input up to this length was run.
    pub depth: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Input {
    Short,
    Longer,
}

/// Inputs that follow the structure of the language that the machine is for.
pub fn longer_inputs(reference: &Description) -> Vec<Word> {
    blocks::with_variants(&blocks::members(reference), reference.size).collect()
}

/// Runs `inputs`, which are in order, as far as the budget allows, and then `longer` ones.
pub fn watch(machine: &Machine, inputs: impl Iterator<Item = Word>, longer: &[Word], limits: &Limits) -> Conduct {
    let mut watcher = Watcher {
        runner: Runner::new(machine, limits.steps),
        pace: Pace::new(limits.steps),
        conduct: Conduct { depth: limits.length, ..Conduct::default() },
    };
    let mut budget = limits.times(SHORT_WORK);
    for input in inputs {
        watcher.run(&input, Input::Short, &mut budget);
        if budget.is_spent() {
            watcher.conduct.depth = input.len().saturating_sub(1);
            break;
        }
    }
    let mut budget = limits.times(LONGER_WORK);
    for input in longer {
        watcher.run(input, Input::Longer, &mut budget);
        if budget.is_spent() {
            break;
        }
    }
    watcher.conduct
}

struct Watcher<'a> {
    runner: Runner<'a>,
    pace: Pace,
    conduct: Conduct,
}

impl Watcher<'_> {
    fn run(&mut self, input: &Word, kind: Input, budget: &mut Budget) {
        let run = self.runner.run(input, budget);
        let note = |first: &mut Seen| {
            if first.is_none() {
                *first = Some((input.clone(), run.last.state));
            }
        };
        match run.end {
            End::Accepts | End::Rejects => self.pace.note(input.len(), run.steps),
            End::Loops => note(&mut self.conduct.loops),
            // A run that the budget cut short was not given its steps.
            End::Stopped if budget.is_spent() => {}
            End::Stopped if kind == Input::Longer && self.pace.explains_stop(input.len()) => {}
            End::Stopped => note(&mut self.conduct.stopped),
        }
        if run.left_input {
            note(&mut self.conduct.leaves_input);
        }
    }
}
