//! What each variable can do: derive a word, derive ε, be reached, recur.
//!
//! A rule waits until every variable on its right side is settled, and may then settle its head. The other questions
//! are searches in a graph on the variables. All of it takes time near linear in the grammar's size.

use super::{Cfg, Item, Rule, variables_in};
use crate::model::{Budget, Variable, Word, Work, graph};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// For each variable that derives a word, the length of a shortest one and the rule that it starts with.
pub struct Shortest<'a> {
    cfg: &'a Cfg,
    best: Vec<Option<(usize, usize)>>,
}

impl Shortest<'_> {
    pub fn length(&self, form: &[Item]) -> Option<usize> {
        form.iter().try_fold(0, |sum: usize, item| match item {
            Item::Terminal(_) => Some(sum.saturating_add(1)),
            Item::Variable(variable) => Some(sum.saturating_add(self.best[variable.index()]?.0)),
        })
    }

    /// A shortest word of `form`. It can be exponentially long.
    pub fn word(&self, form: &[Item], budget: &mut Budget) -> Work<Option<Word>> {
        let mut word = Word::new();
        let mut pending: Vec<Item> = form.iter().rev().copied().collect();
        while let Some(item) = pending.pop() {
            budget.spend(1)?;
            match item {
                Item::Terminal(symbol) => word.push(symbol),
                Item::Variable(variable) => match self.best[variable.index()] {
                    None => return Ok(None),
                    Some((0, _)) => {}
                    Some((_, rule)) => pending.extend(self.cfg.rules[rule].body.iter().rev()),
                },
            }
        }
        Ok(Some(word))
    }
}

/// The rules, each waiting for the variables on its right side.
struct Waiting {
    /// For each rule, how many occurrences of variables in it are not settled.
    unsettled: Vec<usize>,
    /// For each occurrence, its rule and the occurrence of the same variable before it.
    uses: Vec<(usize, Option<usize>)>,
    last_use: Vec<Option<usize>>,
}

impl Waiting {
    fn new(cfg: &Cfg) -> Waiting {
        let mut unsettled = vec![0; cfg.rules.len()];
        let mut uses = Vec::with_capacity(2 * cfg.rules.len());
        let mut last_use = vec![None; cfg.names.len()];
        for (index, rule) in cfg.rules.iter().enumerate() {
            for used in variables_in(&rule.body) {
                unsettled[index] += 1;
                uses.push((index, last_use[used.index()].replace(uses.len())));
            }
        }
        Waiting { unsettled, uses, last_use }
    }

    fn ready_at_once(&self) -> impl Iterator<Item = usize> {
        (0..self.unsettled.len()).filter(|&index| self.unsettled[index] == 0)
    }

    /// Tells `release` each rule that has waited only for this variable.
    fn settle(&mut self, variable: Variable, mut release: impl FnMut(usize)) {
        let mut next = self.last_use[variable.index()];
        while let Some(occurrence) = next {
            let (rule, earlier) = self.uses[occurrence];
            self.unsettled[rule] -= 1;
            if self.unsettled[rule] == 0 {
                release(rule);
            }
            next = earlier;
        }
    }
}

