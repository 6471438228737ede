//! The word and the exponents of a proof by pumping, on labelled lines or among its sentences.

use super::equations::Placed;
use super::paper::{Answer, Paper, Read, Source};
use super::prose::{cut_at, means, names, sentences, without_remark};
use super::sets;
use super::terms::Term;
use crate::document::Expected;
use crate::model::set::{Factor, Number};
use crate::notation::Diagnostic;
use crate::notation::keywords::Concept;
use crate::notation::page::{Phrase, Reason, TokenKind};

const HINT: &str = "write two lines such as `word: a^n b^n` and `pump: 2`";

/// The names that proofs give to the word and to the exponent, the likeliest first.
const WORD_NAMES: [&str; 5] = ["w", "s", "z", "x", "u"];
const EXPONENT_NAMES: [&str; 2] = ["i", "k"];

#[derive(Clone)]
pub struct Pumping {
    pub word: Placed<Vec<Factor>>,
    pub exponents: Placed<Vec<Number>>,
}

/// `name = value` or `label: value`.
#[derive(Clone, Copy)]
pub struct Assignment<'a> {
    pub name: Phrase<'a>,
    pub value: Phrase<'a>,
    /// The rest of its sentence.
    #[allow(dead_code)]
    pub sequel: Phrase<'a>,
}

/// The assignments of a file. Every line is skipped as prose until a part of it is taken.
pub fn assignments<'a>(paper: &mut Paper<'a>) -> Vec<Assignment<'a>> {
    let mut found = Vec::new();
    for line in paper.lines.clone() {
        if line.body().has(TokenKind::Figure) {
            paper.skip_figure(line);
            continue;
        }
        paper.skip(line.body(), Reason::Prose);
        for sentence in sentences(line.body()) {
            let is_sign = |&index: &usize| match sentence.kind(index) {
                Some(TokenKind::Sign('=')) => {
                    index == 0 || !matches!(sentence.kind(index - 1), Some(TokenKind::Sign('<' | '>' | '!')))
                }
                kind => {
                    matches!(kind, Some(TokenKind::Sign(':') | TokenKind::CellBreak))
                        || sentence.part(index..index + 1).as_str() == "→"
                            && sentence.part(0..index).trimmed().len() == 1
                }
            };
            let signs: Vec<usize> = sentence.outside().filter(is_sign).collect();
            for (at, &sign) in signs.iter().enumerate() {
                let Some(name) = sentence.part(0..sign).pieces().next_back() else { continue };
                let part = sentence.part(sign + 1..signs.get(at + 1).copied().unwrap_or(sentence.len())).trimmed();
                let value = value_in(part, at + 1 < signs.len(), paper);
                found.push(Assignment { name, value, sequel: sentence.after(value) });
            }
        }
    }
    // `word: w = a^n b^n` gives the label the value of the name.
    for index in (1..found.len()).rev() {
        if found[index - 1].value.span() == found[index].name.span() {
            found[index - 1] = Assignment { name: found[index - 1].name, ..found[index] };
        }
    }
    found
}

/// The notation that a part starts with, without the name of a next assignment, as in `a^n b^n, i`.
fn value_in<'a>(part: Phrase<'a>, is_followed: bool, paper: &Paper) -> Phrase<'a> {
    let is_end = |&index: &usize| {
        let token = part.part(index..index + 1);
        let is_word = paper.prose.is_word(token) && !means(token, Concept::Or) && !means(token, Concept::And);
        (is_word && index > 0) || matches!(part.kind(index), Some(TokenKind::Sign('∈' | '∉') | TokenKind::Arrow))
    };
    let end = part.outside().find(is_end);
    let mut value = part.part(0..end.unwrap_or(part.len())).without_closing(",");
    let is_break = |&index: &usize| {
        matches!(value.kind(index), Some(TokenKind::Sign(',') | TokenKind::Gap))
            || value.part(index..index + 1).words().any(|word| paper.prose.is_word(word))
    };
    if is_followed
        && end.is_none()
        && let Some(last) = value.outside().filter(is_break).last()
    {
        value = value.part(0..last).trimmed();
    }
    while let Some(last) = value.pieces().next_back().filter(|&last| paper.prose.is_word(last) && value.len() > 1) {
        value = value.before(last).without_closing(",");
    }
    let bare = without_remark(value);
    if paper.prose.is_in(value.after(bare)) || value.after(bare).as_str().contains(['≥', '>', '≤', '<', '=']) {
        bare
    } else {
        value
    }
}

