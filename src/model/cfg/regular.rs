//! Grammars without self-embedding as automata (Nederhof's construction).
//!
//! Each set of mutually recursive variables must recur only at the right end or only at the left end of its rules.
//! That covers right- and left-linear grammars, their combinations, and every grammar of a finite language. Such a set
//! becomes a state for each of its variables, and is copied for each use, so the automaton can be exponentially larger
//! than the grammar.

use super::{Cfg, Item, Rule};
use crate::model::{Budget, Nfa, State, Variable, Work, graph};
use rustc_hash::FxHashMap;

/// Laying a form adds about one state and one move, and may look up a copy.
const WORK_OF_A_FORM: usize = 16;

#[derive(Clone, Copy, PartialEq)]
enum Recursion {
    Right,
    Left,
    Embedded,
}

impl Cfg {
    /// Where each component of variables recurs in its own rules.
    fn recursion(&self, component: &[usize]) -> Vec<Recursion> {
        let mut only_right = vec![true; self.names.len()];
        let mut only_left = vec![true; self.names.len()];
        for Rule { head, body } in &self.rules {
            let own = component[head.index()];
            let recurs = |item: &Item| item.variable().is_some_and(|variable| component[variable.index()] == own);
            only_right[own] &= !body.iter().rev().skip(1).any(recurs);
            only_left[own] &= !body.iter().skip(1).any(recurs);
        }
        let kind = |ends| match ends {
            (true, _) => Recursion::Right,
            (_, true) => Recursion::Left,
            (false, false) => Recursion::Embedded,
        };
        only_right.into_iter().zip(only_left).map(kind).collect()
    }

    /// The variables below which nothing embeds itself.
    pub fn regular_variables(&self) -> Vec<bool> {
        let dependencies = self.dependencies();
        let component = graph::components(&dependencies);
        let mut regular: Vec<bool> =
            self.recursion(&component).iter().map(|&kind| kind != Recursion::Embedded).collect();
        for member in graph::members(&component).into_iter().flatten() {
            regular[component[member]] &= dependencies[member].iter().all(|&used| regular[component[used]]);
        }
        component.into_iter().map(|own| regular[own]).collect()
    }

    /// The automaton of the grammar, unless it has self-embedding.
    pub fn to_nfa(&self, budget: &mut Budget) -> Work<Option<Nfa>> {
        let cfg = self.trimmed();
        let component = graph::components(&cfg.dependencies());
        let recursion = cfg.recursion(&component);
        if recursion.contains(&Recursion::Embedded) {
            return Ok(None);
        }
        let members = graph::members(&component);
        let mut place = vec![0; cfg.names.len()];
        for (index, &member) in members.iter().flat_map(|group| group.iter().enumerate()) {
            place[member] = index;
        }
        let (nfa, start, end) = Nfa::with_ends();
        let whole = [Item::Variable(cfg.start)];
        let pending = vec![(start, &whole[..], end)];
        let copies = FxHashMap::default();
        let mut builder = Builder { bodies: cfg.bodies(), component, recursion, members, place, nfa, pending, copies };
        while let Some((from, form, to)) = builder.pending.pop() {
            budget.spend(WORK_OF_A_FORM)?;
            builder.lay_form(from, form, to);
        }
        Ok(Some(builder.nfa))
    }
}

struct Builder<'a> {
    bodies: Vec<Vec<&'a [Item]>>,
    component: Vec<usize>,
    recursion: Vec<Recursion>,
    members: Vec<Vec<usize>>,
    /// The position of each variable among the members of its component.
    place: Vec<usize>,
    nfa: Nfa,
    /// The forms that are still to be laid between two states.
    pending: Vec<(State, &'a [Item], State)>,
    /// The first state of each copy of a component. One copy serves every use that ends, or for left recursion starts,
    /// in the same state.
    copies: FxHashMap<(usize, State), usize>,
}

impl<'a> Builder<'a> {
    fn lay_form(&mut self, from: State, form: &'a [Item], to: State) {
        match *form {
            [] => self.nfa.add_edge(from, None, to),
            [Item::Terminal(symbol)] => self.nfa.add_edge(from, Some(symbol), to),
            [Item::Variable(variable)] => self.lay_variable(from, variable, to),
            [_, _, ..] => {
                let middle = self.nfa.add_state(false);
                self.pending.extend([(from, &form[..1], middle), (middle, &form[1..], to)]);
            }
        }
    }

    /// Under right recursion a variable's state comes before its words, and under left recursion after them.
    fn lay_variable(&mut self, from: State, variable: Variable, to: State) {
        let own = self.component[variable.index()];
        let is_right = self.recursion[own] == Recursion::Right;
        let shared_end = if is_right { to } else { from };
        let first = *self.copies.entry((own, shared_end)).or_insert(self.nfa.size());
        let state = |member: usize| State::new(first + self.place[member]);
        let recurring = |item: Option<&Item>| {
            let inner = item?.variable()?.index();
            if self.component[inner] == own { Some(state(inner)) } else { None }
        };
        let is_new_copy = first == self.nfa.size();
        if is_new_copy {
            for &member in &self.members[own] {
                self.nfa.add_state(false);
                for &body in &self.bodies[member] {
                    let path = if is_right {
                        match recurring(body.last()) {
                            Some(next) => (state(member), &body[..body.len() - 1], next),
                            None => (state(member), body, to),
                        }
                    } else {
                        match recurring(body.first()) {
                            Some(before) => (before, &body[1..], state(member)),
                            None => (from, body, state(member)),
                        }
                    };
                    self.pending.push(path);
                }
            }
        }
        if is_right {
            self.nfa.add_edge(from, None, state(variable.index()));
        } else {
            self.nfa.add_edge(state(variable.index()), None, to);
        }
    }
}
