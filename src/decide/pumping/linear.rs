//! Decides the game for all large n by linear arithmetic.
//!
//! A cut lies before some letter of some block of the word, after an unknown number of that block's copies. Once the
//! letter is fixed for each cut, the pumped word is again a list of blocks with linear exponents, and its membership
//! is a formula. The student loses exactly if one of these finitely many cases has a survivor for infinitely many n.
//! With k letters in the blocks there are about k² cases in the regular lemma and k⁴/24 in the other.

use super::argument::{Cuts, Lemma, N, Outcome, SMALLEST_N};
use super::round::{Game, Round};
use crate::decide::arithmetic;
use crate::decide::exponents::Exponents;
use crate::model::linear::{Block, Formula, Pattern, Term, Unknown, Values};
use crate::model::set::{Slot, Slots, exponents};
use crate::model::{Budget, Exhausted, Work};
use num_bigint::BigInt;

/// The unknowns after the student's: one for each cut, a threshold for n, and then those that formulas bind.
const FIRST_CUT: Unknown = Unknown::new(Slots::CAPACITY);
const THRESHOLD: Unknown = Unknown::new(Slots::CAPACITY + 4);
const FRESH: Unknown = Unknown::new(Slots::CAPACITY + 5);
/// A part with several blocks is written out at most this many times.
const MOST_COPIES: usize = 16;
/// Whether the word is to blame is asked at an n this much larger than the first that loses.
const LATER: u64 = 8;
/// One case may take this part of the budget.
const CASE_PART: u64 = 10;

/// A place in the word: in a block, after some whole copies and `offset` more letters. After the last block is the end.
#[derive(Clone)]
struct Cut {
    block: usize,
    copies: Term,
    offset: usize,
}

struct Analysis<'a> {
    game: &'a Game<'a>,
    language: &'a Exponents,
    blocks: Vec<Block>,
    exponents: Vec<BigInt>,
    /// The student's condition, and that the word is defined.
    domain: Formula,
}

/// `None` if something is not linear, or the budget runs out.
pub fn decide<'a>(game: &'a Game<'a>) -> Option<Outcome> {
    let argument = game.argument;
    let constant = |exponent| exponents::term(exponent)?.as_constant().filter(|own| **own >= BigInt::ZERO).cloned();
    let mut word = Pattern {
        blocks: exponents::blocks(argument.word)?,
        condition: argument.condition.map_or(Some(Formula::TRUE), |condition| exponents::formula(condition, FRESH))?,
    };
    let domain = word.domain();
    word.blocks.retain(|block| !block.word.is_empty());
    let analysis = Analysis {
        game,
        exponents: argument.exponents.iter().map(constant).collect::<Option<_>>()?,
        language: game.language.exponents()?,
        blocks: word.blocks,
        domain,
    };
    analysis.outcome(&mut game.language.limits.times(60)).ok()
}

fn n() -> Term {
    Unknown::new(N.0).into()
}

fn length(blocks: &[Block]) -> Term {
    Pattern { blocks: blocks.to_vec(), condition: Formula::TRUE }.length()
}

/// Whether the formula can be met for infinitely many n.
fn recurs(formula: &Formula, budget: &mut Budget) -> Work<bool> {
    let others = formula.free().into_iter().filter(|unknown| unknown.index() != N.0);
    let beyond = Formula::exists(others, formula.clone()).and(Formula::at_least(n(), THRESHOLD));
    arithmetic::is_valid(&Formula::exists([Unknown::new(N.0)], beyond), budget)
}

impl<'a> Analysis<'a> {
    fn outcome(&self, budget: &mut Budget) -> Work<Outcome> {
        if !recurs(&self.domain, budget)? {
            return Err(Exhausted);
        }
        let outside = self.language.membership(&self.blocks, FRESH, budget)?.negated();
        for fault in [outside, Formula::less(length(&self.blocks), n())] {
            let loses = self.domain.clone().and(fault);
            if recurs(&loses, budget)? {
                let (round, _) = self.example(&loses, SMALLEST_N, budget)?;
                let fault = self.game.fault_of_word(&round, budget)?.ok_or(Exhausted)?;
                return Ok(Outcome::Lost(round.lost(fault)));
            }
        }
        let mut is_complete = true;
        for cuts in self.cases(budget)? {
            match budget.lend_part(CASE_PART, |budget| self.lasting_survivors(&cuts, budget)) {
                Ok(None) => {}
                Ok(Some(loses)) => return self.loss(&loses, &cuts, budget),
                Err(Exhausted) => is_complete = false,
            }
            budget.spend(1)?;
        }
        if is_complete { Ok(Outcome::Proved) } else { Err(Exhausted) }
    }

