//! A pushdown automaton or a grammar as a machine whose moves are effects.
//!
//! The machine of a grammar has one state, and holds on its stack what is left of each rule that it is within. It has
//! no ε-rules, so a variable is finished by its last letter. Neither machine speaks of the empty word.

use super::summary::{ACCEPTED, Effect, Summary};
use crate::model::pda::Acceptance;
use crate::model::{Budget, Cfg, Interner, Item, Pda, StackSymbol, State, Symbol, Work, symbols};

/// The step for a rule allocates what it pops and pushes, and hashes its right side.
const WORK_OF_A_RULE: usize = 16;
/// The steps are passed over once for each letter, and so many times for those that read nothing.
const SILENT_PASSES: usize = 2;

pub struct Machine {
    states: usize,
    starts: Vec<State>,
    stack: Vec<StackSymbol>,
    steps: Vec<Step>,
}

struct Step {
    from: State,
    read: Option<Symbol>,
    pop: Vec<StackSymbol>,
    to: State,
    push: Vec<StackSymbol>,
    timing: Timing,
}

/// When a move that reads nothing is made.
#[derive(Clone, Copy, PartialEq)]
enum Timing {
    Whenever,
    /// Put off until a letter needs it, which keeps guesses out of the summaries.
    BeforeALetter,
}

impl Machine {
    pub fn of_pda(pda: &Pda) -> Machine {
        let floor = StackSymbol::new(pda.stack_names.len());
        let mut machine = Machine {
            states: pda.states.count(),
            starts: pda.states.starts.clone(),
            stack: pda.bottom.into_iter().chain([floor]).collect(),
            steps: Vec::new(),
        };
        for step in &pda.moves {
            let mut from = step.from;
            for &letter in step.read.iter().take(step.read.len().saturating_sub(1)) {
                let to = State::new(machine.states);
                machine.states += 1;
                machine.add(from, Some(letter), &[], to, &[]);
                from = to;
            }
            machine.add(from, step.read.last().copied(), &step.pop, step.to, &step.push);
        }
        let needed: &[StackSymbol] = match pda.accept {
            Acceptance::FinalState => &[],
            Acceptance::EmptyStack | Acceptance::Both => &[floor],
        };
        for state in pda.states.all().filter(|&state| pda.accept.holds(pda.states.accepts(state), true)) {
            machine.add(state, None, needed, ACCEPTED, &[]);
        }
        machine
    }

    /// The grammar must have no ε-rules.
    pub fn of_grammar(cfg: &Cfg, budget: &mut Budget) -> Work<Machine> {
        let state = State::new(0);
        let bodies = cfg.bodies();
        let whole = [Item::Variable(cfg.start)];
        // The floor is the empty rest, which is never pushed otherwise.
        let mut rests: Interner<&[Item]> = Interner::default();
        let floor = StackSymbol::new(rests.intern(&[]));
        let start = StackSymbol::new(rests.intern(&whole));
        let mut machine = Machine { states: 1, starts: vec![state], stack: vec![start, floor], steps: Vec::new() };
        machine.add(state, None, &[floor], ACCEPTED, &[]);
        let mut done = start.index();
        while let Some(&[first, ref rest @ ..]) = rests.get(done).copied() {
            let top = [StackSymbol::new(done)];
            let below: Vec<StackSymbol> =
                if rest.is_empty() { Vec::new() } else { vec![StackSymbol::new(rests.intern(rest))] };
            match first {
                Item::Terminal(letter) => machine.add(state, Some(letter), &top, state, &below),
                Item::Variable(variable) => {
                    for &body in &bodies[variable.index()] {
                        budget.spend(WORK_OF_A_RULE + body.len())?;
                        let push = [&[StackSymbol::new(rests.intern(body))], &below[..]].concat();
                        let timing = Timing::BeforeALetter;
                        machine.steps.push(Step { from: state, read: None, pop: top.into(), to: state, push, timing });
                    }
                }
            }
            done += 1;
        }
        Ok(machine)
    }

    fn add(&mut self, from: State, read: Option<Symbol>, pop: &[StackSymbol], to: State, push: &[StackSymbol]) {
        self.steps.push(Step { from, read, pop: pop.into(), to, push: push.into(), timing: Timing::Whenever });
    }

    /// The summary of each of the first `width` letters, with the moves around it that read nothing.
    pub fn letters(&self, width: usize, depth: usize, budget: &mut Budget) -> Work<Vec<Summary>> {
        budget.spend(self.steps.len() * (SILENT_PASSES + width) + self.states)?;
        let stay = |state: usize| Effect::new(State::new(state), &[], State::new(state), &[], depth);
        let staying: Summary = (0..self.states).filter_map(stay).collect();
        let before = staying.closed_under(&self.effects(depth, |step| step.read.is_none()), depth, budget)?;
        let after = self.effects(depth, |step| step.read.is_none() && step.timing == Timing::Whenever);
        let letter = |letter: Symbol| {
            let reading = self.effects(depth, |step| step.read == Some(letter));
            before.then(&reading, depth, budget)?.closed_under(&after, depth, budget)
        };
        symbols(width).map(letter).collect()
    }

    fn effects(&self, depth: usize, is_wanted: impl Fn(&Step) -> bool) -> Summary {
        let steps = self.steps.iter().filter(|step| is_wanted(step));
        steps.filter_map(|step| Effect::new(step.from, &step.pop, step.to, &step.push, depth)).collect()
    }

    /// Whether the words of a summary are accepted.
    pub fn accepts(&self, summary: &Summary, depth: usize) -> bool {
        let whole_run = |&start: &State| Effect::new(start, &self.stack, ACCEPTED, &[], depth);
        self.starts.iter().filter_map(whole_run).any(|effect| summary.implies(effect))
    }
}
