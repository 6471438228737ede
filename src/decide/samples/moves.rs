//! Samples for a Turing machine. A word that makes a move for the first time is varied and stretched in its turn,
//! which climbs through states that only long inputs reach.

use super::{Trial, blocks};
use crate::decide::Random;
use crate::decide::member::Membership;
use crate::decide::member::machine::{End, Runner};
use crate::decide::runs::Pace;
use crate::model::{Budget, Machine, Word, by_length};
use std::collections::VecDeque;

/// The multiples of `work` for members, for their variants, and for the search for moves not yet made.
const MEMBER_WORK: u64 = 10;
const VARIANT_WORK: u64 = 20;
const PIONEER_WORK: u64 = 10;
/// Words that are grown in search of new moves stop at this length.
const LONGEST_GROWN: usize = 400;
/// Each stopped run takes all its steps, so members are given up after this many.
const MOST_STOPPED: usize = 8;
/// The variants are the same in every run.
const SEED: u64 = 3;

struct Explorer<'a, 'b> {
    trial: &'a mut Trial<'b>,
    runner: Runner<'a>,
    made: Vec<bool>,
    /// The words that made a move first, and are yet to be varied.
    pioneers: VecDeque<Word>,
}

/// Returns a member on which the machine was stopped although shorter ones gave no sign that it is slow.
pub fn try_machine(trial: &mut Trial, machine: &Machine) -> Option<Word> {
    let reference = trial.reference;
    let limits = &reference.limits;
    let members = blocks::members(reference);
    let runner = Runner::new(machine, limits.steps);
    let mut explorer = Explorer { trial, runner, made: vec![false; machine.moves.len()], pioneers: VecDeque::new() };
    // Members have a budget of their own: a machine may spend all its steps on each word that it need not accept.
    let stuck = explorer.run_members(&members, Pace::new(limits.steps), &mut limits.times(MEMBER_WORK));
    explorer.run_all(blocks::with_variants(&members, reference.size), &mut limits.times(VARIANT_WORK));
    let random = &mut Random::new(SEED);
    let budget = &mut limits.times(PIONEER_WORK);
    while explorer.made.contains(&false)
        && let Some(pioneer) = explorer.pioneers.pop_back()
    {
        let mut words = blocks::variants(&pioneer, reference.size, random);
        words.extend(blocks::stretched(&pioneer).into_iter().filter(|word| word.len() <= LONGEST_GROWN));
        words.sort_by(by_length);
        explorer.run_all(words.into_iter(), budget);
    }
    stuck
}

impl Explorer<'_, '_> {
    fn run_members(&mut self, members: &[Word], mut pace: Pace, budget: &mut Budget) -> Option<Word> {
        let mut stopped = 0;
        let mut stuck = None;
        for word in members {
            // A member is run even if it is short, since the pace is learnt from those.
            self.trial.take_up(word);
            let (end, steps) = self.run(word, budget);
            if budget.is_spent() {
                break;
            }
            if end != End::Stopped {
                pace.note(word.len(), steps);
                continue;
            }
            if stopped == 0 && !pace.explains_stop(word.len()) {
                stuck = Some(word.clone());
            }
            stopped += 1;
            if stopped == MOST_STOPPED {
                break;
            }
        }
        stuck
    }

    fn run_all(&mut self, words: impl Iterator<Item = Word>, budget: &mut Budget) {
        for word in words {
            if budget.is_spent() || self.trial.has_enough() {
                return;
            }
            if self.trial.take_up(&word) {
                self.run(&word, budget);
            }
        }
    }

    fn run(&mut self, word: &Word, budget: &mut Budget) -> (End, usize) {
        let mut is_pioneer = false;
        let run = self.runner.run_noting(word, budget, |index| {
            is_pioneer |= !self.made[index];
            self.made[index] = true;
        });
        if is_pioneer {
            self.pioneers.push_back(word.clone());
        }
        // A run that the budget cut short was not given its steps, and says nothing.
        if !budget.is_spent() {
            self.trial.judge(word, run.accepts().map_or(Membership::Unknown, Membership::from));
        }
        (run.end, run.steps)
    }
}
