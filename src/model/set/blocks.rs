//! Turns one case of a formula into blocks and gauges.
//!
//! The stretch between two neighbouring cuts is a block. A fact that fixes the content of one block gives that block its
//! shape, and every other fact becomes a check on counters and automata. The result has exactly the case's words, or
//! there is none. The cost is quadratic in the facts, since bounds on one sum are merged.

use super::cases::{Case, PrefixBound};
use super::counting::{Block, Check, Counter, Counting, Demand, Gauge, Term};
use super::logic::{Attempt, Cut, Formula, Measure, Piece, Source, Span, Sum, Test, Unsupported, small};
use super::regular;
use crate::model::{Budget, Dfa, Language, Symbol, Word, symbols};
use num_integer::Integer;
use num_traits::Signed;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

/// Two bounds on one sum that are at most this far apart become a choice of equations, which need one counter.
const WIDEST_INTERVAL: i64 = 16;
/// Keeps the counters far from overflow.
const HEAVIEST_STEP: i64 = 1 << 32;

struct Assembly<'a> {
    cuts: &'a [Cut],
    counting: Counting,
    budget: &'a mut Budget,
}

pub fn counting(case: &Case, width: usize, budget: &mut Budget) -> Attempt<Counting> {
    let blocks = vec![Block::Free; case.cuts.len() - 1];
    let counting = Counting { blocks, gauges: Vec::new(), check: Check::All(Vec::new()), size: width };
    let mut assembly = Assembly { cuts: &case.cuts, counting, budget };
    let mut rest = case.facts.clone();
    rest.retain(|fact| !assembly.shapes_a_block(fact));
    let check = assembly.all(rest)?;
    Ok(Counting { check, ..assembly.counting })
}

fn constant(truth: bool) -> Check {
    if truth { Check::All(Vec::new()) } else { Check::Any(Vec::new()) }
}

