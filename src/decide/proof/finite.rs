//! A finite language never equals an infinite one: the infinite one has a word beyond the other's longest.
//!
//! The shortest such word is sought by intersecting with the longer words. If that takes too long, one is pumped up
//! along the rules instead. A finite language's longest word can be exponentially long, and then there is no word to
//! show.

use super::outcome::{Attempt, Inclusion};
use super::regular;
use crate::model::{Budget, Cfg, Dfa, Exhausted, Item, Word, Work, graph};

/// The search for the shortest such word gets this part of the budget. Any longer one will do after that.
const SHORTEST_PART: u64 = 5;
/// Each round adds an item to a form that is kept, so this bounds the form's memory.
const WORK_OF_A_ROUND: usize = 32;

pub fn compare(left: &Cfg, right: &Cfg, budget: &mut Budget) -> Work<Attempt> {
    let (longest, infinite) = match (left.longest(), right.longest()) {
        (Some(longest), None) => (longest, right),
        (None, Some(longest)) => (longest, left),
        (Some(_), Some(_)) | (None, None) => return Ok(Attempt::Unknown),
    };
    let one_more = |&length: &usize, _| if length < longest { Some(length + 1) } else { None };
    if let Ok(short_words) = Dfa::explore(infinite.width(), 0, one_more, |_| true, budget)
        && let Ok(Inclusion::Fails(word)) =
            budget.lend_part(SHORTEST_PART, |budget| regular::within(infinite, &short_words, budget))
    {
        return Ok(Attempt::Differ(word));
    }
    Ok(match pumped(infinite, longest, budget) {
        Ok(word) => Attempt::Differ(word),
        Err(Exhausted) => Attempt::DifferBeyondReach,
    })
}

/// A word longer than `length`, by expanding in each round a variable that derives infinitely many.
fn pumped(cfg: &Cfg, length: usize, budget: &mut Budget) -> Work<Word> {
    let cfg = cfg.binarised().nonempty_words(budget)?.without_unit_rules(budget)?;
    let dependencies = cfg.dependencies();
    let cyclic = graph::cyclic(&dependencies);
    let endless =
        graph::reachable(&graph::reversed(&dependencies), (0..cyclic.len()).filter(|&variable| cyclic[variable]));
    let bodies = cfg.bodies();
    let mut before = Vec::<Item>::new();
    let mut after = Vec::<Item>::new();
    let mut variable = cfg.start;
    while before.len() + after.len() < length {
        budget.spend(WORK_OF_A_ROUND)?;
        let mut places =
            bodies[variable.index()].iter().flat_map(|body| (0..body.len()).map(move |place| (body, place)));
        let (body, place) = places.find(|(body, place)| body[*place].is_in(&endless)).ok_or(Exhausted)?;
        before.extend(&body[..place]);
        after.extend(&body[place + 1..]);
        variable = body[place].variable().unwrap_or(variable);
    }
    before.push(Item::Variable(variable));
    before.extend(after.into_iter().rev());
    cfg.shortest().word(&before, budget)?.ok_or(Exhausted)
}
