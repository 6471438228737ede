//! Whether some decomposition of one form stays in the language, for infinitely many n.
//!
//! With small constant exponents the pumped word is a list of blocks, and the question is one formula. Otherwise it has
//! a product of two unknowns, or a part with several blocks that is repeated many times, and neither is linear. Then it
//! is closed in from both sides. A relaxed formula holds for every survivor and perhaps for more, so if it has no
//! lasting solutions there are none. Its least solution names a word for v, one for x, and the exponents. With either
//! the words or the exponents fixed, the pumped word is linear again. If nothing survives then, the two words are taken
//! out of the relaxed formula, which is asked anew.

use super::terms::{self, Exponent, FIRST_PRODUCT, FRESH, MOST_BLOCKS, n, recurs};
use crate::decide::arithmetic;
use crate::decide::exponents::{Exponents, Part};
use crate::model::linear::{Block, Formula, Term, Values, length};
use crate::model::{Budget, Exhausted, Work};

/// A part with several blocks is written out at most so many times at first. If that settles nothing, it is written out
/// as often as a formula has room for.
const FEW_COPIES: usize = 3;
const MANY_COPIES: usize = MOST_BLOCKS;
/// A product is exact in the closer relaxed formula if a factor is less than this.
const SMALL_FACTOR: i64 = 3;
/// In the rough formula it is exact only for fewer copies than this.
const ROUGH_COPIES: i64 = 2;
/// So many choices of v and x are tried and taken out.
const MOST_REFINEMENTS: usize = 6;
/// They are taken from an n that is at least this, so that few of them belong to small n alone.
const LARGE_N: i64 = 64;
/// One try at a form may take this part of the budget.
const FORM_PART: u64 = 10;

/// Where v and x are among the five parts.
const PUMPED: [usize; 2] = [1, 3];

/// The parts u, v, w, x and y, with what the lemma and the word demand of their unknowns.
#[derive(Clone)]
pub struct Form {
    pub parts: [Vec<Block>; 5],
    pub allowed: Formula,
}

pub struct Pump<'a> {
    pub language: &'a Exponents,
    pub exponents: &'a [Exponent],
}

