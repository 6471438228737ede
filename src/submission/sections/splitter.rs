//! One reading of a sheet: from its outline to the text of each answer.
//!
//! Each entry of the outline owns the text up to the next. The entries of one exercise and question make an answer,
//! whose section is that text without its own headings. There are few answers, since each exercise has a capped number.

use super::finder::{self, Cutoff, Labels, Survey};
use super::landmark::Landmark;
use super::outline::{self, Entry, Opening};
use super::rest::Rest;
use super::section::{Evidence, Section};
use super::{relabel, version};
use crate::document::{Sheet, Span};
use crate::submission::matching::Matcher;

/// Further sections for one exercise would add nothing to the message that there are several.
pub const MOST_FOR_ONE_EXERCISE: usize = 4;

/// The entries of the outline that make one answer.
struct Answer {
    opening: Opening,
    entries: Vec<usize>,
}

pub struct Splitter<'a> {
    sheet: &'a Sheet<'a>,
    landmarks: Vec<Landmark>,
    entries: Vec<Entry>,
    /// How many lines, tables and figures the sheet has.
    content: usize,
    pub cutoff: Option<Cutoff>,
    /// The questions were numbered as LaTeX numbers its sections.
    pub has_printed_numbers: bool,
}

impl<'a> Splitter<'a> {
    pub fn new(sheet: &'a Sheet<'a>, matcher: &Matcher, labels: Labels) -> Self {
        let Survey { mut landmarks, content, cutoff } = finder::find(sheet, matcher, labels);
        let has_printed_numbers = labels == Labels::Loose && relabel::number_sections(&mut landmarks, sheet, matcher);
        relabel::drop_sheet_number(&mut landmarks, matcher);
        if relabel::opens_with_title(&landmarks, matcher) {
            landmarks[0].label = None;
        }
        let entries = outline::nest(&landmarks, matcher, sheet.language);
        Splitter { sheet, landmarks, entries, content, cutoff, has_printed_numbers }
    }

    pub fn sections(&self) -> Vec<Section> {
        let answers = self.answers();
        let is_list_of_rules = answers.iter().all(|answer| self.is_numbered_rule(answer));
        if is_list_of_rules { Vec::new() } else { answers.iter().filter_map(|answer| self.section(answer)).collect() }
    }

    /// Whether a label that opens or ends an answer may be one of its states: it stands before a move or a table's row,
    /// or it comes twice.
    pub fn may_cut_an_answer(&self) -> bool {
        let is_state = |(index, entry): (usize, &Entry)| {
            self.landmarks[entry.landmark].could_be_state && (entry.owner.is_none() || self.opens(index))
        };
        let opens_twice = |answer: &Answer| answer.entries.iter().filter(|&&entry| self.opens(entry)).count() > 1;
        self.entries.iter().enumerate().any(is_state) || self.answers().iter().any(opens_twice)
    }

    /// A part that comes twice in one question, once asked and once answered, makes one answer.
    fn answers(&self) -> Vec<Answer> {
        let mut answers: Vec<Answer> = Vec::new();
        for (index, entry) in self.entries.iter().enumerate() {
            let Some(opening) = entry.owner else { continue };
            let is_alike = |answer: &Answer| answer.opening.exercise == opening.exercise;
            let is_same = |answer: &Answer| {
                is_alike(answer)
                    && answer.opening.question == opening.question
                    && answer.opening.naming == opening.naming
            };
            if let Some(same) = answers.iter().position(is_same) {
                answers[same].entries.push(index);
            } else if answers.iter().filter(|answer| is_alike(answer)).count() < MOST_FOR_ONE_EXERCISE {
                answers.push(Answer { opening, entries: vec![index] });
            }
        }
        let openings: Vec<Opening> = answers.iter().map(|answer| answer.opening).collect();
        let gives_way =
            |own: Opening| openings.iter().any(|other| other.exercise == own.exercise && other.naming < own.naming);
        answers.retain(|answer| !gives_way(answer.opening));
        answers
    }

    /// Where an entry starts, or the sheet ends.
    fn start_of(&self, entry: usize) -> usize {
        self.entries.get(entry).map_or(self.sheet.source.len(), |entry| self.landmarks[entry.landmark].start)
    }

