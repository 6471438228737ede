//! States the student's word and exponents in linear arithmetic.
//!
//! The variable in slot i is the unknown i. A number that is linear but no plain term, such as `ceil(n/2)`, gets an
//! unknown of its own, with a formula that defines it. That formula cannot be met where the number is undefined.

use super::argument::{Argument, CUTS, N};
use crate::decide::arithmetic;
use crate::model::linear::{Block, Formula, Pattern, Term, Unknown};
use crate::model::set::{Condition, Factor, Number, Relation, Slot, Slots, exponents};
use crate::model::{Budget, Work};

/// No formula for a language takes more blocks than this.
pub const MOST_BLOCKS: usize = 16;
/// The most numbers that get an unknown of their own. An answer has one or two.
const MOST_DEFINED: usize = 16;
/// The formula for a block costs the cube of its word's length.
const LONGEST_BASE: usize = 500;

// The unknowns after the student's. The last are those that a language's formula binds.
pub const FIRST_CUT: Unknown = Unknown::new(Slots::CAPACITY);
const THRESHOLD: Unknown = Unknown::new(FIRST_CUT.index() + CUTS);
const FIRST_DEFINED: Unknown = Unknown::new(THRESHOLD.index() + 1);
pub const FIRST_PRODUCT: Unknown = Unknown::new(FIRST_DEFINED.index() + MOST_DEFINED);
pub const FRESH: Unknown = Unknown::new(FIRST_PRODUCT.index() + MOST_BLOCKS);

pub struct Terms {
    /// None of these is empty.
    pub blocks: Vec<Block>,
    /// The student's condition, and that the word is defined.
    pub domain: Formula,
    pub exponents: Vec<Exponent>,
}

/// A number of copies.
pub struct Exponent {
    pub value: Term,
    /// That the student's number is natural, and is `value`.
    pub is_defined: Formula,
    pub is_undefined: Formula,
}

/// `None` if something is not linear.
pub fn of(argument: &Argument) -> Option<Terms> {
    let mut reader = Reader { defined: 0, facts: Vec::new() };
    let mut blocks = reader.blocks(argument.word)?;
    if let Some(condition) = argument.condition {
        reader.facts.push(exponents::formula(condition, FRESH)?);
    }
    let exponents = argument.exponents.iter().map(|number| reader.exponent(number)).collect::<Option<_>>()?;
    blocks.retain(|block| !block.word.is_empty());
    Some(Terms { blocks, domain: Formula::All(reader.facts), exponents })
}

struct Reader {
    defined: usize,
    /// What must hold for the word to be defined.
    facts: Vec<Formula>,
}

impl Reader {
    fn exponent(&mut self, number: &Number) -> Option<Exponent> {
        if let Some(value) = exponents::term(number) {
            let is_defined = Formula::NotNegative(value.clone());
            return Some(Exponent { value, is_undefined: is_defined.clone().negated(), is_defined });
        }
        if self.defined == MOST_DEFINED {
            return None;
        }
        let unknown = FIRST_DEFINED.shifted(self.defined);
        self.defined += 1;
        let equation = Condition::Compare(number.clone(), Relation::Equal, Number::Variable(Slot(unknown.index())));
        let is_defined = exponents::formula(&equation, FRESH)?;
        let is_undefined = Formula::exists([unknown], is_defined.clone()).negated();
        Some(Exponent { value: unknown.into(), is_defined, is_undefined })
    }

    fn blocks(&mut self, factors: &[Factor]) -> Option<Vec<Block>> {
        if let Some(plain) = exponents::blocks(factors) {
            self.facts.extend(plain.iter().map(|block| Formula::NotNegative(block.exponent.clone())));
            return Some(plain);
        }
        let mut blocks = Vec::new();
        for factor in factors {
            match factor {
                Factor::Letter(letter) => blocks.push(Block { word: vec![*letter], exponent: 1.into() }),
                Factor::Reversed(inner) => {
                    for mut block in self.blocks(inner)?.into_iter().rev() {
                        block.word.reverse();
                        blocks.push(block);
                    }
                }
                Factor::Power(base, number) => {
                    let base = self.blocks(base)?;
                    let exponent = self.exponent(number)?;
                    self.facts.push(exponent.is_defined);
                    blocks.extend(power(&base, &exponent.value, MOST_BLOCKS)?);
                    if blocks.len() > MOST_BLOCKS {
                        return None;
                    }
                }
                Factor::Word(_) | Factor::Slice(..) | Factor::Digits(..) => return None,
            }
        }
        Some(blocks)
    }
}

/// So many copies of some blocks, if that is linear. Several blocks that vary are written out, at most `most` times.
pub fn power(base: &[Block], copies: &Term, most: usize) -> Option<Vec<Block>> {
    if let ([only], Some(copies)) = (base, copies.as_constant()) {
        return Some(vec![Block { word: only.word.clone(), exponent: only.exponent.times(copies) }]);
    }
    if base.iter().all(|block| block.exponent.as_constant().is_some()) {
        let fixed = Pattern { blocks: base.to_vec(), condition: Formula::TRUE };
        let word = fixed.word(&Default::default(), &mut Budget::new(LONGEST_BASE)).ok()?;
        return Some(if word.is_empty() { Vec::new() } else { vec![Block { word, exponent: copies.clone() }] });
    }
    let copies = usize::try_from(copies.as_constant()?).ok()?;
    if copies <= most { Some(vec![base; copies].concat()) } else { None }
}

/// The pumping length.
pub fn n() -> Term {
    Unknown::new(N.0).into()
}

/// Whether the formula can be met for infinitely many n.
pub fn recurs(formula: &Formula, budget: &mut Budget) -> Work<bool> {
    // That is so exactly if for every threshold there is a solution with n at least as large.
    let others = formula.free().into_iter().filter(|unknown| unknown.index() != N.0);
    let beyond = Formula::exists(others, formula.clone()).and(Formula::at_least(n(), THRESHOLD));
    arithmetic::is_valid(&Formula::exists([Unknown::new(N.0)], beyond), budget)
}
