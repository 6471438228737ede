//! Splits a file that answers a whole sheet into the answers to its exercises.
//!
//! The first reading takes only what plainly is a heading or an item. If it leaves exercises without an answer, a
//! second also takes loose labels, and the numbers that LaTeX prints before sections. That reading is dropped if it
//! would cut or contradict an answer of the first, unless it shows that the first took parts for questions. What it
//! adds is marked as a guess.

mod finder;
mod label;
mod landmark;
mod loose;
mod naming;
mod outline;
mod relabel;
mod rest;
mod section;
mod splitter;
mod table;
#[cfg(test)]
mod tests;
mod version;

pub use finder::Cutoff;
pub use section::{Evidence, Section};

use super::matching::Matcher;
use crate::document::{Sheet, Span};
use crate::notation::formats;
use finder::Labels;
use splitter::{MOST_FOR_ONE_EXERCISE, Splitter};

/// One loose label alone does not show that a text is a sheet.
const FEWEST_WITH_A_GUESS: usize = 2;

#[derive(Default)]
pub struct Split {
    pub sections: Vec<Section>,
    pub cutoff: Option<Cutoff>,
}

/// Whether a text shows by itself that it answers a sheet.
pub fn is_sheet(text: &str, matcher: &Matcher) -> bool {
    let sections = split(text, matcher).sections;
    sections.len() > 1 || sections.iter().any(|section| section.evidence == Evidence::Heading)
}

pub fn split(text: &str, matcher: &Matcher) -> Split {
    if formats::recognise(text).is_some() {
        return Split::default();
    }
    let sheet = Sheet::read(text);
    let first = Splitter::new(&sheet, matcher, Labels::Plain);
    let mut sections = first.sections();
    add_rows(&mut sections, &sheet, matcher);
    let is_answered = |exercise: usize| sections.iter().any(|section| section.exercise == exercise);
    if !(0..matcher.wanted.len()).all(is_answered) {
        let second = Splitter::new(&sheet, matcher, Labels::Loose);
        if !second.may_cut_an_answer() {
            add_guesses(&mut sections, &second);
        }
    }
    Split { sections, cutoff: first.cutoff }
}

/// A table within a section is part of that answer.
fn add_rows(sections: &mut Vec<Section>, sheet: &Sheet, matcher: &Matcher) {
    for (exercise, span) in table::answers(sheet, matcher) {
        let earlier = sections.iter().filter(|section| section.exercise == exercise).count();
        if earlier >= MOST_FOR_ONE_EXERCISE || overlaps(span, sections) {
            continue;
        }
        sections.push(Section {
            exercise,
            evidence: Evidence::Heading,
            line: span.position(sheet.source).0,
            span,
            text: sheet.excerpt(&[span]),
            wordings: vec![sheet.source[span.range()].trim().to_owned()],
        });
    }
}

/// Adds the sections of the second reading for the exercises that the first left without one.
fn add_guesses(sections: &mut Vec<Section>, second: &Splitter) {
    let mut guesses = second.sections();
    // Under headings that only the second reading sees, the numbers that the first went by count parts or steps.
    let headed = guesses.iter().filter(|guess| guess.evidence == Evidence::Heading).count();
    let are_lesser = second.has_printed_numbers || sections.iter().all(|section| section.evidence == Evidence::List);
    if are_lesser && headed > sections.len().max(1) {
        sections.clear();
    }
    let is_found =
        |guess: &Section| sections.iter().any(|one| (one.exercise, one.line) == (guess.exercise, guess.line));
    guesses.retain(|guess| !is_found(guess));
    let conflicts =
        |guess: &Section| overlaps(guess.span, sections) || sections.iter().any(|one| one.exercise == guess.exercise);
    if sections.len() + guesses.len() >= FEWEST_WITH_A_GUESS && !guesses.iter().any(conflicts) {
        sections.extend(guesses.into_iter().map(|guess| Section { evidence: Evidence::Guess, ..guess }));
        sections.sort_by_key(|section| section.line);
    }
}

fn overlaps(span: Span, sections: &[Section]) -> bool {
    sections.iter().any(|section| section.span.within(span).is_some())
}