    /// Each way to put the four cuts before letters of the blocks, or at the end.
    fn cases(&self, budget: &mut Budget) -> Work<Vec<[Cut; 4]>> {
        let letters =
            self.blocks.iter().enumerate().flat_map(|(block, own)| (0..own.word.len()).map(move |at| (block, at)));
        let places: Vec<(usize, usize)> = letters.chain([(self.blocks.len(), 0)]).collect();
        let is_regular = self.game.argument.lemma == Lemma::Regular;
        let mut cases: Vec<Vec<Cut>> = vec![Vec::new()];
        for index in 0..if is_regular { 2 } else { 4 } {
            budget.spend(cases.len().saturating_mul(places.len() * 256))?;
            let mut longer = Vec::new();
            for earlier in &cases {
                let from = earlier.last().map_or(0, |cut| cut.block);
                for &(block, offset) in places.iter().filter(|place| place.0 >= from) {
                    let repeats = self.blocks.get(block).is_some_and(|own| own.exponent != Term::from(1));
                    let copies = if repeats { FIRST_CUT.shifted(index).into() } else { Term::default() };
                    longer.push([&earlier[..], &[Cut { block, copies, offset }]].concat());
                }
            }
            cases = longer;
        }
        let all_four = |cuts: Vec<Cut>| std::array::from_fn(|index| cuts[index.min(cuts.len() - 1)].clone());
        Ok(cases.into_iter().map(all_four).collect())
    }

    /// The word between two cuts. The second is not before the first exactly if no exponent is negative.
    fn between(&self, from: &Cut, to: &Cut) -> Vec<Block> {
        let mut part = Vec::new();
        for (index, Block { word, exponent }) in self.blocks.iter().enumerate().take(to.block + 1).skip(from.block) {
            let (start, first) = if index == from.block { (from.copies.clone(), from.offset) } else { (0.into(), 0) };
            let (end, last) = if index == to.block { (to.copies.clone(), to.offset) } else { (exponent.clone(), 0) };
            let turned = [&word[first..], &word[..first]].concat();
            let rest = turned[..(word.len() + last - first) % word.len()].to_vec();
            part.push(Block { word: turned, exponent: end - start - i64::from(last < first) });
            part.push(Block { word: rest, exponent: 1.into() });
        }
        part.retain(|block| !block.word.is_empty() && block.exponent != Term::default());
        part
    }

    /// The five parts u, v, w, x and y.
    fn parts(&self, cuts: &[Cut; 4]) -> [Vec<Block>; 5] {
        let [start, end] = [0, self.blocks.len()].map(|block| Cut { block, copies: 0.into(), offset: 0 });
        let borders = [&start, &cuts[0], &cuts[1], &cuts[2], &cuts[3], &end];
        std::array::from_fn(|index| self.between(borders[index], borders[index + 1]))
    }

    /// The formula of the case's survivors, if there are some for infinitely many n.
    fn lasting_survivors(&self, cuts: &[Cut; 4], budget: &mut Budget) -> Work<Option<Formula>> {
        let parts = self.parts(cuts);
        let [u, v, w, x, y] = &parts;
        let mut loses = Pattern { blocks: parts.concat(), condition: self.domain.clone() }.domain();
        for cut in cuts {
            if let Some(block) = self.blocks.get(cut.block) {
                loses = loses.and(Formula::less(cut.copies.clone(), block.exponent.clone()));
            }
        }
        let window = match self.game.argument.lemma {
            Lemma::Regular => length(u) + length(v),
            Lemma::ContextFree => length(v) + length(w) + length(x),
        };
        loses = loses.and(Formula::at_least(n(), window)).and(Formula::less(0, length(v) + length(x)));
        for copies in &self.exponents {
            if !recurs(&loses, budget)? {
                return Ok(None);
            }
            let pumped = [u.clone(), repeated(v, copies)?, w.clone(), repeated(x, copies)?, y.clone()].concat();
            loses = loses.and(self.language.membership(&pumped, FRESH, budget)?);
        }
        Ok(recurs(&loses, budget)?.then_some(loses))
    }

    /// The round with the least n from `least` on that meets the formula.
    fn example(&self, formula: &Formula, least: u64, budget: &mut Budget) -> Work<(Round<'a>, Values)> {
        let large = formula.clone().and(Formula::at_least(n(), BigInt::from(least)));
        let values = arithmetic::least(&large, &n(), budget)?.ok_or(Exhausted)?;
        let value = |slot: Slot| values.get(Unknown::new(slot.0));
        let chosen: Vec<(Slot, u64)> = self.game.choices().into_iter().map(|slot| (slot, value(slot))).collect();
        let round = self.game.round_with(value(N), &chosen, budget)?.ok_or(Exhausted)?;
        Ok((round, values))
    }

    fn loss(&self, loses: &Formula, cuts: &[Cut; 4], budget: &mut Budget) -> Work<Outcome> {
        let (early, values) = self.example(loses, SMALLEST_N, budget)?;
        let mut places: Cuts = [0; 4];
        let mut reached = Term::default();
        for (place, part) in places.iter_mut().zip(self.parts(cuts)) {
            reached = reached + length(&part);
            *place = usize::try_from(reached.value(&values)).map_err(|_| Exhausted)?;
        }
        if !self.game.survives(&early, places, budget)? {
            return Err(Exhausted);
        }
        let (late, _) = self.example(loses, early.n + LATER, budget)?;
        Ok(Outcome::Lost(self.game.loss_by_survivor(&early, places, &late)))
    }
}

fn repeated(part: &[Block], copies: &BigInt) -> Work<Vec<Block>> {
    if part.len() <= 1 {
        return Ok(part
            .iter()
            .map(|own| Block { word: own.word.clone(), exponent: own.exponent.times(copies) })
            .collect());
    }
    let copies = usize::try_from(copies).ok().filter(|&copies| copies <= MOST_COPIES).ok_or(Exhausted)?;
    Ok(vec![part; copies].concat())
}
