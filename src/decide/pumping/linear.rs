//! Decides the game for all large n by linear arithmetic.
//!
//! A cut lies before some letter of some block of the word, after an unknown number of that block's copies. Once the
//! letter is fixed for each cut, the five parts are again lists of blocks with linear exponents. The student loses
//! exactly if one of these finitely many forms has a survivor for infinitely many n, which `survivors.rs` finds out.
//! With k letters in the blocks there are about k² forms in the regular lemma and k⁴/24 in the other.

use super::argument::{CUTS, Cuts, Lemma, N, Outcome, SMALLEST_N};
use super::round::{Game, Round};
use super::survivors::{Form, Pump};
use super::terms::{self, FIRST_CUT, FRESH, Terms, n, recurs};
use crate::decide::arithmetic;
use crate::model::linear::{Block, Formula, Pattern, Term, Unknown, Values, length};
use crate::model::set::Slot;
use crate::model::{Budget, Exhausted, Work};
use num_bigint::BigInt;

/// Whether the word is to blame is asked at an n this much larger than the first that loses.
const LATER: u64 = 8;
/// The decision gets this many times `work`.
const DECISION_WORK: u64 = 60;
/// The regular lemma cuts only before and after v.
const REGULAR_CUTS: usize = 2;
/// A case copies its cuts, each with a term, and all cases are kept at once.
const WORK_OF_A_CASE: usize = 256;

/// A place in the word: in a block, after some whole copies and `offset` more letters. After the last block is the end.
#[derive(Clone)]
struct Cut {
    block: usize,
    copies: Term,
    offset: usize,
}

struct Analysis<'a> {
    game: &'a Game<'a>,
    pump: Pump<'a>,
    blocks: &'a [Block],
    /// The student's condition, and that the word is defined.
    domain: &'a Formula,
}

/// `None` if something is not linear, or the budget runs out.
pub fn decide(game: &Game) -> Option<Outcome> {
    let Terms { blocks, domain, exponents } = &terms::of(game.argument)?;
    let pump = Pump { language: game.language.exponents()?, exponents };
    Analysis { game, pump, blocks, domain }.outcome(&mut game.language.limits.times(DECISION_WORK)).ok()
}

impl<'a> Analysis<'a> {
    fn outcome(&self, budget: &mut Budget) -> Work<Outcome> {
        if !recurs(self.domain, budget)? {
            return Err(Exhausted);
        }
        let outside = self.pump.language.membership(self.blocks, FRESH, budget)?.negated();
        for fault in [outside, Formula::less(length(self.blocks), n())] {
            let loses = self.domain.clone().and(fault);
            if recurs(&loses, budget)? {
                let (round, _) = self.example(&loses, SMALLEST_N, budget)?;
                let fault = self.game.fault_of_word(&round, budget)?.ok_or(Exhausted)?;
                return Ok(Outcome::Lost(round.lost(fault)));
            }
        }
        let mut is_complete = true;
        for cuts in self.cases(budget)? {
            match self.pump.lasting_survivors(&self.form(&cuts), budget) {
                Ok(None) => {}
                Ok(Some(loses)) => return self.loss(&loses, &cuts, budget),
                Err(Exhausted) => is_complete = false,
            }
            // This ends the search if the whole budget is spent, and not only a form's loan.
            budget.spend(1)?;
        }
        if is_complete { Ok(Outcome::Proved) } else { Err(Exhausted) }
    }

    /// Each way to put the four cuts before letters of the blocks, or at the end.
    fn cases(&self, budget: &mut Budget) -> Work<Vec<[Cut; CUTS]>> {
        let letters =
            self.blocks.iter().enumerate().flat_map(|(block, own)| (0..own.word.len()).map(move |at| (block, at)));
        let places: Vec<(usize, usize)> = letters.chain([(self.blocks.len(), 0)]).collect();
        let count = match self.game.argument.lemma {
            Lemma::Regular => REGULAR_CUTS,
            Lemma::ContextFree => CUTS,
        };
        let mut cases: Vec<Vec<Cut>> = vec![Vec::new()];
        for index in 0..count {
            budget.spend(cases.len().saturating_mul(places.len() * WORK_OF_A_CASE))?;
            let mut longer = Vec::new();
            for earlier in &cases {
                let from = earlier.last().map_or(0, |cut| cut.block);
                for &(block, offset) in places.iter().filter(|&&(block, _)| block >= from) {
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
            let start = if index == from.block { from.copies.clone() } else { Term::default() };
            let first = if index == from.block { from.offset } else { 0 };
            let end = if index == to.block { to.copies.clone() } else { exponent.clone() };
            let last = if index == to.block { to.offset } else { 0 };
            // From a cut inside the word, the copies are those of its rotation, and then a part of one more.
            let turned = [&word[first..], &word[..first]].concat();
            let rest = turned[..(word.len() + last - first) % word.len()].to_vec();
            part.push(Block { word: turned, exponent: end - start - i64::from(last < first) });
            part.push(Block { word: rest, exponent: 1.into() });
        }
        part.retain(|block| !block.word.is_empty() && block.exponent != Term::default());
        part
    }

    /// The five parts u, v, w, x and y.
    fn parts(&self, cuts: &[Cut; CUTS]) -> [Vec<Block>; 5] {
        let start = Cut { block: 0, copies: 0.into(), offset: 0 };
        let end = Cut { block: self.blocks.len(), ..start.clone() };
        let borders = [&start, &cuts[0], &cuts[1], &cuts[2], &cuts[3], &end];
        std::array::from_fn(|index| self.between(borders[index], borders[index + 1]))
    }

    /// The decompositions with these cuts that the lemma allows.
    fn form(&self, cuts: &[Cut; CUTS]) -> Form {
        let parts = self.parts(cuts);
        let [u, v, w, x, _] = parts.each_ref().map(|part| length(part));
        let mut allowed = Pattern { blocks: parts.concat(), condition: self.domain.clone() }.domain();
        for cut in cuts {
            if let Some(block) = self.blocks.get(cut.block) {
                allowed = allowed.and(Formula::less(cut.copies.clone(), block.exponent.clone()));
            }
        }
        for &(slot, stretch) in self.game.argument.lengths {
            let value = stretch.length(v.clone(), x.clone());
            allowed = allowed.and(Formula::equal(Unknown::new(slot.0), value));
        }
        let window = match self.game.argument.lemma {
            Lemma::Regular => u + v.clone(),
            Lemma::ContextFree => v.clone() + w + x.clone(),
        };
        Form { parts, allowed: allowed.and(Formula::at_least(n(), window)).and(Formula::less(0, v + x)) }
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

    /// The loss on the least n that meets `loses`, once the membership test has confirmed it.
    fn loss(&self, loses: &Formula, cuts: &[Cut; CUTS], budget: &mut Budget) -> Work<Outcome> {
        let (early, values) = self.example(loses, SMALLEST_N, budget)?;
        let mut places: Cuts = [0; CUTS];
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
