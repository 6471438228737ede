//! Nests the landmarks of a sheet, and finds the exercise that each belongs to.
//!
//! A stack holds the landmarks that are open, the outermost first. A new one closes the last of its own rank with all
//! that lies within it, or else becomes part of the innermost. Its number is that of its question followed by its own,
//! so `b)` under `Exercise 1` is `1b`. One that names no exercise belongs to the exercise around it. The stack is
//! capped, so the cost is linear in the landmarks.

use super::label::{self, Keyword, Label};
use super::landmark::{Landmark, Style};
use super::naming::{self, Naming};
use super::rest::Rest;
use crate::document::{Markup, Numbering};
use crate::submission::matching::Matcher;

/// Headings and lists are nested less deeply than this.
const MOST_OPEN: usize = 16;

/// A landmark that opens an answer.
#[derive(Clone, Copy, Debug)]
pub struct Opening {
    pub landmark: usize,
    pub exercise: usize,
    pub naming: Naming,
    /// The landmark of the question, which is another if this opens a part.
    pub question: usize,
}

/// A landmark that counts, and the answer that the text after it belongs to.
pub struct Entry {
    pub landmark: usize,
    pub owner: Option<Opening>,
    pub question: Option<usize>,
}

/// A landmark that no later one has closed yet.
struct Open {
    style: Style,
    /// The place of an item in its list.
    ordinal: usize,
    /// Empty outside all questions.
    number: Vec<String>,
    /// Its label has a word, as `Part b` does.
    is_worded: bool,
    is_absolute: bool,
    question: Option<usize>,
    owner: Option<Opening>,
}

struct Outline<'a> {
    landmarks: &'a [Landmark],
    matcher: &'a Matcher<'a>,
    open: Vec<Open>,
    /// The style of the first question in which an exercise was named.
    first: Option<&'a Style>,
    /// Some heading of Markdown names an exercise, so no plain line is a question's.
    has_headings: bool,
    /// Something surer than a list names an exercise.
    has_titles: bool,
}

pub fn nest(landmarks: &[Landmark], matcher: &Matcher, language: Markup) -> Vec<Entry> {
    let names_exercise = |landmark: &&Landmark| {
        let by_number = landmark.label.as_ref().is_some_and(|label| naming::exactly(matcher, &label.parts).is_some());
        !landmark.is_doubtful && (landmark.named.is_some() || by_number)
    };
    let mut styles = landmarks.iter().filter(names_exercise).map(|landmark| &landmark.style);
    let mut outline = Outline {
        landmarks,
        matcher,
        open: Vec::new(),
        first: None,
        has_titles: styles.clone().any(|style| !matches!(style, Style::Item { .. })),
        has_headings: language == Markup::Markdown && styles.any(|style| matches!(style, Style::Heading(_))),
    };
    (0..landmarks.len()).filter_map(|index| outline.enter(index)).collect()
}

impl<'a> Outline<'a> {
    /// Opens a landmark, if it counts, after closing those that it ends.
    fn enter(&mut self, index: usize) -> Option<Entry> {
        let written = &self.landmarks[index];
        if !self.counts(written) {
            return None;
        }
        let spelt_out = self.spelt_out(written);
        let landmark = spelt_out.as_ref().unwrap_or(written);
        let ordinal = ordinal(landmark);
        let solves_open = landmark.is_aside
            && self.open.iter().any(|open| !open.number.is_empty() && open.number == landmark.parts());
        self.open.truncate(self.depth_of(landmark, ordinal).min(MOST_OPEN));

        let (number, found) = self.resolve(landmark);
        let outer = self.open.last();
        let is_part = outer.is_some_and(|outer| !outer.number.is_empty() && number.starts_with(&outer.number));
        let question = if is_part || number.is_empty() { outer.and_then(|outer| outer.question) } else { Some(index) };
        let mut owner = outer.and_then(|outer| outer.owner);
        if let Some((exercise, naming)) = found {
            let naming = if solves_open { Naming::AsSolution } else { naming };
            let question = question.unwrap_or(index);
            owner = Some(Opening { landmark: index, exercise, naming, question });
            self.first.get_or_insert(&self.landmarks[question].style);
        }
        self.open.push(Open {
            style: landmark.style.clone(),
            ordinal,
            number,
            is_worded: landmark.keyword() != Keyword::None,
            is_absolute: landmark.is_absolute(),
            question,
            owner,
        });
        Some(Entry { landmark: index, owner, question })
    }

