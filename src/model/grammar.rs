//! Grammars with any left side: types 0 and 1.

use super::{Cfg, Item, Rule, Variable};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// How the Chomsky types are defined.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Hierarchy {
    /// Type 2 allows any ε-rule, and type 3 is right-linear or left-linear.
    #[default]
    Loose,
    /// Each form lies within the last: type 2 is monotone, and type 3 has only `A -> aB` and `A -> a`.
    Strict,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Production {
    pub left: Vec<Item>,
    pub right: Vec<Item>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Grammar {
    pub names: Vec<String>,
    pub start: Variable,
    pub productions: Vec<Production>,
}

impl From<&Cfg> for Grammar {
    fn from(cfg: &Cfg) -> Self {
        let production = |rule: &Rule| Production { left: vec![Item::Variable(rule.head)], right: rule.body.clone() };
        Grammar { names: cfg.names.clone(), start: cfg.start, productions: cfg.rules.iter().map(production).collect() }
    }
}

impl Grammar {
    /// The same grammar, if every left side is one variable.
    pub fn to_cfg(&self) -> Option<Cfg> {
        let rule = |production: &Production| match production.left[..] {
            [Item::Variable(head)] => Some(Rule { head, body: production.right.clone() }),
            _ => None,
        };
        let rules = self.productions.iter().map(rule).collect::<Option<_>>()?;
        Some(Cfg { names: self.names.clone(), start: self.start, rules })
    }

    /// The first rule that shortens a form. `S -> ε` does not count while S is on no right side.
    pub fn shrinking_rule(&self) -> Option<usize> {
        let start = Item::Variable(self.start);
        let recurs = self.productions.iter().any(|production| production.right.contains(&start));
        self.productions.iter().position(|rule| rule.right.len() < rule.left.len() && (recurs || rule.left != [start]))
    }

    /// The most restrictive Chomsky type that the rules' shapes allow.
    pub fn chomsky_type(&self, hierarchy: Hierarchy) -> usize {
        (1..=3).rfind(|&number| self.rule_outside_type(number, hierarchy).is_none()).unwrap_or(0)
    }

    /// The first rule that keeps the grammar from being of type 1, 2 or 3.
    pub fn rule_outside_type(&self, number: usize, hierarchy: Hierarchy) -> Option<usize> {
        let longer_left = self.productions.iter().position(|rule| !matches!(rule.left[..], [Item::Variable(_)]));
        match (number, hierarchy) {
            (1, _) => self.shrinking_rule(),
            (2, Hierarchy::Loose) => longer_left,
            (2, Hierarchy::Strict) => longer_left.or(self.shrinking_rule()),
            (3, Hierarchy::Loose) => longer_left.or_else(|| self.to_cfg()?.rule_outside_linear_forms()),
            (3, Hierarchy::Strict) => longer_left.or_else(|| self.to_cfg()?.rule_outside_form(Rule::is_type_three)),
            _ => None,
        }
    }

    /// The places in `before` where one rule turns it into `after`, each with the rule.
    pub fn applications(&self, before: &[Item], after: &[Item]) -> Vec<(usize, usize)> {
        let common_start = before.iter().zip(after).take_while(|(one, other)| one == other).count();
        let common_end = before.iter().rev().zip(after.iter().rev()).take_while(|(one, other)| one == other).count();
        let mut applications = Vec::new();
        for (index, rule) in self.productions.iter().enumerate() {
            if before.len() + rule.right.len() != after.len() + rule.left.len() {
                continue;
            }
            let fits = |&place: &usize| {
                before[place..].starts_with(&rule.left)
                    && after[place..].starts_with(&rule.right)
                    && before.len() - place - rule.left.len() <= common_end
            };
            applications.extend((0..=common_start).filter(fits).map(|place| (place, index)));
        }
        applications
    }

    /// Every form one step from `form`, with the rule used and the place where it applied.
    pub fn steps<'a>(&'a self, form: &'a [Item]) -> impl Iterator<Item = (usize, usize, Vec<Item>)> + 'a {
        (0..form.len()).flat_map(move |place| {
            let rules = self.productions.iter().enumerate();
            rules.filter(move |(_, rule)| form[place..].starts_with(&rule.left)).map(move |(index, rule)| {
                (index, place, [&form[..place], &rule.right, &form[place + rule.left.len()..]].concat())
            })
        })
    }
}

impl Cfg {
    /// The first rule with which the grammar is neither right-linear nor left-linear.
    fn rule_outside_linear_forms(&self) -> Option<usize> {
        let not_right = self.rules.iter().position(|rule| !rule.is_right_linear())?;
        let not_left = self.rules.iter().position(|rule| !rule.is_left_linear())?;
        Some(not_right.max(not_left))
    }
}
