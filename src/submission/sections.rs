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
            && !line.starts_with('Q')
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
        .or_else(|| bare.split_once(") "))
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

/// What stands before a heading's number.
fn style(line: &str) -> &str {
    line.split(char::is_numeric).next().unwrap_or(line).trim_start()
}

/// `q1` may as well be a state, and `1.` a step.
fn is_doubtful(line: &str) -> bool {
    line.contains(char::is_numeric) && ["", "q"].contains(&style(line).trim_matches(|c: char| !c.is_alphabetic()))
}

/// Whether a line is like the first heading but for its number.
fn is_alike(line: &str, first: &str) -> bool {
    let without_number = |line: &str| line.trim().replace(char::is_numeric, "");
    let is_numbered = line.trim_start()[style(line).len()..].starts_with(|c: char| ('1'..='9').contains(&c));
    is_numbered
        && style(line) == style(first)
        && if style(first).len() > 2 {
            !is_doubtful(first) || first.starts_with('#')
        } else {
            without_number(line) == without_number(first)
        }
}

/// The text under each heading. Blank lines stand for all that comes before, so that line numbers stay true.
pub fn split(text: &str, matcher: &Matcher) -> Vec<(usize, String)> {
    const MOST_SECTIONS: usize = 200;
    let lines: Vec<(&str, Option<(usize, usize)>)> =
        text.lines().take(20_000).map(|line| (line, heading(line, matcher))).collect();
    // Where some headings are Markdown's, no other line is one.
    let only_markdown =
        lines.iter().any(|(line, heading)| heading.is_some() && line.starts_with('#') && !is_doubtful(line));
    let (mut sections, mut first, mut has_moves) = (Vec::<(Option<usize>, String)>::new(), None::<&str>, false);
    for (number, &(line, heading)) in lines.iter().enumerate() {
        let is_meant = (!only_markdown || line.starts_with('#'))
            && (!is_doubtful(line) || first.map_or(!has_moves, |first| style(first) == style(line)));
        match heading.filter(|_| is_meant && sections.len() < MOST_SECTIONS) {
            Some((exercise, from)) => {
                let (above, before) = ("\n".repeat(number), " ".repeat(line[..from].chars().count()));
                sections.push((Some(exercise), format!("{above}{before}{}\n", &line[from..])));
                first.get_or_insert(line);
            }
            // The heading of an exercise that is not being graded.
            None if first.is_some_and(|first| is_alike(line, first)) => sections.push((None, String::new())),
            None => sections.last_mut().into_iter().for_each(|(_, section)| section.extend([line, "\n"])),
        }
        has_moves |= ["->", "→", "start:"].iter().any(|sign| line.contains(sign));
    }
    let answers = sections.into_iter().filter(|(_, section)| !section.trim().is_empty());
    answers.filter_map(|(exercise, section)| Some((exercise?, section))).collect()
}
