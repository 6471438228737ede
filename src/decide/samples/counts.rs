//! Members that a grammar of type 0 or 1 cannot derive, for their letter counts alone.
//!
//! Each use of a rule changes the count of every symbol by a fixed amount, whatever the order. So the counts of a
//! derived word solve one linear equation for each symbol, with an unknown number of uses for each rule. A word whose
//! counts do not is certainly not derived, however long the search for it would be.

use super::Trial;
use crate::decide::arithmetic::{MOST_UNKNOWNS, Solutions};
use crate::decide::member::Membership;
use crate::model::linear::{Formula, Term, Unknown, Values};
use crate::model::{Budget, Exhausted, Grammar, Item, Word, Work, symbols};
use std::collections::BTreeMap;

/// Adding to a term allocates big numbers, beside passing over its unknowns.
const WORK_OF_AN_ADDITION: usize = 8;

pub fn try_members(trial: &mut Trial, grammar: &Grammar, members: &[Word], budget: &mut Budget) {
    let size = trial.reference.size;
    let Ok(possible) = possible_counts(grammar, size, budget) else { return };
    for word in members {
        if !trial.has_enough() && !possible.contains(&counts_of(word)) && trial.take_up(word) {
            trial.judge(word, Membership::No);
        }
    }
}

/// The count of letter i is the unknown i.
pub(super) fn counts_of(word: &Word) -> Values {
    let mut counts = Values::default();
    for letter in word.iter().map(|letter| Unknown::new(letter.index())) {
        counts.set(letter, counts.get(letter) + 1);
    }
    counts
}

/// The counts that derived words over the first `size` letters can have, and maybe more.
pub(super) fn possible_counts(grammar: &Grammar, size: usize, budget: &mut Budget) -> Work<Solutions> {
    if grammar.productions.len() > MOST_UNKNOWNS {
        return Err(Exhausted);
    }
    // For each symbol, what is left over at the end. It must be nothing.
    let mut left_over = BTreeMap::from([(Item::Variable(grammar.start), Term::from(1))]);
    for letter in symbols(size) {
        left_over.insert(Item::Terminal(letter), -Term::from(Unknown::new(letter.index())));
    }
    let uses = (size..size + grammar.productions.len()).map(Unknown::new);
    for (rule, used) in grammar.productions.iter().zip(uses.clone()) {
        for (side, change) in [(&rule.left, -1), (&rule.right, 1)] {
            for &item in side {
                let term = left_over.entry(item).or_default();
                budget.spend(WORK_OF_AN_ADDITION + term.unknowns().count())?;
                *term = std::mem::take(term) + Term::from(used) * change;
            }
        }
    }
    // The variables come first, since their equations are short and tie the rules together.
    let (letters, variables): (Vec<_>, Vec<_>) = left_over.into_iter().partition(|(item, _)| item.terminal().is_some());
    let equations = variables.into_iter().chain(letters).map(|(_, term)| Formula::Zero(term));
    Solutions::of(&Formula::exists(uses, Formula::All(equations.collect())), budget)
}
