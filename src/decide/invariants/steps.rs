//! Holds the claims against one rule or move at a time, as an induction on paper does.
//!
//! A step makes words out of claimed ones: a rule joins them, a move extends them, and a machine's start makes one out
//! of nothing. If each step keeps the claims, they hold everything that can occur. If each claimed word is also made by
//! some step, they hold nothing else, by induction on its length. That induction needs each step to shorten the word,
//! so it is not used where steps that add no letter form a cycle. Each step costs one full comparison.

use super::claims::{Fault, Spelling, before, moves_of};
use crate::decide::{Description, Evidence, Finding, compare};
use crate::model::cfg::{Transducer, as_form, variables_in};
use crate::model::pda::Move;
use crate::model::{Cfg, Item, Model, Operation, Set, State, Word, graph, symbols};
use std::sync::Arc;

/// A model, and the claim for each of its variables or states.
pub struct Claims<'a> {
    pub given: &'a Model,
    pub sets: &'a [&'a Set],
    /// The same sets, ready to be compared.
    pub languages: &'a [Description],
    pub spelling: Option<&'a Spelling>,
}

#[derive(Clone, Copy)]
enum Origin {
    Start,
    /// The rule or move with this position in its list.
    Listed(usize),
}

pub struct Step {
    origin: Origin,
    pub owner: usize,
    pub uses: Vec<usize>,
    /// What it makes of the claimed words, if that can be described.
    made: Option<Set>,
}

/// What the comparison says of one inclusion.
#[derive(Debug, PartialEq)]
pub enum Within {
    Proved,
    Open,
    /// This word lies outside.
    No(Word),
}

impl Claims<'_> {
    pub fn steps(&self) -> Vec<Step> {
        if let Model::Cfg(cfg) = self.given {
            return (0..cfg.rules.len()).map(|index| self.of_rule(cfg, index)).collect();
        }
        let mut at_start = Word::new();
        if let (Model::Pda(pda), Some(spelling)) = (self.given, self.spelling) {
            at_start = spelling.spell(&[], pda.bottom.as_slice());
        }
        let start = |state: &State| Step {
            origin: Origin::Start,
            owner: state.index(),
            uses: Vec::new(),
            made: Some(Set::Word(at_start.clone())),
        };
        let mut steps: Vec<Step> =
            self.given.states().into_iter().flat_map(|states| &states.starts).map(start).collect();
        for (index, step) in moves_of(self.given).iter().enumerate() {
            let from = step.from.index();
            let made = match self.spelling {
                Some(spelling) => after_move(&self.languages[from], step, spelling),
                None => {
                    Some(Set::Built(Operation::Concat, vec![self.sets[from].clone(), Set::Word(step.read.clone())]))
                }
            };
            steps.push(Step { origin: Origin::Listed(index), owner: step.to.index(), uses: vec![from], made });
        }
        steps
    }

    fn of_rule(&self, cfg: &Cfg, index: usize) -> Step {
        let rule = &cfg.rules[index];
        let part = |item: &Item| match *item {
            Item::Terminal(letter) => Set::Word(vec![letter]),
            Item::Variable(variable) => self.sets[variable.index()].clone(),
        };
        let parts = [Set::Word(Word::new())].into_iter().chain(rule.body.iter().map(part));
        Step {
            origin: Origin::Listed(index),
            owner: rule.head.index(),
            uses: variables_in(&rule.body).map(|used| used.index()).collect(),
            made: Some(Set::Built(Operation::Concat, parts.collect())),
        }
    }

    /// Whether all that the step makes is claimed.
    pub fn is_kept_by(&self, step: &Step) -> Within {
        let Some(made) = &step.made else { return Within::Open };
        within(made, self.sets[step.owner], &self.languages[step.owner])
    }

    /// The fault of a step that makes a word which is not claimed.
    pub fn fault(&self, step: &Step, word: Word) -> Fault {
        let Origin::Listed(index) = step.origin else { return Fault::AtStart(word) };
        let from = moves_of(self.given).get(index).and_then(|own| before(own, &word, self.spelling));
        Fault::Breaks { step: index, from: from.unwrap_or_default(), word }
    }

    /// Whether all that is claimed for `owner` is made by one of the steps.
    pub fn is_made_by(&self, owner: usize, steps: &[Step]) -> Within {
        let parts = steps.iter().filter(|step| step.owner == owner).map(|step| step.made.clone());
        let Some(parts) = parts.collect::<Option<Vec<Set>>>() else { return Within::Open };
        if parts.is_empty() {
            return Within::Open;
        }
        let made = Set::Built(Operation::Union, parts);
        within(self.sets[owner], &made, &self.languages[owner].sibling(Model::Set(made.clone())))
    }

    /// Whether a word could be made out of itself, in which case being made shows nothing.
    pub fn has_idle_cycle(&self) -> bool {
        let mut edges = vec![Vec::new(); self.sets.len()];
        if let Model::Cfg(cfg) = self.given {
            // What counts is whether the claim has ε, whatever the variable derives.
            let may_vanish: Vec<bool> = self.languages.iter().map(|own| own.test(&[]).known() != Some(false)).collect();
            for rule in &cfg.rules {
                let lasting: Vec<Item> = rule.body.iter().copied().filter(|item| !item.is_in(&may_vanish)).collect();
                // These are the items that could derive the whole word, while the others vanish.
                let whole: &[Item] = match lasting.len() {
                    0 => &rule.body,
                    1 => &lasting,
                    _ => &[],
                };
                edges[rule.head.index()].extend(variables_in(whole).map(|used| used.index()));
            }
        }
        for step in moves_of(self.given).iter().filter(|step| step.read.is_empty()) {
            edges[step.to.index()].push(step.from.index());
        }
        graph::cyclic(&edges).contains(&true)
    }
}

