//! Simple and LL(1) grammars, after Korenjak and Hopcroft.
//!
//! Reading a letter turns a form of such a grammar into one form, so pairs of forms that must be equal can be followed
//! letter by letter. Splitting keeps them short: if B's shortest word leads A to γ, then `Aα = Bβ` follows from
//! `A = Bγ` and `γα = β`. For simple grammars the converse holds too, which makes this a decision; for LL(1) grammars
//! with ε-rules a split is taken only where short words bear it out. The number of pairs can be exponential.

use super::oracle::{Form, Oracle};
use super::outcome::{Attempt, Method};
use crate::decide::member::earley::Parser;
use crate::model::cfg::Shortest;
use crate::model::{Budget, Cfg, Exhausted, Item, Symbol, Word, Work, symbols};
use rustc_hash::FxHashSet;
use std::cmp::Ordering;
use std::collections::VecDeque;

/// Two forms are also split after up to this many symbols of each.
const LONGEST_HEAD: usize = 3;
/// Forms that grow beyond this are not being kept short by splitting, and would grow for ever.
const LONGEST_FORM: usize = 400;
/// A pair is kept with its forms and words, and may be split in many ways that are each allocated.
const WORK_OF_A_PAIR: usize = 200;
/// Expanding a form allocates a copy of it for each rule.
const WORK_OF_A_FORM: usize = 4;
const ITEMS_TO_A_UNIT: usize = 4;

/// Two forms that must be equal, and the words around them that would carry a difference to the start variables.
struct Pair {
    forms: [Form; 2],
    before: Word,
    after: Word,
}

/// A way to cut both forms of a pair in two. The pair is equal if the heads are and the tails are.
struct Cut {
    heads: [Form; 2],
    tails: [Form; 2],
    /// A shortest word of a head.
    head_word: Word,
}
struct Search<'a> {
    bodies: Vec<Vec<&'a [Item]>>,
    shortest: Shortest<'a>,
    oracle: Oracle<'a>,
}

pub fn compare(left: &Cfg, right: &Cfg, budget: &mut Budget) -> Work<Attempt> {
    let mut both = left.clone();
    let forms = [both.start, both.absorb(right)].map(|start| vec![Item::Variable(start)]);
    if both.left_recursive_rule().is_some() {
        return Ok(Attempt::Unknown);
    }
    let mut search = Search { bodies: both.bodies(), shortest: both.shortest(), oracle: Oracle::new(&both, budget)? };
    let mut seen = FxHashSet::default();
    let width = both.width();
    let mut pending = VecDeque::from([Pair { forms, before: Word::new(), after: Word::new() }]);
    while let Some(pair) = pending.pop_front() {
        budget.spend(WORK_OF_A_PAIR + pair.before.len() + pair.after.len())?;
        if pair.forms[0] == pair.forms[1] || !seen.insert(pair.forms.clone()) {
            continue;
        }
        let lengths = pair.forms.each_ref().map(|form| search.shortest.length(form).unwrap_or(usize::MAX));
        // A suspect is a form whose shortest word only one side of the pair derives.
        let mut suspect = match lengths[0].cmp(&lengths[1]) {
            Ordering::Less => Some(pair.forms[0].clone()),
            Ordering::Greater => Some(pair.forms[1].clone()),
            Ordering::Equal => None,
        };
        if suspect.is_none()
            && let Some(parts) = search.split(&pair, budget)?
        {
            pending.extend(parts);
            continue;
        }
        for symbol in symbols(width) {
            match (search.read(&pair.forms[0], symbol, budget)?, search.read(&pair.forms[1], symbol, budget)?) {
                (Some(one), Some(other)) => {
                    pending.push_back(Pair {
                        forms: [one, other],
                        before: [&pair.before[..], &[symbol]].concat(),
                        after: pair.after.clone(),
                    });
                }
                (None, None) => {}
                (Some(only), None) | (None, Some(only)) => {
                    if suspect.is_none() {
                        suspect = Some([vec![Item::Terminal(symbol)], only].concat());
                    }
                }
            }
        }
        if let Some(form) = suspect {
            let word = [pair.before, search.shortest.word(&form, budget)?.unwrap_or_default(), pair.after].concat();
            let differs = Parser::new(left).accepts(&word, budget)? != Parser::new(right).accepts(&word, budget)?;
            return Ok(if differs { Attempt::Differ(word) } else { Attempt::Unknown });
        }
    }
    Ok(Attempt::Equal(Method::Deterministic))
}

