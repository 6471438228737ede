//! Remembers how wrong answers differ from a reference.
//!
//! Many students make the same mistake, under other names and in other layouts, and counting its wrong words is the
//! dearest step of grading. That count depends only on the rules or moves, so it is done once. What is remembered is
//! what would be computed again, so the order of the answers does not matter.

use super::Difference;
use crate::model::{Model, Word};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// Each answer is compared with every entry, so their number and size are bounded.
const MOST_ENTRIES: usize = 1_024;
const MOST_PARTS: usize = 200;

/// The difference, or a word of it that the membership tests did not confirm.
pub type Checked = Result<Box<Difference>, Word>;

#[derive(Debug, Default)]
pub struct Memo {
    entries: Mutex<Vec<(Model, Arc<OnceLock<Checked>>)>>,
}

impl Memo {
    /// `compute` must not depend on the names in the answer.
    pub fn get_or(&self, answer: &Model, compute: impl FnOnce() -> Checked) -> Checked {
        match without_names(answer).and_then(|key| self.entry(key)) {
            Some(entry) => entry.get_or_init(compute).clone(),
            None => compute(),
        }
    }

    fn entry(&self, key: Model) -> Option<Arc<OnceLock<Checked>>> {
        let mut entries = self.entries.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, entry)) = entries.iter().find(|(known, _)| *known == key) {
            return Some(entry.clone());
        }
        if entries.len() == MOST_ENTRIES {
            return None;
        }
        let entry = Arc::default();
        entries.push((key, Arc::clone(&entry)));
        Some(entry)
    }
}

fn without_names(answer: &Model) -> Option<Model> {
    match answer {
        Model::Cfg(cfg) if cfg.size() <= MOST_PARTS => {
            let mut cfg = cfg.clone();
            cfg.names.fill(String::new());
            Some(Model::Cfg(cfg))
        }
        Model::Pda(pda) if pda.moves.len() + pda.states.count() <= MOST_PARTS => {
            let mut pda = pda.clone();
            pda.states.names.fill(String::new());
            pda.stack_names.fill(String::new());
            Some(Model::Pda(pda))
        }
        Model::Automaton(_)
        | Model::Regex(_)
        | Model::Cfg(_)
        | Model::Grammar(_)
        | Model::Pda(_)
        | Model::Machine(_)
        | Model::Set(_) => None,
    }
}

#[cfg(test)]
mod tests {
    use crate::decide::{Description, Finding, compare};
    use crate::model::Model;
    use crate::testing::{any_model, seeded, subject};
    use proptest::collection::vec;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(60))]

        #[test]
        fn a_reference_that_has_seen_other_answers_finds_the_same(reference in any_model(), answers in vec(any_model(), 3)) {
            let told = |reference: &Description, answer: &Model| match compare(reference, &reference.sibling(answer.clone())) {
                Finding::Different(found) => {
                    format!("{:?}", (&found.missing, &found.extra, &found.tallies, found.common(2, &reference.limits)))
                }
                other @ (Finding::Same(_) | Finding::Undecided(_)) => format!("{other:?}"),
            };
            let used = subject(reference.clone(), 2, 6);
            for answer in answers.iter().chain(&answers) {
                prop_assert_eq!(told(&used, answer), told(&subject(reference.clone(), 2, 6), answer));
            }
        }
    }
}
