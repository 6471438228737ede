//! Removes a quantifier over a number from a formula, so that an automaton has only counts to keep.
//!
//! Where an equation gives the number, its value is put in its place. That covers exponents, positions and `n = 2k`.
//! Otherwise Cooper's method tries the values just above each lower bound, one period's worth of them. The result says
//! exactly what the formula said. It can be larger by the number of bounds times the period, which the budget pays for.

use super::logic::{Attempt, Formula, Fresh, Measure, Sum, Test, Unknown, Unsupported, any_atom, small};
use super::{Rational, rational, relabel};
use crate::model::Budget;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;

/// A formula that holds exactly when `formula` does for some integer in place of `unknown`.
pub fn some_integer(unknown: Unknown, formula: Formula, fresh: &mut Fresh, budget: &mut Budget) -> Attempt<Formula> {
    Elimination { target: Measure::Number(unknown), fresh, budget, depth: 0 }.of(formula)
}

/// Each level moves past one connective or quantifier. Sets that people write need a handful.
const DEEPEST: usize = 100;

struct Elimination<'a> {
    target: Measure,
    fresh: &'a mut Fresh,
    budget: &'a mut Budget,
    depth: usize,
}

impl Elimination<'_> {
    fn of(&mut self, formula: Formula) -> Attempt<Formula> {
        self.budget.spend(formula.cost())?;
        if !self.occurs_in(&formula) {
            return Ok(formula);
        }
        if self.depth == DEEPEST {
            return Err(Unsupported);
        }
        self.depth += 1;
        let result = match formula {
            Formula::Any(cases) => {
                Formula::any(cases.into_iter().map(|case| self.of(case)).collect::<Attempt<Vec<_>>>()?)
            }
            Formula::Exists(cuts, body) => Formula::exists(cuts, self.of(*body)?),
            other @ (Formula::All(_) | Formula::Not(_) | any_atom!()) => {
                let (bound, mut rest): (Vec<_>, Vec<_>) =
                    other.into_conjuncts().into_iter().partition(|part| self.occurs_in(part));
                rest.push(self.of_conjunction(bound)?);
                Formula::all(rest)
            }
        };
        self.depth -= 1;
        Ok(result)
    }

    fn of_conjunction(&mut self, mut parts: Vec<Formula>) -> Attempt<Formula> {
        if let Some(value) = parts.iter().find_map(|part| self.solution(part)) {
            return self.at(&Formula::all(parts), &value);
        }
        let is_positive = |part: &Formula| matches!(part, Formula::Exists(..) | Formula::Any(_));
        let solving = parts.iter().position(|part| self.always_solves(part));
        let hiding = parts.iter().position(|part| self.is_hidden_in(part) && is_positive(part));
        let Some(index) = solving.or(hiding) else { return self.by_bounds(&Formula::all(parts)) };
        let chosen = parts.remove(index);
        let with_rest = |part: Formula| Formula::all([part].into_iter().chain(parts.iter().cloned()));
        match chosen {
            Formula::Exists(cuts, body) => {
                let (cuts, body) = relabel::opened(&cuts, &body, self.fresh)?;
                Ok(Formula::exists(cuts, self.of(with_rest(body))?))
            }
            Formula::Any(cases) => {
                let cases = cases.into_iter().map(|case| self.of(with_rest(case)));
                Ok(Formula::any(cases.collect::<Attempt<Vec<_>>>()?))
            }
            Formula::All(_) | Formula::Not(_) | any_atom!() => Err(Unsupported),
        }
    }

    fn weight<'f>(&self, atom: &'f Formula) -> Option<(&'f Rational, &'f Sum, Test)> {
        let Formula::Test(sum, test) = atom else { return None };
        Some((sum.weights.get(&self.target)?, sum, *test))
    }

    fn occurs_in(&self, formula: &Formula) -> bool {
        formula.atoms().into_iter().any(|atom| self.weight(atom).is_some())
    }

    /// Whether the number occurs under a quantifier over cuts, where its bounds may depend on those cuts.
    fn is_hidden_in(&self, formula: &Formula) -> bool {
        match formula {
            Formula::All(parts) | Formula::Any(parts) => parts.iter().any(|part| self.is_hidden_in(part)),
            Formula::Not(inner) => self.is_hidden_in(inner),
            Formula::Exists(_, body) => self.occurs_in(body),
            any_atom!() => false,
        }
    }

    /// Whether each way of making the formula true has an equation for the number.
    fn always_solves(&self, formula: &Formula) -> bool {
        match formula {
            Formula::All(parts) => parts.iter().any(|part| self.always_solves(part)),
            Formula::Any(cases) => cases.iter().all(|case| self.always_solves(case)),
            Formula::Exists(_, body) => self.always_solves(body),
            other @ (Formula::Not(_) | any_atom!()) => self.solution(other).is_some(),
        }
    }

    /// The value at which a sum is zero.
    fn root(&self, weight: &Rational, sum: &Sum) -> Sum {
        Sum::of(self.target.clone()).minus(&sum.times(&weight.recip()))
    }

    fn solution(&self, atom: &Formula) -> Option<Sum> {
        let (weight, sum, test) = self.weight(atom)?;
        (test == Test::Zero).then(|| self.root(weight, sum))
    }

    /// That the value is an integer, and the formula holds for it.
    fn at(&mut self, formula: &Formula, value: &Sum) -> Attempt<Formula> {
        self.budget.spend(4 * formula.cost())?;
        let replace =
            |measure: &Measure| if *measure == self.target { value.clone() } else { Sum::of(measure.clone()) };
        let instance = formula.map_atoms(&mut |atom| match self.weight(atom) {
            Some((_, sum, test)) => Formula::test(&sum.map(&replace), test),
            None => Ok(atom.clone()),
        })?;
        Ok(Formula::all([Formula::integer(value)?, instance]))
    }

    /// Cooper's method. Every number here has a lower bound among the conjuncts, so a least solution exists, and it
    /// lies within one period of a point where some atom turns true or stops being an equation.
    fn by_bounds(&mut self, formula: &Formula) -> Attempt<Formula> {
        let is_lower_bound = |part: &Formula| {
            self.weight(part).is_some_and(|(weight, _, test)| test == Test::NotNegative && weight.is_positive())
        };
        if self.is_hidden_in(formula) || !formula.conjuncts().iter().any(is_lower_bound) {
            return Err(Unsupported);
        }
        let mut period = BigInt::from(1);
        let mut starts = Vec::new();
        for (weight, sum, test) in formula.atoms().into_iter().filter_map(|atom| self.weight(atom)) {
            match test {
                Test::MultipleOf(modulus) => period = period.lcm(&modulus.into()),
                Test::NotNegative if weight.is_negative() => {}
                Test::NotNegative => starts.push((self.root(weight, sum), weight.abs(), 0)),
                Test::Zero => starts.push((self.root(weight, sum), weight.abs(), 1)),
                Test::Is(_) => return Err(Unsupported),
            }
        }
        let mut cases = Vec::new();
        for (root, steps_a_unit, further) in starts {
            for step in 0..small(&(&steps_a_unit * rational(&period + further)))? {
                let case = self.at(formula, &root.plus(&Sum::constant(rational(step) / &steps_a_unit)))?;
                if case == Formula::TRUE {
                    return Ok(case);
                }
                cases.push(case);
            }
        }
        Ok(Formula::any(cases))
    }
}
