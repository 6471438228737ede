//! One round of the game: one value of n, with every decomposition tried by the membership test.
//!
//! Moving v or x along a repetition gives the same pumped words, so only one decomposition of each such row is tested.
//! There are still up to n² of them in the regular lemma, and about n³ in the other.

use super::argument::{Argument, Cuts, Fault, Lemma, Loss, N};
use crate::decide::member::Tester;
use crate::decide::member::set::Assignment;
use crate::decide::{Description, arithmetic};
use crate::model::linear::{Block, Term, Unknown};
use crate::model::set::{Slot, Slots};
use crate::model::{Budget, Exhausted, Symbol, Word, Work};

/// Finding out whether the word is to blame gets this many times `work`.
const BLAME_WORK: u64 = 10;
/// A longer word, or longer pumped parts, would take too much memory and could not be tested within the budget.
const LONGEST_WORD: usize = 50_000;
const LONGEST_PUMPED: u64 = 1_000_000;
/// Values for a number such as the prime are sought up to this many times n, and this many more.
const CHOICE_FACTOR: u64 = 4;
const CHOICE_MARGIN: u64 = 200;
/// Where "every exponent" cannot be decided, they are tried to twice the word's length, and at least to this.
const FEWEST_EXPONENTS: u64 = 32;
/// Where it can be decided, these few are tried first, since they rule out most decompositions without a formula.
const EXPONENTS_BEFORE_A_FORMULA: u64 = 2;
/// Trying some numbers, or a word, allocates before any test begins. Copying the word is quick.
const WORK_OF_A_TRY: usize = 16;
const LETTERS_TO_A_UNIT: usize = 4;
/// Most decompositions are passed over after a look at a few letters.
const CUTS_TO_A_UNIT: usize = 2;

pub struct Game<'a> {
    pub language: &'a Description,
    pub argument: &'a Argument<'a>,
    tester: Tester<'a>,
}

/// A value of n, the student's numbers for it, and the word that they make.
#[derive(Clone)]
pub struct Round<'a> {
    pub n: u64,
    pub word: Word,
    numbers: Assignment<'a>,
}

impl Round<'_> {
    pub fn lost(&self, fault: Fault) -> Loss {
        Loss { n: self.n, word: self.word.clone(), fault }
    }
}

impl<'a> Game<'a> {
    pub fn new(language: &'a Description, argument: &'a Argument<'a>) -> Game<'a> {
        Game { language, argument, tester: language.tester() }
    }

    /// The numbers that the student picks besides the word, such as a prime.
    pub fn choices(&self) -> Vec<Slot> {
        let in_condition = self.argument.condition.map(|condition| condition.free()).unwrap_or_default();
        let in_exponents: Slots = self.argument.exponents.iter().map(|exponent| exponent.free()).collect();
        let all = Slots::of_word(self.argument.word) | in_condition | in_exponents;
        let is_a_length = |slot: Slot| self.argument.lengths.iter().any(|&(other, _)| other == slot);
        all.iter().filter(|&slot| slot != N && !is_a_length(slot)).collect()
    }

    /// The round with the least numbers that meet the condition. `None` if there are none, or the word is undefined.
    pub fn round(&self, n: u64, budget: &mut Budget) -> Work<Option<Round<'a>>> {
        let choices = self.choices();
        let bound = CHOICE_FACTOR * n + CHOICE_MARGIN;
        for code in 0..bound.saturating_pow(choices.len() as u32) {
            let digits = std::iter::successors(Some(code), |rest| Some(rest / bound)).map(|rest| rest % bound);
            let chosen: Vec<(Slot, u64)> = choices.iter().copied().zip(digits).collect();
            budget.spend(WORK_OF_A_TRY)?;
            let is_allowed = match self.argument.condition {
                Some(condition) => self.numbers(n, &chosen).holds(condition, budget)?,
                None => true,
            };
            if is_allowed {
                return self.round_with(n, &chosen, budget);
            }
        }
        Ok(None)
    }

