//! Samples for a grammar of type 0 or 1: the words at the ends of random derivations.
//!
//! Searching for a given word's derivation costs an exponential, but following one derivation is cheap. Each walk draws
//! a preference for every rule and an end of the form to work from, so that some walks let one rule run for long, and
//! some keep the strict order that such grammars often need in order to finish at all.
//!
//! Most such walks get stuck, by erasing a marker that is still needed. So further ones go in the stages in which
//! people write these grammars: grow to some length, rearrange, and only then erase.

use super::Trial;
use crate::decide::Random;
use crate::decide::member::Membership;
use crate::model::cfg::as_word;
use crate::model::{Budget, Grammar, Item, Production, Word, Work};
use std::cmp::Ordering;

/// There are at most so many free walks, and as many staged ones.
const MOST_WALKS: usize = 3_000;
/// A walk that wanders must not starve the others, so it gets this part of the budget. Now and then one gets more.
const WALK_PART: u64 = 1_000;
const LONG_WALK_PART: u64 = 60;
const LONG_WALK_EVERY: usize = 50;
/// The free walks leave half the budget to the staged ones.
const FREE_PART: u64 = 2;
/// A walk is given up once its form is longer than this, or it has taken so many steps.
const LONGEST_FORM: usize = 400;
const MOST_STEPS: usize = 6_000;
/// A rule is preferred by a power of two below this one.
const PREFERENCES: usize = 12;
/// The preferences are drawn again when the form first passes a random length up to this one.
const LONGEST_FIRST_PHASE: usize = 48;
/// A staged walk grows to a random length up to this one. Short walks are cheap, so many different forms are met.
const LONGEST_GROWTH: usize = 32;
/// While it grows, a rule is preferred by at most this much, so that the letters are mixed.
const GROWTH_PREFERENCES: usize = 3;
/// A rule that no walk has used is preferred so much that it nearly always wins.
const UNUSED_PREFERENCE: usize = 1 << (2 * PREFERENCES);
/// A step looks for each rule at each place, and so many looks make a unit of work.
const LOOKS_TO_A_UNIT: usize = 4;
/// The walks are the same in every run.
const SEED: u64 = 4;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stage {
    /// Any rule may be next.
    Free,
    /// Rules that lengthen the form come first, until it is this long.
    Growing(usize),
    /// Rules that keep its length come first.
    Rearranging,
}

impl Stage {
    fn puts_first(self, rule: &Production) -> bool {
        let change = rule.right.len().cmp(&rule.left.len());
        match self {
            Stage::Free => true,
            Stage::Growing(_) => change == Ordering::Greater,
            Stage::Rearranging => change == Ordering::Equal,
        }
    }
}

/// Draws one of the steps that are offered to it, each with a chance in proportion to its preference.
#[derive(Default)]
struct Draw {
    total: usize,
    /// The rule and its place.
    chosen: Option<(usize, usize)>,
}

impl Draw {
    fn offer(&mut self, rule: usize, place: usize, preference: usize, random: &mut Random) {
        self.total = self.total.saturating_add(preference);
        if random.below(self.total) < preference {
            self.chosen = Some((rule, place));
        }
    }
}
/// Each word that is tried here was derived rule by rule, so only the reference is asked about it.
pub fn try_grammar(trial: &mut Trial, grammar: &Grammar, budget: &mut Budget) {
    let mut used = vec![false; grammar.productions.len()];
    budget.lend_part(FREE_PART, |budget| try_walks(trial, grammar, &mut used, |_| Stage::Free, budget));
    if trial.wrong.is_empty() {
        try_walks(trial, grammar, &mut used, |random| Stage::Growing(1 + random.below(LONGEST_GROWTH)), budget);
    }
}

fn try_walks(
    trial: &mut Trial,
    grammar: &Grammar,
    used: &mut [bool],
    first_stage: fn(&mut Random) -> Stage,
    budget: &mut Budget,
) {
    let random = &mut Random::new(SEED);
    for round in 0..MOST_WALKS {
        let parts = if round.is_multiple_of(LONG_WALK_EVERY) { LONG_WALK_PART } else { WALK_PART };
        let stage = first_stage(random);
        if let Ok(Some(word)) = budget.lend_part(parts, |budget| walk(grammar, used, stage, random, budget))
            && trial.take_up(&word)
        {
            trial.judge(&word, Membership::Yes);
        }
        if budget.is_spent() || trial.has_enough() {
            return;
        }
    }
}

/// `None` if the derivation gets stuck or grows too long. A rule that no walk has `used` yet is preferred to all
/// others.
pub(super) fn walk(
    grammar: &Grammar,
    used: &mut [bool],
    mut stage: Stage,
    random: &mut Random,
    budget: &mut Budget,
) -> Work<Option<Word>> {
    let rules = &grammar.productions;
    let draw = |random: &mut Random| rules.iter().map(|_| 1 << random.below(PREFERENCES)).collect::<Vec<usize>>();
    let mut preferences = draw(random);
    let mut next_draw = 1 + random.below(LONGEST_FIRST_PHASE);
    let from_the_right = random.below(2) == 0;
    let mut form = vec![Item::Variable(grammar.start)];
    for _ in 0..MOST_STEPS {
        budget.spend(1 + rules.len() * form.len() / LOOKS_TO_A_UNIT)?;
        // A word need not be the end: a left side may have no variable.
        let word = as_word(&form);
        if word.is_some() && random.below(2) == 0 {
            return Ok(word);
        }
        if form.len() > next_draw {
            preferences = draw(random);
            next_draw = 2 * form.len();
        }
        if matches!(stage, Stage::Growing(length) if form.len() >= length) {
            stage = Stage::Rearranging;
        }
        let mut among_first = Draw::default();
        let mut among_others = Draw::default();
        for (index, rule) in rules.iter().enumerate() {
            let mut windows = form.windows(rule.left.len().max(1));
            let fits = |window: &[Item]| window == rule.left;
            let place = if from_the_right { windows.rposition(fits) } else { windows.position(fits) };
            let Some(place) = place else { continue };
            let preference = match stage {
                Stage::Free | Stage::Growing(_) | Stage::Rearranging if !used[index] => UNUSED_PREFERENCE,
                Stage::Free | Stage::Rearranging => preferences[index],
                Stage::Growing(_) => 1 + preferences[index].ilog2() as usize % GROWTH_PREFERENCES,
            };
            let among = if !used[index] || stage.puts_first(rule) { &mut among_first } else { &mut among_others };
            among.offer(index, place, preference, random);
        }
        let Some((index, place)) = among_first.chosen.or(among_others.chosen) else { return Ok(word) };
        let rule = &rules[index];
        used[index] = true;
        form.splice(place..place + rule.left.len(), rule.right.iter().copied());
        if form.len() > LONGEST_FORM {
            break;
        }
    }
    Ok(None)
}
