//! The same grammar, up to useless symbols, inlining, ε- and unit rules, merging and renaming.
//!
//! The variables of both grammars are split into the coarsest classes in which all members have the same rules, read up
//! to classes. Members of one class derive the same words, by induction on trees. That is quadratic at worst.

use super::outcome::{Attempt, Method};
use crate::model::{Budget, Cfg, Work};

/// Removing ε- and unit rules can blow a grammar up, so it gets only this part of the budget.
const FLATTENING_PART: u64 = 50;

pub fn compare(left: &Cfg, right: &Cfg, budget: &mut Budget) -> Work<Attempt> {
    let flattened = |cfg: &Cfg, budget: &mut Budget| {
        budget.lend_part(FLATTENING_PART, |budget| {
            Ok(cfg.nonempty_words(budget)?.without_unit_rules(budget)?.simplified(budget))
        })
    };
    if match_up(left, right, budget)? {
        return Ok(Attempt::Equal(Method::SameGrammar));
    }
    if left.derives_epsilon() != right.derives_epsilon() {
        return Ok(Attempt::Unknown);
    }
    let left = flattened(left, budget)?;
    let right = flattened(right, budget)?;
    Ok(if match_up(&left, &right, budget)? { Attempt::Equal(Method::SameGrammar) } else { Attempt::Unknown })
}

/// Whether the two start variables fall into one class.
fn match_up(left: &Cfg, right: &Cfg, budget: &mut Budget) -> Work<bool> {
    if left.start == right.start && left.rules == right.rules {
        return Ok(true);
    }
    let mut both = left.clone();
    let other = both.absorb(right);
    let class = both.equal_variables(budget)?;
    Ok(class[both.start.index()] == class[other.index()])
}