    pub fn round_with(&self, n: u64, chosen: &[(Slot, u64)], budget: &mut Budget) -> Work<Option<Round<'a>>> {
        let numbers = self.numbers(n, chosen);
        Ok(numbers.word(self.argument.word, LONGEST_WORD, budget)?.map(|word| Round { n, word, numbers }))
    }

    fn numbers(&self, n: u64, chosen: &[(Slot, u64)]) -> Assignment<'a> {
        let mut numbers = Assignment::new(self.argument.variables, &self.language.limits);
        numbers.set(N, n);
        for &(slot, value) in chosen {
            numbers.set(slot, value);
        }
        numbers
    }

    fn is_member(&self, word: &[Symbol], budget: &mut Budget) -> Work<bool> {
        budget.spend(WORK_OF_A_TRY + word.len() / LETTERS_TO_A_UNIT)?;
        self.tester.test_within(word, budget).known().ok_or(Exhausted)
    }

    pub fn fault_of_word(&self, round: &Round, budget: &mut Budget) -> Work<Option<Fault>> {
        if !self.is_member(&round.word, budget)? {
            return Ok(Some(Fault::NotInLanguage));
        }
        Ok(if (round.word.len() as u64) < round.n { Some(Fault::TooShort) } else { None })
    }

    /// Whether the word is in the language with so many copies of v and x.
    fn stays(&self, word: &[Symbol], [v, w, x, y]: Cuts, copies: u64, budget: &mut Budget) -> Work<bool> {
        if copies.saturating_mul((w - v + y - x) as u64) > LONGEST_PUMPED {
            return Err(Exhausted);
        }
        let [first, second] = [&word[v..w], &word[x..y]].map(|part| part.repeat(copies as usize));
        self.is_member(&[&word[..v], &first, &word[w..x], &second, &word[y..]].concat(), budget)
    }

    /// Whether none of the student's exponents leads out. One that is undefined here leads nowhere.
    pub fn survives(&self, round: &Round, cuts: Cuts, budget: &mut Budget) -> Work<bool> {
        let [v, w, x, y] = cuts.map(|cut| cut as u64);
        let mut numbers = round.numbers.clone();
        for &(slot, stretch) in self.argument.lengths {
            numbers.set(slot, stretch.length(w - v, y - x));
        }
        for exponent in self.argument.exponents {
            if let Some(copies) = numbers.natural(exponent, budget)?
                && !self.stays(&round.word, cuts, copies, budget)?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The first decomposition that `is_wanted`, of those that the lemma allows.
    fn find(
        &self,
        round: &Round,
        budget: &mut Budget,
        mut is_wanted: impl FnMut(Cuts, &mut Budget) -> Work<bool>,
    ) -> Work<Option<Cuts>> {
        let word = &round.word;
        let n = usize::try_from(round.n).map_err(|_| Exhausted)?;
        let is_regular = self.argument.lemma == Lemma::Regular;
        // The regular lemma keeps v within the first n letters, and the other keeps vwx within any n.
        let starts = if is_regular { n.min(word.len()) } else { word.len() };
        for v in 0..starts {
            let end = word.len().min(if is_regular { n } else { v + n });
            for w in v..=end {
                let last = if is_regular { w } else { end };
                for x in w..=last {
                    budget.spend(1 + (last - x) / CUTS_TO_A_UNIT)?;
                    for y in x..=last {
                        let cuts = [v, w, x, y];
                        if (v < w || x < y) && !has_twin(word, cuts) && is_wanted(cuts, budget)? {
                            return Ok(Some(cuts));
                        }
                    }
                }
            }
        }
        Ok(None)
    }

    pub fn survivor(&self, round: &Round, budget: &mut Budget) -> Work<Option<Cuts>> {
        self.find(round, budget, |cuts, budget| self.survives(round, cuts, budget))
    }

    /// The loss to show, given that `early` has a survivor and that `late`, for a large n, has one too. If no
    /// exponent at all would win there, the word is to blame.
    pub fn loss_by_survivor(&self, early: &Round, cuts: Cuts, late: &Round) -> Loss {
        let hopeless = |round: &Round| {
            let fault = self.hopeless(round, &mut self.language.limits.times(BLAME_WORK));
            fault.ok().flatten().map(|fault| round.lost(fault))
        };
        match hopeless(late) {
            Some(loss) => hopeless(early).unwrap_or(loss),
            None => early.lost(Fault::Survives(cuts)),
        }
    }

    /// The fault of a decomposition that stays in the language with every exponent, if there is one.
    fn hopeless(&self, round: &Round, budget: &mut Budget) -> Work<Option<Fault>> {
        let word = &round.word;
        let exponents = self.language.exponents();
        let tried_to =
            if exponents.is_some() { EXPONENTS_BEFORE_A_FORMULA } else { FEWEST_EXPONENTS.max(2 * word.len() as u64) };
        let found = self.find(round, budget, |cuts, budget| {
            for copies in 0..=tried_to {
                if !self.stays(word, cuts, copies, budget)? {
                    return Ok(false);
                }
            }
            let Some(exponents) = exponents else { return Ok(true) };
            let formula = exponents.membership(&pumped_freely(word, cuts), Unknown::new(1), budget)?;
            arithmetic::is_valid(&formula, budget)
        })?;
        let tried_to = if exponents.is_some() { None } else { Some(tried_to) };
        Ok(found.map(|cuts| Fault::AlwaysSurvives { cuts, tried_to }))
    }
}

/// Whether another allowed decomposition, which is narrower or further left, has parts as long and pumps the same.
fn has_twin(word: &[Symbol], [v, w, x, y]: Cuts) -> bool {
    let v_moves_right = w < x && (v == w || word[v] == word[w]);
    let x_moves_left = w < x && (x == y || word[x - 1] == word[y - 1]);
    let both_move_left = v > 0 && w == x && word[v - 1] == word[w - 1] && word[x - 1] == word[y - 1];
    v_moves_right || x_moves_left || both_move_left
}

/// The word with the unknown 0 as its exponent, and each run of a letter as one block.
fn pumped_freely(word: &[Symbol], [v, w, x, y]: Cuts) -> Vec<Block> {
    let runs = |part: &[Symbol]| -> Vec<Block> {
        let block = |run: &[Symbol]| Block { word: vec![run[0]], exponent: Term::from(run.len() as i64) };
        part.chunk_by(Symbol::eq).map(block).collect()
    };
    let pumped = |part: &[Symbol]| match &runs(part)[..] {
        [Block { word, .. }] => {
            vec![Block { word: word.clone(), exponent: Term::from(Unknown::new(0)) * part.len() as i64 }]
        }
        _ => vec![Block { word: part.to_vec(), exponent: Unknown::new(0).into() }],
    };
    [runs(&word[..v]), pumped(&word[v..w]), runs(&word[w..x]), pumped(&word[x..y]), runs(&word[y..])].concat()
}
