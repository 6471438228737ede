//! Shrinks a grammar without changing its language, which speeds up slices and lets proofs see its shape.
//!
//! It drops useless symbols and cycles of unit rules, writes out variables that have one short rule, and merges
//! variables with the same rules. That is repeated while it removes a variable. Each round keeps the language, so it
//! may stop wherever the budget does.

use super::{Cfg, Item, Rule, variables_in};
use crate::model::{Budget, Interner, Variable, Work, graph};

/// Inlining stops at bodies of this length, so that doubling chains stay small.
const LONGEST_INLINED: usize = 24;
/// A round of simplifying copies each item of the grammar several times.
const WORK_OF_SIMPLIFYING_AN_ITEM: usize = 8;
/// A round of refining the classes copies, sorts and hashes each item.
const WORK_OF_CLASSIFYING_AN_ITEM: usize = 4;

impl Cfg {
    /// As simple as the budget allows.
    pub fn simplified(&self, budget: &mut Budget) -> Cfg {
        let mut cfg = self.trimmed().without_unit_cycles();
        while budget.spend(cfg.size() * WORK_OF_SIMPLIFYING_AN_ITEM).is_ok() {
            let inlined = cfg.inlined();
            let next = inlined.merged(budget).unwrap_or(inlined);
            if next.names.len() == cfg.names.len() {
                break;
            }
            cfg = next;
        }
        cfg
    }

    /// Replaces the variables of each class by the first of them.
    pub fn quotient(&self, class: &[usize]) -> Cfg {
        let first: Vec<usize> = graph::members(class).iter().map(|members| members[0]).collect();
        let rename = |variable: Variable| Variable::new(first[class[variable.index()]]);
        let rule = |rule: &Rule| Rule {
            head: rename(rule.head),
            body: rule.body.iter().map(|item| item.renamed(rename)).collect(),
        };
        Cfg { start: rename(self.start), ..self.with_rules(self.rules.iter().map(rule).collect()) }.deduplicated()
    }

    pub fn without_unit_cycles(&self) -> Cfg {
        let units = self.unit_edges();
        self.quotient(&graph::components(&units)).reduced()
    }

    /// The coarsest classes in which variables have the same rules up to classes. Such variables derive the same
    /// words. Quadratic on long chains.
    pub fn equal_variables(&self, budget: &mut Budget) -> Work<Vec<usize>> {
        let bodies = self.bodies();
        let mut class = vec![0; self.names.len()];
        let mut count = 1;
        loop {
            budget.spend(self.size() * WORK_OF_CLASSIFYING_AN_ITEM)?;
            let mut signatures = Interner::default();
            let abstracted = |body: &&[Item]| -> Vec<Item> {
                body.iter().map(|item| item.renamed(|variable| Variable::new(class[variable.index()]))).collect()
            };
            let classify = |variable: Variable| {
                let mut signature: Vec<Vec<Item>> = bodies[variable.index()].iter().map(abstracted).collect();
                signature.sort();
                signature.dedup();
                signatures.intern((class[variable.index()], signature))
            };
            class = self.variables().map(classify).collect();
            if signatures.len() == count {
                return Ok(class);
            }
            count = signatures.len();
        }
    }

    pub fn merged(&self, budget: &mut Budget) -> Work<Cfg> {
        Ok(self.quotient(&self.equal_variables(budget)?).reduced())
    }

    /// Writes out each variable that has one short rule, and each that is used once as a whole right side.
    fn inlined(&self) -> Cfg {
        let bodies = self.bodies();
        let single = |variable: usize| bodies[variable].len() == 1 && variable != self.start.index();
        // In a reduced grammar, variables with one rule form no cycle, so this order does the inner ones first.
        let edges = self.edges_within(|rule| if single(rule.head.index()) { &rule.body } else { &[] });
        let mut written: Vec<Option<Vec<Item>>> = vec![None; self.names.len()];
        let expand = |body: &[Item], written: &[Option<Vec<Item>>]| -> Vec<Item> {
            let mut expanded = Vec::with_capacity(body.len());
            for &item in body {
                match item.variable().and_then(|inner| written[inner.index()].as_ref()) {
                    Some(items) => expanded.extend(items),
                    None => expanded.push(item),
                }
            }
            expanded
        };
        let inner_first = graph::members(&graph::components(&edges)).into_iter().flatten();
        for variable in inner_first.filter(|&variable| single(variable)) {
            let body = expand(bodies[variable][0], &written);
            if body.len() <= LONGEST_INLINED {
                written[variable] = Some(body);
            }
        }
        self.map_bodies(|body| expand(body, &written)).deduplicated().reduced().without_lone_units()
    }

    /// Gives the rules of a variable that is used only in one unit rule to that rule's head, its owner. A start
    /// variable that has only a unit rule and is used nowhere gives way to the variable in it.
    fn without_lone_units(mut self) -> Cfg {
        let mut uses = vec![0; self.names.len()];
        for used in self.rules.iter().flat_map(|rule| variables_in(&rule.body)) {
            uses[used.index()] += 1;
        }
        let mut owner: Vec<Option<Variable>> = vec![None; self.names.len()];
        for rule in &self.rules {
            if let [Item::Variable(only)] = rule.body[..] {
                if only != self.start && uses[only.index()] == 1 {
                    owner[only.index()] = Some(rule.head);
                } else if rule.head == self.start && uses[self.start.index()] == 0 {
                    let alone = self.rules.iter().filter(|other| other.head == self.start).count() == 1;
                    if alone {
                        return Cfg { start: only, ..self }.reduced();
                    }
                    // This keeps the start's rules from being counted again at each of its unit rules.
                    uses[self.start.index()] = usize::MAX;
                }
            }
        }
        // An owner that is itself given away waits for the next round.
        for rule in &mut self.rules {
            if let Some(to) = owner[rule.head.index()]
                && owner[to.index()].is_none()
            {
                rule.head = to;
            }
        }
        self.reduced()
    }
}