impl Cfg {
    /// Knuth's generalisation of Dijkstra's algorithm.
    pub fn shortest(&self) -> Shortest<'_> {
        let mut shortest = Shortest { cfg: self, best: vec![None; self.names.len()] };
        let mut waiting = Waiting::new(self);
        let mut ready: BinaryHeap<_> =
            waiting.ready_at_once().map(|index| Reverse((self.rules[index].body.len(), index))).collect();
        while let Some(Reverse((length, index))) = ready.pop() {
            let head = self.rules[index].head;
            if shortest.best[head.index()].is_none() {
                shortest.best[head.index()] = Some((length, index));
                waiting.settle(head, |user| {
                    ready.extend(shortest.length(&self.rules[user].body).map(|length| Reverse((length, user))));
                });
            }
        }
        shortest
    }

    pub fn nullable(&self) -> Vec<bool> {
        self.deriving_by(|rule| rule.body.iter().all(|item| item.variable().is_some()))
    }

    pub fn generating(&self) -> Vec<bool> {
        self.deriving_by(|_| true)
    }

    /// The variables that derive a word by the allowed rules alone.
    fn deriving_by(&self, is_allowed: impl Fn(&Rule) -> bool) -> Vec<bool> {
        let mut derives = vec![false; self.names.len()];
        let mut waiting = Waiting::new(self);
        let mut ready: Vec<usize> = waiting.ready_at_once().collect();
        while let Some(index) = ready.pop() {
            let rule = &self.rules[index];
            if !derives[rule.head.index()] && is_allowed(rule) {
                derives[rule.head.index()] = true;
                waiting.settle(rule.head, |user| ready.push(user));
            }
        }
        derives
    }

    /// For each variable, the variables in its rules.
    pub fn dependencies(&self) -> Vec<Vec<usize>> {
        self.edges_within(|rule| &rule.body)
    }

    /// The graph of the unit rules.
    pub fn unit_edges(&self) -> Vec<Vec<usize>> {
        self.edges_within(|rule| if rule.is_unit() { &rule.body } else { &[] })
    }

    /// The graph on variables in which each rule leads from its head to the variables in the `part` of it.
    pub fn edges_within(&self, part: impl Fn(&Rule) -> &[Item]) -> Vec<Vec<usize>> {
        let mut edges = vec![Vec::new(); self.names.len()];
        for rule in &self.rules {
            edges[rule.head.index()].extend(variables_in(part(rule)).map(Variable::index));
        }
        edges
    }

    pub fn reachable(&self) -> Vec<bool> {
        graph::reachable(&self.dependencies(), [self.start.index()])
    }

    /// The variables that occur in the derivation of some word.
    pub fn useful(&self) -> Vec<bool> {
        let generating = self.generating();
        let usable = |rule: &Rule| variables_in(&rule.body).all(|variable| generating[variable.index()]);
        let edges = self.edges_within(|rule| if usable(rule) { &rule.body } else { &[] });
        let start = self.start.index();
        let root = if generating[start] { Some(start) } else { None };
        graph::reachable(&edges, root)
    }

    /// The variables from which a terminal can be reached. In a reduced grammar the others derive only ε.
    pub fn solid(&self) -> Vec<bool> {
        let mut users = vec![Vec::new(); self.names.len()];
        for rule in &self.rules {
            for used in variables_in(&rule.body) {
                users[used.index()].push(rule.head.index());
            }
        }
        let with_terminal = self.rules.iter().filter(|rule| rule.body.iter().any(|item| item.terminal().is_some()));
        graph::reachable(&users, with_terminal.map(|rule| rule.head.index()))
    }

    pub fn is_empty(&self) -> bool {
        !self.generating()[self.start.index()]
    }

    /// The length of the longest word, or `None` if there are infinitely many.
    pub fn longest(&self) -> Option<usize> {
        let cfg = self.trimmed();
        let component = graph::components(&cfg.dependencies());
        let mut rules: Vec<&Rule> = cfg.rules.iter().collect();
        rules.sort_by_key(|rule| component[rule.head.index()]);
        let mut longest = vec![0usize; cfg.names.len()];
        for rule in rules {
            let own = component[rule.head.index()];
            if rule.body.len() > 1 && variables_in(&rule.body).any(|variable| component[variable.index()] == own) {
                return None;
            }
            let length = |item: &Item| item.variable().map_or(1, |variable| longest[component[variable.index()]]);
            longest[own] = rule.body.iter().map(length).fold(0, usize::saturating_add).max(longest[own]);
        }
        Some(longest[component[cfg.start.index()]])
    }

    /// A rule through which a variable derives a form that starts with itself.
    pub fn left_recursive_rule(&self) -> Option<usize> {
        let nullable = self.nullable();
        // How many items of a rule can come first: those that may vanish, and one more.
        let corners = |rule: &Rule| {
            let skipped = rule.body.iter().take_while(|item| item.is_in(&nullable)).count();
            rule.body.len().min(skipped + 1)
        };
        let component = graph::components(&self.edges_within(|rule| &rule.body[..corners(rule)]));
        let returns = |rule: &Rule| {
            variables_in(&rule.body[..corners(rule)]).any(|to| component[to.index()] == component[rule.head.index()])
        };
        self.rules.iter().position(returns)
    }

    /// The first rule that fails `fits`. As in the textbooks, `S -> ε` is allowed while S is on no right side.
    pub fn rule_outside_form(&self, fits: impl Fn(&Rule) -> bool) -> Option<usize> {
        let recurs = self.rules.iter().any(|rule| rule.body.contains(&Item::Variable(self.start)));
        let is_excused = |rule: &Rule| !recurs && rule.head == self.start && rule.body.is_empty();
        self.rules.iter().position(|rule| !fits(rule) && !is_excused(rule))
    }
}
