//! Samples for context-free grammars: a word for each rule, one for each rule inside each rule, and random ones.
//!
//! Words are made from each grammar and parsed by the other. A rule that the other grammar has too cannot be what makes
//! a word wrong, so the work goes to the others, and first to those that look different under any names.

use super::Trial;
use super::suspects::suspects;
use crate::decide::member::{Membership, Tester};
use crate::decide::{Description, Random};
use crate::model::cfg::{Shortest, variable_places};
use crate::model::{Budget, Cfg, Exhausted, Item, Model, Rule, Variable, Word, Work};

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A longer word would take too long to parse.
const LONGEST_WORD: usize = 2_000;
/// So many random words are made for each rank of suspicion and each side.
const RANDOM_WORDS: usize = 600;
/// A random word is at least as long as the compared ones, and climbs through up to this many more rules.
const MOST_EXTRA_CLIMBS: usize = 12;
/// A random word expands up to this many variables by random rules, and the rest by their shortest words.
const MOST_RANDOM_RULES: usize = 10;

/// A step copies the form, and so many items make a unit of work. A random step also passes over it once more.
const COPIED_TO_A_UNIT: usize = 8;
const SEARCHED_TO_A_UNIT: usize = 4;
/// The random words are the same in every run.
const SEED: u64 = 5;

/// A rule, and a place in its right side.
type Use = (usize, usize);

/// Makes words whose derivations use chosen rules.
pub struct Deriver<'a> {
    cfg: &'a Cfg,
    shortest: Shortest<'a>,
    rules_of: Vec<Vec<usize>>,
    uses: Vec<Vec<Use>>,
    /// For each variable, the use through which the start variable reaches it with the fewest letters around it.
    nearest: Vec<Option<Use>>,
}

