//! The rows of a variable: what it derives if some variables are left standing as if they were letters.
//!
//! If the variables that are written out do not embed themselves, the rows are a regular language, so questions about
//! one level of a grammar become questions about finite automata. The automaton can be exponentially larger than the
//! rules.

use crate::model::{Budget, Cfg, Dfa, Interner, Item, Symbol, Variable, Work};
use std::hash::Hash;

/// A rule of the rows is allocated, and each of its items may be hashed and is copied again on the way to an automaton.
const WORK_OF_A_RULE: usize = 16;
const WORK_OF_AN_ITEM: usize = 8;

/// What becomes of one occurrence of a variable.
pub enum Treatment<Context> {
    /// It stands as this letter.
    Stands(Symbol),
    /// It is written out, in this context.
    Unfolds(Context),
    /// The rule that it is in is left out.
    Dropped,
}

/// An occurrence of a variable, in a rule of one that is being written out in `context`.
pub struct Occurrence<Context> {
    pub variable: Variable,
    pub context: Context,
    pub is_first: bool,
    pub is_last: bool,
}

/// The minimal automaton of the rows of `root`, which is always written out once. `None` if something embeds itself.
pub fn automaton<Context: Copy + Eq + Hash>(
    bodies: &[Vec<&[Item]>],
    root: (Variable, Context),
    treat: impl Fn(Occurrence<Context>) -> Treatment<Context>,
    budget: &mut Budget,
) -> Work<Option<Dfa>> {
    let mut rows = Cfg { names: Vec::new(), start: Variable::new(0), rules: Vec::new() };
    let mut unfolded = Interner::default();
    unfolded.intern(root);
    while let Some(&(outer, context)) = unfolded.get(rows.names.len()) {
        let head = rows.add_variable("");
        for body in &bodies[outer.index()] {
            budget.spend(WORK_OF_A_RULE + WORK_OF_AN_ITEM * body.len())?;
            let row_item = |(place, item): (usize, &Item)| {
                let Item::Variable(variable) = *item else { return Some(*item) };
                match treat(Occurrence { variable, context, is_first: place == 0, is_last: place + 1 == body.len() }) {
                    Treatment::Stands(symbol) => Some(Item::Terminal(symbol)),
                    Treatment::Unfolds(inner) => {
                        Some(Item::Variable(Variable::new(unfolded.intern((variable, inner)))))
                    }
                    Treatment::Dropped => None,
                }
            };
            if let Some(row) = body.iter().enumerate().map(row_item).collect() {
                rows.add_rule(head, row);
            }
        }
    }
    match rows.to_nfa(budget)? {
        Some(nfa) => Ok(Some(nfa.determinise(budget)?.minimal())),
        None => Ok(None),
    }
}
