//! Context-free grammars.

mod analysis;
mod intersect;
mod lookahead;
mod normal;
mod regular;
mod simplify;

pub use analysis::Shortest;
pub use intersect::Transducer;
pub use lookahead::{Lookahead, Lookaheads, Predictions, first_of, next_of};

use super::{Symbol, Variable, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Item {
    Terminal(Symbol),
    Variable(Variable),
}

impl Item {
    pub fn variable(self) -> Option<Variable> {
        match self {
            Item::Variable(variable) => Some(variable),
            Item::Terminal(_) => None,
        }
    }

    pub fn terminal(self) -> Option<Symbol> {
        match self {
            Item::Terminal(symbol) => Some(symbol),
            Item::Variable(_) => None,
        }
    }

    /// Whether this is a variable that `flags` marks.
    pub fn is_in(self, flags: &[bool]) -> bool {
        self.variable().is_some_and(|variable| flags[variable.index()])
    }

    pub fn renamed(self, rename: impl FnOnce(Variable) -> Variable) -> Item {
        self.variable().map_or(self, |variable| Item::Variable(rename(variable)))
    }
}

pub fn variables_in(form: &[Item]) -> impl DoubleEndedIterator<Item = Variable> {
    form.iter().filter_map(|item| item.variable())
}

/// The variables of a form, each after its place.
pub fn variable_places(form: &[Item]) -> impl Iterator<Item = (usize, Variable)> {
    form.iter().enumerate().filter_map(|(place, item)| Some((place, item.variable()?)))
}
/// The form as a word, if it has no variables.
pub fn as_word(form: &[Item]) -> Option<Word> {
    form.iter().map(|item| item.terminal()).collect()
}

pub fn as_form(word: &[Symbol]) -> Vec<Item> {
    word.iter().copied().map(Item::Terminal).collect()
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rule {
    pub head: Variable,
    pub body: Vec<Item>,
}

impl Rule {
    pub fn is_unit(&self) -> bool {
        matches!(self.body[..], [Item::Variable(_)])
    }

    pub fn is_right_linear(&self) -> bool {
        self.body.iter().rev().skip(1).all(|item| item.terminal().is_some())
    }

    pub fn is_left_linear(&self) -> bool {
        self.body.iter().skip(1).all(|item| item.terminal().is_some())
    }

    pub fn is_type_three(&self) -> bool {
        matches!(self.body[..], [Item::Terminal(_)] | [Item::Terminal(_), Item::Variable(_)])
    }

    pub fn is_chomsky(&self) -> bool {
        matches!(self.body[..], [Item::Terminal(_)] | [Item::Variable(_), Item::Variable(_)])
    }

    pub fn is_greibach(&self) -> bool {
        matches!(&self.body[..], [Item::Terminal(_), rest @ ..] if rest.iter().all(|item| item.variable().is_some()))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Cfg {
    pub names: Vec<String>,
    pub start: Variable,
    pub rules: Vec<Rule>,
}

impl Cfg {
    pub fn new(start: &str) -> Cfg {
        Cfg { names: vec![start.to_owned()], start: Variable::new(0), rules: Vec::new() }
    }

    /// The same variables with other rules.
    pub fn with_rules(&self, rules: Vec<Rule>) -> Cfg {
        Cfg { names: self.names.clone(), start: self.start, rules }
    }

    pub fn size(&self) -> usize {
        self.names.len() + self.rules.iter().map(|rule| 1 + rule.body.len()).sum::<usize>()
    }

    /// One more than the highest terminal.
    pub fn width(&self) -> usize {
        let terminals = self.rules.iter().flat_map(|rule| &rule.body).filter_map(|item| item.terminal());
        terminals.max().map_or(0, |last| last.index() + 1)
    }

    pub fn variables(&self) -> impl DoubleEndedIterator<Item = Variable> + Clone + use<> {
        (0..self.names.len()).map(Variable::new)
    }

    pub fn name(&self, variable: Variable) -> &str {
        &self.names[variable.index()]
    }

    /// Names need not differ until the grammar is written out.
    pub fn add_variable(&mut self, name: impl Into<String>) -> Variable {
        self.names.push(name.into());
        Variable::new(self.names.len() - 1)
    }

    pub fn add_rule(&mut self, head: Variable, body: Vec<Item>) {
        self.rules.push(Rule { head, body });
    }

    /// The right sides of each variable.
    pub fn bodies(&self) -> Vec<Vec<&[Item]>> {
        let mut bodies = vec![Vec::new(); self.names.len()];
        for rule in &self.rules {
            bodies[rule.head.index()].push(&rule.body[..]);
        }
        bodies
    }

    /// Adds the variables and rules of `other`, and returns what its start variable has become.
    pub fn absorb(&mut self, other: &Cfg) -> Variable {
        let offset = self.names.len();
        let shift = |variable: Variable| Variable::new(variable.index() + offset);
        self.names.extend(other.names.iter().cloned());
        for rule in &other.rules {
            self.add_rule(shift(rule.head), rule.body.iter().map(|item| item.renamed(shift)).collect());
        }
        shift(other.start)
    }

    /// The reduced grammar of what any of `forms` derives.
    pub fn starting_from<'a>(&self, forms: impl IntoIterator<Item = &'a [Item]>) -> Cfg {
        let mut cfg = self.clone();
        cfg.start = cfg.add_variable("S");
        for form in forms {
            cfg.add_rule(cfg.start, form.to_vec());
        }
        cfg.reduced()
    }

    pub fn map_bodies(&self, change: impl Fn(&[Item]) -> Vec<Item>) -> Cfg {
        self.with_rules(self.rules.iter().map(|rule| Rule { head: rule.head, body: change(&rule.body) }).collect())
    }

    pub fn reversed(&self) -> Cfg {
        self.map_bodies(|body| body.iter().rev().copied().collect())
    }
}
