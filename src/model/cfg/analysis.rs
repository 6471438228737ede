//! What each variable can do. All of it takes time near linear in the grammar's size.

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
        let (mut word, mut pending): (Word, Vec<Item>) = (Vec::new(), form.iter().rev().copied().collect());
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

impl Cfg {
    /// Knuth's generalisation of Dijkstra's algorithm.
    pub fn shortest(&self) -> Shortest<'_> {
        let mut shortest = Shortest { cfg: self, best: vec![None; self.names.len()] };
        let (mut uses, mut unknown, mut ready) = (vec![Vec::new(); self.names.len()], Vec::new(), BinaryHeap::new());
        for (index, rule) in self.rules.iter().enumerate() {
            unknown.push(variables_in(&rule.body).inspect(|used| uses[used.index()].push(index)).count());
            ready.extend((unknown[index] == 0).then_some(Reverse((rule.body.len(), index))));
        }
        while let Some(Reverse((length, index))) = ready.pop() {
            let head = self.rules[index].head.index();
            if shortest.best[head].is_none() {
                shortest.best[head] = Some((length, index));
                for &user in &uses[head] {
                    unknown[user] -= 1;
                    if unknown[user] == 0 {
                        ready.extend(shortest.length(&self.rules[user].body).map(|length| Reverse((length, user))));
                    }
                }
            }
        }
        shortest
    }

    pub fn nullable(&self) -> Vec<bool> {
        self.shortest().best.iter().map(|best| matches!(best, Some((0, _)))).collect()
    }

    pub fn generating(&self) -> Vec<bool> {
        self.shortest().best.iter().map(Option::is_some).collect()
    }

    /// For each variable, the variables in its rules.
    pub fn dependencies(&self) -> Vec<Vec<usize>> {
        self.edges(|rule| variables_in(&rule.body).collect())
    }

    /// The graph on variables in which each rule leads from its head to the variables that `targets` picks.
    pub fn edges(&self, targets: impl Fn(&Rule) -> Vec<Variable>) -> Vec<Vec<usize>> {
        let mut edges = vec![Vec::new(); self.names.len()];
        for rule in &self.rules {
            edges[rule.head.index()].extend(targets(rule).into_iter().map(Variable::index));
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
        let edges = self.edges(|rule| if usable(rule) { variables_in(&rule.body).collect() } else { Vec::new() });
        graph::reachable(&edges, generating[self.start.index()].then_some(self.start.index()))
    }

    /// The variables from which a terminal can be reached. In a reduced grammar the others derive only ε.
    pub fn solid(&self) -> Vec<bool> {
        let mut users = vec![Vec::new(); self.names.len()];
        for rule in &self.rules {
            variables_in(&rule.body).for_each(|used| users[used.index()].push(rule.head.index()));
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
        let corners = |rule: &Rule| {
            let skipped = rule.body.iter().take_while(|item| item.is_in(&nullable)).count();
            variables_in(&rule.body[..rule.body.len().min(skipped + 1)]).collect::<Vec<_>>()
        };
        let component = graph::components(&self.edges(corners));
        let returns =
            |rule: &Rule| corners(rule).iter().any(|to| component[to.index()] == component[rule.head.index()]);
        self.rules.iter().position(returns)
    }

    /// The first rule that fails `fits`. As in the textbooks, `S -> ε` is allowed while S is on no right side.
    pub fn rule_outside_form(&self, fits: impl Fn(&Rule) -> bool) -> Option<usize> {
        let recurs = self.rules.iter().any(|rule| rule.body.contains(&Item::Variable(self.start)));
        self.rules.iter().position(|rule| !fits(rule) && (recurs || rule.head != self.start || !rule.body.is_empty()))
    }
}
