//! Languages that count: as many a as b, more a than b, twice as many 0 as 1, brackets of one kind.
//!
//! Give each letter a weight, so that a word is a path of heights. A variable's *shape* is the totals that its words
//! can have, the bounds on the heights of their proper prefixes, and which letters start them, end them and are
//! neighbours in them. Every word that it derives has that shape. The converse is shown by induction on length: each
//! word of the shape splits, as some rule does, into shorter words of the right shapes. The splits lie at heights near
//! zero, so with all other heights blurred to "high" and "low" the claim is an inclusion of finite automata. This is
//! the textbook's intermediate-value argument. It costs a subset construction for each variable and choice of weights.
//! A shape may also fix the remainder of one count, as in "balanced, with an even number of a".

mod shape;
mod splits;
mod weights;

use super::outcome::Inclusion;
use crate::model::{Budget, Cfg, Work};
use shape::{Remainder, Shape, Weights};
use splits::Splits;

/// One choice of weights may take this part of the budget.
const WEIGHTS_PART: u64 = 4;

/// A grammar that is known to derive every nonempty word of a shape.
pub struct Exact {
    weights: Weights,
    shape: Shape,
    has_epsilon: bool,
}

/// For an outer grammar whose words all have one total.
pub fn includes_balanced(inner: &Cfg, outer: &Cfg, budget: &mut Budget) -> Work<Inclusion> {
    verdict(Exact::balanced(outer, budget)?, inner, budget)
}

/// For inequalities. Their splits may lie near the end of a word and not its start, so the mirror images are tried too.
pub fn includes_unbalanced(inner: &Cfg, outer: &Cfg, budget: &mut Budget) -> Work<Inclusion> {
    if let Some(exact) = Exact::unbalanced(outer, budget)? {
        return verdict(Some(exact), inner, budget);
    }
    verdict(Exact::unbalanced(&outer.reversed(), budget)?, &inner.reversed(), budget)
}

/// For a balance or an inequality together with a remainder.
pub fn includes_with_remainders(inner: &Cfg, outer: &Cfg, budget: &mut Budget) -> Work<Inclusion> {
    for remainder in weights::remainders(outer, budget)? {
        let mut choices = weights::balanced(outer, budget)?;
        if choices.is_empty() {
            choices = weights::unbalanced(outer, budget)?;
        }
        if let Some(exact) = Exact::by_any(outer, choices, remainder, budget)?
            && exact.includes(inner, budget)?
        {
            return Ok(Inclusion::Holds);
        }
    }
    Ok(Inclusion::Unknown)
}

fn verdict(outer: Option<Exact>, inner: &Cfg, budget: &mut Budget) -> Work<Inclusion> {
    match outer {
        Some(exact) if exact.includes(inner, budget)? => Ok(Inclusion::Holds),
        Some(_) | None => Ok(Inclusion::Unknown),
    }
}

impl Exact {
    pub fn balanced(cfg: &Cfg, budget: &mut Budget) -> Work<Option<Exact>> {
        Exact::by_any(cfg, weights::balanced(cfg, budget)?, Remainder::NONE, budget)
    }

    pub fn unbalanced(cfg: &Cfg, budget: &mut Budget) -> Work<Option<Exact>> {
        Exact::by_any(cfg, weights::unbalanced(cfg, budget)?, Remainder::NONE, budget)
    }

    /// Tries each choice of heights for the letters, until the grammar is exact under one.
    fn by_any(cfg: &Cfg, choices: Vec<Vec<i64>>, remainder: Remainder, budget: &mut Budget) -> Work<Option<Exact>> {
        if choices.is_empty() {
            return Ok(None);
        }
        // Without ε- and unit rules, each variable of a split gets a shorter word than the whole.
        let solid = cfg.nonempty_words(budget)?.without_unit_rules(budget)?;
        for heights in choices {
            let weights = Weights { heights, remainder };
            budget.spend(1)?;
            if let Ok(Some(shape)) = budget.lend_part(WEIGHTS_PART, |budget| exact_shape(&solid, &weights, budget)) {
                return Ok(Some(Exact { weights, shape, has_epsilon: cfg.derives_epsilon() }));
            }
        }
        Ok(None)
    }

    /// Whether every word of a grammar is shown to have the shape.
    pub fn includes(&self, cfg: &Cfg, budget: &mut Budget) -> Work<bool> {
        if cfg.derives_epsilon() && !self.has_epsilon {
            return Ok(false);
        }
        let solid = cfg.binarised().nonempty_words(budget)?.reduced();
        let shapes = shape::of_variables(&solid, &self.weights, budget)?;
        Ok(shapes.is_some_and(|shapes| shapes[solid.start.index()].is_within(&self.shape)))
    }
}

/// The start variable's shape, if it derives every word of it. Every variable is assumed to be exact in this sense,
/// and those that fail are withdrawn until the rest hold each other up.
fn exact_shape(cfg: &Cfg, weights: &Weights, budget: &mut Budget) -> Work<Option<Shape>> {
    let Some(mut shapes) = shape::of_variables(cfg, weights, budget)? else { return Ok(None) };
    let bodies = cfg.bodies();
    let mut splits = Splits { weights, shapes: &shapes, bodies: &bodies, exact: vec![true; shapes.len()] };
    let mut changed = true;
    while changed {
        changed = false;
        if !splits.cover(cfg.start, budget)? {
            return Ok(None);
        }
        for variable in cfg.variables().filter(|&variable| variable != cfg.start) {
            if splits.exact[variable.index()] && !splits.cover(variable, budget)? {
                splits.exact[variable.index()] = false;
                changed = true;
            }
        }
    }
    Ok(Some(shapes.swap_remove(cfg.start.index())))
}
