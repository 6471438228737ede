//! A language in set notation, alone or among sentences about it.

use super::paper::{Attempt, Other, Paper, Read, Source, Worked};
use super::sets;
use super::terms::{means, says};
use crate::document::{Expected, Text};
use crate::model::{Model, Set};
use crate::notation::keywords::Concept;
use crate::notation::page::{Line, Phrase, Reason, TokenKind};
use crate::notation::{Diagnostic, Layout, OtherReading, Reading, Rival, Stake};

const HINT: &str = "write one set, such as { a^n b^m | n < m }";
/// A set is followed over so many lines, which keeps reading linear.
const MOST_LINES: usize = 12;

/// `names` are the variables or states of what is given.
pub fn read(source: Source, names: &[String]) -> Read<Set> {
    source.read(Expected::Set, names, HINT, |paper| {
        let lines = paper.lines.clone();
        let mut attempts = Vec::new();
        // What is wrong with braces that hold no set, unless a set follows them.
        let mut fault = None;
        let mut index = 0;
        while let Some(&line) = lines.get(index) {
            let own = &lines[index..index + extent(&lines[index..])];
            index += own.len();
            let bodies: Vec<Phrase> = own.iter().map(|line| line.body()).collect();
            if is_about_a_part(line.body(), paper) {
                paper.skip_all(&bodies, Reason::Working);
                continue;
            }
            match set_in(&bodies, paper) {
                Ok(Some(attempt)) => {
                    attempts.push(attempt);
                    fault = None;
                }
                Ok(None) => own.iter().try_for_each(|line| paper.dismiss(line))?,
                Err(error) => {
                    paper.skip_all(&bodies, Reason::Working);
                    fault = Some((error, line.body()));
                }
            }
        }
        match fault {
            Some((error, _)) if attempts.is_empty() => return Err(error),
            Some((_, phrase)) => paper.doubt(phrase, "this set cannot be read"),
            None => {}
        }
        paper.last_of(attempts, "set")
    })
}

/// How many lines go on with the first: within braces, or joined by a sign.
fn extent(lines: &[&Line]) -> usize {
    let mut depth = 0;
    for (index, line) in lines.iter().enumerate().take(MOST_LINES) {
        let text = line.body().as_str();
        depth += text.matches('{').count() as isize - text.matches('}').count() as isize;
        let goes_on = lines.get(index + 1).is_some_and(|next| next.body().as_str().starts_with(['∪', '∩', '∖']));
        if depth <= 0 && !goes_on && !text.ends_with(['∪', '∩', '∖', '=']) {
            return index + 1;
        }
    }
    1
}

/// A rule, the alphabet, or what some other variable derives.
fn is_about_a_part(line: Phrase, paper: &Paper) -> bool {
    let Some((label, _)) = line.split_once(|kind| matches!(kind, TokenKind::Sign('=') | TokenKind::Arrow)) else {
        return false;
    };
    let is_rule = line.after(label).kind(0) == Some(TokenKind::Arrow)
        && label.words().next_back().is_some_and(|last| paper.prose.is_name(last));
    is_rule
        || ["Σ", "V", "P", "G", "Q", "F"].contains(&label.as_str())
        || says(label, Concept::Alphabet)
        || label.as_str().starts_with('δ')
}

