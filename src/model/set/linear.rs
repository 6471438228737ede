//! Turns a pattern with linear exponents and a condition on linear counts into blocks and gauges.

use super::counting::{Block, Counter, Counting, Formula, Gauge, Term, Test};
use super::{Arithmetic, Builder, Condition, Factor, Mentions, Number, Range, Slot};
use crate::model::{Budget, Language, Word, Work};
use std::collections::BTreeMap;

/// Coefficients and literal words beyond this are left to plain listing, which keeps all sums far from overflow.
const LARGEST: i64 = 100_000;

/// Why a builder has no counting form.
enum Obstacle<'a> {
    NotLinear,
    Exhausted,
    /// The expression is linear once the value of this remainder is fixed.
    Remainder(&'a Number, &'a Number, i64),
    /// The expression is linear once this minimum or maximum is one of the two. It is the first if the last counter
    /// is not negative.
    Choice(&'a Number, Box<[Counter; 3]>),
}

type Attempt<'a, T> = Result<T, Obstacle<'a>>;

impl Counter {
    fn constant(start: i64) -> Counter {
        Counter { start, terms: Vec::new() }
    }

    fn of(block: usize, needle: Word) -> Counter {
        Counter { start: 0, terms: vec![Term { block, needle, weight: 1 }] }
    }

    /// `self + factor * other`.
    pub(super) fn plus(&self, factor: i64, other: &Counter) -> Counter {
        let mut weights = BTreeMap::new();
        for (scale, term) in
            self.terms.iter().map(|term| (1, term)).chain(other.terms.iter().map(|term| (factor, term)))
        {
            *weights.entry((term.block, term.needle.clone())).or_insert(0) += scale * term.weight;
        }
        let terms = weights.into_iter().map(|((block, needle), weight)| Term { block, needle, weight });
        Counter { start: self.start + factor * other.start, terms: terms.filter(|term| term.weight != 0).collect() }
    }

    pub(super) fn times(&self, factor: i64) -> Counter {
        Counter::default().plus(factor, self)
    }
}

struct Translation<'a, 'b> {
    counting: Counting,
    /// The block that each variable's value is taken from.
    places: BTreeMap<Slot, usize>,
    /// What remainders, minimums and maximums are in the case at hand.
    assumed: Vec<(&'a Number, Counter)>,
    budget: &'b mut Budget,
}

impl Counting {
    pub fn new(builder: &Builder, budget: &mut Budget) -> Work<Option<Counting>> {
        let counting = Counting { blocks: vec![], gauges: vec![], formula: Formula::All(vec![]), size: builder.size };
        let mut translation = Translation { counting, places: BTreeMap::new(), assumed: Vec::new(), budget };
        let formula = translation.pattern(&builder.pattern).and_then(|mut parts| {
            parts.push(translation.condition(&builder.condition)?);
            Ok(Formula::All(parts))
        });
        match formula {
            Ok(formula) => Ok(Some(Counting { formula, ..translation.counting })),
            Err(Obstacle::Exhausted) => Err(crate::model::Exhausted),
            Err(_) => Ok(None),
        }
    }
}

fn literal<'a>(factors: &[Factor]) -> Attempt<'a, Word> {
    let part = |factor: &Factor| match factor {
        Factor::Letter(symbol) => Ok(vec![*symbol]),
        Factor::Reversed(inner) => Ok(literal(inner)?.into_iter().rev().collect()),
        Factor::Power(base, Number::Constant(copies)) => repeated(&literal(base)?, *copies),
        _ => Err(Obstacle::NotLinear),
    };
    Ok(factors.iter().map(part).collect::<Attempt<Vec<Word>>>()?.concat())
}

fn repeated<'a>(word: &Word, copies: i64) -> Attempt<'a, Word> {
    let fits = (0..=LARGEST).contains(&copies) && copies * word.len() as i64 <= LARGEST;
    if fits { Ok(word.repeat(copies as usize)) } else { Err(Obstacle::NotLinear) }
}

impl<'a> Translation<'a, '_> {
    fn push(&mut self, block: Block) -> usize {
        self.counting.blocks.push(block);
        self.counting.blocks.len() - 1
    }

