//! States a set's numbers and conditions in linear arithmetic, where they are linear, for `decide::arithmetic`.
//!
//! The variable in slot i is the unknown i. Remainders, minimums and the like get unknowns of their own, with the facts
//! that define them; those facts cannot be met where the number is undefined.

use super::{Arithmetic, Builder, Condition, Factor, Function, Goal, Number, Property, Rational, Relation, Set, Shape};
use super::{Slot, Slots, Transform};
use crate::model::linear::{Block, Formula, Pattern, Term, Unknown};
use crate::model::{Budget, Model, Operation, Word, Work};
use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// `iff` doubles a formula, so its size needs a bound of its own.
const MOST_PARTS: usize = 20_000;
/// The most patterns in the union that a set becomes.
const MOST_PATTERNS: usize = 64;
/// The longest word that a block repeats.
const LONGEST_BLOCK: usize = 10_000;
/// What each part of a set is charged for being looked at.
const WORK_OF_A_PART: usize = 256;

/// A term over a positive denominator.
#[derive(Clone)]
pub struct Fraction(Term, BigInt);

impl From<Term> for Fraction {
    fn from(term: Term) -> Fraction {
        Fraction(term, BigInt::one())
    }
}

impl From<Rational> for Fraction {
    fn from(value: Rational) -> Fraction {
        Fraction(value.numer().clone().into(), value.denom().clone())
    }
}

impl Fraction {
    fn as_constant(&self) -> Option<Rational> {
        Some(Rational::new(self.0.as_constant()?.clone(), self.1.clone()))
    }

    fn times(&self, factor: &Rational) -> Fraction {
        Fraction(self.0.times(factor.numer()), &self.1 * factor.denom())
    }

    fn negative(&self) -> Fraction {
        Fraction(-self.0.clone(), self.1.clone())
    }

    fn minus(&self, other: &Fraction) -> Fraction {
        Fraction(self.0.times(&other.1) - other.0.times(&self.1), &self.1 * &other.1)
    }

    fn is_multiple_of(&self, modulus: &BigInt) -> Option<Formula> {
        Some(Formula::Multiple(self.0.clone(), (&self.1 * modulus).abs().to_u64()?))
    }
}

/// What the caller knows beyond arithmetic. Each question is put for every part, outermost first.
pub trait Context {
    fn number(&mut self, number: &Number) -> Option<Fraction>;

    fn truth(&mut self, _condition: &Condition) -> Option<bool> {
        None
    }
}

struct NoContext;

impl Context for NoContext {
    fn number(&mut self, _: &Number) -> Option<Fraction> {
        None
    }
}

/// The unknowns that stand for parts of one atom, and what defines them.
#[derive(Default)]
struct Definitions {
    unknowns: Vec<Unknown>,
    facts: Vec<Formula>,
}

pub struct Linearisation<'a> {
    context: &'a mut dyn Context,
    next: usize,
    parts: usize,
}

impl<'a> Linearisation<'a> {
    /// `fresh` and all later unknowns must be unused.
    pub fn new(context: &'a mut dyn Context, fresh: Unknown) -> Self {
        Linearisation { context, next: fresh.index(), parts: 0 }
    }

    pub fn goal(&mut self, goal: Goal) -> Option<Formula> {
        self.parts += 1;
        if self.parts > MOST_PARTS {
            return None;
        }
        let signed = |formula: Formula| if goal.holds { formula } else { formula.negated() };
        if let Some(truth) = self.context.truth(goal.condition) {
            return Some(signed(if truth { Formula::TRUE } else { Formula::FALSE }));
        }
        let some = |slots: &[Slot], body| Formula::exists(slots.iter().map(|slot| Unknown::new(slot.0)), body);
        Some(match goal.shape() {
            Shape::All(parts) => self.goals(parts)?,
            Shape::Cases(cases) => Formula::Any(cases.into_iter().map(|case| self.goals(case)).collect::<Option<_>>()?),
            Shape::Witness(slots, body) => some(slots, self.goal(body)?),
            Shape::NoWitness(slots, body) => some(slots, self.goal(body)?).negated(),
            Shape::Atom => {
                let mut definitions = Definitions::default();
                let statement = self.atom(goal.condition, &mut definitions)?;
                signed(Formula::exists(definitions.unknowns, Formula::All(definitions.facts).and(statement)))
            }
        })
    }