impl Search<'_> {
    /// What is left of the form after a letter. Gives up if there are two ways to read it.
    fn read(&self, form: &[Item], symbol: Symbol, budget: &mut Budget) -> Work<Option<Form>> {
        let mut pending = vec![form.to_vec()];
        let mut found: Option<Form> = None;
        while let Some(form) = pending.pop() {
            budget.spend(WORK_OF_A_FORM + form.len() / ITEMS_TO_A_UNIT)?;
            match form.split_first() {
                Some((Item::Variable(head), rest)) => {
                    pending.extend(self.bodies[head.index()].iter().map(|body| [body, rest].concat()))
                }
                Some((&first, rest)) if first == Item::Terminal(symbol) => {
                    let other = found.replace(rest.to_vec());
                    if rest.len() > LONGEST_FORM || other.is_some_and(|other| other != rest) {
                        return Err(Exhausted);
                    }
                }
                Some((Item::Terminal(_), _)) | None => {}
            }
        }
        Ok(found)
    }

    /// What is left of the form after a word.
    fn read_word(&self, form: &[Item], word: &[Symbol], budget: &mut Budget) -> Work<Option<Form>> {
        let mut form = form.to_vec();
        for &symbol in word {
            let Some(rest) = self.read(&form, symbol, budget)? else { return Ok(None) };
            form = rest;
        }
        Ok(Some(form))
    }

    /// The cuts after the first variables as in the module's opening, and then the plain ones after a few items.
    fn cuts(&self, one: &[Item], other: &[Item], budget: &mut Budget) -> Work<Vec<Cut>> {
        let mut cuts = Vec::new();
        for (long, short) in [(one, other), (other, one)] {
            let head_word = self.shortest.word(&short[..1], budget)?.unwrap_or_default();
            if !head_word.is_empty()
                && let Some(gap) = self.read_word(&long[..1], &head_word, budget)?
            {
                let heads = [long[..1].to_vec(), [&short[..1], &gap].concat()];
                let tails = [[&gap, &long[1..]].concat(), short[1..].to_vec()];
                cuts.push(Cut { heads, tails, head_word });
            }
        }
        for left in 1..one.len().min(LONGEST_HEAD + 1) {
            for right in 1..other.len().min(LONGEST_HEAD + 1) {
                let head_word = self.shortest.word(&one[..left], budget)?.unwrap_or_default();
                let heads = [one[..left].to_vec(), other[..right].to_vec()];
                let tails = [one[left..].to_vec(), other[right..].to_vec()];
                cuts.push(Cut { heads, tails, head_word });
            }
        }
        Ok(cuts)
    }

    /// The two pairs of the first cut that short words bear out.
    fn split(&mut self, pair: &Pair, budget: &mut Budget) -> Work<Option<[Pair; 2]>> {
        let [one, other] = &pair.forms;
        if one.len() <= 1 || other.len() <= 1 || (one[0].terminal().is_some() && other[0].terminal().is_some()) {
            return Ok(None);
        }
        for Cut { heads, tails, head_word } in self.cuts(one, other, budget)? {
            if self.oracle.seem_equal(&heads, budget)? && self.oracle.seem_equal(&tails, budget)? {
                let tail_word = self.shortest.word(&tails[0], budget)?.unwrap_or_default();
                let first =
                    Pair { forms: heads, before: pair.before.clone(), after: [&tail_word[..], &pair.after].concat() };
                let second =
                    Pair { forms: tails, before: [&pair.before[..], &head_word].concat(), after: pair.after.clone() };
                return Ok(Some([first, second]));
            }
        }
        Ok(None)
    }
}