    /// Adds the blocks, and returns the equations that tie the loops of one variable together.
    fn pattern(&mut self, pattern: &'a [Factor]) -> Attempt<'a, Vec<Formula>> {
        let mut equations = Vec::new();
        for factor in pattern {
            match (factor, literal(std::slice::from_ref(factor))) {
                (_, Ok(word)) => _ = self.push(Block::Fixed(word)),
                (Factor::Word(slot), _) if !self.places.contains_key(slot) => {
                    let block = self.push(Block::Free);
                    self.places.insert(*slot, block);
                }
                (Factor::Reversed(inner), _) => {
                    let mirror = Block::Mirror(self.place_of(inner)?);
                    if self.counting.blocks.contains(&mirror) {
                        return Err(Obstacle::NotLinear);
                    }
                    self.push(mirror);
                }
                (Factor::Power(base, exponent), _) => self.power(&literal(base)?, exponent, factor, &mut equations)?,
                _ => return Err(Obstacle::NotLinear),
            }
        }
        Ok(equations)
    }

    /// `u^(2n+m+1)` is `u (uu)^n u^m`.
    fn power(
        &mut self,
        base: &Word,
        exponent: &'a Number,
        factor: &Factor,
        equations: &mut Vec<Formula>,
    ) -> Attempt<'a, ()> {
        let mentions = Mentions::of_factors(std::slice::from_ref(factor));
        if base.is_empty() || !mentions.words.is_empty() {
            return Err(Obstacle::NotLinear);
        }
        // While the exponent is read, each variable stands for a block with its own number.
        let own_numbers = mentions.numbers.iter().map(|&slot| (slot, slot.0)).collect();
        let places = std::mem::replace(&mut self.places, own_numbers);
        let sum = self.number(exponent);
        self.places = places;
        let mut sum = sum?;
        self.push(Block::Fixed(repeated(base, sum.start)?));
        // The variable seen last goes first, so that the pairs nest if they can.
        sum.terms.sort_by_key(|term| std::cmp::Reverse(self.places.get(&Slot(term.block))));
        for term in sum.terms {
            let block = self.push(Block::Loop(repeated(base, term.weight)?));
            if let Some(earlier) = self.places.insert(Slot(term.block), block) {
                equations
                    .push(self.gauge(Counter::of(earlier, vec![]).plus(-1, &Counter::of(block, vec![])), Test::Zero));
            }
        }
        Ok(())
    }

