//! A repair as a unified diff of the student's own file, or of its text form where that cannot be patched.

use super::case::Case;
use crate::decide::compare;
use crate::model::Model;
use crate::notation::{self, Span, write};
use similar::TextDiff;

/// The `patches` are used only if the patched file reads as a right answer.
pub fn diff(case: &Case, patches: Option<Vec<(Span, String)>>, repaired: &Model, text: &str) -> Option<String> {
    let reading = case.reading;
    if reading.layout.source.can_be_patched()
        && let Some(new) = patches.and_then(|patches| patched(text, patches))
        && reads_right(case, &new, repaired)
    {
        return Some(unified(text, &new, "your file"));
    }
    let old = write::text(&reading.model, &reading.alphabet)?;
    Some(unified(&old, &write::text(repaired, &reading.alphabet)?, "your answer as text"))
}

fn reads_right(case: &Case, patched: &str, repaired: &Model) -> bool {
    let goal = case.goal;
    let Ok(again) = notation::read(patched, Some(goal.kind), &goal.alphabet, goal.conventions()) else { return false };
    again.model == *repaired
        || (!case.reads_worse(&again) && compare(case.reference, &case.reference.sibling(again.model)).is_same())
}

fn patched(text: &str, mut patches: Vec<(Span, String)>) -> Option<String> {
    patches.sort_by_key(|(span, _)| (span.start, span.end));
    let mut new = String::new();
    let mut done = 0;
    for (span, replacement) in patches {
        new.extend([text.get(done..span.start)?, &replacement]);
        done = span.end;
    }
    Some(new + text.get(done..)?)
}

fn unified(old: &str, new: &str, name: &str) -> String {
    let old = format!("{}\n", old.trim_end());
    let new = format!("{}\n", new.trim_end());
    TextDiff::from_lines(&old, &new).unified_diff().context_radius(1).header(name, "repaired").to_string()
}

/// Removes a span, with its line if nothing else stands there.
pub fn removal(span: Span, text: &str) -> (Span, String) {
    let line = span.lines(text);
    let is_alone = text[line.range()].trim() == text[span.range()].trim();
    let removed = if is_alone { Span { start: line.start, end: (line.end + 1).min(text.len()) } } else { span };
    (removed, String::new())
}

/// Adds a line after the one that holds `span`.
pub fn line_after(span: Span, text: &str, line: &str) -> (Span, String) {
    let end = span.lines(text).end;
    (Span { start: end, end }, format!("\n{line}"))
}