/// The longest part of the lines that is a set. An error is for braces that hold none.
fn set_in<'a>(bodies: &[Phrase<'a>], paper: &mut Paper<'a>) -> Result<Option<Attempt<'a, Set>>, Diagnostic> {
    let first = bodies[0];
    let last = bodies[bodies.len() - 1].without_closing(".");
    let has_braces = first.has_one_of("{");
    let mut fault = None;
    for start in starts(first) {
        for end in ends(last, paper) {
            let parts = clipped(bodies, start, end);
            let before = first.before(start);
            let after = last.after(end);
            let may_be_set =
                if has_braces { may_follow_set(after, paper) } else { after.is_empty() && !is_mention(before, paper) };
            if !may_be_set || parts.iter().all(|part| part.is_empty()) {
                continue;
            }
            match sets::set(&joined(&parts), &paper.reader) {
                Ok(parsed) => {
                    for (&body, &part) in bodies.iter().zip(&parts) {
                        paper.take(body, [part]);
                    }
                    // `L =` is part of the notation.
                    if !paper.prose.is_in(before) {
                        paper.used(before);
                    }
                    if after.as_str().contains(['=', '<', '>', '≤', '≥', '{']) {
                        paper.doubt(after, "this may be a condition of the set");
                    }
                    return Ok(Some(Attempt { data: parsed.keep(paper), phrases: parts }));
                }
                Err(error) if has_braces && after.is_empty() => fault = Some(error),
                Err(_) => {}
            }
        }
    }
    fault.map_or(Ok(None), Err)
}

/// Where on its first line a set may start: after the last `=`, at once, after a label, or at the first brace.
fn starts(line: Phrase) -> Vec<Phrase> {
    let brace = line.pieces().find(|piece| piece.opens_with("{"));
    let lead = brace.map_or(line, |brace| line.before(brace));
    let ends_label = |&index: &usize| line.is_sign_at(index, "=:") || means(line.token_at(index), Concept::Is);
    let after = |index: usize| line.after(line.token_at(index));
    let after_equals = line.outside().filter(|&index| line.is_sign_at(index, "=")).last().map(after);
    let after_label = lead.outside().filter(ends_label).last().map(after);
    [after_equals, Some(line), after_label, brace.map(|brace| brace.to(line))].into_iter().flatten().collect()
}

/// The last line up to where a set may end: all of it, up to its first word, or up to its last brace.
fn ends<'a>(line: Phrase<'a>, paper: &Paper) -> Vec<Phrase<'a>> {
    let mut ends = vec![line, paper.prose.leading(line)];
    ends.extend(line.pieces().rfind(|piece| piece.opens_with("}")).map(|brace| line.to(brace)));
    ends
}

/// The lines from `start` on the first to `end` on the last.
fn clipped<'a>(lines: &[Phrase<'a>], start: Phrase<'a>, end: Phrase) -> Vec<Phrase<'a>> {
    let mut parts = lines.to_vec();
    parts[0] = start;
    let last = parts.len() - 1;
    parts[last] = parts[last].to(end).trimmed();
    parts
}

/// What is cut off after a set must be words or a remark, and no part of the set.
fn may_follow_set(rest: Phrase, paper: &Paper) -> bool {
    // `≡` may lead to the same set in words.
    let next = rest.pieces().find(|piece| piece.as_str() != "≡");
    next.is_none_or(|next| paper.prose.is_word(next) || ",.;(".contains(next.as_str()))
}

/// Whether the words before an expression without braces make it a part of a sentence, and not the answer.
fn is_mention(lead: Phrase, paper: &Paper) -> bool {
    paper.prose.is_in(lead) && !lead.as_str().ends_with([':', '=']) && !says(lead, Concept::Language)
}

fn joined(parts: &[Phrase]) -> Text {
    let mut text = parts[0].to_text();
    for part in &parts[1..] {
        text.push(" ", part.part(0..0).span());
        text.append(&part.to_text());
    }
    text
}

impl Worked<Set> {
    /// As the reading of a model, whose language can be compared.
    pub fn into_reading(self) -> Reading {
        let other = |other: Other<Set>| OtherReading {
            rival: Rival { taken: other.taken, other: other.other, stake: Stake::Earlier, span: Some(other.span) },
            model: Model::Set(other.data),
            alphabet: self.alphabet.clone(),
            layout: Layout::default(),
        };
        Reading {
            model: Model::Set(self.answer.data),
            others: self.answer.others.into_iter().map(other).collect(),
            alphabet: self.alphabet,
            layout: Layout::default(),
            diagnostics: self.diagnostics,
            misgivings: self.misgivings,
            account: self.account,
        }
    }
}