    fn goals(&mut self, goals: Vec<Goal>) -> Option<Formula> {
        Some(Formula::All(goals.into_iter().map(|goal| self.goal(goal)).collect::<Option<_>>()?))
    }

    /// That the number has this value.
    pub fn equation(&mut self, number: &Number, value: &Fraction) -> Option<Formula> {
        let mut definitions = Definitions::default();
        let statement = Formula::Zero(self.number(number, &mut definitions)?.minus(value).0);
        Some(Formula::exists(definitions.unknowns, Formula::All(definitions.facts).and(statement)))
    }

    fn atom(&mut self, atom: &Condition, definitions: &mut Definitions) -> Option<Formula> {
        let one = BigInt::one();
        match atom {
            Condition::Compare(left, relation, right) => {
                let lead = self.number(left, definitions)?.minus(&self.number(right, definitions)?).0;
                Some(match relation {
                    Relation::Less => Formula::less(lead, 0),
                    Relation::AtMost => Formula::at_least(0, lead),
                    Relation::Equal => Formula::Zero(lead),
                    Relation::Unequal => Formula::Zero(lead).negated(),
                    Relation::AtLeast => Formula::NotNegative(lead),
                    Relation::Greater => Formula::less(0, lead),
                })
            }
            Condition::Divides(divisor, multiple) => {
                let divisor = self.integer(divisor, definitions)?;
                self.number(multiple, definitions)?.is_multiple_of(&divisor)
            }
            Condition::Is(Property::Integer, number) => self.number(number, definitions)?.is_multiple_of(&one),
            Condition::Is(Property::Natural, number) => {
                let value = self.number(number, definitions)?;
                Some(value.is_multiple_of(&one)?.and(Formula::NotNegative(value.0)))
            }
            Condition::Position(number, word) => {
                let value = self.number(number, definitions)?;
                let length = self.context.number(&Number::Count(Word::new(), word.clone()))?;
                let is_inside = Formula::NotNegative(length.minus(&value).0).and(Formula::less(0, value.0.clone()));
                Some(is_inside.and(value.is_multiple_of(&one)?))
            }
            Condition::All(_)
            | Condition::Any(_)
            | Condition::Not(_)
            | Condition::Implies(..)
            | Condition::Iff(..)
            | Condition::Choice(_)
            | Condition::Exists(..)
            | Condition::ForAll(..)
            | Condition::Is(..)
            | Condition::SameWord(..)
            | Condition::DifferentWords(..)
            | Condition::Part(..)
            | Condition::In(..) => None,
        }
    }

    fn integer(&mut self, number: &Number, definitions: &mut Definitions) -> Option<BigInt> {
        let value = self.number(number, definitions)?.as_constant()?;
        value.is_integer().then(|| value.to_integer())
    }

    fn natural(&mut self, definitions: &mut Definitions) -> Term {
        definitions.unknowns.push(Unknown::new(self.next));
        self.next += 1;
        Unknown::new(self.next - 1).into()
    }

