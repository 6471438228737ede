//! A repair as a unified diff of the student's own file, or of its text form where that cannot be patched.

use super::Search;
use crate::decide::compare;
use crate::model::Model;
use crate::notation::{self, Span, write};
use similar::TextDiff;

pub(super) fn diff(
    search: &Search,
    patches: Option<Vec<(Span, String)>>,
    repaired: &Model,
    text: &str,
) -> Option<String> {
    let (goal, reading) = (search.goal, search.reading);
    let reads_right = |patched: &String| {
        let again = notation::read(patched, Some(goal.kind), &goal.alphabet, goal.conventions());
        again.is_ok_and(|again| {
            again.model == *repaired
                || (!search.breaks_more(&again)
                    && compare(search.reference, &search.reference.sibling(again.model)).is_same())
        })
    };
    let patches = if reading.layout.source.can_be_patched() { patches } else { None };
    match patches.and_then(|patches| patched(text, patches)).filter(reads_right) {
        Some(new) => Some(unified(text, &new, "your file")),
        None => Some(unified(
            &write::text(&reading.model, &reading.alphabet)?,
            &write::text(repaired, &reading.alphabet)?,
            "your answer as text",
        )),
    }
}

fn patched(text: &str, mut patches: Vec<(Span, String)>) -> Option<String> {
    patches.sort_by_key(|(span, _)| (span.start, span.end));
    let (mut new, mut done) = (String::new(), 0);
    for (span, replacement) in patches {
        new.extend([text.get(done..span.start)?, &replacement]);
        done = span.end;
    }
    Some(new + text.get(done..)?)
}

fn unified(old: &str, new: &str, name: &str) -> String {
    let (old, new) = (format!("{}\n", old.trim_end()), format!("{}\n", new.trim_end()));
    TextDiff::from_lines(&old, &new).unified_diff().context_radius(1).header(name, "repaired").to_string()
}

/// Removes a span, with its line if nothing else stands there.
pub(super) fn removal(span: Span, text: &str) -> (Span, String) {
    let line = span.lines(text);
    let is_alone = text[line.range()].trim() == text[span.range()].trim();
    (if is_alone { Span { start: line.start, end: (line.end + 1).min(text.len()) } } else { span }, String::new())
}

/// Adds a line after the one that holds `span`.
pub(super) fn line_after(span: Span, text: &str, line: &str) -> (Span, String) {
    let end = span.lines(text).end;
    (Span { start: end, end }, format!("\n{line}"))
}