    fn place_of(&self, word: &[Factor]) -> Attempt<'a, usize> {
        let [Factor::Word(slot)] = word else { return Err(Obstacle::NotLinear) };
        self.places.get(slot).copied().ok_or(Obstacle::NotLinear)
    }

    fn number(&self, number: &'a Number) -> Attempt<'a, Counter> {
        if let Some((_, value)) = self.assumed.iter().find(|(known, _)| *known == number) {
            return Ok(value.clone());
        }
        let counter = match number {
            Number::Constant(value) => Counter::constant(*value),
            Number::Variable(slot) => Counter::of(*self.places.get(slot).ok_or(Obstacle::NotLinear)?, Vec::new()),
            Number::Count(needle, word) => Counter::of(self.place_of(word)?, needle.clone()),
            Number::Binary(operator, left_number, right) => {
                match (operator, self.number(left_number)?, self.number(right)?) {
                    (Arithmetic::Add, left, right) => left.plus(1, &right),
                    (Arithmetic::Subtract, left, right) => left.plus(-1, &right),
                    (Arithmetic::Multiply, left, right) if left.terms.is_empty() => right.times(left.start),
                    (Arithmetic::Multiply, left, right) if right.terms.is_empty() => left.times(right.start),
                    (Arithmetic::Remainder, _, right) if right.terms.is_empty() && right.start > 0 => {
                        return Err(Obstacle::Remainder(number, left_number, right.start));
                    }
                    (Arithmetic::Min | Arithmetic::Max, left, right) => {
                        let lead = left.plus(-1, &right).times(if *operator == Arithmetic::Max { 1 } else { -1 });
                        return Err(Obstacle::Choice(number, Box::new([left, right, lead])));
                    }
                    _ => return Err(Obstacle::NotLinear),
                }
            }
        };
        let small = counter.terms.iter().map(|term| term.weight).chain([counter.start]).all(|n| n.abs() <= LARGEST);
        if small { Ok(counter) } else { Err(Obstacle::NotLinear) }
    }

    fn add(&mut self, gauge: Gauge) -> Formula {
        let gauges = &mut self.counting.gauges;
        Formula::Gauge(gauges.iter().position(|known| *known == gauge).unwrap_or_else(|| {
            gauges.push(gauge);
            gauges.len() - 1
        }))
    }

    fn gauge(&mut self, counter: Counter, test: Test) -> Formula {
        let constant = |truth| if truth { Formula::All(Vec::new()) } else { Formula::Any(Vec::new()) };
        match test {
            Test::Zero if counter.terms.is_empty() => constant(counter.start == 0),
            Test::NotNegative if counter.terms.is_empty() => constant(counter.start >= 0),
            Test::NotNegative if counter.start >= 0 && counter.terms.iter().all(|term| term.weight > 0) => {
                constant(true)
            }
            _ => self.add(Gauge::Count(counter, test)),
        }
    }

    fn condition(&mut self, condition: &'a Condition) -> Attempt<'a, Formula> {
        self.budget.spend(16 + self.counting.gauges.len()).map_err(|_| Obstacle::Exhausted)?;
        let mut cases = Vec::new();
        match self.condition_as_assumed(condition) {
            Err(Obstacle::Remainder(remainder, dividend, modulus)) => {
                let dividend = self.number(dividend)?;
                for value in (0..modulus).map(Counter::constant) {
                    let when = (dividend.plus(-1, &value), Test::MultipleOf(modulus));
                    cases.extend(self.case(condition, (remainder, value), when)?);
                }
            }
            Err(Obstacle::Choice(choice, counters)) => {
                let [first, second, lead] = *counters;
                for (value, lead) in [(first, lead.clone()), (second, lead.times(-1))] {
                    cases.extend(self.case(condition, (choice, value), (lead, Test::NotNegative))?);
                }
            }
            other => return other,
        }
        Ok(Formula::Any(cases))
    }

    /// The condition under an assumption, together with the test of that assumption.
    fn case(
        &mut self,
        condition: &'a Condition,
        assumption: (&'a Number, Counter),
        (counter, test): (Counter, Test),
    ) -> Attempt<'a, Option<Formula>> {
        self.assumed.push(assumption);
        let case = self.condition(condition);
        self.assumed.pop();
        let possible = Some(case?).filter(|case| *case != Formula::Any(Vec::new()));
        Ok(possible.map(|case| Formula::All(vec![self.gauge(counter, test), case])))
    }

    fn condition_as_assumed(&mut self, condition: &'a Condition) -> Attempt<'a, Formula> {
        let mut each = |parts: &'a [Condition]| parts.iter().map(|part| self.condition(part)).collect::<Attempt<_>>();
        Ok(match condition {
            Condition::All(parts) => Formula::All(each(parts)?),
            Condition::Any(parts) => Formula::Any(each(parts)?),
            Condition::Not(inner) => Formula::Not(Box::new(self.condition(inner)?)),
            Condition::AtLeast(left, right) => self.gauge(self.difference(left, right)?, Test::NotNegative),
            Condition::Equal(left, right) => self.gauge(self.difference(left, right)?, Test::Zero),
            Condition::Is(property, number) => self.gauge(self.number(number)?, Test::Is(*property)),
            Condition::In(word, set) => {
                let (block, language) = (self.place_of(word)?, set.language(self.budget));
                let Language::Regular(nfa) = language.map_err(|_| Obstacle::Exhausted)? else {
                    return Err(Obstacle::NotLinear);
                };
                let dfa = nfa.determinise(self.budget).map_err(|_| Obstacle::Exhausted)?.minimal();
                self.add(Gauge::Automaton { block, dfa })
            }
            Condition::Exists(slot, Range::Prefixes(word), body) => {
                let only_prefix = BTreeMap::from([(*slot, self.place_of(word)?)]);
                let places = std::mem::replace(&mut self.places, only_prefix);
                let bounds = self.bounds(body, true).map_err(|_| Obstacle::NotLinear);
                self.places = places;
                let always = bounds?.into_iter().map(|bound| self.gauge(bound, Test::NeverNegative)).collect();
                Formula::Not(Box::new(Formula::All(always)))
            }
            Condition::Exists(slot, Range::Numbers, body) => self.some_number(*slot, body)?,
            _ => return Err(Obstacle::NotLinear),
        })
    }

    fn difference(&self, left: &'a Number, right: &'a Number) -> Attempt<'a, Counter> {
        Ok(self.number(left)?.plus(-1, &self.number(right)?))
    }

    /// The condition, or its negation, as counters that are all at least zero.
    fn bounds(&self, condition: &'a Condition, negated: bool) -> Attempt<'a, Vec<Counter>> {
        match (condition, negated) {
            (Condition::Not(inner), _) => self.bounds(inner, !negated),
            (Condition::All(parts), false) | (Condition::Any(parts), true) => {
                Ok(parts.iter().map(|part| self.bounds(part, negated)).collect::<Attempt<Vec<_>>>()?.concat())
            }
            (Condition::AtLeast(left, right), false) => Ok(vec![self.difference(left, right)?]),
            (Condition::AtLeast(left, right), true) => {
                Ok(vec![self.difference(right, left)?.plus(-1, &Counter::constant(1))])
            }
            (Condition::Equal(left, right), false) => {
                Ok(vec![self.difference(left, right)?, self.difference(right, left)?])
            }
            _ => Err(Obstacle::NotLinear),
        }
    }

    /// `|w| = 2k + 1 and k >= 1` for some k: an equation fixes c·k, which must be a multiple of c and meet the bounds.
    fn some_number(&mut self, slot: Slot, body: &'a Condition) -> Attempt<'a, Formula> {
        const UNKNOWN: usize = usize::MAX;
        self.places.insert(slot, UNKNOWN);
        let bounds = self.bounds(body, false).map_err(|_| Obstacle::NotLinear);
        self.places.remove(&slot);
        let mut bounds = bounds?;
        let unknown = Counter::of(UNKNOWN, Vec::new());
        let coefficient =
            |bound: &Counter| bound.terms.iter().find(|term| term.block == UNKNOWN).map_or(0, |term| term.weight);
        let equation = bounds.iter().find(|bound| coefficient(bound) < 0 && bounds.contains(&bound.times(-1)));
        let equation = equation.ok_or(Obstacle::NotLinear)?.clone();
        let factor = -coefficient(&equation);
        let mut parts = vec![self.gauge(equation.plus(factor, &unknown), Test::MultipleOf(factor))];
        bounds.push(unknown);
        for bound in bounds {
            parts.push(self.gauge(bound.times(factor).plus(coefficient(&bound), &equation), Test::NotNegative));
        }
        Ok(Formula::All(parts))
    }
}
