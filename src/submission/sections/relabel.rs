//! What only the whole sheet shows of its numbers: that one is the sheet's own, or that LaTeX prints some which the
//! source lacks. The labels are set right before the landmarks are nested.

use super::label::{Keyword, Label};
use super::landmark::{Landmark, Style};
use super::naming;
use crate::document::{Markup, Sheet};
use crate::submission::matching::Matcher;

/// Whether the first landmark is the title of the sheet, as `Exercise 5` is above `Problem 1` and `Problem 2`. It
/// then stands alone at its rank, and the questions under it are not its parts.
pub fn opens_with_title(landmarks: &[Landmark], matcher: &Matcher) -> bool {
    let Some((first @ Landmark { style: Style::Heading(rank), .. }, later)) = landmarks.split_first() else {
        return false;
    };
    let is_peer = |other: &Landmark| matches!(other.style, Style::Heading(other) if other <= *rank);
    let is_own_question = |other: &Landmark| {
        let is_part =
            !other.is_absolute() && naming::by_number(matcher, &[first.parts(), other.parts()].concat()).is_some();
        let is_named = !other.is_item() && !other.is_doubtful && naming::by_number(matcher, other.parts()).is_some();
        is_named && !is_part && !other.parts().starts_with(first.parts())
    };
    !later.iter().any(is_peer) && later.iter().any(is_own_question)
}

/// Takes the number of the sheet off `Exercise 3.1`, `Exercise 3.2` and so on, if only that makes them name exercises.
/// Where there is an exercise 3, two of them are as likely its parts.
pub fn drop_sheet_number(landmarks: &mut [Landmark], matcher: &Matcher) {
    /// One number alone shows no pattern.
    const FEWEST: usize = 2;
    /// So many questions are no parts of one exercise that the course has not split.
    const FEWEST_BESIDE_EXERCISE: usize = 3;
    let is_question = |label: &&Label| label.keyword == Keyword::Question && label.is_absolute();
    let questions: Vec<&Label> = landmarks.iter().filter_map(|one| one.label.as_ref()).filter(is_question).collect();
    let Some(sheet) = questions.first().map(|first| first.parts[0].clone()) else { return };
    let is_of_sheet = |label: &Label| {
        label.parts[0] == sheet && label.parts.get(1).is_some_and(|second| second.starts_with(char::is_numeric))
    };
    let is_unknown = |label: &&Label| is_of_sheet(label) && naming::by_number(matcher, &label.parts).is_none();
    let needed = if matcher.whole(&sheet).is_some() { FEWEST_BESIDE_EXERCISE } else { FEWEST };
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
    let names_question = |landmark: &Landmark| landmark.named.is_some() || landmark.keyword() == Keyword::Question;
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
