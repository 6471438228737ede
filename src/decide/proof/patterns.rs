//! Sets of exponent patterns under linear conditions, such as `{ a^n b^m | n <= m <= 2n }`, and what union,
//! intersection and complement make of them and of regular languages.
//!
//! All patterns lie within some `w1* ... wk*`. On the words of that form each side is a linear formula about the
//! exponents, and the two are compared exactly. On all other words such a set is regular, and the other side is held
//! against that automaton. The formulas can cost an exponential in the number of blocks.

use super::outcome::{Attempt, Inclusion, Method};
use super::{complement, regular};
use crate::decide::arithmetic;
use crate::decide::exponents::{self, Exponents, MOST_BLOCKS};
use crate::model::linear::{Block, Formula, Pattern, Unknown};
use crate::model::{Budget, Dfa, Word, Work};

pub fn compare(left: &Exponents, right: &Exponents, width: usize, budget: &mut Budget) -> Work<Attempt> {
    let mut blocks = Vec::new();
    add_blocks(left, &mut blocks);
    add_blocks(right, &mut blocks);
    if blocks.len() > MOST_BLOCKS {
        return Ok(Attempt::Unknown);
    }
    // One side must be regular outside the form. `dfa` is that side's automaton there.
    let elsewhere = [without_patterns(left, width, budget)?, without_patterns(right, width, budget)?];
    let (dfa, other, other_dfa) = match elsewhere {
        [Some(dfa), other_dfa] => (dfa, right, other_dfa),
        [None, Some(dfa)] => (dfa, left, None),
        [None, None] => return Ok(Attempt::Unknown),
    };
    if let Some(word) = differing_word(left, right, &blocks, budget)? {
        return Ok(Attempt::Differ(word));
    }
    let cfg = match (other, other_dfa) {
        (Exponents::Grammar(cfg), _) => cfg.clone(),
        (_, Some(other_dfa)) => other_dfa.to_nfa().to_cfg().reduced(),
        (_, None) => return Ok(Attempt::Unknown),
    };
    let form = exponents::automaton(&blocks, budget)?;
    // A symbol from outside the alphabet may occur in the regular part alone, and its words must be compared too.
    let width = width.max(form.width).max(dfa.width);
    let allowed = dfa.combine(&form, width, |own, in_form| own || in_form, budget)?;
    if let Inclusion::Fails(word) = regular::within(&cfg, &allowed.minimal(), budget)? {
        return Ok(Attempt::Differ(word));
    }
    let needed = dfa.combine(&form, width, |own, in_form| own && !in_form, budget)?.minimal();
    if !needed.accepting.contains(&true) {
        return Ok(Attempt::Equal(Method::Parikh));
    }
    let is_proved = complement::derives_all(&cfg, &needed, budget)?;
    Ok(if is_proved { Attempt::Equal(Method::Complement) } else { Attempt::Unknown })
}

/// Whether the method has anything to work on.
pub fn has_patterns(language: &Exponents) -> bool {
    let mut blocks = Vec::new();
    add_blocks(language, &mut blocks);
    !blocks.is_empty()
}

fn add_blocks(language: &Exponents, blocks: &mut Vec<Word>) {
    match language {
        Exponents::Patterns(patterns) => {
            for pattern in patterns {
                let mut own: Vec<Word> = pattern.blocks.iter().map(|block| block.word.clone()).collect();
                own.retain(|word| !word.is_empty());
                own.dedup();
                *blocks = exponents::supersequence(blocks, &own);
            }
        }
        Exponents::Union(parts) | Exponents::Intersection(parts) | Exponents::Difference(parts) => {
            for part in parts.iter() {
                add_blocks(part, blocks);
            }
        }
        Exponents::Regular(_) | Exponents::Grammar(_) | Exponents::Counts(_) => {}
    }
}

/// The language with the empty set for each pattern, if that is regular. It is the true one on words of another form.
fn without_patterns(language: &Exponents, width: usize, budget: &mut Budget) -> Work<Option<Dfa>> {
    let nothing = Dfa { width: 0, start: Dfa::DEAD, next: Vec::new(), accepting: vec![false] };
    let (parts, keep): (_, fn(bool, bool) -> bool) = match language {
        Exponents::Regular(dfa) => return Ok(Some(dfa.clone())),
        Exponents::Patterns(_) => return Ok(Some(nothing)),
        Exponents::Grammar(_) | Exponents::Counts(_) => return Ok(None),
        Exponents::Union(parts) => (parts, |one, other| one || other),
        Exponents::Intersection(parts) => (parts, |one, other| one && other),
        Exponents::Difference(parts) => (parts, |one, other| one && !other),
    };
    let mut whole: Option<Dfa> = None;
    for part in parts {
        let Some(own) = without_patterns(part, width, budget)? else { return Ok(None) };
        whole = Some(match whole {
            Some(so_far) => so_far.combine(&own, width.max(so_far.width).max(own.width), keep, budget)?.minimal(),
            None => own,
        });
    }
    Ok(whole)
}

/// A shortest word of the form that is in one language only.
fn differing_word(left: &Exponents, right: &Exponents, words: &[Word], budget: &mut Budget) -> Work<Option<Word>> {
    let block = |(index, word): (usize, &Word)| Block { word: word.clone(), exponent: Unknown::new(index).into() };
    let any = Pattern { blocks: words.iter().enumerate().map(block).collect(), condition: Formula::TRUE };
    let fresh = Unknown::new(words.len());
    let one = left.membership(&any.blocks, fresh, budget)?;
    let other = right.membership(&any.blocks, fresh, budget)?;
    let differ = one.clone().and(other.clone().negated()).or(other.and(one.negated()));
    match arithmetic::least(&differ, &any.length(), budget)? {
        Some(values) => Ok(Some(any.word(&values, budget)?)),
        None => Ok(None),
    }
}
