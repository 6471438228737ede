//! Languages within `w1* ... wk*`, one-letter languages among them. Such a language is known by the exponents
//! (n1, ..., nk) of its words, and by Parikh's theorem those form a semilinear set, which can be compared exactly.
//! Only the inner language of an inclusion has to be bounded. The sets can be exponentially larger than the grammar.

use super::outcome::Inclusion;
use super::regular;
use super::targets::End;
use crate::decide::exponents::{self, MOST_BLOCKS, supersequence};
use crate::model::cfg::{Shortest, variable_places, variables_in};
use crate::model::{Budget, Cfg, Exhausted, Item, Variable, Word, Work};
use rustc_hash::FxHashSet;

/// The guess recurses once for each variable on a path.
const LONGEST_PATH: usize = 2_000;
/// A visit to a variable copies its rules and merges their blocks.
const WORK_OF_A_VISIT: usize = 16;
/// Scanning the path or copying a form is quick, so several items make a unit of work.
const ITEMS_TO_A_UNIT: usize = 8;

pub fn includes(inner: &Cfg, outer: &Cfg, budget: &mut Budget) -> Work<Inclusion> {
    match bounding_words(inner, budget)? {
        Some(blocks) => includes_within(inner, outer, &blocks, budget),
        None => Ok(Inclusion::Unknown),
    }
}

/// Decides the inclusion for the words of the form `w1* ... wk*`.
pub fn includes_within(inner: &Cfg, outer: &Cfg, blocks: &[Word], budget: &mut Budget) -> Work<Inclusion> {
    let inner = exponents::of_grammar(inner, blocks, budget)?;
    let outer = exponents::of_grammar(outer, blocks, budget)?;
    let lengths: Vec<i64> = blocks.iter().map(|block| block.len() as i64).collect();
    let Some(vector) = inner.vector_outside(&outer, &lengths, budget)? else { return Ok(Inclusion::Holds) };
    let mut word = Word::new();
    for (block, copies) in blocks.iter().zip(vector) {
        let copies = usize::try_from(copies).map_err(|_| Exhausted)?;
        budget.spend(copies.saturating_mul(block.len()))?;
        word.extend(block.repeat(copies));
    }
    Ok(Inclusion::Fails(word))
}

/// Guesses the words from the grammar's pumps, then checks the guess.
pub fn bounding_words(cfg: &Cfg, budget: &mut Budget) -> Work<Option<Vec<Word>>> {
    let solid = cfg.binarised().nonempty_words(budget)?.reduced();
    let mut guesser = Guesser { bodies: solid.bodies(), shortest: solid.shortest(), path: Vec::new(), budget };
    let Some(blocks) = guesser.blocks(Item::Variable(solid.start))? else { return Ok(None) };
    let form = exponents::automaton(&blocks, budget)?;
    let is_bounded = regular::within(cfg, &form, budget)? == Inclusion::Holds;
    Ok(if is_bounded { Some(blocks) } else { None })
}

struct Guesser<'a> {
    bodies: Vec<Vec<&'a [Item]>>,
    shortest: Shortest<'a>,
    path: Vec<Variable>,
    budget: &'a mut Budget,
}

impl Guesser<'_> {
    /// What the item pumps to its left, what it derives without coming back, and what it pumps to its right.
    fn blocks(&mut self, item: Item) -> Work<Option<Vec<Word>>> {
        let variable = match item {
            Item::Terminal(letter) => return Ok(Some(vec![vec![letter]])),
            Item::Variable(variable) => variable,
        };
        if self.path.len() > LONGEST_PATH {
            return Err(Exhausted);
        }
        self.budget.spend(WORK_OF_A_VISIT + self.path.len() / ITEMS_TO_A_UNIT)?;
        self.path.push(variable);
        let mut middle = Vec::new();
        for body in self.bodies[variable.index()].clone() {
            if variables_in(body).any(|inner| self.path.contains(&inner)) {
                continue;
            }
            let mut row = Vec::new();
            for &inner in body {
                let Some(blocks) = self.blocks(inner)? else { return Ok(None) };
                row.extend(blocks);
            }
            row.dedup();
            middle = supersequence(&middle, &row);
        }
        self.path.pop();
        let front = self.pump(variable, End::Front)?;
        let back = self.pump(variable, End::Back)?;
        let mut all: Vec<Word> = front.into_iter().chain(middle).chain(back).collect();
        all.dedup();
        Ok(if all.len() <= MOST_BLOCKS { Some(all) } else { None })
    }

    /// The primitive root of some nonempty word that a derivation from `root` to itself leaves on one side.
    fn pump(&mut self, root: Variable, side: End) -> Work<Option<Word>> {
        let mut seen = FxHashSet::default();
        let mut pending = vec![(root, Vec::new())];
        while let Some((variable, mut beside)) = pending.pop() {
            if variable == root && !beside.is_empty() {
                if side == End::Back {
                    beside.reverse();
                }
                let word = self.shortest.word(&beside, self.budget)?.unwrap_or_default();
                let repeats = |&period: &usize| word.chunks(period).all(|chunk| chunk == &word[..period]);
                return Ok((1..=word.len()).find(repeats).map(|period| word[..period].to_vec()));
            }
            for body in &self.bodies[variable.index()] {
                self.budget.spend(1 + beside.len() / ITEMS_TO_A_UNIT)?;
                for (place, inner) in variable_places(body) {
                    let more = match side {
                        End::Front => &body[..place],
                        End::Back => &body[place + 1..],
                    };
                    let beside = [&beside[..], more].concat();
                    if seen.insert((inner, beside.is_empty())) {
                        pending.push((inner, beside));
                    }
                }
            }
        }
        Ok(None)
    }
}