/// What is found of one of the two parts: the last statement of it, and an earlier one that differs.
pub struct Found<'a, T> {
    pub last: Placed<T>,
    #[allow(dead_code)]
    pub assignment: Assignment<'a>,
    pub earlier: Option<Placed<T>>,
}

/// The value under a label for `term`, or else under the first of `letters` that has one.
pub fn find<'a, T: PartialEq>(
    assignments: &[Assignment<'a>],
    term: Term,
    letters: &[&str],
    paper: &mut Paper<'a>,
    parse: impl Fn(Phrase<'a>, &Paper) -> Result<T, Diagnostic>,
) -> Result<Option<Found<'a, T>>, Diagnostic> {
    let labelled: Vec<&Assignment> = assignments.iter().filter(|assignment| names(assignment.name, term)).collect();
    let has_letter = |assignment: &&Assignment<'a>| {
        letters.contains(&assignment.name.as_str()) && parse(assignment.value, paper).is_ok()
    };
    let letter = assignments
        .iter()
        .filter(has_letter)
        .min_by_key(|assignment| assignment.name.as_str() == "k")
        .map(|first| first.name.as_str());
    let lettered: Vec<&Assignment> =
        assignments.iter().filter(|assignment| Some(assignment.name.as_str()) == letter).collect();
    let mut fault = None;
    for candidates in [labelled, lettered] {
        let mut read = Vec::new();
        for &assignment in candidates {
            match parse(assignment.value, paper) {
                Ok(value) => read.push((Placed { value, span: assignment.value.span() }, assignment)),
                Err(error) => _ = fault.get_or_insert(error),
            }
        }
        let Some((last, assignment)) = read.pop() else { continue };
        let line = assignment.value.line().body();
        let statement = assignment.name.to(assignment.value);
        let is_all = line.without_closing(".,;").len() == statement.len();
        paper.used(if is_all { line } else { statement });
        let earlier = read.into_iter().map(|(placed, _)| placed).find(|earlier| earlier.value != last.value);
        return Ok(Some(Found { last, assignment, earlier }));
    }
    fault.map_or(Ok(None), Err)
}

pub fn read(source: Source) -> Read<Pumping> {
    source.read(Expected::Set, &[], HINT, |paper| {
        let assignments = assignments(paper);
        let lacking = |label: &str, paper: &Paper| paper.lacks(&format!("line `{label}: ...`"));
        let word =
            find(&assignments, Term::Word, &WORD_NAMES, paper, |value, paper| sets::pattern(value, &paper.reader))?;
        let word = word.ok_or_else(|| lacking("word", paper))?;
        let exponents = find(&assignments, Term::Pump, &EXPONENT_NAMES, paper, |value, paper| {
            let listed = cut_at(value.unwrapped('{'), std::iter::empty());
            sets::numbers(listed.first().copied().unwrap_or(value), &paper.reader)
        })?;
        let exponents = exponents.ok_or_else(|| lacking("pump", paper))?;
        let mut answer = Answer::only(Pumping { word: word.last, exponents: exponents.last });
        if let Some(span) =
            word.earlier.as_ref().map(|word| word.span).or(exponents.earlier.as_ref().map(|first| first.span))
        {
            let Pumping { word: last_word, exponents: last_exponents } = answer.data.clone();
            let earlier = Pumping {
                word: word.earlier.unwrap_or(last_word),
                exponents: exponents.earlier.unwrap_or(last_exponents),
            };
            answer.offer("what was chosen last", "what was chosen first", span, earlier);
        }
        Ok(answer)
    })
}
