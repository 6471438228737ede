//! Tells what an edit can do at best, without running it.
//!
//! More rules or moves never lose a word. So an addition leaves every extra word wrong, and a change to one rule or
//! move leaves those that the answer accepts without it. That takes one run for each rule or move, which all its edits
//! share.

use super::edit::{Edit, Editable, Variant};
use super::samples::{Batch, Positions};
use crate::model::{Budget, Exhausted};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Prospect {
    MayRepair,
    /// It leaves some of the words wrong, but perhaps not all.
    MayHelp,
    Useless,
}

/// Judges edits that are to be added to those of a `base`.
pub struct Bounds<'a, E: Editable> {
    answer: &'a E,
    base: Vec<&'a Edit<E::Part>>,
    batch: &'a Batch,
    /// The ends of the words that are wrong under `base`.
    wrong: Positions,
    /// For each part that has been asked about, the words that are accepted without it.
    without: Vec<Option<Positions>>,
}

impl<'a, E: Editable> Bounds<'a, E> {
    pub fn new(answer: &'a E, base: Vec<&'a Edit<E::Part>>, batch: &'a Batch, wrong: Positions) -> Self {
        Bounds { answer, base, batch, wrong, without: vec![None; answer.parts().len()] }
    }

    pub fn prospect(&mut self, edit: &Edit<E::Part>, budget: &mut Budget) -> Prospect {
        let Edit::Splice(splice) = edit else { return Prospect::MayRepair };
        let extra = self.wrong & !self.batch.members;
        if extra == 0 || !self.answer.only_grows() {
            return Prospect::MayRepair;
        }
        let left = if splice.old.is_empty() { extra } else { extra & self.accepted_without(splice.old.start, budget) };
        if left == 0 {
            Prospect::MayRepair
        } else if left == self.wrong {
            Prospect::Useless
        } else {
            Prospect::MayHelp
        }
    }

    /// The words that are accepted without a part. If that run cannot be made there are none, which rules out no edit.
    fn accepted_without(&mut self, part: usize, budget: &mut Budget) -> Positions {
        *self.without[part].get_or_insert_with(|| {
            let removal = Edit::remove(part);
            let edits = [&self.base[..], &[&removal]].concat();
            let Some(variant) = Variant::new(self.answer.parts(), &edits) else { return 0 };
            match self.answer.accepted(&variant, self.batch, budget) {
                Ok(Some(accepted)) => accepted,
                Ok(None) | Err(Exhausted) => 0,
            }
        })
    }
}
