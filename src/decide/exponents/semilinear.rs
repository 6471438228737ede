//! Semilinear sets: the Parikh image of a grammar by Newton's method, as a finite union of linear sets.
//!
//! A grammar is a system of equations over sets of vectors, which is solved one component of variables at a time. Each
//! step of the method solves the linear system of the derivative at the values so far, and never passes the least
//! solution. Sets that another plainly covers are dropped as they arise, but the union can still be exponentially long.

use crate::decide::arithmetic;
use crate::model::linear::{Formula, Term, Unknown};
use crate::model::{Budget, Cfg, Exhausted, Item, Work, graph};
use std::array::from_fn;
use std::collections::BTreeMap;

/// A vector has room for the blocks of two patterns side by side.
pub const DIMENSIONS: usize = 16;
/// The sum of two linear sets allocates and sorts their periods.
const WORK_OF_A_SUM: usize = 8;
/// A larger coordinate is refused, which keeps sums far from overflow.
const LARGEST: u32 = 1 << 24;
const ZERO: Vector = [0; DIMENSIONS];

type Vector = [u32; DIMENSIONS];

fn add(left: &Vector, right: &Vector) -> Vector {
    from_fn(|axis| left[axis] + right[axis])
}

fn subtract(left: &Vector, right: &Vector) -> Option<Vector> {
    let fits = left.iter().zip(right).all(|(left, right)| left >= right);
    if fits { Some(from_fn(|axis| left[axis] - right[axis])) } else { None }
}

