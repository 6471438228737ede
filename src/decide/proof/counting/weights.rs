//! Guesses the weights of the letters. A bad guess costs time and never soundness.
//!
//! A balance is solved for, with one equation for each rule. An inequality is guessed by trying all small weights on
//! the grammar's short words, and a remainder by trying small moduli on its rules.

use super::shape::{self, MOST_LETTERS, REACH, Remainder, Weights};
use crate::decide::pairs::Table;
use crate::decide::slices::Store;
use crate::model::{Budget, Cfg, Item, Symbol, Word, Work};
use num_rational::Ratio;
use std::cmp::Reverse;

/// Weights of both signs need two letters.
const FEWEST_LETTERS: usize = 2;
/// For alphabets of 2, 3, 4 and 5 letters, the heaviest weight that is tried for an inequality.
const HEAVIEST: [i64; 4] = [4, 2, 1, 1];
/// An inequality must fit the words up to this length, or this many of the first.
const LONGEST_EXAMPLE: usize = 7;
const MOST_EXAMPLES: usize = 120;
/// Only so many of the weights that fit best are tried.
const MOST_GUESSES: usize = 3;
/// The moduli that are tried for a remainder, over alphabets up to this size.
const MODULI: [u8; 3] = [2, 3, 4];
const MOST_LETTERS_WITH_A_REMAINDER: usize = 5;

fn weigh(weights: &[i64], word: &[Symbol]) -> i64 {
    word.iter().map(|symbol| weights[symbol.index()]).sum()
}

fn has_both_signs(weights: &[i64]) -> bool {
    weights.iter().any(|&weight| weight > 0) && weights.iter().any(|&weight| weight < 0)
}

fn common_divisor(weights: &[i64]) -> i64 {
    fn gcd(left: i64, right: i64) -> i64 {
        if right == 0 { left } else { gcd(right, left % right) }
    }
    weights.iter().fold(0, |divisor, weight| gcd(divisor, weight.abs())).max(1)
}

/// Weights under which all words of a variable weigh the same, by Gaussian elimination with one equation a rule.
pub fn balanced(cfg: &Cfg, budget: &mut Budget) -> Work<Vec<Vec<i64>>> {
    let width = cfg.width();
    if width > MOST_LETTERS {
        return Ok(Vec::new());
    }
    let shortest = cfg.shortest();
    let mut basis: Vec<Vec<i64>> =
        (0..width).map(|letter| (0..width).map(|axis| i64::from(axis == letter)).collect()).collect();
    for rule in &cfg.rules {
        let head = shortest.word(&[Item::Variable(rule.head)], budget)?.unwrap_or_default();
        let body = shortest.word(&rule.body, budget)?.unwrap_or_default();
        let excess = |weights: &[i64]| weigh(weights, &body) - weigh(weights, &head);
        let Some(place) = basis.iter().position(|weights| excess(weights) != 0) else { continue };
        let pivot = basis.remove(place);
        for weights in &mut basis {
            let own = excess(weights);
            for (weight, pivot_weight) in weights.iter_mut().zip(&pivot) {
                *weight = *weight * excess(&pivot) - pivot_weight * own;
            }
            let divisor = common_divisor(weights);
            for weight in weights.iter_mut() {
                *weight /= divisor;
            }
        }
        basis.retain(|weights| weights.iter().all(|weight| weight.abs() <= REACH));
    }
    basis.retain(|weights| has_both_signs(weights));
    Ok(basis)
}

/// Small weights under which the short words have several totals, but none just below zero or none at zero. Those
/// with most words at the edge of what they allow come first.
pub fn unbalanced(cfg: &Cfg, budget: &mut Budget) -> Work<Vec<Vec<i64>>> {
    let width = cfg.width();
    let Some(&heaviest) = width.checked_sub(FEWEST_LETTERS).and_then(|index| HEAVIEST.get(index)) else {
        return Ok(Vec::new());
    };
    let examples = examples(cfg, budget)?;
    let mut ranked = Vec::new();
    for weights in all_weights(width, heaviest) {
        budget.spend(examples.len())?;
        let totals: Vec<i64> = examples.iter().map(|word| weigh(&weights, word)).collect();
        let lowest = totals.iter().copied().min().unwrap_or(0);
        let highest = totals.iter().copied().max().unwrap_or(0);
        let is_at_least = lowest.abs() <= heaviest && highest > -lowest;
        // "Not zero" is the same under the opposite weights, so only those that start positive are tried.
        let starts_positive = weights.iter().find(|&&weight| weight != 0).is_some_and(|&first| first > 0);
        let is_unequal = lowest < 0 && highest > 0 && !totals.contains(&0) && starts_positive;
        // The true weights are tight: many words lie at the edge of what is allowed.
        let edge = if is_unequal { 1 } else { lowest };
        let at_edge = totals.iter().filter(|&&total| total == edge || (is_unequal && total == -edge)).count();
        if lowest < highest && (is_at_least || is_unequal) {
            ranked.push((Reverse(at_edge), weights));
        }
    }
    ranked.sort();
    Ok(ranked.into_iter().take(MOST_GUESSES).map(|(_, weights)| weights).collect())
}

/// The counts, of one letter or of all, that never leave some remainder. Each has the modulus that rules out most.
pub fn remainders(cfg: &Cfg, budget: &mut Budget) -> Work<Vec<Remainder>> {
    let width = cfg.width();
    if width > MOST_LETTERS_WITH_A_REMAINDER {
        return Ok(Vec::new());
    }
    budget.spend(cfg.size())?;
    let solid = cfg.binarised().nonempty_words(budget)?.reduced();
    let mut found = Vec::new();
    for letters in (0..width).map(|letter| 1 << letter).chain([u64::MAX]) {
        let mut fewest = None;
        for modulus in MODULI {
            let remainder = Remainder { letters, modulus };
            let weights = Weights { heights: vec![0; width], remainder };
            let Some(shapes) = shape::of_variables(&solid, &weights, budget)? else { return Ok(found) };
            let left = (0..modulus).filter(|&rest| shapes[solid.start.index()].may_leave(rest)).count();
            let share = Ratio::new(left, usize::from(modulus));
            if share < fewest.map_or(Ratio::ONE, |(least, _)| least) {
                fewest = Some((share, remainder));
            }
        }
        found.extend(fewest.map(|(_, remainder)| remainder));
    }
    found.truncate(MOST_GUESSES);
    Ok(found)
}

/// All weights up to `heaviest` that have both signs and no common divisor.
fn all_weights(width: usize, heaviest: i64) -> impl Iterator<Item = Vec<i64>> {
    let choices = 2 * heaviest + 1;
    let decode =
        move |code: i64| (0..width as u32).map(|place| code / choices.pow(place) % choices - heaviest).collect();
    let all = (0..choices.pow(width as u32)).map(decode);
    all.filter(|weights: &Vec<i64>| has_both_signs(weights) && common_divisor(weights) == 1)
}

/// The grammar's first nonempty words. Each length is taken whole, so that no letter is favoured.
fn examples(cfg: &Cfg, budget: &mut Budget) -> Work<Vec<Word>> {
    let mut table = Table::new(cfg, budget)?;
    let mut store = Store::default();
    let mut words = Vec::new();
    for length in 1..=LONGEST_EXAMPLE {
        let slice = table.slice(cfg.start, length, &mut store, budget)?;
        words.extend(store.nodes.words(slice));
        if words.len() >= MOST_EXAMPLES {
            break;
        }
    }
    budget.spend(words.len() * LONGEST_EXAMPLE)?;
    Ok(words)
}
