//! Labels that could as well be part of an answer: `a: `, `[a]`, `2 - `, `1.1 `, `A2` and `HW3 Problem 2`.
//!
//! They count only in the second reading of a sheet, which looks for the exercises that the first did not find.

use super::label::{self, Keyword, Label};

/// What a sheet is called before its number.
const SHEET_WORDS: &str = "hw homework assignment sheet pset ps blatt übungsblatt hoja lista td feuille дз";

/// A table's cell that names a state, as `q0` does, has at most so many characters.
const LONGEST_STATE: usize = 2;

pub fn label(text: &str) -> Option<Label> {
    after_sheet_number(text).or_else(|| abbreviated_answer(text)).or_else(|| bracketed(text)).or_else(|| bare(text))
}

/// `HW3 Problem 2`, which may also refer to another sheet.
fn after_sheet_number(text: &str) -> Option<Label> {
    let word = label::first_word(text);
    if !label::is_among(word, SHEET_WORDS) {
        return None;
    }
    let rest = text[word.len()..].trim_start_matches(|sign: char| sign.is_ascii_digit() || " #,.:-–".contains(sign));
    let label = Label::at_start(rest).filter(|label| label.keyword == Keyword::Question)?;
    Some(Label { length: text.len() - rest.len() + label.length, ..label })
}

/// `A2` for an answer or an Aufgabe, which is also the name of a variable.
fn abbreviated_answer(text: &str) -> Option<Label> {
    let number = text.strip_prefix('A').filter(|rest| rest.starts_with(char::is_numeric))?;
    let label = Label::at_start(number)?;
    if !label.is_closed && !number[label.length..].trim().is_empty() {
        return None;
    }
    Some(Label { keyword: Keyword::Question, is_closed: true, length: "A".len() + label.length, ..label })
}

/// `[a]`, which is also a class of symbols or of words.
fn bracketed(text: &str) -> Option<Label> {
    let inside = text.strip_prefix('[')?;
    let label = Label::at_start(inside)?;
    if !inside[..label.length].ends_with(']') {
        return None;
    }
    Some(Label { length: "[".len() + label.length, ..label })
}

/// A number or letter before a colon or a dash, or a number of several parts before a mere space.
fn bare(text: &str) -> Option<Label> {
    let label = Label::at_start(text).filter(|label| label.keyword == Keyword::None)?;
    let (written, rest) = text.split_at(label.length);
    if let Some(after) = [" -", " –"].iter().find_map(|dash| rest.strip_prefix(dash))
        && (after.is_empty() || after.starts_with(' '))
    {
        return Some(Label { is_closed: true, length: text.len() - after.len(), ..label });
    }
    if written.ends_with(':') || label.is_absolute() { Some(Label { is_closed: true, ..label }) } else { None }
}

/// Whether the label before this text could be a state, since the text is like the rest of a move or of a table's row.
pub fn could_follow_state(rest: &str) -> bool {
    let is_move = (rest.contains("->") || rest.contains('→')) && !rest.starts_with(char::is_uppercase);
    let is_cell = |word: &str| word == "-" || word.len() <= LONGEST_STATE && word.chars().all(char::is_alphanumeric);
    let words: Vec<&str> = rest.split_whitespace().collect();
    let is_row = match words[..] {
        [] => false,
        // `ab` alone is likelier an expression.
        [word] => is_cell(word) && !word.ends_with(char::is_alphabetic),
        _ => words.iter().all(|word| is_cell(word)),
    };
    is_move || is_row
}
