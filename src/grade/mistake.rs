//! All that follows from a wrong language: its wrong words, the hints, and how near it comes.

use super::explain::{self, Audience};
use super::goal::{Goal, Target};
use super::outcome::{Graded, Remark, WordDiff};
use super::repair::{self, Case};
use super::score::{Credit, Overlap};
use super::{kinds, phrases, tutor};
use crate::decide::{Description, Difference};
use crate::exercise::{Feedback, Method};
use crate::notation::Reading;

pub struct Mistake<'a> {
    pub goal: &'a Goal,
    pub answer: &'a Description,
    pub reading: &'a Reading,
    pub difference: &'a Difference,
}

impl Mistake<'_> {
    /// Adds what the level shows to an outcome, and returns the credit by the difference's counts. The level changes
    /// what is worked out, but never the credit.
    pub fn describe(&self, graded: &mut Graded, text: &str, level: Feedback) -> Credit {
        let Mistake { goal, answer, reading, difference } = *self;
        let alphabet = &reading.alphabet;
        let has_hints = level >= Feedback::Hints;
        graded.diff = WordDiff::new(difference, alphabet);
        if !matches!(goal.target, Target::Function(_)) {
            graded.example = phrases::example(difference, alphabet);
        }
        if has_hints {
            let words = difference.extra.first().into_iter().chain(difference.missing.first());
            graded.explanations =
                words.filter_map(|word| explain::word(answer, alphabet, word, Audience::Student)).collect();
        }
        let by_words = || Credit::Language(Overlap::new(difference, goal.alphabet.size()));
        let Target::Reference(reference) = &goal.target else { return by_words() };
        let is_tutor = goal.spec.scoring.method == Method::Tutor;
        if !has_hints && !is_tutor {
            return by_words();
        }
        let case = Case::new(goal, reference, answer, reading, difference);
        let diagnosis = repair::diagnose(&case, text, level);
        if has_hints {
            graded.kinds = kinds::describe(reference, answer, difference, alphabet);
            graded.places = diagnosis.notes(reading).into_iter().map(|note| Remark::new(note, text)).collect();
            graded.changes = diagnosis.changes_shown;
            graded.fix = diagnosis.diff.clone();
        }
        if is_tutor { tutor::credit(&case, &diagnosis) } else { by_words() }
    }
}
