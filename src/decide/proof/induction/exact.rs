//! Closes a goal of the induction by one of the exact methods.
//!
//! The methods are those for a regular part of the targets, for a variable that counts, and for bounded languages. None
//! leans on a hypothesis. Each call gets a small part of the budget, and its result is remembered.

use super::{Goal, Prover};
use crate::decide::proof::counting::Exact;
use crate::decide::proof::oracle::Form;
use crate::decide::proof::outcome::Inclusion;
use crate::decide::proof::{parikh, regular};
use crate::model::cfg::variables_in;
use crate::model::{Budget, Cfg, Item, Work};

/// One call of an exact method may take this part of the budget.
const EXACT_PART: u64 = 20;
/// Each call copies and reduces the whole grammar twice, which is this much work for each item.
const WORK_OF_AN_ITEM: usize = 8;

impl Prover<'_> {
    /// The verdict of an exact method, if one applies.
    pub(super) fn decide(&mut self, goal: &Goal) -> Option<bool> {
        if let Some(&known) = self.decided.get(goal) {
            return known;
        }
        let methods = [Self::within_regular_part, Self::within_counting_variable, Self::by_exponents];
        let verdict = methods.into_iter().find_map(|method| method(self, goal).ok().flatten());
        self.decided.insert(goal.clone(), verdict);
        verdict
    }

    /// Runs a method on the grammars of a form and of some targets.
    fn exactly<T>(
        &mut self,
        form: &[Item],
        targets: &[Form],
        method: impl FnOnce(&Cfg, &Cfg, &mut Budget) -> Work<T>,
    ) -> Work<T> {
        self.budget.spend(self.cfg.size() * WORK_OF_AN_ITEM)?;
        let inner = self.cfg.starting_from([form]);
        let outer = self.cfg.starting_from(targets.iter().map(Vec::as_slice));
        self.budget.lend_part(EXACT_PART, |budget| method(&inner, &outer, budget))
    }

    fn within_regular_part(&mut self, goal: &Goal) -> Work<Option<bool>> {
        let part =
            |target: &Form| target.iter().map(|item| item.renamed(|own| self.regular_parts[own.index()])).collect();
        let parts: Vec<Form> = goal.targets.iter().map(part).collect();
        let holds = self.seems_true(&goal.form, &parts)?
            && self.exactly(&goal.form, &parts, regular::includes)? == Inclusion::Holds;
        Ok(if holds { Some(true) } else { None })
    }

    fn within_counting_variable(&mut self, goal: &Goal) -> Work<Option<bool>> {
        let [Item::Variable(target)] = goal.targets[0][..] else { return Ok(None) };
        let exact = match self.counting.remove(&target) {
            Some(known) => known,
            None => {
                self.exactly(&[], &goal.targets[..1], |_, outer, budget| Exact::balanced(outer, budget)).unwrap_or(None)
            }
        };
        let holds = exact.as_ref().is_some_and(|exact| {
            self.exactly(&goal.form, &[], |inner, _, budget| exact.includes(inner, budget)) == Ok(true)
        });
        self.counting.insert(target, exact);
        Ok(if holds { Some(true) } else { None })
    }

    fn by_exponents(&mut self, goal: &Goal) -> Work<Option<bool>> {
        for variable in variables_in(&goal.form) {
            if !self.bounded.contains_key(&variable) {
                let words = self.exactly(&[Item::Variable(variable)], &[], |inner, _, budget| {
                    parikh::bounding_words(inner, budget)
                });
                self.bounded.insert(variable, matches!(words, Ok(Some(_))));
            }
            if !self.bounded[&variable] {
                return Ok(None);
            }
        }
        Ok(match self.exactly(&goal.form, &goal.targets, parikh::includes)? {
            Inclusion::Unknown => None,
            Inclusion::Holds => Some(true),
            Inclusion::Fails(_) => Some(false),
        })
    }
}
