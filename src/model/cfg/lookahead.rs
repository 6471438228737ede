//! FIRST, FOLLOW and the table of a predictive parser.
//!
//! Each family of sets is the least solution of the textbook's equations, reached by applying every rule until nothing
//! grows. A round takes time linear in the grammar times the alphabet, and there is at most one for each variable.

use super::{Cfg, Item, Rule};
use crate::model::{Budget, Dfa, Symbol, Variable, Word, Work};
use std::collections::{BTreeMap, BTreeSet};

/// An entry of the table is a node in two trees, beside the copy of its rule.
const WORK_OF_AN_ENTRY: usize = 8;
/// A set may hold `Empty` and `End` beside the symbols.
const OTHER_LOOKAHEADS: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lookahead {
    Symbol(Symbol),
    /// In FIRST: the empty word can be derived.
    Empty,
    /// In FOLLOW: the input may end.
    End,
}

/// A set for each variable.
pub type Lookaheads = Vec<BTreeSet<Lookahead>>;

/// The rules that may be chosen for a variable when something comes next.
pub type Predictions = BTreeMap<(Variable, Lookahead), BTreeSet<Rule>>;

/// FIRST of a form, given that of each variable.
pub fn first_of(form: &[Item], first: &Lookaheads) -> BTreeSet<Lookahead> {
    let mut set = BTreeSet::new();
    for item in form {
        match *item {
            Item::Terminal(symbol) => set.extend([Lookahead::Symbol(symbol)]),
            Item::Variable(variable) => set.extend(&first[variable.index()]),
        }
        if !set.remove(&Lookahead::Empty) {
            return set;
        }
    }
    set.insert(Lookahead::Empty);
    set
}

/// What can come first where a form stands at the end of a rule for `head`.
pub fn next_of(form: &[Item], head: Variable, first: &Lookaheads, follow: &Lookaheads) -> BTreeSet<Lookahead> {
    let mut set = first_of(form, first);
    if set.remove(&Lookahead::Empty) {
        set.extend(&follow[head.index()]);
    }
    set
}

impl Cfg {
    /// What the rules put into each FIRST set, given the sets so far.
    pub fn first_step(&self, first: &Lookaheads) -> Lookaheads {
        let mut next = vec![BTreeSet::new(); self.names.len()];
        for rule in &self.rules {
            next[rule.head.index()].extend(first_of(&rule.body, first));
        }
        next
    }

    /// What the start and the rules put into each FOLLOW set, given the sets so far.
    pub fn follow_step(&self, first: &Lookaheads, follow: &Lookaheads) -> Lookaheads {
        let mut next = vec![BTreeSet::new(); self.names.len()];
        next[self.start.index()].insert(Lookahead::End);
        for rule in &self.rules {
            for (place, item) in rule.body.iter().enumerate() {
                if let Item::Variable(variable) = item {
                    next[variable.index()].extend(next_of(&rule.body[place + 1..], rule.head, first, follow));
                }
            }
        }
        next
    }

    fn least_solution(&self, step: impl Fn(&Lookaheads) -> Lookaheads, budget: &mut Budget) -> Work<Lookaheads> {
        let longest = self.rules.iter().map(|rule| rule.body.len()).max().unwrap_or(0);
        let mut sets = vec![BTreeSet::new(); self.names.len()];
        loop {
            budget.spend(self.size().saturating_mul(longest + 1).saturating_mul(self.width() + OTHER_LOOKAHEADS))?;
            let next = step(&sets);
            if next == sets {
                return Ok(sets);
            }
            sets = next;
        }
    }

    pub fn first(&self, budget: &mut Budget) -> Work<Lookaheads> {
        self.least_solution(|first| self.first_step(first), budget)
    }

    pub fn follow(&self, first: &Lookaheads, budget: &mut Budget) -> Work<Lookaheads> {
        self.least_solution(|follow| self.follow_step(first, follow), budget)
    }

    /// A shortest word of a variable among those that start with a symbol.
    pub fn word_starting_with(&self, variable: Variable, symbol: Symbol, budget: &mut Budget) -> Work<Option<Word>> {
        let step = |&has_started: &bool, next: Symbol| if has_started || next == symbol { Some(true) } else { None };
        let starting = Dfa::explore(self.width(), false, step, |&has_started| has_started, budget)?;
        let words = Cfg { start: variable, ..self.clone() }.intersect(&starting, budget)?;
        words.shortest().word(&[Item::Variable(words.start)], budget)
    }

    pub fn predictions(&self, budget: &mut Budget) -> Work<Predictions> {
        let first = self.first(budget)?;
        let follow = self.follow(&first, budget)?;
        let mut table = Predictions::new();
        for rule in &self.rules {
            for next in next_of(&rule.body, rule.head, &first, &follow) {
                budget.spend(WORK_OF_AN_ENTRY + rule.body.len())?;
                table.entry((rule.head, next)).or_default().insert(rule.clone());
            }
        }
        Ok(table)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Grammar;
    use crate::testing::{any_cfg, seeded};
    use proptest::prelude::*;

    /// The forms that a variable derives without growing beyond a few items.
    fn forms(cfg: &Cfg, variable: Variable) -> BTreeSet<Vec<Item>> {
        let grammar = Grammar::from(cfg);
        let mut seen = BTreeSet::from([vec![Item::Variable(variable)]]);
        let mut pending: Vec<Vec<Item>> = seen.iter().cloned().collect();
        while let Some(form) = pending.pop() {
            let next = grammar.steps(&form).map(|(_, _, next)| next).filter(|next| next.len() <= 4);
            pending.extend(next.filter(|next| seen.insert(next.clone())).collect::<Vec<_>>());
        }
        seen
    }

    proptest! {
        #![proptest_config(seeded(40))]

        #[test]
        fn the_sets_hold_what_short_derivations_show(cfg in any_cfg()) {
            let budget = &mut Budget::new(1 << 20);
            let first = cfg.first(budget).unwrap();
            let follow = cfg.follow(&first, budget).unwrap();
            let shown = |rest: &[Item], otherwise| rest.first().map_or(Some(otherwise), |item| item.terminal().map(Lookahead::Symbol));
            for variable in cfg.variables() {
                let own = &first[variable.index()];
                prop_assert!(forms(&cfg, variable).iter().filter_map(|form| shown(form, Lookahead::Empty)).all(|next| own.contains(&next)));
                prop_assert_eq!(own.contains(&Lookahead::Empty), cfg.nullable()[variable.index()]);
            }
            for form in forms(&cfg, cfg.start) {
                for (place, item) in form.iter().enumerate() {
                    if let Some((variable, next)) = item.variable().zip(shown(&form[place + 1..], Lookahead::End)) {
                        prop_assert!(follow[variable.index()].contains(&next));
                    }
                }
            }
        }

        #[test]
        fn each_first_symbol_starts_a_word(cfg in any_cfg()) {
            let cfg = cfg.reduced();
            let budget = &mut Budget::new(1 << 24);
            let first = cfg.first(budget).unwrap();
            for symbol in crate::model::symbols(2) {
                let word = cfg.word_starting_with(cfg.start, symbol, budget).unwrap();
                prop_assert_eq!(word.is_some(), first[cfg.start.index()].contains(&Lookahead::Symbol(symbol)));
            }
        }
    }
}