    /// Whether anything follows the line of an entry before the next one. A landmark that does not count is content.
    fn has_body(&self, entry: usize) -> bool {
        let own = self.entries[entry].landmark;
        let next = self.entries.get(entry + 1).map_or(self.landmarks.len(), |next| next.landmark);
        let content = self.landmarks.get(next).map_or(self.content, |next| next.content_before);
        content > self.landmarks[own].content_before
            || self.landmarks[own + 1..next].iter().any(|other| other.rest != Rest::Nothing)
    }

    /// Whether an entry is the heading of its answer, and not one within it.
    fn opens(&self, entry: usize) -> bool {
        self.entries[entry].owner.is_some_and(|owner| owner.landmark == self.entries[entry].landmark)
    }

    fn evidence(&self, answer: &Answer) -> Evidence {
        let question = &self.landmarks[answer.opening.question];
        if question.is_item() && question.is_doubtful { Evidence::List } else { Evidence::Heading }
    }

    /// Whether the answer is one item with one rule or move. A list of these is one grammar or automaton.
    fn is_numbered_rule(&self, answer: &Answer) -> bool {
        let is_one_line = answer.entries.len() == 1 && !self.has_body(answer.entries[0]);
        let is_whole_question = answer.opening.question == answer.opening.landmark;
        self.evidence(answer) == Evidence::List
            && is_whole_question
            && is_one_line
            && self.landmarks[answer.opening.landmark].has_arrow
    }

    fn section(&self, answer: &Answer) -> Option<Section> {
        let heading = &self.landmarks[answer.opening.landmark];
        let parts = self.parts(answer);
        let whole = parts.first()?.to(*parts.last()?);
        Some(Section {
            exercise: answer.opening.exercise,
            evidence: self.evidence(answer),
            line: Span::at(heading.label_end).position(self.sheet.source).0,
            span: whole,
            text: self.sheet.excerpt(&self.within_solutions(parts, answer)?),
            wordings: version::wordings(self.sheet, heading.label_end, whole, self.next_exercise(answer)),
        })
    }

    /// Where the text of an answer stands, without its own headings. There is none if it is empty.
    fn parts(&self, answer: &Answer) -> Vec<Span> {
        let source = self.sheet.source;
        let has_body = answer.entries.iter().any(|&entry| self.has_body(entry) || self.rest(entry) == Rest::Answer);
        let is_in_heading = |&entry: &usize| self.rest(entry) == Rest::Formula;
        if !has_body && !answer.entries.iter().any(is_in_heading) {
            return Vec::new();
        }
        let mut parts = Vec::new();
        for &entry in &answer.entries {
            let landmark = &self.landmarks[self.entries[entry].landmark];
            let start = if !self.opens(entry) {
                landmark.start
            } else if landmark.rest == Rest::Answer || (landmark.rest == Rest::Formula && !has_body) {
                parts.extend(landmark.open_formula(source));
                landmark.after_label(source)
            } else {
                landmark.after_line(source)
            };
            let end = self.start_of(entry + 1);
            parts.push(Span::from(start.min(end)..end));
        }
        parts
    }

    fn rest(&self, entry: usize) -> Rest {
        self.landmarks[self.entries[entry].landmark].rest
    }

    /// Where the heading of the next answer starts, or the sheet ends.
    fn next_exercise(&self, answer: &Answer) -> usize {
        let later = answer.entries.last().map_or(0, |last| last + 1)..self.entries.len();
        self.start_of(later.into_iter().find(|&entry| self.opens(entry)).unwrap_or(self.entries.len()))
    }

    /// Where a question has a solution marked as such, all else is the question's text. None is left if it is blank.
    fn within_solutions(&self, parts: Vec<Span>, answer: &Answer) -> Option<Vec<Span>> {
        let document = &self.sheet.document;
        let is_of_question = |entry: &Entry| entry.question == Some(answer.opening.question);
        let end = self.entries.iter().rposition(is_of_question).map_or(self.entries.len(), |last| last + 1);
        let question = Span::from(self.landmarks[answer.opening.question].start..self.start_of(end));
        let solutions: Vec<Span> = document.solutions.iter().filter_map(|solution| solution.within(question)).collect();
        if solutions.is_empty() {
            return Some(parts);
        }
        let mut solved = Vec::new();
        for part in parts {
            solved.extend(solutions.iter().filter_map(|solution| solution.within(part)));
        }
        let whole = solved.first()?.to(*solved.last()?);
        if document.blocks.iter().any(|block| block.span.within(whole).is_some()) { Some(solved) } else { None }
    }
}
