//! A table of answers, in Markdown or from a word processor: a row for each question, under `Question | Answer`.

use super::label::{self, Label};
use super::naming;
use crate::document::{Content, Markup, Sheet, Span, Text};
use crate::submission::matching::Matcher;

/// The exercise that each row answers, and where its answer stands.
pub fn answers(sheet: &Sheet, matcher: &Matcher) -> Vec<(usize, Span)> {
    let mut answers = Vec::new();
    if sheet.language != Markup::Markdown {
        return answers;
    }
    for block in &sheet.document.blocks {
        if let Content::Table(rows) = &block.content
            && let Some((header, rows)) = rows.split_first()
            && heads_answers(header)
        {
            answers.extend(rows.iter().filter_map(|row| answer(row, sheet.source, matcher)));
        }
    }
    answers
}

fn heads_answers(header: &[Text]) -> bool {
    let [question, answer] = header else { return false };
    (question.as_str() == "#" || label::is_question_word(question.as_str())) && label::announces_answer(answer.as_str())
}

/// The answer is all that follows the first cell, since few escape the bars of their rules and expressions.
fn answer(row: &[Text], source: &str, matcher: &Matcher) -> Option<(usize, Span)> {
    let name = row.first()?;
    let exercise = match Label::at_start(name.as_str()) {
        Some(label) if label.length == name.len() => naming::exactly(matcher, &label.parts),
        Some(_) | None => matcher.whole(name.as_str()),
    }?;
    let name_end = name.whole_span().end;
    let line = source[name_end..].split('\n').next()?;
    let (_, cells) = line.split_once('|')?;
    let start = name_end + line.len() - cells.len();
    let cells = cells.trim_end();
    let written = cells.strip_suffix('|').unwrap_or(cells);
    if written.trim().is_empty() { None } else { Some((exercise, Span::from(start..start + written.len()))) }
}