/// One set is within another exactly if adding it changes nothing. `language` is that of `outer`.
fn within(inner: &Set, outer: &Set, language: &Description) -> Within {
    let both = Set::Built(Operation::Union, vec![outer.clone(), inner.clone()]);
    match compare(language, &language.sibling(Model::Set(both))) {
        Finding::Same(Evidence::Proof(_)) => Within::Proved,
        Finding::Same(Evidence::Slices { .. } | Evidence::Fingerprints { .. } | Evidence::Words { .. })
        | Finding::Undecided(_) => Within::Open,
        Finding::Different(difference) => difference.extra.into_iter().next().map_or(Within::Open, Within::No),
    }
}

/// The pairs of input and stack that a move leads to from the claimed ones, if those have a grammar.
fn after_move(claim: &Description, step: &Move, spelling: &Spelling) -> Option<Set> {
    let separator = spelling.separator;
    // The transducer copies the input in its first state and the rest of the stack in its last. Between them it pops.
    let input = State::new(0);
    let popped = |count: usize| State::new(1 + count);
    let rest = popped(step.pop.len());
    let mut moves = vec![(input, separator, Some(separator), popped(0))];
    for (count, top) in step.pop.iter().enumerate() {
        moves.push((popped(count), spelling.stack[top.index()], None, popped(count + 1)));
    }
    for letter in symbols(claim.size).filter(|&letter| letter != separator) {
        moves.extend([input, rest].map(|state| (state, letter, Some(letter), state)));
    }
    let accepting = (0..=rest.index()).map(|state| state == rest.index()).collect();
    let transducer = Transducer { start: input, accepting, moves };
    let shortened = claim.grammar()?.transduce(&transducer, &mut claim.limits.search()).ok()?;
    let middle = as_form(&spelling.spell(&step.read, &step.push));
    let widened = |item: &Item| if *item == Item::Terminal(separator) { middle.clone() } else { vec![*item] };
    Some(Set::Named(Arc::new(Model::Cfg(shortened.map_bodies(|body| body.iter().flat_map(widened).collect())))))
}
