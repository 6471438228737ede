//! For which exponents is `w1^t1 ... wk^tk` in a language? The answer is a linear formula.
//!
//! A transducer turns each word of that form into one letter for each copy of each block. Applied to a grammar it gives
//! a grammar, and by Parikh's theorem the letter counts of a grammar's words are a semilinear set. The cost is cubic in
//! the blocks' letters, and can be exponential in the grammar.

mod blocks;
mod semilinear;

pub use blocks::{MOST_BLOCKS, automaton, supersequence};
pub use semilinear::Semilinear;

use super::Subject;
use crate::model::linear::{Block, Formula, Term, Unknown};
use crate::model::{Budget, Cfg, Exhausted, Word, Work};
use blocks::Piece;
use semilinear::DIMENSIONS;

/// A block with a constant exponent is read as a plain word if that is no longer than this.
const LONGEST_FIXED: usize = 12;

/// That the word of `blocks` is in the language, wherever no exponent is negative. The formula binds unknowns from
/// `fresh` on. `None` if the language is not known to be linear.
#[allow(dead_code)]
pub fn membership(language: &Subject, blocks: &[Block], fresh: Unknown, budget: &mut Budget) -> Work<Option<Formula>> {
    match language.grammar() {
        Some(cfg) => in_grammar(cfg, blocks, fresh, budget).map(Some),
        None => Ok(None),
    }
}

fn in_grammar(cfg: &Cfg, blocks: &[Block], fresh: Unknown, budget: &mut Budget) -> Work<Formula> {
    let (pieces, exponents) = pieces_of(blocks);
    Ok(counts(cfg, &pieces, budget)?.contains(&exponents, fresh))
}

/// The pieces that the blocks are read as, and the exponents of the repeated ones.
fn pieces_of(blocks: &[Block]) -> (Vec<Piece<'_>>, Vec<Term>) {
    let mut pieces = Vec::new();
    let mut exponents: Vec<Term> = Vec::new();
    for Block { word, exponent } in blocks.iter().filter(|block| !block.word.is_empty()) {
        let constant = exponent.as_constant().and_then(|copies| usize::try_from(copies).ok());
        match (pieces.last(), exponents.last_mut(), constant) {
            (Some(Piece::Repeated(before)), Some(sum), _) if before == word => *sum = sum.clone() + exponent.clone(),
            (_, _, Some(copies)) if copies <= LONGEST_FIXED / word.len() || copies == 1 => {
                pieces.extend(std::iter::repeat_n(Piece::Once(word), copies));
            }
            _ => {
                pieces.push(Piece::Repeated(word));
                exponents.push(exponent.clone());
            }
        }
    }
    (pieces, exponents)
}

/// The exponents of the grammar's words of the form `w1* ... wk*`.
pub fn of_grammar(cfg: &Cfg, blocks: &[Word], budget: &mut Budget) -> Work<Semilinear> {
    counts(cfg, &blocks::repeated(blocks), budget)
}

fn counts(cfg: &Cfg, pieces: &[Piece], budget: &mut Budget) -> Work<Semilinear> {
    if pieces.iter().filter(|piece| matches!(piece, Piece::Repeated(_))).count() > DIMENSIONS {
        return Err(Exhausted);
    }
    Semilinear::of_grammar(&cfg.transduce(&blocks::counter(pieces), budget)?.simplified(budget), budget)
}