/// Whether `target` is a sum of any number of copies of `periods`, which are not zero.
fn spans(periods: &[Vector], target: Vector, budget: &mut Budget) -> Work<bool> {
    budget.spend(1)?;
    if target == ZERO {
        return Ok(true);
    }
    let is_out_of_reach = |axis: usize| target[axis] > 0 && periods.iter().all(|period| period[axis] == 0);
    if (0..DIMENSIONS).any(is_out_of_reach) {
        return Ok(false);
    }
    for rest in std::iter::successors(Some(target), |rest| subtract(rest, &periods[0])) {
        if spans(&periods[1..], rest, budget)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The base plus any number of copies of each period.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Linear {
    base: Vector,
    periods: Vec<Vector>,
}

impl Linear {
    fn new(base: Vector, mut candidates: Vec<Vector>, budget: &mut Budget) -> Work<Linear> {
        if base.iter().any(|&value| value > LARGEST) {
            return Err(Exhausted);
        }
        candidates.sort();
        let mut periods = Vec::new();
        for period in candidates {
            if !spans(&periods, period, budget)? {
                periods.push(period);
            }
        }
        Ok(Linear { base, periods })
    }

    /// A sufficient test for inclusion.
    fn covers(&self, other: &Linear, budget: &mut Budget) -> Work<bool> {
        budget.spend(1)?;
        let Some(offset) = subtract(&other.base, &self.base) else { return Ok(false) };
        for &vector in other.periods.iter().chain([&offset]) {
            if !spans(&self.periods, vector, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn contains(&self, terms: &[Term], fresh: Unknown) -> Formula {
        // What each coordinate has left once the base and the periods so far are taken off.
        let mut rests: Vec<Term> =
            terms.iter().zip(self.base).map(|(term, base)| term.clone() - i64::from(base)).collect();
        let mut open: Vec<&Vector> = self.periods.iter().collect();
        let mut parts = Vec::new();
        let mut bound = Vec::new();
        while !open.is_empty() {
            // A period that alone moves some coordinate, by one, needs no unknown: that coordinate counts its copies.
            let is_alone = |axis: &usize| open.iter().map(|period| period[*axis]).sum::<u32>() == 1;
            let (place, copies) = match (0..rests.len()).find(is_alone) {
                Some(axis) => (open.iter().position(|period| period[axis] == 1).unwrap_or(0), rests[axis].clone()),
                None => {
                    let unknown = fresh.shifted(bound.len());
                    bound.push(unknown);
                    (open.len() - 1, Term::from(unknown))
                }
            };
            for (rest, &step) in rests.iter_mut().zip(open.remove(place)) {
                *rest = std::mem::take(rest) - copies.clone() * i64::from(step);
            }
            parts.push(Formula::NotNegative(copies));
        }
        let equations = rests.into_iter().filter(|rest| *rest != Term::default()).map(Formula::Zero);
        Formula::exists(bound, Formula::All(equations.chain(parts).collect()))
    }

    /// `b + P` and `b + p + (P ∪ {p})` make `b + (P ∪ {p})`.
    fn joined(&self, longer: &Linear) -> Option<Linear> {
        let step = subtract(&longer.base, &self.base)?;
        let others = longer.periods.iter().filter(|&&period| period != step);
        if !longer.periods.contains(&step) || !others.eq(&self.periods) {
            return None;
        }
        Some(Linear { base: self.base, periods: longer.periods.clone() })
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Semilinear(Vec<Linear>);

impl Semilinear {
    fn point(base: Vector) -> Semilinear {
        Semilinear(vec![Linear { base, periods: Vec::new() }])
    }

    /// The first of the linear sets that makes one with `new`, and that one.
    fn first_join(&self, new: &Linear) -> Option<(usize, Linear)> {
        for (index, known) in self.0.iter().enumerate() {
            if let Some(joined) = known.joined(new).or_else(|| new.joined(known)) {
                return Some((index, joined));
            }
        }
        None
    }

    /// Whether a single one of the linear sets is shown to cover another.
    fn covers(&self, other: &Linear, budget: &mut Budget) -> Work<bool> {
        for own in &self.0 {
            if own.covers(other, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn insert(&mut self, mut new: Linear, budget: &mut Budget) -> Work<()> {
        while let Some((index, joined)) = self.first_join(&new) {
            budget.spend(self.0.len())?;
            self.0.remove(index);
            new = joined;
        }
        let mut kept = Vec::new();
        for known in &self.0 {
            if known.covers(&new, budget)? {
                return Ok(());
            }
            if !new.covers(known, budget)? {
                kept.push(known.clone());
            }
        }
        kept.push(new);
        self.0 = kept;
        Ok(())
    }

    fn unite(&mut self, other: Semilinear, budget: &mut Budget) -> Work<()> {
        other.0.into_iter().try_for_each(|linear| self.insert(linear, budget))
    }

    fn sum(&self, other: &Semilinear, budget: &mut Budget) -> Work<Semilinear> {
        let mut result = Semilinear::default();
        for (left, right) in self.0.iter().flat_map(|left| other.0.iter().map(move |right| (left, right))) {
            budget.spend(WORK_OF_A_SUM)?;
            let periods = [&left.periods[..], &right.periods].concat();
            let sum = Linear::new(add(&left.base, &right.base), periods, budget)?;
            result.insert(sum, budget)?;
        }
        Ok(result)
    }

    /// All sums of any number of the set's vectors.
    fn star(&self, budget: &mut Budget) -> Work<Semilinear> {
        let mut result = Semilinear::point(ZERO);
        for linear in &self.0 {
            let periods = [&linear.periods[..], &[linear.base]].concat();
            let mut star = Semilinear::point(ZERO);
            star.insert(Linear::new(linear.base, periods, budget)?, budget)?;
            result = result.sum(&star, budget)?;
        }
        Ok(result)
    }

    /// Newton's method reaches the least solution of n equations in n steps when sums commute (Hopkins and Kozen;
    /// Esparza, Kiefer and Luttenberger), and in one step if the equations are linear.
    pub fn of_grammar(cfg: &Cfg, budget: &mut Budget) -> Work<Semilinear> {
        let bodies = cfg.bodies();
        let component = graph::components(&cfg.dependencies());
        let mut values = vec![Semilinear::default(); cfg.names.len()];
        for members in graph::members(&component) {
            let own = |item: &Item| {
                let inner = item.variable()?.index();
                if component[inner] == component[members[0]] { Some(inner) } else { None }
            };
            let rules = || members.iter().flat_map(|&member| bodies[member].iter().map(move |body| (member, *body)));
            for (member, body) in rules().filter(|(_, body)| body.iter().all(|item| own(item).is_none())) {
                let value = evaluate(body.iter(), &values, budget)?;
                values[member].unite(value, budget)?;
            }
            let is_linear = rules().all(|(_, body)| body.iter().filter_map(own).count() <= 1);
            let steps = if is_linear { 1 } else { members.len() };
            for _ in 0..steps {
                let mut derivative: BTreeMap<(usize, usize), Semilinear> = BTreeMap::new();
                for (member, body) in rules() {
                    for (place, item) in body.iter().enumerate() {
                        let Some(inner) = own(item) else { continue };
                        let others = evaluate(body[..place].iter().chain(&body[place + 1..]), &values, budget)?;
                        derivative.entry((member, inner)).or_default().unite(others, budget)?;
                    }
                }
                solve(&members, derivative, &mut values, budget)?;
            }
        }
        Ok(values.swap_remove(cfg.start.index()))
    }

    /// That the vector of `terms` is in the set. The formula binds unknowns from `fresh` on.
    pub fn contains(&self, terms: &[Term], fresh: Unknown) -> Formula {
        Formula::Any(self.0.iter().map(|linear| linear.contains(terms, fresh)).collect())
    }

    /// A vector of this set that the other lacks, with the least sum of its coordinates times `weights`.
    pub fn vector_outside(&self, other: &Semilinear, weights: &[i64], budget: &mut Budget) -> Work<Option<Vec<u64>>> {
        let mut open = Vec::new();
        for linear in &self.0 {
            if !other.covers(linear, budget)? {
                open.push(linear.clone());
            }
        }
        if open.is_empty() {
            return Ok(None);
        }
        let unknowns = (0..weights.len()).map(Unknown::new);
        let terms: Vec<Term> = unknowns.clone().map(Term::from).collect();
        let fresh = Unknown::new(terms.len());
        let outside = Semilinear(open).contains(&terms, fresh).and(other.contains(&terms, fresh).negated());
        let measure = terms.iter().zip(weights).map(|(term, &weight)| term.clone() * weight).sum();
        let found = arithmetic::least(&outside, &measure, budget)?;
        Ok(found.map(|values| unknowns.map(|unknown| values.get(unknown)).collect()))
    }
}

/// The letter counts of some items in a row, given the values of the variables.
fn evaluate<'a>(items: impl Iterator<Item = &'a Item>, values: &[Semilinear], budget: &mut Budget) -> Work<Semilinear> {
    let mut sum = Semilinear::point(ZERO);
    for item in items {
        sum = match *item {
            Item::Terminal(symbol) => {
                let unit = from_fn(|axis| u32::from(axis == symbol.index()));
                sum.sum(&Semilinear::point(unit), budget)?
            }
            Item::Variable(variable) => sum.sum(&values[variable.index()], budget)?,
        };
    }
    Ok(sum)
}

/// Replaces `values` by the least solution of `X = matrix · X + values`, by Gauss-Jordan elimination.
fn solve(
    members: &[usize],
    mut matrix: BTreeMap<(usize, usize), Semilinear>,
    values: &mut [Semilinear],
    budget: &mut Budget,
) -> Work<()> {
    for &pivot in members {
        budget.spend(matrix.len())?;
        let around = matrix.remove(&(pivot, pivot)).unwrap_or_default().star(budget)?;
        values[pivot] = around.sum(&values[pivot], budget)?;
        let mut row = Vec::new();
        for (&(_, column), entry) in matrix.range_mut((pivot, 0)..(pivot + 1, 0)) {
            *entry = around.sum(entry, budget)?;
            row.push((column, entry.clone()));
        }
        for &member in members {
            let Some(factor) = matrix.remove(&(member, pivot)) else { continue };
            let constant = factor.sum(&values[pivot], budget)?;
            values[member].unite(constant, budget)?;
            for (column, entry) in &row {
                let through = factor.sum(entry, budget)?;
                matrix.entry((member, *column)).or_default().unite(through, budget)?;
            }
        }
    }
    Ok(())
}
