//! Earley's recogniser, which takes any grammar as it stands. Cubic at worst.
//!
//! For each position it keeps the rules that are under way there, each with how far it has come and where it began.
//! Only rules that derive some word are started, so a position has items exactly if the prefix before it can be
//! continued.

use crate::model::{Budget, Cfg, Item, Symbol, Variable, Work};
use rustc_hash::FxHashSet;

/// An item that waits for a variable is kept to the end and sorted, which is this much work more.
const WORK_OF_A_WAIT: usize = 2;

/// A rule under way: `dot` of its items have been read, from the position `origin` on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Dotted {
    rule: u32,
    dot: u32,
    origin: u32,
}

pub struct Parser<'a> {
    cfg: &'a Cfg,
    /// For each variable, its rules that can take part in a derivation.
    rules: Vec<Vec<u32>>,
    nullable: Vec<bool>,
}

pub struct Parse {
    pub accepted: bool,
    /// The length of the longest prefix that some word of the grammar starts with.
    pub read: usize,
    /// What can follow that prefix.
    pub expected: Vec<Symbol>,
}

impl<'a> Parser<'a> {
    pub fn new(cfg: &'a Cfg) -> Self {
        let shortest = cfg.shortest();
        let mut rules = vec![Vec::new(); cfg.names.len()];
        for (index, rule) in cfg.rules.iter().enumerate().filter(|(_, rule)| shortest.length(&rule.body).is_some()) {
            rules[rule.head.index()].push(index as u32);
        }
        let nullable =
            cfg.variables().map(|variable| shortest.length(&[Item::Variable(variable)]) == Some(0)).collect();
        Parser { cfg, rules, nullable }
    }

    pub fn accepts(&self, word: &[Symbol], budget: &mut Budget) -> Work<bool> {
        Ok(self.parse(word, budget)?.accepted)
    }

    pub fn parse(&self, word: &[Symbol], budget: &mut Budget) -> Work<Parse> {
        // For each finished position, the items that wait for a variable there, sorted by that variable.
        let mut waiting: Vec<Vec<(Variable, Dotted)>> = Vec::new();
        let predict = |variable: Variable, at: usize| {
            self.rules[variable.index()].iter().map(move |&rule| Dotted { rule, dot: 0, origin: at as u32 })
        };
        let mut pending: Vec<Dotted> = predict(self.cfg.start, 0).collect();
        let mut seen = FxHashSet::default();
        // The last position at which each variable's rules were started.
        let mut predicted = vec![usize::MAX; self.rules.len()];
        loop {
            let position = waiting.len();
            let mut scanned = Vec::new();
            let mut waits = Vec::new();
            let mut expected = Vec::new();
            let mut complete = false;
            seen.clear();
            while let Some(item) = pending.pop() {
                budget.spend(1)?;
                if !seen.insert(item) {
                    continue;
                }
                let rule = &self.cfg.rules[item.rule as usize];
                let advanced = Dotted { dot: item.dot + 1, ..item };
                match rule.body.get(item.dot as usize) {
                    Some(&Item::Terminal(symbol)) if word.get(position) == Some(&symbol) => scanned.push(advanced),
                    Some(&Item::Terminal(symbol)) => expected.push(symbol),
                    Some(&Item::Variable(variable)) => {
                        budget.spend(WORK_OF_A_WAIT)?;
                        waits.push((variable, advanced));
                        if predicted[variable.index()] != position {
                            predicted[variable.index()] = position;
                            pending.extend(predict(variable, position));
                        }
                        // Stepping over a nullable variable at once makes completions within one position needless.
                        if self.nullable[variable.index()] {
                            pending.push(advanced);
                        }
                    }
                    None => {
                        complete |= rule.head == self.cfg.start && item.origin == 0;
                        if let Some(earlier) = waiting.get(item.origin as usize) {
                            pending.extend(waiting_for(rule.head, earlier));
                        }
                    }
                }
            }
            if scanned.is_empty() {
                expected.sort();
                expected.dedup();
                return Ok(Parse { accepted: complete && position == word.len(), read: position, expected });
            }
            waits.sort_unstable_by_key(|&(variable, _)| variable);
            waiting.push(waits);
            pending = scanned;
        }
    }
}

/// The items that go on after a variable, among the sorted ones that wait at a position.
fn waiting_for(variable: Variable, waits: &[(Variable, Dotted)]) -> impl Iterator<Item = Dotted> {
    let first = waits.partition_point(|&(awaited, _)| awaited < variable);
    waits[first..].iter().take_while(move |&&(awaited, _)| awaited == variable).map(|&(_, item)| item)
}
