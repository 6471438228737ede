//! The exercise that a line names by its id or title, or by a number.

use super::label::{self, Label};
use crate::document::Numbering;
use crate::submission::matching::Matcher;

/// Of the sections for one exercise, only those count that come first in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Naming {
    /// As `Solution 1` right after `Problem 1`.
    AsSolution,
    Exact,
    /// The sheet counts the parts in another way than the exercises' ids do, as with `2.` for `b`.
    Renumbered,
}

/// The exercise with exactly this number.
pub fn exactly(matcher: &Matcher, number: &[String]) -> Option<usize> {
    matcher.whole(&number.join(" "))
}

/// The exercise with this number, in which the last part may be counted in another way.
pub fn by_number(matcher: &Matcher, number: &[String]) -> Option<(usize, Naming)> {
    if let Some(exercise) = exactly(matcher, number) {
        return Some((exercise, Naming::Exact));
    }
    let (last, before) = number.split_last()?;
    if before.is_empty() {
        return None;
    }
    let (_, place) = label::ordinal(last, Numbering::Roman)?;
    let renumbered = |numbering: Numbering| exactly(matcher, &[before, &[numbering.spell(place)]].concat());
    let exercise = [Numbering::Letters, Numbering::Digits, Numbering::Roman].into_iter().find_map(renumbered)?;
    Some((exercise, Naming::Renumbered))
}

/// The exercise whose id or title the text is, or starts with before some punctuation, and the name's length.
pub fn at_start(matcher: &Matcher, text: &str) -> Option<(usize, usize)> {
    let is_statement = text.contains(['→', '>', '=', ',']) && !text.contains(':');
    if !is_statement && let Some(exercise) = called(matcher, text) {
        return Some((exercise, text.len()));
    }
    [":", ". ", " - ", " (", ") "].iter().find_map(|gap| {
        let (name, _) = text.split_once(gap)?;
        Some((called(matcher, name)?, name.len() + gap.trim_end_matches('(').len()))
    })
}

/// The one exercise whose id stands anywhere in a title.
pub fn within(matcher: &Matcher, title: &str) -> Option<usize> {
    matcher.within(title).map(|(exercise, _)| exercise)
}

/// The exercise with this id or title. A mere number is a label, whose meaning depends on where it stands.
fn called(matcher: &Matcher, name: &str) -> Option<usize> {
    let name = name.trim_matches(|character: char| !character.is_alphanumeric());
    if let Some(exercise) = by_id(matcher, name) {
        return Some(exercise);
    }
    if let Some((word, id)) = name.split_once(' ')
        && (label::is_unnumbered_question(word) || label::announces_answer(word))
        && let Some(exercise) = by_id(matcher, id)
    {
        return Some(exercise);
    }
    let is_title = |title: &str| title.eq_ignore_ascii_case(name);
    matcher.wanted.iter().position(|exercise| exercise.title.is_some_and(is_title))
}

fn by_id(matcher: &Matcher, id: &str) -> Option<usize> {
    // Trimming has taken the closing bracket off `1(a)`.
    let closed = if id.contains('(') { format!("{id})") } else { id.to_owned() };
    let is_number = Label::at_start(&closed).is_some_and(|label| label.length == closed.len());
    if is_number && id.starts_with(char::is_numeric) { None } else { matcher.whole(id) }
}