    /// `b)` after `1a)` is short for `1b)`.
    fn spelt_out(&self, landmark: &Landmark) -> Option<Landmark> {
        let label = landmark.label.as_ref().filter(|label| !label.is_absolute())?;
        let earlier = self.open.iter().rev().find(|open| open.is_absolute && open.number.len() > 1)?;
        let (last, question) = earlier.number.split_last()?;
        let (numbering, place) = label::ordinal(last, Numbering::Roman)?;
        if numbering == Numbering::Digits || label.parts != [numbering.spell(place + 1)] {
            return None;
        }
        let label = Label { keyword: Keyword::None, parts: [question, &label.parts].concat(), ..label.clone() };
        Some(Landmark { style: earlier.style.clone(), label: Some(label), ..landmark.clone() })
    }

    /// Whether a landmark opens or ends a section. One that does not is part of the text.
    fn counts(&self, landmark: &Landmark) -> bool {
        let number = self.open.last().map_or(&[][..], |open| &open.number);
        let parts = landmark.parts();
        match &landmark.style {
            Style::Item { .. } => return !self.has_titles || !number.is_empty() || !landmark.is_doubtful,
            // It names a part of the open question.
            Style::Title(_) if parts.len() > 1 && parts.first() == number.first() => return true,
            Style::Title(_) if self.has_headings => return false,
            Style::Title(_) | Style::Heading(_) => {}
        }
        if landmark.is_doubtful {
            return self.is_credible(landmark);
        }
        if landmark.label.is_none() {
            return !matches!(landmark.style, Style::Heading(_)) || self.ends_answer(landmark);
        }
        if !landmark.is_absolute() {
            return true;
        }
        if landmark.is_aside {
            // Under `Problem 3`, the lesser heading `Solution 1` opens the first of several ways to solve it.
            return !matches!(landmark.style, Style::Heading(rank) if self.is_below_question(rank));
        }
        // `Q1` under the heading `Question 1` goes on with it.
        parts != number || self.open.iter().any(|open| open.style == landmark.style)
    }

    /// A line that could be a state is a heading if it looks like that of the first question, or precedes all moves.
    fn is_credible(&self, landmark: &Landmark) -> bool {
        let is_known = self.resolve(landmark).1.is_some();
        let is_bare_number =
            landmark.rest == Rest::Nothing && landmark.parts().first().is_some_and(|first| first != "0");
        let is_in_keeping = match self.first {
            Some(first) => *first == landmark.style,
            None => !landmark.follows_arrow,
        };
        (is_known || is_bare_number) && is_in_keeping
    }

    /// Whether a heading without a number counts. One that directly follows the question's is the title of its answer.
    fn ends_answer(&self, heading: &Landmark) -> bool {
        if heading.named.is_some() {
            return true;
        }
        let Some(owner) = self.open.last().and_then(|open| open.owner) else { return !heading.is_aside };
        let opener = &self.landmarks[owner.landmark];
        let is_answer_empty = opener.content_before == heading.content_before && opener.rest != Rest::Answer;
        // Where no heading opened the answer, a line with one `#` is a comment in it.
        let is_comment = heading.style == Style::Heading(1) && !matches!(opener.style, Style::Heading(_));
        !heading.is_aside && !is_answer_empty && !is_comment
    }

    fn is_below_question(&self, rank: usize) -> bool {
        self.open
            .iter()
            .any(|open| !open.number.is_empty() && matches!(open.style, Style::Heading(outer) if outer < rank))
    }