    fn number(&mut self, number: &Number, definitions: &mut Definitions) -> Option<Fraction> {
        if let Some(known) = self.context.number(number) {
            return Some(known);
        }
        match number {
            Number::Constant(value) => Some(Term::from(*value).into()),
            Number::Variable(slot) => Some(Term::from(Unknown::new(slot.0)).into()),
            Number::Count(..) | Number::Value(..) | Number::Unary(Function::Factorial, _) => None,
            Number::Unary(Function::Absolute, inner) => {
                let inner = self.number(inner, definitions)?;
                Some(self.greater(&inner, &inner.negative(), definitions))
            }
            Number::Unary(Function::Floor, inner) => {
                let inner = self.number(inner, definitions)?;
                self.floor(&inner, definitions)
            }
            Number::Unary(Function::Ceiling, inner) => {
                let inner = self.number(inner, definitions)?;
                Some(self.floor(&inner.negative(), definitions)?.negative())
            }
            Number::Binary(Arithmetic::Remainder, dividend, modulus) => {
                let modulus = self.integer(modulus, definitions)?.abs();
                let rest = self.natural(definitions);
                let whole = self.number(dividend, definitions)?.minus(&rest.clone().into());
                definitions.facts.extend([whole.is_multiple_of(&modulus)?, Formula::less(rest.clone(), modulus)]);
                Some(rest.into())
            }
            Number::Binary(operator, left, right) => {
                let left = self.number(left, definitions)?;
                let right = self.number(right, definitions)?;
                match (operator, left.as_constant(), right.as_constant()) {
                    (Arithmetic::Add, ..) => Some(left.minus(&right.negative())),
                    (Arithmetic::Subtract, ..) => Some(left.minus(&right)),
                    (Arithmetic::Multiply, Some(factor), _) => Some(right.times(&factor)),
                    (Arithmetic::Multiply, _, Some(factor)) => Some(left.times(&factor)),
                    (Arithmetic::Divide, _, Some(divisor)) if !divisor.is_zero() => Some(left.times(&divisor.recip())),
                    (Arithmetic::Max, ..) => Some(self.greater(&left, &right, definitions)),
                    (Arithmetic::Min, ..) => {
                        Some(self.greater(&left.negative(), &right.negative(), definitions).negative())
                    }
                    _ => None,
                }
            }
        }
    }

    /// The greater is the left plus an excess, which is what the right has more, or else nothing.
    fn greater(&mut self, left: &Fraction, right: &Fraction, definitions: &mut Definitions) -> Fraction {
        let Fraction(lead, denominator) = right.minus(left);
        let excess = self.natural(definitions);
        let left_wins = Formula::less(lead.clone(), 0).and(Formula::Zero(excess.clone()));
        definitions.facts.push(Formula::equal(excess.clone(), lead).or(left_wins));
        left.minus(&Fraction(-excess, denominator))
    }

    fn floor(&mut self, value: &Fraction, definitions: &mut Definitions) -> Option<Fraction> {
        let rest = self.natural(definitions);
        let whole = Fraction(value.0.clone() - rest.clone(), value.1.clone());
        definitions.facts.extend([whole.is_multiple_of(&BigInt::one())?, Formula::less(rest, value.1.clone())]);
        Some(whole)
    }

    /// Each exponent that is no plain term becomes an unknown.
    fn blocks(&mut self, factors: &[Factor], definitions: &mut Definitions) -> Option<Vec<Block>> {
        let mut blocks = Vec::new();
        for factor in factors {
            match factor {
                Factor::Letter(symbol) => blocks.push(Block { word: vec![*symbol], exponent: 1.into() }),
                Factor::Reversed(inner) => {
                    blocks.extend(self.blocks(inner, definitions)?.into_iter().rev().map(reversed))
                }
                Factor::Power(base, exponent) => {
                    let word = spelt(&self.blocks(base, definitions)?)?;
                    let Fraction(mut exponent, denominator) = self.number(exponent, definitions)?;
                    if !denominator.is_one() {
                        let copies = self.natural(definitions);
                        definitions.facts.push(Formula::equal(copies.times(&denominator), exponent));
                        exponent = copies;
                    }
                    blocks.push(Block { word, exponent });
                }
                Factor::Word(_) | Factor::Slice(..) | Factor::Digits(..) => return None,
            }
        }
        Some(joined(blocks))
    }
}

fn reversed(mut block: Block) -> Block {
    block.word.reverse();
    block
}

/// With neighbouring fixed words as one block.
fn joined(blocks: Vec<Block>) -> Vec<Block> {
    let once = Term::from(1);
    let mut joined: Vec<Block> = Vec::new();
    for block in blocks {
        match joined.last_mut() {
            Some(last) if last.exponent == once && block.exponent == once => last.word.extend(block.word),
            _ => joined.push(block),
        }
    }
    joined
}

