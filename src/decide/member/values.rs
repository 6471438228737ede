//! Evaluates the numbers, words and conditions of set notation once their variables have values.

use crate::decide::Limits;
use crate::model::set::{Arithmetic, Builder, Condition, Factor, Mentions, Number, Range, Slot};
use crate::model::{Budget, Word, Work};

/// Words that a condition speaks of may be this much longer than the word being tested.
const ROOM: usize = 10_000;

#[derive(Clone, Debug)]
pub enum Value {
    Number(i64),
    Word(Word),
}

/// A numerator and a positive denominator, so that `|w| / 2` is not rounded.
type Fraction = (i64, i64);

pub struct Values<'a> {
    slots: Vec<Option<Value>>,
    /// Number variables range from 0 to this: the word's length plus every constant in the set.
    pub ceiling: i64,
    limits: &'a Limits,
}

fn whole((numerator, denominator): Fraction) -> Option<i64> {
    (numerator % denominator == 0).then_some(numerator / denominator)
}

/// Both numerators over one denominator.
fn aligned(left: Fraction, right: Fraction) -> (i64, i64, i64) {
    (left.0.saturating_mul(right.1), right.0.saturating_mul(left.1), left.1.saturating_mul(right.1))
}

fn calculate(operator: Arithmetic, left: Fraction, right: Fraction) -> Option<Fraction> {
    let (a, b, denominator) = aligned(left, right);
    Some(match operator {
        Arithmetic::Add => (a.saturating_add(b), denominator),
        Arithmetic::Subtract => (a.saturating_sub(b), denominator),
        Arithmetic::Multiply => (left.0.saturating_mul(right.0), denominator),
        Arithmetic::Divide => (a.saturating_mul(b.signum()), Some(b.saturating_abs()).filter(|&divisor| divisor > 0)?),
        Arithmetic::Remainder => (whole(left)?.checked_rem_euclid(whole(right)?)?, 1),
        Arithmetic::Power => (whole(left)?.saturating_pow(u32::try_from(whole(right)?.min(1 << 20)).ok()?), 1),
        Arithmetic::Factorial => {
            ((1..=Some(whole(left)?).filter(|&value| value >= 0)?.min(21)).fold(1, i64::saturating_mul), 1)
        }
        Arithmetic::Min => (a.min(b), denominator),
        Arithmetic::Max => (a.max(b), denominator),
    })
}

/// A pattern and some numbers whose one variable is `n`. `None` if the word is too long, or a value is no natural number.
pub fn instance(
    pattern: &[Factor],
    numbers: &[Number],
    n: usize,
    longest: usize,
    limits: &Limits,
) -> Option<(Word, Vec<usize>)> {
    let (values, mut word, mut budget) =
        (Values { slots: vec![Some(Value::Number(n as i64))], ceiling: 0, limits }, Word::new(), limits.slices());
    values.append(pattern, &mut word, longest, &mut budget).ok()?.then_some(())?;
    let natural = |number| {
        usize::try_from(whole(values.number(number, &mut budget).ok()??)?).ok().filter(|&value| value <= 50 * longest)
    };
    Some((word, numbers.iter().map(natural).collect::<Option<_>>()?))
}

impl<'a> Values<'a> {
    pub fn new(builder: &Builder, length: usize, limits: &'a Limits) -> Self {
        let constants = Mentions::of_factors(&builder.pattern)
            .constants
            .saturating_add(Mentions::of_condition(&builder.condition).constants);
        Values { slots: vec![None; builder.slots], ceiling: constants.saturating_add(length as i64 + 1), limits }
    }

    pub fn is_set(&self, slot: Slot) -> bool {
        self.slots[slot.0].is_some()
    }

    pub fn set(&mut self, slot: Slot, value: Option<Value>) {
        self.slots[slot.0] = value;
    }

