//! One attempt at the classes of equivalent states, as it grows from what a student says of them.

use super::marks::Pair;
use super::paper::{Attempt, Paper};
use crate::model::State;
use crate::notation::page::Phrase;
use std::collections::BTreeSet;

/// Some states, and where they were named.
pub struct Group<'a> {
    pub states: BTreeSet<State>,
    pub phrase: Phrase<'a>,
}

impl Group<'_> {
    /// Whether the two share a state without being the same.
    pub fn overlaps(&self, other: &Group) -> bool {
        self.states != other.states && !self.is_disjoint(other)
    }

    fn is_disjoint(&self, other: &Group) -> bool {
        self.states.is_disjoint(&other.states)
    }

    fn is_apart_from_all(&self, others: &[Group]) -> bool {
        others.iter().all(|other| self.is_disjoint(other))
    }
}

#[derive(Default)]
pub struct Partition<'a> {
    /// No two share a state.
    classes: Vec<Group<'a>>,
    /// The states that are said to differ.
    denials: Vec<Group<'a>>,
    /// The classes that were stated again since the last new one. They belong to the next round, if one starts.
    restated: Vec<Group<'a>>,
    /// Those of the round before, as long as this one only splits them.
    coarser: Vec<Group<'a>>,
    /// All that it was read from.
    pub phrases: Vec<Phrase<'a>>,
}

impl<'a> Partition<'a> {
    pub fn classes(&self) -> &[Group<'a>] {
        &self.classes
    }

    pub fn has_classes(&self) -> bool {
        !self.classes.is_empty()
    }

    /// Makes one class of these states and of all classes that have one of them.
    pub fn join(&mut self, mut group: Group<'a>) {
        while let Some(index) = self.classes.iter().position(|class| !class.is_disjoint(&group)) {
            let earlier = self.classes.remove(index);
            group.states.extend(earlier.states);
            group.phrase = earlier.phrase;
        }
        self.classes.push(group);
    }

    pub fn deny(&mut self, group: Group<'a>) {
        self.denials.push(group);
    }

    /// Classes that split earlier ones start the next round. Those that cut across them start another attempt, and
    /// then the one that they end is given back.
    pub fn add_classes(&mut self, new: Vec<Group<'a>>) -> Option<Partition<'a>> {
        let mut ended = None;
        if new.iter().any(|class| self.classes.iter().any(|earlier| earlier.overlaps(class))) {
            let mut restated = std::mem::take(&mut self.restated);
            restated.retain(|kept| kept.is_apart_from_all(&new));
            if new.iter().all(|class| self.is_refined_by(class)) {
                self.coarser = std::mem::take(&mut self.classes);
            } else {
                ended = Some(std::mem::take(self));
            }
            self.classes = restated;
        }
        for class in new {
            if self.classes.iter().any(|earlier| earlier.states == class.states) {
                self.restated.retain(|earlier| earlier.states != class.states);
                self.restated.push(class);
            } else {
                self.join(class);
            }
        }
        ended
    }

    fn is_refined_by(&self, new: &Group) -> bool {
        self.classes.iter().all(|earlier| new.states.is_subset(&earlier.states) || new.is_disjoint(earlier))
    }

    /// What it claims of each pair of states, if it says anything at all.
    pub fn into_attempt(mut self, reachable: &[bool], paper: &mut Paper) -> Option<Attempt<'a, Vec<Pair>>> {
        let first = self.classes.first().or(self.denials.first())?.phrase;
        // A class that no later round touches stays as it is.
        self.coarser.retain(|old| old.is_apart_from_all(&self.classes));
        self.classes.append(&mut self.coarser);
        for denial in self.denials.iter().filter(|denial| self.contradicts(denial)) {
            paper.conflict(denial.phrase, "these states are also said to be equivalent");
        }
        if self.classes.is_empty() {
            paper.doubt(first, "only pairs that differ are given, so all other pairs were taken to be equivalent");
        }
        Some(Attempt { data: self.pairs(reachable, first), phrases: self.phrases })
    }

    /// Whether a class has both states of a pair that is said to differ. A later class in braces corrects the pair.
    fn contradicts(&self, denial: &Group) -> bool {
        let joins = |class: &Group| {
            let corrects = class.phrase.span().start >= denial.phrase.span().start && class.phrase.has_one_of("{");
            denial.states.is_subset(&class.states) && !corrects
        };
        denial.states.len() == 2 && self.classes.iter().any(joins)
    }

    /// Unreachable states count only if a class has them. `first` is the place of the states that none has.
    fn pairs(&self, reachable: &[bool], first: Phrase) -> Vec<Pair> {
        let class_of = |state: State| self.classes.iter().find(|class| class.states.contains(&state));
        let is_counted = |&state: &State| reachable[state.index()] || class_of(state).is_some();
        let counted: Vec<State> = (0..reachable.len()).map(State::new).filter(is_counted).collect();
        let apart: BTreeSet<&BTreeSet<State>> = self.denials.iter().map(|denial| &denial.states).collect();
        let mut pairs = Vec::new();
        for (index, &one) in counted.iter().enumerate() {
            let own = class_of(one);
            let span = own.map_or(first, |class| class.phrase).span();
            for &other in &counted[index + 1..] {
                let is_equivalent = if self.classes.is_empty() {
                    !apart.contains(&BTreeSet::from([one, other]))
                } else {
                    own.is_some_and(|class| class.states.contains(&other))
                };
                pairs.push(Pair { states: [one, other], is_equivalent, span });
            }
        }
        pairs
    }
}
