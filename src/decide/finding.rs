//! What a comparison comes to, and the check that a wrong word passes before it is reported.

use super::memo::Checked;
use super::product::Product;
use super::proof::Method;
use super::samples::Sample;
use super::slices::Sliced;
use super::{Description, Difference, Limits};
use crate::model::Word;

/// Why no difference is believed to exist.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Evidence {
    Proof(Method),
    /// All words up to `length` agree.
    Slices {
        length: usize,
        sample: Sample,
    },
    /// Slices agree up to `exact`, and fingerprints up to `length`.
    Fingerprints {
        exact: usize,
        length: usize,
        sample: Sample,
    },
    /// All words up to `length` were run.
    Words {
        length: usize,
        sample: Sample,
    },
}

impl Evidence {
    pub fn checked_to(self) -> Option<usize> {
        match self {
            Evidence::Proof(_) => None,
            Evidence::Slices { length, .. }
            | Evidence::Fingerprints { length, .. }
            | Evidence::Words { length, .. } => Some(length),
        }
    }
}

/// Why a person must decide.
#[derive(Clone, Debug, PartialEq)]
pub enum Doubt {
    /// The work limit was reached with only this length compared.
    TooShallow(Option<usize>),
    /// The answer was stopped on a word that it should accept.
    Stopped(Word),
    /// One language is finite and the other is not, but the word that shows it is too long to check.
    FiniteAgainstInfinite,
    /// The second membership test did not confirm this word.
    Unconfirmed(Word),
}

#[derive(Clone, Debug)]
pub enum Finding {
    Same(Evidence),
    Different(Box<Difference>),
    Undecided(Doubt),
}

impl Finding {
    pub fn is_same(&self) -> bool {
        matches!(self, Finding::Same(_))
    }
}

/// The product of two languages' slices, as far as a search's budget reaches.
pub(super) fn walk(reference: &Sliced, answer: &Sliced, limits: &Limits) -> Product {
    Product::of_slices(reference, answer, &mut limits.search())
}

/// No word is reported until the simple membership tests agree with it on both sides.
pub(super) fn confirmed(difference: Difference, reference: &Description, answer: &Description) -> Finding {
    finding(checked(difference, reference, answer))
}

pub(super) fn finding(checked: Checked) -> Finding {
    match checked {
        Ok(difference) => Finding::Different(difference),
        Err(word) => Finding::Undecided(Doubt::Unconfirmed(word)),
    }
}

/// Drops the words that a test cannot decide. It fails if a test contradicts a word, or if no wrong word is left.
pub(super) fn checked(mut difference: Difference, reference: &Description, answer: &Description) -> Checked {
    let first = difference.wrong_words().next().cloned().unwrap_or_default();
    let reference_tester = reference.tester();
    let answer_tester = answer.tester();
    let mut contradicted = None;
    let mut budget = reference.limits.search();
    let lists = [
        (&mut difference.missing, [true, false]),
        (&mut difference.extra, [false, true]),
        (&mut difference.shared, [true, true]),
    ];
    for (words, [in_reference, in_answer]) in lists {
        words.retain(|word| {
            let by_reference = reference_tester.test_within(word, &mut budget).known();
            let by_answer = answer_tester.test_within(word, &mut budget).known();
            if by_reference == Some(!in_reference) || by_answer == Some(!in_answer) {
                contradicted.get_or_insert_with(|| word.clone());
            }
            by_reference == Some(in_reference) && by_answer == Some(in_answer)
        });
    }
    match contradicted {
        Some(word) => Err(word),
        None if difference.is_empty() => Err(first),
        None => Ok(Box::new(difference)),
    }
}
