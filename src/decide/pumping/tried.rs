//! Plays the game for values of n well past every constant in the answer.
//!
//! A loss counts if it lies in the upper half of the values that were tried, and is forgiven as small otherwise. The
//! word alone is cheap to check, so it is tried further than the decompositions.

use super::argument::{Argument, Lemma, Outcome, SMALLEST_N};
use super::round::{Game, Round};
use crate::model::set::{Condition, Factor, Number};
use crate::model::{Budget, Exhausted, Work};

/// Each series of rounds gets this many times `work`.
const SERIES_WORK: u64 = 60;
/// The word is tried up to so many times the largest constant and a margin more, and decompositions half as far.
const TIMES_THE_CONSTANT: u64 = 4;
const MARGIN: u64 = 48;
/// No constant carries n beyond this.
const LARGEST_N: u64 = 2_000;
/// From here on the context-free game, whose rounds cost n⁴, leaves out more and more values.
const DENSE_UP_TO: u64 = 10;
/// Each time n has grown by this much, one more value is left out between two that are tried.
const GROWTH_OF_A_GAP: u64 = 3;

/// What some values of n came to.
struct Series<'a, T> {
    last: Option<u64>,
    /// The first and the last round that was lost, each with how.
    first_loss: Option<(Round<'a>, T)>,
    last_loss: Option<(Round<'a>, T)>,
    /// The first n after the last loss.
    won_from: Option<u64>,
}

pub fn play(game: &Game) -> Outcome {
    let constant = largest_constant(game.argument);
    let furthest = constant.saturating_mul(TIMES_THE_CONSTANT).saturating_add(MARGIN).min(LARGEST_N);
    let words = Series::of(game, SMALLEST_N..=furthest, |round, budget| game.fault_of_word(round, budget));
    if let Some([(round, fault), _]) = words.lasting_losses() {
        return words.if_past(constant, || Outcome::Lost(round.lost(fault.clone())));
    }
    let Some(first) = words.won_from else { return Outcome::Undecided };
    let step = |&n: &u64| match game.argument.lemma {
        Lemma::Regular => Some(n + 1),
        Lemma::ContextFree => Some(n + 1 + n.saturating_sub(DENSE_UP_TO) / GROWTH_OF_A_GAP),
    };
    let values = std::iter::successors(Some(first), step).take_while(|&n| n <= first + furthest / 2);
    let pumped = Series::of(game, values, |round, budget| game.survivor(round, budget));
    if let Some([(early, cuts), (late, _)]) = pumped.lasting_losses() {
        return pumped.if_past(constant, || Outcome::Lost(game.loss_by_survivor(early, *cuts, late)));
    }
    match (pumped.won_from, pumped.last) {
        (Some(first), Some(last)) if first < last => Outcome::Checked { first, last },
        _ => Outcome::Undecided,
    }
}

impl<'a, T: Clone> Series<'a, T> {
    /// Goes on until the values or the budget run out. A value for which the word is undefined is passed over.
    fn of(
        game: &Game<'a>,
        values: impl Iterator<Item = u64>,
        check: impl Fn(&Round, &mut Budget) -> Work<Option<T>>,
    ) -> Series<'a, T> {
        let budget = &mut game.language.limits.times(SERIES_WORK);
        let mut series = Series { last: None, first_loss: None, last_loss: None, won_from: None };
        for n in values {
            let round = match game.round(n, budget) {
                Ok(Some(round)) => round,
                Ok(None) => continue,
                Err(Exhausted) => break,
            };
            let Ok(fault) = check(&round, budget) else { break };
            series.last = Some(n);
            let Some(fault) = fault else {
                series.won_from.get_or_insert(n);
                continue;
            };
            series.won_from = None;
            if series.first_loss.is_none() {
                series.first_loss = Some((round.clone(), fault.clone()));
            }
            series.last_loss = Some((round, fault));
        }
        series
    }

    /// The first and the last loss, if the last lies in the upper half of the values.
    fn lasting_losses(&self) -> Option<[&(Round<'a>, T); 2]> {
        let first = self.first_loss.as_ref()?;
        let last @ (late, _) = self.last_loss.as_ref()?;
        if 2 * late.n > self.last? { Some([first, last]) } else { None }
    }

    /// A loss says nothing of large n unless the values got past the answer's constants.
    fn if_past(&self, constant: u64, lost: impl FnOnce() -> Outcome) -> Outcome {
        if self.last.is_some_and(|last| last > constant.max(SMALLEST_N)) { lost() } else { Outcome::Undecided }
    }
}

fn largest_constant(argument: &Argument) -> u64 {
    let in_exponents = argument.exponents.iter().map(largest_in_number).max().unwrap_or(0);
    let in_condition = argument.condition.map_or(0, largest_in_condition);
    largest_in_word(argument.word).max(in_exponents).max(in_condition)
}
fn largest_in_word(factors: &[Factor]) -> u64 {
    let largest = |factor: &Factor| match factor {
        Factor::Letter(_) | Factor::Word(_) => 0,
        Factor::Reversed(inner) => largest_in_word(inner),
        Factor::Power(base, exponent) => largest_in_word(base).max(largest_in_number(exponent)),
        Factor::Slice(word, from, to) => largest_in_word(word).max(largest_in_number(from)).max(largest_in_number(to)),
        Factor::Digits(number, _) => largest_in_number(number),
    };
    factors.iter().map(largest).max().unwrap_or(0)
}

fn largest_in_number(number: &Number) -> u64 {
    match number {
        Number::Constant(value) => value.unsigned_abs(),
        Number::Variable(_) => 0,
        Number::Count(_, word) | Number::Value(word, _) => largest_in_word(word),
        Number::Unary(_, inner) => largest_in_number(inner),
        Number::Binary(_, left, right) => largest_in_number(left).max(largest_in_number(right)),
    }
}

/// Only comparisons set a threshold.
fn largest_in_condition(condition: &Condition) -> u64 {
    match condition {
        Condition::All(parts) | Condition::Any(parts) => parts.iter().map(largest_in_condition).max().unwrap_or(0),
        Condition::Compare(left, _, right) => largest_in_number(left).max(largest_in_number(right)),
        Condition::Not(..)
        | Condition::Implies(..)
        | Condition::Iff(..)
        | Condition::Choice(..)
        | Condition::Exists(..)
        | Condition::ForAll(..)
        | Condition::Divides(..)
        | Condition::Is(..)
        | Condition::Position(..)
        | Condition::SameWord(..)
        | Condition::DifferentWords(..)
        | Condition::Part(..)
        | Condition::In(..) => 0,
    }
}