impl<'a> Deriver<'a> {
    /// The grammar must be reduced.
    pub fn new(cfg: &'a Cfg) -> Deriver<'a> {
        let mut rules_of = vec![Vec::new(); cfg.names.len()];
        let mut uses = vec![Vec::new(); cfg.names.len()];
        for (index, rule) in cfg.rules.iter().enumerate() {
            rules_of[rule.head.index()].push(index);
            for (place, variable) in variable_places(&rule.body) {
                uses[variable.index()].push((index, place));
            }
        }
        let shortest = cfg.shortest();
        let nearest = nearest_uses(cfg, &shortest, &rules_of);
        Deriver { cfg, shortest, rules_of, uses, nearest }
    }

    /// The right side of a use's rule, with `form` in its place.
    fn put(&self, form: &[Item], (rule, place): Use) -> (Variable, Vec<Item>) {
        let Rule { head, body } = &self.cfg.rules[rule];
        (*head, [&body[..place], form, &body[place + 1..]].concat())
    }

    /// The shortest word in which `variable` derives `form`.
    fn word(&self, (mut variable, mut form): (Variable, Vec<Item>), budget: &mut Budget) -> Work<Option<Word>> {
        while let Some(outer) = self.nearest[variable.index()] {
            budget.spend(1 + form.len() / COPIED_TO_A_UNIT)?;
            (variable, form) = self.put(&form, outer);
        }
        if self.shortest.length(&form).is_none_or(|length| length > LONGEST_WORD) {
            return Ok(None);
        }
        self.shortest.word(&form, budget)
    }

    pub fn word_through(&self, rule: usize, budget: &mut Budget) -> Work<Option<Word>> {
        let Rule { head, body } = &self.cfg.rules[rule];
        self.word((*head, body.clone()), budget)
    }

    /// Each way in which the rule lies directly inside another, or another inside it.
    fn nestings(&self, rule: usize) -> impl Iterator<Item = (usize, Use)> {
        let own = &self.cfg.rules[rule];
        let around = self.uses[own.head.index()].iter().map(move |&outer| (rule, outer));
        let inside = variable_places(&own.body).flat_map(move |(place, variable)| {
            self.rules_of[variable.index()].iter().map(move |&inner| (inner, (rule, place)))
        });
        around.chain(inside)
    }

    /// A word through the rule, in a random context, of at least `least` letters if climbing gets that far.
    pub fn random_word(
        &self,
        rule: usize,
        least: usize,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Work<Option<Word>> {
        let Rule { head, body } = &self.cfg.rules[rule];
        let mut variable = *head;
        let mut form = self.expanded(body.clone(), random, budget)?;
        let mut climbs = random.below(MOST_EXTRA_CLIMBS + 1);
        for _ in 0..LONGEST_WORD {
            let uses = &self.uses[variable.index()];
            budget.spend(1 + form.len() / SEARCHED_TO_A_UNIT)?;
            let is_long_enough = self.shortest.length(&form).is_some_and(|length| length >= least);
            if uses.is_empty() || (is_long_enough && climbs == 0) {
                break;
            }
            if is_long_enough {
                climbs -= 1;
            }
            (variable, form) = self.put(&form, uses[random.below(uses.len())]);
        }
        let form = self.expanded(form, random, budget)?;
        self.word((variable, form), budget)
    }

    /// The form after a random number of random steps.
    fn expanded(&self, mut form: Vec<Item>, random: &mut Random, budget: &mut Budget) -> Work<Vec<Item>> {
        for _ in 0..random.below(MOST_RANDOM_RULES + 1) {
            budget.spend(1 + form.len() / SEARCHED_TO_A_UNIT)?;
            let places: Vec<(usize, Variable)> = variable_places(&form).collect();
            if places.is_empty() {
                break;
            }
            let (place, variable) = places[random.below(places.len())];
            let rules = &self.rules_of[variable.index()];
            form.splice(place..=place, self.cfg.rules[rules[random.below(rules.len())]].body.iter().copied());
        }
        Ok(form)
    }

    /// Passes on words for the chosen rules, from the plainest to the most random, until `take` or the budget says
    /// stop.
    pub fn cover(
        &self,
        rules: &[usize],
        least: usize,
        budget: &mut Budget,
        mut take: impl FnMut(Word, &mut Budget) -> Work<()>,
    ) -> Work<()> {
        let mut offer = |word: Option<Word>, budget: &mut Budget| match word {
            Some(word) => take(word, budget),
            None => Ok(()),
        };
        for &rule in rules {
            offer(self.word_through(rule, budget)?, budget)?;
        }
        for (inner, outer) in rules.iter().flat_map(|&rule| self.nestings(rule)) {
            offer(self.word(self.put(&self.cfg.rules[inner].body, outer), budget)?, budget)?;
        }
        let random = &mut Random::new(SEED);
        for (round, &rule) in rules.iter().cycle().take(RANDOM_WORDS).enumerate() {
            // The context around the climb has letters too, so every other word does not climb for length.
            let least = if (round / rules.len()).is_multiple_of(2) { least } else { 0 };
            offer(self.random_word(rule, least, random, budget)?, budget)?;
        }
        Ok(())
    }
}

/// Dijkstra's algorithm from the start variable.
fn nearest_uses(cfg: &Cfg, shortest: &Shortest, rules_of: &[Vec<usize>]) -> Vec<Option<Use>> {
    let mut nearest = vec![None; cfg.names.len()];
    let mut done = vec![false; cfg.names.len()];
    let mut ready = BinaryHeap::from([Reverse((0usize, cfg.start, None))]);
    while let Some(Reverse((around, variable, way))) = ready.pop() {
        if done[variable.index()] {
            continue;
        }
        done[variable.index()] = true;
        nearest[variable.index()] = way;
        for &index in &rules_of[variable.index()] {
            let rule = &cfg.rules[index];
            let whole = shortest.length(&rule.body).unwrap_or(usize::MAX);
            for (place, inner) in variable_places(&rule.body) {
                let beside = whole.saturating_sub(shortest.length(&rule.body[place..=place]).unwrap_or(0));
                ready.push(Reverse((around.saturating_add(beside), inner, Some((index, place)))));
            }
        }
    }
    nearest
}

/// Tries the rules of whichever sides are context-free. Each rank of suspicion gets `work` times `factor`.
pub fn try_grammars(trial: &mut Trial, answer: &Description, factor: u64) {
    let reference = trial.reference;
    let of_reference = grammar_of(reference);
    let of_answer = grammar_of(answer);
    let sides = [
        (Source::Reference, &of_reference, &of_answer, answer),
        (Source::Answer, &of_answer, &of_reference, reference),
    ];
    for (source, own, other_grammar, other) in sides {
        let Some(cfg) = own else { continue };
        let deriver = Deriver::new(cfg);
        let tester = other.tester();
        for rules in suspects(cfg, other_grammar.as_ref()) {
            let least = trial.depth + 1;
            let take = |word, budget: &mut Budget| try_word(trial, word, source, &tester, budget);
            // An error only ends this rank, whether enough was found or its budget ran out.
            _ = deriver.cover(&rules, least, &mut reference.limits.times(factor), take);
        }
    }
}

/// The side from whose grammar a word was made.
#[derive(Clone, Copy)]
enum Source {
    Reference,
    Answer,
}

fn grammar_of(language: &Description) -> Option<Cfg> {
    // As written, two grammars share more rules than once each is simplified.
    if let Model::Cfg(cfg) = &language.model {
        return Some(cfg.reduced());
    }
    language.grammar().map(Cfg::reduced)
}

/// `other` tests the side that the word was not made from.
fn try_word(trial: &mut Trial, word: Word, source: Source, other: &Tester, budget: &mut Budget) -> Work<()> {
    if trial.has_enough() {
        return Err(Exhausted);
    }
    if !trial.take_up(&word) {
        return Ok(());
    }
    match (source, other.test_within(&word, budget)) {
        (_, Membership::Unknown) => {}
        (Source::Reference, in_answer) => trial.record(&word, Membership::Yes, in_answer),
        (Source::Answer, in_reference) => trial.record(&word, in_reference, Membership::Yes),
    }
    Ok(())
}
