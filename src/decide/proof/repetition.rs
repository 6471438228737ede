//! Grammars that differ in how they write repetition, as one does from itself with its left recursion removed.
//!
//! Short words suggest which variable of one grammar is which of the other. With those left standing and all others
//! written out, each has a regular language of rows: `E -> E+T | T` and `E -> TR; R -> +TR | ε` both give `T(+T)*`.
//! If every pair has the same rows, the two derive the same words: a parse tree is one row with smaller trees under
//! it, so induction on trees carries each word across. Pairs that fail are written out instead, and the rest are
//! checked again. The cost is a few small automata for each pair and round.

use super::outcome::{Attempt, Method};
use super::rows::{self, Occurrence, Treatment};
use crate::decide::pairs::Table;
use crate::decide::slices::{Node, Store};
use crate::model::{Budget, Cfg, Dfa, Item, Symbol, Variable, Work};
use std::collections::BTreeMap;

/// Variables are paired by their words up to this length, or as far as a part of the budget reaches.
const PAIRING_LENGTH: usize = 7;
const PAIRING_PART: u64 = 20;
/// One automaton may take this part of the budget.
const PAIR_PART: u64 = 50;

/// Which paired variables are written out all the same, because they lie at an end of the row.
#[derive(Clone, Copy)]
enum Unfolding {
    /// The pair itself, at the left end: left recursion.
    OwnAtFront,
    /// The pair itself, at the right end: right recursion.
    OwnAtBack,
    /// Every variable at the left end, which undoes the substitutions that remove indirect left recursion.
    AllAtFront,
}

pub fn compare(left: &Cfg, right: &Cfg, budget: &mut Budget) -> Work<Attempt> {
    let mut both = left.clone();
    let starts = [both.start, both.absorb(right)];
    let mut pairs = likely_pairs(&both, left.names.len(), starts, budget)?;
    let bodies = both.bodies();
    loop {
        budget.spend(both.size())?;
        let mut letters = vec![None; both.names.len()];
        let width = both.width();
        for (index, pair) in pairs.iter().enumerate() {
            for variable in pair {
                letters[variable.index()] = Some(Symbol::new(width + index));
            }
        }
        let level = Level { bodies: &bodies, letters };
        let count = pairs.len();
        pairs.retain(|&pair| level.has_same_rows(pair, budget));
        if pairs.len() == count {
            return Ok(Attempt::Equal(Method::Repetition));
        }
        // The start variables must match in the end, but may do so only once others are written out.
        if pairs.first() != Some(&starts) {
            pairs.insert(0, starts);
        }
        if pairs.len() == count {
            return Ok(Attempt::Unknown);
        }
    }
}

/// The start variables, and then others with the same short words. Among several such, names decide, and then order.
fn likely_pairs(both: &Cfg, lefts: usize, starts: [Variable; 2], budget: &mut Budget) -> Work<Vec<[Variable; 2]>> {
    let mut table = Table::new(both, budget)?;
    let mut store = Store::default();
    let mut slices: Vec<Vec<Node>> = vec![Vec::new(); both.names.len()];
    // The lengths that were reached before the loan ran out still serve.
    let _: Work<()> = budget.lend_part(PAIRING_PART, |budget| {
        for length in 0..=PAIRING_LENGTH {
            for variable in both.variables() {
                slices[variable.index()].push(table.slice(variable, length, &mut store, budget)?);
            }
        }
        Ok(())
    });
    let shortest = both.shortest();
    let mut alike: BTreeMap<_, [Vec<Variable>; 2]> = BTreeMap::new();
    for variable in both.variables().filter(|variable| !starts.contains(variable)) {
        let key = (shortest.length(&[Item::Variable(variable)]), &slices[variable.index()]);
        let [of_left, of_right] = alike.entry(key).or_default();
        if variable.index() < lefts {
            of_left.push(variable);
        } else {
            of_right.push(variable);
        }
    }
    let mut pairs = vec![starts];
    for [ones, mut others] in alike.into_values() {
        budget.spend(ones.len() * others.len())?;
        let mut unnamed = Vec::new();
        for one in ones {
            match others.iter().position(|&other| both.name(other) == both.name(one)) {
                Some(place) => pairs.push([one, others.remove(place)]),
                None => unnamed.push(one),
            }
        }
        pairs.extend(unnamed.into_iter().zip(others).map(<[Variable; 2]>::from));
    }
    Ok(pairs)
}

/// Both grammars under one pairing of their variables.
struct Level<'a> {
    bodies: &'a [Vec<&'a [Item]>],
    /// The letter that each paired variable stands as.
    letters: Vec<Option<Symbol>>,
}

impl Level<'_> {
    fn has_same_rows(&self, pair: [Variable; 2], budget: &mut Budget) -> bool {
        if self.has_same_rules(pair) {
            return true;
        }
        // Each side may take its own way, as `A -> Ab | ε` and `A -> bA | ε` must.
        let mut found = [Vec::new(), Vec::new()];
        for way in [Unfolding::OwnAtFront, Unfolding::OwnAtBack, Unfolding::AllAtFront] {
            for (variable, own) in pair.into_iter().zip(&mut found) {
                own.extend(budget.lend_part(PAIR_PART, |budget| self.rows(variable, way, budget)).ok().flatten());
            }
            if found[0].iter().any(|rows| found[1].contains(rows)) {
                return true;
            }
        }
        false
    }

    /// The common case, which needs no automaton.
    fn has_same_rules(&self, pair: [Variable; 2]) -> bool {
        let letter = |item: &Item| match *item {
            Item::Terminal(symbol) => Some(symbol),
            Item::Variable(variable) => self.letters[variable.index()],
        };
        let [one, other] = pair.map(|variable| {
            let rows = self.bodies[variable.index()].iter().map(|body| body.iter().map(letter).collect());
            rows.collect::<Option<Vec<Vec<Symbol>>>>()
        });
        one.is_some() && one == other
    }

    fn rows(&self, root: Variable, way: Unfolding, budget: &mut Budget) -> Work<Option<Dfa>> {
        // The context says whether the variable lies at the chosen end of the whole row.
        let treat = |at: Occurrence<bool>| {
            let (is_at_end, may_unfold) = match way {
                Unfolding::OwnAtFront => (at.context && at.is_first, at.variable == root),
                Unfolding::OwnAtBack => (at.context && at.is_last, at.variable == root),
                Unfolding::AllAtFront => (at.context && at.is_first, true),
            };
            match self.letters[at.variable.index()] {
                Some(letter) if !(is_at_end && may_unfold) => Treatment::Stands(letter),
                Some(_) | None => Treatment::Unfolds(is_at_end),
            }
        };
        rows::automaton(self.bodies, (root, true), treat, budget)
    }
}