/// The one word of blocks with constant exponents.
fn spelt(blocks: &[Block]) -> Option<Word> {
    let mut word = Word::new();
    for block in blocks {
        let copies = block.exponent.as_constant()?.to_usize()?;
        if copies.checked_mul(block.word.len())? > LONGEST_BLOCK - word.len() {
            return None;
        }
        word.extend(block.word.repeat(copies));
    }
    Some(word)
}

/// The blocks of a word whose exponents are plain terms.
pub fn blocks(factors: &[Factor]) -> Option<Vec<Block>> {
    let mut definitions = Definitions::default();
    let blocks = Linearisation::new(&mut NoContext, Unknown::new(Slots::CAPACITY)).blocks(factors, &mut definitions)?;
    definitions.unknowns.is_empty().then_some(blocks)
}

/// The number, if it is a plain term.
pub fn term(number: &Number) -> Option<Term> {
    let mut definitions = Definitions::default();
    let value = Linearisation::new(&mut NoContext, Unknown::new(Slots::CAPACITY)).number(number, &mut definitions)?;
    (definitions.unknowns.is_empty() && value.1.is_one()).then_some(value.0)
}

/// The condition, if it is linear. `fresh` and all later unknowns must be unused.
pub fn formula(condition: &Condition, fresh: Unknown) -> Option<Formula> {
    Linearisation::new(&mut NoContext, fresh).goal(Goal::of(condition))
}

/// A pattern, and a number above those of all its unknowns.
type Counted = (Pattern, usize);

impl Builder {
    fn to_pattern(&self) -> Option<Counted> {
        let context = &mut NoContext;
        let mut linearisation = Linearisation::new(context, Unknown::new(self.variables.len()));
        let mut definitions = Definitions::default();
        let blocks = linearisation.blocks(&self.pattern, &mut definitions)?;
        let condition = Formula::All(definitions.facts).and(linearisation.goal(Goal::of(&self.condition))?);
        Some((Pattern { blocks, condition }, linearisation.next))
    }
}

/// The counts of one word variable that stands for some blocks.
struct Counts<'a> {
    word: &'a [Factor],
    blocks: &'a [Block],
    size: usize,
}

impl Context for Counts<'_> {
    fn number(&mut self, number: &Number) -> Option<Fraction> {
        let Number::Count(needle, word) = number else { return None };
        let in_block = |block: &Block| {
            let occurrences = block.word.iter().filter(|&symbol| needle.iter().all(|own| own == symbol)).count();
            block.exponent.times(&occurrences.into())
        };
        if word != self.word || needle.len() > 1 {
            return None;
        }
        Some(self.blocks.iter().map(in_block).sum::<Term>().into())
    }

    fn truth(&mut self, condition: &Condition) -> Option<bool> {
        let Condition::In(word, set) = condition else { return None };
        if word == self.word && *set == Set::letters(self.size).star() { Some(true) } else { None }
    }
}

impl Set {
    /// The set as a union of exponent patterns, if it is written as one.
    pub fn patterns(&self, budget: &mut Budget) -> Work<Option<Vec<Pattern>>> {
        Ok(self.counted_patterns(budget)?.map(|all| all.into_iter().map(|(pattern, _)| pattern).collect()))
    }

