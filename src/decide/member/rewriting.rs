//! Derivations in grammars of types 0 and 1, by searching sentential forms.
//!
//! Where no rule shortens a form the search is finite and decides. Otherwise forms may be a little longer than the
//! word, and failing to find a derivation proves nothing unless no form had to be left out.

use crate::model::cfg::{as_form, as_word};
use crate::model::{Budget, Exhausted, Grammar, Interner, Item, Production, Symbol, Word, Work, graph};

/// Where rules can shorten a form, it may be half as long again as the word, and have this many symbols more.
const SPARE_SYMBOLS: usize = 5;
/// The search from the word back to the start gets this part of what is left. The search forwards gets the rest.
const BACKWARD_PART: u64 = 6;
/// A new form is allocated, and each of its items is copied and hashed.
const WORK_OF_A_FORM: usize = 16;
const WORK_OF_AN_ITEM: usize = 2;

pub struct Derived {
    pub words: Vec<Word>,
    /// No other word up to the length can be derived.
    pub complete: bool,
}

struct Search {
    forms: Interner<Vec<Item>>,
    parents: Vec<usize>,
    complete: bool,
}

/// What a search does with a form.
#[derive(Clone, Copy)]
enum Fate {
    Followed,
    /// It cannot lead to a word that is sought.
    Hopeless,
    /// It is left out although it might lead to one.
    TooLong,
}

/// Searches breadth first from `start` until `goal` appears.
fn search(
    grammar: &Grammar,
    start: Vec<Item>,
    goal: Option<&[Item]>,
    fate: impl Fn(&[Item]) -> Fate,
    budget: &mut Budget,
) -> Work<Search> {
    let mut found = Search { forms: Interner::default(), parents: vec![0], complete: true };
    found.forms.intern(start);
    for entry in 0.. {
        let Some(form) = found.forms.get(entry).cloned() else { break };
        if goal.is_some_and(|goal| found.forms.find(goal).is_some()) {
            break;
        }
        budget.spend(form.len() * grammar.productions.len())?;
        for (_, _, next) in grammar.steps(&form) {
            budget.spend(WORK_OF_A_FORM + WORK_OF_AN_ITEM * next.len())?;
            match fate(&next) {
                Fate::Followed => {
                    if found.forms.insert(next) {
                        found.parents.push(entry);
                    }
                }
                Fate::Hopeless => {}
                Fate::TooLong => found.complete = false,
            }
        }
    }
    Ok(found)
}

impl Search {
    /// The forms from `goal` back to the start.
    fn path_from(&self, goal: &[Item]) -> Option<Vec<Vec<Item>>> {
        let entries = graph::path_to_root(&self.parents, self.forms.find(goal)?);
        Some(entries.map(|entry| self.forms[entry].clone()).collect())
    }
}

/// Searches from the start variable for words up to a length.
fn forward(grammar: &Grammar, length: usize, goal: Option<&[Item]>, budget: &mut Budget) -> Work<Search> {
    // The items that no rule can make fewer: a form with more of them than the word is long leads nowhere.
    let never_fewer = |counts: &dyn Fn(&Item) -> bool| {
        let count = |form: &[Item]| form.iter().filter(|item| counts(item)).count();
        grammar.productions.iter().all(|rule| count(&rule.right) >= count(&rule.left))
    };
    let shrinking: Vec<&Production> =
        grammar.productions.iter().filter(|rule| rule.right.len() < rule.left.len()).collect();
    let lasting = |item: &Item| item.terminal().is_some() || shrinking.iter().all(|rule| !rule.left.contains(item));
    let monotone = grammar.shrinking_rule().is_none();
    let by_lasting = never_fewer(&lasting);
    let by_terminals = never_fewer(&|item| item.terminal().is_some());
    let fate = |form: &[Item]| {
        let counted =
            |item: &&Item| monotone || (by_lasting && lasting(item)) || (by_terminals && item.terminal().is_some());
        if form.iter().filter(counted).count() > length {
            Fate::Hopeless
        } else if form.len() > length + length / 2 + SPARE_SYMBOLS {
            Fate::TooLong
        } else {
            Fate::Followed
        }
    };
    search(grammar, vec![Item::Variable(grammar.start)], goal, fate, budget)
}

pub fn derive_up_to(grammar: &Grammar, length: usize, budget: &mut Budget) -> Work<Derived> {
    let found = forward(grammar, length, None, budget)?;
    let words = found.forms.iter().filter(|form| form.len() <= length).filter_map(|form| as_word(form)).collect();
    Ok(Derived { words, complete: found.complete })
}

/// A derivation of the word, or `None` if there is certainly none.
pub fn derivation(grammar: &Grammar, word: &[Symbol], budget: &mut Budget) -> Work<Option<Vec<Vec<Item>>>> {
    let form = as_form(word);
    let start = [Item::Variable(grammar.start)];
    if grammar.shrinking_rule().is_none() && !word.is_empty() {
        let undo = |rule: &Production| Production { left: rule.right.clone(), right: rule.left.clone() };
        let productions = grammar.productions.iter().filter(|rule| !rule.right.is_empty()).map(undo).collect();
        let undoing = Grammar { productions, ..grammar.clone() };
        let backward = budget.lend_times(1, budget.left() / BACKWARD_PART, |budget| {
            search(&undoing, form.clone(), Some(&start), |_| Fate::Followed, budget)
        });
        if let Ok(found) = backward {
            return Ok(found.path_from(&start));
        }
    }
    let found = forward(grammar, word.len(), Some(&form), budget)?;
    match found.path_from(&form) {
        Some(path) => Ok(Some(path.into_iter().rev().collect())),
        None if found.complete => Ok(None),
        None => Err(Exhausted),
    }
}

pub fn derives(grammar: &Grammar, word: &[Symbol], budget: &mut Budget) -> Work<bool> {
    Ok(derivation(grammar, word, budget)?.is_some())
}