impl Assembly<'_> {
    fn blocks_of(&self, span: Span) -> Attempt<Range<usize>> {
        let place = |cut| self.cuts.iter().position(|&own| own == cut).ok_or(Unsupported);
        let blocks = place(span.from)?..place(span.to)?;
        if blocks.start <= blocks.end { Ok(blocks) } else { Err(Unsupported) }
    }

    /// The span's one block, if nothing is said of it yet.
    fn free_block(&self, span: Span) -> Option<usize> {
        let blocks = self.blocks_of(span).ok()?;
        let is_mirrored = self.counting.blocks.contains(&Block::Mirror(blocks.start));
        let is_free = blocks.len() == 1 && self.counting.blocks[blocks.start] == Block::Free && !is_mirrored;
        if is_free { Some(blocks.start) } else { None }
    }

    /// Whether the blocks alone can say what the fact says, in which case they do from now on.
    fn shapes_a_block(&mut self, fact: &Formula) -> bool {
        let shape = match fact {
            Formula::Order(..) => return true,
            Formula::Spells(span, word) => self.free_block(*span).map(|at| (at, Block::Fixed(word.clone()))),
            Formula::Repeats(span, word) => self.free_block(*span).map(|at| (at, Block::Loop(word.clone()))),
            Formula::Same(left, right) => self.mirror(left, right),
            Formula::All(_)
            | Formula::Any(_)
            | Formula::Not(_)
            | Formula::Exists(..)
            | Formula::Test(..)
            | Formula::In(..)
            | Formula::Subsequence(..) => None,
        };
        let Some((index, block)) = shape else { return false };
        self.counting.blocks[index] = block;
        true
    }

    fn mirror(&self, left: &[Piece], right: &[Piece]) -> Option<(usize, Block)> {
        let (([Piece::Forward(Source::Span(one))], [Piece::Backward(Source::Span(other))])
        | ([Piece::Backward(Source::Span(one))], [Piece::Forward(Source::Span(other))])) = (left, right)
        else {
            return None;
        };
        let one = self.free_block(*one)?;
        let other = self.free_block(*other)?;
        (one != other).then_some((one.max(other), Block::Mirror(one.min(other))))
    }

    fn all(&mut self, parts: Vec<Formula>) -> Attempt<Check> {
        self.budget.spend(64 * parts.len() * parts.len())?;
        Ok(Check::All(tightened(parts).iter().map(|part| self.check(part)).collect::<Attempt<_>>()?))
    }

    fn check(&mut self, formula: &Formula) -> Attempt<Check> {
        self.budget.spend(64 + self.counting.gauges.len())?;
        match formula {
            Formula::All(parts) => self.all(parts.clone()),
            Formula::Any(cases) => Ok(Check::Any(cases.iter().map(|case| self.check(case)).collect::<Attempt<_>>()?)),
            Formula::Not(inner) => match PrefixBound::of(inner) {
                Some(bound) => self.never_negative(&bound),
                None => Ok(Check::Not(Box::new(self.check(inner)?))),
            },
            Formula::Test(sum, test) => {
                let counter = self.counter(sum, |span| span)?;
                Ok(self.tested(counter, *test))
            }
            Formula::Spells(span, word) => {
                let dfa = regular::only(word, self.budget)?;
                self.automaton(*span, dfa)
            }
            Formula::Repeats(span, word) => {
                let dfa = regular::copies_of(word, self.budget)?;
                self.automaton(*span, dfa)
            }
            Formula::In(pieces, dfa) => match pieces[..] {
                [Piece::Forward(Source::Span(span))] => self.automaton(span, dfa.clone()),
                [Piece::Backward(Source::Span(span))] => {
                    let reversed = regular::automaton(&Language::Regular(dfa.to_nfa().reversed()), self.budget)?;
                    self.automaton(span, Arc::new(reversed))
                }
                _ => Err(Unsupported),
            },
            Formula::Exists(..) | Formula::Order(..) | Formula::Same(..) | Formula::Subsequence(..) => Err(Unsupported),
        }
    }

    fn automaton(&mut self, span: Span, dfa: Arc<Dfa>) -> Attempt<Check> {
        let blocks = self.blocks_of(span)?;
        let accepts_all =
            dfa.accepts(&[]) && symbols(self.counting.size).all(|symbol| dfa.step(dfa.start, symbol) == dfa.start);
        if blocks.is_empty() || accepts_all {
            return Ok(constant(dfa.accepts(&[])));
        }
        Ok(self.gauge(Gauge::Automaton(blocks, dfa)))
    }

    fn never_negative(&mut self, bound: &PrefixBound) -> Attempt<Check> {
        // A gauge looks after each step, and only in a free block is a step one symbol.
        let blocks = self.blocks_of(bound.span)?;
        if self.counting.blocks[blocks].iter().any(|block| *block != Block::Free) {
            return Err(Unsupported);
        }
        let mut checks = Vec::new();
        for sum in &bound.sums {
            let counter = self.counter(sum, |_| bound.span)?;
            checks.push(self.gauge(Gauge::Count(counter, Demand::NeverNegative)));
        }
        Ok(Check::All(checks))
    }

    fn counter(&self, sum: &Sum, counted: impl Fn(Span) -> Span) -> Attempt<Counter> {
        let mut start = small(&sum.constant)?;
        let mut weights: BTreeMap<(usize, Word), i64> = BTreeMap::new();
        for (measure, weight) in &sum.weights {
            let Measure::Count(Source::Span(span), needle) = measure else { return Err(Unsupported) };
            let weight = small(weight)?;
            let blocks = self.blocks_of(counted(*span))?;
            if needle.len() > 1 && self.counting.blocks[blocks.clone()] != [Block::Free] {
                return Err(Unsupported);
            }
            let occurrences =
                |word: &[Symbol]| word.iter().filter(|&symbol| needle.iter().all(|own| own == symbol)).count();
            for index in blocks {
                let (key, gain) = match &self.counting.blocks[index] {
                    Block::Fixed(word) => {
                        start += weight * occurrences(word) as i64;
                        continue;
                    }
                    Block::Loop(word) => ((index, Word::new()), weight * occurrences(word) as i64),
                    Block::Free => ((index, needle.clone()), weight),
                    Block::Mirror(original) => ((*original, needle.clone()), weight),
                };
                *weights.entry(key).or_default() += gain;
            }
        }
        if weights.values().chain([&start]).any(|weight| weight.abs() > HEAVIEST_STEP) {
            return Err(Unsupported);
        }
        let terms = weights.into_iter().map(|((block, needle), weight)| Term { block, needle, weight });
        Ok(Counter { start, terms: terms.filter(|term| term.weight != 0).collect() })
    }

    /// The check for a test, with the counter in its lowest terms.
    fn tested(&mut self, mut counter: Counter, test: Test) -> Check {
        let divisor = counter.terms.iter().fold(0, |divisor, term| term.weight.gcd(&divisor)).max(1);
        match test {
            Test::MultipleOf(modulus) => counter.terms.retain(|term| term.weight % modulus != 0),
            Test::Zero if counter.start % divisor != 0 => return constant(false),
            Test::Zero | Test::NotNegative => {
                counter.start = counter.start.div_euclid(divisor);
                for term in &mut counter.terms {
                    term.weight /= divisor;
                }
            }
            Test::Is(_) => {}
        }
        let only_grows = counter.terms.iter().all(|term| term.weight > 0);
        if counter.terms.is_empty() || (test == Test::NotNegative && counter.start >= 0 && only_grows) {
            return constant(test.passes(counter.start));
        }
        self.gauge(Gauge::Count(counter, Demand::AtEnd(test)))
    }

    fn gauge(&mut self, gauge: Gauge) -> Check {
        let gauges = &mut self.counting.gauges;
        if let Some(index) = gauges.iter().position(|known| *known == gauge) {
            return Check::Gauge(index);
        }
        gauges.push(gauge);
        Check::Gauge(gauges.len() - 1)
    }
}

