//! Nests the landmarks of a sheet, and finds the exercise that each belongs to.
//!
//! A stack holds the landmarks that are open, the outermost first. A new one closes the last of its own rank with all
//! that lies within it, or else becomes part of the innermost. Its number is that of its question followed by its own,
//! so `b)` under `Exercise 1` is `1b`. One that names no exercise belongs to the exercise around it.

use super::label::{self, Keyword, Label};
use super::landmark::{Landmark, Rest, Style};
use crate::document::{Markup, Numbering, Sheet};
use crate::submission::matching::Matcher;

/// Headings and lists are nested less deeply than this.
const MOST_OPEN: usize = 16;

/// Of the sections for one exercise, only those count that come first in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Naming {
    /// As `Solution 1` right after `Problem 1`.
    AsSolution,
    Exact,
    /// The sheet counts the parts in another way than the exercises' ids do, as with `2.` for `b`.
    Renumbered,
}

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

#[derive(Clone)]
struct Open {
    style: Style,
    ordinal: usize,
    /// Empty outside all questions.
    number: Vec<String>,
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
        let by_number = landmark.label.as_ref().is_some_and(|label| matcher.whole(&label.parts.join(" ")).is_some());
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
    fn enter(&mut self, index: usize) -> Option<Entry> {
        if !self.counts(index) {
            return None;
        }
        let spelt_out = self.spelt_out(&self.landmarks[index]);
        let landmark = spelt_out.as_ref().unwrap_or(&self.landmarks[index]);
        let ordinal = ordinal(landmark);
        let solves_open = landmark.is_aside
            && self.open.iter().any(|open| !open.number.is_empty() && open.number == landmark.parts());
        self.open.truncate(self.depth_of(landmark, ordinal).min(MOST_OPEN));
        let outer = self.open.last().cloned();
        let (number, found) = self.resolve(landmark);
        let found = found.map(|(exercise, naming)| (exercise, if solves_open { Naming::AsSolution } else { naming }));
        let is_part = outer.as_ref().is_some_and(|outer| !outer.number.is_empty() && number.starts_with(&outer.number));
        let outer_question = outer.as_ref().and_then(|outer| outer.question);
        let question = if is_part || number.is_empty() { outer_question } else { Some(index) };
        let opening =
            |(exercise, naming)| Opening { landmark: index, exercise, naming, question: question.unwrap_or(index) };
        let owner = found.map(opening).or(outer.as_ref().and_then(|outer| outer.owner));
        if found.is_some() {
            self.first.get_or_insert(&self.landmarks[question.unwrap_or(index)].style);
        }
        let is_worded = landmark.label.as_ref().is_some_and(|label| label.keyword != Keyword::None);
        let is_absolute = landmark.label.as_ref().is_some_and(Label::is_absolute);
        self.open.push(Open {
            style: landmark.style.clone(),
            ordinal,
            number,
            is_worded,
            is_absolute,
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

    fn counts(&self, index: usize) -> bool {
        let landmark = &self.landmarks[index];
        let innermost = self.open.last();
        let number = innermost.map_or(&[][..], |open| &open.number);
        let parts = landmark.parts();
        let is_part_of_open = parts.len() > 1 && parts.first() == number.first();
        let owner = innermost.and_then(|open| open.owner);
        match &landmark.style {
            Style::Item { .. } => !self.has_titles || !number.is_empty() || !landmark.is_doubtful,
            Style::Title(_) if is_part_of_open => true,
            Style::Title(_) if self.has_headings => false,
            style if landmark.is_doubtful => {
                let is_known = self.resolve(landmark).1.is_some();
                let is_like_a_heading =
                    is_known || landmark.rest == Rest::Nothing && parts.first().is_some_and(|first| first != "0");
                is_like_a_heading && self.first.map_or(!landmark.follows_arrow, |first| first == style)
            }
            _ if landmark.label.as_ref().is_some_and(|label| !label.is_absolute()) => true,
            // Under `Problem 3`, the lesser heading `Solution 1` opens the first of several ways to solve it.
            Style::Heading(rank) if landmark.is_aside && !parts.is_empty() && self.is_below_question(*rank) => false,
            // `Q1` under the heading `Question 1` goes on with it.
            style if !parts.is_empty() => {
                parts != number || landmark.is_aside || self.open.iter().any(|open| open.style == *style)
            }
            Style::Title(_) => true,
            Style::Heading(_) => {
                let opener = owner.map(|owner| &self.landmarks[owner.landmark]);
                let is_answer_empty = opener.is_some_and(|opener| {
                    opener.content_before == landmark.content_before && opener.rest != Rest::Answer
                });
                // Where no heading opened the answer, a line with one `#` is a comment in it.
                let is_comment = landmark.style == Style::Heading(1)
                    && opener.is_some_and(|opener| !matches!(opener.style, Style::Heading(_)));
                landmark.named.is_some() || !landmark.is_aside && !is_answer_empty && !is_comment
            }
        }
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
        let parts = landmark.label.as_ref().filter(|label| label.is_absolute()).map(|label| &label.parts);
        let is_item = landmark.is_item();
        let is_other_question = |open: &Open| match parts {
            _ if open.number.is_empty() => false,
            Some(parts) if is_item && !matches!(open.style, Style::Item { .. }) => {
                !parts.starts_with(&open.number) && self.matcher.whole(&parts.join(" ")).is_some()
            }
            Some(parts) => !parts.starts_with(&open.number),
            None => landmark.named.is_some() && open.owner.is_some(),
        };
        self.open[..depth].iter().position(is_other_question).unwrap_or(depth)
    }

    /// The open item that this one follows in its list. A list of numbers that starts again lies within the item
    /// before it, whereas letters that start again are the answers after their questions.
    fn earlier_item(&self, numbering: Numbering, depth: usize, ordinal: usize) -> Option<usize> {
        let is_question_heading = |open: &Open| !matches!(open.style, Style::Item { .. }) && open.is_worded;
        let floor = self.open.iter().rposition(is_question_heading).map_or(0, |index| index + 1);
        let items = self.open.iter().enumerate().skip(floor).filter_map(|(index, open)| match open.style {
            Style::Item { numbering: counted, depth } if counted == numbering => Some((index, depth, open.ordinal)),
            Style::Item { .. } | Style::Heading(_) | Style::Title(_) => None,
        });
        let peers = items.filter(|&(_, other_depth, last)| {
            other_depth >= depth && (last < ordinal || numbering != Numbering::Digits)
        });
        let likeness = |&(index, other_depth, last): &(usize, usize, usize)| {
            let is_next = last + 1 == ordinal;
            (other_depth == depth, is_next, if is_next { index } else { MOST_OPEN - index })
        };
        // `2)` follows `1b)`.
        let is_last_question = |open: &Open| {
            let follows = open
                .number
                .first()
                .and_then(|first| first.parse().ok())
                .is_some_and(|first: usize| first + 1 == ordinal);
            follows && numbering == Numbering::Digits && open.is_absolute && matches!(open.style, Style::Item { .. })
        };
        let after_part = || self.open.iter().skip(floor).position(is_last_question).map(|index| floor + index);
        peers.max_by_key(likeness).map(|(index, ..)| index).or_else(after_part)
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
            named.or_else(|| exercise(self.matcher, &number))
        } else {
            exercise(self.matcher, &number).or(named)
        };
        (number, found)
    }
}

fn ordinal(landmark: &Landmark) -> usize {
    let (Style::Item { numbering, .. }, Some(label)) = (&landmark.style, &landmark.label) else { return 0 };
    label.parts.last().and_then(|last| label::ordinal(last, *numbering)).map_or(0, |(_, place)| place)
}

/// The exercise with this number, in which the last part may be counted in another way.
fn exercise(matcher: &Matcher, number: &[String]) -> Option<(usize, Naming)> {
    if let Some(exercise) = matcher.whole(&number.join(" ")) {
        return Some((exercise, Naming::Exact));
    }
    let (last, before) = number.split_last()?;
    if before.is_empty() {
        return None;
    }
    let (_, place) = label::ordinal(last, Numbering::Roman)?;
    let renumbered = |numbering: Numbering| matcher.whole(&format!("{} {}", before.join(" "), numbering.spell(place)));
    let exercise = [Numbering::Letters, Numbering::Digits, Numbering::Roman].into_iter().find_map(renumbered)?;
    Some((exercise, Naming::Renumbered))
}

/// Whether the first landmark is the title of the sheet, as `Exercise 5` is above `Problem 1` and `Problem 2`. It
/// then stands alone at its rank, and the questions under it are not its parts.
pub fn opens_with_title(landmarks: &[Landmark], matcher: &Matcher) -> bool {
    let Some((first @ Landmark { style: Style::Heading(rank), .. }, later)) = landmarks.split_first() else {
        return false;
    };
    let is_peer = |other: &Landmark| matches!(other.style, Style::Heading(other) if other <= *rank);
    let is_own_question = |other: &Landmark| {
        let is_part = !other.label.as_ref().is_some_and(Label::is_absolute)
            && exercise(matcher, &[first.parts(), other.parts()].concat()).is_some();
        let is_named = !other.is_item() && !other.is_doubtful && exercise(matcher, other.parts()).is_some();
        is_named && !is_part && !other.parts().starts_with(first.parts())
    };
    !later.iter().any(is_peer) && later.iter().any(is_own_question)
}

/// Takes the number of the sheet off `Exercise 3.1`, `Exercise 3.2` and so on, if only that makes them name exercises.
/// Where there is an exercise 3, two of them are as likely its parts.
pub fn drop_sheet_number(landmarks: &mut [Landmark], matcher: &Matcher) {
    /// So many questions are no parts of one exercise that the course has not split.
    const TELLING: usize = 3;
    let is_question = |label: &&Label| label.keyword == Keyword::Question && label.is_absolute();
    let questions: Vec<&Label> = landmarks.iter().filter_map(|one| one.label.as_ref()).filter(is_question).collect();
    let Some(sheet) = questions.first().map(|first| first.parts[0].clone()) else { return };
    let is_of_sheet = |label: &Label| {
        label.parts[0] == sheet && label.parts.get(1).is_some_and(|second| second.starts_with(char::is_numeric))
    };
    let is_unknown = |label: &&Label| is_of_sheet(label) && exercise(matcher, &label.parts).is_none();
    let needed = if matcher.whole(&sheet).is_some() { TELLING } else { 2 };
    if questions.len() < needed || !questions.iter().all(is_unknown) {
        return;
    }
    for label in landmarks.iter_mut().filter_map(|one| one.label.as_mut()).filter(|label| is_of_sheet(label)) {
        label.parts.remove(0);
    }
}

/// Gives LaTeX's sections the numbers that it prints before their titles, if there is one for each question and nothing
/// in the sheet numbers the questions in another way. An introduction would make one too many. Tells whether it did.
pub fn number_sections(landmarks: &mut [Landmark], sheet: &Sheet, matcher: &Matcher) -> bool {
    let names_question = |landmark: &Landmark| {
        landmark.named.is_some() || landmark.label.as_ref().is_some_and(|label| label.keyword == Keyword::Question)
    };
    if sheet.language != Markup::Latex || landmarks.iter().any(names_question) {
        return false;
    }
    let is_section = |landmark: &&mut Landmark| {
        landmark.style == Style::Heading(1) && sheet.source[landmark.start..landmark.line_end].contains("\\section{")
    };
    let sections: Vec<(&mut Landmark, String)> =
        landmarks.iter_mut().filter(is_section).zip((1_usize..).map(|number| number.to_string())).collect();
    let agrees = |(section, number): &(&mut Landmark, String)| {
        !section.is_aside && (section.label.is_none() || section.parts() == std::slice::from_ref(number))
    };
    if matcher.last_question() != Some(sections.len()) || !sections.iter().all(agrees) {
        return false;
    }
    for (section, number) in sections {
        section.label.get_or_insert(Label { keyword: Keyword::None, parts: vec![number], is_closed: true, length: 0 });
    }
    true
}