    /// How many open landmarks the new one lies within.
    fn depth_of(&self, landmark: &Landmark, ordinal: usize) -> usize {
        let peer = match &landmark.style {
            Style::Heading(rank) => {
                // A part with a letter lies within its question even if their headings are of one rank.
                let is_letter = matches!(landmark.parts(), [part] if !part.starts_with(char::is_numeric));
                let is_its_question = |open: &Open| {
                    is_letter
                        && open.style == landmark.style
                        && open.number.len() == 1
                        && open.number[0].starts_with(char::is_numeric)
                };
                let is_peer = |open: &Open| matches!(open.style, Style::Heading(other) if other >= *rank);
                self.open.iter().position(|open| is_peer(open) && !is_its_question(open))
            }
            Style::Title(_) => self.open.iter().position(|open| open.style == landmark.style),
            Style::Item { numbering, depth } => self.earlier_item(*numbering, *depth, ordinal),
        };
        let depth = peer.unwrap_or(self.open.len());
        // Whatever its rank, a question lies within no other.
        self.open[..depth].iter().position(|open| self.is_other_question(landmark, open)).unwrap_or(depth)
    }

    fn is_other_question(&self, landmark: &Landmark, open: &Open) -> bool {
        if open.number.is_empty() {
            return false;
        }
        if !landmark.is_absolute() {
            return landmark.named.is_some() && open.owner.is_some();
        }
        // A mere item ends a question that has a heading only if it names an exercise.
        let is_lesser = landmark.is_item() && !matches!(open.style, Style::Item { .. });
        !landmark.parts().starts_with(&open.number)
            && (!is_lesser || naming::exactly(self.matcher, landmark.parts()).is_some())
    }

    /// The open item that this one follows in its list. A list of numbers that starts again lies within the item
    /// before it, whereas letters that start again are the answers after their questions.
    fn earlier_item(&self, numbering: Numbering, depth: usize, ordinal: usize) -> Option<usize> {
        let is_question_heading = |open: &Open| !matches!(open.style, Style::Item { .. }) && open.is_worded;
        let floor = self.open.iter().rposition(is_question_heading).map_or(0, |index| index + 1);
        let candidates = &self.open[floor..];
        // The likeliest is at the same depth, and then the innermost that it directly follows, or else the outermost.
        let likeness = |(index, open): (usize, &Open)| {
            let Style::Item { numbering: counted, depth: open_depth } = open.style else { return None };
            let starts_again = numbering == Numbering::Digits && ordinal <= open.ordinal;
            if counted != numbering || open_depth < depth || starts_again {
                return None;
            }
            let is_next = open.ordinal + 1 == ordinal;
            let nearness = if is_next { index } else { MOST_OPEN - index };
            Some(((open_depth == depth, is_next, nearness), index))
        };
        if let Some((_, index)) = candidates.iter().enumerate().filter_map(likeness).max() {
            return Some(floor + index);
        }
        if numbering != Numbering::Digits {
            return None;
        }
        // `2)` follows `1b)`.
        let is_last_question = |open: &Open| {
            let question: Option<usize> = open.number.first().and_then(|first| first.parse().ok());
            let is_item = matches!(open.style, Style::Item { .. });
            is_item && open.is_absolute && question.is_some_and(|question| question + 1 == ordinal)
        };
        Some(floor + candidates.iter().position(is_last_question)?)
    }

    /// The whole number of a landmark, and the exercise that it names.
    fn resolve(&self, landmark: &Landmark) -> (Vec<String>, Option<(usize, Naming)>) {
        let outer = self.open.last();
        let outer_number = outer.map(|outer| outer.number.clone()).unwrap_or_default();
        let named = landmark.named.map(|exercise| (exercise, Naming::Exact));
        let Some(label) = &landmark.label else {
            let by_id = |(exercise, _): (usize, Naming)| vec![self.matcher.wanted[exercise].id.to_owned()];
            return (named.map_or(outer_number, by_id), named);
        };
        let number = if label.is_absolute() { label.parts.clone() } else { [&outer_number[..], &label.parts].concat() };
        let found = if label.keyword == Keyword::None {
            named.or_else(|| naming::by_number(self.matcher, &number))
        } else {
            naming::by_number(self.matcher, &number).or(named)
        };
        (number, found)
    }
}

fn ordinal(landmark: &Landmark) -> usize {
    let (Style::Item { numbering, .. }, Some(label)) = (&landmark.style, &landmark.label) else { return 0 };
    label.parts.last().and_then(|last| label::ordinal(last, *numbering)).map_or(0, |(_, place)| place)
}
