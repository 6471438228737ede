//! Where a wrong word's run or match ends. It takes one run, so it serves for answers too large or too far off to edit.

use super::case::{Case, wrong_words};
use super::packed;
use super::place::{Claim, Place};
use super::samples::{Batch, Positions, Sample};
use super::site::Site;
use crate::decide::member::{automaton, pushdown};
use crate::model::{Budget, Model, State};
use crate::notation::Reading;

pub fn place(case: &Case) -> Option<Place> {
    let mut budget = case.goal.limits.slices();
    wrong_words(case.difference).find_map(|sample| {
        let (site, read) = end_of_run(case.reading, &sample, &mut budget)?;
        Some(Place { site, sample, claim: Claim::Furthest(read) })
    })
}

/// The site, and how many symbols have been read there.
fn end_of_run(reading: &Reading, sample: &Sample, budget: &mut Budget) -> Option<(Site, usize)> {
    let last_move = |moves: &[usize], start: State| moves.last().map_or(Site::MovesOf(start), |&last| Site::Part(last));
    match &reading.model {
        Model::Automaton(model) => {
            let run = automaton::run(model, &model.leaving(), &sample.word, budget).ok()?;
            Some((last_move(&run.edges, run.start?), run.read))
        }
        Model::Pda(pda) => {
            let run = pushdown::search(pda, &sample.word, budget);
            if !run.accepted && !run.exhaustive {
                // A search that was cut short may have missed a run that gets further.
                return None;
            }
            let site = last_move(&run.moves, run.configurations.first()?.state);
            Some((site, run.configurations.last()?.read))
        }
        Model::Regex(_) if sample.is_member => end_of_match(reading, sample, budget),
        Model::Regex(_) | Model::Cfg(_) | Model::Grammar(_) | Model::Machine(_) | Model::Set(_) => None,
    }
}

fn end_of_match(reading: &Reading, sample: &Sample, budget: &mut Budget) -> Option<(Site, usize)> {
    let tokens: Vec<_> = reading.layout.tokens.iter().map(|(token, _)| token).collect();
    let batch = Batch::of([sample.clone()]);
    if batch.samples.is_empty() {
        return None;
    }
    let mut furthest = (Site::Tokens(0..0), 0);
    // The word is alone in its batch, so a position is the number of symbols before it.
    let visit = |index: usize, reached: Positions| {
        let read = reached.checked_ilog2().unwrap_or(0) as usize;
        if read > furthest.1 {
            furthest = (Site::Tokens(index..index + 1), read);
        }
    };
    packed::expression(&tokens, &batch, budget, visit).ok()??;
    Some(furthest)
}
