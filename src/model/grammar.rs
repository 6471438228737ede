//! Grammars with any left side: types 0 and 1.

use super::{Cfg, Item, Rule, Variable};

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
    pub fn chomsky_type(&self) -> usize {
        match self.to_cfg() {
            Some(cfg) if cfg.rules.iter().all(Rule::is_right_linear) || cfg.rules.iter().all(Rule::is_left_linear) => 3,
            Some(_) => 2,
            None => usize::from(self.shrinking_rule().is_none()),
        }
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
