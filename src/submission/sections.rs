//! One text file with a heading for each exercise.

use super::matching::Matcher;

/// The exercise that a line is the heading of, and the offset at which its answer starts.
fn heading(line: &str, matcher: &Matcher) -> Option<(usize, usize)> {
    let bare = line.trim_start_matches(['#', '=', '-', '*', '/', '%', '[', '(', '_', ' ', '\t']);
    let is_dressed = line.trim_start().starts_with(['#', '=', '/', '[', '%'])
        || line.trim_start().starts_with("**")
        || line.trim_start().starts_with("--");
    let bare = ["\\section*{", "\\section{", "\\subsection*{", "\\subsection{"]
        .iter()
        .find_map(|command| bare.strip_prefix(command))
        .unwrap_or(bare);
    if line.len() > 2_000
        || (!is_dressed
            && (line.trim_start().starts_with('*') || line.contains(['→', '>', '=', ',']) && !line.contains(':')))
    {
        return None;
    }
    let named = |text: &str| {
        let text = text.trim_matches(|c: char| !c.is_alphanumeric());
        let unprefixed = text.split_once(' ').filter(|(word, _)| {
            ["exercise", "question", "problem", "task", "answer"].contains(&word.to_lowercase().as_str())
        });
        let by_title = || {
            matcher
                .wanted
                .iter()
                .position(|exercise| exercise.title.is_some_and(|title| title.eq_ignore_ascii_case(text)))
        };
        // A bare number is a heading only if it is dressed as one: it could be a state or a word.
        let is_number =
            text.starts_with(char::is_numeric) && !is_dressed && !line.trim_end().ends_with(['.', ')', ':']);
        matcher.whole(text).filter(|_| !is_number).or_else(|| matcher.whole(unprefixed?.1)).or_else(by_title)
    };
    if let Some(exercise) = named(bare) {
        return Some((exercise, line.len()));
    }
    let (label, rest) = bare
        .split_once(':')
        .or_else(|| bare.split_once(". "))
        .or_else(|| bare.split_once(" - "))
        .or_else(|| bare.split_once(" ("))
        .unwrap_or((bare, ""));
    if is_dressed {
        return named(label).or_else(|| Some(matcher.within(bare)?.0)).map(|exercise| (exercise, line.len()));
    }
    // `q1: a -> q2` is a move of an automaton, and `q1: (a|b)*` an answer.
    let is_move = label.starts_with('q')
        && (rest.contains("->") || rest.contains('→'))
        && !rest.trim_start().starts_with(char::is_uppercase);
    named(label)
        .filter(|_| !is_move && !label.starts_with(char::is_numeric))
        .map(|exercise| (exercise, line.len() - rest.len()))
}

/// The text under each heading. Blank lines stand for all that comes before, so that line numbers stay true.
pub fn split(text: &str, matcher: &Matcher) -> Vec<(usize, String)> {
    let mut sections: Vec<(usize, String)> = Vec::new();
    // Where some headings are Markdown's, no other line is one.
    let is_markdown = |line: &str| line.starts_with('#');
    let only_markdown = text.lines().any(|line| is_markdown(line) && heading(line, matcher).is_some());
    for (number, line) in text.lines().enumerate().take(20_000) {
        match (
            heading(line, matcher).filter(|_| !only_markdown || is_markdown(line)),
            sections.len(),
            sections.last_mut(),
        ) {
            (Some((exercise, from)), ..200, _) => sections.push((
                exercise,
                format!("{}{}{}\n", "\n".repeat(number), " ".repeat(line[..from].chars().count()), &line[from..]),
            )),
            (_, _, Some((_, section))) => section.extend([line, "\n"]),
            _ => {}
        }
    }
    sections.retain(|(_, section)| !section.trim().is_empty());
    sections
}
