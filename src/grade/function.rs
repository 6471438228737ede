//! Turing machines that compute a function, graded on what they leave on the tape.

use super::basis::Basis;
use super::goal::Goal;
use super::judge::Judgement;
use super::score::Credit;
use crate::decide::member::machine::{End, Runner};
use crate::decide::{Evidence, Sample};
use crate::exercise::function::Function;
use crate::model::{Budget, Machine};
use crate::notation::{Diagnostic, excerpt};

const SHOWN: usize = 4;

pub fn judge(function: &Function, machine: &Machine, goal: &Goal) -> Judgement {
    let (runner, steps) = (Runner::new(machine, goal.limits.steps), goal.limits.steps);
    let mut budget = Budget::new(goal.limits.work.saturating_mul(100));
    let (mut faults, mut stopped, mut results) = (Vec::new(), None, Vec::new());
    for (input, expected) in &function.cases {
        let (run, shown) =
            (
                runner.run(input, &mut budget),
                |output: &str| if output.is_empty() { "ε".to_owned() } else { excerpt(output) },
            );
        let (mut output, mut end) = (runner.output(&run.last, function.tape), run.end);
        // Where the machine has a choice, every accepting run must give the output.
        if end == End::Accepts && run.met_a_choice() {
            match budget.lend_times(steps, 64, |budget| runner.other_output(input, function.tape, expected, budget)) {
                Ok(other) => output = other.unwrap_or(output),
                Err(_) if output == *expected => end = End::Stopped,
                Err(_) => {}
            }
        }
        let outcome = match end {
            End::Accepts if output != *expected && run.met_a_choice() => format!("can write {}", shown(&output)),
            End::Accepts if output == *expected => {
                results.push((input.len(), true));
                continue;
            }
            // A long input may fairly need more steps than the limit; a short one has to be looked at.
            End::Stopped => {
                stopped = stopped.or(function.complete_to.is_none_or(|length| input.len() <= length).then_some(input));
                continue;
            }
            End::Accepts => format!("writes {}", shown(&output)),
            End::Rejects => format!(
                "stops in {}, which is not final, with {} on the tape",
                machine.states.name(run.last.state),
                shown(&output)
            ),
            End::Loops => "provably never halts".to_owned(),
        };
        results.push((input.len(), false));
        faults.push(format!(
            "on {} the machine {outcome}; the output should be {}",
            goal.alphabet.show(input),
            shown(expected)
        ));
    }
    match stopped {
        _ if !faults.is_empty() => {
            let credit = Some(Credit::of_outputs(&results));
            Judgement::Wrong {
                difference: Box::default(),
                credit,
                remarks: faults.into_iter().take(SHOWN).map(Diagnostic::error).collect(),
            }
        }
        Some(input) => Judgement::Undecided(Diagnostic::error(format!(
            "on {} the machine was still running after {steps} steps; it was only stopped, and might yet halt",
            goal.alphabet.show(input)
        ))),
        None => Judgement::Right(function.complete_to.map_or(Basis::Tests(results.len()), |length| {
            let longer = results.iter().map(|result| result.0).filter(|&own| own > length);
            let sample =
                Sample { count: longer.clone().count(), longest: longer.max().unwrap_or(0), stopped_from: None };
            Basis::Compared(Evidence::Words { length, sample })
        })),
    }
}
