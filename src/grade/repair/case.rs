//! A wrong answer with what it is held against, and the full check of a repair.

use super::place::{Claim, Place};
use super::samples::Sample;
use crate::decide::member::Tester;
use crate::decide::{Description, Difference, Finding, Membership, Side, compare, short_wrong_word};
use crate::grade::goal::Goal;
use crate::grade::requirements::Standing;
use crate::model::Model;
use crate::notation::Reading;
use std::cell::OnceCell;

pub struct Case<'a> {
    pub goal: &'a Goal,
    pub reference: &'a Description,
    pub answer: &'a Description,
    pub reading: &'a Reading,
    pub difference: &'a Difference,
    /// How many requirements the answer breaks as it stands. Counting them may search for ambiguity.
    already_broken: OnceCell<usize>,
}

/// How the language of a changed answer stands.
pub enum Check {
    Right,
    /// With the words that show it, if any were found.
    NotRight(Vec<Sample>),
}

impl<'a> Case<'a> {
    pub fn new(
        goal: &'a Goal,
        reference: &'a Description,
        answer: &'a Description,
        reading: &'a Reading,
        difference: &'a Difference,
    ) -> Self {
        Case { goal, reference, answer, reading, difference, already_broken: OnceCell::new() }
    }

    pub(super) fn check(&self, model: Model) -> Check {
        let candidate = self.reference.sibling(model);
        // The full comparison would go on to count the wrong words, which is costly.
        if candidate.dfa().is_none()
            && let Some((side, word)) = short_wrong_word(self.reference, &candidate)
        {
            return Check::NotRight(vec![Sample { word, is_member: side == Side::Missing }]);
        }
        match compare(self.reference, &candidate) {
            Finding::Same(_) => Check::Right,
            Finding::Different(difference) => Check::NotRight(wrong_words(&difference).collect()),
            Finding::Undecided(_) => Check::NotRight(Vec::new()),
        }
    }

    /// Whether a changed answer breaks more requirements than the answer itself.
    pub(super) fn breaks_more(&self, model: &Model) -> bool {
        if self.goal.requirements.is_empty() && self.goal.max_states.is_none() {
            return false;
        }
        let changed =
            Reading { model: model.clone(), diagnostics: Vec::new(), others: Vec::new(), ..self.reading.clone() };
        self.reads_worse(&changed)
    }

    /// The same for an answer that was read anew, and so has a layout of its own.
    pub(super) fn reads_worse(&self, changed: &Reading) -> bool {
        self.broken(changed) > *self.already_broken.get_or_init(|| self.broken(self.reading))
    }

    fn broken(&self, reading: &Reading) -> usize {
        let standings = self.goal.standings(reading, None);
        standings.iter().filter(|(_, standing)| matches!(standing, Standing::Broken(_))).count()
    }

    /// Whether the plain membership tests bear out what a place says of its word.
    pub(super) fn confirms(&self, place: &Place) -> bool {
        let Sample { word, is_member } = &place.sample;
        let test = |model: &Model| Tester::new(model, &self.goal.limits).test(word);
        let is_right = |model: &Model| test(model) == Membership::from(*is_member);
        let is_wrong = |model: &Model| test(model) == Membership::from(!*is_member);
        match &place.claim {
            Claim::Mended(mended) => is_right(mended) && is_wrong(&self.reading.model),
            Claim::Needed(rest_mended) => is_wrong(rest_mended),
            Claim::Passed(_) | Claim::Furthest(_) => is_wrong(&self.reading.model),
        }
    }
}

/// The listed words of a difference, the missing ones first.
pub fn wrong_words(difference: &Difference) -> impl Iterator<Item = Sample> {
    let missing = difference.missing.iter().map(|word| Sample { word: word.clone(), is_member: true });
    let extra = difference.extra.iter().map(|word| Sample { word: word.clone(), is_member: false });
    missing.chain(extra)
}