fn is_difference(sum: &Sum) -> bool {
    sum.weights.values().any(Signed::is_negative) && sum.weights.values().any(Signed::is_positive)
}

/// Beside `k = j - i`, the bound `i < j` is `k > 0`, which needs no stack.
fn one_sided(part: &Formula, beside: &[Formula]) -> Formula {
    let Formula::Test(bound, Test::NotNegative) = part else { return part.clone() };
    let equations =
        beside.iter().filter_map(|other| if let Formula::Test(sum, Test::Zero) = other { Some(sum) } else { None });
    let mut restated = equations.flat_map(|zero| [bound.plus(zero), bound.minus(zero)]);
    match restated.find(|sum| !is_difference(sum)) {
        Some(sum) if is_difference(bound) => Formula::not_negative(&sum),
        Some(_) | None => part.clone(),
    }
}

/// The conjuncts with at most one bound left on any sum, where that is possible.
fn tightened(parts: Vec<Formula>) -> Vec<Formula> {
    let mut bounds: Vec<Sum> = Vec::new();
    let mut rest = Vec::new();
    for part in parts.iter().map(|part| one_sided(part, &parts)) {
        let Formula::Test(sum, Test::NotNegative) = part else {
            rest.push(part);
            continue;
        };
        match bounds.iter_mut().find(|known| known.weights == sum.weights) {
            Some(known) => known.constant = known.constant.clone().min(sum.constant),
            None => bounds.push(sum),
        }
    }
    while let Some(bound) = bounds.pop() {
        let width =
            |other: &Sum| small(bound.plus(other).as_constant()?).ok().filter(|&width| width <= WIDEST_INTERVAL);
        match bounds.iter().enumerate().find_map(|(index, other)| Some((index, width(other)?))) {
            Some((index, width)) if is_difference(&bound) => {
                bounds.remove(index);
                rest.push(Formula::any((0..=width).map(|value| Formula::zero(&bound.minus(&Sum::whole(value))))));
            }
            Some(_) | None => rest.push(Formula::Test(bound, Test::NotNegative)),
        }
    }
    rest
}
