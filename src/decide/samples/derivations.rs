//! Samples for a grammar of type 0 or 1: the words at the ends of random derivations.
//!
//! Searching for a given word's derivation costs an exponential, but following one derivation is cheap. Each walk draws
//! a preference for every rule and an end of the form to work from, so that some walks let one rule run for long, and
//! some keep the strict order that such grammars often need in order to finish at all.

use super::Trial;
use crate::decide::Random;
use crate::decide::member::Membership;
use crate::model::cfg::as_word;
use crate::model::{Budget, Grammar, Item, Word, Work};

const MOST_WALKS: usize = 3_000;
/// A walk that wanders must not starve the others, so it gets this part of the budget. Now and then one gets more.
const WALK_PART: u64 = 500;
const LONG_WALK_PART: u64 = 30;
const LONG_WALK_EVERY: usize = 50;
const LONGEST_FORM: usize = 400;
const MOST_STEPS: usize = 6_000;
/// A rule is preferred by a power of two below this one.
const PREFERENCES: usize = 12;
/// The preferences are drawn again when the form first passes a random length up to this one.
const LONGEST_FIRST_PHASE: usize = 48;

/// Each word that is tried here was derived rule by rule, so only the reference is asked about it.
pub fn try_grammar(trial: &mut Trial, grammar: &Grammar, budget: &mut Budget) {
    let random = &mut Random::new(4);
    let mut used = vec![false; grammar.productions.len()];
    for round in 0..MOST_WALKS {
        let parts = if round.is_multiple_of(LONG_WALK_EVERY) { LONG_WALK_PART } else { WALK_PART };
        if let Ok(Some(word)) = budget.lend_part(parts, |budget| walk(grammar, &mut used, random, budget))
            && trial.is_new(&word)
        {
            trial.judge(&word, Membership::Yes);
        }
        if budget.is_spent() || trial.has_enough() {
            return;
        }
    }
}

/// `None` if the derivation gets stuck or grows too long. A rule that no walk has `used` yet is preferred to all others.
pub(super) fn walk(
    grammar: &Grammar,
    used: &mut [bool],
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
        budget.spend(1 + rules.len() * form.len() / 4)?;
        // A word need not be the end: a left side may have no variable.
        let word = as_word(&form);
        if word.is_some() && random.below(2) == 0 {
            return Ok(word);
        }
        if form.len() > next_draw {
            preferences = draw(random);
            next_draw = 2 * form.len();
        }
        let mut chosen = None;
        let mut total: usize = 0;
        for (index, rule) in rules.iter().enumerate() {
            let mut windows = form.windows(rule.left.len().max(1));
            let fits = |window: &[Item]| window == rule.left;
            let Some(place) = (if from_the_right { windows.rposition(fits) } else { windows.position(fits) }) else {
                continue;
            };
            let preference = if used[index] { preferences[index] } else { 1 << (2 * PREFERENCES) };
            total = total.saturating_add(preference);
            if random.below(total) < preference {
                chosen = Some((index, place));
            }
        }
        let Some((index, place)) = chosen else { return Ok(word) };
        let rule = &rules[index];
        used[index] = true;
        form.splice(place..place + rule.left.len(), rule.right.iter().copied());
        if form.len() > LONGEST_FORM {
            break;
        }
    }
    Ok(None)
}