    /// Spells the factors onto `word`. False if an exponent is no natural number or the word outgrows `longest`.
    pub fn append(&self, factors: &[Factor], word: &mut Word, longest: usize, budget: &mut Budget) -> Work<bool> {
        for factor in factors {
            let from = word.len();
            match factor {
                Factor::Letter(symbol) => word.push(*symbol),
                Factor::Word(slot) => match &self.slots[slot.0] {
                    Some(Value::Word(value)) => word.extend(value),
                    _ => return Ok(false),
                },
                Factor::Reversed(inner) => {
                    if !self.append(inner, word, longest, budget)? {
                        return Ok(false);
                    }
                    word[from..].reverse();
                }
                Factor::Power(base, exponent) => {
                    let copies =
                        self.number(exponent, budget)?.and_then(whole).and_then(|copies| usize::try_from(copies).ok());
                    let Some(copies) = copies else { return Ok(false) };
                    if copies > 0 && !self.append(base, word, longest, budget)? {
                        return Ok(false);
                    }
                    let once = from..word.len();
                    if once.len().saturating_mul(copies) > longest - from {
                        return Ok(false);
                    }
                    (1..copies.min(longest + 1))
                        .take_while(|_| !once.is_empty())
                        .for_each(|_| word.extend_from_within(once.clone()));
                }
            }
            budget.spend(1 + (word.len() - from) / 4)?;
            if word.len() > longest {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn word(&self, factors: &[Factor], budget: &mut Budget) -> Work<Option<Word>> {
        let mut word = Word::new();
        Ok(self.append(factors, &mut word, (self.ceiling as usize).min(ROOM) + ROOM, budget)?.then_some(word))
    }

    fn number(&self, number: &Number, budget: &mut Budget) -> Work<Option<Fraction>> {
        budget.spend(1)?;
        Ok(match number {
            Number::Constant(value) => Some((*value, 1)),
            Number::Variable(slot) => {
                if let Some(Value::Number(value)) = self.slots[slot.0] {
                    Some((value, 1))
                } else {
                    None
                }
            }
            Number::Count(needle, word) => self
                .word(word, budget)?
                .map(|word| ((0..word.len()).filter(|&from| word[from..].starts_with(needle)).count() as i64, 1)),
            Number::Binary(operator, left, right) => self
                .number(left, budget)?
                .zip(self.number(right, budget)?)
                .and_then(|(left, right)| calculate(*operator, left, right)),
        })
    }

    pub fn holds(&mut self, condition: &Condition, budget: &mut Budget) -> Work<bool> {
        budget.spend(2)?;
        match condition {
            Condition::All(parts) => parts.iter().try_fold(true, |all, part| Ok(all && self.holds(part, budget)?)),
            Condition::Any(parts) => parts.iter().try_fold(false, |any, part| Ok(any || self.holds(part, budget)?)),
            Condition::Not(inner) => Ok(!self.holds(inner, budget)?),
            Condition::AtLeast(left, right) | Condition::Equal(left, right) => {
                let sides = self
                    .number(left, budget)?
                    .zip(self.number(right, budget)?)
                    .map(|(left, right)| aligned(left, right));
                Ok(sides.is_some_and(|(left, right, _)| {
                    left == right || (left > right && matches!(condition, Condition::AtLeast(..)))
                }))
            }
            Condition::Is(property, number) => {
                let value = self.number(number, budget)?.and_then(whole);
                budget.spend(value.unwrap_or(0).max(0).isqrt() as usize)?;
                Ok(value.is_some_and(|value| property.holds(value)))
            }
            Condition::SameWord(left, right) => {
                Ok(self.word(left, budget)?.zip(self.word(right, budget)?).is_some_and(|(a, b)| a == b))
            }
            Condition::In(word, set) => {
                self.word(word, budget)?.map_or(Ok(false), |word| super::set::contains(set, &word, self.limits, budget))
            }
            Condition::Exists(slot, range, body) => {
                for value in self.range(range, budget)? {
                    self.set(*slot, Some(value));
                    if self.holds(body, budget)? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
        }
    }

    fn range(&self, range: &Range, budget: &mut Budget) -> Work<Box<dyn Iterator<Item = Value>>> {
        let (Range::Prefixes(word) | Range::Suffixes(word) | Range::Subwords(word)) = range else {
            return Ok(Box::new((0..=self.ceiling).map(Value::Number)));
        };
        let word = self.word(word, budget)?.unwrap_or_default();
        let (length, to_end) = (word.len(), matches!(range, Range::Suffixes(_)));
        let starts = 0..=if matches!(range, Range::Prefixes(_)) { 0 } else { length };
        let parts = starts.flat_map(move |from| (if to_end { length } else { from }..=length).map(move |to| from..to));
        Ok(Box::new(parts.map(move |part| Value::Word(word[part].to_vec()))))
    }
}