impl Pump<'_> {
    /// A formula whose solutions are survivors of the form, for infinitely many n. `None` if no such n are left.
    pub fn lasting_survivors(&self, form: &Form, budget: &mut Budget) -> Work<Option<Formula>> {
        if !self.exponents.iter().all(|exponent| is_small(&exponent.value))
            && budget.lend_part(FORM_PART, |budget| self.is_roughly_ruled_out(form, budget)) == Ok(true)
        {
            return Ok(None);
        }
        let outcome = budget.lend_part(FORM_PART, |budget| {
            if self.is_linear(form, FEW_COPIES) {
                self.exactly(form, FEW_COPIES, budget)
            } else {
                self.closing_in(form, budget)
            }
        });
        if outcome.is_err() && !self.is_linear(form, FEW_COPIES) && self.is_linear(form, MANY_COPIES) {
            return budget.lend_part(FORM_PART, |budget| self.exactly(form, MANY_COPIES, budget));
        }
        outcome
    }

    /// Whether each pumped word is a list of blocks, with parts written out at most `most` times.
    fn is_linear(&self, form: &Form, most: usize) -> bool {
        self.exponents.iter().all(|exponent| pumped(form, exponent, most).is_some())
    }

    /// The formula of the survivors, for a form that is linear with parts written out at most `most` times.
    fn exactly(&self, form: &Form, most: usize, budget: &mut Budget) -> Work<Option<Formula>> {
        let mut survives = form.allowed.clone();
        for exponent in self.exponents {
            if !recurs(&survives, budget)? {
                return Ok(None);
            }
            let word = pumped(form, exponent, most).ok_or(Exhausted)?;
            survives = survives.and(leads_nowhere(exponent, self.language.membership(&word, FRESH, budget)?));
        }
        Ok(if recurs(&survives, budget)? { Some(survives) } else { None })
    }

    /// Whether rough bounds show that nothing survives. They settle most forms, with far smaller automata.
    fn is_roughly_ruled_out(&self, form: &Form, budget: &mut Budget) -> Work<bool> {
        for form in without_empty_blocks(form, budget)? {
            if self.relaxed(&form, Bounds::Rough, budget)?.is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A formula that holds for every survivor, unless it has no lasting solutions. No block of v or x may be empty.
    fn relaxed(&self, form: &Form, bounds: Bounds, budget: &mut Budget) -> Work<Option<Formula>> {
        let mut may_survive = form.allowed.clone();
        for exponent in self.exponents {
            may_survive = may_survive.and(leads_nowhere(exponent, self.may_stay(form, exponent, bounds, budget)?));
            if !recurs(&may_survive, budget)? {
                return Ok(None);
            }
        }
        Ok(Some(may_survive))
    }

    /// Seeks survivors of a form that is not linear, with each choice of empty blocks in turn.
    fn closing_in(&self, form: &Form, budget: &mut Budget) -> Work<Option<Formula>> {
        let mut outcome = Ok(None);
        for form in without_empty_blocks(form, budget)? {
            match self.refining(&form, budget) {
                Ok(None) => {}
                Ok(Some(survives)) => return Ok(Some(survives)),
                Err(Exhausted) => outcome = Err(Exhausted),
            }
        }
        outcome
    }

    /// Takes choices of v and x out of the relaxed formula until it is settled. No block of v or x may be empty.
    fn refining(&self, form: &Form, budget: &mut Budget) -> Work<Option<Formula>> {
        let Some(mut may_survive) = self.relaxed(form, Bounds::Close, budget)? else { return Ok(None) };
        let size: Term = PUMPED.iter().map(|&part| length(&form.parts[part])).sum();
        for _ in 0..MOST_REFINEMENTS {
            let large = may_survive.clone().and(Formula::at_least(n(), LARGE_N));
            let values = arithmetic::least(&large, &size, budget)?.ok_or(Exhausted)?;
            let mut fixed = form.clone();
            let mut is_fixed = Formula::TRUE;
            for part in PUMPED {
                for block in &mut fixed.parts[part] {
                    let value = Term::from(block.exponent.value(&values));
                    is_fixed = is_fixed.and(Formula::equal(block.exponent.clone(), value.clone()));
                    block.exponent = value;
                }
            }
            fixed.allowed = fixed.allowed.and(is_fixed.clone());
            if let Some(survives) = self.exactly(&fixed, 0, budget)? {
                return Ok(Some(survives));
            }
            if let Ok(Some(survives)) = self.with_fixed_exponents(form, &values, budget) {
                return Ok(Some(survives));
            }
            may_survive = may_survive.and(is_fixed.negated());
            if !recurs(&may_survive, budget)? {
                return Ok(None);
            }
        }
        Err(Exhausted)
    }

    /// The survivors for which the exponents have these values. Their v may grow with n, as with `n − |v|`.
    fn with_fixed_exponents(&self, form: &Form, values: &Values, budget: &mut Budget) -> Work<Option<Formula>> {
        let fixed = |exponent: &Exponent| {
            let value = Term::from(exponent.value.value(values));
            let is_defined = exponent.is_defined.clone().and(Formula::equal(exponent.value.clone(), value.clone()));
            Exponent { value, is_defined, is_undefined: exponent.is_undefined.clone() }
        };
        let exponents: Vec<Exponent> = self.exponents.iter().map(fixed).collect();
        Pump { language: self.language, exponents: &exponents }.exactly(form, FEW_COPIES, budget)
    }

    /// True wherever the pumped word is in the language.
    fn may_stay(&self, form: &Form, exponent: &Exponent, bounds: Bounds, budget: &mut Budget) -> Work<Formula> {
        let copies = &exponent.value;
        let mut word = Vec::new();
        let mut products = Products { bounds, facts: Vec::new() };
        for (index, blocks) in form.parts.iter().enumerate() {
            if !PUMPED.contains(&index) {
                word.extend(blocks.iter().cloned().map(Part::Block));
            } else if let Some(written) = terms::power(blocks, copies, FEW_COPIES)
                && (bounds == Bounds::Close || is_small(copies) || length(blocks).as_constant().is_some())
            {
                word.extend(written.into_iter().map(Part::Block));
            } else {
                let total = |block: &Block| Block { exponent: products.of(&block.exponent, copies), ..block.clone() };
                let mut totals: Vec<Block> = blocks.iter().map(total).collect();
                word.push(if totals.len() == 1 {
                    Part::Block(totals.remove(0))
                } else {
                    Part::Rounds { count: copies.clone(), totals }
                });
            }
        }
        if products.facts.len() > MOST_BLOCKS {
            return Err(Exhausted);
        }
        let unknowns = (0..products.facts.len()).map(|index| FIRST_PRODUCT.shifted(index));
        let is_member = self.language.possible_membership(&word, FRESH, budget)?;
        Ok(Formula::exists(unknowns, Formula::All(products.facts).and(is_member)))
    }
}

fn is_small(copies: &Term) -> bool {
    copies.as_constant().is_some_and(|copies| *copies <= SMALL_FACTOR.into())
}

/// An exponent that is undefined does not lead out of the language either.
fn leads_nowhere(exponent: &Exponent, stays: Formula) -> Formula {
    exponent.is_defined.clone().and(stays).or(exponent.is_undefined.clone())
}

fn pumped(form: &Form, exponent: &Exponent, most: usize) -> Option<Vec<Block>> {
    let [u, v, w, x, y] = &form.parts;
    let v = terms::power(v, &exponent.value, most)?;
    let x = terms::power(x, &exponent.value, most)?;
    Some([&u[..], &v, w, &x, y].concat())
}

/// The form, split by which blocks of v and x are empty, and with those left out. Only lasting forms are kept.
fn without_empty_blocks(form: &Form, budget: &mut Budget) -> Work<Vec<Form>> {
    let mut forms = if recurs(&form.allowed, budget)? { vec![form.clone()] } else { Vec::new() };
    for part in PUMPED {
        // From the back, so that leaving one out moves none that is still to come.
        for (index, block) in form.parts[part].iter().enumerate().rev() {
            let is_empty = Formula::Zero(block.exponent.clone());
            let mut split = Vec::new();
            for mut kept in forms {
                let mut dropped = kept.clone();
                dropped.parts[part].remove(index);
                dropped.allowed = dropped.allowed.and(is_empty.clone());
                kept.allowed = kept.allowed.and(is_empty.clone().negated());
                for form in [dropped, kept] {
                    if recurs(&form.allowed, budget)? {
                        split.push(form);
                    }
                }
            }
            forms = split;
        }
    }
    Ok(forms)
}

/// How closely products are described.
#[derive(Clone, Copy, PartialEq)]
enum Bounds {
    /// By one lower bound, also where the number of copies is a large constant.
    Rough,
    Close,
}

/// Unknowns that stand for products, each with what linear arithmetic can say of it.
struct Products {
    bounds: Bounds,
    facts: Vec<Formula>,
}

impl Products {
    /// `size` must be positive, and `copies` not negative.
    fn of(&mut self, size: &Term, copies: &Term) -> Term {
        if let Some(factor) = size.as_constant() {
            return copies.times(factor);
        }
        let product = Term::from(FIRST_PRODUCT.shifted(self.facts.len()));
        let (least_size, least_copies) = match (self.bounds, copies.as_constant()) {
            (Bounds::Close, Some(factor)) => return size.times(factor),
            (Bounds::Close, None) => (SMALL_FACTOR, SMALL_FACTOR),
            (Bounds::Rough, Some(_) | None) => (1, ROUGH_COPIES),
        };
        // Where neither factor is below its least, the product of their two excesses is not negative.
        let bound = size.clone() * least_copies + copies.clone() * least_size - least_size * least_copies;
        let are_large =
            Formula::at_least(size.clone(), least_size).and(Formula::at_least(copies.clone(), least_copies));
        let mut cases = vec![are_large.and(Formula::at_least(product.clone(), bound))];
        for (one, smaller, other) in [(size, 1..least_size, copies), (copies, 0..least_copies, size)] {
            for value in smaller {
                let is_multiple = Formula::equal(product.clone(), other.clone() * value);
                cases.push(Formula::equal(one.clone(), value).and(is_multiple));
            }
        }
        self.facts.push(Formula::Any(cases));
        product
    }
}