    fn counted_patterns(&self, budget: &mut Budget) -> Work<Option<Vec<Counted>>> {
        budget.spend(WORK_OF_A_PART)?;
        let plain = |word: &Word, exponent: Term| {
            let blocks = vec![Block { word: word.clone(), exponent }];
            Some(vec![(Pattern { blocks, condition: Formula::TRUE }, 1)])
        };
        let (operation, parts) = match self {
            Set::Word(word) => return Ok(plain(word, 1.into())),
            Set::Builder(builder) => return Ok(builder.to_pattern().map(|only| vec![only])),
            Set::Named(model) | Set::Called(_, model) => {
                return if let Model::Set(set) = &**model { set.counted_patterns(budget) } else { Ok(None) };
            }
            Set::Built(Operation::Star, parts) => {
                return Ok(parts[0].only_word().and_then(|word| plain(&word, Unknown::new(0).into())));
            }
            Set::Derived(Transform::OneOrMore, parts) => {
                return Ok(parts[0].only_word().and_then(|word| plain(&word, Term::from(Unknown::new(0)) + 1)));
            }
            Set::Built(operation @ (Operation::Union | Operation::Concat), parts) => (operation, parts),
            Set::Built(..) | Set::Derived(..) => return Ok(None),
        };
        let empty_word = (Pattern { blocks: Vec::new(), condition: Formula::TRUE }, 0);
        let mut all = if *operation == Operation::Concat { vec![empty_word] } else { Vec::new() };
        for part in parts {
            let Some(next) = part.counted_patterns(budget)? else { return Ok(None) };
            if *operation == Operation::Concat {
                budget.spend(all.iter().map(|(pattern, _)| 64 * (1 + pattern.blocks.len()) * next.len()).sum())?;
                all = all.iter().flat_map(|left| next.iter().map(move |right| concatenated(left, right))).collect();
            } else {
                all.extend(next);
            }
            if all.len() > MOST_PATTERNS {
                return Ok(None);
            }
        }
        Ok(Some(all))
    }

    fn only_word(&self) -> Option<Word> {
        match self {
            Set::Word(word) => Some(word.clone()),
            Set::Built(Operation::Concat, parts) => {
                Some(parts.iter().map(Set::only_word).collect::<Option<Vec<_>>>()?.concat())
            }
            Set::Named(_) | Set::Called(..) | Set::Builder(_) | Set::Built(..) | Set::Derived(..) => None,
        }
    }

    /// When the word of some blocks is in the set, if the set is `{ w | ... }` with a linear condition on the length of
    /// w and the counts of its symbols. `fresh` and all later unknowns must be unused.
    pub fn condition_on(&self, blocks: &[Block], fresh: Unknown, budget: &mut Budget) -> Work<Option<Formula>> {
        budget.spend(WORK_OF_A_PART)?;
        let builder = match self {
            Set::Builder(builder) if matches!(builder.pattern[..], [Factor::Word(_)]) => builder,
            Set::Named(model) | Set::Called(_, model) => {
                return if let Model::Set(set) = &**model { set.condition_on(blocks, fresh, budget) } else { Ok(None) };
            }
            Set::Word(_) | Set::Builder(_) | Set::Built(..) | Set::Derived(..) => return Ok(None),
        };
        if blocks.iter().flat_map(|block| &block.word).any(|symbol| symbol.index() >= builder.size) {
            return Ok(None);
        }
        // The set's own unknowns start at 0, so the blocks' are first made parameters that stand clear of them.
        let parameter = |index: usize| Unknown::new(builder.variables.len() + index);
        let own_block =
            |(index, block): (usize, &Block)| Block { word: block.word.clone(), exponent: parameter(index).into() };
        let own_blocks: Vec<Block> = blocks.iter().enumerate().map(own_block).collect();
        let counts = &mut Counts { word: &builder.pattern, blocks: &own_blocks, size: builder.size };
        let Some(condition) = Linearisation::new(counts, parameter(blocks.len())).goal(Goal::of(&builder.condition))
        else {
            return Ok(None);
        };
        let parameters = (0..blocks.len()).map(|index| parameter(index).shifted(fresh.index()));
        let links =
            parameters.clone().zip(blocks).map(|(parameter, block)| Formula::equal(parameter, block.exponent.clone()));
        Ok(Some(Formula::exists(parameters, Formula::All(links.collect()).and(condition.shifted(fresh.index())))))
    }
}

fn concatenated((left, offset): &Counted, (right, count): &Counted) -> Counted {
    let right = right.shifted(*offset);
    let blocks = joined([left.blocks.clone(), right.blocks].concat());
    (Pattern { blocks, condition: left.condition.clone().and(right.condition) }, offset + count)
}
