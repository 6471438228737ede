//! Emacs's org, translated to Markdown line by line. Its formulas are LaTeX's, and its lists are Markdown's.

use super::translation::Translation;
use super::{Span, Text};
use std::iter::Peekable;

const IMAGES: [&str; 6] = [".png", ".jpg", ".jpeg", ".svg", ".gif", ".pdf"];

type Lines = Peekable<std::vec::IntoIter<Span>>;

pub fn translate(source: &str) -> Text {
    let mut output = Translation::default();
    let lines: Vec<Span> = Span::from(0..source.len()).split_lines(source).collect();
    let mut lines = lines.into_iter().peekable();
    while let Some(line) = lines.next() {
        translate_line(source, line, &mut lines, &mut output);
    }
    output.finish()
}

/// Takes the entries of a drawer and its `:END:`. One that is never closed ends with its entries.
fn skip_drawer(source: &str, later: &mut Lines) {
    let is_entry = |line: &Span| {
        let text = source[line.range()].trim_start();
        (text.starts_with(':') && !text.starts_with(": ")) || text.starts_with("CLOCK:") || text.starts_with("- State")
    };
    while let Some(entry) = later.next_if(is_entry) {
        if source[entry.range()].trim().eq_ignore_ascii_case(":end:") {
            return;
        }
    }
}

/// Translates a line, with the later ones that belong to what it opens.
fn translate_line(source: &str, line: Span, later: &mut Lines, output: &mut Translation) {
    let text = &source[line.range()];
    let bare = Span::from(line.end - text.trim_start().len()..line.end);
    let lowered = text.trim().to_lowercase();
    let stars = text.len() - text.trim_start_matches('*').len();
    let after = |prefix: usize| Span::from(bare.start + prefix..line.end);
    if let Some(opening) = lowered.strip_prefix("#+begin_") {
        block(source, line, opening, later, output);
    } else if lowered == ":properties:" || lowered == ":logbook:" {
        skip_drawer(source, later);
    } else if lowered.starts_with("#+latex") {
        output.copy(source, after(source[bare.range()].find(':').map_or(0, |colon| colon + 1)));
    } else if lowered.starts_with("#+") || lowered.starts_with("# ") {
        return;
    } else if stars > 0 && text[stars..].starts_with(' ') {
        output.heading(stars, Span::from(line.start..line.start + stars));
        inline(source, after(stars + 1), output);
        output.end_block();
    } else if lowered.starts_with(": ") {
        output.copy(source, after(": ".len()));
    } else if lowered.starts_with("[[") && IMAGES.iter().any(|image| lowered.contains(image)) {
        output.picture(line);
    } else if lowered.starts_with('|') && lowered.len() > 1 && lowered.ends_with('|') {
        table(source, bare, later, output);
    } else if lowered.is_empty() {
        output.end_block();
    } else if !is_struck_out(&lowered) {
        inline(source, line, output);
    }
    output.end_line();
}

/// `opening` is what follows `#+begin_`. The lines of a quotation or the like are left to be read as any others.
fn block(source: &str, first: Span, opening: &str, later: &mut Lines, output: &mut Translation) {
    let mut words = opening.split_whitespace();
    let kind = words.next().unwrap_or_default();
    if !["src", "example", "export", "comment"].contains(&kind) {
        return;
    }
    let start = (first.end + 1).min(source.len());
    let is_end = |line: &Span| source[line.range()].trim_start().to_lowercase().starts_with("#+end_");
    let end = later.find(is_end).map_or(source.len(), |last| last.start);
    let language = words.next().filter(|name| name.chars().all(char::is_alphanumeric));
    if kind != "comment" {
        let body = Text::copied(&source[start..end], start);
        output.fence(language.unwrap_or_default(), &body, Span::from(first.start..end));
    }
}

fn table(source: &str, first: Span, later: &mut Lines, output: &mut Translation) {
    output.begin_table();
    row(source, first, output);
    while let Some(line) = later.next_if(|line| source[line.range()].trim_start().starts_with('|')) {
        row(source, line, output);
    }
    output.end_table();
}

/// Only a whole line can be struck out, since within one `+` is too often a union.
fn is_struck_out(line: &str) -> bool {
    let inside = line.strip_prefix('+').and_then(|line| line.strip_suffix('+'));
    inside.is_some_and(|inside| !inside.is_empty() && inside.trim() == inside)
}

fn row(source: &str, line: Span, output: &mut Translation) {
    let text = source[line.range()].trim_end();
    if text.trim_start().starts_with("|-") {
        return;
    }
    output.begin_row();
    for (bar, _) in text.match_indices('|').filter(|&(bar, _)| bar + 1 < text.len()) {
        let end = text[bar + 1..].find('|').map_or(text.len(), |length| bar + 1 + length);
        output.begin_cell(Span::from(line.start + bar..line.start + bar + 1));
        inline(source, Span::from(line.start + bar + 1..line.start + end), output);
    }
}

/// Copies a line, with `=code=` and `~code~` between backticks.
fn inline(source: &str, line: Span, output: &mut Translation) {
    let text = &source[line.range()];
    let mut open: Option<(usize, &str)> = None;
    let mut copied = line.start;
    for (at, sign) in text.match_indices(['=', '~']) {
        let before = text[..at].chars().next_back();
        let after = text[at + 1..].chars().next();
        let opens =
            before.is_none_or(|before| " \t(".contains(before)) && after.is_some_and(|after| !" \t=>~".contains(after));
        let closes = before.is_some_and(|before| !before.is_whitespace())
            && after.is_none_or(|after| " \t.,;:)".contains(after));
        match open {
            Some((start, opener)) if opener == sign && closes => {
                for delimiter in [line.start + start, line.start + at] {
                    output.copy(source, Span::from(copied..delimiter));
                    output.write("`", Span::from(delimiter..delimiter + 1));
                    copied = delimiter + 1;
                }
                open = None;
            }
            None if opens => open = Some((at, sign)),
            _ => {}
        }
    }
    output.copy(source, Span::from(copied..line.end));
}
