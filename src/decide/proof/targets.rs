//! What the induction may do with the forms on the right of an inclusion. Everything here yields forms whose words
//! the original forms derive too, so it can only make a goal harder.

use super::oracle::Form;
use crate::model::cfg::variable_places;
use crate::model::{Budget, Cfg, Item, Rule, Symbol, Variable, Work, graph};

/// A letter is sought through at most this many variables.
const DEEPEST_PATH: usize = 12;
/// Only the shortest remainders are kept, since each makes every later step dearer.
const MOST_REMAINDERS: usize = 48;
/// A letter is sought through one variable at most so often on a path, which follows its recursion once.
const MOST_VISITS: usize = 2;
/// A step looks at a variable's rules and scans the path. Each remainder is sorted.
const WORK_OF_A_STEP: usize = 2;
const PATH_TO_A_UNIT: usize = 4;
const WORK_OF_A_REMAINDER: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum End {
    Front,
    Back,
}

impl End {
    /// The item at this end of a form, and the rest.
    pub fn split(self, form: &[Item]) -> Option<(Item, &[Item])> {
        let (&item, rest) = match self {
            End::Front => form.split_first()?,
            End::Back => form.split_last()?,
        };
        Some((item, rest))
    }

    /// Puts `outer` at this end of `rest`.
    fn join(self, outer: &[Item], rest: &[Item]) -> Form {
        match self {
            End::Front => [outer, rest].concat(),
            End::Back => [rest, outer].concat(),
        }
    }
}

/// Which of a variable's two sets of rules is meant.
#[derive(Clone, Copy)]
pub enum Writing {
    AsGiven,
    Turned,
}

/// If a variable is a star or plus that recurs at the end `from`, its rules with the recursion at the end `to`.
fn turned(variable: Variable, bodies: &[Form], from: End, to: End) -> Option<Vec<Form>> {
    let own = Item::Variable(variable);
    let mut steps = Vec::new();
    let mut exits = Vec::new();
    for body in bodies {
        match from.split(body) {
            Some((item, step)) if item == own => steps.push(step.to_vec()),
            Some(_) | None => exits.push(body.clone()),
        }
    }
    steps.sort();
    exits.sort();
    let is_star = exits == [Form::new()];
    let is_plus = exits == steps;
    if steps.is_empty() || !(is_star || is_plus) {
        return None;
    }
    Some(steps.iter().map(|step| to.join(&[own], step)).chain(exits).collect())
}

pub struct Rules {
    pub bodies: Vec<Vec<Form>>,
    /// For a star or plus such as `X -> αX | ε`, the same language with the recursion at the other end.
    pub turned: Vec<Vec<Form>>,
    pub nullable: Vec<bool>,
}

impl Rules {
    pub fn new(cfg: &Cfg) -> Rules {
        let bodies: Vec<Vec<Form>> =
            cfg.bodies().iter().map(|bodies| bodies.iter().map(|body| body.to_vec()).collect()).collect();
        let either_way = |variable: Variable| {
            let own = &bodies[variable.index()];
            turned(variable, own, End::Back, End::Front)
                .or_else(|| turned(variable, own, End::Front, End::Back))
                .unwrap_or_default()
        };
        Rules { turned: cfg.variables().map(either_way).collect(), bodies, nullable: cfg.nullable() }
    }

    pub fn is_nullable(&self, form: &[Item]) -> bool {
        form.iter().all(|item| item.is_in(&self.nullable))
    }

    /// The forms one step from `form`.
    pub fn expansions<'a>(&'a self, form: &'a [Item]) -> impl Iterator<Item = Form> + 'a {
        variable_places(form).flat_map(move |(place, variable)| {
            let bodies = self.bodies[variable.index()].iter().chain(&self.turned[variable.index()]);
            bodies.map(move |body| [&form[..place], body, &form[place + 1..]].concat())
        })
    }

    /// Forms for what is left of `form` once `symbol` is taken from one end. Recursion at that end is cut short.
    pub fn remainders(
        &self,
        form: &[Item],
        symbol: Symbol,
        end: End,
        path: &mut Vec<Variable>,
        budget: &mut Budget,
    ) -> Work<Vec<Form>> {
        let mut found = Vec::new();
        let mut form = form;
        while let Some((outer, rest)) = end.split(form) {
            budget.spend(WORK_OF_A_STEP + path.len() / PATH_TO_A_UNIT)?;
            let Item::Variable(variable) = outer else {
                if outer == Item::Terminal(symbol) {
                    found.push(rest.to_vec());
                }
                break;
            };
            let own = &self.bodies[variable.index()];
            let turned = &self.turned[variable.index()];
            let recurs =
                |bodies: &[Form]| bodies.iter().any(|body| end.split(body).is_some_and(|(item, _)| item == outer));
            let bodies = if recurs(own) && !turned.is_empty() && !recurs(turned) { turned } else { own };
            let visits = path.iter().filter(|&&earlier| earlier == variable).count();
            if path.len() < DEEPEST_PATH && visits < MOST_VISITS {
                path.push(variable);
                for body in bodies {
                    let of_body = self.remainders(body, symbol, end, path, budget)?;
                    found.extend(of_body.iter().map(|left| end.join(left, rest)));
                }
                path.pop();
            }
            if !self.nullable[variable.index()] {
                break;
            }
            form = rest;
        }
        budget.spend(found.len() * WORK_OF_A_REMAINDER)?;
        tidy(&mut found);
        found.truncate(MOST_REMAINDERS);
        Ok(found)
    }
}

/// Sorts forms with the shortest first, and drops repeated ones.
pub fn tidy(forms: &mut Vec<Form>) {
    forms.sort_by(|left, right| left.len().cmp(&right.len()).then_with(|| left.cmp(right)));
    forms.dedup();
}

/// Adds for each variable a regular part of its language, by dropping the rules that embed it in itself.
pub fn add_regular_parts(cfg: &mut Cfg) -> Vec<Variable> {
    let regular = cfg.regular_variables();
    let component = graph::components(&cfg.dependencies());
    let parts: Vec<Variable> =
        cfg.variables().map(|own| if regular[own.index()] { own } else { cfg.add_variable("R") }).collect();
    for Rule { head, body } in cfg.rules.clone().into_iter().filter(|rule| !regular[rule.head.index()]) {
        let recurs =
            |item: &Item| item.variable().is_some_and(|inner| component[inner.index()] == component[head.index()]);
        if !body.iter().rev().skip(1).any(recurs) {
            let renamed = body.iter().map(|item| item.renamed(|inner| parts[inner.index()])).collect();
            cfg.add_rule(parts[head.index()], renamed);
        }
    }
    parts
}
